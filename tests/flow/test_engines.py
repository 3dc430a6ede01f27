"""The engines' short cuts change no answer, on tables too large for the naive answers."""

import networkx as nx
import numpy as np
import pytest

import tplib
from tests import exact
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


@pytest.mark.parametrize("seed", range(16))
def test_guessed_prices_change_no_least_cost(seed):
    rng = np.random.default_rng(seed)
    i, j = np.indices((72, 75)) + 1.0
    patterns = i * j, -i * j, i + j, 0.1 * (i + j), np.sqrt(i * j), np.maximum(i, j), abs(i - j) / 3, i**3 * j
    cost, demand = patterns[seed % 8], rng.integers(0, 9, 75)
    supply = rng.multinomial(demand.sum() + [0, 40, 400][seed % 3], np.full(72, 1 / 72))
    if seed >= 8:
        cost[rng.random(cost.shape) < 0.3] = rng.choice([np.inf, 1e30])
        supply, demand = supply * 2**50 + 2, demand * 2**50 + 1
    plan = tplib.MinCost(cost, supply, demand).solve()
    assert (plan.flow.sum(axis=0) == demand).all() and (plan.flow.sum(axis=1) <= supply).all()
    assert exact.cost_of(cost, plan.flow) == exact.least_cost(cost, supply, demand)
    cost[:, 0] = np.inf
    with pytest.raises(tplib.InfeasibleError):
        tplib.MinCost(cost, supply + 1, demand + (j[0] == 1)).solve()


@pytest.mark.parametrize("seed", range(4))
def test_costs_that_tie_but_for_rounding_are_told_apart(seed):
    rng = np.random.default_rng(seed)
    cost, demand = np.indices((90, 90)).sum(axis=0) / 3, rng.integers(1, 9, 90)
    supply = rng.permutation(demand) + seed // 2
    plan = tplib.MinCost(cost, supply, demand).solve()
    assert exact.cost_of(cost, plan.flow) == exact.least_cost(cost, supply, demand)


@each_seed
def test_a_long_time_cost_front_misses_no_point(seed):
    rng = np.random.default_rng(seed)
    time = rng.integers(1, 40, (9, 9))
    cost = (50 - time + rng.integers(0, 4, (9, 9))) * [1, 0.125][seed % 2]
    demand = rng.integers(1, [2, 9, 2**40][seed % 3], 9)  # ones make every plan degenerate
    supply = rng.permutation(demand) + seed // 6
    expected = {}
    for limit in range(40):
        least = exact.least_cost(np.where(time <= limit, cost, np.inf), supply, demand)
        if least is not None:
            expected.setdefault(least, limit)
    front = tplib.TimeCost(time, cost, supply, demand).solve()
    assert {exact.cost_of(cost, plan.flow): plan.point[0] for plan in front} == expected


@each_seed
def test_mending_three_criteria_equals_solving_each_floor(seed):
    problem = tplib.random_problem("ThreeCriteria", 5, 24, seed)
    problem = problem.replace(preference=np.random.default_rng(seed).integers(0, 31, (5, 24)) / 30)
    ranges, front = (problem.supply_range, problem.demand_range), problem.solve()
    for floor in np.unique(problem.preference[problem.is_open]):
        mean = np.where(problem.preference >= floor, problem.mean, np.inf)
        two = tplib.FlexibleQuantities(mean, problem.sd, *ranges, problem.alpha)
        ours = [two.evaluate(plan.flow) for plan in front if plan.point[1] >= floor - 1e-9]
        assert tplib.Front(ours).points == ([] if two.why_infeasible() else two.solve().points)


@each_seed
@pytest.mark.filterwarnings("error")
def test_the_rounding_of_decimal_sums_is_settled_exactly(seed):
    rng = np.random.default_rng(seed)
    i, j = np.indices((60, 64)) + 1.0
    cost = [(i + j) / 10, 0.1 * i + 0.3 * j, rng.random((60, 1)) + rng.random(64)][seed % 3]
    cost *= rng.choice([1, -1, 1e-300, 1e300])
    demand = rng.integers(0, 9, 64)
    supply = rng.multinomial(demand.sum() + rng.choice([0, 40]), np.full(60, 1 / 60))
    plan = tplib.MinCost(cost, supply, demand).solve()
    assert exact.cost_of(cost, plan.flow) == exact.least_cost(cost, supply, demand)
