"""Section 3 of Ishii and Ge.

A plan with mean E and variance V has the budget E + K√V. The subproblem Pᴿ minimises R·E + K·V instead,
which is a flow problem. Each of its optima is a vertex of the frontier in the (E, V) plane.
E and V are exact fractions, so no comparison needs a tolerance.
"""

from collections.abc import Callable
from fractions import Fraction
from math import inf, isclose

from ...core.results import Front, Plan, Shipments, covers
from ...flow.frontier import Frontier, Vertex, root
from ...models import RandomCost
from ...models.base import normal_quantile
from ...teaching.run import QUIET, Run
from ..shared.probes import liked_routes, preference_levels
from .events import End, Gap, Level, LevelFailed, LevelSolved, PickBest, Searched, Skipped


def corner(gap: Gap) -> tuple[Fraction, Fraction] | None:
    """Return the (E, V) at which the lines through a gap's ends cross; None if they are one line.

    No plan lies below the line on which a vertex was optimal, so any vertex within the gap is in the
    triangle of its two ends and this corner.
    """
    left, right = gap
    (a, b), (c, d) = left.weights, right.weights  # left minimises a·E + b·V, and right c·E + d·V
    if a * d == b * c:
        return None
    p, q = a * left.mean + b * left.variance, c * right.mean + d * right.variance
    return (p * d - b * q) / (a * d - b * c), (a * q - p * c) / (a * d - b * c)


def bound(gap: Gap, K: float) -> Fraction:
    """Return the least budget in a gap's triangle. The budget is concave, so it is least at a corner."""
    at_ends = min(gap.left.budget(K), gap.right.budget(K))
    point = corner(gap)
    if point is None:
        return at_ends
    E, V = point
    return min(at_ends, E + Fraction(K) * root(V))


def least_budget(frontier: Frontier, K: float, run: Run = QUIET) -> Vertex:
    """Solve Pₖ. ``frontier.vertex((a, b))`` minimises a·E + b·V, which is Pᴿ for R = K·a/b."""
    cheapest = frontier.vertex((1, 0))
    run.report(End(inf, cheapest))
    if K == 0:  # the budget is just the mean
        return cheapest
    steadiest = frontier.vertex((0, 1))
    run.report(End(0, steadiest))

    vertices, whole = [cheapest, steadiest], Gap(cheapest, steadiest)
    gaps = {whole: bound(whole, K)}  # each gap that is still open, with its bound
    least = min(cheapest.budget(K), steadiest.budget(K))
    while gaps:
        left, right = gap = min(gaps, key=lambda gap: gaps[gap])  # the most promising first
        if gaps.pop(gap) >= least:
            run.report(Skipped(gap))
            continue
        a, b = left.variance - right.variance, right.mean - left.mean  # with these weights the ends tie
        found = frontier.vertex((a, b), near=right)
        is_new = a * found.mean + b * found.variance < a * left.mean + b * left.variance
        run.report(Searched(gap, found, is_new))
        if is_new:
            vertices.append(found)
            for half in (Gap(left, found), Gap(found, right)):
                gaps[half] = bound(half, K)
            least = min(least, found.budget(K))

    # The best vertex, and not the first with R = 2√V: that condition is necessary but not sufficient.
    best = [vertex for vertex in vertices if vertex.budget(K) == least]
    return run.choose(PickBest(best[0], best))


def main_algorithm(problem: RandomCost, run: Run = QUIET) -> Front:
    """Solve Pₖ for each level of preference, from the highest down."""
    K = normal_quantile(problem.alpha)
    NDT: list[Plan] = []  # Step 1
    for k, floor in enumerate(reversed(preference_levels(problem)), 1):  # Step 3 goes on to k + 1
        is_open = liked_routes(problem, floor)
        run.report(Level(k, floor, is_open))
        frontier = problem.frontier(is_open)
        if frontier is None:
            run.report(LevelFailed(k))
            continue
        plan = problem.plan_of(Shipments.of(least_budget(frontier, K, run).flow))  # Step 2
        if not any(covers(kept, plan) for kept in NDT):
            NDT = [*NDT, plan]
        run.report(LevelSolved(k, plan, NDT))
    return Front(NDT)


def bisect(low: float, high: float, twice_root: Callable[[float], float]) -> float:
    """Carry out the paper's binary method: find an R that equals 2√V.

    Parameters
    ----------
    low, high : float
        The least and the greatest value that 2√V takes.
    twice_root : callable
        ``twice_root(R)`` solves Pᴿ and returns 2√V. It rises with R, in steps.

    Returns
    -------
    float
        An R with ``twice_root(R) == R``.

    Examples
    --------
    >>> bisect(2, 10, lambda R: 4 if R < 7 else 10 if R > 9 else 5)
    4
    """
    at_low, at_high = twice_root(low), high
    while not (at_low <= low or isclose(at_low, low)):  # until R = 2√V at the low end
        if at_low == at_high:
            # One vertex is optimal for every R in between, and its own 2√V is such an R. Halving would
            # creep up on that value without ever meeting it.
            break
        R = (low + high) / 2
        at_R = twice_root(R)
        if at_R >= R:
            low, at_low = R, at_R
        else:
            high, at_high = R, at_R
    return at_low
