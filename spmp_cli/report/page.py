"""One self-contained HTML page about a file."""

import base64
import hashlib
import html
import io
import json
from importlib.resources import files
from string import Template

import numpy as np

from spmp_cli.arrays import Floats
from spmp_cli.audio.metadata.model import Metadata
from spmp_cli.audio.samples import rounded
from spmp_cli.audio.source import Shape
from spmp_cli.audio.writer import write_audio
from spmp_cli.report.pictures import ATOM, COLUMNS, ROWS, Pictures
from spmp_cli.report.plots import report_figure, save
from spmp_cli.report.spectra import decibels
from spmp_cli.report.spectrograms import COLOURS, TITLES, level_range
from spmp_cli.report.statistics import Report
from spmp_cli.report.wording import described
from spmp_cli.text import printable

# Three players of this length keep the page under about 15 MB.
EXCERPT_SECONDS, EXCERPT_FRAMES = 15, 15 * 48000
BYTE_USES = {
    "dictionary_atoms": "Atoms of the dictionary",
    "basis_atoms": "Atoms of the lapped cosine basis",
    "residual": "Residual",
    "side_information": "Block sizes, seams, steps and angles",
    "block_snrs": "Stored SNRs",
    "metadata": "Metadata",
    "framing": "Header, framing and checksums",
}


def excerpt_of(pictures: Pictures, chosen: bool) -> tuple[int, int]:
    """The frames that the page plays: the start of a `chosen` span, or else the middle."""
    frames = pictures.stop - pictures.start
    length = min(frames, EXCERPT_SECONDS * pictures.header.sample_rate, EXCERPT_FRAMES)
    start = pictures.start + (0 if chosen else (frames - length) // 2)
    return start, start + length


def render_page(name: str, report: Report, whole: Pictures, excerpt: Pictures) -> bytes:
    start, length, sounds = excerpt.start, excerpt.stop - excerpt.start, {}
    if length:
        runs = [run[:, :2] for run in excerpt.sounds(start, excerpt.stop)]
        sounds = dict(zip(excerpt.names, np.concatenate(runs, axis=2), strict=True))
    script = files(__package__).joinpath("viewer.js").read_text("utf-8")
    template = Template(files(__package__).joinpath("page.html").read_text("utf-8"))
    return template.substitute(
        script=script,
        script_hash=_base64(hashlib.sha256(script.encode()).digest()),
        data=json.dumps(_viewer_data(report, excerpt)),
        title=html.escape(printable(report.tags.get("title", name))),
        statistics="".join(
            f"<tr><th>{html.escape(label)}</th><td>{html.escape(text)}</td></tr>"
            for label, text in [("file", printable(name)), *described(report)]
        ),
        byte_use="".join(
            f'<tr><th>{BYTE_USES[use]}</th><td class="number">{size}</td>'
            f'<td class="number">{size / report.bytes:.1%}</td>'
            f'<td><meter value="{size}" max="{report.bytes}"></meter></td></tr>'
            for use, size in report.byte_use.items()
        ),
        excerpt=_caption(report, start, length),
        players="\n".join(_player(*sound, report.sample_rate) for sound in sounds.items()),
        figure=_figure(name, report, whole, narrow=False),
        narrow_figure=_figure(name, report, whole, narrow=True),
    ).encode()


def _figure(name: str, report: Report, pictures: Pictures, narrow: bool) -> str:
    save(report_figure(name, report, pictures, narrow), picture := io.BytesIO(), "figure.png")
    return _data_url("image/png", picture)


def _viewer_data(report: Report, pictures: Pictures) -> dict[str, object]:
    """Numbers and base64 alone, so that nothing in it can end its element."""
    from matplotlib import colormaps

    low, high = level_range(report, *pictures.levels.values())

    def shades(power: Floats) -> str:
        share = (decibels(power).T[::-1] - low) / (high - low)
        return _base64(np.ceil(255 * share).clip(0, 255).astype(np.uint8).tobytes())

    return {
        "rate": report.sample_rate,
        "seconds": pictures.seconds,
        "hertz": pictures.edges[[0, -1]].tolist(),
        "range": [low, high],
        "cells": [COLUMNS, ROWS],
        "palette": _base64(colormaps[COLOURS](np.arange(256), bytes=True).tobytes()),
        "levels": {name: shades(power) for name, power in pictures.levels.items()},
        "atoms": _base64(pictures.atoms.astype(ATOM.newbyteorder("<")).tobytes()),
        "atomCount": pictures.atom_count,
    }


def _caption(report: Report, start: int, length: int) -> str:
    if not length:
        return "The file holds no audio."
    times = start / report.sample_rate, (start + length) / report.sample_rate
    part = (
        "From {:.1f} s to {:.1f} s".format(*times)
        if length < report.frames
        else "The whole recording"
    )
    return (
        f"{part}, as 16-bit samples{(' of the first two channels' if report.channels > 2 else '')}."
    )


def _player(name: str, samples: Floats, sample_rate: int) -> str:
    wave, shape = io.BytesIO(), Shape(sample_rate, len(samples), "int16", samples.shape[1])
    write_audio(wave, "WAV", shape, Metadata(), [rounded(samples, "int16")])
    source = _data_url("audio/wav", wave)
    audio = f'<audio controls id="{name}" aria-label="{name}" src="{source}"></audio>'
    return f"<figure><figcaption>{TITLES[name]}</figcaption>{audio}</figure>"


def _base64(content: bytes) -> str:
    return base64.b64encode(content).decode()


def _data_url(media_type: str, content: io.BytesIO) -> str:
    return f"data:{media_type};base64,{_base64(content.getvalue())}"
