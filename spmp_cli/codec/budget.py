"""How much error each block may have."""

import math
from collections.abc import Callable, Iterable
from functools import cache
from typing import NamedTuple

import numpy as np

from spmp_cli.arrays import Floats, energy
from spmp_cli.bitstream.structure import Extent, Seam
from spmp_cli.codec._blocks import run_energies
from spmp_cli.codec.lapped import dct4, fold_window
from spmp_cli.codec.stereo import principal_angle, rotated

# Headroom against a last digit that falls the other way on another machine.
SAFETY = 1 - 1e-7
# A seam moves this many frames' worth of error, per frame of its width, to the other side.
LEAK = 0.16
# Seams narrow until a louder neighbour's error takes no more than this share of a block's.
MAX_LEAK_SHARE = 0.3
MIN_SEAM = 4
# The survey sorts coefficients by the top bits of their power: four bins per octave.
SURVEY_SIZE, BIN_SHIFT, BINS = 4096, 50, 1 << 13


class Target(NamedTuple):
    """The error that one group may have.

    Under block allocation `level` is 0. Under global allocation it is the water level of the
    whole file, and `total` is the group's share of the file's error.
    """

    ratio: float  # error over signal energy
    floor: float  # error per sample that is always accepted
    level: float = 0.0
    total: float = 0.0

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


@cache
def _rounding_curve() -> tuple[Floats, Floats]:
    """Logarithms of a Gaussian error's power after and before it is rounded to whole bits."""
    deviations = np.geomspace(0.06, 1, 40)
    after = [
        sum((2 * k + 1) * math.erfc((k + 0.5) / deviation / math.sqrt(2)) for k in range(8))
        for deviation in deviations
    ]
    return np.log(after), 2 * np.log(deviations)


def before_rounding(allowed: Floats, samples: Floats, resolution: float) -> Floats:
    """The error to aim at, so that `allowed` is expected once samples are rounded."""
    if not resolution:
        return allowed
    power = allowed / samples / resolution**2
    small = np.exp(np.interp(np.log(np.maximum(power, 1e-300)), *_rounding_curve()))
    return np.where(power > 1, power - 1 / 12, small) * (allowed > 0) * samples * resolution**2


def narrowed(seams: list[Seam], lengths: list[int], allowed: Floats, tight: bool) -> list[Seam]:
    """Inner seams that keep silence silent and, if `tight`, loud errors out of quiet blocks.

    `allowed` is shaped (bundles, blocks).
    """
    density = allowed / lengths
    sound = np.where(allowed > 0, np.inf, 0)
    room = MAX_LEAK_SHARE / LEAK * allowed if tight else sound
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        limits = np.fmin(room[:, 1:] / density[:, :-1], room[:, :-1] / density[:, 1:])
    result = []
    for seam, limit in zip(seams, np.fmin.reduce(limits, axis=0), strict=True):
        width = seam.width
        while width > limit:
            width = width // 2 if width > MIN_SEAM else 0
        result.append(Seam(width, seam.folded and width > 0))
    return result


def less_leaks(allowed: Floats, extents: list[Extent]) -> Floats:
    """Errors for the blocks' own atoms that leave `allowed` in each block's frames."""
    lengths = np.array([extent.length for extent in extents])
    shared = LEAK * np.array([extent.left.width * (not extent.left.lean) for extent in extents[1:]])
    own = allowed.copy()
    for _ in range(3):
        flow = np.diff(shared * np.diff(own / lengths), prepend=0, append=0)
        own = np.clip(allowed - flow, 0.4 * allowed, 1.2 * allowed)
    return own * [extent.support for extent in extents] / lengths


class Survey(NamedTuple):
    """A histogram of coefficient powers, which predicts the error at any water level."""

    counts: Floats
    powers: Floats  # the sum in each bin

    @classmethod
    def of(cls, samples: Floats, bundles: list[slice]) -> "Survey":
        counts, powers = np.zeros((2, BINS))
        for channels in bundles if samples.shape[1] else ():
            bundle = samples[channels]
            if len(bundle) == 2:
                bundle = rotated(bundle, principal_angle(bundle))
            for row in bundle:
                power = _mdct(row).ravel() ** 2
                bins = power.view(np.int64) >> BIN_SHIFT
                counts += np.bincount(bins, minlength=BINS)
                powers += np.bincount(bins, power, BINS)
        # The transform fades in and out, so the sum is brought back to the group's energy.
        return cls(counts, powers * (energy(samples) / (powers.sum() or 1)))

    @classmethod
    def merged(cls, surveys: Iterable["Survey"]) -> "Survey":
        total = np.zeros((2, BINS))
        for survey in surveys:
            total += survey
        return cls(*total)

    def error_at(self, level: float) -> float:
        used = self.powers > 0
        means = self.powers[used] / self.counts[used]
        return float((self.powers[used] * (level / (level + means))).sum())

    def bits_at(self, level: float) -> float:
        used = self.powers > 0
        means = self.powers[used] / self.counts[used]
        return float((self.counts[used] * (np.log2(level + means) - math.log2(level))).sum() / 2)

    def level_for(self, error: float) -> float:
        """The highest level whose error is within `error`."""
        return self.level_where(lambda level: self.error_at(level) <= error)

    @staticmethod
    def level_where(holds: Callable[[float], bool]) -> float:
        """The highest level at which something that is true of low levels still holds."""
        low, high = -720.0, 300.0
        for _ in range(45):
            middle = (low + high) / 2
            low, high = (middle, high) if holds(2**middle) else (low, middle)
        return 2**low


def _mdct(row: Floats) -> Floats:
    size, half = SURVEY_SIZE, SURVEY_SIZE // 2
    mirrored = np.pad(row, half, mode="symmetric")
    own, mirror = fold_window(half)
    mirrored[:half] *= mirror[::-1] ** 2 * 2
    mirrored[-half:] *= mirror**2 * 2
    blocks = np.pad(mirrored, (0, -len(row) % size)).reshape(-1, size)
    before, after = blocks[:-1, : half - 1 : -1], blocks[1:, :half]
    before[:], after[:] = own * before - mirror * after, own * after + mirror * before
    return dct4(blocks)
