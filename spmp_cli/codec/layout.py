"""A group's blocks and seams, and the coder for each block."""

from collections.abc import Callable
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from spmp_cli.arrays import Floats, energy
from spmp_cli.bitstream.structure import Extent, Header, Seam, joined, widest_seam
from spmp_cli.bitstream.syntax import fixed_lengths
from spmp_cli.codec._planner import water_level
from spmp_cli.codec.block_coders import BasisCoder
from spmp_cli.codec.budget import Target, block_energies, narrowed
from spmp_cli.codec.lapped import block_of, to_basis
from spmp_cli.codec.lattice import Judge
from spmp_cli.codec.planner import plan
from spmp_cli.codec.stereo import cheapest_angle, rotated
from spmp_cli.settings import Settings

# A cross-fade this wide leaves no tick. Short blocks get a narrower one, because both blocks
# pay for its frames.
FADE, FRAMES_PER_FADE = 32, 32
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

    def energies(self, extents: list[Extent]) -> Floats:
        """Shaped (bundles, blocks)."""
        bundles = self.header.bundles
        return np.array([block_energies(self.inside[channels], extents) for channels in bundles])

    def sample_counts(self, extents: list[Extent]) -> Floats:
        widths = [channels.stop - channels.start for channels in self.header.bundles]
        return np.outer(widths, [float(extent.length) for extent in extents])

    def allowed(self, extents: list[Extent]) -> Floats:
        return self.target.allowed(self.energies(extents), self.sample_counts(extents))


def fade_between(*lengths: int) -> Seam:
    width = max(widest_seam(min(lengths) * 2 // FRAMES_PER_FADE), 4)
    return Seam(min(width, FADE, widest_seam(*lengths)))


def lay_out(group: GroupInput, judge: Judge | None) -> list[Extent]:
    """Blocks with folded seams for the cosine basis, or faded ones for the paper's methods."""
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
    if not settings.for_bytes:
        seams = [fade_between(*pair) for pair in pairwise(lengths)]
    seams = narrowed(seams, lengths, group.allowed(cut), tight=not group.target.level)
    before, after = np.split(group.samples, [group.lead, group.lead + group.frames], axis=1)[::2]
    first, last = _outer_seam(group, cut[0], before), _outer_seam(group, cut[-1], after)
    return joined(lengths, [first, *seams, last])


def _outer_seam(group: GroupInput, extent: Extent, beyond: Floats) -> Seam:
    seam = fade_between(extent.length)
    own = group.inside[:, extent.start : extent.stop]
    gentle = all(
        energy(beyond[channels]) / FADE <= MAX_EDGE_CONTRAST * energy(own[channels]) / extent.length
        for channels in group.header.bundles
    )
    return seam if gentle and beyond.shape[1] >= seam.width and own.any() else Seam()


def basis_coder(
    group: GroupInput, channels: slice, extent: Extent, previous_angle: int
) -> BasisCoder:
    block = group.block(channels, extent)
    spectrum, angle = to_basis(block, extent), 0
    if len(block) == 2 and (total := energy(spectrum)):
        level = group.target.level or water_level(spectrum.ravel(), total * group.target.ratio)[0]
        angle = cheapest_angle(spectrum, level, previous_angle)
    return BasisCoder(extent, rotated(spectrum, angle), angle)


def basis_coders(group: GroupInput, extents: list[Extent]) -> list[list[BasisCoder]]:
    """Shaped (bundles, blocks)."""
    coders: list[list[BasisCoder]] = []
    for channels in group.header.bundles:
        row: list[BasisCoder] = []
        for extent in extents:
            row.append(basis_coder(group, channels, extent, row[-1].angle if row else 0))
        coders.append(row)
    return coders
