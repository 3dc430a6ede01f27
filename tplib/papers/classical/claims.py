"""The examples, and published values beside computed ones."""

import numpy as np

from ...core.errors import InputError
from ...marking.plans import Balanced
from ...models import MinCost
from ...models.generate import random_problem, without_surplus
from ...picture_data.table import Table
from ...teaching.claims import claim, claims
from ...teaching.story import check_traceable, story_of
from .starts import NAMES, departure, rule_named
from .story import HandStory, starting_cost, steps


def example() -> MinCost:
    """Return the SunRay problem of H. A. Taha's *Operations Research: An Introduction*."""
    return MinCost([[10, 2, 20, 11], [12, 7, 9, 20], [4, 14, 16, 18]], [15, 25, 10], [5, 15, 15, 15])


def practice(seed: int | str, m: int = 3, n: int = 3, start: str = "northwest") -> MinCost:
    """Return a balanced table on which a starting rule is a few pivots from the optimum, however ties are broken.

    Neither the start nor the optimum is degenerate, so their potentials follow from their shipments, and the
    optimum is unique. On tables too large for that to be likely, only the need for a pivot is promised.

    Parameters
    ----------
    seed : int or str
        A student's number or name. The same arguments give the same table.
    m, n : int
        The numbers of sources and destinations: 2 or more, and up to 400 routes.
    start : {"northwest", "least_cost", "vogel"}
        The starting rule.

    Examples
    --------
    >>> table = practice("Ada", 3, 4, "vogel")
    >>> starting_cost(steps(table, "vogel")) > table.solve().point[0]
    True
    """
    rule = rule_named(start)
    for attempt in range(3000):
        drawn = random_problem(MinCost, m, n, f"{seed}/{attempt}")
        if min(m, n) < 2:
            raise InputError(f"A {m} × {n} table has only one plan, so it needs no pivot.")
        if (m, n, rule) == (2, 2, "vogel"):
            break
        check_traceable(drawn, [MinCost])
        problem = without_surplus(drawn)
        best, is_fussy = problem.solve(), attempt * m * n < 15_000 and m * n <= 64
        if is_fussy and np.count_nonzero(best.flow) < m + n - 1:
            continue
        if not departure(Balanced.of(problem), rule, best.flow):
            continue
        run = steps(problem, rule)
        story = story_of(run)
        assert isinstance(story, HandStory) and story.first_flow is not None
        fewest = 2 if rule == "northwest" and m + n > 5 else 1
        is_plain = np.count_nonzero(story.first_flow) == m + n - 1 and not run[-1].state["alternative"]
        is_suitable = is_plain and fewest <= story.pivots <= max(3, m * n // 3)
        if starting_cost(run) > best.point[0] and (is_suitable or not is_fussy):
            return problem
    raise InputError(
        f"{NAMES[rule].capitalize()} needs no pivot on any {m} × {n} table that was tried. Ask for a larger one."
    )


def reproduce() -> Table:
    """Return values published for four textbook problems beside computed ones."""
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
