"""The threshold method: raise a time limit, and find the least cost on the routes within it."""

import numpy as np

from ...core.numbers import at_most, just_above
from ...core.results import Front, Plan
from ...models import Bottleneck, MinCost, TimeCost
from ...teaching.run import QUIET, Run
from ..shared.probes import time_levels
from .events import Tried


def cheapest_within(problem: TimeCost, limit: float) -> Plan:
    """Close the routes slower than the limit, and solve the least-cost problem."""
    cost = np.where(problem.is_open & (problem.time <= just_above(limit)), problem.cost, np.inf)
    return problem.plan_of(MinCost(cost, problem.supply, problem.demand).solve().parts[0])


def find_front(problem: TimeCost, run: Run = QUIET) -> Front:
    """Go up through the time limits, for a problem that has a plan."""
    times = time_levels(problem)  # a plan's time is some route's time, so no other limit matters
    quickest = Bottleneck(
        np.where(problem.is_open, problem.time, np.inf), problem.supply, problem.demand
    ).solve()
    least_cost = cheapest_within(problem, times[-1]).objectives["cost"]
    kept: list[Plan] = []
    for limit in times:
        if not at_most(quickest.objectives["time"], limit):
            continue
        plan = cheapest_within(problem, limit)
        cost = plan.objectives["cost"]
        is_kept = not kept or not at_most(kept[-1].objectives["cost"], cost)  # else slower, and no cheaper
        run.report(Tried(limit, plan, is_kept))
        if is_kept:
            kept.append(plan)
        if at_most(cost, least_cost):  # more time can buy nothing more
            break
    return Front(kept)
