from spmp_cli.arrays import Singles

MIN_POINTS: int

class Product:
    size: int
    def __init__(self, slots: slice, scale: Singles, window: Singles) -> None: ...
    def __call__(self, vector: Singles) -> Singles: ...
