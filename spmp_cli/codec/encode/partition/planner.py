"""Chooses block sizes and seam widths along a group, from estimates in the cosine basis."""

import math
from functools import cache, lru_cache
from itertools import pairwise
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray

from spmp_cli.arrays import Floats, Integers, Singles, energy
from spmp_cli.bitstream.bands import band_starts
from spmp_cli.bitstream.structure import Extent, Seam
from spmp_cli.codec.encode.inputs import GroupInput
from spmp_cli.codec.encode.partition._planner import Estimator
from spmp_cli.codec.encode.partition.lattice import CELL, Judge, Lattice
from spmp_cli.codec.encode.partition.seams import FADE
from spmp_cli.codec.encode.presets import Search
from spmp_cli.codec.encode.rotation import principal_angle
from spmp_cli.codec.transform._blocks import run_energies
from spmp_cli.codec.transform.lapped import fold_window
from spmp_cli.codec.transform.stereo import mixed
from spmp_cli.settings import MAX_BLOCK_SIZE

if TYPE_CHECKING:
    from spmp_cli.codec.encode.shaping.masking import Mask

PLANNING_SHARE = 0.1  # of a group's work
# A second channel with less than this share of the allowed error is not estimated.
NEGLIGIBLE = 0.1
# Without trial coding, smaller blocks are not tried where the last size cost this many times
# the one before: more is slower.
GIVE_UP = 1.1
# They are always tried where the loudness peaks at this many times its mean.
UNEVEN = 2.5
# Every size may use this seam, so that a long block can follow an attack.
NARROW_SEAM = 64
# Digital silence this long gets blocks of its own, cut to the frame, and so decodes to silence.
MIN_SILENCE = 1024


# Side information and a cold context, in bits: more gives longer blocks.
BLOCK_BITS = 20.0
# With a mask, a block's gains add about this many bits. More gives longer blocks.
GAIN_BITS = 100.0


class Goal(NamedTuple):
    """The error to plan for.

    With a mask, the water levels are its thresholds times `mask_level`.
    """

    scales: Floats  # factors that make the channels' errors alike
    one_level: bool  # whether the water level is then 1 everywhere, or each block has its own
    mask: "Mask | None"
    mask_level: float


def plan(
    group: GroupInput, signal: Floats, goal: Goal, search: Search, judge: Judge | None
) -> tuple[list[int], list[Seam]]:
    """Block lengths that cover the group, and the folds between them.

    With a `judge`, the likeliest blocks are coded to find their true cost.
    """
    extents: list[Extent] = []
    for start, stop, silent in _runs(group.inside):
        if silent or stop - start < 2 * CELL or not signal[:, start:stop].any():
            firsts = range(start, stop, MAX_BLOCK_SIZE)
            extents += [Extent(first, min(MAX_BLOCK_SIZE, stop - first)) for first in firsts]
        else:
            lattice = _lattice(group, signal[:, start:stop], start, goal, search)
            extents += (
                lattice.judged_path(judge, search.rivals) if judge else lattice.estimated_path()
            )
    return [extent.length for extent in extents], [extent.left for extent in extents[1:]]


def _runs(samples: Floats) -> list[tuple[int, int, bool]]:
    """Start and stop of each run of sound or of digital silence."""
    frames = samples.shape[1]
    if (
        frames >= MIN_SILENCE
        and run_energies(samples, np.arange(0, frames, CELL)).any(axis=0).all()
    ):
        return [(0, frames, False)]
    zeros = np.flatnonzero(~samples.any(axis=0))
    breaks = np.flatnonzero(np.diff(zeros, prepend=-2, append=frames + 1) > 1)
    long = np.diff(breaks) >= min(MIN_SILENCE, frames)
    silences = zip(zeros[breaks[:-1][long]], zeros[breaks[1:][long] - 1] + 1, strict=True)
    edges = [0, *(int(edge) for silence in silences for edge in silence), frames]
    return [(a, b, index % 2 == 1) for index, (a, b) in enumerate(pairwise(edges)) if a < b]


def _estimator(
    group: GroupInput, samples: Floats, goal: Goal, margin: int
) -> tuple[Estimator, Floats, float]:
    """For a run of sound. Also gives each cell's loudness, and the unit of the powers."""
    frames, cells = samples.shape[1], round(samples.shape[1] / CELL)
    scales = np.ones(len(samples)) if goal.mask else goal.scales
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
            own = (
                own[:1] if energy(own[1]) < NEGLIGIBLE * allowed[-1][-1] and not goal.mask else own
            )
        rows.extend(own)
        bundle_ends.append(len(rows))
    padded = np.empty((len(rows), frames + 3 * margin + CELL), np.float32)
    for row, own in zip(padded, rows, strict=True):
        mirrored = np.pad(own[-3 * margin :], (0, 2 * margin + CELL), "symmetric")
        row[margin : margin + frames], row[margin + frames :] = own, mirrored[-2 * margin - CELL :]
        row[:margin] = np.pad(own[:margin], (margin, 0), "symmetric")[:margin]
    level = float(goal.one_level) / unit
    estimator = Estimator(
        padded, margin, CELL, cells, np.array(bundle_ends, np.int32), np.array(allowed), level
    )
    return estimator, np.convolve(powers.sum(axis=0), np.ones(3))[1:-1], unit


