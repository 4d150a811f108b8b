"""The pursuit alone beside another release's: `decompose` on each block of the clips in FOLDER.

PYTHON is that of an environment with the other release. The target is 35 dB, and the dictionary is
cosine-sine at redundancy 4.
"""

import sys
from pathlib import Path

import click
import numpy as np

from benchmarks.common import FILE, FOLDER, clips_in, print_table, run

# A method, a block size, and how many times as fast it should be.
CASES = (("spmp", 2048, 4), ("spmp", 16384, 4), ("banded", 2048, 2), ("banded", 16384, 2))
JOB = """
import sys, time, soundfile
from spmp_cli import Settings, decompose
method, size, *clips = sys.argv[1:]
sounds, size = [soundfile.read(clip, always_2d=True)[0][:, 0] for clip in clips], int(size)
blocks = [one[at : at + size] for one in sounds for at in range(0, len(one) - size + 1, size)]
began = time.process_time()
atoms = sum(len(decompose(block, Settings(method=method)).indices) for block in blocks)
print(time.process_time() - began, atoms)
"""


@click.command(help=__doc__)
@click.argument("python", type=FILE)
@click.argument("folder", type=FOLDER)
@click.option("--repeats", default=3)
def main(python: Path, folder: Path, repeats: int) -> None:
    rows = [["", "times as fast", "target", "CPU s", "theirs", "atoms", "theirs"]]
    for method, size, target in CASES:
        # -I keeps this checkout off the other release's path.
        job = "-I", "-c", JOB, method, size, *clips_in(folder)
        rounds = [
            [run(one, *job).split() for one in (sys.executable, python)] for _ in range(repeats)
        ]
        (seconds, atoms), (their_seconds, their_atoms) = np.median(np.array(rounds, float), axis=0)
        times = (
            f"{their_seconds / seconds:.2f}",
            str(target),
            f"{seconds:.2f}",
            f"{their_seconds:.2f}",
        )
        rows.append([f"{method}, N = {size}", *times, f"{atoms:.0f}", f"{their_atoms:.0f}"])
    print_table(rows)


if __name__ == "__main__":
    main()
