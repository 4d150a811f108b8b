"""SPMP with the self-projection done band by band.

Atoms far apart in frequency barely interact. A round takes all correlations from one FFT, then
lowers `error + threshold * atoms` in each band in turn by adding, dropping and swapping atoms.
"""

import math
from typing import NamedTuple

import numpy as np

from spmp_cli.arrays import Floats, Singles, energy
from spmp_cli.pursuit._bands import Bands
from spmp_cli.pursuit.dictionary import Dictionary, Indices
from spmp_cli.pursuit.exact import Checkpoint, Selection, matching_pursuit, selection_of

# Width of a band in atoms per unit of redundancy: wider finds fewer atoms, in more time.
BAND_WIDTH = 32
MIN_BAND, MAX_BAND = 64, 384
# A band sees this sweep's changes only so many band widths below it, which keeps the time per
# atom flat in the block size. In dense blocks, far bands may then all correct the same error at
# the block's edge. A round that falls short of its expected gain is redone with a longer reach.
FIRST_REACH, REACH_GROWTH, MAX_SHORTFALL = 2, 6, 0.25
# Least squared norm of a new atom outside the span of the chosen ones. Low values give the
# fewest atoms, but with large coefficients that cancel and are dear to code.
NOVELTY_FOR_ATOMS, NOVELTY_FOR_BYTES = 0.02, 0.2
# The threshold falls at least this much per round, so that landing on the target ends soon.
MIN_DESCENT = 1.2
# Pruning offers to drop atoms worth up to this many last thresholds.
PRUNING_THRESHOLD = 1.3
# After this many rounds short of the target (noise at a very high SNR), plain MP finishes.
MAX_ROUNDS = 80


class Schedule(NamedTuple):
    """The fall of the threshold per round, and the rounds spent pruning at the end."""

    descent: float
    pruning_rounds: int


class BandedPursuit:
    """One block's pursuit in progress. The samples must be scaled to suit float32."""

    def __init__(
        self, samples: Floats, dictionary: Dictionary, min_novelty: float, checkpoint: Checkpoint
    ) -> None:
        self.samples, self.dictionary, self._checkpoint = samples, dictionary, checkpoint
        self.coefficients = np.zeros(dictionary.size)
        width = BAND_WIDTH * round(dictionary.size / dictionary.length)
        width = min(max(width, MIN_BAND), MAX_BAND)
        self._bands = Bands(
            dictionary.single_gram, self.coefficients, width, min_novelty, checkpoint
        )
        self._bands.reach = FIRST_REACH * width
        self._residual = samples
        self._correlation: Singles | None = None
        self.error = energy(samples)
        self.rounds = 0
        self.threshold = float(np.abs(self.correlation).max()) ** 2

    @property
    def correlation(self) -> Singles:
        if self._correlation is None:
            self._correlation = self.dictionary.correlate_roughly(self._residual)
        return self._correlation

    def run_round(
        self, threshold: float, prices: Singles | None = None, allowed_error: float = -math.inf
    ) -> None:
        """One sweep over all bands, which stops adding atoms at `allowed_error`."""
        before = self.coefficients.copy()
        while True:
            self._checkpoint()
            slack = allowed_error - self.error
            gain = self._bands.sweep(
                self.correlation, threshold, self.rounds % 2 == 1, prices, slack
            )
            residual = self.samples - self.dictionary.synthesise(self.coefficients)
            error = energy(residual)
            shortfall = gain - (self.error - error)
            if shortfall <= MAX_SHORTFALL * abs(gain) + threshold:
                self._residual, self._correlation, self.error = residual, None, error
                break
            self.coefficients[:] = before
            if self._bands.reach >= self.dictionary.size:
                break  # float32 has failed in this sweep; the next has other bands
            self._bands.reach *= REACH_GROWTH
        self.threshold = threshold
        self.rounds += 1

    def descend_to(self, threshold: float, descent: float, prices: Singles | None = None) -> None:
        """Rounds in even steps of at most `descent`, the last of them at `threshold`."""
        fall = max(self.threshold / threshold, 1.0)
        rounds = max(1, math.ceil(math.log(fall, descent)))
        for left in reversed(range(rounds)):
            self.run_round(threshold * fall ** (left / rounds), prices)

    def error_with(self, coefficients: Floats) -> float:
        """The squared error of other coefficients. Few changes need no FFT."""
        changed = np.flatnonzero(coefficients != self.coefficients)
        if len(changed) ** 2 > self.dictionary.size:
            return energy(self.samples - self.dictionary.synthesise(coefficients))
        return float(self.errors_with(changed, coefficients[None, changed])[0])

    def errors_with(self, atoms: Indices, alternatives: Floats) -> Floats:
        """The squared error if these atoms had each row of `alternatives` as coefficients."""
        toeplitz, hankel, scale = self.dictionary.single_gram
        changes, rows = alternatives - self.coefficients[atoms], atoms[:, None]
        gram = (
            toeplitz[rows % 2, self.dictionary.size + atoms - rows] + hankel[rows % 2, atoms + rows]
        )
        scaled = changes * scale[atoms]
        own = (np.einsum("au,uv->av", scaled, gram) * scaled).sum(axis=1)
        return np.maximum(self.error + own - 2 * (changes * self.correlation[atoms]).sum(axis=1), 0)

    def quantised(
        self, step: float, threshold: float, prices: Singles | None, level_price: float
    ) -> Floats:
        """Coefficients rounded to multiples of `step`, each error fed back to the free atoms."""
        kept = self.coefficients.copy()
        self._bands.sweep(
            self.correlation, threshold, self.rounds % 2 == 1, prices, -math.inf, step, level_price
        )
        rounded = self.coefficients.copy()
        self.coefficients[:] = kept
        return rounded


def banded_pursuit(
    samples: Floats,
    dictionary: Dictionary,
    allowed_error: float,
    schedule: Schedule,
    checkpoint: Checkpoint,
) -> Selection:
    """Few atoms with a squared error within `allowed_error`."""
    unit = math.sqrt(allowed_error)
    pursuit = BandedPursuit(samples / unit, dictionary, NOVELTY_FOR_ATOMS, checkpoint)
    aim = 1 - 1e-5  # a sweep tracks the error in float32, so it aims a hair low
    exponent = 1.0  # the error goes as this power of the threshold
    while pursuit.error > 1:
        if pursuit.rounds == MAX_ROUNDS:
            start = pursuit.coefficients * unit
            return matching_pursuit(samples, dictionary, allowed_error, checkpoint, start)
        before = pursuit.error
        fall = math.exp(min(math.log(before) / exponent, math.log(schedule.descent)))
        fall = max(fall, MIN_DESCENT)
        pursuit.run_round(pursuit.threshold / fall, allowed_error=aim)
        exponent = min(max(math.log(before / max(pursuit.error, 1e-9), fall), 0.3), 1.5)
    best = pursuit.coefficients.copy()
    threshold = pursuit.threshold * PRUNING_THRESHOLD
    for _ in range(schedule.pruning_rounds):
        pursuit.run_round(threshold, allowed_error=aim)
        if pursuit.error <= 1 and np.count_nonzero(pursuit.coefficients) < np.count_nonzero(best):
            best = pursuit.coefficients.copy()
    return selection_of(dictionary, best * unit)
