"""Work on all cores, with results in order and bounded memory. The hot loops release the GIL."""

import contextlib
import os
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from typing import TYPE_CHECKING, TypeVar

from spmp_cli.settings import check_range

if TYPE_CHECKING:
    from concurrent.futures import Future, ThreadPoolExecutor

Item = TypeVar("Item")
Result = TypeVar("Result")

# Told the share of the work that is done, from 0 to 1. It may raise to cancel.
Progress = Callable[[float], object]

MAX_JOBS = 1024


class Cancelled(Exception):
    """Ends a thread's work once its result is no longer wanted."""


def job_count(jobs: int | None) -> int:
    """`jobs`, or the cores that this process may use."""
    if jobs is not None:
        check_range("the number of jobs", jobs, 1, MAX_JOBS, whole=True)
        return jobs
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


class Workers:
    """A context whose exit cancels all work, within one `checkpoint` of each thread."""

    def __init__(self, jobs: int | None, heartbeat: Callable[[], object] = lambda: None) -> None:
        self.jobs, self._heartbeat = job_count(jobs), heartbeat
        self._stopped, self._lock = threading.Event(), threading.Lock()
        self._pool: ThreadPoolExecutor | None = None
        self._forked = contextlib.ExitStack()

    def __enter__(self) -> "Workers":
        return self

    def __exit__(self, *_: object) -> None:
        self._stopped.set()
        self._forked.close()
        if self._pool:
            self._pool.shutdown(cancel_futures=True)

    def checkpoint(self) -> None:
        self._heartbeat()
        if self._stopped.is_set():
            raise Cancelled

    def map_apart(self, function: Callable[[int], Result], count: int) -> Iterator[Result]:
        """`map` over a range, in processes where that is safe. Results must be picklable."""
        if min(self.jobs, count) < 2:
            return map(function, range(count))
        from spmp_cli.forks import can_fork, forked_map

        if not can_fork():
            return self.map(function, range(count))

        def in_child(index: int) -> Result:
            self._heartbeat = lambda: None  # the listener belongs to the parent
            return function(index)

        results = forked_map(in_child, count, self.jobs, self.checkpoint)
        return self._forked.enter_context(contextlib.closing(results))

    def map(self, function: Callable[[Item], Result], items: Iterable[Item]) -> Iterator[Result]:
        """Like the built-in, with at most two items per job in flight."""
        if self.jobs == 1:
            yield from map(function, items)
            return
        with self._lock:
            if self._pool is None:
                from concurrent.futures import ThreadPoolExecutor

                self._pool = ThreadPoolExecutor(self.jobs)
        pending: deque[Future[Result]] = deque()
        for item in items:
            if len(pending) == 2 * self.jobs:
                yield pending.popleft().result()
            pending.append(self._pool.submit(function, item))
        while pending:
            yield pending.popleft().result()


class Tracker:
    """Passes progress on, and repeats it at checkpoints so that the listener can cancel soon."""

    def __init__(self, listener: Progress | None) -> None:
        self._listener, self._done = listener, 0.0

    def advance(self, done: float) -> None:
        self._done = done
        self.repeat()

    def repeat(self) -> None:
        if self._listener:
            self._listener(self._done)
