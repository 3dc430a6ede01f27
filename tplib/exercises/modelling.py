"""Checkers for turning a story into a model's numbers."""

from collections.abc import Sequence

import numpy as np

from ..marking.answers import numbers
from ..marking.slips import match
from ..marking.verdict import checker, require
from ..models.base import normal_quantile


@checker
def safe_time(mean: float, sd: float, alpha: float, answer: object) -> str:
    """Check the least time that one normally distributed trip keeps to with probability α.

    Parameters
    ----------
    answer : float

    Examples
    --------
    >>> safe_time(8, 1.5, 0.9, 9.92)
    ✓ Correct. The margin is 1.28 standard deviations.
    """
    K = normal_quantile(alpha)
    mistakes = {
        "variances: You added K variances; add K standard deviations.": mean + K * sd**2,
        "α for K: You used α itself; K is the quantile Φ⁻¹(α).": mean + alpha * sd,
        "sign of margin: You took the margin off; a safe promise is later than the mean.": mean - K * sd,
        "two-sided K: That K is for a two-sided interval, but being early does no harm.": (
            mean + normal_quantile((1 + alpha) / 2) * sd
        ),
        "margin alone: That is the margin alone; add the mean.": K * sd,
    }
    within = 0.006 + 0.005 * sd  # K may come from a table with two decimals
    match(answer, mean + K * sd, "the promise", "It is mean + Kσ, with K = Φ⁻¹(α).", within, mistakes)
    return f"The margin is {K:.2f} standard deviations."


@checker
def production_table(make: Sequence[float], store: float, answer: object) -> str:
    """Check the costs of a production plan written as a tableau, with no late delivery.

    Parameters
    ----------
    make : sequence of float
        The cost of making a unit in each month.
    store : float
        The cost of keeping a unit from one month to the next.
    answer : array_like
        A row for each month of making, and a column for each month of use. None or "M" closes a cell.

    Examples
    --------
    >>> production_table([5, 8], 1, [[5, 6], [None, 8]])
    ✓ Correct. Any method for least cost now plans the production.
    """
    size, making = len(make), np.array(make, float)
    made, used = np.indices((size, size))
    wait = used - made
    given = numbers(answer, (size, size), f"a {size} × {size} table of costs", blank=np.inf)
    require(
        np.isinf(given[wait >= 0]).sum() == 0,
        "Goods can be used in their own month or any later one.",
        "closed route",
    )
    require(
        np.isinf(given[wait < 0]).all(),
        "Goods cannot be used before they are made: close those cells.",
        "closed route",
    )
    slips = {
        "storage once: Storage is paid for every month of waiting, not once.": (
            making[made] + store * (wait > 0)
        ),
        "storage too soon: Goods used in their own month pay no storage.": making[made] + store * (wait + 1),
        "wrong month: The cost of making belongs to the row's month.": making[used] + store * wait,
        "no storage: You left out the storage.": making[made],
    }
    match(
        given,
        np.where(wait < 0, np.inf, making[made] + store * wait),
        lambda i, j: f"goods made in month {i + 1} and used in month {j + 1}",
        "Add the storage for each month of waiting to the cost of making.",
        mistakes={words: np.where(wait < 0, np.inf, table) for words, table in slips.items()},
    )
    return "Any method for least cost now plans the production."
