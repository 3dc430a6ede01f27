"""Time, route preference and satisfaction together."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from ..core.checks import Data, datum
from ..core.numbers import just_above
from ..core.progress import Progress, count_levels, pass_level
from ..core.results import Front, Objective, Plan, Shipments
from ..flow.satisfaction import flexible_front
from .base import least_liked, slowest
from .flexible_quantities import Flexible


@dataclass(frozen=True, eq=False, repr=False)
class ThreeCriteria(Flexible):
    """`RoutePreference` and `FlexibleQuantities` in one model, which both papers leave open.

    Parameters
    ----------
    mean, sd : array_like, shape (m, n)
        Mean and standard deviation of each route's normal travel time.
    preference : array_like, shape (m, n)
        From 0 (closed) to 1 (ideal).
    supply_range, demand_range : array_like, shapes (m, 2) and (n, 2)
        Whole (low, high) pairs; low may equal high.
    alpha : float
        The probability with which each used route keeps the time, 0.5 ≤ α < 1.

    Examples
    --------
    >>> ThreeCriteria([[2], [5]], [[0], [0]], [[0.9], [0.4]], [(4, 8), (3, 3)], [(4, 7)], 0.9).solve()
    Front[(2, 0.9, 1/2), (5, 0.4, 1)]
    """

    mean: Data = datum("route", "time")
    sd: Data = datum("route", "spread")
    preference: Data = datum("route", "preference")
    supply_range: Data = datum("source", "range", whole=True)
    demand_range: Data = datum("destination", "range", whole=True)
    alpha: float = datum("all", "alpha")

    goals = (Objective("time", "min"), Objective("preference", "max"), Objective("satisfaction", "max"))

    def solve(self, progress: Progress = False) -> Front:
        """Return the whole (time, preference, satisfaction) front, or raise `InfeasibleError`."""
        return Front(self._collect(self._candidates(), progress))

    def _candidates(self) -> Iterator[Plan]:
        """Yield the two-way front of each preference floor that can make a difference."""
        count_levels(self.preference[self.is_open])
        floor = 0.0
        while floor < 1:
            time = np.where(self.preference > just_above(floor), self.time, np.inf)
            plans = [
                self.plan_of(flow) for flow in flexible_front(time, self.supply_range, self.demand_range)
            ]
            yield from plans
            # This front stands until the floor closes a route that one of its plans uses.
            floor = min((plan.objectives["preference"] for plan in plans), default=1)
            pass_level(floor)

    def _score(self, flow: Shipments) -> tuple[float, float, Fraction]:
        return slowest(flow, self.time), least_liked(flow, self.preference), self._satisfaction(flow)
