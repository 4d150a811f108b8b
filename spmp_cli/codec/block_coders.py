"""Ways to turn one bundle's block into quantised values at a given step."""

import math
from itertools import product
from typing import NamedTuple

import numpy as np

from spmp_cli.arrays import Floats, Integers, Singles, energy
from spmp_cli.bitstream._context import Forecast
from spmp_cli.bitstream._levels import price_values
from spmp_cli.bitstream.model import History, forecast, remembered
from spmp_cli.bitstream.structure import (
    NO_VALUES,
    STEPS_PER_OCTAVE,
    Extent,
    Quantised,
    half_step,
)
from spmp_cli.codec._planner import water_level
from spmp_cli.codec._trellis import Trellis, round_with_dead_zone
from spmp_cli.codec.stereo import rotated
from spmp_cli.pursuit.banded import MAX_ROUNDS, NOVELTY_FOR_BYTES, BandedPursuit
from spmp_cli.pursuit.dictionary import Dictionary
from spmp_cli.pursuit.exact import Checkpoint, Selection
from spmp_cli.pursuit.methods import pursue
from spmp_cli.settings import Settings

# The squared error, in half steps, that one bit is worth. More gives sparser levels at a finer
# step for the same error.
BIT_PRICE = 0.28
# The water level of planner.h over the squared half step that gives the same error.
LEVEL_PER_STEP = 0.42
# Rounding needs a step this many indices from the trellis's for the same error.
ROUNDING_STEP_OFFSET = -10
# The model's verdicts at one step serve for steps this many indices away.
FORECAST_REACH = 12
# Bits for an atom before the model has seen the block, and for each doubling of its level.
ATOM_BITS, LEVEL_BITS = 6.0, 1.5
# An atom also costs the error of its rounding, in squared half steps.
ROUNDING_ERROR = 0.33
# An atom in a cheap place still makes the places after it dearer.
MIN_ATOM_BITS, PRICE_WEIGHT = 3.0, 0.7
# By effort: the fall of the threshold per round, and the rounds with the model's prices.
DESCENT = {2: 100.0, 3: 4.0}
PRICED_ROUNDS = {2: 0, 3: 4}
# Within this factor of the last round's threshold, the sweep that rounds adapts the atoms enough.
STALE_THRESHOLD = 3.0
# The model prices this many positions past the last atom.
PRICED_BEYOND = 64
# A block with so few atoms tries other steps, and multiples of the bit price, to use up its error.
HANDFUL, OTHER_STEPS, OTHER_PRICES = 200, (-4, 64), (0.5, 1.0, 2.0)
# A pursuit's error goes as about this power of its threshold.
ERROR_SLOPE = 0.7
# A pursuit spends this share of the error, and rounding the rest.
PURSUIT_SHARE = 0.85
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
            self.basis, self.basis, self.count, self.extent.length, step_index, histories[len(done)],
            done[0] if done else None,
        )  # fmt: skip
        self._views[len(done)] = view, step_index
        return view


class BasisCoder(BlockCoder):
    """The cosine basis, with trellis-coded quantisation."""

    basis = True

    def __init__(self, extent: Extent, spectrum: Floats, angle: int) -> None:
        super().__init__(extent, spectrum, angle)
        self._trellises = [Trellis(row) for row in spectrum]
        self._last: Trial | None = None

    def code(self, step_index: int, histories: Histories) -> Trial:
        if self._last and self._last.part.step_index == step_index:
            return self._last
        done: list[Integers] = []
        error = bits = 0.0
        for channel, trellis in enumerate(self._trellises):
            known = self._views.get(channel)
            recent = known is not None and abs(known[1] - step_index) <= FORECAST_REACH
            view = None if recent else self._forecast(step_index, histories, done)
            values, own_error, own_bits = trellis.quantise(half_step(step_index), BIT_PRICE, view)
            done.append(values)
            error, bits = error + own_error, bits + own_bits
        self._last = Trial(Quantised(tuple(done), True, step_index, self.angle, True), error, bits)
        return self._last

    def nearer(self, trial: Trial, allowed_error: float) -> Trial:
        """With a handful of atoms the error jumps about, so other steps and prices may fit."""
        if trial.part.atoms > HANDFUL:
            return trial
        first = trial.part.step_index
        for index, share in product(range(first, first + FORECAST_REACH, 2), OTHER_PRICES):
            coded = [one.quantise(half_step(index), share * BIT_PRICE) for one in self._trellises]
            values, errors, _ = zip(*coded, strict=True)
            if trial.error < sum(errors) <= allowed_error:
                trial = Trial(trial.part._replace(values=values, step_index=index), sum(errors))
        return trial


class RoundingCoder(BlockCoder):
    """The cosine basis, rounded with a dead zone. It needs no model, and so is quick."""

    basis = True

    def first_guess(self, allowed_error: float) -> tuple[int, float]:
        index, slope = super().first_guess(allowed_error)
        return index + ROUNDING_STEP_OFFSET, slope

    def code(self, step_index: int, histories: Histories) -> Trial:
        values, errors = zip(
            *(round_with_dead_zone(row, half_step(step_index)) for row in self.spectrum),
            strict=True,
        )
        return Trial(Quantised(values, True, step_index, self.angle), sum(errors))


