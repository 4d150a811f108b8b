"""Each FLAC frame may state a rate, channels and a depth of its own, which libsndfile ignores."""

from functools import cache
from typing import NamedTuple

from spmp_cli.audio.window import Window

SYNC, HEAD_BYTES = b"\xff[\xf8\xf9]", 16
# By their codes. 0 stands for that of the stream.
RATES = (0, 88200, 176400, 192000, 8000, 16000, 22050, 24000, 32000, 44100, 48000, 96000)
DEPTHS = (0, 8, 12, 0, 16, 20, 24, 32)
# For the codes whose value follows the header: its bytes and its unit.
WRITTEN_RATES = {12: (1, 1000), 13: (2, 1), 14: (2, 10)}
WRITTEN_SIZES = {6: 1, 7: 2}
SIZES = (0, 192, 576, 1152, 2304, 4608, 0, 0, *(256 << octave for octave in range(8)))


class Head(NamedTuple):
    number: int
    following: int  # the number of the next frame
    size: int
    shape: tuple[int, int, int]  # rate, channels and bits


def first_change(window: Window, offset: int, *stated: int) -> tuple[int, str] | None:
    """Where the stream first leaves its stated rate, channels and bits, and in what way."""
    earlier, earlier_offset, frames = None, offset, 0
    for place in window.search(SYNC, offset):
        head = _head(window.read(place, HEAD_BYTES))
        if head is None:
            continue
        shape = tuple(own or usual for own, usual in zip(head.shape, stated, strict=True))
        if shape == stated:
            earlier, earlier_offset, frames = head, place, frames + head.size
        elif place == offset or (
            # Audio can look like a head, but it does not also follow a whole frame, in order.
            earlier
            and head.number == earlier.following
            and not _crc(window.read(earlier_offset, place - earlier_offset), 0x8005, 16)
        ):
            return frames, "{} Hz, {} ch, {} bits to {} Hz, {} ch, {} bits".format(*stated, *shape)
    return None


def _head(data: bytes) -> Head | None:
    if len(data) < HEAD_BYTES:
        data += bytes(HEAD_BYTES)
    size_code, rate_code, layout = data[2] >> 4, data[2] & 15, data[3] >> 4
    ones = 8 - (data[4] ^ 0xFF).bit_length()  # the number is coded as in UTF-8
    if not size_code or rate_code == 15 or layout > 10 or ones in (1, 8):
        return None
    number, at = data[4] & 0x7F >> ones, 4 + max(ones, 1)
    for byte in data[5:at]:
        number = number << 6 | byte & 0x3F
    width = WRITTEN_SIZES.get(size_code, 0)
    size = SIZES[size_code] or int.from_bytes(data[at : at + width], "big") + 1
    at += width
    width, unit = WRITTEN_RATES.get(rate_code, (0, 0))
    rate = unit * int.from_bytes(data[at : at + width], "big") if width else RATES[rate_code]
    if _crc(data[: at + width + 1], 0x07, 8):
        return None
    shape = rate, layout + 1 if layout < 8 else 2, DEPTHS[data[3] >> 1 & 7]
    return Head(number, number + (size if data[1] & 1 else 1), size, shape)


@cache
def _crc_table(polynomial: int, bits: int) -> list[int]:
    table = []
    for byte in range(256):
        value = byte << bits - 8
        for _ in range(8):
            value = (value << 1 ^ (polynomial if value >> bits - 1 else 0)) % (1 << bits)
        table.append(value)
    return table


def _crc(data: bytes, polynomial: int, bits: int) -> int:
    """0 for data that ends with its own checksum."""
    table, value = _crc_table(polynomial, bits), 0
    for byte in data:
        value = (value << 8 ^ table[value >> bits - 8 ^ byte]) % (1 << bits)
    return value
