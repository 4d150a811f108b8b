"""One file's copy in an archive: making it, checking it, and restoring the file from it.

These are jobs for `api.batch`. Each can be run twice with the same result.
"""

import contextlib
import hashlib
import io
import os
import re
import stat
from dataclasses import dataclass
from typing import IO, Any, cast

from spmp_cli import system
from spmp_cli.api.decoding import write_decoded
from spmp_cli.api.encoding import encode_source
from spmp_cli.api.summary import Summary
from spmp_cli.archive.listing import AUDIO, PENDING, PLAIN, Entry
from spmp_cli.archive.places import is_link
from spmp_cli.archive.planning import CHANGED
from spmp_cli.audio.outputs import PERMISSIONS, Stamp, check_room, open_output
from spmp_cli.audio.reader import open_source
from spmp_cli.codec.decode.decoder import Decoder
from spmp_cli.errors import AudioError, FormatError, OutputError, SpmpError, cause_of
from spmp_cli.parallel.progress import Gauge
from spmp_cli.parallel.workers import Workers
from spmp_cli.settings import Settings
from spmp_cli.text import SAME_FILE

# How the containers begin that hold plain samples. Only those can be restored byte for byte.
UNCOMPRESSED = re.compile(rb"(RIFF|RIFX|RF64|BW64)....WAVE|FORM....AIF|riff|caff|\.snd", re.DOTALL)
PIECE_BYTES = 1 << 20
SPECIAL_BITS = "its set-user-ID or set-group-ID bit is listed, but never restored"


@dataclass(frozen=True, kw_only=True)
class Copy(Summary):
    """A file whose copy has been read back. `bytes` is the copy's size."""

    entry: Entry

    @classmethod
    def of(cls, entry: Entry, path: str, *warnings: str) -> "Copy":
        return cls(
            entry=entry, bytes=os.path.getsize(path), source_bytes=entry.bytes, warnings=warnings,
            copy_is=SAME_FILE, guarantee=SAME_FILE,
            frames=0, channels=0, sample_rate=1, pcm_bytes=0,  # it need not be audio
        )  # fmt: skip


class _Hasher(io.BufferedIOBase):
    """Hashes what it is given, up to so many bytes, and passes it on to any `output`."""

    def __init__(self, most: float, output: IO[bytes] | None = None) -> None:
        self.hash, self.size, self._most, self._output = hashlib.sha256(), 0, most, output

    def write(self, data: Any) -> int:
        self.size += (size := memoryview(data).nbytes)
        if self.size > self._most:
            raise FormatError("it holds more than the list says")
        self.hash.update(data)
        if self._output:
            self._output.write(data)
        return size

    def take(self, stream: IO[bytes], gauge: Gauge) -> "_Hasher":
        size = os.fstat(stream.fileno()).st_size
        while piece := stream.read(PIECE_BYTES):
            gauge.add(self.write(piece) / max(size, self.size))
        return self


def _opened(path: str) -> IO[bytes]:
    if not stat.S_ISREG(os.lstat(path).st_mode):  # a pipe would never end
        raise FormatError("it is not a plain file")
    return open(path, "rb")


def _hash_of(path: str, gauge: Gauge) -> tuple[int, str]:
    with _opened(path) as stream:
        hasher = _Hasher(float("inf")).take(stream, gauge)
    return hasher.size, hasher.hash.hexdigest()


def _read_back(
    stream: IO[bytes], entry: Entry, jobs: int | None, gauge: Gauge, output: IO[bytes] | None = None
) -> None:
    """Raises `FormatError` unless the copy gives the listed bytes."""
    hasher = _Hasher(entry.bytes, output)
    if entry.kind == AUDIO:
        sink, decoder = cast(IO[bytes], hasher), Decoder(stream)
        with Workers(jobs, gauge) as workers:
            write_decoded(decoder, sink, sink, workers, (0, decoder.header.frames), restore=True)
    else:
        hasher.take(stream, gauge)
    if hasher.hash.hexdigest() != entry.sha256:
        raise FormatError("it does not have the file's SHA-256")


def _check(
    stored: str, entry: Entry, jobs: int | None, gauge: Gauge, output: IO[bytes] | None = None
) -> None:
    """As `_read_back`, with a message that names the copy."""
    if entry.kind == PENDING:
        raise FormatError("it has no copy yet, since spmp archive failed on it or was stopped")
    if not os.path.lexists(path := stored + entry.suffix):
        raise FormatError(f"its copy {path} is missing")
    try:
        with _opened(path) as stream:
            _read_back(stream, entry, jobs, gauge, output)
    except (FormatError, AudioError) as error:
        raise FormatError(f"its copy {path} is damaged: {error}") from None


def check_copy(
    stored: str, *, entry: Entry, jobs: int | None, progress: Gauge | None, original: str = ""
) -> Copy:
    """With an `original`, that must be the file that the copy gives."""
    gauge = progress or Gauge()
    if original and entry.sha256 and _hash_of(original, gauge.part(0.1))[1] != entry.sha256:
        raise SpmpError(f"it has no exact copy: {original} differs from what was archived")
    _check(stored, entry, jobs, gauge.part(0.9))
    return Copy.of(entry, stored + entry.suffix)


