from collections.abc import Sequence

from spmp_cli.arrays import Floats, Integers, Singles

def water_level(coefficients: Floats, allowed_error: float) -> tuple[float, float]: ...
def rotation_bits(pair: Floats, cosine: float, sine: float, level: float) -> float: ...

class Search:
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
    def run(
        self, shapes: Sequence[tuple[int, int, Integers, Singles, Singles]], block_bits: float
    ) -> list[tuple[int, int]]: ...
    def price_shape(
        self, size: int, stride: int, widths: Integers, windows: Singles, turns: Singles
    ) -> Floats: ...
