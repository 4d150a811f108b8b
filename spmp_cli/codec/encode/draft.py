"""A group's coded blocks so far, and the error that they really give."""

import numpy as np

from spmp_cli.arrays import Floats
from spmp_cli.audio.samples import rounded
from spmp_cli.bitstream.structure import Part
from spmp_cli.codec.encode.inputs import Block, GroupInput
from spmp_cli.codec.guarantee import block_energies, bundle_energies, sample_counts
from spmp_cli.codec.transform.lapped import join_blocks
from spmp_cli.codec.transform.synthesis import block_samples

# A bundle and a block.
Place = tuple[int, ...]


class Draft:
    """Arrays are shaped (bundles, blocks).

    `own_errors` are what each block's atoms leave of it. `errors` are measured after seams and
    rounding, on the samples that the decoder will write, and the guarantee rests on those alone.
    """

    def __init__(self, group: GroupInput, blocks: list[list[Block]]) -> None:
        self.group, self.extents = group, [block.extent for block in blocks[0]]
        self.energies = bundle_energies(group.inside, group.header.bundles, self.extents)
        self.counts = sample_counts(group.header.bundles, self.extents)
        self.blocks = {place: blocks[place[0]][place[1]] for place in np.ndindex(self.counts.shape)}
        self.parts: dict[Place, Part] = {}
        self.own_errors, self.errors = np.zeros((2, *self.counts.shape))
        self.decoded: list[Floats] = []
        self._samples: dict[Place, Floats] = {}

    def keep(self, place: Place, part: Part, own_error: float) -> None:
        if part is not self.parts.get(place):
            self._samples[place] = block_samples(self.group.header, self.extents[place[1]], part)
        self.parts[place], self.own_errors[place] = part, own_error

    def measure(self) -> Floats:
        header, lead = self.group.header, self.extents[0].lead
        self.decoded, errors = [], []
        for bundle, channels in enumerate(header.bundles):
            blocks = [self._samples[bundle, block] for block in range(len(self.extents))]
            self.decoded.append(join_blocks(self.extents, blocks))
            inside = self.decoded[-1][:, lead : lead + self.group.frames]
            error = rounded(inside, header.guaranteed_format)
            error -= self.group.inside[channels]
            errors.append(block_energies(error, self.extents))
        self.errors = np.array(errors)
        return self.errors
