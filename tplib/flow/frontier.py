"""The least mean + K·√variance over whole flows, by searching the (mean, variance) frontier.

The budget is concave in (mean, variance) and rises with both, so some vertex of the lower hull
minimises it. Each vertex minimises a weighted sum of the two, which is a convex flow.
"""

import heapq
import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count
from typing import NamedTuple

import numpy as np

from ..core.numbers import ROUNDING, Array, at_most
from .convex import convex_flow


@dataclass(frozen=True, eq=False)
class Vertex:
    """A flow that minimises weights[0]·mean + weights[1]·variance."""

    flow: Array
    mean: float
    variance: float
    weights: tuple[float, float]

    def budget(self, quantile: float) -> float:
        return self.mean + quantile * math.sqrt(self.variance)


class Probe(NamedTuple):
    """One subproblem of a search: its answer, whether that is new, and the best vertex so far."""

    vertex: Vertex
    is_new: bool
    best: Vertex


class Frontier:
    """The hull for one set of open routes. It does not depend on K, so every vertex found is kept."""

    def __init__(self, mean: Array, sd: Array, is_open: Array, supply: Array, start: Array) -> None:
        self.mean, self.variance = np.where(is_open, mean, 0), np.where(is_open, sd, 0) ** 2
        self.is_open, self.supply, self.start = is_open, supply, start
        self._known: dict[tuple[float, float], Vertex] = {}

    def vertex(self, weights: tuple[float, float], near: Vertex | None = None) -> Vertex:
        """Minimise a weighted sum of mean and variance, starting from a nearby answer."""
        if weights not in self._known:
            linear, square = weights[0] * self.mean, weights[1] * self.variance
            flow = convex_flow(linear, square, self.is_open, self.supply, near.flow if near else self.start)
            mean, variance = (self.mean * flow).sum(), (self.variance * flow * flow).sum()
            self._known[weights] = Vertex(flow, float(mean), float(variance), weights)
        return self._known[weights]

    def search(self, quantile: float) -> Iterator[Probe]:
        """Split the hull wherever a better vertex could hide. The last probe's ``best`` is optimal."""
        cheapest = best = self.vertex((1, 0))
        yield Probe(cheapest, True, best)
        if quantile == 0:
            return
        steadiest = self.vertex((0, 1))
        best = min(best, steadiest, key=lambda vertex: vertex.budget(quantile))
        yield Probe(steadiest, True, best)

        tiebreak = count()
        segments = [(_bound(cheapest, steadiest, quantile), next(tiebreak), cheapest, steadiest)]
        while segments and not at_most(best.budget(quantile), segments[0][0]):
            _, _, left, right = heapq.heappop(segments)
            gain, price = left.variance - right.variance, right.mean - left.mean
            found = self.vertex((gain, price), right)  # these weights make left and right tie
            below = gain * (left.mean - found.mean) + price * (left.variance - found.variance)
            is_new = below > ROUNDING * (gain * abs(left.mean) + price * left.variance) / 100
            if is_new:
                best = min(best, found, key=lambda vertex: vertex.budget(quantile))
                for ends in ((left, found), (found, right)):
                    heapq.heappush(segments, (_bound(*ends, quantile), next(tiebreak), *ends))
            yield Probe(found, is_new, best)


def _bound(left: Vertex, right: Vertex, quantile: float) -> float:
    """Return the budget at the corner where two vertices' supporting lines cross."""
    rise, fall = right.mean - left.mean, left.variance - right.variance
    if rise <= 0 or fall <= 0:
        return math.inf
    (a, b), (c, d) = left.weights, right.weights
    if a * d <= b * c:  # parallel lines: the segment is an edge of the hull
        return math.inf
    along = (d * fall - c * rise) / (a * d - b * c)
    mean = left.mean + min(max(b * along, 0), rise)
    variance = left.variance - min(max(a * along, 0), fall)
    return mean + quantile * math.sqrt(max(variance, 0))
