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

from spmp_cli import Settings, atom_table, encode
from spmp_cli.parallel.workers import Workers
from spmp_cli.report.pictures import Pictures
from spmp_cli.report.plots import report_figure
from spmp_cli.report.statistics import build_report, opened
from tests.signals import float_wav, music, spmp, titled, wav

TITLE = '</title><script>document.title="x"</script><b>$x_$ & "co"'
BROWSER_FLAGS = """--headless --disable-gpu --disable-quic --no-first-run --mute-audio
--disable-background-networking --disable-component-update --disable-sync
--allow-file-access-from-files --autoplay-policy=no-user-gesture-required --enable-logging=stderr"""
# Runs in a parent page, since the report allows no script but its own. The frame is a phone's size.
PROBE = """<iframe src="page.html" width="375" height="700"></iframe><script>
onload = async () => {
  const inner = frames[0], page = inner.document, canvas = page.querySelector("canvas");
  const press = id => page.getElementById(id).click();
  const wait = () => new Promise(done => setTimeout(done, 100));
  const pictures = new Set([canvas.toDataURL()]), gains = [], Gain = inner.GainNode;
  for (const id of ["zoom-in", "show-atoms", "hear-error", "hear-decoded", "show-atoms", "reset"])
    press(id), pictures.add(canvas.toDataURL());
  const box = canvas.getBoundingClientRect(), readings = [];
  for (let y = 0; y < box.height; y += 20) {
    const place = {clientX: box.left + 150, clientY: box.top + y};
    for (const kind of ["pointerdown", "pointerup"])
      canvas.dispatchEvent(new inner.PointerEvent(kind, place));
    readings.push(page.getElementById("reading").textContent);
  }
  inner.GainNode = function (...given) { return gains[gains.length] = new Gain(...given); };
  press("play");
  while (gains.length < 3) await wait();
  const heard = [gains.map(node => node.gain.value)];
  press("hear-error");
  while (gains[2].gain.value < 0.99) await wait();
  heard.push(gains.map(node => Math.round(node.gain.value)));
  console.log("RESULT " + encodeURIComponent(JSON.stringify({
    title: page.title, heading: page.querySelector("h1").textContent, readings, heard,
    markup: page.querySelectorAll("h1 *, td *:not(meter)").length, pictures: pictures.size,
    button: page.getElementById("play").textContent, figure: page.images[0].naturalWidth,
    overflow: page.documentElement.scrollWidth > inner.innerWidth,
    seconds: [...page.querySelectorAll("audio")].map(player => player.duration)})));
};
</script>"""


def drawn(samples, settings=None, span=None):
    original = io.BytesIO(float_wav(samples, 44100))
    with opened(encode(samples, 44100, settings), original) as (decoder, audio):
        pictures = Pictures(decoder, audio, Workers(1), *(span or (0, len(samples))))
        figure = report_figure("a", build_report(decoder, audio, Workers(1)), pictures)
    return pictures, {panel.get_title(): panel for panel in figure.axes}


def tone(hertz, amplitude, frames=60000):
    return amplitude * np.sin(2 * np.pi * hertz / 44100 * np.arange(frames) + 1)[:, None]


def decibels(power):
    return 10 * np.log10(np.max(power))


@pytest.mark.parametrize("hertz", [100, 441.7, 3001, 15000])
@pytest.mark.parametrize("span", [None, (20000, 29000)])
def test_a_tone_reads_its_level_and_leaks_nowhere(hertz, span):
    pictures, panels = drawn(tone(hertz, 0.5), span=span)
    far = (pictures.edges[:-1] > 1.1 * hertz + 300) | (pictures.edges[1:] < hertz / 1.1 - 300)
    assert decibels(pictures.levels["original"][:, far]) < -120
    for name in ("original", "decoded"):
        np.testing.assert_allclose(10 * np.log10(pictures.levels[name].max(axis=1)), -6, atol=0.5)
        (mesh,) = panels[name.title()].collections
        assert mesh.get_array().max() == pytest.approx(-6, abs=0.5)
        assert mesh.axes.get_yscale() == "log"
    assert decibels(pictures.levels["error"]) < -30


def test_the_error_shows_what_was_lost():
    pictures, _ = drawn(tone(200, 0.5) + tone(15000, 5e-4))
    high = pictures.edges[1:] > 14000
    original, decoded, error = (np.median(own[:, high].max(1)) for own in pictures.levels.values())
    assert (decibels(original), decibels(error)) == pytest.approx((-66, -66), abs=0.5)
    assert decibels(decoded) < -90


