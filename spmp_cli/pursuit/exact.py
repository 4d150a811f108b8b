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
# Under a budget of atoms, SPMP aims at this share of its error at a time.
STAGE = 0.1


class Goal(NamedTuple):
    """A pursuit ends at the first of these: a squared error (the paper's rho squared), or atoms."""

    error: float
    atoms: int = 1 << 30
    atoms_alone: bool = False  # if so, `error` is only where precision ends


class Trace:
    """The atom of each step, and the squared error after it."""

    def __init__(self) -> None:
        self.atoms, self.errors = [np.zeros(0, np.int32)], [np.zeros(0)]

    def add(self, atoms: Integers, gains: Floats, before: float) -> None:
        self.atoms.append(atoms)
        self.errors.append(np.maximum(before - gains.cumsum(), 0))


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


def room_for(dictionary: Dictionary, coefficients: Floats, goal: Goal) -> int:
    """How many steps cannot pass the goal's atoms."""
    if goal.atoms >= dictionary.size:
        return goal.atoms
    taken = len(selection_of(dictionary, coefficients).indices)
    return (goal.atoms - taken) // (1 + (dictionary.name == "fourier"))


def matching_pursuit(
    samples: Floats,
    dictionary: Dictionary,
    goal: Goal,
    checkpoint: Checkpoint,
    start: Floats | None = None,
    trace: Trace | None = None,
) -> Selection:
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
        error, most = energy(residual), min(batch, room_for(dictionary, coefficients, goal))
        if error <= goal.error or most <= 0:
            return selection_of(dictionary, coefficients)
        checkpoint(share_done(samples, error, goal.error))
        correlation, changes = dictionary.correlate(residual), np.zeros(len(scale))
        if pairs is not None:
            correlation = correlation[pairs] * (scale > 0)
        chosen, gains = np.empty(most, np.int32), np.empty(most)
        steps = matching_steps(
            toeplitz, hankel, dictionary.size, pairs, scale, weights, correlation, changes,
            error - goal.error, chosen, gains,
        )  # fmt: skip
        if trace:
            trace.add(chosen[:steps], gains[:steps], error)
        coefficients += changes[scale > 0]


def self_projected_pursuit(
    samples: Floats,
    dictionary: Dictionary,
    goal: Goal,
    tolerance: float,
    checkpoint: Checkpoint,
    trace: Trace | None = None,
) -> Selection:
    """SPMP: after each new atom, MP over the chosen atoms alone.

    A projection ends with a step shorter than `tolerance * rho` (the paper's epsilon). Under a
    budget alone the last error is not known, so rho is that of a stage on the way.
    """
    coefficients = np.zeros(dictionary.size)
    paired, size, residual = dictionary.name == "fourier", 0, samples
    projection = Projection(_gram(dictionary), _ends(dictionary), dictionary.size, paired)
    while (error := energy(residual)) > goal.error and (
        most := min(room_for(dictionary, coefficients, goal), dictionary.size)
    ) > 0:
        checkpoint(share_done(samples, error, goal.error))
        aim = max(goal.error, STAGE * error * goal.atoms_alone)
        correlation = dictionary.correlate(residual)
        sizes = np.abs(correlation)
        last = len(sizes) - int((sizes >= WATCHED * sizes.max())[::-1].argmax())
        size = dictionary.size if paired else max(size, size_for(dictionary, last + last // 4 + 64))
        product, leaks = _product(dictionary, size)
        beyond = sizes[size:].max(initial=0)
        chosen, gains = np.empty(most, np.int32), np.empty(most)
        steps = projection.run(
            correlation, coefficients, error - aim, tolerance * math.sqrt(aim), product, beyond,
            leaks, chosen, gains,
        )  # fmt: skip
        if trace:
            trace.add(chosen[:steps], gains[:steps], error)
        residual = samples - dictionary.synthesise(coefficients)
    return selection_of(dictionary, coefficients, projection.steps / max(projection.selections, 1))


def largest_terms(
    samples: Floats, dictionary: Dictionary, goal: Goal, trace: Trace | None = None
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
    dropped[order] = (errors <= goal.error) | (counts > goal.atoms)
    if trace:
        kept = order[~dropped[order]][::-1]
        lasts = owners.searchsorted(kept, "right").astype(np.int32) - 1
        trace.add(lasts, gains[kept], float(errors[-1]))
    return selection_of(dictionary, np.where(dropped[owners], 0.0, coefficients))


def _fourier_powers(dictionary: Dictionary, correlation: Floats) -> Floats:
    """Squared magnitude of the complex inner product at each harmonic, times the length."""
    harmonics = (np.arange(dictionary.size) + 1) // 2
    return np.bincount(harmonics, (correlation / dictionary.scale) ** 2).astype(np.float64)
