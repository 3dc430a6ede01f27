"""Least-cost flow, proved in exact arithmetic.

A flow is cheapest if there are prices u and v for which no reduced cost c − u − v is negative, and
those of the routes in use are 0. HiGHS finds such prices to about ten digits. What they leave over is
computed exactly, magnified and handed back to it, until nothing is left (iterative refinement).
"""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ..core.numbers import Array, just_below
from ..core.progress import count_levels, pass_level
from ..core.results import Shipments, dense
from .highs import RestrictedLP
from .network import Network
from .prices import Prices
from .repair import PricedFlow
from .threshold import bottleneck

MAGNIFIED = 10  # HiGHS sees the worst error as about 2^10
HAND_SIZE = 2500  # up to this many routes, choosing among equally valid prices takes no time
GROUP = 6  # rows, and columns, that one of a coarser table stands for
MODEST = 1e100  # floats can add up costs below this

Guess = tuple[Array, Array]


class LeastCost:
    """A cheapest flow of whole units.

    Parameters
    ----------
    cost : ndarray, shape (m, n)
        ``inf`` closes a route.
    supply, demand : ndarray
        Integers of any size.
    guess : (ndarray, ndarray) or None
        Source and destination prices to start from.
    feasible : Shipments
        Any flow that meets the demands.

    Attributes
    ----------
    prices : Prices
        On the balanced table, whose last column is a free dummy destination.
    """

    def __init__(
        self, cost: Array, supply: Array, demand: Array, guess: Guess | None, feasible: Shipments
    ) -> None:
        surplus = np.array([supply.sum() - demand.sum()], supply.dtype)
        self.supply, self.demand = supply, np.append(demand, surplus)
        self.prices = Prices(np.column_stack([cost, np.zeros(len(supply))]))
        self._lp = RestrictedLP(self.supply, self.demand, feasible)
        self._flow = feasible
        if guess:
            self.prices.source += self.prices.count(guess[0])
            self.prices.destination[:-1] += self.prices.count(guess[1])
        self._reduced = self.prices.reduced() if guess else self.prices.cost.copy()

    @classmethod
    def of(cls, cost: Array, supply: Array, demand: Array) -> "LeastCost | None":
        """Return a solver with a good start, or None if there is no flow."""
        surplus = np.array([supply.sum() - demand.sum()], supply.dtype)
        if surplus[0] < 0:
            return None
        guess = _coarse_prices(cost, supply, demand)
        if guess is None:
            start = bottleneck(cost, supply, demand)  # it keeps to cheap routes
        else:
            reduced = np.column_stack([cost - guess[1], np.zeros(len(supply))]) - guess[0][:, None]
            start = bottleneck(reduced, supply, np.append(demand, surplus))
            start = start and replace(start.where(start.columns < len(demand)), shape=cost.shape)
        return None if start is None else cls(cost, supply, demand, guess, start)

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
            self._flow = self._finished()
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

    def _finished(self) -> Shipments:
        """Ship what HiGHS's flow leaves out, where the quantities have more digits than it holds."""
        network = Network(self.supply, self.demand)
        network.open_routes(self._reduced.T == 0)
        network.fill()
        flow, m = PricedFlow(self.prices, network.shipments()), len(self.supply)
        spare = {i: amount for i, amount in enumerate(network.spare) if amount}
        flow.send(spare, {m + j: amount for j, amount in enumerate(network.need) if amount})
        self.prices.source[:], self.prices.destination[:] = flow.prices[:m], flow.prices[m:]
        return flow.shipments()


def least_cost(cost: Array, supply: Array, demand: Array) -> tuple[Shipments, Array, Array] | None:
    """Return a cheapest whole flow with its source and destination prices, or None if there is no flow."""
    solver = LeastCost.of(cost, supply, demand)
    if solver is None:
        return None
    flow = solver.solve()
    return flow, *solver.dual_prices()


def _coarse_prices(cost: Array, supply: Array, demand: Array) -> Guess | None:
    """Guess the prices from a coarser table, if the costs alone say little about which routes are used.

    That is so where most destinations like the same few sources best, as with costs i·j or i + j. Lines
    of like cost are then merged, and the merged table is solved in the same way.
    """
    if cost.size <= HAND_SIZE or len(np.unique(cost.argmin(axis=0))) > min(cost.shape) / 4:
        return None
    dearest = np.abs(cost).max(where=cost < np.inf, initial=0)
    if dearest > MODEST:
        return None
    cost = np.minimum(cost, dearest)  # with no route closed, the merged table has a flow
    rows, merged_supply = _merged(cost.mean(axis=1), supply)
    columns, merged_demand = _merged(cost.mean(axis=0), demand)
    coarse = LeastCost.of(cost[np.ix_(rows, columns)], merged_supply, merged_demand)
    assert coarse is not None
    coarse.solve()
    u = coarse.prices.floats(coarse.prices.source + coarse.prices.destination[-1])  # the dummy's price is 0
    v = (cost[rows] - u[:, None]).min(axis=0)
    u = np.minimum((cost - v).min(axis=1), 0)
    return u, (cost - u[:, None]).min(axis=0)


def _merged(mean_cost: Array, amounts: Array) -> tuple[Array, Array]:
    """Group lines in order of their mean cost. Return each group's middle line and its total amount."""
    order = np.argsort(mean_cost)
    starts = np.arange(0, len(order), GROUP)
    return order[np.minimum(starts + GROUP // 2, len(order) - 1)], np.add.reduceat(amounts[order], starts)


def time_cost_front(time: Array, cost: Array, supply: Array, demand: Array) -> Iterator[Shipments]:
    """Yield a cheapest flow, then a cheapest of those that are quicker than it, and so on."""
    quickest = bottleneck(np.where(cost < np.inf, time, np.inf), supply, demand)
    if quickest is None:
        return
    least_time = quickest.on(time).max(initial=0)
    solver = LeastCost.of(cost, supply, demand)
    assert solver is not None
    flow = solver.solve()
    spare = supply - flow.totals()[0]
    priced = PricedFlow(solver.prices, Shipments.of(np.column_stack([dense(flow), spare])))
    count_levels(-time[(least_time <= time) & (time <= flow.on(time).max(initial=0))])
    while True:
        times = flow.on(time)
        slowest = times.max(initial=0)
        pass_level(-slowest)
        yield flow
        limit = just_below(slowest)
        if limit < least_time:
            return
        priced.close(time > limit, flow.where(times > limit))
        flow = priced.shipments()
