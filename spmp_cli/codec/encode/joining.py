"""Joins each group to the next with a cross-fade, where the guarantee allows one."""

from collections.abc import Iterator

import numpy as np

from spmp_cli.arrays import Floats
from spmp_cli.audio.samples import rounded
from spmp_cli.codec.encode.group import EncodedGroup
from spmp_cli.codec.encode.plan import Plan
from spmp_cli.codec.guarantee import surely_within
from spmp_cli.codec.transform.synthesis import stitched


def joined_groups(plan: Plan, groups: Iterator[EncodedGroup]) -> Iterator[tuple[EncodedGroup, int]]:
    """Each group with its final errors, and the width of its fade from the one before."""
    earlier, fade = next(groups), 0
    for later in groups:
        next_fade = _join(plan, earlier, later)
        yield earlier, fade
        earlier, fade = later, next_fade
    yield earlier, fade


def _join(plan: Plan, earlier: EncodedGroup, later: EncodedGroup) -> int:
    """The widest cross-fade after which the blocks, moments and samples beside it still hold."""
    width = min(earlier.decoded.tail, later.decoded.lead)
    sample_format, bound = plan.header.sample_format, plan.records.max_error

    def errors(decoded: Floats) -> Floats:
        return (rounded(decoded, sample_format) - later.original.around_start(width)) ** 2

    while width:
        sides = earlier.decoded.around_end(width), later.decoded.around_start(width)
        cut = np.concatenate([sides[0][:, :width], sides[1][:, width:]], axis=1)
        rise = errors(faded := stitched(earlier.decoded, later.decoded, width)) - errors(cut)
        before, after = rise[:, :width], rise[:, width:]
        last = np.maximum(earlier.errors[:, -1] + before.sum(axis=1), 0)
        first = np.maximum(later.errors[:, 0] + after.sum(axis=1), 0)
        moments = (
            earlier.moments and earlier.moments.raised(before, earlier.moments.frames - width),
            later.moments and later.moments.raised(after, 0),
        )
        if (
            (last <= earlier.allowed[:, -1]).all()
            and (first <= later.allowed[:, 0]).all()
            and all(own.hold for own in moments if own)
            and surely_within(faded, later.original.around_start(width), bound, sample_format)
        ):
            earlier.errors[:, -1], later.errors[:, 0] = last, first
            earlier.moments, later.moments = moments
            break
        width //= 2
    return width
