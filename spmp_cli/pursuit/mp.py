"""Matching Pursuit (MP): the paper's MPTrgFFT."""

import numpy as np

from spmp_cli.arrays import Floats, energy
from spmp_cli.pursuit._mp_steps import matching_steps
from spmp_cli.pursuit.dictionary import Dictionary
from spmp_cli.pursuit.gram import exact_gram
from spmp_cli.pursuit.selection import (
    UPDATES_PER_CALL,
    Checkpoint,
    Pursuit,
    Selection,
    Stop,
    Trace,
    fourier_pairs,
    room_for,
    selection_of,
    share_done,
)


def choose(
    samples: Floats,
    dictionary: Dictionary,
    stop: Stop,
    _pursuit: Pursuit,
    checkpoint: Checkpoint,
    trace: Trace | None,
    start: Floats | None = None,
) -> Selection:
    """Another pursuit that can go no further hands its coefficients over as `start`."""
    coefficients = np.zeros(dictionary.size) if start is None else start
    toeplitz, hankel, _ = exact_gram(dictionary)
    pairs, weights, scale = None, None, dictionary.scale
    if dictionary.name == "fourier":
        pairs = fourier_pairs(dictionary, np.arange(dictionary.size))
        scale = scale[pairs] * (np.diff(pairs, prepend=-1) > 0)  # a second listing is idle
        weights = dictionary.scale[pairs] ** -2 * (scale > 0)
    batch = max(16, UPDATES_PER_CALL // dictionary.size)
    while True:
        residual = samples - dictionary.synthesise(coefficients)
        error, most = energy(residual), min(batch, room_for(dictionary, coefficients, stop))
        if error <= stop.error or most <= 0:
            return selection_of(dictionary, coefficients)
        checkpoint(share_done(samples, error, stop.error))
        correlation, changes = dictionary.correlate(residual), np.zeros(len(scale))
        if pairs is not None:
            correlation = correlation[pairs] * (scale > 0)
        chosen, gains = np.empty(most, np.int32), np.empty(most)
        steps = matching_steps(
            toeplitz, hankel, dictionary.size, pairs, scale, weights, correlation, changes,
            error - stop.error, chosen, gains,
        )  # fmt: skip
        if trace:
            trace.add(chosen[:steps], gains[:steps], error)
        coefficients += changes[scale > 0]
