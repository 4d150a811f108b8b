"""Tags and other chunks that travel with the audio. Chunks are kept byte for byte."""

import struct
from collections.abc import Iterator
from typing import NamedTuple

Chunk = tuple[bytes, bytes]

INFO_TAGS = {
    b"INAM": "title", b"IART": "artist", b"IPRD": "album", b"ICRD": "date", b"IGNR": "genre",
    b"ICMT": "comment", b"ICOP": "copyright", b"ISFT": "software", b"ITRK": "tracknumber",
    b"IPRT": "tracknumber", b"ILIC": "license", b"IENG": "engineer", b"ISBJ": "subject",
    b"IKEY": "keywords",
}  # fmt: skip
ID3_TAGS = {
    b"TIT2": "title", b"TPE1": "artist", b"TALB": "album", b"TDRC": "date", b"TYER": "date",
    b"TCON": "genre", b"COMM": "comment", b"TCOP": "copyright", b"TSSE": "software",
    b"TRCK": "tracknumber", b"TT2": "title", b"TP1": "artist", b"TAL": "album", b"TYE": "date",
    b"TCO": "genre", b"COM": "comment", b"TRK": "tracknumber",
    b"TPE2": "albumartist", b"TCOM": "composer", b"TPOS": "discnumber", b"TXXX": "",
}  # fmt: skip
ID3V1_BYTES = 128
POSITIONED = (b"cue ", b"smpl", b"plst", b"acid")
# Where bext gives the first frame's time, in frames since midnight.
BEXT_TIME = slice(338, 346)


class Metadata(NamedTuple):
    """WAV chunks as (id, body), and the speaker positions of WAVE_FORMAT_EXTENSIBLE."""

    chunks: tuple[Chunk, ...] = ()
    channel_mask: int | None = None

    @property
    def tags(self) -> dict[str, str]:
        """The text tags in the chunks. The first value of a name wins."""
        tags: dict[str, str] = {}
        for name, body in self.chunks:
            for key, value in _tags_in(name, body):
                if value:
                    tags.setdefault(key, value)
        return tags


def packed_chunk(name: bytes, body: bytes) -> bytes:
    return name + struct.pack("<I", len(body)) + body + bytes(len(body) % 2)


def tag_chunks(tags: dict[str, str], with_id3: bool = True) -> tuple[Chunk, ...]:
    """A LIST chunk for the tags that have an INFO id, and an ID3 chunk for the others."""
    ids = {key: name for name, key in reversed(INFO_TAGS.items())}
    entries = [
        packed_chunk(ids[key], value.encode(errors="replace") + b"\0")
        for key, value in tags.items()
        if key in ids and value
    ]
    chunks = [(b"LIST", b"INFO" + b"".join(entries))] if entries else []
    others = [
        _id3_part(b"TXXX", b"\0\0", f"\3{key}\0{value}".encode(errors="replace"))
        for key, value in tags.items()
        if key not in ids and value and with_id3
    ]
    if others:
        chunks.append((b"id3 ", _id3_part(b"ID3\4\0\0", b"", b"".join(others))))
    return tuple(chunks)


def _id3_part(head: bytes, flags: bytes, body: bytes) -> bytes:
    return head + bytes(len(body) >> shift & 127 for shift in (21, 14, 7, 0)) + flags + body


def excerpt_metadata(metadata: Metadata, first_frame: int) -> tuple[Metadata, list[str]]:
    """What stays true of an excerpt, and the names of the chunks whose positions would not."""
    chunks, dropped = [], []
    for name, body in metadata.chunks:
        if name in POSITIONED or (name, body[:4]) == (b"LIST", b"adtl"):
            dropped.append(name.decode("latin-1").strip())
            continue
        if name == b"bext" and len(body) >= BEXT_TIME.stop:
            time = (int.from_bytes(body[BEXT_TIME], "little") + first_frame) % (1 << 64)
            body = body[: BEXT_TIME.start] + time.to_bytes(8, "little") + body[BEXT_TIME.stop :]
        chunks.append((name, body))
    return metadata._replace(chunks=tuple(chunks)), dropped


def id3v2_size(head: bytes) -> int:
    """The whole size of the ID3v2 tag that starts with these ten bytes, or 0 if none does."""
    if len(head) < 10 or head[:3] != b"ID3" or not 2 <= head[3] <= 4 or max(head[6:10]) > 127:
        return 0
    return 10 + _syncsafe(head[6:10]) + (10 if head[5] & 0x10 else 0)


def id3v1_tags(tag: bytes) -> dict[str, str]:
    fields = {"title": (3, 33), "artist": (33, 63), "album": (63, 93), "date": (93, 97),
              "comment": (97, 127)}  # fmt: skip
    return {key: tag_text(tag[start:stop]) for key, (start, stop) in fields.items()}


def tag_text(raw: bytes) -> str:
    """Text that names no encoding: UTF-8 if it is valid, else Windows-1252."""
    if raw[:2] in (b"\xff\xfe", b"\xfe\xff"):
        return raw.decode("utf-16", "replace").split("\0")[0].strip()
    raw = raw.split(b"\0")[0]
    try:
        return raw.decode("utf-8-sig").strip()
    except UnicodeDecodeError:
        return raw.decode("cp1252", "replace").strip()


def _tags_in(name: bytes, body: bytes) -> Iterator[tuple[str, str]]:
    if name == b"LIST" and body[:4] == b"INFO":
        yield from _info_tags(body)
    elif name.lower() == b"id3 " and id3v2_size(body[:10]):
        yield from _id3v2_tags(body)
    elif name == b"bext":
        yield "description", tag_text(body[:256])
        yield "originator", tag_text(body[256:288])


def _info_tags(body: bytes) -> Iterator[tuple[str, str]]:
    place = 4
    while place + 8 <= len(body) and body[place]:
        name, size = struct.unpack_from("<4sI", body, place)
        place += 8 + size
        yield INFO_TAGS.get(name, name.decode("latin-1")), tag_text(body[place - size : place])
        place += body[place : place + 1] == b"\0"  # not every writer pads


def _syncsafe(digits: bytes) -> int:
    return sum((digit & 127) << 7 * place for place, digit in enumerate(reversed(digits)))


def _id3v2_tags(tag: bytes) -> Iterator[tuple[str, str]]:
    version, flags, body = tag[3], tag[5], tag[10:]
    if flags & 0x80 and version < 4:
        body = body.replace(b"\xff\0", b"\xff")
    id_bytes, head_bytes = (3, 6) if version == 2 else (4, 10)

    def size_at(place: int) -> int:
        digits = body[place : place + id_bytes]
        return _syncsafe(digits) if version == 4 else int.from_bytes(digits, "big")

    place = size_at(0) + 4 * (version == 3) if flags & 0x40 else 0
    while place + head_bytes < len(body) and body[place]:
        name, size = body[place : place + id_bytes], size_at(place + id_bytes)
        plain = version == 2 or not body[place + 9]  # neither compressed nor encrypted
        place += head_bytes + size
        frame = body[place - size : place]
        if name in ID3_TAGS and plain and frame and frame[0] < 4:
            key = ID3_TAGS[name]
            is_comment = key == "comment"  # which starts with a language and a label
            encoding = ("latin-1", "utf-16", "utf-16-be", "utf-8")[frame[0]]
            text = frame[1 + 3 * is_comment :].decode(encoding, "replace")
            texts = text.replace("\ufeff", "").split("\0")
            label = texts.pop(0) if is_comment or not key else ""
            yield key or label.lower(), "; ".join(filter(None, texts))
