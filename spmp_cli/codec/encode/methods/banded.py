"""The rate-aware form of the banded pursuit."""

import math

import numpy as np

from spmp_cli.arrays import Integers, Singles
from spmp_cli.bitstream._context import Forecast
from spmp_cli.bitstream._levels import price_values
from spmp_cli.bitstream.structure import (
    STEPS_PER_OCTAVE,
    Quantised,
    half_step,
)
from spmp_cli.codec.encode.inputs import Block, GroupInput
from spmp_cli.codec.encode.methods.base import (
    BIT_PRICE,
    HANDFUL,
    LEVEL_PER_STEP,
    PURSUIT_SHARE,
    ROUNDING_ERROR,
    BlockCoder,
    Histories,
    StepMethod,
    Trial,
    rounded_values,
    step_index_for,
)
from spmp_cli.codec.transform.stereo import rotated
from spmp_cli.codec.transform.synthesis import block_dictionary
from spmp_cli.pursuit.banded import MAX_ROUNDS, NOVELTY_FOR_BYTES, BandedPursuit
from spmp_cli.pursuit.exact import Checkpoint

# Bits for an atom before the model has seen the block, and for each doubling of its level.
ATOM_BITS, LEVEL_BITS = 6.0, 1.5
# An atom in a cheap place still makes the places after it dearer.
MIN_ATOM_BITS, PRICE_WEIGHT = 3.0, 0.7
# Within this factor of the last round's threshold, the sweep that rounds adapts the atoms enough.
STALE_THRESHOLD = 3.0
# The model prices this many positions past the last atom.
PRICED_BEYOND = 64
# A pursuit's error goes as about this power of its threshold.
ERROR_SLOPE = 0.7
# The range of step indices around its own that a sparse block tries, to use up its error.
OTHER_STEPS = (-4, 64)


class BandedCoder(BlockCoder):
    """Banded pursuit that chooses, drops and rounds atoms by error plus bits.

    The pursuit carries on from call to call, so a nearby step costs one sweep.
    """

    def __init__(self, group: GroupInput, block: Block, checkpoint: Checkpoint) -> None:
        super().__init__(block)
        samples, dictionary = (
            group.block(block.channels, block.extent),
            block_dictionary(group.header, block.extent),
        )
        self.count, self._preset = dictionary.size, group.preset
        self._unit = math.sqrt(self.energy / dictionary.length) or 1.0
        self._pursuits = [
            BandedPursuit(row / self._unit, dictionary, NOVELTY_FOR_BYTES, checkpoint)
            for row in rotated(samples, self.angle)
        ]
        self._prices: dict[int, Singles] = {}

    def first_guess(self, allowed_error: float) -> tuple[int, float]:
        """The basis says little about a sparse block's atoms, so the pursuit itself is asked."""
        aim = PURSUIT_SHARE * allowed_error / self._unit**2
        threshold = max(pursuit.threshold for pursuit in self._pursuits)
        for _ in range(MAX_ROUNDS):
            excess = sum(pursuit.error for pursuit in self._pursuits) / aim
            if excess <= 1 / PURSUIT_SHARE:
                break
            threshold = threshold / min(max(excess ** (1 / ERROR_SLOPE), 2), self._preset.descent)
            for pursuit in self._pursuits:
                pursuit.run_round(threshold)
        squared_half = threshold * self._unit**2 / (ATOM_BITS * BIT_PRICE + ROUNDING_ERROR)
        return step_index_for(squared_half * LEVEL_PER_STEP), ERROR_SLOPE

    def nearer(self, trial: Trial, allowed_error: float) -> Trial:
        """With a handful of atoms, one fewer overshoots. The same ones at another step may not."""
        chosen = [np.flatnonzero(pursuit.coefficients != 0) for pursuit in self._pursuits]
        if max(map(len, chosen)) > HANDFUL:
            return trial
        indices = trial.part.step_index + np.arange(*OTHER_STEPS)
        steps = 2 * np.exp2(indices / STEPS_PER_OCTAVE)[:, None] / self._unit
        errors = self._unit**2 * np.sum(
            [
                pursuit.errors_with(atoms, np.rint(pursuit.coefficients[atoms] / steps) * steps)
                for pursuit, atoms in zip(self._pursuits, chosen, strict=True)
            ],
            axis=0,
        )
        best = np.argmax(errors * (errors <= allowed_error))
        if not trial.error < errors[best] <= allowed_error:
            return trial
        values = tuple(
            rounded_values(one.coefficients, steps[best, 0] / 2) for one in self._pursuits
        )
        return Trial(Quantised(values, False, int(indices[best]), self.angle), errors[best])

    def code(self, step_index: int, histories: Histories) -> Trial:
        done: list[Integers] = []
        error = bits = 0.0
        half = half_step(step_index) / self._unit
        for _ in self._pursuits:
            view = self._forecast(step_index, histories, done)
            values, own_error, own_bits = self._pursue(len(done), half, view)
            done.append(values)
            error, bits = error + own_error, bits + own_bits
        part = Quantised(tuple(done), False, step_index, self.angle)
        return Trial(part, error * self._unit**2, bits)

    def _pursue(self, channel: int, half: float, view: Forecast) -> tuple[Integers, float, float]:
        pursuit, rounding_bits = self._pursuits[channel], ROUNDING_ERROR / BIT_PRICE
        bit = BIT_PRICE * half**2
        threshold = (ATOM_BITS + rounding_bits) * bit
        prices = self._prices.get(channel)
        priced_rounds = self._preset.priced_rounds if prices is None else 0
        for _ in range(1 + priced_rounds):
            near = threshold / STALE_THRESHOLD < pursuit.threshold < threshold * STALE_THRESHOLD
            if priced_rounds or not near:
                pursuit.descend_to(threshold, self._preset.descent, prices)
            rounded = pursuit.quantised(2 * half, threshold, prices, LEVEL_BITS * bit)
            values = rounded_values(rounded, half)
            extra_bits = np.empty(min(len(values) + PRICED_BEYOND, self.count), np.float32)
            bits = price_values(view, values, extra_bits)
            extra_bits += (1 - PRICE_WEIGHT) * (ATOM_BITS - extra_bits)
            prices = (extra_bits.clip(MIN_ATOM_BITS) + rounding_bits) / (ATOM_BITS + rounding_bits)
        assert prices is not None
        self._prices[channel] = prices
        return values, pursuit.error_with(rounded), bits


class Banded(StepMethod):
    prices_bits = True

    def coder(self, block: Block) -> BlockCoder:
        return BandedCoder(self.group, block, self.gauge_for(block))
