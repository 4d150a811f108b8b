"""Measures a decoded file against its original."""

import numpy as np

from spmp_cli.arrays import Floats, snr_db
from spmp_cli.audio.samples import rounded
from spmp_cli.audio.source import Source
from spmp_cli.bitstream.structure import Header
from spmp_cli.codec.decode.decoder import DecodedGroup, Decoder
from spmp_cli.codec.guarantee import Target, bundle_energies, sample_counts
from spmp_cli.errors import SpmpError
from spmp_cli.parallel.workers import Workers


def check_original(header: Header, original: Source) -> None:
    shapes = [(one.frames, one.channels, one.sample_rate) for one in (original, header)]
    if shapes[0] != shapes[1]:
        theirs, ours = ("{} frames of {} channels at {} Hz".format(*shape) for shape in shapes)
        raise SpmpError(f"the original has {theirs}, but the file has {ours}")


def energies_and_errors(
    header: Header, decoded: DecodedGroup, original: Source, sample_format: str
) -> tuple[Floats, Floats]:
    """Each shaped (bundles, blocks), with the decoded samples rounded to `sample_format`."""
    if not decoded.group.extents:
        return np.zeros((1, 0)), np.zeros((1, 0))
    samples = original.read(*header.group_span(decoded.stored.number))
    error = rounded(decoded.sound.inside, sample_format) - samples
    energies, errors = (
        bundle_energies(part, header.bundles, decoded.group.extents) for part in (samples, error)
    )
    return energies, errors


class Measurement:
    """Compares decoded groups with the original, by the rule that the file was written under."""

    def __init__(self, decoder: Decoder, original: Source) -> None:
        check_original(decoder.header, original)
        self._header, self._original = decoder.header, original
        self._target = Target.of(decoder.header.target_snr_db, decoder.records.floor_dbfs)
        self._energy = self._error = 0.0
        self._miss: str | None = None

    def add(self, decoded: DecodedGroup) -> None:
        header = self._header
        energies, errors = energies_and_errors(
            header, decoded, self._original, header.guaranteed_format
        )
        self._energy, self._error = self._energy + energies.sum(), self._error + errors.sum()
        if header.allocate == "block" and errors.size:
            counts = sample_counts(header.bundles, decoded.group.extents)
            for bundle, block in np.argwhere(errors > self._target.allowed(energies, counts))[:1]:
                self._miss = self._miss or (
                    f"the block at frame {decoded.start + decoded.group.extents[block].start} "
                    f"decodes at {snr_db(energies[bundle, block], errors[bundle, block]):.2f} dB"
                )

    @property
    def miss(self) -> str | None:
        """The first place where the guarantee fails, once every group is added."""
        samples = self._header.frames * self._header.channels
        if self._error > self._energy * self._target.ratio + self._target.floor * samples:
            return self._miss or f"the file decodes at {snr_db(self._energy, self._error):.2f} dB"
        return self._miss


def check_guarantee(decoder: Decoder, original: Source, workers: Workers) -> None:
    """Raise `SpmpError` unless the decoded audio keeps the promise in the file's header."""
    measurement, gauge = Measurement(decoder, original), workers.gauge.part(workers.gauge.left)
    for decoded in decoder.decoded_groups(workers):
        measurement.add(decoded)
        gauge.add(decoder.header.share_of(decoded.stored.number))
    if measurement.miss:
        raise SpmpError(f"verification failed: {measurement.miss}")
