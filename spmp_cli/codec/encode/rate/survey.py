"""A first pass over a recording, which predicts its error and its bits at any water level."""

import math
from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np

from spmp_cli.arrays import Floats, energy
from spmp_cli.codec.encode.rotation import principal_angle
from spmp_cli.codec.transform.lapped import dct4, fold_window
from spmp_cli.codec.transform.stereo import rotated

# The survey sorts coefficients by the top bits of their power: four bins per octave.
SURVEY_SIZE, BIN_SHIFT, BINS = 4096, 50, 1 << 13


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
