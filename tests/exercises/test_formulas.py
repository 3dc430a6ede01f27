"""Each topic's hand calculations, against answers worked out here."""

import itertools
import math
from fractions import Fraction

import numpy as np
import pytest
from scipy.optimize import brentq
from scipy.stats import norm

import tplib
from tests import naive
from tests.exercises.instances import SEEDS, instance, with_one_entry_off
from tplib import exercises as check

LIU = math.sqrt(3) / math.pi


def judge(checker, question, right, decimals=2):
    right = np.array(right, float)
    for form in (right, right.tolist(), right.round(decimals), right.squeeze(), [right.tolist()]):
        assert checker(*question, form), checker(*question, form)
    for wrong in with_one_entry_off(right, (1, -1, 3 * 10**-decimals)):
        assert checker(*question, wrong).correct is False
    for nonsense in ("text", [[1], []], {"a": 1}, object(), math.nan, [], len, 1j, {1.5, 2.5}):
        assert checker(*question, nonsense).correct is False
    assert checker(*question, None).correct is None and checker(*question, ...).correct is None


@pytest.mark.parametrize("seed", SEEDS)
def test_route_preference(seed):
    problem = instance("RoutePreference", seed)
    time, n = problem.mean + 2 * problem.sd, problem.shape[1]
    judge(check.promised_times, [problem], time)
    assert check.promised_times(problem, np.where(problem.is_open, time, None))
    liking, times = sorted(problem.preference[problem.is_open]), sorted(time[problem.is_open])
    judge(check.bounds, [problem], [len(set(liking[: len(liking) - n + 1])), len(set(times[:n]))])
    plan = problem.solve()[0]
    chance = norm.cdf(plan.point[0], problem.mean[plan.flow > 0], problem.sd[plan.flow > 0]).prod()
    judge(check.chance_all_on_time, [problem, plan.flow], chance, 3)
    a, b = (0, 0), (problem.shape[0] - 1, n - 1)
    question = [problem, (1, 1), problem.shape]
    if problem.sd[a] == problem.sd[b] or not (problem.is_open[a] and problem.is_open[b]):
        assert check.swap(*question, "never") and not check.swap(*question, 0.9)
    else:
        K = brentq(lambda K: (problem.mean + K * problem.sd)[a] - (problem.mean + K * problem.sd)[b], -99, 99)
        assert bool(check.swap(*question, "never")) == (K < 1e-9)
        if K > -1e-9:
            judge(check.swap, question, norm.cdf(K), 3)
        else:
            assert not check.swap(*question, norm.cdf(K)) and not check.swap(*question, 0)


@pytest.mark.parametrize("name", ["FlexibleQuantities", "ThreeCriteria"])
@pytest.mark.parametrize("seed", SEEDS)
def test_flexible_quantities(name, seed):
    problem, level = instance(name, seed), Fraction(2, 5)
    supplies = [max(x for x in range(a, b + 1) if b - x >= level * (b - a)) for a, b in problem.supply_range]
    demands = [min(x for x in range(d, e + 1) if x - d >= level * (e - d)) for d, e in problem.demand_range]
    judge(check.level_quantities, [problem, 0.4], supplies + demands)
    assert check.level_quantities(problem, level, (supplies, demands))
    (a, b), (d, e) = problem.supply_range.sum(axis=0), problem.demand_range.sum(axis=0)
    judge(check.mu_bar, [problem], brentq(lambda mu: b - mu * (b - a) - d - mu * (e - d), -9, 9))


@pytest.mark.parametrize("seed", range(12))
def test_missing_supply_with_closed_routes(seed):
    rng = np.random.default_rng(seed)
    mean = np.where(np.eye(2) + rng.integers(0, 2, (2, 2)), 1, np.inf)
    content, wanted = rng.integers(0, 6, 2), rng.integers(1, 4, 2)
    problem = tplib.FlexibleQuantities(
        mean, np.ones((2, 2)), np.c_[content, content + 2], np.c_[wanted - 1, wanted], 0.9
    )

    def is_enough(shifts):  # Hall's condition
        reach = [(np.isfinite(mean[:, some]).any(axis=1), some) for some in ([0], [1], [0, 1])]
        return all((content + shifts)[sources].sum() >= wanted[some].sum() for sources, some in reach)

    tried = list(itertools.product(range(7), repeat=2))
    least = min(sum(shifts) for shifts in tried if is_enough(shifts))
    for shifts in tried:
        assert check.missing_supply(problem, shifts).correct is (is_enough(shifts) and sum(shifts) == least)


