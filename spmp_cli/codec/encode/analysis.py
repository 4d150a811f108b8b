"""Transforms and rotates blocks, which every method starts from."""

from spmp_cli.arrays import energy
from spmp_cli.bitstream.structure import Extent
from spmp_cli.codec.encode.inputs import Block, GroupInput
from spmp_cli.codec.encode.rate.base import Allocation
from spmp_cli.codec.encode.rotation import cheapest_angle
from spmp_cli.codec.transform.lapped import to_basis
from spmp_cli.codec.transform.stereo import rotated


def analyse(group: GroupInput, allocation: Allocation, extents: list[Extent]) -> list[list[Block]]:
    """Shaped (bundles, blocks)."""
    blocks: list[list[Block]] = []
    for channels in group.header.bundles:
        row: list[Block] = []
        for extent in extents:
            row.append(analysed(group, allocation, channels, extent, row[-1].angle if row else 0))
        blocks.append(row)
    return blocks


def analysed(
    group: GroupInput, allocation: Allocation, channels: slice, extent: Extent, previous_angle: int
) -> Block:
    spectrum, angle = to_basis(group.block(channels, extent), extent), 0
    if len(spectrum) == 2 and energy(spectrum):
        angle = cheapest_angle(spectrum, allocation.water_level_of(spectrum), previous_angle)
    return Block(channels, extent, rotated(spectrum, angle), angle)
