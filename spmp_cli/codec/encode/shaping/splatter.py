"""The error that a pursuit's block spreads from its two ends over all frequencies.

A coarse band's error stops short there, and so shows in the fine bands too. A pursuit would cancel
it, which takes nearly all of their atoms. The lapped basis has no such ends.
"""

import numpy as np

from spmp_cli.arrays import Floats
from spmp_cli.bitstream.bands import band_edges_hz
from spmp_cli.bitstream.structure import Extent

# About the error's power at an end over its mean. With less, sizes jump about.
END_POWER = 20.0
# Splatter falls as the square of the distance. Beyond this many radians over a fade's width, it
# falls faster by this power.
FADE_REACH, FADE_FALL = 2.0, 3
# A band with this many times its threshold needs many atoms anyway, which take the splatter in.
WELL_HEARD = 4.0


def above_splatter(thresholds: Floats, powers: Floats, extent: Extent, sample_rate: int) -> Floats:
    """Each band's threshold, raised to the splatter. The bands' `powers` are in the same unit."""
    edges = np.array([*band_edges_hz(sample_rate), sample_rate / 2]) / (sample_rate / 2)
    centres = np.pi * (edges[:-1] + edges[1:]) / 2
    gaps = np.abs(centres - centres[:, None])
    np.fill_diagonal(gaps, 1e30)  # a band's own error is no splatter
    spread = sum(
        gaps**-2 / (1 + (gaps * seam.width / FADE_REACH) ** FADE_FALL)
        for seam in (extent.left, extent.right)
    )
    errors = np.minimum(powers, thresholds) * np.diff(edges)
    splatter = END_POWER / extent.length * np.einsum("i,ij", errors, spread)
    return np.maximum(thresholds, splatter * (powers < WELL_HEARD * thresholds))
