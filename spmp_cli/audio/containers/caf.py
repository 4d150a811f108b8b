"""Apple's Core Audio Format."""

import math
import struct
from functools import partial

from spmp_cli.audio.containers.chunks import Chunks, Framing
from spmp_cli.audio.decoders import pyav, sndfile
from spmp_cli.audio.intake import MAX_PARTS, Intake
from spmp_cli.audio.metadata.model import chunk_name
from spmp_cli.audio.metadata.positions import (
    ALTERNATING,
    BACKWARD,
    FORWARD,
    MAX_POSITIONS,
    Instrument,
    Loop,
    Marker,
    Positions,
    position_chunks,
)
from spmp_cli.audio.metadata.speakers import MAX_LAYOUT_BYTES, Layout, core_audio_layout
from spmp_cli.audio.metadata.text import tag_text, whole_text
from spmp_cli.audio.window import Window
from spmp_cli.errors import AudioError

HEAD, DESCRIPTION = struct.Struct(">4sq"), struct.Struct(">d4s5I")
MARKER, INSTRUMENT = struct.Struct(">4sdI12x"), struct.Struct(">f4Bf4xII")
FRAMING = Framing(HEAD, b"data", (b"caff",), (b"data",), alignment=1)
# What a decoder needs, in the order in which it wants them.
FOR_DECODER = (b"desc", b"kuki", b"pakt", b"data")
CODECS = ("alac", "flac", "adpcm_ima_qt", "ac3", "mp3", "opus")
# Padding, and facts about the exact samples.
UNSAID = (b"free", b"peak", b"ovvw")
TRANSLATED = (b"chan", b"info", b"mark", b"regn", b"inst", b"strg")
LOOP_MARKERS = ((b"slbg", b"slen"), (b"rlbg", b"rlen"))
# A region's flags.
LOOPS, PLAYS_FORWARD, PLAYS_BACKWARD = 1, 2, 4
INFO_NAMES = {
    "track number": "TRACKNUMBER", "track": "TRACKNUMBER", "year": "DATE", "comments": "COMMENT",
    "recorded date": "DATE", "album_artist": "ALBUMARTIST", "encoding application": "SOFTWARE",
}  # fmt: skip


def _data_size(walker: Chunks, offset: int, declared: int) -> int:
    left = walker.window.end - offset
    if 0 < declared <= left and (left - declared < 2 or walker.at(offset + declared)):
        return declared
    if declared > 0:  # a stream has -1
        walker.intake.warn_of_size(declared, left)
    return left


def read(window: Window, start: int, intake: Intake) -> None:
    walker, places = Chunks(window, intake, FRAMING), dict[bytes, range]()
    for name, body in walker.walk(start + 8, partial(_data_size, walker)):
        places.setdefault(name, body)
    walker.warn_of_rest()
    if len(places.get(b"desc", ())) != DESCRIPTION.size or b"data" not in places:
        raise AudioError("truncated header: the CAF file has no whole desc or data chunk")
    rate, encoding, flags, *_, channels, _ = DESCRIPTION.unpack(
        window.read(places[b"desc"].start, DESCRIPTION.size)
    )
    parts: list[bytes | range] = [window.read(start, 8)]
    for name in filter(places.__contains__, FOR_DECODER):
        parts += [HEAD.pack(name, len(places[name])), places[name]]
    with window.spliced(parts) as part:
        layout, info = (
            window.read(place.start, min(len(place), MAX_LAYOUT_BYTES))
            for place in (places.get(name, range(0)) for name in (b"chan", b"info"))
        )
        if layout:
            intake.layout = core_audio_layout(layout, channels, b"encoder\0Lavf" in info)
        try:
            if sndfile.decode(part, intake):
                intake.warn_cut_short()
        except sndfile.CannotOpen:
            if encoding == b"lpcm":
                raise
            # FFmpeg's decoders put the channels in order themselves.
            intake.layout, what = Layout(), f"this {tag_text(encoding).upper()} in CAF"
            depth = dict(enumerate((16, 20, 24, 32), 1)).get(flags) or _alac_depth(window, places)
            with pyav.opened(part, "caf", what, intake) as container:
                pyav.decode(container, intake, CODECS, depth if encoding == b"alac" else None, True)
    intake.plain_samples = "CAF", places[b"data"].start + 4  # after the count of edits
    bodies = {
        name: window.read(body.start, len(body))
        for name, body in places.items()
        if name in TRANSLATED and intake.wants(len(body))
    }
    intake.dropped += [
        chunk_name(n) for n in places if n not in (*FOR_DECODER, *UNSAID, *TRANSLATED)
    ]
    texts = bodies.get(b"info", b"")[4:].split(b"\0", 2 * MAX_PARTS)
    for key, value in zip(map(tag_text, texts[::2]), texts[1::2], strict=False):
        if key:
            intake.comments.append((INFO_NAMES.get(key, key.upper()), whole_text(value)))
    chunks, lost = position_chunks(_positions(bodies), round(rate) if 1 <= rate < 1e9 else 1)
    intake.chunks += chunks
    intake.dropped += lost


