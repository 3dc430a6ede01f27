"""Checkers for the lesson on two stages."""

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import pairwise

import numpy as np

from ...core.numbers import at_most, counted, just_above, just_below, levels, show
from ...flow.lexicographic import lexicographic_flow
from ...marking.answers import items, points
from ...marking.exact import exact
from ...marking.slips import close, match
from ...marking.trials import Case, compare, rationed
from ...marking.verdict import Wrong, checker, require
from ...models import TwoStageInterval, TwoStageSurplus
from ...models.two_stage import TwoStage
from ...teaching.story import story_of
from .algorithm import Pair
from .expanded import STAGE
from .methods import two_way_steps
from .story import TwoStageStory

__all__ = [
    "one_way_code",
    "one_way_pairs",
    "stage_rows",
    "stage_two_bound",
    "surplus_pairs",
    "two_way_pairs",
    "weights",
]

_PAIRS = "a list of pairs (T₁, T₂)"


def _time_to_cover(problem: TwoStageSurplus, amount: float) -> float:
    """Return the least time within which the sources that can ship hold `amount`."""
    quickest, noise = problem.time.min(axis=1), 1e-12 * problem.supply.sum()
    enough = [time for time in [0, *quickest] if problem.supply[quickest <= time].sum() >= amount - noise]
    return min(enough, default=math.inf)


@checker
def stage_two_bound(problem: TwoStageSurplus, answer: object) -> str:
    """Check the bound on stage II: the least time in which some sources could clear the whole surplus.

    Parameters
    ----------
    answer : float

    Examples
    --------
    >>> stage_two_bound(TwoStageSurplus([[2], [5]], [10, 10], [5]), 5)
    ✓ Correct. Quicker sources could not hold the whole surplus.
    """
    supply, demand = problem.supply.sum(), problem.demand.sum()
    match(
        answer,
        _time_to_cover(problem, supply - demand),
        "the bound",
        "Take sources in order of their quickest route, until their supplies cover the surplus.",
        mistakes={
            "first source: You stopped at the quickest source, which cannot hold the surplus.": problem.time.min(),
            "last source: You went on to the last source; stop once the surplus is covered.": (
                problem.time.min(axis=1).max()
            ),
            "demand for surplus: You covered the demand; stage II ships the surplus.": (
                _time_to_cover(problem, demand)
            ),
        },
    )
    return "Quicker sources could not hold the whole surplus."


def _whole(weight: object, what: str) -> int:
    """Return a weight as a Python integer, which cannot overflow."""
    if isinstance(weight, int | float | Fraction | np.integer | np.floating) and 0 < weight < math.inf:
        require(weight == int(weight), f"The answer should be {what}.")
        return int(weight)
    raise Wrong(f"The answer should be {what}.")


