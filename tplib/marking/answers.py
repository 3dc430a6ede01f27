"""Reading a student's answer, in whichever natural form it comes."""

import math
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence, Set, ValuesView
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from numbers import Real

import numpy as np

from ..core.errors import InputError
from ..core.numbers import Array, listing
from ..core.results import Plan
from ..models import Problem
from .verdict import Wrong, require

EPSILON = math.ulp(0)  # stands for a basic zero, which is written ε


def items(answer: object, what: str) -> list[object]:
    """Return the members of a list, tuple, set, array or generator. `what` describes the form wanted."""
    if isinstance(answer, str | bytes | Mapping) or not np.iterable(answer):
        raise Wrong(f"The answer should be {what}.")
    return list(answer)


def array(answer: object, what: str, blank: float = math.nan) -> Array:
    """Return an answer as floats, in the shape it was given. None stands for `blank`."""
    try:
        values = np.array(_floats(answer, blank), float)
    except Wrong:
        raise
    except (TypeError, ValueError, ArithmeticError, RecursionError):
        raise Wrong(f"The answer should be {what}.") from None
    require(not np.isnan(values).any(), f"The answer should be {what}.")
    return values


def _floats(answer: object, blank: float) -> object:
    if answer is None:
        return blank
    if isinstance(answer, Real | Decimal):
        return blank if blank == 0 and math.isnan(answer) else float(answer)  # a frame's blank cell is NaN
    if isinstance(answer, str):
        text = answer.strip().replace("−", "-")
        if blank == 0 and text.lower() in ("ε", "ϵ", "e", "eps", "epsilon"):  # in a table of shipments
            return EPSILON
        if blank == 0:
            text = re.sub(r"\s*[+-]\s*[εϵe]$", "", text)  # some books carry ε along, as in "20 + ε"
        if text in ("", "-"):
            return blank
        return float(text.replace("M", "inf")) if text.lstrip("-") in ("M", "inf") else float(Fraction(text))
    if isinstance(answer, Mapping | bytes) or not isinstance(answer, Iterable):
        raise TypeError
    require(not isinstance(answer, Set), "A set has no order, and here order matters. Use a list.")
    if isinstance(answer, Sequence | Iterator | ValuesView):
        return [_floats(item, blank) for item in answer]
    # An array or a frame. Iterating over a frame would give its labels.
    return _floats(np.asarray(answer, object).tolist(), blank)


def fits(values: Array, shape: tuple[int, ...]) -> bool:
    """Tell whether values have a shape, apart from brackets round a single row, column or number."""
    return values.squeeze().shape == tuple(size for size in shape if size != 1)


def numbers(answer: object, shape: tuple[int, ...], what: str, blank: float = math.nan) -> Array:
    """Return an answer as floats of the given shape. None stands for `blank`."""
    values = array(answer, what, blank)
    if len(shape) == 2 and values.shape == shape[::-1] and not fits(values, shape):
        raise Wrong(f"The answer should be {what}. Yours has its rows and columns the other way round.")
    require(fits(values, shape), f"The answer should be {what}.")
    return values.reshape(shape)


def in_order(answer: object, names: Sequence[str]) -> object:
    """Turn a dictionary with one entry per name into a list; leave any other answer as it is."""
    if not isinstance(answer, Mapping):
        return answer
    require(set(answer) == set(names), f"The keys should be {listing([repr(name) for name in names])}.")
    return [answer[name] for name in names]


def points(answer: object, size: int, what: str) -> Array:
    """Return a collection of points, or of plans, as a table with one row each. A lone point will do."""
    if isinstance(answer, Real | Plan):
        answer = [answer]
    members = [item.point if isinstance(item, Plan) else item for item in items(answer, what)]
    if not isinstance(answer, Set):
        with suppress(Wrong):
            return numbers(members, (1, size), what)
    return np.array([numbers(member, (size,), what) for member in members]).reshape(-1, size)


def cell(problem: Problem, route: tuple[int, int]) -> tuple[int, int]:
    """Turn a route's row and column, counted from 1, into indices."""
    (i, j), (m, n) = route, problem.shape
    if not (1 <= i <= m and 1 <= j <= n):
        raise InputError(f"A {m} × {n} table has no route {route}; rows and columns count from 1.")
    return i - 1, j - 1
