"""Runs a batch on a Dask cluster whose workers see the same files under the same paths."""

import logging
import os
from collections.abc import Iterator
from typing import Any

from spmp_cli.api.batch import Job, Outcome, Task
from spmp_cli.audio.files import check_output
from spmp_cli.errors import OutputError, SpmpError, cause_of, missing_extra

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
        raise SpmpError(f"{address}: no Dask scheduler answers ({cause_of(error)})") from None
    # A task that runs again may find its own finished output. So existing files are refused
    # here, once, and the workers may overwrite. A worker's threads each take one file.
    changes = {"overwrite": True, "jobs": job.options["jobs"] or 1, "make_folders": make_folders}
    with client:
        waiting = {}
        for task in tasks:
            assert isinstance(task.target, str)
            try:
                check_output(task.target, job.options["overwrite"], [task.source])
            except OutputError as error:
                yield task, Outcome(failure=task.refusal or str(error))
                continue
            paths = os.path.abspath(task.name), os.path.abspath(task.target)
            remote = _Remote(job, Task(task.name, *paths, task.refusal), changes)
            waiting[client.submit(remote, key=f"spmp-{os.urandom(12).hex()}")] = task
        for future in as_completed(list(waiting), loop=client.loop):
            try:
                outcome = future.result()
            except Exception as error:  # whatever killed the task, the other files go on
                outcome = Outcome(failure=f"the cluster failed on it: {cause_of(error)}")
            yield waiting.pop(future), outcome


class _Remote:
    """A call in a form that Dask does not take apart, as it would tuples."""

    def __init__(self, job: Job, task: Task, changes: dict[str, Any]) -> None:
        self.job, self.task, self.changes = job, task, changes

    def __call__(self) -> Outcome:
        return self.job.run(self.task, None, **self.changes)
