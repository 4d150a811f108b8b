"""The factors of each compiled transform."""

from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from spmp_cli.arrays import turns
from spmp_cli.fourier._transforms import MIN_LENGTH, Transform

Complexes = NDArray[np.complex128]
# The lengths in use are a few powers of two, whose tables together are twice the largest.
KEPT_LENGTHS = 12


def is_compiled(length: int) -> bool:
    return length >= MIN_LENGTH and length.bit_count() == 1


@lru_cache(maxsize=KEPT_LENGTHS)
def for_atoms(period: int) -> Transform:
    """Gives sines and cosines that are sampled half a frame late."""
    return _of_harmonics(period, 1, 1j)


@lru_cache(maxsize=KEPT_LENGTHS)
def for_dct2(length: int) -> Transform:
    """Serves the inverse too."""
    return _of_harmonics(length, 2, np.sqrt(2 / length), np.sqrt(0.5))


@lru_cache(maxsize=KEPT_LENGTHS)
def for_dct4(length: int) -> Transform:
    before = turns(length // 2 + 1, 1, length)
    return _transform(before, before * (np.sqrt(2 / length) * np.exp(-0.25j * np.pi / length)))


def _of_harmonics(length: int, parts: int, scale: complex, first_scale: float = 1.0) -> Transform:
    """Harmonic h is multiplied by `scale` and by exp(-i pi h / (parts * length))."""
    even = turns(length // 2 + 1, 1, parts * length, scale / 2)
    odd = turns(length // 2 + 1, 2 * parts + 1, parts * length, -1j * scale / 2)
    even[0], odd[0] = even[0] * first_scale, odd[0] * first_scale
    return _transform(even + odd, even - odd)


def _transform(own: Complexes, mirror: Complexes) -> Transform:
    points = len(own) - 1
    last = turns(points // 8, 2, points)
    return Transform(
        turns(points // 8, 16, points).view(np.float64),
        np.concatenate([last.real, last.imag]),
        np.array([own.real, own.imag, mirror.real, mirror.imag]),
    )
