"""Files with no mark that spmp knows: MP3, and the rarer formats of libsndfile."""

from spmp_cli.audio.containers import mp3
from spmp_cli.audio.decoders import sndfile
from spmp_cli.audio.intake import Intake
from spmp_cli.audio.window import Window
from spmp_cli.errors import AudioError

# Containers that may hold MP3 frames among other data, which must not be taken for an MP3 file.
WRAPPERS = (b"RIFF", b"RIFX", b"FORM", b"\x1aE\xdf\xa3", b"\0\0\1\xba", b"FLV\1", b"PK\3\4")
# A plain file with more bytes than this beyond its samples has audio that its header leaves out.
MAX_HEADER_BYTES = 1 << 16


def read(window: Window, start: int, intake: Intake) -> None:
    head = window.read(start, 8)
    probe = Window(window.stream)
    if head[:4] not in WRAPPERS and (
        head[:1] == b"\xff" or mp3.first_packet(probe, start) is not None
    ):
        return mp3.read(window, start, intake)
    with window.spliced([range(start, window.end)]) as part:
        missing = sndfile.decode(part, intake)
    assert intake.source is not None
    size = window.end - start
    if missing or (head[:4] in (b"RIFX", b"FORM") and int.from_bytes(head[4:], "big") + 7 > size):
        intake.warn_cut_short()
    if (spare := size - intake.source.shape.pcm_bytes) > MAX_HEADER_BYTES:
        raise AudioError(f"its header leaves {spare} bytes unaccounted for, which may be audio")
    intake.dropped += ["any tags of this format"] * any(
        True for _ in window.search(b"LIST....INFO|ANNO\0\0|NAME\0\0", start)
    )
