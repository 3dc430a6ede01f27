"""What is particular to `JointChance` and `FlexibleBudget`. The shared suites hold both against enumeration."""

import io

import numpy as np
import pytest
from scipy.stats import norm

import tplib
from tests import naive
from tplib.papers import route_preference


@pytest.mark.parametrize("seed", range(12))
def test_close_times_and_tight_supplies_match_enumeration(seed):
    rng = np.random.default_rng(seed)
    demand = rng.integers(1, 9, 4) * 10.0 ** rng.choice([0, 0, -7], 4)
    supply = rng.dirichlet([3, 3, 3]) * demand.sum() * 1.05
    mean, sd = rng.uniform(5, 7, (3, 4)), rng.choice([0, 0.5, 1, 2], (3, 4))
    problem = tplib.JointChance(mean, sd, rng.choice([0.4, 0.7, 1], (3, 4)), supply, demand, 0.8)
    front, expected = problem.solve(), naive.points(problem)
    for floor in (0.4, 0.7, 1):
        ours, least = (
            [time for time, liking in points if liking >= floor] for points in (front.points, expected)
        )
        assert ours[:1] == pytest.approx(least[:1], abs=1e-5)


def test_a_shortfall_below_the_tolerance_of_highs_counts():
    problem = tplib.JointChance(
        [[1], [2], [1.9]], [[1], [1], [3]], np.ones((3, 1)), [10**12, 5, 5], [10**12 + 1], 0.9
    )
    assert problem.solve()[0].flow.astype(bool).ravel().tolist() == [True, True, False]


@pytest.mark.parametrize("size", [10**6, 10**7, 3 * 10**7, 10**8])
def test_a_shortfall_at_the_tolerance_of_highs_counts(size):
    mean, sd = [[7, 2], [1, 4], [5, 0]], [[0.01, 0.5], [3, 1], [0, 0.01]]
    quantities = [7 * size, 2 * size + 1, 7 * size], [4 * size, 3 * size + 1]
    problem = tplib.JointChance(mean, sd, [[0.5, 1], [1, 0.3], [0.3, 0]], *quantities, 0.95)
    np.testing.assert_allclose(problem.solve().points, [(5, 0.3), (7.019076, 0.5)], atol=1e-5)


def test_a_highspy_that_does_not_export_its_event_class_will_do(monkeypatch):
    monkeypatch.delattr("highspy.HighsCallbackEvent", raising=False)  # as in conda-forge's 1.13
    [(time, _)] = tplib.JointChance([[5]], [[2]], [[1]], [1], [1], 0.9).solve().points
    assert time == pytest.approx(norm.ppf(0.9, 5, 2))


def test_simulated_days_keep_the_joint_promise():
    problem = tplib.JointChance(**route_preference.example().data())
    np.testing.assert_allclose(
        problem.replace(alpha=norm.cdf(3)).solve().points, [(7.9, 0.5), (8.4328, 0.7)], atol=1e-4
    )
    days = np.random.default_rng(0).normal(problem.mean, problem.sd, (40_000, 3, 3))
    for plan in problem.replace(alpha=0.7).solve():
        assert np.mean(days[:, plan.flow > 0].max(axis=1) <= plan.point[0]) == pytest.approx(0.7, abs=0.01)


def test_a_hard_programme_can_be_stopped_midway():
    rng, reports = np.random.default_rng(0), []
    demand, ones = rng.integers(50, 99, 20), np.ones((20, 20))
    supply = rng.multinomial(demand.sum(), np.full(20, 0.05))
    problem = tplib.JointChance(rng.uniform(10, 10.1, (20, 20)), ones, ones, supply, demand, 0.9)

    def stop(done, total):
        reports.append(done)
        if len(reports) > 30:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        problem.solve(stop)
    assert len(reports) == 31


def test_what_cannot_be_solved_exactly_is_refused():
    ones = np.ones((51, 50))
    with pytest.raises(tplib.InputError, match="at most 2,500 routes, and this table has 2,550"):
        tplib.JointChance(ones, ones, ones, ones[:, 0], ones[0], 0.9)
    with pytest.raises(tplib.InputError, match="mean.*-1"):
        tplib.FlexibleBudget([[-1]], [[1]], [[1]], [(3, 5)], [(1, 2)], 0.9)


def test_unnamed_blocks_are_still_three_criteria(tmp_path):
    problem = tplib.random_problem("FlexibleBudget", 2, 3, 1)
    tplib.write(problem, tmp_path / "table.csv")
    blocks = (tmp_path / "table.csv").read_text("utf-8-sig").split("\n", 1)[1]
    assert type(tplib.read(io.StringIO(blocks))) is tplib.ThreeCriteria
    assert tplib.read(io.StringIO(blocks), "FlexibleBudget") == problem
