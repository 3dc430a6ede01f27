"""Checkers for the lesson on random cost."""

import math
from collections.abc import Callable
from functools import partial

import numpy as np
from scipy.special import ndtr

from ...core.errors import InputError
from ...core.numbers import Array, at_most, show, show_distinct
from ...flow.frontier import Frontier
from ...marking.answers import cell, numbers
from ...marking.plans import given_plan, scored
from ...marking.rehearsal import needs
from ...marking.slips import THREE_DECIMALS, blame, close, match
from ...marking.trials import Case, compare, rationed, run
from ...marking.verdict import Wrong, checker, require
from ...models import RandomCost
from ...models.base import normal_quantile
from . import all_plans, counterexample, example
from .algorithm import least_budget
from .pictures import spot
from .questions import money

__all__ = [
    "chance_within",
    "false_fixed_point",
    "gap_corner",
    "grid_size",
    "marginal_costs",
    "search_code",
    "subproblem_plan",
    "tie_code",
]


@checker
def marginal_costs(problem: RandomCost, route: tuple[int, int], R: float, answer: object) -> str:
    r"""Check what the first, second and third unit on a route add to :math:`C^R = R \sum mx + K \sum \sigma^2 x^2`.

    Parameters
    ----------
    route : pair of int
        Its row and column, from 1.
    R : float
        The weight on the mean.
    answer : sequence of three numbers

    Examples
    --------
    >>> marginal_costs(RandomCost([[3]], [[2]], [[1]], [5], [5], ndtr(2)), (1, 1), 10, [38, 54, 70])
    ✓ Correct. Each unit costs more than the one before.
    """
    index, K = cell(problem, route), normal_quantile(problem.alpha)
    mean, sd = problem.mean[index], problem.sd[index]
    if not math.isfinite(mean + sd):
        raise InputError("That route is closed. Choose another.")
    x = np.array([1, 2, 3])
    growth = x**2 - (x - 1) ** 2
    match(
        answer,
        R * mean + K * sd**2 * growth,
        lambda q: f"unit {q + 1}",
        "With the x-th unit, the square grows by 2x − 1.",
        mistakes={
            "totals: Those are the totals for 1, 2 and 3 units; give what each unit adds.": (
                R * mean * x + K * sd**2 * x**2
            ),
            "σ²x: You used σ²x for the variance; it is σ²x².": np.full(3, R * mean + K * sd**2),
            "growth 1, 2, 3: You let the square grow by 1, 2 and 3; work out 1², 2² and 3².": (
                R * mean + K * sd**2 * x
            ),
            "derivative: You used the derivative 2x; whole units need the difference of two squares.": (
                R * mean + K * sd**2 * 2 * x
            ),
            "second unit first: You started at x = 1; the first unit goes from 0 to 1.": (
                R * mean + K * sd**2 * (growth + 2)
            ),
            "σ for σ²: You used σ where the variance σ² belongs.": R * mean + K * sd * growth,
            "no K: You left out K.": R * mean + sd**2 * growth,
            "no R: You left out R.": mean + K * sd**2 * growth,
        },
    )
    if K * sd == 0:
        return "With no weight on the variance, every unit costs the same."
    return "Each unit costs more than the one before."


