"""How high in frequency a recording is typically kept. The encoder and the verifier share it.

A few short windows in each group stand for it all, so that this costs the encoder next to nothing.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from spmp_cli.arrays import Floats, Places
from spmp_cli.audio.samples import resolution, rounded
from spmp_cli.bitstream.structure import MAX_FADE, Header
from spmp_cli.codec.guarantee import KAISER_BETA, LOWEST_OCTAVE_HZ, ROUNDING_MARGIN, moment_frames

# A band under this SNR has more than half of its power in error, and counts as lost.
LOST_DB = 3.0
WINDOWS, BANDS_PER_OCTAVE = 6, 6
# A band is taken to be audible if it has this power (-90 dBFS).
AUDIBLE = 1e-9


class Bandwidth(NamedTuple):
    """`kept` and `audible` count the windows by their highest such band, from 1; 0 is for none.

    `powers` are those of the sound and of the error, shaped (2, channels, bands).
    """

    kept: Places
    audible: Places
    powers: Floats

    @classmethod
    def empty(cls, header: Header) -> "Bandwidth":
        bands = len(_tops_hz(header.sample_rate))
        none = np.zeros(bands + 1, np.int64)
        return cls(none, none, np.zeros((2, header.channels, bands)))

    @classmethod
    def of(cls, header: Header, original: Floats, decoded: Floats) -> "Bandwidth":
        """For one group. Its fades are left out, since the encoder chooses them later."""
        margin = MAX_FADE if header.groups > 1 else 0
        size = min(2 * moment_frames(header.sample_rate), original.shape[1] - 2 * margin, 1 << 14)
        if size < 1:
            return cls.empty(header)
        spare = original.shape[1] - 2 * margin - size
        count = min(WINDOWS, 1 + spare // size)
        firsts = [margin + spare * (2 * n + 1) // (2 * count) for n in range(count)]
        sound, written = (
            np.stack([own[:, at : at + size] for at in firsts], 1) for own in (original, decoded)
        )
        error = (
            rounded(written.reshape(len(sound), -1), header.sample_format).reshape(sound.shape)
            - sound
        )
        powers, shares = _band_powers(np.array([sound, error]), header.sample_rate)
        sounds = powers[0] > ROUNDING_MARGIN * resolution(header.sample_format) ** 2 / 12 * shares
        powers *= sounds
        kept = _counted((sounds & ~is_lost(*powers)).any(axis=0), sounds.any(axis=(0, 2)))
        audible = _counted((powers[0] > AUDIBLE).any(axis=0), sounds.any(axis=(0, 2)))
        return cls(kept, audible, powers.sum(axis=2))

    def plus(self, other: "Bandwidth") -> "Bandwidth":
        return Bandwidth(
            self.kept + other.kept, self.audible + other.audible, self.powers + other.powers
        )

    def kept_hz(self, sample_rate: int) -> float:
        """The median over the windows, but in no octave that some channel has lost as a whole."""
        octaves = np.arange(0, self.powers.shape[2], BANDS_PER_OCTAVE)
        lost = np.logical_or.reduce(is_lost(*np.add.reduceat(self.powers, octaves, axis=2)))
        band = _median(self.kept)
        while band and lost[octave := (band - 1) // BANDS_PER_OCTAVE]:
            band = octave * BANDS_PER_OCTAVE
        return float(_tops_hz(sample_rate)[band - 1]) if band else 0.0

    def audible_hz(self, sample_rate: int) -> float:
        """How high the original typically reaches."""
        return float(_tops_hz(sample_rate)[band - 1]) if (band := _median(self.audible)) else 0.0


def is_lost(sound: Floats, error: Floats) -> NDArray[np.bool_]:
    return sound < error * 10 ** (LOST_DB / 10)


@lru_cache(maxsize=4)
def _tops_hz(sample_rate: int) -> Floats:
    """Where each band ends. They divide the octaves of the guarantee evenly."""
    steps = np.arange(1 - BANDS_PER_OCTAVE, BANDS_PER_OCTAVE * sample_rate.bit_length())
    tops = LOWEST_OCTAVE_HZ * 2.0 ** (steps / BANDS_PER_OCTAVE)
    return np.append(tops[2 * tops < sample_rate], sample_rate / 2)


@lru_cache(maxsize=4)
def _window(size: int) -> Floats:
    window = np.kaiser(size, KAISER_BETA)
    return window * np.sqrt(2 / size / (window**2).sum())


def _band_powers(windows: Floats, sample_rate: int) -> tuple[Floats, Floats]:
    """The power in each band of the last axis, and the share of white noise that lies there."""
    size = windows.shape[-1]
    spectra = np.fft.rfft(windows * _window(size))
    stops = np.ceil(_tops_hz(sample_rate) * (size / sample_rate)).astype(int)
    widths = np.diff(stops, prepend=0)
    starts = np.minimum(stops - widths, spectra.shape[-1] - 1)
    powers = np.add.reduceat(spectra.real**2 + spectra.imag**2, starts, axis=-1)
    return powers * (widths > 0), 2 * widths / size


def _counted(bands: NDArray[np.bool_], windows: NDArray[np.bool_]) -> Places:
    """How many of these windows have each band as their highest. `bands` has a row for each."""
    highest = (bands * np.arange(1, bands.shape[1] + 1)).max(axis=1)
    return np.bincount(highest[windows], minlength=bands.shape[1] + 1)


def _median(counts: Places) -> int:
    return int(counts.cumsum().searchsorted(counts.sum() / 2))
