"""Exact copies beside WavPack, FLAC and the SPMP of another release, on the WAV files in CLIPS.

The floats are the clips under a gain, a filter and a fade. Sizes are geometric means.
"""

import tempfile
from collections.abc import Callable
from pathlib import Path

import click
import numpy as np
import soundfile

from benchmarks.common import (
    FILE,
    FOLDER,
    SPMP,
    clips_in,
    geometric_mean,
    in_turn,
    print_table,
    require,
    run,
)  # fmt: skip
from spmp_cli import Settings, encode_file, report_file
from spmp_cli.arrays import Floats
from spmp_cli.pursuit._mp_steps import instruction_set


def filtered(samples: Floats) -> Floats:
    taps = np.hanning(33) * np.sinc(np.arange(-16, 17) * 0.4) * 0.4
    return np.transpose([np.convolve(row, taps, "same") for row in samples.T])


def faded(samples: Floats) -> Floats:
    return samples * np.linspace(1, 0, len(samples))[:, None] ** 2


EDITS: dict[str, Callable[[Floats], Floats]] = {
    "a gain": lambda samples: samples * 0.7371,
    "a filter": filtered,
    "a fade": faded,
    "all three": lambda samples: faded(filtered(samples * 0.7371)),
}


def over_peer(source: Path, *peer: object) -> float:
    run(*peer, source, "-o", theirs := source.with_suffix(".flac" if peer[0] == "flac" else ".wv"))
    summary = encode_file(
        source, source.with_suffix(".spmp"), Settings(max_error=0), overwrite=True
    )
    return summary.bytes / theirs.stat().st_size


def float_ratio(clip: Path, edit: Callable[[Floats], Floats], folder: Path) -> float:
    samples, rate = soundfile.read(clip, always_2d=True)
    soundfile.write(source := folder / "a.wav", edit(samples), rate, "FLOAT")
    return over_peer(source, "wavpack", "-hh", "-y")


def smooth_ratio(folder: Path) -> float:
    """A synthesiser's bass drum: a sine that falls from 195 to 45 Hz, in 24 bits."""
    seconds = np.arange(22050) / 44100
    cycles = 45 * seconds + 6 - 6 * np.exp(-25 * seconds)
    hit = 0.95 * np.exp(-3 * seconds) * np.sin(2 * np.pi * cycles)
    soundfile.write(source := folder / "a.wav", hit, 44100, "PCM_24")
    return over_peer(source, "flac", "-8f", "--no-padding")


def integer_ratios(spmp: Path, clips: Path, folder: Path, repeats: int) -> tuple[float, float]:
    """Bytes without the records, and the time of one command for all the clips."""
    flags = "--lossless", "-qf", "--jobs", 1, "--output-dir"
    programs = {"ours": SPMP, "theirs": spmp}
    ours, theirs = in_turn(
        {who: [own, "encode", clips, *flags, folder / who] for who, own in programs.items()},
        repeats,
    ).values()
    sizes = [
        geometric_mean(
            report.bytes - report.byte_use["metadata"]
            for report in map(report_file, (folder / who).rglob("*.spmp"))
        )
        for who in programs
    ]
    return sizes[0] / sizes[1], ours.cpu_seconds / theirs.cpu_seconds


@click.command(help=__doc__)
@click.argument("spmp", type=FILE)
@click.argument("clips", type=FOLDER)
@click.option("--repeats", default=3)
def main(spmp: Path, clips: Path, repeats: int) -> None:
    require("flac", "wavpack")
    rows = [["", "ratio", "worst", "target"]]
    with tempfile.TemporaryDirectory() as name:
        for title, edit in EDITS.items():
            own = [float_ratio(clip, edit, Path(name)) for clip in clips_in(clips)]
            figures = f"{geometric_mean(own):.3f}", f"{max(own):.3f}"
            rows.append([f"floats after {title}, over wavpack -hh", *figures, "1.00"])
        rows.append(["a smooth bass, over flac -8", f"{smooth_ratio(Path(name)):.3f}", "", "1.05"])
        size, time = integer_ratios(spmp, clips, Path(name), repeats)
    rows.append(["integers, bytes over theirs", f"{size:.4f}", "", "1.003"])
    rows.append([f"integers, time over theirs, {instruction_set()}", f"{time:.2f}", "", "1.1"])
    print_table(rows)


if __name__ == "__main__":
    main()
