"""Least-cost flow, proved in exact arithmetic.

A flow is cheapest if there are prices u and v for which no reduced cost c − u − v is negative, and
those of the routes in use are 0. HiGHS finds such prices to about ten digits. What they leave over is
computed exactly, magnified and handed back to it, until nothing is left (iterative refinement).
"""

import math
from collections.abc import Iterator

import numpy as np

from ..core.numbers import Array, just_below
from ..core.progress import count_levels, pass_level
from ..core.results import Shipments
from .highs import RestrictedLP
from .network import Network
from .prices import Prices
from .threshold import bottleneck

MAGNIFIED = 10  # HiGHS sees the worst error as about 2^10
HAND_SIZE = 2500  # up to this many routes, choosing among equally valid prices takes no time


class LeastCost:
    """A cheapest flow of whole units, kept and repaired while routes close.

    Parameters
    ----------
    cost : ndarray, shape (m, n)
        ``inf`` closes a route.
    supply, demand : ndarray
        Integers of any size.
    feasible : Shipments
        Any flow that meets the demands. Its routes must stay open.

    Attributes
    ----------
    prices : Prices
        On the balanced table, whose last column is a free dummy destination.
    """

    def __init__(self, cost: Array, supply: Array, demand: Array, feasible: Shipments) -> None:
        surplus = np.array([supply.sum() - demand.sum()], supply.dtype)
        self.supply, self.demand = supply, np.append(demand, surplus)
        self.prices = Prices(np.column_stack([cost, np.zeros(len(supply))]))
        self._lp = RestrictedLP(self.supply, self.demand, feasible)
        self._feasible = self._flow = feasible
        self._reduced = self.prices.cost.copy()

    def close(self, routes: Array) -> None:
        """Close the routes that are true in an m × n table."""
        self.prices.cost[:, :-1][routes] = self._reduced[:, :-1][routes] = np.inf
        if self._flow.on(routes).any():
            self._flow = self._feasible

    def solve(self) -> Shipments:
        """Return a cheapest flow on the open routes."""
        if not self.demand[:-1].any():
            return self._flow
        has_spare = self._flow.totals()[0] < self.supply
        while error := self._error(has_spare):
            exponent = math.frexp(error)[1] - MAGNIFIED
            # No cycle can win back more than `error` at each of its steps, so any dearer route is as
            # good as closed. Capping those keeps a big M from drowning the costs that matter.
            cap = 2.0 ** (MAGNIFIED + 1) * sum(self._reduced.shape)
            with np.errstate(over="ignore"):
                table = np.ldexp(self._reduced, -exponent)
            np.minimum(table, cap, out=table, where=self._reduced < np.inf)
            self._flow, source_change, destination_change = self._lp.solve(table)
            self.prices.source += self.prices.count(source_change, exponent)
            self.prices.destination += self.prices.count(destination_change, exponent)
            self._reduced = self.prices.reduced()
            has_spare = self._lp.has_spare(self._flow)
        if not self._is_feasible():
            self._flow = self._primal_dual()
        return self._flow

    def dual_prices(self) -> tuple[Array, Array]:
        """Return the source prices (≤ 0) and destination prices that prove the last flow, as floats."""
        proof = Prices(self.prices.cost[:, :-1])
        highest = self.prices.source.max()
        proof.source, proof.destination = self.prices.source - highest, self.prices.destination[:-1] + highest
        largest = max(np.abs(proof.floats(side)).max() for side in (proof.source, proof.destination))
        dearest = np.abs(self._flow.on(proof.cost)).max(initial=0)
        # A price that no path of used routes could add up to holds a big M that the flow does not need.
        if proof.cost.size <= HAND_SIZE or largest / sum(proof.cost.shape) >= dearest:
            proof.tighten(self._flow)
        return proof.floats(proof.source), proof.floats(proof.destination)

    def _error(self, has_spare: Array) -> float:
        """Return the most by which the prices fail to prove the flow."""
        in_use = np.concatenate([self._flow.on(self._reduced), self._reduced[has_spare, -1]])
        return max(-self._reduced.min(), in_use.max(initial=0))

    def _is_feasible(self) -> bool:
        sent, received = self._flow.totals()
        if (sent > self.supply).any() or (received != self.demand[:-1]).any():
            return False
        return not self._reduced[sent < self.supply, -1].any()

    def _primal_dual(self) -> Shipments:
        """Finish by Ford and Fulkerson's method, for quantities with more digits than HiGHS holds.

        Ship on the routes of reduced cost 0. Where that is stuck, raise the prices in the cut until
        another route into it reaches 0. The prices are nearly right, so few rounds are needed.
        """
        network = Network(self.supply, self.demand)
        network.open_routes(self._reduced.T == 0)
        while cut := network.fill():
            inward = np.full(self._reduced.shape, np.inf)
            inward[:, cut.destinations] = self._reduced[:, cut.destinations]
            inward[cut.sources] = np.inf
            nearest = np.nonzero(inward * (1 - 1e-8) <= inward.min())  # floats shortlist, integers decide
            rise = self.prices.exact_reduced(*nearest).min()
            self.prices.destination[cut.destinations] += rise
            self.prices.source[cut.sources] -= rise
            self._reduced = self.prices.reduced()
            network.open_routes(self._reduced.T == 0)
        flow = network.shipments()
        real = flow.columns < len(self.demand) - 1
        return Shipments(flow.rows[real], flow.columns[real], flow.amounts[real], self._feasible.shape)


def least_cost(cost: Array, supply: Array, demand: Array) -> tuple[Shipments, Array, Array] | None:
    """Return a cheapest whole flow with its source and destination prices, or None if there is no flow."""
    feasible = bottleneck(cost, supply, demand)  # it keeps to cheap routes, which makes it a good start
    if feasible is None:
        return None
    solver = LeastCost(cost, supply, demand, feasible)
    flow = solver.solve()
    return flow, *solver.dual_prices()


def time_cost_front(time: Array, cost: Array, supply: Array, demand: Array) -> Iterator[Shipments]:
    """Yield a cheapest flow, then a cheapest of those that are quicker than it, and so on."""
    quickest = bottleneck(np.where(cost < np.inf, time, np.inf), supply, demand)
    if quickest is None:
        return
    least_time = quickest.on(time).max(initial=0)
    solver = LeastCost(cost, supply, demand, quickest)
    flow = solver.solve()
    count_levels(-time[(least_time <= time) & (time <= flow.on(time).max(initial=0))])
    while True:
        slowest = flow.on(time).max(initial=0)
        pass_level(-slowest)
        yield flow
        if just_below(slowest) < least_time:
            return
        solver.close(time > just_below(slowest))
        flow = solver.solve()
