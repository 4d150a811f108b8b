"""The one entry to all four pursuits."""

import math
from typing import NamedTuple

import numpy as np

from spmp_cli.arrays import Floats, energy
from spmp_cli.pursuit.descent import banded_pursuit
from spmp_cli.pursuit.dictionary import Dictionary
from spmp_cli.pursuit.exact import (
    Checkpoint,
    Goal,
    Selection,
    Trace,
    largest_terms,
    matching_pursuit,
    self_projected_pursuit,
)
from spmp_cli.pursuit.omp import orthogonal_pursuit
from spmp_cli.pursuit.schedule import Schedule

# Float64 cannot be trusted with an error below this share of the energy (-240 dB).
PRECISION = 1e-24
# A budget of atoms is not spent on an error under this share (-140 dB).
BUDGET_PRECISION = 1e-14


class Pursuit(NamedTuple):
    """A method by its name. The `tolerance` is for `spmp`, and the `schedule` for `banded`."""

    method: str
    tolerance: float
    schedule: Schedule


def pursue(
    samples: Floats,
    dictionary: Dictionary,
    allowed_error: float,
    pursuit: Pursuit,
    checkpoint: Checkpoint = float,
    most_atoms: int | None = None,
    trace: Trace | None = None,
) -> Selection:
    """Atoms whose sum is within a squared error of `allowed_error` of `samples`.

    It stops sooner at `most_atoms`. All but `banded` fill the `trace`.
    """
    total = energy(samples)
    if total <= allowed_error or most_atoms == 0:
        return Selection(np.zeros(0, np.int32), np.zeros(0))
    # Scaling by a power of two is exact, and keeps squares of any input in range.
    unit = 2.0 ** math.frexp(math.sqrt(total))[1]
    samples, goal = samples / unit, Goal(max(allowed_error, total * PRECISION) / unit**2)
    if most_atoms:
        least = total * BUDGET_PRECISION / unit**2
        goal = Goal(max(goal.error, least), min(most_atoms, goal.atoms), goal.error < least)
    if dictionary.size == dictionary.length:
        found = largest_terms(samples, dictionary, goal, trace)
        # In a basis, each projection ends with its first step.
        found = found._replace(projection_steps=float(pursuit.method == "spmp"))
    elif pursuit.method == "mp":
        found = matching_pursuit(samples, dictionary, goal, checkpoint, trace=trace)
    elif pursuit.method == "spmp":
        found = self_projected_pursuit(
            samples, dictionary, goal, pursuit.tolerance, checkpoint, trace
        )
    elif pursuit.method == "omp":
        found = orthogonal_pursuit(samples, dictionary, goal, checkpoint, trace)
    else:
        found = banded_pursuit(samples, dictionary, goal, pursuit.schedule, checkpoint)
    if trace:
        trace.errors = [errors * unit**2 for errors in trace.errors]
    return found._replace(coefficients=found.coefficients * unit)
