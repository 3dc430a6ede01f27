"""The papers' examples, and exactly where we differ from them."""

import re
from collections import Counter
from fractions import Fraction

import numpy as np
import pytest

import tplib
from tests import naive
from tplib import papers
from tplib.papers import flexible_quantities, random_cost, route_preference, two_stage, uncertain_cost

DIFFERENCES = {
    "flexible_quantities": 3,
    "two_stage": 1,
    "uncertain_cost": 1,
    "random_cost": 2,
}


@pytest.mark.parametrize("topic", papers.__all__)
def test_only_the_known_slips_differ(topic):
    differing = [row.verdict for row in getattr(papers, topic).reproduce() if row.verdict != "agrees"]
    assert len(differing) == DIFFERENCES.get(topic, 0) and all(
        verdict.startswith("differs: ") for verdict in differing
    )


def test_values_checked_by_an_independent_computation():
    def flat(front):
        return [float(x) for point in front.points for x in point]

    assert flat(route_preference.example().replace(alpha=0.9).solve()) == pytest.approx(
        [7.025241, 0.5, 7.512621, 0.7]
    )
    assert flexible_quantities.example().solve().points == [(5.8, Fraction(1, 4)), (7.9, Fraction(1, 2))]
    assert two_stage.surplus_example().solve().points == [(5, 7), (7, 2)]
    assert uncertain_cost.example().replace(alpha=0.9).solve().point[0] == pytest.approx(721.7477, abs=5e-5)
    assert flat(random_cost.example().replace(alpha=0.5).solve())[::2] == [72, 106, 107, 126]
    assert flat(random_cost.example().solve())[::2] == pytest.approx(
        [119.797814, 131.914823, 133.478263, 137.834794]
    )


def test_the_two_way_method_starts_from_either_kind_of_pair():
    kinds = set()
    for seed in range(12):
        problem = tplib.random_problem("TwoStageInterval", 3, 4, seed)
        trace = two_stage.two_way_steps(problem)
        kinds.add(trace[2].state["subproblem"][:4])
        declared = next(step for step in trace if step.label == "Step 5")
        assert sum(declared.state["pair"]) == sum(problem.solve().best.point)
    assert kinds == {"CP_L", "CP_U"}


@pytest.mark.parametrize("steps", [two_stage.surplus_steps, two_stage.one_way_steps, two_stage.two_way_steps])
@pytest.mark.parametrize("seed", range(12))
def test_each_two_stage_search_records_the_naive_pairs_unaided(steps, seed):
    model = tplib.TwoStageSurplus if steps is two_stage.surplus_steps else tplib.TwoStageInterval
    problem = tplib.random_problem(model, 3, 3, seed) if seed % 3 else naive.awkward(model, seed)
    front, trace = naive.points(problem), steps(problem)
    declared = [step for step in trace if step.label in ("Terminal Step", "Step 5")]
    assert len(declared) == bool(front)
    for step in declared:
        recorded = naive.undominated([plan.point for plan in step.state["plans"]], (1, 1))
        assert sum(step.state["pair"]) == pytest.approx(min(map(sum, front)))
        if steps is two_stage.one_way_steps:
            assert recorded == front
        elif steps is two_stage.two_way_steps:
            first = step.state["plans"][0].point
            assert recorded == [
                pair for pair in front if min(pair) < min(first) - 1e-9 or np.allclose(pair, first)
            ]


def test_each_of_the_dissertations_tables_has_a_row():
    remarks = [re.search(r"its table (\w+ \w+)", row.where) for row in two_stage.reproduce()]
    counts = Counter(remark[1] for remark in remarks if remark)
    assert counts == {
        "is the": 4,
        "is another": 1,
        "is not": 4,
        "has 55": 1,
        "has 12": 2,
    }  # and the final schedule


@pytest.mark.parametrize("seed", range(20))
def test_bisection_stops_at_a_fixed_point_no_better_than_the_optimum(seed):
    problem = tplib.random_problem("RandomCost", 2, 3, seed)
    assert random_cost.bisection_steps(problem).result.point[0] >= problem.solve().points[0][0] - 1e-9


def test_an_algorithm_refuses_another_model():
    with pytest.raises(tplib.InputError, match="takes a RoutePreference"):
        route_preference.steps(flexible_quantities.example())
