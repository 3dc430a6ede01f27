"""The checkers of lessons 0, A and B, against solving again and against enumeration."""

import itertools

import networkx as nx
import numpy as np
import pytest
from scipy.stats import norm

import tplib
from tests.exercises.instances import SEEDS, instance, with_one_entry_off
from tplib import exercises as check
from tplib.papers import classical, max_flow

seeded = pytest.mark.parametrize("seed", SEEDS)


def loop_change(flow, route):
    """The change in a basic plan that puts one unit on an empty route, by linear algebra."""
    (m, n), used = flow.shape, np.argwhere(flow)
    lines = np.eye(m + n)
    amounts = np.linalg.lstsq(
        (lines[used[:, 0]] + lines[m + used[:, 1]]).T, -lines[route[0]] - lines[m + route[1]]
    )
    change = np.zeros(flow.shape)
    change[flow > 0], change[route] = amounts[0].round(), 1
    return change


@seeded
def test_reduced_costs_and_pivots(seed):
    problem = classical.practice(seed)
    flow = classical.starting_plan(problem)
    changes = {tuple(route): loop_change(flow, tuple(route)) for route in np.argwhere(flow == 0)}
    reduced = np.zeros(flow.shape)
    for route, change in changes.items():
        reduced[route] = (change * problem.cost).sum()
    assert check.reduced_costs(problem, flow, reduced)
    assert not any(check.reduced_costs(problem, flow, wrong) for wrong in with_one_entry_off(reduced))
    assert "u + v − c" in check.reduced_costs(problem, flow, -reduced).message
    for route, change in changes.items():
        most = flow[change < 0].min()
        assert check.pivot(problem, flow, flow + most * change).correct == (reduced[route] == reduced.min())
        assert not any(check.pivot(problem, flow, flow + x * change) for x in (0, most - 1, most + 1))


def test_reduced_costs_take_blanks_either_sign_and_any_basic_zero():
    problem, flow = tplib.MinCost([[1, 2], [4, 1]], [5, 5], [5, 5]), [[5, 0], [0, 5]]
    for right in ([[0, 0], [4, 0]], [[None, 4], [None, None]], [["", 4], ["-", 0]]):
        assert check.reduced_costs(problem, flow, right)
    assert check.reduced_costs(problem, flow, [[0, 0], [-4, 0]], sign="u+v-c")
    assert check.reduced_costs(problem, flow, [[0, 0], [4, 0]], sign="u+v-c").mistake == "other convention"
    assert not check.reduced_costs(problem, flow, [[0, 2], [2, 0]])
    assert check.reduced_costs(problem, [[5, "ε"], [0, 5]], [[0, None], [None, 0]]).mistake == "left blank"


@seeded
def test_one_more_unit_costs_u_plus_v(seed):
    problem = classical.practice(seed)
    plan = problem.solve()
    for i, j in np.ndindex(problem.shape):
        change = plan.source_prices[i] + plan.destination_prices[j]
        assert check.one_more_unit(problem, (i + 1, j + 1), change)
        assert not check.one_more_unit(problem, (i + 1, j + 1), change + 1)


@pytest.mark.parametrize("seed", SEEDS[:6])
def test_cost_ranges(seed):
    problem = instance("MinCost", seed)
    flow, tried = problem.solve().flow, range(-40, 61)
    for i, j in np.argwhere(problem.is_open)[::3]:
        kept = []
        for value in tried:
            cost = problem.cost.copy()
            cost[i, j] = value
            changed = problem.replace(cost=cost)
            if changed.evaluate(flow).point == changed.solve().point:
                kept.append(value)
        ends = [-np.inf if kept[0] == tried[0] else kept[0], np.inf if kept[-1] == tried[-1] else kept[-1]]
        route = i + 1, j + 1
        assert check.cost_range(problem, route, ends)
        assert check.cost_range(problem, route, [None if np.isinf(end) else end for end in ends])
        assert not any(check.cost_range(problem, route, wrong) for wrong in with_one_entry_off(ends))


