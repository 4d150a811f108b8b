"""How hard the banded pursuit searches."""

from typing import NamedTuple


class Schedule(NamedTuple):
    descent: float  # the fall of the threshold per round
    band_bins: int  # a band's width in atoms per unit of redundancy: wider finds fewer atoms
    hop_share: float  # how far apart bands are, over their width
    swaps: int  # rounds of swapping in each visit to a band
    # Least squared norm of a new atom outside the span of the chosen ones. Low values give the
    # fewest atoms, but with large coefficients that cancel and are dear to code.
    min_novelty: float
    last_rounds: int  # rounds spent near the last threshold: pruning, or at the model's prices
