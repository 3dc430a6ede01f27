"""The examples, and published values beside computed ones."""

from scipy.special import ndtr

from ...models import RoutePreference
from ...picture_data.table import Table
from ...teaching.claims import claim, claims
from ..shared.probe_story import probes_of_row
from .story import steps


def example() -> RoutePreference:
    """Return the example of Section 4, with α = Φ(3) because the paper rounds K to 3."""
    return RoutePreference(
        mean=[[3, 7, 4], [6, 5, 1], [7, 4, 8]],
        sd=[[0.5, 0.4, 1.2], [0.8, 0.3, 0.7], [0.3, 0.6, 1.0]],
        preference=[[0.5, 0.8, 0.4], [0.75, 0.6, 0.7], [0.85, 1, 0.6]],
        supply=[50, 85, 30],
        demand=[60, 35, 55],
        alpha=ndtr(3),
    )


def reproduce() -> Table:
    """Return the paper's printed values beside computed ones."""
    problem = example()
    trace = steps(problem)
    last = trace[-1].state
    printed_probes = ["3− 9+ 6+ 4− 5−", "6+", "6− 9+ 7− 8+", "8+", "8− 9−"]
    first, second = [[50, 0, 0], [0, 15, 55], [10, 20, 0]], [[0, 35, 0], [30, 0, 55], [30, 0, 0]]
    return claims(
        [
            claim("§4, sorted times", [3.1, 4.5, 5.8, 5.9, 7.6, 7.9, 8.2, 8.4, 11], last["time_levels"]),
            claim("§4, (p, q)", (6, 3), (last["p"], last["q"])),
            *(
                claim(f"§4, probes for u = {u}", row, probes_of_row(trace, u))
                for u, row in enumerate(printed_probes, 1)
            ),
            claim("§4, set B", [(2, 6), (4, 8)], last["B"]),
            claim("§4, the plan for (2, 6)", (7.9, 0.5), problem.evaluate(first).point),
            claim("§4, the plan for (4, 8)", (8.4, 0.7), problem.evaluate(second).point),
            claim("§4, front by the algorithm", [(7.9, 0.5), (8.4, 0.7)], trace.result.points),
            claim("§4, front by solve()", [(7.9, 0.5), (8.4, 0.7)], problem.solve().points),
        ]
    )
