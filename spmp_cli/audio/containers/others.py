"""Files with no mark that spmp knows: MP3, and the rarer formats of libsndfile."""

from spmp_cli.audio.containers import mp3
from spmp_cli.audio.decoders import sndfile
from spmp_cli.audio.intake import Intake
from spmp_cli.audio.kinds import HEAD_BYTES, unread_kind
from spmp_cli.audio.window import Window
from spmp_cli.errors import AudioError, unsupported

# Containers that may hold MP3 frames among other data, which must not be taken for an MP3 file.
WRAPPERS = (b"RIFF", b"RIFX", b"FORM", b"PK\3\4")
# A plain file with more bytes than this beyond its samples has audio that its header leaves out.
MAX_HEADER_BYTES = 1 << 16


def read(window: Window, start: int, intake: Intake) -> None:
    if kind := unread_kind(window.read(start, HEAD_BYTES)):
        raise unsupported(kind)
    head = window.read(start, 8)
    probe = Window(window.stream)
    # Plain samples can look like a few MP3 frames, so another format's header comes first.
    if (
        head[:4] not in WRAPPERS
        and sndfile.format_of(window.stream) in (None, "MP3")
        and (head[:1] == b"\xff" or mp3.first_packet(probe, start) is not None)
    ):
        return mp3.read(window, start, intake)
    with window.spliced([range(start, window.end)]) as part:
        missing = sndfile.decode(part, intake)
    assert intake.source is not None
    size = window.end - start
    if head[:4] == b"RIFX":
        intake.plain_samples = "WAV", next(window.search(b"data", start), 0) + 8
    if missing or (head[:4] in (b"RIFX", b"FORM") and int.from_bytes(head[4:], "big") + 7 > size):
        intake.warn_cut_short()
    if (spare := size - intake.source.shape.pcm_bytes) > MAX_HEADER_BYTES:
        raise AudioError(f"its header leaves {spare} bytes unaccounted for, which may be audio")
    if any(True for _ in window.search(b"LIST....INFO|ANNO\0\0|NAME\0\0", start)):
        intake.dropped.append("any tags of this format")
