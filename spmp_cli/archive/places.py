"""Turns the paths of a list into those of a disk, without ever leaving the folder."""

import os
import stat

from spmp_cli import system
from spmp_cli.archive.listing import ROOT
from spmp_cli.errors import OutputError


def place_in(folder: str, path: str) -> str:
    return folder if path == ROOT else os.path.join(folder, *path.split("/"))


def checked_place(folder: str, path: str) -> str:
    """As `place_in`, if this system has such names and no link lies on the way there."""
    place = folder
    for part in [] if path == ROOT else path.split("/"):
        if not system.is_plain_name(part):
            raise OutputError(f"this system has no file names such as {part}")
        if place != folder and is_link(place):
            raise OutputError(f"{place} is a link, and may lead out of {folder}")
        place = os.path.join(place, part)
    return place


def is_link(path: str) -> bool:
    """Windows' junctions count too."""
    try:
        facts = os.lstat(path)
    except OSError:
        return False
    return stat.S_ISLNK(facts.st_mode) or system.is_junction(facts)


def lies_in(path: str, folder: str) -> bool:
    """Whether a path, which need not exist, is this folder or something inside it."""
    path = os.path.realpath(path)
    while not system.same_place(path, folder):
        if path == (path := os.path.dirname(path)):
            return False
    return True


def make_folder(folder: str, path: str, mode: int) -> None:
    """It is no more open to others than its source, and its owner can fill it."""
    place = checked_place(folder, path)
    if path != ROOT and is_link(place):
        raise OutputError(f"{place} is a link, where a folder belongs")
    if not os.path.isdir(place):
        os.makedirs(place, mode & 0o777 | stat.S_IRWXU)
        system.sync_folder(os.path.dirname(os.path.abspath(place)))
