"""A slip made by hand gets its own name, so that the reason given for a wrong answer is the true one."""

from math import log, pi, sqrt

import pytest
from scipy.stats import norm

import tplib
from tests.papers.test_games import at
from tplib import exercises as check
from tplib.distributions import Linear
from tplib.papers import classical, time_cost
from tplib.teaching.game import Play

PHI, SURE = norm.cdf, norm.cdf(2)  # so K = 2
H = sqrt(3) / pi * log(9)  # at β = 0.9

PLAIN = tplib.MinCost([[4, 6], [9, 3]], [30, 20], [25, 25])  # u = (0, −3) and v = (4, 6)
SALES = tplib.MaxProfit([[4, 6], [9, 3]], [30, 20], [25, 25])
PLAN = [[25, 5], [0, 20]]
ROADS = tplib.RoutePreference([[5, 3, 20]], [[1, 3, 1.5]], [[0.5, 0.8, 0.1]], [9], [2, 3, 0], SURE)
LOADS = [[2, 3, 0]]  # with the promised times 7 and 9
COAL = tplib.UncertainCost([[3]], [[1]], [40], [3], [10], [2], SURE, 0.9)
PRICES = tplib.RandomCost([[2], [4], [7]], [[3], [2], [1]], [[1]] * 3, [4, 4, 4], [5], SURE)
ORDER = [[2], [3], [0]]  # E = 16 and V = 72
BARNS = tplib.TwoStageSurplus([[2], [4], [6], [9]], [5, 5, 10, 10], [22])
DAIRIES = tplib.TwoStageInterval([[1], [2]], [(1, 6), (2, 8)], [9])

SLIPS = [
    (check.safe_time, (10, 3, SURE), {"variances": 28, "sign of margin": 4, "margin alone": 6}),
    (check.score, (PLAIN, PLAN), {"no shipments": 4 + 6 + 3}),
    (check.score, (SALES, PLAN), {"no shipments": 4 + 6 + 3, "sign": -190}),
    (
        check.score,
        (ROADS, LOADS),
        {
            "weighted times": (14 + 27, 0.5),
            "time × load": (27, 0.5),
            "added times": (16, 0.5),
            "best route": (9, 0.8),
            "average": (9, 0.65),
            "product": (9, 0.4),
            "unused route": (9, 0.1),
        },
    ),
    (
        check.score,
        (PRICES, ORDER),
        {
            "no margin": (16, 1),
            "no root": (16 + 2 * 72, 1),
            "added spreads": (16 + 2 * (6 + 6), 1),
            "σ²x": (16 + 2 * sqrt(18 + 12), 1),
            "no K": (16 + sqrt(72), 1),
        },
    ),
    (check.prices, (PLAIN, PLAN), {"order": ([4, 6], [0, -3]), "v − u": ([0, 3], [4, 6])}),
    (
        check.reduced_costs,
        (PLAIN, PLAN),
        {
            "other convention": [[0, 0], [-8, 0]],
            "only u + v": [[0, 0], [1, 0]],
            "sign of v": [[0, 0], [16, 0]],
        },
    ),
    (
        check.one_more_unit,
        (PLAIN, (2, 1)),
        {"direct route": 9, "reduced cost": 8, "sign": -1, "new total": 191},
    ),
    (
        check.cost_range,
        (tplib.MinCost([[3, 6, 9], [12, 1, 5], [4, 2, 11]], [45, 55, 25], [30, 50, 45]), (2, 3)),
        {"changes only": (-1, 4), "swapped": (5 - 4, 5 + 1)},  # the cost 5 may fall by 1, or rise by 4
    ),
    (
        check.promised_times,
        (ROADS,),
        {
            "variances": [[7, 21, 24.5]],
            "variance": [[6, 12, 22.25]],
            "no K": [[6, 6, 21.5]],
            "sign of margin": [[3, -3, 17]],
            "no margin": [[5, 3, 20]],
        },
    ),
    (check.swap, (ROADS, (1, 1), (1, 2)), {"K for α": 1, "complement": PHI(-1), "variances": PHI(2 / 8)}),
    (
        check.chance_all_on_time,
        (ROADS.replace(sd=[[2, 3, 1]], mean=[[4, 3, 20]]), LOADS),
        {
            "α itself": SURE,
            "α for every route": SURE**2,
            "variances": PHI(5 / 4) * PHI(6 / 9),
            "complement": 1 - PHI(5 / 2) * SURE,
        },
    ),
    (
        check.mu_bar,
        (tplib.FlexibleQuantities([[2]], [[0]], [(4, 9)], [(3, 6)], 0.9),),
        {"one side": 6 / 5, "other side": 6 / 3, "wrong end": 2 / 8, "upside down": 8 / 6},
    ),
    (
        check.score,
        (tplib.JointChance(**ROADS.data()), LOADS),
        {
            "route by route": (9, 0.5),
            "equal shares": (3 + 3 * norm.ppf(sqrt(SURE)), 0.5),
            "no margin": (5, 0.5),
        },
    ),
    (check.stage_two_bound, (BARNS.replace(supply=[5, 5, 15, 5]),), {"first source": 2, "last source": 9}),
    (
        check.stage_rows,
        (DAIRIES,),
        {"whole maximum": [1, 2, 6, 8, 5], "minimum twice": [1, 2, 6, 8, 8], "dummy": [1, 2, 5, 6, 6]},
    ),
    (
        check.operational_law,
        (Linear(0, 10), Linear(0, 20), 0.8),  # read at β they give 8 and 16, and at 1 − β, 2 and 4
        {
            "β both times": (24, -8),
            "1 − β both times": (12, 4),
            "swapped": (6, -14),
            "expected values": (15, -5),
        },
    ),
    (
        check.limits,
        (COAL, "supply"),
        {"sign of margin": [46], "variances": [22], "no K": [37], "no margin": [40]},
    ),
    (
        check.limits,
        (COAL, "demand"),
        {
            "K for H": [10 + 2 * 1.2816],
            "sign of margin": [10 - 2 * H],
            "no √3/π": [10 + 2 * log(9)],
            "base 10": [10 + 2 * H / log(10)],
            "variances": [10 + 4 * H],
        },
    ),
    (
        check.price_of_belief,
        (COAL, 0.99),  # the price is 3, and H rises to 2.5334
        {
            "K for H": 3 * 2 * (2.3263 - 1.2816),
            "no spreads": 3 * (2.5334 - H),
            "whole margin": 3 * 2 * 2.5334,
            "new total": 3 * (10 + 2 * 2.5334),
        },
    ),
    (
        check.marginal_costs,
        (PRICES, (1, 1), 10),
        {
            "totals": [38, 112, 222],
            "σ²x": [38, 38, 38],
            "growth 1, 2, 3": [38, 56, 74],
            "derivative": [56, 92, 128],
            "second unit first": [74, 110, 146],
            "σ for σ²": [26, 38, 50],
            "no K": [29, 47, 65],
            "no R": [20, 56, 92],
        },
    ),
    (
        check.chance_within,
        (PRICES, ORDER, 30),
        {
            "no root": PHI(14 / 72),
            "added spreads": PHI(14 / 12),
            "σ²x": PHI(14 / sqrt(30)),
            "complement": PHI(-14 / sqrt(72)),
            "no Φ": 14 / sqrt(72),
        },
    ),
    (
        check.gap_corner,
        (PRICES, 10),  # the gap runs from (19, 53) to (32, 20)
        {
            "rectangle": (19, 20, 19 + 2 * sqrt(20)),
            "no K": (22.3, 20, 22.3 + 2 * sqrt(20)),
            "steadiest plan": (32, 20, 32 + 2 * sqrt(20)),
            "no root": (25.6, 20, 65.6),
        },
    ),
    (check.grid_size, (4, 40_000, 0.005), {"spacing": 47, "factor too small": 462, "rounded down": 23}),
]


