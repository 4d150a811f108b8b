"""Measures a decoded file in each moment, as its groups come."""

import numpy as np

from spmp_cli.arrays import Floats
from spmp_cli.bitstream.structure import Header
from spmp_cli.codec.guarantee import Target, exempt_power, moment_frames, moment_starts
from spmp_cli.codec.transform._blocks import run_energies

# Error in a moment of digital silence has no finite SNR, and is reported as this.
LOWEST_DB = -200.0


class MomentCheck:
    """`snrs_db` has each moment's SNR in its worst channel, or infinity where all are exempt."""

    def __init__(self, header: Header, floor_dbfs: float | None) -> None:
        self._header, self.frames = header, moment_frames(header.sample_rate)
        self._exempt = exempt_power(header.sample_format, Target.of(0, floor_dbfs))
        # The sums of a moment that began in the last group.
        self._begun = np.zeros((3, header.channels))
        self._snrs: list[Floats] = [np.zeros(0)]

    def add(self, start: int, samples: Floats, centred: Floats, error: Floats) -> None:
        """The next group's original, with and without its offsets, and its error."""
        frames = samples.shape[1]
        starts, stop = moment_starts(self._header.sample_rate, start, frames), start + frames
        sums = np.stack([run_energies(own, starts) for own in (samples, centred, error)])
        sums[:, :, 0] += self._begun
        lengths = np.diff(starts[1:], prepend=-(start % self.frames), append=frames)
        self._begun = np.zeros(self._begun.shape)
        if stop % self.frames and stop < self._header.frames:
            self._begun, sums, lengths = sums[:, :, -1], sums[:, :, :-1], lengths[:-1]
        signal, errors = np.minimum(sums[0], sums[1]), sums[2]
        counted = errors > self._exempt * lengths
        with np.errstate(over="ignore"):
            ratios = np.divide(signal, errors, out=np.full(errors.shape, np.inf), where=counted)
        self._snrs.append(10 * np.log10(ratios.min(axis=0).clip(min=10 ** (LOWEST_DB / 10))))

    @property
    def snrs_db(self) -> Floats:
        self._snrs = [np.concatenate(self._snrs)]
        return self._snrs[0]

    @property
    def worst(self) -> tuple[float, int] | None:
        """The lowest SNR and its moment's first frame. None if every moment is exempt."""
        if not np.isfinite(snrs := self.snrs_db).any():
            return None
        return float(snrs.min()), self.frames * int(snrs.argmin())
