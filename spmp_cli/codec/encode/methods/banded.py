"""The banded pursuit, choosing and rounding atoms by their error plus their bits.

Each stage runs over all blocks: descend to about the right threshold, run rounds at the context
model's prices, round the coefficients once, and trim the error onto the budget.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from spmp_cli.arrays import Integers
from spmp_cli.bitstream.structure import STEPS_PER_OCTAVE, Quantised, half_step
from spmp_cli.codec.encode.inputs import Block, GroupInput, Place
from spmp_cli.codec.encode.methods.base import (
    Histories,
    Keep,
    Method,
    PricedCoder,
    Team,
    in_context,
)
from spmp_cli.codec.encode.methods.density import dense_cells, is_busy
from spmp_cli.codec.encode.presets import Search
from spmp_cli.codec.encode.rate.levels import level_of
from spmp_cli.codec.transform.synthesis import block_dictionary
from spmp_cli.parallel.progress import Gauge
from spmp_cli.pursuit.banded import NO_TAPER, BandedPursuit, Pricing, Taper
from spmp_cli.pursuit.schedule import Schedule

# The squared error, in half steps, that one bit is worth, and that rounding adds for an atom.
BIT_PRICE, ROUNDING_ERROR = 0.225, 0.33
# Bits for an atom before the model has seen the block, and for each doubling of its level.
ATOM_BITS, LEVEL_BITS = 6.0, 1.5
# An atom in a cheap place still makes the places after it dearer.
MIN_ATOM_BITS, PRICE_WEIGHT = 3.0, 0.5
# The relative price of atoms above those that are priced, which lengthen the coded block.
UNPRICED = 1.6
ROUNDING_BITS = ROUNDING_ERROR / BIT_PRICE
USUAL_BITS = ATOM_BITS + ROUNDING_BITS
PRICING = Pricing(
    slope=PRICE_WEIGHT / USUAL_BITS,
    offset=1 - PRICE_WEIGHT * ATOM_BITS / USUAL_BITS,
    least=(MIN_ATOM_BITS + ROUNDING_BITS) / USUAL_BITS,
    unknown=UNPRICED,
)
# The threshold over the water level that gives the same error.
THRESHOLD_PER_LEVEL = 3.8
# The error goes as about this power of the threshold, and rounding raises it by this share of the
# threshold for each atom.
ERROR_SLOPE, ROUNDING_SHARE = 0.7, 0.2
LOWEST_LEVEL = 1e-280
# No step is so fine that a coefficient is more steps than this. The format holds twice as many,
# which leaves room for rounding to move it.
LARGEST_LEVEL = 1 << 28
# The descent ends once the expected error is within this factor of the budget.
NEAR, MAX_DESCENTS = 1.6, 30
# A pursuit that is still far off after so many descents, or so many roundings, has stalled.
STALLED_DESCENTS, STALLED_ROUNDINGS = 3, 3
# With this many atoms for each frame, a free choice is nearly singular, and the block is dense.
CROWDED = 0.9
# Rounded coefficients are trimmed onto a budget within this factor, at prices this much higher or
# lower in each of so many rounds. Further off, they are pursued and rounded again.
TRIM_REACH, TRIM_PRICE, TRIM_ROUNDS = 1.2, 1.5, 5
# The search for a bitrate needs sizes that follow the target closely, and so a priced round too.
BITRATE_TOLERANCE = 0.015
# A rounding that trimming cannot bring within budget is redone, at this share of the water level.
MAX_ROUNDINGS, RETREAT = 12, 0.95


def _own_level(block: Block, level: float) -> float:
    """A block's water level, given the one that its team shares."""
    return min(level * block.weight, block.ceiling)


