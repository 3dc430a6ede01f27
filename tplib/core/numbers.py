"""Comparing and printing numbers that carry rounding error."""

import math
import sys
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Any, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]
Score: TypeAlias = float | Fraction  # the value of an objective; satisfaction is exact
Whole = TypeVar("Whole", int, Array)

ROUNDING = 1e-12  # values this close, relative to their size, are one level
VISIBLE = 1e-3  # but no larger difference is put down to rounding, so a cent counts beside 10¹²
LAST_DIGITS = 4e-16  # unless it is in the last two bits of a float
TYPED = 9  # digits; a float that needs no more was probably typed
LARGEST = sys.float_info.max


def just_above(value: float) -> float:
    """Return the largest number on the same level as `value`."""
    if not math.isfinite(value):
        return value
    size = abs(float(value))
    tolerance = max(min(ROUNDING * size, VISIBLE), LAST_DIGITS * size)
    return min(float(value) + tolerance, LARGEST)  # inf would take in the closed routes


def just_below(value: float) -> float:
    """Return the largest number on a lower level than `value`."""
    return math.nextafter(-just_above(-value), -math.inf)


def at_most(left: Score, right: Score) -> bool:
    """Compare floats up to a relative `ROUNDING`, and fractions exactly."""
    if isinstance(right, float) and math.isfinite(right):
        right = float(right) + ROUNDING * abs(float(right))
    return bool(left <= right)


def ceil_divide(numerator: Whole, denominator: int) -> Whole:
    """Divide whole numbers and round up, with no float in between."""
    return -(-numerator // denominator)


def nearest_float(value: Fraction | int) -> float:
    """Return the float nearest to an exact number; ±inf beyond the largest one."""
    try:
        return float(value)
    except OverflowError:
        return math.inf if value > 0 else -math.inf


def round_noise(value: float) -> float:
    """Turn 7.8999999999999995 into 7.9, and leave a number that is not nearly round alone."""
    rounded = float(f"{value:.9g}")
    if math.isclose(rounded, value, rel_tol=2e-14) and abs(rounded - float(value)) < VISIBLE:
        return rounded + 0.0  # adding 0.0 turns -0.0 into 0.0
    return float(value)


def levels(values: Array) -> list[float]:
    """Return the distinct finite values in rising order, merging those that differ by rounding."""
    distinct: list[float] = []
    for value in np.unique(values[np.isfinite(values)]).tolist():
        if not distinct or value > just_above(distinct[-1]):
            distinct.append(round_noise(value))
    return distinct


def show(value: object, digits: int | None = None) -> str:
    """Write a number, or a tuple or list of them, as a person would.

    Without `digits`, a number that looks typed is written in full, and any other to seven digits.
    """
    if isinstance(value, float | np.floating):
        number = float(value) + 0.0
        if digits is None:
            digits = TYPED if float(f"{number:.{TYPED}g}") == number else 7
        return f"{number:.0f}" if 10**digits <= abs(number) < 1e18 else f"{number:.{digits}g}"
    if isinstance(value, tuple):
        return "(" + ", ".join(show(item, digits) for item in value) + ")"
    if isinstance(value, list | np.ndarray):
        return ", ".join(show(item, digits) for item in value)
    return "none" if value is None else str(value)


def digits_apart(values: object, least: int = 7) -> int:
    """Return the digits that it takes to tell some numbers apart, however they are nested."""
    numbers = set(_flattened(values))
    most = len({show(number, 16) for number in numbers})
    return next(digits for digits in range(least, 17) if len({show(x, digits) for x in numbers}) == most)


def _flattened(values: object) -> list[object]:
    if isinstance(values, tuple | list | np.ndarray):
        return [number for item in values for number in _flattened(item)]
    return [values]


def show_distinct(*values: object, digits: int = 7) -> tuple[str, ...]:
    """Write the numbers, or points, of one message, with as many more digits as it takes to tell them apart."""
    digits = digits_apart(values, digits)
    return tuple(show(value, digits) for value in values)


def show_apart(values: object, digits: int = 4) -> str:
    """Write a list of numbers or points, so that no two different ones look alike."""
    return show(values, digits_apart(values, digits))


def listing(names: Sequence[str], chosen: Iterable[int] | None = None, most: int = 8) -> str:
    """Join names as 'A, B and C', cutting a long list short."""
    words = list(names) if chosen is None else [names[index] for index in chosen]
    if len(words) > most:
        words = [*words[: most - 1], f"{len(words) - most + 1} more"]
    if len(words) < 2:
        return "".join(words)
    return f"{', '.join(words[:-1])} and {words[-1]}"


def counted(count: int, noun: str) -> str:
    """Write '1 plan' or '2 plans'."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
