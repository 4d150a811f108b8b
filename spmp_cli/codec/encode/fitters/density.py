"""Finds the bands of a block that are dense noise, far above the water level.

Such a band needs about an atom for each of its dimensions. A free choice among redundant atoms then
saves few of them, costs more bits than it saves, and ends nearly singular, so that the error stops
falling. There the pursuit is held to the atoms that are orthogonal to one another.
"""

import math

import numpy as np
from numpy.typing import NDArray

from spmp_cli._arrays import count_above
from spmp_cli.arrays import Floats

# A cell of so many coefficients is dense if this share of them have this many times the water
# level. A lower factor gives fewer bytes and more atoms.
CELL, DENSE_SHARE, DEPTH = 64, 0.6, 20_000.0
# In a block that has such cells, this factor is enough.
SHALLOW = 200.0
# With this share of its cells dense, a block is noise, and is dense as a whole.
MOST = 0.3
# A block is busy if this share of its coefficients will need an atom.
BUSY_SHARE = 0.3
# The power that is left of noise after one and after two passes of the window below.
WINDOW_POWERS = 6.0, 70.0


def is_busy(spectrum: Floats, level: float) -> bool:
    """Whether much of a block in the cosine basis stands above the water level."""
    some = spectrum[:, ::5]
    return count_above(some, math.sqrt(4 * level)) > BUSY_SHARE * some.size


def dense_cells(spectrum: Floats, level: float, gains: Floats | None) -> NDArray[np.bool_]:
    """For each channel of a block in the cosine basis, and each of about equal cells."""
    loud = count_above(spectrum[:, ::8], math.sqrt(DEPTH * level)) if gains is None else CELL
    if spectrum.shape[1] < 5 or 16 * loud < min(spectrum.shape[1], 3 * CELL):
        return np.zeros((len(spectrum), 1), bool)
    for power in WINDOW_POWERS:
        spectrum = _windowed(spectrum)
        sizes = np.abs(spectrum) / (math.sqrt(power * level) * (1 if gains is None else gains))
        if not _wide_cells(sizes > math.sqrt(DEPTH)).any():
            return np.zeros((len(spectrum), 1), bool)
    dense = _wide_cells(sizes > math.sqrt(SHALLOW))
    return dense | (dense.mean(axis=1, keepdims=True) > MOST)


def _wide_cells(above: NDArray[np.bool_]) -> NDArray[np.bool_]:
    """The cells that are mostly `above`, in runs of three or more, as noise is."""
    cells = max(above.shape[1] // CELL, 1)
    cell = above.shape[1] // cells
    counts = above[:, : cells * cell].reshape(-1, cells, cell).sum(axis=2, dtype=np.uint8)
    dense = np.pad(counts > DENSE_SHARE * cell, ((0, 0), (2, 2)), "reflect")
    middles = dense[:, 1:-1] & dense[:, 2:] & dense[:, :-2]
    return middles[:, 1:-1] | middles[:, 2:] | middles[:, :-2]


def _windowed(spectrum: Floats) -> Floats:
    """Under a Hann window, without which the skirts of a strong partial would pass for noise."""
    result = np.empty(spectrum.shape)
    np.multiply(spectrum[:, 2:-2], 2, out=result[:, 2:-2])
    result[:, 2:-2] -= spectrum[:, :-4]
    result[:, 2:-2] -= spectrum[:, 4:]
    result[:, :2], result[:, -2:] = result[:, 2:3], result[:, -3:-2]
    return result
