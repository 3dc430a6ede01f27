"""Checkers for the lesson on flexible quantities."""

import math
from collections.abc import Callable
from fractions import Fraction

import numpy as np

from ...core.errors import InputError
from ...core.numbers import counted, show
from ...marking.answers import array, in_order, items, numbers, points
from ...marking.rehearsal import needs
from ...marking.slips import close, match, rehearse
from ...marking.trials import Case, compare
from ...marking.verdict import checker, require
from ...models import MinCost
from ...models.flexible_quantities import Flexible
from .algorithm import rounded, satisfaction_levels

__all__ = ["level_quantities", "levels_to_solve", "membership_code", "missing_supply", "mu_bar"]

Rounding = Callable[[Fraction], int | Fraction]


@checker
def level_quantities(problem: Flexible, level: float | Fraction, answer: object) -> str:
    r"""Check the supplies :math:`\lfloor b - \mu(b - a) \rfloor` and demands :math:`\lceil d + \mu(e - d) \rceil`.

    Parameters
    ----------
    level : float or Fraction
        The satisfaction level μ.
    answer : sequence
        The supplies and then the demands, in one list or as a pair of lists.

    Examples
    --------
    >>> from tplib import FlexibleQuantities
    >>> level_quantities(FlexibleQuantities([[2]], [[0]], [(4, 9)], [(3, 6)], 0.9), 0.5, [6, 5])
    ✓ Correct. The totals are 6 and 5.
    """
    names, m = [*problem.sources, *problem.destinations], problem.shape[0]
    mu = Fraction(level).limit_denominator()
    if not 0 <= mu <= 1:
        raise InputError(f"level is {level}; it must lie between 0 and 1.")

    def cut(mu: Fraction, of_supply: Rounding, of_demand: Rounding) -> list[float]:
        supplies = [of_supply(b - mu * (b - a)) for a, b in problem.supply_range.tolist()]
        demands = [of_demand(d + mu * (e - d)) for d, e in problem.demand_range.tolist()]
        return [float(quantity) for quantity in supplies + demands]

    expected = cut(mu, math.floor, math.ceil)
    both_down, both_up = cut(mu, math.floor, math.floor), cut(mu, math.ceil, math.ceil)
    mistakes = {
        "not rounded: Shipments are whole, so round: supplies down, and demands up.": (
            cut(mu, Fraction, Fraction)
        ),
        "demands down: You rounded the demands down, which leaves them below the level.": both_down,
        "supplies up: You rounded the supplies up, which leaves them below the level.": both_up,
        "wrong end: You measured the level from the wrong end of each ramp.": (
            cut(1 - mu, math.floor, math.ceil)
        ),
    }
    swapped = cut(mu, math.ceil, math.floor)
    if swapped not in (both_down, both_up):  # where only one side needs rounding, it is the same slip
        mistakes["wrong way: You rounded the wrong way: supplies go down, and demands up."] = swapped
    nearest = cut(mu, round, round)
    if nearest not in (both_down, both_up, swapped) or nearest == expected:
        mistakes["to the nearest: You rounded to the nearest: supplies go down, and demands up."] = nearest
    rehearse(expected, mistakes)
    what = f"{len(names)} numbers: the supplies, and then the demands"
    given = [value for part in items(in_order(answer, names), what) for value in array(part, what).ravel()]
    require(
        not isinstance(answer, set | frozenset), "A set has no order, and here order matters. Use a list."
    )
    match(
        numbers(given, (len(names),), what),
        expected,
        lambda k: names[k],
        "Supplies round down from high − level × width; demands round up from low + level × width.",
        mistakes=mistakes,
    )
    return f"The totals are {show(sum(expected[:m]))} and {show(sum(expected[m:]))}."


@checker
def mu_bar(problem: Flexible, answer: object) -> str:
    r"""Check :math:`\bar\mu`, the level at which total supply equals total demand before rounding.

    Parameters
    ----------
    answer : float or Fraction
        Where the totals meet only above 1, the answer 1 is accepted too.

    Examples
    --------
    >>> from tplib import FlexibleQuantities
    >>> mu_bar(FlexibleQuantities([[2]], [[0]], [(4, 9)], [(3, 6)], 0.9), 6 / 8)
    ✓ Correct. Above it there is too little to go round.
    """
    (a, b), (d, e) = problem.supply_range.sum(axis=0), problem.demand_range.sum(axis=0)
    level = (b - d) / max(b - a + e - d, 1)
    given = numbers(answer, (), "one number")
    if a >= e and close(given, 1):
        return "There is enough to satisfy everyone in full."
    match(
        given,
        level,
        "the ceiling",
        "Find the level s at which the supplies, Σ(high − s × width), equal the demands, Σ(low + s × width).",
        mistakes={
            "one side: You divided by the supplies' widths alone; the demands move too.": (
                (b - d) / max(b - a, 1)
            ),
            "other side: You divided by the demands' widths alone; the supplies move too.": (
                (b - d) / max(e - d, 1)
            ),
            "wrong end: You measured from the wrong end of the ramps.": 1 - level,
            "upside down: Your fraction is upside down.": 1 / level if level else math.nan,
        },
    )
    return "Above it there is too little to go round."


