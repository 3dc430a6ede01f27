"""Comparing and printing numbers that carry rounding error."""

import math
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]
Score: TypeAlias = float | Fraction  # the value of an objective; satisfaction is exact

ROUNDING = 1e-12  # values this close, relative to their size, are one level


def just_above(value: float) -> float:
    """Return the largest number on the same level as `value`."""
    return value + ROUNDING * abs(value) if math.isfinite(value) else value


def just_below(value: float) -> float:
    """Return the largest number on a lower level than `value`."""
    return math.nextafter(-just_above(-value), -math.inf)


def at_most(left: Score, right: Score) -> bool:
    """Compare floats up to rounding, and fractions exactly."""
    return bool(left <= (just_above(right) if isinstance(right, float) else right))


def nearest_float(value: Fraction | int) -> float:
    """Return the float nearest to an exact number; ±inf beyond the largest one."""
    try:
        return float(value)
    except OverflowError:
        return math.inf if value > 0 else -math.inf


def round_noise(value: float) -> float:
    """Turn 7.8999999999999995 into 7.9, and leave a number that is not nearly round alone."""
    rounded = float(f"{value:.9g}")
    return rounded + 0.0 if math.isclose(rounded, value, rel_tol=2e-14) else float(value)


def levels(values: Array) -> list[float]:
    """Return the distinct finite values in rising order, merging those that differ by rounding."""
    distinct: list[float] = []
    for value in np.unique(values[np.isfinite(values)]).tolist():
        if not distinct or value > just_above(distinct[-1]):
            distinct.append(round_noise(value))
    return distinct


def show(value: object, digits: int = 7) -> str:
    """Write a number, or a tuple or list of them, as a person would."""
    if isinstance(value, tuple):
        return "(" + ", ".join(show(item, digits) for item in value) + ")"
    if isinstance(value, list | np.ndarray):
        return ", ".join(show(item, digits) for item in value)
    if value is None:
        return "none"
    if isinstance(value, Fraction) or not isinstance(value, float | np.floating):
        return str(value)
    if 10**digits <= abs(float(value)) < 1e18:
        return f"{value:.0f}"
    return f"{value + 0.0:.{digits}g}"


def show_distinct(one: object, other: object) -> tuple[str, str]:
    """Write two numbers with seven digits, or with as many more as it takes to see that they differ."""
    digits = next((digits for digits in range(7, 17) if show(one, digits) != show(other, digits)), 7)
    return show(one, digits), show(other, digits)


def listing(names: Sequence[str], chosen: Iterable[int] | None = None, most: int = 8) -> str:
    """Join names as 'A, B and C', cutting a long list short."""
    words = list(names) if chosen is None else [names[index] for index in chosen]
    if len(words) > most:
        words = [*words[: most - 1], f"{len(words) - most + 1} more"]
    return " and ".join([", ".join(words[:-1]), words[-1]] if len(words) > 1 else words)


def counted(count: int, noun: str) -> str:
    """Write '1 plan' or '2 plans'."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
