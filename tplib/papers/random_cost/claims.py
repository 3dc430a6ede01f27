"""The examples, and published values beside computed ones."""

import math

import numpy as np
from scipy.special import ndtr

from ...core.errors import InputError
from ...core.numbers import Array
from ...models import RandomCost
from ...models.base import normal_quantile
from ...picture_data.table import Table
from ...teaching.claims import claim, claims
from ...teaching.run import Event, Run
from ..shared.probes import preference_levels
from .algorithm import main_algorithm
from .bisection import bisection_steps
from .events import LevelSolved
from .pictures import twice_root
from .story import steps


def example() -> RandomCost:
    """Return our 3 × 3 example."""
    return RandomCost(
        mean=[[4, 9, 7], [8, 5, 6], [6, 7, 3]],
        sd=[[3, 0.5, 1], [0.5, 2.5, 1], [1, 0.5, 3]],
        preference=[[0.4, 0.9, 0.7], [0.8, 0.6, 1], [0.7, 0.9, 0.5]],
        supply=[8, 7, 6],
        demand=[6, 6, 6],
        alpha=0.95,
    )


def counterexample() -> RandomCost:
    """Return our two-plan problem, with K = 2, on which the worse plan meets R = 2√V."""
    return RandomCost([[1], [8]], [[3], [1]], [[1], [1]], supply=[1, 1], demand=[1], alpha=ndtr(2))


def all_plans(problem: RandomCost) -> Array:
    """Return every whole plan of a tiny problem, stacked in an array of shape (count, m, n).

    Parameters
    ----------
    problem : RandomCost
        Small enough that its plans have 20 million cells in all.

    Returns
    -------
    ndarray, shape (count, m, n)
    """
    m, n = problem.shape
    plans = np.zeros((1, m, n), int)
    for j, i in np.ndindex(n, m):
        need = problem.demand[j] - plans[:, :, j].sum(axis=1)
        most = np.minimum(need, problem.supply[i] - plans[:, i].sum(axis=1)) * problem.is_open[i, j]
        if (most + 1).sum() * m * n > 20_000_000:
            raise InputError("This problem has too many plans to list; the limit is 20 million cells in all.")
        plans = np.repeat(plans, most + 1, axis=0)
        plans[:, i, j] = np.arange(len(plans)) - np.repeat(np.cumsum(most + 1) - most - 1, most + 1)
        if i == m - 1:
            plans = plans[plans[:, :, j].sum(axis=1) == problem.demand[j]]
    return plans


def reproduce() -> Table:
    """Check the paper's statements on our examples."""
    problem, tiny = example(), counterexample()
    K, plans, trace = normal_quantile(problem.alpha), all_plans(problem), steps(problem)
    mean, variance = (plans * problem.mean).sum(axis=(1, 2)), ((plans * problem.sd) ** 2).sum(axis=(1, 2))
    budget, liking = mean + K * np.sqrt(variance), np.where(plans > 0, problem.preference, 1).min(axis=(1, 2))
    least = [budget[liking >= floor].min() for floor in np.unique(liking)]
    R = 2 * math.sqrt(variance[budget.argmin()])
    frontier = problem.frontier(problem.is_open)
    assert frontier
    found = frontier.vertex((R, K))
    stopped, optimum = bisection_steps(tiny).result.point[0], tiny.solve()[0].point[0]
    floors, heard = preference_levels(problem)[::-1], _Levels()
    main_algorithm(problem, heard)
    # The rule is there to pass over levels that add nothing, so it should move k on by more than 1 somewhere.
    strides = [max(floors.index(event.plan.point[1]) + 1, event.k + 1) - event.k for event in heard.solved]
    return claims(
        [
            claim(
                "§3, the main algorithm finds the least budgets (by enumeration)",
                least,
                [b for b, _ in trace.result.points],
            ),
            claim("§3, solve() finds them too", least, [b for b, _ in problem.solve().points]),
            claim(
                "§3, a flow method gives the whole optimum of Pᴿ (by enumeration)",
                (R * mean + K * variance).min(),
                R * found.mean + K * found.variance,
            ),
            claim(
                "The converse of Theorem 1: the best plan has R = 2√V",
                R,
                twice_root(found),
            ),
            claim(
                "Theorem 1, on our counterexample: a plan with R = 2√V has the least budget",
                optimum,
                stopped,
                "the condition is not sufficient",
            ),
            claim(
                "Step 3, the rule k ← max{l, k + 1} skips a level",
                True,
                max(strides) > 1,
                "l ≤ k, so it never skips",
            ),
        ]
    )


class _Levels(Run):
    def __init__(self) -> None:
        self.solved: list[LevelSolved] = []

    def report(self, event: Event) -> None:
        if isinstance(event, LevelSolved):
            self.solved.append(event)
