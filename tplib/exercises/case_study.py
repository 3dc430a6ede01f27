"""Checkers for the case study: deciding with a large problem, and testing a promise on data."""

import math
from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from ..core.errors import InputError
from ..core.numbers import Array, just_above, listing, show, show_distinct
from ..marking.answers import numbers
from ..marking.plans import scored
from ..marking.rehearsal import needs
from ..marking.slips import THREE_DECIMALS, close, match
from ..marking.trials import Case, compare
from ..marking.verdict import Wrong, checker, require
from ..models import Bottleneck, MinCost, RoutePreference
from ..models.base import normal_quantile


@checker
def time_floor(problem: RoutePreference, answer: object) -> str:
    r"""Check :math:`\max_j \min_i (m_{ij} + K\sigma_{ij})`, the time that unlimited supplies would allow.

    Parameters
    ----------
    answer : float

    Examples
    --------
    >>> time_floor(RoutePreference([[2, 7], [3, 5]], [[0, 0]] * 2, [[1, 1]] * 2, [9, 1], [5, 5], 0.9), 5)
    ✓ Correct. D2 sets it. With the supplies as they are, the best time is 7.00.
    """
    is_needed = problem.demand > 0
    time, mean = (
        np.where(problem.is_open, table, np.inf)[:, is_needed] for table in (problem.time, problem.mean)
    )
    quickest, soonest = time.min(axis=0), problem.solve()[0].objectives["time"]
    match(
        answer,
        quickest.max(),
        "the lower bound",
        "Find each destination's quickest route, and take the slowest of those.",
        mistakes={
            "no margin: You used the means, without the margin Kσ.": mean.min(axis=0).max(),
            "rows for columns: You took each source's quickest route. Every destination must be reached.": (
                time.min(axis=1).max()
            ),
            "quickest route: That is the quickest route of all, but every destination must be reached.": quickest.min(),
            "slowest route: That is the slowest route of all, which no plan has to use.": time.max(),
            "min for max: You took the least of the slowest; take the slowest of the least.": (
                time.max(axis=0).min()
            ),
            "kept the supplies: That is the best time with the supplies as they are. Ignore them.": soonest,
        },
    )
    last = np.array(problem.destinations)[is_needed][quickest.argmax()]
    return f"{last} sets it. With the supplies as they are, the best time is {soonest:.2f}."


def _require_in_time(problem: RoutePreference, flow: Array, deadline: float) -> None:
    time = np.where(flow > 0, problem.time, -np.inf)
    i, j = np.unravel_index(time.argmax(), time.shape)
    promised, allowed = show_distinct(time[i, j], deadline, digits=4)
    complaint = (
        f"Your plan uses {problem.sources[i]} → {problem.destinations[j]}, "
        f"which promises {promised}; the deadline is {allowed}."
    )
    if problem.mean[flow > 0].max(initial=0) <= deadline:
        complaint += " Its means are all in time, but a promise is mean + Kσ."
    require(time[i, j] <= just_above(deadline), complaint, "late")


@checker
def best_by_deadline(problem: RoutePreference, deadline: float, answer: object) -> str:
    """Check a plan that has the highest preference among those that keep a deadline.

    Parameters
    ----------
    answer : array_like or Plan

    Examples
    --------
    >>> best_by_deadline(RoutePreference([[2], [5]], [[0], [0]], [[0.4], [0.9]], [1, 1], [1], 0.9), 6, [[0], [1]])
    ✓ Correct. No plan within 6 has a preference above 0.9.
    """
    front = problem.solve()
    in_time = [rival for rival in front if rival.objectives["time"] <= just_above(deadline)]
    needs(1 < len(in_time) < len(front), "a deadline between the ends of the front")
    if not in_time:
        raise InputError(f"No plan keeps the deadline {show(deadline)}.")
    plan = scored(problem, answer)
    _require_in_time(problem, plan.flow, deadline)
    best, preference = in_time[-1].objectives["preference"], plan.objectives["preference"]
    if plan.point == in_time[0].point:
        cause = "That is the quickest plan, and finishing early earns nothing."
    else:
        cause = "Look along the front for the last point before the deadline."
    require(
        best <= just_above(preference),
        f"It is in time, but its preference, {show(preference)}, can be beaten. {cause}",
        "not optimal",
    )
    return f"No plan within {show(deadline, 4)} has a preference above {show(best)}."