class _AtomCoder(PricedCoder):
    """A bundle's pursuits in one block. They work in units of the block's RMS."""

    priced_beyond = 64

    def __init__(
        self,
        group: GroupInput,
        block: Block,
        level: float,
        schedule: Schedule,
        gauge: Gauge,
        stalled: bool = False,
    ) -> None:
        """If a pursuit of this block has `stalled`, all of it is taken for dense."""
        super().__init__(group.header, block)
        self._schedule, self.gauge = schedule, gauge
        self.threshold, self.is_rounded = math.inf, False
        own_level, rate = _own_level(block, level), group.header.sample_rate
        dense = dense_cells(block.spectrum, own_level, block.gains_of(block.extent.length, rate))
        self._start(dense | (stalled or group.header.redundancy == 1))

    def _start(self, dense: NDArray[np.bool_]) -> None:
        header, block, extent = self.header, self.block, self.block.extent
        schedule, gauge, rate, self._dense = self._schedule, self.gauge, header.sample_rate, dense
        self._snug = bool(dense.any())
        dictionary = block_dictionary(header, extent, self._snug)
        self.count, self._unit = dictionary.size, math.sqrt(block.energy / extent.length)
        # From a pursuit's errors to the block's.
        self._scale = self._unit**2 * extent.length / extent.support
        fades = Taper(2 * extent.left.width, 2 * extent.right.width)
        gains = block.gains_of(self.count, rate)
        self._pursuits = [
            BandedPursuit(
                row / self._unit, dictionary, schedule, gauge, NO_TAPER if cells.any() else fades,
                gains, _dense_atoms(cells, self.count), header.redundancy,
            )
            for row, cells in zip(block.rows, dense, strict=True)
        ]  # fmt: skip
        self._rounding_share = ROUNDING_SHARE
        self._reached = math.inf

    @property
    def error(self) -> float:
        return self._scale * sum(pursuit.error for pursuit in self._pursuits)

    @property
    def rounding_error(self) -> float:
        """About what rounding will add."""
        return (
            self._rounding_share
            * self._scale
            * self.threshold
            * sum(pursuit.bands.weighted_atoms for pursuit in self._pursuits)
        )

    @property
    def is_capped(self) -> bool:
        return self._unit**2 * self.threshold >= THRESHOLD_PER_LEVEL * self.block.ceiling * (
            1 - 1e-9
        )

    def aim(self, level: float) -> None:
        """Take the threshold and the step for a water level that its team shares."""
        self.threshold = THRESHOLD_PER_LEVEL * _own_level(self.block, level) / self._unit**2
        squared_half = self.threshold * self._unit**2 / (ATOM_BITS * BIT_PRICE + ROUNDING_ERROR)
        self.step_index = round(STEPS_PER_OCTAVE / 2 * math.log2(squared_half))

    def descend(self) -> None:
        for pursuit in self._pursuits:
            pursuit.descend(min(self._reached, pursuit.strongest), self.threshold)
        self._reached, self.is_rounded = self.threshold, False
        self.gauge(0.5)
        most = CROWDED * self.block.extent.support
        crowded = [[pursuit.bands.atoms > most] for pursuit in self._pursuits]
        if [True] in crowded and (crowded & ~self._dense).any():
            self._start(self._dense | crowded)
            self.descend()

    def rough_values(self) -> tuple[Integers, ...]:
        self.positions = [pursuit.bands.size for pursuit in self._pursuits]
        step = 2 * half_step(self.step_index) / self._unit
        return tuple(pursuit.bands.values(step) for pursuit in self._pursuits)

    def take_prices(self) -> float:
        """From the views that it has set out. Returns the bits of the rough values."""
        total = 0.0
        for pursuit, view in zip(self._pursuits, self.views, strict=True):
            assert view is not None
            prices, own_total = view[0].price(view[1])
            pursuit.set_prices(prices[0], PRICING)
            total += own_total
        self.views = []
        return total

    def round(self) -> None:
        largest = self._unit * max(pursuit.largest for pursuit in self._pursuits)
        if largest > LARGEST_LEVEL * 2 * half_step(self.step_index):
            self.step_index = math.ceil(STEPS_PER_OCTAVE * math.log2(largest / LARGEST_LEVEL / 2))
        half = half_step(self.step_index) / self._unit
        before, expected = self.error, self.rounding_error
        for pursuit in self._pursuits:
            pursuit.round(self.threshold, 2 * half, LEVEL_BITS * BIT_PRICE * half**2)
        if expected:  # should it have to be done again
            self._rounding_share *= min(max((self.error - before) / expected, 1), 3)
        self.is_rounded = True
        self.gauge(1.0)

    def refine(
        self, price_factor: float = 1.0, allowed: float = -math.inf, enough: float = 0.0
    ) -> None:
        """Round each band again, and keep what pays."""
        half = half_step(self.step_index) / self._unit
        for pursuit in self._pursuits:
            own = pursuit.error + (allowed - self.error) / self._scale
            pursuit.bands.run_round(
                0, price_factor * self.threshold, own, 2 * half,
                price_factor * LEVEL_BITS * BIT_PRICE * half**2, enough / self._scale,
            )  # fmt: skip

    def trim(self, allowed: float, tolerance: float) -> None:
        factor = 1.0
        for attempt in range(TRIM_ROUNDS):
            over = self.error > allowed
            if not over and (
                self.error >= allowed * (1 - tolerance)
                or attempt > 1
                or self.block.ceiling < math.inf
            ):
                break
            factor = min(factor, 1) / TRIM_PRICE if over else max(factor, 1) * TRIM_PRICE
            self.refine(factor, allowed, allowed * tolerance)

    def part(self) -> Quantised:
        block = self.block
        return Quantised(
            self.rough_values(),
            False,
            self.step_index,
            block.angle,
            False,
            0.0,
            block.balance,
            block.gains,
            self._snug,
        )


