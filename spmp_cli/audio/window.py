"""Bounded reads anywhere in an input, and copies of its parts for a decoder."""

import contextlib
import io
import re
from collections.abc import Iterable, Iterator
from typing import IO

from spmp_cli.audio.files import COPY_BYTES, copy_stream, scratch_file

# A search sees matches up to this long across the edge between two reads.
MAX_MATCH = 64


class Window:
    """A seekable stream, of which nothing past `end` is read."""

    def __init__(self, stream: IO[bytes], end: int | None = None) -> None:
        self.stream, self.size = stream, stream.seek(0, io.SEEK_END)
        self.end = self.size if end is None else end

    def read(self, offset: int, size: int) -> bytes:
        if not 0 <= offset < self.end:
            return b""
        self.stream.seek(offset)
        return self.stream.read(max(0, min(size, self.end - offset)))

    def search(self, pattern: bytes, start: int) -> Iterator[int]:
        """Each offset from `start` on at which a regular expression matches."""
        expression, size = re.compile(pattern, re.DOTALL), 1024
        while start < self.end:
            matches = expression.finditer(self.read(start, size + MAX_MATCH))
            yield from (start + match.start() for match in matches if match.start() < size)
            start, size = start + size, min(4 * size, COPY_BYTES)

    def is_blank(self, start: int, stop: int) -> bool:
        return next(self.search(b"[^\0]", start), self.end) >= stop

    @contextlib.contextmanager
    def spliced(self, parts: Iterable[bytes | range]) -> Iterator[IO[bytes]]:
        """A scratch file made of these bytes and these ranges of the input."""
        with scratch_file() as copy:
            for part in parts:
                if isinstance(part, bytes):
                    copy.write(part)
                else:
                    self.stream.seek(part.start)
                    copy_stream(self.stream, copy, len(part))
            copy.flush()
            yield copy
