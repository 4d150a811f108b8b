"""Rounds the coefficients of atoms that are chosen already."""

import math

import numpy as np

from spmp_cli.arrays import Floats, Integers, energy
from spmp_cli.pursuit.banded.rounds import BandedPursuit
from spmp_cli.pursuit.banded.schedule import Schedule
from spmp_cli.pursuit.dictionary import Dictionary
from spmp_cli.pursuit.selection import Checkpoint, Selection

# No atom is swapped, and the pursuit's own atoms may be as crowded as float32 can bear.
SCHEDULE = Schedule(
    descent=1.0, band_bins=32, hop_share=0.5, swaps=0, min_novelty=0.02, last_rounds=0
)


class FeedbackRounder:
    """Atoms are rounded one at a time, and their neighbours absorb each error. None is added."""

    def __init__(
        self, samples: Floats, dictionary: Dictionary, found: Selection, checkpoint: Checkpoint
    ) -> None:
        self._unit = math.sqrt(energy(samples) / len(samples)) or 1.0
        self._pursuit = pursuit = BandedPursuit(
            samples / self._unit, dictionary, SCHEDULE, checkpoint
        )
        pursuit.start_from(found.dense(dictionary.size) / self._unit)
        pursuit.bands.prices[:] = np.where(pursuit.bands.coefficients != 0, 0, 1e30)
        self._start = (
            pursuit.bands.coefficients.copy(),
            pursuit.bands.correlation.copy(),
            pursuit.error,
        )
        self.error = pursuit.error * self._unit**2

    def rounded(self, step: float) -> tuple[Integers, float]:
        """The multiples of `step` in half steps, and their squared error."""
        bands = self._pursuit.bands
        bands.coefficients[:], bands.correlation[:], bands.error = self._start
        self._pursuit.round_as_is((step / self._unit) ** 2, step / self._unit, 0.0)
        return bands.values(step / self._unit), self._pursuit.error * self._unit**2
