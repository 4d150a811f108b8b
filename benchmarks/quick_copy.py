"""`--lossless --effort 1` beside `wavpack -hh` and FLAC, in CPU time on one core.

Encoding and decoding are whole commands. A crop is one second from a random place, as float32.
"""

import sys
import tempfile
from pathlib import Path

import click
import numpy as np
import soundfile

from benchmarks.common import (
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

FLAGS = "--lossless", "--effort", 1, "-qf", "--jobs", 1
CROP_TIMER = """
import sys, time, numpy, soundfile, {module}
sound = soundfile.info(sys.argv[2])
starts = numpy.random.default_rng(0).integers(sound.frames - sound.samplerate, size=41).tolist()
for count, start in enumerate(starts):
    if count == 1:  # the first crop loads modules and tables
        began = time.thread_time()
    {module}.read(sys.argv[1], start=start, frames=sound.samplerate, dtype="float32")
print(time.thread_time() - began)
"""


def cropper(file: Path, wav: Path, python: Path | str = sys.executable) -> Command:
    """A command that prints the seconds for 40 crops of `file`, which is a copy of `wav`."""
    module = "spmp_cli" if file.suffix == ".spmp" else "soundfile"
    return [python, "-I", "-c", CROP_TIMER.format(module=module), file, wav]


def crop_seconds(croppers: list[Command], repeats: int) -> list[float]:
    rounds = [[float(run(*command)) for command in croppers] for _ in range(repeats)]
    return list(np.median(rounds, axis=0))


def over_wavpack(wav: Path, repeats: int) -> tuple[float, float]:
    """The ratios of time and of bytes."""
    files = wav.with_suffix(".spmp"), wav.with_suffix(".wv")
    commands: dict[str, Command] = {
        "ours": [SPMP, "encode", wav, *FLAGS],
        "theirs": ["wavpack", "-hh", "-qy", wav, "-o", files[1]],
    }
    ours, theirs = in_turn(commands, repeats).values()
    return ours.cpu_seconds / theirs.cpu_seconds, files[0].stat().st_size / files[1].stat().st_size


def reading_ratios(wav: Path, repeats: int) -> tuple[float, float]:
    """The ratios of time for decoding and for a crop, on the files that `over_wavpack` has left."""
    copy, packed, flac = (wav.with_suffix(suffix) for suffix in (".spmp", ".wv", ".flac"))
    decoded = wav.with_name("decoded.wav")
    soundfile.write(flac, *soundfile.read(wav, dtype="int16"))
    commands: dict[str, Command] = {
        "ours": [SPMP, "decode", copy, "-o", decoded, "-qf", "--jobs", 1],
        "theirs": ["wvunpack", "-qy", packed, "-o", decoded],
    }
    ours, theirs = in_turn(commands, repeats).values()
    our_crops, flac_crops = crop_seconds([cropper(copy, wav), cropper(flac, wav)], repeats)
    return ours.cpu_seconds / theirs.cpu_seconds, our_crops / flac_crops


@click.command(help=__doc__)
@click.argument("pieces", type=FOLDER)
@click.argument("clips", type=FOLDER)
@click.option("--repeats", default=5)
def main(pieces: Path, clips: Path, repeats: int) -> None:
    require("wavpack", "wvunpack")
    with tempfile.TemporaryDirectory() as name:
        wavs = as_wav(pieces, Path(name))
        encodes = [over_wavpack(wav, repeats)[0] for wav in wavs]
        decodes, crops = zip(*(reading_ratios(wav, repeats) for wav in wavs), strict=True)
        sizes = [over_wavpack(wav, 1)[1] for wav in as_wav(clips, Path(name))]
    figures = {
        "Bytes over those of `wavpack -hh`, on the clips": sizes,
        "`encode` over `wavpack -hh`": encodes,
        "`decode` over `wvunpack`": list(decodes),
        "A crop of 1 s by `read`, over soundfile's on FLAC": list(crops),
    }
    rows = [["`--lossless --effort 1`", "Mean", "Worst"]]
    for title, ratios in figures.items():
        rows.append([title, f"{geometric_mean(ratios):.2f}", f"{max(ratios):.2f}"])
    print_table(rows)


if __name__ == "__main__":
    main()
