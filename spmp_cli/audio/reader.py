"""Opens any audio file as a `Source`, going by its content.

Plain WAV and W64 samples are read in place, and all else is decoded once to a scratch file. Each
container accounts for the file's bytes itself, since decoders stop early without a word.
"""

import contextlib
from collections.abc import Iterator
from importlib import import_module

from spmp_cli.audio.files import File, open_seekable
from spmp_cli.audio.intake import Intake
from spmp_cli.audio.metadata.id3 import tag_size
from spmp_cli.audio.metadata.info import info_chunks, is_info
from spmp_cli.audio.source import Source
from spmp_cli.audio.window import Window
from spmp_cli.errors import AudioError

# The module in `containers` for each opening. It is imported only for such a file.
MAGICS = {
    b"riff": "w64", b"caff": "caf", b"fLaC": "flac", b"OggS": "ogg", b"wvpk": "wavpack",
    b".snd": "au", b"dns.": "au",
}  # fmt: skip
MAX_LEADING_TAGS = 8


@contextlib.contextmanager
def open_source(file: File, keep_metadata: bool = True) -> Iterator[Source]:
    with contextlib.ExitStack() as stack:
        window = Window(stack.enter_context(open_seekable(file)))
        if not window.size:
            raise AudioError("empty file")
        if window.read(0, 4) == b"SPMP":
            raise AudioError("not an audio file, but a .spmp file; use spmp decode")
        intake = Intake(stack, keep_metadata)
        start = _leading_tags(window, intake)
        name = container_of(window.read(start, 12))
        import_module(f"{__package__}.containers.{name or 'others'}").read(window, start, intake)
        if name != "wav.reading" and not intake.comments and not any(map(is_info, intake.chunks)):
            intake.chunks += info_chunks(intake.metadata.fields)  # many WAV readers know no ID3
        yield intake.finish()


def container_of(head: bytes) -> str | None:
    """The container that opens with these twelve bytes. An MP3 has no such mark."""
    if head[:4] in (b"RIFF", b"RF64", b"BW64") and b"WAVE".startswith(head[8:]):
        return "wav.reading"
    if head[:4] == b"FORM" and head[8:] in (b"AIFF", b"AIFC"):
        return "aiff"
    return "mp4" if head[4:8] == b"ftyp" else MAGICS.get(head[:4])


def _leading_tags(window: Window, intake: Intake) -> int:
    """Keep the ID3 tags that taggers put before any file, and give the offset after them."""
    start = 0
    for _ in range(MAX_LEADING_TAGS):
        if not (size := tag_size(window.read(start, 10))):
            break
        if intake.wants(size):
            intake.chunks.append((b"id3 ", window.read(start, size)))
        start = next(window.search(b"[^\0]", start + size), window.end)
        if window.read(start + 1, 4) == b"ftyp":  # an MP4 file opens with zeros
            start -= 3
    return start
