"""Checkers for a plan that is best, and for a proof that there is no plan."""

import math
from fractions import Fraction

import numpy as np

from ..core.errors import InputError
from ..core.labels import spelling
from ..core.numbers import at_most, just_above, just_below, listing, show, show_distinct
from ..core.results import Front, Plan, TwoStageFront
from ..marking.answers import items
from ..marking.plans import scored
from ..marking.rehearsal import needs
from ..marking.verdict import Wrong, checker, require
from ..models import Bottleneck, Problem, RoutePreference, TimeCost
from ..models.flexible_quantities import Flexible
from ..models.two_stage import TwoStage


@checker
def optimal_plan(problem: Problem, answer: object, **wanted: float | Fraction) -> str:
    """Check an optimal or non-dominated plan, or a two-stage schedule of least total time.

    Parameters
    ----------
    answer : array_like or Plan
        The shipments, with or without a dummy column; for two stages, a pair of tables. Where the quantities
        have more than two decimals, shipments may be rounded to two or more, either way.
    **wanted
        Keywords such as ``preference=0.7`` ask for an objective to be at least that good.

    Examples
    --------
    >>> from tplib import MinCost
    >>> optimal_plan(MinCost([[4, 6], [5, 3]], [30, 20], [25, 25]), [[25, 5], [0, 20]])
    ✓ Correct. No plan beats cost 190.
    """
    best, goals = problem.solve(), [goal.name for goal in problem.goals]
    if unknown := wanted.keys() - goals:
        raise InputError(f"{problem} has no objective {min(unknown)}; it has {listing(goals)}.")
    plan = scored(problem, answer)
    require(
        plan.objectives.get("satisfaction", 1),
        "Someone's total is at or beyond the bad end of their range.",
        "not a plan",
    )
    missed = [
        f"{name} {show_distinct(wanted[name], plan.objectives[name])[0]}" for name in _worse(plan, wanted)
    ]
    require(
        not missed,
        f"Your plan is feasible, with {plan}; the exercise asks for {listing(missed)} or better.",
        "not optimal",
    )
    if isinstance(best, TwoStageFront):
        require(
            at_most(sum(plan.point), sum(best.best.point)),
            f"Your schedule takes {show(plan.point)}; a smaller total is possible.",
            "not optimal",
        )
        return f"Its total, {show(sum(plan.point))}, is the least."
    for rival in best if isinstance(best, Front) else [best]:
        improvable = _worse(plan, rival.objectives)
        if improvable and not _worse(rival, plan.objectives):
            freely = " with nothing lost" if isinstance(best, Front) else ""
            raise Wrong(
                f"Your plan is feasible, with {plan}, but its {listing(improvable)} can be improved{freely}.",
                "not optimal",
            )
    return f"No plan beats {plan}."


def _worse(plan: Plan, targets: dict[str, float | Fraction]) -> list[str]:
    """Return the objectives in which a plan falls short of the targets."""
    noise = 1e-13 if (plan.flow % 1 == 0).all() else 1e-9
    return [
        goal.name
        for goal in plan.problem.goals
        if goal.name in targets
        and not at_most(goal.loss(plan.objectives[goal.name]), goal.loss(targets[goal.name]))
        and not math.isclose(plan.objectives[goal.name], targets[goal.name], rel_tol=noise)
    ]


@checker
def short_set(problem: Problem, answer: object, *, time: float = math.inf, preference: float = 0) -> str:
    """Check a set of destinations that need more than the sources in their reach hold.

    Parameters
    ----------
    answer : collection of str
        The destinations' names.
    time, preference : float, optional
        Only routes that are at most this slow, and at least this well liked, are open.

    Examples
    --------
    >>> from tplib import Bottleneck
    >>> short_set(Bottleneck([[4, 6], [5, 3]], [30, 20], [25, 25]), {"D2"}, time=5)
    ✓ Correct. It needs 25, and its sources (S2) hold 20.
    """
    is_open = problem.is_open
    if isinstance(problem, Bottleneck | TimeCost | RoutePreference | Flexible | TwoStage):
        is_open = is_open & (problem.time <= just_above(time))
    if "preference" in problem.kinds():
        is_open = is_open & (problem.data()["preference"] > just_below(preference))
    supply, demand = problem.margins()
    needs(demand.sum() <= supply[is_open.any(axis=1)].sum(), "a short set that is not simply everyone")
    names = [answer] if isinstance(answer, str) else items(answer, "a list of destinations' names")
    chosen = sorted({_destination(problem, name) for name in names})
    require(chosen, "Name at least one destination.")
    reaching = is_open[:, chosen].any(axis=1)
    need, hold = demand[chosen].sum(), supply[reaching].sum()
    holders = listing(problem.sources, np.flatnonzero(reaching))
    needed, held = show_distinct(need, hold)
    they, their = ("It needs", "its") if len(chosen) == 1 else ("They need", "their")
    reach = f"{their} sources ({holders}) hold {held}" if holders else "no open route leads there"
    facts = f"{they} {needed}, and {reach}"
    require(not at_most(need, hold), f"{facts}, which is enough.", "not short")
    return f"{facts}."


def _destination(problem: Problem, name: object) -> int:
    if isinstance(name, str):
        if name in problem.destinations:
            return problem.destinations.index(name)
        require(name not in problem.sources, f"{name} is a source. A short set is made of destinations.")
        alike = [j for j, other in enumerate(problem.destinations) if spelling(other) == spelling(name)]
        if len(alike) == 1:
            return alike[0]
    raise Wrong(f"{name!r} is not one of {listing([repr(other) for other in problem.destinations])}.")