def keep_file(
    source: str,
    stored: str,
    *,
    entry: Entry,
    effort: int,
    force: bool,
    jobs: int | None,
    progress: Gauge | None,
) -> Copy:
    """`entry` is what the list says so far. A copy that reads back right is left as it is."""
    gauge = progress or Gauge()
    if entry.sha256 and not os.path.lexists(source):  # its original has gone, as it may
        return check_copy(stored, entry=entry, jobs=jobs, progress=gauge)
    facts, (size, sha256) = os.stat(source), _hash_of(source, gauge.part(0.02))
    if entry.sha256 not in ("", sha256) and not force:
        raise SpmpError(CHANGED)
    mode = stat.S_IMODE(facts.st_mode)
    found = entry._replace(mode=mode, time_ns=facts.st_mtime_ns, bytes=size, sha256=sha256)
    warnings = [SPECIAL_BITS] if mode & (stat.S_ISUID | stat.S_ISGID) else []
    for own in (found._replace(kind=kind) for kind in (AUDIO, PLAIN)):
        if is_link(path := stored + own.suffix):
            raise OutputError(f"{path} is a link, where its copy belongs")
        try:
            _check(stored, own, jobs, gauge.part(0))
        except FormatError as error:
            if own.kind == entry.kind and sha256 == entry.sha256:
                warnings.append(f"{error}; it is now written again")
            elif entry.kind == PENDING and os.path.lexists(path) and not force:
                raise OutputError(f"{path} exists, and is not its copy; -f replaces that") from None
        else:
            return Copy.of(own, path, *warnings)
    kept = _compressed(source, stored, found._replace(kind=AUDIO), effort, jobs, gauge)
    kept = kept or _copied(source, stored, found._replace(kind=PLAIN), gauge)
    if (now := os.stat(source)).st_mtime_ns != facts.st_mtime_ns or now.st_size != size:
        raise AudioError("it changed while it was read")
    return Copy.of(kept, stored + kept.suffix, *warnings)


def _from_disk(draft: IO[bytes]) -> IO[bytes]:
    draft.flush()
    system.forget_cached(draft.fileno())
    draft.seek(0)
    return draft


def _compressed(
    source: str, stored: str, entry: Entry, effort: int, jobs: int | None, gauge: Gauge
) -> Entry | None:
    """None unless the file is audio that comes back whole from fewer bytes."""
    with _opened(source) as stream:
        if not UNCOMPRESSED.match(stream.read(16)):
            return None
    settings = Settings(max_error=0, effort=effort)
    with (
        contextlib.suppress(AudioError, FormatError),
        open_source(source) as audio,
        open_output(stored + entry.suffix, True, [source], Stamp.of(source)) as draft,
    ):
        summary = encode_source(audio, draft, settings, False, jobs, gauge.part(0.7))
        if summary.copy_is != SAME_FILE or summary.bytes >= entry.bytes:
            raise AudioError("a plain copy is better")  # which discards the draft
        _read_back(_from_disk(draft), entry, jobs, gauge.part(0.25))
        return entry
    return None


def _copied(source: str, stored: str, entry: Entry, gauge: Gauge) -> Entry:
    with _opened(source) as stream, open_output(stored, True, [source], Stamp.of(source)) as draft:
        if (
            _Hasher(float("inf"), draft).take(stream, gauge.part(0)).hash.hexdigest()
            != entry.sha256
        ):
            raise AudioError("it changed while it was read")
        try:
            _read_back(_from_disk(draft), entry, 1, gauge.part(0))
        except FormatError as error:
            raise OutputError(f"its copy {stored} came back wrong: {cause_of(error)}") from None
    return entry


def restore_file(
    stored: str, target: str, *, entry: Entry, force: bool, jobs: int | None, progress: Gauge | None
) -> Copy:
    """A file that is there already, with the right bytes, only gets its time and permissions."""
    gauge = progress or Gauge()
    if exists := os.path.lexists(target):
        if is_link(target) or not os.path.isfile(target):
            raise OutputError(f"{target} exists, and is not a plain file")
        exists = _hash_of(target, gauge.part(0))[1] == entry.sha256
        if entry.sha256 and not exists and not force:
            raise OutputError(f"{target} exists, and differs; use -f to overwrite it")
    if not exists:
        check_room(target, entry.bytes)
        stamp = Stamp(entry.mode & PERMISSIONS, None, (entry.time_ns, entry.time_ns))
        with open_output(target, force, [stored + entry.suffix], stamp) as output:
            _check(stored, entry, jobs, gauge, output)
    lost = stamp_as_listed(target, entry, entry.mode & ~(stat.S_ISUID | stat.S_ISGID))
    special = [SPECIAL_BITS] if entry.mode & (stat.S_ISUID | stat.S_ISGID) else []
    return Copy.of(entry, target, *lost, *special)


def stamp_as_listed(path: str, entry: Entry, mode: int) -> list[str]:
    """Gives a file or a folder its time and permissions. Returns a warning if the disk will not."""
    with contextlib.suppress(OSError, OverflowError):
        os.utime(path, ns=(entry.time_ns, entry.time_ns))
    with contextlib.suppress(OSError):
        os.chmod(path, mode)
    facts = os.stat(path)
    lost = ["permissions"] * bool((facts.st_mode ^ mode) & system.KEPT_PERMISSIONS)
    lost += ["time"] * (abs(facts.st_mtime_ns - entry.time_ns) > 2 * 10**9)  # FAT's step
    return [f"this disk did not keep its {' and '.join(lost)}"] if lost else []
