"""The transportation problem with a profit on each route."""

from dataclasses import dataclass

import numpy as np

from ..core.checks import Data, datum
from ..core.progress import Progress
from ..core.results import Objective, PricedPlan, Shipments
from .balance import Balanceable
from .min_cost import MinCost, total_cost


@dataclass(frozen=True, eq=False, repr=False)
class MaxProfit(Balanceable):
    r"""Meet all demand at the greatest total profit :math:`\sum p_{ij} x_{ij}`.

    Demand is met exactly, even where that makes a loss.

    Parameters
    ----------
    profit : array_like, shape (m, n)
        Profit per unit on each route. ``None``, ``inf`` or ``-inf`` closes a route, which is
        stored as ``inf``.
    supply : array_like, shape (m,)
        The most that each source can ship.
    demand : array_like, shape (n,)
        What each destination must receive.

    Examples
    --------
    >>> MaxProfit([[4, 6], [5, 3]], supply=[30, 20], demand=[25, 25]).solve()
    Plan(profit 270)
    """

    profit: Data = datum("route", "cost", signed=True, maximised=True)
    supply: Data = datum("source", "quantity")
    demand: Data = datum("destination", "quantity")

    goals = (Objective("profit", "max"),)

    def min_cost(self) -> MinCost:
        """Return the `MinCost` whose costs are the negated profits. It has the same optimal plans."""
        cost = np.where(self.is_open, 0 - self.profit, np.inf)
        return MinCost(cost, self.supply, self.demand, sources=self.sources, destinations=self.destinations)

    def solve(self, progress: Progress = False) -> PricedPlan:
        r"""Return a most profitable plan, or raise `InfeasibleError`.

        Its prices are the profit from one more unit of supply or demand: :math:`u_i \ge 0`, and
        :math:`u_i + v_j \ge p_{ij}` on every open route, with equality on the used ones.
        """
        cheapest = self.min_cost().solve(progress)
        objectives = self._objectives(cheapest.parts[0])
        return PricedPlan(
            self, objectives, cheapest.parts, 0 - cheapest.source_prices, 0 - cheapest.destination_prices
        )

    def _score(self, flow: Shipments) -> tuple[float]:
        return (total_cost(flow, self.profit),)
