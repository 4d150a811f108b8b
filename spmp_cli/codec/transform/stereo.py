"""The rotation of a channel pair."""

import math

from spmp_cli.arrays import Floats
from spmp_cli.bitstream.structure import ANGLES


def rotated(pair: Floats, angle: int) -> Floats:
    """Rotate two rows; a negative angle undoes it. A single row is returned as it is."""
    if len(pair) == 1 or angle == 0:
        return pair
    cosine, sine = direction(angle)
    result = cosine * pair
    result[0] += sine * pair[1]
    result[1] -= sine * pair[0]
    return result


def direction(angle: int) -> tuple[float, float]:
    # Exact at a right angle, so that a silent left channel stays silent.
    turn = math.pi * angle / ANGLES
    return 0.0 if 2 * abs(angle) == ANGLES else math.cos(turn), math.sin(turn)
