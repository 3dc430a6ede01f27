"""Y. Ge and H. Ishii, *Stochastic bottleneck transportation problem with flexible supply and demand quantity*.

Kybernetika 47 (2011), 560–571.
"""

from fractions import Fraction

import numpy as np

from ...core.errors import InputError
from ...core.numbers import show
from ...core.results import Front, Plan, covers
from ...core.trace import Trace
from ...flow.satisfaction import quantities
from ...models.flexible_quantities import FlexibleQuantities
from ...pictures.table import Table
from .. import route_preference
from .._bisection import TimeSearch, probes
from .._claims import claim, claims
from .._recorder import Recorder

__all__ = ["example", "reproduce", "satisfaction_levels", "steps", "update"]

_MAX_LEVELS = 5000
_OUTLINE = {
    "prepare": ("Alg. 2, Step 1", "List the levels; find μ̄ and h. Empty NDT and NDV; set u = 1."),
    "ends": (
        "Alg. 1, Step 1",
        "Round the quantities for level u. Try L, and if it fails U, the last column.",
    ),
    "halve": ("Alg. 1, Step 2", "While U − L > 1, try K = ⌊(L + U)/2⌋: it becomes U if feasible, else L."),
    "found": ("Alg. 1, Steps 3–4", "qᵤ is the least feasible k, and f(u) is its plan."),
    "update": ("Alg. 2, Step 2", "If f(u) has satisfaction exactly μᵘ, add it and drop what it dominates."),
    "next": ("Alg. 2, Step 3", "Stop if u = h. Otherwise go on to level u + 1."),
}


def example() -> FlexibleQuantities:
    """Return the example of Section 4, with α = Φ(3) because the paper rounds K to 3."""
    same_routes = route_preference.example()
    return FlexibleQuantities(
        mean=same_routes.mean,
        sd=same_routes.sd,
        supply_range=[(10, 14), (12, 18), (5, 8)],
        demand_range=[(12, 15), (6, 8), (10, 13)],
        alpha=same_routes.alpha,
    )


def satisfaction_levels(widths: list[int]) -> list[Fraction]:
    """Return every satisfaction above 0 that whole quantities can give, in rising order."""
    return sorted({Fraction(k, width) for width in {1, *widths} for k in range(1, width + 1)})


def update(NDT: list[Plan], plan: Plan, level: Fraction) -> list[Plan]:
    """Return NDT after Step 2 of Algorithm 2."""
    if plan.objectives["satisfaction"] != level:
        return NDT  # the plan is better than its level, and a later level will match it
    return [kept for kept in NDT if not covers(plan, kept)] + [plan]


def steps(problem: FlexibleQuantities) -> Trace:
    """Run Algorithm 2, with Algorithm 1 inside it, one probe a step.

    Parameters
    ----------
    problem : FlexibleQuantities
        Up to 400 routes, and ranges whose different widths total 5,000 at most: every level is visited.

    Returns
    -------
    Trace
        States hold ``floors`` (the levels), ``mu_bar``, ``h`` and ``plans`` (NDT).

    Examples
    --------
    >>> steps(example()).result
    Front[(5.8, 1/4), (7.9, 1/2)]
    """
    record = Recorder(problem, FlexibleQuantities, _OUTLINE)
    ranges, times = (problem.supply_range, problem.demand_range), TimeSearch(record)
    widths = np.diff(np.concatenate(ranges)).ravel().tolist()
    if sum(set(widths)) > _MAX_LEVELS:
        raise InputError(
            f"These ranges give up to {sum(set(widths)):,} satisfaction levels; the limit for a step-by-step "
            f"trace is {_MAX_LEVELS:,}. solve() takes ranges of any width."
        )
    floors = satisfaction_levels(widths)
    room = int(ranges[0][:, 1].sum() - ranges[1][:, 0].sum())
    mu_bar = Fraction(room, sum(widths)) if any(widths) else Fraction(room >= 0)
    rounded = [quantities(*ranges, level) for level in floors if level <= mu_bar]
    h = sum(int(supply.sum() >= demand.sum()) for supply, demand in rounded)
    record.standing |= {"floors": floors, "floor_name": "satisfaction", "mu_bar": mu_bar, "h": h, "plans": ()}
    record.note(
        "prepare",
        f"There are {len(floors)} levels. Demand outgrows supply above μ̄ = {mu_bar}, and after rounding "
        f"to whole units the first h = {h} levels remain.",
    )

    NDT: list[Plan] = []
    k = 1
    for u, level in enumerate(floors[:h], 1):
        record.standing["level"] = level
        if not (found := times.row(u, k, problem.is_open, *rounded[u - 1])):
            record.note(
                "next", f"No time is enough at satisfaction {level}, and higher levels ask more: stop."
            )
            break
        k, plan = found
        record.note(
            "found", f"At satisfaction ≥ {level} the least time is {show(plan.point[0], 4)}.", answer=(u, k)
        )
        before, NDT = NDT, update(NDT, plan, level)
        why = f"f({u}) has satisfaction {plan.point[1]}"
        if NDT is before:
            why += f", above its level {level}, so it is left for a later level."
        else:
            dropped = [old.point for old in before if old not in NDT]
            why += ", its own level, so it is added" + (
                f" and {show(dropped, 4)} is dropped." if dropped else "."
            )
        record.note("update", f"{why} NDV = {{{show([kept.point for kept in NDT], 4)}}}.", plans=tuple(NDT))
        ending = f"u = h = {h}, so the front is {show([kept.point for kept in NDT], 4)}."
        record.note(
            "next",
            ending if u == h else f"u = {u} is below h = {h}: next is level {floors[u]}, from L = {k}.",
        )
    return record.finish(Front(NDT))


def reproduce() -> Table:
    """Return the paper's printed values beside computed ones: where, printed, computed, verdict."""
    problem = example()
    trace = steps(problem)
    start, first_probe = trace[0].state, trace[1].state["tableau"]
    times = [start["time_levels"][step.state["answer"][1] - 1] for step in trace if "answer" in step.state]
    f2 = problem.evaluate([[13, 0, 0], [0, 0, 11], [0, 7, 0]])
    f3 = problem.evaluate([[12, 0, 0], [0, 1, 11], [1, 6, 0]])
    f4 = problem.evaluate([[12, 0, 0], [0, 3, 12], [2, 4, 0]])
    quarter, third = (5.8, Fraction(1, 4)), (7.9, Fraction(1, 3))
    return claims(
        [
            claim("§4, levels", "1/6, 1/4, 1/3, 1/2, 2/3, 3/4, 5/6, 1", start["floors"]),
            claim("§4, μ̄ (printed as 12/21)", Fraction(12, 21), start["mu_bar"]),
            claim("§4, h", 4, start["h"]),
            claim("§4, supplies s(1)", [13, 17, 7], first_probe.supply.tolist()),
            claim("§4, demands t(1)", [13, 7, 11], first_probe.demand.tolist()),
            claim("§4, probes for P₁", "1− 9+ 5+ 3+ 2−", probes(trace, 1)),
            claim("§4, times of P₁ to P₄", [5.8, 5.8, 7.9, 7.9], times),
            claim("§4, the plan f(2)", quarter, f2.point),
            claim("§4, the plan f(3)", third, f3.point),
            claim("§4, the plan f(4)", third, f4.point, "its least membership is misprinted"),
            claim("§4, front by the algorithm", [quarter, third], trace.result.points, "f(4) dominates f(3)"),
            claim("§4, front by solve()", [quarter, third], problem.solve().points, "f(4) dominates f(3)"),
        ]
    )
