"""Bytes at equal SNR against other codecs, and Zimtohrli's score against Opus at equal bytes.

FOLDER holds mono or stereo WAV files at 32, 44.1 or 48 kHz.
"""

import statistics
import tempfile
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import click
import numpy as np
import soundfile
from scipy.signal import resample_poly

from benchmarks.common import FOLDER, clips_in, geometric_mean, print_table, require
from benchmarks.peers import PEERS, Point, curve, round_trip, size_at
from spmp_cli import Settings, decode_file, encode_file
from spmp_cli.arrays import Floats
from spmp_cli.report.plots import new_figure

TARGETS_DB = (25, 35, 45)
CURVE_DB = (15, 20, 25, 30, 35, 40, 45, 55)
JUDGE_RATE = 48000


def spmp_trip(clip: Path, settings: Settings) -> tuple[Point, Floats]:
    with tempfile.TemporaryDirectory() as name:
        coded, decoded = Path(name) / "a.spmp", Path(name) / "a.wav"
        summary = encode_file(clip, coded, settings, keep_metadata=False, verify=True, jobs=1)
        decode_file(coded, decoded)
        samples = soundfile.read(decoded, always_2d=True)[0]
    return Point(summary.bytes, summary.snr_db or 0), samples


def curves_of(clip: Path) -> dict[str, list[Point]]:
    ours = [spmp_trip(clip, Settings(snr_db=db, allocate="global"))[0] for db in CURVE_DB]
    return {"spmp": ours, **{name: curve(peer, clip) for name, peer in PEERS.items()}}


def opinion(original: Floats, decoded: Floats, rate: int) -> float:
    """Zimtohrli's mean opinion score, from 1 to 5, averaged over the channels."""
    import zimtohrli

    ours, theirs = (
        resample_poly(sound, JUDGE_RATE, rate).T.astype(np.float32, order="C")
        for sound in (original, decoded)
    )
    return statistics.fmean(map(zimtohrli.mos_from_signals, ours, theirs))


def scores_of(clip: Path) -> list[float]:
    """Opus gets the bytes of spmp's defaults. If it cannot go so low, spmp gets Opus's."""
    original, rate = soundfile.read(clip, always_2d=True)
    point, ours = spmp_trip(clip, Settings())
    low, high = 6.0 * original.shape[1], 256.0 * original.shape[1]
    for _ in range(11):
        middle = (low * high) ** 0.5
        size, theirs = round_trip(PEERS["Opus"], middle, clip)
        low, high = (middle, high) if size < point.size else (low, middle)
    if abs(size / point.size - 1) > 0.03:
        kbps = size / 125 * rate / len(original)
        point, ours = spmp_trip(clip, Settings(bitrate_kbps=kbps, allocate="block"))
    return [point.size, size, opinion(original, ours, rate), opinion(original, theirs, rate)]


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
    means, reached = ["spmp / codec"], ["clips compared"]
    for name in curves[0]:
        ratios = [ours / other for row in sizes if (ours := row["spmp"]) and (other := row[name])]
        means.append(f"{geometric_mean(ratios):.2f}" if ratios else "-")
        reached.append(str(len(ratios)))
    print_table([*rows, means, reached])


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
        curves, scores = list(pool.map(curves_of, clips)), list(pool.map(scores_of, clips))
    for target_db in TARGETS_DB:
        print_sizes(clips, curves, target_db)
    rows = [["Zimtohrli at equal bytes", "spmp bytes", "Opus bytes", "spmp MOS", "Opus MOS"]]
    for clip, score in zip(clips, scores, strict=True):
        rows.append([clip.stem, *map(str, score[:2]), *(f"{mos:.2f}" for mos in score[2:])])
    print_table([*rows, ["mean", "", "", *(f"{mos:.2f}" for mos in np.mean(scores, axis=0)[2:])]])
    draw(clips, curves, plot)


if __name__ == "__main__":
    main()
