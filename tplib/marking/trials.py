"""Trying a student's function on many cases."""

import inspect
import itertools
import time
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import NamedTuple, ParamSpec, TypeVar

import numpy as np

from ..core.numbers import show_distinct
from .answers import numbers
from .deadline import MOST_SECONDS, TooLong, before_deadline
from .slips import Mistakes, blame, close, recognised
from .verdict import Unanswered, Wrong, require

P = ParamSpec("P")
T = TypeVar("T")


class Case(NamedTuple):
    """One call of a student's function: how to speak of it, and its arguments."""

    description: str
    arguments: tuple[object, ...]


def _is_stub(function: Callable[..., object], count: int) -> bool:
    """Tell whether a function of `count` arguments names nothing, sets nothing, and does nothing with them."""
    if not inspect.isfunction(function):
        return False
    code = function.__code__
    if (
        code.co_names
        or code.co_freevars
        or set(code.co_varnames) - set(inspect.signature(function).parameters)
    ):
        return False
    try:
        function(*[object()] * count)
    except TypeError:
        return False
    return True


def _result(function: Callable[..., object], arguments: tuple[object, ...]) -> object:
    result = function(*arguments)
    return list(result) if isinstance(result, Iterator) else result


def run(function: object, cases: Sequence[Case]) -> list[object]:
    """Call the function on each case. A crash is the student's to mend, and an untouched stub is no answer."""
    if not callable(function):
        raise Wrong("The answer should be a function: pass its name, without brackets.")
    results = []
    for description, arguments in cases:
        try:
            results.append(
                before_deadline(partial(_result, function, arguments), time.monotonic() + MOST_SECONDS)
            )
        except Wrong:
            raise
        except TooLong:
            complaint = (
                f"For {description} your function still ran after {MOST_SECONDS} seconds. Does its loop end?"
            )
            raise Wrong(complaint, "endless loop") from None
        except Exception as error:
            if isinstance(error, NotImplementedError) and not results:
                raise Unanswered from None
            raise Wrong(
                f"For {description} your function raised {type(error).__name__}: {error}", "crash"
            ) from None
    if all(result is None or result is ... for result in results):
        if _is_stub(function, len(cases[0].arguments)):
            raise Unanswered
        raise Wrong(
            "Your function runs, but always gives None. End it with `return` and the result.", "no return"
        )
    return results


def compare(
    function: object, cases: Sequence[Case], expected: Sequence[float], mistakes: Mistakes | None = None
) -> None:
    """Reject a function unless it returns the expected number in each case.

    `mistakes` gives, for each usual mistake, the numbers that it would return in all the cases.
    """
    results = []
    for case, result in zip(cases, run(function, cases)):
        what = f"a function that returns a number; for {case.description} it gave {result!r:.60}"
        results.append(float(numbers(result, (), what)))
    for case, found, right in zip(cases, results, expected):
        if not close(found, right):
            fault = "For {} your function gives {}, not {}.".format(
                case.description, *show_distinct(found, right)
            )
            raise blame(fault, recognised(np.array(results), mistakes or {}), "wrong value")


def rationed(oracle: Callable[P, T], most: int, complaint: str) -> Callable[P, T]:
    """Return a function that answers like the oracle, and rejects the answer after `most` calls."""
    calls = itertools.count(1)

    def ask(*arguments: P.args, **options: P.kwargs) -> T:
        require(next(calls) <= most, complaint, "too many calls")
        return oracle(*arguments, **options)

    return ask
