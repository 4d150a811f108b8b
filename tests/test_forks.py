"""Run in a fresh interpreter, since the test process has threads and would not fork."""

import ast
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from tests.signals import SPMP, music, spmp, wav

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux forks")


def run(code):
    head = "import os, time; from spmp_cli.parallel import Workers\nwith Workers(3) as w: "
    return subprocess.run([sys.executable, "-c", head + code], capture_output=True, text=True)


def test_results_come_in_order_from_other_processes():
    found = ast.literal_eval(
        run(
            "print(list(w.map_apart(lambda i: (i, os.getpid(), time.sleep(i % 3 / 99)), 30)))"
        ).stdout
    )
    assert [item[0] for item in found] == list(range(30)) and len({item[1] for item in found}) == 3


def test_a_child_that_is_stopped_at_birth_does_not_run_the_parents_code():
    result = run(
        "import signal; signal.signal(15, lambda *_: print('parent handler', flush=True)); "
        "os.register_at_fork(after_in_child=lambda: os.kill(os.getpid(), 15)); "
        "list(w.map_apart(int, 9))"
    )
    assert result.stdout == "" and result.stderr.count("Traceback") == 1


def test_errors_and_deaths_reach_the_parent():
    assert "ZeroDivisionError" in run("list(w.map_apart(lambda i: 1 / (i - 4), 9))").stderr
    assert "was killed" in run("list(w.map_apart(lambda i: os.kill(os.getpid(), 9), 9))").stderr


@pytest.mark.parametrize("options", [[], ["--allocate", "global"]])
def test_processes_write_the_bytes_of_one_job(song, options):
    assert (
        len({spmp("encode", song, "-o", "-", "-j", jobs, *options).stdout for jobs in (1, 3)}) == 1
    )


@pytest.mark.parametrize("number", [2, 9])
def test_no_worker_outlives_the_command(number):
    Path("a.wav").write_bytes(wav(music(3_000_000)))
    command = [*SPMP, "encode", "a.wav", "--effort", "3", "-j", "2"]
    process = subprocess.Popen(
        command, stderr=subprocess.PIPE, preexec_fn=lambda: signal.signal(2, signal.SIG_DFL)
    )
    children = Path(f"/proc/{process.pid}/task/{process.pid}/children")
    while process.poll() is None and children.exists() and len(children.read_text().split()) < 2:
        time.sleep(0.02)
    process.send_signal(number)
    # The pipe ends only when every process that holds it has.
    assert process.communicate(timeout=60)[1] == b""
    assert process.returncode in (128 + number, -number) and os.listdir() == ["a.wav"]
