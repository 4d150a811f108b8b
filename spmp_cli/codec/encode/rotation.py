"""Chooses the rotation of a channel pair that leaves most of the sound in the first channel."""

import math

import numpy as np

from spmp_cli.arrays import Floats, energy
from spmp_cli.bitstream.structure import ANGLES, COARSE_ANGLE
from spmp_cli.codec.encode.estimates._bits import above_level, rotation_bits
from spmp_cli.codec.transform.stereo import direction

# About what the bitstream spends on a new coarse angle, and on a fine one.
COARSE_BITS, FINE_BITS = 9, 16


def principal_angle(pair: Floats) -> int:
    """The direction with the most energy."""
    product = float(np.einsum("i,i", *pair))
    return _angle_of(energy(pair[0]) - energy(pair[1]), 2 * product)


def _angle_of(difference_of_squares: float, twice_the_product: float) -> int:
    return round(math.atan2(twice_the_product, difference_of_squares) / math.tau * ANGLES) % ANGLES


def cheapest_angle(coefficients: Floats, level: float, previous: int) -> int:
    """The angle that promises the fewest bits at this water level."""
    if not all(map(energy, coefficients)):
        return principal_angle(coefficients)  # only this keeps a silent channel silent
    pair, by_energy, by_count = above_level(coefficients, level)
    if not pair.size:
        return previous
    # Bits go by the logarithm, so every coded coefficient has a like say, loud or not.
    common = _angle_of(*by_count)
    side_bits = {
        _angle_of(*by_energy): FINE_BITS,
        (common + COARSE_ANGLE // 2) // COARSE_ANGLE * COARSE_ANGLE % ANGLES: COARSE_BITS,
        previous: 0,
    }
    return min(
        side_bits,
        key=lambda angle: side_bits[angle] + rotation_bits(pair, *direction(angle), level),
    )
