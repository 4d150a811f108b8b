"""Block allocation: every channel meets the target in every block."""

import math
from collections import defaultdict

import numpy as np

from spmp_cli.arrays import Floats, energy
from spmp_cli.audio.samples import resolution
from spmp_cli.codec.encode.draft import Draft
from spmp_cli.codec.encode.inputs import Block, Place
from spmp_cli.codec.encode.methods.base import Method
from spmp_cli.codec.encode.partition._planner import water_level
from spmp_cli.codec.encode.partition.leaks import less_leaks
from spmp_cli.codec.encode.rate.base import (
    MAX_CORRECTIONS,
    TIPPING_ATTEMPTS,
    Allocation,
    reserved_frames,
    tip_for,
)
from spmp_cli.codec.encode.rate.levels import level_of
from spmp_cli.codec.encode.rate.rounding import before_rounding
from spmp_cli.codec.guarantee import lengths_of
from spmp_cli.errors import SpmpError

# The first attempt leaves this share of a budget spare, for one channel and for a pair. More wastes
# bits, and less leaves more blocks to be coded again.
FIRST_SPARE = (0.0, 0.005)
# The rounds of easing go on, up to this many, while the group as a whole is far under its budget.
MAX_EASING = 8
# Clipping can hide a block's error, so its budget is never eased beyond this factor.
MAX_EASED = 2.0
# A block is eased no more once it has so often taken up less than this share of what it was given.
MOST_REFUSALS, LEAST_TAKEN = 2, 0.25
# A block that misses is cut by this power of its miss, since part of its error is not its own.
CUT_POWER = 1.3
# It is also cut by a margin, which grows by a factor with each attempt so that the search ends.
FIRST_MARGIN, MARGIN_GROWTH = 0.002, 1.6
# One attempt heeds a miss of at most this share, and keeps at least this share of a budget.
WORST_MISS, DEEPEST_CUT = 0.5, 0.3
# A pair is mixed again if one channel has this many times the other's room for error.
LOPSIDED = 1.35


