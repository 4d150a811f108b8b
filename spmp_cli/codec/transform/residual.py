"""A group's samples from its atoms and its residual, the same on every machine.

The atoms' sum may differ in its last bits, so it is first rounded to a grid of 2 ** `grid_bits`
units. `tie` moves the place at which it rounds up, a little, into a gap that no sample is near.
All else is in integers.
"""

import zlib

import numpy as np
from numpy.typing import NDArray

from spmp_cli.arrays import Floats, Integers
from spmp_cli.audio.samples import resolution, rounded
from spmp_cli.bitstream.structure import RESIDUAL_CELL, TIE_BITS, Header, Residual
from spmp_cli.errors import FormatError

# The tie's range, in steps of the grid, about one half.
TIE_RANGE = 1 / 8
LARGEST_BASE = 2**31 - 1


def on_grid(sums: Floats, residual: Residual, sample_format: str) -> NDArray[np.int64]:
    """The atoms' sums in whole units."""
    offset = 0.5 + TIE_RANGE * (residual.tie / 2**TIE_BITS - 0.5)
    units = sums * 2.0 ** -(residual.unit_exponent + residual.grid_bits)
    units += offset
    np.floor(units, out=units)
    units *= 2.0**residual.grid_bits
    limit = float(LARGEST_BASE + 1)
    if resolution(sample_format):
        limit = min(limit, max(2.0**-residual.unit_exponent, 1))
    return units.clip(-limit, limit - 1, out=units).astype(np.int64)


def for_each_frame(unused: Integers, frames: int) -> Integers:
    """Shaped (channels, frames)."""
    return unused.T.repeat(RESIDUAL_CELL, axis=1)[:, :frames]


def _completed(base: NDArray[np.int64], residual: Residual, bundle: int) -> Floats:
    """One bundle's samples, before the format's rounding. An exact residual wraps around."""
    values, unused = residual.values[bundle].T, residual.unused[bundle]
    if residual.reach:
        units = values * np.int64(residual.step) + base
    elif unused.any():
        shifts = for_each_frame(unused, base.shape[1])
        units = (values + nearest_shifted(base, shifts) << shifts).astype(np.int32)
    else:
        units = (values + base).astype(np.int32)
    return np.multiply(units, 2.0**residual.unit_exponent, order="C")


def nearest_shifted(base: NDArray[np.int64], shifts: Integers) -> NDArray[np.int64]:
    return ((2 * base >> shifts) + 1) >> 1


def checksum_of(samples: Floats) -> int:
    """Of rounded samples. Adding 0 turns a negative zero into the plain one."""
    checksum = 0
    for row in samples:
        checksum = zlib.crc32((row + 0.0).astype("<f8", copy=False), checksum)
    return checksum


def add_residual(header: Header, samples: Floats, residual: Residual) -> None:
    """In place, to the atoms' sums over a whole group."""
    for bundle, channels in enumerate(header.bundles):
        if residual.is_floating(header):
            step = residual.step * 2.0**residual.unit_exponent
            whole = samples[channels] + residual.values[bundle].T * step
        else:
            base = on_grid(samples[channels], residual, header.sample_format)
            whole = _completed(base, residual, bundle)
        samples[channels] = rounded(whole, header.sample_format)


def restore(header: Header, samples: Floats, residual: Residual) -> None:
    """Likewise, with the decoder's check."""
    add_residual(header, samples, residual)
    if not residual.is_floating(header) and checksum_of(samples) != residual.checksum:
        raise FormatError("the decoded samples fail their checksum")
