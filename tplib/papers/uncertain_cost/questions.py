"""What the uncertain-cost game asks."""

from dataclasses import replace
from typing import Any

import numpy as np
from scipy.special import ndtri

from ...core.numbers import show, show_distinct
from ...distributions import Normal
from ...marking.exact import Exact, plain, written
from ...models import UncertainCost
from ...picture_data.tableau import Tableau
from ...teaching.questions import Question, one_number, yes_or_no
from .algorithm import crisp_demand, crisp_supply
from .pictures import quantiles, totals


def _source(problem: UncertainCost, i: int) -> tuple[float, float, float]:
    alpha = np.broadcast_to(problem.alpha, problem.shape[0])[i]
    return float(problem.supply[i]), float(problem.supply_sd[i]), float(alpha)


def _destination(problem: UncertainCost, j: int) -> tuple[float, float, float]:
    beta = np.broadcast_to(problem.beta, problem.shape[1])[j]
    return float(problem.demand[j]), float(problem.demand_sd[j]), float(beta)


def _with_margin(centre: float, factor: float, sd: float) -> str:
    return f"{show(centre)} {'−' if factor < 0 else '+'} {show(abs(factor), 5)} × {show(sd)}"


def supply_sum(problem: UncertainCost, i: int) -> str:
    """Write out the sum behind a source's safe supply."""
    mean, sd, alpha = _source(problem, i)
    terms = _with_margin(mean, -ndtri(alpha), sd)
    return f"{problem.sources[i]} may ship {terms} = {show(crisp_supply(mean, sd, alpha), 6)}."


def demand_sum(problem: UncertainCost, j: int) -> str:
    """Write out the sum behind a destination's safe demand."""
    expected, sd, beta = _destination(problem, j)
    terms = _with_margin(expected, Normal(0, 1).ppf(beta), sd)
    target = crisp_demand(expected, sd, beta)
    return (
        f"{problem.destinations[j]} must get {terms}{' = ' if target else ', or at least '}{show(target, 6)}."
    )


def _crisp(right: float, sd: float, rule: str, **rest: Any) -> Question:
    """Ask for a safe quantity, to two decimals in the answer or in the quantile."""

    def why_not(given: Exact) -> str:
        if plain(given) in (round(right), round(right, 1)):
            return "That is rounded too much. Give two decimals."
        return f"Not {written(given)}. {rule}"

    return one_number(right=right, why_not=why_not, within=0.0051 * max(1, sd), is_routine=True, **rest)


def supply(problem: UncertainCost, i: int, table: Tableau) -> Question:
    """Ask for one source's crisp supply."""
    mean, sd, alpha = _source(problem, i)
    K, right, rule = float(ndtri(alpha)), crisp_supply(mean, sd, alpha), "The safe supply is mean − Kσ."
    wrong_way = "adds the margin" if K > 0 else "takes a margin off, but α is below 1/2"
    mistakes = {
        f"That {wrong_way}. The source has that much with probability {show(1 - alpha, 4)}.": mean + K * sd,
        "That is the mean, which the source reaches only half the time.": mean,
        f"That uses the variance. The margin is K times σ = {show(sd)}.": mean - K * sd**2,
        "That uses the belief's multiplier H. A supply is random, so it takes the Gaussian K.": (
            mean - Normal(0, sd).ppf(alpha)
        ),
    }
    return _crisp(
        right,
        sd,
        rule,
        kind="a crisp supply",
        text=f"{problem.sources[i]}'s supply is Gaussian, with mean {show(mean)} and σ = {show(sd)}. "
        f"How much does it have with probability α = {show(alpha, 5)}, for which K = {show(K, 5)}? Give two decimals.",
        label="safe supply",
        why=supply_sum(problem, i),
        slips=mistakes,
        hints=["Look where its curve is at the height α. Is that left or right of the mean?", rule],
        tableau=table,
        charts=lambda: [quantiles(problem, "supply")],
        line="supplies",
    )


def demand(problem: UncertainCost, j: int, table: Tableau) -> Question:
    """Ask for one destination's crisp demand."""
    expected, sd, beta = _destination(problem, j)
    factor, right = float(Normal(0, 1).ppf(beta)), crisp_demand(expected, sd, beta)
    rule = f"The safe demand is centre + Hσ, never below 0, and H = (√3/π) ln(β/(1 − β)) = {show(factor, 5)}."
    wrong_way = "takes the margin off" if factor > 0 else "adds a margin, but β is below 1/2"
    mistakes = {
        f"That {wrong_way}. It is enough with belief {show(1 - beta, 4)}.": expected - factor * sd,
        "That is the expected value, which is enough only with belief 1/2.": expected,
        "That uses the Gaussian K. A demand is an opinion, so it takes H.": expected + ndtri(beta) * sd,
        f"That uses the variance. The margin is a multiple of σ = {show(sd)}.": expected + factor * sd**2,
        "That uses log₁₀. The formula has the natural logarithm.": expected + factor * sd / np.log(10),
    }
    return _crisp(
        right,
        sd,
        rule,
        kind="a crisp demand",
        text=f"{problem.destinations[j]}'s demand is an opinion with centre {show(expected)} "
        f"and spread σ = {show(sd)}. "
        f"How much is enough with belief β = {show(beta, 5)}? Give two decimals.",
        label="safe demand",
        why=demand_sum(problem, j),
        slips=mistakes,
        hints=["Look where its curve is at the height β, and at the lit line below.", rule],
        tableau=table,
        charts=lambda: [quantiles(problem, "demand")],
        line="demands",
    )


def is_there_a_plan(problem: UncertainCost, table: Tableau) -> Question:
    """Ask whether the crisp problem is feasible."""
    reason, (supply, demand) = problem.why_infeasible(), problem.margins()
    why = "The safe supplies total {}, which covers the safe demands' {}."
    why = why.format(*show_distinct(supply.sum(), demand.sum(), digits=5))
    is_common = not np.ptp(problem.alpha) and not np.ptp(problem.beta)  # as the chart assumes
    if reason:
        why = f"There is none: {reason}"
    return yes_or_no(
        kind="judging feasibility",
        text="The tableau now has your safe supplies and demands. Is there a plan?",
        is_so=not reason,
        why=why,
        hints=[
            "Add up the safe supplies, and then the safe demands.",
            "The supplies must cover the demands, on the routes that are open.",
        ],
        tableau=replace(table, title="The safe supplies and demands"),
        charts=lambda: [totals(problem, is_labelled=False)] if is_common else [],
        line="solve",
    )
