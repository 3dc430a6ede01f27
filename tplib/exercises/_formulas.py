"""Checkers for hand calculations. Two decimals are enough, unless a checker says otherwise."""

from fractions import Fraction
from numbers import Integral
from typing import Any

import numpy as np
from scipy.special import ndtr

from ..core.numbers import levels, show
from ..flow.satisfaction import quantities
from ..models.base import normal_quantile
from ..papers import route_preference, two_stage
from ..teaching.verdict import checker, match, numbers, require


@checker
def promised_times(problem: Any, answer: Any) -> str:
    """Check the table of m + Kσ."""
    hint = f"Add K = {show(normal_quantile(problem.alpha), 5)} standard deviations to the mean."
    match(answer, problem.time, lambda i, j: f"{problem.sources[i]} → {problem.destinations[j]}", hint)
    return "Each route keeps that time with probability α."


@checker
def bounds(problem: Any, answer: Any) -> str:
    """Check the pair (p, q) of the route-preference algorithm."""
    state = route_preference.steps(problem)[0].state
    hint = "Number the distinct values from the least, and ask where as many routes as destinations are left."
    match(answer, (state["p"], state["q"]), lambda k: "pq"[k], hint)
    return "Beyond those, some destination would have no route at all."


@checker
def swap(problem: Any, one: tuple[int, int], other: tuple[int, int], answer: Any) -> str:
    """Check the α, to three decimals, at which two routes (row and column from 1) promise the same time."""
    a, b = ((i - 1, j - 1) for i, j in (one, other))
    require(problem.sd[a] != problem.sd[b], "These two routes have equal spreads, so they never swap.")
    K = (problem.mean[a] - problem.mean[b]) / (problem.sd[b] - problem.sd[a])
    match(answer, ndtr(K), "α", "Set the two values of m + Kσ equal, solve for K, and take α = Φ(K).", 0.0006)
    return f"They meet at K = {show(K, 4)}."


@checker
def chance_all_on_time(problem: Any, flow: Any, answer: Any) -> str:
    """Check, to three decimals, the probability that all of a plan's routes keep the plan's time."""
    plan = problem.evaluate(flow)
    risky = (plan.flow > 0) & (problem.sd > 0)
    chance = ndtr((plan.point[0] - problem.mean[risky]) / problem.sd[risky]).prod()
    match(
        answer,
        chance,
        "the probability",
        "Multiply Φ((T − m)/σ) over the routes in use, with T the plan's time.",
        0.0006,
    )
    return f"Each route alone is at least {show(problem.alpha, 4)} sure."


@checker
def level_quantities(problem: Any, level: Any, answer: Any) -> str:
    """Check the supplies and then the demands, in one list, that go with a satisfaction level."""
    names = [*problem.sources, *problem.destinations]
    expected = np.concatenate(
        quantities(problem.supply_range, problem.demand_range, Fraction(level).limit_denominator())
    )
    match(
        answer,
        expected,
        lambda k: names[k],
        "Supplies round down from b − μ(b − a); demands round up from d + μ(e − d).",
    )
    return f"The totals are {expected[: problem.shape[0]].sum()} and {expected[problem.shape[0] :].sum()}."


@checker
def mu_bar(problem: Any, answer: Any) -> str:
    """Check μ̄, the level at which total supply equals total demand before rounding."""
    (a, b), (d, e) = problem.supply_range.sum(axis=0), problem.demand_range.sum(axis=0)
    match(answer, (b - d) / max(b - a + e - d, 1), "μ̄", "Set Σ(b − μ(b − a)) equal to Σ(d + μ(e − d)).")
    return "Above it there is too little to go round."


