"""The one entry to all pursuits."""

import math
from importlib import import_module

import numpy as np

from spmp_cli.arrays import Floats, energy
from spmp_cli.pursuit.dictionary import Dictionary
from spmp_cli.pursuit.selection import Checkpoint, Pursuit, Selection, Task, Trace

# Float64 cannot be trusted with an error below this share of the energy (-240 dB).
LEAST_ERROR = 1e-24
# A budget of atoms is not spent on an error under this share (-140 dB).
LEAST_BUDGETED_ERROR = 1e-14


def pursue(
    samples: Floats,
    dictionary: Dictionary,
    allowed_error: float,
    pursuit: Pursuit,
    checkpoint: Checkpoint = float,
    most_atoms: int | None = None,
    trace: Trace | None = None,
    state: object = None,
) -> Selection:
    """Atoms whose sum is within a squared error of `allowed_error` of `samples`.

    It stops sooner at `most_atoms`. A stepwise method fills the `trace`. The `state` of an earlier
    selection, for the same samples and a larger error, spares the steps that it has taken.
    """
    total = energy(samples)
    if total <= allowed_error or most_atoms == 0:
        return Selection(np.zeros(0, np.int32), np.zeros(0))
    # Scaling by a power of two is exact, and keeps squares of any input in range.
    unit = 2.0 ** math.frexp(math.sqrt(total))[1]
    error = max(allowed_error, total * LEAST_ERROR) / unit**2
    task = Task(samples / unit, dictionary, pursuit, checkpoint, trace, error, state=state)
    if most_atoms:
        least = total * LEAST_BUDGETED_ERROR / unit**2
        task = task._replace(error=max(error, least), atoms=most_atoms, atoms_alone=error < least)
    module = "basis" if dictionary.size == dictionary.length else pursuit.method.pursuit
    found = import_module(f"{__package__}.{module}").choose(task)
    for _, errors in trace or ():
        errors *= unit**2
    return found._replace(coefficients=found.coefficients * unit)
