"""Codes one group, as a list of stages."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from spmp_cli.arrays import Floats
from spmp_cli.bitstream.payload import GroupWriter
from spmp_cli.bitstream.structure import Group, Seam, joined
from spmp_cli.codec.census import Census
from spmp_cli.codec.encode.bandwidth import Bandwidth
from spmp_cli.codec.encode.draft import Draft
from spmp_cli.codec.encode.inputs import GroupInput
from spmp_cli.codec.encode.methods import method_for
from spmp_cli.codec.encode.methods.base import Method
from spmp_cli.codec.encode.offsets import reference_for, roughly_centred, steady_offsets
from spmp_cli.codec.encode.partition.estimates import Aim
from spmp_cli.codec.encode.partition.planner import choose_blocks
from spmp_cli.codec.encode.partition.seams import fixed_blocks, with_safe_seams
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


def encode_group(group: GroupInput, allocate: Allocator) -> EncodedGroup:
    if not group.frames:
        return _empty(group)
    return _written(*drafted(group, allocate))


def drafted(group: GroupInput, allocate: Allocator) -> tuple[Draft, Floats]:
    """Atoms that meet the targets, and each block's limit."""
    try:
        return _coded(group, allocate, apart=group.header.unquantized)
    except OutOfReach:
        # A seam or an offset can tie a faint block to samples that are far louder. Apart from
        # them, no block needs more precision than its target.
        return _coded(group, allocate, apart=True)


def _coded(group: GroupInput, allocate: Allocator, apart: bool) -> tuple[Draft, Floats]:
    offsets = np.zeros(group.header.channels) if apart else steady_offsets(group.inside)
    signal = roughly_centred(group.inside, offsets)
    shaping, method = Shaping(group, signal), method_for(group)
    allocation = allocate(group, signal, shaping.mask)
    lengths, folds = _partition(group, signal, method, allocation, shaping)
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
    aim = Aim(*allocation.planning_scales(), shaping.mask, allocation.mask_level())
    tried = method.search.rivals and not shaping.mask
    judge = partial(trial_cost, group, signal, method, allocation) if tried else None
    return choose_blocks(group, signal, aim, method.search, judge)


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
        extents = with_safe_seams(group, reference, extents, seams, allocation.guards_blocks)
    return Draft(group, reference, extents)


def _empty(group: GroupInput) -> EncodedGroup:
    nothing, sound = np.zeros((group.header.channels, 0)), Sound(group.inside)
    writer = GroupWriter(group.header, Group([], [], [], {}))
    return EncodedGroup(
        writer, sound, sound, nothing, nothing, nothing, Census(), Bandwidth.empty(group.header)
    )


def _written(draft: Draft, allowed: Floats) -> EncodedGroup:
    group, coded, (_, lead, tail) = draft.group, draft.as_group(), draft.sound
    original = group.samples[:, group.lead - lead : group.lead + group.frames + tail]
    return EncodedGroup(
        GroupWriter(group.header, coded),
        _ends(Sound(original, lead, tail)),
        _ends(draft.sound),
        draft.reference.energies,
        draft.errors,
        allowed,
        Census.of(group.header, coded),
        Bandwidth.of(draft),
    )


def _ends(sound: Sound) -> Sound:
    """Only the frames that a cross-fade with another group can touch."""
    kept = [sound.around_start(sound.lead), sound.around_end(sound.tail)]
    return sound._replace(samples=np.concatenate(kept, axis=1))
