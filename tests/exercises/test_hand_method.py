"""Starting plans and potentials, against an enumeration of every tie-break and every basis."""

import itertools

import networkx as nx
import numpy as np
import pytest

import tplib
from tests.exercises.instances import SEEDS, instance, with_one_entry_off
from tplib import exercises as check
from tplib.papers import classical

M = 1000
RULES = ["northwest", "least_cost", "vogel"]


def problems(seed):
    """A problem with spare supply, one of profits, and a degenerate one that is balanced or short."""
    rng = np.random.default_rng(SEEDS.index(seed))
    tied = tplib.MinCost(rng.integers(1, 4, (3, 3)), [2, 2, rng.integers(1, 3)], [2, 2, 2])
    return instance("MinCost", seed), instance("MaxProfit", seed), tied


def tableau(problem):
    cost = np.where(problem.is_open, -problem.profit if "profit" in problem.data() else problem.cost, M)
    gap = problem.supply.sum() - problem.demand.sum()
    cost = np.pad(cost, ((0, int(gap < 0)), (0, int(gap > 0))))
    return cost, np.append(problem.supply, -gap)[: len(cost)], np.append(problem.demand, gap)[: cost.shape[1]]


def starts(cost, supply, demand, rule):
    """Every plan that the rule can give."""
    found = set()

    def go(rows, columns, flow):
        if not rows or not columns:
            found.add(tuple(map(tuple, flow.tolist())))
            return
        lines = [[(i, j) for j in columns] for i in rows] + [[(i, j) for i in rows] for j in columns]
        if rule == "northwest":
            lines = [[(min(rows), min(columns))]]
        elif rule == "least_cost" or 1 in (len(rows), len(columns)):
            lines = [list(itertools.product(rows, columns))]
        else:
            penalties = [np.diff(sorted(cost[cell] for cell in line))[0] for line in lines]
            lines = [line for line, penalty in zip(lines, penalties) if penalty == max(penalties)]
        for i, j in {cell for line in lines for cell in line if cost[cell] == min(cost[c] for c in line)}:
            after = flow.copy()
            after[i, j] = min(supply[i] - flow[i].sum(), demand[j] - flow[:, j].sum())
            row_done, column_done = after[i].sum() == supply[i], after[:, j].sum() == demand[j]
            if row_done:
                go(rows - {i}, columns, after)
            if column_done:
                go(rows, columns - {j}, after)
            if row_done and column_done:
                go(rows - {i}, columns - {j}, after)

    go(set(range(len(supply))), set(range(len(demand))), np.zeros(cost.shape, int))
    return found


@pytest.mark.parametrize("seed", SEEDS)
def test_every_tie_break_passes_and_nothing_else(seed):
    for problem in problems(seed):
        m, n = problem.shape
        plans = {rule: starts(*tableau(problem), rule) for rule in RULES}
        for rule in RULES:
            for plan in set().union(*plans.values()):
                for form in (plan, np.array(plan)[:m, :n]):
                    assert check.starting_plan(problem, rule, form).correct is (plan in plans[rule])
            for wrong in with_one_entry_off(min(plans[rule])):
                assert check.starting_plan(problem, rule, wrong).correct is False


@pytest.mark.parametrize("seed", SEEDS)
def test_the_potentials_of_any_basis_pass_and_one_wrong_entry_fails(seed):
    rng = np.random.default_rng(0)
    for problem, rule in itertools.product(problems(seed), RULES):
        (m, n), (cost, supply, demand) = problem.shape, tableau(problem)
        flow = np.array(min(starts(cost, supply, demand, rule)))
        graph = nx.Graph()
        for i, j in np.ndindex(cost.shape):
            graph.add_edge(i, len(cost) + j, weight=-1 if flow[i, j] else rng.random() + (cost[i, j] == M))
        basis = [sorted(edge) for edge in nx.minimum_spanning_edges(graph, data=False)]
        equations = [np.isin(range(len(graph)), edge) for edge in [*basis, [0]]]
        potentials = np.linalg.solve(
            np.array(equations, float), [*(cost[i, j - len(cost)] for i, j in basis), 3]
        )
        if "profit" in problem.data():
            potentials = -potentials
        u, v = np.split(potentials, [len(cost)])
        assert check.prices(problem, flow, (u, v))
        assert check.prices(problem, flow[:m, :n], [list(u[:m]), tuple(v[:n])])
        if (flow > 0).sum() == len(basis) and (cost[flow > 0] < M).all() and min(m, n) > 1:
            for wrong in with_one_entry_off(potentials):
                assert check.prices(problem, flow, np.split(wrong, [len(cost)])).correct is False
            for wrong in with_one_entry_off([*u[:m], *v[:n]]):
                assert not check.prices(problem, flow, np.split(wrong, [m]))


def test_a_source_that_ships_only_to_the_dummy_has_no_free_potential():
    problem = tplib.MinCost([[1, 2], [5, 9]], [10, 5], [5, 5])
    flow = [[5, 5], [0, 0]]
    assert check.prices(problem, flow, ([0, 4], [1, 2])) and check.prices(
        problem, flow, np.array([[0, 0], [1, 2]])
    )
    for u in (999, -999):
        assert "degenerate" in check.prices(problem, flow, ([0, u], [1, 2])).message


@pytest.mark.parametrize("name", ["MinCost", "MaxProfit", "UncertainCost"])
@pytest.mark.parametrize("seed", SEEDS)
def test_the_solvers_prices_are_dual_and_shifted_ones_are_not(name, seed):
    problem = instance(name, seed)
    plan = problem.solve()
    u, v = plan.source_prices, plan.destination_prices
    assert check.prices(problem, plan, (u, v), dual=True)
    assert check.prices(problem, plan.flow, (u - 1, v + 1))
    assert "spare" in check.prices(problem, plan, (u - 1, v + 1), dual=True).message
    for wrong in with_one_entry_off(v):
        assert check.prices(problem, plan, (u, wrong), dual=True).correct is False


def test_mistakes_are_named():
    problem = classical.example().replace(sources=["St. Louis", "B", "C"])
    corner = [[5, 10, 0, 0], [0, 5, 15, 5], [0, 0, 0, 10]]
    message = check.starting_plan(problem, "least cost", corner).message
    assert "15 on St. Louis → D2" in message and "Yours is the plan of the north-west corner rule" in message
    u, v = np.array([0, 5, 3]), np.array([10, 2, 4, 15])
    assert "(v, u)" in check.prices(problem, corner, (v, u)).message
    assert "v − u" in check.prices(problem, corner, (-u, v)).message
    assert check.prices(problem, corner, (u + [0, 0, 1], v)).message.endswith("the cost is 18.")
    spare = tplib.MinCost([[1, 4], [3, 2]], [10, 10], [8, 8])
    assert "dummy until last" in check.starting_plan(spare, "least_cost", [[8, 0], [0, 8]]).message