class PerBlock(Allocation):
    guards_blocks = True

    def planning_scales(self) -> tuple[Floats, bool]:
        return np.array(
            [math.sqrt(len(row) / (energy(row) or len(row))) for row in self.signal]
        ), False

    def _allowed_in(self, block: Block) -> list[float]:
        rows = self.signal[block.channels, block.extent.start : block.extent.stop]
        ratio, floor = self.group.target
        return [
            max(own * ratio, floor * len(row) * (own > 0)) for row in rows for own in [energy(row)]
        ]

    def levels(self, block: Block) -> tuple[float, ...]:
        return tuple(
            min(water_level(row, allowed)[0], allowed) if allowed else 0.0
            for row, allowed in zip(block.spectrum, self._allowed_in(block), strict=True)
        )

    def trial_aim(self, block: Block) -> tuple[float, float] | None:
        budget = _in_mixed_terms(block, self._allowed_in(block))
        return (
            (water_level(block.spectrum.ravel(), budget)[0], budget)
            if 0 < budget < block.energy
            else None
        )

    def block_levels(self, draft: Draft) -> dict[Place, float]:
        own, rate = self._own_errors(draft, self._aims(draft)), self.group.header.sample_rate
        return {
            place: block.weight
            * level_of([block], _budget(block, own[block.channels, place[1]]), rate)[0]
            for place, block in draft.blocks.items()
        }

    def _aims(self, draft: Draft) -> Floats:
        lengths = lengths_of(draft.extents)
        allowed = self.group.target.allowed(draft.reference.signal, lengths)
        return allowed * (1 - reserved_frames(draft.extents) / lengths)

    def _before_rounding(self, errors: Floats, draft: Draft) -> Floats:
        bit = resolution(self.group.header.guaranteed_format)
        return before_rounding(errors, lengths_of(draft.extents), bit)

    def _own_errors(self, draft: Draft, aims: Floats) -> Floats:
        """What each channel's atoms may leave, before seams and rounding.

        Negative if it needs none.
        """
        own = less_leaks(self._before_rounding(aims, draft), draft.extents)
        # A block that may be left out must not be coded for the sake of its rounding.
        idle = (draft.reference.signal <= aims) & (draft.reference.offsets is None or aims == 0)
        return np.where(idle, -draft.reference.signal, own)

    def meet(self, draft: Draft, method: Method) -> Floats:
        preset, aims = method.search, self._aims(draft)
        own, firsts = (
            self._own_errors(draft, aims),
            [channels.start for channels in self.group.header.bundles],
        )
        budgets, tips = np.zeros(draft.own_errors.shape), defaultdict[Place, float](float)

        def start_afresh(place: Place) -> None:
            block = draft.blocks[place]
            spare = FIRST_SPARE[len(block.spectrum) - 1]
            budgets[place] = (1 - spare) * _budget(block, own[block.channels, place[1]])
            ceilings[place] = MAX_EASED * budgets[place]

        changed, ceilings, draft.patches = np.ones(budgets.shape, bool), budgets.copy(), []
        for place in draft.blocks:
            start_afresh(place)
        easing_rounds = preset.easing_rounds
        easing, refusals = np.zeros(budgets.shape, bool), np.zeros(budgets.shape, int)
        for attempt in range(MAX_CORRECTIONS):
            before = draft.own_errors.copy()
            method.fit_each(
                draft, {place: float(budgets[place]) for place in draft.blocks if changed[place]}
            )
            refusals += easing & (draft.own_errors - before < LEAST_TAKEN * (budgets - before))
            errors = draft.measure()
            # Near the samples' resolution, a small change before rounding makes a large one after.
            wanted, found = self._before_rounding(np.array([aims, errors]), draft)
            shares = np.divide(wanted, found, out=np.full(aims.shape, np.inf), where=errors > 0)
            share = np.minimum.reduceat(shares, firsts)
            failing = np.logical_or.reduceat(errors > aims, firsts)
            if (
                0 < attempt == easing_rounds < MAX_EASING
                and _mean_share(share, draft) > preset.ease_above
            ):
                easing_rounds += 1
            easing = (
                (share > preset.ease_above)
                & (share < np.inf)
                & (attempt < easing_rounds)
                & (budgets < ceilings)
                & (refusals < MOST_REFUSALS)
            )
            lopsided = (
                _lopsided(draft, shares)
                if attempt < min(TIPPING_ATTEMPTS, preset.easing_rounds)
                else {}
            )
            if not (failing | easing).any() and not lopsided:
                return self.group.target.allowed(draft.reference.signal, lengths_of(draft.extents))
            margin = 1 - FIRST_MARGIN * MARGIN_GROWTH**attempt
            cut = np.where(failing, share.clip(WORST_MISS, 1) ** CUT_POWER * margin, 1)
            # A lasting excess may be a neighbour's, or may travel as each block is mended.
            cut = _spread(cut, int(2 ** ((attempt - easing_rounds - 1) / 2)))
            changed = ((cut < 1) | easing) & (draft.own_errors > 0)
            factors = np.where(easing & (cut == 1), share.clip(1, MAX_EASED), cut.clip(DEEPEST_CUT))
            budgets[changed] = np.minimum(draft.own_errors * factors, ceilings)[changed]
            for place, tip in lopsided.items():
                tips[place] += tip
                draft.tip(place, self.levels, tips[place])
                start_afresh(place)
                changed[place] = True
        raise SpmpError("a block could not be brought to the target SNR")


def _in_mixed_terms(block: Block, errors: list[float]) -> float:
    return sum(abs(error) / scale for error, scale in zip(errors, block.error_scales, strict=True))


def _budget(block: Block, own_errors: Floats) -> float:
    return _in_mixed_terms(block, own_errors.tolist()) if own_errors.max() > 0 else math.inf


def _mean_share(share: Floats, draft: Draft) -> float:
    """How many times its error the group as a whole could have."""
    coded = np.isfinite(share)
    return float(
        (share[coded] * draft.own_errors[coded]).sum() / (draft.own_errors[coded].sum() or 1)
    )


def _lopsided(draft: Draft, shares: Floats) -> dict[Place, float]:
    """The pairs whose balance is far off, and by how much to tip each."""
    first, second = shares[: len(shares) // 2 * 2 : 2], shares[1::2]
    usable = (np.minimum(first, second) > 0) & (np.maximum(first, second) < np.inf)
    far = usable & (np.maximum(first, second) > LOPSIDED * np.minimum(first, second))
    places = [(int(bundle), int(block)) for bundle, block in np.argwhere(far)]
    return {
        place: tip_for(first[place], second[place]) for place in places if draft.parts[place].atoms
    }


def _spread(cuts: Floats, reach: int) -> Floats:
    """For each block, the deepest cut within `reach` blocks of it."""
    for _ in range(min(reach, cuts.shape[1])):
        beside = np.pad(cuts, ((0, 0), (1, 1)), constant_values=1)
        cuts = np.minimum(cuts, np.minimum(beside[:, :-2], beside[:, 2:]))
    return cuts
