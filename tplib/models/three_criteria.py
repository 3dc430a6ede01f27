"""Time, route preference and satisfaction together."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import groupby

import numpy as np

from ..core.checks import Data, datum
from ..core.numbers import just_above, just_below
from ..core.progress import count_levels, pass_level
from ..core.results import Objective, Plan, Shipments
from ..flow.satisfaction import SatisfactionLimit, flexible_front, resumed_front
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

    def _candidates(self) -> Iterator[Plan]:
        """Raise the preference floor, and keep the (time, satisfaction) front of the routes above it."""
        count_levels(self.preference[self.is_open])
        front = list(map(self.plan_of, flexible_front(self.time, self.supply_range, self.demand_range)))
        while front:
            # This front stands until the floor closes a route that one of its plans uses.
            floor = min(plan.objectives["preference"] for plan in front)
            yield from (plan for plan in front if plan.objectives["preference"] <= just_above(floor))
            pass_level(floor)
            front = self._mended(front, floor) if floor < 1 else []

    def _mended(self, front: list[Plan], floor: float) -> list[Plan]:
        """Return the front above a floor. Plans that are above it stay, so only the gaps between them are solved."""
        floor = just_above(floor)
        time = np.where(self.preference > floor, self.time, np.inf)
        mended: list[Plan] = []
        end = 0
        # The front runs from the most satisfying plan to the quickest.
        for stays, run in groupby(front, lambda plan: plan.objectives["preference"] > floor):
            plans = list(run)
            end += len(plans)
            if stays:
                mended += plans
                continue
            if mended:
                time = np.where(time <= just_below(mended[-1].objectives["time"]), time, np.inf)
            lowest = front[end].objectives["satisfaction"] if end < len(front) else Fraction(0)
            highest, quickest = plans[0].objectives["satisfaction"], plans[-1].objectives["time"]
            level = SatisfactionLimit(self.supply_range, self.demand_range, lowest, highest)
            # Closing routes makes nothing quicker, so those within the gap's best time need no limit.
            limited = np.where(time <= just_above(quickest), -np.inf, time)
            mended += map(self.plan_of, resumed_front(limited, level, plans[0].parts[0]))
        return mended

    def _score(self, flow: Shipments) -> tuple[float, float, Fraction]:
        return slowest(flow, self.time), least_liked(flow, self.preference), self._satisfaction(flow)
