"""The pursuit on a single block."""

import math
import warnings
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike, NDArray

from spmp_cli.arrays import Floats, Integers, energy, snr_db
from spmp_cli.audio.samples import check_finite, unmasked
from spmp_cli.codec.encode.plan import pursuit_for
from spmp_cli.codec.guarantee import Target
from spmp_cli.errors import AudioError, SpmpWarning
from spmp_cli.methods import METHODS
from spmp_cli.pursuit.dictionary import dictionary_for
from spmp_cli.pursuit.entry import pursue
from spmp_cli.settings import MAX_BLOCK_SIZE, Settings, needs_a_pursuit, settings_or_default

FOR_FILES = (
    "block_size",
    "allocate",
    "bitrate_kbps",
    "band_snr_db",
    "tune",
    "max_error",
    "moment_snr_db",
)


@dataclass(frozen=True, kw_only=True)
class Decomposition:
    """A block as unit-norm atoms, in order of frequency (in cycles per sample).

    For all methods but `banded`, `order` has the index that each step chose, and `errors` the
    squared error after it.
    """

    indices: Integers
    kinds: NDArray[np.str_]
    frequencies: Floats
    coefficients: Floats
    approximation: Floats
    snr_db: float
    projection_steps: float  # the paper's kappa
    order: Integers | None = None
    errors: Floats | None = None


def decompose(block: ArrayLike, settings: Settings | None = None) -> Decomposition:
    """One block, shaped (N,), as few unquantised atoms that meet the SNR or fill the budget."""
    settings = settings_or_default(settings)
    method = METHODS[settings.method]
    if method.lapped:
        raise needs_a_pursuit("decompose")
    array = unmasked(block)
    if array.dtype.kind not in "iuf" or array.ndim != 1 or not 0 < len(array) <= MAX_BLOCK_SIZE:
        raise AudioError(f"a block is 1 to {MAX_BLOCK_SIZE} real samples in one dimension")
    samples = array.astype(np.float64)
    check_finite(samples[None].copy(), 0)
    # Scaling by a power of two is exact, and keeps the squares of the faintest samples in range.
    exponent = min(math.frexp(np.abs(samples).max())[1], 0)
    samples = np.ldexp(samples, -exponent)
    length, total = len(samples), energy(samples)
    settings, ignored = _for_one_block(settings, length)
    if ignored:
        warnings.warn(f"decompose ignores {', '.join(ignored)}", SpmpWarning, stacklevel=2)
    dictionary = dictionary_for(settings.dictionary, length, settings.chosen_redundancy * length)
    target = Target.of(settings.snr_db or 0, settings.floor_dbfs)
    with np.errstate(over="ignore"):
        floor = np.ldexp(target.floor, -2 * exponent)
    allowed = max(total * target.ratio if settings.aims_at_snr else 0, length * floor)
    trace = [(np.zeros(0, np.int32), np.zeros(0))] if method.stepwise else None
    found = pursue(
        samples, dictionary, allowed, pursuit_for(settings),
        most_atoms=settings.max_atoms, trace=trace,
    )  # fmt: skip
    approximation = dictionary.synthesise(found.dense(dictionary.size))
    harmonics, is_sine = dictionary.describe(found.indices)
    order, errors = map(np.concatenate, zip(*trace, strict=True)) if trace else (None, None)
    return Decomposition(
        indices=found.indices,
        kinds=np.where(is_sine, "sine", "cosine"),
        frequencies=harmonics / dictionary.period,
        coefficients=np.ldexp(found.coefficients, exponent),
        approximation=np.ldexp(approximation, exponent),
        snr_db=snr_db(total, energy(samples - approximation)),
        projection_steps=found.projection_steps,
        order=order,
        errors=None if errors is None else np.ldexp(errors, 2 * exponent),
    )


@lru_cache(maxsize=8)
def _for_one_block(settings: Settings, length: int) -> tuple[Settings, list[str]]:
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
