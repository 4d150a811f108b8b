"""MP, SPMP or OMP in a quantised file: its atoms, with coefficients rounded by feedback."""

import math

import numpy as np

from spmp_cli.bitstream.structure import STEPS_PER_OCTAVE, Quantised, half_step
from spmp_cli.codec.encode.inputs import Block, GroupInput, Place
from spmp_cli.codec.encode.methods.base import Allotment, Keep, Method, error_shares, split_budgets
from spmp_cli.codec.encode.rate.step_search import Trial, search_step
from spmp_cli.codec.transform.synthesis import block_dictionary
from spmp_cli.parallel.progress import Gauge
from spmp_cli.pursuit.exact import Selection
from spmp_cli.pursuit.methods import pursue
from spmp_cli.pursuit.rounding import FeedbackRounder

# The pursuit spends this share of the error, and rounding the rest.
PURSUIT_SHARE = 0.85
# The error that rounding adds for each atom, in squared half steps.
ROUNDING_ERROR = 0.2


class _PaperCoder:
    """Its errors are over the atoms' whole length."""

    def __init__(self, group: GroupInput, block: Block, gauge: Gauge) -> None:
        self.block, self._group, self._gauge = block, group, gauge
        self._dictionary = block_dictionary(group.header, block.extent)
        self._selections: list[Selection] = []
        self._rounders: list[FeedbackRounder] = []
        self._pursued_to = math.inf

    def pursue(self, allowed_error: float) -> tuple[int, float]:
        """Returns a step index for this error, and d log error / d log step^2 near it."""
        group, rows = self._group, self.block.rows
        if self._pursued_to > (1 + PURSUIT_SHARE) / 2 * allowed_error:
            self._pursued_to = PURSUIT_SHARE * allowed_error
            stretch = self.block.extent.support / self.block.extent.length
            shares = stretch * error_shares(list(self.block.spectrum), self._pursued_to / stretch)
            shares *= min(self._pursued_to / shares.sum(), 1)
            self._selections = [
                pursue(
                    row,
                    self._dictionary,
                    share,
                    group.plan.pursuit,
                    self._gauge.part(1 / len(rows)),
                )
                for row, share in zip(rows, shares, strict=True)
            ]
            self._rounders = [
                FeedbackRounder(row, self._dictionary, found, self._gauge)
                for row, found in zip(rows, self._selections, strict=True)
            ]
        atoms = sum(len(found.indices) for found in self._selections)
        spare = max(
            allowed_error - sum(one.error for one in self._rounders),
            (1 - PURSUIT_SHARE) / 2 * allowed_error,
        )
        index = STEPS_PER_OCTAVE / 2 * math.log2(spare / ROUNDING_ERROR / max(atoms, 1))
        return round(index), spare / allowed_error

    def code(self, step_index: int) -> Trial:
        values, errors = zip(
            *(one.rounded(2 * half_step(step_index)) for one in self._rounders), strict=True
        )
        kappas = [found.projection_steps for found in self._selections if len(found.indices)]
        kappa = float(np.mean(kappas or 0))
        return Trial(
            Quantised(
                values, False, step_index, self.block.angle, False, kappa, self.block.balance
            ),
            sum(errors),
        )


class Paper(Method):
    def __init__(self, group: GroupInput) -> None:
        super().__init__(group)
        self._coders: dict[Place, _PaperCoder] = {}

    def fit(self, allotments: list[Allotment], keep: Keep) -> None:
        def fit_block(task: tuple[Place, Block, float]) -> None:
            place, block, budget = task
            if block.energy <= budget:
                keep(place, self.empty(block), block.energy)
                return
            if place not in self._coders or self._coders[place].block is not block:
                self._coders[place] = _PaperCoder(self.group, block, self.gauge_for(block))
            coder, stretch = self._coders[place], block.extent.support / block.extent.length
            guess = coder.pursue(budget * stretch)
            trial, _ = search_step(
                coder.code, budget * stretch, guess, self.search.tolerance, self.search.step_tries
            )
            keep(place, trial.part, trial.error / stretch)

        list(self.group.workers.map(fit_block, split_budgets(allotments)))
