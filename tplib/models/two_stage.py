"""Shipping in two stages, one after the other: the two models of Garg's dissertation."""

from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..core.checks import Data, datum
from ..core.numbers import Array, listing, show
from ..core.progress import Progress
from ..core.results import Objective, Shipments, TwoStageFront, TwoStagePlan
from ..flow.network import max_flow
from ..flow.threshold import route_front
from ..flow.units import Units
from .base import Problem, require, slowest


class Expanded(NamedTuple):
    """Both stages as one balanced table with a dummy last column.

    A cell's time in a stage is -inf if it plays no part in that stage, and inf if it is closed.
    """

    first: Array
    second: Array
    supply: Array
    units: Units

    @property
    def demand_units(self) -> Array:
        """The counted demands, and then the dummy's."""
        return np.append(self.units.demand, np.array([self.units.surplus], self.units.demand.dtype))


class TwoStage(Problem):
    """What the two models share."""

    time: Array
    demand: Array

    goals = (Objective("stage1", "min"), Objective("stage2", "min"))

    def solve(self, progress: Progress = False) -> TwoStageFront:
        """Return the whole (stage1, stage2) front and its ``best`` plan, or raise `InfeasibleError`."""
        table = self.expanded
        flows = route_front(table.first, table.second, table.units.supply, table.demand_units)
        return TwoStageFront(self._collect(map(self.plan_of_expanded, flows), progress))

    def evaluate(self, first: Data, second: Data) -> TwoStagePlan:  # type: ignore[override]
        """Score anyone's schedule.

        Parameters
        ----------
        first, second : array_like, shape (m, n)
            The shipments of stage I and of stage II.

        Returns
        -------
        Plan
            The same schedule, with its ``stages`` and their times.

        Raises
        ------
        InputError
            If the schedule breaks a constraint, which the message names.
        """
        early, early_slack = self._shipments("first", first)
        late, late_slack = self._shipments("second", second)
        self._check_stages(early, late, max(early_slack, late_slack))
        return self._staged(early, late)

    @cached_property
    def expanded(self) -> Expanded:
        """Both stages as one balanced table."""
        raise NotImplementedError

    def _check_stages(self, first: Shipments, second: Shipments, slack: float) -> None:
        raise NotImplementedError

    def _stages_of(self, flow: Shipments) -> tuple[Shipments, Shipments]:
        raise NotImplementedError

    def plan_of_expanded(self, counted: Shipments) -> TwoStagePlan:
        """Score a flow on the `expanded` table, counted in its units."""
        return self._staged(*self._stages_of(self.expanded.units.restore(counted)))

    def _staged(self, first: Shipments, second: Shipments) -> TwoStagePlan:
        times = slowest(first, self.time), slowest(second, self.time)
        return TwoStagePlan(self, self._named(times), (first, second))


@dataclass(frozen=True, eq=False, repr=False)
class TwoStageSurplus(TwoStage):
    """Stage I meets the demands exactly; stage II clears all that is left at the sources.

    Parameters
    ----------
    time : array_like, shape (m, n)
        Travel time on each route; ``inf`` or ``None`` closes a route.
    supply, demand : array_like, shapes (m,) and (n,)
        What each source ships over both stages, and what each destination receives in stage I.

    Examples
    --------
    >>> TwoStageSurplus([[2], [5]], supply=[10, 10], demand=[10]).solve()
    Front[(2, 5), (5, 2)]
    """

    time: Data = datum("route", "time")
    supply: Data = datum("source", "quantity")
    demand: Data = datum("destination", "quantity")

    @cached_property
    def expanded(self) -> Expanded:
        """Stage I on the routes, and stage II in the dummy column."""
        first = np.column_stack([self.time, np.full(len(self.time), -np.inf)])
        second = np.full(first.shape, -np.inf)
        second[:, -1] = self.time.min(axis=1)  # what is left over takes its source's quickest route
        return Expanded(first, second, self.supply, Units(self.supply, self.demand))

    def _stages_of(self, flow: Shipments) -> tuple[Shipments, Shipments]:
        left = flow.columns == self.shape[1]
        quickest = self.time[flow.rows[left]].argmin(axis=1)
        return (
            Shipments(flow.rows[~left], flow.columns[~left], flow.amounts[~left], self.shape),
            Shipments(flow.rows[left], quickest, flow.amounts[left], self.shape),
        )

    def _check_stages(self, first: Shipments, second: Shipments, slack: float) -> None:
        (sent, received), (sent_later, _) = first.totals(), second.totals()
        require(self.destinations, "receives in stage I", received, "exactly", self.demand, "demand", slack)
        require(
            self.sources, "ships over both stages", sent + sent_later, "exactly", self.supply, "supply", slack
        )

    def why_infeasible(self) -> str | None:
        """Say why there is no schedule, or return None if there is one."""
        stranded = np.flatnonzero((self.supply > 0) & ~self.is_open.any(axis=1))
        if len(stranded):
            i = stranded[0]
            return f"{self.sources[i]} must ship {show(self.supply[i], 12)}, and all its routes are closed."
        return super().why_infeasible()


