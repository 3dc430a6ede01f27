"""The checkers of whole two-stage runs, against every schedule of small tables."""

import itertools
import math
import random

import numpy as np
import pytest

import tplib
from tests.exercises.instances import SEEDS, instance, with_one_entry_off
from tplib import exercises as check
from tplib.papers import two_stage


def every_pair(problem):
    """Return the times of every whole-number schedule."""
    table = problem.expanded
    demand = [*problem.demand, table.supply.sum() - problem.demand.sum()]
    rows = [
        [row for row in itertools.product(range(int(held) + 1), repeat=len(demand)) if sum(row) == held]
        for held in table.supply
    ]
    flows = np.array(list(itertools.product(*rows)))
    used = flows[(flows.sum(axis=1) == demand).all(axis=1)] > 0
    times = [np.where(used, time, 0).max(axis=(1, 2)).tolist() for time in (table.first, table.second)]
    return sorted(pair for pair in set(zip(*times)) if max(pair) < math.inf)


def small(name, seed):
    rng = np.random.default_rng(SEEDS.index(seed))
    if name == "surplus":
        return tplib.TwoStageSurplus(
            rng.integers(1, 12, (4, 2)), rng.integers(2, 4, 4), rng.integers(2, 5, 2)
        )
    return tplib.TwoStageInterval(rng.integers(1, 12, (2, 3)), [(1, 3), (2, 5)], rng.integers(1, 3, 3))


def every_run(name, pairs, done=()):
    """Yield each list of pairs that the method could record."""
    if name == "surplus":
        quick, bound = 0, min(T2 for _, T2 in pairs)
        limits = (min(map(sum, done)), done[-1][1]) if done else (math.inf, math.inf)
    else:
        quick, bound = 1, 0
        limits = (done[-1][0] if done else math.inf, math.inf)
    allowed = [(T1, T2) for T1, T2 in pairs if T1 + bound < limits[0] and limits[1] > T2]
    if not allowed:
        yield list(done)
    for pair in allowed:
        if pair[quick] == min(other[quick] for other in allowed):
            yield from every_run(name, pairs, (*done, pair))


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("name", ["surplus", "one_way"])
def test_exactly_the_runs_that_the_method_allows_are_right(name, seed):
    problem, checker = small(name, seed), getattr(check, f"{name}_pairs")
    runs = list(every_run(name, every_pair(problem)))
    assert all(checker(problem, run) for run in runs)
    run = random.Random(seed).choice(runs)
    changed = [list(map(tuple, wrong.tolist())) for wrong in with_one_entry_off(run)]
    for other in [*changed, run[:-1], run[1:], run[::-1], [*run, run[-1]]]:
        assert checker(problem, other).correct is (other in runs), other


@pytest.mark.parametrize("seed", SEEDS)
def test_the_steppers_own_runs_are_right(seed):
    for name, model in [("surplus", "TwoStageSurplus"), ("one_way", "TwoStageInterval")]:
        problem = instance(model, seed)
        run = [
            pair for *_, pair in two_stage.subproblems(getattr(two_stage, f"{name}_steps")(problem)) if pair
        ]
        assert getattr(check, f"{name}_pairs")(problem, np.array(run))


@pytest.mark.parametrize("seed", SEEDS)
def test_two_way_pairs(seed):
    problem = instance("TwoStageInterval", seed)
    first = two_stage.subproblems(two_stage.two_way_steps(problem))[1][2]
    later = [pair for pair in problem.solve().points if min(pair) < min(first)]
    assert check.two_way_pairs(problem, [first, *later]) and check.two_way_pairs(problem, set(later))
    for wrong in with_one_entry_off([first, *later], (0.5, -0.5)):
        assert check.two_way_pairs(problem, wrong).correct is False
    for pair in later:
        assert "missing" in check.two_way_pairs(problem, {first, *later} - {pair}).message


@pytest.mark.parametrize("seed", SEEDS)
def test_stage_rows(seed):
    problem = instance("TwoStageInterval", seed)
    low, high = problem.supply_range.T
    right = [*low, *(high - low), sum(high) - sum(problem.demand)]
    assert check.stage_rows(problem, right)
    assert not any(check.stage_rows(problem, wrong) for wrong in with_one_entry_off(right))
    assert "whole maximum" in check.stage_rows(problem, [*low, *high, right[-1]]).message


def test_the_usual_mistakes_are_named():
    example = two_stage.interval_example()
    assert "Go on" in check.one_way_pairs(example, [(40, 19), (38, 20), (26, 38)]).message
    assert "quicker stage II" in check.one_way_pairs(example, [(23, 40)]).message
    assert "tightened" in check.two_way_pairs(example, [(23, 40), (38, 23), (40, 19)]).message
    assert "squeezes stage II" in check.two_way_pairs(example, [(23, 40)]).message
    mirrored = tplib.TwoStageInterval([[2, 7]], [(5, 12)], [5, 5])
    assert "passes it over" in check.two_way_pairs(mirrored, [(7, 2), (2, 7)]).message
