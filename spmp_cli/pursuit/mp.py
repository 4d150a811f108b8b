"""Matching Pursuit (MP): the paper's MPTrgFFT."""

import numpy as np

from spmp_cli.arrays import Floats
from spmp_cli.pursuit._mp_steps import matching_steps
from spmp_cli.pursuit.gram import exact_gram
from spmp_cli.pursuit.selection import Selection, Task, fourier_pairs, selection_of


def choose(task: Task, start: Floats | None = None) -> Selection:
    """Another pursuit that can go no further hands its coefficients over as `start`."""
    dictionary = task.dictionary
    coefficients = np.zeros(dictionary.size) if start is None else start
    toeplitz, hankel, _ = exact_gram(dictionary)
    pairs, weights, scale = None, None, dictionary.scale
    if dictionary.is_paired:
        pairs = fourier_pairs(dictionary, np.arange(dictionary.size))
        scale = scale[pairs] * (np.diff(pairs, prepend=-1) > 0)  # a second listing is idle
        weights = dictionary.scale[pairs] ** -2 * (scale > 0)
    for leg in task.legs(coefficients, least_steps=16):
        correlation, changes = dictionary.correlate(leg.residual), np.zeros(len(scale))
        if pairs is not None:
            correlation = correlation[pairs] * (scale > 0)
        steps = matching_steps(
            toeplitz, hankel, dictionary.size, pairs, scale, weights, correlation, changes,
            leg.error - task.error, leg.atoms, leg.gains,
        )  # fmt: skip
        task.note(leg, steps)
        coefficients += changes[scale > 0]
    return selection_of(dictionary, coefficients)
