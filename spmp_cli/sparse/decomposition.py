"""The pursuit on a single block."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from spmp_cli.arrays import Floats, Integers
from spmp_cli.settings import Settings, settings_or_default
from spmp_cli.sparse.solver import Solver, checked_blocks, new_trace


@dataclass(frozen=True, kw_only=True)
class Decomposition:
    """A block as unit-norm atoms, in order of frequency (in cycles per sample).

    For all methods but `banded`, `order` has the index that each step chose, and `errors` the
    squared error after it.
    """

    indices: Integers
    kinds: NDArray[np.str_]
    frequencies: Floats
    coefficients: Floats
    approximation: Floats
    snr_db: float
    projection_steps: float  # the paper's kappa
    order: Integers | None = None
    errors: Floats | None = None


def decompose(block: ArrayLike, settings: Settings | None = None) -> Decomposition:
    """One block, shaped (N,), as few unquantised atoms that meet the SNR or fill the budget."""
    settings, samples = settings_or_default(settings), checked_blocks(block, 1)
    solver = Solver.of(settings, len(samples), "decompose")
    trace = new_trace() if solver.pursuit.method.stepwise else None
    found, approximation, snr_db = solver.solve(samples, solver.goal, trace=trace)
    harmonics, is_sine = solver.dictionary.describe(found.indices)
    order, errors = map(np.concatenate, zip(*trace, strict=True)) if trace else (None, None)
    return Decomposition(
        indices=found.indices,
        kinds=np.where(is_sine, "sine", "cosine"),
        frequencies=harmonics / solver.dictionary.period,
        coefficients=found.coefficients,
        approximation=approximation,
        snr_db=snr_db,
        projection_steps=found.projection_steps,
        order=order,
        errors=errors,
    )
