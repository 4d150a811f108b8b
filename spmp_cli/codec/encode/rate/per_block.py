"""Block allocation: every block meets the target."""

import numpy as np

from spmp_cli.arrays import Floats, energy
from spmp_cli.audio.samples import resolution
from spmp_cli.codec.encode.draft import Draft
from spmp_cli.codec.encode.inputs import GroupInput
from spmp_cli.codec.encode.methods.base import BlockCoder, Method
from spmp_cli.codec.encode.partition._planner import water_level
from spmp_cli.codec.encode.partition.leaks import less_leaks
from spmp_cli.codec.encode.rate.base import MAX_CORRECTIONS, Allocation, reserved_frames
from spmp_cli.codec.encode.rate.rounding import before_rounding
from spmp_cli.errors import SpmpError

# A block that could have this many times its error is given more, for the preset's rounds.
EASE_ABOVE = 1.09
# The rounds go on, up to this many, while the group as a whole is that far under.
MAX_EASING = 8
# Clipping can hide a block's error, so its budget is never eased beyond this factor.
MAX_EASED = 2.0
# A block that misses is cut by this power of its miss, since part of its error is not its own.
CUT_POWER = 1.3
# It is also cut by a margin, which grows by a factor with each attempt so that the search ends.
FIRST_MARGIN, MARGIN_GROWTH = 0.002, 1.6
# One attempt heeds a miss of at most this share, and keeps at least this share of a budget.
WORST_MISS, DEEPEST_CUT = 0.5, 0.3


class PerBlock(Allocation):
    guards_blocks, water_level = True, 0.0

    def __init__(self, group: GroupInput) -> None:
        self._group = group

    def water_level_of(self, spectrum: Floats) -> float:
        return water_level(spectrum.ravel(), energy(spectrum) * self._group.target.ratio)[0]

    def trial_aim(self, coder: BlockCoder) -> tuple[int, float] | None:
        own = self._group.inside[coder.block.channels, coder.extent.start : coder.extent.stop]
        allowed = float(self._group.target.allowed(np.array(energy(own)), np.array(own.size)))
        return (coder.first_guess(allowed)[0], allowed) if 0 < allowed < coder.energy else None

    def meet(self, draft: Draft, method: Method) -> Floats:
        group, extents = self._group, draft.extents
        allowed = group.target.allowed(draft.energies, draft.counts)
        aim = allowed * (1 - reserved_frames(extents) / [extent.length for extent in extents])
        budgets = before_rounding(aim, draft.counts, resolution(group.header.guaranteed_format))
        if method.overlaps:
            budgets = np.array([less_leaks(bundle, extents) for bundle in budgets])
        # A block that may be left out must not be coded for the sake of its rounding.
        budgets[draft.energies <= aim] = np.inf
        changed, ceilings = np.ones(aim.shape, bool), MAX_EASED * budgets
        easing_rounds = group.preset.easing_rounds * method.overlaps
        for attempt in range(MAX_CORRECTIONS):
            method.fit_each(draft, {p: float(budgets[p]) for p in draft.blocks if changed[p]})
            errors = draft.measure()
            share = np.divide(aim, errors, out=np.ones(aim.shape), where=errors > 0)
            if 0 < attempt == easing_rounds < MAX_EASING and errors.sum() * EASE_ABOVE < aim.sum():
                easing_rounds += 1
            failing = errors > aim
            easing = (share > EASE_ABOVE) & (attempt < easing_rounds) & (budgets < ceilings)
            if not (failing | easing).any():
                return allowed
            margin = 1 - FIRST_MARGIN * MARGIN_GROWTH**attempt
            cut = np.where(failing, share.clip(WORST_MISS, 1) ** CUT_POWER * margin, 1)
            # A lasting excess may be a neighbour's, or may travel as each block is mended.
            cut = _spread(cut, int(2 ** ((attempt - easing_rounds - 1) / 2)))
            changed = ((cut < 1) | easing) & (draft.own_errors > 0)
            factors = np.where(easing, share.clip(1, MAX_EASED), cut.clip(DEEPEST_CUT))
            budgets = np.where(changed, np.minimum(draft.own_errors * factors, ceilings), budgets)
        raise SpmpError("a block could not be brought to the target SNR")


def _spread(cuts: Floats, reach: int) -> Floats:
    """For each block, the deepest cut within `reach` blocks of it."""
    for _ in range(min(reach, cuts.shape[1])):
        beside = np.pad(cuts, ((0, 0), (1, 1)), constant_values=1)
        cuts = np.minimum(cuts, np.minimum(beside[:, :-2], beside[:, 2:]))
    return cuts
