"""Keeping a flow cheapest while routes close, by the primal–dual method in exact arithmetic.

Prices prove a flow cheapest if no reduced cost c − u − v is negative, and those in use are 0. What a closed
route carried goes round another way, on routes of reduced cost 0, so that the proof still holds. Where there
is no such way, the prices on one side of the gap move until one more route across it reaches 0.
"""

import math
from itertools import chain, pairwise

import numpy as np

from ..core.numbers import Array
from ..core.progress import pulse
from ..core.results import Shipments
from .prices import Prices

TOP_BITS = 900  # costs are scaled to below 2^900, so that no sum of them overflows
FLOAT_ERROR = 2.0**-49  # bounds the error of c − u − v in floats, relative to its terms
UNDERFLOW = 1e-300  # and bounds what the scaling loses

Search = dict[int, int]  # each node that has been reached, and the node that it was reached from


class PricedFlow:
    """A balanced flow, with the prices that prove it cheapest.

    Nodes are the m sources and then the destinations, of which the last is the dummy.

    Parameters
    ----------
    prices : Prices
        With no negative reduced cost.
    flow : Shipments
        On routes of reduced cost 0. It includes the dummy's column.
    """

    def __init__(self, prices: Prices, flow: Shipments) -> None:
        self.m, self.n = flow.shape
        self.dtype = flow.amounts.dtype
        self.carried: list[dict[int, int]] = [{} for _ in range(self.m + self.n)]  # by both ends of a route
        for i, j, amount in zip(flow.rows.tolist(), flow.columns.tolist(), flow.amounts.tolist()):
            self._add(i, self.m + j, amount)

        self.cost, self.denominator = prices.cost, prices.denominator
        self.prices: list[int] = [*prices.source, *prices.destination]
        # Floats shortlist the routes, and integers decide.
        largest = np.abs(self.cost).max(where=self.cost < np.inf, initial=0)
        shift = max(0, math.frexp(largest)[1] - TOP_BITS)
        self.rough_unit = self.denominator << shift
        self.rough_cost = np.ldexp(self.cost, -shift)
        self.rough_prices = np.array([price / self.rough_unit for price in self.prices])

    def shipments(self) -> Shipments:
        """Return a copy of the flow, without the dummy's column."""
        received = self.carried[self.m : -1]
        columns = np.repeat(np.arange(self.n - 1), list(map(len, received)))
        rows = np.fromiter(chain.from_iterable(received), np.int64, len(columns))
        amounts = np.fromiter(chain.from_iterable(map(dict.values, received)), self.dtype, len(columns))
        return Shipments(rows, columns, amounts, (self.m, self.n - 1))

    def close(self, routes: Array, lost: Shipments) -> None:
        """Close the routes that are true in a table, and move the shipments on them to the others.

        The others must be able to carry a flow.
        """
        self.rough_cost[:, :-1][routes] = np.inf
        spare, need = dict[int, int](), dict[int, int]()
        for i, j, amount in zip(lost.rows.tolist(), (self.m + lost.columns).tolist(), lost.amounts.tolist()):
            self._add(i, j, -amount)
            spare[i], need[j] = spare.get(i, 0) + amount, need.get(j, 0) + amount
        self.send(spare, need)

    def send(self, spare: dict[int, int], need: dict[int, int]) -> None:
        """Ship what some sources have spare to the destinations that need it, at the least cost."""
        while need:
            pulse()
            path = self._path(spare, need)
            source, destination = path[0], path[-1]
            routes = list(pairwise(path))
            more, less = routes[::2], routes[1::2]
            amount = min(spare[source], need[destination], *(self.carried[j][i] for j, i in less))
            for i, j in more:
                self._add(i, j, amount)
            for j, i in less:
                self._add(i, j, -amount)
            for left, node in ((spare, source), (need, destination)):
                left[node] -= amount
                if not left[node]:
                    del left[node]

    def _path(self, spare: dict[int, int], need: dict[int, int]) -> list[int]:
        """Return a way of reduced cost 0 from spare goods to a need.

        The search runs from both ends, and always on the smaller side, which is mostly a few nodes.
        """
        forward, backward = {node: node for node in spare}, {node: node for node in need}
        forward_queue, backward_queue = list(spare), list(need)
        while True:
            if len(forward) < len(backward):
                reached, other, queue = forward, backward, forward_queue
            else:
                reached, other, queue = backward, forward, backward_queue
            if queue:
                node = queue.pop()
                onward = list(self.carried[node])
            else:
                node, across = self._open_way(reached, is_forward=reached is forward)
                onward = [across]
            for neighbour in onward:
                if neighbour not in reached:
                    reached[neighbour] = node
                    queue.append(neighbour)
                    if neighbour in other:
                        return _way_back(forward, neighbour)[::-1] + _way_back(backward, neighbour)[1:]

    def _open_way(self, reached: Search, is_forward: bool) -> tuple[int, int]:
        """Move the reached nodes' prices until a route out of them has reduced cost 0, and return its ends."""
        m, rough = self.m, self.rough_prices
        sources = [node for node in reached if node < m]
        destinations = [node for node in reached if node >= m]
        if is_forward:
            rising, falling, near, far, table = sources, destinations, 0, m, self.rough_cost
        else:
            rising, falling, near, far, table = destinations, sources, m, 0, self.rough_cost.T
        size = np.abs(rough).max()
        rough[falling] = -np.inf  # which hides the routes that stay inside
        lines = np.array(rising)
        reduced = table[lines - near] - rough[far : far + table.shape[1]]
        reduced -= rough[lines, None]
        least = reduced.min()
        shortlist = np.flatnonzero(reduced <= least + FLOAT_ERROR * (size + abs(least)) + UNDERFLOW)

        best = None
        for place in shortlist.tolist():
            line, across = divmod(place, table.shape[1])
            ends = rising[line], far + across
            gap = self._reduced_cost(*sorted(ends))
            if best is None or gap < best[0]:
                best = gap, ends
            if gap == 0:  # none is less, and a table of small whole costs has many ties
                break
        assert best is not None and least < np.inf
        rise, ends = best
        for nodes, change in ((rising, rise), (falling, -rise)):
            for node in nodes:
                self.prices[node] += change
                rough[node] = self.prices[node] / self.rough_unit
        return ends

    def _reduced_cost(self, source: int, destination: int) -> int:
        top, bottom = self.cost.item(source, destination - self.m).as_integer_ratio()
        return top * self.denominator // bottom - self.prices[source] - self.prices[destination]

    def _add(self, source: int, destination: int, change: int) -> None:
        amount = self.carried[source].get(destination, 0) + change
        if amount:
            self.carried[source][destination] = self.carried[destination][source] = amount
        else:
            del self.carried[source][destination], self.carried[destination][source]


def _way_back(reached: Search, node: int) -> list[int]:
    """Return the nodes from one that a search reached back to where it began."""
    way = [node]
    while reached[way[-1]] != way[-1]:
        way.append(reached[way[-1]])
    return way
