"""Writes audio. The WAV header is our own, so that it is right on a pipe and past 4 GiB."""

import os
import struct
from collections.abc import Iterable
from typing import IO, NamedTuple

from spmp_cli.arrays import Floats
from spmp_cli.audio.files import File
from spmp_cli.audio.metadata import Metadata, packed_chunk
from spmp_cli.audio.samples import SAMPLE_BYTES, to_bytes
from spmp_cli.errors import OutputError

KINDS = {".flac": "FLAC", ".aiff": "AIFF", ".aif": "AIFF", ".aifc": "AIFF"}
# WAV bytes under one of these names would mislead.
MISLEADING = {".mp3", ".ogg", ".oga", ".opus", ".m4a", ".aac", ".caf", ".w64", ".wv", ".spmp"}
MAX_RIFF_SIZE = 0xFFFFFFFF
GUID_TAIL = bytes.fromhex("000000001000800000aa00389b71")
USUAL_MASKS = {1: 4, 2: 3}


class Shape(NamedTuple):
    sample_rate: int
    channels: int
    sample_format: str
    frames: int

    @property
    def pcm_bytes(self) -> int:
        return self.frames * self.channels * SAMPLE_BYTES[self.sample_format]


def audio_kind(file: File) -> str:
    """WAV, FLAC or AIFF, by the extension."""
    extension = os.path.splitext(file)[1].lower() if isinstance(file, str | os.PathLike) else ""
    if extension in MISLEADING:
        raise OutputError(f"cannot write {extension} audio; name the output .wav, .flac or .aiff")
    return KINDS.get(extension, "WAV")


def write_audio(
    stream: IO[bytes], kind: str, shape: Shape, metadata: Metadata, chunks: Iterable[Floats]
) -> None:
    """`chunks` are rounded samples, shaped (channels, frames), `shape.frames` in all."""
    if kind != "WAV":
        from spmp_cli.audio.foreign import write_foreign

        return write_foreign(stream, kind, shape, metadata, chunks)
    opening, closing = wave_wrapping(shape, metadata)
    stream.write(opening)
    for chunk in chunks:
        stream.write(to_bytes(chunk, shape.sample_format))
    stream.write(closing)


def wave_wrapping(shape: Shape, metadata: Metadata) -> tuple[bytes, bytes]:
    """The bytes before and after the samples."""
    data_size = shape.pcm_bytes
    # Broadcast tools want bext first. The rest goes last, which keeps the header plain.
    before = b"".join(packed_chunk(*chunk) for chunk in metadata.chunks if chunk[0] == b"bext")
    after = b"".join(packed_chunk(*chunk) for chunk in metadata.chunks if chunk[0] != b"bext")
    head = packed_chunk(b"fmt ", _format_body(shape, metadata.channel_mask))
    if "float" in shape.sample_format:
        head += packed_chunk(b"fact", struct.pack("<I", min(shape.frames, MAX_RIFF_SIZE)))
    head, closing = head + before + b"data", bytes(data_size % 2) + after
    riff_size = 4 + len(head) + 4 + data_size + len(closing)
    if riff_size < MAX_RIFF_SIZE:
        opening = b"RIFF" + struct.pack("<I", riff_size) + b"WAVE"
        return opening + head + struct.pack("<I", data_size), closing
    sizes = packed_chunk(b"ds64", struct.pack("<QQQI", riff_size + 36, data_size, shape.frames, 0))
    unknown = struct.pack("<I", MAX_RIFF_SIZE)
    return b"RF64" + unknown + b"WAVE" + sizes + head + unknown, closing


def _format_body(shape: Shape, mask: int | None) -> bytes:
    width, tag = SAMPLE_BYTES[shape.sample_format], 3 if "float" in shape.sample_format else 1
    frame_bytes = width * shape.channels
    byte_rate = min(shape.sample_rate * frame_bytes, MAX_RIFF_SIZE)
    common = struct.pack(
        "<HIIHH", shape.channels, shape.sample_rate, byte_rate, frame_bytes, 8 * width
    )
    implied = shape.sample_format == "int16" and mask in (0, USUAL_MASKS.get(shape.channels))
    if shape.channels <= 2 and (mask is None or implied):
        return struct.pack("<H", tag) + common + (b"" if tag == 1 else bytes(2))
    return b"\xfe\xff" + common + struct.pack("<HHIH", 22, 8 * width, mask or 0, tag) + GUID_TAIL
