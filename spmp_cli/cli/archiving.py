"""Runs the work on an archive's files as a batch, and accounts for every entry of its list."""

import contextlib
import os
import stat
from collections.abc import Callable, Iterator

import click

from spmp_cli.api.batch import Claims, Job, Outcome, Task
from spmp_cli.archive import copies
from spmp_cli.archive.listing import (
    AUDIO,
    FOLDER,
    LINK,
    LIST_NAME,
    ROOT,
    Entry,
    is_archive,
    parent_of,
    read_list,
    write_list,
)
from spmp_cli.archive.places import checked_place, is_link, lies_in, make_folder, place_in
from spmp_cli.archive.planning import Fault, Plan, contents
from spmp_cli.cli.running import Batch, outcomes_of
from spmp_cli.cli.terminal import mute_c_libraries, say
from spmp_cli.errors import OutputError, SpmpError, cause_of

Tell = Callable[[Task, Outcome], None]


class _Account:
    """What a run has done, and failed to do. Files are named by their places under `folder`."""

    def __init__(self, folder: str, batch: Batch, tell: Tell = lambda *_: None) -> None:
        self.folder, self.batch, self.tell = folder, batch, tell
        self.copies: list[copies.Copy] = []
        self.failed, self.links = 0, 0

    def fail(self, path: str, cause: str) -> None:
        name, self.failed = place_in(self.folder, path), self.failed + 1
        say(f"spmp: {name}: {cause}")
        self.tell(Task(name, name, None), Outcome(failure=cause))

    @contextlib.contextmanager
    def trying(self, entry: Entry) -> Iterator[None]:
        try:
            yield
        except (SpmpError, OSError, ValueError, NotImplementedError) as error:
            self.fail(entry.path, cause_of(error))

    def task(self, entry: Entry, source: str, target: str | None, original: str | None) -> Task:
        name, size = place_in(self.folder, entry.path), entry.bytes or None
        return Task(name, source, target, original=original, size=size, options={"entry": entry})

    def run(self, job: Job, tasks: list[Task]) -> None:
        mute_c_libraries()
        job = job._replace(options={**job.options, "jobs": self.batch.jobs})
        with contextlib.closing(outcomes_of(job, tasks, self.batch, len(tasks))) as outcomes:
            for task, outcome in outcomes:
                self.tell(task, outcome)
                if isinstance(outcome.summary, copies.Copy):
                    self.copies.append(outcome.summary)
                else:
                    self.failed += 1

    def say_total(self, done: str, more: str = "") -> None:
        size = sum(own.entry.bytes for own in self.copies)
        links = f" and {_counted(self.links, 'link')}" if self.links else ""
        failed = f"; {self.failed} failed" if self.failed else ""
        if not self.batch.quiet:
            say(f"{_counted(len(self.copies), 'file')} of {size} bytes{links} {done}{more}{failed}")

    def end(self, done: str, more: str = "") -> None:
        """Says the total, and exits with 1 if anything has failed."""
        self.say_total(done, more)
        if self.failed:
            raise click.exceptions.Exit(1)


def _counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'s' * (count != 1)}"


def _check_names(*names: str) -> None:
    if "" in names:
        raise click.UsageError("a folder's name is empty")
    for name in names:
        if os.path.lexists(name) and not os.path.isdir(name):
            raise SpmpError(f"{name}: it is not a folder")
    if not os.path.isdir(names[0]):
        raise SpmpError(f"{names[0]}: no such folder")


def archive_folder(folder: str, packed: str, effort: int, batch: Batch) -> None:
    _check_names(folder, packed)
    if lies_in(packed, folder) or lies_in(folder, packed):
        raise click.UsageError(f"neither of {folder} and {packed} may lie in the other")
    if is_link(list_path := os.path.join(packed, LIST_NAME)):
        raise OutputError(f"{list_path} is a link, where the list belongs")
    plan = Plan(folder, read_list(packed) if is_archive(packed) else [], batch.force)
    account, tasks = _Account(folder, batch), list[Task]()
    make_folder(packed, ROOT, os.stat(folder).st_mode)
    # The list names every file before the first is copied, so a run that is killed hides none.
    write_list(packed, plan.entries.values())
    for fault in plan.faults:
        account.fail(*fault)
    for entry in plan.entries.values():
        account.links += entry.kind == LINK
        with account.trying(entry):
            if entry.kind == FOLDER:
                make_folder(packed, entry.stored, entry.mode)
            elif entry.is_file and (entry.path in plan.present or entry.sha256):
                source = place_in(folder, entry.path)
                tasks.append(account.task(entry, source, checked_place(packed, entry.stored), None))
    try:
        account.run(Job(copies.keep_file, {"effort": effort, "force": batch.force}), tasks)
    finally:
        entries = plan.entries | {own.entry.path: own.entry for own in account.copies}
        write_list(packed, entries.values())
    size = sum(own.bytes for own in account.copies) + os.path.getsize(list_path)
    audio = sum(own.entry.kind == AUDIO for own in account.copies)
    how = " (effort 1 writes no atoms)" if effort == 1 and audio else ""
    account.end(
        f"kept in {packed} and read back", f", {audio} as .spmp{how}; they take {size} bytes"
    )


