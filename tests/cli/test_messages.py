"""Messages name what the user typed, and resuming says what is wrong with an older output."""

import os
import re
import shutil
import struct
from pathlib import Path

import numpy as np
import pytest
import soundfile

from spmp_cli import Settings, SettingsError, decode_file, encode_file, info
from tests.release.make_files import FOLDER
from tests.signals import chunk, music, spmp, wav

SOUND = music(6000, 2)


@pytest.fixture(autouse=True)
def _source():
    Path("a.wav").write_bytes(wav(SOUND))


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--lossless --bitrate 128", "--lossless and --bitrate cannot be used together"),
        ("--max-error 3 --tune listening", "--max-error and --tune cannot be used together"),
        ("--max-atoms 3 --moment-snr 9", "--max-atoms and --moment-snr cannot be used together"),
        ("--lossless --floor -60", "--lossless alone promises no SNR: add --snr to use --floor"),
        ("--snr 200", "--snr must be a number from 0.01 to 120"),
        ("--method mdct --redundancy 2", "for --redundancy, use the method"),
        (
            "--unquantized --band-snr 9",
            "--band-snr needs a step for each band, which --unquantized",
        ),
        ("--bitrate fast", "'fast' is not a number of kbit/s"),
    ],
)
def test_a_refusal_names_the_flags(flags, message):
    (line,) = spmp("encode", "a.wav", *flags.split(), code=2).lines
    assert message in line and "_" not in line


def test_the_library_names_its_keywords_too():
    with pytest.raises(SettingsError, match=r"max_error \(--max-error\) and bitrate_kbps"):
        Settings(max_error=0, bitrate_kbps=128)


@pytest.mark.parametrize(
    ("made", "flags", "ending"),
    [
        ({"max_error": 0}, "", "it is lossless"),
        ({"snr_db": 30}, "", "it was made with --snr 30, not --snr 35"),
        ({}, "--method omp", "it was made with --method banded, not --method omp"),
        ({}, "--floor -70", "it was made without --floor -70"),
    ],
)
def test_resuming_names_the_flags_that_differ(made, flags, ending):
    encode_file("a.wav", "a.spmp", Settings(**made))
    assert spmp("encode", "a.wav", "--skip-existing", *flags.split()).lines[0].endswith(ending)


def test_resuming_fails_on_an_exact_copy_that_cannot_be_restored():
    again = "--lossless", "--skip-existing"
    encode_file("a.wav", "a.spmp", Settings(max_error=0), keep_metadata=False)
    for suffix in (".wav", ".spmp"):
        shutil.copy(FOLDER / f"v3-exact{suffix}", f"older{suffix}")
    lines = spmp("encode", "a.wav", "older.wav", *again, code=1).lines
    assert all("--restore could not" in line for line in lines[:2]) and "2 failed" in lines[2]
    assert "1 skipped" in spmp("encode", "a.wav", *again, "--no-metadata").lines[0]
    soundfile.write("b.flac", SOUND, 8000)  # whose new copy would be no better
    encode_file("b.flac", "b.spmp", Settings(max_error=0))
    assert "1 skipped" in spmp("encode", "b.flac", *again).lines[0]


def test_resuming_sees_an_edited_loop():
    def with_loop(start):
        loop = struct.pack("<15I", 0, 0, 22675, 60, 0, 0, 0, 1, 0, 0, 0, start, 5000, 0, 0)
        Path("a.wav").write_bytes(wav(SOUND, chunk(b"smpl", loop)))

    with_loop(1000)
    encode_file("a.wav", "a.spmp", preserve=False)
    assert len(spmp("encode", "a.wav", "--skip-existing").lines) == 1
    with_loop(2777)
    assert "has changed" in spmp("encode", "a.wav", "--skip-existing").lines[0]


def test_a_restored_file_under_another_containers_name():
    soundfile.write("b.aiff", SOUND, 8000)
    encode_file("b.aiff", "b.spmp", Settings(max_error=0))
    (warning,) = decode_file("b.spmp", "back.wav", restore=True).warnings
    assert "named .wav, but is AIFF" in warning
    assert not any(decode_file("b.spmp", own, restore=True).warnings for own in ("c.aif", "c.bak"))


def test_an_option_that_is_given_twice_is_named():
    lines = spmp("encode", "a.wav", "--snr", 25, "--snr", 30, "-q", "-q").lines
    assert lines == ["spmp: warning: --snr is repeated, and only the last counts"]
    assert info("a.spmp").target_snr_db == 30


def test_a_budget_and_an_unquantised_worst_block_are_explained():
    encode_file("a.wav", "a.spmp", Settings(max_atoms=9, unquantized=True))
    text = spmp("report", "a.spmp", "--original", "a.wav").stdout.decode()
    assert "9 atoms in every block and channel" in text
    assert re.search(r"worst block .* dB after rounding to int16", text)


def test_verify_says_that_a_folder_is_missing():
    os.mkdir("packed")
    for name in ("a", "b"):
        encode_file("a.wav", f"packed/{name}.spmp")
    assert (
        "gone: no such file or folder"
        in spmp("verify", "packed", "--original", "gone", code=1).lines[0]
    )
    assert "gone: No such file" in spmp("verify", "gone", "--original", ".", code=1).lines[0]


def test_lost_treble_is_blamed_and_advice_is_given_once():
    time = np.arange(30000)
    dull = np.random.default_rng(0).normal(0, 1e-3, len(time)) + 0.5 * np.sin(time * 0.05)
    for name in ("a.wav", "b.wav"):
        Path(name).write_bytes(wav(dull[:, None], rate=44100))
    note, _total = spmp("encode", ".").lines
    assert "in 2 of 2 files" in note and "--tune listening --bitrate 128" in note
    assert "but lost" in spmp("verify", "a.spmp", "--original", "a.wav").lines[0]
    assert len(spmp("encode", ".", "-f", "--tune", "listening", "--bitrate", "128k").lines) == 1
    assert info("a.spmp").bytes * 8 / info("a.spmp").seconds == pytest.approx(128000, rel=0.03)


def test_the_help_puts_the_usual_options_first():
    text = " ".join(spmp("encode", "--help").stdout.decode().split())
    order = (
        "--tune listening --bitrate",
        "quality: --snr",
        "--lossless An",
        "Other guarantees:",
        "sparsity: --method",
        "Files:",
    )
    assert [text.index(own) for own in order] == sorted(text.index(own) for own in order)
    assert "spmp exactly" not in text
