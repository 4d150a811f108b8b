"""Gives each block the gains of its bands, from the mask and from the octaves' caps."""

import math

import numpy as np

from spmp_cli.arrays import Floats, Integers
from spmp_cli.bitstream.bands import MAX_GAIN, band_edges_hz
from spmp_cli.codec.encode.draft import Draft
from spmp_cli.codec.encode.inputs import GroupInput
from spmp_cli.codec.encode.rate.base import Allocation
from spmp_cli.codec.encode.shaping.masking import Mask
from spmp_cli.codec.encode.shaping.octaves import OctaveCaps
from spmp_cli.codec.encode.shaping.splatter import above_splatter

# A gain is the one that costs the fewest bits while that is within this many units of the ideal.
GAIN_SLACK = 0.8


class Shaping:
    """It does nothing unless the file is shaped."""

    def __init__(self, group: GroupInput, signal: Floats) -> None:
        self._header, self._band_snr_db = group.header, group.plan.records.band_snr_db
        self.mask = Mask(group.header, signal) if group.header.tune == "listening" else None
        self._caps: OctaveCaps | None = None

    def set_gains(self, draft: Draft, allocation: Allocation) -> None:
        if not self._header.shaped:
            return
        gains = np.zeros(len(band_edges_hz(self._header.sample_rate)), np.int32)
        mask_level = allocation.mask_level() or math.inf
        for (bundle, index), block in draft.blocks.items():
            weight = 1.0
            if self.mask:
                thresholds = self.mask.over(bundle, block.extent.start, block.extent.stop)
                if self._header.method != "mdct":
                    powers = self.mask.power_over(bundle, block.extent.start, block.extent.stop)
                    thresholds = above_splatter(
                        thresholds, powers / mask_level, block.extent, self._header.sample_rate
                    )
                ideal = np.log2(thresholds)
                middle = float(ideal[: max(2 * len(ideal) // 3, 1)].mean())
                gains, weight = (
                    _steady(ideal - middle, gains if index else np.zeros_like(gains)),
                    2**middle,
                )
            draft.blocks[bundle, index] = block._replace(gains=gains, weight=weight)
        if self._band_snr_db is not None:
            self._caps = self._caps or OctaveCaps(draft, self._band_snr_db)
        levels = allocation.block_levels(draft) if self._caps else {}
        for place, level in levels.items():
            block = draft.blocks[place]
            assert self._caps and block.gains is not None
            caps = self._caps.of_bands(block.channels, block.error_scales)
            if (finite := caps[np.isfinite(caps)]).size:
                level = (
                    min(level, finite.max() * 2.0**MAX_GAIN / 2**20)
                    if math.isfinite(level)
                    else finite.max() * 2**10
                )
                gains = np.minimum(block.gains, np.rint(np.log2(caps) - math.log2(level)))
                gains = gains.clip(-MAX_GAIN, MAX_GAIN).astype(np.int32)
                ceiling = float((caps / np.exp2(gains - 0.5)).min())
                draft.blocks[place] = block._replace(gains=gains, ceiling=min(ceiling, 2 * level))

    def holds(self, draft: Draft) -> bool:
        return self._caps is None or self._caps.hold(draft)


def _steady(ideal: Floats, before: Integers) -> Integers:
    """The bitstream expects each gain to have risen as the one below it has."""
    gains, rise = [], 0
    for wanted, earlier in zip(
        ideal.clip(-MAX_GAIN, MAX_GAIN).tolist(), before.tolist(), strict=True
    ):
        expected = min(max(earlier + rise, -MAX_GAIN), MAX_GAIN)
        gains.append(expected if abs(wanted - expected) <= GAIN_SLACK else round(wanted))
        rise = gains[-1] - earlier
    return np.array(gains, np.int32)
