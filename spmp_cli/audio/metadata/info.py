"""RIFF chunks within chunks, and the tags of a LIST INFO chunk."""

import struct
from collections.abc import Iterator

from spmp_cli.audio.metadata.text import Field, by_name, tag_text, utf8

Chunk = tuple[bytes, bytes]

NAMES = {
    b"INAM": "title", b"IART": "artist", b"IPRD": "album", b"ICRD": "date", b"IGNR": "genre",
    b"ICMT": "comment", b"ICOP": "copyright", b"ISFT": "software", b"ITRK": "tracknumber",
    b"IPRT": "tracknumber", b"ILIC": "license", b"IENG": "engineer", b"ISBJ": "subject",
    b"IKEY": "keywords",
}  # fmt: skip
IDS = {name: code for code, name in reversed(NAMES.items())}


def packed_chunk(name: bytes, body: bytes, order: str = "<") -> bytes:
    return name + struct.pack(f"{order}I", len(body)) + body + bytes(len(body) % 2)


def list_entries(body: bytes) -> Iterator[Chunk]:
    """The chunks in the body of a LIST chunk."""
    place = 4
    while place + 8 <= len(body) and body[place]:
        name, size = struct.unpack_from("<4sI", body, place)
        place += 8 + size
        yield name, body[place - size : place]
        place += body[place : place + 1] == b"\0"  # not every writer pads


def is_info(chunk: Chunk) -> bool:
    return chunk[0] == b"LIST" and chunk[1][:4] == b"INFO"


def info_fields(body: bytes) -> list[Field]:
    entries = list_entries(body)
    return [(NAMES.get(code, code.decode("latin-1")), tag_text(text)) for code, text in entries]


def info_chunks(fields: list[Field]) -> list[Chunk]:
    """A LIST chunk for the fields that have an id, if any has."""
    entries = [
        packed_chunk(IDS[name], utf8("; ".join(values)) + b"\0")
        for name, values in by_name(fields).items()
        if name in IDS
    ]
    return [(b"LIST", b"INFO" + b"".join(entries))] if entries else []
