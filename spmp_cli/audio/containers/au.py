"""Sun's AU."""

import struct

from spmp_cli.audio.decoders import sndfile
from spmp_cli.audio.intake import Intake, joined_on
from spmp_cli.audio.metadata.text import tag_text
from spmp_cli.audio.window import Window
from spmp_cli.errors import AudioError

HEADER_BYTES, UNKNOWN_SIZE = 24, 0xFFFFFFFF


def read(window: Window, start: int, intake: Intake) -> None:
    head = window.read(start, HEADER_BYTES)
    if len(head) < HEADER_BYTES:
        raise AudioError("truncated header")
    offset, declared = struct.unpack_from(">II" if head[:4] == b".snd" else "<II", head, 4)
    size = window.end - start - offset
    if declared < size and window.read(start + offset + declared, 4) == head[:4]:
        raise joined_on(start + offset + declared)
    if offset > HEADER_BYTES and intake.wants(offset):
        note = tag_text(window.read(start + HEADER_BYTES, offset - HEADER_BYTES))
        if note:
            intake.comments.append(("COMMENT", note))
    with window.spliced([head[:8] + b"\xff" * 4, range(start + 12, window.end)]) as part:
        sndfile.decode(part, intake)
    intake.plain_samples = "AU", start + offset
    if declared != UNKNOWN_SIZE:
        intake.warn_of_size(declared, size)
