"""ID3 tags: versions 1 and 2.2 to 2.4 are read, and 2.4 is written."""

from collections.abc import Callable, Iterator
from itertools import islice
from typing import NamedTuple

from spmp_cli.audio.metadata.genres import NAMES as GENRE_NAMES
from spmp_cli.audio.metadata.genres import genre_names
from spmp_cli.audio.metadata.pictures import Picture
from spmp_cli.audio.metadata.text import Field, by_name, tag_text, utf8

V1_BYTES = 128
MAX_FRAMES = 10_000
NAMES = {
    b"TIT2": "title", b"TPE1": "artist", b"TALB": "album", b"TDRC": "date", b"TYER": "date",
    b"TCON": "genre", b"TCOP": "copyright", b"TSSE": "software", b"TRCK": "tracknumber",
    b"TPE2": "albumartist", b"TCOM": "composer", b"TPOS": "discnumber", b"TPE3": "conductor",
    b"TPE4": "remixer", b"TEXT": "lyricist", b"TBPM": "bpm", b"TSRC": "isrc", b"TPUB": "label",
    b"TENC": "encodedby", b"TIT1": "grouping", b"TIT3": "subtitle", b"TKEY": "key",
    b"TLAN": "language", b"TMOO": "mood", b"TCMP": "compilation", b"TDOR": "originaldate",
    b"TSOP": "artistsort", b"TSOA": "albumsort", b"TSOT": "titlesort", b"TMED": "media",
    b"COMM": "comment", b"USLT": "lyrics",
}  # fmt: skip
IDS = {name: code for code, name in reversed(NAMES.items())}
IDS |= {"album artist": b"TPE2", "album_artist": b"TPE2"}
# Version 2.2's ids, each before its later form.
OLD_IDS = b"""TT2 TIT2 TP1 TPE1 TAL TALB TYE TYER TCO TCON COM COMM TRK TRCK TP2 TPE2 TCM TCOM
TPA TPOS TXX TXXX ULT USLT TCR TCOP TSS TSSE TEN TENC TBP TBPM TT1 TIT1 TT3 TIT3""".split()
RENAMED = dict(zip(OLD_IDS[::2], OLD_IDS[1::2], strict=True))
# These start with a language and a label.
LABELLED = (b"COMM", b"USLT")
ENCODINGS = ("latin-1", "utf-16", "utf-16-be", "utf-8")


class Frame(NamedTuple):
    """A frame in the form of version 2.4. `body` is None if it is compressed or encrypted."""

    code: bytes
    body: bytes | None

    @property
    def fields(self) -> list[Field]:
        if not self.body or self.body[0] > 3 or self.code not in (*NAMES, b"TXXX"):
            return []
        text = self.body[4 if self.code in LABELLED else 1 :]
        values = text.decode(ENCODINGS[self.body[0]], "replace").replace("\ufeff", "").split("\0")
        name = NAMES.get(self.code, "")
        label = values.pop(0) if self.code in (*LABELLED, b"TXXX") else ""
        if not name or label.lower().startswith("itun"):  # iTunes keeps its numbers in comments
            name = label or "comment"
        if name == "genre":
            values = [genre for value in values for genre in genre_names(value)]
        return [(name, value) for value in values if value]

    @property
    def picture(self) -> Picture | None:
        if self.code != b"APIC" or not self.body or self.body[0] > 3:
            return None
        encoding, (media_type, _, rest) = self.body[0], self.body[1:].partition(b"\0")
        ending = bytes(2 if encoding in (1, 2) else 1)
        places = range(1, len(rest), len(ending))
        stop = next((place for place in places if rest.startswith(ending, place)), None)
        if stop is None:
            return None
        description = rest[1:stop].decode(ENCODINGS[encoding], "replace")
        picture = Picture.of_image(rest[stop + len(ending) :], rest[0], description)
        return picture._replace(media_type=tag_text(media_type)) if b"/" in media_type else picture


def tag_size(head: bytes) -> int:
    """The whole size of the ID3v2 tag that starts with these ten bytes, or 0 if none does."""
    if len(head) < 10 or head[:3] != b"ID3" or not 2 <= head[3] <= 4 or max(head[6:10]) > 127:
        return 0
    return 10 + _syncsafe(head[6:10]) + (10 if head[5] & 0x10 else 0)


