import numpy as np
from numpy.typing import NDArray

from spmp_cli.arrays import Floats, Integers, Singles

def water_level(coefficients: Floats, allowed_error: float) -> tuple[float, float]: ...
def rotation_bits(pair: Floats, cosine: float, sine: float, level: float) -> float: ...
def relax(
    sources: Integers, targets: Integers, costs: Floats, nodes: int
) -> tuple[Floats, Integers]: ...

class Estimator:
    def __init__(
        self,
        samples: Singles,
        margin: int,
        cell: int,
        cells: int,
        bundle_ends: Integers,
        allowed: Floats | None,
        level: float,
    ) -> None: ...
    def price(
        self,
        size: int,
        starts: Integers,
        windows: Singles,
        turns: Singles,
        bands: NDArray[np.uint8] | None = ...,
        weights: Singles | None = ...,
    ) -> Floats: ...
