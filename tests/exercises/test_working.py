"""Hand solutions, against an enumeration of every basis and every pivot."""

import itertools

import numpy as np
import pandas as pd
import pytest

import tplib
from tplib import exercises as check
from tplib.papers import classical
from tplib.teaching.game import Play, deal

TAHA = classical.example()
CORNER = [[5, 10, 0, 0], [0, 5, 15, 5], [0, 0, 0, 10]]


def tied(seed):
    """A small degenerate table: of costs or profits, and balanced, with spare supply or short of it."""
    rng = np.random.default_rng(seed)
    model, m, n, gap = (
        (tplib.MinCost, tplib.MaxProfit)[seed % 2],
        *[(3, 3, 0), (3, 2, 2), (2, 3, -2)][seed % 3],
    )
    supply, demand = [2, 4, 2][:m], [2, 2, 4][:n]
    assert sum(supply) - sum(demand) == gap * (2 if gap > 0 else 1)
    return model(rng.integers(1, 9, (m, n)), supply, demand)


def bases(problem):
    """Every feasible basis, with its shipments and its reduced costs."""
    full = problem.balanced()
    cost = (-full.profit if isinstance(full, tplib.MaxProfit) else full.cost).ravel()
    sums = np.vstack([np.kron(np.eye(3), np.ones(3)), np.tile(np.eye(3), 3)])[:-1]
    for cells in map(list, itertools.combinations(range(9), 5)):
        if abs(np.linalg.det(sums[:, cells])) > 0.5:
            flow = np.zeros(9)
            flow[cells] = np.linalg.solve(sums[:, cells], [*full.supply, *full.demand[:-1]]).round()
            if flow.min() >= 0:
                reduced = (cost - np.linalg.solve(sums[:, cells].T, cost[cells]) @ sums).round()
                yield set(cells), flow, reduced, cost @ flow


def with_epsilons(cells, flow):
    return (
        np.array([flow[k] or ("ε" if k in cells else None) for k in range(9)], object).reshape(3, 3).tolist()
    )


@pytest.mark.parametrize("seed", range(6))
def test_just_the_pivots_pass(seed):
    problem = tied(seed)
    every, rng = list(bases(problem)), np.random.default_rng(seed)
    least = min(total for *_, total in every)
    steps, best_steps = set(), set()
    for (cells, flow, reduced, total), (other, after, _, then) in itertools.product(every, every):
        if len(other - cells) != 1:
            continue
        [entering] = other - cells
        if then <= total:
            steps.add((tuple(flow), tuple(after)))
        if reduced[entering] == reduced.min() and then < total:
            best_steps.add((tuple(flow), tuple(after)))
        if rng.random() < 0.1:
            verdict = check.hand_solution(problem, [with_epsilons(cells, flow), with_epsilons(other, after)])
            assert verdict.mistake == (
                "entering cell" if then > total else "stopped early" if then > least else None
            )
    for flow, after in itertools.permutations({tuple(flow) for _, flow, _, _ in every}, 2):
        plans = np.reshape([flow, after], (2, 3, 3))
        verdict = check.hand_solution(problem, plans)
        assert (verdict.mistake in (None, "stopped early")) == ((flow, after) in steps), verdict
        assert check.pivot(problem, *plans).correct == ((flow, after) in best_steps)


@pytest.mark.parametrize("start", ["northwest", "least_cost", "vogel"])
@pytest.mark.parametrize("seed", range(6))
def test_the_courses_own_runs_pass_with_or_without_zeros_and_dummies(start, seed):
    problem = tied(seed)
    trace, (m, n) = classical.steps(problem.balanced(), start), problem.shape
    tables = [
        step.state["tableau"] for step in trace if "cost" in step.state and step.label in ("Start", "Pivot")
    ]
    marked = [with_epsilons({3 * i + j for i, j in table.zeros}, table.flow.ravel()) for table in tables]
    for plans in (marked, [table.flow for table in tables], [table.flow[:m, :n] for table in tables]):
        assert check.hand_solution(problem, plans, start)
        assert all(check.pivot(problem, *pair) for pair in itertools.pairwise(plans))
    for plan in marked:
        assert classical.steps(problem.balanced(), plan).result.point == problem.balanced().solve().point


@pytest.mark.parametrize(
    ("second", "mistake", "words"),
    [
        ([[0, 15, 0, 0], [0, 0, 15, 5], [5, 0, 0, 5]], "row total", "The row of S2 adds up to 20, not 25"),
        ([[-5, 20, 0, 0], [0, -5, 15, 15], [10, 0, 0, 0]], "negative shipment", "S1 → D1 ships -5"),
        ([[3, 12, 0, 0], [0, 3, 15, 7], [2, 0, 0, 8]], "not basic", "no less"),
        ([["e", 15, 0, 0], [0, "e", 15, 10], [5, 0, 0, 5]], "not basic", "one cell leave"),
        ([[0, 15, "e", 0], [0, 0, 15, 10], [5, 0, 0, 5]], "moved ε", "an ε has moved"),
        (
            [[5, 0, 10, 0], [0, 15, 5, 5], [0, 0, 0, 10]],
            "entering cell",
            "20 − 0 − 4 = +16, so the cost goes from 520 to 680",
        ),
        (TAHA.solve(), "several pivots", "S1 → D4 and S3 → D1"),
        (CORNER, "no pivot", "must enter"),
        ("text", "wrong form", "3 × 4"),
    ],
)
def test_the_first_wrong_tableau_is_named(second, mistake, words):
    verdict = check.hand_solution(TAHA, [CORNER, second, TAHA.solve()])
    assert verdict.mistake == mistake and verdict.message.startswith("Tableau 2") and words in verdict.message


