import ctypes
import os
import subprocess
import sys
from pathlib import Path
from unittest.mock import Mock

import numpy as np
import pytest

from spmp_cli import OutputError, decode, encode
from spmp_cli.api import playing
from spmp_cli.audio import wave_out
from spmp_cli.audio.source import Shape
from tests.signals import SPMP, WINDOWS, fmt, music, pcm16, read_audio, spmp


@pytest.fixture
def data():
    Path("a.spmp").write_bytes(coded := encode(pcm16(music(80000, 2)), 8000))
    return coded


def stand_in(path, code):
    """A program that runs this code."""
    if WINDOWS:
        Path(f"{path}.script").write_text(f"import sys\n{code}\n")
        Path(f"{path}.bat").write_text(
            f'@"{sys.executable}" "%~dpn0.script" %*\n@exit %errorlevel%\n'
        )
    else:
        Path(path).write_text(f"#!{sys.executable}\nimport sys\n{code}\n")
        Path(path).chmod(0o755)


def with_player(code):
    """An environment whose only program is a stand-in for a player."""
    Path("bin").mkdir()
    if code:
        stand_in("bin/aplay", code)
    return {**os.environ, "PATH": os.path.abspath("bin")}


def test_the_player_gets_the_span(data):
    env = with_player("open('heard.wav', 'wb').write(sys.stdin.buffer.read())")
    spmp("play", "a.spmp", "--start", 1, "--end", 2.5, env=env)
    assert np.array_equal(read_audio("heard.wav"), decode(data, start=1, end=2.5).samples)


def test_a_listener_may_quit(data):
    assert spmp("play", "-", input=data, env=with_player("pass")).lines == []


@pytest.mark.parametrize(
    ("code", "name", "cause"),
    [("sys.exit(3)", "a.spmp", "code 3"), ("pass", "b", "No such")],
)
def test_a_failure_is_one_line(data, code, name, cause):
    (line,) = spmp("play", name, env=with_player(code), code=1).lines
    assert name in line and cause in line


def test_the_documented_order_beats_that_of_the_path(data):
    env = with_player("sys.exit(3)")
    Path("later").mkdir()
    stand_in("later/mpv", "pass")
    spmp("play", "a.spmp", env={**env, "PATH": env["PATH"] + os.pathsep + os.path.abspath("later")})


def test_aplay_gets_a_long_recording_without_a_header(data, monkeypatch):
    code = "open('heard', 'wb').write(' '.join(sys.argv[1:]).encode() + sys.stdin.buffer.read())"
    monkeypatch.setenv("PATH", with_player(code)["PATH"])
    monkeypatch.setattr(playing, "LONGEST_FOR_APLAY", 1000)
    playing.play_file("a.spmp", None, None)
    arguments = b"-t raw -f S16_LE -c 2 -r 8000 -q -"
    assert Path("heard").read_bytes() == arguments + pcm16(decode(data).samples).tobytes()


def test_with_no_player_only_windows_plays_by_itself():
    """A machine that runs tests may have no sound device."""
    Path("a.spmp").write_bytes(encode(np.zeros(800, np.int16), 8000))
    result = subprocess.run([*SPMP, "play", "a.spmp"], capture_output=True, env=with_player(None))
    expected = b"no sound device" if WINDOWS else b"install"
    assert (result.returncode, expected in result.stderr) in [(1, True), *[(0, False)] * WINDOWS]


def test_wave_out_gets_every_run_and_is_closed():
    def write(_device, header, _size):
        data = ctypes.cast(header, ctypes.POINTER(ctypes.c_void_p))[0]
        heard.append(ctypes.string_at(data, header[0].size))
        header[0].flags = wave_out.DONE
        return 0

    heard, runs = [], [bytes([0, number]) * 50 for number in range(7)]
    winmm = Mock(waveOutWrite=write)
    winmm.waveOutOpen.return_value = winmm.waveOutPrepareHeader.return_value = 0
    wave_out.play(winmm, shape := Shape(8000, 2, "int16", 175), runs)
    assert heard == runs and winmm.waveOutUnprepareHeader.call_count == 7
    assert winmm.waveOutOpen.call_args[0][2][:16] == fmt()[8:] and winmm.waveOutClose.called
    winmm.waveOutOpen.return_value = 2
    with pytest.raises(OutputError, match="no sound device"):
        wave_out.play(winmm, shape, runs)
