"""Estimates of what candidate blocks would cost, from their spectra in the lapped cosine basis."""

import math
from functools import cache, lru_cache
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray

from spmp_cli.arrays import Floats, Integers, Singles
from spmp_cli.bitstream.bands import band_starts
from spmp_cli.codec.encode.inputs import GroupInput
from spmp_cli.codec.encode.partition._planner import Estimator
from spmp_cli.codec.encode.partition.lattice import CELL
from spmp_cli.codec.encode.rotation import principal_angle
from spmp_cli.codec.transform._blocks import run_energies
from spmp_cli.codec.transform.lapped import fold_window
from spmp_cli.codec.transform.stereo import mixed
from spmp_cli.fourier.tables import for_dct4

if TYPE_CHECKING:
    from spmp_cli.codec.encode.shaping.masking import Mask

# With folds of this share of a block on each side, the basis is about as selective as a pursuit.
USUAL_FOLD = 1 / 4
# Every size may use this seam, so that a long block can follow an attack.
NARROW_SEAM = 64
# Side information and a cold context, in bits: more gives longer blocks.
BLOCK_BITS = 20.0
# A block's bits also count as if it were this much longer, for its seams and its poorer context.
EXTRA_FRAMES = 32
# With a mask, a block's gains add about this many bits. More gives longer blocks.
GAIN_BITS = 100.0


class Aim(NamedTuple):
    """The error to plan for.

    With a mask, the water levels are its thresholds times `mask_level`.
    """

    scales: Floats  # factors that make the channels' errors alike
    one_level: bool  # whether the water level is then 1 everywhere, or each block has its own
    mask: "Mask | None"
    mask_level: float


class Estimates:
    """For the run of sound that begins at the group's frame `origin`. Starts count its cells."""

    def __init__(
        self, group: GroupInput, samples: Floats, origin: int, aim: Aim, largest_size: int
    ) -> None:
        self._aim, self._rate, self._origin = aim, group.header.sample_rate, origin
        self.frames, self.cells = samples.shape[1], round(samples.shape[1] / CELL)
        self._estimator, self.loudness, self._unit = _estimator(
            group, samples, aim, largest_size // 2
        )

    def spans(self, size: int, starts: Integers) -> tuple[Integers, Integers]:
        """The blocks' first frames and their lengths. The last one takes what is left."""
        inside = starts + size // CELL < self.cells
        return self._origin + CELL * starts, np.where(inside, size, self.frames - CELL * starts)

    def bits(self, size: int, starts: Integers) -> Floats:
        """For each start, with the usual folds."""
        window, mask = fold_window(round(USUAL_FOLD * size)), self._mask(size, starts, False)
        bits = self._estimator.price(starts, for_dct4(size), *window, *mask)
        return bits * self._shares(size, starts) + self._side_bits()

    def bits_by_seams(self, size: int, starts: Integers) -> tuple[Integers, Floats]:
        """The widths of the folds that are tried, and the bits by start, left and right fold."""
        widths, windows, turns = seam_tables(size)
        bits = self._estimator.price_seams(starts, windows, turns, *self._mask(size, starts, True))
        return widths, bits * self._shares(size, starts)[:, None, None] + self._side_bits()

    def _shares(self, size: int, starts: Integers) -> Floats:
        """Factors on the bits. A cut block does not code the mirror image past the end."""
        return np.minimum(self.spans(size, starts)[1] / size, 1) * (1 + EXTRA_FRAMES / size)

    def _side_bits(self) -> float:
        return BLOCK_BITS + GAIN_BITS if self._aim.mask else BLOCK_BITS

    def _mask(
        self, size: int, starts: Integers, shuffled: bool
    ) -> tuple[NDArray[np.uint8] | None, Singles | None]:
        """The band of each coefficient, and the weights of each block's bands."""
        if not (mask := self._aim.mask):
            return None, None
        firsts, lengths = self.spans(size, starts)
        thresholds = [mask.over(b, firsts, firsts + lengths) for b in range(len(mask.powers))]
        squares = self._unit / (self._aim.mask_level * np.stack(thresholds, axis=1))
        weights = np.sqrt(squares.clip(max=1e14)).astype(np.float32)
        return _bands_of(size, self._rate, shuffled), weights


