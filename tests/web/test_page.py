"""Both pages, opened from files in a real browser."""

import io
import os
import re
from pathlib import Path

import numpy as np
import pytest

from spmp_cli import Settings, atom_table, encode, read, synthesize
from spmp_cli.bitstream.container import ContainerReader, ContainerWriter
from spmp_cli.parallel.workers import Workers
from spmp_cli.report import embedding
from spmp_cli.report.page import render_page
from spmp_cli.report.statistics import build_report, opened
from tests.signals import music, snr, spmp
from tests.web.tabs import NAME, SOUND, TITLE, heard_after, place_of, saved, settled, until

pytestmark = pytest.mark.slow


def test_the_player_plays_seeks_and_saves(player, coded):
    decoded = read(coded)[0]
    assert place_of(heard_after(player, lambda: player.keyboard.press("Space")), decoded) == 0
    until(lambda: not player.text_content("#time").startswith("0:00.0"))
    player.keyboard.press("Space")
    assert player.text_content("#play") == "Play"
    box = player.locator("#overview").bounding_box()
    player.mouse.click(box["x"] + 0.6 * box["width"], box["y"] + 9)
    # These pieces cross the fade between two groups.
    frame = place_of(heard_after(player, lambda: player.click("#play"), 5), decoded)
    assert abs(frame - 96000) < 200
    assert abs(saved(player) - decoded).max() <= 2**-15


def test_the_slider_keeps_the_strongest_atoms(player, coded):
    table, before = atom_table(coded), player.locator("#picture").screenshot()
    assert f"{len(table):,} of {len(table):,} atoms" in player.text_content("#count")
    player.click("#play")
    until(lambda: player.evaluate("pieces.length") > 12)
    heard = heard_after(player, lambda: player.fill("#kept", "100"), 4)[3200:]
    count = int(settled(player).text_content("#count").split()[0].replace(",", ""))
    kept = synthesize(table[abs(table["coefficient"]).argsort()[-count:]])
    assert count == pytest.approx((5 * len(table)) ** 0.5, rel=0.1)
    assert f"SR {SOUND.size / count:.1f}" in player.text_content("#count")
    place_of(heard, kept)
    assert abs(saved(player) - kept).max() <= 2**-15
    shown = float(re.search(r"SNR (\S+) dB", player.text_content("#snr"))[1])
    assert shown == pytest.approx(snr(read(coded)[0], kept), abs=0.06)
    assert player.locator("#picture").screenshot() != before


def test_a_dragged_selection_loops(player, coded):
    box = player.locator("#picture").bounding_box()
    player.mouse.move(box["x"] + 300, box["y"] + 30)
    player.mouse.down()
    player.mouse.move(box["x"] + 309, box["y"] + 30)
    player.mouse.up()
    heard = heard_after(player, lambda: player.keyboard.press("Space"), 2).reshape(2, -1)
    assert np.array_equal(*heard) and place_of(heard[0], read(coded)[0]) > 37000
    player.keyboard.press("l")
    assert player.get_attribute("#loop", "aria-pressed") == "false"


def test_the_readout_names_a_real_atom(player, coded):
    box, table, found = player.locator("#picture").bounding_box(), atom_table(coded), 0
    player.keyboard.press("+")
    for y in range(90, int(box["height"]), 25):
        settled(player).mouse.move(box["x"] + 300, box["y"] + y)
        player.wait_for_timeout(30)
        pattern = r"A (\w+) of (\S+) Hz.*coefficient (\S+), channel (\d).* from (\d+)"
        if atom := re.match(pattern, player.text_content("#reading")):
            own = table[(table["start"] == int(atom[5])) & (table["channel"] == int(atom[4]))]
            own = own[(own["kind"] == atom[1]) & (abs(own["frequency_hz"] - float(atom[2])) < 0.01)]
            assert own["coefficient"].tolist() == pytest.approx([float(atom[3])], rel=1e-4)
            found += 1
    assert found > 2


def check_text_and_width(tab):
    assert tab.title() == tab.text_content("h1") == TITLE and NAME in tab.text_content("#facts")
    assert tab.locator("h1 *, td *, th *").count() == 0
    tab.set_viewport_size({"width": 360, "height": 700})
    assert tab.evaluate("document.documentElement.scrollWidth") <= 360


