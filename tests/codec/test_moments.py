"""The SNR in every moment. The property test in test_guarantee.py covers it too."""

import io
import json

import numpy as np
import pytest

from spmp_cli import (
    Settings,
    SettingsError,
    SpmpError,
    decode,
    encode,
    info,
    report_file,
    verify_file,
)
from tests.release.make_files import FOLDER
from tests.signals import float_wav, music, pcm16, spmp, wav, worst_moment

RATE, STEP = 44100, 2.0**-15


def hiss_then_note(quiet_frames=22050):
    hiss = np.random.default_rng(1).normal(0, 2e-4, (quiet_frames, 1))
    return pcm16(np.concatenate([hiss, music(30000, noise=1e-4)])) / 32768


def coded(samples, **options):
    return encode(samples, RATE, Settings(**options), sample_format="int16")


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"effort": 1},
        {"effort": 3},
        {"method": "mdct"},
        {"unquantized": True},
        {"tune": "listening"},
        {"max_error": 100, "snr_db": 35},
    ],
    ids=str,
)
def test_quiet_sound_is_not_hidden_in_a_loud_block(options):
    samples = hiss_then_note()
    data = coded(samples, **options)
    assert worst_moment(samples, decode(data).samples, RATE, STEP) >= 25
    assert info(data).moment_snr_db == 25


def test_the_planner_cuts_before_an_attack():
    time = np.arange(60000)[:, None]
    samples = np.sin(time / 9) * 0.003 + (time >= 22050) * np.roll(music(60000), 22050)
    starts = [block.start for block in report_file(coded(samples)).blocks]
    assert any(22050 - 2048 < start <= 22050 + 128 for start in starts)


@pytest.mark.parametrize(
    "options", [{"block_size": 16384}, {"allocate": "global"}, {"bitrate_kbps": 200}], ids=str
)
def test_other_modes_guard_moments_only_when_asked(options):
    samples = hiss_then_note()
    assert info(coded(samples, **options)).moment_snr_db is None
    data = coded(samples, moment_snr_db=12, **options)
    assert worst_moment(samples, decode(data).samples, RATE, STEP) >= 12


def test_off_promises_nothing_and_the_report_finds_the_worst_moment():
    samples = hiss_then_note()
    data = coded(samples, moment_snr_db="off", block_size=32768)
    report = report_file(data, io.BytesIO(wav(samples, rate=RATE)))
    worst = worst_moment(samples, decode(data).samples, RATE, STEP)
    assert (report.moment_snr_db, report.miss) == (None, None)
    assert report.min_moment_snr_db == pytest.approx(worst) and worst < 10
    moment = round(report.min_moment_seconds * RATE / 2048)
    assert report.moment_snrs_db[moment] == report.min_moment_snr_db and moment < 11


def test_a_moment_may_lie_across_two_groups():
    samples = music(30000) * np.where(abs(np.arange(30000) - 20000) < 300, 1e-3, 1)[:, None]
    data = encode(samples, 3000, Settings(block_size=1000, moment_snr_db=20))
    report = report_file(data, io.BytesIO(float_wav(samples, 3000)))
    assert len(report.moment_snrs_db) == -(-30000 // 128) and report.miss is None
    assert report.min_moment_snr_db == pytest.approx(
        worst_moment(samples, decode(data).samples, 3000), abs=0.01
    )


def test_verify_sees_one_moment_that_misses():
    samples = music(40000)
    data = encode(samples, RATE, Settings(snr_db=20, moment_snr_db=30, allocate="global"))
    samples[8192:10240] *= 1.05
    with pytest.raises(SpmpError, match="the moment at frame 8192 decodes at 2"):
        verify_file(io.BytesIO(data), original=io.BytesIO(float_wav(samples, RATE)))


def test_the_floor_exempts_a_moment():
    samples = hiss_then_note()
    data = coded(samples, floor_dbfs=-60)
    assert len(data) < len(coded(samples)) / 2
    assert worst_moment(samples, decode(data).samples, RATE, 1e-3) >= 25


@pytest.mark.parametrize(
    "options",
    [{"max_atoms": 9}, {"max_error": 3}, {"tune": "listening", "bitrate_kbps": 64}],
    ids=str,
)
def test_where_it_cannot_hold_it_is_refused(options):
    with pytest.raises(SettingsError, match="--moment-snr"):
        Settings(moment_snr_db=20, **options)


def test_the_commands_know_it(tmp_path):
    (source := tmp_path / "a.wav").write_bytes(wav(hiss_then_note(), rate=RATE))
    spmp("encode", source, "--moment-snr", "31", "--verify")
    packed = tmp_path / "a.spmp"
    assert b"31 dB in every moment" in spmp("info", packed).stdout
    assert "31 dB in every moment" in spmp("verify", packed).lines[0]
    assert b"worst moment" in spmp("report", packed, "--original", source).stdout
    facts = json.loads(spmp("verify", packed, "--original", source, "--json").stdout)
    assert facts["min_moment_snr_db"] >= 31
    assert "number or off" in spmp("encode", source, "--moment-snr", "on", code=2).lines[-1]


def test_an_older_file_is_judged_by_its_own_rule():
    """Version 3 promised 35 dB in each block, and nothing for moments."""
    older = FOLDER / "v3-groups.spmp"
    decoded = decode(older.read_bytes()).samples
    assert info(older).moment_snr_db is None

    def verified(frames):
        original = decoded.copy()
        original[frames] *= 1.08
        return verify_file(older, original=io.BytesIO(float_wav(original, 1024)))

    assert verified(np.s_[2016:2048]).min_moment_snr_db == pytest.approx(22.6, abs=0.1)
    with pytest.raises(SpmpError, match="the block at frame 0"):
        verified(np.s_[:2048])
