"""Encoding, decoding and single-block pursuit on numpy arrays."""

import io
import os
import warnings
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from spmp_cli.api.cautions import misleading_name
from spmp_cli.api.encoding import encode_source
from spmp_cli.api.loading import fill_frames
from spmp_cli.arrays import Floats
from spmp_cli.audio.files import File
from spmp_cli.audio.outputs import open_output
from spmp_cli.audio.samples import (
    SAMPLE_BYTES,
    check_finite,
    from_bytes,
    rounded,
    to_bytes,
    unmasked,
)
from spmp_cli.audio.source import Source, check_shape
from spmp_cli.codec.decode.decoder import Decoder
from spmp_cli.errors import AudioError, SettingsError, SpmpWarning
from spmp_cli.parallel.progress import Progress
from spmp_cli.parallel.workers import Workers
from spmp_cli.settings import (
    MAX_CHANNELS,
    Settings,
    settings_or_default,
    whole_rate,
)
from spmp_cli.timespan import frame_range

# An array with more channels than this, and fewer frames, is probably the wrong way round.
FEW_CHANNELS = 16


@dataclass(frozen=True, kw_only=True)
class Audio:
    """`samples` is float64, shaped (frames, channels), with full scale at 1.0."""

    samples: Floats
    sample_rate: int
    sample_format: str
    tags: dict[str, str]


def encode(
    samples: ArrayLike,
    sample_rate: int,
    settings: Settings | None = None,
    *,
    sample_format: str | None = None,
    jobs: int | None = None,
    progress: Progress | None = None,
) -> bytes:
    """The `.spmp` file for samples shaped (frames,) or (frames, channels).

    The sample format is that of the array, unless `sample_format` names one to round it to.
    """
    source, output = array_source(samples, sample_rate, sample_format), io.BytesIO()
    summary = encode_source(source, output, settings_or_default(settings), False, jobs, progress)
    if FEW_CHANNELS < source.channels > source.frames > 0:
        warnings.warn(_transposed(source.frames, source.channels), SpmpWarning, stacklevel=2)
    for message in summary.warnings:
        warnings.warn(message, SpmpWarning, stacklevel=2)
    return output.getvalue()


def _transposed(frames: int, channels: int) -> str:
    return (
        f"samples are shaped (frames, channels), and these have {frames} frames of {channels} "
        "channels: if the channels come first, transpose them with samples.T"
    )


def array_source(samples: ArrayLike, sample_rate: int, sample_format: str | None) -> Source:
    if isinstance(samples, str | bytes | os.PathLike):
        raise TypeError(
            f"samples must be an array, not {type(samples).__name__}: for a file, use encode_file"
        )
    sample_rate = whole_rate(sample_rate)
    array = unmasked(samples)
    if array.dtype.name not in SAMPLE_BYTES or array.ndim not in (1, 2):
        raise AudioError(
            "samples must be uint8, int16, int32, float32 or float64, shaped (frames,) or "
            f"(frames, channels), not {array.dtype.name} shaped {array.shape}"
        )
    if sample_format not in (None, *SAMPLE_BYTES):
        raise SettingsError(f"the sample format must be one of {', '.join(SAMPLE_BYTES)}")
    channels, own_format = 1 if array.ndim == 1 else array.shape[1], array.dtype.name
    if MAX_CHANNELS < channels > len(array):
        raise AudioError(_transposed(len(array), channels))
    check_shape(channels, sample_rate)
    data = array.astype(array.dtype.newbyteorder("<"), copy=False).tobytes()
    if sample_format not in (None, own_format):
        converted, own_format = from_bytes(data, own_format, channels), str(sample_format)
        check_finite(converted.copy(), 0)  # which would lose the signs of zeros
        data = to_bytes(rounded(converted, own_format), own_format)
    return Source(io.BytesIO(data), 0, len(array), channels, sample_rate, own_format)


def write(
    target: File,
    samples: ArrayLike,
    sample_rate: int | None = None,
    settings: Settings | None = None,
    *,
    samplerate: int | None = None,
    sample_format: str | None = None,
    jobs: int | None = 1,
) -> None:
    """Encode samples as `encode` does. A path is replaced, by a whole file or not at all.

    `samplerate` is soundfile's name for `sample_rate`.
    """
    if (sample_rate is None) == (samplerate is None):
        raise TypeError("write takes the rate once, as sample_rate or as samplerate")
    with open_output(target, overwrite=True) as output:
        rate = whole_rate(samplerate if sample_rate is None else sample_rate)
        output.write(encode(samples, rate, settings, sample_format=sample_format, jobs=jobs))
    for message in misleading_name(target):
        warnings.warn(message, SpmpWarning, stacklevel=2)


def decode(
    data: bytes,
    *,
    start: float | None = None,
    end: float | None = None,
    salvage: bool = False,
    jobs: int | None = None,
) -> Audio:
    """The audio in a `.spmp` file's bytes, from `start` to `end` in seconds."""
    try:
        stream = io.BytesIO(memoryview(data))
    except TypeError:
        raise TypeError(
            f"decode takes the bytes of a .spmp file, not {type(data).__name__}: "
            "for a path or a stream, use read or decode_file"
        ) from None
    decoder = Decoder(stream, salvage)
    header = decoder.header
    first, stop = frame_range(start, end, header.frames, header.sample_rate)
    with Workers(jobs) as workers:
        runs = decoder.samples(workers, first, stop)
        fill_frames(samples := np.empty((stop - first, header.channels)), runs, header)
    for message in decoder.problems:
        warnings.warn(message, SpmpWarning, stacklevel=2)
    return Audio(
        samples=samples,
        sample_rate=header.sample_rate,
        sample_format=header.sample_format,
        tags=decoder.records.metadata.tags,
    )
