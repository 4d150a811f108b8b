"""The error that a file's target allows. The encoder and the verifier share it."""

from typing import NamedTuple

import numpy as np

from spmp_cli.arrays import Floats
from spmp_cli.bitstream.structure import Extent
from spmp_cli.codec.transform._blocks import run_energies


class Target(NamedTuple):
    ratio: float  # error over signal energy
    floor: float  # error per sample that is always accepted

    @classmethod
    def of(cls, snr_db: float, floor_dbfs: float | None, margin: float = 1.0) -> "Target":
        floor = 0.0 if floor_dbfs is None else 10 ** (floor_dbfs / 10)
        return cls(10 ** (-snr_db / 10) * margin, floor * margin)

    def allowed(self, energies: Floats, samples: Floats) -> Floats:
        """For blocks with these energies and numbers of samples. Silence stays exact."""
        return np.maximum(energies * self.ratio, samples * self.floor * (energies > 0))


def block_energies(samples: Floats, extents: list[Extent]) -> Floats:
    return run_energies(samples, np.array([extent.start for extent in extents], np.int64))


def bundle_energies(samples: Floats, bundles: list[slice], extents: list[Extent]) -> Floats:
    """Shaped (bundles, blocks)."""
    return np.array([block_energies(samples[channels], extents) for channels in bundles])


def sample_counts(bundles: list[slice], extents: list[Extent]) -> Floats:
    """Shaped (bundles, blocks)."""
    widths = [channels.stop - channels.start for channels in bundles]
    return np.outer(widths, [float(extent.length) for extent in extents])
