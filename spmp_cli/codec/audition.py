"""Codes a candidate block once, to learn what it would truly cost."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from spmp_cli.arrays import energy
from spmp_cli.bitstream.structure import Extent, half_step
from spmp_cli.codec.coders.base import (
    BIT_PRICE,
    NO_HISTORIES,
    BlockCoder,
    Histories,
    step_index_for,
)
from spmp_cli.codec.layout import GroupInput, basis_coder

# About what a block's length, seam, step and SNR take, in bits.
SIDE_BITS = 17.0


class Audition(NamedTuple):
    """One block over all bundles. `cost` is its bits plus its error at the going price."""

    coders: Sequence[BlockCoder]
    angles: list[int]
    histories: list[Histories]
    bits: float
    cost: float


def audition(group: GroupInput, coders: Sequence[BlockCoder], before: Audition | None) -> Audition:
    group.checkpoint()
    histories = list(before.histories) if before else [NO_HISTORIES] * len(coders)
    bits, cost = 0.0, SIDE_BITS
    for bundle, (channels, coder) in enumerate(zip(group.header.bundles, coders, strict=True)):
        if group.target.level:
            allowed, step_index = 0.0, step_index_for(group.target.level)
        else:
            own = group.inside[channels, coder.extent.start : coder.extent.stop]
            allowed = float(group.target.allowed(np.array(energy(own)), np.array(own.size)))
            if not 0 < allowed < coder.energy:
                continue
            step_index = coder.first_guess(allowed)[0]
        trial = coder.code(step_index, histories[bundle])
        histories[bundle] = coder.histories_after(trial.part, histories[bundle])
        bits += trial.bits
        # Bits go by the logarithm of the error, which matters when it is far from the allowed.
        excess = (
            trial.error * math.log(trial.error / allowed)
            if allowed and trial.error
            else trial.error
        )
        cost += trial.bits + excess / half_step(step_index) ** 2 / BIT_PRICE
    return Audition(coders, [coder.angle for coder in coders], histories, bits, cost)


def basis_coders_like(group: GroupInput, extent: Extent, angles: list[int]) -> list[BlockCoder]:
    """One for each bundle. Keeping the given angles is free."""
    bundles = zip(group.header.bundles, angles, strict=True)
    return [basis_coder(group, channels, extent, angle) for channels, angle in bundles]


def judge_in_basis(
    group: GroupInput, extent: Extent, before: Audition | None
) -> tuple[float, Audition]:
    """The planner's judge."""
    angles = before.angles if before else [0] * len(group.header.bundles)
    heard = audition(group, basis_coders_like(group, extent, angles), before)
    return heard.cost, heard._replace(coders=())  # a judge's states are many, and must be small
