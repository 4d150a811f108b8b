import os
import tracemalloc

import numpy as np
import pytest

from spmp_cli import Settings, SpmpError, decode, decode_file, encode, encode_file
from spmp_cli.codec.encode import plan
from tests.signals import music, pcm16, spmp, wav


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"allocate": "global"},
        {"effort": 3},
        {"method": "mp", "block_size": 256},
        {"unquantized": True},
    ],
)
def test_bytes_do_not_depend_on_jobs(options):
    samples = pcm16(music(20000, 2))
    assert len({encode(samples, 1024, Settings(**options), jobs=jobs) for jobs in (1, 2, 5)}) == 1


@pytest.mark.parametrize(
    "options", [[], ["--unquantized"], ["--method", "spmp", "--snr", "15"], ["--method", "mdct"]]
)
def test_every_instruction_set_writes_the_same_verified_file(song, options):
    files = {
        spmp(
            "encode", song, "-o", "-", "--verify", *options, env={**os.environ, "SPMP_SIMD": cap}
        ).stdout
        for cap in ("portable", "avx2", "")
    }
    assert len(files) == 1


def test_any_range_equals_that_part_of_a_full_decode():
    data = encode(pcm16(music(20000, 2)), 1024)
    whole = decode(data).samples
    for first, stop in [
        (0, 1),
        (4090, 4096),
        (4096, 4100),
        (4127, 8161),
        (100, 19000),
        (19999, 30000),
    ]:
        assert np.array_equal(
            decode(data, start=first / 1024, end=stop / 1024).samples, whole[first:stop]
        )
    with pytest.raises(SpmpError, match="past the end"):
        decode(data, start=20)


@pytest.mark.parametrize("allocate", ["block", "global"])
def test_memory_does_not_grow_with_length(tmp_path, allocate):
    peaks = []
    for repeats in (4, 4, 40):  # the first run fills the caches
        (tmp_path / "a.wav").write_bytes(wav(np.tile(music(16384, 2), (repeats, 1))))
        tracemalloc.start()
        encode_file("a.wav", "a.spmp", Settings(allocate=allocate), overwrite=True, jobs=1)
        decode_file("a.spmp", "b.wav", overwrite=True, jobs=1)
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[2] < 1.3 * peaks[1]


@pytest.mark.parametrize("allocate", ["block", "global"])
def test_verify_catches_an_encoder_that_misses(song, monkeypatch, allocate):
    monkeypatch.setattr(plan, "SAFETY", 1.5)
    with pytest.raises(SpmpError, match="verification failed"):
        encode_file(song, "a.spmp", Settings(allocate=allocate), verify=True)
    assert not os.path.exists("a.spmp")
