"""What every way of allocating the error does."""

from abc import ABC, abstractmethod
from collections.abc import Callable

from spmp_cli.arrays import Floats
from spmp_cli.codec.encode.draft import Draft
from spmp_cli.codec.encode.inputs import Block, GroupInput, Place
from spmp_cli.codec.encode.methods.base import Method
from spmp_cli.codec.encode.moments import Moments
from spmp_cli.codec.encode.shaping.masking import Mask


class Allocation(ABC):
    """One group's error. `signal` is the group without its offsets."""

    # Whether each block has a limit of its own, which a neighbour's error must not fill.
    guards_blocks = False

    def __init__(self, group: GroupInput, signal: Floats, mask: Mask | None) -> None:
        self.group, self.signal, self.mask = group, signal, mask
        self.moments = Moments.of(group, signal)  # as they are before the blocks are known

    @abstractmethod
    def planning_scales(self) -> tuple[Floats, bool]:
        """Factors that make the channels' errors alike, and whether their water level is then 1."""

    def mask_level(self) -> float:
        """About the factor from the mask's thresholds to water levels."""
        return self.mask.level_for(self.group.target.ratio) if self.mask else 0.0

    @abstractmethod
    def levels(self, block: Block) -> tuple[float, ...]:
        """The water level of each channel of a block that is not yet mixed, or 0 for a silent
        one."""

    @abstractmethod
    def trial_aim(self, block: Block) -> tuple[float, float] | None:
        """A candidate block's water level, and its own budget or 0; None if it needs no atoms."""

    @abstractmethod
    def block_levels(self, draft: Draft) -> dict[Place, float]:
        """About the water level at which each block will be coded."""

    @abstractmethod
    def meet(self, draft: Draft, method: Method) -> Floats:
        """Code the blocks until the measured error is allowed. Returns each block's limit."""


Allocator = Callable[[GroupInput, Floats, Mask | None], Allocation]
