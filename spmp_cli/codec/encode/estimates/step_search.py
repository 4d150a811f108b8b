"""Finds the largest step whose error is within a budget."""

import math
from collections.abc import Callable
from typing import NamedTuple, Protocol, TypeVar

from spmp_cli.bitstream.structure import MAX_STEP_INDEX, STEPS_PER_OCTAVE, Quantised
from spmp_cli.errors import OutOfReach

MAX_JUMP = 2 * STEPS_PER_OCTAVE


class Trial(NamedTuple):
    part: Quantised
    error: float
    bits: float = 0.0


class Attempt(Protocol):
    @property
    def error(self) -> float: ...


AttemptT = TypeVar("AttemptT", bound=Attempt)


def search_step(
    code: Callable[[int], AttemptT],
    allowed_error: float,
    guess: tuple[int, float],
    tolerance: float,
    tries: int,
    fineness: int = 1,
    highest: float = math.inf,
) -> tuple[AttemptT, AttemptT | None]:
    """The best attempt that passes, and the nearest that fails, if any did.

    `guess` is a setting, of which there are `fineness` to a step index, and d log error / d log
    step^2 over that number. The search ends within `tolerance` of the budget, at `highest`, or
    after `tries` once an attempt has passed.
    """
    index, slope = guess
    passed: tuple[int, AttemptT] | None = None
    failed: tuple[int, AttemptT] | None = None
    repeats, last_passed = 0, None
    while abs(index := int(min(index, highest))) <= fineness * MAX_STEP_INDEX:
        attempt = code(index)
        tries -= 1
        passes = attempt.error <= allowed_error
        repeats, last_passed = repeats + 1 if passes == last_passed else 0, passes
        if passes:
            passed = index, attempt
        else:
            failed = index, attempt
        if passed and (
            tries <= 0
            or passed[1].error >= allowed_error * (1 - tolerance)
            or index >= highest == passed[0]
            or (failed and failed[0] - passed[0] <= 1)
        ):
            break
        aim = allowed_error * (1 - tolerance / 2)
        miss = math.log2(aim / max(attempt.error, aim * 1e-6))
        if passed and failed:
            rise = math.log2(failed[1].error / max(passed[1].error, aim * 1e-6))
            jump = round(miss / rise * (failed[0] - passed[0]))
            index = min(max(index + jump, passed[0] + 1), failed[0] - 1)
        else:
            size = abs(miss) / max(slope, 0.02 / fineness) * STEPS_PER_OCTAVE / 2 * 1.5**repeats
            index += round(min(max(size, 1 + repeats), fineness * MAX_JUMP)) * (1 if passes else -1)
    if passed is None:
        raise OutOfReach("the SNR is beyond the precision of its atoms")
    return passed[1], failed and failed[1]


def corrected(index: int, error: float, allowed_error: float, slope: float) -> tuple[int, float]:
    """A guess for `search_step`, from a step that gave `error`."""
    fall = math.log2(error / allowed_error) / max(slope, 0.03) * STEPS_PER_OCTAVE / 2
    return index - min(max(math.ceil(fall), -MAX_JUMP), MAX_JUMP), slope
