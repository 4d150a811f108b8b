"""Many files: which they are, where each goes, and one task's run here or on a cluster."""

import os
import time
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from spmp_cli.api.summary import Summary
from spmp_cli.audio.files import File, identity
from spmp_cli.errors import FILE_ERRORS, SettingsError, cause_of
from spmp_cli.parallel.progress import Progress

AUDIO_EXTENSIONS = {
    ".wav", ".wave", ".bwf", ".rf64", ".w64", ".flac", ".aif", ".aiff", ".aifc", ".caf", ".ogg",
    ".oga", ".opus", ".mp3", ".au", ".amb", ".m4a", ".m4b", ".wv", ".mp2",
}  # fmt: skip
AUDIO_MAGICS = (b"RF64", b"BW64", b"riff", b"fLaC", b"caff", b"OggS", b".snd", b"ID3", b"wvpk")
AUDIO_FORMS = (b"WAVE", b"AIFF", b"AIFC", b"M4A ")


class Task(NamedTuple):
    """`name` is the input as the user knows it. `refusal` is why it has failed already."""

    name: str
    source: File
    target: File | None
    refusal: str | None = None
    original: str | None = None  # what to verify it against


class Outcome(NamedTuple):
    summary: Summary | None = None
    failure: str | None = None
    seconds: float = 0.0


class Job(NamedTuple):
    """`function(source, target, **options)` for each task. It can be sent to a cluster."""

    function: Callable[..., Summary]
    options: dict[str, Any]

    def run(
        self, task: Task, progress: Progress | None, make_folders: bool, **changes: Any
    ) -> Outcome:
        """A bad file gives an outcome, not an exception."""
        if task.refusal:
            return Outcome(failure=task.refusal)
        began = time.perf_counter()
        try:
            if isinstance(task.target, str) and make_folders:
                os.makedirs(os.path.dirname(task.target) or ".", exist_ok=True)
            files = [task.source] if task.target is None else [task.source, task.target]
            changes |= {"original": task.original} if task.original else {}
            summary = self.function(*files, progress=progress, **{**self.options, **changes})
        except BrokenPipeError:
            raise
        except FILE_ERRORS as error:
            other = getattr(error, "filename", None)
            named = f"{other}: " if other not in (None, task.source) else ""
            return Outcome(failure=named + cause_of(error))
        return Outcome(summary, None, time.perf_counter() - began)


def is_audio(path: str) -> bool:
    """By name, so that a broken .wav is reported, or else by content."""
    if os.path.splitext(path)[1].lower() in AUDIO_EXTENSIONS:
        return True
    try:
        with open(path, "rb") as file:
            head = file.read(12)
    except OSError:
        return False
    return head.startswith(AUDIO_MAGICS) or head[8:] in AUDIO_FORMS


def is_spmp(path: str) -> bool:
    return path.lower().endswith(".spmp")


def find_inputs(paths: list[str], wanted: Callable[[str], bool]) -> list[tuple[Task, str]]:
    """A task for each named file and each wanted file in the folders, with its place in a tree."""
    found: dict[str, tuple[Task, str]] = {}
    for path in paths:
        if os.path.isdir(path):
            inside = list(_walk(path, wanted, frozenset()))
            inside = inside or [Task(path, path, None, "the folder holds no files to work on")]
            entries = [(task, os.path.relpath(task.name, path)) for task in inside]
        else:
            entries = [(Task(path, path, None), os.path.basename(path))]
        for entry in entries:
            found.setdefault(os.path.abspath(entry[0].name), entry)
    return list(found.values())


def _walk(folder: str, wanted: Callable[[str], bool], above: frozenset[str]) -> Iterator[Task]:
    real = os.path.realpath(folder)
    if real in above:  # a link back up the tree
        return
    try:
        names = sorted(name for name in os.listdir(folder) if not name.startswith("."))
    except OSError as error:
        yield Task(folder, folder, None, cause_of(error))
        return
    for path in (os.path.join(folder, name) for name in names):
        if os.path.isdir(path):
            yield from _walk(path, wanted, above | {real})
        elif (os.path.isfile(path) or not os.path.exists(path)) and wanted(path):
            yield Task(path, path, None)


def with_originals(inputs: list[tuple[Task, str]], original: str, whole: bool) -> list[Task]:
    """Each packed file with the audio at its place in a mirrored folder, or with the one file.

    With `whole`, audio that has no packed file fails too.
    """
    if not os.path.isdir(original):
        return [task._replace(original=original) for task, _ in inputs]
    partners: dict[str, list[Task]] = {}
    for audio in _walk(original, is_audio, frozenset()):
        place = os.path.splitext(os.path.relpath(audio.name, original))[0]
        partners.setdefault(place, []).append(audio)
    tasks, places = [], [os.path.splitext(place)[0] for _, place in inputs]
    for (task, _), place in zip(inputs, places, strict=True):
        alone = task._replace(refusal=task.refusal or f"it has no original in {original}")
        tasks += [task._replace(original=audio.name) for audio in partners.get(place, [])] or [
            alone
        ]
    for place in sorted(partners.keys() - set(places)) if whole else ():
        tasks += [
            one._replace(refusal=one.refusal or "it has no .spmp file") for one in partners[place]
        ]
    return tasks


def with_targets(inputs: list[tuple[Task, str]], folder: str | None, suffix: str) -> list[Task]:
    """Outputs beside the inputs, or in a mirror of their tree under `folder`."""
    tasks: list[Task] = []
    owners: dict[str, str] = {}
    sources = {identity(task.source) for task, _ in inputs} - {None}
    for task, place in inputs:
        path = task.name if folder is None else os.path.join(folder, place)
        target = os.path.splitext(path)[0] + suffix
        owner = (
            task.name if task.refusal else owners.setdefault(os.path.realpath(target), task.name)
        )
        if owner != task.name:
            raise SettingsError(f"{owner} and {task.name} would both be written to {target}")
        if identity(target) in sources:
            task = task._replace(refusal=f"the output {target} is an input; choose another output")
        tasks.append(task._replace(target=target))
    return tasks
