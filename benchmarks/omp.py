"""`omp` beside the SPMP of another release and the OMPs of scikit-learn and SPAMS.

All run unquantised on one core, with the cosine-sine dictionary at redundancy 4. Each WAV file in
CLIPS gives blocks that are spread evenly over its first channel. A ratio is of the total times.
"""

import json
import sys
import tempfile
import time
from pathlib import Path

import click
import numpy as np
import soundfile

from benchmarks.common import FILE, FOLDER, clips_in, measure, print_table, run
from spmp_cli.arrays import Floats
from spmp_cli.pursuit._mp_steps import instruction_set

# The block size, the SNR, the blocks of each clip, and the least and the hoped-for ratio.
CASES = ((2048, 35, 16, "8, 20"), (8192, 35, 4, "8, 20"), (2048, 70, 2, "40, 100"))
# One run of `omp` is too short to time well beside scikit-learn, so it is the mean of so many.
RUNS = 50
SPAMS_BLOCKS = 112
# Runs under either release's Python. The first block fills the caches, and is then timed again.
# Only this thread counts, because numpy's idle threads spin for a while after it is imported.
TIMER = """
import json, sys, time, numpy, spmp_cli
blocks, settings = numpy.load(sys.argv[1]), spmp_cli.Settings(**json.loads(sys.argv[2]))
spmp_cli.decompose(blocks[0], settings)
began = time.thread_time()
found = [spmp_cli.decompose(block, settings).indices for block in blocks]
print(json.dumps([time.thread_time() - began, [own.tolist() for own in found]]))
"""


def blocks_of(clips: list[Path], size: int, count: int) -> Floats:
    sounds = [soundfile.read(clip, always_2d=True)[0][:, 0] for clip in clips]
    shares = (np.arange(count) + 0.5) / count
    return np.array(
        [own[at : at + size] for own in sounds for at in (shares * (len(own) - size)).astype(int)]
    )


def timer(python: object, blocks: Floats, folder: Path, **settings: object) -> list[object]:
    np.save(folder / "blocks.npy", blocks)
    return [python, "-I", "-c", TIMER, folder / "blocks.npy", json.dumps(settings)]


def timed(
    python: object, blocks: Floats, folder: Path, **settings: object
) -> tuple[float, list[set[int]]]:
    seconds, atoms = json.loads(run(*timer(python, blocks, folder, **settings)))
    return seconds, list(map(set, atoms))


def over_scikit_learn(blocks: Floats) -> Floats:
    """Each block's seconds under scikit-learn and under `omp`. Building the matrix is not counted.

    The two take turns, which spreads the machine's slow spells over both.
    """
    from sklearn.linear_model import orthogonal_mp
    from threadpoolctl import threadpool_limits

    from spmp_cli import Settings, decompose
    from spmp_cli.pursuit.dictionary import Dictionary

    dictionary, settings = Dictionary("cosine-sine", 2048, 8192), Settings(method="omp")
    matrix = np.asfortranarray([dictionary.correlate(unit) for unit in np.eye(2048)])
    decompose(blocks[0], settings)
    seconds = []
    with threadpool_limits(1):
        for block in blocks:
            began = time.thread_time()
            orthogonal_mp(matrix, block, tol=(block**2).sum() * 10**-3.5)
            between = time.thread_time()
            for _ in range(RUNS):
                decompose(block, settings)
            seconds.append((between - began, (time.thread_time() - between) / RUNS))
    return np.array(seconds)


def beside_spams(blocks: Floats) -> list[str]:
    """A row of `omp`'s and `banded`'s speed and atoms over SPAMS's, which gets all blocks at once.

    Its Gram matrix, which they share, is counted. Building the dictionary is not.
    """
    import spams
    from threadpoolctl import threadpool_limits

    from spmp_cli import Settings, decompose
    from spmp_cli.pursuit.dictionary import Dictionary

    size = blocks.shape[1]
    blocks = np.array([own / np.linalg.norm(own) for own in blocks if own.any()])
    dictionary = Dictionary("cosine-sine", size, 4 * size)
    matrix = np.asfortranarray([dictionary.correlate(unit) for unit in np.eye(size)])
    with threadpool_limits(1):
        began = time.thread_time()
        atoms = spams.omp(np.asfortranarray(blocks.T), matrix, eps=10**-3.5, numThreads=1).nnz
        seconds = time.thread_time() - began
    row = [f"N = {size}, {len(blocks)} blocks", f"{seconds:.2f}", str(atoms)]
    for method in ("omp", "banded"):
        decompose(blocks[0], settings := Settings(method=method, redundancy=4))
        began = time.thread_time()
        own = sum(len(decompose(block, settings).indices) for block in blocks)
        row += [f"{seconds / (time.thread_time() - began):.0f}", str(own)]
    return row


@click.command(help=__doc__)
@click.argument("python", metavar="RELEASES_PYTHON", type=FILE)
@click.argument("folder", metavar="CLIPS", type=FOLDER)
@click.option("--scikit-learn/--no-scikit-learn", default=True)
@click.option("--spams/--no-spams", default=True)
def main(python: Path, folder: Path, scikit_learn: bool, spams: bool) -> None:
    clips, ours = clips_in(folder), sys.executable
    rows = [[instruction_set(), "times as fast", "target, aim", "atoms shared", "same blocks"]]
    growth = [["N", "ms a block", "atoms a block", "us an atom", "MB over a process at rest"]]
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        for size, snr_db, count, target in CASES:
            blocks = blocks_of(clips, size, count)
            slow, theirs = timed(python, blocks, scratch, method="spmp", snr_db=snr_db)
            quick, own = timed(ours, blocks, scratch, method="omp", snr_db=snr_db)
            pairs = list(zip(own, theirs, strict=True))
            shared = sum(len(a & b) for a, b in pairs) / sum(map(len, own))
            same = np.mean([a == b for a, b in pairs])
            title = f"their spmp, N = {size}, {snr_db} dB"
            rows.append([title, f"{slow / quick:.1f}", target, f"{shared:.1%}", f"{same:.0%}"])
        if scikit_learn:
            seconds_each = over_scikit_learn(blocks_of(clips, 2048, 3))
            for title, ratio in (
                ("scikit-learn, N = 2048, 35 dB", np.divide(*seconds_each.sum(axis=0))),
                ("  in the median block", np.median(np.divide(*seconds_each.T))),
            ):
                rows.append([title, f"{ratio:.0f}", "1000, 3000", "", ""])
        at_rest = measure(timer(ours, blocks_of(clips, 16, 1), scratch, method="omp")).peak_mb
        for size in (1024, 4096, 16384, 65536):
            seconds, own = timed(ours, blocks := blocks_of(clips, size, 1), scratch, method="omp")
            peak = measure(timer(ours, blocks[:1], scratch, method="omp")).peak_mb - at_rest
            atoms = sum(map(len, own))
            figures = 1e3 * seconds / len(own), atoms / len(own), 1e6 * seconds / atoms, peak
            growth.append([str(size), *(f"{one:.1f}" for one in figures)])
    print_table(rows)
    print_table(growth)
    if spams:
        titles = "SPAMS", "seconds", "atoms", "omp, times as fast", "atoms", "banded", "atoms"
        each = -(-SPAMS_BLOCKS // len(clips))
        print_table([list(titles), *(beside_spams(blocks_of(clips, n, each)) for n in (512, 2048))])


if __name__ == "__main__":
    main()
