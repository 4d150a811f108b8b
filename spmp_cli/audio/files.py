"""Opens inputs so that they can be read at any place, and outputs so that nothing is lost."""

import contextlib
import errno
import io
import os
import stat
from collections.abc import Iterable, Iterator
from typing import IO

from spmp_cli.errors import OutputError

FilePath = str | os.PathLike[str]
# A path, or a binary stream that is open already.
File = FilePath | IO[bytes]

COPY_BYTES = 1 << 20


def scratch_file() -> IO[bytes]:
    """A file in the temporary folder that has no name, and so is never left behind."""
    import tempfile

    return tempfile.TemporaryFile()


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


def check_output(file: File, overwrite: bool, inputs: Iterable[File] = ()) -> None:
    """Raise `OutputError` unless `file` may be written."""
    own = identity(file)
    name = os.fspath(file) if isinstance(file, str | os.PathLike) else None
    if own is not None and own in map(identity, inputs):
        raise OutputError(f"the output {name or 'stream'} is an input; choose another output")
    if name is None:
        return
    if os.path.isdir(name) or name.endswith(os.sep):
        raise OutputError(f"the output {name} is a folder; name a file")
    if not overwrite and os.path.lexists(name) and not _is_device(name):
        raise _exists(name)


def check_room(file: File, size: int) -> None:
    """Refuse at once an output that is known not to fit."""
    if isinstance(file, str | os.PathLike) and not _is_device(os.fspath(file)):
        disk = os.statvfs(os.path.dirname(os.path.realpath(file)))
        if disk.f_blocks and size > disk.f_bfree * disk.f_frsize:
            raise OutputError(f"cannot write {os.fspath(file)}: no space left for {size} bytes")


def _exists(name: str) -> OutputError:
    return OutputError(f"{name} exists; use -f to overwrite it, or choose another output with -o")


def _is_device(name: str) -> bool:
    return os.path.exists(name) and not os.path.isfile(name)


@contextlib.contextmanager
def open_output(file: File, overwrite: bool, inputs: Iterable[File] = ()) -> Iterator[IO[bytes]]:
    """A stream whose bytes appear under the path only if the block ends without an error."""
    check_output(file, overwrite, inputs)
    if not isinstance(file, str | os.PathLike):
        yield file
        file.flush()
        return
    name = os.fspath(file)
    if _is_device(name):
        with open(name, "wb") as device:
            yield device
        return
    try:
        draft = _Draft(os.path.realpath(name))
    except OSError as error:
        raise OutputError(f"cannot write {name}: {error.strerror}") from None
    try:
        yield draft.stream
        draft.publish(overwrite)
    except FileExistsError:
        raise _exists(name) from None
    except OSError as error:
        if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
            raise OutputError(f"cannot write {name}: {error.strerror}") from None
        raise
    finally:
        draft.discard()


class _Draft:
    """A file beside `path`. On Linux it has no name, so even a kill leaves nothing behind."""

    def __init__(self, path: str) -> None:
        self._path, folder = path, os.path.dirname(path)
        self._hidden = os.path.join(folder, f".spmp-{os.urandom(8).hex()}.part")
        try:
            os.stat("/proc/self/fd")
            descriptor, self._nameless = os.open(folder, os.O_TMPFILE | os.O_RDWR, 0o666), True
        except (AttributeError, OSError):
            flags = os.O_CREAT | os.O_EXCL | os.O_RDWR
            descriptor, self._nameless = os.open(self._hidden, flags, 0o666), False
        self.stream: IO[bytes] = os.fdopen(descriptor, "w+b")

    def publish(self, overwrite: bool) -> None:
        self.stream.flush()
        os.fsync(self.stream.fileno())
        if overwrite and os.path.exists(self._path):
            with contextlib.suppress(OSError):  # not every file system has permissions
                os.fchmod(self.stream.fileno(), stat.S_IMODE(os.stat(self._path).st_mode))
        elif self._link(self._path, overwrite):
            return
        if self._nameless:
            self._link_nameless(self._hidden)
        os.replace(self._hidden, self._path)

    def _link(self, path: str, overwrite: bool) -> bool:
        """Unlike a rename, a link cannot replace a file that has appeared meanwhile."""
        try:
            self._link_nameless(path) if self._nameless else os.link(self._hidden, path)
        except OSError:
            if not overwrite and os.path.lexists(path):
                raise FileExistsError from None
            return False
        return True

    def _link_nameless(self, path: str) -> None:
        descriptors = os.open("/proc/self/fd", os.O_RDONLY)
        try:
            os.link(str(self.stream.fileno()), path, src_dir_fd=descriptors)
        finally:
            os.close(descriptors)

    def discard(self) -> None:
        with contextlib.suppress(OSError):
            self.stream.close()
        with contextlib.suppress(OSError):
            os.unlink(self._hidden)
