"""The passes over a recording: those that choose its allocation, and the one that codes it."""

from collections.abc import Iterator
from functools import partial

from spmp_cli.audio.metadata.timeline import loops_of
from spmp_cli.audio.source import Source
from spmp_cli.bitstream.structure import Header
from spmp_cli.codec.encode.exact.choice import encode_cheapest
from spmp_cli.codec.encode.group import EncodedGroup
from spmp_cli.codec.encode.inputs import GroupInput
from spmp_cli.codec.encode.offsets import roughly_centred, steady_offsets
from spmp_cli.codec.encode.partition.seams import FADE
from spmp_cli.codec.encode.presets import PRESETS
from spmp_cli.codec.encode.rate.base import Allocator
from spmp_cli.codec.encode.rate.per_block import PerBlock
from spmp_cli.codec.encode.rate.survey import Survey
from spmp_cli.codec.guarantee import Target
from spmp_cli.parallel.progress import Gauge
from spmp_cli.parallel.workers import Workers
from spmp_cli.settings import Settings

# Headroom against a last digit that falls the other way on another machine.
SAFETY = 1 - 1e-7
SURVEY_SHARE = 0.02  # of the work


def aims_at_quality(settings: Settings) -> bool:
    """Whether the file is to sound as good as it can in its size, and promises no SNR."""
    return (
        settings.tune == "listening"
        and settings.bitrate_kbps is not None
        and settings.chosen_allocation == "global"
    )


def survey(source: Source, header: Header, workers: Workers, gauge: Gauge) -> list[Survey]:
    """The first pass of global allocation: a survey of each channel."""
    totals = [Survey.merged([])] * header.channels
    for own in _surveys(source, header, workers, gauge):
        totals = [Survey.merged(both) for both in zip(totals, own, strict=True)]
    return totals


def _surveys(
    source: Source, header: Header, workers: Workers, gauge: Gauge
) -> Iterator[list[Survey]]:
    def of_group(index: int, _: Gauge) -> list[Survey]:
        samples = source.read(*header.group_span(index))
        signal = (
            samples if header.unquantized else roughly_centred(samples, steady_offsets(samples))
        )
        return Survey.of_channels(header, samples, signal)

    return workers.map_apart(of_group, header.groups, header.share_of, gauge)


def encoded_groups(
    source: Source,
    header: Header,
    settings: Settings,
    workers: Workers,
    gauge: Gauge,
    overview: list[Survey] | None,
) -> Iterator[EncodedGroup]:
    snr = settings.snr_db if settings.max_atoms else header.target_snr_db
    target = Target.of(snr, settings.floor_dbfs, SAFETY)
    loop_points = sorted(
        {frame for loop in loops_of(source.metadata, header.frames) for frame in loop[:2]}
    )

    def groups_under(allocate: Allocator, share: float) -> Iterator[EncodedGroup]:
        def encode(index: int, part: Gauge) -> EncodedGroup:
            start, stop = header.group_span(index)
            first = max(start - FADE, 0)
            samples = source.read(first, min(stop + FADE, header.frames))
            group = GroupInput(
                samples, start, start - first, stop - start, header, settings, target,
                PRESETS[settings.effort], loop_points, workers, part,
            )  # fmt: skip
            return encode_cheapest(group, allocate)

        work = gauge.part(share * gauge.left)
        return workers.map_apart(encode, header.groups, header.share_of, work)

    if header.allocate == "block":
        if not settings.max_atoms:
            return groups_under(PerBlock, 1)
        from spmp_cli.codec.encode.rate.atom_budget import AtomsPerBlock

        return groups_under(AtomsPerBlock, 1)
    from spmp_cli.codec.encode.rate.one_quality import OneQuality
    from spmp_cli.codec.encode.rate.whole_file import WholeFile

    if aims_at_quality(settings):
        return groups_under(OneQuality, 1)
    levels = None
    if header.tune == "snr" and settings.aims_at_snr:
        overview = overview or survey(source, header, workers, gauge.part(SURVEY_SHARE))
        pools = [(pool, Survey.merged(overview[pool])) for pool in header.pools]
        levels = [
            own.level_for(own.powers.sum() * target.ratio)
            for pool, own in pools
            for _ in overview[pool]
        ]
    by_snr = partial(WholeFile, file_levels=levels)
    if not settings.max_atoms:
        return groups_under(by_snr, 1)
    if settings.aims_at_snr:  # only a trial shows which goal comes first
        atoms = sum(group.census.atoms for group in groups_under(by_snr, 0.5))
        if atoms <= settings.max_atoms:
            return groups_under(by_snr, 1)
    from spmp_cli.codec.encode.rate.atom_budget import AtomsOverFile, shares_of_groups

    shares, level = shares_of_groups(
        lambda: _surveys(source, header, workers, gauge.part(SURVEY_SHARE)), settings.max_atoms
    )
    return groups_under(partial(AtomsOverFile, shares=shares, level=level), 1)
