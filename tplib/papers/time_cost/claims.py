"""Our example, with its front found in two ways."""

from ...models import Bottleneck, MinCost, TimeCost
from ...picture_data.table import Table
from ...teaching.claims import claim, claims
from .story import steps


def example() -> TimeCost:
    """Return our 3 × 3 example, in which the quick routes tend to be the dear ones."""
    return TimeCost(
        time=[[2, 5, 8], [4, 3, 6], [7, 4, 2]],
        cost=[[9, 4, 1], [5, 8, 9], [2, 6, 8]],
        supply=[20, 30, 25],
        demand=[20, 25, 20],
    )


def reproduce() -> Table:
    """Hold the threshold method against the solvers.

    Returns
    -------
    Table
        Rows with ``where``, ``printed`` (here the solver's value), ``computed`` and ``verdict``.
    """
    problem = example()
    front = steps(problem).result
    quickest = Bottleneck(problem.time, problem.supply, problem.demand).solve()
    cheapest = MinCost(problem.cost, problem.supply, problem.demand).solve()
    return claims(
        [
            claim("The front begins at the least time", quickest.point[0], front[0].point[0]),
            claim("The front ends at the least cost", cheapest.point[0], front[-1].point[1]),
            claim("solve() finds the same front", problem.solve().points, front.points),
        ]
    )
