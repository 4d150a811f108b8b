from collections.abc import Callable

from spmp_cli.arrays import Floats, Singles

class Bands:
    reach: int
    def __init__(
        self,
        gram: tuple[Singles, ...],
        coefficients: Floats,
        width: int,
        min_novelty: float,
        checkpoint: Callable[[], object],
    ) -> None: ...
    def sweep(
        self,
        correlation: Singles,
        threshold: float,
        shifted: bool,
        relative_prices: Singles | None = ...,
        slack: float = ...,
        step: float = ...,
        level_price: float = ...,
    ) -> float: ...
