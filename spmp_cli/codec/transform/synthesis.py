"""Coded blocks to samples. The encoder measures its guarantee with these same functions."""

from typing import NamedTuple

import numpy as np

from spmp_cli.arrays import Floats
from spmp_cli.bitstream.structure import Extent, Group, Header, Part, Unquantised, half_step
from spmp_cli.codec.transform.lapped import cross_faded, from_basis, join_blocks
from spmp_cli.codec.transform.stereo import rotated
from spmp_cli.pursuit.dictionary import Dictionary, dictionary_for


class Sound(NamedTuple):
    """A group's samples before rounding, which run `lead` and `tail` frames past its ends."""

    samples: Floats
    lead: int = 0
    tail: int = 0

    @property
    def inside(self) -> Floats:
        return self.samples[:, self.lead : self.samples.shape[1] - self.tail]

    def around_start(self, width: int) -> Floats:
        return self.samples[:, self.lead - width : self.lead + width]

    def around_end(self, width: int) -> Floats:
        end = self.samples.shape[1] - self.tail
        return self.samples[:, end - width : end + width]


def block_dictionary(header: Header, extent: Extent) -> Dictionary:
    size = extent.positions(False, header.redundancy)
    return dictionary_for(header.dictionary, extent.support, size)


def block_samples(header: Header, extent: Extent, part: Part) -> Floats:
    """One bundle's block, shaped (channels, support)."""
    if isinstance(part, Unquantised):
        if not part.atoms:
            return np.zeros((1, extent.support))
        dictionary = block_dictionary(header, extent)
        dense = np.zeros(dictionary.size)
        dense[part.indices] = part.coefficients
        return dictionary.synthesise(dense)[None]
    if not any(map(len, part.values)):
        return np.zeros((len(part.values), extent.support))
    coefficients = np.zeros((len(part.values), extent.positions(part.basis, header.redundancy)))
    used = coefficients[:, : max(map(len, part.values))]
    for row, values in zip(used, part.values, strict=True):
        np.multiply(values, half_step(part.step_index), out=row[: len(values)])
    used[:] = rotated(used, -part.angle)
    if part.basis:
        return from_basis(coefficients, extent)
    dictionary = block_dictionary(header, extent)
    return np.array([dictionary.synthesise(row) for row in coefficients])


def group_sound(header: Header, group: Group) -> Sound:
    if not group.extents:
        return Sound(np.zeros((header.channels, 0)))
    bundles = [
        join_blocks(
            group.extents,
            [block_samples(header, *block) for block in zip(group.extents, parts, strict=True)],
        )
        for parts in group.parts
    ]
    samples = bundles[0] if len(bundles) == 1 else np.concatenate(bundles)
    return Sound(samples, group.extents[0].lead, group.extents[-1].tail)


def stitched(earlier: Sound, later: Sound, width: int) -> Floats:
    """The 2 * width frames around the boundary of two groups."""
    return cross_faded(earlier.around_end(width), later.around_start(width))
