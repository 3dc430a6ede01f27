"""Trying a student's function on many cases."""

import dis
import inspect
import itertools
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple, ParamSpec, TypeVar

import numpy as np

from ..core.errors import InputError
from ..core.numbers import show
from .answers import numbers
from .marking import Mistakes, blame, close, recognised
from .verdict import Unanswered, require

P = ParamSpec("P")
T = TypeVar("T")

# All that Python makes of a body of `pass`, `...`, `return None` or a docstring.
_IDLE = {"RESUME", "NOP", "LOAD_CONST", "POP_TOP", "RETURN_CONST", "RETURN_VALUE"}


class Case(NamedTuple):
    """One call of a student's function: how to speak of it, and its arguments."""

    description: str
    arguments: tuple[object, ...]


def _is_stub(function: object) -> bool:
    return inspect.isfunction(function) and all(
        step.opname in _IDLE for step in dis.get_instructions(function)
    )


def run(function: object, cases: Sequence[Case]) -> list[object]:
    """Call the function on each case. A crash is the student's to mend, and an untouched stub is no answer."""
    if not callable(function):
        raise InputError("The answer should be a function: pass its name, without brackets.")
    results = []
    for description, arguments in cases:
        try:
            result = function(*arguments)
            results.append(list(result) if isinstance(result, Iterator) else result)
        except InputError:
            raise
        except Exception as error:
            if isinstance(error, NotImplementedError) and not results:
                raise Unanswered from None
            raise InputError(
                f"For {description} your function raised {type(error).__name__}: {error}"
            ) from None
    if all(result is None or result is ... for result in results):
        if _is_stub(function):
            raise Unanswered
        raise InputError("Your function runs, but always gives None. End it with `return` and the result.")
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
            cause = blame(recognised(np.array(results), mistakes or {}))
            raise InputError(
                f"For {case.description} your function gives {show(found)}, not {show(right)}. {cause}".strip()
            )


def rationed(oracle: Callable[P, T], most: int, complaint: str) -> Callable[P, T]:
    """Return a function that answers like the oracle, and rejects the answer after `most` calls."""
    calls = itertools.count(1)

    def ask(*arguments: P.args, **options: P.kwargs) -> T:
        require(next(calls) <= most, complaint)
        return oracle(*arguments, **options)

    return ask
