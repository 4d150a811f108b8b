"""The paper's MPTrgFFT and SPMPTrgFFT."""

import math
from typing import NamedTuple, Protocol

import numpy as np

from spmp_cli.arrays import Floats, Integers, energy
from spmp_cli.pursuit._greedy import matching_steps
from spmp_cli.pursuit.dictionary import Dictionary


class Checkpoint(Protocol):
    def __call__(self, done: float = ..., /) -> object:
        """Called every few milliseconds, with the share of the work that is done. It may raise."""


# Correlations updated per call of the kernel: trades call overhead against time to cancel.
UPDATES_PER_CALL = 1 << 24
# Self-projection slows without limit as the chosen atoms near a full basis (noise). Past this
# many steps for one atom, the next atom is chosen anyway. Music stays far below it.
MAX_PROJECTION_STEPS = 20_000


class Selection(NamedTuple):
    """Chosen atoms in ascending order, and SPMP's projection steps per atom (kappa)."""

    indices: Integers
    coefficients: Floats
    projection_steps: float = 0.0

    def dense(self, size: int) -> Floats:
        coefficients = np.zeros(size)
        coefficients[self.indices] = self.coefficients
        return coefficients


class _WorkingSet:
    """The atoms that matching steps may use, laid out for the kernel.

    Fourier atoms stand in pairs. DC and Nyquist have no partner, so each is listed twice, the
    second time with a scale of zero.
    """

    def __init__(self, dictionary: Dictionary, chosen: Integers | None) -> None:
        self.dictionary = dictionary
        self.atoms, self.weights = chosen, None
        self.real: slice | np.ndarray = slice(None)
        self.scale = dictionary.scale if chosen is None else dictionary.scale[chosen]
        if dictionary.name == "fourier":
            atoms = np.arange(dictionary.size) if chosen is None else chosen
            harmonics = np.unique(dictionary.describe(atoms)[0])
            pairs = np.clip(2 * harmonics[:, None] + (-1, 0), 0, dictionary.size - 1)
            self.atoms = pairs.ravel().astype(np.int32)
            self.real = np.diff(self.atoms, prepend=-1) > 0
            self.scale = dictionary.scale[self.atoms] * self.real
            self.weights = dictionary.scale[self.atoms] ** -2 * self.real

    def descend(
        self,
        correlation: Floats,
        coefficients: Floats,
        tolerance: float,
        wanted_gain: float,
        max_steps: int,
    ) -> int:
        """Take matching steps from fresh correlations, and add them to `coefficients`."""
        if self.atoms is not None:
            correlation = correlation[self.atoms] * (self.scale > 0)
        changes = np.zeros(len(correlation))
        toeplitz, hankel, _ = self.dictionary.gram
        steps = matching_steps(
            toeplitz, hankel, self.dictionary.size, self.atoms, self.scale, self.weights,
            correlation, changes, tolerance, wanted_gain, max_steps,
        )  # fmt: skip
        coefficients[... if self.atoms is None else self.atoms[self.real]] += changes[self.real]
        return steps


def selection_of(dictionary: Dictionary, coefficients: Floats, kappa: float = 0.0) -> Selection:
    """The non-zero coefficients; a Fourier atom brings its partner even if that is zero."""
    indices = np.flatnonzero(coefficients).astype(np.int32)
    if dictionary.name == "fourier":
        pairs = _WorkingSet(dictionary, indices)
        assert pairs.atoms is not None
        indices = pairs.atoms[pairs.real]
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
    everything = _WorkingSet(dictionary, None)
    batch = max(16, UPDATES_PER_CALL // dictionary.size)
    while True:
        residual = samples - dictionary.synthesise(coefficients)
        excess = energy(residual) - allowed_error
        if excess <= 0:
            return selection_of(dictionary, coefficients)
        checkpoint(share_done(samples, excess + allowed_error, allowed_error))
        everything.descend(dictionary.correlate(residual), coefficients, 0.0, excess, batch)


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
    chosen = np.zeros(dictionary.size, bool)
    epsilon = tolerance * math.sqrt(allowed_error)
    residual, selections, projection_steps = samples, 0, 0
    while energy(residual) > allowed_error:
        checkpoint(share_done(samples, energy(residual), allowed_error))
        correlation = dictionary.correlate(residual)
        chosen[_strongest_atom(dictionary, correlation)] = True
        # The first step of the descent takes the new atom; the rest are the projection.
        working = _WorkingSet(dictionary, np.flatnonzero(chosen).astype(np.int32))
        steps = working.descend(correlation, coefficients, epsilon, math.inf, MAX_PROJECTION_STEPS)
        projection_steps += steps - 1
        selections += 1
        residual = samples - dictionary.synthesise(coefficients)
    return selection_of(dictionary, coefficients, projection_steps / max(selections, 1))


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


def _strongest_atom(dictionary: Dictionary, correlation: Floats) -> int:
    if dictionary.name == "fourier":
        return min(2 * int(_fourier_powers(dictionary, correlation).argmax()), dictionary.size - 1)
    return int(np.abs(correlation).argmax())
