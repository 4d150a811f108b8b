"""Everything that an effort changes."""

from dataclasses import dataclass

from spmp_cli.pursuit.banded import Schedule


@dataclass(frozen=True, kw_only=True)
class Preset:
    # A group is the longest power of two within this. Longer ones code better; shorter ones seek
    # faster, lose less to damage and need less memory.
    group_seconds: int
    # The block sizes tried, and how many starting places each has within its own length.
    block_sizes: tuple[int, ...]
    starts_per_block: int
    # Whether the likeliest blocks are coded to find their true cost. If not, smaller blocks are
    # tried only where they promise a gain.
    trial_coding: bool
    # How far under its budget a block may end, and the steps tried to get there.
    tolerance: float
    step_tries: int
    # Rounds in which a block that ends far under its budget is given more error.
    easing_rounds: int
    # mdct: trellis-coded quantisation, or plain rounding.
    trellis: bool
    # banded: the fall of the threshold per round, and the rounds with the model's prices.
    descent: float
    priced_rounds: int
    # banded, unquantised.
    schedule: Schedule


def _sizes(largest: int) -> tuple[int, ...]:
    return tuple(1 << bits for bits in range(8, largest.bit_length()))


PRESETS = {
    1: Preset(
        group_seconds=4, block_sizes=(256, 1024, 4096, 8192, 16384, 32768), starts_per_block=1,
        trial_coding=False, tolerance=0.05, step_tries=4, easing_rounds=1, trellis=False,
        descent=10.0, priced_rounds=0, schedule=Schedule(descent=8.0, pruning_rounds=1),
    ),
    2: Preset(
        group_seconds=4, block_sizes=_sizes(32768), starts_per_block=1,
        trial_coding=False, tolerance=0.035, step_tries=3, easing_rounds=2, trellis=True,
        descent=6.0, priced_rounds=1, schedule=Schedule(descent=4.0, pruning_rounds=2),
    ),
    3: Preset(
        group_seconds=8, block_sizes=_sizes(65536), starts_per_block=16,
        trial_coding=True, tolerance=0.02, step_tries=6, easing_rounds=3, trellis=True,
        descent=4.0, priced_rounds=4, schedule=Schedule(descent=2.0, pruning_rounds=6),
    ),
}  # fmt: skip
