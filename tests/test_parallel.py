"""Threads and processes. The latter run in a fresh interpreter, which has no other thread."""

import ast
import os
import signal
import subprocess
import sys
import threading
import time
from pathlib import Path

import numpy as np
import pytest

from spmp_cli import Settings, encode
from spmp_cli.parallel.cores import WINDOW_PER_JOB, cpu_quota
from spmp_cli.parallel.workers import Workers
from tests.signals import SPMP, music, spmp, wav

forks = pytest.mark.skipif(sys.platform != "linux", reason="only Linux forks")
HEAD = """import os, signal, time
from spmp_cli.parallel.workers import Workers
Workers.may_fork = True
with Workers(3) as w:
    apart = lambda f, n, *more: w.map_apart(lambda i, _: f(i), n, lambda _: 1 / n, w.gauge, *more)
    """


def run(code):
    return subprocess.run([sys.executable, "-c", HEAD + code], capture_output=True, text=True)


def test_threads_run_only_a_few_items_ahead_of_a_slow_one():
    started = []

    def work(index):
        started.append(index)
        time.sleep(0.3 * (index == 0))

    with Workers(2) as workers:
        next(workers.map(work, range(100)))
    assert 1 < len(started) <= 2 * WINDOW_PER_JOB


@forks
def test_processes_run_only_a_few_items_ahead_of_a_slow_one():
    run("next(apart(lambda i: (open(str(i), 'w'), time.sleep(i == 0)), 100))")
    assert 1 < len(os.listdir()) <= 3 * WINDOW_PER_JOB


def test_an_idle_thread_helps_inside_another_task():
    both = threading.Barrier(2, timeout=20)
    with Workers(2) as workers:
        (turns,) = workers.map(lambda _: list(workers.map(lambda _: both.wait(), "ab")), [0])
    assert sorted(turns) == [0, 1]


def test_inner_tasks_stay_in_their_thread_while_outer_ones_wait():
    order = []

    def items():
        for item in "ab":
            order.append(f"made {item}")
            yield item

    def outer(index):
        if index == 0:
            assert all_queued.wait(20)
            list(workers.map(order.append, items()))
            done.set()
        assert done.wait(20)

    def indices():
        yield from range(3)
        all_queued.set()

    all_queued, done = threading.Event(), threading.Event()
    with Workers(2) as workers:
        list(workers.map(outer, indices()))
    assert order == ["made a", "a", "made b", "b"]


def test_work_goes_on_when_no_thread_can_start(monkeypatch):
    def refuse(_):
        raise RuntimeError("can't start new thread")

    monkeypatch.setattr(threading.Thread, "start", refuse)
    with Workers(8) as workers:
        assert list(workers.map(abs, range(-50, 0))) == list(range(50, 0, -1))


@pytest.mark.parametrize(
    ("files", "cores"),
    [
        ({"cpu.max": "150000 100000"}, 2),
        ({"a/cpu.max": "100000 100000", "a/b/cpu.max": "max 100000"}, 1),
        ({"cpu/cpu.cfs_quota_us": "300000", "cpu/cpu.cfs_period_us": "100000"}, 3),
        ({"cpu/cpu.cfs_quota_us": "-1", "cpu/cpu.cfs_period_us": "100000"}, None),
    ],
)
def test_a_containers_quota_limits_the_jobs(files, cores):
    for name, text in {"member": "0::/a/b", **files}.items():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_text(text + "\n")
    assert cpu_quota(".", "member") == cores


@forks
def test_the_library_never_forks(song):
    code = """import os, spmp_cli
os.register_at_fork(before=lambda: print("forked"))
spmp_cli.encode(__import__("numpy").random.rand(90000), 1024, jobs=2)"""
    environment = {**os.environ, "OPENBLAS_NUM_THREADS": "1"}
    result = subprocess.run([sys.executable, "-c", code], capture_output=True, env=environment)
    assert (result.returncode, result.stdout) == (0, b"")


@forks
def test_results_come_in_order_from_other_processes():
    code = "print(list(apart(lambda i: (i, os.getpid(), time.sleep(i % 3 / 99)), 30)))"
    found = ast.literal_eval(run(code).stdout)
    assert [item[0] for item in found] == list(range(30)) and len({item[1] for item in found}) == 3


@forks
def test_a_child_that_is_stopped_at_birth_does_not_run_the_parents_code():
    result = run(
        "signal.signal(15, lambda *_: print('parent handler', flush=True)); "
        "os.register_at_fork(after_in_child=lambda: os.kill(os.getpid(), 15)); list(apart(int, 12))"
    )
    assert result.stdout == "" and result.stderr.count("Traceback") == 1


@forks
def test_errors_and_deaths_reach_the_parent():
    assert "ZeroDivisionError" in run("list(apart(lambda i: 1 / (i - 4), 12))").stderr
    assert "was killed" in run("list(apart(lambda i: os.kill(os.getpid(), 9), 12))").stderr


@pytest.mark.parametrize("options", [[], ["--allocate", "global"]])
def test_processes_write_the_bytes_of_one_job(options):
    Path("a.wav").write_bytes(wav(music(40000, 2), rate=1024))
    assert len({spmp("encode", "a.wav", "-o", "-", "-j", n, *options).stdout for n in (1, 2)}) == 1


def started(*arguments):
    """The command, once it has two worker processes, and their ids."""
    process = subprocess.Popen(
        [*SPMP, *arguments, "-j", "2"], stderr=subprocess.PIPE, text=True,
        preexec_fn=lambda: signal.signal(2, signal.SIG_DFL),
    )  # fmt: skip
    children = Path(f"/proc/{process.pid}/task/{process.pid}/children")
    while len(ids := children.read_text().split()) < 2:
        assert process.poll() is None
        time.sleep(0.01)
    return process, list(map(int, ids))


@forks
@pytest.mark.parametrize("number", [2, 9])
def test_no_worker_outlives_the_command(number):
    Path("a.wav").write_bytes(wav(music(3_000_000)))
    process, _ = started("encode", "a.wav", "--effort", "3")
    process.send_signal(number)
    # The pipe ends only when every process that holds it has.
    assert process.communicate(timeout=60)[1] == ""
    assert process.returncode == -number and os.listdir() == ["a.wav"]


@forks
def test_a_killed_worker_fails_one_file_by_name():
    for index in range(12):
        Path(f"{index}.wav").write_bytes(wav(music(60000, seed=index)))
    process, workers = started("encode", ".", "-q")
    time.sleep(0.02)
    os.kill(workers[0], 9)
    (line,) = process.communicate(timeout=120)[1].splitlines()
    assert process.returncode == 1 and len(list(Path().glob("*.spmp"))) == 11
    assert "killed" in line and not Path(line.split(": ")[1]).with_suffix(".spmp").exists()


@pytest.mark.parametrize("method", ["banded", "mdct", "spmp", "mp", "omp"])
def test_progress_moves_long_before_a_block_is_done(method):
    class Enough(Exception):
        pass

    shares = set()

    def progress(share):
        shares.add(share)
        if len({one for one in shares if 0 < one < 0.5}) > 3:
            raise Enough

    noise = np.random.default_rng(0).normal(size=80000 if method in ("banded", "mdct") else 8192)
    with pytest.raises(Enough):
        encode(noise, 44100, Settings(method=method, block_size=8192), jobs=1, progress=progress)
