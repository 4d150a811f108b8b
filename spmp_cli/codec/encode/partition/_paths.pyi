from spmp_cli.arrays import Floats, Integers

def relax(
    sources: Integers, targets: Integers, costs: Floats, nodes: int
) -> tuple[Floats, Integers]: ...
