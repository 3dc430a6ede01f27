"""A probe asks whether all demand can be met within one time limit."""

from dataclasses import dataclass, field

from ...core.numbers import Array, just_above, just_below, levels
from ...core.results import Plan, Shipments
from ...flow.network import Cut, max_flow
from ...models import Bottleneck, RandomCost, RoutePreference, ThreeCriteria, TimeCost
from ...models.random_times import RandomTimes
from ...teaching.run import QUIET, Event, Run


@dataclass(frozen=True)
class Probe(Event):
    """The most that can be shipped in row u within the k-th time limit, and any destinations left short."""

    u: int
    k: int
    is_open: Array
    supply: Array
    demand: Array
    flow: Shipments
    cut: Cut | None


@dataclass(frozen=True)
class RowSolved(Event):
    """k is the least feasible column of row u."""

    u: int
    k: int
    plan: Plan


@dataclass(frozen=True)
class RowFailed(Event):
    """No column of row u is feasible."""

    u: int


def time_levels(problem: Bottleneck | RandomTimes | TimeCost) -> list[float]:
    """Return the different times of the open routes, from the least up: c¹ < c² < …"""
    return levels(problem.time[problem.is_open]) or [0.0]


def preference_levels(problem: RoutePreference | ThreeCriteria | RandomCost) -> list[float]:
    """Return the different preferences of the open routes, from the least up: μ¹ < μ² < …"""
    return levels(problem.preference[problem.is_open]) or [1.0]


def liked_routes(problem: RoutePreference | ThreeCriteria | RandomCost, floor: float) -> Array:
    """Mark the open routes whose preference is at least `floor`."""
    return problem.is_open & (problem.preference > just_below(floor))


@dataclass
class Row:
    """Row u of the grid: fixed routes and quantities, under any of the time limits `c`."""

    problem: Bottleneck | RandomTimes
    c: list[float]
    u: int
    routes: Array
    supply: Array
    demand: Array
    run: Run = QUIET
    _known: dict[int, Probe] = field(default_factory=dict)

    def probe(self, k: int) -> Probe:
        """Find a maximum flow on the routes within the k-th limit."""
        if k not in self._known:
            is_open = self.routes & (self.problem.time <= just_above(self.c[k - 1]))
            flow, cut = max_flow(is_open, self.supply, self.demand)
            self._known[k] = Probe(self.u, k, is_open, self.supply, self.demand, flow, cut)
        return self._known[k]

    def is_feasible(self, k: int) -> bool:
        """Make a probe, and report it."""
        self.run.report(self.probe(k))
        return self.probe(k).cut is None

    def plan(self, k: int) -> Plan:
        """Return the plan that a feasible probe found."""
        return self.problem.plan_of(self.probe(k).flow)
