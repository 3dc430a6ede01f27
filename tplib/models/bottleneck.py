"""The time-minimising transportation problem."""

from dataclasses import dataclass

from ..core.checks import Data, datum
from ..core.progress import Progress, watched
from ..core.results import Objective, Plan, Shipments
from ..flow.threshold import bottleneck
from ..flow.units import Units
from .balance import Balanceable
from .base import slowest


@dataclass(frozen=True, eq=False, repr=False)
class Bottleneck(Balanceable):
    r"""Meet all demand as early as possible: minimise :math:`\max\{t_{ij} : x_{ij} > 0\}`.

    Parameters
    ----------
    time : array_like, shape (m, n)
        Travel time on each route, whatever the load; ``inf`` or ``None`` closes a route.
    supply : array_like, shape (m,)
        The most that each source can ship.
    demand : array_like, shape (n,)
        What each destination must receive.

    Examples
    --------
    >>> Bottleneck([[4, 6], [5, 3]], supply=[30, 20], demand=[25, 25]).solve()
    Plan(time 6)
    """

    time: Data = datum("route", "time")
    supply: Data = datum("source", "quantity")
    demand: Data = datum("destination", "quantity")

    goals = (Objective("time", "min"),)

    def solve(self, progress: Progress = False) -> Plan:
        """Return a quickest plan, or raise `InfeasibleError`."""
        units = Units(self.supply, self.demand)
        with watched(progress, total=1):
            flow = bottleneck(self.time, units.supply, units.demand)
            if flow is None:
                raise self.infeasible_error()
        return self.plan_of(units.restore(flow))

    def _score(self, flow: Shipments) -> tuple[float]:
        return (slowest(flow, self.time),)
