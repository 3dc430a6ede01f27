"""A chance-constrained budget against the preference for routes."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from ..core.checks import Data, datum
from ..core.numbers import Array, just_above, round_noise
from ..core.progress import Progress, count_levels, pass_level
from ..core.results import Front, Objective, Plan, Shipments, dense
from ..flow.frontier import Frontier
from ..flow.threshold import bottleneck
from .base import Problem, least_liked, normal_quantile


@dataclass(frozen=True, eq=False, repr=False)
class RandomCost(Problem):
    r"""Keep to a small budget, and use only well-liked routes (Ishii and Ge).

    Over whole shipments, minimise :math:`\sum m_{ij} x_{ij} + K_\alpha \sqrt{\sum \sigma_{ij}^2 x_{ij}^2}`
    and maximise the least preference in use.

    Parameters
    ----------
    mean, sd : array_like, shape (m, n)
        Mean and standard deviation of each route's independent normal unit cost.
    preference : array_like, shape (m, n)
        From 0 (closed) to 1 (ideal).
    supply, demand : array_like, shapes (m,) and (n,)
        Whole numbers: the most that each source can ship, and what each destination must receive.
    alpha : float
        The probability that the total cost keeps to the budget, 0.5 ≤ α < 1.

    Examples
    --------
    >>> RandomCost([[1], [8]], [[3], [1]], [[0.5], [1]], [1, 1], [1], alpha=0.5).solve()
    Front[(1, 0.5), (8, 1)]
    """

    mean: Data = datum("route", "cost", signed=True)
    sd: Data = datum("route", "spread")
    preference: Data = datum("route", "preference")
    supply: Data = datum("source", "quantity", whole=True)
    demand: Data = datum("destination", "quantity", whole=True)
    alpha: float = datum("all", "alpha")

    _corner_name = "mean cost"

    goals = (Objective("budget", "min"), Objective("preference", "max"))

    def solve(self, progress: Progress = False) -> Front:
        """Return the whole (budget, preference) front, or raise `InfeasibleError`."""
        return Front(self._collect(self._candidates(), progress))

    def _candidates(self) -> Iterator[Plan]:
        """Go up through the preferences, skipping every level that the last plan already meets."""
        count_levels(self.preference[self.is_open])
        floor = 0.0
        while floor < 1 and (frontier := self.frontier(self.preference > just_above(floor))):
            *_, last = frontier.search(normal_quantile(self.alpha))
            yield (plan := self.plan_of(Shipments.of(last.best.flow)))
            floor = plan.objectives["preference"]
            pass_level(floor)

    def frontier(self, allowed: Array) -> Frontier | None:
        """Return the frontier on the allowed routes. Those of small problems are kept for the next α."""
        build = _frontier if allowed.size <= 1000 else _frontier.__wrapped__
        mean = np.where(allowed & self.is_open, self.mean, np.inf)
        return build(mean.tobytes(), self.sd.tobytes(), self.supply.tobytes(), self.demand.tobytes())

    def moments(self, flow: Shipments) -> tuple[float, float]:
        """Return the mean and the variance of a plan's total cost."""
        return math.fsum(flow.on(self.mean) * flow.amounts), math.fsum((flow.on(self.sd) * flow.amounts) ** 2)

    def _score(self, flow: Shipments) -> tuple[float, float]:
        mean, variance = self.moments(flow)
        budget = round_noise(mean + normal_quantile(self.alpha) * math.sqrt(variance))
        return budget, least_liked(flow, self.preference)


@lru_cache(maxsize=128)
def _frontier(*arrays: bytes) -> Frontier | None:
    supply, demand = (np.frombuffer(data, np.int64) for data in arrays[2:])
    mean, sd = (np.frombuffer(data).reshape(len(supply), len(demand)) for data in arrays[:2])
    start = bottleneck(mean, supply, demand)
    return Frontier(mean, sd, mean < np.inf, supply, dense(start)) if start else None
