"""Array types, and the little arithmetic that every layer shares."""

import math
from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

from spmp_cli._arrays import energy as energy

Floats = NDArray[np.float64]
Singles = NDArray[np.float32]
Integers = NDArray[np.int32]
Places = NDArray[np.int64]  # frames, or indices into an array


def aligned_zeros(count: int, kind: DTypeLike) -> NDArray[Any]:
    """Vector loads that straddle cache lines are slower, so this starts on one."""
    storage = np.zeros(count * np.dtype(kind).itemsize + 64, np.uint8)
    start = -storage.__array_interface__["data"][0] % 64
    return storage[start : start - 64].view(kind)


def snr_db(signal_energy: float, error_energy: float) -> float:
    """Signal-to-noise ratio: infinite for an exact copy, silence included."""
    if error_energy == 0:
        return math.inf
    if signal_energy == 0:
        return -math.inf
    return 10 * (math.log10(signal_energy) - math.log10(error_energy))


def turns(
    count: int, numerator: int, denominator: int, scale: complex = 1
) -> NDArray[np.complex128]:
    """scale * exp(-i pi n numerator / denominator) for n below `count`.

    Products of two short tables are quick, and their angles are reduced exactly.
    """
    coarse, fine = (
        np.exp(-1j * np.pi / denominator * (n * numerator % (2 * denominator)))
        for n in (np.arange(0, count, 128), np.arange(min(count, 128)))
    )
    return (scale * coarse[:, None] * fine).ravel()[:count]


def merged(first: Places, second: Places) -> Places:
    """The places that are in either, in order. numpy's own `union1d` is slow to import."""
    both = np.sort(np.concatenate([first, second]))
    return both[np.append(True, both[1:] != both[:-1])]
