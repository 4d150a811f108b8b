"""The highest frequency that a file keeps, for the encoder's summary.

The highest atom alone would mislead, since a few stray far above the sound at a block's ends.
"""

from typing import NamedTuple

import numpy as np

from spmp_cli.arrays import Floats
from spmp_cli.bitstream.bands import band_edges_hz, band_starts
from spmp_cli.bitstream.structure import Header, Quantised
from spmp_cli.codec.encode.draft import Draft
from spmp_cli.codec.transform._blocks import run_energies
from spmp_cli.codec.transform.synthesis import atoms_in

# A band is kept if its atoms have this share of its energy.
KEPT_SHARE = 0.5


class Bandwidth(NamedTuple):
    """For each third of an octave: the sound's energy, the atoms', and the highest atom in Hz."""

    sound: Floats
    kept: Floats
    tops_hz: Floats

    @classmethod
    def empty(cls, header: Header) -> "Bandwidth":
        return cls(*np.zeros((3, len(band_edges_hz(header.sample_rate)))))

    @classmethod
    def of(cls, draft: Draft) -> "Bandwidth":
        header = draft.group.header
        total, rate = cls.empty(header), header.sample_rate
        sound, kept, tops_hz = total
        for place, block in draft.blocks.items():
            starts = band_starts(rate, block.spectrum.shape[1])[:-1].astype(np.int64)
            sound += run_energies(block.spectrum, starts).sum(axis=0)
            part = draft.parts[place]
            snug = isinstance(part, Quantised) and part.snug
            count = block.extent.positions(False, header.redundancy, snug)
            for positions, coefficients in atoms_in(header, block.extent, part):
                ends = positions.searchsorted(band_starts(rate, count))
                kept += run_energies(coefficients[None], ends[:-1])[0]
                used = ends[1:] > ends[:-1]
                own = (positions[ends[1:][used] - 1] + 0.5) * (rate / 2 / count)
                tops_hz[used] = np.maximum(tops_hz[used], own)
        return total

    def plus(self, other: "Bandwidth") -> "Bandwidth":
        tops_hz = np.maximum(self.tops_hz, other.tops_hz)
        return Bandwidth(self.sound + other.sound, self.kept + other.kept, tops_hz)

    @property
    def highest_hz(self) -> float:
        return float(self.tops_hz[self.kept >= KEPT_SHARE * self.sound].max(initial=0))
