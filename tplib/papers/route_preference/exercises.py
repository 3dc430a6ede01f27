"""Checkers for the lesson on route preference."""

import math
from collections.abc import Callable
from numbers import Real

import numpy as np
from scipy.special import ndtr

from ...core.errors import InputError
from ...core.numbers import just_above, just_below, levels, show
from ...marking.answers import cell, in_order, numbers
from ...marking.plans import given_plan
from ...marking.rehearsal import needs
from ...marking.slips import THREE_DECIMALS, close, match
from ...marking.trials import Case, rationed, run
from ...marking.verdict import checker, require
from ...models import RoutePreference
from ...models.base import normal_quantile
from ...models.flexible_quantities import Flexible

__all__ = ["bounds", "chance_all_on_time", "least_feasible_code", "promised_times", "swap"]


@checker
def promised_times(problem: RoutePreference | Flexible, answer: object) -> str:
    r"""Check the table of :math:`m + K\sigma`.

    Parameters
    ----------
    answer : array_like, shape (m, n)
        A closed route may be None, "M" or ``inf``.

    Examples
    --------
    >>> promised_times(RoutePreference([[3]], [[2]], [[1]], [5], [5], ndtr(2)), [[11]])
    ✗ Not yet. For S1 → D1, 11 is too high. You added K variances; add K standard deviations.
    """
    K, mean = normal_quantile(problem.alpha), problem.mean
    sd = np.where(np.isfinite(problem.sd), problem.sd, 0)
    given = numbers(answer, problem.shape, "a {} × {} table of times".format(*problem.shape), blank=math.inf)
    # A route that is closed by its preference still has a time, which the student may give.
    is_timed = problem.is_open | (np.isfinite(given) & np.isfinite(problem.sd))
    mean = np.where(is_timed, mean, np.inf)
    is_by_table = close(given, mean + round(K, 3) * sd)  # statistical tables give K to three decimals
    match(
        np.where(is_by_table, mean + K * sd, given),
        mean + K * sd,
        lambda i, j: f"{problem.sources[i]} → {problem.destinations[j]}",
        f"Add K = {show(K, 5)} standard deviations to the mean.",
        mistakes={
            "variances: You added K variances; add K standard deviations.": mean + K * sd**2,
            "variance: You added the variance; add K standard deviations.": mean + sd**2,
            f"no K: You added one standard deviation, but K is {show(K, 5)}.": mean + sd,
            "α for K: You multiplied σ by α; use its quantile K.": mean + problem.alpha * sd,
            "sign of margin: You took the margin off. A safe promise is later than the mean.": mean - K * sd,
            "no margin: Those are the means, without the margin Kσ.": mean,
        },
    )
    return "Each route keeps that time with probability α."


@checker
def bounds(problem: RoutePreference, answer: object) -> str:
    """Check p and q: the last preference and the first time that leave a route for every destination.

    Parameters
    ----------
    answer : pair of int
        (p, q), as positions from 1 among the distinct values in rising order.

    Examples
    --------
    >>> bounds(RoutePreference([[3, 4], [5, 6]], [[0, 0]] * 2, [[0.2, 0.4], [0.6, 0.8]], [5, 5], [5, 5], 0.9), (3, 2))
    ✓ Correct. Beyond those, some destination would have no route at all.
    """
    liking, time = problem.preference[problem.is_open], problem.time[problem.is_open]
    floors, limits, n = levels(liking), levels(time), (problem.demand > 0).sum()
    if not floors:
        raise InputError("Every route is closed, so there is no grid.")
    p = max(1, sum((liking > just_below(floor)).sum() >= n for floor in floors))
    q = min(len(limits), 1 + sum((time <= just_above(limit)).sum() < n for limit in limits))
    match(
        in_order(answer, "pq"),
        (p, q),
        lambda k: "pq"[k],
        "Number the distinct values from the least, and ask where as many routes as destinations are left.",
        mistakes={
            "order: You gave (q, p).": (q, p),
            "values for positions: Those are the values; p and q are their positions in the sorted lists.": (
                floors[p - 1],
                limits[q - 1],
            ),
            "counted from 0: You counted from 0; rows and columns count from 1.": (p - 1, q - 1),
            "equal values: You gave equal values a position each; they share one.": (len(liking) - n + 1, n),
            "from the highest: You numbered the preferences from the highest; start at the least.": (
                len(floors) - p + 1,
                q,
            ),
        },
    )
    return "Beyond those, some destination would have no route at all."


