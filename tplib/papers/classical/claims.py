"""The examples, and published values beside computed ones."""

from itertools import count

import numpy as np

from ...models import MinCost
from ...models.generate import random_problem
from ...pictures.table import Table
from ...teaching.claims import claim, claims
from .story import HandStory, starting_cost, starting_plan, steps


def example() -> MinCost:
    """Return the SunRay problem of H. A. Taha's *Operations Research: An Introduction*.

    Returns
    -------
    MinCost
    """
    return MinCost([[10, 2, 20, 11], [12, 7, 9, 20], [4, 14, 16, 18]], [15, 25, 10], [5, 15, 15, 15])


def practice(seed: int | str) -> MinCost:
    """Return a balanced 3 × 3 table whose north-west corner plan is two or three pivots from the optimum.

    Neither of those plans is degenerate, so their potentials follow from their shipments.

    Parameters
    ----------
    seed : int or str
        A student's number or name. The same seed gives the same table.

    Returns
    -------
    MinCost
    """
    attempts = count()
    while True:
        drawn = random_problem(MinCost, 3, 3, f"{seed}/{next(attempts)}")
        demand = drawn.demand.copy()
        demand[demand.argmin()] += drawn.supply.sum() - demand.sum()
        problem = drawn.replace(demand=demand)
        run = steps(problem)
        assert isinstance(run.story, HandStory)
        pivots = run.story.pivots
        used = [np.count_nonzero(flow) for flow in (starting_plan(problem), problem.solve().flow)]
        if pivots in (2, 3) and used == [5, 5] and not run[-1].state["alternative"]:
            return problem


def reproduce() -> Table:
    """Return values published for four textbook problems beside computed ones.

    Returns
    -------
    Table
        One row for each claim, with ``where``, ``printed``, ``computed`` and ``verdict``.
    """
    water = [[16, 16, 13, 22, 17], [14, 14, 13, 19, 15]]
    margins = [50, 60, 50, 50], [30, 20, 70, 30, 60]
    canneries = MinCost([[0.225, 0.153, 0.162], [0.225, 0.162, 0.126]], [350, 600], [325, 300, 275])
    metro = MinCost([*water, [19, 19, 20, 23, None], [None, 0, None, 0, 0]], *margins)
    rosetta = MinCost([*water, [19, 19, 20, 23, 50], [50, 12, 50, 15, 11]], *margins)
    published = [
        ("Taha, SunRay", example(), 435, {"northwest": 520, "least_cost": 475, "vogel": 475}),
        ("Dantzig, canneries", canneries, 153.675, {}),
        ("Hillier and Lieberman, Metro Water", metro, 2460, {}),
        ("Rosetta Code, Vogel task", rosetta, 3100, {"vogel": 3100}),
    ]
    rows = []
    for name, problem, optimum, starts in published:
        rows += [
            claim(f"{name}: {rule} start", cost, starting_cost(steps(problem, rule)))
            for rule, cost in starts.items()
        ]
        rows.append(claim(f"{name}: optimum", optimum, steps(problem).result.point[0]))
    return claims(rows)
