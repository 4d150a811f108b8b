"""A cap on each band's water level, which is lowered until the octaves' guarantee holds."""

import numpy as np

from spmp_cli.arrays import Floats
from spmp_cli.audio.samples import resolution
from spmp_cli.bitstream.bands import band_edges_hz
from spmp_cli.codec.encode.estimates.rounding import before_rounding
from spmp_cli.codec.encode.guarantees.octaves import InOctaves

# Caps are moved both ways in the first attempts, to this share of the allowed error, unless no
# band that is capped has more than this share of it to spare.
EASING_ATTEMPTS, AIM, SPARE = 2, 0.88, 0.35
# A band's error goes as about this power of its cap. One attempt moves a cap by at most this
# factor.
ERROR_SLOPE, MOST_CHANGE = 0.75, 30.0
# A band whose error is this many times its cap is swamped by what other bands leak. Leaks fall as
# about this power of the distance.
SWAMPED, LEAK_FALL = 1.5, 3
# Gains are coarse, so a small change may do nothing. Each later attempt cuts by this factor more.
PUSH = 0.75
# From this attempt on, a miss lowers all caps, and further each time.
LAST_RESORT = 8
LOWEST_FALL = 1.7


class OctaveCaps:
    """Arrays are shaped (channels, octaves)."""

    def __init__(self, guarantee: InOctaves) -> None:
        group, octaves, energies = guarantee.group, guarantee.octaves, guarantee.energies
        self._octaves, self._allowed = octaves, guarantee.allowed
        self._caps = AIM * self._allowed / np.maximum(octaves.samples, 1e-9)
        finest = np.minimum(self._caps.min(axis=1, keepdims=True), 1e100)
        self._caps[energies <= AIM * self._allowed] = np.inf
        # No cap is lower than this, which falls only once all of a channel's caps stand on it.
        self._lowest = np.where(finest < 1e100, finest / 100, 0)
        bit = resolution(group.header.sample_format)
        self._attempt, self._rounding = 0, bit**2 / 12
        if bit:
            # Rounding adds the same noise to every band. A band that cannot bear it needs the
            # samples to be nearly exact, and so every band to be as fine.
            finite = np.isfinite(self._caps)
            too_fine = (self._caps < bit**2 / 10).any(axis=1, keepdims=True)
            finest = before_rounding(
                np.where(finite, self._caps, 1).min(axis=1, keepdims=True), np.array(1.0), bit
            )
            self._lowest = np.where(too_fine, finest, np.maximum(self._lowest, bit**2 / 60))
            self._caps = np.where(too_fine, finest, self._caps - self._rounding)
        starts = band_edges_hz(group.header.sample_rate)
        self._octave_of = np.searchsorted(octaves.edges_hz, starts, side="right") - 1
        edges = np.array([*octaves.edges_hz, group.header.sample_rate / 2])
        centres = (edges[:-1] + edges[1:]) / edges[1]
        gaps = np.abs(centres - centres[:, None])
        np.fill_diagonal(gaps, np.inf)
        self._leak_shares = gaps**-LEAK_FALL

    def of_bands(self, channels: slice, error_scales: tuple[float, ...]) -> Floats:
        """The highest water level for each band of a block."""
        return (self._caps[channels] / np.array(error_scales)[:, None]).min(axis=0)[self._octave_of]

    def move(self, errors: Floats) -> bool:
        """Move the caps toward the measured `errors`. Returns False if they may stay."""
        missed, self._attempt = errors > self._allowed, self._attempt + 1
        levels = np.maximum(errors, 1e-300) / np.maximum(self._octaves.samples, 1e-9)
        with np.errstate(over="ignore"):
            changes = (AIM * self._allowed / np.maximum(errors, 1e-300)).clip(
                1 / MOST_CHANGE, MOST_CHANGE
            )
        level_with_lowest = (self._caps <= self._lowest).all(axis=1, keepdims=True)
        # A band whose error is far under its cap is not held down by that.
        easing = (
            (changes > 1 + SPARE)
            & (MOST_CHANGE * levels > self._caps)
            & (self._attempt <= EASING_ATTEMPTS)
            & ~level_with_lowest
        )
        if not missed.any() and not easing.any():
            return False
        caps = np.where(missed, np.minimum(self._caps, MOST_CHANGE * levels), self._caps)
        swamped = missed & (levels > SWAMPED * self._caps + self._rounding)
        push = np.where(missed, PUSH ** max(self._attempt - EASING_ATTEMPTS, 0), 1)
        factors = changes ** (1 / ERROR_SLOPE)
        self._caps = caps * push * np.where((missed & ~swamped) | easing, factors, 1)
        if swamped.any():
            self._stem_leaks(errors, levels, np.where(swamped, push * factors, np.inf))
        if self._attempt >= LAST_RESORT:
            worst = np.where(missed, changes, 1).min(axis=1, keepdims=True)
            lower = np.minimum(self._caps, levels * worst * 2.0 ** (LAST_RESORT - self._attempt))
            self._caps = np.where(worst < 1, lower, self._caps)
        self._lowest[level_with_lowest & missed.any(axis=1, keepdims=True)] /= LOWEST_FALL
        self._caps = np.where(level_with_lowest, self._lowest, np.maximum(self._caps, self._lowest))
        return True

    def _stem_leaks(self, errors: Floats, levels: Floats, falls: Floats) -> None:
        """Lower the bands that leak the most into each band, until its largest leak so falls."""
        leaks = np.maximum(errors[:, :, None] * self._leak_shares, 1e-300)
        with np.errstate(over="ignore"):
            room = ((falls * leaks.max(axis=1))[:, None] / leaks).min(axis=2)
        self._caps = np.where(
            room < 1, np.minimum(self._caps, levels * room.clip(max=1)), self._caps
        )
