"""The pursuit on many blocks at once."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike

from spmp_cli.arrays import Floats, Integers, Places
from spmp_cli.parallel.progress import Gauge, Progress
from spmp_cli.parallel.workers import Workers
from spmp_cli.pursuit.selection import Checkpoint
from spmp_cli.settings import Settings, settings_or_default
from spmp_cli.sparse.solver import Solved, Solver, checked_blocks

Result = TypeVar("Result")
# A thread takes blocks of about so many samples at a time.
TASK_SAMPLES = 4096


@dataclass(frozen=True, kw_only=True)
class Decompositions:
    """Block b has the atoms `indices[indptr[b]:indptr[b + 1]]`, with those `coefficients`.

    These three and `shape` are what `scipy.sparse.csr_array` takes. The other fields have a row for
    each block, and mean what those of a `Decomposition` do.
    """

    coefficients: Floats
    indices: Integers
    indptr: Places
    shape: tuple[int, int]
    approximation: Floats
    snr_db: Floats
    projection_steps: Floats


def decompose_blocks(
    blocks: ArrayLike,
    settings: Settings | None = None,
    *,
    jobs: int | None = 1,
    progress: Progress | None = None,
) -> Decompositions:
    """Each row of an array shaped (blocks, N), as `decompose` gives it.

    With `allocate="global"`, the SNR or the budget of atoms is for all the blocks together.
    """
    settings, samples = settings_or_default(settings), checked_blocks(blocks, 2)
    count, length = samples.shape
    solver = Solver.of(settings, length, "decompose_blocks", "allocate")
    goals, found = [solver.goal] * count, []
    approximation, snrs = np.empty_like(samples), np.empty(count)

    def solved(number: int, checkpoint: Checkpoint) -> Solved:
        return solver.solve(samples[number], goals[number], checkpoint)

    with Workers(jobs, progress) as workers:
        if settings.allocate == "global" and count:
            from spmp_cli.sparse.ranking import shared_goals

            goals = shared_goals(samples, solver, partial(_each, workers, length, 0.4))
        for number, own in enumerate(_each(workers, length, 1, solved, list(range(count)))):
            found.append(own.found)
            approximation[number], snrs[number] = own.approximation, own.snr_db
    return Decompositions(
        coefficients=np.concatenate([np.zeros(0), *(own.coefficients for own in found)]),
        indices=np.concatenate([np.zeros(0, np.int32), *(own.indices for own in found)]),
        indptr=np.cumsum([0, *(len(own.indices) for own in found)]),
        shape=(count, solver.dictionary.size),
        approximation=approximation,
        snr_db=snrs,
        projection_steps=np.array([own.projection_steps for own in found], np.float64),
    )


def _each(
    workers: Workers,
    length: int,
    share: float,
    function: Callable[[int, Checkpoint], Result],
    numbers: list[int],
) -> Iterator[Result]:
    """`function` of these blocks, in order. It counts as this `share` of the work that is left."""
    gauge: Gauge = workers.gauge.part(share * workers.gauge.left)
    stride = max(TASK_SAMPLES // length, 1)

    def task(first: int) -> list[Result]:
        return [function(number, lambda _=0: gauge()) for number in numbers[first : first + stride]]

    for results in workers.map(task, range(0, len(numbers), stride)):
        yield from results
        gauge.add(len(results) / len(numbers))
