"""Opens outputs so that nothing is lost: each appears whole or not at all."""

import contextlib
import io
import os
import re
from collections.abc import Iterable, Iterator
from typing import IO, Any, NamedTuple, cast

from spmp_cli.audio.files import NO_ROOM, File, check_file, identity
from spmp_cli.errors import OutputError

PERMISSIONS, GROUP_PERMISSIONS = 0o777, 0o070


class OutputExists(OutputError):
    def __init__(self, name: str) -> None:
        super().__init__(f"{name} exists; use -f to overwrite it, or choose another output with -o")


class Stamp(NamedTuple):
    """What an output takes from its input. `times_ns` are of access and of modification."""

    mode: int
    group: int
    times_ns: tuple[int, int] | None

    @classmethod
    def of(cls, file: File, with_times: bool = True) -> "Stamp | None":
        """None unless `file` is the path of a regular file."""
        if not isinstance(file, str | os.PathLike) or identity(file) is None:
            return None
        facts = os.stat(file)
        times = (facts.st_atime_ns, facts.st_mtime_ns) if with_times else None
        return cls(facts.st_mode & PERMISSIONS, facts.st_gid, times)

    def apply(self, descriptor: int) -> None:
        """As far as the file system allows. Another group gets no more than the world does."""
        with contextlib.suppress(OSError):
            os.fchown(descriptor, -1, self.group)
        mode = self.mode
        if os.fstat(descriptor).st_gid != self.group:
            mode &= ~GROUP_PERMISSIONS | mode << 3
        with contextlib.suppress(OSError):
            os.fchmod(descriptor, mode)
        if self.times_ns:
            with contextlib.suppress(OSError):
                os.utime(descriptor, ns=self.times_ns)


def check_output(file: File, overwrite: bool, inputs: Iterable[File] = ()) -> None:
    """Raise `OutputError` unless `file` may be written."""
    check_file(file, "write")
    own = identity(file)
    name = os.fspath(file) if isinstance(file, str | os.PathLike) else None
    if own is not None and own in map(identity, inputs):
        raise OutputError(f"the output {name or 'stream'} is an input; choose another output")
    if name is None:
        return
    if os.path.isdir(name) or name.endswith(os.sep):
        raise OutputError(f"the output {name} is a folder; name a file")
    if not overwrite and os.path.lexists(name) and not _is_device(name):
        raise OutputExists(name)


def check_room(file: File, size: int) -> None:
    """Refuse at once an output that is known not to fit."""
    if isinstance(file, str | os.PathLike) and not _is_device(os.fspath(file)):
        disk = os.statvfs(os.path.dirname(os.path.realpath(file)))
        if disk.f_blocks and size > disk.f_bfree * disk.f_frsize:
            raise OutputError(f"cannot write {os.fspath(file)}: no space left for {size} bytes")


def open_descriptor(name: str) -> int | None:
    """The descriptor that a name such as /dev/stdout stands for."""
    numbered = re.fullmatch(r"/(?:dev|proc/self)/fd/([0-9]{1,9})", name)
    return int(numbered[1]) if numbered else {"/dev/stdout": 1, "/dev/stderr": 2}.get(name)


def _is_device(name: str) -> bool:
    return open_descriptor(name) is not None or (os.path.exists(name) and not os.path.isfile(name))


@contextlib.contextmanager
def open_output(
    file: File, overwrite: bool, inputs: Iterable[File] = (), stamp: Stamp | None = None
) -> Iterator[IO[bytes]]:
    """A stream whose bytes appear under the path only if the block ends without an error."""
    check_output(file, overwrite, inputs)
    if not isinstance(file, str | os.PathLike):
        buffered = isinstance(file, io.BufferedIOBase)
        yield file if buffered else cast(IO[bytes], _Insistent(file))
        if hasattr(file, "flush"):
            file.flush()
        return
    name = os.fspath(file)
    if _is_device(name):
        descriptor = open_descriptor(name)
        with open(name if descriptor is None else os.dup(descriptor), "wb") as device:
            yield device
        return
    try:
        draft = _Draft(os.path.realpath(name), stamp)
    except OSError as error:
        raise OutputError(f"cannot write {name}: {error.strerror}") from None
    try:
        yield draft.stream
        draft.publish(overwrite)
    except FileExistsError:
        raise OutputExists(name) from None
    except OSError as error:
        if error.errno in NO_ROOM:
            raise OutputError(f"cannot write {name}: {error.strerror}") from None
        raise
    finally:
        draft.discard()


class _Insistent(io.BufferedIOBase):
    """Finishes each write to a stream that may take only a part of it."""

    def __init__(self, stream: IO[bytes]) -> None:
        self._stream = stream

    def write(self, data: Any) -> int:
        left = bytes(data)
        size = len(left)
        while left:
            count: int | None = self._stream.write(left)
            if count is None and not isinstance(self._stream, io.RawIOBase):
                break  # a plain writer that does not count
            if not count:
                raise OutputError(f"the output stream takes no more, with {len(left)} bytes to go")
            left = left[count:]
        return size


class _Draft:
    """A file beside `path`. On Linux it has no name, so even a kill leaves nothing behind."""

    def __init__(self, path: str, stamp: Stamp | None) -> None:
        self._path, self._stamp, folder = path, stamp, os.path.dirname(path)
        mode = 0o600 if stamp else 0o666
        self._hidden = os.path.join(folder, f".spmp-{os.urandom(8).hex()}.part")
        try:
            os.stat("/proc/self/fd")
            descriptor, self._nameless = os.open(folder, os.O_TMPFILE | os.O_RDWR, mode), True
        except (AttributeError, OSError):
            flags = os.O_CREAT | os.O_EXCL | os.O_RDWR
            descriptor, self._nameless = os.open(self._hidden, flags, mode), False
        self.stream: IO[bytes] = os.fdopen(descriptor, "w+b")

    def publish(self, overwrite: bool) -> None:
        self.stream.flush()
        replaces = overwrite and os.path.exists(self._path)
        if stamp := self._stamp or (Stamp.of(self._path, with_times=False) if replaces else None):
            stamp.apply(self.stream.fileno())
        os.fsync(self.stream.fileno())
        if replaces or not self._link(self._path, overwrite):
            if self._nameless:
                self._link_nameless(self._hidden)
            os.replace(self._hidden, self._path)
        # Or a crash could lose the name after the user has deleted the original.
        with contextlib.suppress(OSError):  # not every file system can sync a folder
            folder = os.open(os.path.dirname(self._path), os.O_RDONLY)
            try:
                os.fsync(folder)
            finally:
                os.close(folder)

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
