"""The frequency bands that may each have a step of their own: thirds of an octave from 500 Hz."""

from functools import lru_cache

import numpy as np

from spmp_cli.arrays import Floats, Integers

LOW_EDGES_HZ, THIRDS_HZ = (0, 125, 250, 375), (500, 630, 794)
# A band's step is the block's times 2 ** (gain / GAINS_PER_OCTAVE).
GAINS_PER_OCTAVE = 2
MAX_GAIN = 120


@lru_cache(maxsize=8)
def band_edges_hz(sample_rate: int) -> tuple[int, ...]:
    """Where each band begins."""
    edges = (*LOW_EDGES_HZ, *(edge << octave for octave in range(17) for edge in THIRDS_HZ))
    return tuple(edge for edge in edges if 2 * edge < sample_rate)


@lru_cache(maxsize=64)
def band_starts(sample_rate: int, count: int) -> Integers:
    """The first of `count` positions in each band, and then `count`."""
    starts = [-(-2 * edge * count // sample_rate) for edge in band_edges_hz(sample_rate)]
    return np.array([*starts, count], np.int32)


def position_gains(gains: Integers, sample_rate: int, count: int) -> Floats:
    """What each position's step is multiplied by."""
    return np.exp2(gains / GAINS_PER_OCTAVE).repeat(np.diff(band_starts(sample_rate, count)))