def test_the_start_and_the_end_are_checked():
    assert check.hand_solution(TAHA, [CORNER], "vogel").mistake == "another rule"
    assert "S3 → D1 has the reduced cost 4 − 3 − 10 = -9" in check.hand_solution(TAHA, [CORNER]).message
    assert check.hand_solution(TAHA, [TAHA.solve()]) and check.hand_solution(TAHA, None).mistake is None
    assert {check.hand_solution(TAHA, answer).mistake for answer in ([], CORNER, 3, "text")} == {"wrong form"}


def test_a_given_plan_must_be_basic_and_can_be_played():
    with pytest.raises(tplib.InputError, match="S1 → D1.*form a loop"):
        classical.steps(TAHA, [[3, 12, 0, 0], [0, 3, 15, 7], [2, 0, 0, 8]])
    with pytest.raises(tplib.InputError, match="row of S1 adds up to 16"):
        classical.steps(TAHA, [[6, 10, 0, 0], *CORNER[1:]])
    trace = classical.steps(TAHA, TAHA.evaluate(CORNER))
    assert classical.starting_cost(trace) == 520 and Play(trace).question.kind == "the potentials"
    other = deal(trace, lambda problem: classical.steps(problem, CORNER), 1)
    assert other != TAHA and other.evaluate(CORNER)


@pytest.mark.parametrize("model", [tplib.MinCost, tplib.MaxProfit])
@pytest.mark.parametrize(("sign", "factor"), [("c-u-v", 1), ("u + v − c", -1)])
def test_the_game_the_pictures_and_the_checkers_share_one_convention(model, sign, factor):
    problem = model(TAHA.cost, TAHA.supply, TAHA.demand)
    trace, (u, v) = classical.steps(problem, CORNER, sign=sign), ([0, 5, 3], [10, 2, 4, 15])
    reduced = factor * (TAHA.cost - np.add.outer(u, v))
    assert classical.starting_cost(trace) == 520
    assert Play(trace).answer([*u, *v]) and check.prices(problem, CORNER, (u, v))
    assert check.reduced_costs(problem, CORNER, reduced, sign=sign)
    assert [
        [int(entry or 0) for entry in row] for row in trace[2].state["tableau"].second_corner
    ] == reduced.tolist()


@pytest.mark.parametrize("start", ["northwest", "least_cost", "vogel"])
@pytest.mark.parametrize("shape", [(2, 3), (3, 3), (4, 5), (9, 9)])
def test_practice_needs_a_pivot(start, shape):
    problem = classical.practice("Ada", *shape, start)
    assert problem.shape == shape and problem.supply.sum() == problem.demand.sum()
    assert problem.evaluate(classical.starting_plan(problem, start)).point > problem.solve().point
    assert not check.starting_plan(problem, start, problem.solve())


def test_a_plan_may_come_from_a_spreadsheet_and_carry_epsilon_along():
    problem = tplib.MinCost([[4, 1], [2, 3]], [30, 20], [25, 25])
    assert check.hand_solution(problem, [[["25", "5"], ["", "20 + ε"]], pd.DataFrame([[5, 25], [20, None]])])


def test_a_tied_pivot_with_no_epsilon_is_reminded_of_it():
    problem, before = tplib.MinCost([[4, 1], [2, 3]], [30, 20], [20, 30]), [[20, 10], [0, 20]]
    assert "mark any basic zero" in check.pivot(problem, before, [[0, 30], [20, 0]]).message
    assert check.pivot(problem, before, [["ε", 30], [20, 0]]).message.endswith("saves 80.")


def test_working_that_ends_on_a_closed_route_is_told_that_there_is_no_plan():
    for model in (tplib.MinCost, tplib.MaxProfit):
        verdict = check.hand_solution(model([[4, None], [2, 3]], [30, 20], [25, 25]), [[[25, 5], [0, 20]]])
        assert verdict and "S1 → D2" in verdict.message and "has no plan" in verdict.message


@pytest.mark.parametrize("seed", range(4))
def test_reduced_costs_may_be_blank_in_any_basis_of_a_degenerate_plan(seed):
    model, sign = [(tplib.MinCost, 1), (tplib.MaxProfit, -1)][seed % 2]
    problem = model(np.random.default_rng(seed).integers(1, 4, (3, 3)), [2, 4, 2], [2, 2, 4])
    for cells, flow, reduced, _ in bases(problem):
        answer = np.where(np.isin(np.arange(9), list(cells)), None, sign * reduced)
        assert check.reduced_costs(problem, flow.reshape(3, 3), answer.reshape(3, 3).tolist())


def test_ranges_and_one_more_unit_of_profits():
    problem = tplib.MaxProfit([[4, 6], [5, 3]], [30, 20], [25, 25])
    assert check.cost_range(problem, (2, 2), (None, 7)) and check.cost_range(problem, (2, 1), (1, None))
    assert check.cost_range(problem, (2, 2), (-7, None)).correct is False
    assert "from 270 to 277" in check.one_more_unit(problem, (2, 2), 7).message
