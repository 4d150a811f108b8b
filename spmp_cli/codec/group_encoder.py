"""Codes one group, and proves the guarantee on the samples that the decoder will write."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from spmp_cli.arrays import Floats
from spmp_cli.audio.samples import resolution, rounded
from spmp_cli.bitstream.structure import Extent, Part, Quantised, Unquantised
from spmp_cli.bitstream.syntax import GroupWriter
from spmp_cli.codec._planner import water_level
from spmp_cli.codec.audition import judge_in_basis
from spmp_cli.codec.budget import (
    before_rounding,
    block_energies,
    bundle_energies,
    less_leaks,
    sample_counts,
)
from spmp_cli.codec.coders.banded import BandedCoder
from spmp_cli.codec.coders.base import NO_HISTORIES, BlockCoder, Histories, Trial, step_index_for
from spmp_cli.codec.coders.exact import ExactCoder, error_shares
from spmp_cli.codec.landing import corrected, land
from spmp_cli.codec.lapped import join_blocks
from spmp_cli.codec.layout import GroupInput, basis_coders, lay_out
from spmp_cli.codec.synthesis import Sound, block_dictionary, block_samples
from spmp_cli.errors import SpmpError
from spmp_cli.pursuit.methods import pursue

# By effort: how far under its budget a block may land, and the steps tried to get there.
TOLERANCE = {1: 0.05, 2: 0.035, 3: 0.02}
TRIES = {1: 4, 2: 3, 3: 6}
GROUP_TOLERANCE, GROUP_TRIES = 0.002, 7
# Frames' worth of error kept spare at each end, for the cross-fade with the next group.
EDGE_RESERVE = 0.25
# A block that turns out this far over its target is given more error, in so many rounds by effort.
EASE_ABOVE, EASING_ROUNDS = 1.09, {1: 1, 2: 2, 3: 3}
# The rounds go on, up to this many, while the group as a whole is that far over.
MAX_EASING = 8
# Clipping can hide a block's error, so its budget is never eased beyond this factor.
MAX_EASED = 2.0
MAX_CORRECTIONS = 60

# `map`, or a parallel stand-in for it.
Mapper = Callable[[Callable[[Any], Any], Iterable[Any]], Iterator[Any]]


@dataclass
class EncodedGroup:
    """A group that meets its target when cut off at its ends. Arrays are (bundles, blocks)."""

    writer: GroupWriter
    original: Sound
    decoded: Sound
    energies: Floats
    errors: Floats
    allowed: Floats
    atoms: int


class _Pass(NamedTuple):
    """Every block of a group at one step, bundle after bundle."""

    trials: list[Trial]

    @property
    def error(self) -> float:
        return sum(trial.error for trial in self.trials)


def encode_group(group: GroupInput, map_blocks: Mapper) -> EncodedGroup:
    """`map_blocks` runs the pursuits that do not depend on one another."""
    if not group.frames:
        nothing = np.zeros((len(group.header.bundles), 0))
        writer, sound = GroupWriter(group.header, [], []), Sound(group.inside)
        return EncodedGroup(writer, sound, sound, nothing, nothing, nothing, 0)
    work = _Work(group, _coders(group), map_blocks)
    if group.target.level:
        work.meet_total()
    else:
        work.meet_each_block()
    return work.result()


def _coders(group: GroupInput) -> Sequence[Sequence[BlockCoder]]:
    settings, header = group.settings, group.header
    judged = settings.method == "mdct" and settings.effort == 3
    coders = basis_coders(group, lay_out(group, partial(judge_in_basis, group) if judged else None))
    if settings.unquantized or settings.method == "mdct":
        return coders
    kind = BandedCoder if settings.method == "banded" else ExactCoder
    return [
        [
            kind(
                coder, group.block(channels, coder.extent), block_dictionary(header, coder.extent),
                settings, group.checkpoint,
            )
            for coder in bundle
        ]
        for channels, bundle in zip(header.bundles, coders, strict=True)
    ]  # fmt: skip


class _Work:
    """The parts chosen so far, and the error that they really give."""

    def __init__(
        self, group: GroupInput, coders: Sequence[Sequence[BlockCoder]], map_blocks: Mapper
    ) -> None:
        self.group, self.coders, self.map_blocks = group, coders, map_blocks
        self.extents: list[Extent] = [coder.extent for coder in coders[0]]
        self.energies = bundle_energies(group.inside, group.header.bundles, self.extents)
        self.counts = sample_counts(group.header.bundles, self.extents)
        self.places = list(np.ndindex(self.energies.shape))
        self.parts: dict[tuple[int, ...], Part] = {}
        self.blocks: dict[tuple[int, ...], Floats] = {}
        self.histories: dict[tuple[int, ...], Histories] = {}
        self.own_errors, self.errors, self.allowed = np.zeros((3, *self.energies.shape))
        self.decoded: list[Floats] = []
        self.format = group.header.guaranteed_format
        self.reserved_frames = np.zeros(len(self.extents))
        self.reserved_frames[0] += EDGE_RESERVE * self.extents[0].lead
        self.reserved_frames[-1] += EDGE_RESERVE * self.extents[-1].tail

    def meet_each_block(self) -> None:
        self.allowed = self.group.target.allowed(self.energies, self.counts)
        aim = self.allowed * (1 - self.reserved_frames / [e.length for e in self.extents])
        budgets = before_rounding(aim, self.counts, resolution(self.format))
        if not self.group.header.unquantized:
            budgets = np.array([less_leaks(bundle, self.extents) for bundle in budgets])
        # A block that may be left out must not be coded for the sake of its rounding.
        budgets[self.energies <= aim] = np.inf
        changed, ceilings = np.ones(aim.shape, bool), MAX_EASED * budgets
        easing_rounds = (
            0 if self.group.header.unquantized else EASING_ROUNDS[self.group.settings.effort]
        )
        for attempt in range(MAX_CORRECTIONS):
            self._code_blocks(budgets, changed)
            errors = self._measure()
            share = np.divide(aim, errors, out=np.ones(aim.shape), where=errors > 0)
            if 0 < attempt == easing_rounds < MAX_EASING and errors.sum() * EASE_ABOVE < aim.sum():
                easing_rounds += 1
            failing = errors > aim
            easing = (share > EASE_ABOVE) & (attempt < easing_rounds) & (budgets < ceilings)
            if not (failing | easing).any():
                return
            cut = np.where(failing, share.clip(0.5, 1) ** 1.3 * (1 - 0.002 * 1.6**attempt), 1)
            # A lasting excess may be a neighbour's, or may travel as each block is mended.
            cut = _spread(cut, int(2 ** ((attempt - easing_rounds - 1) / 2)))
            changed = ((cut < 1) | easing) & (self.own_errors > 0)
            factors = np.where(easing, share.clip(1, MAX_EASED), cut.clip(0.3))
            budgets = np.where(changed, np.minimum(self.own_errors * factors, ceilings), budgets)
        raise SpmpError("a block could not be brought to the target SNR")

    def meet_total(self) -> None:
        total, frames = self.group.target.total, self.group.frames
        aim = total * (1 - self.reserved_frames.sum() / frames)
        samples = self.counts[self.energies > 0].sum() or 1.0
        budget = float(before_rounding(np.array(aim), np.array(samples), resolution(self.format)))
        if self.energies.sum() <= total:
            aim, budget = total, np.inf
        best = None
        for attempt in range(MAX_CORRECTIONS):
            self._code_together(budget)
            error = self._measure().sum()
            if error <= aim:
                best = dict(self.parts), self.errors, self.decoded
            # Rounding and cross-fades are only estimated, so there may be error left to spend.
            spare = error < aim * (1 - 4 * GROUP_TOLERANCE) and attempt < 2 and budget < np.inf
            if best and not (spare and error and self.group.settings.for_bytes):
                self.parts, self.errors, self.decoded = best
                spare_error = (total - self.errors.sum()) / (2 * len(self.errors))
                self.allowed = self.errors + spare_error * (self.energies > 0)
                return
            share = np.clip(aim / error, 0.5, 1.5) * (1 - 0.0005 * 2**attempt)
            budget = self.own_errors.sum() * max(share, 0.3)
        raise SpmpError("the recording could not be brought to the target SNR")

    def result(self) -> EncodedGroup:
        group, (bundles, blocks) = self.group, self.energies.shape
        parts = [
            [self.parts[bundle, block] for block in range(blocks)] for bundle in range(bundles)
        ]
        lead, tail = self.extents[0].lead, self.extents[-1].tail
        original = group.samples[:, group.lead - lead : group.lead + group.frames + tail]
        return EncodedGroup(
            GroupWriter(group.header, self.extents, parts),
            _ends(Sound(original, lead, tail)),
            _ends(Sound(np.concatenate(self.decoded), lead, tail)),
            self.energies,
            self.errors,
            self.allowed,
            sum(part.atoms for part in self.parts.values()),
        )

    def _measure(self) -> Floats:
        header, lead = self.group.header, self.extents[0].lead
        self.decoded, errors = [], []
        for bundle, channels in enumerate(header.bundles):
            blocks = [self.blocks[bundle, block] for block in range(len(self.extents))]
            self.decoded.append(join_blocks(self.extents, blocks))
            error = rounded(self.decoded[-1][:, lead : lead + self.group.frames], self.format)
            error -= self.group.inside[channels]
            errors.append(block_energies(error, self.extents))
        self.errors = np.array(errors)
        return self.errors

    def _keep(self, place: tuple[int, ...], part: Part, error: float) -> None:
        if part is not self.parts.get(place):
            self.blocks[place] = block_samples(self.group.header, self.extents[place[1]], part)
        self.parts[place], self.own_errors[place] = part, error

    def _code_blocks(self, budgets: Floats, changed: np.ndarray) -> None:
        """Land each changed block on its own budget."""
        # Blocks chosen for their bytes are priced by the ones before, and must go in order.
        mapper = map if self.group.settings.for_bytes else self.map_blocks
        places = [place for place in self.places if changed[place]]
        list(mapper(lambda place: self._code_block(place, float(budgets[place])), places))

    def _code_block(self, place: tuple[int, ...], budget: float) -> None:
        group, (bundle, block) = self.group, place
        group.checkpoint()
        coder = self.coders[bundle][block]
        if group.header.unquantized:
            samples = group.block(group.header.bundles[bundle], coder.extent)[0]
            dictionary = block_dictionary(group.header, coder.extent)
            found = pursue(samples, dictionary, budget, group.settings, group.checkpoint)
            self._keep(place, Unquantised(*found), min(budget, coder.energy))
            return
        histories, effort = self.histories.get(place, NO_HISTORIES), group.settings.effort
        trial = coder.empty()
        if coder.energy > budget:
            earlier = self.parts.get(place)
            guess = coder.first_guess(budget)
            if (
                isinstance(earlier, Quantised)
                and earlier.atoms
                and self.own_errors[place]
                and group.settings.for_bytes
            ):
                guess = corrected(earlier.step_index, self.own_errors[place], budget, guess[1])
            trial, _ = land(
                lambda step: coder.code(step, histories), budget, guess, TOLERANCE[effort],
                TRIES[effort],
            )  # fmt: skip
            if trial.error < budget * (1 - TOLERANCE[effort]):
                trial = coder.nearer(trial, budget)
            if earlier and trial.error <= self.own_errors[place] <= budget:
                return  # it was to be eased, and nothing nearer was found
        if (bundle, block + 1) not in self.histories:
            self.histories[bundle, block + 1] = coder.histories_after(trial.part, histories)
        self._keep(place, trial.part, trial.error)

    def _code_together(self, budget: float) -> None:
        """Spend one budget over all blocks, at one step where the method has one."""
        coders = [self.coders[bundle][block] for bundle, block in self.places]
        spectra = [coder.spectrum.ravel() for coder in coders]
        if not self.group.settings.for_bytes or sum(coder.energy for coder in coders) <= budget:
            budgets = error_shares(spectra, budget).reshape(self.energies.shape)
            self._code_blocks(budgets, np.ones(budgets.shape, bool))
            return
        level, slope = water_level(np.concatenate(spectra), budget)
        guess = step_index_for(level), slope
        passed, failed = land(self._pass, budget, guess, GROUP_TOLERANCE, GROUP_TRIES)
        trials = passed.trials
        if failed:  # the last blocks take the larger step, as many as the budget allows
            rises = [b.error - a.error for a, b in zip(trials, failed.trials, strict=True)]
            fits = np.flatnonzero(np.cumsum([0, *rises[::-1]]) <= budget - passed.error)
            split = len(trials) - fits[-1]
            trials = trials[:split] + failed.trials[split:]
        for place, trial in zip(self.places, trials, strict=True):
            self._keep(place, trial.part, trial.error)

    def _pass(self, step_index: int) -> _Pass:
        trials = []
        for bundle in self.coders:
            histories = NO_HISTORIES
            for coder in bundle:
                self.group.checkpoint()
                trials.append(coder.code(step_index, histories))
                histories = coder.histories_after(trials[-1].part, histories)
        return _Pass(trials)


def _spread(cuts: Floats, reach: int) -> Floats:
    """For each block, the deepest cut within `reach` blocks of it."""
    for _ in range(min(reach, cuts.shape[1])):
        beside = np.pad(cuts, ((0, 0), (1, 1)), constant_values=1)
        cuts = np.minimum(cuts, np.minimum(beside[:, :-2], beside[:, 2:]))
    return cuts


def _ends(sound: Sound) -> Sound:
    """Only the frames that a cross-fade with another group can touch."""
    kept = [sound.around_start(sound.lead), sound.around_end(sound.tail)]
    return sound._replace(samples=np.concatenate(kept, axis=1))