@checker
def subproblem_plan(problem: RandomCost, R: float, answer: object) -> str:
    r"""Check a plan that is optimal in :math:`P^R`, on all the open routes.

    Parameters
    ----------
    R : float
        The weight on the mean, above 0.
    answer : array_like or Plan

    Examples
    --------
    >>> subproblem_plan(counterexample(), 2, [[0], [1]])
    ✓ Correct. No plan costs less than 18 in Pᴿ.
    """
    _check_weight(R)
    K, frontier = normal_quantile(problem.alpha), _frontier(problem)

    def is_least(E: float, V: float, weight: float) -> bool:
        """Tell whether a plan has the least R·E + weight·V."""
        best_E, best_V = spot(frontier.vertex((R, weight)))
        return R * (E - best_E) + weight * (V - best_V) <= 1e-12 * (R * abs(best_E) + weight * best_V)

    def causes(E: float, V: float) -> list[str]:
        fits = {
            "mean only: That plan has the least mean; the variance counts too.": is_least(E, V, 0),
            "no K: That plan would be right without K.": is_least(E, V, 1),
            "budget: That plan has the least budget, but Pᴿ minimises R·E + K·V.": (
                at_most(E + K * math.sqrt(V), problem.solve()[0].point[0])
            ),
        }
        return [words for words, is_so in fits.items() if is_so]

    spots = [problem.moments(problem.solve()[0].parts[0]), *(spot(frontier.vertex((R, w))) for w in (0, 1))]
    needs(not any(is_least(*moments, K) for moments in spots), "a plan that only Pᴿ finds")
    mean, variance = problem.moments(scored(problem, answer).parts[0])
    cost = show(R * mean + K * variance)
    if is_least(mean, variance, K):
        return f"No plan costs less than {cost} in Pᴿ."
    hint = "Some move of one unit saves: compare the last unit on one route with the next unit on another."
    fault = f"Your plan is feasible and costs {cost} in Pᴿ, but less is possible."
    raise blame(fault, causes(mean, variance), "not optimal", hint)


@checker
def gap_corner(problem: RandomCost, R: float, answer: object) -> str:
    """Check the corner of the triangle between the optimum of Pᴿ and the steadiest plan, and its budget.

    Parameters
    ----------
    R : float
        The weight at which the gap's left end was found, above 0.
    answer : sequence of three numbers
        The corner's E, V and budget.

    Examples
    --------
    >>> gap_corner(counterexample(), 4, (5, 1, 7)).correct
    True
    """
    _check_weight(R)
    K, frontier = normal_quantile(problem.alpha), _frontier(problem)
    (E1, V1), (E2, V2) = spot(frontier.vertex((R, K))), spot(frontier.vertex((0, 1)))

    def at(E: float, V: float) -> list[float]:
        return [E, V, E + K * math.sqrt(V)]

    E = E1 + K * (V1 - V2) / R
    match(
        answer,
        at(E, V2),
        lambda k: ("E", "V", "the budget")[k],
        "The corner has the steadiest plan's V, and the same R·E + K·V as the optimum of Pᴿ.",
        mistakes={
            "rectangle: You kept the left end's E, but its tie line slopes.": at(E1, V2),
            "no K: You left K out of the line R·E + K·V.": at(E1 + (V1 - V2) / R, V2),
            "steadiest plan: That is the steadiest plan itself.": at(E2, V2),
            "no root: You left out the square root in the budget.": [E, V2, E + K * V2],
        },
    )
    corner, best = at(E, V2)[2], min(at(E1, V1)[2], at(E2, V2)[2])
    if at_most(best, corner):
        return f"The better end's budget is {money(best, corner)[0]}. The corner does not beat it, so skip the gap."
    return f"The better end's budget is {money(best, corner)[0]}. The corner beats it, so the gap must be searched."


def _check_weight(R: float) -> None:
    if not 0 < R < math.inf:
        raise InputError("R must be a finite number above 0.")


def _frontier(problem: RandomCost) -> Frontier:
    frontier = problem.frontier(problem.is_open)
    if frontier is None:
        raise problem.infeasible_error()
    return frontier


