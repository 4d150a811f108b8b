"""Every atom of a file as a table, with all that is needed to rebuild the audio."""

import math
from collections.abc import Iterator
from itertools import chain, pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from spmp_cli.arrays import Floats, Integers
from spmp_cli.audio.files import File, open_coded
from spmp_cli.bitstream.structure import (
    ANGLES,
    Extent,
    Group,
    Header,
    Quantised,
)
from spmp_cli.codec.decode.decoder import Decoder
from spmp_cli.codec.transform.stereo import unmixing
from spmp_cli.codec.transform.synthesis import atoms_in, block_dictionary
from spmp_cli.parallel.workers import Workers
from spmp_cli.pursuit.dictionary import dictionary_for
from spmp_cli.table.columns import COLUMNS, SAMPLE_BITS, AtomTable


class BlockAtoms(NamedTuple):
    """One channel's atoms in one block. Frequencies are in cycles per sample."""

    channel: int
    extent: Extent
    is_sine: NDArray[np.bool_]
    frequencies: Floats
    coefficients: Floats
    norms: Floats
    basis: bool
    rotation: float
    indices: Integers
    period: int  # every frequency is a whole number of cycles in this many samples
    is_patch: bool


def atoms_of(header: Header, group: Group) -> Iterator[BlockAtoms]:
    blocks = len(group.extents) * len(group.parts)
    for number, (bundle, extent, part) in enumerate(group.pieces()):
        first = header.bundles[bundle].start
        basis, snug = (part.basis, part.snug) if isinstance(part, Quantised) else (False, False)
        for row, (indices, coefficients) in enumerate(atoms_in(header, extent, part)):
            if len(indices):
                scale, rotation = _mixing(part, row) if isinstance(part, Quantised) else (1.0, 0.0)
                is_sine, frequencies, norms, period = _shapes(header, extent, basis, indices, snug)
                yield BlockAtoms(
                    first + row, extent, is_sine, frequencies, coefficients * scale, norms, basis,
                    rotation, indices, period, number >= blocks,
                )  # fmt: skip


def _mixing(part: Quantised, row: int) -> tuple[float, float]:
    """A coded channel's way into the pair, as a factor and a plain rotation."""
    if not part.balance:
        return 1.0, math.pi * part.angle / ANGLES
    left, right = unmixing(part.angle, part.balance)[row::2]
    return math.hypot(left, right), math.atan2(right, left) - row * math.pi / 2


def _shapes(
    header: Header, extent: Extent, basis: bool, indices: NDArray[Any], snug: bool = False
) -> tuple[NDArray[np.bool_], Floats, Floats, int]:
    length = extent.support
    if extent.right.folded:
        norms = np.full(len(indices), math.sqrt(length / 2))
        return np.zeros(len(indices), bool), (indices + 0.5) / (2 * length), norms, 4 * length
    dictionary = (
        dictionary_for("cosine", length, length)
        if basis
        else block_dictionary(header, extent, snug)
    )
    harmonics, is_sine = dictionary.describe(indices)
    return is_sine, harmonics / dictionary.period, dictionary.norms(indices), dictionary.period


def _with_offsets(header: Header, group: Group) -> Iterator[tuple[BlockAtoms, float]]:
    """An offset in a block with no atom is carried by one of size 0 and index -1."""
    offsets = {
        (channel, extent): offset
        for channel, row in enumerate([] if group.offsets is None else group.offsets.tolist())
        for extent, offset in zip(group.extents, row, strict=True)
        if offset
    }
    found = [
        (atoms, 0.0 if atoms.is_patch else offsets.pop((atoms.channel, atoms.extent), 0.0))
        for atoms in atoms_of(header, group)
    ]
    zero, index = np.zeros(1), np.full(1, -1, np.int32)
    for (channel, extent), offset in offsets.items():
        none = BlockAtoms(
            channel, extent, zero > 0, zero, zero, zero + 1, False, 0, index, 0, False
        )
        found.append((none, offset))
    yield from sorted(found, key=lambda one: (one[0].is_patch, one[0].extent.start, one[0].channel))


def tables_of(decoder: Decoder, workers: Workers) -> Iterator[NDArray[np.void]]:
    """A table for each block of each channel."""
    header = decoder.header
    parsed = decoder.map_groups(lambda *both: both, workers)
    for own, following in pairwise(chain(parsed, [None])):
        assert own is not None
        (stored, group), last_fade = own, following[0].fade if following else 0
        first, stop = header.group_span(stored.number)
        for atoms, offset in _with_offsets(header, group):
            extent, (left, right) = atoms.extent, atoms.extent[2:]
            ends_group = extent.stop == group.extents[-1].stop
            row = (
                atoms.channel, first + extent.start, extent.length, "", 0, 0, 0, atoms.basis,
                atoms.rotation, extent.lead, extent.tail,
                stored.fade if not extent.start else 0 if left.folded else left.width,
                last_fade if ends_group else 0 if right.folded else right.width,
                left.width * left.lean, right.width * right.lean,
                left.width if left.folded else 0, right.width if right.folded else 0,
                header.sample_rate, header.channels, header.frames, offset, 0, atoms.period,
                atoms.is_patch, first, stop - first, stored.fade, last_fade,
                SAMPLE_BITS[header.sample_format],
            )  # fmt: skip
            table = np.array([row], COLUMNS).repeat(len(atoms.norms))
            table["kind"] = np.where(atoms.is_sine, "sine", "cosine")
            table["frequency_hz"] = atoms.frequencies * header.sample_rate
            table["coefficient"], table["norm"] = atoms.coefficients, atoms.norms
            table["index"] = atoms.indices
            yield table


def atom_table(source: File | bytes, *, jobs: int | None = None) -> NDArray[np.void]:
    """A structured array with a row for each atom, in order of time, channel and frequency."""
    with open_coded(source) as stream, Workers(jobs) as workers:
        decoder = Decoder(stream)
        table = np.concatenate([np.empty(0, COLUMNS), *tables_of(decoder, workers)]).view(AtomTable)
    table.audio_shape = decoder.header.frames, decoder.header.channels
    return table
