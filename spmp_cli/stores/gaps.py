"""A fill value among a chunk's samples. It marks missing data, so it is kept out of the audio."""

import struct
import zlib
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from spmp_cli.errors import FormatError

FILL = struct.Struct("<d")
# A value looks like a mark for missing data if it lies outside all the others by this share of
# their range. So does one that the sound jumps to, by so many of its usual steps, and stays at for
# so many frames.
APART, JUMP, RUN = 0.25, 8, 8
# A fraction that occurs only once is more likely a click, unless it lies this far out.
FAR_APART = 8


class Gaps(NamedTuple):
    """`missing` and `below` have the samples' shape. `below` has the real samples that decode to
    the fill value and lie under it; the others that decode to it lie over it."""

    fill: float
    missing: NDArray[np.bool_]
    below: NDArray[np.bool_]

    @classmethod
    def of(cls, samples: NDArray[Any], fill: Any) -> "Gaps | None":
        """A `fill` of 0 is ordinary audio. xarray and zarr's format 2 tell a codec no fill value,
        so a value that looks like one is treated alike. A wrong guess only keeps it exact."""
        told = _as_stored(fill, samples.dtype) if fill else None
        if told is None or not (samples == told).any():
            told = _likely_fill(samples) or told
        if told is None:
            return None
        return cls(float(told), samples == told, np.zeros(samples.shape, bool))

    def silenced(self, samples: NDArray[Any]) -> NDArray[Any]:
        return np.where(self.missing, 128 if samples.dtype == np.uint8 else 0, samples)

    def knowing(self, samples: NDArray[Any], decoded: NDArray[Any]) -> "Gaps":
        return self._replace(below=(decoded == self.fill) & (samples < self.fill))

    def restore(self, decoded: NDArray[Any]) -> None:
        """In place. A real sample must not look missing, so it moves a step toward its original."""
        fill = _as_stored(self.fill, decoded.dtype)
        if fill is None:  # release 4.0 wrote such a value, though no sample can have it
            return
        mistaken = (decoded == fill) & ~self.missing
        signs = np.where(self.below[mistaken], -1, 1)
        if decoded.dtype.kind == "f":
            decoded[mistaken] = np.nextafter(fill, (signs * np.inf).astype(decoded.dtype))
        else:
            decoded[mistaken] = int(fill) + signs
        decoded[self.missing] = fill

    def packed(self) -> bytes:
        return FILL.pack(self.fill) + zlib.compress(
            np.packbits([self.missing, self.below]).tobytes()
        )

    @classmethod
    def unpacked(cls, body: bytes, samples: NDArray[Any]) -> "Gaps":
        size = -(-2 * samples.size // 8)
        try:
            (fill,) = FILL.unpack_from(body)
            flags = zlib.decompressobj().decompress(body[FILL.size :], size + 1)
        except (struct.error, zlib.error):
            flags = None
        if flags is None or len(flags) != size:
            raise FormatError("a chunk's gaps are damaged")
        bits = np.unpackbits(np.frombuffer(flags, np.uint8), count=2 * samples.size)
        if bits[: samples.size].any() and _as_stored(fill, samples.dtype) is None:
            raise FormatError("a chunk's gaps are damaged")
        return cls(fill, *bits.astype(bool).reshape(2, *samples.shape))


def _as_stored(fill: Any, kind: np.dtype[Any]) -> Any:
    """The value that marks a gap in an array of this type: the nearest float, or the very integer.

    None if the type has no such value.
    """
    if kind.kind == "f":
        with np.errstate(over="ignore"):
            return own if np.isfinite(own := kind.type(fill)) else None
    fits = np.iinfo(kind).min <= fill <= np.iinfo(kind).max and float(fill).is_integer()
    return kind.type(fill) if fits else None


def _likely_fill(samples: NDArray[Any]) -> Any:
    """A value other than 0 that is no part of the sound around it, or None."""
    if not samples.size or not np.isfinite(samples).all():
        return None
    for value in samples.min(), samples.max():
        if value and (others := samples[samples != value].astype(np.float64)).size:
            low, high = others.min(), others.max()
            lone = others.size == samples.size - 1 and not float(value).is_integer()
            reach = (FAR_APART if lone else APART) * (high - low)
            if (low < high or not low) and max(low - value, value - high) > reach:
                return value
    for row in samples.T.astype(np.float64):
        changes = np.flatnonzero(steps := np.abs(np.diff(row)))
        if len(runs := np.flatnonzero(np.diff(changes) >= RUN)):
            jumps = np.maximum(steps[changes[runs]], steps[changes[runs + 1]])
            values = row[changes[runs] + 1][jumps > JUMP * np.median(steps[changes])]
            for value in filter(None, values):
                return value
    return None