def test_atoms_lie_over_their_blocks_at_their_own_level():
    samples = np.zeros((4 * 4096, 1))
    for block, amplitude in ((1, 0.5), (3, 1e-5)):
        wave = np.cos(2 * np.pi * (np.arange(4096) + 0.5) / 8)
        samples[block * 4096 : (block + 1) * 4096, 0] = amplitude * wave
    pictures, panels = drawn(samples, Settings(block_size=4096, unquantized=True))
    (lines,) = panels["2 atoms"].collections
    ends = np.array(lines.get_segments())
    np.testing.assert_allclose(ends[:, :, 0] * 44100 / 4096, [[3, 4], [1, 2]])
    np.testing.assert_allclose(ends[:, :, 1], 44100 / 8)
    np.testing.assert_allclose(lines.get_array(), [-100, -6.02], atol=0.01)
    columns = pictures.sparse.max(axis=1).reshape(4, -1)
    np.testing.assert_allclose(columns.T, [[0, 0.25, 0, 1e-10]] * columns.shape[1], rtol=1e-5)


def test_a_span_inside_one_block_has_stems():
    settings, title = Settings(block_size=4096), "The block of 4096 frames from 4096"
    pictures, panels = drawn(music(20000), settings, (5000, 5100))
    assert len(panels[title].collections[0].get_segments()) == pictures.atom_count > 0
    assert title not in drawn(music(20000), settings, (5000, 9000))[1]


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
    assert set(re.findall(r'(?:src|srcset|href)="(\w+)', page)) == {"data"}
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
    table, read = atom_table("a.spmp"), 0
    for reading in result.pop("readings"):
        if found := re.search(
            r"A (\w+) of (\S+) Hz.*index (\d+), channel (\d).* from (\d+)", reading
        ):
            key = (
                table[["index", "channel", "start"]]
                .tolist()
                .index(tuple(map(int, found.groups()[2:])))
            )
            assert table["kind"][key] == found[1]
            assert table["frequency_hz"][key] == pytest.approx(float(found[2]), abs=0.01)
            read += 1
    assert read > 2
    assert result == {
        "title": TITLE, "heading": TITLE, "markup": 0, "seconds": [15, 15, 15], "pictures": 4,
        "heard": [[0, 1, 0], [0, 0, 1]], "button": "Stop", "figure": 550, "overflow": False,
    }  # fmt: skip


def panels_of(samples, settings, span=None, narrow=False):
    original = io.BytesIO(float_wav(samples, 44100))
    with opened(encode(samples, 44100, settings), original) as (decoder, audio):
        pictures = Pictures(decoder, audio, Workers(1), *(span or (0, len(samples))))
        figure = report_figure("a", build_report(decoder, audio, Workers(1)), pictures, narrow)
    figure.draw_without_rendering()
    return {panel.get_title().split(",")[0]: panel for panel in figure.axes if panel.get_title()}


def test_an_exact_copy_has_no_octave_at_0_db():
    panel = panels_of(np.rint(music(9000) * 32768) / 32768, Settings(max_error=0))[
        "SNR of each octave"
    ]
    assert not panel.patches and "exact" in panel.texts[0].get_text()


def test_a_quiet_part_of_a_loud_block_shows_its_atoms_in_range():
    samples = music(16384, noise=1e-6) * np.where(np.arange(16384) < 4000, 1, 1e-3)[:, None]
    panels = panels_of(samples, Settings(block_size=16384), (12000, 13000))
    stems = panels["The block of 16384 frames from 0"]
    strongest = max(line.get_ydata().max() for line in stems.lines if line.get_label() == "atoms")
    assert strongest < stems.get_ylim()[1]
    assert strongest <= panels["Sparse spectrogram"].images[0].get_clim()[1]


@pytest.mark.parametrize("narrow", [False, True])
def test_stacked_time_axes_line_up(narrow):
    panels = panels_of(music(9000), Settings(), narrow=narrow)
    titles = ["Inverse local sparsity", "SNR of each block", *["Decoded"] * narrow]
    edges = [panels[title].get_window_extent().intervalx for title in titles]
    assert np.ptp(edges, axis=0).max() < 0.5
