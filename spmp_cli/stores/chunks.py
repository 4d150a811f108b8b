"""An array store's chunk as a whole `.spmp` file."""

from dataclasses import asdict, dataclass, fields
from typing import Any

import numpy as np
from numpy.typing import NDArray

from spmp_cli.api.in_memory import encode
from spmp_cli.api.loading import read
from spmp_cli.errors import FormatError, SettingsError
from spmp_cli.report.information import info
from spmp_cli.settings import MAX_CHANNELS, MAX_SAMPLE_RATE, Settings, check_range

CHUNK_TYPES = ("uint8", "int16", "int32", "float32", "float64")
DEFAULT_SAMPLE_RATE = 44100


@dataclass(frozen=True)
class ChunkCoder:
    settings: Settings
    sample_rate: int

    @classmethod
    def of(cls, configuration: dict[str, Any]) -> "ChunkCoder":
        """From the keywords of `Settings`, and `sample_rate`."""
        known = [field.name for field in fields(Settings)] + ["sample_rate"]
        if unknown := sorted(configuration.keys() - known):
            raise SettingsError(f"the spmp codec takes {', '.join(known)}; not {unknown[0]!r}")
        own = {
            name: value.item() if isinstance(value, np.generic) else value
            for name, value in configuration.items()
        }
        sample_rate = own.pop("sample_rate", DEFAULT_SAMPLE_RATE)
        check_range("the sample rate", sample_rate, 1, MAX_SAMPLE_RATE, whole=True)
        return cls(Settings(**own), sample_rate)

    @property
    def configuration(self) -> dict[str, Any]:
        """The target, and whatever else is not the default."""
        own = {**asdict(self.settings), "sample_rate": self.sample_rate}
        usual = {**asdict(Settings()), "sample_rate": DEFAULT_SAMPLE_RATE, "snr_db": None}
        return {name: value for name, value in own.items() if value != usual[name]}

    def encode(self, chunk: NDArray[Any]) -> bytes:
        check_chunks(chunk.dtype, chunk.shape)
        return encode(chunk, self.sample_rate, self.settings, jobs=1)  # the store has the threads


def check_chunks(dtype: np.dtype[Any], shape: tuple[int, ...], fill_value: object = None) -> None:
    if dtype.name not in CHUNK_TYPES:
        raise SettingsError(f"the spmp codec takes {', '.join(CHUNK_TYPES)}; not {dtype.name}")
    if len(shape) not in (1, 2) or (len(shape) == 2 and shape[1] > MAX_CHANNELS):
        raise SettingsError(
            f"the spmp codec takes chunks shaped (frames,) or (frames, channels), with up to "
            f"{MAX_CHANNELS} channels; not {shape}"
        )
    if fill_value is not None and not np.isfinite(np.asarray(fill_value)):
        raise SettingsError(f"the fill value must be a sample such as 0, not {fill_value}")


def decode_chunk(
    data: bytes, expected: tuple[np.dtype[Any], tuple[int, ...]] | None = None
) -> NDArray[Any]:
    """In the type in which it was written, shaped (frames, channels)."""
    facts = info(data)
    if expected:
        dtype, shape = expected
        if (facts.sample_format, facts.frames, facts.channels) != (dtype.name, *shape, 1)[:3]:
            raise FormatError(
                f"a chunk holds {facts.sample_format} shaped {facts.frames, facts.channels}, "
                f"not {dtype.name} shaped {shape}"
            )
    if facts.sample_format == "uint8":
        return ((read(data, dtype="int16", always_2d=True)[0] >> 8) + 128).astype(np.uint8)
    return read(data, dtype=facts.sample_format.replace("24", "32"), always_2d=True)[0]
