"""Decides which blocks are cheaper as atoms of the redundant dictionary than in the basis."""

import math
from itertools import groupby

from spmp_cli.bitstream.structure import Extent, Seam
from spmp_cli.codec.block_coders import (
    NO_HISTORIES,
    BandedCoder,
    BasisCoder,
    BlockCoder,
    Histories,
    step_index_for,
)
from spmp_cli.codec.layout import GroupInput, basis_coder, fade_between
from spmp_cli.codec.synthesis import block_dictionary

# By effort: the pursuit is tried where the basis needs fewer bits a sample than this. It seldom
# wins in denser blocks, and takes longest there.
MAX_BITS_PER_SAMPLE = {1: 0.0, 2: 0.1, 3: 1.0}
# Atoms win if they need no more than this share of extra bits.
ATOM_FAVOUR = 0.0


class _Entry:
    """One block's coders over all bundles, and their cost in bits."""

    def __init__(
        self, coders: list[BlockCoder], steps: list[int | None], histories: list[Histories]
    ) -> None:
        self.coders, self.histories = coders, list(histories)
        self.cost = self.bits = 0.0
        for bundle, (coder, step) in enumerate(zip(coders, steps, strict=True)):
            if step is not None:
                trial = coder.code(step, histories[bundle])
                self.histories[bundle] = coder.histories_after(trial.part, histories[bundle])
                self.cost += trial.cost()
                self.bits += trial.bits


class Contest:
    """Atoms need faded seams, which cost the basis blocks beside them, so runs win or lose."""

    def __init__(self, group: GroupInput, coders: list[list[BasisCoder]]) -> None:
        self._group = group
        self._blocks = [list(block) for block in zip(*coders, strict=True)]
        self._extents = [block[0].extent for block in self._blocks]
        allowed = group.allowed(self._extents)
        self._steps = [
            [self._step(coder, error) for coder, error in zip(block, errors, strict=True)]
            for block, errors in zip(self._blocks, allowed.T, strict=True)
        ]
        self._histories = [[NO_HISTORIES] * len(coders)]

    def _step(self, coder: BasisCoder, allowed_error: float) -> int | None:
        if not 0 < allowed_error < coder.energy:
            return None
        level = self._group.target.level
        return step_index_for(level) if level else coder.first_guess(allowed_error)[0]

    def winners(self) -> list[list[BlockCoder]]:
        """Shaped (bundles, blocks)."""
        chosen: list[_Entry] = []
        for block, steps in zip(self._blocks, self._steps, strict=True):
            chosen.append(_Entry(list(block), steps, self._histories[-1]))
            self._histories.append(chosen[-1].histories)
        rivals: list[_Entry | None] = []
        for index, entry in enumerate(chosen):
            rivals.append(self._rival(index, entry, rivals[-1] if rivals else None))
        gains = [
            entry.cost - rival.cost if rival else -math.inf
            for entry, rival in zip(chosen, rivals, strict=True)
        ]
        for ahead, run in groupby(range(len(gains)), lambda index: self._leads(gains, index)):
            if ahead:
                self._adopt_if_cheaper(chosen, {i: rival for i in run if (rival := rivals[i])})
        return [list(bundle) for bundle in zip(*(entry.coders for entry in chosen), strict=True)]

    @staticmethod
    def _leads(gains: list[float], index: int) -> bool:
        """Whether the atoms win here, or lose by less than they win on either side."""
        sides = gains[index - 1 : index + 2 : 2] if 0 < index < len(gains) - 1 else [0.0]
        return gains[index] > 0 or gains[index] + min(sides) > 0

    def _faded(self, boundary: int) -> Seam:
        """The seam before this block, were one of its two sides to be atoms."""
        if boundary == len(self._extents):
            return self._extents[-1].right
        seam = self._extents[boundary].left
        if not seam.folded:
            return seam
        fade = fade_between(*(extent.length for extent in self._extents[boundary - 1 : boundary + 1]))
        return Seam(min(fade.width, seam.width))

    def _reshaped(self, index: int, extent: Extent) -> list[BasisCoder]:
        return [
            basis_coder(self._group, channels, extent, coder.angle)
            for channels, coder in zip(self._group.header.bundles, self._blocks[index], strict=True)
        ]

    def _rival(self, index: int, basis: _Entry, before: _Entry | None) -> _Entry | None:
        group = self._group
        group.checkpoint()
        extent = self._extents[index]
        limit = MAX_BITS_PER_SAMPLE[group.settings.effort] * extent.length * group.header.channels
        if not 0 < basis.bits < limit:
            return None
        extent = extent._replace(left=self._faded(index), right=self._faded(index + 1))
        dictionary = block_dictionary(group.header, extent)
        coders: list[BlockCoder] = [
            BandedCoder(coder, group.block(channels, extent), dictionary, group.settings.effort)
            for channels, coder in zip(
                group.header.bundles, self._reshaped(index, extent), strict=True
            )
        ]
        histories = before.histories if before else self._histories[index]
        rival = _Entry(coders, self._steps[index], histories)
        rival.cost -= ATOM_FAVOUR * rival.bits
        return rival

    def _adopt_if_cheaper(self, chosen: list[_Entry], run: dict[int, _Entry]) -> None:
        first, last = min(run), max(run)
        for index, side, boundary in ((first - 1, "right", first), (last + 1, "left", last + 1)):
            if 0 <= index < len(chosen):
                extent, seam = chosen[index].coders[0].extent, self._faded(boundary)
                extent = extent._replace(right=seam) if side == "right" else extent._replace(left=seam)
                coders: list[BlockCoder] = list(self._reshaped(index, extent))
                run[index] = _Entry(coders, self._steps[index], self._histories[index])
        if sum(entry.cost - chosen[index].cost for index, entry in run.items()) < 0:
            for index, entry in run.items():
                chosen[index] = entry
