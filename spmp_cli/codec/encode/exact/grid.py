"""The integers in which a group's residual is counted, and a rounding that no machine can upset."""

import math

import numpy as np
from numpy.typing import NDArray

from spmp_cli.arrays import Floats, Integers
from spmp_cli.audio.samples import resolution
from spmp_cli.bitstream.structure import RESIDUAL_CELL, TIE_BITS, Residual
from spmp_cli.codec.transform.residual import TIE_RANGE
from spmp_cli.errors import AudioError

WORD_BITS = 31  # besides the sign
# Floats under a bound are counted in units of about this share of it.
UNITS_PER_BOUND = 256
# The grid has at most 2 ** this steps up to the peak. The gap at the tie is then about 1e-11 of the
# peak, which is ten thousand times the error of a transform.
FINEST_GRID = 20


def grid_for(
    samples: Floats, sample_format: str, max_error: float, every_bit: bool = False
) -> Residual:
    """A residual with its unit and its reach, and nothing else yet.

    With `every_bit`, a lossy one rounds the atoms no more coarsely than an integer format does.
    """
    bit = resolution(sample_format)
    bound, finest = max_error * (bit or 1), _exponent_above(samples) - WORD_BITS
    units = samples * 2.0**-finest
    whole = units.astype(np.int64)
    if np.array_equal(whole, units):  # low bits that no sample uses are left out
        used = int(np.bitwise_or.reduce(whole, axis=None))
        exponent = finest + (used & -used).bit_length() - 1 if used else 0
        if every_bit and bit and bound >= 2.0**exponent:
            exponent = round(math.log2(bit))
        if bit or bound < 2.0**exponent:
            return _residual(exponent, bound / 2.0**exponent)
    if not bound:
        raise AudioError(
            "its floating-point samples are no integers of 32 bits or fewer, so there is no "
            "lossless copy; bound their error with --max-error"
        )
    if bound < (least := 2.0 ** (finest + 2)):
        raise AudioError(f"the least --max-error for these floating-point samples is {least:.2g}")
    bound = min(bound, 2.0 ** (finest + WORD_BITS + 8))
    if sample_format == "float32":  # whose rounding adds half a last bit, and no more than doubles
        bound = max(bound / 2, bound - 2.0 ** (finest + WORD_BITS - 23))
    exponent = math.frexp(bound / UNITS_PER_BOUND)[1]
    return _residual(exponent, bound / 2.0**exponent - 1)


def _residual(unit_exponent: int, reach: float) -> Residual:
    return Residual(unit_exponent, math.floor(min(reach, 1 << 30)), 0, 0, 0, [], [], [])


def _exponent_above(samples: Floats) -> int:
    """The least e with all samples from -2^e to under 2^e."""
    return math.frexp(max(samples.max(), np.nextafter(-samples.min(), 0), 0))[1]


def with_clear_tie(residual: Residual, sums: Floats) -> Residual:
    """With the grid for these sums of atoms, and the tie in the widest gap among them."""
    above = _exponent_above(sums) - residual.unit_exponent if sums.any() else 0
    grid_bits = min(max(above - FINEST_GRID, 0), WORD_BITS)
    steps = sums.ravel() * 2.0 ** -(residual.unit_exponent + grid_bits)
    # The offset that would put each sum on a tie, as a share of the ties' range.
    shares = (np.ceil(steps) - steps - 0.5) / TIE_RANGE + 0.5
    near = np.concatenate([[0], np.sort(shares[(shares > 0) & (shares < 1)]), [1]])
    widest = int(np.diff(near).argmax())
    tie = int((near[widest] + near[widest + 1]) / 2 * 2**TIE_BITS)
    return residual._replace(grid_bits=grid_bits, tie=tie)


def unused_bits(units: NDArray[np.int64]) -> Integers:
    """Of each cell and channel. A silent cell has all unused, so no atom is heard in it."""
    used = np.bitwise_or.reduceat(units, np.arange(0, units.shape[1], RESIDUAL_CELL), axis=1).T
    return np.where(used, np.frexp(used & -used)[1] - 1, WORD_BITS).astype(np.int32)
