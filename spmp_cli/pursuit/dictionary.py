"""The trigonometric dictionaries, which are never stored.

Every atom is `cos` or `sin` of `2 pi harmonic (j + 1/2) / period` for j = 0..length-1, scaled to
unit norm. Atoms are numbered in order of frequency:

    cosine        cos 0, cos 1, cos 2, ...                 period = 2 * size
    sine          sin 1, sin 2, sin 3, ...                 period = 2 * size
    cosine-sine   cos 0, sin 1, cos 1, sin 2, cos 2, ...   period = size

A Fourier atom and its conjugate span the same real plane as `sin a` and `cos a`, so `fourier` is
the cosine-sine list with the two atoms of a frequency always taken together.
"""

from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from spmp_cli.arrays import Floats, Singles

Indices = NDArray[np.integer]

# Zeros after each Gram table, so that a band may reach past the last atom.
GRAM_PADDING = 512


class Gram(NamedTuple):
    """All inner products between atoms, in O(size) numbers.

    `<u, v> = scale[u] * scale[v] * (toeplitz[u % 2, size + v - u] + hankel[u % 2, v + u])`
    """

    toeplitz: Floats
    hankel: Floats
    scale: Floats


class Dictionary:
    """`size` unit atoms (the paper's M) of `length` samples (the paper's N)."""

    def __init__(self, name: str, length: int, size: int) -> None:
        self.name, self.length, self.size = name, length, size
        self._both_kinds = name in ("cosine-sine", "fourier")
        self.period = size if self._both_kinds else 2 * size
        # A rotated spectrum, read as reals, is sin 0, cos 0, sin 1, cos 1, ...
        first, stride = {"cosine": (1, 2), "sine": (2, 2)}.get(name, (1, 1))
        self._slots = slice(first, first + stride * size, stride)
        self._rotation = 1j * np.exp(-1j * np.pi / self.period * np.arange(self.period // 2 + 1))
        harmonic, is_sine = self.describe(np.arange(size))
        doubled = self._cosine_sum(2 * harmonic)
        self.scale: Floats = 1 / np.sqrt((length + np.where(is_sine, -doubled, doubled)) / 2)

    def describe(self, indices: Indices) -> tuple[Indices, NDArray[np.bool_]]:
        """Each atom's harmonic, and whether it is a sine."""
        slot = self._slots.start + self._slots.step * indices
        return slot // 2, slot % 2 == 0

    def correlate(self, samples: Floats) -> Floats:
        """Inner products of `samples`, shaped (length,), with every atom."""
        spectrum = np.fft.rfft(samples, self.period)
        spectrum *= self._rotation
        return spectrum.view(np.float64)[self._slots] * self.scale

    def synthesise(self, coefficients: Floats) -> Floats:
        """The sum of all atoms, weighted by `coefficients`, shaped (size,)."""
        spectrum = np.zeros(len(self._rotation), np.complex128)
        np.multiply(coefficients, self.scale, out=spectrum.view(np.float64)[self._slots])
        spectrum *= self._unrotation
        return np.fft.irfft(spectrum, self.period)[: self.length]

    @cached_property
    def _unrotation(self) -> NDArray[np.complex128]:
        factors = self._rotation.conj() * (self.period / 2)
        factors[0] *= 2
        if self.period % 2 == 0:
            factors[-1] *= 2
        return factors

    @cached_property
    def gram(self) -> Gram:
        """The Gram matrix in closed form, for the exact methods."""
        return self._gram_tables()

    @cached_property
    def single_gram(self) -> tuple[Singles, ...]:
        """The same tables in float32, for the banded method."""
        return tuple(table.astype(np.float32) for table in self._gram_tables())

    def _gram_tables(self) -> Gram:
        span = 2 * self.size
        toeplitz, hankel = np.zeros((2, 2, span + GRAM_PADDING))
        reach = np.arange(span + 2) if not self._both_kinds else np.arange(self.size + 2)
        cosine_sums, sine_sums = self._cosine_sum(reach) / 2, self._sine_sum(reach) / 2
        for parity in (0, 1):
            # One atom of this parity stands for all: entries depend on v - u or v + u alone.
            own, own_sine = self.describe(np.array(parity))
            other, other_sine = self.describe(np.arange(span) - self.size + parity)
            gap = other - own
            across = np.sign(gap) * sine_sums[abs(gap)] * (-1 if own_sine else 1)
            toeplitz[parity, :span] = np.where(
                other_sine == own_sine, cosine_sums[abs(gap)], across
            )
            other, other_sine = self.describe(np.arange(span) - parity)
            total = other + own
            alike = cosine_sums[total] * (-1 if own_sine else 1)
            hankel[parity, :span] = np.where(other_sine == own_sine, alike, sine_sums[total])
        return Gram(toeplitz, hankel, np.pad(self.scale, (0, GRAM_PADDING)))

    def _half_turns(self, numerators: Indices) -> Floats:
        """sin(pi * numerators / period), reduced exactly so that long blocks lose no digits."""
        return np.sin(np.pi / self.period * (numerators % (2 * self.period)))

    def _cosine_sum(self, harmonics: Indices) -> Floats:
        """The sum over the block of each unscaled cosine."""
        sums = self.length * (1.0 - 2 * (harmonics // self.period % 2))
        numerator = self._half_turns(2 * self.length * harmonics) / 2
        regular = harmonics % self.period != 0
        return np.divide(numerator, self._half_turns(harmonics), out=sums, where=regular)

    def _sine_sum(self, harmonics: Indices) -> Floats:
        """The sum over the block of each unscaled sine."""
        numerator = self._half_turns(self.length * harmonics) ** 2
        regular = harmonics % self.period != 0
        sums = np.zeros(len(harmonics))
        return np.divide(numerator, self._half_turns(harmonics), out=sums, where=regular)


# Blocks of a recording share a few shapes. Large tables get few places, to bound memory.
_small_dictionary = lru_cache(maxsize=32)(Dictionary)
_large_dictionary = lru_cache(maxsize=6)(Dictionary)


def dictionary_for(name: str, length: int, size: int) -> Dictionary:
    """A shared `Dictionary` of this shape."""
    return (_small_dictionary if size <= 1 << 14 else _large_dictionary)(name, length, size)
