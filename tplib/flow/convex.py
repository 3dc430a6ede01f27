"""Whole flows of least quadratic cost, by cancelling negative cycles in exact integers.

A separable convex cost is least exactly when no cycle of routes can carry one more unit at a gain.
"""

from collections import deque

import numpy as np

from ..core.numbers import Array
from ..core.progress import pulse

FINE_BITS = 7  # shipments below 2^7 are improved unit by unit from the start
ROOT = -1


def convex_flow(linear: Array, square: Array, is_open: Array, supply: Array, start: Array) -> Array:
    """Improve a feasible whole flow until it minimises the sum of linear·x + square·x².

    Parameters
    ----------
    linear, square : ndarray of Python integers, shape (m, n)
        The coefficients; `square` is never negative.
    is_open : ndarray of bool, shape (m, n)
    supply : ndarray, shape (m,)
    start : ndarray, shape (m, n)
        A flow on the open routes. The nearer it is to the answer, the less work is left.
    """
    # Large lots go first, which makes the work grow with the logarithm of the quantities.
    coarsest = max(0, int(start.max()).bit_length() - FINE_BITS)
    flow = start
    for bits in [*range(coarsest, 0, -3), 0]:
        residual = _Residual(linear, square, supply, flow, lot=1 << bits)
        first_lot = linear + square * residual.lot  # the cost per unit of starting to use a route
        residual.cancel_cycles()
        while residual.add_promising_routes(first_lot, is_open):
            residual.cancel_cycles()
        flow = residual.flow()
    return flow


class _Residual:
    """The moves of one lot that a flow allows, on the routes that have looked promising so far.

    Nodes are the m sources, the destinations, and a last one that takes unused supply for nothing.
    An arc from a source ships one lot more, and an arc back to it ships one lot less.
    """

    def __init__(self, linear: Array, square: Array, supply: Array, start: Array, lot: int) -> None:
        self.linear, self.square, self.lot = linear, square, lot
        self.m, self.n = start.shape
        nodes = self.m + self.n + 1
        self.arcs: list[dict[int, int]] = [{} for _ in range(nodes)]  # arcs[tail][head]: the cost per unit
        self.routes: dict[tuple[int, int], tuple[int, int, int]] = {}  # linear, square and the shipment
        self.label, self.parent = [0] * nodes, [ROOT] * nodes
        self.queue, self.is_queued = deque(range(nodes)), [True] * nodes
        for i, unused in enumerate((supply - start.sum(axis=1)).tolist()):
            self._set(i, nodes - 1, 0, 0, unused)
        for i, j in np.argwhere(start).tolist():
            self._set(i, self.m + j, linear[i, j], square[i, j], int(start[i, j]))

    def flow(self) -> Array:
        """Return the m × n table of shipments."""
        table = np.zeros((self.m, self.n + 1), np.int64)
        for (source, destination), (_, _, amount) in self.routes.items():
            table[source, destination - self.m] = amount
        return table[:, :-1]

    def cancel_cycles(self) -> None:
        """Run Bellman–Ford until the labels settle, moving goods round each negative cycle that it closes."""
        pulse()
        arcs, label, parent, queue, is_queued = self.arcs, self.label, self.parent, self.queue, self.is_queued
        while queue:
            tail = queue.popleft()
            is_queued[tail] = False
            here = label[tail]
            for head, cost in arcs[tail].items():
                if here + cost >= label[head]:
                    continue
                ancestor = tail
                while ancestor != head and ancestor != ROOT:
                    ancestor = parent[ancestor]
                if ancestor == head:  # the way here came through `head`, and leads back to it for less
                    self._cancel(tail, head)
                    break
                label[head], parent[head] = here + cost, tail
                if not is_queued[head]:
                    is_queued[head] = True
                    queue.append(head)

    def add_promising_routes(self, first_lot: Array, is_open: Array) -> bool:
        """Add the open routes that would lower a label. If there are none, the labels prove the flow best."""
        label = np.array(self.label, object)
        offers = first_lot + label[: self.m, None]
        is_new = False
        for i, j in np.argwhere((offers < label[self.m : -1]) & is_open).tolist():
            if (i, self.m + j) not in self.routes:
                self._set(i, self.m + j, self.linear[i, j], self.square[i, j], 0)
                self._enqueue(i)
                is_new = True
        return is_new

    def _cancel(self, last: int, first: int) -> None:
        """Move the best number of lots round the cycle that runs from `first` to `last` and back."""
        pulse()
        cycle = [last]
        while cycle[-1] != first:
            cycle.append(self.parent[cycle[-1]])
        steps = list(zip([*cycle[1:], last], cycle))
        more = [(tail, head) for tail, head in steps if tail < head]
        less = [(head, tail) for tail, head in steps if tail > head]
        lots = min(self.routes[route][2] for route in less) // self.lot
        # Each lot gains less than the one before, by the same amount.
        gain = -sum(self.arcs[tail][head] for tail, head in steps)
        decline = 2 * self.lot * sum(self.routes[route][1] for route in more + less)
        if decline:
            lots = min(lots, -(-gain // decline))
        for routes, change in ((more, lots * self.lot), (less, -lots * self.lot)):
            for route in routes:
                linear, square, amount = self.routes[route]
                self._set(*route, linear, square, amount + change)
        for node in cycle:
            self.parent[node] = ROOT
            self._enqueue(node)

    def _set(self, source: int, destination: int, linear: int, square: int, amount: int) -> None:
        self.routes[source, destination] = linear, square, amount
        self.arcs[source][destination] = linear + square * (2 * amount + self.lot)
        if amount >= self.lot:
            self.arcs[destination][source] = -linear - square * (2 * amount - self.lot)
        else:
            self.arcs[destination].pop(source, None)

    def _enqueue(self, node: int) -> None:
        if not self.is_queued[node]:
            self.is_queued[node] = True
            self.queue.appendleft(node)
