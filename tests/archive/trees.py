"""Folders to archive, and what must come back of them."""

import os
import stat
from pathlib import Path

from tests.signals import music, wav

SONG = wav(music(6000, 2))


def planted(folder, files):
    for name, content in files.items():
        (path := Path(folder, name)).parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content)


def state_of(folder):
    """The kind, permissions, time and content of all that it holds."""
    state = {}
    for parent, folders, files in os.walk(folder):
        for path in (Path(parent, name) for name in [*folders, *files]):
            facts = path.lstat()
            is_link, is_file = stat.S_ISLNK(facts.st_mode), stat.S_ISREG(facts.st_mode)
            content = os.readlink(path) if is_link else is_file and path.read_bytes()
            state[str(path.relative_to(folder))] = facts.st_mode, facts.st_mtime_ns, content
    return state
