"""Whole commands beside those of another release's SPMP, on one core and under one SPMP_SIMD.

STEREO are clips that are joined and repeated. Sets that this processor lacks are left out.
"""

import tempfile
from pathlib import Path

import click

from benchmarks.common import FILE, SPMP, Command, in_turn, join, print_table
from spmp_cli.pursuit._mp_steps import instruction_set

SETS = ("portable", "avx2", "avx512")
# A command, its instruction set or None for the best, the seconds of audio, and the least gain.
CASES = (
    ("encode", "avx2", 60, 3),
    ("encode", "portable", 60, 1.7),
    ("encode", "avx512", 60, 1.3),
    ("encode --snr 60", None, 60, 3),
    ("encode --method spmp --block-size 8192 --unquantized", None, 2, 3),
    ("decode", "portable", 60, 1.5),
)


@click.command(help=__doc__)
@click.argument("spmp", type=FILE)
@click.argument("stereo", type=FILE, nargs=-1, required=True)
@click.option("--repeats", default=3)
@click.option("--only", default="", help="Run the rows that hold this, such as 'encode avx2'.")
def main(spmp: Path, stereo: tuple[Path, ...], repeats: int, only: str) -> None:
    rows = [["", "", "times as fast", "target", "CPU s", "theirs", "bytes over theirs", "MB"]]
    for job, wanted, seconds, target in CASES:
        simd = wanted or instruction_set()
        if only not in f"{job} {simd}" or SETS.index(simd) > SETS.index(instruction_set()):
            continue
        with tempfile.TemporaryDirectory() as name:
            folder, commands = Path(name), dict[str, Command]()
            wav = join(stereo, folder / "a.wav", seconds)
            for who, program in (("ours", SPMP), ("theirs", spmp)):
                source = wav
                if job == "decode":
                    source = folder / f"{who}.spmp"
                    in_turn({who: [program, "encode", wav, "-o", source]}, 1)
                options = source, "-qf", "--jobs", 1, "-o", folder / f"{who}.out"
                commands[who] = ["env", f"SPMP_SIMD={simd}", program, *job.split(), *options]
            ours, theirs = in_turn(commands, repeats).values()
            growth = (folder / "ours.out").stat().st_size / (folder / "theirs.out").stat().st_size
        figures = (
            theirs.cpu_seconds / ours.cpu_seconds,
            target,
            ours.cpu_seconds,
            theirs.cpu_seconds,
        )
        cells = *(f"{one:.2f}" for one in figures), f"{growth:.4f}", f"{ours.peak_mb:.0f}"
        rows.append([job, simd, *cells])
    print_table(rows, left_columns=2)


if __name__ == "__main__":
    main()
