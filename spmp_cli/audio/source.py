"""Audio to be encoded: random access to its samples, and what is known about it."""

import io
import os
from dataclasses import dataclass, field
from typing import IO, NamedTuple

from spmp_cli.arrays import Floats
from spmp_cli.audio.metadata.model import Metadata
from spmp_cli.audio.samples import SAMPLE_BYTES, check_finite, from_bytes, resolution
from spmp_cli.errors import AudioError
from spmp_cli.settings import MAX_CHANNELS, MAX_FRAMES, MAX_SAMPLE_RATE


class Shape(NamedTuple):
    sample_rate: int
    channels: int
    sample_format: str
    frames: int

    @property
    def pcm_bytes(self) -> int:
        return self.frames * self.channels * SAMPLE_BYTES[self.sample_format]


@dataclass
class Source:
    """`frames` interleaved little-endian frames at `offset` of a flushed file or a BytesIO."""

    stream: IO[bytes]
    offset: int
    frames: int
    channels: int
    sample_rate: int
    sample_format: str
    metadata: Metadata = field(default_factory=Metadata)
    warnings: list[str] = field(default_factory=list)
    file_bytes: int | None = None  # the size of the file that it was read from

    def __post_init__(self) -> None:
        check_shape(self.channels, self.sample_rate)
        if self.frames > MAX_FRAMES:
            raise AudioError(f"{self.frames} frames are more than the limit of {MAX_FRAMES}")

    @property
    def shape(self) -> Shape:
        return Shape(self.sample_rate, self.channels, self.sample_format, self.frames)

    @property
    def frame_bytes(self) -> int:
        return self.channels * SAMPLE_BYTES[self.sample_format]

    def read(self, start: int, stop: int) -> Floats:
        """Shaped (channels, frames). Safe to call from several threads or forks."""
        first, size = self.offset + start * self.frame_bytes, (stop - start) * self.frame_bytes
        if isinstance(self.stream, io.BytesIO):
            data = self.stream.getvalue()[first : first + size]
        else:
            data = os.pread(self.stream.fileno(), size, first)
        if len(data) < size:
            raise AudioError("the file shrank while it was being read")
        samples = from_bytes(data, self.sample_format, self.channels)
        if not resolution(self.sample_format):
            check_finite(samples, start)
        return samples


def check_shape(channels: int, sample_rate: int) -> None:
    if not 1 <= channels <= MAX_CHANNELS:
        raise AudioError(f"{channels} channels are outside the limits of 1 to {MAX_CHANNELS}")
    if not 1 <= sample_rate <= MAX_SAMPLE_RATE:
        raise AudioError(
            f"a sample rate of {sample_rate} Hz is outside the limits of 1 to {MAX_SAMPLE_RATE}"
        )
