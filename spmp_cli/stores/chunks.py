"""An array store's chunk as a whole `.spmp` file."""

import io
import warnings
from dataclasses import asdict, dataclass, field, fields
from typing import Any

import numpy as np
from numpy.typing import NDArray

from spmp_cli.api.encoding import encode_source
from spmp_cli.api.in_memory import array_source
from spmp_cli.api.loading import read
from spmp_cli.bitstream.container import ContainerReader, Record
from spmp_cli.codec.records import GAPS, PADDING
from spmp_cli.errors import FormatError, SettingsError, SpmpWarning
from spmp_cli.settings import MAX_CHANNELS, MAX_SAMPLE_RATE, Settings, check_range
from spmp_cli.stores.gaps import Gaps
from spmp_cli.stores.padding import Padding
from spmp_cli.stores.pitfalls import Decoded

CHUNK_TYPES = ("uint8", "int16", "int32", "float32", "float64")
DEFAULT_SAMPLE_RATE = 44100
CODED_AGAIN = (
    "a chunk holds samples that the spmp codec has decoded, so their error grows and may miss the "
    "target: write each chunk whole and once, without appending to it"
)


@dataclass(frozen=True)
class ChunkCoder:
    settings: Settings
    sample_rate: int
    fill_value: float | None = None
    _decoded: Decoded = field(default_factory=Decoded, compare=False, repr=False)

    @classmethod
    def of(cls, configuration: dict[str, Any]) -> "ChunkCoder":
        """From the keywords of `Settings`, `sample_rate` and `fill_value`."""
        known = [one.name for one in fields(Settings)] + ["sample_rate", "fill_value"]
        if unknown := sorted(configuration.keys() - known):
            raise SettingsError(f"the spmp codec takes {', '.join(known)}; not {unknown[0]!r}")
        own = {
            name: value.item() if isinstance(value, np.generic) else value
            for name, value in configuration.items()
        }
        sample_rate = own.pop("sample_rate", DEFAULT_SAMPLE_RATE)
        if isinstance(sample_rate, float) and sample_rate.is_integer():
            sample_rate = int(sample_rate)
        check_range("the sample rate", sample_rate, 1, MAX_SAMPLE_RATE, whole=True)
        if (fill_value := own.pop("fill_value", None)) is not None:
            check_range("the fill value", fill_value, -1e308, 1e308)
        return cls(Settings(**own), sample_rate, fill_value)

    @property
    def configuration(self) -> dict[str, Any]:
        """The target, and whatever else is not the default."""
        own = {**asdict(self.settings), "sample_rate": self.sample_rate}
        own["fill_value"] = self.fill_value
        usual = {**asdict(Settings()), "sample_rate": DEFAULT_SAMPLE_RATE, "snr_db": None}
        own["snr_db"] = own["snr_db"] and own["snr_db"] + 0  # a plain number
        return {name: value for name, value in own.items() if value != usual.get(name)}

    def encode(self, chunk: NDArray[Any], fill_value: Any = None) -> bytes:
        """`fill_value` is None if the store does not tell it."""
        check_chunks(chunk.dtype, chunk.shape)
        frames = chunk if chunk.ndim == 2 else chunk[:, None]
        padding = Padding.of(frames, fill_value)
        if self.settings.max_error != 0 and self._decoded.recur_in(frames):
            warnings.warn(CODED_AGAIN, SpmpWarning, stacklevel=2)
        samples = padding.inside(frames) if padding else frames
        records = [(PADDING, padding.packed())] if padding else []
        mark = fill_value if self.fill_value is None else self.fill_value
        if self.settings.max_error == 0 or not (gaps := Gaps.of(samples, mark)):
            return self._coded(samples, records)
        sound = gaps.silenced(samples)
        data = self._coded(sound, [*records, (GAPS, gaps.packed())])
        gaps = gaps.knowing(samples, _samples_in(data, samples.dtype.name))
        if gaps.below.any():  # the records come first in a file, and change none of its samples
            data = self._coded(sound, [*records, (GAPS, gaps.packed())])
        return data

    def _coded(self, samples: NDArray[Any], records: list[Record]) -> bytes:
        source, output = array_source(samples, self.sample_rate, None), io.BytesIO()
        # One job, since the store has the threads.
        summary = encode_source(source, output, self.settings, False, 1, None, records)
        for message in summary.warnings:
            warnings.warn(message, SpmpWarning, stacklevel=2)
        return output.getvalue()

    def decode(
        self, data: bytes, expected: tuple[np.dtype[Any], tuple[int, ...]] | None = None
    ) -> NDArray[Any]:
        """In the type in which it was written, shaped (frames, channels)."""
        container = ContainerReader(io.BytesIO(data))
        header, records = container.header, dict(container.records())
        padding = Padding.unpacked(records[PADDING], header) if PADDING in records else None
        shape = padding.shape if padding else (header.frames, header.channels)
        if expected and (header.sample_format, *shape) != (expected[0].name, *expected[1], 1)[:3]:
            raise FormatError(
                f"a chunk holds {header.sample_format} shaped {shape}, "
                f"not {expected[0].name} shaped {expected[1]}"
            )
        samples = _samples_in(data, header.sample_format)
        if GAPS in records:
            Gaps.unpacked(records[GAPS], samples).restore(samples)
        self._decoded.add(samples, shape, padding.first_frame if padding else 0)
        return padding.around(samples) if padding else samples


def _samples_in(data: bytes, sample_format: str) -> NDArray[Any]:
    if sample_format == "uint8":
        return ((read(data, dtype="int16", always_2d=True)[0] >> 8) + 128).astype(np.uint8)
    return read(data, dtype=sample_format.replace("24", "32"), always_2d=True)[0]


def check_chunks(dtype: np.dtype[Any], shape: tuple[int, ...]) -> None:
    if dtype.name not in CHUNK_TYPES:
        raise SettingsError(f"the spmp codec takes {', '.join(CHUNK_TYPES)}; not {dtype.name}")
    if len(shape) not in (1, 2) or (len(shape) == 2 and shape[1] > MAX_CHANNELS):
        raise SettingsError(
            f"the spmp codec takes chunks shaped (frames,) or (frames, channels), with up to "
            f"{MAX_CHANNELS} channels; not {shape}. If the channels come first, transpose the array"
        )
