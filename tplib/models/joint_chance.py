"""One promise for the whole delivery, against the preference for routes."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy.special import log_ndtr

from ..core.checks import Data, datum
from ..core.errors import InputError
from ..core.numbers import LARGEST, Array, just_above, just_below, round_noise
from ..core.progress import count_levels, pass_level
from ..core.results import Objective, Plan, Shipments
from ..flow.fixed_charge import flow_within
from ..flow.threshold import bottleneck
from ..flow.units import Units
from .base import FrontProblem, least_liked
from .random_times import promised_times

MOST_ROUTES = 2500
MARGIN = 1e-6  # a plan counts as better if it saves this share of the risk that α allows


@dataclass(frozen=True, eq=False, repr=False)
class JointChance(FrontProblem):
    r"""Promise a time that *all* used routes keep together, and use only well-liked routes.

    With independent normal times, minimise :math:`T` subject to
    :math:`\prod \Phi((T - \bar t_{ij})/\sigma_{ij}) \ge \alpha` over the routes in use, and maximise the
    least preference among them. The model is ours; `RoutePreference` asks α of each route alone.

    It is a mixed-integer programme, so a table may have at most 2,500 routes, and one with little spare
    supply can take minutes. For each point, HiGHS proves that no plan as well liked keeps an earlier time
    with probability α + 10⁻⁶.

    Parameters
    ----------
    mean, sd : array_like, shape (m, n)
        Mean and standard deviation of each route's normal travel time.
    preference : array_like, shape (m, n)
        From 0 (closed) to 1 (ideal).
    supply, demand : array_like, shapes (m,) and (n,)
        The most that each source can ship, and what each destination must receive.
    alpha : float
        The probability that every used route keeps the time, 0.5 ≤ α < 1.

    Examples
    --------
    >>> JointChance([[5, 5]], [[1, 1]], [[1, 1]], [20], [10, 10], alpha=0.9).solve()
    Front[(6.632219, 1)]
    """

    mean: Data = datum("route", "time")
    sd: Data = datum("route", "spread")
    preference: Data = datum("route", "preference")
    supply: Data = datum("source", "quantity")
    demand: Data = datum("destination", "quantity")
    alpha: float = datum("all", "alpha")

    goals = (Objective("time", "min"), Objective("preference", "max"))

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.mean.size > MOST_ROUTES:
            raise InputError(
                f"JointChance takes at most {MOST_ROUTES:,} routes, and this table has {self.mean.size:,}. "
                "RoutePreference takes any size, and is safe for N routes in use at the Nth root of α."
            )

    def _candidates(self) -> Iterator[Plan]:
        """Go up through the preferences, skipping every floor that the last plan already meets."""
        count_levels(self.preference[self.is_open])
        floor = 0.0
        while floor < 1 and (plan := self._quickest(self.is_open & (self.preference > just_above(floor)))):
            floor = plan.objectives["preference"]
            pass_level(floor)
            yield plan

    def _quickest(self, allowed: Array) -> Plan | None:
        """Start from the best plan route by route, and look for one that keeps an earlier time until none does."""
        units, allowance = Units(self.supply, self.demand), -math.log(self.alpha) * (1 - MARGIN)
        times = promised_times(self.mean, self.sd, self.alpha)
        start = bottleneck(np.where(allowed, times, np.inf), units.supply, units.demand)
        if start is None:
            return None
        flow: Shipments | None = units.restore(start)
        while flow:
            plan = self.plan_of(flow)
            if not self.demand.any():
                break
            risk = _risk(just_below(plan.objectives["time"]), self.mean, self.sd)
            flow = flow_within(np.where(allowed, risk, np.inf), allowance, self.supply, self.demand)
        return plan

    def _score(self, flow: Shipments) -> tuple[float, float]:
        mean, sd, allowance = flow.on(self.mean), flow.on(self.sd), -math.log(self.alpha)
        early = float(promised_times(mean, sd, self.alpha).max(initial=0))
        with np.errstate(over="ignore"):
            late = min(float((mean + 10 * sd).max(initial=0)), LARGEST)  # safe for any α that is a float
        if _risk(early, mean, sd).sum() <= allowance:
            late = early
        while early < (middle := early + (late - early) / 2) < late:
            if _risk(middle, mean, sd).sum() > allowance:
                early = middle
            else:
                late = middle
        return round_noise(late), least_liked(flow, self.preference)


def _risk(time: float, mean: Array, sd: Array) -> Array:
    """Return −ln of each route's chance of keeping a time. Risks add up where chances multiply."""
    with np.errstate(all="ignore"):
        return np.where(sd > 0, -log_ndtr((time - mean) / sd), np.where(mean <= time, 0, np.inf))
