import io
import json
import os
import re
import subprocess
import sys
from pathlib import Path

import fsspec
import numpy as np
import pytest
import soundfile

import spmp_cli
from spmp_cli import (
    FormatError,
    Settings,
    SettingsError,
    SpmpWarning,
    decode,
    encode,
    info,
    read,
    write,
)
from spmp_cli.bitstream.container import SYNC, ContainerReader
from spmp_cli.bitstream.header_fields import read_varint, varint
from spmp_cli.codec.decode import decoder
from tests.release.make_files import FILES, FOLDER
from tests.signals import ROOT, music, pcm16, spmp, titled, wav

GROUP = 4096  # at 1024 Hz


class Counted(io.BytesIO):
    count = 0

    def read(self, size=-1):
        data = super().read(min(size, 100))  # as a raw stream may
        self.count += len(data)
        return data


@pytest.fixture(scope="module")
def long():
    """A file of 150 groups, and its samples."""
    data = encode(pcm16(music(150 * GROUP)), 1024, Settings(method="mdct"))
    return data, read(data)[0]


def without_index(data):
    return data[: -ContainerReader(io.BytesIO(data)).index_bytes]


@pytest.mark.parametrize("dtype", ["float64", "float32", "int32", "int16"])
@pytest.mark.parametrize("sample_format", ["uint8", "int16", "int24", "int32"])
def test_samples_are_scaled_as_soundfile_scales_them(sample_format, dtype):
    write("a.spmp", 4 * music(3000, 2), 8000, sample_format=sample_format)
    spmp_cli.decode_file("a.spmp", "a.wav")
    (ours, rate), (theirs, _) = read("a.spmp", dtype=dtype), soundfile.read("a.wav", dtype=dtype)
    assert (rate, ours.dtype, ours.flags.c_contiguous) == (8000, theirs.dtype, True)
    np.testing.assert_array_equal(ours, theirs)


def test_floats_read_as_integers_are_scaled_and_clipped():
    data = encode(12 * music(3000)[:, 0].astype(np.float32), 8000)
    assert np.abs(read(data)[0]).max() > 1
    np.testing.assert_array_equal(read(data, dtype=np.int16)[0], pcm16(read(data)[0]))


@pytest.mark.parametrize("always_2d", [False, True])
@pytest.mark.parametrize(
    ("start", "frames"), [(0, 0), (5, 7), (-20, -1), (-9999, 3), (990, 50), (1000, 1), (5000, -1)]
)
def test_ranges_are_those_of_soundfile(start, frames, always_2d):
    write("a.spmp", pcm16(music(1000)), 8000)
    spmp_cli.decode_file("a.spmp", "a.wav")
    options = {"start": start, "frames": frames, "always_2d": always_2d}
    np.testing.assert_array_equal(
        read("a.spmp", **options)[0], soundfile.read("a.wav", **options)[0], strict=True
    )


@pytest.mark.parametrize("name", FILES)
def test_crops_and_small_pieces_equal_the_whole(name, monkeypatch):
    path, random = FOLDER / f"{name}.spmp", np.random.default_rng(0)
    whole = read(path)[0]
    for start in [*random.integers(len(whole) + 1, size=8), *range(GROUP - 70, GROUP + 70, 23)]:
        frames = int(random.choice([1, 50, 700, 5000]))
        np.testing.assert_array_equal(
            read(path, start=start, frames=frames)[0], whole[start : start + frames]
        )
    monkeypatch.setattr(decoder, "RUN_SAMPLES", 777)
    np.testing.assert_array_equal(read(path)[0], whole)


def test_every_kind_of_source_and_target():
    samples = pcm16(music(3000))
    data = encode(samples, 8000)
    Path("a.spmp").write_text("to be replaced")
    write(Path("a.spmp"), samples, 8000)
    with fsspec.open("memory://a.spmp", "wb") as file:
        write(file, samples, 8000)
    with open("a.spmp", "rb") as file, fsspec.open("memory://a.spmp") as remote:
        for source in ("a.spmp", data, bytearray(data), memoryview(data), file, remote):
            assert info(source).frames == 3000
            np.testing.assert_array_equal(read(source, always_2d=True)[0], decode(data).samples)


