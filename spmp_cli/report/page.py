"""One self-contained HTML page about a file."""

import base64
import html
import io
from importlib.resources import files
from string import Template
from typing import TYPE_CHECKING

import numpy as np

from spmp_cli.arrays import Floats
from spmp_cli.audio.metadata.model import Metadata
from spmp_cli.audio.samples import rounded
from spmp_cli.audio.source import Shape, Source
from spmp_cli.audio.writer import write_audio
from spmp_cli.codec.decode.decoder import Decoder
from spmp_cli.parallel.workers import Workers
from spmp_cli.report.plots import save
from spmp_cli.report.statistics import Report
from spmp_cli.report.wording import described
from spmp_cli.text import printable

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# Three players of this length keep the page under about 12 MB.
EXCERPT_SECONDS, EXCERPT_FRAMES = 15, 15 * 48000
BYTE_USES = {
    "dictionary_atoms": "Atoms of the dictionary",
    "basis_atoms": "Atoms of the lapped cosine basis",
    "side_information": "Block sizes, seams, steps and angles",
    "block_snrs": "Stored SNRs",
    "metadata": "Metadata",
    "framing": "Header, framing and checksums",
}


def render_page(
    name: str,
    report: Report,
    figure: "Figure",
    decoder: Decoder,
    original: Source | None,
    workers: Workers,
) -> bytes:
    length = min(report.frames, EXCERPT_SECONDS * report.sample_rate, EXCERPT_FRAMES)
    start = (report.frames - length) // 2
    chunks = [chunk[:2] for chunk in decoder.samples(workers, start, start + length)]
    sounds = {"Decoded": np.concatenate(chunks, axis=1)} if length else {}
    if original and length:
        sounds["Original"] = original.read(start, start + length)[:2]
        sounds["Difference, at its true level"] = sounds["Original"] - sounds["Decoded"]
    picture = io.BytesIO()
    save(figure, picture, "figure.png")
    template = Template(files(__package__).joinpath("page.html").read_text("utf-8"))
    return template.substitute(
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
        figure=_data_url("image/png", picture),
    ).encode()


def _caption(report: Report, start: int, length: int) -> str:
    if not length:
        return "The file holds no audio."
    times = start / report.sample_rate, (start + length) / report.sample_rate
    part = "From {:.1f} s to {:.1f} s".format(*times) if start else "The whole recording"
    return f"{part}, as 16-bit samples{' of the first two channels' * (report.channels > 2)}."


def _player(label: str, samples: Floats, sample_rate: int) -> str:
    wave, shape = io.BytesIO(), Shape(sample_rate, len(samples), "int16", samples.shape[1])
    write_audio(wave, "WAV", shape, Metadata(), [rounded(samples, "int16")])
    audio = f'<audio controls aria-label="{label}" src="{_data_url("audio/wav", wave)}"></audio>'
    return f"<figure><figcaption>{label}</figcaption>{audio}</figure>"


def _data_url(media_type: str, content: io.BytesIO) -> str:
    return f"data:{media_type};base64,{base64.b64encode(content.getvalue()).decode()}"
