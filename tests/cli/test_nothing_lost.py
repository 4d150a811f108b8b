import contextlib
import os
import signal
import struct
import subprocess
import time
from pathlib import Path

import numpy as np
import pytest

from spmp_cli import OutputError, encode_file
from tests.signals import SPMP, link_softly, needs_posix, small_disk, spmp, wav


def test_nothing_is_overwritten_without_force(song):
    before = song.read_bytes()
    spmp("encode", song)
    assert "-f" in spmp("encode", song, code=1).lines[0]
    (line,) = spmp("decode", "song.spmp", code=1).lines
    assert "song.wav exists" in line and "-o" in line
    spmp("encode", song, "-o", "new.spmp", "--report", "song.spmp", code=1)
    assert song.read_bytes() == before and not os.path.exists("new.spmp")
    spmp("encode", song, "-f")


@pytest.mark.parametrize("alias", ["./song.wav", "soft", "hard"])
@pytest.mark.parametrize("flag", ["-o", "--reconstruct", "--report"])
def test_the_input_is_never_overwritten(song, alias, flag):
    before = song.read_bytes()
    if alias == "soft":
        link_softly(song, "soft")
    os.link(song, "hard")
    assert "is an input" in spmp("encode", song, flag, alias, "-f", code=1).lines[0]
    with song.open("rb") as redirected:
        spmp("encode", "-", flag, alias, "-f", code=1, stdin=redirected)
    assert song.read_bytes() == before


@needs_posix("signals to send")
@pytest.mark.parametrize("name", ["SIGINT", "SIGTERM", "SIGKILL"])
@pytest.mark.parametrize("jobs", ["1", "2"])
@pytest.mark.slow
def test_a_signal_leaves_the_older_file_intact(name, jobs):
    number = getattr(signal, name)
    Path("a.wav").write_bytes(wav(np.random.default_rng(0).normal(size=(200000, 1)) / 9))
    Path("a.spmp").write_bytes(b"older")
    endless = ["encode", "a.wav", "-qf", "--method", "spmp", "--block-size", "65536", "-j", jobs]
    process = subprocess.Popen(
        [*SPMP, *endless], stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )  # fmt: skip
    try:
        time.sleep(1.5)
        process.send_signal(number)
        assert process.communicate(timeout=30)[1] == b""
    finally:
        process.kill()
    assert process.returncode == -number
    assert Path("a.spmp").read_bytes() == b"older"
    if hasattr(os, "O_TMPFILE") or number != signal.SIGKILL:
        assert sorted(os.listdir()) == ["a.spmp", "a.wav"]


@needs_posix("limit on a file's size")
@pytest.mark.parametrize(
    "arguments",
    ["encode song.wav -o old", "decode song.spmp -o old", "decode song.spmp -o old.flac"],
)
def test_a_full_disk_leaves_the_older_file_intact(song, arguments):
    spmp("encode", song)
    old = Path(arguments.split()[-1])
    old.write_bytes(b"older")
    (line,) = spmp(*arguments.split(), "-f", code=1, preexec_fn=small_disk).lines
    assert "cannot write" in line and old.read_bytes() == b"older" and len(os.listdir()) == 3


@pytest.mark.parametrize(
    "arguments", ["decode song.spmp -o -", "encode song.wav -o -", "report song.spmp --blocks"]
)
def test_a_closed_pipe_ends_quietly(song, arguments):
    spmp("encode", song)
    reader, writer = os.pipe()
    os.close(reader)
    result = subprocess.run([*SPMP, *arguments.split()], stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert (result.returncode, result.stderr) == (141, b"")


def on_terminal(*arguments):
    import fcntl
    import pty
    import termios

    ours, theirs = pty.openpty()
    fcntl.ioctl(theirs, termios.TIOCSWINSZ, struct.pack("4H", 24, 100, 0, 0))
    process, shown = subprocess.Popen([*SPMP, *arguments], stdout=theirs, stderr=theirs), b""
    os.close(theirs)
    with contextlib.suppress(OSError):
        while data := os.read(ours, 4096):
            shown += data
    os.close(ours)
    return process.wait(), shown.decode()


@needs_posix("pseudo-terminals in Python")
def test_a_terminal_gets_a_bar_and_no_binary(song):
    code, shown = on_terminal("encode", "song.wav")
    assert code == 0 and "%|" in shown and "kbit/s" in shown
    code, shown = on_terminal("decode", "song.spmp", "-o", "-")
    assert code == 2 and "terminal" in shown and "RIFF" not in shown


def test_a_file_that_appears_during_the_work_is_kept(song):
    with pytest.raises(OutputError, match="exists"):
        encode_file(song, "a.spmp", progress=lambda _: Path("a.spmp").write_text("theirs"), jobs=1)
    assert Path("a.spmp").read_text() == "theirs"
