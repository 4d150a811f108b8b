"""What all methods share."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Mapping
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from spmp_cli.arrays import Floats, Integers, energy
from spmp_cli.bitstream.blocks import forecast_for
from spmp_cli.bitstream.model._values import Forecast, History
from spmp_cli.bitstream.structure import NO_VALUES, Header, Part, Quantised, Seam
from spmp_cli.codec.encode.inputs import Block, GroupInput, Place
from spmp_cli.codec.encode.partition._planner import water_level
from spmp_cli.codec.encode.partition.seams import fade_between
from spmp_cli.codec.encode.presets import Search
from spmp_cli.parallel.progress import Gauge

# The share of a group's work that lies in fitting its blocks for the first time.
FITTING_SHARE = 0.8

Histories = tuple[History | None, ...]
NO_HISTORIES: Histories = (None, None)
# Is given each block's part and its error, from any thread.
Keep = Callable[[Place, Part, float], object]


class Allotment(NamedTuple):
    """Consecutive blocks of one bundle that share a budget."""

    blocks: dict[Place, Block]
    budget: float


class Method(ABC):
    """Approximates one group's blocks within the errors that an allocation gives it."""

    # Whether atoms are chosen by their cost in bits, not by their number.
    prices_bits = False

    def __init__(self, group: GroupInput) -> None:
        self.group = group

    @property
    def search(self) -> Search:
        return self.group.preset.paper

    def seams(self, lengths: list[int], folds: list[Seam]) -> list[Seam] | None:
        """The inner seams that it would like, given the lapped basis's; None for disjoint
        blocks."""
        return [fade_between(*pair) for pair in pairwise(lengths)]

    @abstractmethod
    def fit(self, allotments: list[Allotment], keep: Keep) -> None:
        """Approximate the blocks within their budgets. A block may come again with another."""

    def trial(
        self, block: Block, level: float, histories: Histories
    ) -> tuple[float, float, float, Histories]:
        """For the planner: a candidate's bits and error, the error that a bit is worth, and the
        histories after it. Only a method whose search has rivals needs this."""
        raise NotImplementedError

    def fit_alone(self, block: Block, budget: float) -> Part:
        """A block that is coded without any other's context."""
        parts: list[Part] = []
        self.code([Allotment({(-1, 0): block}, budget)], lambda _, part, _error: parts.append(part))
        return parts[0]

    def code(self, allotments: list[Allotment], keep: Keep) -> None:
        """`fit` the blocks that need atoms, and leave the others empty."""
        needy = []
        for blocks, budget in allotments:
            sounding = {place: block for place, block in blocks.items() if block.energy}
            capped = any(block.ceiling < math.inf for block in sounding.values())
            if capped or sum(block.energy for block in sounding.values()) > budget:
                needy.append(Allotment(sounding, budget))
            else:
                sounding = {}
            for place in blocks.keys() - sounding.keys():
                keep(place, self.empty(blocks[place]), blocks[place].energy)
        self.fit(needy, keep)

    def empty(self, block: Block) -> Part:
        return Quantised((NO_VALUES,) * len(block.spectrum))

    def gauge_for(self, block: Block) -> Gauge:
        share = len(block.spectrum) * block.extent.length / self.group.inside.size
        return self.group.gauge.part(FITTING_SHARE * share * min(self.group.gauge.left * 5, 1))


class PricedCoder:
    """A block whose values are chosen with the context model's prices in view."""

    # The model prices this many positions past the last rough value.
    priced_beyond = 0

    def __init__(self, header: Header, block: Block) -> None:
        self.header, self.block = header, block
        self.histories, self.step_index = NO_HISTORIES, 0
        self.count = block.extent.support
        self.positions = [self.count] * len(block.spectrum)  # that may be priced
        self.views: list[tuple[Forecast, Integers] | None] = []

    def rough_values(self) -> tuple[Integers, ...]:
        """About the values that it will have at `step_index`."""
        raise NotImplementedError

    def look(self) -> Histories:
        """Set out the model's views of the rough values. Returns what the next block will know."""
        values, after, self.views = self.rough_values(), list(self.histories), []
        for channel, own in enumerate(values):
            size, partner = (
                min(len(own) + self.priced_beyond, self.positions[channel]),
                values[0] if channel else None,
            )
            self.views.append(None)
            if size:
                trellis, history = self.header.method == "mdct", self.histories[channel]
                view = forecast_for(
                    self.header,
                    self.block.extent,
                    self.count,
                    size,
                    self.step_index,
                    trellis,
                    history,
                    partner,
                )
                self.views[-1], after[channel] = (
                    (view, own),
                    view.history_after(own) if len(own) else history,
                )
        return tuple(after)


def in_context(coders: Mapping[Place, PricedCoder], places: Iterable[Place]) -> Iterator[Place]:
    """Each place, once its coder has looked at the block and told the next one.

    Only this is done in order, so that the pricing and the coding need not be.
    """
    for bundle, index in places:
        after = coders[bundle, index].look()
        if following := coders.get((bundle, index + 1)):
            following.histories = after
        yield bundle, index


def error_shares(spectra: list[Floats], allowed_error: float) -> Floats:
    """Split an error among spectra as one water level would."""
    energies = np.array([energy(spectrum) for spectrum in spectra])
    if len(spectra) == 1:
        return np.array([allowed_error])
    if energies.sum() <= allowed_error:
        return energies * 2
    level, _ = water_level(np.concatenate([part.ravel() for part in spectra]), allowed_error)
    shares = np.array([np.minimum(spectrum**2, 2 * level).sum() for spectrum in spectra])
    return shares * (allowed_error / shares.sum())


def split_budgets(allotments: list[Allotment]) -> Iterator[tuple[Place, Block, float]]:
    """Each block with its own share, for a method that fits them one by one."""
    for blocks, budget in allotments:
        shares = error_shares([block.spectrum for block in blocks.values()], budget)
        yield from zip(blocks, blocks.values(), shares.tolist(), strict=True)
