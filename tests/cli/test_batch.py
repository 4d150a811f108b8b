import os
import subprocess
import time
from pathlib import Path

import pytest

from tests.signals import SPMP, link_softly, music, spmp, wav

BAD = {7: b"", 90: b"<html>", 150: wav(music(10))[:30]}


@pytest.fixture
def library():
    for index in range(200):
        path = Path(f"library/disc{index % 3}/{index}.wav")
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(BAD.get(index, wav(music(4000, 1 + index % 2, index))))
    Path("library/cover.jpg").write_bytes(b"\xff\xd8")


def contents(folder):
    files = (path for path in Path(folder).rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


def check_batch(lines, folder):
    assert len(contents(folder)) == 197 and "disc1/1.spmp" in contents(folder)
    assert sorted(Path(line.split(": ")[1]).stem for line in lines[:-1]) == sorted(map(str, BAD))
    assert lines[-1].startswith("total: 197 done, 0 skipped, 3 failed")


def test_bad_files_do_not_stop_a_batch_and_it_resumes(library):
    check_batch(spmp("encode", "library", "--output-dir", "out", code=1).lines, "out")
    before = contents("out")
    os.remove("out/disc1/1.spmp")
    lines = spmp("encode", "library", "--output-dir", "out", "--skip-existing", code=1).lines
    assert "1 done, 196 skipped" in lines[-1] and contents("out") == before
    spmp("decode", "out", "--output-dir", "back")
    assert len(contents("back")["disc1/1.wav"]) == os.path.getsize("library/disc1/1.wav")


def test_two_inputs_with_one_output_are_refused_before_any_work(song):
    for name in ("first.wav", "song.flac"):
        Path(name).write_bytes(song.read_bytes())
    assert "would both" in spmp("encode", "first.wav", "song.wav", "song.flac", code=2).lines[0]
    assert not list(Path().glob("*.spmp"))


def test_folders_are_searched_by_content_and_through_links(song):
    os.mkdir("folder")
    os.rename(song, "folder/take.001")
    link_softly(os.path.abspath("folder"), "folder/loop")
    spmp("encode", "folder")
    assert sorted(os.listdir("folder")) == ["loop", "take.001", "take.spmp"]


@pytest.mark.slow
def test_a_cluster_that_loses_a_worker_writes_the_same_bytes(library):
    distributed = pytest.importorskip("distributed")
    spmp("encode", "library", "--output-dir", "local", code=1)
    with distributed.LocalCluster(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0",
        silence_logs=50,
    ) as cluster:  # fmt: skip
        victim = cluster.workers[0].pid
        arguments = ["encode", "library", "--output-dir", "out", "--scheduler"]
        run = subprocess.Popen(
            [*SPMP, *arguments, cluster.scheduler_address], stderr=subprocess.PIPE, text=True
        )
        while len(done := list(Path("out").rglob("*.spmp"))) < 20 and run.poll() is None:
            time.sleep(0.01)
        os.kill(victim, 9)
        lines = run.communicate(timeout=180)[1].splitlines()
    assert 20 <= len(done) < 197 and run.returncode == 1
    check_batch(lines, "out")
    assert contents("out") == contents("local")