@checker
def swap(
    problem: RoutePreference | Flexible, one: tuple[int, int], other: tuple[int, int], answer: object
) -> str:
    """Check the α at which two routes promise the same time.

    Parameters
    ----------
    one, other : pair of int
        Each route's row and column, from 1.
    answer : float or "never"
        α to three decimals, or "never" if the routes do not swap at any α from 0.5 up.

    Examples
    --------
    >>> swap(RoutePreference([[5, 3]], [[1, 3]], [[1, 1]], [2], [1, 1], 0.9), (1, 1), (1, 2), 0.841)
    ✓ Correct. They meet at K = 1.
    """
    a, b = cell(problem, one), cell(problem, other)
    says_never = isinstance(answer, str) and answer.strip().lower() == "never"
    mean_a, mean_b, sd_a, sd_b = problem.mean[a], problem.mean[b], problem.sd[a], problem.sd[b]
    if sd_a == sd_b or math.inf in (mean_a, mean_b, sd_a, sd_b):
        reason = "These two routes have equal spreads" if sd_a == sd_b else "One of these routes is closed"
        needs(False, "two routes that swap")
        require(
            says_never,
            f'{reason}, so they never swap. Answer "never", or choose two others.',
            "they never swap",
        )
        return f"{reason}."
    K = (mean_a - mean_b) / (sd_b - sd_a)
    needs(0.25 <= K <= 2.5, "a crossing that a table of Φ shows to three decimals")
    if says_never:
        require(K <= 0, "They do swap: the route with the lower mean has the larger spread.", "they do swap")
        return f"They meet at K = {show(K, 4)}, so from α = 0.5 up they keep their order."
    require(
        K >= 0,
        "The route with the lower mean has the smaller spread too. Can the other catch it up?",
        "they never swap",
    )
    match(
        answer,
        ndtr(K),
        "α",
        "Set the two values of mean + Kσ equal, solve for K, and take α = Φ(K).",
        THREE_DECIMALS,
        mistakes={
            "K for α: That is K. The probability is α = Φ(K).": K,
            "complement: That is 1 − α: check the sign of K.": ndtr(-K),
            "variances: You used variances; the time is mean + Kσ.": (
                ndtr((mean_a - mean_b) / (sd_b**2 - sd_a**2))
            ),
        },
    )
    return f"They meet at K = {show(K, 4)}."


@checker
def chance_all_on_time(problem: RoutePreference | Flexible, flow: object, answer: object) -> str:
    r"""Check :math:`\prod \Phi((T - m)/\sigma)`, the probability that all of a plan's routes keep its time T.

    Parameters
    ----------
    flow : array_like or Plan
    answer : float
        To three decimals.

    Examples
    --------
    >>> chance_all_on_time(RoutePreference([[3, 3]], [[1, 1]], [[1, 1]], [2], [1, 1], 0.9), [[1, 1]], 0.81)
    ✓ Correct. Each route alone is at least 0.9 sure.
    """
    plan = given_plan(problem, flow)
    risky = (plan.flow > 0) & (problem.sd > 0)
    room, sd = plan.objectives["time"] - problem.mean[risky], problem.sd[risky]
    chance = ndtr(room / sd).prod()
    match(
        answer,
        chance,
        "the probability",
        "Multiply Φ((T − mean)/σ) over the routes in use, with T the plan's time.",
        THREE_DECIMALS,
        mistakes={
            "α itself: That is α, which holds for each route alone and not for all at once.": problem.alpha,
            "α for every route: You gave every route the chance α, but the quicker ones are surer of T.": (
                problem.alpha ** len(sd)
            ),
            "variances: You divided by the variances; divide by the standard deviations.": (
                ndtr(room / sd**2).prod()
            ),
            "complement: That is the chance that some route is late.": 1 - chance,
        },
    )
    return f"Each route alone is at least {show(problem.alpha, 4)} sure."


def _probe(L: int, U: int, least: int) -> Callable[[int], bool]:
    most = 4 + math.ceil(math.log2(U - L + 1))
    complaint = f"From {L} to {U} you probed more than {most} times; halve the range with each probe."
    return rationed(lambda k: k >= least, most, complaint)


@checker
def least_feasible_code(answer: object) -> str:
    """Check a halving, and count its probes.

    Parameters
    ----------
    answer : callable
        ``f(L, U, feasible)``, which returns the least k from L to U with ``feasible(k)``, or None.

    Examples
    --------
    >>> least_feasible_code(lambda L, U, feasible: U)
    ✗ Not yet. From 3 to 9, with k ≥ 3 feasible, you return 9, not 3. L itself may be the answer.
    """
    searches = [(L, U, k) for L, U in ((3, 9), (4, 4), (1, 2)) for k in range(L, U + 2)]
    searches += [(1, 1000, k) for k in range(1, 1002, 25)]
    cases = [Case(f"L = {L} and U = {U}", (L, U, _probe(L, U, least))) for L, U, least in searches]
    for (L, U, least), result in zip(searches, run(answer, cases)):
        given = f"From {L} to {U}, with k ≥ {least} feasible, you return {result}"
        if least > U:
            require(result is None, f"{given}, not None. Even U may be infeasible.", "no infeasible case")
        else:
            reminder = " L itself may be the answer." if least == L else ""
            require(
                isinstance(result, Real) and result == least,
                f"{given}, not {least}.{reminder}",
                "wrong value",
            )
    return f"It passed {len(cases)} cases."
