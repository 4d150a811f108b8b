"""How much a second job gains `decompose_blocks`, with `omp` on blocks of 2048 from PIECES."""

import tempfile
import time
from pathlib import Path

import click

from benchmarks.common import FOLDER, as_wav, blocks_of, print_table
from spmp_cli import Settings, decompose_blocks


@click.command(help=__doc__)
@click.argument("pieces", type=FOLDER)
@click.option("--repeats", default=5)
def main(pieces: Path, repeats: int) -> None:
    with tempfile.TemporaryDirectory() as name:
        blocks = blocks_of(as_wav(pieces, Path(name)), 2048, 100)
    seconds: dict[int, list[float]] = {1: [], 2: []}
    for jobs in [1, 2] * repeats:
        began = time.perf_counter()
        decompose_blocks(blocks, Settings(method="omp"), jobs=jobs)
        seconds[jobs].append(time.perf_counter() - began)
    rows = [[str(jobs), f"{len(blocks) / min(own):.0f}"] for jobs, own in seconds.items()]
    print_table([["Jobs", "Blocks a second"], *rows])


if __name__ == "__main__":
    main()
