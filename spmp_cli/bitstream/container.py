"""The file's framing: the header, the records, and groups with their checksums."""

import io
import math
import zlib
from collections.abc import Iterator
from typing import IO, NamedTuple

from spmp_cli import settings
from spmp_cli.bitstream.structure import MAX_FADE, VERSION, Header
from spmp_cli.errors import FormatError

MAGIC = b"SPMP"
MODE_BITS = {1: 13, 2: 15}
SYNC = b"\xf5\x9d"
SAMPLE_FORMATS = ("uint8", "int16", "int24", "int32", "float32", "float64")
COMMON_RATES = (44100, 48000, 8000, 11025, 16000, 22050, 24000, 32000, 88200, 96000, 176400, 192000)
# With no fixed block size, a group's length is a multiple of this.
GROUP_UNIT = 4096
MAX_HEADER_BYTES = 64
MAX_GROUP_HEAD_BYTES = 24
# Above any payload that the encoder writes: 16 float64 coefficients and their places.
MAX_BYTES_PER_SAMPLE = 256
# The whole file's SNR is a signed 16-bit count of 0.01 dB; this value stands for an exact copy.
EXACT = 0x7FFF
SCAN_BYTES = 1 << 16

# A record is a kind and its bytes. Readers skip kinds that they do not know.
Record = tuple[int, bytes]


class StoredGroup(NamedTuple):
    """One intact group as stored."""

    number: int
    fade: int  # the width of the cross-fade with the group before
    payload: bytes
    snr_db: float | None  # of the whole file; the last group carries it


class Damage(NamedTuple):
    """A run of groups that cannot be read. An empty run is a fault that costs no audio."""

    first_group: int
    stop_group: int
    cause: str


def varint(value: int) -> bytes:
    coded = bytearray()
    while value >= 0x80:
        coded.append(value & 0x7F | 0x80)
        value >>= 7
    return bytes([*coded, value])


def read_varint(stream: IO[bytes]) -> int:
    value = 0
    for shift in range(0, 63, 7):
        byte = stream.read(1)
        if not byte:
            raise EOFError
        value |= (byte[0] & 0x7F) << shift
        if byte[0] < 0x80:
            return value
    raise EOFError


def _sealed(data: bytes, seed: int = 0) -> bytes:
    return data + zlib.crc32(data, seed).to_bytes(4, "little")


def _is_sealed(data: bytes, seed: int = 0) -> bool:
    return len(data) >= 4 and zlib.crc32(data[:-4], seed) == int.from_bytes(data[-4:], "little")


def pack_records(records: list[Record]) -> bytes:
    return b"".join(varint(kind) + varint(len(body)) + body for kind, body in records)


class ContainerWriter:
    """Turns a header, records and payloads into the file's bytes, in order."""

    def __init__(self, header: Header, records: list[Record]) -> None:
        self._header = header
        packed = pack_records(records)
        head = _sealed(MAGIC + bytes([header.version]) + _pack_header(header, len(packed)))
        self._seed = int.from_bytes(head[-4:], "little")
        self.opening = head + (_sealed(packed, self._seed) if packed else b"")

    def group(self, group: int, fade: int, payload: bytes, snr_db: float) -> bytes:
        """`snr_db` is the SNR so far; only the last group stores it."""
        if group == self._header.groups - 1:
            hundredths = EXACT if snr_db == math.inf else math.floor(snr_db * 100 + 1e-6)
            payload += min(hundredths, EXACT).to_bytes(2, "little", signed=True)
        head = SYNC + varint(group << 3 | fade.bit_length()) if group else b""
        return _sealed(head + varint(len(payload)) + payload, self._seed)


