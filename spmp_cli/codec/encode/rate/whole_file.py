"""Global allocation: the file as a whole meets the target, at one water level."""

import numpy as np

from spmp_cli.arrays import Floats
from spmp_cli.audio.samples import resolution
from spmp_cli.codec.encode.draft import Draft
from spmp_cli.codec.encode.inputs import GroupInput
from spmp_cli.codec.encode.methods.base import GROUP_TOLERANCE, BlockCoder, Method, step_index_for
from spmp_cli.codec.encode.rate.base import MAX_CORRECTIONS, Allocation, reserved_frames
from spmp_cli.codec.encode.rate.rounding import before_rounding
from spmp_cli.codec.encode.rate.survey import Survey
from spmp_cli.errors import SpmpError

# A miss changes the budget by at most these factors, and by a margin that doubles each attempt.
LEAST_FACTOR, MOST_FACTOR, FIRST_MARGIN, DEEPEST_CUT = 0.5, 1.5, 0.0005, 0.3
# Attempts in which error that is left over is spent.
SPENDING_ATTEMPTS = 2


class WholeFile(Allocation):
    """A group's part of the file's error. The parts add up, since the surveys do."""

    guards_blocks = False

    def __init__(self, group: GroupInput, file_water_level: float) -> None:
        own = Survey.of(group.inside, group.header.bundles)
        self._group, self.water_level = group, file_water_level
        self._total = own.error_at(file_water_level)
        if (accepted := group.target.floor * group.inside.size) > self._total:
            self._total, self.water_level = accepted, own.level_for(accepted)

    def water_level_of(self, spectrum: Floats) -> float:
        return self.water_level

    def trial_aim(self, coder: BlockCoder) -> tuple[int, float] | None:
        return step_index_for(self.water_level), 0.0

    def meet(self, draft: Draft, method: Method) -> Floats:
        total, bit = self._total, resolution(self._group.header.guaranteed_format)
        aim = total * (1 - reserved_frames(draft.extents).sum() / self._group.frames)
        samples = draft.counts[draft.energies > 0].sum() or 1.0
        budget = float(before_rounding(np.array(aim), np.array(samples), bit))
        if draft.energies.sum() <= total:
            aim, budget = total, np.inf
        best = None
        for attempt in range(MAX_CORRECTIONS):
            method.fit_together(draft, budget)
            error = draft.measure().sum()
            if error <= aim:
                best = dict(draft.parts), draft.errors, draft.decoded
            # Rounding and cross-fades are only estimated, so there may be error left to spend.
            spare = error < aim * (1 - 4 * GROUP_TOLERANCE) and attempt < SPENDING_ATTEMPTS
            if best and not (spare and error and budget < np.inf and method.prices_bits):
                draft.parts, draft.errors, draft.decoded = best
                spare_error = (total - draft.errors.sum()) / (2 * len(draft.errors))
                return draft.errors + spare_error * (draft.energies > 0)
            share = np.clip(aim / error, LEAST_FACTOR, MOST_FACTOR) * (
                1 - FIRST_MARGIN * 2**attempt
            )
            budget = draft.own_errors.sum() * max(share, DEEPEST_CUT)
        raise SpmpError("the recording could not be brought to the target SNR")
