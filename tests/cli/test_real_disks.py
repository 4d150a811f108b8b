"""Sources that change, file systems that ignore case or number no file, and pipes that lie."""

import contextlib
import io
import os
import shutil
import threading
from pathlib import Path
from unittest.mock import Mock

import pytest
import soundfile

from spmp_cli import (
    AudioError,
    OutputError,
    Settings,
    SettingsError,
    decode_file,
    encode,
    encode_file,
    info,
    system,
    verify_file,
)
from spmp_cli.api.batch import find_inputs, is_audio, with_targets
from spmp_cli.audio import wave_out
from spmp_cli.audio.source import Shape
from tests.signals import music, needs_posix, pcm16, spmp, wav

SOUND = music(40000, 2)
MODES = [
    {},
    {"max_error": 0},
    {"max_error": 9},
    {"bitrate_kbps": 30},
    {"allocate": "global"},
    {"unquantized": True},
]


def meddler(path, where, after=0.0):
    """A progress callback that changes a file once, and puts its times back."""
    times, pending = os.stat(path), [True]

    def progress(done):
        if done >= after and pending and pending.pop():
            with open(path, "r+b") as file:
                file.seek(*where)
                file.write(b"\x11\x22\x33\x44")
            os.utime(path, ns=(times.st_atime_ns, times.st_mtime_ns))

    return progress


@pytest.mark.parametrize("options", MODES, ids=str)
@pytest.mark.parametrize(
    "where", [(100,), (-100, io.SEEK_END), (0, io.SEEK_END)], ids=["early", "late", "grown"]
)
def test_a_source_that_changes_fails_with_no_output(options, where):
    Path("a.wav").write_bytes(wav(SOUND, rate=2048))
    with pytest.raises(AudioError, match="changed while it was being read"):
        encode_file(
            "a.wav",
            "a.spmp",
            Settings(**options),
            verify=True,
            jobs=1,
            progress=meddler("a.wav", where, 0.1),
        )
    assert os.listdir() == ["a.wav"]


def test_a_compressed_source_and_an_original_are_watched_too():
    soundfile.write("a.aiff", SOUND, 2048)
    with pytest.raises(AudioError, match="changed"):
        encode_file("a.aiff", stream := io.BytesIO(), progress=meddler("a.aiff", (0, io.SEEK_END)))
    whole = encode_file("a.aiff", "a.spmp")
    assert len(stream.getvalue()) < whole.bytes
    with pytest.raises(AudioError, match="changed"):
        verify_file("a.spmp", original="a.aiff", progress=meddler("a.aiff", (0, io.SEEK_END)))


def test_an_edit_that_is_undone_again_never_reaches_an_exact_copy():
    Path("a.wav").write_bytes(content := wav(SOUND, rate=2048))

    def flicker(done):
        with open("a.wav", "r+b") as file:
            file.seek(90000)
            file.write(bytes(4000) if 0 < done < 0.8 else content[90000:94000])

    with pytest.raises(AudioError, match="changed"):
        encode_file("a.wav", "a.spmp", Settings(max_error=0), jobs=1, progress=flicker)


@needs_posix("way to replace an open file")
def test_a_source_that_is_replaced_under_its_name():
    Path("a.wav").write_bytes(wav(SOUND))
    Path("b.wav").write_bytes(wav(SOUND / 2))
    with pytest.raises(AudioError, match="changed"):
        encode_file(
            "a.wav",
            "a.spmp",
            jobs=1,
            progress=lambda _: os.path.exists("b.wav") and os.replace("b.wav", "a.wav"),
        )


@pytest.fixture
def card(monkeypatch):
    """A folder in which names are looked up as on exFAT."""
    exists = os.path.lexists

    def without_case(path):
        folder, name = os.path.split(path)
        if "card" in Path(folder).parts and os.path.isdir(folder):
            return name.lower() in map(str.lower, os.listdir(folder))
        return exists(path)

    os.mkdir("card")
    monkeypatch.setattr(os.path, "lexists", without_case)


