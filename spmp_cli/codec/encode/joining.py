"""Joins each group to the next with a cross-fade, where the guarantee allows one."""

from collections.abc import Iterator

import numpy as np

from spmp_cli.arrays import Floats
from spmp_cli.audio.samples import rounded
from spmp_cli.codec.encode.group import EncodedGroup
from spmp_cli.codec.encode.guarantees.base import Fade
from spmp_cli.codec.encode.plan import Plan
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
    """The widest cross-fade after which every guarantee of both groups still holds."""
    width = min(earlier.decoded.tail, later.decoded.lead)
    while width:
        before, after = _halves(plan, earlier, later, width)
        earlier_rooms = [room.after(before) for room in earlier.rooms]
        later_rooms = [room.after(after) for room in later.rooms]
        if all(room.holds for room in earlier_rooms + later_rooms):
            earlier.rooms, later.rooms = earlier_rooms, later_rooms
            earlier.errors[:, -1] = np.maximum(earlier.errors[:, -1] + before.rise.sum(axis=1), 0)
            later.errors[:, 0] = np.maximum(later.errors[:, 0] + after.rise.sum(axis=1), 0)
            break
        width //= 2
    return width


def _halves(
    plan: Plan, earlier: EncodedGroup, later: EncodedGroup, width: int
) -> tuple[Fade, Fade]:
    original, faded = (
        later.original.around_start(width),
        stitched(earlier.decoded, later.decoded, width),
    )

    def half(first: int, frames: slice, cut: Floats) -> Fade:
        with_fade, without = (
            (rounded(own[:, frames], plan.header.sample_format) - original[:, frames]) ** 2
            for own in (faded, cut)
        )
        return Fade(first, original[:, frames], faded[:, frames], with_fade - without)

    return (
        half(earlier.frames - width, slice(width), earlier.decoded.around_end(width)),
        half(0, slice(width, None), later.decoded.around_start(width)),
    )
