"""Windows' own habits."""

import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from tests.signals import SPMP, WINDOWS, music, spmp, wav

on_windows = pytest.mark.skipif(not WINDOWS, reason="a habit of Windows")
SHORT = wav(music(3000))
# On Ctrl-C, Windows' C runtime raises SIGINT in a new thread. So does this.
CTRL_C = """import signal, sys, threading
from spmp_cli.cli import main
timer = threading.Timer(4, signal.raise_signal, [signal.SIGINT])
timer.daemon = True
timer.start()
main()"""


@on_windows
def test_wildcards_that_the_shell_left():
    os.mkdir("take [1]")
    for name in ("a.wav", "b.WAV", "c.txt"):
        Path("take [1]", name).write_bytes(SHORT)
    spmp("encode", os.path.abspath("take [1]") + "\\*.wav")
    assert sorted(path.stem for path in Path("take [1]").glob("*.spmp")) == ["a", "b"]
    assert "*.flac" in spmp("encode", "*.flac", code=1).lines[0]


def test_a_name_outside_the_code_page():
    Path("Ωμέγα 音.wav").write_bytes(SHORT)
    assert "Ωμέγα 音.wav" in spmp("encode", "Ωμέγα 音.wav", "--lossless").lines[0]
    assert "Ωμέγα 音.spmp" in spmp("info", ".").stdout.decode()
    spmp("decode", "Ωμέγα 音.spmp", "-o", "音.flac")
    spmp("encode", "音.flac")


@on_windows
def test_names_that_differ_only_in_case_are_one():
    for name in ("a.wav", "A.aiff"):
        Path(name).write_bytes(SHORT)
    assert "would both" in spmp("encode", "a.wav", "A.aiff", "-f", code=2).lines[0]
    assert "is an input" in spmp("encode", "a.wav", "-fo", "A.WAV", code=1).lines[0]
    assert "same name" in spmp("encode", "a.wav", "-o", "b", "--report", "B", code=2).lines[0]
    assert sorted(os.listdir()) == ["A.aiff", "a.wav"]


def test_the_null_device_is_an_output():
    Path("a.wav").write_bytes(SHORT)
    spmp("encode", "a.wav", "-o", "NUL" if WINDOWS else os.devnull)
    subprocess.run([*SPMP, "encode", "a.wav", "-qo", "-"], stdout=subprocess.DEVNULL, check=True,
                   stderr=subprocess.PIPE)  # fmt: skip
    assert os.listdir() == ["a.wav"]


@on_windows
def test_an_output_that_another_program_holds_open():
    Path("a.wav").write_bytes(SHORT)
    Path("a.spmp").write_bytes(b"older")
    with open("a.spmp", "rb") as held:
        (line,) = spmp("encode", "a.wav", "-f", code=1).lines
        assert "a.spmp: another program has it open" in line and held.read() == b"older"
    assert sorted(os.listdir()) == ["a.spmp", "a.wav"]


@on_windows
@pytest.mark.parametrize("jobs", ["1", "2"])
def test_ctrl_c_leaves_nothing_behind(jobs):
    Path("a.wav").write_bytes(wav(np.random.default_rng(0).normal(size=(200000, 1)) / 9))
    endless = ["encode", "a.wav", "-q", "--method", "spmp", "--block-size", "65536", "-j", jobs]
    result = subprocess.run(
        [sys.executable, "-c", CTRL_C, *endless], capture_output=True, timeout=60
    )
    assert (result.returncode, result.stderr, os.listdir()) == (130, b"", ["a.wav"])
