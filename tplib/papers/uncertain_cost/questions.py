"""What the uncertain-cost game asks."""

from collections.abc import Callable

import numpy as np
from scipy.special import ndtri

from ...core.numbers import show
from ...distributions import Normal
from ...models import UncertainCost
from ...pictures.tableau import Tableau
from ...teaching.exact import Exact, exact, plain, written
from ...teaching.questions import Mistake, Numbers, Options, Question, only, refuse_if, yes_or_no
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
    """Write out the sum behind a source's limit."""
    mean, sd, alpha = _source(problem, i)
    terms = _with_margin(mean, -ndtri(alpha), sd)
    return f"{problem.sources[i]} may ship {terms} = {show(crisp_supply(mean, sd, alpha), 6)}."


def demand_sum(problem: UncertainCost, j: int) -> str:
    """Write out the sum behind a destination's target."""
    expected, sd, beta = _destination(problem, j)
    terms = _with_margin(expected, Normal(0, 1).ppf(beta), sd)
    target = crisp_demand(expected, sd, beta)
    return (
        f"{problem.destinations[j]} must get {terms}{' = ' if target else ', or at least '}{show(target, 6)}."
    )


def _judge(
    right: float, sd: float, why: str, mistakes: dict[str, float], rule: str
) -> Callable[[list[Exact]], str]:
    slack = 0.0051 * max(1, sd)  # two decimals in the answer, or in the quantile

    def judge(answers: list[Exact]) -> str:
        given = plain(answers[0])
        if abs(given - right) <= slack:
            return why
        for cause, value in mistakes.items():
            refuse_if(abs(given - value) <= slack, cause)
        refuse_if(given in (round(right), round(right, 1)), "That is rounded too much. Give two decimals.")
        raise Mistake(f"Not {written(answers[0])}. {rule}")

    return judge


def supply(problem: UncertainCost, i: int, table: Tableau) -> Question:
    """Ask for one source's crisp supply."""
    mean, sd, alpha = _source(problem, i)
    K, right, rule = float(ndtri(alpha)), crisp_supply(mean, sd, alpha), "The limit is μ − Kσ."
    wrong_way = "adds the margin" if K > 0 else "takes a margin off, but α is below 1/2"
    mistakes = {
        f"That {wrong_way}. The source has that much with probability {show(1 - alpha, 4)}.": mean + K * sd,
        "That is the mean, which the source reaches only half the time.": mean,
        f"That uses the variance. The margin is K times σ = {show(sd)}.": mean - K * sd**2,
        "That uses Liu's quantile. A supply is random, so it takes the Gaussian K.": mean
        - Normal(0, sd).ppf(alpha),
    }
    return Question(
        "a crisp supply",
        f"{problem.sources[i]}'s supply is normal, with μ = {show(mean)} and σ = {show(sd)}. How much does it have "
        f"with probability α = {show(alpha, 5)}, for which K = {show(K, 5)}? Give two decimals.",
        Numbers(["limit"]),
        [exact(right)],
        _judge(right, sd, supply_sum(problem, i), mistakes, rule),
        ["Look where its curve is at the height α. Is that left or right of the mean?", rule],
        table,
        lambda: [quantiles(problem, "supply")],
        "supplies",
        is_routine=True,
    )


def demand(problem: UncertainCost, j: int, table: Tableau) -> Question:
    """Ask for one destination's crisp demand."""
    expected, sd, beta = _destination(problem, j)
    factor, right = float(Normal(0, 1).ppf(beta)), crisp_demand(expected, sd, beta)
    rule = f"The target is e + σ (√3/π) ln(β/(1 − β)), never below 0, and (√3/π) ln(β/(1 − β)) = {show(factor, 5)}."
    wrong_way = "takes the margin off" if factor > 0 else "adds a margin, but β is below 1/2"
    mistakes = {
        f"That {wrong_way}. It is enough with belief {show(1 - beta, 4)}.": expected - factor * sd,
        "That is the expected value, which is enough only with belief 1/2.": expected,
        "That uses the Gaussian K. A demand is uncertain, so it takes Liu's quantile.": expected
        + ndtri(beta) * sd,
        f"That uses the variance. The margin is a multiple of σ = {show(sd)}.": expected + factor * sd**2,
        "That uses log₁₀. The formula has the natural logarithm.": expected + factor * sd / np.log(10),
    }
    return Question(
        "a crisp demand",
        f"{problem.destinations[j]}'s demand is normal uncertain, with e = {show(expected)} and σ = {show(sd)}. "
        f"How much is enough with belief β = {show(beta, 5)}? Give two decimals.",
        Numbers(["target"]),
        [exact(right)],
        _judge(right, sd, demand_sum(problem, j), mistakes, rule),
        ["Look where its curve is at the height β, and at the lit line below.", rule],
        table,
        lambda: [quantiles(problem, "demand")],
        "demands",
        is_routine=True,
    )


def is_there_a_plan(problem: UncertainCost, table: Tableau) -> Question:
    """Ask whether the crisp problem is feasible."""
    reason, (supply, demand) = problem.why_infeasible(), problem.margins()
    why = f"The limits total {show(supply.sum(), 5)}, which covers the targets' {show(demand.sum(), 5)}."
    if reason:
        why = f"There is none: {reason}"
    right = yes_or_no(not reason)
    return Question(
        "judging feasibility",
        "The tableau now has your limits and targets. Is there a plan?",
        Options(),
        right,
        only(right, why),
        [
            "Add up the limits, and then the targets.",
            "The limits must cover the targets, on the routes that are open.",
        ],
        table,
        lambda: [totals(problem, is_labelled=False)],
        "solve",
    )
