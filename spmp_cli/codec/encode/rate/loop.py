"""The rate loop: estimate budgets, code, measure the decoded audio, and correct the budgets.

It returns only once the measured error is allowed, both by the allocation and in every moment.
It ends because budgets may rise only in the
first few attempts. After those, each miss cuts the budgets of all blocks that reach the frames
that missed, by a factor that shrinks to `DEEPEST_CUT`. A method meets any budget down to the
format's precision, so the error there falls geometrically, and the limit is fixed.
"""

from typing import Protocol

import numpy as np

from spmp_cli.arrays import Floats
from spmp_cli.audio.samples import resolution
from spmp_cli.bitstream.structure import Extent
from spmp_cli.codec.encode.draft import Draft
from spmp_cli.codec.encode.methods.base import Allotment, Method
from spmp_cli.codec.encode.rate.rounding import rounded_room
from spmp_cli.errors import OutOfReach

# Clipping can hide a block's error, so its budget never rises above this many times the estimate.
MOST_RISE = 2.0
# A miss cuts a budget by this power of itself, since part of the error is not the atoms' own.
CUT_POWER = 1.2
# It also cuts by a margin, which grows by a factor with each attempt.
FIRST_MARGIN, MARGIN_GROWTH, DEEPEST_CUT = 0.001, 1.8, 0.3
# From this attempt on, a miss is also blamed on the blocks beside it.
BLAME_NEIGHBOURS = 4
# By then the cuts have passed the precision of float64.
MAX_ATTEMPTS = 60
# Frames' worth of error kept spare, per frame of the cross-fade with the next group.
EDGE_RESERVE = 0.25


class Budgeting(Protocol):
    """Arrays are shaped (bundles, blocks), or (bundles, 1) if a bundle's blocks share a budget."""

    def budgets(self, draft: Draft) -> Floats:
        """What the atoms may leave, in the mixed channels."""

    def room(self, draft: Draft) -> Floats:
        """How many times its measured error each may have. Under 1 is a miss."""


def meet(
    draft: Draft, method: Method, budgeting: Budgeting, rises: int, worth_a_rise: float
) -> None:
    """In the first `rises` attempts, a budget with more room than `worth_a_rise` is raised."""
    budgets = budgeting.budgets(draft)
    ceilings, changed = MOST_RISE * budgets, np.ones(budgets.shape, bool)
    shared, draft.patches = budgets.shape != draft.own_errors.shape, []
    for attempt in range(MAX_ATTEMPTS):
        places = np.argwhere(changed).tolist()
        method.code([_allotment(draft, budgets, *place) for place in places], draft.keep)
        draft.measure()
        room, in_moments = budgeting.room(draft), _room_in_moments(draft)
        if shared and (in_moments < 1).any():  # from here on, each block has a budget of its own
            budgets, shared = _own_budgets(draft), False
            ceilings, changed = MOST_RISE * draft.own_errors, budgets < draft.own_errors
            continue
        room = np.minimum(room, in_moments.min(axis=1, keepdims=True) if shared else in_moments)
        rising = (attempt < rises) & (worth_a_rise < room) & (room < np.inf) & (budgets < ceilings)
        if not (rising | (room < 1)).any():
            return
        cuts = _cuts(room, attempt)
        spent = draft.own_errors.sum(axis=1, keepdims=True) if shared else draft.own_errors
        factors = np.where(cuts < 1, cuts, room.clip(max=MOST_RISE))
        changed = ((cuts < 1) | rising) & (spent > 0)
        budgets = np.where(changed, np.minimum(spent * factors, ceilings), budgets)
    raise OutOfReach("the target SNR is beyond the precision of the format")


def _allotment(draft: Draft, budgets: Floats, bundle: int, index: int) -> Allotment:
    indices = range(len(draft.extents)) if budgets.shape[1] == 1 else [index]
    blocks = {(bundle, own): draft.blocks[bundle, own] for own in indices}
    return Allotment(blocks, float(budgets[bundle, index]))


def _cuts(room: Floats, attempt: int) -> Floats:
    """The factor for each budget, or 1 where nothing misses."""
    margin = 1 - FIRST_MARGIN * MARGIN_GROWTH**attempt
    cuts = np.where(room < 1, np.maximum(room.clip(max=1) ** CUT_POWER * margin, DEEPEST_CUT), 1)
    if attempt < BLAME_NEIGHBOURS:
        return cuts
    beside = np.pad(cuts, ((0, 0), (1, 1)), constant_values=1)
    return np.minimum(cuts, np.minimum(beside[:, :-2], beside[:, 2:]))


def _room_in_moments(draft: Draft) -> Floats:
    """For each bundle and block, that of the worst moment that it overlaps."""
    if not (draft.moments and draft.moment_errors):
        return np.full(draft.own_errors.shape, np.inf)
    moments, bit = draft.moments, resolution(draft.group.header.sample_format)
    reserved = reserved_frames(draft.extents, len(moments.starts)) / moments.lengths
    aims = moments.allowed * (1 - reserved.clip(max=EDGE_RESERVE))
    room = rounded_room(aims, draft.moment_errors.errors, moments.lengths, bit)
    return least_room(draft, moments.least_in(draft.starts, room))


def _own_budgets(draft: Draft) -> Floats:
    """What each block has spent of a shared budget, or what its moments allow if that is less."""
    assert draft.moments is not None
    limits = np.where(draft.reference.signal > 0, draft.moments.limits(draft.starts), np.inf)
    budgets = draft.own_errors.copy()
    for place, block in draft.blocks.items():
        own = limits[block.channels, place[1]] / block.error_scales
        budgets[place] = min(budgets[place], len(own) * own.min())
    return budgets


def least_room(draft: Draft, room: Floats) -> Floats:
    """That of the worse channel of each bundle."""
    return np.minimum.reduceat(room, [channels.start for channels in draft.group.header.bundles])


def reserved_frames(extents: list[Extent], runs: int | None = None) -> Floats:
    """For each block, or each of so many other `runs` of the group: the frames whose error is
    kept spare for the fades with other groups."""
    reserved = np.zeros(runs or len(extents))
    reserved[0] += EDGE_RESERVE * extents[0].lead
    reserved[-1] += EDGE_RESERVE * extents[-1].tail
    return reserved