@checker
def chance_within(problem: RandomCost, flow: object, budget: float, answer: object) -> str:
    r"""Check :math:`\Phi((B - E)/\sqrt V)`, the probability that a plan's total cost keeps to a budget B.

    Parameters
    ----------
    flow : array_like or Plan
    answer : float
        To three decimals.

    Examples
    --------
    >>> chance_within(RandomCost([[3]], [[2]], [[1]], [5], [5], 0.9), [[5]], 25, 0.841)
    ✓ Correct. The total has mean 15 and variance 100.
    """
    shipped = given_plan(problem, flow).flow
    x, sd = shipped[shipped > 0], problem.sd[shipped > 0]
    mean, variance = problem.mean[shipped > 0] @ x, sd**2 @ x**2
    room = budget - mean
    chance, mistakes = float(at_most(mean, float(budget))), {}
    if variance:
        chance = ndtr(room / math.sqrt(variance))
        mistakes = {
            "no root: You divided by the variance; divide by its square root.": ndtr(room / variance),
            "added spreads: You added standard deviations. Add the variances, and then take the root.": (
                ndtr(room / (sd @ x))
            ),
            "σ²x: You used σ²x for a route's variance; x units at one price have σ²x².": (
                ndtr(room / math.sqrt(sd**2 @ x))
            ),
            "complement: That is the chance of going over the budget.": 1 - chance,
            "no Φ: That is the number of standard deviations; take Φ of it.": room / math.sqrt(variance),
        }
    hint = "The total is normal, with E = Σ mean × x and V = Σσ²x²."
    match(answer, chance, "the probability", hint, THREE_DECIMALS, mistakes)
    return f"The total has mean {show(mean)} and variance {show(variance)}."


@checker
def tie_code(answer: object) -> str:
    """Check a function for the R at which two plans cost the same in Pᴿ.

    Parameters
    ----------
    answer : callable
        ``f(left, right, K)``, given two (mean, variance) pairs.

    Examples
    --------
    >>> tie_code(lambda left, right, K: K * (left[1] - right[1]) / (right[0] - left[0])).correct
    True
    """
    pairs = [((1, 9), (8, 1), 2), ((72, 873), (90, 300), 1.645), ((0, 5), (2, 4), 1)]
    slopes = np.array([(V1 - V2) / (E2 - E1) for (E1, V1), (E2, V2), _ in pairs])
    ties = slopes * [K for _, _, K in pairs]
    compare(
        answer,
        [Case(f"{left}, {right} and K = {K}", (left, right, K)) for left, right, K in pairs],
        ties.tolist(),
        mistakes={
            "no K: You left out K.": slopes,
            "sign: The sign is wrong: as the mean rises, the variance falls.": -ties,
            "upside down: Your fraction is upside down.": 1 / ties,
        },
    )
    return "A plan that beats both at this R is a new vertex between them."


@checker
def search_code(answer: object) -> str:
    """Check a function that searches a frontier for the least budget.

    Parameters
    ----------
    answer : callable
        ``f(solve, K)``, which returns the best (E, V). ``solve(R)`` gives the (E, V) of an optimum of Pᴿ,
        for any R from 0 to ``inf``, and may be called 60 times.

    Examples
    --------
    >>> search_code(lambda solve, K: solve(math.inf)).correct
    False
    """
    complaint = "Your function solved Pᴿ over 60 times. Leave a gap once its tying R finds nothing better."
    problems = {f"the lesson's example at K = {K}": example().replace(alpha=ndtr(K)) for K in (2, 3, 5)}
    problems["the counterexample"] = counterexample()
    problems["a table with one plan"] = RandomCost([[3]], [[2]], [[1]], [5], [5], ndtr(2))
    for description, problem in problems.items():
        K, frontier = normal_quantile(problem.alpha), _frontier(problem)
        seen: list[tuple[float, float]] = []
        solve: Callable[[float], object] = rationed(partial(_solve, frontier, K, seen), 60, complaint)
        [result] = run(answer, [Case(description, (solve, K))])
        point = numbers(result, (2,), "a function that returns a pair (E, V)")
        best = spot(least_budget(frontier, K))
        if not close(point, best).all():
            raise Wrong(
                f"For {description} your function gives {show(tuple(point))}. {_why_not(point, best, seen)}",
                "not optimal",
            )
    return "It finds the best vertex, even where another one has R = 2√V."


