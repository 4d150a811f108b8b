"""What all block coders share."""

import math
from typing import NamedTuple

import numpy as np

from spmp_cli.arrays import Floats, Integers, energy
from spmp_cli.bitstream._context import Forecast
from spmp_cli.bitstream.model import History, forecast, remembered
from spmp_cli.bitstream.structure import (
    NO_VALUES,
    STEPS_PER_OCTAVE,
    Extent,
    Quantised,
)
from spmp_cli.codec._planner import water_level

# The squared error, in half steps, that one bit is worth. More gives sparser levels at a finer
# step for the same error.
BIT_PRICE = 0.28
# The water level of planner.h over the squared half step that gives the same error.
LEVEL_PER_STEP = 0.42
# An atom also costs the error of its rounding, in squared half steps.
ROUNDING_ERROR = 0.33
# A pursuit spends this share of the error, and rounding the rest.
PURSUIT_SHARE = 0.85
# With so few atoms, a block's error jumps about from step to step.
HANDFUL = 200
MAX_LEVEL = (1 << 29) - 1

Histories = tuple[History | None, ...]
NO_HISTORIES: Histories = (None, None)


class Trial(NamedTuple):
    part: Quantised
    error: float
    bits: float = 0.0


def step_index_for(level: float) -> int:
    return round(STEPS_PER_OCTAVE / 2 * math.log2(level / LEVEL_PER_STEP))


def rounded_values(coefficients: Floats, half: float) -> Integers:
    """The nearest whole steps, counted in half steps, up to the last that is not zero."""
    used = np.flatnonzero((coefficients > half) | (coefficients < -half))
    if not len(used):
        return NO_VALUES
    levels = np.rint(coefficients[: used[-1] + 1] / (2 * half))
    return 2 * levels.clip(-MAX_LEVEL, MAX_LEVEL).astype(np.int32)


class BlockCoder:
    """`spectrum` is the block in the cosine basis, after the rotation by `angle`."""

    basis = False

    def __init__(self, extent: Extent, spectrum: Floats, angle: int) -> None:
        self.extent, self.spectrum, self.angle = extent, spectrum, angle
        self.energy = energy(spectrum)
        self.count = extent.support
        self._views: dict[int, tuple[Forecast, int]] = {}

    def first_guess(self, allowed_error: float) -> tuple[int, float]:
        """A step index for this error, and d log error / d log step^2 near it."""
        level, slope = water_level(self.spectrum.ravel(), allowed_error)
        return step_index_for(level), slope

    def code(self, step_index: int, histories: Histories) -> Trial:
        raise NotImplementedError

    def nearer(self, trial: Trial, allowed_error: float) -> Trial:
        """`trial`, or one nearer the budget that no search over steps would find."""
        return trial

    def empty(self) -> Trial:
        return Trial(Quantised((NO_VALUES,) * len(self.spectrum)), self.energy)

    def histories_after(self, part: Quantised, histories: Histories) -> Histories:
        """Close to what the bitstream will know after this block: enough to price the next."""
        after = list(histories)
        for channel, values in enumerate(part.values):
            if len(values) and channel in self._views:
                after[channel] = remembered(self._views[channel][0], values, part.step_index)
        return tuple(after)

    def _forecast(self, step_index: int, histories: Histories, done: list[Integers]) -> Forecast:
        """The model's view of the channel that follows those `done`."""
        view = forecast(
            self.basis, self.basis, self.count, self.extent.length, step_index,
            histories[len(done)], done[0] if done else None,
        )  # fmt: skip
        self._views[len(done)] = view, step_index
        return view
