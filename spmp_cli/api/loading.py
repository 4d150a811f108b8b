"""`read` and `write`, which are used as those of soundfile are."""

import contextlib
import warnings
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from spmp_cli.arrays import Floats
from spmp_cli.audio.files import Coded, File, open_coded
from spmp_cli.codec.decode.decoder import Decoder
from spmp_cli.errors import SettingsError, SpmpWarning
from spmp_cli.parallel.workers import Workers
from spmp_cli.settings import Settings, check_range

READ_TYPES = ("float64", "float32", "int32", "int16")
LARGEST_COUNT = 1 << 63


def read(
    source: Coded,
    *,
    start: int = 0,
    frames: int = -1,
    dtype: DTypeLike = "float64",
    always_2d: bool = False,
    jobs: int | None = 1,
) -> tuple[NDArray[Any], int]:
    """The samples from frame `start`, shaped (frames, channels) or (frames,), and their rate.

    A negative `start` counts from the end, and negative `frames` mean all that are left.
    """
    for name, count in (("start", start), ("frames", frames)):
        check_range(f"{name}, in frames,", count, -LARGEST_COUNT, LARGEST_COUNT, whole=True)
    kind = _read_type(dtype)
    with open_coded(source) as stream, Workers(jobs) as workers:
        decoder = Decoder(stream)
        header = decoder.header
        first = slice(int(start), None).indices(header.frames)[0]
        stop = header.frames if frames < 0 else min(first + int(frames), header.frames)
        samples = frames_of(decoder, workers, first, stop, kind)
    for message in decoder.problems:
        warnings.warn(message, SpmpWarning, stacklevel=2)
    return samples if always_2d or header.channels > 1 else samples[:, 0], header.sample_rate


def frames_of(
    decoder: Decoder, workers: Workers, first: int, stop: int, kind: np.dtype[Any]
) -> NDArray[Any]:
    """Frames `first` to `stop` in one array, shaped (frames, channels)."""
    header, runs = decoder.header, decoder.samples(workers, first, stop)
    samples, done = np.empty((stop - first, header.channels), kind), 0
    for run in runs:
        if kind.kind == "i":
            run = _as_integers(run, kind, "float" in header.sample_format)
        for channel, row in enumerate(run):
            samples[done : done + len(row), channel] = row
        done += run.shape[1]
    return samples


def _read_type(dtype: DTypeLike) -> np.dtype[Any]:
    with contextlib.suppress(TypeError, ValueError):
        if dtype is not None and (kind := np.dtype(dtype)).name in READ_TYPES:
            return kind
    raise SettingsError(f"dtype must be one of {', '.join(READ_TYPES)}, not {dtype!r}")


def _as_integers(run: Floats, kind: np.dtype[Any], from_floats: bool) -> Floats:
    """Longer integers lose their low bits, as in libsndfile. Floats are rounded and clipped."""
    full_scale = 2.0 ** (8 * kind.itemsize - 1)
    run *= full_scale
    if from_floats:
        return np.rint(run.clip(-full_scale, full_scale - 1))
    return np.floor(run, out=run)


def write(
    target: File,
    samples: ArrayLike,
    sample_rate: int,
    settings: Settings | None = None,
    *,
    sample_format: str | None = None,
    jobs: int | None = 1,
) -> None:
    """Encode samples as `encode` does. A path is replaced, by a whole file or not at all."""
    from spmp_cli.api.in_memory import encode
    from spmp_cli.audio.outputs import open_output

    with open_output(target, overwrite=True) as output:
        output.write(encode(samples, sample_rate, settings, sample_format=sample_format, jobs=jobs))