def test_least_cost_code():
    def by(rule):
        return lambda problem: iter([(classical.starting_plan(problem, rule), "why")])

    assert check.least_cost_code(by("least_cost"))
    assert "north-west corner" in check.least_cost_code(by("northwest")).message
    assert "yield" in check.least_cost_code(lambda problem: problem.solve().flow).message


@pytest.mark.parametrize(("mean", "sd", "alpha"), [(4, 0.5, 0.8), (11, 2, 0.95), (7, 3, 0.99)])
def test_safe_time(mean, sd, alpha):
    K = norm.ppf(alpha)
    assert check.safe_time(mean, sd, alpha, norm.ppf(alpha, mean, sd))
    assert check.safe_time(mean, sd, alpha, round(mean + round(K, 2) * sd, 2))
    assert "variances" in check.safe_time(mean, sd, alpha, mean + K * sd**2).message
    assert not check.safe_time(mean, sd, alpha, mean + K * sd + 0.1)


def test_production_table():
    right = [[5, 7, 9], [np.inf, 8, 10], [np.inf, np.inf, 6]]
    assert check.production_table([5, 8, 6], 2, right)
    assert not any(check.production_table([5, 8, 6], 2, wrong) for wrong in with_one_entry_off(right))
    assert "not once" in check.production_table([5, 8, 6], 2, [[5, 7, 7], *right[1:]]).message
    assert "before" in check.production_table([5, 8, 6], 2, np.nan_to_num(right, posinf=0)).message


def probe(seed):
    problem = max_flow.practice(seed)
    return problem.replace(time=np.where(problem.time <= 10, problem.time, np.inf))


def residual(problem, flow):
    graph = nx.DiGraph()
    graph.add_nodes_from(["start", "end"])
    for i, j in np.argwhere(problem.is_open):
        source, destination = problem.sources[i], problem.destinations[j]
        graph.add_edge(source, destination, route=(i, j))
        if flow[i, j]:
            graph.add_edge(destination, source, route=(i, j))
        if flow[i].sum() < problem.supply[i]:
            graph.add_edge("start", source)
        if flow[:, j].sum() < problem.demand[j]:
            graph.add_edge(destination, "end")
    return graph


@pytest.mark.parametrize("seed", SEEDS[:5])
def test_paths_flows_and_cuts(seed):
    problem = probe(seed)
    flows = [step.state["tableau"].flow for step in max_flow.steps(problem) if step.label == "Augment"]
    *smaller, largest = flows
    assert check.largest_flow(problem, largest) and check.augmenting_path(problem, largest, [])
    assert not any(check.largest_flow(problem, wrong) for wrong in [*smaller, *with_one_entry_off(largest)])

    paths = [path[1:-1] for path in nx.all_simple_paths(residual(problem, smaller[-1]), "start", "end")]
    assert min(map(len, paths)) > 2 and all(
        check.augmenting_path(problem, smaller[-1], path) for path in paths
    )
    for rows in itertools.permutations(problem.sources, 2):
        for columns in itertools.permutations(problem.destinations, 2):
            path = [rows[0], columns[0], rows[1], columns[1]]
            assert check.augmenting_path(problem, smaller[-1], path).correct == (path in paths)

    capacities = []
    for inside in map(np.array, itertools.product([False, True], repeat=4)):
        held = sum(amount for amount, row in zip(problem.supply, problem.is_open) if any(row & inside))
        capacities.append(held + problem.demand[~inside].sum())
        names = np.array(problem.destinations)[inside]
        assert check.cut_capacity(problem, names, capacities[-1])
        assert not check.cut_capacity(problem, names, capacities[-1] + 1)
    assert min(capacities) == largest.sum() < problem.demand.sum()


def test_path_code():
    def finder(longest):
        def find(problem, flow):
            graph = residual(problem, flow)
            places = next(nx.all_simple_paths(graph, "start", "end", longest + 2), [])[1:-1]
            return [graph.edges[hop]["route"] for hop in zip(places, places[1:])]

        return find

    assert check.path_code(finder(99))
    assert all("undoing" in check.path_code(finder(longest)).message for longest in (1, 3, 5))
    for nonsense in ([(9, 9)], [1, 2], "text", [(0.5, 0)]):
        assert check.path_code(lambda problem, flow, result=nonsense: result).correct is False
