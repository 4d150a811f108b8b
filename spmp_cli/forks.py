"""Work in forked processes. Threads wait on the GIL between the encoder's many short kernels."""

import contextlib
import os
import pickle
import selectors
import signal
import sys
from collections.abc import Callable, Generator
from typing import Any, NoReturn, TypeVar

from spmp_cli.errors import SpmpError

Result = TypeVar("Result")

POLL_SECONDS = 0.1
STOPPING = {signal.SIGINT, signal.SIGTERM, signal.SIGHUP}


def can_fork() -> bool:
    """A fork is safe only with no other thread, which might hold a lock. Only Linux tells."""
    try:
        return len(os.listdir("/proc/self/task")) == 1
    except OSError:
        return False


class _Child:
    """A process that is sent an index and answers with `function` of it."""

    def __init__(self, function: Callable[[int], Any], siblings: list["_Child"]) -> None:
        orders, answers = os.pipe(), os.pipe()
        self.index: int | None = None
        self._pid = os.fork()
        if not self._pid:
            unused = [end for one in siblings for end in (one._orders, one.fileno())]
            _serve(function, orders[0], answers[1], [orders[1], answers[0], *unused])
        os.close(orders[0])
        os.close(answers[1])
        self._orders: int = orders[1]
        self._answers = os.fdopen(answers[0], "rb")

    def fileno(self) -> int:
        return self._answers.fileno()

    def order(self, index: int) -> None:
        self.index = index
        with contextlib.suppress(BrokenPipeError):  # `answer` will tell
            os.write(self._orders, index.to_bytes(8, "little"))

    def answer(self) -> tuple[Any, Exception | None]:
        self.index = None
        try:
            return pickle.load(self._answers)
        except (EOFError, pickle.UnpicklingError):
            raise SpmpError("a worker process was killed") from None

    def end(self) -> None:
        os.kill(self._pid, signal.SIGTERM)
        os.close(self._orders)
        self._answers.close()
        with contextlib.suppress(ChildProcessError):
            os.waitpid(self._pid, 0)


def _serve(
    function: Callable[[int], Any], orders: int, answers: int, unused: list[int]
) -> NoReturn:
    """Never returns to the parent's code, and ends by itself if the parent is killed."""
    try:
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        signal.signal(signal.SIGTERM, lambda *_: sys.exit())
        signal.pthread_sigmask(signal.SIG_UNBLOCK, STOPPING)
        for end in unused:
            os.close(end)
        with os.fdopen(answers, "wb") as stream:
            while order := os.read(orders, 8):
                answer: tuple[Any, Exception | None]
                try:
                    answer = function(int.from_bytes(order, "little")), None
                except Exception as error:
                    answer = None, error
                pickle.dump(answer, stream)
                stream.flush()
    finally:
        try:
            signal.pthread_sigmask(signal.SIG_BLOCK, STOPPING)  # or one could cut this short
        finally:
            os._exit(0)


def forked_map(
    function: Callable[[int], Result], count: int, jobs: int, heartbeat: Callable[[], object]
) -> Generator[Result, None, None]:
    """`function` of 0 to `count - 1`, in order. `heartbeat` runs while waiting, and may raise."""
    children: list[_Child] = []
    ready: dict[int, tuple[Any, Exception | None]] = {}
    ordered = 0
    try:
        # A signal must wait until each child is listed here and has handlers of its own.
        usual_mask = signal.pthread_sigmask(signal.SIG_BLOCK, STOPPING)
        try:
            for _ in range(min(jobs, count)):
                children.append(_Child(function, children))
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, usual_mask)
        for wanted in range(count):
            while True:
                for child in children:
                    if child.index is None and ordered < min(count, wanted + 4 * jobs):
                        child.order(ordered)
                        ordered += 1
                if wanted in ready:
                    break
                heartbeat()
                busy = {child: child.index for child in children if child.index is not None}
                with selectors.PollSelector() as selector:
                    for child in busy:
                        selector.register(child, selectors.EVENT_READ, child)
                    for key, _ in selector.select(POLL_SECONDS):
                        ready[busy[key.data]] = key.data.answer()
            result, error = ready.pop(wanted)
            if error:
                raise error
            yield result
    finally:
        for child in children:
            child.end()
