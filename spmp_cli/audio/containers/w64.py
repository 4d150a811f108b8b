"""Sony Wave64: WAV's chunks under 16-byte ids, with 64-bit sizes that count the chunk's head."""

from struct import Struct

from spmp_cli.audio.containers.chunks import Chunks, Framing
from spmp_cli.audio.containers.wav import reading
from spmp_cli.audio.containers.wav.chunks import MAX_FORMAT_BYTES, Wave, take_stored
from spmp_cli.audio.intake import Intake
from spmp_cli.audio.window import Window
from spmp_cli.errors import AudioError

HEAD_BYTES, OPENING_BYTES = 24, 40
# An id is a WAV chunk's, followed by this.
ID_TAIL = bytes.fromhex("f3acd3118cd100c04f8edb8a")
FILE_ID = b"riff" + bytes.fromhex("2e91cf11a5d628db04c10000")
LIST_ID = b"list" + bytes.fromhex("2f91cf11a5d628db04c10000")
FRAMING = Framing(Struct("<16sQ"), b"data" + ID_TAIL, (FILE_ID,), None, 8, counts_head=True)
OWN_IDS = {bytes.fromhex("5662f7ab"): "marker", bytes.fromhex("bc945f92"): "summary list"}
# Programs that write to a pipe give a size above this.
UNKNOWN_SIZE = 1 << 60


def chunk_id(guid: bytes, intake: Intake) -> bytes:
    """WAV's id for a chunk. One that has none is named as dropped, and called junk."""
    if guid[4:] == ID_TAIL or guid == LIST_ID:
        return b"LIST" if guid == LIST_ID else guid[:4]
    if guid != FILE_ID:
        intake.dropped.append(f"the W64 {OWN_IDS.get(guid[:4], guid[:4].hex())} chunk")
    return b"junk"


def read(window: Window, start: int, intake: Intake) -> None:
    def data_size(offset: int, declared: int) -> int:
        if _ends_audio(window, offset + declared):
            return declared
        if 0 < declared < UNKNOWN_SIZE:
            intake.warn_of_size(declared, window.end - offset)
        return window.end - offset

    wave = Wave()
    for guid, body in Chunks(window, intake, FRAMING).walk(start + OPENING_BYTES, data_size):
        name, offset, size = chunk_id(guid, intake), body.start, len(body)
        if name == b"data":
            wave.data_offset, wave.data_size = offset, size
        elif name == b"fmt ":
            wave.format = window.read(offset, min(size, MAX_FORMAT_BYTES))
        elif name == b"fact":
            wave.fact_frames = int.from_bytes(window.read(offset, min(size, 8)), "little")
        elif intake.wants(size):
            take_stored(name, window.read(offset, size), intake)
    if not wave.format or not wave.data_offset:
        raise AudioError("truncated header: the W64 file lacks its fmt or its data chunk")
    reading.take_audio(window, wave, intake, "W64")


def _ends_audio(window: Window, stop: int) -> bool:
    """Whether the end of the file, or of its padding, or another chunk lies at `stop`."""
    if stop > window.end or window.end - stop < 8:
        return stop <= window.end
    following = window.read(stop, 8 + HEAD_BYTES)
    return any(mark in following for mark in (ID_TAIL, FILE_ID, LIST_ID, *OWN_IDS))
