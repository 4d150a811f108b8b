"""Opens inputs so that they can be read at any place, and makes scratch files."""

import contextlib
import errno
import io
import os
import stat
from collections.abc import Iterator
from typing import IO, Any

from spmp_cli.errors import OutputError

FilePath = str | os.PathLike[str]
# A path, or a binary stream that is open already.
File = FilePath | IO[bytes]

COPY_BYTES = 1 << 20


# What a write fails with when there is no room for it.
NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)


def scratch_folder() -> str:
    import tempfile

    return tempfile.gettempdir()


def scratch_is_full(cause: str | None) -> OutputError:
    return OutputError(
        f"cannot write to the temporary folder {scratch_folder()}: {cause}; "
        "set TMPDIR to a folder with more room"
    )


class _Scratch(io.FileIO):
    """Its errors would otherwise be taken for the output's."""

    def write(self, data: Any) -> int:
        try:
            return super().write(data)
        except OSError as error:
            if error.errno in NO_ROOM:
                raise scratch_is_full(error.strerror) from None
            raise


def scratch_file() -> IO[bytes]:
    """A file in the temporary folder that has no name, and so is never left behind."""
    import tempfile

    with tempfile.TemporaryFile(buffering=0) as file:
        return io.BufferedRandom(_Scratch(os.dup(file.fileno()), "r+"))


def copy_stream(source: IO[bytes], target: IO[bytes], size: float = float("inf")) -> None:
    while size and (data := source.read(int(min(size, COPY_BYTES)))):
        target.write(data)
        size -= len(data)


@contextlib.contextmanager
def open_seekable(file: File) -> Iterator[IO[bytes]]:
    """A real file or a BytesIO. A pipe is copied to a scratch file, and so reads as a path does."""
    with contextlib.ExitStack() as stack:
        if isinstance(file, str | os.PathLike):
            file = stack.enter_context(open(file, "rb"))
        plain = type(file) is io.BytesIO or isinstance(getattr(file, "raw", file), io.FileIO)
        if not plain or not file.seekable() or file.tell():
            copy = stack.enter_context(scratch_file())
            copy_stream(file, copy)
            copy.seek(0)
            file = copy
        yield file


def identity(file: File) -> tuple[int, int] | None:
    """What all names of one regular file have in common; None if there is no such file."""
    try:
        facts = os.stat(file if isinstance(file, str | os.PathLike) else file.fileno())
    except (OSError, ValueError, AttributeError):
        return None
    return (facts.st_dev, facts.st_ino) if stat.S_ISREG(facts.st_mode) else None
