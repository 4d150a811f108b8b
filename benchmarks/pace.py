"""Exact copies and the pursuits beside those of OTHER, another build's `spmp`, in one run.

PIECES is a folder, whose files are used as 16-bit WAV. Times are CPU times on one core, and ratios
are geometric means over the pieces. A crop is one second from a random place, as float32.
"""

import json
import os
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import click
import numpy as np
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
    run,
)
from benchmarks.quick_copy import crop_seconds, cropper

QUIETLY = "-qf", "--jobs", 1
QUICK_COPY = "--lossless --effort 1"
PURSUITS = {
    "`encode`, the default": "",
    "`--method spmp`": "--method spmp",
    "`--method mp`": "--method mp",
}
# Decoding and cropping take little time, so they are repeated this often for steadier medians.
SHORT_REPEATS = 9

Figures = dict[str, list[float]]


class Builds:
    """Ours and the other, in that order, at work on one piece."""

    def __init__(self, other: Path, wav: Path) -> None:
        self._wav = wav
        self._programs = [Path(SPMP), other]
        self._pythons = [Path(sys.executable), other.with_name("python")]
        self._files = [wav.with_name("ours.spmp"), wav.with_name("theirs.spmp")]

    def encode(self, flags: str, repeats: int = 1) -> list[float]:
        """Each one's seconds. The other methods work on the files that this leaves."""
        commands: list[Command] = [
            [program, "encode", self._wav, "-o", file, *flags.split(), *QUIETLY]
            for program, file in zip(self._programs, self._files, strict=True)
        ]
        return list(np.median([on_one_core(commands) for _ in range(repeats)], axis=0))

    def ratio_of(self, fact: str) -> float:
        ours, theirs = (json.loads(run(SPMP, "report", file, "--json")) for file in self._files)
        return float(ours[fact] / theirs[fact])

    def decoders(self) -> list[Command]:
        return [
            [program, "decode", file, "-o", self._wav.with_name("decoded.wav"), *QUIETLY]
            for program, file in zip(self._programs, self._files, strict=True)
        ]

    def croppers(self) -> list[Command]:
        return [
            cropper(file, self._wav, python)
            for python, file in zip(self._pythons, self._files, strict=True)
        ]


def on_one_core(commands: list[Command]) -> list[float]:
    """Each command's CPU seconds, when all run at once and take turns on one core.

    A shared machine has slow spells that last for seconds. In this way each falls on all alike.
    """
    core = max(os.sched_getaffinity(0))
    timer = "taskset", "--cpu-list", core, "time", "-f", "%U %S", "-o", "/dev/stdout"
    with ThreadPoolExecutor(len(commands)) as threads:
        outputs = list(threads.map(lambda command: run(*timer, *command), commands))
    return [sum(map(float, output.split())) for output in outputs]


def seconds_of(commands: list[Command]) -> list[float]:
    numbered = {str(number): command for number, command in enumerate(commands)}
    costs = in_turn(numbered, SHORT_REPEATS)
    return [cost.cpu_seconds for cost in costs.values()]


def exact_copies(other: Path, wav: Path) -> Figures:
    """For each row, our figure and the other's."""
    builds = Builds(other, wav)
    flac = wav.with_suffix(".flac")
    packed = wav.with_suffix(".wv")
    builds.encode(QUICK_COPY)
    soundfile.write(flac, *soundfile.read(wav, dtype="int16"))
    run("wavpack", "-hh", "-qy", wav, "-o", packed)
    *crops, flac_crop = crop_seconds([*builds.croppers(), cropper(flac, wav)], SHORT_REPEATS)
    unpacker = ["wvunpack", "-qy", packed, "-o", wav.with_name("decoded.wav")]
    *decodes, unpacking = seconds_of([*builds.decoders(), unpacker])
    return {
        "A crop, over soundfile's on FLAC": [crop / flac_crop for crop in crops],
        "`decode`, over `wvunpack` on `wavpack -hh`": [decode / unpacking for decode in decodes],
        "Bytes, over the other's": [builds.ratio_of("bytes"), 1],
    }


def pursuits(other: Path, wav: Path, repeats: int) -> Figures:
    """For each row, our times as fast, and for an encoder our bytes and atoms over the other's."""
    builds = Builds(other, wav)
    figures = Figures()
    for title, flags in PURSUITS.items():
        ours, theirs = builds.encode(flags, repeats)
        figures[title] = [theirs / ours, builds.ratio_of("bytes"), builds.ratio_of("atoms")]
        if not flags:
            ours, theirs = seconds_of(builds.decoders())
            figures["`decode` of the default"] = [theirs / ours]
            ours, theirs = crop_seconds(builds.croppers(), SHORT_REPEATS)
            figures["A crop of it"] = [theirs / ours]
    return figures


def print_means(titles: list[str], pieces: list[Figures]) -> None:
    """Each row's means, and then its first figure for each piece."""
    rows = [[*titles, "The first, piece by piece"]]
    for name in pieces[0]:
        columns = list(zip(*(piece[name] for piece in pieces), strict=True))
        means = [f"{geometric_mean(column):.4f}" for column in columns]
        blanks = [""] * (len(titles) - 1 - len(means))
        rows.append([name, *means, *blanks, ", ".join(f"{figure:.3f}" for figure in columns[0])])
    print_table(rows)


@click.command(help=__doc__)
@click.argument("other", type=FILE)
@click.argument("pieces", type=FOLDER)
@click.option("--seconds", type=float, help="Use only so much of each, from its middle.")
@click.option("--simd", default="avx2", help="The cap on vector instructions.")
@click.option("--repeats", default=1, help="Runs of each encoder, of which the median counts.")
def main(other: Path, pieces: Path, seconds: float | None, simd: str, repeats: int) -> None:
    require("wavpack", "wvunpack", "taskset", "time")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        # Both builds start from compiled bytecode, however they were installed.
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
        os.environ.update(SPMP_SIMD=simd, PYTHONPYCACHEPREFIX=str(folder / "bytecode"))
        warming = Builds(other, as_wav(pieces, folder, seconds=0.5)[0])
        for flags in PURSUITS.values():
            warming.encode(flags)
        wavs = as_wav(pieces, folder, seconds)
        click.echo(f"With {simd}, on {', '.join(wav.stem for wav in wavs)}.\n")
        copies = [exact_copies(other, wav) for wav in wavs]
        print_means([f"`{QUICK_COPY}`", "Ours", "The other"], copies)
        encodes = [pursuits(other, wav, repeats) for wav in wavs]
        print_means(["Beside the other", "Times as fast", "Bytes", "Atoms"], encodes)


if __name__ == "__main__":
    main()
