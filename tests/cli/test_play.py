import os
import sys
from pathlib import Path

import numpy as np
import pytest

from spmp_cli import decode, encode
from spmp_cli.api import playing
from tests.signals import music, pcm16, read_audio, spmp


@pytest.fixture
def data():
    Path("a.spmp").write_bytes(coded := encode(pcm16(music(80000, 2)), 8000))
    return coded


def with_player(code):
    """An environment whose only program is a stand-in for a player."""
    Path("bin").mkdir()
    if code:
        Path("bin/aplay").write_text(f"#!{sys.executable}\nimport sys\n{code}\n")
        Path("bin/aplay").chmod(0o755)
    return {**os.environ, "PATH": os.path.abspath("bin")}


def test_the_player_gets_the_span(data):
    env = with_player("open('heard.wav', 'wb').write(sys.stdin.buffer.read())")
    spmp("play", "a.spmp", "--start", 1, "--end", 2.5, env=env)
    assert np.array_equal(read_audio("heard.wav"), decode(data, start=1, end=2.5).samples)


def test_a_listener_may_quit(data):
    assert spmp("play", "-", input=data, env=with_player("pass")).lines == []


@pytest.mark.parametrize(
    ("code", "name", "cause"),
    [(None, "a.spmp", "install"), ("sys.exit(3)", "a.spmp", "code 3"), ("pass", "b", "No such")],
)
def test_a_failure_is_one_line(data, code, name, cause):
    (line,) = spmp("play", name, env=with_player(code), code=1).lines
    assert name in line and cause in line


def test_the_documented_order_beats_that_of_the_path(data):
    env = with_player("sys.exit(3)")
    Path("later").mkdir()
    Path("later/mpv").write_text(f"#!{sys.executable}\n")
    Path("later/mpv").chmod(0o755)
    spmp("play", "a.spmp", env={**env, "PATH": env["PATH"] + os.pathsep + os.path.abspath("later")})


def test_aplay_gets_a_long_recording_without_a_header(data, monkeypatch):
    code = "open('heard', 'wb').write(' '.join(sys.argv[1:]).encode() + sys.stdin.buffer.read())"
    monkeypatch.setenv("PATH", with_player(code)["PATH"])
    monkeypatch.setattr(playing, "LONGEST_FOR_APLAY", 1000)
    playing.play_file("a.spmp", None, None)
    arguments = b"-t raw -f S16_LE -c 2 -r 8000 -q -"
    assert Path("heard").read_bytes() == arguments + pcm16(decode(data).samples).tobytes()
