from spmp_cli.arrays import Floats, Integers
from spmp_cli.bitstream._context import Forecast

class Trellis:
    def __init__(self, coefficients: Floats) -> None: ...
    def quantise(
        self, half_step: float, bit_price: float, forecast: Forecast | None = None
    ) -> tuple[Integers, float, float]: ...

def round_with_dead_zone(coefficients: Floats, half_step: float) -> tuple[Integers, float]: ...
