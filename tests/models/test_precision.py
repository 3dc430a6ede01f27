"""Big Ms, small differences and unlimited supplies get the answers of exact arithmetic."""

import os
import sys
from fractions import Fraction
from functools import partial

import numpy as np
import pytest

import tplib
from tests import exact, naive
from tplib.models.base import normal_quantile

SEEDS = range(int(os.environ.get("TPLIB_SEEDS", 40)))
each_seed = pytest.mark.parametrize("seed", SEEDS)
LARGEST = sys.float_info.max


def hard_costs(rng, shape):
    """Return small costs, with some mixture of a large offset, big Ms, specks and closed routes."""
    cost = rng.integers(rng.choice([0, -5]), 20, shape) * rng.choice([1, 0.01, 1 / 3, 1e-30])
    if rng.random() < 0.3:
        cost += rng.choice([1e11, 1e15, -1e13])
    for _ in range(rng.integers(3)):
        odd = rng.choice([1e9, 1e15, 1e20, 1e30, -1e30, 1e300, LARGEST, 1e-300, np.inf])
        cost[rng.random(shape) < rng.choice([0.2, 0.6])] = odd
    return cost


def margins(rng, m, n):
    demand = rng.integers(0, 6, n)
    total = demand.sum() + rng.choice([0, 0, 5])
    return rng.multinomial(total, np.full(m, 1 / m)), demand


def test_the_textbook_big_m():
    for big in (1e9, 1e30, LARGEST):
        cost = [[10, 2, 20, 11], [12, 7, 9, 20], [4, 14, 16, big]]
        plan = tplib.MinCost(cost, [15, 25, 10], [5, 15, 15, 15]).solve()
        assert plan.point == (460,)
        assert plan.source_prices @ [15, 25, 10] + plan.destination_prices @ [5, 15, 15, 15] == 460


