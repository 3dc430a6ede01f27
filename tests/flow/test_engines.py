"""The engines' short cuts change no answer, on tables too large for the naive answers."""

import networkx as nx
import numpy as np
import pytest

import tplib
from tplib.flow import threshold
from tplib.flow.frontier import Frontier
from tplib.models.base import normal_quantile

each_seed = pytest.mark.parametrize("seed", range(12))


def unit_by_unit(linear, square, supply, demand):
    """Return the least sum of linear·x + square·x², with one arc for each unit on each route."""
    graph = nx.MultiDiGraph()
    graph.add_node("spare", demand=int(supply.sum() - demand.sum()))
    graph.add_nodes_from((("to", j), {"demand": int(amount)}) for j, amount in enumerate(demand))
    for i, amount in enumerate(supply):
        graph.add_node(i, demand=-int(amount))
        graph.add_edge(i, "spare")
    for i, j in np.ndindex(linear.shape):
        for x in range(demand[j]):
            graph.add_edge(i, ("to", j), capacity=1, weight=int(linear[i, j] + square[i, j] * (2 * x + 1)))
    return nx.network_simplex(graph)[0]


def hull(frontier, left, right):
    """Return every vertex between two."""
    a, b = left.variance - right.variance, right.mean - left.mean
    found = frontier.vertex((a, b))
    if a * found.mean + b * found.variance >= a * left.mean + b * left.variance:
        return [left, right]
    return hull(frontier, left, found) + hull(frontier, found, right)


@each_seed
def test_a_vertex_minimises_its_weighted_sum(seed):
    rng = np.random.default_rng(seed)
    mean, sd = rng.integers(-5, 30, (4, 3)), rng.integers(0, 3, (4, 3))
    supply, demand = rng.integers(160, 250, 4), rng.integers(0, 200, 3)
    a, b = rng.integers(0, 40).item(), rng.integers(1, 3).item()
    found = Frontier.of(mean * 1.0, sd * 1.0, supply, demand).vertex((a, b))
    assert (found.flow.sum(axis=0) == demand).all() and (found.flow.sum(axis=1) <= supply).all()
    assert a * found.mean + b * found.variance == unit_by_unit(a * mean, b * sd**2, supply, demand)


@each_seed
def test_each_level_gets_the_best_vertex_of_its_whole_hull(seed):
    problem = tplib.random_problem("RandomCost", 6, 7, seed)
    problem = problem.replace(sd=problem.sd * [1, 4, 16][seed % 3])
    K, front = normal_quantile(problem.alpha), problem.solve()
    for floor in np.unique(problem.preference):
        budgets = [budget for budget, preference in front.points if preference >= floor]
        frontier = problem.frontier(problem.preference >= floor)
        assert (frontier is None) == (not budgets)
        if budgets:
            vertices = hull(frontier, frontier.vertex((1, 0)), frontier.vertex((0, 1)))
            assert budgets[0] == pytest.approx(min(vertex.budget(K) for vertex in vertices), rel=1e-12)


@each_seed
@pytest.mark.parametrize(
    "name", ["RoutePreference", "FlexibleQuantities", "TwoStageSurplus", "TwoStageInterval", "ThreeCriteria"]
)
def test_the_bound_for_wide_cuts_skips_no_point(name, seed, monkeypatch):
    problem = tplib.random_problem(name, 3, 60, seed)
    field = next(iter(problem.kinds()))
    problem = problem.replace(**{field: np.random.default_rng(seed).integers(1, 200, problem.shape)})
    fronts = []
    for many in (0, 100):
        monkeypatch.setattr(threshold, "MANY", many)
        fronts.append(problem.solve().points)
    assert fronts[0] == fronts[1]
