"""Algorithm 2 of Ge and Ishii. Their Algorithm 1 is the halving `least_feasible`.

A source has the range (a, b) and a destination the range (d, e). The satisfaction levels are μ¹ < μ² < …,
and the promised times c¹ < c² < …. NDT is the set of non-dominated plans.
"""

from fractions import Fraction
from math import ceil, floor

import numpy as np

from ...core.numbers import Array
from ...core.results import Front, Plan, covers
from ...models import FlexibleQuantities
from ...models.flexible_quantities import Flexible
from ...teaching.run import QUIET, Run
from ..route_preference.algorithm import least_feasible
from ..shared.probes import Row, RowFailed, RowSolved, time_levels
from .events import Levels, Rounded, Updated


def satisfaction_levels(widths: list[int]) -> list[Fraction]:
    """List every satisfaction above 0 that whole quantities can give.

    Parameters
    ----------
    widths : list of int
        b − a for each source, and e − d for each destination.

    Returns
    -------
    list of Fraction
        In rising order.

    Examples
    --------
    >>> [str(level) for level in satisfaction_levels([2, 3])]
    ['1/3', '1/2', '2/3', '1']
    """
    return sorted({Fraction(k, width) for width in {1, *widths} for k in range(1, width + 1)})


def rounded(problem: Flexible, level: Fraction) -> tuple[Array, Array]:
    """Return the most that each source may ship, and the least that each destination must get."""
    supply = [floor(b - level * (b - a)) for a, b in problem.supply_range.tolist()]
    demand = [ceil(d + level * (e - d)) for d, e in problem.demand_range.tolist()]
    return np.array(supply), np.array(demand)


def update(NDT: list[Plan], plan: Plan, level: Fraction) -> list[Plan]:
    """Carry out Step 2 of Algorithm 2.

    Parameters
    ----------
    NDT : list of Plan
        The plans kept so far.
    plan : Plan
        The quickest plan whose satisfaction is at least `level`.
    level : Fraction
        The level just solved.

    Returns
    -------
    list of Plan
        The new NDT.
    """
    if plan.objectives["satisfaction"] != level:
        return NDT  # the plan is better than its level, and a later level will match it
    return [kept for kept in NDT if not covers(plan, kept)] + [plan]


def find_front(problem: FlexibleQuantities, run: Run = QUIET) -> Front:
    """Carry out Algorithm 2."""
    widths = problem.widths
    mu, c = satisfaction_levels(widths), time_levels(problem)
    room = int(problem.supply_range[:, 1].sum() - problem.demand_range[:, 0].sum())
    mu_bar = Fraction(room, sum(widths)) if any(widths) else Fraction(1 if room >= 0 else 0)
    quantities = [rounded(problem, level) for level in mu if level <= mu_bar]
    # Rounding can leave supply short even below μ̄.
    quantities = [(supply, demand) for supply, demand in quantities if supply.sum() >= demand.sum()]
    run.report(Levels(mu, c, mu_bar, h=len(quantities)))

    NDT: list[Plan] = []  # Step 1
    L = 1
    for u, (supply, demand) in enumerate(quantities, 1):  # Step 3 goes on to u + 1, until u = h
        run.report(Rounded(u, supply, demand))
        row = Row(problem, c, u, problem.is_open, supply, demand, run)
        q = least_feasible(L, len(c), row.is_feasible)  # Algorithm 1
        if q is None:
            run.report(RowFailed(u))
            break
        plan = row.plan(q)
        run.report(RowSolved(u, q, plan))
        NDT = update(NDT, plan, mu[u - 1])  # Step 2
        run.report(Updated(u, plan, NDT))
        L = q  # a higher level asks more, so it cannot be quicker
    return Front(NDT)
