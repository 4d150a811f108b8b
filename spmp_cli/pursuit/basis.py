"""A dictionary of redundancy 1 is an orthogonal basis, in which all pursuits agree."""

import numpy as np

from spmp_cli.arrays import Floats
from spmp_cli.pursuit.dictionary import Dictionary
from spmp_cli.pursuit.selection import (
    Selection,
    Stop,
    Trace,
    selection_of,
)


def largest_terms(
    samples: Floats, dictionary: Dictionary, stop: Stop, trace: Trace | None = None
) -> Selection:
    """What every method does at redundancy 1: keep the largest coefficients of the basis."""
    coefficients = dictionary.correlate(samples)
    owners = np.arange(dictionary.size)
    gains = scores = coefficients**2
    if dictionary.name == "fourier":
        owners = (owners + 1) // 2
        gains = np.bincount(owners, gains).astype(np.float64)
        scores = _fourier_powers(dictionary, coefficients)
    order = np.argsort(scores, kind="stable")
    dropped = np.zeros(len(order), bool)
    errors, counts = np.cumsum(gains[order]), np.bincount(owners)[order[::-1]].cumsum()[::-1]
    dropped[order] = (errors <= stop.error) | (counts > stop.atoms)
    if trace:
        kept = order[~dropped[order]][::-1]
        lasts = owners.searchsorted(kept, "right").astype(np.int32) - 1
        trace.add(lasts, gains[kept], float(errors[-1]))
    return selection_of(dictionary, np.where(dropped[owners], 0.0, coefficients))


def _fourier_powers(dictionary: Dictionary, correlation: Floats) -> Floats:
    """Squared magnitude of the complex inner product at each harmonic, times the length."""
    harmonics = (np.arange(dictionary.size) + 1) // 2
    return np.bincount(harmonics, (correlation / dictionary.scale) ** 2).astype(np.float64)
