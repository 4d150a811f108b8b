"""The banded pursuit for a weighted error, in which a lost sample has a weight of 0.

Under any weights the Gram matrix is still Toeplitz plus Hankel, so the same bands serve. But
distant atoms are no longer nearly orthogonal. So the threshold falls more slowly than without
weights, and where the bands still undo one another's work, plain steps meet the target.
"""

import math
from dataclasses import replace

import numpy as np

from spmp_cli.arrays import Floats
from spmp_cli.pursuit import mp
from spmp_cli.pursuit.banded.descent import AIMED_ERROR, FAR_ERROR, MAX_ROUNDS, MIN_DESCENT
from spmp_cli.pursuit.banded.rounds import BandedPursuit
from spmp_cli.pursuit.entry import LEAST_ERROR
from spmp_cli.pursuit.selection import Problem, Selection, selection_of, weighted_energy

# The most that the threshold falls in a round near the target. More lets false atoms in.
WEIGHTED_DESCENT = 2.0
# The least width of a band, in frequency bins. Narrower ones stall even with half the samples left.
LEAST_BAND_BINS = 32
# The bands have stalled when this many rounds in a row have been undone.
MOST_FAILURES = 3
# Chosen atoms are counted in neighbourhoods of this many frequency bins, to price those nearby.
NEIGHBOURHOOD_BINS = 16
# This is added to each neighbourhood's count of atoms. Less fills gaps better, with more atoms.
# With half the samples lost, pricing by neighbourhood gains about 1.3 dB for 12% more atoms.
EMPTY_COUNT = 0.1
# The most plain steps for each sample of the block. They crawl under very uneven weights.
STEPS_PER_SAMPLE = 4
# A plain step's scores slope from 1 at the lowest atom to this at the highest. So of atoms that
# agree on the kept samples, the lowest wins.
HIGHEST_ATOM_SCORE = 0.999


def choose(problem: Problem) -> Selection:
    """Pursue a block until its weighted squared error is the problem's, or its budget is spent."""
    dictionary = problem.dictionary
    weights = problem.weights
    assert weights is not None
    coefficients = _by_bands(problem)
    residual = problem.samples - dictionary.synthesise(coefficients)
    for _ in range(STEPS_PER_SAMPLE * dictionary.length):
        is_spent = np.count_nonzero(coefficients) >= problem.most_atoms
        if is_spent or weighted_energy(residual, weights) <= problem.allowed_error:
            return selection_of(dictionary, coefficients)
        # A plain step of MP, under the weights.
        problem.checkpoint()
        correlation = dictionary.correlate(weights * residual)
        scores = np.abs(correlation) * np.linspace(1, HIGHEST_ATOM_SCORE, dictionary.size)
        best = scores.argmax(axis=0, keepdims=True)
        atom = dictionary.sum_of(best, np.ones(1), first=0, stop=dictionary.length)
        amount = correlation[best] / weighted_energy(atom, weights)
        coefficients[best] += amount
        residual -= amount * atom
    # As a last resort, MP fits all the kept samples alike, to an error that meets the target even
    # under the largest weight. That cannot fail.
    samples = dictionary.synthesise(coefficients) + residual * (weights > 0)
    error = max(problem.allowed_error / weights.max(), LEAST_ERROR * weighted_energy(samples))
    return mp.choose(problem._replace(samples=samples, allowed_error=error, state=coefficients))


def _by_bands(problem: Problem) -> Floats:
    """Return all atoms' coefficients after rounds that end at the target, the budget or a stall."""
    dictionary = problem.dictionary
    schedule = problem.pursuit.schedule
    schedule = replace(schedule, band_bins=max(schedule.band_bins, LEAST_BAND_BINS))
    unit = math.sqrt(problem.allowed_error)  # in which the allowed error is 1
    pursuit = BandedPursuit(
        problem.samples / unit, dictionary, schedule, problem.checkpoint, weights=problem.weights
    )
    pursuit.most_atoms = problem.most_atoms
    pursuit.refresh(lowest=0.0)
    threshold = pursuit.strongest
    failures = 0
    for _ in range(MAX_ROUNDS):
        if pursuit.error <= 1 or pursuit.atoms >= problem.most_atoms or failures == MOST_FAILURES:
            break
        problem.checkpoint()
        if not failures:
            most_fall = WEIGHTED_DESCENT**2 if pursuit.error > FAR_ERROR else WEIGHTED_DESCENT
            # The threshold falls more slowly as the error nears 1, or the atoms their budget.
            budget_fall = math.sqrt(problem.most_atoms / max(pursuit.atoms, 1))
            threshold /= max(min(most_fall, pursuit.error**2, budget_fall), MIN_DESCENT)
        pursuit.prepare(threshold)
        pursuit.bands.prices[: pursuit.size] = _prices(pursuit)
        succeeded = pursuit.bands.pursue(
            threshold=0.0, allowed_error=AIMED_ERROR, price_scale=threshold
        )
        failures = 0 if succeeded else failures + 1
    return np.pad(pursuit.coefficients * unit, (0, dictionary.size - pursuit.size))


def _prices(pursuit: BandedPursuit) -> Floats:
    """Return each atom's price: 1 where chosen atoms lie thickest, and more where they are few.

    Lost samples scatter each partial's energy over the whole spectrum. A lone peak is more likely
    to be such an echo than a peak among other partials is.
    """
    width = NEIGHBOURHOOD_BINS * pursuit.dictionary.size // pursuit.dictionary.length  # in atoms
    neighbourhoods = np.flatnonzero(pursuit.coefficients != 0) // width
    counts = np.bincount(neighbourhoods, minlength=pursuit.size // width + 1)
    nearby = np.convolve(counts, [1, 2, 1])[1:-1] + EMPTY_COUNT
    return (1 + np.log(nearby.max() / nearby)).repeat(width)[: pursuit.size]
