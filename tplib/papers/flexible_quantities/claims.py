"""The examples, and published values beside computed ones."""

from fractions import Fraction

from ...models import FlexibleQuantities
from ...picture_data.table import Table
from ...teaching.claims import claim, claims
from .. import route_preference
from ..shared.probe_story import probes_of_row
from .story import steps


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


def reproduce() -> Table:
    """Return the paper's printed values beside computed ones."""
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
            claim("§4, probes for P₁", "1− 9+ 5+ 3+ 2−", probes_of_row(trace, 1)),
            claim("§4, times of P₁ to P₄", [5.8, 5.8, 7.9, 7.9], times),
            claim("§4, the plan f(2)", quarter, f2.point),
            claim("§4, the plan f(3)", third, f3.point),
            claim("§4, the plan f(4)", third, f4.point, "its least membership is misprinted"),
            claim("§4, front by the algorithm", [quarter, third], trace.result.points, "f(4) dominates f(3)"),
            claim("§4, front by solve()", [quarter, third], problem.solve().points, "f(4) dominates f(3)"),
        ]
    )
