"""Decides which blocks are cheaper as atoms of the redundant dictionary than in the basis."""

from collections.abc import Sequence

from spmp_cli.bitstream.structure import Extent, Seam
from spmp_cli.codec.audition import Audition, audition, basis_coders_like
from spmp_cli.codec.coders.banded import BandedCoder
from spmp_cli.codec.coders.base import BlockCoder
from spmp_cli.codec.layout import GroupInput, fade_between
from spmp_cli.codec.synthesis import block_dictionary

# By effort: atoms are tried where the basis needs fewer bits a sample than this. They win on a
# few steady partials, seldom in denser blocks, and take longest there.
MAX_BITS_PER_SAMPLE = {2: 0.02, 3: 0.5}
# By effort: after the atoms have needed this many times the basis's bits, they sit out for a
# while, and for four times as long after each further such loss.
CLEAR_LOSS = {2: 1.1, 3: 1.5}
FIRST_PAUSE_FRAMES = 1 << 15
# By effort: the share of a block's bits that atoms must save to start a run or to lengthen it.
MIN_GAIN = {2: 0.05, 3: 0.0}
# A fade can add this many bits to a basis block, which is then no sign of a dense sound.
FADE_BITS = 3000
# The basis meets a fade with a ramp of short blocks. Atoms take over this many frames of those at
# once, as one block.
RAMP_FRAMES = 8192
# By effort: two blocks of atoms are tried as one if that is no longer than this.
MAX_MERGED_FRAMES = {2: 16384, 3: 65536}
# Atoms may need this share of extra bits and still win. Training raises it to see more of them.
ATOM_FAVOUR = 0.0


Plan = list[Audition]


class Contest:
    """Atoms need faded seams, which are dear for the basis blocks beside them.

    So a block that atoms win is only a seed. It grows into a run, which wins or loses as a whole.
    """

    def __init__(self, group: GroupInput) -> None:
        self._group, self._effort = group, group.settings.effort

    def winners(self, coders: list[list[BlockCoder]]) -> list[Sequence[BlockCoder]]:
        """`coders` and the result are shaped (bundles, blocks)."""
        plan: Plan = []
        for block in zip(*coders, strict=True):
            plan.append(audition(self._group, block, plan[-1] if plan else None))
        frame, pause = 0, FIRST_PAUSE_FRAMES
        while (index := self._next_seed(plan, frame)) is not None:
            basis, rival = plan[index], self._atoms(plan, index, index + 1)
            frame = _extent(basis).stop
            if rival.cost - basis.cost > (CLEAR_LOSS[self._effort] - 1) * basis.bits:
                frame, pause = frame + pause, 4 * pause
            elif basis.cost - rival.cost > MIN_GAIN[self._effort] * basis.bits:
                grown, frame = self._grown(self._spliced(plan, index, index + 1, rival), index)
                plan = min(plan, grown, key=_cost)
        return list(zip(*(heard.coders for heard in plan), strict=True))

    def _next_seed(self, plan: Plan, frame: int) -> int | None:
        for index, heard in enumerate(plan):
            if _extent(heard).start >= frame and 0 < heard.bits < self._most_bits(heard):
                return index
        return None

    def _most_bits(self, heard: Audition) -> float:
        samples = _extent(heard).length * self._group.header.channels
        return MAX_BITS_PER_SAMPLE[self._effort] * samples

    def _grown(self, plan: Plan, seed: int) -> tuple[Plan, int]:
        """The plan with the run around `seed` as long as pays, and the frame where it stops."""
        first = last = seed
        while longer := self._first_gain(plan, self._spans_beside(plan, last, 1)):
            plan, last = longer, last + 1
        while longer := self._first_gain(plan, self._spans_beside(plan, first, -1)):
            removed = len(plan) - len(longer)
            plan, first, last = longer, first - 1 - removed, last - removed
        while first < last and not self._group.header.block_size:
            length = _extent(plan[first]).length + _extent(plan[first + 1]).length
            spans = [(first, first + 2)] * (length <= MAX_MERGED_FRAMES[self._effort])
            if merged := self._first_gain(plan, spans):
                plan, last = merged, last - 1
            else:
                first += 1
        return plan, _extent(plan[last]).stop

    def _spans_beside(self, plan: Plan, index: int, way: int) -> list[tuple[int, int]]:
        """Runs of basis blocks to try as one block of atoms: the whole ramp, then its nearest."""
        ramp: list[int] = []
        frames = 0
        while 0 <= (index := index + way) < len(plan) and plan[index].bits:
            frames += _extent(plan[index]).length
            whole = frames > RAMP_FRAMES or self._group.header.block_size
            dense = plan[index].bits > self._most_bits(plan[index]) + FADE_BITS
            if dense or not plan[index].coders[0].basis or (ramp and whole):
                break
            ramp.append(index)
        spans = [(min(part), max(part) + 1) for part in (ramp, ramp[:1]) if part]
        return list(dict.fromkeys(spans))

    def _first_gain(self, plan: Plan, spans: list[tuple[int, int]]) -> Plan | None:
        for first, stop in spans:
            changed = self._spliced(plan, first, stop, self._atoms(plan, first, stop))
            bits = sum(heard.bits for heard in plan[first:stop])
            if _cost(plan) - _cost(changed) > MIN_GAIN[self._effort] * bits:
                return changed
        return None

    def _atoms(self, plan: Plan, first: int, stop: int) -> Audition:
        """Blocks `first` to `stop` as one block of atoms."""
        group, start = self._group, _extent(plan[first]).start
        length = _extent(plan[stop - 1]).stop - start
        left, right = _extent(plan[first]).left, _extent(plan[stop - 1]).right
        if left.folded:
            left = _fade_for(left, _extent(plan[first - 1]).length, length)
        if right.folded:
            right = _fade_for(right, length, _extent(plan[stop]).length)
        extent = Extent(start, length, left, right)
        dictionary = block_dictionary(group.header, extent)
        shaped = basis_coders_like(group, extent, plan[first].angles)
        coders = [
            BandedCoder(
                coder, group.block(channels, extent), dictionary, self._effort, group.checkpoint
            )
            for channels, coder in zip(group.header.bundles, shaped, strict=True)
        ]
        heard = audition(group, coders, plan[first - 1] if first else None)
        return heard._replace(cost=heard.cost - ATOM_FAVOUR * heard.bits)

    def _spliced(self, plan: Plan, first: int, stop: int, atoms: Audition) -> Plan:
        """The plan with `atoms` in place of those blocks, and its neighbours fitted to it."""
        spliced, own = [*plan[:first], atoms, *plan[stop:]], _extent(atoms)
        neighbours = {}
        if first:
            neighbours[first - 1] = _extent(plan[first - 1])._replace(right=own.left)
        if stop < len(plan):
            neighbours[first + 1] = _extent(plan[stop])._replace(left=own.right)
        for index, extent in neighbours.items():
            if extent != _extent(spliced[index]):
                coders = basis_coders_like(self._group, extent, spliced[index].angles)
                spliced[index] = audition(
                    self._group, coders, spliced[index - 1] if index else None
                )
        return spliced


def _extent(heard: Audition) -> Extent:
    return heard.coders[0].extent


def _cost(plan: Plan) -> float:
    return sum(heard.cost for heard in plan)


def _fade_for(fold: Seam, *lengths: int) -> Seam:
    """No wider than the fold, which may have been narrowed to keep a loud error out."""
    return Seam(min(fade_between(*lengths).width, fold.width))
