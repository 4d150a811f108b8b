import html
import io
import json
import os
import re
import shutil
import subprocess
import threading
from pathlib import Path
from urllib.parse import unquote

import numpy as np
import pytest

from spmp_cli import Settings, encode
from spmp_cli.parallel.workers import Workers
from spmp_cli.report.pictures import Pictures
from spmp_cli.report.plots import report_figure
from spmp_cli.report.statistics import build_report, opened
from tests.signals import music, pcm16, spmp, titled, wav

TITLE = '</title><script>document.title="x"</script><b>$x_$ & "co"'
BROWSER_FLAGS = """--headless --disable-gpu --disable-quic --no-first-run --mute-audio
--disable-background-networking --disable-component-update --disable-sync
--allow-file-access-from-files --autoplay-policy=no-user-gesture-required --enable-logging=stderr"""
# Runs in a parent page, since the report itself allows no scripts.
PROBE = """<iframe src="page.html"></iframe><pre></pre><script>
onload = async () => {
  const page = frames[0].document, image = page.images[0];
  const canvas = document.createElement("canvas");
  const pen = canvas.getContext("2d");
  pen.drawImage(image, 0, 0, canvas.width, canvas.height);
  const colours = new Set(new Uint32Array(pen.getImageData(0, 0, 300, 150).data.buffer)).size;
  const players = [...page.querySelectorAll("audio")];
  await Promise.all(players.map(player => player.play()));
  console.log("RESULT " + encodeURIComponent(JSON.stringify({
    colours, title: page.title, heading: page.querySelector("h1").textContent,
    markup: page.querySelectorAll("script, b").length,
    playing: players.map(player => player.paused ? 0 : player.duration)})));
};
</script>"""


def test_both_spectrograms_put_a_tone_at_its_time_frequency_and_level():
    samples = np.zeros(100000)
    samples[50000:] = 0.5 * np.sin(2 * np.pi * 1000 / 8000 * np.arange(50000))
    with opened(encode(samples, 8000, Settings(block_size=4096))) as (decoder, _):
        pictures = Pictures(decoder.header, None)
        build_report(decoder, None, Workers(1), pictures.add)
    for power in (pictures.classic, pictures.sparse):
        assert not power[: len(power) * 45 // 100].any()
        assert set(power[len(power) * 60 // 100 : len(power) * 90 // 100].argmax(axis=1)) == {512}
        assert power.max() == pytest.approx(0.25, rel=0.7)


@pytest.mark.parametrize(
    ("samples", "name", "magic"),
    [
        (music(9000, 3), "a.png", b"\x89PNG"),
        (np.zeros((9000, 1)), "a.svg", b"<?xml"),
        (np.zeros((0, 1)), "a.pdf", b"%PDF"),
        (music(1), "a.png", b"\x89PNG"),
    ],
)
def test_any_file_can_be_drawn(samples, name, magic):
    Path(r"$\x$ 音.spmp").write_bytes(encode(samples, 8000))
    assert spmp("report", r"$\x$ 音.spmp", "--plot", name, "--html", "a.html").lines == []
    assert Path(name).read_bytes().startswith(magic)


@pytest.fixture
def page():
    Path("a.wav").write_bytes(wav(music(160000, 2), titled(TITLE.encode())))
    spmp("encode", "a.wav")
    spmp("report", "a.spmp", "--original", "a.wav", "--html", "page.html")
    return Path("page.html").read_text()


def test_the_page_refers_to_nothing_outside_itself(page):
    assert set(re.findall(r'(?:src|href)="(\w+)', page)) == {"data"}
    assert html.escape(TITLE) in page


@pytest.mark.skipif(not shutil.which("chromium"), reason="needs chromium")
def test_the_page_works_in_a_browser(page, tmp_path):
    Path("probe.html").write_text(PROBE)
    flags = BROWSER_FLAGS.split() + ["--no-sandbox"] * (os.geteuid() == 0)
    command = [
        "chromium",
        *flags,
        f"--user-data-dir={tmp_path}/profile",
        (tmp_path / "probe.html").as_uri(),
    ]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as browser:
        deadline = threading.Timer(90, browser.terminate)
        deadline.start()
        matches = (re.search(r'RESULT ([^"]+)', line) for line in browser.stderr)
        found = next(filter(None, matches), None)
        deadline.cancel()
        browser.terminate()
    result = json.loads(unquote(found[1]))
    assert result.pop("colours") > 200
    assert result == {"title": TITLE, "heading": TITLE, "markup": 0, "playing": [15, 15, 15]}


def drawn(samples, settings):
    """The images of both spectrograms."""
    original = io.BytesIO(wav(samples, rate=44100))
    with opened(encode(pcm16(samples), 44100, settings), original) as (decoder, audio):
        pictures = Pictures(decoder.header, audio)
        report = build_report(decoder, audio, Workers(1), pictures.add)
    return [panel.images[0] for panel in report_figure("a", report, pictures).axes[:2]]


def test_the_spectrograms_show_what_was_lost_above_the_atoms():
    time = np.arange(40000)[:, None] / 44100
    samples = 0.5 * np.sin(2 * np.pi * 200 * time) + 5e-4 * np.sin(2 * np.pi * 15000 * time)
    for image in drawn(samples, Settings()):
        assert image.axes.get_ylim()[1] > 15000


def test_faint_atoms_are_drawn_at_their_own_level():
    samples = np.sin(np.arange(40960)[:, None] / 7) * 0.5
    samples[20480:] = np.random.default_rng(0).normal(size=(20480, 1)) / 32768
    levels = drawn(samples, Settings(block_size=4096))[1].get_array()
    assert -130 < levels[:, levels.shape[1] * 2 // 3 :].max() < -100
