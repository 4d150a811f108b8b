"""Notices the uses of a store that would miss the target. Stores tell a codec of neither."""

import inspect
import warnings
from collections import deque
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from spmp_cli.errors import SpmpWarning

# So many decoded chunks are remembered, each by so many frames at either end and in between.
KEPT_CHUNKS, PROBES = 32, 128
# Samples recur if so many probes in a row are the same, and at least half of those differ.
RUN = 16


class _Probe(NamedTuple):
    shape: tuple[int, int]
    frames: NDArray[np.int64]
    samples: NDArray[Any]


class Decoded:
    """To write part of a chunk, a store decodes it, changes that part, and encodes it again."""

    def __init__(self) -> None:
        self._probes = deque[_Probe](maxlen=KEPT_CHUNKS)

    def add(self, samples: NDArray[Any], shape: tuple[int, int], first_frame: int) -> None:
        """For the samples that begin at this frame of a chunk of this shape."""
        if count := len(samples):
            ends = np.arange(min(PROBES, count))
            between = np.arange(0, count, max(count // PROBES, 1))
            frames = np.unique(np.concatenate([ends, between, count - 1 - ends]))
            self._probes.append(_Probe(shape, first_frame + frames, samples[frames]))

    def recur_in(self, chunk: NDArray[Any]) -> bool:
        return any(
            _recurs(old, new)
            for shape, frames, samples in tuple(self._probes)
            if (shape, samples.dtype.name) == (chunk.shape, chunk.dtype.name)
            for first in range(shape[1] - samples.shape[1] + 1)
            for old, new in zip(samples.T, chunk[frames, first:].T, strict=False)
        )


def _recurs(old: NDArray[Any], new: NDArray[Any]) -> bool:
    same, length = old == new, min(RUN, len(old))
    runs = np.flatnonzero(np.convolve(same, np.ones(length), "valid") == length)
    return any(2 * len(np.unique(old[at : at + length])) >= length for at in runs)


def warn_of_filters(codec: object) -> None:
    """Called while zarr sets up an array, whose list of filters is then in a caller's hands.

    A filter turns a small error in what the codec is given into any error in the array.
    """
    frame, names = inspect.currentframe(), set[str]()
    while frame := frame and frame.f_back:
        if frame.f_globals.get("__name__", "").partition(".")[0] == "zarr":
            own = dict(frame.f_locals)
            held = getattr(own.get("self"), "__dict__", {})
            for name, value in (*own.items(), *held.items()):
                if isinstance(value, list | tuple):
                    names.update(_filters_in(name, value, codec))
    if harmful := sorted(name for name in names if "transpose" not in name.lower()):
        warnings.warn(
            f"the filter {harmful[0]} comes before the spmp codec, so the target holds for its "
            "output and not for the array: use no filters",
            SpmpWarning,
            stacklevel=2,
        )


def _filters_in(name: str, items: list[Any] | tuple[Any, ...], codec: object) -> list[str]:
    """Format 2 has a list of filters, and format 3 one list of all codecs, in order."""
    if name != "filters" and not any(item is codec for item in items):
        return []
    names = []
    for item in items:
        own = item.get("id") or item.get("name") if isinstance(item, dict) else type(item).__name__
        if "spmp" in str(own).lower():
            break
        names.append(str(own))
    return names
