"""Checkers for the lesson on uncertain cost."""

from collections.abc import Callable

import numpy as np
from scipy.special import ndtr, ndtri

from ...core.errors import InputError
from ...core.numbers import show, show_distinct
from ...distributions import Linear, Normal, Zigzag
from ...marking.answers import in_order
from ...marking.rehearsal import needs
from ...marking.slips import close, match
from ...marking.trials import Case, compare
from ...marking.verdict import checker
from ...models import UncertainCost

__all__ = ["expected_value_code", "highest_confidence", "limits", "operational_law", "price_of_belief"]


@checker
def operational_law(
    first: Linear | Zigzag | Normal, second: Linear | Zigzag | Normal, belief: float, answer: object
) -> str:
    """Check the values that ξ + η and ξ − η stay below, for two independent uncertain variables.

    Parameters
    ----------
    first, second : Linear, Zigzag or Normal
        The distributions of ξ and η.
    belief : float
        The belief degree, between 0 and 1.
    answer : pair of float
        For the sum, and for the difference.

    Examples
    --------
    >>> operational_law(Linear(10, 20), Linear(0, 5), 0.8, (22, 17)).correct
    True
    """
    if not 0 < belief < 1:
        raise InputError("The belief degree must lie between 0 and 1.")
    a, a_low = first.ppf(belief), first.ppf(1 - belief)
    b, b_low = second.ppf(belief), second.ppf(1 - belief)
    match(
        answer,
        [a + b, a - b_low],
        lambda k: ("ξ + η", "ξ − η")[k],
        "Read each inverse at β if the function rises with that variable, and at 1 − β if it falls.",
        mistakes={
            "β both times: You read η at β both times. ξ − η is large when η is small, so read it at 1 − β.": [
                a + b,
                a - b,
            ],
            "1 − β both times: You read η at 1 − β in the sum too. The sum rises with η, so read it at β.": [
                a + b_low,
                a - b_low,
            ],
            "swapped: You swapped β and 1 − β: those values are exceeded with belief β.": [
                a_low + b_low,
                a_low - b,
            ],
            "expected values: Those are the expected values.": [
                first.mean() + second.mean(),
                first.mean() - second.mean(),
            ],
        },
    )
    return "Each variable is read on the side that makes the result large."


@checker
def limits(problem: UncertainCost, side: str, answer: object) -> str:
    """Check the safe supplies, or the safe demands.

    Parameters
    ----------
    side : {"supply", "demand"}
    answer : sequence or dict
        One number per source or per destination, to two decimals, rounded either way.

    Examples
    --------
    >>> limits(UncertainCost([[3]], [[1]], [20], [2], [10], [1], 0.9, 0.9), "demand", [11.2])
    ✗ Not yet. For D1, 11.2 is right as far as it goes, but rounded too much. Give 2 decimals.
    """
    liu = Normal(0, 1).ppf
    if side == "supply":
        names, expected = problem.sources, problem.margins()[0]
        mean, sd, K = problem.supply, problem.supply_sd, ndtri(problem.alpha)
        hint = "A supply that is sure with probability α is mean − Kσ."
        mistakes = {
            "sign of margin: Your margin goes the wrong way. The surer of a supply, the less to count on.": (
                mean + K * sd
            ),
            "H for K: You used H, but the supplies are Gaussian.": mean - liu(problem.alpha) * sd,
            "variances: You took off K variances; take K standard deviations.": mean - K * sd**2,
            "no K: You took off one standard deviation; take K of them.": mean - sd,
        }
    elif side == "demand":
        names, expected = problem.destinations, problem.margins()[1]
        mean, sd, K = problem.demand, problem.demand_sd, liu(problem.beta)
        hint = "A demand that is covered with belief β is centre + Hσ, with H = (√3/π) ln(β/(1 − β))."
        mistakes = {
            "K for H: You used the Gaussian quantile, but the demands follow Liu's distribution.": (
                mean + ndtri(problem.beta) * sd
            ),
            "sign of margin: Your margin goes the wrong way. The surer of covering a demand, the more to send.": (
                mean - K * sd
            ),
            "no √3/π: You left out the factor √3/π.": mean + K * sd * np.pi / np.sqrt(3),
            "base 10: You took the logarithm to base 10; it is the natural one.": mean + K * sd / np.log(10),
            "variances: You used the variance; the margin grows with σ.": mean + K * sd**2,
        }
    else:
        raise InputError(f'side is {side!r}; it must be "supply" or "demand".')
    mistakes["no margin: Those are the means, without a margin."] = mean
    match(in_order(answer, names), expected, lambda k: names[k], hint, 0.011, mistakes)
    return f"They total {show(expected.sum(), 5)}."


