"""The array-to-bytes codec for zarr 3."""

import asyncio
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from zarr.abc.codec import ArrayBytesCodec

from spmp_cli.stores.chunks import ChunkCoder, check_chunks
from spmp_cli.stores.pitfalls import warn_of_filters

if TYPE_CHECKING:
    from zarr.core.array_spec import ArraySpec
    from zarr.core.buffer import Buffer, NDBuffer


@dataclass(frozen=True)
class SpmpCodec(ArrayBytesCodec):  # type: ignore[misc]
    """Takes the keywords of `Settings`, `sample_rate` and `fill_value`."""

    is_fixed_size = False
    coder: ChunkCoder

    def __init__(self, **configuration: Any) -> None:
        object.__setattr__(self, "coder", ChunkCoder.of(configuration))

    @classmethod
    def from_dict(cls, data: dict[str, Any]) -> "SpmpCodec":
        return cls(**data.get("configuration") or {})

    def to_dict(self) -> dict[str, Any]:
        return {"name": "spmp", "configuration": self.coder.configuration}

    def evolve_from_array_spec(self, array_spec: "ArraySpec") -> "SpmpCodec":
        """Refuses an array when it is made. Its own width does not count, only its chunks'."""
        shape = array_spec.shape if len(array_spec.shape) != 2 else (array_spec.shape[0], 1)
        check_chunks(array_spec.dtype.to_native_dtype(), shape)
        warn_of_filters(self)
        return self

    def compute_encoded_size(self, _input_bytes: int, _chunk_spec: "ArraySpec") -> int:
        raise NotImplementedError("the size depends on the sound")

    async def _encode_single(self, chunk: "NDBuffer", chunk_spec: "ArraySpec") -> "Buffer":
        data = await asyncio.to_thread(
            self.coder.encode, chunk.as_numpy_array(), chunk_spec.fill_value
        )
        return chunk_spec.prototype.buffer.from_bytes(data)

    async def _decode_single(self, data: "Buffer", chunk_spec: "ArraySpec") -> "NDBuffer":
        expected = chunk_spec.dtype.to_native_dtype(), chunk_spec.shape
        samples = await asyncio.to_thread(self.coder.decode, data.to_bytes(), expected)
        return chunk_spec.prototype.nd_buffer.from_numpy_array(samples.reshape(chunk_spec.shape))
