"""The passes over a recording: those that choose its allocation, and the one that codes it."""

from collections.abc import Iterator
from functools import partial

from spmp_cli.audio.metadata.timeline import loops_of
from spmp_cli.audio.source import Source
from spmp_cli.codec.encode.estimates.survey import Survey
from spmp_cli.codec.encode.group import EncodedGroup
from spmp_cli.codec.encode.inputs import GroupInput
from spmp_cli.codec.encode.lossless.choice import encode_cheapest
from spmp_cli.codec.encode.offsets import roughly_centred, steady_offsets
from spmp_cli.codec.encode.partition.seams import FADE
from spmp_cli.codec.encode.plan import Coding, Goal, Plan
from spmp_cli.codec.encode.rate.base import Allocator
from spmp_cli.codec.encode.rate.per_block import PerBlock
from spmp_cli.codec.encode.rate.whole_file import WholeFile
from spmp_cli.codec.guarantee import keeps_every_bit
from spmp_cli.parallel.progress import Gauge
from spmp_cli.parallel.workers import Workers

SURVEY_SHARE = 0.02  # of the work


def survey(source: Source, plan: Plan, workers: Workers, gauge: Gauge) -> list[Survey]:
    """The first pass of global allocation: a survey of each channel."""
    totals = [Survey.merged([])] * source.channels
    for own in _surveys(source, plan, workers, gauge):
        totals = [Survey.merged(both) for both in zip(totals, own, strict=True)]
    return totals


def _surveys(source: Source, plan: Plan, workers: Workers, gauge: Gauge) -> Iterator[list[Survey]]:
    header = plan.header

    def of_group(index: int, _: Gauge) -> list[Survey]:
        samples = source.read(*header.group_span(index))
        signal = roughly_centred(samples, steady_offsets(samples)) if plan.quantised else samples
        return Survey.of_channels(plan, samples, signal)

    return workers.map_apart(of_group, header.groups, header.share_of, gauge)


def encoded_groups(
    source: Source,
    plan: Plan,
    workers: Workers,
    gauge: Gauge,
    overview: list[Survey] | None,
) -> Iterator[EncodedGroup]:
    header = plan.header
    every_bit = keeps_every_bit(header, plan.records.max_error)
    loop_points = sorted(
        {frame for loop in loops_of(source.metadata, header.frames) for frame in loop[:2]}
    )

    def groups_under(allocate: Allocator, share: float) -> Iterator[EncodedGroup]:
        def encode(index: int, part: Gauge) -> EncodedGroup:
            start, stop = header.group_span(index)
            first = max(start - FADE, 0)
            samples = source.read(first, min(stop + FADE, header.frames), every_bit)
            group = GroupInput(
                samples, start, start - first, stop - start, plan, loop_points, workers, part
            )
            return encode_cheapest(group, allocate)

        work = gauge.part(share * gauge.left)
        return workers.map_apart(encode, header.groups, header.share_of, work)

    # Only the allocation in use is imported, since the command starts once for each file.
    if plan.goal is Goal.SNR_IN_BLOCKS:
        return groups_under(PerBlock, 1)
    if plan.goal is Goal.ONE_QUALITY:
        from spmp_cli.codec.encode.rate.one_quality import OneQuality

        return groups_under(OneQuality, 1)
    if plan.goal is Goal.SNR_OVER_FILE:
        return groups_under(_over_file(source, plan, workers, gauge, overview), 1)
    from spmp_cli.codec.encode.rate import atom_budget

    if plan.goal is Goal.ATOMS_IN_BLOCKS:
        return groups_under(atom_budget.AtomsPerBlock, 1)
    most_atoms = plan.records.max_atoms
    assert most_atoms is not None
    if plan.stops_at_snr:  # only a trial shows which goal comes first
        by_snr = _over_file(source, plan, workers, gauge, overview)
        if sum(group.census.atoms for group in groups_under(by_snr, 0.5)) <= most_atoms:
            return groups_under(by_snr, 1)
    shares, level = atom_budget.shares_of_groups(
        lambda: _surveys(source, plan, workers, gauge.part(SURVEY_SHARE)), most_atoms
    )
    return groups_under(partial(atom_budget.AtomsOverFile, shares=shares, level=level), 1)


def _over_file(
    source: Source, plan: Plan, workers: Workers, gauge: Gauge, overview: list[Survey] | None
) -> Allocator:
    """Global allocation, at the water levels at which the whole file meets the SNR."""
    if plan.masked or plan.coding is Coding.BOUND:  # each group finds its own
        return partial(WholeFile, file_levels=None)
    overview = overview or survey(source, plan, workers, gauge.part(SURVEY_SHARE))
    pools = [(pool, Survey.merged(overview[pool])) for pool in plan.header.pools]
    levels = [
        own.level_for(own.powers.sum() * plan.target.ratio)
        for pool, own in pools
        for _ in overview[pool]
    ]
    return partial(WholeFile, file_levels=levels)
