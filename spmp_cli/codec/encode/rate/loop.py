"""The rate loop: estimate budgets, code, measure the decoded audio, and correct the budgets.

It returns only once every guarantee of the draft has room. It ends because budgets may rise only in
the first few attempts. After those, each miss cuts the budgets of all blocks that reach the frames
that missed, by a factor that shrinks to `DEEPEST_CUT`. A fitter meets any budget down to the
format's precision, so the error there falls geometrically, and the limit is fixed.
"""

from functools import reduce

import numpy as np
from numpy.typing import NDArray

from spmp_cli.arrays import Floats
from spmp_cli.codec.encode.draft import Draft
from spmp_cli.codec.encode.fitters.base import Allotment, Fitter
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
# A pair is balanced again if one channel's error must fall by this factor more than the other's.
UNBALANCED = 2.0


def meet(draft: Draft, fitter: Fitter, budgets: Floats, rises: int, worth_a_rise: float) -> None:
    """`budgets` are what the atoms may leave in the mixed channels, shaped (bundles, blocks), or
    (bundles, 1) if a bundle's blocks share theirs.

    In the first `rises` attempts, a budget with more room than `worth_a_rise` is raised.
    """
    ceilings, changed = MOST_RISE * budgets, np.ones(budgets.shape, bool)
    shared = budgets.shape != draft.own_errors.shape
    for attempt in range(MAX_ATTEMPTS):
        places = np.argwhere(changed).tolist()
        fitter.code([_allotment(draft, budgets, *place) for place in places], draft.keep)
        draft.measure()
        rooms = [room.of_blocks(draft.extents) for room in draft.rooms]
        if shared and any(room.shape[1] > 1 and (room < 1).any() for room in rooms):
            # Only some blocks miss, so from here on each has a budget of its own.
            (budgets, changed), shared = _own_budgets(draft), False
            ceilings = MOST_RISE * np.maximum(budgets, draft.own_errors)
            continue
        room = _least_room(draft, rooms)
        room = room.min(axis=1, keepdims=True) if shared else room
        rising = (attempt < rises) & (worth_a_rise < room) & (room < np.inf) & (budgets < ceilings)
        if not (rising | (room < 1)).any():
            return
        cuts = _cuts(room, attempt)
        spent = draft.own_errors.sum(axis=1, keepdims=True) if shared else draft.own_errors
        factors = np.where(cuts < 1, cuts, room.clip(max=MOST_RISE))
        changed = ((cuts < 1) | rising) & (spent > 0)
        budgets = np.where(changed, np.minimum(spent * factors, ceilings), budgets)
    raise OutOfReach("the SNR is beyond the precision of its atoms")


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


def _least_room(draft: Draft, rooms: list[Floats]) -> Floats:
    """For each bundle and block, that of the worse channel under the strictest guarantee."""
    least = reduce(np.minimum, rooms, np.full(draft.errors.shape, np.inf))
    return np.minimum.reduceat(least, [channels.start for channels in draft.group.header.bundles])


def _own_budgets(draft: Draft) -> tuple[Floats, NDArray[np.bool_]]:
    """What each block has spent of a shared budget, or may spend if that is less; and where it is.

    A pair was balanced for the shared budget. Where one channel must become far finer, the other
    would follow it beyond any precision, so the pair is balanced by its own limits instead.
    """
    limits = np.where(draft.reference.signal > 0, draft.limits, np.inf)
    budgets, changed = draft.own_errors.copy(), np.zeros(draft.own_errors.shape, bool)
    for place, block in draft.blocks.items():
        own = limits[block.channels, place[1]]
        spent = budgets[place] / len(own) * np.array(block.error_scales)
        falls = np.minimum(np.divide(own, spent, out=np.ones(len(own)), where=spent > 0), 1)
        changed[place] = falls.min() < 1
        if falls.max() > UNBALANCED * falls.min():
            allowed = (falls * spent).tolist()
            budgets[place] = draft.rebalance(place, allowed).in_mixed_terms(allowed)
        else:
            budgets[place] *= falls.min()
    return budgets, changed
