"""The operational law, and the pieces of the frontier search, against answers worked out here."""

import math

import numpy as np
import pytest

from tests import naive
from tests.exercises.instances import SEEDS, instance
from tests.exercises.test_formulas import judge
from tplib import exercises as check
from tplib import random_problem
from tplib.distributions import Linear, Zigzag
from tplib.papers import random_cost


@pytest.mark.parametrize("seed", range(12))
def test_operational_law(seed):
    rng = np.random.default_rng(seed)
    first, second = Zigzag(*np.cumsum(rng.integers(2, 9, 3))), Linear(*np.cumsum(rng.integers(2, 9, 2)))
    belief = rng.choice([0.2, 0.7, 0.9])
    x = np.linspace(0, 30, 300_001)

    def highest(sign):
        """By the axioms: the least x + sign·y such that both ξ ≤ x and sign·η ≤ sign·y are believed enough."""
        side = second.cdf(x) if sign > 0 else 1 - second.cdf(x)
        return x[first.cdf(x) >= belief].min() + (sign * x[side >= belief]).min()

    judge(check.operational_law, [first, second, belief], [highest(1), highest(-1)])
    same_side = first.ppf(belief) + np.array([1, -1]) * second.ppf(belief)
    assert "at β both times" in check.operational_law(first, second, belief, same_side).message


def moments(problem):
    plans = np.array(naive.whole_plans(problem.is_open, problem.supply, problem.demand))
    return plans, (plans * problem.mean).sum(axis=(1, 2)), ((plans * problem.sd) ** 2).sum(axis=(1, 2))


@pytest.mark.parametrize("seed", SEEDS)
def test_only_the_optima_of_the_subproblem_pass(seed):
    problem = random_problem("RandomCost", 3, 1, seed).replace(demand=[4])
    plans, E, V = moments(problem)
    cost = 3 * E + 2 * V
    for plan, its in zip(plans, cost):
        assert check.subproblem_plan(problem, 3, plan).correct is bool(its == cost.min())
    if cost[E.argmin()] > cost.min():
        assert "least mean" in check.subproblem_plan(problem, 3, plans[E.argmin()]).message


@pytest.mark.parametrize("seed", SEEDS)
def test_the_subproblem_with_closed_routes(seed):
    problem = instance("RandomCost", seed)
    best = problem.solve()[0]  # optimal at its own 2√V
    assert check.subproblem_plan(problem, 2 * np.linalg.norm(problem.sd * best.flow), best.flow)
    assert check.subproblem_plan(problem, 3, 0 * best.flow).correct is False


@pytest.mark.parametrize("seed", SEEDS)
def test_gap_corner(seed):
    problem = random_problem("RandomCost", 2, 2, seed)
    _, E, V = moments(problem)
    mean = ((8 * E + 2 * V).min() - 2 * V.min()) / 8
    judge(check.gap_corner, [problem, 8], [mean, V.min(), mean + 2 * math.sqrt(V.min())])
    assert "square root" in check.gap_corner(problem, 8, [mean, V.min(), mean + 2 * V.min()]).message


def vertices(solve, K, sides=(0, 1)):
    found = [solve(math.inf), solve(0)]
    gaps = [tuple(found)] if found[0] != found[1] else []
    while gaps:
        left, right = gaps.pop()
        new = solve(K * (left[1] - right[1]) / (right[0] - left[0]))
        if new not in found:
            found.append(new)
            gaps += [[(left, new), (new, right)][side] for side in sides]
    return found


def best(points, K):
    return min(points, key=lambda point: point[0] + K * math.sqrt(point[1]))


def halving(solve, K):
    low, high = (2 * math.sqrt(solve(R)[1]) for R in (0, math.inf))
    return solve(random_cost.bisect(low, high, lambda R: 2 * math.sqrt(solve(R)[1])))


@pytest.mark.parametrize(
    "search, words",
    [
        (lambda solve, K: best(vertices(solve, K), K), "✓"),
        (lambda solve, K: np.array(best(vertices(solve, K), K)), "✓"),
        (lambda solve, K: vertices(solve, K)[-1], "Return the best"),
        (lambda solve, K: best(vertices(solve, K, [1]), K), "two gaps"),
        (lambda solve, K: best([solve(R) for R in range(99)], K), "60 times"),
        (lambda solve, K: solve(-1), "R = -1"),
        (lambda solve, K: (1, 2), "no pair"),
        (halving, "✗"),
    ],
)
def test_search_code(search, words):
    assert words in repr(check.search_code(search))
