"""An archive's list of its files, as docs/format-archive.md specifies it. It is never trusted."""

import codecs
import hashlib
import json
import os
import re
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from spmp_cli.audio.outputs import open_output
from spmp_cli.errors import FormatError

LIST_NAME, VERSION = "spmp-archive.txt", 1
# What an entry is. A file is pending until its copy has been read back.
FOLDER, LINK, AUDIO, PLAIN, PENDING = "folder", "link", "audio", "plain", "pending"
FIELDS = {
    FOLDER: ("stored", "mode", "time_ns"),
    LINK: ("target", "time_ns"),
    AUDIO: ("stored", "mode", "time_ns", "bytes", "sha256"),
    PLAIN: ("stored", "mode", "time_ns", "bytes", "sha256"),
    PENDING: ("stored",),
}
RANGES = {"mode": range(0o10000), "time_ns": range(-(2**63), 2**63), "bytes": range(2**63)}
ROOT = "."


class Entry(NamedTuple):
    """`path` is its place in the folder, and `stored` in the archive. Both have forward slashes."""

    kind: str
    path: str
    stored: str = ""
    mode: int = 0
    time_ns: int = 0
    bytes: int = 0
    sha256: str = ""
    target: str = ""  # of a link

    @property
    def is_file(self) -> bool:
        return self.kind not in (FOLDER, LINK)

    @property
    def suffix(self) -> str:
        """What its copy's name has after `stored`."""
        return ".spmp" if self.kind == AUDIO else ""


def parent_of(path: str) -> str:
    return path.rpartition("/")[0] or ROOT


def is_archive(folder: str) -> bool:
    return os.path.lexists(os.path.join(folder, LIST_NAME))


def read_list(archive: str) -> list[Entry]:
    path = os.path.join(archive, LIST_NAME)
    if not os.path.isfile(path):
        raise FormatError(f"{archive}: it is no archive, since it has no {LIST_NAME}")
    with open(path, "rb") as stream:
        try:
            return parse(stream)
        except FormatError as error:
            raise FormatError(f"{path}: {error}") from None


def write_list(archive: str, entries: Iterable[Entry]) -> None:
    with open_output(os.path.join(archive, LIST_NAME), overwrite=True) as stream:
        stream.writelines(lines_of(entries))


def lines_of(entries: Iterable[Entry]) -> Iterator[bytes]:
    seal = hashlib.sha256(heading := b"# spmp archive %d\n" % VERSION)
    yield heading
    for entry in sorted(entries, key=lambda own: (own.path != ROOT, own.path.split("/"))):
        facts = {name: getattr(entry, name) for name in ("kind", "path", *FIELDS[entry.kind])}
        seal.update(lines := b"# %s\n%s" % (json.dumps(facts).encode(), _hash_line(entry)))
        yield lines
    yield b"# end %s\n" % seal.hexdigest().encode()


def _hash_line(entry: Entry) -> bytes:
    """As `sha256sum` writes it, which skips all the other lines as comments."""
    if not entry.sha256:
        return b""
    name = _as_bytes(entry.path)
    escaped = name.replace(b"\\", b"\\\\").replace(b"\n", b"\\n").replace(b"\r", b"\\r")
    return b"%s%s  ./%s\n" % (b"\\" * (escaped != name), entry.sha256.encode(), escaped)


def _as_bytes(name: str) -> bytes:
    try:
        return name.encode("utf-8", "surrogateescape")
    except UnicodeEncodeError:  # half a pair, which Windows allows in a name
        return name.encode("utf-8", "surrogatepass")


def parse(text: Iterable[bytes]) -> list[Entry]:
    """A folder comes before what it holds. A copy that has gained a BOM or CRLF is read too."""
    lines = (line.rstrip(b"\r\n") + b"\n" for line in text)
    heading = next(lines, b"").removeprefix(codecs.BOM_UTF8)
    if not (match := re.fullmatch(rb"# spmp archive ([1-9][0-9]{0,8})\n", heading)):
        raise FormatError("it is not the list of an archive")
    if int(match[1]) > VERSION:
        raise FormatError(
            f"its version {int(match[1])} is newer than this spmp reads; upgrade spmp"
        )
    seal, tree = hashlib.sha256(heading), _Tree()
    for line in lines:
        if line.startswith(b"# end "):
            if line[6:-1] != seal.hexdigest().encode() or any(map(bytes.strip, lines)):
                raise FormatError("it is damaged: its last line is not the hash of the others")
            return list(tree.entries.values())
        try:
            tree.add(entry := _entry_in(line))
            if (hash_line := _hash_line(entry)) and next(lines, b"") != hash_line:
                raise ValueError("the line with its hash does not follow")
        except (ValueError, RecursionError) as error:
            cause = error if type(error) is ValueError else "it is not JSON"
            raise FormatError(f"entry {tree.count + 1} is damaged: {cause}") from None
        seal.update(line + hash_line)
        tree.count += 1
    raise FormatError("it is cut short")


def _entry_in(line: bytes) -> Entry:
    facts: Any = json.loads(line[2:].decode()) if line.startswith(b"# {") else {}
    kind = facts.pop("kind", None)
    if not isinstance(kind, str) or kind not in FIELDS or facts.keys() != {"path", *FIELDS[kind]}:
        raise ValueError("its fields are not those of a folder, a link or a file")
    for name, value in facts.items():
        if name in RANGES:
            is_sound = type(value) is int and value in RANGES[name]
        else:
            pattern = "[0-9a-f]{64}" if name == "sha256" else "[^\0]+"
            is_sound = isinstance(value, str) and bool(re.fullmatch(pattern, value))
        if not is_sound:
            raise ValueError(f"its {name} is out of range")
    return Entry(kind, **facts)


class _Tree:
    """Takes only entries that lie inside a folder of the list, each in a place of its own."""

    def __init__(self) -> None:
        self.entries: dict[str, Entry] = {}
        self.count, self._stored = 0, {LIST_NAME}

    def add(self, entry: Entry) -> None:
        if not self.entries:
            if entry[:3] != (FOLDER, ROOT, ROOT):
                raise ValueError("the first entry is not the folder itself")
            self.entries[ROOT] = entry
            return
        places = [entry.path, entry.stored] if entry.stored else [entry.path]
        if any(part in ("", ".", "..") for place in places for part in place.split("/")):
            raise ValueError("its path leads out of the folder")
        folder = self.entries.get(parent_of(entry.path))
        if not folder or folder.kind != FOLDER:
            raise ValueError("it does not lie in a folder of the list")
        if entry.stored and parent_of(entry.stored) != folder.stored:
            raise ValueError("its copy does not lie in its folder's")
        if entry.path in self.entries or not self._stored.isdisjoint(names := stored_names(entry)):
            raise ValueError("another entry has its place")
        self.entries[entry.path] = entry
        self._stored.update(names)


def stored_names(entry: Entry) -> list[str]:
    """A file has both names to itself, since only the work tells which its copy will have."""
    if entry.kind == LINK:
        return []
    return [entry.stored, entry.stored + ".spmp"] if entry.is_file else [entry.stored]
