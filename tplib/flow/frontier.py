"""The least mean + K·√variance over whole flows, by searching the (mean, variance) frontier.

The budget is concave in (mean, variance) and rises with both, so some vertex of the lower hull
minimises it. Each vertex minimises a weighted sum of the two, which is a convex flow.

Money is counted in a unit so fine that every mean and spread is an integer, so a big M drowns nothing.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..core.numbers import Array
from ..core.results import Shipments, dense
from .convex import Routes, convex_flow
from .network import rerouted
from .prices import as_integers, fraction_bits
from .threshold import bottleneck

SPARE_BITS = 8  # a count is this far below the last digit of any datum
SLACK = 4  # counts that whole square roots can lose
ROOT_BITS = 1100  # binary places of a square root: finer than the least float

Interval = tuple[int, int]
Weights = tuple[float | Fraction, float | Fraction]


def root(value: Fraction) -> Fraction:
    """Return a square root, exactly if it is a fraction, and else so nearly that a big M drowns nothing."""
    top = math.isqrt(value.numerator * value.denominator << 2 * ROOT_BITS)
    return Fraction(top, value.denominator << ROOT_BITS)


@dataclass(frozen=True, eq=False)
class Vertex:
    """A flow that minimises weights[0]·mean + weights[1]·variance, with its exact moments."""

    flow: Array
    mean: Fraction
    variance: Fraction
    weights: tuple[Fraction, Fraction]

    def budget(self, quantile: float) -> Fraction:
        """Return mean + K·√variance, where K is the quantile."""
        return self.mean + Fraction(quantile) * self.sd

    @cached_property
    def sd(self) -> Fraction:
        """The square root of the variance."""
        return root(self.variance)


class _Counted(NamedTuple):
    """A flow with the exact moments of its total cost, and what a unit is worth at each source, in counts."""

    flow: Array
    mean: int
    variance: int
    sd: int
    worth: list[int]

    def budget(self, quantile: Fraction) -> int:
        return self.mean + self.sd * quantile.numerator // quantile.denominator


@dataclass(eq=False)
class Frontier:
    """The hull for one set of open routes. `Frontier.of` makes one.

    Attributes
    ----------
    mean, variance : ndarray of Python integers, shape (m, n)
        Of each route's unit cost, in counts.
    scale : int
        Counts per unit of money.
    is_open : ndarray of bool, shape (m, n)
    supply : ndarray, shape (m,)
    start : ndarray, shape (m, n)
        A feasible flow.
    hints : sequence
        Vertices from before some routes closed. They are good places to start from.
    least_mean : int or None
        The least mean from before they closed, if it is known.
    """

    mean: Array
    variance: Array
    scale: int
    is_open: Array
    supply: Array
    start: Array
    hints: Sequence[_Counted] = ()
    least_mean: int | None = None
    _known: dict[tuple[int, int], _Counted] = field(default_factory=dict, init=False)

    @classmethod
    def of(cls, mean: Array, sd: Array, supply: Array, demand: Array) -> "Frontier | None":
        """Return the frontier for tables of floats, or None if there is no flow. A mean of inf closes a route."""
        start = bottleneck(mean, supply, demand)
        if start is None:
            return None
        is_open = mean < np.inf
        moments = np.where(is_open, [mean, sd], 0)
        bits = fraction_bits(moments) + SPARE_BITS
        counted_mean, counted_sd = as_integers(moments, bits)
        return cls(counted_mean, counted_sd**2, 1 << bits, is_open, supply, dense(start))

    def narrowed(self, allowed: Array) -> "Frontier | None":
        """Return the frontier on those of the routes that are allowed, or None if they carry no flow."""
        is_open = self.is_open & allowed
        start = rerouted(self.start, is_open, self.supply)
        if start is None:
            return None
        hints = list(self._known.values())
        return Frontier(
            self.mean, self.variance, self.scale, is_open, self.supply, start, hints, self.least_mean
        )

    def vertex(self, weights: Weights, near: Vertex | None = None) -> Vertex:
        """Minimise weights[0]·mean + weights[1]·variance, starting from a nearby answer if one is given."""
        a, b = Fraction(weights[0]) * self.scale, Fraction(weights[1])
        start = None if near is None else near.flow
        found = self._minimise(a.numerator * b.denominator, b.numerator * a.denominator, start)
        mean, variance = Fraction(found.mean, self.scale), Fraction(found.variance, self.scale**2)
        return Vertex(found.flow, mean, variance, (a / self.scale, b))

    def best_flow(self, quantile: float) -> Array:
        """Return a flow of least mean + K·s, where K is the quantile and s the standard deviation.

        For any guess t at s,

            mean + K·s = mean + K·(s² + t²) / 2t − K·(s − t)² / 2t.

        The first two terms are the cost of a convex flow. Its least value shows that no plan with s
        near t beats the best so far. Guesses are made until no s is left. The last ones are close
        together, so each of their flows needs little repair.
        """
        K = Fraction(quantile)
        if K == 0:
            return self._minimise(1, 0).flow
        if self.least_mean is None:
            self.least_mean = self._minimise(1, 0).mean
        guess = min(self.hints or self._known.values(), key=lambda known: known.budget(K)).sd
        best = self._minimise(2 * guess * K.denominator, K.numerator)
        gaps = [(self._sd_floor(), (best.budget(K) + 1 - self.least_mean) // K + SLACK)]
        tried: list[tuple[int, _Counted]] = []
        while True:
            found = self._minimise(2 * guess * K.denominator, K.numerator)
            tried.append((guess, found))
            if found.budget(K) < best.budget(K):
                best = found
            for t, rival in tried:  # a better best widens what the earlier guesses rule out
                excess = rival.budget(K) - best.budget(K)
                reach = (
                    math.isqrt((rival.sd - t) ** 2 + 2 * t * excess * K.denominator // K.numerator) + SLACK
                )
                gaps = _without(gaps, t - reach, t + reach)
            if not gaps:
                return best.flow
            guess = _next_guess(gaps, best.sd)

    def _sd_floor(self) -> int:
        """Return a bound below every plan's s. With unlimited supplies, a demand d adds d² / Σ(1/σ²) to s²."""
        one = self.variance.max() << SPARE_BITS
        precision = np.where(self.is_open, one // np.maximum(self.variance, 1) + 1, 0).sum(axis=0)
        demand = self.start.sum(axis=0).astype(object)
        is_risky = (demand > 0) & ~(self.is_open & (self.variance == 0)).any(axis=0)
        return math.isqrt((demand[is_risky] ** 2 * one // precision[is_risky]).sum())

    @cached_property
    def _routes(self) -> Routes:
        """The open routes, with their means and variances."""
        rows, columns = np.nonzero(self.is_open)
        return Routes(rows, columns, self.mean[rows, columns], self.variance[rows, columns])

    def _minimise(self, a: int, b: int, start: Array | None = None) -> _Counted:
        """Minimise a·mean + b·variance in counts. What has no weight still breaks ties."""
        if (a, b) not in self._known:
            rows, columns, mean, variance = self._routes
            weights, total = (a, b), int(self.start.sum())
            if b == 0:  # one count of mean outweighs any variance
                weights = self.variance.max() * total**2 + 1, 1
            elif a == 0:
                weights = 1, 2 * np.abs(self.mean).max() * total + 1
            labels = [0] * len(self.supply)
            if start is None:
                start = self.start
                if rivals := self._known.values() or self.hints:
                    nearest = min(rivals, key=lambda rival: a * rival.mean + b * rival.variance)
                    start = rerouted(nearest.flow, self.is_open, self.supply)
                    assert start is not None  # `self.start` shows that the open routes suffice
                    labels = [a * worth for worth in nearest.worth]
            routes = Routes(rows, columns, weights[0] * mean, weights[1] * variance)
            flow = convex_flow(routes, self.supply, start, labels)
            self._known[a, b] = self._counted(flow, [label // weights[0] for label in labels])
        return self._known[a, b]

    def _counted(self, flow: Array, worth: list[int]) -> _Counted:
        used = Shipments.of(flow)
        amounts = used.amounts.astype(object)
        mean, variance = (used.on(self.mean) * amounts).sum(), (used.on(self.variance) * amounts**2).sum()
        return _Counted(flow, mean, variance, math.isqrt(variance), worth)


def _without(gaps: list[Interval], start: int, end: int) -> list[Interval]:
    """Take an interval out of some intervals."""
    pieces = []
    for low, high in gaps:
        pieces += [(low, min(high, start)), (max(low, end), high)]
    return [(low, high) for low, high in pieces if low < high]


def _next_guess(gaps: list[Interval], best_sd: int) -> int:
    """Aim into the widest gap, away from the best plan: the further a guess is from it, the more it rules out."""
    widest = max(gaps, key=lambda gap: gap[1] - gap[0])
    near, far = sorted(widest, key=lambda end: abs(end - best_sd))
    return (near + 2 * far) // 3
