"""Block allocation: every channel meets the target in every block."""

import math

import numpy as np

from spmp_cli.arrays import Floats, energy
from spmp_cli.audio.samples import resolution
from spmp_cli.codec.encode.draft import Draft
from spmp_cli.codec.encode.inputs import Block, Place
from spmp_cli.codec.encode.methods.base import Method
from spmp_cli.codec.encode.partition._planner import water_level
from spmp_cli.codec.encode.rate.base import Allocation
from spmp_cli.codec.encode.rate.levels import level_of
from spmp_cli.codec.encode.rate.loop import least_room, meet, reserved_frames
from spmp_cli.codec.encode.rate.rounding import before_rounding, rounded_room
from spmp_cli.codec.guarantee import lengths_of


class PerBlock(Allocation):
    guards_blocks = True

    def planning_scales(self) -> tuple[Floats, bool]:
        return np.array(
            [math.sqrt(len(row) / (energy(row) or len(row))) for row in self.signal]
        ), False

    def _allowed_in(self, block: Block) -> list[float]:
        rows = self.signal[block.channels, block.extent.start : block.extent.stop]
        ratio, floor = self.group.target
        energies = map(energy, rows)
        allowed = [max(own * ratio, floor * rows.shape[1]) if own else 0.0 for own in energies]
        if self.moments:
            limits = self.moments.limit_of(block.channels, block.extent.start, block.extent.stop)
            allowed = np.where(limits > 0, np.minimum(allowed, limits), allowed).tolist()
        return allowed

    def levels(self, block: Block) -> tuple[float, ...]:
        return tuple(
            min(water_level(row, allowed)[0], allowed) if allowed else 0.0
            for row, allowed in zip(block.spectrum, self._allowed_in(block), strict=True)
        )

    def trial_aim(self, block: Block) -> tuple[float, float] | None:
        budget = _in_mixed_terms(block, self._allowed_in(block))
        return (
            (water_level(block.spectrum.ravel(), budget)[0], budget)
            if 0 < budget < block.energy
            else None
        )

    def block_levels(self, draft: Draft) -> dict[Place, float]:
        budgets, rate = self.budgets(draft), self.group.header.sample_rate
        return {
            place: block.weight * level_of([block], float(budgets[place]), rate)[0]
            for place, block in draft.blocks.items()
        }

    def _aims(self, draft: Draft) -> Floats:
        lengths = lengths_of(draft.extents)
        allowed = self.group.target.allowed(draft.reference.signal, lengths)
        return allowed * (1 - reserved_frames(draft.extents) / lengths)

    def _before_rounding(self, errors: Floats, draft: Draft) -> Floats:
        bit = resolution(self.group.header.guaranteed_format)
        return before_rounding(errors, lengths_of(draft.extents), bit)

    def budgets(self, draft: Draft) -> Floats:
        aims, signal = self._aims(draft), draft.reference.signal
        if draft.moments:
            aims = np.minimum(aims, draft.moments.limits(draft.starts))
        # A block that may be left out must not be coded for the sake of its rounding.
        idle = (signal <= aims) & (draft.reference.offsets is None or aims == 0)
        errors = np.where(idle, signal, self._before_rounding(aims, draft))
        budgets = np.full(draft.own_errors.shape, np.inf)
        for (bundle, index), block in draft.blocks.items():
            if not idle[block.channels, index].all():
                own = errors[block.channels, index].tolist()
                budgets[bundle, index] = _in_mixed_terms(block, own)
        return budgets

    def room(self, draft: Draft) -> Floats:
        aims, bit = self._aims(draft), resolution(self.group.header.guaranteed_format)
        return least_room(draft, rounded_room(aims, draft.errors, lengths_of(draft.extents), bit))

    def meet(self, draft: Draft, method: Method) -> Floats:
        meet(draft, method, self, method.search.rises, method.search.worth_a_rise)
        return self.group.target.allowed(draft.reference.signal, lengths_of(draft.extents))


def _in_mixed_terms(block: Block, errors: list[float]) -> float:
    return sum(error / scale for error, scale in zip(errors, block.error_scales, strict=True))
