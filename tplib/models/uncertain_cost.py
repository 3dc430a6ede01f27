"""Uncertain costs and demands with random supplies."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from scipy.special import ndtri

from ..core.checks import Data, Datum, checked, datum, table_size, without_masks
from ..core.errors import InfeasibleError, InputError
from ..core.labels import unlabelled
from ..core.numbers import Array, show
from ..core.progress import Progress
from ..core.results import Objective, PricedPlan, Shipments
from ..distributions import Distribution, Normal
from .base import Problem, require
from .min_cost import MinCost, total_cost

PRINTED = 1e-5  # relative slack in evaluate(): the limits are irrational, and plans come printed


@dataclass(frozen=True, eq=False, repr=False)
class UncertainCost(Problem):
    r"""Least expected cost when supplies are random and demands uncertain (Guo, Wang and Zhou).

    Source :math:`i` ships at most :math:`\mu_i - K_{\alpha_i} \sigma_i`, and destination :math:`j`
    receives at least :math:`e_j + \frac{\sqrt3 \sigma_j}{\pi} \ln \frac{\beta_j}{1 - \beta_j}`.

    Parameters
    ----------
    cost, cost_sd : array_like, shape (m, n)
        Liu-normal unit costs. Only their expected values affect the plan.
    supply, supply_sd : array_like, shape (m,)
        Normal (Gaussian) supplies.
    demand, demand_sd : array_like, shape (n,)
        Liu-normal demands.
    alpha, beta : float or array_like
        The probability that a source can deliver, and the belief that a destination has enough:
        one number in (0, 1), or one per source and per destination.

    Examples
    --------
    >>> UncertainCost([[3]], [[1]], [20], [2], [10], [1], alpha=0.9, beta=0.9).solve()
    Plan(cost 33.63418)
    """

    cost: Data = datum("route", "cost")
    cost_sd: Data = datum("route", "spread")
    supply: Data = datum("source", "quantity")
    supply_sd: Data = datum("source", "spread")
    demand: Data = datum("destination", "quantity")
    demand_sd: Data = datum("destination", "spread")
    alpha: Data = datum("source", "level")
    beta: Data = datum("destination", "level")

    def crisp(self) -> MinCost:
        """Return the equivalent `MinCost`, or raise `InfeasibleError` if a supply limit is negative."""
        supply, demand = self.margins()
        if (supply < 0).any():
            raise self.infeasible_error()
        cost = np.where(self.is_open, self.cost, np.inf)
        return MinCost(cost, supply, demand, sources=self.sources, destinations=self.destinations)

    goals = (Objective("cost", "min"),)

    def solve(self, progress: Progress = False) -> PricedPlan:
        """Return a plan of least expected cost with its dual prices, or raise `InfeasibleError`."""
        try:
            return replace(self.crisp().solve(progress), problem=self)
        except InfeasibleError:
            raise self.infeasible_error() from None

    def margins(self) -> tuple[Array, Array]:
        """The supply limits at confidence α, and the demand targets at belief β."""
        demand = self.demand + self.demand_sd * Normal(0, 1).ppf(self.beta)
        return self.supply - self.supply_sd * ndtri(self.alpha), np.maximum(demand, 0)

    def _score(self, flow: Shipments) -> tuple[float]:
        return (total_cost(flow, self.cost),)

    def _check_totals(self, sent: Array, received: Array, slack: float) -> None:
        supply, demand = self.margins()
        slack = max(slack, PRINTED)
        require(self.sources, "ships", sent, "at most", supply, "supply at confidence alpha", slack)
        require(
            self.destinations, "receives", received, "at least", demand, "demand at confidence beta", slack
        )

    def why_infeasible(self) -> str | None:
        """Say why there is no plan, or return None if there is one."""
        supply, demand = self.margins()
        reason = _negative_limit(self.sources, supply, demand) or super().why_infeasible()
        return f"at these confidence levels, {reason}" if reason else None


def crisp_equivalent(
    cost: Data, supply: Data, demand: Data, alpha: Data, beta: Data, **names: Data
) -> MinCost:
    r"""Turn distributions into a plain least-cost problem (Theorem 4 of Guo, Wang and Zhou).

    Costs become expected values, supplies :math:`\Psi^{-1}(1 - \alpha)` and demands :math:`\Phi^{-1}(\beta)`.

    Parameters
    ----------
    cost, supply, demand : nested lists, shapes (m, n), (m,) and (n,)
        Distributions with ``mean`` and ``ppf``: frozen SciPy ones, or those in `tplib.distributions`.
        A plain number is a certain value, and ``None`` closes a route.
    alpha, beta : float or array_like
        Confidence levels in (0, 1): one number, or one per source and per destination.
    **names
        ``sources=`` and ``destinations=``.

    Returns
    -------
    MinCost

    Examples
    --------
    >>> from tplib.distributions import Linear, Zigzag
    >>> crisp_equivalent([[Zigzag(1, 2, 7)]], [30], [Linear(10, 20)], alpha=0.9, beta=0.8).solve()
    Plan(cost 54)
    """
    size = table_size("cost", cost)
    kinds = UncertainCost.kinds()
    data, labels = unlabelled(
        {"cost": cost, "supply": supply, "demand": demand, "alpha": alpha, "beta": beta},
        kinds,
        {"source": names.pop("sources", ()), "destination": names.pop("destinations", ())},
    )
    alpha = np.broadcast_to(checked("alpha", data["alpha"], kinds["alpha"], *size), size[0])
    beta = np.broadcast_to(checked("beta", data["beta"], kinds["beta"], *size), size[1])

    def crisp(name: str, rule: Callable[[Distribution, tuple[int, ...]], float]) -> Data:
        """Put a number in place of each distribution in a field."""
        values = np.array(without_masks(data[name]), dtype=object)
        if values.shape != kinds[name].shape(*size):
            return data[name]  # the checks will say what is wrong with it
        is_changed = False
        for index, item in np.ndenumerate(values):
            if not isinstance(item, int | float) and isinstance(item, Distribution):
                values[index], is_changed = float(rule(item, index)), True
                if values[index] == np.inf:
                    raise InputError(
                        f"{name}, entry {show(tuple(k + 1 for k in index))}, has no finite value."
                    )
        return values.tolist() if is_changed else data[name]

    costs = checked("cost", crisp("cost", lambda item, _: _expected(item)), kinds["cost"], *size)
    held = crisp("supply", lambda item, i: item.ppf(1 - alpha[i]))
    limits = checked("supply", held, Datum("source", "quantity", signed=True), *size)
    needs = crisp("demand", lambda item, j: max(item.ppf(beta[j]), 0))
    if (limits < 0).any():
        held = np.maximum(limits, 0)
    problem = MinCost(
        costs, held, needs, sources=labels["source"], destinations=labels["destination"], **names
    )
    reason = _negative_limit(problem.sources, limits, problem.demand)
    if reason:
        raise InfeasibleError(f"No plan exists: at these confidence levels, {reason}")
    return problem


def _expected(distribution: Distribution) -> float:
    mean = distribution.mean
    return mean() if callable(mean) else mean  # a user's own class may hold it as a plain number


def _negative_limit(sources: tuple[str, ...], supply: Array, demand: Array) -> str | None:
    if (supply >= 0).all():
        return None
    i = np.flatnonzero(supply < 0)[0]
    return (
        f"{sources[i]} may ship at most {show(supply[i])}, which even shipping nothing exceeds "
        f"(total supply {show(supply.sum())}, total demand {show(demand.sum())})."
    )
