"""Joins each group to the next with a cross-fade, where the guarantee allows one."""

from collections.abc import Iterator

import numpy as np

from spmp_cli.arrays import Floats
from spmp_cli.audio.samples import rounded
from spmp_cli.bitstream.structure import Header
from spmp_cli.codec.encode.group import EncodedGroup
from spmp_cli.codec.transform.synthesis import stitched


def joined_groups(
    header: Header, groups: Iterator[EncodedGroup]
) -> Iterator[tuple[EncodedGroup, int]]:
    """Each group with its final errors, and the width of its fade from the one before."""
    earlier, fade = next(groups), 0
    for later in groups:
        next_fade = _join(header, earlier, later)
        yield earlier, fade
        earlier, fade = later, next_fade
    yield earlier, fade


def _join(header: Header, earlier: EncodedGroup, later: EncodedGroup) -> int:
    """The widest cross-fade after which both edge blocks still meet their targets."""
    width = min(earlier.decoded.tail, later.decoded.lead)

    def errors(decoded: Floats) -> Floats:
        """Shaped (channels, sides)."""
        error = rounded(decoded, header.sample_format) - later.original.around_start(width)
        return (error**2).reshape(-1, 2, width).sum(axis=2)

    while width:
        sides = earlier.decoded.around_end(width), later.decoded.around_start(width)
        cut = np.concatenate([sides[0][:, :width], sides[1][:, width:]], axis=1)
        rise = errors(stitched(earlier.decoded, later.decoded, width)) - errors(cut)
        last = np.maximum(earlier.errors[:, -1] + rise[:, 0], 0)
        first = np.maximum(later.errors[:, 0] + rise[:, 1], 0)
        if (last <= earlier.allowed[:, -1]).all() and (first <= later.allowed[:, 0]).all():
            earlier.errors[:, -1], later.errors[:, 0] = last, first
            break
        width //= 2
    return width