@checker
def levels_to_solve(problem: Flexible, answer: object) -> str:
    """Check the levels at which the rounded supplies cover the rounded demands in total.

    Parameters
    ----------
    answer : collection of float or Fraction
        In any order.

    Examples
    --------
    >>> from tplib import FlexibleQuantities
    >>> levels_to_solve(FlexibleQuantities([[2]], [[0]], [(4, 6)], [(3, 6)], 0.9), [1 / 3, 1 / 2])
    ✓ Correct. That makes 2 levels.
    """
    widths = problem.widths
    levels, what = satisfaction_levels(widths), "a list of levels, such as [1 / 4, 1 / 3]"
    totals = {level: [int(side.sum()) for side in rounded(problem, level)] for level in levels}
    room, chosen = int(problem.supply_range[:, 1].sum() - problem.demand_range[:, 0].sum()), set()
    lost = [level for level, (supply, demand) in totals.items() if supply < demand]
    needs(lost and lost[0] * sum(widths) <= room, "a level that only the rounding rules out")
    for value in points(answer, 1, what).ravel().tolist():
        require(value != 0, "Leave out 0: someone rejects such a plan outright.", "level 0")
        level = min(levels, key=lambda level: abs(level - value))
        require(
            close(value, float(level)),
            f"No ramp takes the value {show(value)}. One of width w takes 1/w, 2/w, …, 1.",
            "not a level",
        )
        supply, demand = totals[level]
        if level * sum(widths) > room:
            cause = "It lies above the ceiling."
        else:
            cause = "Rounding can rule out a level that does not exceed the ceiling."
        require(
            supply >= demand,
            f"At level {level} the supplies total {supply} and the demands {demand}. {cause}",
            "ruled out",
        )
        chosen.add(level)
    for level, (supply, demand) in totals.items():
        require(
            level in chosen or supply < demand,
            "A level is missing. Take every k/w for every width w, of sources and destinations alike.",
            "missing level",
        )
    return f"That makes {counted(len(chosen), 'level')}."


@checker
def missing_supply(problem: Flexible, answer: object) -> str:
    """Check new stock that allows satisfaction 1, with the least total.

    Parameters
    ----------
    answer : sequence of int
        For each source, how far both ends of its range move up.

    Examples
    --------
    >>> from tplib import FlexibleQuantities
    >>> missing_supply(FlexibleQuantities([[2]], [[0]], [(4, 9)], [(3, 6)], 0.9), [2]).correct
    True
    """
    m, n = problem.shape
    shifts = numbers(in_order(answer, problem.sources), (m,), "one whole number per source")
    is_whole = (shifts >= 0) & (shifts < 2**53) & (shifts == shifts.round())
    require(is_whole.all(), "The shifts must be whole numbers, 0 or more.")
    content, wanted = problem.supply_range[:, 0], problem.demand_range[:, 1]
    for name, need, routes in zip(problem.destinations, wanted, problem.is_open.T):
        if need and not routes.any():
            raise InputError(f"No route reaches {name}, so no new stock can satisfy it.")
    free = np.where(problem.is_open, 0, np.inf)
    stocked = MinCost(
        free, content + shifts, wanted, sources=problem.sources, destinations=problem.destinations
    )
    reason = stocked.why_infeasible()
    require(not reason, f"That is not enough. For satisfaction 1, {reason}", "not enough")
    # New stock can be put wherever it is needed, so it acts as one more source, at 1 a unit.
    least = (
        MinCost(np.vstack([free, np.ones(n)]), [*content, wanted.sum()], wanted).solve().objectives["cost"]
    )
    require(shifts.sum() <= least, "That satisfies everyone, but a smaller total would too.", "not optimal")
    return "Every destination can get the top of its range, with no source above the bottom of its own."


@checker
def membership_code(answer: object) -> str:
    """Check a function for the satisfaction of a source.

    Parameters
    ----------
    answer : callable
        ``f(low, high, shipped)``: 1 up to `low`, and falling evenly to 0 at `high`. The two may be equal.

    Examples
    --------
    >>> membership_code(lambda low, high, shipped: 1)
    ✗ Not yet. For the range (10, 14) and 11 shipped your function gives 1, not 0.75.
    """
    ranges = (10, 14), (0, 3), (5, 5)
    loads = [(low, high, x) for low, high in ranges for x in range(max(low - 2, 0), high + 3)]
    low, high, shipped = np.array(loads).T
    ramp = np.where(low < high, (high - shipped) / np.maximum(high - low, 1), shipped <= low)
    expected = np.clip(ramp, 0, 1)
    compare(
        answer,
        [Case(f"the range ({a}, {b}) and {x} shipped", (a, b, x)) for a, b, x in loads],
        expected.tolist(),
        mistakes={
            "rising ramp: Your ramp rises. A source is happier the less it ships.": 1 - expected,
            "not clipped: Hold the value between 0 and 1.": ramp,
            "low = high: When low = high, shipping exactly that amount satisfies in full.": (
                np.where(shipped >= high, 0, expected)
            ),
        },
    )
    return "It also copes with low = high."
