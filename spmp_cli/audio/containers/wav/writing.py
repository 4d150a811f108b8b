"""Writes WAV. The header is our own, so that it is right on a pipe and past 4 GiB."""

import struct
from collections.abc import Iterable
from typing import IO

from spmp_cli.arrays import Floats
from spmp_cli.audio.containers.wav.chunks import AMBISONIC_GUID, PLAIN_GUID
from spmp_cli.audio.metadata.info import Chunk, packed_chunk
from spmp_cli.audio.metadata.model import Metadata
from spmp_cli.audio.metadata.speakers import is_plain
from spmp_cli.audio.metadata.timeline import with_sheet_as_markers
from spmp_cli.audio.samples import SAMPLE_BYTES, to_bytes
from spmp_cli.audio.source import Shape

MAX_RIFF_SIZE = 0xFFFFFFFF


def write(stream: IO[bytes], shape: Shape, metadata: Metadata, runs: Iterable[Floats]) -> list[str]:
    metadata, lost = with_sheet_as_markers(metadata, shape.sample_rate)
    chunks, lost_frames = metadata.wave_chunks()
    before, after = wave_pieces(shape, metadata, chunks)
    stream.write(b"".join(before))
    for run in runs:
        stream.write(to_bytes(run, shape.sample_format))
    stream.write(bytes(shape.pcm_bytes % 2) + b"".join(after))
    return lost + lost_frames + metadata.flac_only()


def wave_pieces(
    shape: Shape, layout: Metadata, chunks: list[Chunk]
) -> tuple[list[bytes], list[bytes]]:
    """The file's opening and chunks up to the head of the data, and the chunks after its pad."""
    data_size = shape.pcm_bytes
    before = [packed_chunk(b"fmt ", format_body(shape, layout.channel_mask, layout.ambisonic))]
    if "float" in shape.sample_format:
        before.append(packed_chunk(b"fact", struct.pack("<I", min(shape.frames, MAX_RIFF_SIZE))))
    # Broadcast tools want bext first. The rest goes last, which keeps the header plain.
    before += [packed_chunk(*chunk) for chunk in chunks if chunk[0] == b"bext"]
    after = [packed_chunk(*chunk) for chunk in chunks if chunk[0] != b"bext"]
    riff_size = 12 + sum(map(len, before + after)) + data_size + data_size % 2
    magic = b"RIFF"
    if riff_size >= MAX_RIFF_SIZE:
        sizes = struct.pack("<QQQI", riff_size + 36, data_size, shape.frames, 0)
        before.insert(0, packed_chunk(b"ds64", sizes))
        magic, riff_size, data_size = b"RF64", MAX_RIFF_SIZE, MAX_RIFF_SIZE
    opening = magic + struct.pack("<I", riff_size) + b"WAVE"
    return [opening, *before, b"data" + struct.pack("<I", data_size)], after


def format_body(shape: Shape, mask: int | None, ambisonic: bool) -> bytes:
    width, tag = SAMPLE_BYTES[shape.sample_format], 3 if "float" in shape.sample_format else 1
    frame_bytes = width * shape.channels
    byte_rate = min(shape.sample_rate * frame_bytes, MAX_RIFF_SIZE)
    common = struct.pack(
        "<HIIHH", shape.channels, shape.sample_rate, byte_rate, frame_bytes, 8 * width
    )
    implied = shape.sample_format == "int16" and (not mask or is_plain(mask, shape.channels))
    if shape.channels <= 2 and (mask is None or implied) and not ambisonic:
        return struct.pack("<H", tag) + common + (b"" if tag == 1 else bytes(2))
    guid = AMBISONIC_GUID if ambisonic else PLAIN_GUID
    return b"\xfe\xff" + common + struct.pack("<HHIH", 22, 8 * width, mask or 0, tag) + guid
