"""The paper's methods in a quantised file."""

import math

import numpy as np

from spmp_cli.arrays import Floats, energy
from spmp_cli.bitstream.structure import (
    STEPS_PER_OCTAVE,
    Quantised,
    half_step,
)
from spmp_cli.codec._planner import water_level
from spmp_cli.codec.coders.base import (
    PURSUIT_SHARE,
    ROUNDING_ERROR,
    BlockCoder,
    Histories,
    Trial,
    rounded_values,
)
from spmp_cli.codec.stereo import rotated
from spmp_cli.pursuit.dictionary import Dictionary
from spmp_cli.pursuit.exact import Checkpoint, Selection
from spmp_cli.pursuit.methods import pursue
from spmp_cli.settings import Settings


class ExactCoder(BlockCoder):
    """The paper's MP or SPMP, followed by plain rounding."""

    def __init__(
        self,
        basis: BlockCoder,
        block: Floats,
        dictionary: Dictionary,
        settings: Settings,
        checkpoint: Checkpoint,
    ) -> None:
        super().__init__(basis.extent, basis.spectrum, basis.angle)
        self._rows, self._dictionary = rotated(block, self.angle), dictionary
        self._settings, self._checkpoint = settings, checkpoint
        self._selections: list[Selection] = []
        self._pursued_to = math.inf

    def first_guess(self, allowed_error: float) -> tuple[int, float]:
        if self._pursued_to > (1 + PURSUIT_SHARE) / 2 * allowed_error:
            self._pursued_to = PURSUIT_SHARE * allowed_error
            shares = error_shares(list(self.spectrum), self._pursued_to)
            self._selections = [
                pursue(row, self._dictionary, share, self._settings, self._checkpoint)
                for row, share in zip(self._rows, shares, strict=True)
            ]
        atoms = sum(len(selection.indices) for selection in self._selections)
        spare = allowed_error - self._pursued_to
        index = STEPS_PER_OCTAVE / 2 * math.log2(spare / ROUNDING_ERROR / max(atoms, 1))
        return round(index), spare / allowed_error

    def code(self, step_index: int, histories: Histories) -> Trial:
        half, size = half_step(step_index), self._dictionary.size
        values = tuple(rounded_values(found.dense(size), half) for found in self._selections)
        error = 0.0
        for row, own in zip(self._rows, values, strict=True):
            coefficients = np.pad(own, (0, size - len(own))).astype(np.float64) * half
            error += energy(row - self._dictionary.synthesise(coefficients))
        kappas = [found.projection_steps for found in self._selections if len(found.indices)]
        kappa = sum(kappas) / max(len(kappas), 1)
        return Trial(Quantised(values, False, step_index, self.angle, False, kappa), error)


def error_shares(spectra: list[Floats], allowed_error: float) -> Floats:
    """Split an error among spectra as one water level would."""
    energies = np.array([energy(spectrum) for spectrum in spectra])
    if energies.sum() <= allowed_error:
        return energies * 2
    level, _ = water_level(np.concatenate([part.ravel() for part in spectra]), allowed_error)
    shares = np.array([np.minimum(spectrum**2, 2 * level).sum() for spectrum in spectra])
    # What lies wholly under water is left out, if there is room, and the others share the rest.
    idle = shares >= energies * (1 - 1e-9)
    if idle.all() or energies[idle].sum() > 0.9 * allowed_error:
        return shares * (allowed_error / shares.sum())
    scale = (allowed_error - energies[idle].sum()) / shares[~idle].sum()
    return np.where(idle, energies * 2, shares * scale)
