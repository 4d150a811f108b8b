"""The error that a seam carries from a loud block into a quiet one."""

import numpy as np

from spmp_cli.arrays import Floats, Places
from spmp_cli.bitstream.structure import Seam
from spmp_cli.codec.encode.guarantees.moments import InMoments

# A seam moves this many frames' worth of error, per frame of its width, to the other side.
LEAK = 0.16
# Seams narrow until a louder neighbour's error takes no more than this share of a block's, or of a
# moment's. A fade gets less room, since a pursuit's error can be many times its mean at its end.
MAX_FOLD_SHARE, MAX_FADE_SHARE = 0.3, 0.05
MIN_SEAM = 4


def narrowed(seams: list[Seam], lengths: Floats, allowed: Floats, tight: bool) -> list[Seam]:
    """Inner seams that keep silence silent and, if `tight`, loud errors out of quiet blocks.

    `allowed` is shaped (channels, blocks).
    """
    density = allowed / lengths
    sound = np.where(allowed > 0, np.inf, 0)
    room = allowed / LEAK if tight else sound
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        limits = np.fmin(room[:, 1:] / density[:, :-1], room[:, :-1] / density[:, 1:])
    result = []
    for seam, limit in zip(seams, np.fmin.reduce(limits, axis=0), strict=True):
        width, share = seam.width, MAX_FOLD_SHARE if seam.folded else MAX_FADE_SHARE
        while width > share * limit:
            width = width // 2 if width > MIN_SEAM else 0
        result.append(Seam(width, seam.folded and width > 0))
    return result


def clear_of_moments(
    seams: list[Seam], starts: Places, densities: Floats, moments: InMoments
) -> list[Seam]:
    """Inner seams that carry little of a block's error into any moment on their other side.

    `densities` is each block's error per frame, shaped (channels, blocks).
    """
    edges, result = np.append(moments.starts, moments.starts[-1] + moments.lengths[-1]), []
    for index, seam in enumerate(seams):
        width, share = seam.width, MAX_FOLD_SHARE if seam.folded else MAX_FADE_SHARE
        while width:
            boundary = starts[index + 1]
            first, last = edges.searchsorted([boundary + 1 - width, boundary + width])
            near = np.s_[max(first - 1, 0) : last]
            places = (edges[near.start : last + 1] - boundary) / width
            # The leak falls as the square of the distance from the seam's far end.
            after = -np.diff((1 - places.clip(0, 1)) ** 3)
            before = np.diff((1 + places.clip(-1, 0)) ** 3)
            leaks = densities[:, index, None] * after + densities[:, index + 1, None] * before
            if (LEAK * width * leaks <= share * moments.allowed[:, near]).all():
                break
            width = width // 2 if width > MIN_SEAM else 0
        result.append(Seam(width, seam.folded and width > 0))
    return result
