"""H. Ishii and Y. Ge, *Fuzzy transportation problem with random transportation costs*.

Scientiae Mathematicae Japonicae 70 (2009), 151–157. The paper has no numerical example; those here are ours.
"""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from scipy.special import ndtr

from ...core.errors import InputError
from ...core.numbers import Array, just_below, levels, show
from ...core.results import Front, Plan, Shipments, covers
from ...core.trace import Trace
from ...flow.frontier import Vertex
from ...models.base import normal_quantile
from ...models.random_cost import RandomCost
from ...pictures.table import Table
from .._claims import claim, claims
from .._recorder import Recorder

__all__ = ["all_plans", "bisect", "bisection_steps", "counterexample", "example", "reproduce", "steps"]

_OUTLINE = {
    "prepare": ("Step 1", "Sort the preferences from the highest down. Set k = 1 and empty NDT."),
    "vertex": ("Step 2, Pᴿ", "On the routes of level k, solve Pᴿ wherever a better vertex could hide."),
    "update": ("Step 2", "f(k) is the vertex of least budget. Add it unless a plan in NDT is as good."),
    "next": ("Step 3", "Stop after the last level. Otherwise open the next one."),
}
_BISECTION = {
    "prepare": ("Bracket", "2√V lies between its values for the steadiest plan and the cheapest."),
    "vertex": (
        "Solve Pᴿ",
        "Try the low end, then midpoints: R becomes the low end if R < 2√V, else the high.",
    ),
    "stop": ("Theorem 1", "Stop when R = 2√V."),
}


def example() -> RandomCost:
    """Return our 3 × 3 example."""
    return RandomCost(
        mean=[[4, 9, 7], [8, 5, 6], [6, 7, 3]],
        sd=[[3, 0.5, 1], [0.5, 2.5, 1], [1, 0.5, 3]],
        preference=[[0.4, 0.9, 0.7], [0.8, 0.6, 1], [0.7, 0.9, 0.5]],
        supply=[8, 7, 6],
        demand=[6, 6, 6],
        alpha=0.95,
    )


def counterexample() -> RandomCost:
    """Return our two-plan problem, with K = 2, on which the worse plan meets R = 2√V."""
    return RandomCost([[1], [8]], [[3], [1]], [[1], [1]], supply=[1, 1], demand=[1], alpha=ndtr(2))


def steps(problem: RandomCost) -> Trace:
    """Run the main algorithm on up to 400 routes, solving each level exactly by its frontier.

    Returns
    -------
    Trace
        A subproblem's state holds ``R`` and ``vertex``, a (mean, variance) pair.

    Examples
    --------
    >>> steps(example()).result[0]
    Plan(budget 119.7978, preference 0.4)
    """
    record, K = Recorder(problem, RandomCost, _OUTLINE), normal_quantile(problem.alpha)
    floors = levels(problem.preference[problem.is_open])[::-1] or [1.0]
    record.note("prepare", f"The levels are {show(floors)}. Each opens more routes than the last.", plans=())
    NDT: list[Plan] = []
    for k, floor in enumerate(floors, 1):
        is_open, title = (
            problem.is_open & (problem.preference > just_below(floor)),
            f"Preference ≥ {show(floor)}",
        )
        record.standing["k"] = k
        if isinstance(reason := record.attempt(title, is_open, problem.supply, problem.demand), str):
            record.note("update", f"Level {k} (preference ≥ {show(floor)}) has no plan: {reason}")
            continue
        frontier = problem.frontier(is_open)
        assert frontier
        probes = list(frontier.search(K))
        best = probes[-1].best
        for vertex, is_new, _ in probes:
            R = K * vertex.weights[0] / vertex.weights[1] if vertex.weights[1] else math.inf
            aim = {math.inf: "R = ∞ seeks the least mean", 0: "R = 0 seeks the least variance"}
            why = aim.get(R, f"R = {show(R, 4)} makes two neighbouring vertices tie")
            why += f": {_described(vertex, K)}" if is_new else ". No plan does better, so they form an edge."
            tableau = problem._tableau(vertex.flow, title=title, is_open=is_open)
            record.note("vertex", why, tableau=tableau, R=R, vertex=(vertex.mean, vertex.variance))
        plan = problem.plan_of(Shipments.of(best.flow))
        is_kept = not any(covers(kept, plan) for kept in NDT)
        NDT += [plan] * is_kept
        why = f"No unexplored vertex can beat {show(plan.point[0], 6)}, so f({k}) scores {show(plan.point, 6)}. "
        why += "It joins NDT." if is_kept else "A plan in NDT is as good, so it is dropped."
        record.note(
            "update", why, tableau=problem._tableau(best.flow, title=title, is_open=is_open), plans=tuple(NDT)
        )
    front = Front(NDT)
    if front:
        record.note("next", f"That was the last level. The front is {show(front.points, 6)}.")
    return record.finish(front)


def bisect(low: float, high: float, twice_root: Callable[[float], float]) -> float:
    """Return an R that equals ``twice_root(R)``, which is 2√V for the optimum of Pᴿ."""
    at_low, at_high = twice_root(low), high
    while low < at_low * (1 - 1e-9) and at_low != at_high:
        R = (low + high) / 2
        if (at_R := twice_root(R)) >= R:
            low, at_low = R, at_R
        else:
            high, at_high = R, at_R
    return at_low


