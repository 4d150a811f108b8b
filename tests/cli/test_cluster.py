"""A cluster on this machine."""

import subprocess
import sys
import time
from pathlib import Path

import pytest

from tests.archive.trees import SONG, planted, state_of
from tests.signals import SPMP, spmp

pytestmark = pytest.mark.slow

distributed = pytest.importorskip("distributed")


@pytest.fixture
def cluster():
    with distributed.LocalCluster(
        n_workers=1, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0",
        silence_logs=50,
    ) as cluster:  # fmt: skip
        yield cluster


def test_a_file_that_appears_while_its_task_is_queued_is_left_alone(song, cluster):
    with distributed.Client(cluster) as client:
        gate = distributed.Event("gate")
        blocker = client.submit(lambda: distributed.Event("gate").wait(60))
        command = [*SPMP, "encode", song, "--scheduler", cluster.scheduler_address]
        run = subprocess.Popen(command, stderr=subprocess.PIPE, text=True)
        while len(cluster.scheduler.tasks) < 2 and run.poll() is None:
            time.sleep(0.02)
        Path("song.spmp").write_bytes(b"precious")
        gate.set()
        assert "exists" in run.communicate(timeout=60)[1] and blocker.result()
    assert (run.returncode, Path("song.spmp").read_bytes()) == (1, b"precious")


def test_a_worker_with_another_spmp_or_none_gives_one_line(song, cluster):
    changes = {
        "spmp 0.1": lambda: setattr(__import__("spmp_cli"), "__version__", "0.1"),
        "no spmp": lambda: sys.modules.update(spmp_cli=None),
    }
    with distributed.Client(cluster) as client:
        for cause, change in changes.items():
            client.run(change)
            flags = "--scheduler", cluster.scheduler_address
            (line,) = spmp("encode", song, *flags, code=1, timeout=60).lines
            assert f"a worker has {cause}" in line and not Path("song.spmp").exists()


def test_a_folder_is_archived_resumed_and_restored(cluster):
    planted("in", {"a.wav": SONG, "kit/notes": b"text"})
    flags = "--scheduler", cluster.scheduler_address
    for _ in range(2):
        assert spmp("archive", "in", "packed", *flags).lines[-1].startswith("2 files")
    spmp("restore", "packed", "out", *flags)
    assert state_of("out") == state_of("in")
