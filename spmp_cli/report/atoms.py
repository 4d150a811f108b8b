"""Every atom of a file as a table, with all that is needed to rebuild the audio."""

import math
import os
from collections.abc import Iterator
from itertools import chain, pairwise
from typing import IO, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from spmp_cli.arrays import Floats
from spmp_cli.audio.files import File, FilePath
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
from spmp_cli.report.statistics import opened

Table = NDArray[np.void]

# docs/api.md explains the columns.
COLUMNS = np.dtype([
    ("channel", "i2"), ("start", "i8"), ("length", "i4"), ("kind", "U6"), ("frequency_hz", "f8"),
    ("coefficient", "f8"), ("norm", "f8"), ("basis", "i1"), ("rotation", "f8"),
    ("lead", "i2"), ("tail", "i2"), ("left_fade", "i2"), ("right_fade", "i2"),
    ("left_lean", "i2"), ("right_lean", "i2"), ("left_fold", "i4"), ("right_fold", "i4"),
    ("sample_rate", "i4"), ("channels", "i2"), ("frames", "i8"), ("offset", "f8"),
])  # fmt: skip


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


def atoms_of(header: Header, group: Group) -> Iterator[BlockAtoms]:
    for bundle, extent, part in group.pieces():
        first = header.bundles[bundle].start
        basis, snug = (part.basis, part.snug) if isinstance(part, Quantised) else (False, False)
        for row, (indices, coefficients) in enumerate(atoms_in(header, extent, part)):
            if len(indices):
                scale, rotation = _mixing(part, row) if isinstance(part, Quantised) else (1.0, 0.0)
                is_sine, frequencies, norms = _shapes(header, extent, basis, indices, snug)
                yield BlockAtoms(
                    first + row, extent, is_sine, frequencies, coefficients * scale, norms, basis,
                    rotation,
                )  # fmt: skip


def _mixing(part: Quantised, row: int) -> tuple[float, float]:
    """A coded channel's way into the pair, as a factor and a plain rotation."""
    if not part.balance:
        return 1.0, math.pi * part.angle / ANGLES
    left, right = unmixing(part.angle, part.balance)[row::2]
    return math.hypot(left, right), math.atan2(right, left) - row * math.pi / 2


def _shapes(
    header: Header, extent: Extent, basis: bool, indices: NDArray[Any], snug: bool = False
) -> tuple[NDArray[np.bool_], Floats, Floats]:
    length = extent.support
    if extent.right.folded:
        norms = np.full(len(indices), math.sqrt(length / 2))
        return np.zeros(len(indices), bool), (indices + 0.5) / (2 * length), norms
    dictionary = (
        dictionary_for("cosine", length, length)
        if basis
        else block_dictionary(header, extent, snug)
    )
    harmonics, is_sine = dictionary.describe(indices)
    return is_sine, harmonics / dictionary.period, dictionary.norms(indices)


def _tables(decoder: Decoder, workers: Workers) -> Iterator[Table]:
    """A table for each block of each channel."""
    header = decoder.header
    parsed = decoder.map_groups(lambda *both: both, workers)
    for own, following in pairwise(chain(parsed, [None])):
        assert own is not None
        (stored, group), last_fade = own, following[0].fade if following else 0
        for atoms in atoms_of(header, group):
            extent, (left, right) = atoms.extent, atoms.extent[2:]
            ends_group = extent.stop == group.extents[-1].stop
            columns = (
                atoms.channel, stored.number * header.group_frames + extent.start, extent.length,
                np.where(atoms.is_sine, "sine", "cosine"), atoms.frequencies * header.sample_rate,
                atoms.coefficients, atoms.norms, atoms.basis, atoms.rotation,
                extent.lead, extent.tail,
                left.width * (not left.folded) if extent.start else stored.fade,
                last_fade if ends_group else right.width * (not right.folded),
                left.width * left.lean, right.width * right.lean,
                left.width * left.folded, right.width * right.folded,
                header.sample_rate, header.channels, header.frames,
                _offset(group, atoms),
            )  # fmt: skip
            table = np.empty(len(atoms.norms), COLUMNS)
            for name, column in zip(COLUMNS.names or (), columns, strict=True):
                table[name] = column
            yield table


def _offset(group: Group, atoms: BlockAtoms) -> float:
    return 0.0 if group.offsets is None else float(max(group.offsets[atoms.channel], key=abs))


def _whole_table(decoder: Decoder, workers: Workers) -> Table:
    return np.concatenate([np.empty(0, COLUMNS), *_tables(decoder, workers)])


def atom_table(source: File | bytes, *, jobs: int | None = None) -> Table:
    """A structured array with a row for each atom, in order of time, channel and frequency."""
    with opened(source) as (decoder, _), Workers(jobs) as workers:
        return _whole_table(decoder, workers)


def write_atoms(decoder: Decoder, workers: Workers, path: FilePath, output: IO[bytes]) -> None:
    """An array per column if `path` ends in .npz, else CSV with digits that read back exactly."""
    names = COLUMNS.names or ()
    if os.fspath(path).lower().endswith(".npz"):
        table = _whole_table(decoder, workers)
        columns: dict[str, Any] = {name: table[name] for name in names}
        np.savez_compressed(output, **columns)
        return
    output.write(",".join(names).encode() + b"\n")
    for table in _tables(decoder, workers):
        output.write("".join(",".join(map(str, row)) + "\n" for row in table.tolist()).encode())
