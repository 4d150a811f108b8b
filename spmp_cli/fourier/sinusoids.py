"""Sums of sinusoids, at a cost that goes by how many there are and by the frames that are wanted.

A sinusoid of complex amplitude a and frequency f, in cycles per frame, has the real part of
a exp(2 pi i f (j + 1/2)) at frame j. So a cosine has a real amplitude, and a sine -i times one.
"""

import math
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from spmp_cli.arrays import Floats, Places
from spmp_cli.fourier.tables import Complexes

# Sinusoids whose tables are held at once.
BATCH = 1024
# The time for a table's entry and for a point of the chirp transform, over that for one product.
ENTRY_COST, POINT_COST = 300, 1500


def sum_of_sinusoids(amplitudes: Complexes, frequencies: Floats, first: int, stop: int) -> Floats:
    """Frames `first` to `stop`. The phases' errors grow with the frame's number."""
    return _summed(
        amplitudes, lambda own, halves: np.outer(halves / 2, frequencies[own]), first, stop
    )


def _summed(
    amplitudes: Complexes, cycles: Callable[[slice, Places], Floats], first: int, stop: int
) -> Floats:
    """The frames are laid out as a square, so that the sum is a matrix product.

    `cycles` gives the phases of some of the sinusoids, after each of some numbers of half frames.
    """
    side = math.isqrt(stop - first) + 1
    square, steps = np.zeros((side, side)), 2 * np.arange(side, dtype=np.int64)
    for at in range(0, len(amplitudes), BATCH):
        own = np.s_[at : at + BATCH]
        rows = _phasors(cycles(own, 2 * first + 1 + side * steps)) * amplitudes[own]
        square += rows.view(np.float64) @ _phasors(-cycles(own, steps)).view(np.float64).T
    return square.ravel()[: stop - first]


def sum_of_harmonics(
    amplitudes: Complexes, harmonics: NDArray[np.int64], period: int, first: int, stop: int
) -> Floats:
    """Frames `first` to `stop`, for the frequencies `harmonics / period`.

    The phases are reduced in integers, and so are exact. Many go by Bluestein's chirp transform.
    """

    def cycles(own: slice, halves: Places) -> Floats:
        return np.outer(halves, harmonics[own]) % (2 * period) / (2 * period)

    frames, count = stop - first, int(harmonics.max(initial=0)) + 1
    points = 1 << (frames + count).bit_length()
    if len(harmonics) * (frames + 2 * ENTRY_COST * math.sqrt(frames)) < POINT_COST * points:
        return _summed(amplitudes, cycles, first, stop)

    def half_turns(numerators: NDArray[np.int64]) -> Complexes:
        return _phasors(numerators % (2 * period) / (2 * period))

    # 2 h j = h^2 + j^2 - (j - h)^2, which makes the sum a convolution.
    spectrum = np.zeros(points, np.complex128)
    np.add.at(spectrum, harmonics, amplitudes * half_turns(harmonics * (harmonics + 2 * first + 1)))
    chirp = half_turns(-(np.arange(1 - count, frames) ** 2))
    np.fft.fft(spectrum, out=spectrum)
    spectrum *= np.fft.fft(chirp, points)
    np.fft.ifft(spectrum, out=spectrum)
    return (spectrum[count - 1 : len(chirp)] * chirp[count - 1 :].conj()).real


def _phasors(cycles: Floats) -> Complexes:
    return np.exp(2j * np.pi * (cycles - np.rint(cycles)))