def v1_fields(tag: bytes) -> list[Field]:
    places = {"title": 3, "artist": 33, "album": 63, "date": 93, "comment": 97}
    stops = [*list(places.values())[1:], 127]
    fields = [
        (name, tag_text(tag[at:to])) for (name, at), to in zip(places.items(), stops, strict=True)
    ]
    if not tag[125] and tag[126]:
        fields.append(("tracknumber", str(tag[126])))
    if tag[127]:  # 0 is Blues, but more often means that nothing was set
        fields.append(("genre", GENRE_NAMES.get(str(tag[127]), "")))
    return [(name.upper(), value) for name, value in fields if value]


def frames_of(tag: bytes) -> list[Frame]:
    return list(islice(_frames(tag), MAX_FRAMES)) if tag_size(tag[:10]) else []


def _frames(tag: bytes) -> Iterator[Frame]:
    version, flags, body = tag[3], tag[5], tag[10:]
    if flags & 0x80 and version < 4:
        body = body.replace(b"\xff\0", b"\xff")
    id_bytes, head_bytes = (3, 6) if version == 2 else (4, 10)

    size_of, place = _syncsafe if version == 4 else _plain, 0
    if flags & 0x40:  # an extended header, whose size counts itself only in version 4
        place = size_of(body[:id_bytes]) + (4 if version == 3 else 0)
    if version == 4 and _misfit(body, place, _plain) < _misfit(body, place, _syncsafe):
        size_of = _plain  # some programs write the sizes of version 3
    while place + head_bytes <= len(body) and body[place : place + id_bytes].isalnum():
        code = body[place : place + id_bytes]
        size = size_of(body[place + id_bytes : place + 2 * id_bytes])
        form = 0 if version == 2 else body[place + 9]
        place += head_bytes + size
        frame = body[place - size : place]
        if version == 4 and form < 4:  # unsynchronised, or with its length in front, or both
            frame = frame.replace(b"\xff\0", b"\xff") if form & 2 else frame
            frame, form = frame[4 * (form & 1) :], 0
        if code == b"PIC":
            code, frame = b"APIC", frame[:4] + b"\0" + frame[4:]
        code = RENAMED.get(code, code)
        yield Frame(code, None if form or len(code) < 4 else frame)


def _misfit(body: bytes, place: int, size_of: Callable[[bytes], int]) -> int:
    """How many of a tag's bytes are neither frames nor padding, if sizes are read in this way."""
    for _ in range(MAX_FRAMES):
        stop = place + 10 + size_of(body[place + 4 : place + 8])
        if stop > len(body) or not body[place : place + 4].isalnum():
            break
        place = stop
    return len(body[place:].rstrip(b"\0"))


def _plain(digits: bytes) -> int:
    return int.from_bytes(digits, "big")


def _syncsafe(digits: bytes) -> int:
    return sum((digit & 127) << 7 * place for place, digit in enumerate(reversed(digits)))


def frames_for(fields: list[Field], pictures: list[Picture]) -> list[Frame]:
    spelling = {name.lower(): name for name, _ in reversed(fields)}
    frames = []
    for name, values in by_name(fields).items():
        code = IDS.get(name, b"TXXX")
        label = "XXX\0" if code in LABELLED else (f"{spelling[name]}\0" if code == b"TXXX" else "")
        frames.append(
            Frame(code, b"\3" + utf8(label + ("; " if code in LABELLED else "\0").join(values)))
        )
    for role, media_type, description, data in pictures:
        head = b"\3" + utf8(media_type) + bytes([0, role & 255]) + utf8(description)
        frames.append(Frame(b"APIC", head + b"\0" + data))
    return frames


def packed_tag(frames: list[Frame]) -> bytes:
    def sized(head: bytes, flags: bytes, body: bytes) -> bytes:
        return head + bytes(len(body) >> shift & 127 for shift in (21, 14, 7, 0)) + flags + body

    packed = [sized(code, b"\0\0", body) for code, body in frames if body is not None]
    return sized(b"ID3\4\0\0", b"", b"".join(packed))


def frame_name(frame: Frame) -> str:
    return f"the ID3 frame {frame.code.decode()}"
