"""The error that a seam carries from a loud block into a quiet one."""

import numpy as np

from spmp_cli.arrays import Floats
from spmp_cli.bitstream.structure import Seam

# A seam moves this many frames' worth of error, per frame of its width, to the other side.
LEAK = 0.16
# Seams narrow until a louder neighbour's error takes no more than this share of a block's. A fade
# gets less room, since a pursuit's error can be many times its mean at a block's end.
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
