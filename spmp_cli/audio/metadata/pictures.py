"""Cover art. It is stored as the body of a FLAC PICTURE block."""

import io
import struct
from typing import NamedTuple

from spmp_cli.audio.metadata.text import utf8, whole_text

FRONT_COVER = 3


class Picture(NamedTuple):
    """`role` is ID3's picture type, which FLAC shares."""

    role: int
    media_type: str
    description: str
    data: bytes

    @classmethod
    def of_image(cls, data: bytes, role: int = FRONT_COVER, description: str = "") -> "Picture":
        kinds = {b"\x89P": "png", b"GI": "gif", b"BM": "bmp"}
        return cls(role, f"image/{kinds.get(data[:2], 'jpeg')}", description, data)

    @classmethod
    def of_block(cls, body: bytes) -> "Picture":
        cursor = io.BytesIO(body[4:])

        def counted() -> bytes:
            return cursor.read(min(int.from_bytes(cursor.read(4), "big"), len(body)))

        media_type, description = whole_text(counted()), whole_text(counted())
        cursor.read(16)  # the image's size and colours
        return cls(int.from_bytes(body[:4], "big"), media_type, description, counted())

    def block(self) -> bytes:
        media_type, description, data = (
            struct.pack(">I", len(part)) + part
            for part in (utf8(self.media_type), utf8(self.description), self.data)
        )
        return struct.pack(">I", self.role) + media_type + description + bytes(16) + data
