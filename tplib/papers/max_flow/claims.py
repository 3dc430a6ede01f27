"""Our example, and the max-flow min-cut theorem checked on it."""

from itertools import combinations, count

from ...core.numbers import levels
from ...models import Bottleneck
from ...models.generate import random_problem, without_surplus
from ...picture_data.table import Table
from ...teaching.claims import claim, claims
from ...teaching.story import story_of
from .story import FlowStory, steps


def example() -> Bottleneck:
    """Return our example. Within time 6 a shipment must be undone, and within time 5 there is no plan."""
    return Bottleneck([[2, 4, 9], [3, 8, 6], [8, 5, 4]], supply=[20, 30, 10], demand=[20, 25, 15])


def practice(seed: int | str) -> Bottleneck:
    """Return a 4 × 4 table with no plan within time 10, where the largest flow needs a shipment undone.

    No destination is short by itself, so a short set takes some finding.

    Parameters
    ----------
    seed : int or str
        A student's number or name. The same seed gives the same table.
    """
    attempts, limit = count(), 10
    while True:
        problem = without_surplus(random_problem(Bottleneck, 4, 4, f"{seed}/{next(attempts)}"))
        is_open = problem.time <= limit
        is_plausible = (problem.supply @ is_open >= problem.demand).all() and is_open.any(axis=1).all()
        if is_plausible and problem.solve().objectives["time"] > limit:
            story = story_of(steps(problem, limit))
            if isinstance(story, FlowStory) and story.has_gone_back:
                return problem


def reproduce() -> Table:
    """Hold the flow that the paths find against the least cut, found by trying every set of destinations.

    Returns
    -------
    Table
        One row for each time limit, with ``where``, ``printed`` (the cut), ``computed`` and ``verdict``.
    """
    problem, rows = example(), []
    n = problem.shape[1]
    sets = [list(chosen) for size in range(n + 1) for chosen in combinations(range(n), size)]
    for limit in levels(problem.time):
        is_open = problem.time <= limit
        shortfalls = [problem.demand[T].sum() - problem.supply[is_open[:, T].any(axis=1)].sum() for T in sets]
        least_cut = int(problem.demand.sum() - max(shortfalls))
        shipped = steps(problem, limit)[-1].state["shipped"]
        rows.append(claim(f"Within time {limit:g}, the most flow is the least cut", least_cut, shipped))
    return claims(rows)
