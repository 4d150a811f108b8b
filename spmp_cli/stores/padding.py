"""The fill value around a chunk's samples, which is no signal and is kept out of the audio."""

import struct
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from spmp_cli.bitstream.structure import Header
from spmp_cli.errors import FormatError
from spmp_cli.settings import MAX_CHANNELS, MAX_FRAMES

LAYOUT = struct.Struct("<QHQHd")


class Padding(NamedTuple):
    """The audio lies at `first_frame` and `first_channel` of a chunk that is otherwise `fill`."""

    frames: int
    channels: int
    first_frame: int
    first_channel: int
    fill: float
    own_frames: int
    own_channels: int

    @classmethod
    def of(cls, chunk: NDArray[Any], fill: Any) -> "Padding | None":
        """For a chunk shaped (frames, channels). An unknown `fill` is that of its last corner."""
        if not chunk.size:
            return None
        value = float(chunk[-1, -1] if fill is None else fill)
        is_sample = ~np.isnan(chunk) if np.isnan(value) else chunk != value
        if chunk.dtype.kind == "f" and value == 0:  # a zero of the other sign is a sample
            is_sample |= np.signbit(chunk) != np.signbit(value)
        frames, channels = (np.flatnonzero(is_sample.any(axis=axis)) for axis in (1, 0))
        if not len(frames):
            return cls(len(chunk), chunk.shape[1], 0, 0, value, 0, 1)
        first, stop = int(frames[0]), int(frames[-1]) + 1
        low, high = int(channels[0]), int(channels[-1]) + 1
        # A guessed fill value is always there once.
        chance = 1 if fill is None and np.isfinite(value) else 0
        if len(chunk) - (stop - first) <= chance and high - low == chunk.shape[1]:
            return None
        return cls(len(chunk), chunk.shape[1], first, low, value, stop - first, high - low)

    @property
    def shape(self) -> tuple[int, int]:
        return self.frames, self.channels

    def inside(self, chunk: NDArray[Any]) -> NDArray[Any]:
        return chunk[self.first_frame :, self.first_channel :][
            : self.own_frames, : self.own_channels
        ]

    def around(self, samples: NDArray[Any]) -> NDArray[Any]:
        chunk = np.full(self.shape, self.fill, samples.dtype)
        self.inside(chunk)[:] = samples
        return chunk

    def packed(self) -> bytes:
        return LAYOUT.pack(*self[:5])

    @classmethod
    def unpacked(cls, body: bytes, header: Header) -> "Padding":
        if len(body) == LAYOUT.size:
            own = cls._make((*LAYOUT.unpack(body), header.frames, header.channels))
            if (
                own.first_frame + header.frames <= own.frames <= MAX_FRAMES
                and own.first_channel + header.channels <= own.channels <= MAX_CHANNELS
                and ("float" in header.sample_format or abs(own.fill) <= 1 << 31)
            ):
                return own
        raise FormatError("a chunk's padding is damaged")
