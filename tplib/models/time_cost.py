"""The slowest route in use against the total cost."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ..core.checks import Data, datum
from ..core.results import Objective, Plan, Shipments
from ..flow.cost import time_cost_front
from ..flow.units import Units
from .balance import Balanceable
from .base import FrontProblem, slowest
from .min_cost import total_cost


@dataclass(frozen=True, eq=False, repr=False)
class TimeCost(Balanceable, FrontProblem):
    r"""Deliver early and cheaply: minimise :math:`\max\{t_{ij} : x_{ij} > 0\}` and :math:`\sum c_{ij} x_{ij}`.

    Parameters
    ----------
    time : array_like, shape (m, n)
        Travel time on each route, whatever the load.
    cost : array_like, shape (m, n)
        Cost per unit on each route. ``inf`` or ``None`` in either table closes a route.
    supply : array_like, shape (m,)
        The most that each source can ship.
    demand : array_like, shape (n,)
        What each destination must receive.

    Examples
    --------
    >>> TimeCost([[2], [5]], [[9], [4]], supply=[10, 10], demand=[10]).solve()
    Front[(2, 90), (5, 40)]
    """

    time: Data = datum("route", "time")
    cost: Data = datum("route", "cost", signed=True)
    supply: Data = datum("source", "quantity")
    demand: Data = datum("destination", "quantity")

    goals = (Objective("time", "min"), Objective("cost", "min"))

    def _candidates(self) -> Iterator[Plan]:
        units, cost = Units(self.supply, self.demand), np.where(self.is_open, self.cost, np.inf)
        for flow in time_cost_front(self.time, cost, units.supply, units.demand):
            yield self.plan_of(units.restore(flow))

    def _score(self, flow: Shipments) -> tuple[float, float]:
        return slowest(flow, self.time), total_cost(flow, self.cost)
