"""Finds all that a folder holds, and gives each file a name of its own in the archive."""

import os
import stat
from collections.abc import Iterator
from itertools import count

from spmp_cli.archive.listing import (
    FOLDER,
    LINK,
    LIST_NAME,
    PENDING,
    ROOT,
    Entry,
    parent_of,
    stored_names,
)
from spmp_cli.archive.places import place_in
from spmp_cli.errors import cause_of
from spmp_cli.system import is_junction, loose_part

# Most file systems take names of 255 bytes. This leaves room for a number and for .spmp.
LONGEST_NAME = 240
CHANGED = "it has changed since it was archived, which may be damage; -f archives it as it is now"

# A path in the folder, and why it cannot be kept.
Fault = tuple[str, str]


def contents(folder: str, faults: list[Fault]) -> Iterator[Entry]:
    """Each folder comes before what it holds, and no link is followed. Files are pending."""
    waiting = [ROOT]
    while waiting:
        place = place_in(folder, path := waiting.pop())
        try:
            facts = os.stat(place) if path == ROOT else os.lstat(place)
            mode, time_ns = stat.S_IMODE(facts.st_mode), facts.st_mtime_ns
            if stat.S_ISLNK(facts.st_mode) or is_junction(facts):
                yield Entry(LINK, path, time_ns=time_ns, target=os.readlink(place))
            elif stat.S_ISDIR(facts.st_mode):
                yield Entry(FOLDER, path, mode=mode, time_ns=time_ns)
                names = sorted(os.listdir(place), reverse=True)
                waiting += [name if path == ROOT else f"{path}/{name}" for name in names]
            elif stat.S_ISREG(facts.st_mode):
                yield Entry(PENDING, path)
            else:
                faults.append((path, "it is a pipe, a socket or a device, which cannot be kept"))
        except OSError as error:
            faults.append((path, cause_of(error)))


class Plan:
    """The `entries` of an archive once a folder is added, by path. `present` are in the folder."""

    def __init__(self, folder: str, listed: list[Entry], force: bool) -> None:
        self.entries = {entry.path: entry for entry in listed}
        self.faults: list[Fault] = []
        self.present: set[str] = set()
        self._taken = {_loose(name) for entry in listed for name in stored_names(entry)}
        self._taken.add(LIST_NAME)
        for found in contents(folder, self.faults):
            if found.path == ROOT or parent_of(found.path) in self.present:
                self._add(found, force)
        if not self.faults:  # or a file may only seem to be gone
            for entry in listed:
                if entry.kind == PENDING and entry.path not in self.present:
                    del self.entries[entry.path]

    def _add(self, found: Entry, force: bool) -> None:
        known = self.entries.get(found.path)
        if known and (known.kind == FOLDER, known.is_file) != (found.kind == FOLDER, found.is_file):
            was = "file" if known.is_file else known.kind
            self.faults.append((found.path, f"the archive has a {was} of this name; rename it"))
        elif known and known.target != found.target and not force:
            self.faults.append((found.path, CHANGED))
        else:
            self.present.add(found.path)
            if not (known and known.is_file):
                stored = known.stored if known else self._free_name(found)
                self.entries[found.path] = found._replace(stored=stored)

    def _free_name(self, entry: Entry) -> str:
        """One that no disk takes for another, since the archive may be moved to any."""
        if entry.path == ROOT or entry.kind == LINK:
            return "" if entry.kind == LINK else ROOT
        folder, name = self.entries[parent_of(entry.path)].stored, entry.path.rpartition("/")[2]
        stem, extension = os.path.splitext(name)
        while len(os.fsencode(stem + extension)) > LONGEST_NAME:
            stem, extension = (stem[:-1], extension) if len(stem) > 1 else (stem, extension[:-1])
        for number in count(1):
            name = f"{stem}~{number}{extension}" if number > 1 else stem + extension
            stored = name if folder == ROOT else f"{folder}/{name}"
            names = list(map(_loose, stored_names(entry._replace(stored=stored))))
            if self._taken.isdisjoint(names):
                break
        self._taken.update(names)
        return stored


def _loose(path: str) -> str:
    return "/".join(map(loose_part, path.split("/")))