@checker
def cheapest_by_deadline(problem: RoutePreference, cost: ArrayLike, deadline: float, answer: object) -> str:
    """Check a plan of least cost among those that keep a deadline.

    Parameters
    ----------
    cost : array_like, shape (m, n)
    answer : array_like or Plan

    Examples
    --------
    >>> problem = RoutePreference([[2], [5]], [[0], [0]], [[1], [1]], [1, 1], [1], 0.9)
    >>> cheapest_by_deadline(problem, [[8], [3]], 4, [[1], [0]])
    ✓ Correct. It costs 8. Without the deadline, the least is 3.
    """

    def least_cost(is_open: Array) -> float:
        closed = np.where(is_open, cost, np.inf)
        return MinCost(closed, problem.supply, problem.demand).solve().objectives["cost"]

    least = least_cost(problem.is_open & (problem.time <= just_above(deadline)))
    plan = scored(problem, answer)
    _require_in_time(problem, plan.flow, deadline)
    used = plan.flow > 0
    paid = np.asarray(cost, float)[used] @ plan.flow[used]
    needs(least_cost(problem.is_open & (problem.mean <= deadline)) < least - 1e-6, "a deadline that binds")
    if any(np.array_equal(plan.flow, rival.flow) for rival in problem.solve()):
        cause = "That plan is from the front of time and preference, which never looks at cost."
    else:
        cause = "Close the routes that miss the deadline, and only those. Then minimise the cost."
    require(
        paid <= least or close(paid, least),
        f"It is in time and costs {show(paid)}, but less is possible. {cause}",
        "not optimal",
    )
    return f"It costs {show(paid)}. Without the deadline, the least is {show(least_cost(problem.is_open))}."


@checker
def best_depot(problem: RoutePreference, extra: float, answer: object) -> str:
    """Check the source at which some extra supply shortens the promised time the most.

    Parameters
    ----------
    answer : str
        The source's name. Any of several that tie will do.

    Examples
    --------
    >>> best_depot(RoutePreference([[2], [5]], [[0], [0]], [[1], [1]], [1, 9], [3], 0.9), 2, "S1")
    ✓ Correct. The time goes from 5 to 2.
    """
    names = [name.casefold() for name in problem.sources]
    require(
        isinstance(answer, str) and answer.strip().casefold() in names,
        f"The answer should be a source's name, such as {problem.sources[0]!r}.",
    )
    chosen = names.index(str(answer).strip().casefold())
    time = np.where(problem.is_open, problem.time, np.inf)
    now = Bottleneck(time, problem.supply, problem.demand).solve()
    before = now.objectives["time"]
    after = np.array(
        [
            Bottleneck(time, problem.supply + gift, problem.demand).solve().objectives["time"]
            for gift in extra * np.eye(len(names))
        ]
    )
    sends_slowest = ((time >= before) & (now.flow > 0)).any(axis=1)
    is_best = after <= just_above(after.min())
    needs(is_best.sum() <= 2 and not (is_best & sends_slowest).any(), "a best source that is not obvious")
    if is_best[chosen]:
        others = f" {listing(problem.sources, np.flatnonzero(is_best))} tie." if is_best.sum() > 1 else ""
        return "The time goes from {} to {}.{}".format(
            *show_distinct(before, after[chosen], digits=3), others
        )

    if sends_slowest[chosen]:
        cause = "It sends the slowest shipment, so it is the source that is too far away. A nearer one has run out."
    elif now.flow[chosen].sum() < problem.supply[chosen]:
        cause = "The quickest plan does not even use all that it holds now."
    else:
        cause = "Solve once for each source, with only that source's supply raised."
    was, becomes = show_distinct(before, after[chosen], digits=3)
    effect = f"falls from {was} to {becomes}" if after[chosen] < before else f"stays at {was}"
    raise Wrong(
        f"With more at {problem.sources[chosen]} the time {effect}, and another does better. {cause}",
        "not optimal",
    )


