"""Coded blocks to samples. The encoder measures its guarantee with these same functions."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from spmp_cli.arrays import Floats
from spmp_cli.bitstream.bands import position_gains
from spmp_cli.bitstream.structure import (
    Extent,
    Group,
    Header,
    Part,
    Patch,
    Quantised,
    Unquantised,
    half_step,
)
from spmp_cli.codec.transform._blocks import scale_values
from spmp_cli.codec.transform.lapped import cross_faded, fade_in, from_basis, join_blocks
from spmp_cli.codec.transform.stereo import unmixing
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


def block_dictionary(header: Header, extent: Extent, snug: bool = False) -> Dictionary:
    size = extent.positions(False, header.redundancy, snug)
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
    coefficients = _coefficients(header, extent, part)
    if part.basis:
        return from_basis(coefficients, extent)
    return block_dictionary(header, extent, part.snug).synthesise(coefficients)


def _coefficients(header: Header, extent: Extent, part: Quantised) -> Floats:
    """Of the bundle's own channels. Those of atoms stop after the last that is used."""
    count, half = (
        extent.positions(part.basis, header.redundancy, part.snug),
        half_step(part.step_index),
    )
    matrix = (half * factor for factor in unmixing(part.angle, part.balance))
    width = count if part.basis else max(map(len, part.values))
    coefficients = scale_values(part.values, width, *matrix)
    if part.gains is not None:
        coefficients *= position_gains(part.gains, header.sample_rate, count)[:width]
    return coefficients


def add_patch(header: Header, sound: Sound, channels: slice, patch: Patch) -> None:
    """A patch fades in and out, except at the ends of its group."""
    _, extent, part = patch
    samples = block_samples(header, extent, part)
    if extent.start:
        samples[:, : 2 * extent.lead] *= fade_in(extent.lead)
    if extent.stop < sound.inside.shape[1]:
        samples[:, -2 * extent.tail :] *= fade_in(extent.tail)[::-1]
    first = sound.lead + extent.start - extent.lead
    sound.samples[channels, first : first + extent.support] += samples


def add_offsets(sound: Sound, extents: list[Extent], offsets: Floats | None) -> None:
    """`offsets` is shaped (channels, blocks). The first and last reach past the group's ends."""
    if offsets is None:
        return
    edges = [0, *(sound.lead + extent.start for extent in extents[1:]), sound.samples.shape[1]]
    changes = [
        0,
        *np.flatnonzero((offsets[:, 1:] != offsets[:, :-1]).any(axis=0)) + 1,
        len(extents),
    ]
    for first, stop in pairwise(changes):
        sound.samples[:, edges[first] : edges[stop]] += offsets[:, first, None]


def group_sound(header: Header, group: Group, first: int = 0, stop: int | None = None) -> Sound:
    """Blocks that do not reach frames `first` to `stop` of the group are left silent."""
    if not group.extents:
        return Sound(np.zeros((header.channels, 0)))
    extents, stop = group.extents, group.extents[-1].stop if stop is None else stop
    lead, tail = extents[0].lead, extents[-1].tail
    sound = Sound(np.empty((header.channels, lead + extents[-1].stop + tail)), lead, tail)
    for channels, parts in zip(header.bundles, group.parts, strict=True):
        blocks = (
            block_samples(header, extent, part) if extent.reaches(first, stop) else None
            for extent, part in zip(extents, parts, strict=True)
        )
        join_blocks(extents, blocks, sound.samples[channels])
    for patch in group.patches:
        add_patch(header, sound, header.bundles[patch.bundle], patch)
    add_offsets(sound, extents, group.offsets)
    return sound


def stitched(earlier: Sound, later: Sound, width: int) -> Floats:
    """The 2 * width frames around the boundary of two groups."""
    return cross_faded(earlier.around_end(width), later.around_start(width))
