"""The hand method on the tables that trip students up."""

import sys

import numpy as np
import pytest

import tplib
from tests import naive
from tplib.papers import classical
from tplib.papers.classical import algorithm
from tplib.papers.classical.events import PickEntering
from tplib.papers.classical.sheet import Sheet
from tplib.teaching.run import Run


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
def test_assignment_problems_keep_a_full_basis_and_end(seed):
    problem = tplib.MinCost(np.random.default_rng(seed).integers(1, 9, (6, 6)), [1] * 6, [1] * 6)
    last = classical.steps(problem)[-1].state
    assert np.count_nonzero(last["tableau"].flow) + len(last["tableau"].zeros) == 11
    assert last["cost"] == problem.solve().point[0]


def test_blands_rule_takes_over_when_a_basis_recurs():
    class Stubborn(Run):
        """Undoes its first pivot, which no allowed move could, and notes what is then allowed."""

        def __init__(self):
            self.offers = []

        def choose(self, choice):
            if not isinstance(choice, PickEntering):
                return choice.default
            self.offers.append(choice)
            if len(self.offers) == 2:
                [gone] = set(choice.reduced) - set(self.offers[0].reduced)
                return gone
            return choice.default

    sheet, run = Sheet(tplib.MinCost([[9, 5, 1], [1, 2, 9], [1, 1, 7]], [5, 7, 6], [4, 6, 8])), Stubborn()
    basis = algorithm.start(sheet.cost, sheet.supply, sheet.demand, algorithm.northwest)
    basis = algorithm.modi(sheet.cost, basis, run)
    assert [offer.is_bland for offer in run.offers[:3]] == [False, False, True]
    assert run.offers[2].allowed == [min(cell for cell, value in run.offers[2].reduced.items() if value < 0)]
    assert sum(sheet.cost[cell] * amount for cell, amount in basis.items()) == 5 + 3 * 7 + 7 + 3 + 3


@pytest.mark.parametrize("big", [1e9, 1e20, 1e30, sys.float_info.max])
@pytest.mark.parametrize("start", ["northwest", "least_cost", "vogel"])
def test_a_big_m_gives_the_optimum_with_prices_that_prove_it(big, start):
    problem = classical.example().replace(cost=[[10, 2, 20, 11], [12, 7, 9, 20], [4, 14, 16, big]])
    trace = classical.steps(problem, start)
    u, v = trace.result.source_prices, trace.result.destination_prices
    assert trace.result.point == (460,) and trace[-1].state["cost"] == 460
    assert (u[:, None] + v <= problem.cost).all() and u @ problem.supply + v @ problem.demand == 460


@pytest.mark.parametrize(
    ("supply", "surplus"), [(99999, "99996.5"), (1e12, "999999999997.5"), (1e30, "1e+30")]
)
def test_the_surplus_is_exact(supply, surplus):
    trace = classical.steps(tplib.MinCost([[1, 9], [9, 1]], [supply, 5], [3.5, 4]))
    assert f"exceeds demand by {surplus}," in trace[0].why and trace.result.point == (7.5,)


def test_detail_gives_each_potential_its_sum():
    words = [
        step.why for step in classical.steps(classical.example(), detail=True) if step.label == "Potentials"
    ]
    assert words[0].endswith("v₁ = 10 − 0 = 10.") and words[2].endswith("u₂ = 7 − 2 = 5.")


def test_an_unknown_start_lists_the_known_ones():
    with pytest.raises(tplib.InputError, match="'vogel'"):
        classical.steps(classical.example(), start="random")


@pytest.mark.parametrize(
    "model, words", [(tplib.MinCost, "· M: a huge cost"), (tplib.MaxProfit, "· −M: a huge loss")]
)
def test_the_key_names_a_closed_route_as_it_is_drawn(model, words):
    assert Sheet(model([[None, 2], [3, 4]], [5, 5], [5, 5])).filling().key.endswith(words)