@dataclass(frozen=True, eq=False, repr=False)
class TwoStageInterval(TwoStage):
    """Stage I ships each source's minimum; stage II tops the destinations up to their demands.

    Parameters
    ----------
    time : array_like, shape (m, n)
        Travel time on each route; ``inf`` or ``None`` closes a route.
    supply_range : array_like, shape (m, 2)
        What each source ships in stage I, and the most it can ship over both stages.
    demand : array_like, shape (n,)
        What each destination receives over both stages.

    Examples
    --------
    >>> TwoStageInterval([[2, 7]], supply_range=[(5, 12)], demand=[5, 5]).solve().best
    Plan(stage1 2, stage2 7)
    """

    time: Data = datum("route", "time")
    supply_range: Data = datum("source", "range")
    demand: Data = datum("destination", "quantity")

    @cached_property
    def expanded(self) -> Expanded:
        """Two rows for each source: its minimum ships in stage I, and the rest may ship in stage II."""
        m, n = self.shape
        first, second = np.full((2, 2 * m, n + 1), -np.inf)
        first[:m, :n] = second[m:, :n] = self.time
        first[:m, n] = np.inf  # a minimum cannot stay at home
        low, high = self.supply_range.T
        supply = np.concatenate([low, _widths(low, high)])
        return Expanded(first, second, supply, Units(supply, self.demand))

    def _stages_of(self, flow: Shipments) -> tuple[Shipments, Shipments]:
        m, n = self.shape
        first, second = (
            Shipments(flow.rows[cells] % m, flow.columns[cells], flow.amounts[cells], self.shape)
            for cells in (flow.rows < m, (flow.rows >= m) & (flow.columns < n))
        )
        return first, second

    def margins(self) -> tuple[Array, Array]:
        """The most each source can ship, and what each destination must receive, over both stages."""
        return self.supply_range[:, 1], self.demand

    def _check_stages(self, first: Shipments, second: Shipments, slack: float) -> None:
        (sent, received), (sent_later, received_later) = first.totals(), second.totals()
        require(
            self.sources,
            "ships in stage I",
            sent,
            "exactly",
            self.supply_range[:, 0],
            "minimum supply",
            slack,
        )
        self._check_totals(sent + sent_later, received + received_later, slack)

    def why_infeasible(self) -> str | None:
        """Say why there is no schedule, or return None if there is one."""
        low = self.supply_range[:, 0]
        units = Units(self.demand, low)  # in stage I the roles swap: minimums must find room
        if units.supply.sum() < units.demand.sum():
            return (
                f"the minimum supplies in supply_range total {show(low.sum(), 12)}, "
                f"but total demand is only {show(self.demand.sum(), 12)}."
            )
        _, cut = max_flow(self.is_open.T, self.demand, low)
        if cut is not None:
            takers, senders = cut
            return (
                f"{listing(self.sources, senders)} must ship {show(low[senders].sum(), 12)} in stage I (the "
                f"minimum in supply_range), and the only destinations in reach "
                f"({listing(self.destinations, takers) or 'none'}) take {show(self.demand[takers].sum(), 12)}."
            )
        return super().why_infeasible()


def _widths(low: Array, high: Array) -> Array:
    """Return high − low as on paper, where 1000.3 − 1000.1 is 0.2 and not 0.1999999999999318."""
    if low.dtype.kind == "i":
        return high - low
    return np.array([float(Decimal(repr(b)) - Decimal(repr(a))) for a, b in zip(low.tolist(), high.tolist())])
