"""The hand method on the tables that trip students up."""

import numpy as np
import pytest

import tplib
from tests import naive
from tplib.flow.units import Units
from tplib.papers import classical
from tplib.papers._recorder import Recorder
from tplib.papers._worksheet import Worksheet


@pytest.mark.parametrize("start", ["northwest", "least_cost", "vogel"])
@pytest.mark.parametrize("seed", range(25))
def test_alternative_optima_are_reported_exactly(start, seed):
    rng = np.random.default_rng(seed)
    problem = tplib.MinCost(rng.integers(1, 5, (3, 3)), rng.integers(2, 4, 3), rng.integers(1, 3, 3))
    costs = [
        (problem.cost * plan).sum()
        for plan in naive.whole_plans(problem.is_open, problem.supply, problem.demand)
    ]
    assert classical.steps(problem, start)[-1].state["alternative"] == (costs.count(min(costs)) > 1)


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("cautious", [False, True], ids=["most negative", "Bland"])
def test_assignment_problems_keep_a_full_basis_and_end(seed, cautious):
    problem = tplib.MinCost(np.random.default_rng(seed).integers(1, 9, (6, 6)), [1] * 6, [1] * 6)
    record = Recorder(problem, tplib.MinCost, classical._OUTLINE)
    sheet = Worksheet(record, Units(problem.supply, problem.demand))
    sheet.start("northwest")
    assert sheet.improve(cautious) and len(sheet.basis) == 11
    assert record.steps[-1].state["cost"] == problem.solve().point[0]


def test_an_unknown_start_lists_the_known_ones():
    with pytest.raises(tplib.InputError, match="'vogel'"):
        classical.steps(classical.example(), start="random")
