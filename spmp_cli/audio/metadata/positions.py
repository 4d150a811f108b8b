"""Markers, loops and the root note, to and from WAV's cue, smpl, inst and adtl chunks."""

import struct
from collections.abc import Iterable
from typing import NamedTuple

from spmp_cli.audio.metadata.info import Chunk, list_entries, packed_chunk
from spmp_cli.audio.metadata.text import tag_text, utf8

FORWARD, ALTERNATING, BACKWARD = 0, 1, 2
MIDDLE_C = 60
MAX_FRAME = 0xFFFFFFFF
MAX_POSITIONS = 0x7FFF
CUE, SAMPLER, LOOP = struct.Struct("<II4sIII"), struct.Struct("<9I"), struct.Struct("<6I")
INSTRUMENT = struct.Struct("<BbbBBBB")


class Marker(NamedTuple):
    """`frames` is the length of a region, or 0."""

    frame: int
    label: str = ""
    frames: int = 0


class Loop(NamedTuple):
    """`stop` is the first frame after the loop. WAV stores the last frame inside it."""

    start: int
    stop: int
    kind: int = FORWARD
    repeats: int = 0


class Instrument(NamedTuple):
    """As in WAV's inst chunk. `cents` is the shift with which to play the root note."""

    root_note: int = MIDDLE_C
    cents: int = 0
    gain_db: int = 0
    low_note: int = 0
    high_note: int = 127
    low_velocity: int = 1
    high_velocity: int = 127


class Positions(NamedTuple):
    markers: tuple[Marker, ...] = ()
    loops: tuple[Loop, ...] = ()
    instrument: Instrument | None = None


def holds_positions(chunk: Chunk) -> bool:
    name, body = chunk
    return name in (b"cue ", b"smpl", b"inst") or (name, body[:4]) == (b"LIST", b"adtl")


def _rows(layout: struct.Struct, body: bytes, offset: int, count: int) -> list[tuple[int, ...]]:
    count = max(min(count, (len(body) - offset) // layout.size, MAX_POSITIONS), 0)
    return list(layout.iter_unpack(body[offset : offset + count * layout.size]))


def positions_in(chunks: Iterable[Chunk]) -> Positions:
    bodies = dict(reversed(list(filter(holds_positions, chunks))))
    labels: dict[int, str] = {}
    lengths: dict[int, int] = {}
    for name, entry in list_entries(bodies.get(b"LIST", b"")):
        cue_id = int.from_bytes(entry[:4], "little")
        if name == b"ltxt":
            lengths[cue_id] = int.from_bytes(entry[4:8], "little")
        elif name in (b"labl", b"note"):
            labels[cue_id] = "; ".join(filter(None, [labels.get(cue_id), tag_text(entry[4:])]))
    cue = bodies.get(b"cue ", b"")
    points = _rows(CUE, cue, 4, int.from_bytes(cue[:4], "little"))
    markers = [Marker(row[5], labels.get(row[0], ""), lengths.get(row[0], 0)) for row in points]
    loops, instrument = [], None
    for head in _rows(SAMPLER, bodies.get(b"smpl", b""), 0, 1):
        rows = _rows(LOOP, bodies[b"smpl"], SAMPLER.size, head[7])
        loops = [Loop(row[2], row[3] + 1, row[1], row[5]) for row in rows]
        sharp = round(100 * head[4] / 2**32)  # how far the sound lies above the note
        up = sharp > 50
        instrument = Instrument(min(head[3] + up, 127), 100 * up - sharp)
    for row in _rows(INSTRUMENT, bodies.get(b"inst", b""), 0, 1):
        instrument = Instrument(*row)
    return Positions(tuple(markers), tuple(loops), instrument)


def position_chunks(positions: Positions, sample_rate: int) -> tuple[list[Chunk], list[str]]:
    """The mirror of `positions_in`, and what 32 bits cannot hold."""
    markers = [one for one in positions.markers if 0 <= one.frame <= MAX_FRAME - one.frames]
    loops = [one for one in positions.loops if 0 <= one.start < one.stop <= MAX_FRAME]
    chunks, notes = [], b""
    for number, (_, label, frames) in enumerate(markers, 1):
        if label:
            notes += packed_chunk(b"labl", struct.pack("<I", number) + utf8(label) + b"\0")
        if frames:
            notes += packed_chunk(b"ltxt", struct.pack("<II4s8x", number, frames, b"rgn "))
    if markers:
        points = (
            CUE.pack(n, one.frame, b"data", 0, 0, one.frame) for n, one in enumerate(markers, 1)
        )
        chunks.append((b"cue ", struct.pack("<I", len(markers)) + b"".join(points)))
    if notes:
        chunks.append((b"LIST", b"adtl" + notes))
    instrument = positions.instrument or Instrument()
    if loops or positions.instrument:
        period_ns = round(1e9 / max(sample_rate, 1))
        head = SAMPLER.pack(0, 0, period_ns, instrument.root_note, 0, 0, 0, len(loops), 0)
        rows = (LOOP.pack(0, kind, start, stop - 1, 0, times) for start, stop, kind, times in loops)
        chunks.append((b"smpl", head + b"".join(rows)))
    if instrument[1:] != Instrument()[1:]:
        chunks.append((b"inst", INSTRUMENT.pack(*instrument)))
    lost = ["markers out of range"] if len(markers) < len(positions.markers) else []
    return chunks, lost + (["loops out of range"] if len(loops) < len(positions.loops) else [])
