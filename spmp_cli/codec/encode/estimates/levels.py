"""The water level that gives an error. A coefficient of power p then keeps an error of
p / (1 + p / level)."""

import math

import numpy as np

from spmp_cli.arrays import Floats
from spmp_cli.codec.encode.estimates._bits import water_level
from spmp_cli.codec.encode.inputs import Block

# The search for a level ends once the error is within about this share of the budget.
LEVEL_TOLERANCE = 0.02


def channel_levels(spectrum: Floats, allowed: list[float]) -> tuple[float, ...]:
    """The level at which each row has its own allowed error, or 0 for one that may have none."""
    return tuple(
        min(water_level(row, own)[0], own) if own else 0.0
        for row, own in zip(spectrum, allowed, strict=True)
    )


def level_of(blocks: list[Block], budget: float, sample_rate: int) -> tuple[float, float]:
    """The level that these blocks share, and d log error / d log level.

    Infinite if none is needed.
    """
    if sum(block.energy for block in blocks) <= budget:
        return math.inf, 1.0
    spectra = [block.spectrum.ravel() for block in blocks]
    spectrum = spectra[0] if len(blocks) == 1 else np.concatenate(spectra)
    if blocks[0].gains is None:
        return water_level(spectrum, budget)
    squares = np.concatenate(
        [
            np.tile(block.weight * gains**2, len(block.spectrum))
            for block in blocks
            if (gains := block.gains_of(block.spectrum.shape[1], sample_rate)) is not None
        ]
    )
    powers, level, slope = spectrum**2, budget / squares.sum(), 1.0
    for _ in range(40):  # Newton's method on logarithms, from below
        kept = powers / (powers + level * squares)
        errors = kept * squares * level
        miss, slope = math.log(budget / errors.sum()), (errors * kept).sum() / errors.sum()
        level *= math.exp(min(miss / max(slope, 0.05), 5))
        if abs(miss) < LEVEL_TOLERANCE:
            break
    return level, slope
