"""Codes one group: partition, analyse, approximate and check, write."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from spmp_cli.arrays import Floats
from spmp_cli.bitstream.structure import Extent, Seam, joined
from spmp_cli.bitstream.syntax import GroupWriter
from spmp_cli.codec.encode.analysis import analyse
from spmp_cli.codec.encode.draft import Draft
from spmp_cli.codec.encode.inputs import GroupInput
from spmp_cli.codec.encode.methods.banded import Banded
from spmp_cli.codec.encode.methods.base import Method
from spmp_cli.codec.encode.methods.mdct import Mdct
from spmp_cli.codec.encode.methods.paper import Paper
from spmp_cli.codec.encode.methods.unquantised import UnquantisedPursuit
from spmp_cli.codec.encode.partition.planner import plan
from spmp_cli.codec.encode.partition.seams import fixed_blocks, with_safe_seams
from spmp_cli.codec.encode.partition.trial_coding import trial_cost
from spmp_cli.codec.encode.rate.base import Allocation
from spmp_cli.codec.transform.synthesis import Sound

METHODS: dict[str, type[Method]] = {"banded": Banded, "spmp": Paper, "mp": Paper, "mdct": Mdct}


@dataclass
class EncodedGroup:
    """A group that meets its target when cut off at its ends. Arrays are (bundles, blocks)."""

    writer: GroupWriter
    original: Sound
    decoded: Sound
    energies: Floats
    errors: Floats
    allowed: Floats
    atoms: int


def encode_group(group: GroupInput, allocation: Allocation) -> EncodedGroup:
    if not group.frames:
        return _empty(group)
    method = (UnquantisedPursuit if group.header.unquantized else METHODS[group.header.method])(
        group
    )
    extents = _partition(group, method, allocation)
    draft = Draft(group, analyse(group, allocation, extents))
    allowed = allocation.meet(draft, method)
    return _written(draft, allowed)


def _partition(group: GroupInput, method: Method, allocation: Allocation) -> list[Extent]:
    header, preset = group.header, group.preset
    if header.block_size:
        lengths, folds = fixed_blocks(group.frames, header.block_size)
    else:
        tried = isinstance(method, Mdct) and preset.trial_coding
        judge = partial(trial_cost, group, method, allocation) if tried else None  # type: ignore[arg-type]
        lengths, folds = plan(
            group.inside, header.bundles, group.target, allocation.water_level, preset, judge
        )
    if not method.overlaps:
        return joined(lengths, [Seam()] * (len(lengths) + 1))
    return with_safe_seams(group, lengths, method.seams(lengths, folds), allocation.guards_blocks)


def _empty(group: GroupInput) -> EncodedGroup:
    nothing = np.zeros((len(group.header.bundles), 0))
    writer, sound = GroupWriter(group.header, [], []), Sound(group.inside)
    return EncodedGroup(writer, sound, sound, nothing, nothing, nothing, 0)


def _written(draft: Draft, allowed: Floats) -> EncodedGroup:
    group, (bundles, blocks) = draft.group, draft.energies.shape
    parts = [[draft.parts[bundle, block] for block in range(blocks)] for bundle in range(bundles)]
    lead, tail = draft.extents[0].lead, draft.extents[-1].tail
    original = group.samples[:, group.lead - lead : group.lead + group.frames + tail]
    return EncodedGroup(
        GroupWriter(group.header, draft.extents, parts),
        _ends(Sound(original, lead, tail)),
        _ends(Sound(np.concatenate(draft.decoded), lead, tail)),
        draft.energies,
        draft.errors,
        allowed,
        sum(part.atoms for part in draft.parts.values()),
    )


def _ends(sound: Sound) -> Sound:
    """Only the frames that a cross-fade with another group can touch."""
    kept = [sound.around_start(sound.lead), sound.around_end(sound.tail)]
    return sound._replace(samples=np.concatenate(kept, axis=1))
