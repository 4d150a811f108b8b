"""A group's blocks and seams, and the coder for each block."""

from collections.abc import Callable
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from spmp_cli.arrays import Floats, energy
from spmp_cli.bitstream.structure import Extent, Header, Seam, joined, widest_seam
from spmp_cli.bitstream.syntax import fixed_lengths
from spmp_cli.codec._planner import water_level
from spmp_cli.codec.budget import Target, bundle_energies, narrowed, sample_counts
from spmp_cli.codec.coders.base import BlockCoder
from spmp_cli.codec.coders.basis import BasisCoder, RoundingCoder
from spmp_cli.codec.lapped import block_of, to_basis
from spmp_cli.codec.lattice import Judge
from spmp_cli.codec.planner import plan
from spmp_cli.codec.stereo import cheapest_angle, rotated
from spmp_cli.settings import Settings

# A cross-fade this wide leaves no tick. Short blocks get a narrower one, because both blocks
# pay for its frames.
FADE, FRAMES_PER_FADE = 32, 16
# Loud frames at a quiet block's end raise all its coefficients. It reaches into a loud block only
# for frames with at most this multiple of its own energy, or at a cost of at most this many bits.
MAX_LEAN_ENERGY, MAX_LEAN_BITS = 2.0, 2048
# A group does not reach into a neighbour this much louder than its own edge block.
MAX_EDGE_CONTRAST = 30.0


class GroupInput(NamedTuple):
    """A group's samples, with up to `FADE` frames of each neighbour."""

    samples: Floats
    lead: int
    frames: int
    header: Header
    settings: Settings
    target: Target
    checkpoint: Callable[[], None]

    @property
    def inside(self) -> Floats:
        return self.samples[:, self.lead : self.lead + self.frames]

    def block(self, channels: slice, extent: Extent) -> Floats:
        return block_of(self.samples[channels], self.lead, extent)

    def allowed(self, extents: list[Extent]) -> Floats:
        """Shaped (bundles, blocks)."""
        energies = bundle_energies(self.inside, self.header.bundles, extents)
        return self.target.allowed(energies, sample_counts(self.header.bundles, extents))


def fade_between(*lengths: int) -> Seam:
    width = max(widest_seam(min(lengths) * 2 // FRAMES_PER_FADE), 4)
    return Seam(min(width, FADE, widest_seam(*lengths)))


def lay_out(group: GroupInput, judge: Judge | None) -> list[Extent]:
    """Blocks with folded seams for the cosine basis, or faded ones for the pursuits."""
    header, settings = group.header, group.settings
    if header.block_size:
        lengths = fixed_lengths(group.frames, header.block_size)
        widths = [widest_seam(*pair) for pair in pairwise(lengths)]
        seams = [Seam(width, width > 0) for width in widths]
    else:
        lengths, seams = plan(group.inside, header.bundles, group.target, settings.effort, judge)
    cut = joined(lengths, [Seam()] * (len(lengths) + 1))
    if header.unquantized:
        return cut
    if settings.method != "mdct":
        seams = [fade_between(*pair) for pair in pairwise(lengths)]
    safe = narrowed(seams, lengths, group.allowed(cut), tight=not group.target.level)
    for index, seam in enumerate(safe):
        if seam.width < min(seams[index].width, FADE):
            seam = _leaning(group, cut[index], cut[index + 1]) or seam
        seams[index] = seam
    before, after = np.split(group.samples, [group.lead, group.lead + group.frames], axis=1)[::2]
    first, last = _outer_seam(group, cut[0], before), _outer_seam(group, cut[-1], after)
    return joined(lengths, [first, *seams, last])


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
            energy(beyond[channels]) <= limit * energy(quiet[channels])
            and energy(quiet[channels]) / quiet.shape[1] <= energy(loud[channels]) / loud.shape[1]
            for channels in group.header.bundles
        ):
            return Seam(width, False, lean)
    return None


def _outer_seam(group: GroupInput, extent: Extent, beyond: Floats) -> Seam:
    seam = Seam(min(FADE, widest_seam(extent.length)))
    own = group.inside[:, extent.start : extent.stop]
    gentle = all(
        energy(beyond[channels]) / FADE <= MAX_EDGE_CONTRAST * energy(own[channels]) / extent.length
        for channels in group.header.bundles
    )
    return seam if gentle and beyond.shape[1] >= seam.width and own.any() else Seam()


def basis_coder(
    group: GroupInput, channels: slice, extent: Extent, previous_angle: int
) -> BlockCoder:
    block = group.block(channels, extent)
    spectrum, angle = to_basis(block, extent), 0
    if len(block) == 2 and (total := energy(spectrum)):
        level = group.target.level or water_level(spectrum.ravel(), total * group.target.ratio)[0]
        angle = cheapest_angle(spectrum, level, previous_angle)
    if group.settings.effort == 1:
        return RoundingCoder(extent, rotated(spectrum, angle), angle)
    return BasisCoder(extent, rotated(spectrum, angle), angle, group.header.allocate)


def basis_coders(group: GroupInput, extents: list[Extent]) -> list[list[BlockCoder]]:
    """Shaped (bundles, blocks)."""
    coders: list[list[BlockCoder]] = []
    for channels in group.header.bundles:
        row: list[BlockCoder] = []
        for extent in extents:
            row.append(basis_coder(group, channels, extent, row[-1].angle if row else 0))
        coders.append(row)
    return coders
