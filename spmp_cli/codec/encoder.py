"""A whole recording to the bytes of a `.spmp` file, a few seconds at a time."""

import math
from collections.abc import Iterator
from typing import IO, NamedTuple

import numpy as np

from spmp_cli.arrays import Floats, snr_db
from spmp_cli.audio.samples import rounded
from spmp_cli.audio.source import Shape, Source
from spmp_cli.bitstream.container import GROUP_UNIT, ContainerWriter, Record
from spmp_cli.bitstream.structure import Header
from spmp_cli.codec.budget import SAFETY, Survey, Target
from spmp_cli.codec.group_encoder import EncodedGroup, encode_group
from spmp_cli.codec.layout import FADE, GroupInput
from spmp_cli.codec.synthesis import stitched
from spmp_cli.parallel.progress import Gauge
from spmp_cli.parallel.workers import Workers
from spmp_cli.settings import Settings

# Longer groups code better; shorter ones seek faster, lose less to damage and need less memory.
# The length is the largest power of two within both limits; the first goes by effort.
GROUP_SECONDS, GROUP_SAMPLES = {1: 4, 2: 4, 3: 8}, 1 << 19


class Totals(NamedTuple):
    size: int
    atoms: int
    snr_db: float
    holds: str


def header_for(shape: Shape, settings: Settings) -> Header:
    longest = min(
        GROUP_SECONDS[settings.effort] * shape.sample_rate, GROUP_SAMPLES // shape.channels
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
    for index, (group, fade) in enumerate(_stitched_groups(header, groups)):
        energies, errors = group.energies.sum(axis=0), group.errors.sum(axis=0)
        atoms, energy, error = atoms + group.atoms, energy + energies.sum(), error + errors.sum()
        payload = group.writer.finish(list(map(snr_db, energies, errors)))
        if not index:  # not sooner, so that a short file that is refused sends nothing down a pipe
            size += output.write(container.opening)
        size += output.write(container.frame(index, fade, payload, snr_db(energy, error)))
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
    if header.allocate == "global":
        overview = overview or survey(source, header, workers, gauge.part(0.02))
        if total := overview.powers.sum():
            target = target._replace(level=overview.level_for(total * target.ratio))

    def encode(index: int, part: Gauge) -> EncodedGroup:
        start, stop = header.group_span(index)
        first = max(start - FADE, 0)
        samples = source.read(first, min(stop + FADE, header.frames))
        group = GroupInput(samples, start - first, stop - start, header, settings, target, part)
        if target.level:
            group = group._replace(target=_share_of(group))
        return encode_group(group, workers.map)

    return workers.map_apart(encode, header.groups, header.share_of, gauge.part(gauge.left))


def _share_of(group: GroupInput) -> Target:
    """A group's part of the file's error. The parts add up, since the surveys do."""
    target, own = group.target, Survey.of(group.inside, group.header.bundles)
    total, accepted = own.error_at(target.level), target.floor * group.inside.size
    if accepted > total:
        return target._replace(total=accepted, level=own.level_for(accepted))
    return target._replace(total=total)


def _stitched_groups(
    header: Header, groups: Iterator[EncodedGroup]
) -> Iterator[tuple[EncodedGroup, int]]:
    """Each group with its final errors, and the width of its fade from the one before."""
    earlier, fade = next(groups), 0
    for later in groups:
        next_fade = _stitch(header, earlier, later)
        yield earlier, fade
        earlier, fade = later, next_fade
    yield earlier, fade


def _stitch(header: Header, earlier: EncodedGroup, later: EncodedGroup) -> int:
    """The widest cross-fade after which both edge blocks still meet their targets."""
    width = min(earlier.decoded.tail, later.decoded.lead)
    starts = [channels.start for channels in header.bundles]

    def errors(decoded: Floats) -> Floats:
        """Shaped (bundles, sides)."""
        error = rounded(decoded, header.sample_format) - later.original.around_start(width)
        return np.add.reduceat((error**2).reshape(-1, 2, width).sum(axis=2), starts)

    while width:
        sides = earlier.decoded.around_end(width), later.decoded.around_start(width)
        cut = np.concatenate([sides[0][:, :width], sides[1][:, width:]], axis=1)
        rise = errors(stitched(earlier.decoded, later.decoded, width)) - errors(cut)
        last = np.maximum(earlier.errors[:, -1] + rise[:, 0], 0)
        first = np.maximum(later.errors[:, 0] + rise[:, 1], 0)
        if (last <= earlier.allowed[:, -1]).all() and (first <= later.allowed[:, 0]).all():
            earlier.errors[:, -1], later.errors[:, 0] = last, first
            break
        width //= 2
    return width