def _pack_header(header: Header, record_bytes: int) -> bytes:
    common = header.sample_rate in COMMON_RATES
    rate = (
        COMMON_RATES.index(header.sample_rate) if common else header.sample_rate + len(COMMON_RATES)
    )
    mode = (
        (header.redundancy - 1)
        | SAMPLE_FORMATS.index(header.sample_format) << 4
        | settings.ALLOCATIONS.index(header.allocate) << 7
        | header.unquantized << 8
        | settings.METHODS.index(header.method) << 9
        | settings.DICTIONARIES.index(header.dictionary) << 11
        | settings.TUNINGS.index(header.tune) << 13
        | header.shaped << 14
    )
    fields = (
        mode,
        rate,
        header.channels,
        header.frames,
        header.block_size or 0,
        header.group_frames // (header.block_size or GROUP_UNIT),
        round(header.target_snr_db * 100),
        record_bytes,
    )
    return b"".join(map(varint, fields))


def _unpack_header(version: int, fields: list[int]) -> Header:
    mode, rate, channels, frames, block_size, group_units, target, record_bytes = fields
    sample_format, method = mode >> 4 & 7, mode >> 9 & 3
    if (
        mode >> MODE_BITS[version]
        or sample_format >= len(SAMPLE_FORMATS)
        or (version, method) == (1, 3)
    ):
        raise FormatError("it uses a feature that this spmp does not know; install a newer spmp")
    header = Header(
        sample_rate=COMMON_RATES[rate] if rate < len(COMMON_RATES) else rate - len(COMMON_RATES),
        channels=channels,
        sample_format=SAMPLE_FORMATS[sample_format],
        frames=frames,
        group_frames=group_units * (block_size or GROUP_UNIT),
        block_size=block_size or None,
        method=settings.METHODS[method],
        dictionary=settings.DICTIONARIES[mode >> 11 & 3],
        redundancy=(mode & 15) + 1,
        unquantized=bool(mode >> 8 & 1),
        allocate=settings.ALLOCATIONS[mode >> 7 & 1],
        target_snr_db=target / 100,
        version=version,
        tune=settings.TUNINGS[mode >> 13 & 1],
        shaped=bool(mode >> 14 & 1),
    )
    smallest_block, largest_block = settings.MIN_BLOCK_SIZE, settings.MAX_BLOCK_SIZE
    for name, value, low, high in (
        ("sample rate", header.sample_rate, 1, settings.MAX_SAMPLE_RATE),
        ("channel count", channels, 1, settings.MAX_CHANNELS),
        ("length in frames", frames, 0, settings.MAX_FRAMES),
        ("block size", block_size or smallest_block, smallest_block, largest_block),
        ("samples per group", header.group_frames * channels, 1, settings.MAX_GROUP_SAMPLES),
        ("metadata size", record_bytes, 0, settings.MAX_METADATA_BYTES),
        ("target SNR", header.target_snr_db, 0, settings.MAX_SNR_DB),
    ):
        if not low <= value <= high:
            raise FormatError(f"its {name} is {value}, outside the limits of {low} to {high}")
    return header


