"""A whole recording to the bytes of a `.spmp` file, a few seconds at a time."""

import math
from collections.abc import Callable, Iterator
from functools import partial
from typing import IO, NamedTuple

from spmp_cli.arrays import snr_db
from spmp_cli.audio.source import Shape, Source
from spmp_cli.bitstream.container import GROUP_UNIT, ContainerWriter, Record
from spmp_cli.bitstream.structure import Header
from spmp_cli.codec.encode.group import EncodedGroup, encode_group
from spmp_cli.codec.encode.inputs import GroupInput
from spmp_cli.codec.encode.joining import joined_groups
from spmp_cli.codec.encode.partition.seams import FADE
from spmp_cli.codec.encode.presets import PRESETS
from spmp_cli.codec.encode.rate.base import Allocation
from spmp_cli.codec.encode.rate.per_block import PerBlock
from spmp_cli.codec.encode.rate.survey import Survey
from spmp_cli.codec.encode.rate.whole_file import WholeFile
from spmp_cli.codec.guarantee import Target
from spmp_cli.parallel.progress import Gauge
from spmp_cli.parallel.workers import Workers
from spmp_cli.settings import Settings

# A group has at most this many samples, which bounds the memory.
GROUP_SAMPLES = 1 << 19
# Headroom against a last digit that falls the other way on another machine.
SAFETY = 1 - 1e-7


class Totals(NamedTuple):
    size: int
    atoms: int
    snr_db: float
    holds: str


def header_for(shape: Shape, settings: Settings) -> Header:
    longest = min(
        PRESETS[settings.effort].group_seconds * shape.sample_rate, GROUP_SAMPLES // shape.channels
    )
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
        target_snr_db=math.ceil(round(settings.snr_db * 100, 6)) / 100,
    )


def survey(source: Source, header: Header, workers: Workers, gauge: Gauge) -> Survey:
    """The first pass of global allocation."""

    def of_group(index: int, _: Gauge) -> Survey:
        return Survey.of(source.read(*header.group_span(index)), header.bundles)

    return Survey.merged(workers.map_apart(of_group, header.groups, header.share_of, gauge))


def encode_stream(
    source: Source,
    output: IO[bytes],
    settings: Settings,
    records: list[Record],
    workers: Workers,
    gauge: Gauge,
    overview: Survey | None = None,
) -> Totals:
    """Write the file. `overview` spares the first pass of global allocation."""
    header = header_for(source.shape, settings)
    container = ContainerWriter(header, records)
    size, atoms, energy, error = 0, 0, 0.0, 0.0
    groups = _encoded_groups(source, header, settings, workers, gauge, overview)
    for index, (group, fade) in enumerate(joined_groups(header, groups)):
        energies, errors = group.energies.sum(axis=0), group.errors.sum(axis=0)
        atoms, energy, error = atoms + group.atoms, energy + energies.sum(), error + errors.sum()
        payload = group.writer.finish(list(map(snr_db, energies, errors)))
        if not index:  # not sooner, so that a short file that is refused sends nothing down a pipe
            size += output.write(container.opening)
        size += output.write(container.group(index, fade, payload, snr_db(energy, error)))
    holds = header.holds(atoms, atoms * (header.method == "mdct"))
    return Totals(size, atoms, snr_db(energy, error), holds)


def _encoded_groups(
    source: Source,
    header: Header,
    settings: Settings,
    workers: Workers,
    gauge: Gauge,
    overview: Survey | None,
) -> Iterator[EncodedGroup]:
    target = Target.of(header.target_snr_db, settings.floor_dbfs, SAFETY)
    allocate: Callable[[GroupInput], Allocation] = PerBlock
    if header.allocate == "global":
        overview = overview or survey(source, header, workers, gauge.part(0.02))
        if total := overview.powers.sum():
            allocate = partial(WholeFile, file_water_level=overview.level_for(total * target.ratio))

    def encode(index: int, part: Gauge) -> EncodedGroup:
        start, stop = header.group_span(index)
        first = max(start - FADE, 0)
        samples = source.read(first, min(stop + FADE, header.frames))
        group = GroupInput(
            samples, start - first, stop - start, header, settings, target,
            PRESETS[settings.effort], workers, part,
        )  # fmt: skip
        return encode_group(group, allocate(group))

    return workers.map_apart(encode, header.groups, header.share_of, gauge.part(gauge.left))
