"""A channel's steady offset, which is not signal."""

import math
from typing import NamedTuple

import numpy as np

from spmp_cli.arrays import Floats, Places
from spmp_cli.bitstream.structure import Extent
from spmp_cli.codec.encode.inputs import GroupInput
from spmp_cli.codec.guarantee import block_energies, lengths_of, signal_energies
from spmp_cli.codec.transform._blocks import run_energies
from spmp_cli.codec.transform.synthesis import Sound, add_offsets

CELL = 2048
# An offset is stored if its square is this share of the quietest cell's power, and it is steady:
# the cells' means stray from it by less than this share of it.
LEAST_SHARE, MOST_STRAY = 0.05, 0.5
# A stretch that is stuck at one value looks like the quietest of all. That value is no offset if
# more than `MOST_NEAR_ZERO` of the cells have means under `NEAR_ZERO` times it. The search then
# goes on without those stretches, a few times at most.
NEAR_ZERO, MOST_NEAR_ZERO, MOST_STUCK_VALUES = 0.25, 0.25, 3
# An offset is stored to this share of the quietest cell's amplitude.
FINENESS = 1 / 32
# If taking it out raised a block's energy by this factor, the atoms would have to cancel it.
MOST_RISE = 4.0
# A mean that is not stored is left out of the signal too, but takes at most this share of it.
MOST_UNSTORED = 0.2


class Reference(NamedTuple):
    """A group without its offsets. The other arrays are shaped (channels, blocks)."""

    samples: Floats
    offsets: Floats | None
    energies: Floats  # of the original
    signal: Floats  # the energies that the target refers to


def steady_offsets(samples: Floats) -> Floats:
    """For each channel, or 0. Quiet stretches show an offset best, and count the most."""
    offsets, starts = (
        np.zeros(len(samples)),
        np.arange(0, max(samples.shape[1] - CELL // 2, 1), CELL),
    )
    if not samples.size:
        return offsets
    lengths = np.diff(starts, append=samples.shape[1])
    all_means = np.add.reduceat(samples, starts, axis=1) / lengths
    all_powers = run_energies(samples, starts) / lengths
    for channel in np.flatnonzero(all_powers.any(axis=1)):
        means, powers = all_means[channel], all_powers[channel]
        cells = sounding = powers > 0
        for _ in range(MOST_STUCK_VALUES):
            offset = _offset_in(samples[channel], starts[cells], means[cells], powers[cells])
            if (np.abs(means[sounding]) < NEAR_ZERO * abs(offset)).mean() <= MOST_NEAR_ZERO:
                offsets[channel] = offset
                break
            cells = cells & (np.abs(means - offset) > MOST_STRAY * abs(offset))
            if not cells.any():
                break
    return offsets


def _offset_in(row: Floats, starts: Places, means: Floats, powers: Floats) -> float:
    """What these cells of one channel show, or 0."""
    variances = np.maximum(powers - means**2, 1e-14 * powers)
    weights = variances.min() / variances
    offset = float((weights * means).sum() / weights.sum())
    stray = (weights * (means - offset) ** 2).sum() / weights.sum()
    if offset**2 <= LEAST_SHARE * variances.min() or stray >= (MOST_STRAY * offset) ** 2:
        return 0.0
    quietest = row[starts[variances.argmin()] :][:CELL]
    unit = 2.0 ** math.floor(math.log2(FINENESS * math.sqrt(variances.min())))
    return quietest[0] if (quietest == quietest[0]).all() else round(offset / unit) * unit


def roughly_centred(samples: Floats, offsets: Floats) -> Floats:
    """Before the blocks are known: every sample but the zeros, less its channel's offset."""
    return samples - offsets[:, None] * (samples != 0) if offsets.any() else samples


def without_mean(energies: Floats, sums: Floats, lengths: Floats, means: Floats) -> Floats:
    """Energies about `means`, where that lowers them, given the samples' sums."""
    about_means = energies - means * (2 * sums - lengths * means)
    return np.clip(about_means, (1 - MOST_UNSTORED) * energies, energies)


def reference_for(group: GroupInput, offsets: Floats, extents: list[Extent]) -> Reference:
    """A block that is silent, or lies far nearer to zero than to the offset, has none."""
    energies = block_energies(group.inside, extents)
    if not group.plan.quantised:
        return Reference(group.samples, None, energies, energies)
    samples, per_block, signal = group.samples, None, energies
    sound = Sound(samples, group.lead, samples.shape[1] - group.lead - group.frames)
    if offsets.any():
        lengths, offsets = lengths_of(extents), offsets[:, None]
        sums = np.add.reduceat(group.inside, [extent.start for extent in extents], axis=1)
        centred = energies - offsets * (2 * sums - lengths * offsets)
        # Under global allocation no block needs a precision of its own.
        suits = centred < MOST_RISE * energies if group.plan.guards_blocks else energies > 0
        per_block = offsets * suits
        sound = sound._replace(samples=samples.copy())
        add_offsets(sound.samples, -sound.lead, extents, -per_block)
        signal = signal_energies(energies, sound.inside, extents)
    sums = np.add.reduceat(sound.inside, [extent.start for extent in extents], axis=1)
    means = sums.sum(axis=1, keepdims=True) / group.frames
    signal = without_mean(signal, sums, lengths_of(extents), means)
    return Reference(sound.samples, per_block, energies, signal)
