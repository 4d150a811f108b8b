"""A group's coded blocks so far, and the error that they really give."""

import numpy as np

from spmp_cli.arrays import Floats
from spmp_cli.audio.samples import resolution, rounded
from spmp_cli.bitstream.structure import Extent, Group, Part, Patch
from spmp_cli.codec.encode.analysis import Levels, transformed, with_mixing
from spmp_cli.codec.encode.inputs import Block, GroupInput, Place
from spmp_cli.codec.encode.moments import MomentErrors, Moments
from spmp_cli.codec.encode.offsets import Reference
from spmp_cli.codec.guarantee import starts_of
from spmp_cli.codec.transform._blocks import run_energies
from spmp_cli.codec.transform.lapped import cut_blocks, join_blocks
from spmp_cli.codec.transform.synthesis import Sound, add_offsets, add_patch, block_samples


class Draft:
    """`own_errors`, shaped (bundles, blocks), are what each block's atoms leave of it.

    `errors`, shaped (channels, blocks), are measured after seams and rounding, on the samples that
    the decoder will write. So are `moment_errors`, if moments are guarded. The guarantee rests on
    those two alone.
    """

    def __init__(self, group: GroupInput, reference: Reference, extents: list[Extent]) -> None:
        self.group, self.reference, self.extents = group, reference, extents
        self.blocks: dict[Place, Block] = {}
        self.parts: dict[Place, Part] = {}
        self.patches: list[Patch] = []
        self.own_errors = np.zeros((len(group.header.bundles), len(extents)))
        self.errors = np.zeros(reference.signal.shape)
        lead, tail = extents[0].lead, extents[-1].tail
        self.sound = Sound(
            np.empty((group.header.channels, lead + group.frames + tail)), lead, tail
        )
        self._samples: dict[Place, Floats] = {}
        self.starts = starts_of(extents)
        self.moments = Moments.of(group, reference.samples[:, group.lead :][:, : group.frames])
        self.moment_errors: MomentErrors | None = None

    def analyse(self, levels: Levels) -> None:
        group = self.group
        for bundle, channels in enumerate(group.header.bundles):
            cuts = cut_blocks(self.reference.samples[channels], group.lead, self.extents)
            plain = group.workers.map(
                lambda pair, channels=channels: transformed(group, channels, *pair),  # type: ignore[misc]
                zip(self.extents, cuts, strict=True),
            )
            for index, block in enumerate(plain):
                self.blocks[bundle, index] = with_mixing(
                    block, levels, self.blocks.get((bundle, index - 1))
                )

    def keep(self, place: Place, part: Part, own_error: float) -> None:
        if part is not self.parts.get(place):
            self._samples[place] = block_samples(self.group.header, self.extents[place[1]], part)
        self.parts[place], self.own_errors[place] = part, own_error

    def measure(self) -> Floats:
        """Synthesise as the decoder will, into `sound`."""
        header, count = self.group.header, len(self.extents)
        for bundle, channels in enumerate(header.bundles):
            blocks = (self._samples[bundle, block] for block in range(count))
            join_blocks(self.extents, blocks, self.sound.samples[channels])
        for patch in self.patches:
            add_patch(header, self.sound.samples, -self.sound.lead, self.extents[-1].stop, patch)
        add_offsets(self.sound.samples, -self.sound.lead, self.extents, self.reference.offsets)
        decoded, sample_format = self.sound.inside, header.guaranteed_format
        if sample_format == "float32":
            decoded = rounded(decoded, sample_format)
        self.errors = run_energies(
            decoded, self.starts, self.group.inside, resolution(sample_format)
        )
        if self.moments:
            self.moment_errors = self.moments.measured(self.sound.inside)
        return self.errors

    def holds(self, allowed: Floats) -> bool:
        """Whether the measured blocks are within these limits, and the moments within theirs."""
        moments_hold = self.moment_errors is None or self.moment_errors.hold
        return moments_hold and bool((self.errors <= allowed).all())

    def as_group(self) -> Group:
        bundles, blocks = self.own_errors.shape
        parts = [
            [self.parts[bundle, block] for block in range(blocks)] for bundle in range(bundles)
        ]
        return Group(self.extents, parts, [], {}, self.reference.offsets, tuple(self.patches))
