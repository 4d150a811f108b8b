"""Notices a file that changes while it is read, by its content: times can be coarse or reset."""

import io
import zlib
from array import array
from collections.abc import Iterator
from typing import IO

from spmp_cli import system
from spmp_cli.audio.files import COPY_BYTES, FilePath, identity
from spmp_cli.errors import AudioError

# Each run of so many bytes has a checksum. Reads are widened to whole runs.
RUN_BYTES = 1 << 14
CHANGED = "the file changed while it was being read; try again once nothing writes to it"


class Seal:
    """The checksums of a real file or a BytesIO, as it is now. `path` is its name, if any."""

    def __init__(self, stream: IO[bytes], path: FilePath | None) -> None:
        self.stream, self._path, self._size = stream, path, stream.seek(0, io.SEEK_END)
        self._sums = array("I")
        for offset in range(0, self._size, COPY_BYTES):
            self._sums.extend(_sums(read_at(stream, offset, min(COPY_BYTES, self._size - offset))))

    def read(self, offset: int, size: int) -> bytes:
        """The bytes as they were when it was sealed, or an `AudioError`."""
        first, stop = offset // RUN_BYTES, -(-(offset + size) // RUN_BYTES)
        if offset + size > self._size:
            raise AudioError(CHANGED)
        start = first * RUN_BYTES
        data = read_at(self.stream, start, max(min(stop * RUN_BYTES, self._size) - start, 0))
        if array("I", _sums(data)) != self._sums[first:stop]:
            raise AudioError(CHANGED)
        return data[offset - start : offset - start + size]

    def check(self) -> None:
        """Raise `AudioError` if any of it has changed, or it has grown, or another has its name."""
        for offset in range(0, self._size, COPY_BYTES):
            self.read(offset, min(COPY_BYTES, self._size - offset))
        replaced = False
        if self._path is not None and (own := identity(self.stream)):
            replaced = identity(self._path) not in (None, own)
        if replaced or _up_to(self.stream, self._size, 1):
            raise AudioError(CHANGED)


def _sums(data: bytes) -> Iterator[int]:
    view = memoryview(data)
    return (zlib.crc32(view[at : at + RUN_BYTES]) for at in range(0, len(data), RUN_BYTES))


def read_at(stream: IO[bytes], offset: int, size: int) -> bytes:
    """Safe to call from several threads or forks."""
    if len(data := _up_to(stream, offset, size)) < size:
        raise AudioError(CHANGED)
    return data


def _up_to(stream: IO[bytes], offset: int, size: int) -> bytes:
    if isinstance(stream, io.BytesIO):
        return stream.getvalue()[offset : offset + size]
    return system.read_at(stream, offset, size)
