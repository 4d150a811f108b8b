"""The one entry to all three pursuits."""

import math

import numpy as np

from spmp_cli.arrays import Floats, energy
from spmp_cli.pursuit.banded import banded_pursuit
from spmp_cli.pursuit.dictionary import Dictionary
from spmp_cli.pursuit.exact import (
    Checkpoint,
    Selection,
    largest_terms,
    matching_pursuit,
    self_projected_pursuit,
)
from spmp_cli.pursuit.schedule import Schedule
from spmp_cli.settings import Settings

# Float64 cannot be trusted with an error below this share of the energy (-240 dB).
PRECISION = 1e-24


def pursue(
    samples: Floats,
    dictionary: Dictionary,
    allowed_error: float,
    settings: Settings,
    schedule: Schedule,
    checkpoint: Checkpoint = float,
) -> Selection:
    """Atoms whose sum is within a squared error of `allowed_error` of `samples`."""
    total = energy(samples)
    if total <= allowed_error:
        return Selection(np.zeros(0, np.int32), np.zeros(0))
    # Scaling by a power of two is exact, and keeps squares of any input in range.
    unit = 2.0 ** math.frexp(math.sqrt(total))[1]
    samples, allowed_error = samples / unit, max(allowed_error, total * PRECISION) / unit**2
    if dictionary.size == dictionary.length:
        found = largest_terms(samples, dictionary, allowed_error)
        # In a basis, each projection ends with its first step.
        found = found._replace(projection_steps=float(settings.method == "spmp"))
    elif settings.method == "mp":
        found = matching_pursuit(samples, dictionary, allowed_error, checkpoint)
    elif settings.method == "spmp":
        found = self_projected_pursuit(
            samples, dictionary, allowed_error, settings.tolerance, checkpoint
        )
    else:
        found = banded_pursuit(samples, dictionary, allowed_error, schedule, checkpoint)
    return found._replace(coefficients=found.coefficients * unit)
