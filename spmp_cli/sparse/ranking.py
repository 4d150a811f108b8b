"""Shares one SNR or one budget of atoms among blocks, by ranking their steps.

The next step always goes to the block whose error it lowers most, as in Rebollo-Neira's
"Cooperative greedy pursuit strategies for sparse signal representation by partitioning" (2016).
Each block's steps are the same whatever the others do. So they are traced apart and then merged,
and a block is traced deeper only while the merge takes all its steps.
"""

import math
from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np

from spmp_cli.arrays import Floats, Places
from spmp_cli.methods import METHODS
from spmp_cli.pursuit.entry import LEAST_BUDGETED_ERROR
from spmp_cli.pursuit.selection import Checkpoint
from spmp_cli.sparse.solver import Goal, Solver, new_trace

# A block that is traced again goes on to this share of its error, and to twice its atoms.
DEEPER = 0.4


class Steps(NamedTuple):
    """One block's squared error and its count of atoms, before any step and after each."""

    errors: Floats
    atoms: Places


# Calls a function for some blocks' numbers, perhaps in threads.
Mapper = Callable[[Callable[[int, Checkpoint], Steps], list[int]], Iterable[Steps]]


def shared_goals(blocks: Floats, solver: Solver, each: Mapper) -> list[Goal]:
    """A goal for each block. Together they meet the solver's over all the blocks."""
    ratio, floor, budget = solver.goal
    exponent = math.frexp(np.abs(blocks).max())[1]
    blocks = np.ldexp(blocks, -exponent)
    energies = (blocks**2).sum(axis=1)
    with np.errstate(over="ignore"):
        allowed = max(ratio * energies.sum(), blocks.size * np.ldexp(floor, -2 * exponent))
    if not solver.pursuit.method.stepwise:  # it has no order of steps, so OMP's stands in
        solver = solver._replace(pursuit=solver.pursuit._replace(method=METHODS["omp"]))
    steps = [
        Steps(energies[number : number + 1], np.zeros(1, int)) for number in range(len(blocks))
    ]

    def deeper(number: int, checkpoint: Checkpoint) -> Steps:
        errors, atoms = steps[number]
        error = min(DEEPER * errors[-1], allowed / len(blocks))
        most = budget and 2 * max(int(atoms[-1]), budget // len(blocks), 1) + 2
        goal, trace = Goal(error / errors[0], 0, most), new_trace()
        solver.solve(blocks[number], goal, checkpoint, trace)
        order, after = map(np.concatenate, zip(*trace, strict=True))
        return Steps(np.append(errors[0], after), _atoms_after(order, solver))

    taken, at_an_end = np.zeros(len(blocks), int), set[int]()
    while energies.sum() > allowed and (
        wanted := [
            number
            for number, (errors, _) in enumerate(steps)
            if taken[number] == len(errors) - 1
            and errors[-1] > 10 * LEAST_BUDGETED_ERROR * errors[0]
            and number not in at_an_end
        ]
    ):
        for number, own in zip(wanted, list(each(deeper, wanted)), strict=True):
            if own.errors[-1] < steps[number].errors[-1]:
                steps[number] = own
            else:
                at_an_end.add(number)
        taken = _merged(steps, energies.sum() - allowed, budget)
    errors = np.array([own.errors[count] for own, count in zip(steps, taken, strict=True)])
    atoms = [int(own.atoms[count]) for own, count in zip(steps, taken, strict=True)]
    if budget and (errors.sum() > allowed or not allowed):
        return [Goal(0, 0, count) for count in atoms]
    # The last step leaves some error to spare. Sharing it keeps a rounding from costing an atom.
    spare = min(allowed, energies.sum()) / (errors.sum() or 1)
    shares = spare * errors / np.where(energies, energies, 1)
    return [
        Goal(share, 0, count if budget or not count else None)
        for share, count in zip(shares.tolist(), atoms, strict=True)
    ]


def _atoms_after(order: Places, solver: Solver) -> Places:
    """An atom that is chosen again counts once, and a Fourier pair counts twice."""
    dictionary, costs = solver.dictionary, np.zeros(len(order) + 1, int)
    keys = dictionary.describe(order)[0] if dictionary.is_paired else order
    keys, firsts = np.unique(keys, return_index=True)
    costs[firsts + 1] = 1 + dictionary.is_paired * (2 * keys % dictionary.period != 0)
    return costs.cumsum()


def _merged(steps: list[Steps], wanted_gain: float, budget: int | None) -> Places:
    """How many steps each block takes, until the error has fallen so far or the budget is spent."""
    gains = [-np.diff(own.errors) for own in steps]
    owners = np.repeat(np.arange(len(steps)), list(map(len, gains)))
    # A step can come no sooner than those before it in its block.
    ranks = np.concatenate([np.minimum.accumulate(own) for own in gains])
    order = np.argsort(-ranks, kind="stable")
    count = np.concatenate(gains)[order].cumsum().searchsorted(wanted_gain) + 1
    if budget:
        costs = np.concatenate([np.diff(own.atoms) for own in steps])
        count = min(count, costs[order].cumsum().searchsorted(budget, "right"))
    return np.bincount(owners[order[:count]], minlength=len(steps))
