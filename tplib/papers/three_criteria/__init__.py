"""The open problem of the route-preference and flexible-quantities papers. The method here is ours."""

from fractions import Fraction

import numpy as np

from ...core.errors import InfeasibleError
from ...core.numbers import just_below, levels, show
from ...core.results import Front, Plan
from ...core.trace import Trace
from ...models.flexible_quantities import FlexibleQuantities
from ...models.three_criteria import ThreeCriteria
from ...pictures.table import Table
from .. import flexible_quantities, route_preference
from .._claims import claim, claims
from .._recorder import Recorder

__all__ = ["example", "layer", "reproduce", "steps"]

_OUTLINE = {
    "prepare": ("Set-up", "Sort the preferences. For each floor, from the lowest up:"),
    "layer": ("Layer", "Close the routes below the floor, and find the (time, satisfaction) front."),
    "none": ("Stop", "If there is no plan, higher floors have none either."),
    "result": ("Filter", "Keep the plans that no other dominates in all three objectives."),
}


def example() -> ThreeCriteria:
    """Return the two papers' examples combined; they share their travel times."""
    return ThreeCriteria(
        preference=route_preference.example().preference, **flexible_quantities.example().data()
    )


def layer(problem: ThreeCriteria, floor: float) -> list[Plan]:
    """Return the (time, satisfaction) front on the routes liked at least `floor`, scored on all three."""
    mean = np.where(problem.preference > just_below(floor), problem.mean, np.inf)
    two_way = FlexibleQuantities(mean, problem.sd, problem.supply_range, problem.demand_range, problem.alpha)
    try:
        return [problem.evaluate(plan.flow) for plan in two_way.solve()]
    except InfeasibleError:
        return []


def steps(problem: ThreeCriteria) -> Trace:
    """Build the front layer by layer, one candidate plan a step, on up to 400 routes.

    Examples
    --------
    >>> steps(example()).result
    Front[(5.8, 0.5, 1/4), (7.9, 0.5, 1/2), (8.4, 0.7, 1/6)]
    """
    record = Recorder(problem, ThreeCriteria, _OUTLINE)
    floors = levels(problem.preference[problem.is_open]) or [1.0]
    record.note("prepare", f"A plan's preference is one of {show(floors)}.", plans=())
    candidates: list[Plan] = []
    for floor in floors:
        title, is_open = (
            f"Preference ≥ {show(floor)}",
            problem.is_open & (problem.preference > just_below(floor)),
        )
        if not (plans := layer(problem, floor)):
            reason = record.attempt(title, is_open, *problem.margins())
            record.note("none", f"At floor {show(floor)} no plan has satisfaction above 0: {reason}")
            break
        for plan in plans:
            candidates.append(plan)
            news = "It leads so far." if plan in Front(candidates) else "An earlier plan is as good."
            why = (
                f"Floor {show(floor)} gives (time, preference, satisfaction) = {show(plan.point, 4)}. {news}"
            )
            tableau = problem._tableau(plan.flow, title=title, is_open=is_open)
            record.note("layer", why, tableau=tableau, plans=tuple(candidates), pair=plan.point)
    front = Front(candidates)
    if front:
        why = f"Of {len(candidates)} candidates, these remain: {show(front.points, 4)}."
        record.note("result", why, tableau=record.showing(front[0], "The quickest plan of the front"))
    return record.finish(front)


def reproduce() -> Table:
    """Check the model against an independent LP's front, and against each paper as a special case."""
    problem, routes = example(), route_preference.example()
    by_lp = [(5.8, 0.5, Fraction(1, 4)), (7.9, 0.5, Fraction(1, 2)), (8.4, 0.7, Fraction(1, 6))]
    equal = problem.replace(preference=np.ones(problem.shape)).solve()
    crisp = problem.replace(
        supply_range=np.column_stack([routes.supply] * 2), demand_range=np.column_stack([routes.demand] * 2)
    ).solve()
    return claims(
        [
            claim("Front by LP, against solve()", by_lp, problem.solve().points),
            claim("Front by LP, against the layers", by_lp, steps(problem).result.points),
            claim(
                "Crisp ranges: Ge, Chen and Ishii", [(7.9, 0.5), (8.4, 0.7)], [p[:2] for p in crisp.points]
            ),
            claim(
                "Equal preferences: Ge and Ishii, corrected",
                "(5.8, 1/4), (7.9, 1/2)",
                [p[::2] for p in equal.points],
            ),
        ]
    )