def _estimator(
    group: GroupInput, samples: Floats, aim: Aim, margin: int
) -> tuple[Estimator, Floats, float]:
    """For a run of sound. Also gives each cell's loudness, and the unit of the powers."""
    frames, cells = samples.shape[1], round(samples.shape[1] / CELL)
    scales = np.ones(len(samples)) if aim.mask else aim.scales
    powers = run_energies(samples, np.arange(cells) * CELL)
    errors = group.target.allowed(powers, np.full(cells, CELL)) * scales[:, None] ** 2
    powers *= scales[:, None] ** 2
    unit = powers.sum() / frames
    rows, bundle_ends, allowed = list[Floats](), [], []
    for channels in group.header.bundles:
        factors = (scales[channels] / math.sqrt(unit)).tolist()
        own = samples[channels] * np.array(factors)[:, None]
        allowed.append(np.cumsum([0, *errors[channels].sum(axis=0)]) / unit)
        if len(own) == 2:
            own = mixed(own, principal_angle(own))
        rows.extend(own)
        bundle_ends.append(len(rows))
    padded = np.empty((len(rows), frames + 3 * margin + CELL), np.float32)
    for row, own in zip(padded, rows, strict=True):
        row[margin : margin + frames] = own
        _mirror(row[margin:], frames)
        _mirror(row[margin + frames - 1 :: -1], frames)
    level = float(aim.one_level) / unit
    estimator = Estimator(
        padded, margin, CELL, cells, np.array(bundle_ends, np.int32), np.array(allowed), level
    )
    return estimator, np.convolve(powers.sum(axis=0), np.ones(3))[1:-1], unit


def _mirror(row: Singles, filled: int) -> None:
    """Continue the first `filled` samples to the end of the row, by reflection."""
    while (more := min(filled, len(row) - filled)) > 0:
        row[filled : filled + more] = row[filled - more : filled][::-1]
        filled += more


@lru_cache(maxsize=24)
def _bands_of(size: int, sample_rate: int, shuffled: bool) -> NDArray[np.uint8]:
    """The band of each coefficient, in order or as `folded_spectra` leaves them."""
    positions = np.arange(size)
    if shuffled:
        even = 2 * _reversed_bits(size // 2)
        positions = np.stack([even, size - 1 - even], axis=1).ravel()
    bands = np.searchsorted(band_starts(sample_rate, size), positions, side="right") - 1
    return bands.astype(np.uint8)


def _reversed_bits(count: int) -> NDArray[np.int64]:
    order = np.zeros(1, np.int64)
    while len(order) < count:
        order = np.concatenate([2 * order, 2 * order + 1])
    return order


@cache
def seam_tables(size: int) -> tuple[Integers, Singles, Singles]:
    """For `folded_spectra`: the seam widths to try, their windows, and the FFT's factors."""
    half = size // 2
    widths = [half, half // 2, half // 4, min(NARROW_SEAM, half // 8)]
    windows = np.zeros((half, 2, 2, len(widths)), np.float32)
    windows[:, 0] = 1
    for lane, width in enumerate(widths):
        windows[:width, :, :, lane] = np.transpose(fold_window(width))[:, :, None]
    order = _reversed_bits(half)
    places = np.arange(half)
    angles = -np.pi / size * np.concatenate([places, 4 * places, order + 0.25]).astype(np.float32)
    turns = np.stack([np.cos(angles), np.sin(angles)], axis=1)
    turns[2 * half :] *= math.sqrt(2 / size)
    return np.array(widths, np.int32), windows.reshape(half, -1), turns.ravel()
