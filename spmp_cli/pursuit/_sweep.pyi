from spmp_cli.arrays import Floats, Integers

FREQUENCIES_PER_TILE: int

class Sweeps:
    def __init__(
        self, tiles: Floats, cosecants: Floats, x: Floats, fits: Floats, paired: bool, most: int
    ) -> None: ...
    def choose(self, wanted_gain: float, slots: Integers, gains: Floats) -> int: ...
    def coefficients(self) -> Floats: ...