@each_seed
@pytest.mark.parametrize("size", [4, 9, 60])
def test_least_cost_is_exact_and_its_prices_prove_it(seed, size):
    rng = np.random.default_rng([seed, size])
    m, n = rng.integers(size // 3, size + 1, 2)
    cost, (supply, demand) = hard_costs(rng, (m, n)), margins(rng, m, n)
    if seed % 4 == 0:  # more digits than a float holds
        supply, demand = supply * 2**52 + rng.integers(3, 9, m), demand * 2**52 + rng.integers(0, 2, n)
    least = exact.least_cost(cost, supply, demand)
    problem = tplib.MinCost(cost, supply, demand)
    if least is None:
        with pytest.raises(tplib.InfeasibleError):
            problem.solve()
        return
    plan = problem.solve()
    assert exact.cost_of(cost, plan.flow) == least
    assert problem.evaluate(plan.flow).point == plan.point
    assert exact.cost_of(cost, tplib.MaxProfit(-cost, supply, demand).solve().flow) == least
    if abs(least) < LARGEST:
        assert plan.point[0] == pytest.approx(float(least), rel=1e-13, abs=0)

    u, v = plan.source_prices, plan.destination_prices
    assert (u <= 0).all() and not np.isnan(v).any()
    assert not u[plan.flow.sum(axis=1) < supply].any()
    dearest = float(np.abs(cost[plan.flow > 0]).max(initial=0))
    if dearest < 1e305 and np.abs(cost[cost < 0]).max(initial=0) <= dearest:
        assert np.abs([*u, *v[demand > 0]]).max() / (2 * (m + n)) <= dearest  # no needless M
        for i, j in np.argwhere(problem.is_open):
            reduced = Fraction(cost[i, j]) - Fraction(u[i]) - Fraction(v[j])
            rounding = 2e-16 * abs(u[i]) + 2e-16 * abs(v[j])
            assert reduced >= -rounding and (reduced <= rounding or not plan.flow[i, j])


@each_seed
def test_time_cost_keeps_every_point_beside_large_costs(seed):
    rng = np.random.default_rng(seed)
    time, (supply, demand) = rng.integers(1, 9, (4, 5)), margins(rng, 4, 5)
    cost = rng.integers(0, 20, (4, 5)) + rng.choice([0, 1e13])
    cost[rng.random((4, 5)) < 0.15] = rng.choice([1e14, np.inf])
    expected = []
    for limit in range(9):
        least = exact.least_cost(np.where(time <= limit, cost, np.inf), supply, demand)
        if least is not None and (not expected or least < expected[-1][1]):
            expected.append((limit, least))
    if expected:
        assert tplib.TimeCost(time, cost, supply, demand).solve().points == expected


@each_seed
def test_time_cost_is_exact_at_each_of_its_times(seed):
    rng = np.random.default_rng(seed)
    m, n = [(4, 5), (30, 40)][seed % 2]
    time, cost, (supply, demand) = rng.integers(1, 9, (m, n)), hard_costs(rng, (m, n)), margins(rng, m, n)
    if exact.least_cost(cost, supply, demand) is None:
        return
    for plan in tplib.TimeCost(time, cost, supply, demand).solve():
        quick = np.where(time <= plan.point[0], cost, np.inf)
        assert exact.cost_of(cost, plan.flow) == exact.least_cost(quick, supply, demand)


@each_seed
def test_random_cost_is_exact_beside_large_means_and_spreads(seed):
    rng = np.random.default_rng(seed)
    mean, sd = hard_costs(rng, (3, 3)), rng.integers(0, 9, (3, 3)) * rng.choice([1, 0.1, 1e-9])
    sd[rng.random((3, 3)) < rng.choice([0, 0.3, 0.7])] = rng.choice([1e9, 1e30, 1e200])
    supply, demand = rng.integers(1, 5, 3), rng.integers(0, 4, 3)
    liking = rng.choice([0.5, 1], (3, 3), p=[0.2, 0.8])
    problem = tplib.RandomCost(mean, sd, liking, supply, demand, rng.choice([0.5, 0.9, 0.999]))
    budget = partial(exact.budget_of, mean, sd, normal_quantile(problem.alpha))
    if not naive.whole_plans(problem.is_open, supply, demand):
        with pytest.raises(tplib.InfeasibleError):
            problem.solve()
        return
    last_digit = Fraction(np.abs([*mean[mean != 0], *sd[sd != 0], 1]).min()) / 2**52
    for plan in problem.solve():
        rivals = naive.whole_plans(problem.is_open & (liking >= plan.point[1]), supply, demand)
        least = min(map(budget, rivals))
        assert budget(plan.flow) - least <= last_digit
        assert problem.evaluate(plan.flow).point == plan.point
        if abs(least) < 1e300:
            assert plan.point[0] == pytest.approx(float(least), rel=1e-12, abs=0)


@pytest.mark.parametrize("large", [1e11, 1e15])
def test_small_differences_between_large_costs(large):
    cost, ones = large + 2 * np.eye(2), np.ones((2, 2))
    assert tplib.MinCost(cost, [1, 1], [1, 1]).solve().point == (2 * large,)
    assert tplib.RandomCost(cost + 1, 0 * ones, ones, [1, 1], [1, 1], 0.9).solve().points == [
        (2 * large + 2, 1)
    ]


@each_seed
@pytest.mark.parametrize("name", ["Bottleneck", "TwoStageSurplus", "TwoStageInterval", "TimeCost"])
def test_small_differences_between_large_times(name, seed):
    problem = tplib.random_problem(name, 3, 4, seed % 10)
    offset, step = [(1e11, 0.125), (2e12, 0.25), (1e13, 1), (1e15, 1)][seed // 10 % 4]
    is_time = [goal.name != "cost" for goal in problem.goals]
    expected = [
        tuple(offset + step * x if shifts and x else x for shifts, x in zip(is_time, plan.point))
        for plan in naive.plans_of(problem.solve())
    ]
    found = problem.replace(time=offset + step * problem.time).solve()
    assert [plan.point for plan in naive.plans_of(found)] == expected


def test_the_largest_time_opens_no_closed_route():
    time, ones = [[LARGEST, np.inf], [1, 1]], np.ones((2, 2))
    for make in (
        partial(tplib.Bottleneck, time),
        partial(tplib.RoutePreference, time, time, ones, alpha=0.9),
    ):
        assert naive.plans_of(make([2, 2], [2, 2]).solve())[0].flow.tolist() == [[2, 0], [0, 2]]
        with pytest.raises(tplib.InfeasibleError, match="D2 needs 3"):
            make([2, 2], [1, 3]).solve()


@each_seed
def test_uncertain_cost_takes_a_big_m_as_a_closed_route(seed):
    problem = tplib.random_problem("UncertainCost", 4, 4, seed)
    big, closed = (np.where(np.eye(4), value, problem.cost / 100) for value in (1e30, np.inf))
    assert problem.replace(cost=big).solve().point == pytest.approx(
        problem.replace(cost=closed).solve().point
    )


@pytest.mark.parametrize("seed", SEEDS[::3])  # the naive answers are slow here
def test_an_unlimited_amount_acts_as_a_large_one(seed):
    rng = np.random.default_rng(seed)
    table, unit = rng.integers(1, 20, (3, 4)), rng.choice([1, 0.25, 0.1, 1 / 3])
    supply, demand = rng.integers(1, 6, 3) * unit, rng.integers(1, 6, 4) * unit
    low = np.minimum(supply, rng.integers(0, 2, 3) * unit)
    huge = float(rng.choice([99999, 1e12, 1e15, 2.0**63, 1e30, 1e300, LARGEST]))
    count = 1 if huge == LARGEST else rng.integers(1, 3)

    def problems(amount):
        held, needed = np.append([amount] * count, supply[count:]), np.append(amount, demand[1:])
        for model, tables in [
            (tplib.MinCost, [table]),
            (tplib.MaxProfit, [table]),
            (tplib.Bottleneck, [table]),
            (tplib.TimeCost, [table, table[::-1]]),
        ]:
            yield model(*tables, held, demand)
            yield model(*tables, held, demand).balanced()
            yield model(*tables, supply, needed).balanced()
        yield tplib.RoutePreference(table, table, table[::-1] / 20, held, demand, 0.9)
        yield tplib.TwoStageSurplus(table, held, demand)
        yield tplib.TwoStageInterval(table, np.column_stack([low, held]), demand)

    for unlimited, large in zip(problems(huge), problems(100.0)):
        naive.assert_matches(unlimited.solve, naive.points(large))
    balanced = tplib.MinCost(table, np.append(huge, supply[1:]), demand).balanced()
    assert balanced.balanced() == balanced


@each_seed
def test_small_amounts_count_beside_large_ones(seed):
    rng = np.random.default_rng(seed)
    table = rng.integers(1, 20, (3, 4)).astype(float)
    supply, demand = (
        np.array([float(f"{rng.integers(1, 99)}e{rng.choice([-20, -1, 0, 14])}") for _ in range(count)])
        for count in (3, 4)
    )
    supply[0] = float(f"{5 * demand.max():.2g}")
    assert tplib.Bottleneck(table, supply, demand).solve().point == (exact.least_time(table, supply, demand),)
    plan = tplib.MinCost(table, supply, demand).solve()
    assert plan.point[0] == pytest.approx(float(exact.least_cost(table, supply, demand)), rel=1e-13, abs=0)
    np.testing.assert_allclose(plan.flow.sum(axis=0), demand, rtol=1e-13)


def test_an_unlimited_supply_excuses_no_unmet_demand():
    problem = tplib.MinCost([[1, 9], [9, 1]], [1e30, 5], [3, 6]).balanced()
    assert problem.solve().point == (17,)
    with pytest.raises(tplib.InputError, match="D2 receives 5"):
        problem.evaluate([[3, 0, 1e30], [0, 5, 0]])


def test_the_surplus_is_the_users():
    assert tplib.MinCost(np.ones((2, 2)), [99999, 5], [3.5, 4]).balanced().demand[-1] == 99996.5


@pytest.mark.parametrize("model", [tplib.MinCost, tplib.Bottleneck, tplib.TwoStageSurplus])
def test_whole_totals_past_the_limit_are_refused(model):
    for supply, demand in [
        ([2**62, 5], [2**62, 6]),
        ([10**30, 5], [10**30, 6]),
        ([2**62, 2**60 + 1], [1, 2**60]),
    ]:
        with pytest.raises(tplib.InputError, match=r"2\^61"):
            model([[1, 9], [9, 1]], supply, demand)
    for unlimited in (sys.maxsize, 10**30):
        assert naive.plans_of(model([[1, 9], [9, 1]], [unlimited, 5], [3, 6]).solve())[0].point[0] in (9, 17)


@each_seed
@pytest.mark.parametrize("dtype", [np.float32, np.float16])
def test_normalised_short_floats_are_balanced(seed, dtype):
    rng = np.random.default_rng(seed)
    table = rng.integers(1, 20, (5, 7))
    supply, demand = rng.random(5).astype(dtype), rng.random(7).astype(rng.choice([dtype, float]))
    supply, demand = supply / supply.sum(), demand / demand.sum()
    problem = tplib.MinCost(table, supply, demand)
    plan = problem.solve()
    assert problem.balanced() == problem
    np.testing.assert_allclose(plan.flow.sum(axis=1), supply, rtol=4 * np.finfo(dtype).eps, atol=1e-7)
    problem.evaluate(plan.flow.astype(dtype))
    assert tplib.TwoStageSurplus(table, supply, demand).solve().best.point[1] == 0
    assert tplib.TwoStageInterval(table, np.column_stack([supply, supply]), demand).solve()[0].point[1] == 0
    with pytest.raises(tplib.InfeasibleError):
        tplib.MinCost(table, supply, demand * dtype(1.01)).solve()


def test_short_floats_are_read_as_typed():
    problem = tplib.MinCost(np.ones((3, 3)), np.float32([0.1, 0.2, 0.7]), np.float32([0.3, 0.3, 0.4]))
    assert problem.supply.tolist() == [0.1, 0.2, 0.7] and problem.solve().point == (1,)


def test_an_objective_that_cancels_to_nearly_nothing_is_still_solved():
    """HiGHS then calls its own optimum unknown."""
    cost = np.array([[-1, 2, -1], [6, 0, 1], [0, 6, 5], [3, 4, -1]])
    plan = tplib.MinCost(cost / 3, np.array([4, 1, 4, 2]) / 3, np.array([1, 3, 4]) / 3).solve()
    assert plan.point[0] == pytest.approx(exact.least_cost(cost, [4, 1, 4, 2], [1, 3, 4]) / 9, abs=1e-12)
