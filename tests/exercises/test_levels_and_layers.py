"""Levels, layers, weights and a student's own search for a front, against answers worked out here."""

from fractions import Fraction

import numpy as np
import pytest

import tplib
from tests.exercises.instances import SEEDS, instance, with_one_entry_off
from tplib import exercises as check
from tplib.papers import three_criteria

NONSENSE = ("text", [[1], []], {"a": 1}, object(), len, float("nan"), float("inf"))


@pytest.mark.parametrize("seed", SEEDS)
def test_levels_to_solve(seed):
    problem = instance("FlexibleQuantities", seed)
    supplies, demands = problem.supply_range.tolist(), problem.demand_range.tolist()
    levels = {Fraction(x - low, high - low) for low, high in supplies + demands for x in range(low, high + 1)}

    def to_spare(level):
        most = sum(max(x for x in range(a, b + 1) if b - x >= level * (b - a)) for a, b in supplies)
        return most - sum(min(x for x in range(d, e + 1) if x - d >= level * (e - d)) for d, e in demands)

    right = {level for level in levels if level and to_spare(level) >= 0}
    for form in (right, sorted(right), np.array(list(right), float).round(2), map(str, right)):
        assert check.levels_to_solve(problem, form)
    for wrong in (*(right ^ {level} for level in levels | {0.11}), *NONSENSE):
        assert check.levels_to_solve(problem, wrong).correct is False


def test_a_level_that_only_rounding_rules_out_is_named():
    problem = tplib.FlexibleQuantities([[1, 1]], [[0, 0]], [(3, 7)], [(1, 3), (1, 3)], 0.9)
    assert "above the ceiling" in check.levels_to_solve(problem, [1]).message
    problem = problem.replace(supply_range=[(4, 8)])
    assert "Rounding can" in check.levels_to_solve(problem, [1 / 4, 1 / 2, 3 / 4]).message


@pytest.mark.parametrize("seed", SEEDS)
def test_layer_points(seed):
    problem = instance("ThreeCriteria", seed)
    points = problem.solve().points
    for floor in np.unique(problem.preference)[::2]:
        pairs = {(time, level) for time, preference, level in points if preference >= floor}
        right = [a for a in pairs if not any(b != a and b[0] <= a[0] and b[1] >= a[1] for b in pairs)]
        for form in (right, set(right), np.array(right, float).round(2)):
            assert check.layer_points(problem, floor, form)
        for wrong in (*with_one_entry_off(right, (0.1,)), [*right, (99, 0.1)], "text"):
            assert check.layer_points(problem, floor, wrong).correct is False
        assert not right or not check.layer_points(problem, floor, right[1:])


def test_a_layer_that_closes_its_own_floor_is_named():
    assert "stays open" in check.layer_points(three_criteria.example(), 0.5, [(8.4, 1 / 6)]).message


@pytest.mark.parametrize("seed", range(20))
def test_winning_weight(seed):
    rng = np.random.default_rng(seed)
    times, levels = np.sort(rng.choice(9, 4, False)), np.sort(rng.choice(8, 4, False)) / 8
    points = list(zip(times, levels))
    weights = sorted({Fraction(8 * rise, run) for rise in range(10) for run in range(1, 8)})
    for place, target in enumerate(points):
        wins = []
        for w in weights:
            scores = [int(time) - w * Fraction(level) for time, level in points]
            wins.append(scores[place] == min(scores))
            assert check.winning_weight(points, target, w).correct is wins[-1]
        assert check.winning_weight(points, target, "None").correct is not any(wins)
        assert all(check.winning_weight(points, target, wrong).correct is False for wrong in (*NONSENSE, -1))


def test_a_losing_weight_is_told_which_way_to_move():
    points = [(5, 0.25), (7, 0.5), (8, 0.75)]
    assert check.winning_weight(points, (7, 0.5), 8).message.endswith("w must be smaller.")
    assert check.winning_weight(points, (8, 0.75), 1).message.endswith("w must be larger.")


@pytest.mark.parametrize("name", ["RoutePreference", "FlexibleQuantities", "ThreeCriteria"])
def test_front_steps(name):
    problem = tplib.random_problem(name, 3, 3, "Chen")

    def yielding(part):
        return lambda problem: ((plan.flow, "found") for plan in list(problem.solve())[part])

    def with_a_partial_flow(problem):
        yield np.zeros(problem.shape), "nothing yet"
        yield from yielding(slice(None, None, -1))(problem)

    def crashing(problem):
        yield 1 / 0

    assert check.front_steps(problem, with_a_partial_flow)
    assert check.front_steps(problem, lambda problem: []).correct is None
    for answer, words in (
        (yielding(slice(1, None)), "where your search starts"),
        (yielding(slice(-1)), "stops too soon"),
        (yielding(slice(None, None, 2)), "skips a value"),
        (lambda _: yielding(slice(None))(problem), "seed=0"),
        (crashing, "ZeroDivisionError"),
        (lambda problem: None, "yield"),
        ("text", "function"),
    ):
        verdict = check.front_steps(problem, answer)
        assert verdict.correct is False and words in verdict.message, verdict
