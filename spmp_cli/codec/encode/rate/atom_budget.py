"""The allocations of `--max-atoms`: a budget for each block and channel, or one for the file.

No SNR is promised, so there is no rate loop. The channels are not mixed, and each is pursued
alone, so that a count of atoms means what it does in the paper.

A file's budget is first shared among its groups, so that memory stays flat. One ranking over all
blocks would gain up to 0.05 dB on a piece of music, and 0.7 dB on a compilation of unlike sounds.
"""

import math
from collections.abc import Callable, Iterable

import numpy as np

from spmp_cli.arrays import Floats, energy
from spmp_cli.bitstream.structure import (
    NO_VALUES,
    STEPS_PER_OCTAVE,
    Part,
    Quantised,
    Unquantised,
)
from spmp_cli.codec.encode.draft import Draft
from spmp_cli.codec.encode.estimates.histogram import PowerHistogram
from spmp_cli.codec.encode.fitters.base import FITTING_SHARE, Fitter
from spmp_cli.codec.encode.fitters.paper import PURSUIT_SHARE, ROUNDING_ERROR, Rounding
from spmp_cli.codec.encode.inputs import Block, GroupInput, Place
from spmp_cli.codec.encode.rate.base import UNPROMISED_HEADROOM
from spmp_cli.codec.encode.rate.per_block import PerBlock
from spmp_cli.codec.encode.rate.whole_file import WholeFile
from spmp_cli.codec.guarantee import Target
from spmp_cli.codec.transform.synthesis import block_dictionary
from spmp_cli.fourier.cosine import dct2
from spmp_cli.pursuit import selection
from spmp_cli.pursuit.entry import pursue
from spmp_cli.pursuit.ranking import Ranking
from spmp_cli.pursuit.selection import Selection

# The step is chosen so that quantising adds about this share to the error that the atoms leave.
# Less keeps more of what the atoms gained, and costs bytes.
QUANTISING_ERROR_SHARE = 0.03
# No half step is under this share of the largest coefficient, even if the atoms leave no error.
FINEST_HALF_STEP_SHARE = 2.0**-24
# A trial gives a block this many times the atoms that it would win in the cosine basis. More lets
# the final counts stray further from the basis's, and takes longer.
TRIAL_ATOMS_FACTOR = 1.5
# A trial also adds this many atoms, so that a block that wins none in the basis can still compete.
TRIAL_EXTRA_ATOMS = 8
# The trial's share of the progress bar. The final pursuit has the rest.
TRIAL_PURSUIT_PROGRESS = 0.6
# The planner assumes a water level of this share of the power of the least coefficient kept.
LEVEL_PER_LEAST_POWER = 0.25

# One channel of one block: the block's place, and the channel's index in its channel set.
BlockChannel = tuple[Place, int]


class AtomsPerBlock(PerBlock):
    """Gives each channel of each block `max_atoms` atoms.

    The plan's target only guides the choice of blocks, unless an SNR was stated. Then a pursuit
    stops at whichever it meets first.
    """

    def meet(self, draft: Draft, fitter: Fitter) -> None:
        plan = self.group.plan
        assert plan.records.max_atoms is not None
        target = plan.target if plan.stops_at_snr else plan.target._replace(ratio=0)
        counts = dict.fromkeys(_block_channels(draft), plan.records.max_atoms)
        _keep(draft, _pursue_each(draft, fitter, counts, target, progress=1.0))


