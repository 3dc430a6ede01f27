"""A chance-constrained budget, route preference and satisfaction together."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from ..core.checks import Data, datum
from ..core.progress import count_levels, pass_level
from ..core.results import Objective, Plan, Shipments
from ..flow.satisfaction import quantities
from .base import least_liked
from .flexible_quantities import Ranged
from .random_cost import RandomCosts

NOTCH = Fraction(1, 2**128)  # less than the gap between any two levels of satisfaction


@dataclass(frozen=True, eq=False, repr=False)
class FlexibleBudget(Ranged, RandomCosts):
    """`RandomCost` with the ranges of `FlexibleQuantities`, which Ishii and Ge leave open.

    The method is ours: one `RandomCost` front for each level of satisfaction, so wide ranges take long.
    The front leaves out satisfaction 0.

    Parameters
    ----------
    mean, sd : array_like, shape (m, n)
        Mean and standard deviation of each route's independent normal unit cost. A negative mean is
        refused: it could pay to deliver more than a level needs, and the method never does.
    preference : array_like, shape (m, n)
        From 0 (closed) to 1 (ideal).
    supply_range, demand_range : array_like, shapes (m, 2) and (n, 2)
        Whole (low, high) pairs; low may equal high.
    alpha : float
        The probability that the total cost keeps to the budget, 0.5 ≤ α < 1.

    Examples
    --------
    >>> FlexibleBudget([[2], [5]], [[0], [0]], [[0.4], [0.9]], [(9, 9), (5, 5)], [(4, 6)], 0.9).solve()
    Front[(10, 0.4, 1/2), (12, 0.4, 1), (25, 0.9, 1/2)]
    """

    mean: Data = datum("route", "cost")
    sd: Data = datum("route", "spread")
    preference: Data = datum("route", "preference")
    supply_range: Data = datum("source", "range", whole=True)
    demand_range: Data = datum("destination", "range", whole=True)
    alpha: float = datum("all", "alpha")

    goals = (Objective("budget", "min"), Objective("preference", "max"), Objective("satisfaction", "max"))

    def _candidates(self) -> Iterator[Plan]:
        """Go up through the levels, skipping those that all the last plans already reach."""
        count_levels(np.linspace(0.01, 1, 100))  # the levels themselves can be too many to list
        level = Fraction(0)
        while level < 1:
            supply, demand = quantities(self.supply_range, self.demand_range, level + NOTCH)
            plans = list(self._least_budgets(supply, demand))
            yield from plans
            level = min((plan.objectives["satisfaction"] for plan in plans), default=Fraction(1))
            pass_level(float(level))

    def _score(self, flow: Shipments) -> tuple[float, float, Fraction]:
        return self._budget(flow), least_liked(flow, self.preference), self._satisfaction(flow)