def _lattice(
    group: GroupInput, samples: Floats, origin: int, goal: Goal, search: Search
) -> Lattice:
    """Every candidate block of a run of sound, with its estimated bits."""
    frames, cells = samples.shape[1], round(samples.shape[1] / CELL)
    sizes = [size for size in search.block_sizes if size < 2 * cells * CELL]
    estimator, loudness, unit = _estimator(group, samples, goal, sizes[-1] // 2)
    columns = []
    promising, parent_span, parent_bits = np.ones(cells, bool), cells, np.full(cells, np.inf)
    for size in reversed(sizes):
        group.gauge.add(PLANNING_SHARE * frames / group.frames / len(sizes))
        span, (widths, windows, turns) = size // CELL, tables(size)
        # A block may be cut at the end, unless smaller ones would do.
        stop = cells if size == sizes[0] else cells - span // 2
        starts = np.arange(0, stop, max(1, span // search.starts_per_block), dtype=np.int32)
        starts = starts[promising[starts]]
        firsts = origin + CELL * starts
        lengths = np.where(starts + span < cells, size, frames - CELL * starts)
        bands = weights = None
        if goal.mask:
            thresholds = [
                goal.mask.over(b, firsts, firsts + lengths) for b in range(len(goal.mask.powers))
            ]
            weights = (unit / (goal.mask_level * np.stack(thresholds, axis=1))).clip(
                max=1e14
            ) ** 0.5
            weights, bands = weights.astype(np.float32), _bands_of(size, group.header.sample_rate)
        bits = estimator.price(size, starts, windows, turns, bands, weights)
        if not search.folds:  # the middle widths, which are about as selective as a pursuit
            bits = bits[:, 1:3, 1:3].mean(axis=(1, 2), keepdims=True)
            widths = np.array([FADE], np.int32)
        firsts, lengths = firsts[:, None, None], lengths[:, None, None]
        # Past the end lies the sound's mirror image, which a cut block does not code.
        bits = bits * np.minimum(lengths / size, 1) + BLOCK_BITS + GAIN_BITS * bool(goal.mask)
        if search.starts_per_block == 1:
            own_bits = np.full(cells + span, np.inf)
            spread = bits.min(axis=(1, 2))[:, None] / np.minimum(span, cells - starts)[:, None]
            own_bits[starts[:, None] + np.arange(span)] = spread
            promising &= _may_gain(own_bits[:cells], parent_bits, parent_span, loudness)
            parent_span, parent_bits = span, own_bits[:cells]
        block = np.broadcast_arrays(firsts, lengths, widths[:, None], widths, bits)
        columns.append([column.ravel() for column in block])
    return Lattice(*map(np.concatenate, zip(*columns, strict=True)))


@lru_cache(maxsize=16)
def _bands_of(size: int, sample_rate: int) -> NDArray[np.uint8]:
    """The band of each coefficient, in the order in which planner.h leaves them."""
    even = 2 * _reversed_bits(size // 2)
    positions = np.stack([even, size - 1 - even], axis=1).ravel()
    return (np.searchsorted(band_starts(sample_rate, size), positions, side="right") - 1).astype(
        np.uint8
    )


def _reversed_bits(count: int) -> NDArray[np.int64]:
    order = np.zeros(1, np.int64)
    while len(order) < count:
        order = np.concatenate([2 * order, 2 * order + 1])
    return order


def _may_gain(
    bits: Floats, parent_bits: Floats, parent_span: int, loudness: Floats
) -> NDArray[np.bool_]:
    """The cells in which still smaller blocks are worth a look, given each cell's bits."""
    parents = np.arange(0, len(bits), parent_span)
    own, larger = (np.add.reduceat(cost, parents) for cost in (bits, parent_bits))
    peaks = np.maximum.reduceat(loudness, parents) * parent_span
    uneven = peaks > UNEVEN * np.add.reduceat(loudness, parents)
    return ((own <= GIVE_UP * larger) | np.isinf(own) | uneven).repeat(parent_span)[: len(bits)]


@cache
def tables(size: int) -> tuple[Integers, Singles, Singles]:
    """For planner.h: the seam widths to try, their windows, and the FFT's factors."""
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