@checker
def weights(problem: TwoStage, answer: object) -> str:
    """Check weights under which one unit at any time costs more than the whole demand at the time below.

    Parameters
    ----------
    answer : sequence of int
        λ₁, λ₂, …: one for each distinct time, from the quickest.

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
        "falling weights",
    )
    for k, (low, high) in enumerate(pairwise(given), 1):
        load = f"All {show(total)} units at λ{k} cost"
        quicker = exact(total) * low
        require(
            high != quicker,
            f"{load} exactly as much as one unit at λ{k + 1}. It must cost more.",
            "weights tie",
        )
        require(
            high > quicker,
            f"{load} more than one unit at λ{k + 1}, so your weights grow too slowly.",
            "weights too small",
        )
    digits = math.floor(math.log10(max(given, default=1))) + 1
    return (
        f"One slower unit always outweighs all the quicker ones. The largest has {counted(digits, 'digit')}."
    )


@checker
def stage_rows(problem: TwoStageInterval, answer: object) -> str:
    """Check the margins of the table that has a row for each source and stage.

    Parameters
    ----------
    answer : sequence of float
        The supplies of the stage I rows, those of the stage II rows, and then the dummy's demand.

    Examples
    --------
    >>> stage_rows(TwoStageInterval([[2, 7]], [(5, 12)], [5, 5]), [5, 7, 2])
    ✓ Correct. The table balances, with 12 on each side.
    """
    (low, high), demand = problem.supply_range.T, problem.demand.sum()
    names = [f"the row {name} · {stage}" for stage in ("I", "II") for name in problem.sources] + ["the dummy"]
    unsent = high.sum() - demand
    doubled = "A stage II row holds the maximum less the minimum, which has gone."
    match(
        answer,
        [*low, *(high - low), unsent],
        lambda place: names[place],
        "List the minimums, then what each source may add, then what is never shipped.",
        mistakes={
            f"whole maximum: You gave stage II the whole maximum. {doubled}": [*low, *high, unsent],
            f"minimum twice: You counted each minimum twice. {doubled}": [*low, *high, unsent + low.sum()],
            "dummy: You gave the dummy what stage II ships; it takes what is never shipped.": [
                *low,
                *(high - low),
                demand - low.sum(),
            ],
        },
    )
    return f"The table balances, with {show(high.sum())} on each side."


def _pairs_in(problem: TwoStage, answer: object) -> list[Pair]:
    """Read a list of pairs. A rounded time stands for the nearest in the table."""
    given, times = points(answer, 2, _PAIRS), np.array([0, *levels(problem.time)])
    nearest = times[abs(given[..., None] - times).argmin(axis=-1)]
    return [(T1, T2) for T1, T2 in np.where(close(given, nearest), nearest, given).tolist()]


def _is_same(pair: Sequence[float], other: Sequence[float]) -> bool:
    return all(just_below(time) < own <= just_above(time) for own, time in zip(pair, other))


def _attained(problem: TwoStage, pair: Pair, stage: int) -> Pair | None:
    """Return the times of a plan within the pair, in which `stage` takes its full time if any plan's does."""
    table = problem.expanded
    is_open = (table.first <= just_above(pair[0])) & (table.second <= just_above(pair[1]))
    is_elsewhere = (table.first, table.second)[stage] <= just_below(pair[stage])
    flow = lexicographic_flow(is_elsewhere.astype(int), is_open, table.units.supply, table.demand_units)
    if flow is None:
        return None
    T1, T2 = problem.plan_of_expanded(flow).point
    return T1, T2


def _follow(problem: TwoStage, answer: object, quick: int, limits_after: Callable[[list[Pair]], Pair]) -> str:
    """Follow a run whose subproblems minimise the stage `quick`. Any optimal plan may give the other time."""
    front, forced = problem.solve().points, 1 - quick
    done: list[Pair] = []
    limits: Pair = (math.inf, math.inf)

    def least_within(limits: Pair) -> float:
        allowed = [pair for pair in front if not any(map(at_most, limits, pair))]
        return min((pair[quick] for pair in allowed), default=math.inf)

    for pair in _pairs_in(problem, answer):
        least = least_within(limits)
        subject = f"Pair {len(done) + 1} is {show(pair)}, but"
        for stage in (forced, quick):
            require(
                not at_most(limits[stage], pair[stage]),
                f"{subject} its round closes the {STAGE[stage]} cells of time {show(limits[stage])} or more.",
                "closed cells",
            )
        require(
            least < math.inf, f"{subject} its round has no plan, so the method has stopped.", "went too far"
        )
        require(
            at_most(pair[quick], least),
            f"{subject} its round has a plan with a quicker {STAGE[quick]}.",
            "not optimal",
        )
        found = _attained(problem, pair, forced)
        if found is None or not _is_same(pair, found):
            raise Wrong(f"{subject} no plan takes exactly those times.", "out of reach")
        done.append(found)
        limits = limits_after(done)
    require(done, f"The answer should be {_PAIRS}.")
    require(
        least_within(limits) == math.inf,
        f"Right so far, but the round after {show(done[-1])} has a plan. Go on, even if the total has risen.",
        "stopped early",
    )
    return f"The least total is {show(min(map(sum, done)))}."


