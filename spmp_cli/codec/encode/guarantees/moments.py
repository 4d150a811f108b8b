"""The guarantee in every moment of a group, as limits on the error of its blocks.

A block's error spreads about evenly over its frames, however its sound rises and falls. So a block
may only have as much error in each frame as its quietest moment allows.
"""

import numpy as np
from numpy.typing import NDArray

from spmp_cli.arrays import Floats, Places, merged
from spmp_cli.audio.samples import resolution
from spmp_cli.bitstream.structure import Extent
from spmp_cli.codec.encode.guarantees.base import Guarantee
from spmp_cli.codec.encode.guarantees.runs import InRuns
from spmp_cli.codec.encode.inputs import GroupInput
from spmp_cli.codec.guarantee import Target, exempt_power, moment_frames, moment_starts, starts_of
from spmp_cli.codec.transform._blocks import run_energies
from spmp_cli.errors import OutOfReach

# The error is not quite even, so a block aims at this share of what even error could be.
EVENNESS = 0.8
# A block is cut at its moments where they would need its error to be this much smaller.
STEEPEST = 1e-4
# No fitter can bring a block's error under this share of its energy.
LEAST_ERROR_SHARE = 1e-15


class InMoments(InRuns):
    """`centred` is the group without its offsets.

    Consecutive blocks are given by their `edges`: the first frame of each, and the end of the last.
    """

    def __init__(self, group: GroupInput, centred: Floats, target: Target) -> None:
        header, starts = (
            group.header,
            moment_starts(group.header.sample_rate, group.start, group.frames),
        )
        self._centred, self._energies = centred, run_energies(centred, starts)
        signal = np.minimum(self._energies, run_energies(group.inside, starts))
        exempt = np.diff(starts, append=group.frames) * exempt_power(header.sample_format, target)
        # Another group has the rest of a moment that is cut, and may use up its exemption.
        self.size, stop = moment_frames(header.sample_rate), group.start + group.frames
        exempt[0] *= group.start % self.size == 0
        exempt[-1] *= stop % self.size == 0 or stop == header.frames
        super().__init__(group, starts, np.maximum(signal * target.ratio, exempt))
        # Moments hold on the written samples, in an unquantised file too.
        self.sample_format, self.step = header.sample_format, resolution(header.sample_format)

    def limits(self, extents: list[Extent]) -> Floats:
        return self._limits(np.append(starts_of(extents), extents[-1].stop))

    def _limits(self, edges: Places) -> Floats:
        lengths = edges[1:] - edges[:-1]
        return self.densities(edges) * lengths * self.evenness(lengths)

    def evenness(self, lengths: Places | int) -> Floats:
        """The share of its density times its length that a block should aim at."""
        return np.where(lengths > self.size, EVENNESS, 1)

    def densities(self, edges: Places) -> Floats:
        """The error per frame that each block could have if it were even, by channel and block.

        A block that has only part of a moment gets its share by length or by energy, whichever
        is the larger.
        """
        inside = self.starts[slice(*self.starts.searchsorted(edges[[0, -1]]))]
        pieces = merged(edges, inside)
        firsts, moments = pieces[:-1], self.starts.searchsorted(pieces[:-1], "right") - 1
        energies = run_energies(self._centred[:, : edges[-1]], firsts)
        whole = self._energies[:, moments]
        shares = energies / np.where(whole > 0, whole, 1) / (pieces[1:] - firsts)
        own = self.allowed[:, moments] * np.maximum(shares, 1 / self.lengths[moments])
        return np.minimum.reduceat(own, firsts.searchsorted(edges[:-1]), axis=1)

    def _under(self, starts: Places, share: float) -> NDArray[np.bool_]:
        """Which blocks may spend less than this share of their energy, in some channel."""
        limits = self._limits(np.append(starts, self.group.frames))
        return np.logical_or.reduce(limits < share * run_energies(self._centred, starts))

    def cuts(self, starts: Places, cautious: bool) -> Places:
        """The blocks' starts, with more wherever a block holds a moment that is far too faint.

        The planner cuts only on its own grid, which can leave digital silence in a block with
        sound. When `cautious`, every block is cut that its moments would limit at all.
        """
        steep = self._under(
            starts, (EVENNESS if cautious else STEEPEST) * self.group.plan.target.ratio
        )
        return merged(starts, self.starts[steep[starts.searchsorted(self.starts, "right") - 1]])

    def check_reach(self, starts: Places) -> None:
        """Refuse fixed blocks in which sound meets digital silence, if that must stay exact."""
        for block in np.flatnonzero(self._under(starts, LEAST_ERROR_SHARE))[:1]:
            raise OutOfReach(
                f"the block at frame {self.group.start + starts[block]} has both sound and a "
                "silent moment, so --moment-snr cannot hold: add --floor, or --block-size auto"
            )


def moments_among(guarantees: list[Guarantee]) -> InMoments | None:
    """The planner and the seams know more about moments than about other guarantees."""
    return next((own for own in guarantees if isinstance(own, InMoments)), None)
