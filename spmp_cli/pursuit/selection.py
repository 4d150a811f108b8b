"""What every pursuit is given, and what it returns."""

import math
from typing import NamedTuple, Protocol

import numpy as np

from spmp_cli.arrays import Floats, Integers, energy
from spmp_cli.methods import Method
from spmp_cli.pursuit.banded.schedule import Schedule
from spmp_cli.pursuit.dictionary import Dictionary, Indices


class Checkpoint(Protocol):
    def __call__(self, done: float = ..., /) -> object:
        """Called every few milliseconds, with the share of the work that is done. It may raise."""


# Correlations updated per call of the kernel: trades call overhead against time to cancel.
UPDATES_PER_CALL = 1 << 24


class Stop(NamedTuple):
    """A pursuit ends at the first of these: a squared error (the paper's rho squared), or atoms."""

    error: float
    atoms: int = 1 << 30
    atoms_alone: bool = False  # if so, `error` is only where precision ends


class Pursuit(NamedTuple):
    """A method with its options: the `tolerance` if it projects, and the `schedule` of rounds."""

    method: Method
    tolerance: float
    schedule: Schedule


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


def fourier_pairs(dictionary: Dictionary, atoms: Indices) -> Integers:
    """The sine and cosine at each of these atoms' frequencies. DC and Nyquist are listed twice."""
    harmonics = np.unique(dictionary.describe(atoms)[0])
    return (
        np.clip(2 * harmonics[:, None] + (-1, 0), 0, dictionary.size - 1).ravel().astype(np.int32)
    )


def selection_of(dictionary: Dictionary, coefficients: Floats, kappa: float = 0.0) -> Selection:
    """The non-zero coefficients; a Fourier atom brings its partner even if that is zero."""
    indices = np.flatnonzero(coefficients != 0).astype(np.int32)
    if dictionary.name == "fourier":
        indices = np.unique(fourier_pairs(dictionary, indices))
    return Selection(indices, coefficients[indices], kappa)


def share_done(samples: Floats, error: float, allowed_error: float) -> float:
    """Each decibel takes more atoms than the one before, so the share of them is squared."""
    total = energy(samples)
    return max(math.log(total / error) / math.log(total / allowed_error), 0) ** 2


def room_for(dictionary: Dictionary, coefficients: Floats, stop: Stop) -> int:
    """How many steps cannot pass the most atoms."""
    if stop.atoms >= dictionary.size:
        return stop.atoms
    taken = len(selection_of(dictionary, coefficients).indices)
    return (stop.atoms - taken) // (1 + (dictionary.name == "fourier"))