def test_a_write_that_fails_keeps_the_old_file():
    Path("a.spmp").write_text("old")
    with pytest.raises(spmp_cli.AudioError):
        write("a.spmp", np.full(9, np.nan), 8000)
    assert os.listdir() == ["a.spmp"] and Path("a.spmp").read_text() == "old"


def test_a_late_crop_reads_little_with_or_without_the_index(long):
    data, whole = long
    counts = []
    for own in (
        data,
        without_index(data),
        without_index(data) + bytes(len(data) - len(without_index(data))),
    ):
        crop = read(file := Counted(own), start=141 * GROUP + 999, frames=1024)[0]
        np.testing.assert_array_equal(crop, whole[141 * GROUP + 999 :][:1024])
        counts.append(file.count)
    assert counts[0] < 0.02 * len(data) and max(counts) < counts[0] + 150 * 24
    assert counts[0] < min(counts[1:]) - 100 * 24


def test_a_crop_from_a_released_file_skips_the_groups_before():
    data = bytearray((FOLDER / "groups.spmp").read_bytes())
    whole = read(data)[0]
    data[60] ^= 1
    np.testing.assert_array_equal(read(data, start=9000)[0], whole[9000:])
    with pytest.raises(FormatError, match="damaged from 0:00"):
        read(data, frames=10)


def test_a_wrong_size_does_not_lead_past_the_next_group(long):
    data, whole = long
    head = max(data.find(SYNC + varint(140 << 3 | fade)) for fade in range(8))
    size = read_varint(io.BytesIO(data[head + 4 :]))
    longer = varint(size + 20)
    assert len(longer) == len(varint(size))
    damaged = data[: head + 4] + longer + data[head + 4 + len(longer) :]
    crop = read(damaged, start=141 * GROUP + 999, frames=99)[0]
    np.testing.assert_array_equal(crop, whole[141 * GROUP + 999 :][:99])


def test_no_damage_gives_a_wrong_crop_and_far_damage_does_no_harm(long):
    data, whole = long
    random, refused = np.random.default_rng(0), 0
    heads = [found.start() for found in re.finditer(b"\xf5\x9d", data)]
    for at in [
        *(head + int(random.integers(7)) for head in heads),
        *range(len(data) - 112, len(data)),
    ]:
        damaged = bytearray(data)
        damaged[at] ^= 1 << int(random.integers(8))
        try:
            crop = read(damaged, start=141 * GROUP + 999, frames=99)[0]
        except FormatError:
            refused += 1
        else:
            np.testing.assert_array_equal(crop, whole[141 * GROUP + 999 :][:99])
    assert refused == 1


def test_an_index_that_points_at_another_group_is_not_believed(long):
    data, whole = long
    swapped = data[:-16] + data[-10:-4] + data[-16:-10] + data[-4:]
    crop = read(swapped, start=137 * GROUP, frames=99)[0]
    np.testing.assert_array_equal(crop, whole[137 * GROUP :][:99])


def test_a_damaged_index_is_named_and_loses_nothing(long):
    data, whole = long
    for damaged in (data[:-9] + b"?" + data[-8:], data[:-1], without_index(data)):
        with pytest.warns(SpmpWarning, match="index is damaged"):
            np.testing.assert_array_equal(read(damaged)[0], whole)
        with pytest.raises(FormatError, match="index is damaged"):
            spmp_cli.verify_file(io.BytesIO(damaged))
    with pytest.raises(FormatError, match="stray bytes"):
        read(data + b"?")