def bisection_steps(problem: RandomCost) -> Trace:
    """Run the paper's binary method on all open routes. It is a heuristic, and can stop at a wrong plan.

    Returns
    -------
    Trace
        Its result is the one `Plan` at which the method stops.

    Examples
    --------
    >>> bisection_steps(counterexample()).result, counterexample().solve()
    (Plan(budget 10, preference 1), Front[(7, 1)])
    """
    record, K = Recorder(problem, RandomCost, _BISECTION), normal_quantile(problem.alpha)
    if not (frontier := problem.frontier(problem.is_open)):
        return record.finish(None)
    low, high = (2 * math.sqrt(frontier.vertex(weights).variance) for weights in ((0, 1), (1, 0)))
    record.note("prepare", f"R is sought between {show(low, 4)} and {show(high, 4)}.", k=1)
    plans = {}

    def twice_root(R: float) -> float:
        vertex = frontier.vertex((R, K) if K else (1, 0))
        root = 2 * math.sqrt(vertex.variance)
        plans[root] = problem.plan_of(Shipments.of(vertex.flow))
        why = f"R = {show(R, 4)} gives {_described(vertex, K)} So 2√V = {show(root, 4)}."
        state: dict[str, Any] = {"k": 1, "R": R, "vertex": (vertex.mean, vertex.variance)}
        record.note("vertex", why, tableau=problem._tableau(vertex.flow), **state)
        return root

    plan = plans[R := bisect(low, high, twice_root)]
    *_, exact = frontier.search(K)
    best, budget = exact.best.budget(K), plan.point[0]
    verdict = (
        "That is optimal."
        if math.isclose(best, budget)
        else f"That is wrong: another plan has {show(best, 6)}."
    )
    why = f"R = 2√V = {show(R, 4)}, so the method stops with budget {show(budget, 6)}. {verdict}"
    record.note(
        "stop", why, tableau=record.showing(plan, ""), k=1, rival=(exact.best.mean, exact.best.variance)
    )
    return record.finish(plan)


def all_plans(problem: RandomCost) -> Array:
    """Return every whole plan of a tiny problem, stacked in an array of shape (count, m, n)."""
    m, n = problem.shape
    plans = np.zeros((1, m, n), int)
    for j, i in np.ndindex(n, m):
        need = problem.demand[j] - plans[:, :, j].sum(axis=1)
        most = np.minimum(need, problem.supply[i] - plans[:, i].sum(axis=1)) * problem.is_open[i, j]
        if (most + 1).sum() * m * n > 20_000_000:
            raise InputError("This problem has too many plans to list; the limit is 20 million cells in all.")
        plans = np.repeat(plans, most + 1, axis=0)
        plans[:, i, j] = np.arange(len(plans)) - np.repeat(np.cumsum(most + 1) - most - 1, most + 1)
        if i == m - 1:
            plans = plans[plans[:, :, j].sum(axis=1) == problem.demand[j]]
    return plans


def reproduce() -> Table:
    """Check the paper's statements on our examples: where, what it states, what we compute, verdict."""
    problem, tiny = example(), counterexample()
    K, plans, trace = normal_quantile(problem.alpha), all_plans(problem), steps(problem)
    mean, variance = (plans * problem.mean).sum(axis=(1, 2)), ((plans * problem.sd) ** 2).sum(axis=(1, 2))
    budget, liking = mean + K * np.sqrt(variance), np.where(plans > 0, problem.preference, 1).min(axis=(1, 2))
    least = [budget[liking >= floor].min() for floor in np.unique(liking)]
    R = 2 * math.sqrt(variance[budget.argmin()])
    frontier = problem.frontier(problem.is_open)
    assert frontier
    found = frontier.vertex((R, K))
    stopped, optimum = bisection_steps(tiny).result.point[0], tiny.solve()[0].point[0]
    floors = levels(problem.preference)[::-1]
    solved = [step.state for step in trace if step.label == "Step 2" and not step.state["tableau"].short[1]]
    l_beyond_k = [
        floors.index(problem.evaluate(state["tableau"].flow).point[1]) > state["k"] for state in solved
    ]
    return claims(
        [
            claim(
                "§3, the main algorithm finds the least budgets (by enumeration)",
                least,
                [b for b, _ in trace.result.points],
            ),
            claim("§3, solve() finds them too", least, [b for b, _ in problem.solve().points]),
            claim(
                "§3, a flow method gives the whole optimum of Pᴿ (by enumeration)",
                (R * mean + K * variance).min(),
                R * found.mean + K * found.variance,
            ),
            claim(
                "The converse of Theorem 1: the best plan has R = 2√V",
                R,
                2 * math.sqrt(found.variance),
            ),
            claim(
                "Theorem 1, on our counterexample: a plan with R = 2√V has the least budget",
                optimum,
                stopped,
                "the condition is not sufficient",
            ),
            claim(
                "Step 3, the rule max{l, k + 1} skips levels",
                "some",
                sum(l_beyond_k),
                "l ≤ k, so it never skips",
            ),
        ]
    )


def _described(vertex: Vertex, K: float) -> str:
    return f"mean {show(vertex.mean, 5)}, variance {show(vertex.variance, 5)}, budget {show(vertex.budget(K), 6)}."