@pytest.mark.parametrize(("checker", "question", "slips"), SLIPS, ids=[row[0].__name__ for row in SLIPS])
def test_a_slip_gets_its_own_name(checker, question, slips):
    assert {name: checker(*question, answer).mistake for name, answer in slips.items()} == {
        name: name for name in slips
    }


def test_a_right_corner_is_compared_with_the_better_end():
    verdict = check.gap_corner(PRICES, 10, (25.6, 20, 34.54))
    assert verdict and "33.56" in verdict.message and "skip the gap" in verdict.message


def test_prices_that_fit_a_degenerate_optimum_must_also_prove_it():
    problem, plan = tplib.MinCost([[1, 5], [4, 2]], [5, 5], [5, 5]), [[5, 0], [0, 5]]
    assert check.prices(problem, plan, ([0, 0], [1, 2]), dual=True)
    assert check.prices(problem, plan, ([0, -9], [1, 11]), dual=True).mistake == "not dual"
    assert check.prices(
        problem, [[0, 5], [5, 0]], ([0, 3], [1, 5]), dual=True
    )  # no optimum, so nothing to prove


def test_a_losing_weight_is_shown_both_scores():
    message = check.winning_weight([(5, 0.25), (7, 0.5), (8, 0.75)], (7, 0.5), 8).message
    assert "(7, 0.5) scores 3, but (8, 0.75) scores 2" in message


def test_a_wrong_first_limit_is_told_on_which_side_it_lies():
    play = Play(time_cost.steps(tplib.TimeCost([[2], [5], [8]], [[3], [2], [1]], [4, 4, 4], [6])))
    assert "No route takes 3" in play.answer(3).message
    assert "Within 2 there is no plan" in play.answer(2).message
    assert "a plan within 8, but also within less" in play.answer(8).message


def test_a_tie_of_penalties_names_just_the_other_tied_lines():
    problem = tplib.MinCost([[3, 6, 9], [12, 1, 5], [4, 2, 11]], [45, 55, 25], [30, 50, 45])
    assert "(tied with D3)" in classical.steps(problem, start="vogel")[1].why


def test_the_words_around_a_pivot_are_true():
    problem = tplib.MinCost([[4, 1], [2, 6]], [30, 20], [25, 25])
    assert "most negative" in at(classical.steps(problem), "the entering cell").question.text
    assert "After 1 pivot the cost is 85" in check.hand_solution(problem, [PLAN, [[5, 25], [20, 0]]]).message


def test_the_score_names_the_kind_of_move_that_needed_most_help():
    play = Play(classical.steps(PLAIN))
    while play.question:
        if play.question.kind == "the starting amount" or not play.moves:
            play.hint()
        play.answer(play.question.default)
    assert "Practise the starting amount: 3 of 3" in play.summary()
