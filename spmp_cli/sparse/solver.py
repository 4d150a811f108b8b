"""What `decompose` and `decompose_blocks` share: checking their input, and pursuing one block."""

import math
import warnings
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from spmp_cli.arrays import Floats, energy, snr_db
from spmp_cli.audio.samples import check_finite, unmasked
from spmp_cli.codec.encode.plan import pursuit_for
from spmp_cli.codec.guarantee import Target
from spmp_cli.errors import AudioError, SpmpWarning
from spmp_cli.methods import METHODS
from spmp_cli.pursuit.dictionary import Dictionary, dictionary_for
from spmp_cli.pursuit.entry import pursue
from spmp_cli.pursuit.selection import Checkpoint, Pursuit, Selection, Trace
from spmp_cli.settings import MAX_BLOCK_SIZE, Settings, needs_a_pursuit

FOR_FILES = (
    "block_size",
    "allocate",
    "bitrate_kbps",
    "band_snr_db",
    "tune",
    "max_error",
    "moment_snr_db",
)


def checked_blocks(given: ArrayLike, dimensions: int) -> Floats:
    """As floats, shaped (N,) or (blocks, N)."""
    array = unmasked(given)
    is_shaped = array.ndim == dimensions and 0 < array.shape[-1] <= MAX_BLOCK_SIZE
    if array.dtype.kind not in "iuf" or not is_shaped:
        shape = "in one dimension" if dimensions == 1 else "in each row of an array (blocks, N)"
        raise AudioError(f"a block is 1 to {MAX_BLOCK_SIZE} real samples {shape}")
    samples = array.astype(np.float64, order="C")
    check_finite(samples.reshape(1, -1).copy(), 0)
    return samples


class Goal(NamedTuple):
    """A pursuit stops at this share of the energy, at this error for each sample, or at `atoms`."""

    ratio: float
    floor: float = 0.0
    atoms: int | None = None


class Solved(NamedTuple):
    found: Selection
    approximation: Floats
    snr_db: float


class Solver(NamedTuple):
    dictionary: Dictionary
    pursuit: Pursuit
    goal: Goal

    @classmethod
    def of(cls, settings: Settings, length: int, caller: str, *also_read: str) -> "Solver":
        """Warns the caller's caller of any setting that will go unread."""
        if METHODS[settings.method].lapped:
            raise needs_a_pursuit(caller)
        own, ignored = _for_blocks(settings, length)
        if ignored := [name for name in ignored if name not in also_read]:
            warnings.warn(f"{caller} ignores {', '.join(ignored)}", SpmpWarning, stacklevel=3)
        ratio, floor = Target.of(own.snr_db or 0, own.floor_dbfs)
        return cls(
            dictionary_for(own.dictionary, length, own.chosen_redundancy * length),
            pursuit_for(own),
            Goal(ratio if own.aims_at_snr else 0, floor, own.max_atoms),
        )

    def solve(
        self, block: Floats, goal: Goal, checkpoint: Checkpoint = float, trace: Trace | None = None
    ) -> Solved:
        # Scaling by a power of two is exact, and keeps the faintest samples' squares in range.
        exponent = min(math.frexp(np.abs(block).max())[1], 0)
        samples, dictionary = np.ldexp(block, -exponent), self.dictionary
        total, floor = energy(samples), goal.floor
        if floor:
            with np.errstate(over="ignore"):
                floor = np.ldexp(floor, -2 * exponent)
        allowed = max(total * goal.ratio, len(samples) * floor)
        found = pursue(samples, dictionary, allowed, self.pursuit, checkpoint, goal.atoms, trace)
        approximation = dictionary.synthesise(found.dense(dictionary.size))
        for _, errors in trace or ():
            np.ldexp(errors, 2 * exponent, out=errors)
        return Solved(
            Selection(
                found.indices, np.ldexp(found.coefficients, exponent), found.projection_steps
            ),
            np.ldexp(approximation, exponent),
            snr_db(total, energy(samples - approximation)),
        )


def new_trace() -> Trace:
    return [(np.zeros(0, np.int32), np.zeros(0))]


@lru_cache(maxsize=8)
def _for_blocks(settings: Settings, length: int) -> tuple[Settings, list[str]]:
    """The settings without those that only a file has, and the names of any that will go unread."""
    unread = [*FOR_FILES]
    if settings.block_size == length:
        unread.remove("block_size")
    if not METHODS[settings.method].projects:
        unread.append("tolerance")
    if METHODS[settings.method].stepwise:
        unread.append("effort")
    ignored = [name for name in unread if getattr(settings, name) != getattr(Settings, name)]
    defaults = {name: getattr(Settings, name) for name in FOR_FILES}
    return replace(settings, unquantized=True, **defaults), ignored
