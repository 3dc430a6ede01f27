"""The checker for potentials and dual prices."""

import numpy as np
from scipy.sparse.csgraph import connected_components

from ..core.numbers import Array, round_noise, show, show_distinct
from ..marking.answers import array, items
from ..marking.plans import Balanced
from ..marking.slips import TWO_DECIMALS, allowed_in_sums, blame, close, decimals_in
from ..marking.verdict import Wrong, as_set, checker, require
from ..models import MaxProfit, MinCost, Problem


@checker
def prices(problem: Problem, flow: object, answer: object, *, dual: bool = False) -> str:
    """Check potentials (u, v), with u + v equal to the cost or profit on every basic cell of a plan.

    The dummy's cells count as basic where they hold something. In a degenerate plan, basic zeros that are not
    marked "ε" may be anywhere. If the plan uses a closed route, any large number may stand for M.

    Parameters
    ----------
    flow : array_like or Plan
        The plan, with or without its dummy.
    answer : pair of sequences
        (u, v), with or without the dummy's potential.
    dual : bool
        Ask for dual prices: u is 0 at each source with some to spare and, if the plan is optimal, they
        must prove it.

    Examples
    --------
    >>> from tplib import MinCost
    >>> prices(MinCost([[4, 6], [5, 3]], [30, 20], [25, 25]), [[25, 5], [0, 20]], ([0, -3], [4, 6]))
    ✓ Correct. The least reduced cost is 0.
    """
    table = Balanced.of(problem)
    with as_set():
        shipped = table.shipments(flow) if dual else table.as_written(flow)
    what = "a pair of lists (u, v), with {} and {} numbers".format(*problem.shape)
    parts = [array(part, what).ravel() for part in items(answer, what)]
    require(
        len(parts) == 2 and all(np.isfinite(part).all() for part in parts), f"The answer should be {what}."
    )
    # Profits are judged as negative costs.
    sign = -1 if isinstance(problem, MaxProfit) else 1
    u, v = sign * parts[0], sign * parts[1]
    try:
        reduced = _reduced_costs(table, shipped, u, v, dual)
    except Wrong as fault:
        repairs = {
            "order: You gave (v, u). The sources' potentials come first.": (v, u),
            "v − u: You solved v − u = c. Here the rule is u + v = c, or the profit.": (-u, v),
            "sign: Every sign is the wrong way round.": (-u, -v),
        }
        for words, repaired in repairs.items():
            try:
                _reduced_costs(table, shipped, *repaired, dual)
            except Wrong:
                continue
            raise blame(str(fault), [words], fault.mistake) from None
        raise
    least = round(reduced.min(), decimals_in(allowed_in_sums(table.cost)))
    if sign < 0:
        return f"The greatest reduced profit is {show(-least)}."
    return f"The least reduced cost is {show(least)}."


def _reduced_costs(table: Balanced, shipped: Array, u: Array, v: Array, dual: bool) -> Array:
    """Return c − u − v, or reject them if they are not potentials of the plan."""
    m, n = table.problem.shape
    is_used = shipped > 0
    require(
        len(u) in (m, len(table.supply)) and len(v) in (n, len(table.demand)),
        f"The answer should be a pair of lists (u, v), with {m} and {n} numbers.",
    )
    # A dummy's potential that was left out follows from its fullest cell, which costs 0.
    if len(v) < len(table.demand):
        v = np.append(v, -u[shipped[:, n].argmax()])
    if len(u) < len(table.supply):
        u = np.append(u, -v[shipped[m].argmax()])
    sums, cost = u[:, None] + v, table.cost
    is_closed = np.isinf(cost)
    if (is_used & is_closed).any():
        M = sums[is_used & is_closed][0]
        require(
            cost[~is_closed].max(initial=0) < M,
            "The plan uses a closed route. Give it a cost M above all others.",
            "closed route",
        )
        cost = np.where(is_closed, M, cost)
    within, advice = _allowed(table.cost, np.append(u, v))
    is_tight = close(sums, cost, within)
    reduced = np.where(is_tight, 0, cost - sums)

    sign, money = (-1, "profit") if isinstance(table.problem, MaxProfit) else (1, "cost")
    for i, j in np.argwhere(is_used[:m, :n]):
        found, wanted = show_distinct(round_noise(sign * sums[i, j]), sign * cost[i, j])
        require(
            is_tight[i, j],
            f"On {table.route(i, j)}, u + v is {found}, but the {money} is {wanted}."
            + (advice if close(sums[i, j], cost[i, j], 2 * TWO_DECIMALS) else ""),
            "potentials",
        )
    for i, j in np.argwhere(is_used):
        if dual and j == n:
            complaint = f"{table.sources[i]} has some to spare, so its price must be 0."
            require(close(u[i], 0, within), complaint, "dummy")
        require(
            is_tight[i, j],
            f"The cell {table.route(i, j)} is basic, so u + v must be 0 there too.",
            "dummy",
        )

    if (is_tight | (reduced > 0)).all():
        return reduced  # they prove the plan optimal, which needs no basis
    if dual and _is_optimal(table, shipped):
        i, j = np.unravel_index(reduced.argmin(), reduced.shape)
        raise Wrong(
            f"These prices prove nothing: by them, {table.route(int(i), int(j))} would improve the plan.",
            "not dual",
        )
    require(
        _pieces(is_tight) == _pieces(np.isfinite(cost)),
        "The plan is degenerate, so its shipments leave some potentials free. Fix them by making an empty "
        "cell basic, with u + v = c there, until the basic cells join every row and column.",
        "missing ε",
    )
    return reduced


def _allowed(cost: Array, potentials: Array) -> tuple[float, str]:
    """Return the error allowed in u + v, and what to tell a student who has rounded more than that."""
    within = allowed_in_sums(cost)
    if np.median(abs(cost)) >= 1 and close(potentials, potentials.round(2), 1e-9).all():
        within = TWO_DECIMALS
    decimals = decimals_in(within)
    if not close(cost, cost.round(decimals), 1e-6 * within).all():
        within *= 2  # the costs need rounding, so u and v each bring their own error
    return within, f" If you rounded, give {decimals} decimals."


def _pieces(cells: Array) -> int:
    """Count the groups into which some cells join the rows and columns."""
    m, n = cells.shape
    return connected_components(np.pad(cells, ((0, n), (m, 0))), directed=False)[0]


def _is_optimal(table: Balanced, shipped: Array) -> bool:
    least = MinCost(table.cost, table.supply, table.demand).solve().objectives["cost"]
    costs = table.cost[shipped > 0]
    return bool(
        np.isfinite(costs).all() and costs @ shipped[shipped > 0] <= least + table.within * abs(costs).sum()
    )
