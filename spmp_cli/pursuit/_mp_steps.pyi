from spmp_cli.arrays import Floats, Integers

def instruction_set() -> str: ...
def matching_steps(
    toeplitz: Floats,
    hankel: Floats,
    size: int,
    atoms: Integers | None,
    scale: Floats,
    pair_weights: Floats | None,
    correlation: Floats,
    coefficients: Floats,
    wanted_gain: float,
    chosen: Integers,
    gains: Floats,
) -> int: ...
