"""The guarantees that hold beside an allocation's own, and that the rate loop can meet."""

from spmp_cli.arrays import Floats
from spmp_cli.codec.encode.guarantees.base import Guarantee
from spmp_cli.codec.encode.guarantees.moments import InMoments
from spmp_cli.codec.encode.inputs import GroupInput


def promised(group: GroupInput, centred: Floats) -> list[Guarantee]:
    """`centred` is the group without its offsets."""
    guarantees: list[Guarantee] = []
    if target := group.plan.moment_target:
        guarantees.append(InMoments(group, centred, target))
    return guarantees
