"""`decompose_blocks` with `omp` on RECORDINGS, beside a loop over another build's `decompose`."""

import sys
import tempfile
import time
from pathlib import Path

import click
import numpy as np

from benchmarks.common import FILE, FOLDER, as_wav, print_table, run
from benchmarks.omp import blocks_of
from spmp_cli import Settings, decompose_blocks
from spmp_cli.arrays import Floats

TIMER = """
import sys, time, numpy, spmp_cli as spmp
blocks, settings = numpy.load(sys.argv[1]), spmp.Settings(method="omp")
spmp.decompose(blocks[0], settings)
began = time.thread_time()
%s
print(time.thread_time() - began)
"""
LOOP, AT_ONCE = (
    "[spmp.decompose(own, settings) for own in blocks]",
    "spmp.decompose_blocks(blocks, settings)",
)


def seconds_for(blocks: Floats, jobs: int) -> float:
    began = time.perf_counter()
    decompose_blocks(blocks, Settings(method="omp"), jobs=jobs)
    return time.perf_counter() - began


@click.command(help=__doc__)
@click.argument("python", metavar="OTHERS_PYTHON", type=FILE)
@click.argument("recordings", type=FOLDER)
@click.option("--repeats", default=3)
def main(python: Path, recordings: Path, repeats: int) -> None:
    with tempfile.TemporaryDirectory() as name:
        wavs = as_wav(recordings, Path(name))
        np.save(saved := Path(name, "blocks.npy"), blocks_of(wavs, 256, 500))
        ways = (python, LOOP), (sys.executable, AT_ONCE)
        short = [
            [float(run(who, "-I", "-c", TIMER % how, saved)) for who, how in ways]
            for _ in range(repeats)
        ]
        blocks = blocks_of(wavs, 2048, 100)
    long = [[seconds_for(blocks, jobs) for jobs in (1, 2)] for _ in range(repeats)]
    over_loop, two_jobs = (f"{np.divide(*np.min(own, axis=0)):.2f}" for own in (short, long))
    print_table([
        ["times as fast", "measured", "target"],
        ["over the other's loop, N = 256", over_loop, "1.5"],
        ["two jobs over one, N = 2048", two_jobs, "1.7"],
    ])  # fmt: skip


if __name__ == "__main__":
    main()
