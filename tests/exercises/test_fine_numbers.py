"""Verdicts on tables whose numbers are finer than two decimals, or cannot be written out at all."""

import re

import numpy as np
import pytest

import tplib
from tplib import exercises as check
from tplib.papers import random_cost, three_criteria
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


def test_a_start_worked_from_rounded_quantities_may_ship_their_leftover():
    problem = tplib.MinCost([[1, 2], [3, 4], [5, 6]], [20 / 3, 20 / 3, 10], [40 / 3, 10])
    assert check.starting_plan(problem, "northwest", [[6.67, 0], [6.66, 0.01], [0, 9.99]])


def test_potentials_of_ordinary_size_may_be_rounded_and_small_ones_are_asked_for_more():
    flow, quantities = [[25, 5], [0, 20]], ([30, 20], [25, 25])
    verdict = check.prices(tplib.MinCost([[4.125, 6], [5, 3]], *quantities), flow, ([0, -3], [4.13, 6]))
    assert verdict and verdict.message.endswith("is 0.")
    small = tplib.MinCost(np.array([[1, 5], [4, 2]]) / 60, *quantities)
    assert "give 3 decimals" in check.prices(small, flow, ([0, -0.05], [0.02, 0.08])).message


@pytest.mark.parametrize("seed", range(30))
def test_close_times_get_the_verdicts_of_whole_ones(seed):
    rng = np.random.default_rng(seed)
    times = rng.integers(2100, 2115, (3, 2))
    model, quantities, checkers = [
        (tplib.TwoStageSurplus, ([7, 4, 5], [5, 4]), [check.surplus_pairs]),
        (
            tplib.TwoStageInterval,
            ([(1, 5), (2, 7), (1, 2)], [5, 4]),
            [check.one_way_pairs, check.two_way_pairs],
        ),
    ][seed % 2]
    whole, fine = model(times, *quantities), model(times / 1000, *quantities)
    front = np.array(whole.solve().points)
    for answer in (
        front,
        front[::-1],
        front[:1],
        front[1:],
        front[[0, 0]],
        rng.choice(times.ravel(), (1, 2)),
    ):
        for checker in checkers:
            assert checker(fine, answer / 1000).correct == checker(whole, answer).correct


def test_close_or_small_values_are_not_taken_for_each_other():
    flow, quantities = [[25, 5], [0, 20]], ([30, 20], [25, 25])
    close, small = (tplib.Bottleneck(t, *quantities) for t in ([[4.121, 4.126], [5, 3]], [[0.004] * 2] * 2))
    assert check.score(close, flow, 4.13) and check.score(small, flow, 0.004)
    barely = tplib.FlexibleQuantities([[3]], [[0]], [(0, 30)], [(29, 29)], 0.9)
    assert check.score(barely, [[29]], (3, 0.03)) and check.score(barely, [[29]], (3, 0)).correct is False
    layers = tplib.ThreeCriteria([[2.121], [2.124]], [[0], [0]], [[0.4], [0.8]], [(4, 4)] * 2, [(3, 3)], 0.9)
    assert check.layer_points(layers, 0.8, [(2.124, 1)]) and check.layer_points(layers, 0.8, [(2.12, 1)])
    thirds = tplib.TwoStageInterval([[2, 22 / 3]], [(5, 12)], [5, 5])
    assert check.one_way_pairs(thirds, [(7.33, 2), (2, 7.33)])
    for verdict in (
        check.score(close, flow, 4.121),
        check.score(small, flow, 0),
        check.layer_points(layers, 0.8, [(2.121, 1)]),
        check.front(tplib.TwoStageSurplus([[0.002], [0.005]], [10, 10], [10]), [(0, 0), (0, 0)]),
        check.one_way_pairs(thirds, [(7.33, 2), (7.33, 2), (2, 7.33)]),
        check.weights(tplib.TwoStageSurplus([[2], [5]], [10, 10], [3.3]), [10, 33]),
    ):
        assert verdict.correct is False


def test_rounding_that_is_not_the_students_is_not_held_against_them():
    assert check.promised_times(tplib.RoutePreference([[300]], [[60]], [[1]], [5], [5], 0.95), [[398.7]])
    assert check.chance_within(tplib.RandomCost([[0.1]], [[0]], [[1]], [3], [3], 0.9), [[3]], 0.3, 1)
    points = [(12.51, 0.25), (12.54, 0.5), (20, 0.75)]
    assert "(12.54, 0.5)" in check.winning_weight(points, points[1], 0.05).message


def test_one_wide_spread_excuses_no_other_route():
    problem = tplib.RoutePreference([[300, 5]], [[6000, 1]], [[1, 1]], [5], [2, 3], 0.95)
    assert check.promised_times(problem, [[10170, 6.645]])
    assert check.promised_times(problem, [[10170, 7]]).correct is False


def test_times_that_a_game_asks_to_compare_are_shown_apart():
    problem = tplib.ThreeCriteria([[10.3], [9.4]], [[0.3], [1]], [[0.5], [0.5]], [(4, 4)] * 2, [(3, 3)], 0.9)
    play, tables = Play(three_criteria.steps(problem)), []
    while play.question:
        tables += [play.question.tableau] if play.question.kind == "a level's least time" else []
        play.show_me()
    assert tables and all(
        len({f"{t:.{table.digits - 2}g}" for t in table.corner.flat}) == 2 for table in tables
    )


def test_a_gap_is_skipped_by_the_numbers_in_its_question():
    problem = tplib.RandomCost(
        [[17, 10], [11, 5]], [[4, 1], [3, 6]], np.ones((2, 2)), [36, 38], [24, 25], 0.95
    )
    play, sums = Play(random_cost.steps(problem)), []
    while play.question:
        sums += re.findall(r"([\d.]+) \+ ([\d.]+) × √([\d.]+) = ([\d.]+\d)", play.show_me().message)
    assert len(sums) > 4
    for mean, K, variance, budget in np.array(sums, float):
        assert mean + K * variance**0.5 == pytest.approx(budget, abs=0.011)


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