def restore_folder(packed: str, folder: str, batch: Batch) -> None:
    _check_names(packed, folder)
    if lies_in(folder, packed):
        raise click.UsageError(f"{folder} may not lie in the archive")
    entries, account, claims = read_list(packed), _Account(folder, batch), Claims()
    folders, links, tasks = dict[str, Entry](), list[tuple[Entry, str]](), list[Task]()
    is_new = not os.path.isdir(folder) or not os.listdir(folder)
    for entry in entries:
        with account.trying(entry):
            if entry.path != ROOT and parent_of(entry.path) not in folders:
                raise OutputError("its folder could not be made")
            place = checked_place(folder, entry.path)
            if entry.kind == LINK:
                links.append((entry, place))
            elif (owner := claims.owner_of(place, entry.path)) != entry.path:
                raise OutputError(f"this disk takes its name for that of {owner}")
            elif entry.is_file:
                tasks.append(account.task(entry, checked_place(packed, entry.stored), place, None))
            elif lies_in(place, packed) and not is_link(place):
                raise OutputError("it would be written into the archive")
            else:
                make_folder(folder, entry.path, entry.mode)
                folders[entry.path] = entry
                if not os.access(place, os.W_OK | os.X_OK):  # as an earlier run has left it
                    os.chmod(place, os.stat(place).st_mode | stat.S_IRWXU)
    account.run(Job(copies.restore_file, {"force": batch.force}), tasks)
    # Links come last, so that nothing is written through one.
    for entry, place in links:
        with account.trying(entry):
            _restore_link(entry, place)
            account.links += 1
    for entry in reversed(folders.values()):
        if entry.path != ROOT or is_new:  # a folder that was in use is not the archive's to change
            with account.trying(entry):
                place = place_in(folder, entry.path)
                for warning in copies.stamp_as_listed(place, entry, entry.mode):
                    say(f"spmp: {place}: warning: {warning}")
    account.end(f"restored to {folder}")


def _restore_link(entry: Entry, place: str) -> None:
    if not os.path.lexists(place):
        is_folder = os.path.isdir(os.path.join(os.path.dirname(place), entry.target))
        os.symlink(entry.target, place, target_is_directory=is_folder)
    elif not is_link(place) or os.readlink(place) != entry.target:
        raise OutputError("it exists, and is not that link")
    if os.utime in os.supports_follow_symlinks:
        os.utime(place, ns=(entry.time_ns, entry.time_ns), follow_symlinks=False)


def verify_archive(packed: str, original: str | None, batch: Batch, tell: Tell) -> bool:
    """Whether it is whole. With an `original`, every file there must be in the archive too."""
    entries = {entry.path: entry for entry in read_list(packed)}
    account, tasks = _Account(original or packed, batch, tell), list[Task]()
    faults, compared = list[Fault](), set[str]()
    if original is not None:
        _check_names(original)
        for found in contents(original, faults):
            known = entries.get(found.path)
            if known and (known.is_file, known.target) == (found.is_file, found.target):
                compared.add(found.path)
            else:
                faults.append((found.path, f"it has no copy in {packed}"))
    for fault in faults:
        account.fail(*fault)
    for entry in entries.values():
        account.links += entry.kind == LINK
        if entry.is_file:
            with account.trying(entry):
                source = place_in(account.folder, entry.path) if entry.path in compared else None
                tasks.append(account.task(entry, checked_place(packed, entry.stored), None, source))
    account.run(Job(copies.check_copy, {}), tasks)
    account.say_total(f"found whole in {packed}")
    return not account.failed