@pytest.mark.parametrize("names", [("Take.wav", "take.wav"), ("Kit/a.wav", "kit/A.wav")])
def test_the_outputs_file_system_says_whether_case_counts(card, names):
    for name in names:
        (path := Path("in", name)).parent.mkdir(exist_ok=True, parents=True)
        path.write_bytes(wav(SOUND[:99]))
    if len(inputs := find_inputs(["in"], is_audio)) < 2:
        pytest.skip("this disk ignores case")
    assert len({task.target for task in with_targets(inputs, "disk/new", ".spmp")}) == 2
    with pytest.raises(SettingsError, match="would both be written"):
        with_targets(inputs, "card/new", ".spmp")
    assert not os.listdir("card")


def test_every_clash_is_named_with_a_way_out():
    for name in ("a.wav", "a.aif", "b.wav", "b.flac"):
        Path(name).write_bytes(wav(SOUND[:99]))
    (line,) = spmp("encode", ".", code=2).lines
    assert line.count("would both") == 2 and "b.flac" in line and "-o" in line


def test_an_inode_number_of_0_is_no_identity(monkeypatch):
    Path("a.wav").write_bytes(content := wav(SOUND[:3000]))
    Path("a.spmp").write_bytes(b"older")
    stat = os.stat

    def unnumbered(*arguments, **options):
        fields, extras = stat(*arguments, **options).__reduce__()[1]
        return os.stat_result((fields[0], 0, *fields[2:]), extras)

    monkeypatch.setattr(os, "stat", unnumbered)
    assert not with_targets(find_inputs(["a.wav"], is_audio), None, ".spmp")[0].refusal
    encode_file("a.wav", "a.spmp", overwrite=True)
    assert stat("a.spmp").st_mtime_ns == stat("a.wav").st_mtime_ns
    with pytest.raises(OutputError, match="is an input"):
        encode_file("a.wav", os.path.join(".", "a.wav"), overwrite=True)
    assert Path("a.wav").read_bytes() == content


class LyingPipe(io.FileIO):
    """As on Windows: it says that it can seek, and always stands at 0."""

    def seekable(self):
        return True

    def seek(self, *_):
        return 0

    tell = seek


@contextlib.contextmanager
def piped(content):
    reading, writing = os.pipe()

    def feed():
        with contextlib.suppress(OSError), open(writing, "wb") as pipe:
            pipe.write(content)

    threading.Thread(target=feed, daemon=True).start()
    with LyingPipe(reading) as pipe:
        yield pipe


def test_a_pipe_that_says_it_can_seek_is_not_believed():
    with piped(content := wav(SOUND)) as pipe:
        encode_file(pipe, "a.spmp", Settings(max_error=0))
    with piped(Path("a.spmp").read_bytes()) as pipe:
        decode_file(pipe, "a.wav")
    assert Path("a.wav").read_bytes() == content and info("a.spmp").frames == len(SOUND)


def test_a_player_in_the_current_folder_is_not_run(monkeypatch):
    """On Windows, `shutil.which` looks there first."""
    from spmp_cli.api import playing

    Path("play.bat").write_text("exit 0")
    Path("play.bat").chmod(0o755)
    monkeypatch.setattr(system, "WINDOWS", True)
    monkeypatch.setattr(system, "sound_library", lambda: None)
    monkeypatch.setattr(shutil, "which", lambda name: name == "play" and "./play.bat")
    monkeypatch.setenv("PATHEXT", ".exe;.bat")
    monkeypatch.setenv("PATH", f"nowhere{os.pathsep}")
    with pytest.raises(OutputError, match="no player"):
        playing.play_file(io.BytesIO(encode(pcm16(SOUND[:99]), 8000)), None, None)
    monkeypatch.setenv("PATH", os.getcwd())
    assert system.program_on_path("play") == os.path.abspath("play.bat")


def test_surround_is_played_with_its_speakers_named():
    winmm = Mock()
    winmm.waveOutOpen.return_value = 0
    wave_out.play(winmm, Shape(48000, 6, "int16", 0), [])
    wave_out.play(winmm, Shape(48000, 6, "float32", 0), [], 0x3F)
    usual, stated = (call.args[2] for call in winmm.waveOutOpen.call_args_list)
    assert (usual[:2], len(usual), usual[20:26]) == (b"\xfe\xff", 40, b"\x0f\x06\0\0\1\0")
    assert stated[20:26] == b"\x3f\0\0\0\3\0"