@checker
def empirical_promise_code(answer: object) -> str:
    """Check a function for the empirical quantile.

    Parameters
    ----------
    answer : callable
        ``f(times, alpha)``, which returns the least of the times that a share α or more of them do not exceed.

    Examples
    --------
    >>> empirical_promise_code(lambda times, alpha: np.quantile(times, alpha, method="inverted_cdf"))
    ✓ Correct. It passed 6 cases.
    """
    # Each α is exact in binary, so that αn is whole just when it looks whole.
    samples = [[50, 44, 90, 41, 47], [62, 60, 140, 61, 75, 66, 63, 95]]
    trials = [(np.array(times, float), alpha) for times in samples for alpha in (0.5, 0.75, 0.875)]

    def ranked(rank: Callable[[float], int]) -> list[float]:
        return [np.sort(times)[min(rank(alpha * len(times)), len(times)) - 1] for times, alpha in trials]

    compare(
        answer,
        [
            Case(f"times {show(times.tolist())} and α = {alpha}", (times.copy(), alpha))
            for times, alpha in trials
        ],
        ranked(math.ceil),
        {
            "interpolated: You interpolated between two times; return one that was observed.": [
                np.quantile(times, alpha) for times, alpha in trials
            ],
            "rounded down: You rounded αn down, which covers less than α. Round it up.": ranked(math.floor),
            "whole αn: When αn is whole, the αn-th time is enough, and its index is αn − 1.": (
                ranked(lambda share: math.floor(share) + 1)
            ),
            "index: You are one place too far: the k-th time has index k − 1.": (
                ranked(lambda share: math.ceil(share) + 1)
            ),
            "unsorted: Sort the times first.": [
                times[math.ceil(alpha * len(times)) - 1] for times, alpha in trials
            ],
            "normal promise: That is the normal promise mean + Kσ. Use the times themselves.": [
                times.mean() + normal_quantile(alpha) * times.std() for times, alpha in trials
            ],
        },
    )
    return f"It passed {len(trials)} cases."


@checker
def share_kept(past: ArrayLike, future: ArrayLike, alpha: float, answer: object) -> str:
    """Check the share of future times that keep the normal promise fitted to past times.

    Parameters
    ----------
    past, future : array_like
    answer : float
        To three decimals. The standard deviation may divide by n or by n − 1.

    Examples
    --------
    >>> share_kept([8, 10, 12], [9, 11, 13, 30], 0.99, 0.75)
    ✓ Correct. 1 of 4 were late, where the promise allows for 0.04.
    """
    past, future, K = np.asarray(past, float), np.asarray(future, float), normal_quantile(alpha)

    def kept(fit: Array, test: Array, ddof: int = 0) -> float:
        return np.mean(test <= fit.mean() + K * fit.std(ddof=ddof))

    given = numbers(answer, (), "one number")
    share = min(kept(past, future), kept(past, future, ddof=1), key=lambda right: abs(right - given))
    match(
        given,
        share,
        "the share",
        "Take mean + Kσ from the past times, and count the future times that do not exceed it.",
        THREE_DECIMALS,
        mistakes={
            "α itself: That is α, which is what was promised. Count what happened.": alpha,
            "complement: That is the share that was late.": 1 - share,
            "tested on the past: You tested on the times that you fitted; test on the others.": (
                kept(past, past)
            ),
            "fitted on the future: You fitted on the times that you tested; fit on the past.": (
                kept(future, future)
            ),
            "swapped: You fitted on the future and tested on the past.": kept(future, past),
            "variances: You added K variances; add K standard deviations.": (
                np.mean(future <= past.mean() + K * past.var())
            ),
            "α for K: You multiplied σ by α; use its quantile K.": (
                np.mean(future <= past.mean() + alpha * past.std())
            ),
        },
    )
    late, allowed = round((1 - share) * len(future)), (1 - alpha) * len(future)
    return f"{late} of {len(future):,} were late, where the promise allows for {show(allowed, 3)}."
