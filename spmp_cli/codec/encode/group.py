"""Codes one group, as a list of stages."""

from dataclasses import dataclass
from functools import partial
from itertools import pairwise

import numpy as np

from spmp_cli.arrays import Floats
from spmp_cli.bitstream.payload import GroupWriter
from spmp_cli.bitstream.structure import Group, Seam, joined, widest_seam
from spmp_cli.codec.census import Census
from spmp_cli.codec.encode.bandwidth import Bandwidth
from spmp_cli.codec.encode.draft import Draft
from spmp_cli.codec.encode.inputs import GroupInput
from spmp_cli.codec.encode.methods import method_for
from spmp_cli.codec.encode.methods.base import Method
from spmp_cli.codec.encode.moments import MomentErrors, Moments
from spmp_cli.codec.encode.offsets import reference_for, roughly_centred, steady_offsets
from spmp_cli.codec.encode.partition.estimates import Aim
from spmp_cli.codec.encode.partition.planner import choose_blocks
from spmp_cli.codec.encode.partition.seams import FADE, fixed_blocks, with_safe_seams
from spmp_cli.codec.encode.partition.trial_coding import trial_cost
from spmp_cli.codec.encode.patches import add_patches
from spmp_cli.codec.encode.rate.base import Allocation, Allocator
from spmp_cli.codec.encode.shaping.gains import Shaping
from spmp_cli.codec.transform.synthesis import Sound
from spmp_cli.errors import OutOfReach

MAX_SHAPINGS = 40


@dataclass
class EncodedGroup:
    """A group that meets its targets when cut off at its ends. Arrays are (channels, blocks)."""

    writer: GroupWriter
    original: Sound
    decoded: Sound
    energies: Floats
    errors: Floats
    allowed: Floats
    census: Census
    bandwidth: Bandwidth
    moments: MomentErrors | None = None


def encode_group(group: GroupInput, allocate: Allocator) -> EncodedGroup:
    if not group.frames:
        return _empty(group)
    return written(*drafted(group, allocate))


def drafted(group: GroupInput, allocate: Allocator) -> tuple[Draft, Floats]:
    """Atoms that meet the targets, and each block's limit."""
    try:
        return _coded(group, allocate, cautious=False)
    except OutOfReach:
        # A seam or an offset can tie a faint block to samples that are far louder. Apart from
        # them, and cut at its moments, no block needs more precision than its target.
        return _coded(group, allocate, cautious=True)


def _coded(group: GroupInput, allocate: Allocator, cautious: bool) -> tuple[Draft, Floats]:
    apart = cautious or group.header.unquantized
    offsets = np.zeros(group.header.channels) if apart else steady_offsets(group.inside)
    signal = roughly_centred(group.inside, offsets)
    shaping, method = Shaping(group, signal), method_for(group)
    allocation = allocate(group, signal, shaping.mask)
    lengths, folds = _partition(group, signal, method, allocation, shaping)
    if allocation.moments:
        lengths, folds = _fit_for_moments(group, allocation.moments, lengths, folds, cautious)
    seams = None if apart else method.seams(lengths, folds)
    draft = _with_seams(group, offsets, lengths, seams, allocation)
    for _ in range(MAX_SHAPINGS):  # once, unless an octave misses its own guarantee
        draft.analyse(allocation.levels)
        shaping.set_gains(draft, allocation)
        allowed = allocation.meet(draft, method)
        if group.plan.patches:
            add_patches(draft, method, allowed)
        if shaping.holds(draft):
            return draft, allowed
    raise OutOfReach("an octave band could not be brought to its SNR")


def _partition(
    group: GroupInput, signal: Floats, method: Method, allocation: Allocation, shaping: Shaping
) -> tuple[list[int], list[Seam]]:
    """The blocks' lengths, and the folds that would suit the lapped basis."""
    if group.header.block_size:
        return fixed_blocks(group.frames, group.header.block_size)
    aim = Aim(
        *allocation.planning_scales(), shaping.mask, allocation.mask_level(), allocation.moments
    )
    # A trial prices neither a mask, nor moments in blocks that share their budget.
    tried = method.search.rivals and not shaping.mask
    tried = tried and (allocation.guards_blocks or not allocation.moments)
    judge = partial(trial_cost, group, signal, method, allocation) if tried else None
    return choose_blocks(group, signal, aim, method.search, judge)


def _fit_for_moments(
    group: GroupInput, moments: Moments, lengths: list[int], folds: list[Seam], cautious: bool
) -> tuple[list[int], list[Seam]]:
    """The blocks, cut again where one holds a moment that is far too faint for it."""
    starts = np.cumsum([0, *lengths[:-1]], dtype=np.int64)
    if group.header.block_size:
        moments.check_reach(starts)
        return lengths, folds
    more, widths = moments.cuts(starts, cautious), dict(zip(starts[1:], folds, strict=True))
    lengths = np.diff(more, append=group.frames).tolist()
    folds = []
    for start, pair in zip(more[1:], pairwise(lengths), strict=True):
        width = min(widths[start].width if start in widths else FADE, widest_seam(*pair))
        folds.append(Seam(width, width > 0))
    return lengths, folds


def _with_seams(
    group: GroupInput,
    offsets: Floats,
    lengths: list[int],
    seams: list[Seam] | None,
    allocation: Allocation,
) -> Draft:
    extents = joined(lengths, [Seam()] * (len(lengths) + 1))
    reference = reference_for(group, offsets, extents)
    if seams is not None:
        extents = with_safe_seams(
            group, reference, extents, seams, allocation.guards_blocks, allocation.moments
        )
    return Draft(group, reference, extents)


def _empty(group: GroupInput) -> EncodedGroup:
    nothing, sound = np.zeros((group.header.channels, 0)), Sound(group.inside)
    writer = GroupWriter(group.header, Group([], [], [], {}))
    return EncodedGroup(
        writer, sound, sound, nothing, nothing, nothing, Census(), Bandwidth.empty(group.header)
    )


def written(draft: Draft, allowed: Floats) -> EncodedGroup:
    group, coded = draft.group, draft.as_group()
    return EncodedGroup(
        GroupWriter(group.header, coded),
        *ends_of(draft),
        draft.reference.energies,
        draft.errors,
        allowed,
        Census.of(group.header, coded),
        Bandwidth.of(draft),
        draft.moment_errors,
    )


def ends_of(draft: Draft) -> tuple[Sound, Sound]:
    """Of the original and of the decoded sound, the frames that a fade with a group can touch."""
    group, (_, lead, tail) = draft.group, draft.sound

    def ends(sound: Sound) -> Sound:
        kept = [sound.around_start(lead), sound.around_end(tail)]
        return Sound(np.concatenate(kept, axis=1), lead, tail)

    original = group.samples[:, group.lead - lead : group.lead + group.frames + tail]
    return ends(Sound(original, lead, tail)), ends(draft.sound)
