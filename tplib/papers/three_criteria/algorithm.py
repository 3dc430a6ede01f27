"""Three criteria by layers: one (time, satisfaction) front for each preference floor, then a filter."""

import numpy as np

from ...core.errors import InfeasibleError
from ...core.results import Front, Plan
from ...models import FlexibleQuantities, ThreeCriteria
from ...teaching.run import QUIET, Run
from ..route_preference.algorithm import least_feasible
from ..shared.probes import Row, RowFailed, liked_routes, preference_levels, time_levels
from .events import Filtered, Floors, Layer


def layer(problem: ThreeCriteria, floor: float) -> list[Plan]:
    """Solve the two-objective problem on the routes that are liked well enough.

    Parameters
    ----------
    floor : float
        The least preference allowed.

    Returns
    -------
    list of Plan
        The (time, satisfaction) front, scored on all three objectives; empty if there is no plan.
    """
    mean = np.where(liked_routes(problem, floor), problem.mean, np.inf)
    two_way = FlexibleQuantities(mean, problem.sd, problem.supply_range, problem.demand_range, problem.alpha)
    try:
        # A plan is scored by its own preference, which may be above the floor.
        return [problem.evaluate(plan.flow) for plan in two_way.solve()]
    except InfeasibleError:
        return []


def find_front(problem: ThreeCriteria, run: Run = QUIET) -> Front:
    """Gather every layer's plans, and keep those that no other dominates."""
    floors, c = preference_levels(problem), time_levels(problem)
    run.report(Floors(floors, c))
    supply, demand = problem.margins()  # the easiest quantities that leave every satisfaction above 0
    candidates: list[Plan] = []
    L = 1
    for u, floor in enumerate(floors, 1):
        row = Row(problem, c, u, liked_routes(problem, floor), supply, demand, run)
        k = least_feasible(L, len(c), row.is_feasible)  # where the layer begins, if it has a plan at all
        if k is None:  # higher floors have fewer routes still
            run.report(RowFailed(u))
            break
        plans = layer(problem, floor)
        run.report(Layer(u, k, plans))
        candidates += plans
        L = k
    front = Front(candidates)  # drops what is dominated, and keeps one of equal points
    run.report(Filtered(front))
    return front
