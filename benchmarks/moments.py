"""What the guarantee in every moment costs, beside the SPMP of a release that lacks it.

Each figure is a geometric mean over the WAV files in CLIPS. Times are of whole commands on one
core: one for each clip, and one for the whole folder, in which the start-up counts only once.
"""

import tempfile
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
    run,
)
from spmp_cli import read


def worst_moment_db(clip: Path, packed: Path) -> float:
    """For 16-bit clips at 44.1 or 48 kHz, measured without any of the encoder's code."""
    original = soundfile.read(clip, always_2d=True)[0]
    starts = np.arange(0, len(original), 2048)
    error = read(packed, always_2d=True)[0] - original
    signal, errors = (np.add.reduceat(own**2, starts) for own in (original, error))
    counted = errors > np.diff(starts, append=len(original))[:, None] * 2.0**-30
    with np.errstate(divide="ignore"):
        return float(10 * np.log10((signal[counted] / errors[counted]).min(initial=np.inf)))


@click.command(help=__doc__)
@click.argument("spmp", type=FILE)
@click.argument("folder", metavar="CLIPS", type=FOLDER)
@click.option("--repeats", default=3)
def main(spmp: Path, folder: Path, repeats: int) -> None:
    clips = clips_in(folder)
    columns = [
        [
            "",
            "bytes over theirs (1.17)",
            "time over theirs, each clip (1.15)",
            "time over theirs, the folder",
            "--moment-snr 35 over --block-size 2048 (0.90)",
            "--moment-snr off over theirs (1.01)",
            "worst moment, dB",
            "theirs",
        ]
    ]
    for method in ("banded", "mdct"):
        with tempfile.TemporaryDirectory() as name:
            columns.append([method, *_figures(spmp, folder, clips, method, Path(name), repeats)])
    print_table([list(row) for row in zip(*columns, strict=True)])


def _figures(
    spmp: Path, folder: Path, clips: list[Path], method: str, scratch: Path, repeats: int
) -> list[str]:
    def command(program: object, source: Path, *flags: object) -> list[object]:
        return [program, "encode", source, "--method", method, "-qf", *flags]

    def packed(program: object, *flags: object) -> list[Path]:
        place = Path(tempfile.mkdtemp(dir=scratch))
        run(*command(program, folder, "--output-dir", place, *flags))
        return [place / clip.relative_to(folder).with_suffix(".spmp") for clip in clips]

    def growth(new: list[Path], old: list[Path]) -> float:
        pairs = zip(new, old, strict=True)
        return geometric_mean(a.stat().st_size / b.stat().st_size for a, b in pairs)

    def slowdown(source: Path) -> float:
        flags = "--jobs", 1, "--output-dir", scratch
        commands = {str(one): command(one, source, *flags) for one in (SPMP, spmp)}
        new, old = in_turn(dict(commands), repeats).values()
        return new.cpu_seconds / old.cpu_seconds

    ours, theirs = packed(SPMP), packed(spmp)
    ratios = (
        growth(ours, theirs),
        geometric_mean(map(slowdown, clips)),
        slowdown(folder),
        growth(packed(SPMP, "--moment-snr", 35), packed(SPMP, "--block-size", 2048)),
        growth(packed(SPMP, "--moment-snr", "off"), theirs),
    )
    worst = (min(map(worst_moment_db, clips, files)) for files in (ours, theirs))
    return [*(f"{one:.3f}" for one in ratios), *(f"{one:.2f}" for one in worst)]


if __name__ == "__main__":
    main()
