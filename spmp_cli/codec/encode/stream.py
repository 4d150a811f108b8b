"""A whole recording to the bytes of a `.spmp` file, a few seconds at a time."""

import math
from typing import IO, NamedTuple

from spmp_cli.arrays import snr_db
from spmp_cli.audio.source import Shape, Source
from spmp_cli.bitstream.container import ContainerWriter, Record
from spmp_cli.bitstream.structure import GROUP_SAMPLES, GROUP_UNIT, Header
from spmp_cli.codec.census import Census
from spmp_cli.codec.encode.bandwidth import Bandwidth
from spmp_cli.codec.encode.joining import joined_groups
from spmp_cli.codec.encode.passes import aims_at_quality, encoded_groups
from spmp_cli.codec.encode.presets import PRESETS
from spmp_cli.codec.encode.rate.survey import Survey
from spmp_cli.parallel.progress import Gauge
from spmp_cli.parallel.workers import Workers
from spmp_cli.settings import Settings


class Totals(NamedTuple):
    size: int
    snr_db: float
    header: Header
    census: Census
    highest_hz: float


def header_for(shape: Shape, settings: Settings) -> Header:
    longest = min(
        PRESETS[settings.effort].group_seconds * shape.sample_rate, GROUP_SAMPLES // shape.channels
    )
    promises_snr = settings.aims_at_snr and not (aims_at_quality(settings) or settings.max_atoms)
    unit = settings.fixed_block_size or GROUP_UNIT
    return Header(
        sample_rate=shape.sample_rate,
        channels=shape.channels,
        sample_format=shape.sample_format,
        frames=shape.frames,
        group_frames=unit * max(1, max(1 << longest.bit_length() >> 1, GROUP_UNIT) // unit),
        block_size=settings.fixed_block_size,
        method=settings.method,
        dictionary="cosine" if settings.method == "mdct" else settings.dictionary,
        redundancy=settings.chosen_redundancy,
        unquantized=settings.unquantized,
        allocate=settings.chosen_allocation,
        target_snr_db=math.ceil(round(settings.snr_db * 100, 6)) / 100 if promises_snr else 0.0,
        tune=settings.tune,
        shaped=settings.tune != "snr" or settings.band_snr_db is not None,
    )


def encode_stream(
    source: Source,
    output: IO[bytes],
    settings: Settings,
    records: list[Record],
    workers: Workers,
    gauge: Gauge,
    overview: list[Survey] | None = None,
) -> Totals:
    """Write the file. `overview` spares the first pass of global allocation."""
    header = header_for(source.shape, settings)
    container = ContainerWriter(header, records)
    size, census, energy, error = 0, Census(), 0.0, 0.0
    bandwidth = Bandwidth.empty(header)
    groups = encoded_groups(source, header, settings, workers, gauge, overview)
    for index, (group, fade) in enumerate(joined_groups(header, groups)):
        energies, errors = group.energies.sum(axis=0), group.errors.sum(axis=0)
        census, bandwidth = census.plus(group.census), bandwidth.plus(group.bandwidth)
        energy, error = energy + energies.sum(), error + errors.sum()
        payload = group.writer.finish(list(map(snr_db, energies, errors)))
        if not index:  # not sooner, so that a short file that is refused sends nothing down a pipe
            size += output.write(container.opening)
        size += output.write(container.group(index, fade, payload, snr_db(energy, error)))
    return Totals(size, snr_db(energy, error), header, census, bandwidth.highest_hz)