class AtomsOverFile(WholeFile):
    """Shares a group's part of the file's atoms among its blocks and channels.

    `group_atoms` and `least_power` are from `share_among_groups`.
    """

    def __init__(
        self,
        group: GroupInput,
        signal: Floats,
        _mask: object,
        group_atoms: list[int],
        least_power: float,
    ) -> None:
        levels = [least_power * LEVEL_PER_LEAST_POWER] * group.header.channels
        super().__init__(group, signal, mask=None, file_levels=levels)
        self._atoms = group_atoms[group.start // group.header.group_frames]

    def meet(self, draft: Draft, fitter: Fitter) -> None:
        floor_only = self.group.plan.target._replace(ratio=0.0)
        if self.group.plan.method.stepwise:
            _keep(draft, self._by_ranked_steps(draft, floor_only))
        else:
            _keep(draft, self._by_trial(draft, fitter, floor_only))

    def _by_ranked_steps(self, draft: Draft, target: Target) -> dict[BlockChannel, Selection]:
        """Give each next atom to the block whose error it lowers most."""
        group = self.group
        rows = [
            selection.BlockSignal(samples, block_dictionary(group.header, block.extent))
            for block in draft.blocks.values()
            for samples in block.samples
        ]
        allowed = target.floor * group.inside.size * _pursuit_share(group)
        ranking = Ranking(rows, group.plan.pursuit, group.workers, group.gauge.part(FITTING_SHARE))
        return dict(zip(_block_channels(draft), ranking.pursue(allowed, self._atoms), strict=True))

    def _by_trial(
        self, draft: Draft, fitter: Fitter, target: Target
    ) -> dict[BlockChannel, Selection]:
        """Let blocks compete with their coefficients: first in the basis, and then in a trial.

        `banded` has no steps to rank, and OMP's would take far longer than it does in long blocks.
        """
        spectra = {
            (place, channel): dct2(draft.blocks[place].samples)[channel]
            for place, channel in _block_channels(draft)
        }
        trial_counts = {
            block_channel: round(TRIAL_ATOMS_FACTOR * count) + TRIAL_EXTRA_ATOMS
            for block_channel, count in _counts_among_largest(spectra, self._atoms).items()
        }
        trial = _pursue_each(draft, fitter, trial_counts, target, progress=TRIAL_PURSUIT_PROGRESS)
        coefficients = {block_channel: found.coefficients for block_channel, found in trial.items()}
        counts = _counts_among_largest(coefficients, self._atoms)
        return _pursue_each(draft, fitter, counts, target, progress=1 - TRIAL_PURSUIT_PROGRESS)


def share_among_groups(
    histograms: Callable[[], Iterable[list[PowerHistogram]]], atoms: int
) -> tuple[list[int], float]:
    """Share out a file's atoms as its largest coefficients in a basis fall among the groups.

    Returns each group's atoms, and the power of the least of those coefficients. Each call of
    `histograms` is a pass over the file, which yields every group's histogram of each channel.
    There are two passes, so that memory does not grow with the file.
    """
    whole = PowerHistogram.merged(channel for group in histograms() for channel in group)
    counts = np.where(whole.powers > 0, whole.counts, 0)
    in_higher_bins = counts[::-1].cumsum()[::-1] - counts
    # The share of each bin's coefficients that are among the largest.
    taken = np.clip((atoms - in_higher_bins) / np.maximum(counts, 1), 0, 1) * (counts > 0)
    if not taken.any():
        return [0 for _ in histograms()], 1.0
    taken_by_group = [PowerHistogram.merged(group).counts @ taken for group in histograms()]
    # Rounding the running totals keeps the sum exact.
    totals = np.cumsum([0, *taken_by_group])
    group_atoms = np.diff(np.rint(totals * (atoms / totals[-1]))).astype(int).tolist()
    lowest_bin = int(np.flatnonzero(taken)[0])
    return group_atoms, float(whole.powers[lowest_bin] / counts[lowest_bin])


def _block_channels(draft: Draft) -> list[BlockChannel]:
    return [
        (place, channel)
        for place, block in draft.blocks.items()
        for channel in range(len(block.samples))
    ]


def _pursuit_share(group: GroupInput) -> float:
    """Return the share of an allowed error that the pursuit may spend. Quantising gets the rest."""
    return PURSUIT_SHARE if group.plan.quantised else 1


def _counts_among_largest(
    coefficients: dict[BlockChannel, Floats], total: int
) -> dict[BlockChannel, int]:
    """Count how many of the `total` largest coefficients each block's channel has."""
    rows = list(coefficients.values())
    owners = np.arange(len(rows)).repeat([len(row) for row in rows])
    largest = np.argsort(-np.abs(np.concatenate(rows)), kind="stable")[:total]
    counts = np.bincount(owners[largest], minlength=len(rows)).tolist()
    return dict(zip(coefficients, counts, strict=True))


def _pursue_each(
    draft: Draft, fitter: Fitter, counts: dict[BlockChannel, int], target: Target, progress: float
) -> dict[BlockChannel, Selection]:
    """Pursue each block's channel until it has its count of atoms, or meets the target.

    `progress` is the share of the fitting's progress bar that this takes.
    """
    group = draft.group

    def pursue_channel(block_channel: BlockChannel) -> Selection:
        place, channel = block_channel
        block = draft.blocks[place]
        samples = block.samples[channel]
        gauge = fitter.gauge_for(block).part(progress / len(block.samples))
        allowed = max(target.ratio * energy(samples), target.floor * len(samples))
        found = pursue(
            samples,
            block_dictionary(group.header, block.extent),
            allowed * _pursuit_share(group),
            group.plan.pursuit,
            checkpoint=gauge,
            most_atoms=counts[block_channel],
        )
        gauge(1.0)
        return found._replace(state=None)  # it will not be resumed, so free that memory

    return dict(zip(counts, group.workers.map(pursue_channel, list(counts)), strict=True))


def _keep(draft: Draft, selections: dict[BlockChannel, Selection]) -> None:
    """Put the selected atoms into the draft, quantised if the file is, and measure it."""
    for place, block in draft.blocks.items():
        by_channel = [selections[place, channel] for channel in range(len(block.samples))]
        if draft.group.plan.quantised:
            part = _quantised(draft.group, block, by_channel)
        else:  # where each channel is a channel set of its own
            part = Unquantised(*by_channel[0][:3])
        draft.keep(place, part, fitted_error=0.0)  # only the rate loop would read that error
    draft.measure()
    draft.hold_blocks_to(UNPROMISED_HEADROOM * draft.errors)


def _quantised(group: GroupInput, block: Block, by_channel: list[Selection]) -> Part:
    """Quantise a block's atoms. Its channels share the step that the finer one needs."""
    if not any(len(found.indices) for found in by_channel):
        return Quantised((NO_VALUES,) * len(by_channel))
    rounding = Rounding(group, block._replace(angle=0, balance=0), block.samples, by_channel)
    error_per_atom = min(
        QUANTISING_ERROR_SHARE * rounder.error / len(found.indices)
        for rounder, found in zip(rounding.rounders, by_channel, strict=True)
        if len(found.indices)
    )
    largest = max(np.abs(found.coefficients).max(initial=0) for found in by_channel)
    half_step = max(math.sqrt(error_per_atom / ROUNDING_ERROR), FINEST_HALF_STEP_SHARE * largest)
    return rounding.at(round(STEPS_PER_OCTAVE * math.log2(half_step))).part