def _alac_depth(window: Window, places: dict[bytes, range]) -> int | None:
    """FFmpeg gives it only in the codec's own header, which comes after two atoms' heads."""
    cookie = window.read(places[b"kuki"].start, 48) if b"kuki" in places else b""
    return cookie[29] if cookie[4:8] == b"frma" and len(cookie) > 29 else None


def _positions(bodies: dict[bytes, bytes]) -> Positions:
    strings = bodies.get(b"strg", b"")
    count = min(int.from_bytes(strings[:4], "big"), max(len(strings) - 4, 0) // 12, MAX_POSITIONS)
    text = strings[4 + 12 * count :]
    labels = {
        string_id: tag_text(text[at : at + 1024])
        for string_id, at in struct.iter_unpack(">IQ", strings[4 : 4 + 12 * count])
    }

    def markers_at(body: bytes, place: int) -> list[tuple[bytes, Marker]]:
        """Those counted at `place`, each with its type."""
        count = int.from_bytes(body[place : place + 4], "big")
        count = min(count, max(len(body) - place - 4, 0) // MARKER.size, MAX_POSITIONS)
        rows = MARKER.iter_unpack(body[place + 4 : place + 4 + count * MARKER.size])
        return [
            (kind, Marker(round(frame) if math.isfinite(frame) else -1, labels.get(label, "")))
            for kind, frame, label in rows
        ]

    typed = markers_at(bodies.get(b"mark", b""), 4)
    markers, by_type = [marker for _, marker in typed], dict(typed)
    loops = [
        Loop(by_type[first].frame, by_type[last].frame)
        for first, last in LOOP_MARKERS
        if first in by_type and last in by_type
    ]
    instrument, looped_regions = None, ()
    if len(body := bodies.get(b"inst", b"")) >= INSTRUMENT.size:
        pitch, *ranges, gain_db, sustain, release = INSTRUMENT.unpack_from(body)
        if 0 <= pitch <= 127 and abs(gain_db) <= 127:
            instrument = Instrument(
                round(pitch), round(100 * (round(pitch) - pitch)), round(gain_db), *ranges
            )
        looped_regions = tuple(filter(None, (sustain, release)))
    regions, place = bodies.get(b"regn", b""), 8
    while place + 12 <= len(regions) and len(markers) < MAX_POSITIONS:
        region_id, flags = struct.unpack_from(">II", regions, place)
        ends = sorted(marker for _, marker in markers_at(regions, place + 8))
        place += 12 + len(ends) * MARKER.size
        if ends and (flags & LOOPS or region_id in looped_regions):
            ways = flags & (PLAYS_FORWARD | PLAYS_BACKWARD)
            kind = {PLAYS_BACKWARD: BACKWARD, PLAYS_FORWARD | PLAYS_BACKWARD: ALTERNATING}.get(
                ways, FORWARD
            )
            loops.append(Loop(ends[0].frame, ends[-1].frame, kind))
        elif ends:
            markers.append(ends[0]._replace(frames=ends[-1].frame - ends[0].frame))
    return Positions(tuple(markers), tuple(dict.fromkeys(loops)), instrument)
