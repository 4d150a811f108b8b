"""What the encoder's tools are for: fewer bytes, and no ticks."""

import numpy as np
import pytest

from spmp_cli import Settings, SpmpError, SpmpWarning, decode, encode, report_file
from tests.signals import music, pcm16, snr

TUNE = music(100000)


def size(samples, **options):
    return len(encode(pcm16(samples), 44100, Settings(**options)))


@pytest.mark.parametrize("gains", [(1, 1), (0.9, -0.31), (0, 1)])
@pytest.mark.parametrize("allocate", ["block", "global"])
def test_a_mono_or_panned_source_costs_little_more_than_one_channel(gains, allocate):
    assert size(TUNE * gains, allocate=allocate) <= 1.05 * size(TUNE, allocate=allocate)


def test_a_silent_channel_stays_silent():
    for gains in ((0, 1), (1, 0)):
        for sound in (TUNE, np.sin(np.arange(60000) / 7)[:, None]):
            for allocate in ("block", "global"):
                data = encode(sound * gains, 44100, Settings(allocate=allocate))
                assert not decode(data).samples[:, gains.index(0)].any()


def test_effort_and_global_allocation_buy_bytes():
    quick, usual, slow = (size(TUNE, effort=effort, allocate="global") for effort in (1, 2, 3))
    assert slow < usual < quick < 1.2 * usual
    assert usual < size(TUNE)


def test_block_sizes_follow_the_sound():
    samples = np.sin(np.arange(100000)[:, None] / 7) * 0.2
    samples[70000:70100] += np.random.default_rng(0).normal(size=(100, 1)) * 0.2
    lengths = [block.length for block in report_file(encode(samples, 44100)).blocks]
    assert min(lengths) <= 512 and max(lengths) >= 16384
    fixed = (size(TUNE, block_size=own, moment_snr_db=25) for own in (512, 2048, 8192))
    assert size(TUNE) < min(fixed)


@pytest.mark.parametrize("allocate", ["block", "global"])
def test_the_floor_spares_hiss(allocate):
    samples = music(60000, noise=1e-4)
    samples[20000:] = np.random.default_rng(0).normal(size=(40000, 1)) * 1e-4
    options = {"allocate": allocate, "snr_db": 60}
    data = encode(samples, 8000, Settings(floor_dbfs=-70, **options))
    assert len(data) < len(encode(samples, 8000, Settings(**options))) / 3
    assert np.mean((decode(data).samples - samples) ** 2) <= 1e-7 + np.mean(samples**2) * 1e-6


@pytest.mark.parametrize("kbps", [3, 20, 150])
@pytest.mark.parametrize("options", [{}, {"allocate": "block"}, {"effort": 1}])
def test_a_bitrate_is_met_from_below(kbps, options):
    data = encode(pcm16(TUNE), 44100, Settings(bitrate_kbps=kbps, **options))
    assert 0.97 <= len(data) / (kbps * 125 * len(TUNE) / 44100) <= 1
    reached = snr(pcm16(TUNE) / 32768, decode(data).samples)
    assert report_file(data).snr_db == pytest.approx(reached, abs=0.011)


def test_bitrates_out_of_reach_say_so():
    with pytest.raises(SpmpError, match="smallest file"):
        size(TUNE[:5000], bitrate_kbps=0.1)
    with pytest.warns(SpmpWarning, match="takes only"):
        size(TUNE[:5000], bitrate_kbps=5000)


def boundary_excess(**options):
    """Error far above the music's highest frequency: at boundaries, over elsewhere."""
    samples = pcm16(music(300000, noise=0))[:, 0]
    data = encode(samples, 44100, Settings(**options))
    spectrum = np.fft.rfft(decode(data).samples[:, 0] - samples / 32768)
    spectrum *= np.clip(np.fft.rfftfreq(len(samples), 1 / 44100) / 1000 - 6, 0, 1) ** 2
    power, near = np.fft.irfft(spectrum)[500:-500] ** 2, np.zeros(len(samples), bool)
    for block in report_file(data).blocks[1:]:
        near[block.start - 16 : block.start + 16] = True
    return power[near[500:-500]].mean() / power[~near[500:-500]].mean()


@pytest.mark.parametrize(
    "options",
    [{}, {"effort": 1}, {"allocate": "global"}, {"method": "mp"}]
    + [{"block_size": size} for size in (256, 1024, 2048)],
)
def test_error_above_the_music_is_not_concentrated_at_boundaries(options):
    assert boundary_excess(**options) < 2


def test_disjoint_blocks_do_tick():
    assert boundary_excess(unquantized=True, block_size=2048) > 100
