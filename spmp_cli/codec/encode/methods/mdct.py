"""The lapped cosine basis."""

from itertools import product

from spmp_cli.arrays import Integers
from spmp_cli.bitstream.structure import (
    Quantised,
    Seam,
    half_step,
)
from spmp_cli.codec.encode.inputs import Block
from spmp_cli.codec.encode.methods._trellis import Trellis, round_with_dead_zone
from spmp_cli.codec.encode.methods.base import (
    BIT_PRICE,
    HANDFUL,
    BlockCoder,
    Histories,
    StepMethod,
    Trial,
)

# Rounding needs a step this many indices from the trellis's for the same error.
ROUNDING_STEP_OFFSET = -10
# The model's verdicts at one step serve for steps this many indices away: more is quicker.
# Block allocation tries many more steps, so it cares more for time.
FORECAST_REACH = {"block": 12, "global": 3}
# Rises in the step index and multiples of the bit price that a sparse block tries, to use up its
# error.
OTHER_STEPS, OTHER_PRICES = range(0, 12, 2), (0.5, 1.0, 2.0)


class BasisCoder(BlockCoder):
    """The cosine basis, with trellis-coded quantisation."""

    basis = True

    def __init__(self, block: Block, allocate: str) -> None:
        super().__init__(block)
        self._reach = FORECAST_REACH[allocate]
        self._trellises = [Trellis(row) for row in block.spectrum]
        self._last: Trial | None = None

    def code(self, step_index: int, histories: Histories) -> Trial:
        if self._last and self._last.part.step_index == step_index:
            return self._last
        done: list[Integers] = []
        error = bits = 0.0
        for channel, trellis in enumerate(self._trellises):
            known = self._views.get(channel)
            recent = known is not None and abs(known[1] - step_index) <= self._reach
            view = None if recent else self._forecast(step_index, histories, done)
            values, own_error, own_bits = trellis.quantise(half_step(step_index), BIT_PRICE, view)
            done.append(values)
            error, bits = error + own_error, bits + own_bits
        self._last = Trial(Quantised(tuple(done), True, step_index, self.angle, True), error, bits)
        return self._last

    def nearer(self, trial: Trial, allowed_error: float) -> Trial:
        """With a handful of atoms the error jumps about, so other steps and prices may fit."""
        if trial.part.atoms > HANDFUL:
            return trial
        first = trial.part.step_index
        for rise, share in product(OTHER_STEPS, OTHER_PRICES):
            index = first + rise
            coded = [one.quantise(half_step(index), share * BIT_PRICE) for one in self._trellises]
            values, errors, _ = zip(*coded, strict=True)
            if trial.error < sum(errors) <= allowed_error:
                trial = Trial(trial.part._replace(values=values, step_index=index), sum(errors))
        return trial


class RoundingCoder(BlockCoder):
    """The cosine basis, rounded with a dead zone. It needs no model, and so is quick."""

    basis = True

    def first_guess(self, allowed_error: float) -> tuple[int, float]:
        index, slope = super().first_guess(allowed_error)
        return index + ROUNDING_STEP_OFFSET, slope

    def code(self, step_index: int, histories: Histories) -> Trial:
        values, errors = zip(
            *(round_with_dead_zone(row, half_step(step_index)) for row in self.spectrum),
            strict=True,
        )
        return Trial(Quantised(values, True, step_index, self.angle), sum(errors))


class Mdct(StepMethod):
    prices_bits = True

    def seams(self, lengths: list[int], folds: list[Seam]) -> list[Seam]:
        return folds

    def coder(self, block: Block) -> BlockCoder:
        if self.group.preset.trellis:
            return BasisCoder(block, self.group.header.allocate)
        return RoundingCoder(block)
