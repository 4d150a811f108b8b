from collections.abc import Callable

from spmp_cli.arrays import Floats, Integers, Singles
from spmp_cli.pursuit.gram import SingleGram

class Bands:
    size: int
    rounds: int
    error: float
    coefficients: Floats
    correlation: Singles
    prices: Singles
    gains: Singles
    def __init__(
        self,
        gram: SingleGram,
        width: int,
        hop: int,
        min_novelty: float,
        swaps: int,
        checkpoint: Callable[[], object],
    ) -> None: ...
    def run_round(
        self,
        threshold: float,
        price_scale: float = ...,
        allowed_error: float = ...,
        step: float = ...,
        level_price: float = ...,
        enough: float = ...,
    ) -> bool: ...
    def values(self, step: float) -> Integers: ...
