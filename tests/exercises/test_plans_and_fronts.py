"""The shared checkers, on every model: each right form passes, and each single wrong entry fails."""

import itertools

import numpy as np
import pandas as pd
import pytest
from scipy.stats import norm

import tplib
from tests.exercises.instances import SEEDS, instance, with_one_entry_off
from tplib import exercises as check
from tplib.models import MODELS


def best_and_all(problem):
    result = problem.solve()
    plans = list(result) if isinstance(result, tplib.Front) else [result]
    return getattr(result, "best", plans[-1]), plans


@pytest.mark.parametrize("name", MODELS)
@pytest.mark.parametrize("seed", SEEDS[:6])
def test_plans_scores_and_fronts(name, seed):
    problem = instance(name, seed)
    plan, plans = best_and_all(problem)
    flow = np.array(getattr(plan, "stages", plan.flow))
    for form in (plan, flow, flow.tolist(), flow.squeeze(), np.where(flow > 0, flow, None).tolist()):
        assert check.optimal_plan(problem, form)
    if "demand_range" not in problem.data():  # where totals are flexible, a neighbour may be as good
        for wrong in with_one_entry_off(flow):
            assert check.optimal_plan(problem, wrong).correct is False

    rounded = np.array(plan.point, float).round(2)
    for form in (plan.point, rounded, plan.objectives, iter(plan.point), rounded.squeeze()):
        verdict = check.score(problem, flow, form)
        assert verdict or (isinstance(form, np.ndarray) and "what a slip gives" in verdict.message)
    for wrong in with_one_entry_off(plan.point, (1, -0.02)):
        assert check.score(problem, plan, wrong).correct is False

    points = [each.point for each in plans]
    for form in (points[::-1], set(points), np.array(points, float).round(2), plans, problem.solve()):
        assert check.front(problem, form)
    for wrong in [*with_one_entry_off(points, (0.017,)), points[1:]]:
        assert check.front(problem, wrong).correct is False


@pytest.mark.parametrize("name", ["MinCost", "MaxProfit", "TimeCost", "Bottleneck", "RoutePreference"])
@pytest.mark.parametrize("seed", SEEDS[:4])
def test_a_plan_may_have_its_dummy_or_labels_and_must_be_unbeaten(name, seed):
    problem = instance(name, seed)
    plan, plans = best_and_all(problem)
    with_dummy = np.column_stack([plan.flow, problem.supply - plan.flow.sum(axis=1)])
    assert check.optimal_plan(problem, with_dummy)
    assert not any(check.optimal_plan(problem, wrong) for wrong in with_one_entry_off(with_dummy))
    assert check.optimal_plan(problem, pd.DataFrame(plan.flow, problem.sources, problem.destinations)[::-1])
    rng = np.random.default_rng(1)
    for _ in range(5):
        cost = np.where(problem.is_open, rng.random(problem.shape), np.inf)
        other = problem.evaluate(tplib.MinCost(cost, problem.supply, problem.demand).solve().flow)
        assert check.optimal_plan(problem, other).correct is (other.point in [each.point for each in plans])


@pytest.mark.parametrize("seed", SEEDS)
def test_a_plan_with_irrational_shipments_may_be_rounded_either_way(seed):
    problem = instance("UncertainCost", seed)
    flow = problem.solve().flow
    for rounding, scale in itertools.product((np.ceil, np.floor, np.round), (100, 1000)):
        assert check.optimal_plan(problem, rounding(flow.round(9) * scale) / scale)
    assert not any(check.optimal_plan(problem, wrong) for wrong in with_one_entry_off(flow, (0.1, -0.1)))


def test_a_small_loss_is_seen_beside_large_costs():
    problem = tplib.MinCost([[1e6 + 2, 1e6], [1e6, 1e6 + 2]], [1, 1], [1, 1])
    assert check.optimal_plan(problem, [[0, 1], [1, 0]])
    assert not check.optimal_plan(problem, [[1, 0], [0, 1]])


