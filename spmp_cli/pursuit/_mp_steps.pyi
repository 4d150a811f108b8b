from spmp_cli.arrays import Floats, Integers
from spmp_cli.pursuit.mp import Tables

ATOMS_PER_TILE: int

def instruction_set() -> str: ...
def matching_steps(
    tables: Tables,
    correlation: Floats,
    coefficients: Floats,
    wanted_gain: float,
    atoms: Integers,
    gains: Floats,
) -> int: ...
