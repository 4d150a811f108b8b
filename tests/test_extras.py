"""One job with each optional library. CI also runs these on the newest Python and libraries."""

from pathlib import Path

import numpy as np
import pytest

from spmp_cli import decode, encode_file, info
from tests.audio.programs import FFMPEG, shell
from tests.signals import music, pcm16, spmp, wav

SAMPLES = music(9000, 2)


@pytest.fixture(autouse=True)
def source():
    Path("a.wav").write_bytes(wav(SAMPLES, rate=44100))


@pytest.mark.parametrize(("name", "codec"), [("b.m4a", "alac"), ("b.wv", "wavpack")])
def test_pyav_reads_a_file_whose_tag_is_not_utf8(name, codec):
    pytest.importorskip("av")
    shell(f"{FFMPEG} -i a.wav -metadata title=cafX -c:a {codec} {name}")
    Path(name).write_bytes(Path(name).read_bytes().replace(b"cafX", b"caf\xe9"))
    spmp("encode", name, "--lossless")
    assert np.array_equal(decode(Path("b.spmp").read_bytes()).samples, pcm16(SAMPLES) / 32768)
    assert info("b.spmp").tags["title"].startswith("caf")
    spmp("decode", "b.spmp")


def test_matplotlib_draws_the_report():
    pytest.importorskip("matplotlib")
    encode_file("a.wav", "a.spmp")
    assert spmp("report", "a.spmp", "--original", "a.wav", "--plot", "a.png").lines == []
    assert Path("a.png").read_bytes().startswith(b"\x89PNG")


def test_dask_runs_a_batch():
    distributed = pytest.importorskip("distributed")
    options = {"host": "127.0.0.1", "protocol": "tcp", "dashboard_address": None}
    with distributed.LocalCluster(n_workers=1, processes=False, **options) as cluster:
        spmp("encode", "a.wav", "--scheduler", cluster.scheduler_address)
    assert info("a.spmp").frames == len(SAMPLES)
