"""Bad input is named, infeasible input is explained, and problems are values."""

import dataclasses
import pickle
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from scipy import stats

import tplib
from tplib.distributions import Linear, Normal, Zigzag
from tplib.models import MODELS
from tplib.papers import flexible_quantities, random_cost, route_preference, two_stage, uncertain_cost

ROUTES, FLEXIBLE, COAL = route_preference.example(), flexible_quantities.example(), uncertain_cost.example()


@pytest.mark.parametrize(
    ("problem", "change", "message"),
    [
        (ROUTES, {"alpha": 95}, "write 0.95"),
        (ROUTES, {"alpha": 0.4}, "0.5 ≤ alpha < 1"),
        (ROUTES, {"sd": [[0, 0, 0], [0, 0, -1], [0, 0, 0]]}, "sd at row 2, column 3 is -1"),
        (ROUTES, {"mean": [[1, 1, np.nan]] * 3}, "mean at row 1, column 3 is nan"),
        (ROUTES, {"mean": [[1, 1, "x"]] * 3}, "row 1, column 3 is 'x'"),
        *(
            (ROUTES, {"mean": [[1, 1, kind(10**400)]] * 3}, "row 1, column 3 .* must be a number")
            for kind in (int, Fraction, Decimal)
        ),
        (ROUTES, {"mean": [[1, 1, Decimal("NaN")]] * 3}, "mean at row 1, column 3 is nan"),
        (ROUTES, {"mean": [[1, 1, 1], [1, 1], [1, 1, 1]]}, "row 2, has 2 entries"),
        (ROUTES, {"preference": np.full((3, 3), 2)}, "between 0 and 1"),
        (ROUTES, {"supply": [1, 2]}, "one number per source"),
        (ROUTES, {"sources": ["A", "A", "B"]}, "names must differ"),
        (ROUTES, {"gamma": 1}, "has no gamma"),
        (FLEXIBLE, {"supply_range": [(10, 14), (18, 12), (5, 8)]}, "supply_range of source 2 is 18, 12"),
        (
            FLEXIBLE,
            {"demand_range": [(12, 15.5), (6, 8), (10, 13)]},
            r"destination 1 \(high end\) is 15.5.*whole",
        ),
        (COAL, {"supply_sd": [1, 1, -2, 1]}, "supply_sd of source 3 is -2"),
        (COAL, {"beta": [0.9] * 5 + [1]}, "beta of destination 6 is 1"),
        (random_cost.example(), {"demand": [6, 6, 0.5]}, "demand of destination 3 is 0.5"),
    ],
)
def test_bad_input_names_the_entry(problem, change, message):
    with pytest.raises(tplib.InputError, match=message):
        problem.replace(**change)


@pytest.mark.parametrize(
    ("problem", "message"),
    [
        (tplib.MinCost([[1]], [1], [1 + 1e-9]), "total demand is 1.000000001, but"),
        (tplib.MinCost([[1]], [3], [5]), "total demand is 5, but total supply is only 3"),
        (tplib.Bottleneck([[1, 1], [None, None]], [5, 9], [3, 4]), r"D1 and D2 need 7.*\(S1\) holds 5"),
        (COAL.replace(alpha=0.9999, beta=0.9999), r"total demand is 119\.08.*total supply is only 102\.96"),
        (
            two_stage.interval_example().replace(supply_range=[(30, 40)] * 3),
            "total 90, but total demand is only 47",
        ),
    ],
)
def test_infeasibility_can_be_checked_by_hand(problem, message):
    with pytest.raises(tplib.InfeasibleError, match=message):
        problem.solve()


def test_evaluate_names_the_broken_constraint():
    problem = tplib.MinCost([[1, None], [2, 3]], [5, 5], [4, 4])
    for flow, message in [
        ([[4, 1], [0, 3]], "S1 → D2 is closed"),
        ([[2, 0], [2, 4]], "S2 ships 6"),
        ([[3, 0], [0, 4]], "D1 receives 3"),
    ]:
        with pytest.raises(tplib.InputError, match=message):
            problem.evaluate(flow)


def test_size_limits_are_named():
    with pytest.raises(tplib.InputError, match="10 million"):
        tplib.MinCost(np.broadcast_to(1.0, (4000, 4000)), [1], [1])
    with pytest.raises(tplib.InputError, match="limit .* is 400"):
        route_preference.steps(tplib.random_problem("RoutePreference", 21, 20, 0))


def test_problems_are_frozen_values():
    with pytest.raises(dataclasses.FrozenInstanceError):
        ROUTES.alpha = 0.9
    with pytest.raises(ValueError, match="read-only"):
        ROUTES.mean[0, 0] = 1
    assert pickle.loads(pickle.dumps(ROUTES)) == ROUTES != ROUTES.replace(alpha=0.9)


def test_frames_keep_their_labels_and_are_matched_by_them():
    pd = pytest.importorskip("pandas")
    cost = pd.DataFrame([[1, 2], [3, 4]], index=["a", "b"], columns=["x", "y"])
    problem = tplib.MinCost(cost, pd.Series({"b": 7, "a": 5}), pd.Series({"y": 1, "x": 2}))
    assert problem == tplib.MinCost(
        [[1, 2], [3, 4]], [5, 7], [2, 1], sources=["a", "b"], destinations=["x", "y"]
    )


def test_balancing_adds_the_right_dummy():
    assert tplib.MinCost([[2]], [3], [5]).balanced().supply.tolist() == [3, 2]
    assert tplib.Bottleneck([[2]], [5], [3]).balanced().destinations == ("D1", "Dummy")


def test_ranges_a_billion_wide_give_exact_fractions():
    problem = tplib.FlexibleQuantities([[1]], [[0]], [(0, 10**9)], [(0, 10**9 + 1)], 0.5)
    assert problem.solve().points == [(1, Fraction(500_000_000, 10**9 + 1))]


def test_crisp_equivalent_takes_any_regular_distribution():
    crisp = tplib.crisp_equivalent(
        [[Zigzag(1, 2, 7), stats.expon(scale=4)]],
        [stats.uniform(30, 10)],
        [Linear(10, 20), Normal(5, 1)],
        0.9,
        [0.8, 0.5],
    )
    np.testing.assert_allclose([*crisp.cost[0], *crisp.supply, *crisp.demand], [3, 4, 31, 18, 5])


@pytest.mark.parametrize("name", MODELS)
@pytest.mark.parametrize("shape", [(1, 1), (1, 4), (4, 1), (3, 3), (4, 5), (12, 12)])
def test_random_problems_are_feasible_and_repeatable(name, shape):
    problem = tplib.random_problem(name, *shape, seed=7)
    assert problem == tplib.random_problem(MODELS[name], *shape, seed=7) and problem.shape == shape
    result = problem.solve()
    assert not isinstance(result, tplib.Front) or len(result) >= (2 if shape in ((3, 3), (4, 5)) else 1)
