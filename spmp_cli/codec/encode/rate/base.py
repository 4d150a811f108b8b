"""What every way of allocating the error does."""

from abc import ABC, abstractmethod
from typing import TYPE_CHECKING

import numpy as np

from spmp_cli.arrays import Floats
from spmp_cli.bitstream.structure import Extent

if TYPE_CHECKING:
    from spmp_cli.codec.encode.draft import Draft
    from spmp_cli.codec.encode.methods.base import BlockCoder, Method

# Frames' worth of error kept spare, per frame of the cross-fade with the next group.
EDGE_RESERVE = 0.25
MAX_CORRECTIONS = 60


class Allocation(ABC):
    """One group's error."""

    # Whether each block has a limit of its own, which a neighbour's error must not fill.
    guards_blocks: bool
    # One for all blocks, or 0 if each has its own.
    water_level: float

    @abstractmethod
    def water_level_of(self, spectrum: Floats) -> float:
        """The water level at which a block will be coded."""

    @abstractmethod
    def trial_aim(self, coder: "BlockCoder") -> tuple[int, float] | None:
        """A candidate block's step index and its own limit or 0; None if it needs no atoms."""

    @abstractmethod
    def meet(self, draft: "Draft", method: "Method") -> Floats:
        """Code the blocks until the measured error is allowed. Returns each block's limit."""


def reserved_frames(extents: list[Extent]) -> Floats:
    reserved = np.zeros(len(extents))
    reserved[0] += EDGE_RESERVE * extents[0].lead
    reserved[-1] += EDGE_RESERVE * extents[-1].tail
    return reserved
