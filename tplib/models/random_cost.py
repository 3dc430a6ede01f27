"""A chance-constrained budget against the preference for routes."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ..core.checks import Data, datum
from ..core.numbers import Array, just_above, round_noise
from ..core.progress import count_levels, pass_level
from ..core.results import Objective, Plan, Shipments
from ..flow.frontier import Frontier
from .base import FrontProblem, least_liked, normal_quantile
from .min_cost import total_cost


class RandomCosts(FrontProblem):
    """What the models with random unit costs share."""

    mean: Array
    sd: Array
    preference: Array
    alpha: float

    def _least_budgets(self, supply: Array, demand: Array) -> Iterator[Plan]:
        """Go up through the preferences, skipping every floor that the last plan already meets."""
        frontier = Frontier.of(np.where(self.is_open, self.mean, np.inf), self.sd, supply, demand)
        while frontier is not None:
            plan = self.plan_of(Shipments.of(frontier.best_flow(normal_quantile(self.alpha))))
            yield plan
            floor = plan.objectives["preference"]
            frontier = frontier.narrowed(self.preference > just_above(floor)) if floor < 1 else None

    def _budget(self, flow: Shipments) -> float:
        budget = total_cost(flow, self.mean)
        quantile = normal_quantile(self.alpha)
        if quantile > 0:
            with np.errstate(over="ignore"):
                spreads = flow.on(self.sd) * flow.amounts
            budget += quantile * math.hypot(*spreads)  # the variance of a big M would overflow
        return round_noise(budget)


@dataclass(frozen=True, eq=False, repr=False)
class RandomCost(RandomCosts):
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

    goals = (Objective("budget", "min"), Objective("preference", "max"))

    def _candidates(self) -> Iterator[Plan]:
        count_levels(self.preference[self.is_open])
        for plan in self._least_budgets(self.supply, self.demand):
            pass_level(plan.objectives["preference"])
            yield plan

    def frontier(self, allowed: Array) -> Frontier | None:
        """Return the (mean, variance) frontier on the allowed routes, or None if they carry no plan."""
        mean = np.where(allowed & self.is_open, self.mean, np.inf)
        return Frontier.of(mean, self.sd, self.supply, self.demand)

    def moments(self, flow: Shipments) -> tuple[float, float]:
        """Return the mean and the variance of a plan's total cost."""
        return total_cost(flow, self.mean), math.fsum((flow.on(self.sd) * flow.amounts) ** 2)

    def _score(self, flow: Shipments) -> tuple[float, float]:
        return self._budget(flow), least_liked(flow, self.preference)
