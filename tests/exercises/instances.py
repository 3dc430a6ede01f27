"""Seeded problems for the checkers' tests, with closed routes and without."""

import os

import numpy as np

import tplib

SEEDS = ["Chen", *range(int(os.environ.get("TPLIB_SEEDS", 11)))]


def instance(name, seed):
    """Return a feasible problem. Shapes vary with the seed, and every other one has closed routes."""
    number = SEEDS.index(seed)
    m, n = [(3, 3), (3, 4), (2, 3), (4, 2), (3, 1), (1, 3)][number % 6 if number < 6 else number % 4]
    problem = tplib.random_problem(name, m, n, seed)
    rng, field = np.random.default_rng(number), next(iter(problem.data()))
    for _ in range(3 * (number % 2)):
        table = np.where(problem.is_open, problem.data()[field], None)
        table[rng.integers(m), rng.integers(n)] = None
        closed = problem.replace(**{field: table.tolist()})
        if not closed.why_infeasible():
            problem = closed
    return problem


def with_one_entry_off(values, by=(1, -1)):
    """Yield copies of some numbers, each with one finite entry changed."""
    values = np.array(values, float)
    for index in np.ndindex(values.shape):
        for change in by:
            if np.isfinite(values[index]):
                wrong = values.copy()
                wrong[index] += change
                yield wrong
