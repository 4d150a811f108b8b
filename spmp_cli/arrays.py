"""Array types, and the two measures that every layer shares."""

import math

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Singles = NDArray[np.float32]
Integers = NDArray[np.int32]


def energy(values: Floats) -> float:
    """Sum of squares. BLAS is avoided: its rounding depends on how many threads it runs."""
    flat = values.ravel()
    return float(np.einsum("i,i", flat, flat))


def snr_db(signal_energy: float, error_energy: float) -> float:
    """Signal-to-noise ratio: infinite for an exact copy, silence included."""
    if error_energy == 0:
        return math.inf
    if signal_energy == 0:
        return -math.inf
    return 10 * (math.log10(signal_energy) - math.log10(error_energy))
