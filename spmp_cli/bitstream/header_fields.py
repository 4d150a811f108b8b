"""The header's fields as variable-length integers."""

from typing import IO

from spmp_cli import settings
from spmp_cli.bitstream.structure import GROUP_UNIT, Header
from spmp_cli.errors import FormatError
from spmp_cli.methods import METHODS

MODE_BITS = {1: 13, 2: 15, 3: 15, 4: 16}
SAMPLE_FORMATS = ("uint8", "int16", "int24", "int32", "float32", "float64")
COMMON_RATES = (44100, 48000, 8000, 11025, 16000, 22050, 24000, 32000, 88200, 96000, 176400, 192000)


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


def pack_header(header: Header, record_bytes: int) -> bytes:
    common = header.sample_rate in COMMON_RATES
    rate = (
        COMMON_RATES.index(header.sample_rate) if common else header.sample_rate + len(COMMON_RATES)
    )
    method = list(METHODS).index(header.method)
    mode = (
        (header.redundancy - 1)
        | SAMPLE_FORMATS.index(header.sample_format) << 4
        | settings.ALLOCATIONS.index(header.allocate) << 7
        | header.unquantized << 8
        | method % 4 << 9
        | settings.DICTIONARIES.index(header.dictionary) << 11
        | settings.TUNINGS.index(header.tune) << 13
        | header.shaped << 14
        | method // 4 << 15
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


def unpack_header(version: int, fields: list[int]) -> Header:
    mode, rate, channels, frames, block_size, group_units, target, record_bytes = fields
    sample_format, method = mode >> 4 & 7, mode >> 9 & 3 | mode >> 13 & 4
    if (
        mode >> MODE_BITS[version]
        or sample_format >= len(SAMPLE_FORMATS)
        or method >= len(METHODS)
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
        method=list(METHODS)[method],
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
