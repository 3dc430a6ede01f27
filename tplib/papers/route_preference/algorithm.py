"""Section 3 of Ge, Chen and Ishii.

The preferences are μ¹ < … < μᵍ and the promised times c¹ < … < cˡ. The probe (u, k) asks whether all
demand can be met on the routes with preference ≥ μᵘ and time ≤ cᵏ.
"""

from collections.abc import Callable

from ...core.numbers import just_above
from ...core.results import Front
from ...models import RoutePreference
from ...teaching.run import QUIET, Run
from ..shared.probes import Row, RowFailed, RowSolved, liked_routes, preference_levels, time_levels
from .events import Sorted, Survivors


def least_feasible(L: int, U: int, feasible: Callable[[int], bool]) -> int | None:
    """Find the least feasible column of a row by halving.

    Parameters
    ----------
    L, U : int
        The first and the last column to consider.
    feasible : callable
        Makes the probe for a column. Once it is true, it is true for all later columns.

    Returns
    -------
    int or None
        None if no column is feasible.

    Examples
    --------
    >>> least_feasible(3, 9, lambda k: k >= 6)
    6
    """
    if feasible(L):  # Step 1
        return L
    if L == U or not feasible(U):
        return None
    while U - L > 1:  # Step 2: L is infeasible and U is feasible
        k = (L + U) // 2
        if feasible(k):
            U = k
        else:
            L = k
    return U  # Step 3


def search(p: int, q: int, least_k: Callable[[int, int], int | None]) -> list[tuple[int, int]]:
    """Solve the rows from the bottom up, and keep the pairs that no other dominates.

    Parameters
    ----------
    p, q : int
        The last row and the first column that can be feasible.
    least_k : callable
        ``least_k(u, L)`` is the least feasible k ≥ L in row u, or None.

    Returns
    -------
    list of (int, int)
        The set B of pairs (u, k).
    """
    A, L = [], q
    for u in range(1, p + 1):
        k = least_k(u, L)
        if k is None:  # Remark 3.1: higher rows have fewer routes still
            break
        A.append((u, k))
        L = k  # fewer routes cannot be quicker
    # (u + 1, k) is as quick as (u, k), and better liked.
    return [(u, k) for u, k in A if (u + 1, k) not in A]


def bounds(problem: RoutePreference, mu: list[float], c: list[float]) -> tuple[int, int]:
    """Return p and q. Each destination needs a route of its own, so fewer than n routes can never do."""
    n = (problem.demand > 0).sum()
    rows = [u for u, floor in enumerate(mu, 1) if liked_routes(problem, floor).sum() >= n]
    columns = [k for k, limit in enumerate(c, 1) if (problem.time <= just_above(limit)).sum() >= n]
    return max(rows, default=1), min(columns, default=len(c))


def find_front(problem: RoutePreference, run: Run = QUIET) -> Front:
    """Carry out the whole procedure."""
    mu, c = preference_levels(problem), time_levels(problem)
    p, q = bounds(problem, mu, c)
    run.report(Sorted(mu, c, p, q))
    rows = {}
    for u in range(1, p + 1):
        rows[u] = Row(problem, c, u, liked_routes(problem, mu[u - 1]), problem.supply, problem.demand, run)

    def least_k(u: int, L: int) -> int | None:
        k = least_feasible(L, len(c), rows[u].is_feasible)
        run.report(RowFailed(u) if k is None else RowSolved(u, k, rows[u].plan(k)))
        return k

    B = search(p, q, least_k)
    run.report(Survivors(B))
    return Front(rows[u].plan(k) for u, k in B)
