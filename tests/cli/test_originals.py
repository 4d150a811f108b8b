"""Safe beside the originals."""

import os
import resource
import shutil
import stat
import subprocess
from pathlib import Path

import pytest

from spmp_cli import decode_file, encode_file
from spmp_cli.audio import outputs
from spmp_cli.bitstream.container import ContainerReader, ContainerWriter
from tests.signals import SPMP, music, read_audio, spmp, wav


@pytest.fixture
def mirrored():
    for seed, name in enumerate(["a.wav", "disc/b.wav", "disc/c.wav"]):
        Path("music", name).parent.mkdir(parents=True, exist_ok=True)
        Path("music", name).write_bytes(wav(music(3000, seed=seed)))
    spmp("encode", "music", "--output-dir", "packed")


def test_verify_names_each_miss_and_each_file_with_no_partner(mirrored):
    spmp("verify", "packed", "--original", "music")
    spmp("verify", "packed/a.spmp", "--original", "music/a.wav")
    shutil.copy("music/a.wav", "music/disc/b.wav")
    os.rename("music/disc/c.wav", "music/new.wav")
    lines = spmp("verify", "packed", "--original", "music", "-q", code=1).lines
    assert [line.split(": ")[1] for line in lines] == [
        "packed/disc/b.spmp",
        "packed/disc/c.spmp",
        "music/new.wav",
    ]
    assert (
        "verification failed" in lines[0] and "no original" in lines[1] and "no .spmp" in lines[2]
    )


def test_report_warns_of_a_miss(mirrored):
    assert spmp("report", "packed/a.spmp", "--original", "music/a.wav").lines == []
    (line,) = spmp("report", "packed/a.spmp", "--original", "music/disc/b.wav").lines
    assert "misses its guarantee" in line


def facts(name):
    return stat.S_IMODE(os.stat(name).st_mode), os.stat(name).st_mtime_ns


def test_outputs_take_the_inputs_permissions_and_time(song):
    song.chmod(0o600)
    os.utime(song, ns=(0, 1556668800_000000000))
    spmp("encode", song)
    spmp("encode", song, "-o", "b.spmp", "--reconstruct", "b.wav")
    spmp("decode", "song.spmp", "-o", "back.flac")
    assert {facts(name) for name in ("song.spmp", "b.spmp", "b.wav", "back.flac")} == {facts(song)}
    spmp("encode", song, "-o", "open.spmp", "--no-preserve", umask=0o022)
    assert facts("open.spmp")[0] == 0o644 and facts("open.spmp")[1] > facts(song)[1]


def test_the_file_and_then_its_folder_are_synced(song, monkeypatch):
    synced = []

    def watch(descriptor):
        synced.append((stat.S_ISDIR(os.fstat(descriptor).st_mode), os.path.exists("a.spmp")))

    monkeypatch.setattr(os, "fsync", watch)
    encode_file(song, "a.spmp")
    assert synced == [(False, False), (True, True)]


def test_decode_warns_that_its_output_may_be_the_original(song):
    spmp("encode", song)
    (line,) = spmp("decode", "song.spmp", code=1).lines
    assert "may be the original" in line and line.index("-o") < line.index("-f")


def test_skipping_warns_of_other_settings(mirrored):
    again = "encode", "music", "--output-dir", "packed", "--skip-existing"
    (total,) = spmp(*again).lines
    assert "3 skipped" in total and ":1" not in total
    for flags in (["--snr", "40"], ["--method", "mdct"], ["--floor", "-60"], ["--bitrate", "200"]):
        lines = spmp(*again, *flags).lines
        assert len(lines) == 4 and "other settings" in lines[0]


def test_a_full_temporary_folder_is_named(song, tmp_path):
    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (3000, 3000))

    options = {"preexec_fn": limit, "env": {**os.environ, "TMPDIR": str(tmp_path)}}
    (line,) = spmp("encode", "-", "-o", "a.spmp", input=song.read_bytes(), code=1, **options).lines
    assert f"temporary folder {tmp_path}" in line and "TMPDIR" in line


@pytest.mark.parametrize("name", ["/dev/stdout", "/dev/fd/1"])
def test_standard_output_by_name(song, name):
    coded = spmp("encode", song, "-o", name).stdout
    with open("back.wav", "wb") as redirected:
        subprocess.run(
            [*SPMP, "decode", "-", "-qo", name], input=coded, stdout=redirected, check=True
        )
    assert read_audio("back.wav").shape == (80000, 2)


@pytest.mark.parametrize("name", ["a.wav", "a.aiff", "a.flac"])
def test_salvage_checks_for_room(song, name, monkeypatch):
    encode_file(song, "a.spmp")
    with open("a.spmp", "rb") as file:
        header = ContainerReader(file).header
    Path("a.spmp").write_bytes(ContainerWriter(header._replace(frames=10**6), []).opening)
    disk = os.statvfs_result((4096, 4096, 100, 10, 10, 0, 0, 0, 0, 255))
    monkeypatch.setattr(os, "statvfs", lambda _: disk)
    with pytest.raises(outputs.OutputError, match="no space left"):
        decode_file("a.spmp", name, salvage=True)


def test_a_draft_is_private_until_it_takes_its_inputs_permissions():
    with outputs.open_output("out", False, stamp=outputs.Stamp(0o644, os.getgid(), None)) as draft:
        assert stat.S_IMODE(os.fstat(draft.fileno()).st_mode) == 0o600
    assert stat.S_IMODE(os.stat("out").st_mode) == 0o644


def test_another_group_gets_no_more_than_the_world(monkeypatch):
    def refuse(*_):
        raise PermissionError

    monkeypatch.setattr(os, "fchown", refuse)
    with outputs.open_output("out", False, stamp=outputs.Stamp(0o664, os.getgid() + 1, None)):
        pass
    assert stat.S_IMODE(os.stat("out").st_mode) == 0o644
