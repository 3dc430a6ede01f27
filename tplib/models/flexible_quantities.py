"""Random travel times against the satisfaction of flexible supplies and demands."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from ..core.checks import Data, datum
from ..core.numbers import Array
from ..core.results import Objective, Plan, Shipments
from ..flow.satisfaction import flexible_front, quantities
from .base import Problem, slowest
from .random_times import RandomTimes


class Ranged(Problem):
    """What the models with flexible quantities share."""

    supply_range: Array
    demand_range: Array

    @cached_property
    def widths(self) -> list[int]:
        """High less low, for each source and then each destination."""
        return [high - low for low, high in self.supply_range.tolist() + self.demand_range.tolist()]

    def _satisfaction(self, flow: Shipments) -> Fraction:
        sent, received = flow.totals()
        room = (self.supply_range[:, 1] - sent).tolist() + (received - self.demand_range[:, 0]).tolist()
        if min(room) < 0:
            return Fraction(0)
        top, bottom = 1, 1  # comparing products is exact, and far quicker than making each fraction
        for left, width in zip(room, self.widths):
            if left * bottom < top * width:
                top, bottom = left, width
        return Fraction(top, bottom)

    def _check_totals(self, sent: Array, received: Array, slack: float) -> None:
        """Any totals are allowed: those outside their range have satisfaction 0."""

    def margins(self) -> tuple[Array, Array]:
        """The loosest quantities that leave everyone some satisfaction."""
        return quantities(self.supply_range, self.demand_range, Fraction(1, 2**63))

    def why_infeasible(self) -> str | None:
        """Say why there is no plan, or return None if there is one."""
        reason = super().why_infeasible()
        return f"to satisfy everyone to any degree above 0, {reason}" if reason else None


class Flexible(Ranged, RandomTimes):
    """A problem with flexible quantities and random travel times."""


@dataclass(frozen=True, eq=False, repr=False)
class FlexibleQuantities(Flexible):
    r"""Promise an early time, and keep every source and destination content (Ge and Ishii).

    A source with range :math:`(a, b)` that ships :math:`s` has satisfaction :math:`(b - s)/(b - a)`,
    and a destination with range :math:`(d, e)` that receives :math:`t` has :math:`(t - d)/(e - d)`,
    each held between 0 and 1. A plan's satisfaction is the least of these, as an exact fraction.
    The front leaves out satisfaction 0.

    Parameters
    ----------
    mean, sd : array_like, shape (m, n)
        Mean and standard deviation of each route's normal travel time.
    supply_range, demand_range : array_like, shapes (m, 2) and (n, 2)
        Whole (low, high) pairs; low may equal high.
    alpha : float
        The probability with which each used route keeps the time, 0.5 ≤ α < 1.

    Examples
    --------
    >>> FlexibleQuantities([[2], [5]], [[0], [0]], [(4, 8), (3, 3)], [(4, 7)], alpha=0.9).solve()
    Front[(2, 1/2), (5, 1)]
    """

    mean: Data = datum("route", "time")
    sd: Data = datum("route", "spread")
    supply_range: Data = datum("source", "range", whole=True)
    demand_range: Data = datum("destination", "range", whole=True)
    alpha: float = datum("all", "alpha")

    goals = (Objective("time", "min"), Objective("satisfaction", "max"))

    def _candidates(self) -> Iterator[Plan]:
        return map(self.plan_of, flexible_front(self.time, self.supply_range, self.demand_range))

    def _score(self, flow: Shipments) -> tuple[float, Fraction]:
        return slowest(flow, self.time), self._satisfaction(flow)
