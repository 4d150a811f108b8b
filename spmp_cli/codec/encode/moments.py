"""The guarantee in every moment of a group, as limits on the error of its blocks.

A block's error spreads about evenly over its frames, however its sound rises and falls. So a block
may only have as much error in each frame as its quietest moment allows.
"""

from typing import NamedTuple

import numpy as np

from spmp_cli.arrays import Floats, Places, merged
from spmp_cli.audio.samples import resolution, rounded
from spmp_cli.codec.encode.inputs import GroupInput
from spmp_cli.codec.guarantee import exempt_power, moment_frames, moment_starts
from spmp_cli.codec.transform._blocks import run_energies
from spmp_cli.errors import OutOfReach

# The error is not quite even, so a block aims at this share of what even error could be.
EVENNESS = 0.8
# A block is cut at its moments where they would need its error to be this much smaller.
STEEPEST = 1e-4
# No method can bring a block's error under this share of its energy.
PRECISION = 1e-15


class MomentErrors(NamedTuple):
    """Each moment's measured and allowed error, shaped (channels, moments)."""

    starts: Places
    frames: int  # of the group
    errors: Floats
    allowed: Floats

    @property
    def hold(self) -> bool:
        return bool((self.errors <= self.allowed).all())

    def raised(self, rise: Floats, first: int) -> "MomentErrors":
        """With the squared errors of the frames from `first` on raised by so much."""
        errors = self.errors.copy()
        moments = self.starts.searchsorted(first + np.arange(rise.shape[1]), "right") - 1
        np.add.at(errors.T, moments, rise.T)
        return self._replace(errors=errors)


class Moments:
    """`centred` is the group without its offsets. Blocks are given by their first frames."""

    def __init__(self, group: GroupInput, centred: Floats) -> None:
        header, target = group.header, group.plan.moment_target
        assert target is not None
        self._group, self._centred = group, centred
        self.starts = moment_starts(header.sample_rate, group.start, group.frames)
        self.lengths = np.diff(self.starts, append=group.frames).astype(np.float64)
        self._energies = run_energies(centred, self.starts)
        signal = np.minimum(self._energies, run_energies(group.inside, self.starts))
        exempt = self.lengths * exempt_power(header.sample_format, target)
        # Another group has the rest of a moment that is cut, and may use up its exemption.
        self.size, stop = moment_frames(header.sample_rate), group.start + group.frames
        exempt[0] *= group.start % self.size == 0
        exempt[-1] *= stop % self.size == 0 or stop == header.frames
        self.allowed = np.maximum(signal * target.ratio, exempt)

    @classmethod
    def of(cls, group: GroupInput, centred: Floats) -> "Moments | None":
        """None if the plan promises nothing for moments."""
        return cls(group, centred) if group.plan.moment_target else None

    def measured(self, decoded: Floats) -> MomentErrors:
        """For the group's decoded samples, once they are rounded to the file's format."""
        group, sample_format = self._group, self._group.header.sample_format
        if sample_format == "float32":
            decoded = rounded(decoded, sample_format)
        errors = run_energies(decoded, self.starts, group.inside, resolution(sample_format))
        return MomentErrors(self.starts, group.frames, errors, self.allowed)

    def densities(self, starts: Places) -> Floats:
        """The error per frame that each block could have if it were even, by channel and block.

        A block that has only part of a moment gets its share by length or by energy, whichever
        is the larger.
        """
        pieces, moments = self._pieces(starts)
        lengths, whole = np.diff(pieces, append=self._group.frames), self._energies[:, moments]
        shares = run_energies(self._centred, pieces) / np.where(whole > 0, whole, 1) / lengths
        own = self.allowed[:, moments] * np.maximum(shares, 1 / self.lengths[moments])
        return np.minimum.reduceat(own, pieces.searchsorted(starts), axis=1)

    def limits(self, starts: Places) -> Floats:
        """The error that each block should aim at, shaped (channels, blocks)."""
        lengths = np.diff(starts, append=self._group.frames)
        return self.densities(starts) * lengths * np.where(lengths > self.size, EVENNESS, 1)

    def limit_of(self, channels: slice, start: int, stop: int) -> Floats:
        """As `limits`, for one block alone, and without a look at its energy."""
        first, last = self.starts.searchsorted([start, stop - 1], "right") - 1
        if first == last:
            return self.allowed[channels, first]
        own = np.s_[first : last + 1]
        return (
            EVENNESS
            * (stop - start)
            * (self.allowed[channels, own] / self.lengths[own]).min(axis=1)
        )

    def least_in(self, starts: Places, values: Floats) -> Floats:
        """For each block, the least of the `values` of the moments that it overlaps."""
        pieces, moments = self._pieces(starts)
        return np.minimum.reduceat(values[:, moments], pieces.searchsorted(starts), axis=1)

    def cuts(self, starts: Places, cautious: bool) -> Places:
        """The blocks' starts, with more wherever a block holds a moment that is far too faint.

        The planner cuts only on its own grid, which can leave digital silence in a block with
        sound. When `cautious`, every block is cut that its moments would limit at all.
        """
        energies = run_energies(self._centred, starts)
        steepest = EVENNESS if cautious else STEEPEST
        faint = self.limits(starts) < steepest * self._group.target.ratio * energies
        steep = np.logical_or.reduce(faint)
        return merged(starts, self.starts[steep[starts.searchsorted(self.starts, "right") - 1]])

    def check_reach(self, starts: Places) -> None:
        """Refuse fixed blocks in which sound meets digital silence, if that must stay exact."""
        beyond = self.limits(starts) < PRECISION * run_energies(self._centred, starts)
        for block in np.flatnonzero(beyond.any(axis=0))[:1]:
            raise OutOfReach(
                f"the block at frame {self._group.start + starts[block]} has both sound and a "
                "silent moment, so --moment-snr cannot hold: add --floor, or --block-size auto"
            )

    def _pieces(self, starts: Places) -> tuple[Places, Places]:
        """The starts of the runs that lie in one block and one moment, and their moments."""
        pieces = merged(starts, self.starts)
        return pieces, self.starts.searchsorted(pieces, "right") - 1
