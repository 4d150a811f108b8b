"""Runs a batch on a Dask cluster whose workers see the same files under the same paths."""

import filecmp
import logging
import os
import pickle
import tempfile
from collections.abc import Callable, Iterator

from spmp_cli import __version__
from spmp_cli.api.batch import Job, Outcome, Task
from spmp_cli.audio.outputs import OutputExists
from spmp_cli.errors import SpmpError, cause_of, missing_extra

CONNECT_SECONDS = 10


def run_on_cluster(
    address: str, job: Job, tasks: list[Task], make_folders: bool
) -> Iterator[tuple[Task, Outcome]]:
    """Outcomes as they come. Dask runs a lost worker's tasks again elsewhere."""
    try:
        from distributed import Client, as_completed
    except ImportError:
        raise missing_extra("--scheduler", "Dask", "cluster") from None
    # Dask logs each recovery, with a traceback. What it cannot recover from is raised.
    logging.disable(logging.ERROR)
    try:
        client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise SpmpError(f"{address}: no Dask scheduler answers ({error})") from None
    # A worker's threads each take one file.
    job = job._replace(options={**job.options, "jobs": job.options["jobs"] or 1})
    with client:
        waiting = {}
        for task in tasks:
            assert isinstance(task.target, str)
            if task.refusal or _is_in_the_way(job, task.target):
                yield task, job.run(task, None, False)  # which fails at once, and says why
                continue
            source, target = os.path.abspath(str(task.source)), os.path.abspath(task.target)
            remote = task._replace(source=source, target=target)
            call = _remote_call(pickle.dumps((run_again_safely, job, remote, make_folders)))
            waiting[client.submit(call, key=f"spmp-{os.urandom(12).hex()}")] = task
        for future in as_completed(list(waiting), loop=client.loop):
            try:
                answer = future.result()
            except Exception as error:  # whatever killed the task, the other files go on
                answer = pickle.dumps(
                    Outcome(failure=f"the cluster failed on it: {cause_of(error)}")
                )
            if isinstance(answer, str):
                raise SpmpError(
                    f"{address}: a worker has {answer}; install spmp {__version__} on every worker"
                )
            yield waiting.pop(future), pickle.loads(answer)


def _is_in_the_way(job: Job, target: str) -> bool:
    """A job without the option `overwrite` sees to existing outputs itself."""
    return not job.options.get("overwrite", True) and os.path.lexists(target)


def _remote_call(order: bytes) -> Callable[[], bytes | str]:
    """Dask sends a local function whole, so this one runs even where there is no spmp."""
    version = __version__

    def call() -> bytes | str:
        import importlib
        import pickle

        try:
            found = getattr(importlib.import_module("spmp_cli"), "__version__", "of no version")
        except ImportError:
            return "no spmp"
        if found != version:
            return f"spmp {found}"
        function, *arguments = pickle.loads(order)
        return pickle.dumps(function(*arguments))

    return call


def run_again_safely(job: Job, task: Task, make_folders: bool) -> Outcome:
    """An output that has appeared passes only if a lost worker's run of this task wrote it."""
    assert isinstance(task.target, str)
    if not _is_in_the_way(job, task.target) or not os.path.isfile(task.target):
        return job.run(task, None, make_folders)
    with tempfile.TemporaryDirectory() as folder:
        copy = os.path.join(folder, os.path.basename(task.target))
        outcome = job.run(task._replace(target=copy), None, False)
        if outcome.failure or filecmp.cmp(copy, task.target, shallow=False):
            return outcome
    return Outcome(failure=str(OutputExists(task.target)))
