"""Whole commands beside those of OTHER, another build's `spmp`, on one core and in the same run.

RECORDINGS is a folder, whose files are used as 16-bit WAV. Ratios are geometric means over them.
"""

import json
import tempfile
from pathlib import Path

import click

from benchmarks.common import (
    FILE,
    FOLDER,
    SPMP,
    Command,
    as_wav,
    geometric_mean,
    in_turn,
    print_table,
    run,
)

PURSUITS = ("--method spmp", "--method mp", "--method omp")
CASES = (*PURSUITS, *(f"{own} --unquantized" for own in PURSUITS), "", "decode")
FACTS = ("bytes", "atoms", "projection_steps")


def compared(other: Path, wav: Path, case: str, simd: str, repeats: int) -> list[float]:
    """Times as fast, our times real time, and our memory and each of `FACTS` over theirs."""
    commands, files = dict[str, Command](), {}
    for who, program in (("ours", SPMP), ("theirs", other)):
        files[who] = coded = wav.with_name(f"{who}.spmp")
        job = ["encode", wav, "-o", coded, *case.split()]
        if case == "decode":
            run(program, "encode", wav, "-qfo", coded)
            job = ["decode", coded, "-o", wav.with_name("decoded.out")]
        commands[who] = ["env", f"SPMP_SIMD={simd}", program, *job, "-qf", "--jobs", 1]
    ours, theirs = in_turn(commands, repeats).values()
    own, older = (json.loads(run(SPMP, "report", file, "--json")) for file in files.values())
    speeds = theirs.cpu_seconds / ours.cpu_seconds, own["seconds"] / ours.cpu_seconds
    return [
        *speeds,
        ours.peak_mb / theirs.peak_mb,
        *((own[fact] or 1) / (older[fact] or 1) for fact in FACTS),
    ]


@click.command(help=__doc__)
@click.argument("other", type=FILE)
@click.argument("recordings", type=FOLDER)
@click.option("--case", "cases", multiple=True, help="Flags of encode, or decode. Repeatable.")
@click.option("--seconds", type=float, help="Use only so much of each, from its middle.")
@click.option("--simd", default="avx2", help="The cap on vector instructions.")
@click.option("--repeats", default=1)
def main(
    other: Path,
    recordings: Path,
    cases: tuple[str, ...],
    seconds: float | None,
    simd: str,
    repeats: int,
) -> None:
    rows = [
        [
            simd,
            "times as fast",
            "least",
            "times real time, least",
            "memory",
            "bytes",
            "atoms",
            "kappa",
        ]
    ]
    with tempfile.TemporaryDirectory() as folder:
        wavs = as_wav(recordings, Path(folder), seconds)
        for case in cases or CASES:
            gains, paces, *ratios = zip(
                *(compared(other, wav, case, simd, repeats) for wav in wavs), strict=True
            )
            speeds = (f"{own:.2f}" for own in (geometric_mean(gains), min(gains), min(paces)))
            rows.append(
                [case or "the default", *speeds, *(f"{geometric_mean(own):.4f}" for own in ratios)]
            )
    print_table(rows)


if __name__ == "__main__":
    main()
