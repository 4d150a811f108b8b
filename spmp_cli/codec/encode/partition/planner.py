"""Chooses block sizes and seam widths along a group, from estimates in the cosine basis."""

import math
from functools import cache
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from spmp_cli.arrays import Floats, Integers, Singles, energy
from spmp_cli.bitstream.structure import Extent, Seam
from spmp_cli.codec.encode.partition._planner import Estimator
from spmp_cli.codec.encode.partition.lattice import CELL, Judge, Lattice
from spmp_cli.codec.encode.presets import Preset
from spmp_cli.codec.encode.rotation import principal_angle
from spmp_cli.codec.guarantee import Target
from spmp_cli.codec.transform._blocks import run_energies
from spmp_cli.codec.transform.lapped import fold_window
from spmp_cli.codec.transform.stereo import rotated
from spmp_cli.settings import MAX_BLOCK_SIZE

# Without trial coding, smaller blocks are not tried where the last size cost this many times
# the one before: more is slower.
GIVE_UP = 1.1
# They are always tried where the loudness peaks at this many times its mean.
UNEVEN = 2.5
# Every size may use this seam, so that a long block can follow an attack.
NARROW_SEAM = 64
# Side information and a cold context: more gives longer blocks.
BLOCK_BITS = 20.0
# How many candidates are coded for each moment: time grows with it.
RIVALS = 40
# Digital silence this long gets blocks of its own, cut to the frame, and so decodes to silence.
MIN_SILENCE = 1024


def plan(
    samples: Floats,
    bundles: list[slice],
    target: Target,
    water_level: float,
    preset: Preset,
    judge: Judge | None,
) -> tuple[list[int], list[Seam]]:
    """Block lengths that cover `samples`, and the seams between them.

    With a `judge`, the likeliest blocks are coded to find their true cost.
    """
    extents: list[Extent] = []
    for start, stop, silent in _runs(samples):
        if silent or stop - start < 2 * CELL:
            firsts = range(start, stop, MAX_BLOCK_SIZE)
            extents += [Extent(first, min(MAX_BLOCK_SIZE, stop - first)) for first in firsts]
        else:
            lattice = _lattice(samples[:, start:stop], start, bundles, target, water_level, preset)
            extents += lattice.judged_path(judge, RIVALS) if judge else lattice.estimated_path()
    return [extent.length for extent in extents], [extent.left for extent in extents[1:]]


def _runs(samples: Floats) -> list[tuple[int, int, bool]]:
    """Start and stop of each run of sound or of digital silence."""
    frames = samples.shape[1]
    if frames >= MIN_SILENCE and run_energies(samples, np.arange(0, frames, CELL)).all():
        return [(0, frames, False)]
    zeros = np.flatnonzero(~samples.any(axis=0))
    breaks = np.flatnonzero(np.diff(zeros, prepend=-2, append=frames + 1) > 1)
    long = np.diff(breaks) >= min(MIN_SILENCE, frames)
    silences = zip(zeros[breaks[:-1][long]], zeros[breaks[1:][long] - 1] + 1, strict=True)
    edges = [0, *(int(edge) for silence in silences for edge in silence), frames]
    return [(a, b, index % 2 == 1) for index, (a, b) in enumerate(pairwise(edges)) if a < b]


def _lattice(
    samples: Floats,
    origin: int,
    bundles: list[slice],
    target: Target,
    water_level: float,
    preset: Preset,
) -> Lattice:
    """Every candidate block of a run of sound, with its estimated bits."""
    frames, total = samples.shape[1], energy(samples)
    cells = round(frames / CELL)
    unit = total / frames
    rows: list[Floats] = []
    bundle_ends, allowed = [], []
    for channels in bundles:
        bundle = samples[channels]
        powers = run_energies(bundle, np.arange(cells) * CELL)
        errors = target.allowed(powers, np.full(cells, CELL * len(bundle)))
        allowed.append(np.cumsum([0, *errors]) / unit)
        if len(bundle) == 2:
            bundle = rotated(bundle, principal_angle(bundle))
            if energy(bundle[1]) < 0.1 * errors.sum():
                bundle = bundle[:1]
        rows.extend(bundle)
        bundle_ends.append(len(rows))
    sizes = [size for size in preset.block_sizes if size < 2 * cells * CELL]
    scaled = (np.array(rows) / math.sqrt(unit)).astype(np.float32)
    padded = np.pad(scaled, ((0, 0), (sizes[-1] // 2, sizes[-1] + CELL)), mode="symmetric")
    estimator = Estimator(
        padded, sizes[-1] // 2, CELL, cells, np.array(bundle_ends, np.int32), np.array(allowed),
        water_level / unit,
    )  # fmt: skip
    columns = []
    loudness = np.convolve(run_energies(samples, np.arange(cells) * CELL), np.ones(3))[1:-1]
    promising, parent_span, parent_bits = np.ones(cells, bool), cells, np.full(cells, np.inf)
    for size in reversed(sizes):
        span, (widths, windows, turns) = size // CELL, tables(size)
        # A block may be cut at the end, unless a block of half its size would do.
        starts = np.arange(
            0, cells - span // 2, max(1, span // preset.starts_per_block), dtype=np.int32
        )
        starts = starts[promising[starts]]
        bits = estimator.price(size, starts, windows, turns)
        firsts = origin + CELL * starts[:, None, None]
        lasts = np.where(starts + span < cells, CELL * (starts + span), frames)
        lengths = origin + lasts[:, None, None] - firsts
        # Past the end lies the sound's mirror image, which a cut block does not code.
        bits = bits * np.minimum(lengths / size, 1) + BLOCK_BITS
        if not preset.trial_coding:
            own_bits = np.full(cells + span, np.inf)
            spread = bits.min(axis=(1, 2))[:, None] / np.minimum(span, cells - starts)[:, None]
            own_bits[starts[:, None] + np.arange(span)] = spread
            promising &= _may_gain(own_bits[:cells], parent_bits, parent_span, loudness)
            parent_span, parent_bits = span, own_bits[:cells]
        block = np.broadcast_arrays(firsts, lengths, widths[:, None], widths, bits)
        columns.append([column.ravel() for column in block])
    return Lattice(*map(np.concatenate, zip(*columns, strict=True)))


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
    order = np.arange(half).reshape((2,) * (half.bit_length() - 1)).T.ravel()
    places = np.arange(half)
    angles = -np.pi / size * np.concatenate([places, 4 * places, order + 0.25]).astype(np.float32)
    turns = np.stack([np.cos(angles), np.sin(angles)], axis=1)
    turns[2 * half :] *= math.sqrt(2 / size)
    return np.array(widths, np.int32), windows.reshape(half, -1), turns.ravel()
