"""The paper's method, step by step, is as exact as solve()."""

from functools import partial

import numpy as np
import pytest

import tplib
from tests import exact
from tests.models.test_precision import each_seed, hard_costs
from tplib.models.base import normal_quantile
from tplib.papers import random_cost
from tplib.picture_data.screen import Screen
from tplib.views.screens import screen_html
from tplib.widgets import sweep, your_move


def awkward(seed):
    """Return a problem with big Ms, specks, or small differences between large means."""
    rng = np.random.default_rng(seed)
    mean, sd = hard_costs(rng, (3, 3)), rng.integers(0, 9, (3, 3)) * rng.choice([1, 0.1, 1e-9])
    sd[rng.random((3, 3)) < rng.choice([0, 0.3, 0.7])] = rng.choice([1e9, 1e30, 1e200])
    liking = rng.choice([0.5, 1], (3, 3), p=[0.2, 0.8])
    return tplib.RandomCost(
        mean, sd, liking, rng.integers(3, 6, 3), rng.integers(0, 4, 3), rng.choice([0.5, 0.9, 0.999])
    )


def assert_same_front(problem):
    found, front = random_cost.steps(problem, detail=True).result, problem.solve()
    assert found.points == front.points
    budget = partial(exact.budget_of, problem.mean, problem.sd, normal_quantile(problem.alpha))
    for plan, rival in zip(found, front):  # a big M can hide a difference from the points
        assert budget(plan.flow) <= budget(rival.flow)


@each_seed
def test_steps_find_the_front_of_solve_on_awkward_numbers(seed):
    problem = awkward(seed)
    if problem.why_infeasible():
        with pytest.raises(tplib.InfeasibleError):
            _ = random_cost.steps(problem).result
    else:
        assert_same_front(problem)


@pytest.mark.parametrize("offset", [1e11, 1e13, 1e15])
def test_a_large_sum_added_to_every_mean_changes_no_plan(offset):
    problem = random_cost.example()
    shifted = problem.replace(mean=problem.mean + offset)
    assert_same_front(shifted)
    assert (random_cost.steps(shifted).result[0].flow == problem.solve()[0].flow).all()


@pytest.mark.parametrize("big", [1e9, 1e30, 1e200])
@pytest.mark.parametrize("field", ["mean", "sd"])
def test_a_big_m_can_be_walked_and_played(field, big):
    problem = tplib.random_problem("RandomCost", 3, 2, seed=1)
    problem = problem.replace(**{field: np.where(np.eye(3, 2), big, problem.data()[field])})
    assert_same_front(problem)
    for step in random_cost.steps(problem, detail=True):
        charts = step.charts() if step.charts else []
        assert screen_html(Screen("", step.why, charts)).count("<svg") >= len(charts)
    game = your_move(problem)
    while game.question:
        assert game.show_me()
    assert game.result.points == problem.solve().points


def test_the_rounding_of_decimals_makes_no_vertex():
    mean, sd = [[0.1, 0.3], [0, 0.2]], [[1, 3], [3, 1]]  # 0.1 + 0.2 against 0.3 + 0
    problem = tplib.RandomCost(mean, sd, np.ones((2, 2)), [1, 1], [1, 1], 0.9)
    assert {step.state.get("R") for step in random_cost.steps(problem)} == {None, 0, np.inf}
    assert "For R from 0 to ∞" in sweep(problem).still().words


def test_a_table_liked_alike_is_searched_with_no_word_of_floors():
    problem = random_cost.example().replace(preference=np.ones((3, 3)))
    trace = random_cost.steps(problem, detail=True)
    words = [
        *(text for _, text in trace.outline),
        *(step.why + step.state["tableau"].title for step in trace),
    ]
    assert not [text for text in words if "floor" in text.lower()]
    assert trace[-1].why == "The least budget is 119.798."