@checker
def surplus_pairs(problem: TwoStageSurplus, answer: object) -> str:
    """Check the pairs that Section 2.3 records, in order. Any plan of least T₁ will do for a subproblem.

    Parameters
    ----------
    answer : sequence of pairs

    Examples
    --------
    >>> surplus_pairs(TwoStageSurplus([[2], [5]], [10, 10], [10]), [(2, 5), (5, 2)])
    ✗ Not yet. Pair 2 is (5, 2), but its round closes the stage I cells of time 5 or more.
    """
    bound = _time_to_cover(problem, problem.supply.sum() - problem.demand.sum())
    return _follow(problem, answer, 0, lambda done: (min(map(sum, done)) - bound, done[-1][1]))


@checker
def one_way_pairs(problem: TwoStageInterval, answer: object) -> str:
    """Check the pairs that Section 3.2.3 records, in order. Any plan of least T₂ will do for a subproblem.

    Parameters
    ----------
    answer : sequence of pairs

    Examples
    --------
    >>> one_way_pairs(TwoStageInterval([[2, 7]], [(5, 12)], [5, 5]), [(7, 2), (2, 7)])
    ✓ Correct. The least total is 9.
    """
    return _follow(problem, answer, 1, lambda done: (done[-1][0], math.inf))


@checker
def two_way_pairs(problem: TwoStageInterval, answer: object) -> str:
    """Check the pairs that Section 3.1.4 records, going on from the first pair of `two_way_steps`.

    Parameters
    ----------
    answer : collection of pairs
        In any order, with the first pair or without.

    Examples
    --------
    >>> two_way_pairs(TwoStageInterval([[2, 7]], [(5, 12)], [5, 5]), [(7, 2), (2, 7)]).correct
    False
    """
    trace = two_way_steps(problem)
    front = trace.result.points
    story = story_of(trace)
    assert isinstance(story, TwoStageStory)
    first, *later = [plan.point for plan in story.recorded]
    given = _pairs_in(problem, answer)

    def is_among(pair: Sequence[float], pairs: Sequence[Sequence[float]]) -> bool:
        return any(_is_same(pair, other) for other in pairs)

    for pair in given:
        if is_among(pair, [first, *later]):
            continue
        require(
            not is_among(pair, front),
            f"{show(pair)} is on the front, but the method passes it over. "
            f"Both directions start below {show(min(first))}, the first pair's smaller time.",
            "passed over",
        )
        require(
            any(all(map(at_most, best, pair)) for best in front),
            f"No plan is as quick as {show(pair)}.",
            "out of reach",
        )
        raise Wrong(
            f"{show(pair)} can be tightened. Record a pair only after squeezing and then tightening.",
            "not tightened",
        )
    for pair in later:
        forced = STAGE[0] if pair[0] < pair[1] else STAGE[1]
        require(
            is_among(pair, given),
            f"A pair is missing, in the direction that squeezes {forced}.",
            "missing pair",
        )
    return f"The least total is {show(min(map(sum, [first, *later])))}."


def _subproblem(pairs: list[Pair]) -> Callable[[float], Pair | None]:
    def solve(limit: float) -> Pair | None:
        return next((pair for pair in pairs if pair[0] < limit), None)

    complaint = "You solved more rounds than there are pairs; lower the limit to each new T₁."
    return rationed(solve, len(pairs) + 2, complaint)


def _before_first_rise(totals: list[float]) -> float:
    return next((total for total, following in pairwise(totals) if following > total), totals[-1])


@checker
def one_way_code(answer: object) -> str:
    """Check the one-way method, written as a function.

    Parameters
    ----------
    answer : callable
        ``f(solve)``, which returns the least total. ``solve(limit)`` gives the pair (T₁, T₂) of the
        subproblem CP with T₁ < limit, or None.

    Examples
    --------
    >>> one_way_code(lambda solve: sum(solve(math.inf))).correct
    False
    """
    fronts: list[list[Pair]] = [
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
            "first pair: You stop at the first pair, which only has the quickest stage II.": [
                each[0] for each in totals
            ],
            "last pair: You keep the last pair, which only has the quickest stage I.": [
                each[-1] for each in totals
            ],
            "first rise: You stop when the total first rises, but it can fall again.": [
                _before_first_rise(each) for each in totals
            ],
        },
    )
    return "It does not stop when the total first rises."