def test_info_leaves_the_coded_audio_alone(long):
    facts = info(file := Counted(long[0][:100]))
    assert (facts.frames, facts.sample_rate, facts.method, facts.seconds) == (
        150 * GROUP,
        1024,
        "mdct",
        600,
    )
    assert file.count <= 64 + 14  # the header, and the record of the moments' SNR


@pytest.mark.parametrize(
    ("call", "error", "expected"),
    [
        ('decode("x.spmp")', TypeError, "use read or decode_file"),
        ("read(3)", TypeError, "a path, bytes or an open binary stream, not int"),
        ("info(io.StringIO())", TypeError, "binary stream, not StringIO"),
        ("report_file(None)", TypeError, "a path"),
        ("atom_table([])", TypeError, "a path"),
        ("read(data, start=0.5)", SettingsError, "start, in frames, must be a whole number"),
        ("read(data, frames=None)", SettingsError, "whole number"),
        ('read(data, dtype="int8")', SettingsError, "float64, float32, int32, int16"),
        ('read(data, dtype="loud")', SettingsError, "dtype must be"),
        ('encode("x.wav", 8000)', TypeError, "use encode_file"),
        ('encode(sound, "fast")', TypeError, "must be a number"),
        ("encode(sound, 8000, 35)", TypeError, "must be a Settings"),
        ("encode(sound, 8000, progress=True)", TypeError, "must be a function"),
        ("decompose(sound, {})", TypeError, "must be a Settings"),
        ("write(sound, 'x.spmp', 8000)", TypeError, "the output must be a path"),
        ("encode_file(sound, 'x.spmp')", TypeError, "the input must be a path"),
        ("decode_file(io.BytesIO(data), None)", TypeError, "the output must be a path"),
    ],
)
def test_wrong_arguments_say_what_was_expected(call, error, expected):
    names = {name: getattr(spmp_cli, name) for name in spmp_cli.__all__}
    sound = music(100)[:, 0]
    with pytest.raises(error, match=expected):
        eval(call, names | {"io": io, "sound": sound, "data": encode(sound, 8000)})
    assert not os.listdir()


def test_info_and_report_take_folders_and_end_with_a_total():
    os.mkdir("set")
    Path("set/a.wav").write_bytes(wav(music(8000), titled(b"\x1b[2Jred")))
    spmp("encode", "set/a.wav", "--band-snr", 9)
    write("set/b.spmp", music(4000, 2), 8000)
    size = os.path.getsize("set/a.spmp") + os.path.getsize("set/b.spmp")
    for command in ("info", "report"):
        text = spmp(command, "set").stdout.decode()
        assert text.splitlines()[-1].startswith(f"total: 2 files, 1.5 s of audio, {size} bytes")
        assert "\x1b" not in text and "9 dB in every octave" in text
        result = spmp(command, "set", "--json")
        assert [json.loads(line)["frames"] for line in result.stdout.splitlines()] == [8000, 4000]
        assert result.lines == text.splitlines()[-1:]
    Path("set/c.spmp").write_text("no")
    result = spmp("info", "set", code=1)
    assert result.stdout.splitlines()[-1].endswith(b"1 failed")
    assert result.lines[0].startswith(f"spmp: {Path('set/c.spmp')}: ")


@pytest.mark.parametrize("title", ["A data loader", "A zarr store"])
def test_the_examples_in_the_docs_run(title):
    if "zarr" in title:
        pytest.importorskip("zarr", "3.1")
    text = (ROOT / "docs/datasets.md").read_text().split(f"## {title}\n")[1]
    code, printed = re.findall(r"```\w+\n(.*?)```", text, re.DOTALL)[:2]
    os.mkdir("clips")
    for seed in range(8):
        write(f"clips/{seed}.spmp", pcm16(music(12000 + 5000 * seed, 1 + seed % 2, seed)), 16000)
    Path("example.py").write_text(code)
    assert (
        subprocess.run([sys.executable, "example.py"], stdout=subprocess.PIPE, text=True).stdout
        == printed
    )
