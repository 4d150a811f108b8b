"""Chooses the rotation of a channel pair that leaves most of the sound in the first channel."""

import math

import numpy as np

from spmp_cli.arrays import Floats
from spmp_cli.bitstream.structure import ANGLES, COARSE_ANGLE
from spmp_cli.codec.encode.partition._planner import rotation_bits
from spmp_cli.codec.transform.stereo import direction

# About what the bitstream spends on a new coarse angle, and on a fine one.
COARSE_BITS, FINE_BITS = 9, 16


def principal_angle(pair: Floats, weighted: Floats | None = None) -> int:
    """The direction with the most energy, or the most of `pair * weighted`."""
    moments = np.einsum("ai,bi->ab", pair, pair if weighted is None else weighted)
    turn = math.atan2(2 * moments[0, 1], moments[0, 0] - moments[1, 1]) / 2
    return round(turn / math.pi * ANGLES) % ANGLES


def cheapest_angle(coefficients: Floats, level: float, previous: int) -> int:
    """The angle that promises the fewest bits at this water level."""
    if not coefficients.any(axis=1).all():
        return principal_angle(coefficients)  # only this keeps a silent channel silent
    power = np.einsum("ai,ai->i", coefficients, coefficients)
    audible = np.flatnonzero(power > level)
    if not len(audible):
        return previous
    pair = coefficients.take(audible, axis=1)
    # Bits go by the logarithm, so every coded coefficient has a like say, loud or not.
    common = principal_angle(pair, pair / (power[audible] + 4 * level))
    side_bits = {
        principal_angle(pair): FINE_BITS,
        (common + COARSE_ANGLE // 2) // COARSE_ANGLE * COARSE_ANGLE % ANGLES: COARSE_BITS,
        previous: 0,
    }
    return min(
        side_bits,
        key=lambda angle: side_bits[angle] + rotation_bits(pair, *direction(angle), level),
    )
