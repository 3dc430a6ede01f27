"""Comparing an answer with the right one, and with what the usual mistakes would give."""

import math
from collections.abc import Callable, Mapping

import numpy as np
from numpy.typing import ArrayLike

from ..core.numbers import Array, show_distinct
from .answers import numbers
from .near import is_slip
from .rehearsal import needs
from .verdict import Wrong

# Half a unit in the last place, and a little more for rounding on the way.
TWO_DECIMALS = 0.006
THREE_DECIMALS = 0.0006

# From "a mistake's name: what to tell the student", to the answer that the mistake gives.
Mistakes = Mapping[str, ArrayLike]


def close(values: ArrayLike, expected: ArrayLike, within: float = TWO_DECIMALS) -> Array:
    """Compare, entry by entry, to the decimals that a hand calculation keeps."""
    return np.isclose(np.array(values, float), np.array(expected, float), rtol=1e-14, atol=within)


def allowed_in_sums(costs: Array) -> float:
    """Return the error allowed in sums and differences of some costs: under one unit of their last decimal.

    Costs that cannot be written out are taken to two decimals, or to two digits if they are small.
    """
    sizes = abs(costs[(abs(costs) < 1e15) & (abs(costs) > 1e-15)])
    zeros = max(0, -math.ceil(math.log10(np.median(sizes)))) if len(sizes) else 0  # after the point
    for more in range(zeros, zeros + 3):
        if np.allclose(sizes, sizes.round(2 + more), rtol=1e-12, atol=0):
            return TWO_DECIMALS / 10**more
    return TWO_DECIMALS / 10**zeros


def decimals_in(within: float) -> int:
    """Return the decimals that keep a rounded number within an allowed error."""
    return -math.floor(math.log10(within * 1.999)) if within < 0.5 else 0


def is_rounding(value: float, exact: float) -> bool:
    """Tell whether a value is the exact one rounded to a few decimals, and still resembles it."""
    if not abs(value - exact) <= 0.09 * abs(exact) < math.inf:
        return False
    return any(
        value == round(value, decimals) and abs(value - exact) <= 0.5001 * 10**-decimals
        for decimals in range(4)
    )


def meant_by(point: Array, table: Array) -> Array:
    """Tell which rows of a table an answer stands for. A number means what rounds to it, or else the nearest."""
    distance = abs(table - point)
    is_nearest = close(distance, distance.min(axis=0), 1e-12)
    is_rounded = close(point, point.round(2), 1e-12) & close(distance, 0, 0.005 + 1e-12)
    is_like = close(point, table) & (distance <= 0.5 * abs(table) + 1e-12)  # 0 does not stand for 0.002
    return np.asarray((is_like & (is_nearest | is_rounded)).all(axis=1))


def blame(fault: str, causes: list[str], otherwise: str, hint: str = "") -> Wrong:
    """Reject an answer for a fault, with the mistake that gives it. Where several do, accuse of none in particular.

    Each cause is "its name: a sentence". With no cause, the mistake is named `otherwise`, and `hint` is given.
    """
    if not causes:
        return Wrong(f"{fault} {hint}".strip(), otherwise)
    names, sentences = zip(*(cause.split(": ", 1) for cause in causes))
    doubt = " More than one slip gives that, so see which is yours." if len(causes) > 1 else ""
    return Wrong(f"{fault}{doubt} {' Or: '.join(sentences)}", " or ".join(names))


def recognised(values: Array, mistakes: Mistakes, within: float = TWO_DECIMALS) -> list[str]:
    """Return the mistakes that give these values. All must agree: one entry alone may be a coincidence."""
    return [
        words
        for words, wrong in mistakes.items()
        if np.shape(wrong) == values.shape and close(values, wrong, within).all()
    ]


def rehearse(expected: ArrayLike, mistakes: Mistakes, within: float = TWO_DECIMALS) -> None:
    """State that the exercise needs each mistake to miss the right answer, even after rounding."""
    for words in recognised(np.array(expected, float), mistakes, 2 * within):
        needs(False, f"numbers that show up this mistake: {words}")


def match(
    answer: object,
    expected: ArrayLike,
    name: Callable[..., str] | str,
    hint: str,
    within: float = TWO_DECIMALS,
    mistakes: Mistakes | None = None,
) -> None:
    """Reject an answer that differs from the expected numbers, without giving them away.

    Parameters
    ----------
    answer
        The student's. None, "M" and ``inf`` all stand for a closed route.
    expected : array_like
        The right number, list or table.
    name : str or callable
        What the number is called, or a function from an entry's indices to its name.
    hint : str
        The method, for a wrong answer whose cause is unknown. It must not accuse.
    within : float
        The error allowed.
    mistakes : dict, optional
        For each usual mistake, "its name: a sentence", and the whole answer that it gives.

    Examples
    --------
    >>> match(8, 3 + 2 * 2, "the time", "Use m + Kσ.", mistakes={"variance: You added the variance.": 3 + 2 * 4})
    Traceback (most recent call last):
    tplib.marking.verdict.Wrong: For the time, 8 is too high. Use m + Kσ.
    >>> match(11, 3 + 2 * 2, "the time", "Use m + Kσ.", mistakes={"variance: You added the variance.": 3 + 2 * 4})
    Traceback (most recent call last):
    tplib.marking.verdict.Wrong: For the time, 11 is too high. You added the variance.
    """
    exact = np.array(expected, float)
    rehearse(exact, mistakes or {}, within)
    what = f"{' × '.join(map(str, exact.shape))} numbers" if exact.ndim else "one number"
    values = numbers(answer, exact.shape, what, blank=math.inf)
    wrong = [index for index in np.ndindex(exact.shape) if not close(values[index], exact[index], within)]
    causes = recognised(values, mistakes or {}, within)
    if not wrong:
        causes = [cause for cause in causes if mistakes and is_slip(values, exact, mistakes[cause])]
        if causes:
            fault = "That is close, but it is what a slip gives. If you only rounded, give more digits."
            raise blame(fault, causes, "")
        return

    first = wrong[0]
    subject = name if isinstance(name, str) else name(*first)
    if math.isinf(values[first]):
        raise Wrong(f"For {subject} you gave no number, but it has one. {hint}", "left blank")
    given = f"For {subject}, {show_distinct(values[first], exact[first])[0]}"
    if all(is_rounding(values.item(index), exact.item(index)) for index in wrong):
        advice = f"Give {decimals_in(within)} decimals."
        if not causes:
            raise Wrong(f"{given} is right as far as it goes, but rounded too much. {advice}", "rounding")
        causes.append(f"rounding: You only rounded too much. {advice}")
    if not causes and close(values, exact, 5 * within).all():
        raise Wrong(f"{given} is very close. If you rounded on the way, keep more digits.", "rounding")
    side = "high" if values[first] > exact[first] else "low"
    raise blame(f"{given} is too {side}.", causes, "wrong value", hint)
