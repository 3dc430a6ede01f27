"""What a checker returns, and the comparisons that checkers share."""

import functools
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..core.errors import InputError
from ..core.numbers import Array, show
from ..pictures.table import as_text


@dataclass(frozen=True)
class Verdict:
    """A checker's judgement; true only for a correct answer.

    Attributes
    ----------
    correct : bool or None
        None while there is no answer.
    message : str
        What is right or wrong.
    """

    correct: bool | None
    message: str

    def __bool__(self) -> bool:
        return bool(self.correct)

    def __repr__(self) -> str:
        return {None: "", True: "✓ Correct. ", False: "✗ Not yet. "}[self.correct] + self.message

    def _repr_html_(self) -> str:
        colour = {None: "#8c8c8c", True: "#009e73", False: "#d55e00"}[self.correct]
        return f'<div style="border-left:4px solid {colour};padding:3px 10px">{as_text(repr(self))}</div>'


class Unanswered(Exception):
    """The student has not written anything yet."""


def checker(judge: Callable[..., str]) -> Callable[..., Verdict]:
    """Turn a function that returns praise or raises `InputError` into one that returns a `Verdict`."""

    @functools.wraps(judge)
    def check(*arguments: Any, **options: Any) -> Verdict:
        answer = options["answer"] if "answer" in options else arguments[-1]
        try:
            if answer is None or answer is ...:
                raise Unanswered
            return Verdict(True, judge(*arguments, **options))
        except Unanswered:
            return Verdict(None, "No answer yet. Write yours above, and run the cell again.")
        except InputError as error:
            return Verdict(False, str(error))

    return check


def require(holds: Any, complaint: str) -> None:
    """Reject the answer unless something holds."""
    if not holds:
        raise InputError(complaint)


def numbers(answer: Any, shape: tuple[int, ...], what: str) -> Array:
    """Return the answer as floats of the given shape, in which -1 stands for any length."""
    try:
        values = np.array(answer, float)
    except (TypeError, ValueError, OverflowError):
        values = np.array(np.nan)
    fits = values.ndim == len(shape) and all(size in (-1, found) for size, found in zip(shape, values.shape))
    require(fits and not np.isnan(values).any(), f"The answer should be {what}.")
    return values


def close(values: Any, expected: Any, within: float = 0.006) -> Array:
    """Compare to the two decimals that a hand calculation keeps."""
    return np.isclose(np.array(values, float), np.array(expected, float), rtol=0, atol=within)


def match(
    answer: Any, expected: Any, name: Callable[..., str] | str, hint: str, within: float = 0.006
) -> None:
    """Reject the first entry that is off, saying in which direction but not by how much."""
    expected = np.array(expected, float)
    what = f"{' × '.join(map(str, expected.shape))} numbers" if expected.ndim else "one number"
    values = numbers(answer, expected.shape, what)
    for index in np.ndindex(expected.shape):
        side = "high" if values[index] > expected[index] else "low"
        subject = name if isinstance(name, str) else name(*index)
        require(
            close(values[index], expected[index], within),
            f"For {subject}, {show(values[index])} is too {side}. {hint}",
        )
