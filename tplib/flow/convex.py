"""Whole flows of least quadratic cost, by cancelling negative cycles in exact integers.

A separable convex cost is least exactly when no cycle of routes can carry one more unit at a gain.
"""

from collections import deque
from typing import NamedTuple

import numpy as np

from ..core.numbers import Array
from ..core.progress import pulse

FINE_BITS = 10  # shipments below 2^10 are improved unit by unit from the start


class Routes(NamedTuple):
    """The open routes, each of which costs linear·x + square·x² in Python integers. No `square` is negative."""

    rows: Array
    columns: Array
    linear: Array
    square: Array


def convex_flow(routes: Routes, supply: Array, start: Array, labels: list[int]) -> Array:
    """Improve a feasible whole flow until its cost is least.

    Parameters
    ----------
    routes : Routes
    supply : ndarray, shape (m,)
    start : ndarray, shape (m, n)
        A flow on the routes. The nearer it is to the answer, the less work is left.
    labels : list of int
        Any guess at what a unit is worth at each source. It is changed into the values that prove the answer.
    """
    # Large lots go first, which makes the work grow with the logarithm of the quantities.
    coarsest = max(0, int(start.max()).bit_length() - FINE_BITS)
    flow = start
    for bits in [*range(coarsest, 0, -3), 0]:
        residual = _Residual(routes, supply, flow, labels, lot=1 << bits)
        residual.cancel_cycles()
        while residual.add_promising_routes():
            residual.cancel_cycles()
        flow = residual.flow()
    return flow


class _Residual:
    """The moves of one lot that a flow allows, on the routes that have looked promising so far.

    In a move, one source takes over a lot that another ships to some destination. So the search runs from
    source to source. A last destination takes unused supply for nothing.
    """

    def __init__(self, routes: Routes, supply: Array, start: Array, labels: list[int], lot: int) -> None:
        self.routes, self.label, self.lot = routes, labels, lot
        self.first_lot = routes.linear + (routes.square if lot == 1 else routes.square * lot)
        m, n = start.shape
        self.shipped: dict[tuple[int, int], tuple[int, int, int]] = {}  # linear, square and the shipment
        # By destination and then source: what one lot more costs, and what one lot less saves, per unit.
        self.more: list[dict[int, int]] = [{} for _ in range(n + 1)]
        self.less: list[dict[int, int]] = [{} for _ in range(n + 1)]
        self.contested: list[set[int]] = [set() for _ in range(m)]  # the destinations that a source shares
        self.parent: dict[int, tuple[int, int]] = {}  # who takes over from a source, and at which destination
        self.queue, self.is_queued = deque[int](), [False] * (n + 1)
        for i, unused in enumerate((supply - start.sum(axis=1)).tolist()):
            self._set(i, n, 0, 0, unused)
        amounts = start[routes.rows, routes.columns]
        used = np.flatnonzero(amounts)
        for route in zip(*(values[used].tolist() for values in (*routes, amounts))):
            self._set(*route)
        for j, sources in enumerate(self.more):
            if len(sources) > 1:
                self._contest(j)

    def flow(self) -> Array:
        """Return the m × n table of shipments."""
        table = np.zeros((len(self.label), len(self.more)), np.int64)
        for route, (_, _, amount) in self.shipped.items():
            table[route] = amount
        return table[:, :-1]

    def cancel_cycles(self) -> None:
        """Run Bellman–Ford until the labels settle, moving goods round each negative cycle that it closes."""
        pulse()
        label, parent, queue, is_queued = self.label, self.parent, self.queue, self.is_queued
        while queue:
            j = queue.popleft()
            offer = None
            for i, cost in self.more[j].items():
                if offer is None or label[i] + cost < offer:
                    offer, taker = label[i] + cost, i
            assert offer is not None
            for giver, saving in self.less[j].items():
                if offer - saving >= label[giver]:
                    continue
                ancestor = taker
                while ancestor != giver and ancestor in parent:
                    ancestor = parent[ancestor][0]
                parent[giver] = taker, j
                if ancestor == giver:  # the way here came through `giver`, and leads back to it for less
                    is_queued[j] = False
                    self._cancel(giver)
                    break
                label[giver] = offer - saving
                for other in self.contested[giver]:
                    if not is_queued[other]:
                        is_queued[other] = True
                        queue.append(other)
            else:
                is_queued[j] = False

    def add_promising_routes(self) -> bool:
        """Add the routes that would lower a label. If there are none, the labels prove the flow best."""
        label, routes = self.label, self.routes
        worth = [-np.inf] * len(self.less)  # the most that an offer to each destination could save
        for j, savings in enumerate(self.less):
            for i, saving in savings.items():
                if label[i] + saving > worth[j]:
                    worth[j] = label[i] + saving
        offers = self.first_lot + np.array(label, object)[routes.rows]
        promising = np.flatnonzero(offers < np.array(worth, object)[routes.columns])
        for i, j, linear, square in zip(*(values[promising].tolist() for values in routes)):
            if (i, j) not in self.shipped:
                self._set(i, j, linear, square, 0)
                self._contest(j)
        return bool(self.queue)

    def _cancel(self, first: int) -> None:
        """Move the best number of lots round the cycle of parents through a source."""
        pulse()
        more, less, giver = list[tuple[int, int]](), list[tuple[int, int]](), first
        while not less or giver != first:
            taker, j = self.parent[giver]
            more.append((taker, j))
            less.append((giver, j))
            giver = taker
        lots = min(self.shipped[route][2] for route in less) // self.lot
        # Each lot gains less than the one before, by the same amount.
        gain = sum(self.less[j][i] for i, j in less) - sum(self.more[j][i] for i, j in more)
        decline = 2 * self.lot * sum(self.shipped[route][1] for route in more + less)
        if decline:
            lots = min(lots, -(-gain // decline))
        for _, j in less:  # the moves at these destinations are about to change their costs
            for i in self.less[j]:
                self.parent.pop(i, None)
            self._contest(j)
        for routes, change in ((more, lots * self.lot), (less, -lots * self.lot)):
            for route in routes:
                linear, square, amount = self.shipped[route]
                self._set(*route, linear, square, amount + change)

    def _set(self, i: int, j: int, linear: int, square: int, amount: int) -> None:
        self.shipped[i, j] = linear, square, amount
        self.more[j][i] = linear + square * (2 * amount + self.lot)
        if amount >= self.lot:
            self.less[j][i] = linear + square * (2 * amount - self.lot)
        else:
            self.less[j].pop(i, None)

    def _contest(self, j: int) -> None:
        """Look at a destination next, and again whenever the label of one of its sources falls."""
        for i in self.more[j]:
            self.contested[i].add(j)
        if not self.is_queued[j]:
            self.is_queued[j] = True
            self.queue.appendleft(j)