class ContainerReader:
    """Reads a seekable stream. The header is checked at once, all else when it is asked for."""

    def __init__(self, stream: IO[bytes]) -> None:
        self._stream = stream
        self.size = stream.seek(0, io.SEEK_END)
        opening = self._read(0, MAX_HEADER_BYTES)
        if not opening:
            raise FormatError("empty file")
        if opening[:4] != MAGIC[: len(opening)]:
            raise FormatError("not a .spmp file, or its header is damaged")
        if opening[4:5] > bytes([VERSION]):
            raise FormatError(
                f"format version {opening[4]} is newer than the version {VERSION} that this spmp "
                "reads; install a newer spmp"
            )
        cursor = io.BytesIO(opening[5:])
        try:
            fields = [read_varint(cursor) for _ in range(8)]
        except EOFError:
            fields = []
        self.header_bytes = 5 + cursor.tell() + 4
        if not fields or not opening[4] or not _is_sealed(opening[: self.header_bytes]):
            raise FormatError("the header is damaged or cut short, so all the audio is lost")
        self.header = _unpack_header(opening[4], fields)
        self._seed = int.from_bytes(opening[self.header_bytes - 4 : self.header_bytes], "little")
        self.record_bytes = fields[-1] + 4 if fields[-1] else 0

    def _read(self, offset: int, size: int) -> bytes:
        self._stream.seek(offset)
        return self._stream.read(max(0, min(size, self.size - offset)))

    def records(self) -> list[Record]:
        if not self.record_bytes:
            return []
        data = self._read(self.header_bytes, self.record_bytes)
        if len(data) < self.record_bytes or not _is_sealed(data, self._seed):
            raise FormatError("the metadata is damaged")
        cursor, end, records = io.BytesIO(data[:-4]), len(data) - 4, []
        try:
            while cursor.tell() < end:
                kind, size = read_varint(cursor), read_varint(cursor)
                if cursor.tell() + size > end:
                    raise EOFError
                records.append((kind, cursor.read(size)))
        except EOFError:
            raise FormatError("the metadata is damaged") from None
        return records

    def groups(self) -> Iterator[StoredGroup | Damage]:
        """Every group in order, each run of unreadable ones as one `Damage`."""
        offset, expected = self.header_bytes + self.record_bytes, 0
        while expected < self.header.groups:
            found = self._group_at(offset, expected)
            if found is None:
                cut = self._ends_early(offset, expected)
                found = self._next_group(offset, max(expected, 1))
                if found is None:
                    yield Damage(expected, self.header.groups, "cut short" if cut else "damaged")
                    return
                yield Damage(expected, found[0].number, "damaged")
            elif found[0].number > expected:
                yield Damage(expected, found[0].number, "damaged")
            stored, offset = found
            expected = stored.number + 1
            yield stored
        if offset < self.size:
            yield Damage(expected, expected, "damaged")

    def _group_head(self, offset: int, earliest: int) -> tuple[int, int, int, int] | None:
        """A plausible group's index, fade, payload offset and payload size."""
        cursor = io.BytesIO(self._read(offset, MAX_GROUP_HEAD_BYTES))
        try:
            if earliest and cursor.read(2) != SYNC:
                return None
            label = read_varint(cursor) if earliest else 0
            size = read_varint(cursor)
        except EOFError:
            return None
        group, fade = label >> 3, 1 << (label & 7) >> 1
        if not earliest <= group < self.header.groups or fade > MAX_FADE:
            return None
        start, stop = self.header.group_span(group)
        if size > MAX_BYTES_PER_SAMPLE * ((stop - start) * self.header.channels + 64):
            return None
        return group, fade, cursor.tell(), size

    def _ends_early(self, offset: int, earliest: int) -> bool:
        head = self._group_head(offset, earliest)
        return offset + (head[2] + head[3] + 4 if head else 8) > self.size

    def _group_at(self, offset: int, earliest: int) -> tuple[StoredGroup, int] | None:
        """The intact group at `offset` and its end, if its index is `earliest` or later."""
        head = self._group_head(offset, earliest)
        if head is None:
            return None
        group, fade, skip, size = head
        end = offset + skip + size + 4
        if end > self.size or not _is_sealed(data := self._read(offset, end - offset), self._seed):
            return None
        payload, snr_db = data[skip:-4], None
        if group == self.header.groups - 1:
            if size < 2:
                return None
            hundredths = int.from_bytes(payload[-2:], "little", signed=True)
            payload, snr_db = payload[:-2], math.inf if hundredths == EXACT else hundredths / 100
        return StoredGroup(group, fade, payload, snr_db), end

    def _next_group(self, offset: int, earliest: int) -> tuple[StoredGroup, int] | None:
        # Lost bytes may have moved the next group back, as far as the header.
        offset = self.header_bytes if earliest == 1 else offset
        while offset < self.size:
            window, place = self._read(offset, SCAN_BYTES + 1), -1
            while (place := window.find(SYNC, place + 1)) >= 0:
                if found := self._group_at(offset + place, earliest):
                    return found
            offset += SCAN_BYTES
        return None
