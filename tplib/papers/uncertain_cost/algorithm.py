"""From the chance-constrained model (13) to the linear programme (15), by Theorem 4."""

from dataclasses import replace
from math import log, pi, sqrt

import numpy as np
from scipy.special import ndtri

from ...core.results import PricedPlan
from ...models import MinCost, UncertainCost
from ...teaching.run import QUIET, Run
from .events import Limits, Targets


def crisp_supply(mean: float, sd: float, alpha: float) -> float:
    r"""Return what a normal supply reaches with probability α: :math:`\mu - K_\alpha \sigma`.

    Parameters
    ----------
    mean, sd : float
        Of the supply.
    alpha : float
        The probability.

    Examples
    --------
    >>> round(crisp_supply(32, 1.5, 0.9), 4)
    30.0777
    """
    K = float(ndtri(alpha))  # the standard normal quantile: Φ(K) = α
    return mean - K * sd  # to be surer, promise less


def crisp_demand(expected: float, sd: float, beta: float) -> float:
    r"""Return what covers a demand with belief β: :math:`e + \frac{\sqrt3 \sigma}{\pi} \ln \frac{\beta}{1 - \beta}`.

    Parameters
    ----------
    expected, sd : float
        Of the demand, a normal uncertain variable.
    beta : float
        The belief degree.

    Examples
    --------
    >>> round(crisp_demand(10, 1, 0.9), 4)
    11.2114
    """
    factor = sqrt(3) / pi * log(beta / (1 - beta))  # Liu's quantile, which is not the Gaussian one
    return max(expected + factor * sd, 0)  # to be surer, send more


def solve(problem: UncertainCost, run: Run = QUIET) -> PricedPlan | None:
    """Return a plan of least expected cost, or None if there is none."""
    m, n = problem.shape
    alpha = np.broadcast_to(problem.alpha, m)  # one level may serve all
    beta = np.broadcast_to(problem.beta, n)
    supply = [crisp_supply(problem.supply[i], problem.supply_sd[i], alpha[i]) for i in range(m)]
    run.report(Limits(supply))
    demand = [crisp_demand(problem.demand[j], problem.demand_sd[j], beta[j]) for j in range(n)]
    run.report(Targets(demand))
    if problem.why_infeasible():
        return None
    # Expected values add up, so the costs' spreads play no part.
    model_15 = MinCost(np.where(problem.is_open, problem.cost, np.inf), supply, demand)
    return replace(model_15.solve(), problem=problem)
