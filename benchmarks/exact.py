"""Exact and bounded copies of the 16-bit WAV files in FOLDER, beside FLAC, WavPack and SZ3.

Sizes are geometric means over that of `flac -8` with no padding or seek table. Under a bound, FLAC
and WavPack get the samples rounded to steps of twice the bound plus one.
"""

import tempfile
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from typing import Any

import click
import numpy as np
import soundfile
from numpy.typing import NDArray

from benchmarks.common import (
    FILE,
    FOLDER,
    SPMP,
    Command,
    clips_in,
    geometric_mean,
    in_turn,
    join,
    print_table,
    require,
    run,
)
from spmp_cli import Settings, encode, read, report_file
from spmp_cli.pursuit._mp_steps import instruction_set

TARGETS = {0: "0.93, 1.03", 2: "0.92", 16: "0.65", 128: "0.30"}


def sz3_bytes(samples: NDArray[Any], bound: int) -> int:
    """Its errors are under half a step more, so they round to within the bound."""
    from pysz import sz, szConfig, szErrorBoundMode

    config = szConfig()
    config.errorBoundMode, config.absErrorBound = szErrorBoundMode.ABS, bound + 0.499
    return sum(len(sz.compress(np.float32(row).copy(), config)[0]) for row in samples.T)


def ratios(bound: int, clip: Path) -> list[float]:
    """Both methods, WavPack and SZ3 over FLAC, and the default's share of bytes in atoms."""
    samples, rate = soundfile.read(clip, dtype="int16", always_2d=True)
    files = [
        encode(samples, rate, Settings(method=m, max_error=bound), jobs=1)
        for m in ("banded", "mdct")
    ]
    for data in files:
        if np.abs(read(data, always_2d=True)[0] * 32768 - samples).max() > bound:
            raise click.ClickException(f"{clip} misses the bound of {bound}")
    with tempfile.TemporaryDirectory() as name:
        wav = Path(name) / "a.wav"
        soundfile.write(wav, np.rint(samples / (2 * bound + 1)).astype(np.int16), rate)
        run("flac", "-8", "--no-padding", "--no-seektable", wav)
        run("wavpack", "-hh", "-x3", wav)
        flac, wavpack = (wav.with_suffix(suffix).stat().st_size for suffix in (".flac", ".wv"))
    sizes = *map(len, files), wavpack, sz3_bytes(samples, bound)
    in_atoms = report_file(files[0]).byte_use["dictionary_atoms"] / len(files[0])
    return [*(size / flac for size in sizes), in_atoms]


def time_rows(stereo: tuple[Path, ...], repeats: int) -> list[list[str]]:
    with tempfile.TemporaryDirectory() as name:
        folder, quiet = Path(name), ("-qf", "--jobs", 1)
        wav, out = join(stereo, folder / "a.wav", 30), ("-f", "-o", folder / "out.wav")
        commands: dict[str, Command] = {"encode flac": ["flac", "-8f", wav]}
        commands["decode flac"] = ["flac", "-d", folder / "a.flac", *out]
        for kind, flags in (("default", ()), ("lossless", ("--lossless",))):
            coded = folder / f"{kind}.spmp"
            commands[f"encode {kind}"] = [SPMP, "encode", wav, "-o", coded, *flags, *quiet]
            commands[f"decode {kind}"] = [SPMP, "decode", coded, *out, *quiet]
        costs = in_turn(commands, repeats)
    rows = [[f"--lossless, {instruction_set()}", "over the default", "target", "over flac", "MB"]]
    for job, target in (("encode", "1.5"), ("decode", "2")):
        own, usual, flac = (costs[f"{job} {kind}"] for kind in ("lossless", "default", "flac"))
        times = (f"{own.cpu_seconds / other.cpu_seconds:.2f}" for other in (usual, flac))
        rows.append([job, next(times), target, next(times), f"{own.peak_mb:.0f}"])
    return rows


@click.command(help=__doc__)
@click.argument("folder", type=FOLDER)
@click.argument("stereo", type=FILE, nargs=-1)
@click.option("--repeats", default=3)
def main(folder: Path, stereo: tuple[Path, ...], repeats: int) -> None:
    require("flac", "wavpack")
    rows = [["bound", "banded", "worst", "target", "mdct", "WavPack", "SZ3", "bytes in atoms"]]
    with ProcessPoolExecutor() as pool:
        for bound, target in TARGETS.items():
            table = np.array(list(pool.map(partial(ratios, bound), clips_in(folder))))
            own, *others = (f"{geometric_mean(column):.3f}" for column in table.T[:4])
            worst, in_atoms = f"{table[:, 0].max():.3f}", f"{table[:, 4].mean():.0%}"
            rows.append([str(bound), own, worst, target, *others, in_atoms])
    print_table(rows)
    if stereo:
        print_table(time_rows(stereo, repeats))


if __name__ == "__main__":
    main()
