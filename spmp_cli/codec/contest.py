"""Decides which blocks are cheaper as atoms of the redundant dictionary than in the basis."""

import math
from collections.abc import Sequence
from itertools import groupby

from spmp_cli.bitstream.structure import Seam
from spmp_cli.codec.audition import Audition, audition, basis_coders_like
from spmp_cli.codec.block_coders import BandedCoder, BlockCoder
from spmp_cli.codec.layout import GroupInput, fade_between
from spmp_cli.codec.synthesis import block_dictionary

# By effort: atoms are tried where the basis needs fewer bits a sample than this. They win on a
# few steady partials, seldom in denser blocks, and take longest there.
MAX_BITS_PER_SAMPLE = {1: 0.0, 2: 0.02, 3: 0.5}
# By effort: after the atoms have needed this many times the basis's bits, they sit out for a
# while, and for four times as long after each further such loss.
CLEAR_LOSS = {1: 1.0, 2: 1.1, 3: 1.5}
FIRST_PAUSE_FRAMES = 1 << 15
# Atoms may need this share of extra bits and still win. Training raises it to see more of them.
ATOM_FAVOUR = 0.0


class Contest:
    """Atoms need faded seams, which cost the basis blocks beside them, so runs win or lose."""

    def __init__(self, group: GroupInput, coders: list[list[BlockCoder]]) -> None:
        self._group = group
        self._chosen: list[Audition] = []
        for block in zip(*coders, strict=True):
            self._chosen.append(audition(group, block, self._before(len(self._chosen))))
        self._extents = [coder.extent for coder in coders[0]]

    def winners(self) -> list[Sequence[BlockCoder]]:
        """Shaped (bundles, blocks)."""
        rivals = self._rivals()
        gains = [
            heard.cost - rivals[index].cost if index in rivals else -math.inf
            for index, heard in enumerate(self._chosen)
        ]
        for ahead, run in groupby(range(len(gains)), lambda index: _leads(gains, index)):
            if ahead:
                self._adopt_if_cheaper({index: rivals[index] for index in run})
        return list(zip(*(heard.coders for heard in self._chosen), strict=True))

    def _before(self, index: int) -> Audition | None:
        return self._chosen[index - 1] if index else None

    def _faded(self, boundary: int) -> Seam:
        """The seam before this block, were one of its two sides to be atoms."""
        if boundary == len(self._extents):
            return self._extents[-1].right
        seam = self._extents[boundary].left
        if not seam.folded:
            return seam
        fade = fade_between(self._extents[boundary - 1].length, self._extents[boundary].length)
        return Seam(min(fade.width, seam.width))

    def _rivals(self) -> dict[int, Audition]:
        group, effort = self._group, self._group.settings.effort
        rivals: dict[int, Audition] = {}
        resume, pause = 0, FIRST_PAUSE_FRAMES
        for index, (basis, extent) in enumerate(zip(self._chosen, self._extents, strict=True)):
            limit = MAX_BITS_PER_SAMPLE[effort] * extent.length * group.header.channels
            if extent.start < resume or not 0 < basis.bits < limit:
                continue
            extent = extent._replace(left=self._faded(index), right=self._faded(index + 1))
            dictionary = block_dictionary(group.header, extent)
            shaped = basis_coders_like(group, extent, basis.angles)
            coders = [
                BandedCoder(
                    coder, group.block(channels, extent), dictionary, effort, group.checkpoint
                )
                for channels, coder in zip(group.header.bundles, shaped, strict=True)
            ]
            heard = audition(group, coders, rivals.get(index - 1) or self._before(index))
            rivals[index] = heard._replace(cost=heard.cost - ATOM_FAVOUR * heard.bits)
            if rivals[index].cost - basis.cost > (CLEAR_LOSS[effort] - 1) * basis.bits:
                del rivals[index]
                resume, pause = extent.stop + pause, 4 * pause
        return rivals

    def _adopt_if_cheaper(self, run: dict[int, Audition]) -> None:
        first, stop = min(run), max(run) + 1
        neighbours = {}
        if first:
            neighbours[first - 1] = (
                self._chosen[first - 1].coders[0].extent._replace(right=self._faded(first))
            )
        if stop < len(self._chosen):
            neighbours[stop] = self._extents[stop]._replace(left=self._faded(stop))
        for index, extent in neighbours.items():
            coders = basis_coders_like(self._group, extent, self._chosen[index].angles)
            run[index] = audition(self._group, coders, run.get(index - 1) or self._before(index))
        if sum(heard.cost - self._chosen[index].cost for index, heard in run.items()) < 0:
            for index, heard in run.items():
                self._chosen[index] = heard


def _leads(gains: list[float], index: int) -> bool:
    """Whether the atoms win here, or lose by less than they win on either side."""
    sides = gains[index - 1 : index + 2 : 2] if 0 < index < len(gains) - 1 else [0.0]
    return gains[index] > 0 or gains[index] + min(sides) > 0
