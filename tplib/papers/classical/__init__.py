"""The hand method for least cost: a starting rule, then MODI (potentials and stepping stones).

Tie rules. Of equal cells the first in reading order is taken, both to enter and to leave. Of lines with
equal Vogel penalties, the one with the cheapest cell wins. When a shipment uses up a row and a column
together, only the row is crossed out (unless it is the last), so a basic 0 follows. Spare supply goes to
a dummy column of cost 0, which the rules treat like any other. A closed route costs the symbol M.
The most negative reduced cost enters; should a basis ever recur, Bland's rule takes over, so the method
cannot cycle.
"""

from dataclasses import replace
from typing import Any

import numpy as np

from ...core.errors import InputError
from ...core.numbers import show
from ...core.results import Shipments
from ...core.trace import Trace
from ...flow.units import Units
from ...models.bottleneck import Bottleneck
from ...models.min_cost import MinCost
from ...pictures.table import Table
from .._bisection import TimeSearch
from .._claims import claim, claims
from .._hand_rules import STARTS
from .._recorder import Recorder
from .._worksheet import Worksheet

__all__ = ["bottleneck_steps", "example", "reproduce", "starting_cost", "steps"]

_OUTLINE = {
    "prepare": ("Balance", "Send any spare supply to a dummy destination."),
    "start": ("Start", "Pick a cell by the starting rule, ship all it can take, and cross out one line."),
    "price": (
        "Potentials",
        "Solve u + v = c on the basic cells; each other cell's reduced cost is c − u − v.",
    ),
    "loop": ("Loop", "The most negative cell enters. Find its loop through basic cells."),
    "pivot": ("Pivot", "Move the smallest shipment on a − cell round the loop; that cell leaves."),
    "done": ("Optimal", "Stop when no reduced cost is negative."),
}
_THRESHOLD = {
    "ends": ("Ends", "Number the route times 1, 2, … from the least. Try the first (L), then the last (U)."),
    "halve": ("Halve", "Try the middle one, K: it becomes U if all demand can be met in that time, else L."),
    "found": ("Optimal", "When L and U are neighbours, U is the least time."),
}
_SPELLINGS = {"nw": "northwest", "northwestcorner": "northwest", "leastcost": "least_cost", "vam": "vogel"}


def example() -> MinCost:
    """Return the SunRay problem of H. A. Taha's *Operations Research: An Introduction*."""
    return MinCost([[10, 2, 20, 11], [12, 7, 9, 20], [4, 14, 16, 18]], [15, 25, 10], [5, 15, 15, 15])


def steps(problem: MinCost, start: str = "northwest") -> Trace:
    """Solve a problem as one would by hand. The module's docstring gives the tie rules.

    Parameters
    ----------
    problem : MinCost
        Up to 400 routes. Where supply is short, pass ``problem.balanced()``.
    start : {"northwest", "least_cost", "vogel"}
        The starting rule.

    Returns
    -------
    Trace
        From the last starting step on, states hold the plan's ``cost``; the last holds ``alternative``,
        which tells whether another plan is as cheap.

    Examples
    --------
    >>> steps(example(), start="vogel").result
    Plan(cost 435)
    """
    rule = "".join(filter(str.isalpha, str(start).lower()))
    if (rule := _SPELLINGS.get(rule, rule)) not in STARTS:
        raise InputError(f"start is {start!r}; it must be one of {', '.join(map(repr, STARTS))}.")
    record = Recorder(problem, MinCost, _OUTLINE)
    units = Units(problem.supply, problem.demand)
    if units.supply.sum() < units.demand.sum():
        record.note(
            "prepare",
            "Supply is short. problem.balanced() adds a dummy source that stands for the shortfall.",
        )
        return record.finish(None)
    sheet = Worksheet(record, units)
    sheet.start(rule)
    if not sheet.improve():
        return record.finish(None)
    flow = units.restore(Shipments.of(sheet.counted()[:, : problem.shape[1]]))
    # The potentials may hold M, so the plan takes the solver's prices: they prove any optimal plan.
    return record.finish(replace(problem.solve(), objectives=problem._objectives(flow), parts=(flow,)))


def bottleneck_steps(problem: Bottleneck) -> Trace:
    """Find the least time by bisection over the route times, on up to 400 routes."""
    record = Recorder(problem, Bottleneck, _THRESHOLD)
    if not (found := TimeSearch(record).row(1, 1, problem.is_open, problem.supply, problem.demand)):
        return record.finish(None)
    record.note("found", f"No lower limit is feasible, so the least time is {show(found[1].point[0])}.")
    return record.finish(found[1])


def starting_cost(trace: Trace) -> float:
    """Return the cost of a run's starting plan; ``inf`` if that uses a closed route or there is none."""
    return next((step.state["cost"] for step in trace if "cost" in step.state), np.inf)


def reproduce() -> Table:
    """Return values published for four textbook problems beside computed ones."""
    water = [[16, 16, 13, 22, 17], [14, 14, 13, 19, 15]]
    margins = [50, 60, 50, 50], [30, 20, 70, 30, 60]
    canneries: Any = [[0.225, 0.153, 0.162], [0.225, 0.162, 0.126]], [350, 600], [325, 300, 275]
    metro: Any = [*water, [19, 19, 20, 23, None], [None, 0, None, 0, 0]], *margins
    rosetta: Any = [*water, [19, 19, 20, 23, 50], [50, 12, 50, 15, 11]], *margins
    published = [
        ("Taha, SunRay", example(), 435, {"northwest": 520, "least_cost": 475, "vogel": 475}),
        ("Dantzig, canneries", MinCost(*canneries), 153.675, {}),
        ("Hillier and Lieberman, Metro Water", MinCost(*metro), 2460, {}),
        ("Rosetta Code, Vogel task", MinCost(*rosetta), 3100, {"vogel": 3100}),
    ]
    rows = []
    for name, problem, optimum, starts in published:
        rows += [
            claim(f"{name}: {rule} start", cost, starting_cost(steps(problem, rule)))
            for rule, cost in starts.items()
        ]
        rows.append(claim(f"{name}: optimum", optimum, steps(problem).result.point[0]))
    return claims(rows)
