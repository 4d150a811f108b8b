"""The pursuits against scikit-learn's OMP on one core, and at a large block size.

FOLDER holds clips of at least 16384 frames. scikit-learn is too slow for whole clips, so all three
get blocks that are spread evenly over each. The target is 35 dB, and the dictionary is cosine-sine
at redundancy 4.
"""

import tempfile
import time
from pathlib import Path

import click
import numpy as np
import soundfile
from sklearn.linear_model import orthogonal_mp
from threadpoolctl import threadpool_limits

from benchmarks.common import FOLDER, SPMP, clips_in, measure, print_table
from spmp_cli import Settings, decompose
from spmp_cli.arrays import Floats
from spmp_cli.pursuit.dictionary import Dictionary

SMALL, LARGE, REDUNDANCY = 2048, 16384, 4


def timed(method: str, blocks: Floats) -> Floats:
    """Seconds and atoms."""
    began = time.process_time()
    atoms = sum(len(decompose(block, Settings(method=method)).indices) for block in blocks)
    return np.array([time.process_time() - began, atoms])


def timed_omp(matrix: Floats, blocks: Floats) -> Floats:
    """Building the matrix is not counted."""
    began, atoms = time.process_time(), 0
    for block in blocks:
        weights = orthogonal_mp(matrix, block, tol=(block**2).sum() * 10**-3.5)
        atoms += int(np.count_nonzero(weights))
    return np.array([time.process_time() - began, atoms])


@click.command(help=__doc__)
@click.argument("folder", type=FOLDER)
@click.option("--blocks", "count", default=2, help="Blocks per clip for scikit-learn.")
def main(folder: Path, count: int) -> None:
    sounds = [soundfile.read(clip, always_2d=True)[0][:, 0] for clip in clips_in(folder)]
    excerpts = [sound[: len(sound) // LARGE * LARGE] for sound in sounds]
    dictionary = Dictionary("cosine-sine", SMALL, REDUNDANCY * SMALL)
    matrix = np.asfortranarray([dictionary.correlate(unit) for unit in np.eye(SMALL)])
    totals = dict.fromkeys(("scikit-learn", "spmp", "banded"), np.zeros(2))
    by_size = dict.fromkeys((SMALL, LARGE), np.zeros(2))
    for excerpt in excerpts:
        blocks = excerpt.reshape(-1, SMALL)
        some = blocks[(2 * np.arange(count) + 1) * len(blocks) // (2 * count)]
        with threadpool_limits(1):
            totals["scikit-learn"] = totals["scikit-learn"] + timed_omp(matrix, some)
        for method in ("spmp", "banded"):
            totals[method] = totals[method] + timed(method, some)
        for size in [*by_size] * 3:
            by_size[size] = by_size[size] + timed("banded", excerpt.reshape(-1, size))
    print_table(
        [[f"N = {SMALL}", "CPU s", "atoms", "times as fast", "target"]]
        + [
            [
                name,
                f"{seconds:.3f}",
                f"{atoms:.0f}",
                f"{totals['scikit-learn'][0] / seconds:.0f}",
                aim,
            ]
            for (name, (seconds, atoms)), aim in zip(totals.items(), ("", "20", "200"), strict=True)
        ]
    )
    small, large = (1e6 * seconds / atoms for seconds, atoms in by_size.values())
    click.echo(
        f"banded per atom: {small:.0f} us at N = {SMALL}, {large:.0f} us at N = {LARGE}, "
        f"ratio {large / small:.2f} (target 1.5)"
    )
    with tempfile.TemporaryDirectory() as name:
        soundfile.write(wav := Path(name) / "a.wav", excerpts[0], 44100, "PCM_16")
        options = "--method", "spmp", "--block-size", LARGE, "--unquantized"
        peak = measure([SPMP, "encode", wav, *options]).peak_mb
    click.echo(f"exact spmp at N = {LARGE}: {peak:.0f} MB for the whole process (target 150)")


if __name__ == "__main__":
    main()
