"""The classical transportation problem."""

import math
from dataclasses import dataclass

from ..core.checks import Data, datum
from ..core.numbers import Array, round_noise
from ..core.results import Objective, PricedPlan, Shipments
from ..flow.cost import least_cost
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

    _corner_name = "cost"

    goals = (Objective("cost", "min"),)

    def solve(self, progress: bool = False) -> PricedPlan:
        """Return a cheapest plan with its dual prices, or raise `InfeasibleError`."""
        units = Units(self.supply, self.demand)
        if not (found := least_cost(self.cost, units.supply, units.demand)):
            raise self.infeasible_error()
        flow = units.restore(found[0])
        return PricedPlan(self, self._objectives(flow), (flow,), *found[1:])

    def _score(self, flow: Shipments) -> tuple[float]:
        return (total_cost(flow, self.cost),)


def total_cost(flow: Shipments, cost: Array) -> float:
    """Return the sum of cost × shipment."""
    total = math.fsum(flow.on(cost) * flow.amounts)
    return total if total.is_integer() else round_noise(total)
