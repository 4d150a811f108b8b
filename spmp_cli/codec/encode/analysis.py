"""Transforms and mixes blocks, which every fitter starts from."""

import math
from collections.abc import Callable

from spmp_cli.arrays import Floats, energy
from spmp_cli.bitstream.structure import MAX_BALANCE, STEPS_PER_OCTAVE, Extent
from spmp_cli.codec.encode.inputs import Block, GroupInput
from spmp_cli.codec.encode.rotation import cheapest_angle
from spmp_cli.codec.transform.lapped import to_basis
from spmp_cli.codec.transform.stereo import mixed
from spmp_cli.fourier.cosine import dct2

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


def with_mixing(block: Block, levels: Levels, before: Block | None) -> Block:
    """The balance gives each of the two channels its own water level."""
    if len(block.spectrum) == 1 or not block.energy:
        return block._replace(angle=before.angle, balance=before.balance) if before else block
    first, second = levels(block)
    balance, level = 0, max(first, second)
    if first and second:
        best = STEPS_PER_OCTAVE / 2 * (math.log2(first) - math.log2(second))
        balance = min(max(round(best), -MAX_BALANCE), MAX_BALANCE)
        level = math.sqrt(first) * math.sqrt(second)
    angle = cheapest_angle(mixed(block.spectrum, 0, balance), level, before.angle if before else 0)
    spectrum = mixed(block.spectrum, angle, balance)
    share = block.extent.length / spectrum.shape[1]
    return block._replace(
        spectrum=spectrum, energy=share * energy(spectrum), angle=angle, balance=balance
    )
