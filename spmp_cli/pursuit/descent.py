"""The banded pursuit for the fewest atoms: its threshold falls until a goal is reached."""

import math

import numpy as np

from spmp_cli.arrays import Floats
from spmp_cli.pursuit.banded import BandedPursuit
from spmp_cli.pursuit.dictionary import Dictionary
from spmp_cli.pursuit.exact import Checkpoint, Goal, Selection, matching_pursuit, selection_of
from spmp_cli.pursuit.schedule import Schedule

# Early rounds choose few atoms, and later ones revise them. While the error is this many times the
# allowed, the threshold falls by this power of the descent.
FAR_ERROR, FAR_DESCENT = 100.0, 2
# The threshold falls at least this much per round, so that the last rounds are few.
MIN_DESCENT = 1.2
# Within this factor of the target the error is measured afresh, and float32 is then good enough.
NEARLY_THERE = 1.5
# Pruning offers to drop atoms worth up to this many last thresholds.
PRUNING_THRESHOLD = 1.3
# After this many rounds short of the target (noise at a very high SNR), plain MP finishes.
MAX_ROUNDS = 80
# A round tracks the error in float32, so it aims a hair low.
AIM = 1 - 1e-5


def banded_pursuit(
    samples: Floats, dictionary: Dictionary, goal: Goal, schedule: Schedule, checkpoint: Checkpoint
) -> Selection:
    unit, budgeted = math.sqrt(goal.error), goal.atoms < dictionary.size
    pursuit = BandedPursuit(samples / unit, dictionary, schedule, checkpoint)
    pursuit.most_atoms = goal.atoms
    pursuit.refresh(pursuit.strongest if budgeted else pursuit.likely_threshold(1.0))
    exponent, threshold = 1.0, pursuit.strongest  # the error goes as this power of the threshold
    for rounds in range(MAX_ROUNDS + 1):
        if pursuit.error < NEARLY_THERE <= pursuit.measured_error:
            pursuit.refresh(threshold)
        if (before := pursuit.error) <= 1:
            best = _pruned(pursuit, threshold)
            break
        if pursuit.atoms >= goal.atoms:
            best = _exchanged(pursuit, threshold)
            break
        if rounds == MAX_ROUNDS:
            start = np.pad(pursuit.coefficients * unit, (0, dictionary.size - pursuit.bands.size))
            return matching_pursuit(samples, dictionary, goal, checkpoint, start)
        checkpoint()
        most = math.log(schedule.descent) * (FAR_DESCENT if before > FAR_ERROR else 1)
        if budgeted:  # whose last atoms go to the lowest bands that ask, so it is neared slowly
            most = min(most, math.log(goal.atoms / max(pursuit.atoms, 1)) / 2)
        fall = math.exp(min(math.log(before) / exponent, most))
        threshold /= (fall := max(fall, MIN_DESCENT))
        pursuit.prepare(threshold)
        pursuit.bands.run_round(threshold, allowed_error=AIM)
        exponent = min(max(math.log(before / max(pursuit.error, 1e-9), fall), 0.3), 1.5)
    return selection_of(dictionary, best * unit)


def _pruned(pursuit: BandedPursuit, threshold: float) -> Floats:
    """The fewest atoms that the last rounds find within the error."""
    best = pursuit.coefficients.copy()
    for _ in range(pursuit.schedule.last_rounds):
        pursuit.bands.run_round(threshold * PRUNING_THRESHOLD, allowed_error=AIM)
        if pursuit.error <= 1 and pursuit.bands.atoms < np.count_nonzero(best):
            best = pursuit.coefficients.copy()
    return best


def _exchanged(pursuit: BandedPursuit, threshold: float) -> Floats:
    """The atoms after rounds at so low a price that they only swap and project."""
    for _ in range(pursuit.schedule.last_rounds + 1):
        pursuit.bands.run_round(threshold * 1e-3, allowed_error=AIM)
    return pursuit.coefficients.copy()