@checker
def price_of_belief(problem: UncertainCost, beta: float, answer: object) -> str:
    """Check by how much the least cost rises when every destination asks for another belief β.

    Parameters
    ----------
    answer : float
        To two decimals.

    Examples
    --------
    >>> price_of_belief(UncertainCost([[3]], [[1]], [20], [2], [10], [2], 0.9, 0.9), 0.95, 2.47)
    ✓ Correct. The least cost goes from 37.268 to 39.74.
    """
    plan, after = problem.solve(), problem.replace(beta=beta).solve().point[0]
    H, v, spreads = Normal(0, 1).ppf, plan.destination_prices, problem.demand_sd
    step, rise = H(beta) - H(problem.beta), after - plan.point[0]
    needs(close(v @ (step * spreads), rise, 1e-6), "routes that can carry the new demands")
    mistakes = {
        "K for H: You used the Gaussian quantile.": v @ ((ndtri(beta) - ndtri(problem.beta)) * spreads),
        "no spreads: A safe demand rises by its own σ for each unit of H.": np.sum(v * step),
        "whole margin: You priced the whole new margin, and not its rise.": v @ (H(beta) * spreads),
        "new total: That is the new total. Give the rise.": after,
    }
    match(
        answer, rise, "the rise", "Multiply each safe demand's rise by its price v, and add.", 0.02, mistakes
    )
    return "The least cost goes from {} to {}.".format(*show_distinct(plan.point[0], after, digits=5))


@checker
def highest_confidence(problem: UncertainCost, answer: object) -> str:
    """Check the highest confidence α = β at which a plan exists.

    Parameters
    ----------
    answer : float
        To four decimals.

    Examples
    --------
    >>> highest_confidence(UncertainCost([[3]], [[1]], [12], [1], [10], [0], 0.9, 0.9), 0.9772).correct
    True
    """
    feasible, infeasible = 0.0, 1.0
    while infeasible - feasible > 1e-7:  # a higher level only tightens the limits
        level = (feasible + infeasible) / 2
        if problem.replace(alpha=level, beta=level).why_infeasible():
            infeasible = level
        else:
            feasible = level
    if not feasible:
        raise InputError("This problem has no plan at any confidence.")
    room = problem.supply.sum() - problem.demand.sum()
    spread = max(problem.supply_sd.sum() + problem.demand_sd.sum(), 1e-300)
    match(
        answer,
        feasible,
        "the confidence",
        "As it rises, the safe supplies fall and the safe demands rise. Find where a plan just fits.",
        1e-4,
        mistakes={
            "K for H: You used the Gaussian quantile for the demands too.": ndtr(room / spread),
            "H for K: You used H for the supplies too.": Normal(0, spread).cdf(room),
            "complement: That is the risk, 1 − α.": 1 - feasible,
        },
    )
    return "There the safe supplies have fallen to meet the safe demands."


@checker
def expected_value_code(answer: object) -> str:
    r"""Check a function for the expected value :math:`\int_0^1 \Phi^{-1}(r)\,dr`.

    Parameters
    ----------
    answer : callable
        ``f(inverse)``, given an inverse uncertainty distribution, which may be infinite at 0 and 1.

    Examples
    --------
    >>> expected_value_code(lambda inverse: np.mean([inverse((k + 0.5) / 1000) for k in range(1000)])).correct
    True
    """
    shapes: list[Linear | Zigzag | Normal] = [Linear(2, 6), Zigzag(8, 10, 16), Zigzag(0, 5, 6), Normal(18, 2)]
    inverses: dict[str, Callable[[float], float]] = {str(shape): shape.ppf for shape in shapes}
    inverses["the inverse 10r⁴"] = lambda r: 10 * r**4
    compare(
        answer,
        [Case(description, (inverse,)) for description, inverse in inverses.items()],
        [*(shape.mean() for shape in shapes), 10 / 5],
        mistakes={
            "median: That is the median, which equals the mean only by symmetry.": [
                f(0.5) for f in inverses.values()
            ],
        },
    )
    return "That integral is the expected cost that the plan is chosen by."
