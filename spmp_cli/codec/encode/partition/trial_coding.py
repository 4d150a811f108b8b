"""Codes a candidate block once, to learn what it would truly cost."""

import math
from typing import NamedTuple

from spmp_cli.bitstream.structure import Extent, half_step
from spmp_cli.codec.encode.analysis import analysed
from spmp_cli.codec.encode.inputs import GroupInput
from spmp_cli.codec.encode.methods.base import BIT_PRICE, NO_HISTORIES, Histories, StepMethod
from spmp_cli.codec.encode.rate.base import Allocation

# About what a block's length, seam, step and SNR take, in bits.
SIDE_BITS = 17.0


class Context(NamedTuple):
    """What a block leaves to the next, for each bundle."""

    angles: list[int]
    histories: list[Histories]


def trial_cost(
    group: GroupInput,
    method: StepMethod,
    allocation: Allocation,
    extent: Extent,
    before: Context | None,
) -> tuple[float, Context]:
    """The block's bits over all bundles, plus its error at the going price."""
    group.gauge()
    bundles = group.header.bundles
    before = before or Context([0] * len(bundles), [NO_HISTORIES] * len(bundles))
    angles, histories = list(before.angles), list(before.histories)
    cost = SIDE_BITS
    for bundle, channels in enumerate(bundles):
        block = analysed(group, allocation, channels, extent, angles[bundle])
        coder, angles[bundle] = method.coder(block), block.angle
        if not (aim := allocation.trial_aim(coder)):
            continue
        step_index, allowed = aim
        trial = coder.code(step_index, histories[bundle])
        histories[bundle] = coder.histories_after(trial.part, histories[bundle])
        # Bits go by the logarithm of the error, which matters when it is far from the allowed.
        excess = trial.error * (math.log(trial.error / allowed) if allowed and trial.error else 1)
        cost += trial.bits + excess / half_step(step_index) ** 2 / BIT_PRICE
    return cost, Context(angles, histories)
