"""Sony Wave64: WAV's chunks under 16-byte ids, with 64-bit sizes that count the chunk's head."""

from spmp_cli.audio.containers.wav import reading
from spmp_cli.audio.containers.wav.chunks import MAX_FORMAT_BYTES, Wave, take_stored
from spmp_cli.audio.intake import MAX_PARTS, Intake, joined_on, too_many
from spmp_cli.audio.window import Window
from spmp_cli.errors import AudioError

HEAD_BYTES, OPENING_BYTES = 24, 40
# An id is a WAV chunk's, followed by this.
ID_TAIL = bytes.fromhex("f3acd3118cd100c04f8edb8a")
FILE_ID = b"riff" + bytes.fromhex("2e91cf11a5d628db04c10000")
LIST_ID = b"list" + bytes.fromhex("2f91cf11a5d628db04c10000")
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
    wave, offset = Wave(), start + OPENING_BYTES
    for _ in range(MAX_PARTS):
        head = window.read(offset, HEAD_BYTES)
        if len(head) < HEAD_BYTES:
            break
        if head[:16] == FILE_ID:
            raise joined_on(offset)
        name, offset = chunk_id(head[:16], intake), offset + HEAD_BYTES
        size = max(int.from_bytes(head[16:], "little") - HEAD_BYTES, 0)
        if name == b"data" and not wave.data_offset:
            if not _ends_audio(window, offset + size):
                declared, size = size, window.end - offset
                if 0 < declared < UNKNOWN_SIZE:
                    intake.warn_of_size(declared, size)
            wave.data_offset, wave.data_size = offset, size
        elif offset + size > window.end:
            intake.warn("the file ends inside a chunk, which is dropped")
        elif name == b"fmt ":
            wave.format = window.read(offset, min(size, MAX_FORMAT_BYTES))
        elif name == b"fact":
            wave.fact_frames = int.from_bytes(window.read(offset, min(size, 8)), "little")
        elif intake.wants(size):
            take_stored(name, window.read(offset, size), intake)
        offset += size + -size % 8
    else:
        raise too_many("chunks")
    if not wave.format or not wave.data_offset:
        raise AudioError("truncated header: the W64 file lacks its fmt or its data chunk")
    reading.take_audio(window, wave, intake)


def _ends_audio(window: Window, stop: int) -> bool:
    """Whether the end of the file, or of its padding, or another chunk lies at `stop`."""
    if stop > window.end or window.end - stop < 8:
        return stop <= window.end
    following = window.read(stop, 8 + HEAD_BYTES)
    return any(mark in following for mark in (ID_TAIL, FILE_ID, LIST_ID, *OWN_IDS))
