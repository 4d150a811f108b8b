"""What every fitter starts from: blocks in the cosine basis, each pair balanced and rotated."""

import math
from collections.abc import Callable

import numpy as np

from spmp_cli.arrays import Floats, energy
from spmp_cli.bitstream.structure import ANGLES, COARSE_ANGLE, MAX_BALANCE, STEPS_PER_OCTAVE, Extent
from spmp_cli.codec.encode.estimates._bits import above_level, rotation_bits
from spmp_cli.codec.encode.inputs import Block, GroupInput
from spmp_cli.codec.transform.lapped import to_basis
from spmp_cli.codec.transform.stereo import direction, mixed
from spmp_cli.fourier.cosine import dct2

# About what the bitstream spends on a new coarse angle, and on a fine one.
COARSE_BITS, FINE_BITS = 9, 16
# A pair's angle and balance.
Mixing = tuple[int, int]
# Given a pair's block, the water level at which each channel alone would be coded, or 0 if silent.
Levels = Callable[[Block], tuple[float, ...]]


def transformed(group: GroupInput, channels: slice, extent: Extent, samples: Floats) -> Block:
    """A block that is not yet mixed. A pursuit needs only a rough spectrum, of its own frames."""
    if group.plan.method.lapped:
        spectrum = to_basis(samples, extent)
    else:
        spectrum = dct2(samples[:, extent.lead : extent.lead + extent.length])
    share = extent.length / spectrum.shape[1]
    return Block(channels, extent, samples, spectrum, share * energy(spectrum))


def with_mixing(block: Block, levels: Levels, before: Mixing = (0, 0)) -> Block:
    """The balance gives each channel its own water level. The mixing `before` costs no bits."""
    if len(block.spectrum) == 1 or not block.energy:
        return block._replace(angle=before[0], balance=before[1])
    first, second = levels(block)
    balance, level = 0, max(first, second)
    if first and second:
        best = STEPS_PER_OCTAVE / 2 * (math.log2(first) - math.log2(second))
        balance = min(max(round(best), -MAX_BALANCE), MAX_BALANCE)
        level = math.sqrt(first) * math.sqrt(second)
    angle = cheapest_angle(mixed(block.spectrum, 0, balance), level, before[0])
    spectrum = mixed(block.spectrum, angle, balance)
    share = block.extent.length / spectrum.shape[1]
    return block._replace(
        spectrum=spectrum, energy=share * energy(spectrum), angle=angle, balance=balance
    )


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
