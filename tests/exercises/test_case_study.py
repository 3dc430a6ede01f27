"""The case study's checkers accept every right answer, and name the mistake in a wrong one."""

import itertools
import math

import numpy as np
import pytest
from scipy.stats import norm

import tplib
from tplib import exercises as check

# At K = 2 the promises are [[4, 9, 6], [8, 5, 7], [12, 11, 10]].
PROBLEM = tplib.RoutePreference(
    mean=[[2, 3, 4], [6, 3, 3], [10, 9, 8]],
    sd=[[1, 3, 1], [1, 1, 2], [1, 1, 1]],
    preference=[[0.2, 0.9, 0.4], [0.6, 0.3, 0.5], [1, 1, 1]],
    supply=[1, 2, 3],
    demand=[1, 1, 1],
    alpha=norm.cdf(2),
)
COST = np.array([[9, 1, 2], [3, 4, 9], [1, 1, 1]])


def says(verdict, words):
    return verdict.correct is False and words in verdict.message


@pytest.mark.parametrize(
    ("answer", "words"),
    [
        (3, "means"),
        (10, "each source's"),
        (4, "quickest route of all"),
        (12, "slowest route of all"),
        (7, "Ignore"),
    ],
)
def test_the_floor(answer, words):
    assert check.time_floor(PROBLEM, 6)
    assert says(check.time_floor(PROBLEM, answer), words)


@pytest.mark.parametrize("deadline", [7.5, 8.5, 9.5, 12.5])
def test_plans_by_a_deadline_are_judged_as_enumeration_judges_them(deadline):
    flows = [np.eye(3)[:, list(senders)] for senders in itertools.product(range(3), repeat=3)]
    plans = [PROBLEM.evaluate(flow) for flow in flows if (flow.sum(axis=1) <= PROBLEM.supply).all()]
    in_time = [plan for plan in plans if plan.point[0] <= deadline]
    best, least = max(plan.point[1] for plan in in_time), min((COST * plan.flow).sum() for plan in in_time)
    for plan in plans:
        is_in_time = plan.point[0] <= deadline
        assert check.best_by_deadline(PROBLEM, deadline, plan).correct == (
            is_in_time and plan.point[1] == best
        )
        assert check.cheapest_by_deadline(PROBLEM, COST, deadline, plan.flow).correct == (
            is_in_time and (COST * plan.flow).sum() == least
        )


def test_a_wrong_plan_is_told_why():
    quickest, on_means = PROBLEM.solve()[0], [[0, 1, 0], [1, 0, 1], [0, 0, 0]]
    assert says(check.best_by_deadline(PROBLEM, 9.5, quickest), "the quickest plan")
    assert says(check.cheapest_by_deadline(PROBLEM, COST, 9.5, quickest), "never looks at cost")
    assert says(check.best_by_deadline(PROBLEM, 8.5, on_means), "S1 → D2, which promises 9")
    assert says(check.cheapest_by_deadline(PROBLEM, COST, 8.5, on_means), "a promise is mean + Kσ")


def test_the_best_depot():
    assert check.best_depot(PROBLEM, 1, " s1")
    assert says(check.best_depot(PROBLEM, 1, "S2"), "sends the slowest shipment")
    assert says(check.best_depot(PROBLEM, 1, "S3"), "does not even use all")
    assert says(check.best_depot(PROBLEM, 1, "D1"), "a source's name")
    assert "tie" in check.best_depot(PROBLEM.replace(supply=[3, 3, 3]), 1, "S3").message


@pytest.mark.parametrize(
    ("function", "words"),
    [
        (np.quantile, "interpolated"),
        (lambda times, alpha: sorted(times)[int(alpha * len(times)) - 1], "rounded αn down"),
        (lambda times, alpha: sorted(times)[int(alpha * len(times))], "When αn is whole"),
        (lambda times, alpha: times[math.ceil(alpha * len(times)) - 1], "Sort"),
        (lambda times, alpha: times.mean() + norm.ppf(alpha) * times.std(), "normal promise"),
    ],
)
def test_the_empirical_promise(function, words):
    assert check.empirical_promise_code(lambda times, a: min(t for t in times if np.mean(times <= t) >= a))
    assert says(check.empirical_promise_code(function), words)


@pytest.mark.parametrize(
    ("answer", "words"), [(0.9, "That is α"), (0.4, "was late"), (1, "times that you fitted")]
)
def test_the_share_kept(answer, words):
    past, future = [8, 12], [9, 11, 12, 13, 30]  # the promise is 12.56, or 13.62 with n − 1
    assert check.share_kept(past, future, 0.9, 0.6) and check.share_kept(past, future, 0.9, 0.8)
    assert says(check.share_kept(past, future, 0.9, answer), words)
