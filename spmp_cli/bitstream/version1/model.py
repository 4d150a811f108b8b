"""The context model: its two networks, and what it remembers from block to block."""

import os
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from spmp_cli.arrays import Integers, aligned_zeros
from spmp_cli.bitstream.version1._context import Forecast

WEIGHTS_PATH = os.path.join(os.path.dirname(__file__), os.pardir, "weights.txt")
FEATURES, HIDDEN, OUTPUTS = 32, 32, 16


class History(NamedTuple):
    """One channel's magnitudes in its last coded block, and their decaying mean over blocks."""

    previous: Integers
    older: Integers
    count: int  # type: ignore[assignment]
    step_index: int


def pack_network(hidden: Integers, outputs: Integers) -> NDArray[np.uint8]:
    """The `Network` of network.h, from rows of 32 weights and a bias, one row for each unit."""

    def paired(units: Integers) -> bytes:
        return units[:, :-1].reshape(len(units), -1, 2).swapaxes(0, 1).astype(np.int16).tobytes()

    outputs = np.resize(outputs, (2 * OUTPUTS, HIDDEN + 1))
    parts = (
        paired(hidden),
        (256 * hidden[:, -1]).tobytes(),
        paired(outputs[:OUTPUTS]),
        paired(outputs[OUTPUTS:]),
        (256 * outputs[:, -1]).tobytes(),
    )
    packed = np.frombuffer(b"".join(parts), np.uint8)
    aligned = aligned_zeros(len(packed), np.uint8)
    aligned[:] = packed
    return aligned


@cache
def networks() -> tuple[NDArray[np.uint8], NDArray[np.uint8]]:
    """The network for atoms, and the one for the cosine basis."""
    with open(WEIGHTS_PATH, encoding="ascii") as file:
        text = " ".join(line for line in file if not line.startswith("#"))
    rows = np.fromstring(text, np.int32, sep=" ").reshape(-1, FEATURES + 1)
    layers = np.split(rows, np.cumsum([HIDDEN, OUTPUTS, HIDDEN]))
    return pack_network(*layers[:2]), pack_network(*layers[2:])


def forecast(
    basis: bool,
    trellis: bool,
    count: int,
    length: int,
    step_index: int,
    history: History | None,
    partner_values: Integers | None,
) -> Forecast:
    """The model's view of `count` levels that stand for `length` frames."""
    density = int(not trellis) if basis else count // length
    return Forecast(networks()[basis], trellis, count, density, step_index, history, partner_values)


def remembered(view: Forecast, values: Integers, step_index: int) -> History:
    return History(*view.remember(values), view.count, step_index)
