"""The seams between a group's blocks, and at its ends."""

from itertools import pairwise

import numpy as np

from spmp_cli.arrays import Floats, energy
from spmp_cli.bitstream.payload import fixed_lengths
from spmp_cli.bitstream.structure import Extent, Seam, joined, widest_seam
from spmp_cli.codec.encode.guarantees.base import Guarantee, least_limits
from spmp_cli.codec.encode.guarantees.moments import moments_among
from spmp_cli.codec.encode.inputs import GroupInput
from spmp_cli.codec.encode.offsets import Reference
from spmp_cli.codec.encode.partition.leaks import MIN_SEAM, clear_of_moments, narrowed
from spmp_cli.codec.encode.plan import Plan
from spmp_cli.codec.guarantee import lengths_of, starts_of

# A cross-fade this wide leaves no tick. Short blocks get a narrower one, because both blocks
# pay for its frames: half of it under this length, and at most this share of the block.
FADE, SHORT_BLOCK, FADE_SHARE = 32, 2048, 1 / 16
# Loud frames at a quiet block's end raise all its coefficients. It reaches into a loud block only
# for frames with at most this multiple of its own energy, or at a cost of at most this many bits.
MAX_LEAN_ENERGY, MAX_LEAN_BITS = 2.0, 2048
# A group does not reach into a neighbour this much louder than its own edge block.
MAX_EDGE_CONTRAST = 30.0


def fade_between(*lengths: int) -> Seam:
    usual = FADE // 2 if min(lengths) < SHORT_BLOCK else FADE
    width = max(widest_seam(int(2 * FADE_SHARE * min(lengths))), MIN_SEAM)
    return Seam(min(width, usual, widest_seam(*lengths)))


def wanted_seams(plan: Plan, lengths: list[int], folds: list[Seam]) -> list[Seam]:
    """The inner seams that the method would like, given those that suit the lapped basis."""
    if plan.method.lapped:
        return folds
    return [fade_between(*pair) if plan.quantised else Seam() for pair in pairwise(lengths)]


def fixed_blocks(frames: int, block_size: int) -> tuple[list[int], list[Seam]]:
    """Lengths, and the widest folds between them."""
    lengths = fixed_lengths(frames, block_size)
    widths = [widest_seam(*pair) for pair in pairwise(lengths)]
    return lengths, [Seam(width, width > 0) for width in widths]


def with_safe_seams(
    group: GroupInput,
    reference: Reference,
    cut: list[Extent],
    seams: list[Seam],
    promised: list[Guarantee],
) -> list[Extent]:
    """The blocks with these inner seams, narrowed or leaned where they would carry error."""
    group, lengths = group._replace(samples=reference.samples), lengths_of(cut)
    allowed = group.plan.target.allowed(reference.signal, lengths)
    allowed = np.minimum(allowed, least_limits(promised, cut, len(allowed)))
    safe = narrowed(seams, lengths, allowed, tight=group.plan.guards_blocks or bool(promised))
    if moments := moments_among(promised):
        safe = clear_of_moments(safe, starts_of(cut), allowed / lengths, moments)
    for index, seam in enumerate(safe):
        if seam.width < min(seams[index].width, FADE):
            seam = _leaning(group, cut[index], cut[index + 1]) or seam
        seams[index] = seam
    before, after = np.split(group.samples, [group.lead, group.lead + group.frames], axis=1)[::2]
    first, last = _outer_seam(group, cut[0], before), _outer_seam(group, cut[-1], after)
    return joined([extent.length for extent in cut], [first, *seams, last])


def _leaning(group: GroupInput, earlier: Extent, later: Extent) -> Seam | None:
    """A fade that lies wholly in the louder block, so that none of its error leaks out.

    There is none if an attack comes right at the boundary, but that hides a tick.
    """
    sides = [group.inside[:, extent.start : extent.stop] for extent in (earlier, later)]
    lean = 1 if energy(sides[0]) / earlier.length < energy(sides[1]) / later.length else -1
    quiet, loud = sides[::lean]
    limit = max(MAX_LEAN_ENERGY, 2.0 ** min(2 * MAX_LEAN_BITS / quiet.shape[1], 20))
    for width in (FADE, FADE // 2):
        beyond = loud[:, ::lean][:, : 2 * width]
        if 2 * width <= widest_seam(earlier.length, later.length) and all(
            energy(beyond[channel]) <= limit * energy(quiet[channel])
            and energy(quiet[channel]) / quiet.shape[1] <= energy(loud[channel]) / loud.shape[1]
            for channel in range(group.header.channels)
        ):
            return Seam(width, False, lean)
    return None


def _outer_seam(group: GroupInput, extent: Extent, beyond: Floats) -> Seam:
    seam = Seam(min(FADE, widest_seam(extent.length)))
    own = group.inside[:, extent.start : extent.stop]
    gentle = all(
        energy(beyond[channel]) / FADE <= MAX_EDGE_CONTRAST * energy(own[channel]) / extent.length
        for channel in range(group.header.channels)
    )
    return seam if gentle and beyond.shape[1] >= seam.width and own.any() else Seam()
