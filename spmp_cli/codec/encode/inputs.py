"""What the stages are given: a group's samples, and one block of them."""

from typing import NamedTuple

from spmp_cli.arrays import Floats, energy
from spmp_cli.bitstream.structure import Extent, Header
from spmp_cli.codec.encode.presets import Preset
from spmp_cli.codec.guarantee import Target, bundle_energies, sample_counts
from spmp_cli.codec.transform.lapped import block_of
from spmp_cli.parallel.progress import Gauge
from spmp_cli.parallel.workers import Workers
from spmp_cli.settings import Settings


class GroupInput(NamedTuple):
    """A group's samples, with up to a fade's frames of each neighbour."""

    samples: Floats
    lead: int
    frames: int
    header: Header
    settings: Settings
    target: Target
    preset: Preset
    workers: Workers
    gauge: Gauge

    @property
    def inside(self) -> Floats:
        return self.samples[:, self.lead : self.lead + self.frames]

    def block(self, channels: slice, extent: Extent) -> Floats:
        return block_of(self.samples[channels], self.lead, extent)

    def allowed(self, extents: list[Extent]) -> Floats:
        """Shaped (bundles, blocks)."""
        energies = bundle_energies(self.inside, self.header.bundles, extents)
        return self.target.allowed(energies, sample_counts(self.header.bundles, extents))


class Block(NamedTuple):
    """One bundle's block. `spectrum` is it in the cosine basis, after the rotation by `angle`."""

    channels: slice
    extent: Extent
    spectrum: Floats
    angle: int

    @property
    def energy(self) -> float:
        return energy(self.spectrum)
