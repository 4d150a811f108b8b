"""The codec for numcodecs, and so for arrays in zarr's format 2."""

from typing import Any

import numpy as np
from numcodecs.abc import Codec
from numcodecs.compat import ensure_bytes, ndarray_copy

from spmp_cli.errors import SettingsError
from spmp_cli.stores.chunks import ChunkCoder
from spmp_cli.stores.pitfalls import warn_of_filters


class Spmp(Codec):  # type: ignore[misc]
    """Takes the keywords of `Settings`, `sample_rate` and `fill_value`."""

    codec_id = "spmp"

    def __init__(self, **configuration: Any) -> None:
        self._coder = ChunkCoder.of(configuration)
        warn_of_filters(self)

    def get_config(self) -> dict[str, Any]:
        warn_of_filters(self)
        return {"id": self.codec_id, **self._coder.configuration}

    def __repr__(self) -> str:
        return f"Spmp({', '.join(f'{k}={v!r}' for k, v in self._coder.configuration.items())})"

    def encode(self, buf: Any) -> bytes:
        if not isinstance(buf, np.ndarray):
            raise TypeError(
                f"the spmp codec is lossy: it takes an array of samples, not {type(buf).__name__}"
            )
        # The store reads what `decode` returns as raw memory, in the layout that it wrote.
        if not buf.dtype.isnative or np.isfortran(buf):
            raise SettingsError(
                "the spmp codec takes arrays in C order and this machine's byte order"
            )
        return self._coder.encode(buf)

    def decode(self, buf: Any, out: Any = None) -> Any:
        samples = self._coder.decode(ensure_bytes(buf))
        return ndarray_copy(samples[:, 0] if samples.shape[1] == 1 else samples, out)
