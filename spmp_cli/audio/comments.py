"""Tags that libsndfile does not pass on: an MP3's ID3v2 tag, and every Vorbis comment."""

import io
from collections.abc import Iterator
from typing import IO

from spmp_cli.audio.metadata import Metadata, id3v2_size, tag_chunks, tag_text
from spmp_cli.settings import MAX_METADATA_BYTES

# Half the limit, which leaves room for the tags that libsndfile found.
MAX_BYTES = MAX_METADATA_BYTES // 2
FLAC_COMMENTS = 4
OGG_COMMENT_MARKS = (b"\x03vorbis", b"OpusTags")
MASK_COMMENT = "waveformatextensible_channel_mask"
PICTURES = ("metadata_block_picture", "coverart")


def foreign_metadata(stream: IO[bytes], known: dict[str, str]) -> Metadata:
    """`known` are the tags that libsndfile found."""
    stream.seek(0)
    size = id3v2_size(stream.read(10))
    stream.seek(0)
    id3 = ((b"id3 ", stream.read(size)),) if 0 < size < MAX_BYTES else ()
    stream.seek(size)
    magic = stream.read(4)
    block = (
        _flac_block(stream) if magic == b"fLaC" else _ogg_block(stream) if magic == b"OggS" else b""
    )
    comments: dict[str, list[str]] = {}
    for key, value in _comments(block):
        comments.setdefault(key, []).append(value)
    found = {key: "; ".join(values) for key, values in comments.items() if key not in PICTURES}
    try:
        mask = int(found.pop(MASK_COMMENT), 16) & 0xFFFFFFFF
    except (KeyError, ValueError):
        mask = None
    # libsndfile reads an ID3 tag's text less well than `Metadata.tags` does.
    return Metadata(id3 + tag_chunks({**known, **Metadata(id3).tags, **found}, not id3), mask)


def _flac_block(stream: IO[bytes]) -> bytes:
    while len(head := stream.read(4)) == 4:
        size = int.from_bytes(head[1:], "big")
        if head[0] & 0x7F == FLAC_COMMENTS:
            return stream.read(size)
        if head[0] & 0x80:  # the last block
            break
        stream.seek(size, io.SEEK_CUR)
    return b""


def _ogg_block(stream: IO[bytes]) -> bytes:
    """The second packet, which may span pages."""
    stream.seek(-4, io.SEEK_CUR)
    packets = [bytearray()]
    while len(packets) < 3 and len(packets[-1]) < MAX_BYTES and len(head := stream.read(27)) == 27:
        for size in stream.read(head[26]):
            packets[-1] += stream.read(size)
            if size < 255:
                packets.append(bytearray())
    second = bytes(packets[1]) if len(packets) > 1 else b""
    return next((second[len(mark) :] for mark in OGG_COMMENT_MARKS if second.startswith(mark)), b"")


def _comments(block: bytes) -> Iterator[tuple[str, str]]:
    cursor = io.BytesIO(block)

    def number() -> int:
        return int.from_bytes(cursor.read(4), "little")

    cursor.seek(number(), io.SEEK_CUR)  # the vendor
    for _ in range(min(number(), len(block) // 4)):
        key, equals, value = cursor.read(min(number(), len(block))).partition(b"=")
        if equals:
            yield tag_text(key).lower(), tag_text(value)
