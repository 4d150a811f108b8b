"""A report as a page: the player, with the file and its statistics inside."""

import base64
import html
import io
import json

import numpy as np

from spmp_cli.arrays import Floats
from spmp_cli.audio.source import Source
from spmp_cli.bitstream.container import ContainerWriter, StoredGroup
from spmp_cli.codec.decode.decoder import Decoder
from spmp_cli.parallel.workers import Workers
from spmp_cli.report.pictures import COLUMNS, Pictures
from spmp_cli.report.plots import report_figure, save
from spmp_cli.report.spectra import decibels
from spmp_cli.report.spectrograms import level_range
from spmp_cli.report.statistics import Report
from spmp_cli.report.wording import described
from spmp_cli.text import printable
from spmp_cli.web import page

# The original is not compressed, so only this much of it goes in.
EXCERPT_SECONDS, EXCERPT_FRAMES = 15, 15 * 48000
# A browser holds the page's text several times over, so a larger file gives only a span.
LARGEST_FILE = 32 << 20
BYTE_USES = {
    "dictionary_atoms": "Atoms of the dictionary",
    "basis_atoms": "Atoms of the lapped cosine basis",
    "residual": "Residual",
    "side_information": "Block sizes, seams, steps and angles",
    "block_snrs": "Stored SNRs",
    "metadata": "Metadata",
    "framing": "Header, framing and checksums",
}


def render_page(
    name: str,
    report: Report,
    decoder: Decoder,
    original: Source | None,
    workers: Workers,
    span: tuple[int, int] | None,
) -> bytes:
    """`span` has the frames that the user has asked to see."""
    coded, origin, end = _embedded(decoder, span[0] if span else 0)
    start, stop = (span[0], min(span[1], end)) if span else (origin, end)
    data: dict[str, object] = {"name": name, "origin": origin}
    notes, figures = [], ""
    if span and start < stop:
        data["view"] = start - origin, stop - origin
    if end - origin < report.frames:
        held = _between(report, origin, end)
        notes.append(f"The file is too large for a page, so this one holds only the span {held}.")
    if original and start < stop:
        length = min(stop - start, EXCERPT_SECONDS * report.sample_rate, EXCERPT_FRAMES)
        first = start if span else (start + stop - length) // 2
        seen = excerpt = Pictures(decoder, original, workers, first, first + length)
        data["original"] = _excerpt(report, excerpt, original, origin)
        if length < report.frames:
            notes.append(
                f"The original and the error play {_between(report, first, first + length)}."
            )
            seen = Pictures(decoder, original, workers, *(span or (0, report.frames)))
        figures = _figures(name, report, seen)
    return page(
        printable(report.tags.get("title", name)),
        notes="".join(f"<p>{note}</p>" for note in notes),
        facts="".join(
            f"<tr><th>{html.escape(label)}</th><td>{html.escape(text)}</td></tr>"
            for label, text in [("file", printable(name)), *described(report)]
        ),
        byte_use=_byte_use(report),
        figures=figures,
        report=json.dumps(data).replace("<", "\\u003c"),  # so that nothing can end its element
        coded=_base64(coded),
    )


def _embedded(decoder: Decoder, wanted: int) -> tuple[bytes, int, int]:
    """A `.spmp` file and the frames that it holds: all, or as many groups from `wanted` as fit."""
    header, container = decoder.header, decoder.container
    if container.size <= LARGEST_FILE:
        return container.read(0, container.size), 0, header.frames
    first, groups, size = header.group_at(wanted), list[StoredGroup](), 0
    for stored in container.groups(first):
        if isinstance(stored, StoredGroup) and stored.number >= first:
            size += len(stored.payload)
            if groups and size > LARGEST_FILE:
                break
            groups.append(stored)
    start, stop = header.group_span(first)[0], header.group_span(groups[-1].number)[1]
    writer = ContainerWriter(header._replace(frames=stop - start), [])
    parts = (writer.group(number, own.fade, own.payload, 0.0) for number, own in enumerate(groups))
    return writer.opening + b"".join(parts), start, stop


def _excerpt(
    report: Report, pictures: Pictures, original: Source, origin: int
) -> dict[str, object]:
    """As `Excerpt` in player.js."""
    low, high = level_range(report, *pictures.levels.values())
    is_float = original.sample_format not in ("uint8", "int16")
    samples = original.read(pictures.start, pictures.stop, every_bit=True)[:2].clip(-1e30, 1e30)

    def shades(power: Floats) -> str:
        share = (decibels(power).T[::-1] - low) / (high - low)
        return _base64(np.ceil(255 * share).clip(0, 255).astype(np.uint8).tobytes())

    return {
        "from": pictures.start - origin,
        "to": pictures.stop - origin,
        "isFloat": is_float,
        "samples": _base64(
            (samples.astype("<f4") if is_float else (samples * 32768).astype("<i2")).tobytes()
        ),
        "hertz": pictures.edges[[0, -1]].tolist(),
        "columns": COLUMNS,
        "shades": {name: shades(power) for name, power in pictures.levels.items()},
    }


def _byte_use(report: Report) -> str:
    rows = "".join(
        f'<tr><th>{BYTE_USES[use]}</th><td class="number">{size}</td>'
        f'<td class="number">{size / report.bytes:.1%}</td></tr>'
        for use, size in report.byte_use.items()
    )
    return f"<section><h2>Where the bytes went</h2><table>{rows}</table></section>"


def _figures(name: str, report: Report, pictures: Pictures) -> str:
    def figure(narrow: bool) -> str:
        save(report_figure(name, report, pictures, narrow), picture := io.BytesIO(), "figure.png")
        return f"data:image/png;base64,{_base64(picture.getvalue())}"

    return (
        f'<h2>Figures</h2><picture><source media="(max-width: 44em)" srcset="{figure(True)}">'
        f'<img src="{figure(False)}" alt="Spectrograms, atoms, local sparsity, and SNRs"></picture>'
    )


def _between(report: Report, start: int, stop: int) -> str:
    return f"from {start / report.sample_rate:.1f} s to {stop / report.sample_rate:.1f} s"


def _base64(content: bytes) -> str:
    return base64.b64encode(content).decode()
