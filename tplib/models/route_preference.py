"""Random travel times against the preference for routes."""

from collections.abc import Iterator
from dataclasses import dataclass

from ..core.checks import Data, datum
from ..core.progress import count_levels, pass_level
from ..core.results import Objective, Plan, Shipments
from ..flow.threshold import route_front
from ..flow.units import Units
from .base import least_liked, slowest
from .random_times import RandomTimes


@dataclass(frozen=True, eq=False, repr=False)
class RoutePreference(RandomTimes):
    r"""Promise an early time, and use only well-liked routes (Ge, Chen and Ishii).

    Over the routes in use, minimise :math:`\max(m_{ij} + K_\alpha \sigma_{ij})` and maximise
    :math:`\min \mu_{ij}`.

    Parameters
    ----------
    mean, sd : array_like, shape (m, n)
        Mean and standard deviation of each route's normal travel time.
    preference : array_like, shape (m, n)
        From 0 (closed) to 1 (ideal).
    supply, demand : array_like, shapes (m,) and (n,)
        The most that each source can ship, and what each destination must receive.
    alpha : float
        The probability with which each used route keeps the time, 0.5 ≤ α < 1.

    Examples
    --------
    >>> RoutePreference([[2], [5]], [[0], [0]], [[0.4], [0.9]], [10, 10], [10], alpha=0.9).solve()
    Front[(2, 0.4), (5, 0.9)]
    """

    mean: Data = datum("route", "time")
    sd: Data = datum("route", "spread")
    preference: Data = datum("route", "preference")
    supply: Data = datum("source", "quantity")
    demand: Data = datum("destination", "quantity")
    alpha: float = datum("all", "alpha")

    goals = (Objective("time", "min"), Objective("preference", "max"))

    def _candidates(self) -> Iterator[Plan]:
        """Yield the front from its quickest plan to its best-liked."""
        count_levels(self.preference[self.is_open])
        units = Units(self.supply, self.demand)
        for flow in route_front(self.time, -self.preference, units.supply, units.demand):
            plan = self.plan_of(units.restore(flow))
            pass_level(plan.objectives["preference"])
            yield plan

    def _score(self, flow: Shipments) -> tuple[float, float]:
        return slowest(flow, self.time), least_liked(flow, self.preference)
