"""Satisfaction as a limit: exact levels of flexible quantities, found without listing them."""

import heapq
from collections.abc import Iterator
from fractions import Fraction

import numpy as np

from ..core.numbers import Array, ceil_divide, just_above
from ..core.results import Shipments
from .network import Cut, Network
from .threshold import ANY, RouteLimit, loosen, sweep

SHIFT = 128  # (p << SHIFT) // q orders fractions of 64-bit integers exactly, and far faster than Fraction


def quantities(supply_range: Array, demand_range: Array, level: Fraction) -> tuple[Array, Array]:
    """Return the most each source may ship, and the least each destination must get, at a level."""
    low, high = np.concatenate([supply_range, demand_range]).T
    widths, m = high - low, len(supply_range)
    if (int(widths.max()) + 1) * level.denominator >= 2**63:  # the products need more bits
        widths = widths.astype(object)
    conceded = ceil_divide(widths * level.numerator, level.denominator).astype(np.int64)
    return high[:m] - conceded[:m], low[m:] + conceded[m:]


def highest_level(widths: list[int], room: int) -> Fraction:
    """Return the largest λ ≤ 1 for which the sum of ⌈λ·width⌉ is at most `room`, or 0."""
    widths = [width for width in widths if width]
    total = sum(widths)
    if room >= total:
        return Fraction(1)
    if room < len(widths):  # any level above 0 takes a unit from each point
        return Fraction(0)
    # room / total would do without the ceilings. They overshoot by less than one unit each, so take
    # units back, always from the point that stays most satisfied.
    units = [ceil_divide(width * room, total) for width in widths]
    heap = list(map(_after_one_less, units, widths))
    heapq.heapify(heap)
    unit, width = room, total
    for _ in range(sum(units) - room):
        _, unit, width = heap[0]
        heapq.heapreplace(heap, _after_one_less(unit, width))
    return Fraction(unit, width)


def _after_one_less(units: int, width: int) -> tuple[int, int, int]:
    """Return the heap's entry for a point that loses a unit. The most satisfied point sorts first."""
    satisfaction = ((units - 1) << SHIFT) // width
    return -satisfaction, units - 1, width


class SatisfactionLimit:
    """Holds a network's quantities at a satisfaction level, which starts at `highest` and stays above `lowest`."""

    def __init__(self, supply_range: Array, demand_range: Array, lowest: Fraction, highest: Fraction) -> None:
        self.ranges, self.lowest = (supply_range, demand_range), lowest
        self.network = Network(*quantities(supply_range, demand_range, highest))

    def relax(self, cut: Cut) -> bool:
        """Fall to the highest level at which the cut's sources hold what its destinations need."""
        supply = self.ranges[0].take(cut.sources, 0).tolist()
        demand = self.ranges[1].take(cut.destinations, 0).tolist()
        room = sum(high for _, high in supply) - sum(low for low, _ in demand)
        level = highest_level([high - low for low, high in supply + demand], room)
        if level <= self.lowest:
            return False
        self.network.ease(*quantities(*self.ranges, level))
        return True


def flexible_front(time: Array, supply_range: Array, demand_range: Array) -> Iterator[Shipments]:
    """Yield a flow for each non-dominated (time, satisfaction), the most satisfying first."""
    level = SatisfactionLimit(supply_range, demand_range, Fraction(0), Fraction(1))
    return sweep(level.network, level, RouteLimit(level.network, time, ANY))


def resumed_front(time: Array, level: SatisfactionLimit, former: Shipments) -> Iterator[Shipments]:
    """Yield the front within a limit's range, from a flow that was best at its top before some routes closed."""
    network = level.network
    left = former.where(former.on(time) < np.inf)
    network.load(left)
    limit = RouteLimit(network, time, just_above(left.on(time).max(initial=0)))
    if loosen(network, limit):
        return sweep(network, level, limit, is_near=True)
    return sweep(network, level, RouteLimit(network, time, ANY))
