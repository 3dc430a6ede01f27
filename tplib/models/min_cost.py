"""The classical transportation problem."""

import math
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from ..core.checks import Data, datum
from ..core.numbers import Array, nearest_float, round_noise
from ..core.progress import Progress, watched
from ..core.results import Objective, PricedPlan, Shipments
from ..flow.cost import dual_prices, least_cost
from ..flow.units import Units
from .balance import Balanceable


@dataclass(frozen=True, eq=False, repr=False)
class MinCost(Balanceable):
    r"""Meet all demand at the least total cost :math:`\sum c_{ij} x_{ij}`.

    Parameters
    ----------
    cost : array_like, shape (m, n)
        Cost per unit on each route; ``inf`` or ``None`` closes a route.
    supply : array_like, shape (m,)
        The most that each source can ship.
    demand : array_like, shape (n,)
        What each destination must receive.

    Examples
    --------
    >>> MinCost([[4, 6], [5, 3]], supply=[30, 20], demand=[25, 25]).solve()
    Plan(cost 190)
    """

    cost: Data = datum("route", "cost", signed=True)
    supply: Data = datum("source", "quantity")
    demand: Data = datum("destination", "quantity")

    goals = (Objective("cost", "min"),)

    def solve(self, progress: Progress = False) -> PricedPlan:
        """Return a cheapest plan with its dual prices, or raise `InfeasibleError`."""
        units = Units(self.supply, self.demand)
        with watched(progress, total=1):
            found = least_cost(self.cost, units.supply, units.demand)
            if found is None:
                raise self.infeasible_error()
        counted, prices = found
        flow = units.restore(counted)
        return PricedPlan(self, self._objectives(flow), (flow,), *dual_prices(counted, prices))

    def _score(self, flow: Shipments) -> tuple[float]:
        return (total_cost(flow, self.cost),)


def total_cost(flow: Shipments, cost: Array) -> float:
    """Return the sum of cost × shipment; ±inf if that is beyond the largest float."""
    with np.errstate(over="ignore", invalid="ignore"):
        terms = flow.on(cost) * flow.amounts
        size, estimate = np.abs(terms).sum(), abs(terms.sum())
    # Floats will do, unless whole numbers lose their last digits or gains cancel most of the costs.
    if size < 2**53 and estimate >= size / 10:
        return round_noise(math.fsum(terms))
    pairs = zip(flow.on(cost).tolist(), flow.amounts.tolist())
    return round_noise(nearest_float(sum(Fraction(price) * Fraction(amount) for price, amount in pairs)))
