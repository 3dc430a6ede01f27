"""Checkers whose answers are plans, sets of points, or problems."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from ..core.errors import InputError
from ..core.numbers import at_most, just_above, just_below, listing, show
from ..core.results import Front, Plan, TwoStageFront, covers
from ..models import Problem, RandomCost
from ..models.base import normal_quantile
from ..models.two_stage import TwoStage
from ..papers import classical, random_cost
from ..teaching.verdict import checker, close, match, numbers, require


def _scored(problem: Any, answer: Any) -> Plan:
    if isinstance(answer, Plan):
        answer = getattr(answer, "stages", answer.flow)
    if not isinstance(problem, TwoStage):
        plan = problem.evaluate(answer)
        require(
            plan.objectives.get("satisfaction", 1),
            "Someone's total is at or beyond the bad end of their range.",
        )
        return plan
    return problem.evaluate(*numbers(answer, (2, *problem.shape), "a pair of tables, one per stage"))


def _plans(result: Plan | Front) -> list[Plan]:
    return list(result) if isinstance(result, Front) else [result]


@checker
def optimal_plan(problem: Any, answer: Any, **wanted: Any) -> str:
    """Check an optimal or non-dominated plan, or a two-stage pair of least total.

    Keywords such as ``preference=0.7`` ask for an objective to be at least that good.
    """
    plan, best = _scored(problem, answer), problem.solve()
    goal = replace(plan, objectives=plan.objectives | wanted)
    require(
        covers(plan, goal),
        f"Your plan is feasible, with {plan}; the exercise asks for {replace(plan, objectives=wanted)} or better.",
    )
    if isinstance(best, TwoStageFront):
        require(
            at_most(sum(plan.point), sum(best.best.point)),
            f"Your schedule takes {show(plan.point)}; a smaller total is possible.",
        )
        return f"Its total, {show(sum(plan.point))}, is the least."
    for rival in _plans(best):
        better = [
            name
            for name, a, b in zip(plan.objectives, rival.point, plan.point)
            if not math.isclose(a, b, rel_tol=2e-5)
        ]
        require(
            not (better and covers(rival, plan)),
            f"Your plan is feasible, with {plan}, but its {listing(better)} can be improved with nothing lost.",
        )
    return f"No plan beats {plan}."


@checker
def score(problem: Any, flow: Any, answer: Any) -> str:
    """Check the objective values of a given plan, worked out by hand."""
    plan = _scored(problem, flow)
    values = [answer] if len(plan.point) == 1 and np.ndim(answer) == 0 else answer
    match(
        values,
        plan.point,
        lambda k: f"the {list(plan.objectives)[k]}",
        "Look only at the routes that carry something"
        + "; for the satisfaction, total each row and column" * ("satisfaction" in plan.objectives)
        + ".",
    )
    return f"The plan has {plan}."


@checker
def short_set(problem: Any, answer: Any, *, time: float = math.inf, preference: float = 0) -> str:
    """Check a list of destinations that cannot be served on the routes within a time and a preference."""
    names = [answer] if isinstance(answer, str) or not np.iterable(answer) else list(answer)
    for name in names:
        require(
            isinstance(name, str) and name in problem.destinations,
            f"{name!r} is not one of {listing([*map(repr, problem.destinations)])}.",
        )
    is_open = problem.is_open & (getattr(problem, "time", 0) <= just_above(time))
    is_open &= getattr(problem, "preference", 1) > just_below(preference)
    chosen = np.isin(problem.destinations, names)
    supply, needs = problem.margins()
    reaching = is_open[:, chosen].any(axis=1)
    need, hold = needs[chosen].sum(), supply[reaching].sum()
    holders = listing(problem.sources, np.flatnonzero(reaching)) or "none"
    facts = f"They need {show(need)}, and their sources ({holders}) hold {show(hold)}"
    require(not at_most(need, hold), f"{facts}, which is enough.")
    return f"{facts}."


@checker
def non_dominated(points: Any, better: str, answer: Any) -> str:
    """Check which of some points are non-dominated; `better` has "-" or "+" for each objective."""
    signs = np.array([1 if sign == "-" else -1 for sign in better])
    table, chosen = (
        np.array(points, float),
        numbers(answer, (-1, len(better)), "a list of points, each a tuple"),
    )
    for point in chosen:
        require(close(point, table).all(axis=1).any(), f"{show(tuple(point))} is not one of the points.")
    for point, row in zip(points, table * signs):
        rivals = [
            other
            for other, theirs in zip(points, table * signs)
            if (theirs <= row).all() and (theirs < row).any()
        ]
        if close(point, chosen).all(axis=1).any():
            require(not rivals, f"{show(tuple(point))} is dominated by {show([*map(tuple, rivals[:1])])}.")
        else:
            require(rivals, "You left out a point that nothing dominates.")
    return "Each of the others is matched or beaten in every objective."


@checker
def front(problem: Any, answer: Any) -> str:
    """Check the points of a whole front."""
    plans = _plans(problem.solve())
    chosen = numbers(
        answer, (-1, len(plans[0].point)), f"a list of ({', '.join(plans[0].objectives)}) tuples"
    )
    hits = np.array([close(plan.point, chosen).all(axis=1) for plan in plans])
    for point in chosen[~hits.any(axis=0)]:
        target = replace(plans[0], objectives=dict(zip(plans[0].objectives, point.tolist())))
        is_reached = any(covers(plan, target) for plan in plans)
        raise InputError(
            f"{show(tuple(point))} is dominated." if is_reached else f"No plan reaches {show(tuple(point))}."
        )
    require(hits.any(axis=1).all(), "Those are on the front, but it has more points.")
    return "That is the whole front."


@checker
def starting_plan(problem: Any, start: str, answer: Any) -> str:
    """Check the plan of a starting rule, without any dummy column; ties as in `tplib.papers.classical`."""
    plan = problem.evaluate(answer)
    for step in classical.steps(problem, start):
        table = step.state["tableau"]
        for i, j in table.marked if step.label == "Start" else ():
            if j < problem.shape[1]:
                require(
                    close(plan.flow[i, j], table.flow[i, j]),
                    f"Your plan is feasible, but the rule goes another way: {step.why.split('. ')[0]}.",
                )
    return f"That start has {plan}."


@checker
def prices(problem: Any, flow: Any, answer: Any, *, dual: bool = False) -> str:
    """Check potentials (u, v) with u + v equal to the cost on every route that a plan uses.

    With `dual`, u must also be 0 at each source that has some to spare.
    """
    require(
        isinstance(answer, tuple | list) and len(answer) == 2, "The answer should be a pair of lists, (u, v)."
    )
    u, v = (
        numbers(part, (size,), f"(u, v), with {problem.shape[0]} and {problem.shape[1]} numbers")
        for part, size in zip(answer, problem.shape)
    )
    shipped, reduced = _scored(problem, flow).flow, problem.cost - u[:, None] - v
    for i, j in np.argwhere(shipped > 0):
        route = f"{problem.sources[i]} → {problem.destinations[j]}"
        require(
            close(reduced[i, j], 0),
            f"On {route}, u + v is {show(u[i] + v[j])}, but the cost is {show(problem.cost[i, j])}.",
        )
    for i in np.flatnonzero(shipped.sum(axis=1) < problem.margins()[0] - 0.006):
        require(
            not dual or close(u[i], 0), f"{problem.sources[i]} has some to spare, so its price must be 0."
        )
    return f"The least reduced cost is {show(round(reduced.min(), 2))}."


@checker
def false_fixed_point(answer: Any) -> str:
    """Check a tiny `RandomCost` problem in which a plan meets R = 2√V and is not optimal."""
    require(isinstance(answer, RandomCost), "The answer should be a RandomCost problem.")
    require(
        answer not in (random_cost.counterexample(), random_cost.example()),
        "That one is the lesson's; find your own.",
    )
    plans, K = random_cost.all_plans(answer), normal_quantile(answer.alpha)
    mean = (plans * np.where(answer.is_open, answer.mean, 0)).sum(axis=(1, 2))
    variance = ((plans * np.where(answer.is_open, answer.sd, 0)) ** 2).sum(axis=(1, 2))
    budgets, lowest = mean + K * np.sqrt(variance), math.inf
    for k in np.lexsort((variance, mean)):
        if variance[k] > lowest:
            continue  # another plan is both cheaper and steadier
        lowest, R = variance[k], 2 * math.sqrt(variance[k])
        costs = R * mean + K * variance
        if R and not at_most(budgets[k], budgets.min()) and at_most(costs[k], costs.min()):
            facts = f"A plan with budget {show(budgets[k])} is optimal for R = 2√V = {show(R)}"
            return f"{facts}, yet {show(budgets.min())} is possible."
    raise InputError(
        "Here every plan with R = 2√V > 0 is optimal. Try a cheap, wild route against a dear, steady one."
    )


@checker
def same_problem(expected: Any, answer: Any) -> str:
    """Check that a problem, read from a table, holds the expected numbers under any names."""
    require(isinstance(answer, Problem), "The answer should be a problem, as tplib.read returns.")
    require(
        type(answer) is type(expected), f"That is a {type(answer).__name__}, not a {type(expected).__name__}."
    )
    require(
        answer.shape == expected.shape,
        f"That has {show(answer.shape)} sources and destinations, not {show(expected.shape)}.",
    )
    for name, values in expected.data().items():
        require(
            np.array_equal(values, getattr(answer, name)),
            f"The {name} was read as {np.asarray(getattr(answer, name)).tolist()}.",
        )
    return "It was read as intended."