def test_tags_stay_text_and_damage_is_named(player, coded):
    check_text_and_width(player)
    for data, cause in ((b"RIFF", "bad.spmp: not a .spmp file"), (coded[:-9], "cut short")):
        player.set_input_files("#file", {"name": "bad.spmp", "mimeType": "", "buffer": data})
        until(lambda cause=cause: cause in player.text_content("#problem"))


def test_an_exact_copy_is_saved_exactly(player):
    for kind in ("uint8", "int24", "float32"):
        data = encode(music(3001, 3), 8000, Settings(max_error=0), sample_format=kind)
        player.set_input_files("#file", {"name": kind, "mimeType": "", "buffer": data})
        until(lambda kind=kind: player.title() == kind)
        assert np.array_equal(saved(player), read(data)[0])


def test_an_hours_file_plays_from_anywhere_before_it_is_all_read(player, coded):
    reader = ContainerReader(io.BytesIO(coded))
    group, frames = next(reader.groups()), reader.header.group_frames
    writer = ContainerWriter(reader.header._replace(frames=1800 * frames), [])
    groups = (writer.group(number, 0, group.payload, 35.0) for number in range(1800))
    Path("hour.spmp").write_bytes(writer.opening + b"".join(groups))
    player.set_input_files("#file", "hour.spmp")
    until(lambda: player.title() == "hour.spmp")
    box = player.locator("#overview").bounding_box()
    player.mouse.click(box["x"] + 0.9 * box["width"], box["y"] + 9)
    heard = heard_after(player, lambda: player.click("#play"))
    place_of(heard, read("hour.spmp", frames=2 * frames)[0])
    assert player.text_content("#time").startswith("55:")


def test_a_report_holds_the_whole_file_in_few_bytes(visit, coded):
    spmp("report", NAME, "--html", "a.html")
    assert os.path.getsize("a.html") < 2 * len(coded) + 300_000
    tab = settled(visit("a.html"))
    assert abs(saved(tab) - read(coded)[0]).max() <= 2**-15 and tab.is_hidden("#sources")
    check_text_and_width(tab)


def test_a_report_switches_between_original_decoded_and_error(visit, coded):
    spmp("report", NAME, "--original", "a.wav", "--html", "a.html")
    tab, decoded, pictures = settled(visit("a.html")), read(coded)[0], set()
    for name, sound in (("original", SOUND), ("error", decoded - SOUND), ("decoded", decoded)):
        tab.click(f"#hear-{name}")
        tab.press("#picture", "Home")
        tab.wait_for_timeout(100)
        frame = place_of(heard_after(tab, lambda: tab.keyboard.press("Space")), sound)
        tab.keyboard.press("Space")
        assert frame == (0 if name == "decoded" else 20000)  # where the middle 15 s begin
        pictures.add(settled(tab).evaluate("document.getElementById('picture').toDataURL()"))
    assert len(pictures) == 3 and tab.evaluate("document.images[0].naturalWidth") > 500
    check_text_and_width(tab)


def test_a_file_that_is_too_large_gives_a_span(visit, coded, monkeypatch):
    monkeypatch.setattr(embedding, "LARGEST_FILE", len(coded) // 3)
    said = []
    with opened(coded) as (decoder, _), Workers(1) as workers:
        report = build_report(decoder, None, workers)
        content = render_page("a", report, decoder, None, workers, (50000, 60000), said.append)
    Path("a.html").write_bytes(content)
    tab = settled(visit("a.html"))
    assert "only the span from 6.1 s" in tab.text_content("body") and "from 6.1 s" in said[0]
    assert place_of(saved(tab)[64:-64, 0], read(coded)[0]) == 49152 + 64
    assert tab.text_content("#time").startswith("0:06.3")


def test_a_slider_that_is_moved_before_the_atoms_are_counted(player, coded):
    early = """() => new MutationObserver(() => {
        kept.value = 0;
        kept.dispatchEvent(new Event("input"));
    }).observe(document.querySelector("h1"), { childList: true })"""
    player.evaluate(early)
    player.set_input_files("#file", {"name": "b.spmp", "mimeType": "", "buffer": coded})
    until(lambda: player.text_content("#count").startswith("5 of "))