@checker
def missing_supply(problem: Any, answer: Any) -> str:
    """Check a list of whole shifts, one per supply range, that allows satisfaction 1 with the least total."""
    shifts = numbers(answer, (problem.shape[0],), "one whole number per source")
    require((shifts >= 0).all() and (shifts % 1 == 0).all(), "The shifts must be whole numbers, 0 or more.")
    reached = (
        problem.replace(supply_range=problem.supply_range + shifts[:, None])
        .solve()[-1]
        .objectives["satisfaction"]
    )
    require(reached == 1, f"With those shifts the best satisfaction is {reached}.")
    least = max(0, problem.demand_range[:, 1].sum() - problem.supply_range[:, 0].sum())
    require(shifts.sum() <= least, "That satisfies everyone, but a smaller total would too.")
    return "Every destination can get the top of its range, with no source above the bottom of its own."


@checker
def stage_two_bound(problem: Any, answer: Any) -> str:
    """Check T₂ᴸ."""
    hint = "Take sources in order of their quickest route, until their supplies cover the surplus."
    match(answer, two_stage.stage_two_bound(problem), "T₂ᴸ", hint)
    return "Quicker sources could not hold the whole surplus."


@checker
def weights(problem: Any, answer: Any) -> str:
    """Check weights λ₁, λ₂, …, one per distinct time, under which least cost is always lexicographic."""
    count, total = len(levels(problem.time)), sum(problem.demand.tolist())
    is_list = np.iterable(answer) and all(
        isinstance(weight, Integral) and int(weight) > 0 for weight in answer
    )
    require(
        is_list and len(answer) == count,
        f"The answer should be {count} positive Python integers, one per distinct time.",
    )
    for k, (low, high) in enumerate(zip(answer, answer[1:]), 1):
        require(
            high > total * low,
            f"All {show(total)} units at λ{k} would cost at least as much as one unit at λ{k + 1}.",
        )
    return f"One slower unit always outweighs all the quicker ones. The largest has {len(str(answer[-1]))} digits."


@checker
def limits(problem: Any, side: str, answer: Any) -> str:
    """Check the crisp "supply" limits or "demand" targets of an `UncertainCost` problem."""
    names, hint = {
        "supply": (problem.sources, "A supply that is sure with probability α is μ − Kσ."),
        "demand": (
            problem.destinations,
            "Use Liu's inverse, e + (√3σ/π)·ln(β/(1 − β)), and not the Gaussian one.",
        ),
    }[side]
    expected = problem.margins()[side == "demand"]
    match(answer, expected, lambda k: names[k], hint, 0.011)
    return f"They total {show(expected.sum(), 5)}."


@checker
def highest_confidence(problem: Any, answer: Any) -> str:
    """Check, to four decimals, the highest α = β at which a plan exists."""
    level = float(numbers(answer, (), "one number"))
    require(0.0001 < level < 1, "A confidence level lies between 0 and 1.")
    reason = problem.replace(alpha=level - 1e-4, beta=level - 1e-4).why_infeasible()
    require(not reason, f"That is too high: {reason}")
    higher = min(level + 1e-4, 1 - 1e-15)
    require(
        problem.replace(alpha=higher, beta=higher).why_infeasible(),
        "There is still a plan at a higher level.",
    )
    return "There the supply limits have fallen to meet the demand targets."


@checker
def marginal_costs(problem: Any, route: tuple[int, int], R: float, answer: Any) -> str:
    """Check what the first, second and third unit add to Cᴿ on a route (row and column from 1)."""
    cell = route[0] - 1, route[1] - 1
    slopes = R * problem.mean[cell] + normal_quantile(problem.alpha) * problem.sd[cell] ** 2 * np.array(
        [1, 3, 5]
    )
    match(answer, slopes, lambda q: f"unit {q + 1}", "From q to q + 1 units, the square grows by 2q + 1.")
    return "Each unit costs more than the last, which is what convex means."


@checker
def chance_within(problem: Any, flow: Any, budget: float, answer: Any) -> str:
    """Check, to three decimals, the probability that a plan's total cost keeps to a budget."""
    mean, variance = problem.moments(problem.evaluate(flow).parts[0])
    chance = ndtr((budget - mean) / variance**0.5) if variance else budget >= mean
    match(answer, chance, "the probability", "The total is normal, with mean Σmx and variance Σσ²x².", 0.0006)
    return f"The total has mean {show(mean)} and variance {show(variance)}."
