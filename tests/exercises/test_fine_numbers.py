"""Verdicts on tables whose numbers are finer than two decimals, or cannot be written out at all."""

import numpy as np
import pytest

import tplib
from tplib import exercises as check
from tplib.papers import random_cost
from tplib.teaching.game import Play

THIRDS = tplib.MinCost([[1, 2, 3, 4], [3, 5, 7, 9], [5, 8, 11, 14]], [10 / 3] * 3, [2, 2, 3, 3])


@pytest.mark.parametrize(
    "start",
    [
        [[2, 1.33, 0, 0], [0, 0.67, 2.67, 0], [0, 0, 0.33, 3]],
        [[2, 1.33, 0, 0], [0, 0.67, 2.66, 0], [0, 0, 0.34, 2.99]],  # worked from supplies of 3.33
    ],
)
def test_rounded_shipments_pass_but_hide_no_stray_one(start):
    assert check.starting_plan(THIRDS, "northwest", start)
    for cell in np.argwhere(np.array(start) == 0):
        stray = np.array(start)
        stray[tuple(cell)] = 0.02
        assert check.starting_plan(THIRDS, "northwest", stray).correct is False


def test_rounding_excuses_no_broken_total():
    best = np.array([[0, 0, 1 / 3, 3], [0, 2 / 3, 8 / 3, 0], [2, 4 / 3, 0, 0]])
    assert check.hand_solution(THIRDS, [best.round(2)])
    best[0, 3] = 3.05
    assert check.hand_solution(THIRDS, [best]).mistake == "row total"


@pytest.mark.parametrize("unit", [1e-3, 1e-4, 1e-7, 1e-3 / 3])
def test_small_costs_are_marked_as_finely_as_they_differ(unit):
    cost = np.array([[225, 153], [225, 157]]) * unit
    problem, flow = tplib.MinCost(cost, [30, 20], [25, 25]), [[25, 5], [0, 20]]
    assert check.prices(problem, flow, ([0, 0], cost[0])).correct is False
    verdict = check.prices(problem, flow, ([0, 4 * unit], cost[0]))
    assert verdict and float(verdict.message.split()[-1][:-1]) == pytest.approx(-4 * unit, rel=0.3)
    assert check.reduced_costs(problem, flow, [[0, 0], [-4 * unit, 0]])
    assert check.reduced_costs(problem, flow, [[0, 0], [0, 0]]).correct is False
    assert check.cost_range(problem, (1, 1), (221 * unit, None))
    assert check.cost_range(problem, (1, 1), (225 * unit, None)).correct is False
    assert check.one_more_unit(problem, (1, 1), 225 * unit)
    assert check.one_more_unit(problem, (1, 1), 221 * unit).correct is False


def test_close_points_of_a_front_are_not_interchangeable():
    problem = tplib.TimeCost([[1], [2]], [[0.228], [0.225]], [1, 1], [1])
    assert check.front(problem, [(1, 0.228), (2, 0.225)])
    assert check.front(problem, [(1, 0.23), (2, 0.23)])
    for wrong in ([(1, 0.225), (2, 0.228)], [(1, 0.228), (2, 0.228)], [(1, 0.228), (1, 0.228)]):
        assert check.front(problem, wrong).correct is False


@pytest.mark.parametrize("price", [121, 1234567])
def test_the_tying_r_follows_from_the_numbers_in_its_question(price):
    problem = tplib.RandomCost([[price + 0.02], [price + 0.13]], [[3], [1]], [[1], [1]], [90, 90], [90], 0.95)
    play, asked = Play(random_cost.steps(problem)), 0
    while play.question:
        if play.question.kind != "the tying R":
            play.show_me()
            continue
        points = [part.split(")")[0].split(",") for part in play.question.text.split("(")[1:]]
        (E1, V1), (E2, V2) = np.array(points, float)
        assert play.answer(float(f"{1.645 * (V1 - V2) / (E2 - E1):.4g}"))
        asked += 1
    assert asked > 2
