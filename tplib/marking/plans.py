"""Reading a student's plan: with or without its dummy, and rounded as a hand calculation is."""

from contextlib import suppress
from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy.optimize import linprog

from ..core.errors import InputError
from ..core.numbers import Array, round_noise, show, show_distinct
from ..core.results import Plan, TwoStagePlan
from ..models import MaxProfit, MinCost, Problem, TimeCost, UncertainCost
from ..models.two_stage import TwoStage
from .answers import EPSILON, array, fits, numbers
from .near import leeway
from .slips import close
from .verdict import Wrong, as_set, require

Linear = MinCost | MaxProfit | TimeCost | UncertainCost  # the models that add up money per unit


def unit_costs(problem: Linear) -> Array:
    """Return the table to minimise: costs, or profits negated; ``inf`` where a route is closed."""
    costs = -problem.profit if isinstance(problem, MaxProfit) else problem.cost
    return np.where(problem.is_open, costs, np.inf)


def rounding_allowed(problem: Problem) -> float:
    """Return how far a shipment may be off: 0 if the quantities can be written out."""
    supply, demand = problem.margins()
    if not any(leeway(round_noise(quantity)) for quantity in [*supply.tolist(), *demand.tolist()]):
        return 0
    largest = float(demand.max())
    return min(max(0.0099, 1e-5 * largest), largest / 50)


@dataclass(frozen=True)
class Balanced:
    """A problem as the hand method lays it out, with a dummy last row or column if it needs one."""

    problem: Linear
    cost: Array
    supply: Array
    demand: Array
    sources: tuple[str, ...]
    destinations: tuple[str, ...]
    within: float  # the error allowed in a shipment

    @classmethod
    def of(cls, problem: Problem) -> Self:
        if not isinstance(problem, Linear):
            raise InputError(f"This exercise needs a table of costs or profits, which {problem} has not.")
        cost = unit_costs(problem)
        supply, demand = (margin.astype(float) for margin in problem.margins())
        sources, destinations = problem.sources, problem.destinations
        noise = 1e-12 * demand.sum()
        surplus = supply.sum() - demand.sum()
        if surplus > noise:
            cost, demand = np.pad(cost, ((0, 0), (0, 1))), np.append(demand, surplus)
            destinations = (*destinations, "the dummy")
        elif surplus < -noise:
            cost, supply = np.pad(cost, ((0, 1), (0, 0))), np.append(supply, -surplus)
            sources = (*sources, "the dummy")
        return cls(
            problem, cost, supply, demand, sources, destinations, max(noise, rounding_allowed(problem))
        )

    @property
    def drift(self) -> float:
        """How far a total may be off: the rounding of every supply and demand can end up in one line."""
        return self.within * sum(self.cost.shape) / 2

    def route(self, i: int, j: int) -> str:
        return f"{self.sources[i]} → {self.destinations[j]}"

    def shipments(self, answer: object) -> Array:
        """Return a plan with its dummy filled in. It may use a closed route, as a starting plan can."""
        return _without_epsilons(self.as_written(answer))

    def as_written(self, answer: object) -> Array:
        """Return the same, with `EPSILON` in each cell that is marked as a basic zero."""
        m, n = self.problem.shape
        given = _table(self.problem, answer)
        if fits(given, self.cost.shape):
            flow = given.reshape(self.cost.shape)
        else:
            flow = np.zeros(self.cost.shape)
            flow[:m, :n] = numbers(given, (m, n), _form(self.problem))
            if len(self.demand) > n:
                flow[:, n] = self._left(self.supply, flow.sum(axis=1))
            if len(self.supply) > m:
                flow[m] = self._left(self.demand, flow.sum(axis=0))
        for i, j in np.argwhere(flow < 0):
            complaint = f"{self.route(i, j)} ships {show(flow[i, j])}, and a shipment cannot be negative."
            raise Wrong(complaint, "negative shipment")
        _require_totals("row", self.sources, flow.sum(axis=1), self.supply, self.drift)
        _require_totals("column", self.destinations, flow.sum(axis=0), self.demand, self.drift)
        return flow

    def _left(self, held: Array, used: Array) -> Array:
        return np.where(held - used > self.drift, held - used, 0)


def scored(problem: Problem, answer: object) -> Plan:
    """Score a student's plan, or reject it and name the constraint that it breaks."""
    if isinstance(problem, TwoStage):
        stages = answer.stages if isinstance(answer, TwoStagePlan) else answer
        pair = numbers(stages, (2, *problem.shape), "a pair of tables, one per stage", blank=0)
        tables = list(_without_epsilons(pair))
    else:
        tables = [_unrounded(problem, _without_dummy(problem, _without_epsilons(_table(problem, answer))))]
    try:
        return problem.evaluate(*tables)
    except InputError as fault:
        raise Wrong(str(fault), "not a plan") from None


def given_plan(problem: Problem, flow: object) -> Plan:
    """Score a plan that is part of the question."""
    with as_set():
        return scored(problem, flow)


def _without_epsilons(flow: Array) -> Array:
    return np.where(flow == EPSILON, 0, flow)


def _require_totals(side: str, names: tuple[str, ...], totals: Array, margin: Array, within: float) -> None:
    for name, total, wanted in zip(names, totals, margin):
        if not close(total, wanted, within):
            found, right = show_distinct(total, wanted)
            raise Wrong(f"The {side} of {name} adds up to {found}, not {right}.", f"{side} total")


def _form(problem: Problem) -> str:
    return "a {} × {} table of shipments, with a row for each source".format(*problem.shape)


def _table(problem: Problem, answer: object) -> Array:
    if isinstance(answer, Plan):
        return answer.flow
    with suppress(InputError):
        return problem.evaluate(answer).flow  # which puts a labelled frame in the problem's order
    return array(answer, _form(problem), blank=0)


def _without_dummy(problem: Problem, flow: Array) -> Array:
    m, n = problem.shape
    if not fits(flow, (m, n + 1)):
        return flow if flow.shape == (m, n) else numbers(flow, (m, n), _form(problem))
    flow = flow.reshape(m, n + 1)
    within = max(rounding_allowed(problem) * (n + 1), 1e-9)
    _require_totals("row", problem.sources, flow.sum(axis=1), problem.margins()[0], within)
    require((flow[:, n] >= 0).all(), "The dummy cannot take less than nothing.", "negative shipment")
    return flow[:, :n]


def _unrounded(problem: Problem, flow: Array) -> Array:
    """Return the best feasible plan that rounds to this one, or this one if there is none."""
    within = rounding_allowed(problem)
    rows, columns = np.nonzero(flow)
    amounts = flow[rows, columns]
    is_usable = problem.is_open[rows, columns] & (amounts > 0) & np.isfinite(amounts)
    if not within or not len(amounts) or not is_usable.all():
        return flow
    supply, demand = problem.margins()
    found = linprog(
        unit_costs(problem)[rows, columns] if isinstance(problem, Linear) else np.zeros(len(amounts)),
        A_ub=np.equal.outer(np.arange(len(supply)), rows),
        b_ub=supply,
        A_eq=np.equal.outer(np.arange(len(demand)), columns),
        b_eq=demand,
        bounds=np.column_stack([np.maximum(amounts - within, 0), amounts + within]),
    )
    if not found.success:
        return flow
    exact = np.zeros(flow.shape)
    exact[rows, columns] = np.maximum(found.x, 0)
    return exact
