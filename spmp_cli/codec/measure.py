"""Measures a decoded file against its original."""

import numpy as np

from spmp_cli.arrays import Floats, snr_db
from spmp_cli.audio.samples import rounded
from spmp_cli.audio.source import Source
from spmp_cli.bitstream.structure import Header
from spmp_cli.codec.budget import Target, bundle_energies, sample_counts
from spmp_cli.codec.decoder import Decoder, Piece
from spmp_cli.errors import SpmpError
from spmp_cli.parallel import Workers


def check_original(header: Header, original: Source) -> None:
    shapes = [(one.frames, one.channels, one.sample_rate) for one in (original, header)]
    if shapes[0] != shapes[1]:
        theirs, ours = ("{} frames of {} channels at {} Hz".format(*shape) for shape in shapes)
        raise SpmpError(f"the original has {theirs}, but the file has {ours}")


def energies_and_errors(
    header: Header, piece: Piece, original: Source, sample_format: str
) -> tuple[Floats, Floats]:
    """Each shaped (bundles, blocks), with the decoded samples rounded to `sample_format`."""
    if not piece.group.extents:
        return np.zeros((1, 0)), np.zeros((1, 0))
    samples = original.read(*header.group_span(piece.frame.group))
    error = rounded(piece.sound.inside, sample_format) - samples
    energies, errors = (
        bundle_energies(part, header.bundles, piece.group.extents) for part in (samples, error)
    )
    return energies, errors


def check_guarantee(decoder: Decoder, original: Source, workers: Workers) -> None:
    """Raise `SpmpError` unless the decoded audio keeps the promise in the file's header."""
    header = decoder.header
    check_original(header, original)
    target = Target.of(header.target_snr_db, decoder.notes.floor_dbfs)
    energy = error = 0.0
    for piece in decoder.pieces(workers):
        energies, errors = energies_and_errors(header, piece, original, header.guaranteed_format)
        energy, error = energy + energies.sum(), error + errors.sum()
        if header.allocate == "block" and errors.size:
            counts = sample_counts(header.bundles, piece.group.extents)
            for bundle, block in np.argwhere(errors > target.allowed(energies, counts)):
                raise SpmpError(
                    f"verification failed: the block at frame "
                    f"{piece.start + piece.group.extents[block].start} decodes at "
                    f"{snr_db(energies[bundle, block], errors[bundle, block]):.2f} dB"
                )
    if error > energy * target.ratio + target.floor * header.frames * header.channels:
        raise SpmpError(f"verification failed: the file decodes at {snr_db(energy, error):.2f} dB")
