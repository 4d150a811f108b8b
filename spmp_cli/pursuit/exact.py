"""The paper's MPTrgFFT and SPMPTrgFFT."""

import math
from functools import lru_cache
from typing import NamedTuple, Protocol

import numpy as np

from spmp_cli.arrays import Floats, Integers, energy
from spmp_cli.pursuit._greedy import matching_steps
from spmp_cli.pursuit._product import Product
from spmp_cli.pursuit._projection import Projection
from spmp_cli.pursuit.dictionary import Dictionary, Indices
from spmp_cli.pursuit.gram import atom_ends, exact_gram, single_gram, size_for


class Checkpoint(Protocol):
    def __call__(self, done: float = ..., /) -> object:
        """Called every few milliseconds, with the share of the work that is done. It may raise."""


# Correlations updated per call of the kernel: trades call overhead against time to cancel.
UPDATES_PER_CALL = 1 << 24
# SPMP's FFTs reach past the last correlation that is this share of the largest. Less makes them
# longer, and more makes the full FFT, which looks at every atom, come sooner.
WATCHED = 0.25


class Selection(NamedTuple):
    """Chosen atoms in ascending order, and SPMP's projection steps per atom (kappa)."""

    indices: Integers
    coefficients: Floats
    projection_steps: float = 0.0

    def dense(self, size: int) -> Floats:
        coefficients = np.zeros(size)
        coefficients[self.indices] = self.coefficients
        return coefficients


# Blocks of a recording share a few dictionaries.
_gram, _ends = lru_cache(maxsize=4)(exact_gram), lru_cache(maxsize=4)(atom_ends)


@lru_cache(maxsize=12)
def _product(dictionary: Dictionary, size: int) -> tuple[Product, Floats]:
    """For the first `size` atoms, with a bound on each one's inner products with all the others."""
    leaks = np.zeros(size)
    if size < dictionary.size:
        harmonics = dictionary.describe(np.arange(size + 1))[0]
        gaps = np.maximum(harmonics[-1] - harmonics[:-1], 0.01)
        leaks = dictionary.scale[:size] * dictionary.scale[size:].max()
        leaks /= np.sin(np.pi / dictionary.period * gaps)
    return single_gram(dictionary, size).product, leaks


def _fourier_pairs(dictionary: Dictionary, atoms: Indices) -> Integers:
    """The sine and cosine at each of these atoms' frequencies. DC and Nyquist are listed twice."""
    harmonics = np.unique(dictionary.describe(atoms)[0])
    return (
        np.clip(2 * harmonics[:, None] + (-1, 0), 0, dictionary.size - 1).ravel().astype(np.int32)
    )


def selection_of(dictionary: Dictionary, coefficients: Floats, kappa: float = 0.0) -> Selection:
    """The non-zero coefficients; a Fourier atom brings its partner even if that is zero."""
    indices = np.flatnonzero(coefficients != 0).astype(np.int32)
    if dictionary.name == "fourier":
        indices = np.unique(_fourier_pairs(dictionary, indices))
    return Selection(indices, coefficients[indices], kappa)


def share_done(samples: Floats, error: float, allowed_error: float) -> float:
    """Each decibel takes more atoms than the one before, so the share of them is squared."""
    total = energy(samples)
    return max(math.log(total / error) / math.log(total / allowed_error), 0) ** 2


def matching_pursuit(
    samples: Floats,
    dictionary: Dictionary,
    allowed_error: float,
    checkpoint: Checkpoint,
    start: Floats | None = None,
) -> Selection:
    """MP until the squared error (the paper's rho squared) is within `allowed_error`."""
    coefficients = np.zeros(dictionary.size) if start is None else start
    toeplitz, hankel, _ = _gram(dictionary)
    pairs, weights, scale = None, None, dictionary.scale
    if dictionary.name == "fourier":
        pairs = _fourier_pairs(dictionary, np.arange(dictionary.size))
        scale = scale[pairs] * (np.diff(pairs, prepend=-1) > 0)  # a second listing is idle
        weights = dictionary.scale[pairs] ** -2 * (scale > 0)
    batch = max(16, UPDATES_PER_CALL // dictionary.size)
    while True:
        residual = samples - dictionary.synthesise(coefficients)
        excess = energy(residual) - allowed_error
        if excess <= 0:
            return selection_of(dictionary, coefficients)
        checkpoint(share_done(samples, excess + allowed_error, allowed_error))
        correlation, changes = dictionary.correlate(residual), np.zeros(len(scale))
        if pairs is not None:
            correlation = correlation[pairs] * (scale > 0)
        matching_steps(
            toeplitz, hankel, dictionary.size, pairs, scale, weights, correlation, changes, excess,
            batch,
        )  # fmt: skip
        coefficients += changes[scale > 0]


def self_projected_pursuit(
    samples: Floats,
    dictionary: Dictionary,
    allowed_error: float,
    tolerance: float,
    checkpoint: Checkpoint,
) -> Selection:
    """SPMP: after each new atom, MP over the chosen atoms alone.

    A projection ends with a step shorter than `tolerance * rho` (the paper's epsilon).
    """
    coefficients = np.zeros(dictionary.size)
    paired, size = dictionary.name == "fourier", 0
    projection = Projection(_gram(dictionary), _ends(dictionary), dictionary.size, paired)
    epsilon, residual = tolerance * math.sqrt(allowed_error), samples
    while (error := energy(residual)) > allowed_error:
        checkpoint(share_done(samples, error, allowed_error))
        correlation = dictionary.correlate(residual)
        sizes = np.abs(correlation)
        last = len(sizes) - int((sizes >= WATCHED * sizes.max())[::-1].argmax())
        size = dictionary.size if paired else max(size, size_for(dictionary, last + last // 4 + 64))
        product, leaks = _product(dictionary, size)
        beyond = sizes[size:].max(initial=0)
        projection.run(
            correlation, coefficients, error - allowed_error, epsilon, product, beyond, leaks
        )
        residual = samples - dictionary.synthesise(coefficients)
    return selection_of(dictionary, coefficients, projection.steps / max(projection.selections, 1))


def largest_terms(samples: Floats, dictionary: Dictionary, allowed_error: float) -> Selection:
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
    dropped[order] = np.cumsum(gains[order]) <= allowed_error
    return selection_of(dictionary, np.where(dropped[owners], 0.0, coefficients))


def _fourier_powers(dictionary: Dictionary, correlation: Floats) -> Floats:
    """Squared magnitude of the complex inner product at each harmonic, times the length."""
    harmonics = (np.arange(dictionary.size) + 1) // 2
    return np.bincount(harmonics, (correlation / dictionary.scale) ** 2).astype(np.float64)
