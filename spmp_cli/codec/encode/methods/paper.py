"""The paper's methods in a quantised file."""

import math

import numpy as np

from spmp_cli.arrays import energy
from spmp_cli.bitstream.structure import (
    STEPS_PER_OCTAVE,
    Quantised,
    half_step,
)
from spmp_cli.codec.encode.inputs import Block, GroupInput
from spmp_cli.codec.encode.methods.base import (
    PURSUIT_SHARE,
    ROUNDING_ERROR,
    BlockCoder,
    Histories,
    StepMethod,
    Trial,
    error_shares,
    rounded_values,
)
from spmp_cli.codec.transform.stereo import rotated
from spmp_cli.codec.transform.synthesis import block_dictionary
from spmp_cli.pursuit.exact import Checkpoint, Selection
from spmp_cli.pursuit.methods import pursue


class PaperCoder(BlockCoder):
    """The paper's MP or SPMP, followed by plain rounding."""

    def __init__(self, group: GroupInput, block: Block, checkpoint: Checkpoint) -> None:
        super().__init__(block)
        samples, dictionary = (
            group.block(block.channels, block.extent),
            block_dictionary(group.header, block.extent),
        )
        self._rows, self._dictionary = rotated(samples, self.angle), dictionary
        self._settings, self._schedule, self._checkpoint = (
            group.settings,
            group.preset.schedule,
            checkpoint,
        )
        self._selections: list[Selection] = []
        self._pursued_to = math.inf

    def first_guess(self, allowed_error: float) -> tuple[int, float]:
        if self._pursued_to > (1 + PURSUIT_SHARE) / 2 * allowed_error:
            self._pursued_to = PURSUIT_SHARE * allowed_error
            shares = error_shares(list(self.spectrum), self._pursued_to)
            self._selections = [
                pursue(
                    row, self._dictionary, share, self._settings, self._schedule, self._checkpoint
                )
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


class Paper(StepMethod):
    def coder(self, block: Block) -> BlockCoder:
        return PaperCoder(self.group, block, self.gauge_for(block))
