"""What all methods share."""

import math
from abc import ABC, abstractmethod
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from spmp_cli.arrays import Floats, Integers, energy
from spmp_cli.bitstream._context import Forecast
from spmp_cli.bitstream.model import History, forecast, remembered
from spmp_cli.bitstream.structure import (
    NO_VALUES,
    STEPS_PER_OCTAVE,
    Quantised,
    Seam,
)
from spmp_cli.codec.encode.draft import Draft, Place
from spmp_cli.codec.encode.inputs import Block, GroupInput
from spmp_cli.codec.encode.partition._planner import water_level
from spmp_cli.codec.encode.partition.seams import fade_between
from spmp_cli.codec.encode.rate.step_search import corrected, search_step
from spmp_cli.parallel.progress import Gauge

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
GROUP_TOLERANCE, GROUP_TRIES = 0.002, 7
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
    """Quantises one block at any step."""

    basis = False

    def __init__(self, block: Block) -> None:
        self.block, self.energy = block, block.energy
        _, self.extent, self.spectrum, self.angle = block
        self.count = self.extent.support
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


class Method(ABC):
    """Approximates one group's blocks within the errors that an allocation gives it."""

    # Whether blocks overlap at their seams, and whether atoms are chosen by their cost in bits.
    overlaps, prices_bits = True, False

    def __init__(self, group: GroupInput) -> None:
        self.group = group

    def seams(self, lengths: list[int], folds: list[Seam]) -> list[Seam]:
        """The inner seams that it would like, given those that suit the lapped basis."""
        return [fade_between(*pair) for pair in pairwise(lengths)]

    @abstractmethod
    def fit_block(self, draft: Draft, place: Place, budget: float) -> None:
        """Keep in `draft` a part whose own error is within `budget`."""

    def fit_each(self, draft: Draft, budgets: dict[Place, float]) -> None:
        """Fit each of these blocks to its own budget."""
        # Blocks chosen for their bits are priced by the ones before, and must go in order.
        mapper = map if self.prices_bits else self.group.workers.map
        list(mapper(lambda item: self.fit_block(draft, *item), budgets.items()))

    def fit_together(self, draft: Draft, budget: float) -> None:
        """Spend one budget over all blocks."""
        shares = error_shares([block.spectrum.ravel() for block in draft.blocks.values()], budget)
        self.fit_each(draft, dict(zip(draft.blocks, shares.tolist(), strict=True)))

    def gauge_for(self, block: Block) -> Gauge:
        return self.group.gauge.part(
            len(block.spectrum) * block.extent.length / self.group.inside.size
        )


class _Pass(NamedTuple):
    """Every block of a group at one step, bundle after bundle."""

    trials: list[Trial]

    @property
    def error(self) -> float:
        return sum(trial.error for trial in self.trials)


class StepMethod(Method):
    """A method that meets a budget by searching for the quantiser's step."""

    def __init__(self, group: GroupInput) -> None:
        super().__init__(group)
        self._coders: dict[Place, BlockCoder] = {}
        self._histories: dict[Place, Histories] = {}

    @abstractmethod
    def coder(self, block: Block) -> BlockCoder: ...

    def _coder_at(self, draft: Draft, place: Place) -> BlockCoder:
        if place not in self._coders:
            self._coders[place] = self.coder(draft.blocks[place])
        return self._coders[place]

    def fit_block(self, draft: Draft, place: Place, budget: float) -> None:
        self.group.gauge()
        coder, preset = self._coder_at(draft, place), self.group.preset
        histories, trial = self._histories.get(place, NO_HISTORIES), coder.empty()
        if coder.energy > budget:
            earlier, earlier_error = draft.parts.get(place), draft.own_errors[place]
            guess = coder.first_guess(budget)
            if (
                isinstance(earlier, Quantised)
                and earlier.atoms
                and earlier_error
                and self.prices_bits
            ):
                guess = corrected(earlier.step_index, earlier_error, budget, guess[1])
            trial, _ = search_step(
                lambda step: coder.code(step, histories), budget, guess, preset.tolerance,
                preset.step_tries,
            )  # fmt: skip
            if trial.error < budget * (1 - preset.tolerance):
                trial = coder.nearer(trial, budget)
            if earlier and trial.error <= earlier_error <= budget:
                return  # it was to be eased, and nothing nearer was found
        if (following := (place[0], place[1] + 1)) not in self._histories:
            self._histories[following] = coder.histories_after(trial.part, histories)
        draft.keep(place, trial.part, trial.error)

    def fit_together(self, draft: Draft, budget: float) -> None:
        blocks = draft.blocks.values()
        if not self.prices_bits or sum(block.energy for block in blocks) <= budget:
            return super().fit_together(draft, budget)

        def code_all(step_index: int) -> _Pass:
            trials, histories = [], NO_HISTORIES
            for place in draft.blocks:
                self.group.gauge()
                coder, histories = (
                    self._coder_at(draft, place),
                    histories if place[1] else NO_HISTORIES,
                )
                trials.append(coder.code(step_index, histories))
                histories = coder.histories_after(trials[-1].part, histories)
            return _Pass(trials)

        level, slope = water_level(np.concatenate([b.spectrum.ravel() for b in blocks]), budget)
        guess = step_index_for(level), slope
        passed, failed = search_step(code_all, budget, guess, GROUP_TOLERANCE, GROUP_TRIES)
        trials = passed.trials
        if failed:  # the last blocks take the larger step, as many as the budget allows
            rises = [b.error - a.error for a, b in zip(trials, failed.trials, strict=True)]
            fits = np.flatnonzero(np.cumsum([0, *rises[::-1]]) <= budget - passed.error)
            split = len(trials) - fits[-1]
            trials = trials[:split] + failed.trials[split:]
        for place, trial in zip(draft.blocks, trials, strict=True):
            draft.keep(place, trial.part, trial.error)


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
