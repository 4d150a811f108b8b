"""`--lossless --effort 1` beside `wavpack -hh`, and beside OTHER, another build's `spmp`.

Times are of whole commands on one core: on PIECES, and on 2,000 cuts of 0.1 s from them.
"""

import tempfile
from pathlib import Path

import click
import soundfile

from benchmarks.common import (
    FILE,
    FOLDER,
    SPMP,
    Command,
    as_wav,
    geometric_mean,
    in_turn,
    print_table,
    require,
)

FLAGS, SHORT_FILES = ("--lossless", "--effort", 1, "-qf", "--jobs", 1), 2000


def over_wavpack(wav: Path, repeats: int) -> tuple[float, float]:
    """The ratios of time and of bytes."""
    files = wav.with_suffix(".spmp"), wav.with_suffix(".wv")
    commands: dict[str, Command] = {
        "ours": [SPMP, "encode", wav, *FLAGS],
        "theirs": ["wavpack", "-hh", "-qy", wav, "-o", files[1]],
    }
    ours, theirs = in_turn(commands, repeats).values()
    return ours.cpu_seconds / theirs.cpu_seconds, files[0].stat().st_size / files[1].stat().st_size


def on_short_files(other: Path, wavs: list[Path], folder: Path) -> float:
    each = SHORT_FILES // len(wavs)
    for wav in wavs:
        samples, rate = soundfile.read(wav, dtype="int16")
        for number in range(each):
            cut = samples[number * (len(samples) - rate) // each :][: rate // 10]
            soundfile.write(folder / f"{wav.stem}-{number}.wav", cut, rate)
    commands: dict[str, Command] = {
        str(own): [own, "encode", folder, *FLAGS] for own in (SPMP, other)
    }
    ours, theirs = in_turn(commands, 1).values()
    return ours.cpu_seconds / theirs.cpu_seconds


@click.command(help=__doc__)
@click.argument("other", type=FILE)
@click.argument("pieces", type=FOLDER)
@click.argument("clips", type=FOLDER)
@click.option("--repeats", default=3)
def main(other: Path, pieces: Path, clips: Path, repeats: int) -> None:
    require("wavpack")
    rows = [["over wavpack -hh", "time", "bytes"]]
    with tempfile.TemporaryDirectory() as name:
        wavs = as_wav(pieces, Path(name))
        ratios = [over_wavpack(wav, repeats) for wav in wavs]
        means = [geometric_mean(own) for own in zip(*ratios, strict=True)]
        for title, own in zip([*(wav.stem for wav in wavs), "mean"], [*ratios, means], strict=True):
            rows.append([title, f"{own[0]:.2f}", f"{own[1]:.3f}"])
        sizes = [over_wavpack(wav, 1)[1] for wav in as_wav(clips, Path(name))]
        rows.append(["the clips", "", f"{geometric_mean(sizes):.3f}"])
        (short := Path(name, "short")).mkdir()
        rows.append(["short files, over OTHER", f"{on_short_files(other, wavs, short):.2f}", ""])
    print_table(rows)


if __name__ == "__main__":
    main()
