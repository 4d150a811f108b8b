"""Tags that taggers append to any file: ID3v1, APE and Lyrics3."""

import struct

from spmp_cli.audio.intake import MAX_PARTS, Intake
from spmp_cli.audio.metadata import id3
from spmp_cli.audio.metadata.model import PICTURE
from spmp_cli.audio.metadata.pictures import Picture
from spmp_cli.audio.metadata.text import Field, tag_text, whole_text
from spmp_cli.audio.window import Window

APE_MARK, APE_FOOTER = b"APETAGEX", struct.Struct("<8s4xIII8x")
APE_HAS_HEADER, APE_BINARY = 1 << 31, 2
APE_NAMES = {
    "TRACK": "TRACKNUMBER", "YEAR": "DATE", "DISC": "DISCNUMBER", "ALBUM ARTIST": "ALBUMARTIST",
    "ALBUM_ARTIST": "ALBUMARTIST",
}  # fmt: skip
LYRICS_MARK = b"LYRICS200"


def take_trailers(window: Window, intake: Intake) -> list[Field]:
    """Move the window's end before them. Returns their text, the richer tag's first."""
    fields: list[Field] = []
    if (tag := window.read(window.end - id3.V1_BYTES, id3.V1_BYTES))[:3] == b"TAG":
        fields = id3.v1_fields(tag)
        window.end -= id3.V1_BYTES
    tail = window.read(window.end - 15, 15)
    if tail[6:] == LYRICS_MARK and tail[:6].isdigit() and int(tail[:6]) + 15 < window.end:
        intake.dropped.append("the Lyrics3 tag")
        window.end -= int(tail[:6]) + 15
    footer = window.read(window.end - APE_FOOTER.size, APE_FOOTER.size)
    if footer[:8] == APE_MARK:
        _, size, count, flags = APE_FOOTER.unpack(footer)
        if APE_FOOTER.size <= size < window.end - APE_FOOTER.size:
            if intake.wants(size):
                items = _ape_items(window.read(window.end - size, size), count, intake)
                fields = items + [field for field in fields if field[0] not in dict(items)]
            window.end -= size + (APE_FOOTER.size if flags & APE_HAS_HEADER else 0)
    return fields


def add_missing(intake: Intake, fields: list[Field]) -> None:
    """Keep the fields whose names the file's own tags lack."""
    known = intake.metadata.tags
    intake.comments += [field for field in fields if field[0].lower() not in known]


def _ape_items(tag: bytes, count: int, intake: Intake) -> list[Field]:
    fields, place = [], 0
    for _ in range(min(count, MAX_PARTS)):
        if (stop := tag.find(b"\0", place + 8, len(tag) - APE_FOOTER.size)) < 0:
            break
        size, flags = struct.unpack_from("<II", tag, place)
        name, place = tag_text(tag[place + 8 : stop]).upper(), stop + 1 + size
        value = tag[stop + 1 : place]
        if not flags & APE_BINARY:
            fields += [(APE_NAMES.get(name, name), text) for text in whole_text(value).split("\0")]
        elif name.startswith("COVER ART"):
            role = {"COVER ART (FRONT)": 3, "COVER ART (BACK)": 4}.get(name, 0)
            intake.blocks.append(
                (PICTURE, Picture.of_image(value.partition(b"\0")[2], role).block())
            )
        else:
            intake.dropped.append(f"the APE item {name}")
    return fields
