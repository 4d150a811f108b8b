"""Opens any audio file as a `Source`, going by its content.

Plain PCM and float WAV files are read in place. All else is decoded once, by libsndfile, to a
scratch file; that also settles its true length.
"""

import contextlib
import struct
from collections.abc import Iterator
from typing import IO

import numpy as np

from spmp_cli.audio.files import COPY_BYTES, File, copy_stream, open_seekable, scratch_file
from spmp_cli.audio.metadata import Metadata, packed_chunk
from spmp_cli.audio.riff import UNKNOWN_SIZE, Wave, parse_wave
from spmp_cli.audio.source import Source, check_shape
from spmp_cli.errors import AudioError

PCM, FLOAT, EXTENSIBLE = 1, 3, 0xFFFE
PLAIN_FORMATS = {
    (PCM, 1): "uint8", (PCM, 2): "int16", (PCM, 3): "int24", (PCM, 4): "int32",
    (FLOAT, 4): "float32", (FLOAT, 8): "float64",
}  # fmt: skip


@contextlib.contextmanager
def open_source(file: File, keep_metadata: bool = True) -> Iterator[Source]:
    with contextlib.ExitStack() as stack:
        stream = stack.enter_context(open_seekable(file))
        magic = stream.read(4)
        if not magic:
            raise AudioError("empty file")
        if magic == b"SPMP":
            raise AudioError("not an audio file, but a .spmp file; use spmp decode")
        wave = parse_wave(stream, keep_metadata)
        if wave is None:
            from spmp_cli.audio.foreign import decoded_source

            source = decoded_source(stream, stack.enter_context(scratch_file()))
        else:
            source = _wave_source(stream, wave, stack)
        if not keep_metadata:
            source.metadata = Metadata()
        source.stream.flush()
        yield source


def _wave_source(stream: IO[bytes], wave: Wave, stack: contextlib.ExitStack) -> Source:
    if len(wave.format) < 16:
        raise AudioError("truncated header: the fmt chunk is too short")
    tag, channels, rate, _, frame_bytes, bits = struct.unpack_from("<HHIIHH", wave.format)
    check_shape(channels, rate)
    mask = None
    if tag == EXTENSIBLE:
        if len(wave.format) < 40:
            raise AudioError("truncated header: the extensible fmt chunk is too short")
        mask, tag = struct.unpack_from("<IH", wave.format, 20)
    if tag not in (PCM, FLOAT):
        source = _compressed_source(stream, wave, tag, stack)
    else:
        width = frame_bytes // channels
        if frame_bytes % channels or not 0 < bits <= 8 * width:
            width = (bits + 7) // 8
            wave.warnings.append(
                f"the header's frame size is wrong; {bits}-bit samples are assumed"
            )
        if (tag, width) not in PLAIN_FORMATS:
            kind = "integer" if tag == PCM else "float"
            raise AudioError(f"unsupported encoding: {8 * width}-bit {kind} samples")
        frames, odd_bytes = divmod(wave.data_size, width * channels)
        is_pad = odd_bytes == 1 and wave.data_size % 2 == 0
        if odd_bytes and not is_pad and not wave.warnings:
            wave.warnings.append("the audio ends in the middle of a frame, which is dropped")
        source = Source(stream, wave.data_offset, frames, channels, rate, PLAIN_FORMATS[tag, width])
        if (tag, bits, width) == (PCM, 24, 4):
            source = _settle_24_in_32(source, wave.warnings, stack)
    source.metadata = Metadata(tuple(wave.chunks), mask)
    source.warnings = wave.warnings
    return source


def _words(source: Source) -> Iterator[np.ndarray]:
    """The 32-bit samples as rows of four bytes."""
    source.stream.seek(source.offset)
    for left in range(source.frames * source.frame_bytes, 0, -COPY_BYTES):
        yield np.frombuffer(source.stream.read(min(left, COPY_BYTES)), np.uint8).reshape(-1, 4)


def _settle_24_in_32(source: Source, warnings: list[str], stack: contextlib.ExitStack) -> Source:
    """The header does not say where the 24 bits lie, so the samples must."""
    low_byte_used = top_byte_used = False
    for words in _words(source):
        low_byte_used |= bool(words[:, 0].any())
        top_byte_used |= bool(
            ((words[:, 3] != 0) & (words[:, 3] != (words[:, 2] >> 7) * 255)).any()
        )
    at_top = top_byte_used or not low_byte_used
    warnings.append(
        "the header does not say where 24 bits lie in 4 bytes; "
        f"the samples put them at the {'top' if at_top else 'bottom'}"
    )
    if at_top:
        return source
    packed = stack.enter_context(scratch_file())
    for words in _words(source):
        packed.write(words[:, :3].tobytes())
    return Source(packed, 0, source.frames, source.channels, source.sample_rate, "int24")


def _compressed_source(
    stream: IO[bytes], wave: Wave, tag: int, stack: contextlib.ExitStack
) -> Source:
    """Hand libsndfile a copy with true size fields and nothing else in it."""
    from spmp_cli.audio.foreign import decoded_source

    head = b"WAVE" + packed_chunk(b"fmt ", wave.format) + b"data"
    riff_size = len(head) + 4 + wave.data_size
    if riff_size >= UNKNOWN_SIZE:
        raise AudioError("unsupported encoding: a compressed WAV file of more than 4 GiB")
    with scratch_file() as repaired:
        repaired.write(b"RIFF" + struct.pack("<I", riff_size) + head)
        repaired.write(struct.pack("<I", wave.data_size))
        stream.seek(wave.data_offset)
        copy_stream(stream, repaired, wave.data_size)
        refusal = f"unsupported encoding: WAV format tag {tag:#x}"
        source = decoded_source(repaired, stack.enter_context(scratch_file()), refusal)
    # The fact chunk trims the padding of the last block. One that would trim more is stale.
    block_bytes = int.from_bytes(wave.format[12:14], "little")
    block_frames = source.frames / max(1, wave.data_size // max(block_bytes, 1))
    if wave.fact_frames and 0 < source.frames - wave.fact_frames < 2 * block_frames - 1:
        source.frames = wave.fact_frames
    return source
