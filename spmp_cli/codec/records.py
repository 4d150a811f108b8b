"""What the records after a file's header mean."""

import math
import struct
from typing import NamedTuple

from spmp_cli.audio.metadata.comments import comment_line, parse_line
from spmp_cli.audio.metadata.model import APPLICATION, CUE_SHEET, PICTURE, Metadata
from spmp_cli.bitstream.container import Record
from spmp_cli.errors import FormatError
from spmp_cli.settings import Settings

CHUNK, CHANNEL_MASK, TOLERANCE, FLOOR, AMBISONIC, COMMENT, FLAC_BLOCK, BAND_SNR = range(1, 9)
PADDING, MAX_ERROR, MAX_ATOMS = 9, 10, 11
MAX_DECIBELS = 200


class Records(NamedTuple):
    metadata: Metadata = Metadata()
    tolerance: float | None = None
    floor_dbfs: float | None = None
    band_snr_db: float | None = None
    max_error: float | None = None
    max_atoms: int | None = None


def to_records(metadata: Metadata, settings: Settings) -> list[Record]:
    records = [(CHUNK, name + body) for name, body in metadata.chunks]
    if metadata.channel_mask is not None:
        records.append((CHANNEL_MASK, struct.pack("<I", metadata.channel_mask)))
    if metadata.ambisonic:
        records.append((AMBISONIC, b""))
    records += [(COMMENT, comment_line(comment)) for comment in metadata.comments]
    records += [(FLAC_BLOCK, bytes([kind]) + body) for kind, body in metadata.blocks]
    if settings.method == "spmp":
        records.append((TOLERANCE, struct.pack("<d", settings.tolerance)))
    if settings.floor_dbfs is not None:
        records.append((FLOOR, struct.pack("<d", settings.floor_dbfs)))
    if settings.band_snr_db is not None:
        records.append((BAND_SNR, struct.pack("<d", settings.band_snr_db)))
    if settings.max_error is not None:
        records.append((MAX_ERROR, struct.pack("<d", settings.max_error)))
    if settings.max_atoms is not None:
        records.append((MAX_ATOMS, struct.pack("<Q", settings.max_atoms)))
    return records


def from_records(records: list[Record]) -> Records:
    chunks = tuple((body[:4], body[4:]) for kind, body in records if kind == CHUNK)
    if any(len(name) < 4 or name in (b"fmt ", b"data", b"ds64") for name, _ in chunks):
        raise FormatError("the metadata is damaged")
    bodies = dict(records)

    def number(kind: int, layout: str) -> float | None:
        if kind not in bodies:
            return None
        if len(bodies[kind]) == struct.calcsize(layout):
            (value,) = struct.unpack(layout, bodies[kind])
            if math.isfinite(value):
                return value
        raise FormatError("the metadata is damaged")

    mask = number(CHANNEL_MASK, "<I")
    comments = filter(None, (parse_line(body) for kind, body in records if kind == COMMENT))
    blocks = [(body[0], body[1:]) for kind, body in records if kind == FLAC_BLOCK and body]
    if any(kind not in (APPLICATION, CUE_SHEET, PICTURE) for kind, _ in blocks):
        raise FormatError("the metadata is damaged")
    metadata = Metadata(
        chunks, None if mask is None else int(mask), AMBISONIC in bodies, tuple(comments),
        tuple(blocks),
    )  # fmt: skip
    floor_dbfs, band_snr_db = number(FLOOR, "<d"), number(BAND_SNR, "<d")
    if max(abs(floor_dbfs or 0), abs(band_snr_db or 0)) > MAX_DECIBELS:
        raise FormatError("the metadata is damaged")
    atoms = number(MAX_ATOMS, "<Q")
    return Records(
        metadata=metadata,
        tolerance=number(TOLERANCE, "<d"),
        floor_dbfs=floor_dbfs,
        band_snr_db=band_snr_db,
        max_error=number(MAX_ERROR, "<d"),
        max_atoms=None if atoms is None else int(atoms),
    )
