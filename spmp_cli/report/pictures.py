"""The data behind the figures, gathered a group at a time on grids of fixed size."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from spmp_cli.arrays import Floats
from spmp_cli.audio.source import Source
from spmp_cli.bitstream.structure import Header
from spmp_cli.codec.decode.decoder import DecodedGroup
from spmp_cli.report.atoms import atoms_of

# The paper's spectrogram: a Hamming window with 50% overlap.
WINDOW, HOP = 4096, 2048
BINS = WINDOW // 2 + 1
# No more columns than a panel has pixels, so that none is lost when it is drawn.
COLUMNS, WAVE_COLUMNS = 480, 1200


class Pictures:
    """Powers are the strongest in each cell over all channels; a full-scale sinusoid has 1."""

    def __init__(self, header: Header, original: Source | None) -> None:
        self.header, self.original = header, original
        self._windows = max(1, -(-header.frames // HOP))
        self.classic = np.zeros((min(self._windows, COLUMNS), BINS))
        self.sparse = np.zeros((COLUMNS, BINS))
        self.lowest, self.highest = np.zeros((2, max(1, min(header.frames, WAVE_COLUMNS))))
        # Window n is centred on frame (n + 1/2) * HOP.
        self._pending, self._done = np.zeros((header.channels, HOP // 2)), 0

    def add(self, decoded: DecodedGroup) -> None:
        span = self.header.group_span(decoded.stored.number)
        samples = self.original.read(*span) if self.original else decoded.inside
        if samples.size:
            self._add_waveform(decoded.start, samples)
            self._add_spectra(samples, last=span[1] == self.header.frames)
            self._add_atoms(decoded)

    def _add_waveform(self, start: int, samples: Floats) -> None:
        columns = (
            np.arange(start, start + samples.shape[1]) * len(self.lowest) // self.header.frames
        )
        edges = np.flatnonzero(np.diff(columns, prepend=-1))
        for extreme, store in ((np.minimum, self.lowest), (np.maximum, self.highest)):
            extreme.at(store, columns[edges], extreme.reduce(extreme.reduceat(samples, edges, 1)))

    def _add_spectra(self, samples: Floats, last: bool) -> None:
        padding = np.zeros((len(samples), WINDOW * last))
        pending = np.concatenate([self._pending, samples, padding], axis=1)
        count = min((pending.shape[1] - HOP) // HOP, self._windows - self._done)
        window = np.hamming(WINDOW)
        if count > 0:
            frames = sliding_window_view(pending, WINDOW, axis=1)[:, : count * HOP : HOP]
            spectra = np.fft.rfft(frames * (window * 2 / window.sum()))
            for index, power in enumerate((np.abs(spectra) ** 2).max(axis=0), self._done):
                column = self.classic[index * len(self.classic) // self._windows]
                np.maximum(column, power, out=column)
        self._pending, self._done = pending[:, max(count, 0) * HOP :], self._done + max(count, 0)

    def _add_atoms(self, decoded: DecodedGroup) -> None:
        for atoms in atoms_of(self.header, decoded.group):
            power = np.zeros(BINS)
            bins = np.rint(atoms.frequencies * WINDOW).astype(int)
            np.maximum.at(power, bins, (atoms.coefficients / atoms.norms) ** 2)
            first, last = (
                (decoded.start + frame) * COLUMNS // self.header.frames
                for frame in (atoms.extent.start, atoms.extent.stop - 1)
            )
            columns = self.sparse[first : last + 1]
            np.maximum(columns, power, out=columns)
