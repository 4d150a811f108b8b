"""Any pursuit as the paper has it: disjoint blocks, and coefficients that are not rounded."""

from spmp_cli.bitstream.structure import Unquantised
from spmp_cli.codec.encode.draft import Draft, Place
from spmp_cli.codec.encode.methods.base import Method
from spmp_cli.codec.transform.synthesis import block_dictionary
from spmp_cli.pursuit.methods import pursue


class UnquantisedPursuit(Method):
    overlaps = False

    def fit_block(self, draft: Draft, place: Place, budget: float) -> None:
        group, block = self.group, draft.blocks[place]
        samples, gauge = group.block(block.channels, block.extent)[0], self.gauge_for(block)
        dictionary = block_dictionary(group.header, block.extent)
        found = pursue(samples, dictionary, budget, group.settings, group.preset.schedule, gauge)
        draft.keep(place, Unquantised(*found), min(budget, block.energy))
        gauge(1.0)
