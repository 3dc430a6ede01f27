"""solve(), every printed algorithm and a naive answer agree, on one suite for all models."""

import os

import numpy as np
import pytest

import tplib
from tests import naive
from tplib import papers
from tplib.models import MODELS

SEEDS = range(int(os.environ.get("TPLIB_SEEDS", 40)))
each_model = pytest.mark.parametrize("model", MODELS.values(), ids=MODELS)


def points(problem):
    return np.array([plan.point for plan in naive.plans_of(problem.solve())], float)


def scaled(problem, roles, factor):
    kinds = problem.kinds()
    return problem.replace(**{name: getattr(problem, name) * factor for name in kinds if roles(kinds[name])})


@each_model
@pytest.mark.parametrize("seed", SEEDS)
def test_three_ways_agree(model, seed):
    problem = naive.awkward(model, seed)
    expected = naive.points(problem)
    naive.assert_matches(problem.solve, expected)
    for steps in papers.ALGORITHMS.get(model, ()):
        trace = steps(problem)
        naive.assert_matches(lambda: trace.result, expected)  # noqa: B023
        assert (trace[-1].label == "No plan") == (not expected)


@pytest.mark.parametrize("model", papers.ALGORITHMS)
@pytest.mark.parametrize("seed", range(3))
def test_algorithms_agree_with_solve_on_larger_tables(model, seed):
    problem = tplib.random_problem(model, 5, 6, seed)
    for steps in papers.ALGORITHMS.get(model, ()):
        naive.assert_matches(lambda: steps(problem).result, points(problem).tolist())  # noqa: B023


@each_model
@pytest.mark.parametrize("factor", [1e6, 1e-6])
def test_answers_scale_with_times_and_costs(model, factor):
    problem = tplib.random_problem(model, 4, 4, 1)
    found = points(scaled(problem, lambda kind: kind.over == "route" and kind.role != "preference", factor))
    names = naive.plans_of(problem.solve())[0].objectives
    units = [1 if name in ("preference", "satisfaction") else factor for name in names]
    np.testing.assert_allclose(found, points(problem) * units, rtol=1e-9)


@pytest.mark.parametrize(
    "name",
    ["MinCost", "Bottleneck", "RoutePreference", "TwoStageSurplus", "TwoStageInterval", "UncertainCost"],
)
@pytest.mark.parametrize("factor", [1e-6, 1e6, 3 * 2**32 + 1])
def test_answers_scale_with_quantities(name, factor):
    problem = tplib.random_problem(name, 4, 4, 2)
    large = scaled(
        problem, lambda kind: kind.over in ("source", "destination") and kind.role != "level", factor
    )
    np.testing.assert_allclose(points(large), points(problem) * (factor if "Cost" in name else 1), rtol=1e-9)
    if isinstance(factor, int) and name != "UncertainCost":
        for plan in naive.plans_of(large.solve()):
            assert plan.flow.dtype.kind == "i"
            assert large.evaluate(*getattr(plan, "stages", [plan.flow])).point == plan.point


@pytest.mark.parametrize("name", ["FlexibleQuantities", "ThreeCriteria", "RandomCost"])
def test_whole_models_take_quantities_beyond_32_bits(name):
    problem = scaled(tplib.random_problem(name, 3, 3, 2), lambda kind: kind.whole, 2**33 + 1)
    for plan in problem.solve():
        assert problem.evaluate(plan.flow).point == plan.point


@pytest.mark.parametrize("seed", range(20))
def test_prices_prove_the_plan_optimal(seed):
    problem = tplib.random_problem("MinCost", 9, 14, seed)
    plan = problem.solve()
    u, v = plan.source_prices, plan.destination_prices
    assert (u <= 0).all() and (u[:, None] + v <= problem.cost + 1e-9).all()
    assert u @ problem.supply + v @ problem.demand == pytest.approx(plan.objectives["cost"])


@pytest.mark.parametrize("model", [tplib.MinCost, tplib.Bottleneck, tplib.TwoStageSurplus])
def test_an_unlimited_supply_does_not_swallow_small_demands(model):
    result = model([[1, 5], [9, 2]], [1e30, 0.25], [0.5, 0.25]).solve()
    first_stage = naive.plans_of(result)[0]
    np.testing.assert_allclose(getattr(first_stage, "stages", [first_stage.flow])[0], [[0.5, 0], [0, 0.25]])
