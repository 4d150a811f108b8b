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

from spmp_cli.arrays import Floats, Singles, turns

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
        harmonics = self.period // 2 + 1
        self._rotation = 1j * turns(harmonics, 1, self.period)
        doubled = self._cosine_sums(harmonics, 2)
        squared_norms = np.stack([length - doubled, length + doubled], axis=1).ravel() / 2
        self.scale: Floats = 1 / np.sqrt(squared_norms[self._slots])

    def describe(self, indices: Indices) -> tuple[Indices, NDArray[np.bool_]]:
        """Each atom's harmonic, and whether it is a sine."""
        slot = self._slots.start + self._slots.step * indices
        return slot // 2, slot % 2 == 0

    def correlate(self, samples: Floats) -> Floats:
        """Inner products of `samples`, shaped (length,), with every atom."""
        spectrum = np.fft.rfft(samples, self.period)
        spectrum *= self._rotation
        return spectrum.view(np.float64)[self._slots] * self.scale

    def correlate_roughly(self, samples: Floats) -> Singles:
        """`correlate` in float32, at half the time."""
        # With any other norm, numpy's float32 FFT works in float64.
        spectrum = np.fft.rfft(samples.astype(np.float32), self.period, norm="forward")
        spectrum *= self._single_rotation
        return spectrum.view(np.float32)[self._slots] * self.single_gram[2][: self.size]

    @cached_property
    def _single_rotation(self) -> NDArray[np.complex64]:
        return (self._rotation * self.period).astype(np.complex64)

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
        reach = self.size + 2 if self._both_kinds else span + 2
        cosine_sums, sine_sums = self._cosine_sums(reach) / 2, self._sine_sums(reach) / 2
        # The sums for harmonics on both sides of 0, to be laid out as the atoms are.
        even = np.concatenate([cosine_sums[:0:-1], cosine_sums])
        odd = np.concatenate([-sine_sums[:0:-1], sine_sums])
        for parity in (0, 1):
            # One atom of this parity stands for all: entries depend on v - u or v + u alone.
            own, is_cosine = divmod(self._slots.start + self._slots.step * parity, 2)
            if not is_cosine:
                by_gap, by_total = np.stack([even, -odd], 1), np.stack([-even, odd], 1)
            else:
                by_gap = by_total = np.stack([odd, even], 1)
            for table, sums, first_atom, shift in (
                (toeplitz, by_gap, parity - self.size, -own),
                (hankel, by_total, -parity, own),
            ):
                first = 2 * (reach - 1 + shift) + self._slots.start + self._slots.step * first_atom
                table[parity, :span] = sums.ravel()[first :: self._slots.step][:span]
        return Gram(toeplitz, hankel, np.pad(self.scale, (0, GRAM_PADDING)))

    def _sines(self, count: int, stride: int) -> Floats:
        return -turns(count, stride, self.period).imag

    def _cosine_sums(self, count: int, stride: int = 1) -> Floats:
        """The sum over the block of the unscaled cosines of harmonics 0, stride, 2 stride, ..."""
        below = 2 * self._sines(count, stride)
        flat = np.flatnonzero(np.abs(below) < 1 / self.period)  # multiples of the period
        below[flat] = 1
        sums = self._sines(count, 2 * self.length * stride) / below
        sums[flat] = self.length * (-1) ** (flat * stride // self.period)
        return sums

    def _sine_sums(self, count: int) -> Floats:
        below = self._sines(count, 1)
        below[:: self.period] = np.inf
        return self._sines(count, self.length) ** 2 / below


# Blocks of a recording share a few shapes. Large tables get few places, to bound memory.
_small_dictionary = lru_cache(maxsize=32)(Dictionary)
_large_dictionary = lru_cache(maxsize=6)(Dictionary)


def dictionary_for(name: str, length: int, size: int) -> Dictionary:
    """A shared `Dictionary` of this shape."""
    return (_small_dictionary if size <= 1 << 14 else _large_dictionary)(name, length, size)