@pytest.mark.parametrize("seed", SEEDS)
def test_two_stage(seed):
    problem = instance("TwoStageSurplus", seed)
    units = np.sort(np.repeat(problem.time.min(axis=1), problem.supply))
    judge(check.stage_two_bound, [problem], units[problem.supply.sum() - problem.demand.sum() - 1])
    total, count = int(problem.demand.sum()), len(set(problem.time[problem.is_open]))
    right = [(total + 1) ** k for k in range(count)]
    for form in (right, iter(right), np.array(right, object), [1e3**k for k in range(count)]):
        assert check.weights(problem, form)
    for k in range(1, count):
        assert (
            "exactly" in check.weights(problem, [*right[:k], total * right[k - 1], *right[k + 1 :]]).message
        )
    assert check.weights(problem, np.full(count, 2**62)).correct is (count == 1)


@pytest.mark.parametrize("seed", SEEDS)
def test_uncertain_cost(seed):
    problem = instance("UncertainCost", seed)
    judge(check.limits, [problem, "supply"], norm.ppf(0.1, problem.supply, problem.supply_sd))
    judge(check.limits, [problem, "demand"], problem.demand + LIU * math.log(9) * problem.demand_sd)
    [(before,)], [(after,)] = naive.points(problem), naive.points(problem.replace(beta=0.6))
    judge(check.price_of_belief, [problem, 0.6], after - before)


@pytest.mark.parametrize("supply", [24, 28])
def test_highest_confidence_where_a_closed_route_decides(supply):
    ones = np.ones((2, 2))
    problem = tplib.UncertainCost(
        [[1, None], [None, 1]], ones, [supply, 99], [2, 2], [20, 9], [1, 1], 0.6, 0.6
    )
    level = brentq(lambda p: supply - 2 * norm.ppf(p) - 20 - LIU * math.log(p / (1 - p)), 0.5, 0.99999)
    judge(check.highest_confidence, [problem], level, 4)
    assert "rounded too much" in check.highest_confidence(problem, round(level, 2)).message


@pytest.mark.parametrize("seed", SEEDS)
def test_random_cost(seed):
    problem = instance("RandomCost", seed)
    flow = problem.solve()[0].flow
    i, j = np.argwhere(flow)[0]
    totals = [7 * problem.mean[i, j] * x + 2 * (problem.sd[i, j] * x) ** 2 for x in range(4)]
    judge(check.marginal_costs, [problem, (i + 1, j + 1), 7], np.diff(totals))
    mean, sd = problem.mean[flow > 0] @ flow[flow > 0], np.linalg.norm(problem.sd * flow)
    judge(check.chance_within, [problem, flow, mean + 4], norm.cdf(4 / sd), 3)


def test_a_mistake_is_blamed_only_if_it_gives_the_whole_answer():
    problem = tplib.RoutePreference([[3, 5]], [[3, 4]], [[1, 1]], [2], [1, 1], norm.cdf(2))
    assert "added K variances" in check.promised_times(problem, [21, 37]).message
    assert "You" not in check.promised_times(problem, [21, 13]).message
    coincidence = problem.replace(sd=[[0.5, 0.5]])  # Kσ² = σ
    assert "More than one slip" in check.promised_times(coincidence, [3.5, 5.5]).message


def test_rounding_is_not_taken_for_a_wrong_formula():
    problem = tplib.UncertainCost([[1, 1]], [[1, 1]], [99], [1], [20, 25], [2, 1], 0.9, 0.9)
    for rounded in ([22.4, 26.2], [22, 26]):
        message = check.limits(problem, "demand", rounded).message
        assert "rounded too much" in message and "Gaussian" not in message
    assert "Gaussian" in check.limits(problem, "demand", [22.56, 26.28]).message
    assert "Gaussian" not in check.limits(problem, "demand", [30, 26.21]).message
    assert check.limits(problem, "demand", {"D2": 26.21, "D1": 22.43})


@pytest.mark.parametrize(
    "ranges, answer, slip",
    [
        ([(5, 8), (3, 7)], [7, 5], "supplies up"),
        ([(5, 9), (3, 6)], [7, 4], "demands down"),
        ([(5, 8), (3, 6)], [7, 4], "wrong way"),
    ],
)
def test_one_slip_of_rounding_is_named_once(ranges, answer, slip):
    problem = tplib.FlexibleQuantities([[1]], [[0]], ranges[:1], ranges[1:], 0.9)
    verdict = repr(check.level_quantities(problem, 0.5, answer))
    assert slip in verdict and "More than one" not in verdict
