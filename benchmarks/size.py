"""Bytes at equal SNR against other codecs.

FOLDER holds mono or stereo WAV files at 32, 44.1 or 48 kHz.
"""

import io
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from pathlib import Path

import click
import numpy as np
import soundfile

from benchmarks.common import FOLDER, clips_in, geometric_mean, print_table, require
from benchmarks.peers import PEERS, Point, curve, size_at
from spmp_cli import Settings, encode_file
from spmp_cli.report.plots import new_figure

TARGETS_DB = (25, 35, 45)
CURVE_DB = (15, 20, 25, 30, 35, 40, 45, 55)
OURS = {
    "spmp default": Settings(),
    "spmp banded global": Settings(allocate="global"),
    "spmp mdct global": Settings(method="mdct", allocate="global"),
}


def point_of(clip: Path, settings: Settings) -> Point:
    summary = encode_file(clip, io.BytesIO(), settings, keep_metadata=False, verify=True, jobs=1)
    return Point(summary.bytes, summary.snr_db or 0)


def curves_of(clip: Path) -> dict[str, list[Point]]:
    ours = {
        name: [point_of(clip, replace(settings, snr_db=db)) for db in CURVE_DB]
        for name, settings in OURS.items()
    }
    return ours | {name: curve(peer, clip) for name, peer in PEERS.items()}


def cell(points: list[Point], target_db: float) -> str:
    """The size, or why there is none. A codec's smallest file may be above the target already."""
    if size := size_at(points, target_db):
        return f"{size:.0f}"
    smallest = points[0]
    return (
        f"({smallest.size:.0f} at {smallest.snr_db:.0f} dB)"
        if smallest.snr_db > target_db
        else "unreachable"
    )


def print_sizes(clips: list[Path], curves: list[dict[str, list[Point]]], target_db: float) -> None:
    sizes = [{name: size_at(points, target_db) for name, points in one.items()} for one in curves]
    rows = [[f"bytes at {target_db} dB", *curves[0]]]
    for clip, one in zip(clips, curves, strict=True):
        rows.append([clip.stem, *(cell(points, target_db) for points in one.values())])
    for own in OURS:
        ratios = [
            [ours / other for row in sizes if (ours := row[own]) and (other := row[name])]
            for name in curves[0]
        ]
        rows.append(
            [f"{own} / codec", *(f"{geometric_mean(some):.2f}" if some else "-" for some in ratios)]
        )
    print_table([*rows, ["clips compared", *(str(len(some)) for some in ratios)]])


def draw(clips: list[Path], curves: list[dict[str, list[Point]]], path: Path) -> None:
    rows = -(-len(clips) // 3)
    figure = new_figure(12, 2.6 * rows)
    for place, (clip, one) in enumerate(zip(clips, curves, strict=True), 1):
        panel, seconds = figure.add_subplot(rows, 3, place), soundfile.info(clip).duration
        for name, points in one.items():
            sizes, snrs = np.transpose(points)
            if name == "FLAC":
                panel.axvline(sizes[0] / 125 / seconds, color="0.5", linestyle=":", label=name)
            else:
                panel.plot(sizes / 125 / seconds, snrs, ".-", label=name)
        panel.set(title=clip.stem, xscale="log", xlabel="kbit/s", ylabel="SNR (dB)", ylim=(5, 60))
    figure.axes[0].legend(fontsize="x-small")
    figure.savefig(path, dpi=75)


@click.command(help=__doc__)
@click.argument("folder", type=FOLDER)
@click.option("--plot", default="rate-snr.png", type=Path, help="Where to draw the curves.")
def main(folder: Path, plot: Path) -> None:
    require(*(command.split()[0] for peer in PEERS.values() for command in peer[1:3]))
    clips = clips_in(folder)
    with ProcessPoolExecutor() as pool:
        curves = list(pool.map(curves_of, clips))
    for target_db in TARGETS_DB:
        print_sizes(clips, curves, target_db)
    draw(clips, curves, plot)


if __name__ == "__main__":
    main()