@pytest.mark.parametrize("name", ["Bottleneck", "TimeCost", "RoutePreference", "ThreeCriteria"])
@pytest.mark.parametrize("seed", SEEDS[:4])
def test_short_sets(name, seed):
    problem = instance(name, seed)
    (supply, demand), limit = problem.margins(), np.median(problem.time)
    for chosen in itertools.product([False, True], repeat=problem.shape[1]):
        names = list(itertools.compress(problem.destinations, chosen))
        reach = [i for i, row in enumerate(problem.time) if any(row[list(chosen)] <= limit)]
        is_short = bool(demand[list(chosen)].sum() > supply[reach].sum())
        for form in (names, set(names), np.array(names), [name.lower() for name in names]):
            assert check.short_set(problem, form, time=limit).correct is is_short
    assert "is a source" in check.short_set(problem, ["S1"]).message


@pytest.mark.parametrize("better, short", [(("min", "min"), "--"), (("min", "max", "max"), "-++")])
@pytest.mark.parametrize("seed", range(10))
def test_dominance(better, short, seed):
    def keep(points):
        def covers(a, b):
            return all(x <= y if way == "min" else x >= y for x, y, way in zip(a, b, better))

        return {b for b in points if not any(covers(a, b) for a in set(points) - {b})}

    points = [tuple(row) for row in np.random.default_rng(seed).integers(1, 6, (7, len(better))).tolist()]
    kept = keep(points)
    for form in (kept, list(kept), np.array(list(kept)), (point for point in kept)):
        assert check.non_dominated(points, better, form)
    assert check.non_dominated(set(points), short, kept)
    for point in points:
        assert check.non_dominated(points, better, kept ^ {point}).correct is False
    if not seed:
        assert check.filter_code(better, keep) and check.filter_code(short, lambda points: iter(keep(points)))
        assert (
            "once"
            in check.filter_code(better, lambda points: [p for p in points if p in keep(points)]).message
        )


def test_mistakes_in_scores_and_fronts_are_named():
    problem = tplib.RandomCost([[3], [5]], [[2], [1]], [[0.5], [0.9]], [5, 5], [5], norm.cdf(2))
    for answer, words in [
        ((71, 0.5), "left out the square root"),
        ((35, 0.5), "added standard deviations"),
        ((21 + 2 * 11**0.5, 0.5), "σ²x for"),
        ((31, 0.7), "averaged"),
        ((0.5, 31), "in that order"),
        ((33, 0.5), "It is E + K√V"),
    ]:
        assert words in check.score(problem, [2, 3], answer).message
    points = [(4, 9), (4, 10), (5, 7), (6, 8), (8, 1)]
    assert "tie" in check.non_dominated(points, "--", [(4, 9), (4, 10), (5, 7), (8, 1)]).message
    assert "compromise" in check.non_dominated(points, "--", [(4, 9), (8, 1)]).message
    flexible = tplib.FlexibleQuantities([[2]], [[0]], [(4, 7)], [(3, 6)], 0.9)
    assert "rounded" in check.front(flexible, [(2, 0.7)]).message
    assert "back to front" in check.front(flexible, [(2 / 3, 2)]).message


@pytest.mark.parametrize("name", MODELS)
@pytest.mark.parametrize("seed", SEEDS[:3])
def test_a_problem_must_be_the_students_own_copy(name, seed):
    problem = instance(name, seed)
    task = check.in_words(problem)
    assert not check.same_problem(problem, problem) and not check.same_problem(task, task)
    assert check.same_problem(task, problem.replace(sources=list("abcd"[: problem.shape[0]])))
    for field, values in problem.data().items():
        for wrong in with_one_entry_off(values, (1, 0.01)):
            try:
                other = problem.replace(**{field: wrong})
            except tplib.InputError:
                continue
            is_closed = (
                wrong.shape == problem.shape
                and "range" not in field
                and not problem.is_open[wrong != values].any()
            )
            assert check.same_problem(task, other).correct is is_closed


def test_a_description_keeps_names_as_text():
    assert "<b>" not in check.in_words(tplib.MinCost([[1]], [1], [1], sources=["<b>"]))._repr_html_()


def test_a_table_short_of_supply_is_reminded_of_the_dummy():
    short = tplib.MaxProfit([[7, 3]], [25], [25, 15])
    assert "balanced()" in repr(check.same_problem(short.balanced(), short))
    assert "balanced()" not in repr(check.same_problem(short.balanced(), short.replace(supply=[40])))