def _dense_atoms(cells: NDArray[np.bool_], count: int) -> NDArray[np.bool_] | None:
    return (
        cells.repeat(np.diff(np.arange(len(cells) + 1) * count // len(cells)))
        if cells.any()
        else None
    )


@dataclass
class _Attempt:
    """A team, and the water level at which it is being tried."""

    team: Team
    coders: list[_AtomCoder]
    level: float
    handed_in: list[tuple[Quantised, float]] | None = None

    @property
    def error(self) -> float:
        return sum(coder.error for coder in self.coders)

    def sparsest(self) -> list[tuple[Quantised, float]]:
        """Each block's part and error. The earlier ones stand if more error brought more atoms."""
        earlier, parts = self.handed_in, [coder.part() for coder in self.coders]
        if (
            not earlier
            or sum(error for _, error in earlier) > self.team.budget
            or sum(part.atoms for part, _ in earlier) >= sum(part.atoms for part in parts)
        ):
            earlier = [(part, coder.error) for part, coder in zip(parts, self.coders, strict=True)]
        self.handed_in = earlier
        return earlier

    def correct(self) -> bool:
        """Move the level toward the budget. Returns whether it was near."""
        expected = sum(
            coder.error + coder.rounding_error * (not coder.is_rounded) for coder in self.coders
        )
        room = self.team.budget / max(expected, 1e-300)
        if room > 1 and all(coder.is_capped for coder in self.coders):
            return True
        self.level *= min(max(room, 0.1), 4) ** (1 / ERROR_SLOPE)
        self.level = max(self.level, LOWEST_LEVEL)
        for coder in self.coders:
            coder.aim(self.level)
        return 1 / NEAR < room < NEAR


class Banded(Method):
    prices_bits = True

    def __init__(self, group: GroupInput) -> None:
        super().__init__(group)
        self._coders: dict[Place, _AtomCoder] = {}
        self._attempts: dict[Place, _Attempt] = {}  # by a team's first place
        self._fills_a_size = group.settings.bitrate_kbps is not None

    @property
    def search(self) -> Search:
        return self.group.preset.banded

    def trial(
        self, block: Block, level: float, histories: Histories
    ) -> tuple[float, float, float, Histories]:
        coder = _AtomCoder(
            self.group, block, level, self.group.preset.for_trials, self.group.gauge.part(0)
        )
        coder.histories = histories
        coder.aim(level)
        coder.descend()
        after, bits = coder.look(), coder.take_prices()
        worth = (
            BIT_PRICE
            * half_step(coder.step_index) ** 2
            * block.extent.length
            / block.extent.support
        )
        return bits, coder.error + coder.rounding_error, worth, after

    def fit(self, teams: list[Team], keep: Keep) -> None:
        workers = self.group.workers
        attempts = list(workers.map(self._descended, teams))
        pending = attempts
        for rounding in range(MAX_ROUNDINGS):
            fresh = [attempt for attempt in pending if not attempt.coders[0].is_rounded]
            places = [place for attempt in fresh for place in attempt.team.blocks]
            for _ in range(max(self.group.preset.for_bytes.last_rounds, self._fills_a_size)):
                list(workers.map(self._run_priced, in_context(self._coders, places)))
                for attempt in fresh:
                    attempt.correct()
            priced = self.group.preset.priced_atoms
            list(workers.map(self._round, in_context(self._coders, places) if priced else places))
            list(workers.map(self._trim, pending))
            pending = [attempt for attempt in pending if attempt.error > attempt.team.budget]
            if not pending or rounding == MAX_ROUNDINGS - 1:
                break
            for attempt in pending:
                attempt.level *= RETREAT ** (rounding + 1)
                attempt.correct()
                self._descend(attempt, stalled=rounding + 1 == STALLED_ROUNDINGS)
        self._attempts |= {next(iter(attempt.team.blocks)): attempt for attempt in attempts}
        results = (
            (place, *result)
            for attempt in attempts
            for place, result in zip(attempt.team.blocks, attempt.sparsest(), strict=True)
        )
        list(workers.map(lambda result: keep(*result), results))

    def _descended(self, team: Team) -> _Attempt:
        """The team's pursuits, near its budget, unless they are rounded and near it already."""
        attempt, blocks = self._attempts.get(next(iter(team.blocks))), list(team.blocks.values())
        if attempt and [id(coder.block) for coder in attempt.coders] == list(map(id, blocks)):
            attempt.team, capped = team, all(coder.is_capped for coder in attempt.coders)
            if attempt.error < team.budget * TRIM_REACH and (
                capped or attempt.error * TRIM_REACH > team.budget
            ):
                return attempt
            attempt.correct()
        else:
            level = level_of(blocks, team.budget, self.group.header.sample_rate)[0]
            attempt = _Attempt(
                team, [], min(level, max(block.ceiling / block.weight for block in blocks))
            )
        self._descend(attempt)
        return attempt

    def _descend(self, attempt: _Attempt, stalled: bool = False) -> None:
        group, team = self.group, attempt.team
        mapper = map if len(team.blocks) == 1 else group.workers.map

        def started(block: Block) -> _AtomCoder:
            schedule, level = group.preset.for_bytes, _own_level(block, attempt.level)
            if group.preset.for_busy_blocks and is_busy(block.spectrum, level):
                schedule = group.preset.for_busy_blocks
            coder = _AtomCoder(
                group, block, attempt.level, schedule, self.gauge_for(block), stalled
            )
            coder.aim(attempt.level)
            return coder

        first_level = attempt.level
        if stalled or not attempt.coders:
            attempt.coders = list(mapper(started, team.blocks.values()))
            self._coders |= dict(zip(team.blocks, attempt.coders, strict=True))
        for descents in range(1, MAX_DESCENTS):
            list(mapper(_AtomCoder.descend, attempt.coders))
            if attempt.correct() or (descents >= STALLED_DESCENTS and attempt.error < team.budget):
                return
            if descents == STALLED_DESCENTS and not stalled:
                attempt.level = first_level
                return self._descend(attempt, stalled=True)

    def _run_priced(self, place: Place) -> None:
        self._coders[place].take_prices()
        self._coders[place].descend()

    def _round(self, place: Place) -> None:
        coder = self._coders[place]
        if self.group.preset.priced_atoms:
            coder.take_prices()
        coder.round()
        for _ in range(self.group.preset.refining_rounds):
            coder.refine()

    def _trim(self, attempt: _Attempt) -> None:
        """Each block takes its share of the miss, and the later ones make up for the earlier."""
        left, unseen, tolerance = attempt.team.budget, attempt.error, self.search.tolerance
        if self._fills_a_size:
            tolerance = min(tolerance, BITRATE_TOLERANCE)
        for coder in attempt.coders if attempt.team.budget < math.inf else ():
            if before := coder.error:
                coder.trim(left * min(before / max(unseen, before), 1), tolerance)
            left, unseen = left - coder.error, unseen - before
