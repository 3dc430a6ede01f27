"""Checkers for the lesson on two stages."""

import math
from collections.abc import Callable
from fractions import Fraction
from itertools import pairwise

import numpy as np

from ...core.errors import InputError
from ...core.numbers import counted, levels, show
from ...models import TwoStageSurplus
from ...models.two_stage import TwoStage
from ...teaching.answers import items
from ...teaching.marking import match
from ...teaching.trials import Case, compare, rationed
from ...teaching.verdict import checker, require

__all__ = ["one_way_code", "stage_two_bound", "weights"]

Pair = tuple[int, int]


def _time_to_cover(problem: TwoStageSurplus, amount: float) -> float:
    """Return the least time within which the sources that can ship hold `amount`."""
    quickest, noise = problem.time.min(axis=1), 1e-12 * problem.supply.sum()
    enough = [time for time in [0, *quickest] if problem.supply[quickest <= time].sum() >= amount - noise]
    return min(enough, default=math.inf)


@checker
def stage_two_bound(problem: TwoStageSurplus, answer: object) -> str:
    """Check T₂ᴸ, the least time in which some sources could clear the whole surplus.

    Parameters
    ----------
    problem : TwoStageSurplus
    answer : float

    Returns
    -------
    Verdict

    Examples
    --------
    >>> stage_two_bound(TwoStageSurplus([[2], [5]], [10, 10], [5]), 5)
    ✓ Correct. Quicker sources could not hold the whole surplus.
    """
    supply, demand = problem.supply.sum(), problem.demand.sum()
    match(
        answer,
        _time_to_cover(problem, supply - demand),
        "T₂ᴸ",
        "Take sources in order of their quickest route, until their supplies cover the surplus.",
        mistakes={
            "You stopped at the quickest source, which cannot hold the whole surplus.": problem.time.min(),
            "You went on to the last source; stop once the surplus is covered.": problem.time.min(
                axis=1
            ).max(),
            "You covered the demand; stage II ships the surplus.": _time_to_cover(problem, demand),
        },
    )
    return "Quicker sources could not hold the whole surplus."


def _whole(weight: object, what: str) -> int:
    """Return a weight as a Python integer, which cannot overflow."""
    if isinstance(weight, int | float | Fraction | np.integer | np.floating) and 0 < weight < math.inf:
        require(weight == int(weight), f"The answer should be {what}.")
        return int(weight)
    raise InputError(f"The answer should be {what}.")


@checker
def weights(problem: TwoStage, answer: object) -> str:
    """Check weights under which one unit at any time costs more than the whole demand at the time below.

    Parameters
    ----------
    problem : TwoStageSurplus or TwoStageInterval
    answer : sequence of int
        λ₁, λ₂, …: one for each distinct time, from the quickest.

    Returns
    -------
    Verdict

    Examples
    --------
    >>> weights(TwoStageSurplus([[2], [5]], [10, 10], [10]), [1, 10])
    ✗ Not yet. All 10 units at λ1 cost exactly as much as one unit at λ2. It must cost more.
    """
    count, total = len(levels(problem.time)), sum(problem.demand.tolist())
    what = f"{count} positive whole numbers, one per distinct time"
    given = [_whole(weight, what) for weight in items(answer, what)]
    require(len(given) == count, f"The answer should be {what}.")
    require(
        count < 2 or given != sorted(set(given), reverse=True),
        "Your weights fall. Start with the quickest time's.",
    )
    for k, (low, high) in enumerate(pairwise(given), 1):
        load = f"All {show(total)} units at λ{k} cost"
        quicker = Fraction(total) * low
        require(high != quicker, f"{load} exactly as much as one unit at λ{k + 1}. It must cost more.")
        require(high > quicker, f"{load} more than one unit at λ{k + 1}, so your weights grow too slowly.")
    digits = math.floor(math.log10(max(given, default=1))) + 1
    return (
        f"One slower unit always outweighs all the quicker ones. The largest has {counted(digits, 'digit')}."
    )


def _subproblem(pairs: list[Pair]) -> Callable[[float], Pair | None]:
    def solve(limit: float) -> Pair | None:
        return next((pair for pair in pairs if pair[0] < limit), None)

    complaint = "You solved more subproblems than there are pairs; lower the limit to each new T₁."
    return rationed(solve, len(pairs) + 2, complaint)


def _before_first_rise(totals: list[int]) -> int:
    return next((total for total, following in pairwise(totals) if following > total), totals[-1])


@checker
def one_way_code(answer: object) -> str:
    """Check the one-way method, written as a function.

    Parameters
    ----------
    answer : callable
        ``f(solve)``, which returns the least total. ``solve(limit)`` gives the pair (T₁, T₂) of the
        subproblem CP with T₁ < limit, or None.

    Returns
    -------
    Verdict

    Examples
    --------
    >>> one_way_code(lambda solve: sum(solve(math.inf))).correct
    False
    """
    fronts = [
        [(40, 19), (38, 20), (26, 38), (23, 40)],
        [(5, 5)],
        [(900, 1), (800, 200), (3, 201)],
        [(9, 1), (8, 7)],
    ]
    totals = [[sum(pair) for pair in pairs] for pairs in fronts]
    compare(
        answer,
        [Case(f"the pairs {show(pairs)}", (_subproblem(pairs),)) for pairs in fronts],
        [min(each) for each in totals],
        mistakes={
            "You stop at the first pair, which only has the quickest stage II.": [each[0] for each in totals],
            "You keep the last pair, which only has the quickest stage I.": [each[-1] for each in totals],
            "You stop when the total first rises, but it can fall again.": [
                _before_first_rise(each) for each in totals
            ],
        },
    )
    return "It does not stop when the total first rises."