def _solve(frontier: Frontier, K: float, seen: list[tuple[float, float]], R: float) -> tuple[float, float]:
    require(
        R >= 0,
        f"Your function asked for R = {show(R)}. R is K times the fall in V over the rise in E.",
        "sign",
    )
    seen.append(spot(frontier.vertex((1, 0) if math.isinf(R) else (float(R), K))))
    return seen[-1]


def _why_not(point: Array, best: tuple[float, float], seen: list[tuple[float, float]]) -> str:
    if best in seen:
        return f"It met {show(best)}, whose budget E + K√V is less. Return the best of all that you find."
    if tuple(point) not in seen:
        return "That is no pair that `solve` returned."
    return f"It never met {show(best)}. A new vertex leaves two gaps, and both need a look."


@checker
def false_fixed_point(answer: object) -> str:
    """Check a problem in which a plan is optimal in Pᴿ at R = 2√V, and yet does not have the least budget.

    Parameters
    ----------
    answer : RandomCost
        Small enough for all its plans to be listed, and not one of the lesson's.

    Examples
    --------
    >>> false_fixed_point(RandomCost([[2], [9]], [[5], [1]], [[1], [1]], [1, 1], [1], ndtr(1))).correct
    True
    """
    if not isinstance(answer, RandomCost):
        raise Wrong("The answer should be a RandomCost problem.")
    require(
        answer not in (counterexample(), example()),
        "That one is the lesson's; find your own.",
        "not your own",
    )
    try:
        plans, K = all_plans(answer), normal_quantile(answer.alpha)
    except InputError as too_large:
        raise Wrong(str(too_large), "too large") from None
    require(len(plans), f"That problem has no plan: {answer.why_infeasible()}", "no plan")
    mean = (plans * np.where(answer.is_open, answer.mean, 0)).sum(axis=(1, 2))
    variance = ((plans * np.where(answer.is_open, answer.sd, 0)) ** 2).sum(axis=(1, 2))
    budgets, lowest = mean + K * np.sqrt(variance), math.inf
    for k in np.lexsort((variance, mean)):
        if variance[k] > lowest:
            continue  # another plan is both cheaper and steadier
        lowest, R = variance[k], 2 * math.sqrt(variance[k])
        costs = R * mean + K * variance
        if R and not at_most(budgets[k], budgets.min()) and at_most(costs[k], costs.min()):
            own, least = show_distinct(budgets[k], budgets.min())
            return f"A plan with budget {own} is optimal for R = 2√V = {show(R)}, yet {least} is possible."
    raise Wrong(
        "Here every plan with R = 2√V > 0 is optimal. Try a cheap, wild route against a dear, steady one.",
        "no counterexample",
    )


@checker
def grid_size(least_variance: float, greatest_variance: float, loss: float, answer: object) -> str:
    """Check how many values of R, in a geometric grid, bring the best of their plans within 1 + η of the least budget.

    Parameters
    ----------
    least_variance, greatest_variance : float
        Those of the steadiest plan and of the cheapest.
    loss : float
        η, the share of the least budget that may be lost.

    Examples
    --------
    >>> grid_size(1, 100, 0.01, 9)
    ✓ Correct. Each R serves every best weight within a factor 1.152 of it.
    """
    span, step = math.log(greatest_variance / least_variance) / 2, math.acosh(1 + loss)
    mistakes = {
        "spacing: Each R serves both sides, so neighbours are ρ² apart; and R grows as √V.": (
            math.ceil(span / step)
        ),
        "factor too small: You took ρ = 1 + η, but the budget grows only by (ρ + 1/ρ)/2.": (
            math.ceil(span / (2 * math.log1p(loss)))
        ),
        "rounded down: Round up, or the end of the range is left out.": math.ceil(span / (2 * step)) - 1,
    }
    hint = "Solve (ρ + 1/ρ)/2 = 1 + η, and cover the range of R = 2√V with factors of ρ²."
    match(answer, max(1, math.ceil(span / (2 * step))), "the number of values", hint, mistakes=mistakes)
    return f"Each R serves every best weight within a factor {math.exp(step):.3f} of it."