class BandedCoder(BlockCoder):
    """Banded pursuit that chooses, drops and rounds atoms by error plus bits.

    The pursuit carries on from call to call, so a nearby step costs one sweep.
    """

    def __init__(
        self,
        basis: BlockCoder,
        block: Floats,
        dictionary: Dictionary,
        effort: int,
        checkpoint: Checkpoint,
    ) -> None:
        super().__init__(basis.extent, basis.spectrum, basis.angle)
        self.count, self._effort = dictionary.size, effort
        self._unit = math.sqrt(self.energy / dictionary.length) or 1.0
        self._pursuits = [
            BandedPursuit(row / self._unit, dictionary, NOVELTY_FOR_BYTES, checkpoint)
            for row in rotated(block, self.angle)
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
            threshold = threshold / min(max(excess ** (1 / ERROR_SLOPE), 2), DESCENT[self._effort])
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
        bit = BIT_PRICE * half**2
        for _ in self._pursuits:
            view = self._forecast(step_index, histories, done)
            values, own_error, own_bits = self._pursue(len(done), half, bit, view)
            done.append(values)
            error, bits = error + own_error, bits + own_bits
        part = Quantised(tuple(done), False, step_index, self.angle)
        return Trial(part, error * self._unit**2, bits)

    def _pursue(
        self, channel: int, half: float, bit: float, view: Forecast
    ) -> tuple[Integers, float, float]:
        pursuit, rounding_bits = self._pursuits[channel], ROUNDING_ERROR / BIT_PRICE
        threshold = (ATOM_BITS + rounding_bits) * bit
        prices = self._prices.get(channel)
        fresh = prices is None
        for _ in range(1 + PRICED_ROUNDS[self._effort] * fresh):
            if (
                fresh and self._effort > 2
            ) or not 1 / STALE_THRESHOLD < threshold / pursuit.threshold < STALE_THRESHOLD:
                pursuit.descend_to(threshold, DESCENT[self._effort], prices)
            rounded = pursuit.quantised(2 * half, threshold, prices, LEVEL_BITS * bit)
            values = rounded_values(rounded, half)
            extra_bits = np.empty(min(len(values) + PRICED_BEYOND, self.count), np.float32)
            bits = price_values(view, values, extra_bits)
            extra_bits += (1 - PRICE_WEIGHT) * (ATOM_BITS - extra_bits)
            prices = (extra_bits.clip(MIN_ATOM_BITS) + rounding_bits) / (ATOM_BITS + rounding_bits)
        assert prices is not None
        self._prices[channel] = prices
        return values, pursuit.error_with(rounded), bits


class ExactCoder(BlockCoder):
    """The paper's MP or SPMP, followed by plain rounding."""

    def __init__(
        self,
        basis: BlockCoder,
        block: Floats,
        dictionary: Dictionary,
        settings: Settings,
        checkpoint: Checkpoint,
    ) -> None:
        super().__init__(basis.extent, basis.spectrum, basis.angle)
        self._rows, self._dictionary = rotated(block, self.angle), dictionary
        self._settings, self._checkpoint = settings, checkpoint
        self._selections: list[Selection] = []
        self._pursued_to = math.inf

    def first_guess(self, allowed_error: float) -> tuple[int, float]:
        if self._pursued_to > (1 + PURSUIT_SHARE) / 2 * allowed_error:
            self._pursued_to = PURSUIT_SHARE * allowed_error
            shares = error_shares(list(self.spectrum), self._pursued_to)
            self._selections = [
                pursue(row, self._dictionary, share, self._settings, self._checkpoint)
                for row, share in zip(self._rows, shares, strict=True)
            ]
        atoms = sum(len(selection.indices) for selection in self._selections)
        spare = allowed_error - self._pursued_to
        index = STEPS_PER_OCTAVE / 2 * math.log2(spare / ROUNDING_ERROR / max(atoms, 1))
        return round(index), spare / allowed_error

    def code(self, step_index: int, histories: Histories) -> Trial:
        half, size = half_step(step_index), self._dictionary.size
        values = tuple(rounded_values(found.dense(size), half) for found in self._selections)
        error = sum(
            energy(row - self._dictionary.synthesise(half * np.pad(own, (0, size - len(own)))))
            for row, own in zip(self._rows, values, strict=True)
        )
        kappas = [found.projection_steps for found in self._selections if len(found.indices)]
        kappa = sum(kappas) / max(len(kappas), 1)
        return Trial(Quantised(values, False, step_index, self.angle, False, kappa), error)


def error_shares(spectra: list[Floats], allowed_error: float) -> Floats:
    """Split an error among spectra as one water level would."""
    energies = np.array([energy(spectrum) for spectrum in spectra])
    if energies.sum() <= allowed_error:
        return energies * 2
    level, _ = water_level(np.concatenate([part.ravel() for part in spectra]), allowed_error)
    shares = np.array([np.minimum(spectrum**2, 2 * level).sum() for spectrum in spectra])
    # What lies wholly under water is left out, if there is room, and the others share the rest.
    idle = shares >= energies * (1 - 1e-9)
    if idle.all() or energies[idle].sum() > 0.9 * allowed_error:
        return shares * (allowed_error / shares.sum())
    scale = (allowed_error - energies[idle].sum()) / shares[~idle].sum()
    return np.where(idle, energies * 2, shares * scale)
