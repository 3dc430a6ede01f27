"""The three searches of the dissertation. A pair is (T₁, T₂), the times of stage I and stage II.

Each ``*_method`` takes a problem and a `Run`. It hands its search a solver for the subproblems, which returns the
pair of an optimal plan, or None if the subproblem has no plan on its open cells.
"""

from collections.abc import Callable
from math import inf, nextafter

from ...core.numbers import at_most, just_above, levels
from ...models import TwoStageInterval, TwoStageSurplus
from ...teaching.run import QUIET, Run
from .events import Pair, Squeezed, Tightened
from .expanded import ExpandedTable


def surplus_method(problem: TwoStageSurplus, run: Run = QUIET) -> list[Pair]:
    """Return the pairs that the surplus method records."""
    table = ExpandedTable(problem)

    def quickest_stage_one(routes: float, leftovers: float) -> Pair | None:
        solved = table.solve((0,), (routes, leftovers))
        run.report(solved)
        return solved.pair

    return surplus_search(quickest_stage_one, stage_two_bound(problem))


def one_way_method(problem: TwoStageInterval, run: Run = QUIET) -> list[Pair]:
    """Return the pairs that the one-way method records."""
    table = ExpandedTable(problem)

    def quickest_stage_two(limit: float) -> Pair | None:
        solved = table.solve((1,), (limit, inf))
        run.report(solved)
        return solved.pair

    return one_way_search(quickest_stage_two)


def two_way_method(problem: TwoStageInterval, run: Run = QUIET) -> list[Pair]:
    """Return the pairs that the two-way method records."""
    table = ExpandedTable(problem)

    def squeeze(stage: int, limit: float) -> Pair | None:
        solved = table.solve((0, 1), (inf, limit) if stage else (limit, inf))
        run.report(Squeezed(stage, solved))
        return solved.pair

    def tighten(stage: int, pair: Pair) -> Pair:
        solved = table.solve((stage,), (_admitting(pair[0]), _admitting(pair[1])))
        run.report(Tightened(stage, pair, solved))
        return solved.pair or pair

    return two_way_search(squeeze, tighten, table.levels)


def _admitting(time: float) -> float:
    """Return a strict limit that still admits `time`."""
    return nextafter(just_above(just_above(just_above(time))), inf)


def stage_two_bound(problem: TwoStageSurplus) -> float:
    """Return T₂ᴸ, below which stage II cannot go, whatever stage I does.

    Returns
    -------
    float
        The least time whose sources can hold the whole surplus.

    Examples
    --------
    >>> stage_two_bound(TwoStageSurplus([[2], [5]], supply=[10, 10], demand=[5]))
    5.0
    """
    quickest = problem.time.min(axis=1)  # what a source has left goes by its quickest route
    for limit in [0.0, *levels(quickest)]:
        slower = [supply for time, supply in zip(quickest, problem.supply) if not at_most(time, limit)]
        if at_most(sum(slower), problem.demand.sum()):  # so the other sources hold the surplus
            return limit
    return inf


def surplus_search(P: Callable[[float, float], Pair | None], bound: float) -> list[Pair]:
    """Carry out Section 2.3: make stage I quick, then force stage II lower and lower.

    Parameters
    ----------
    P : callable
        ``P(a, b)`` is the pair of least T₁, among plans with T₁ < a and T₂ < b.
    bound : float
        The lower bound T₂ᴸ.

    Returns
    -------
    list of pairs
        Those recorded. The least of their totals is the optimum.
    """
    pairs = []
    pair = P(inf, inf)  # Initial Step
    while pair is not None:
        pairs.append(pair)
        T1, T2 = pair
        if at_most(T2, bound):  # stage II can go no lower
            break
        best = min(T1 + T2 for T1, T2 in pairs)
        # General Step. A route of time best − bound or more cannot be part of a better total.
        pair = P(best - bound, T2)
    return pairs  # the Terminal Step takes the least total


def two_way_search(
    P: Callable[[int, float], Pair | None], CP: Callable[[int, Pair], Pair], times: list[float]
) -> list[Pair]:
    """Carry out Section 3.1.4: make the slower stage quick, then search to either side of that pair.

    Parameters
    ----------
    P : callable
        ``P(stage, limit)`` makes the slower stage as quick as it can be, with `stage` (0 for stage I,
        1 for stage II) below the limit.
    CP : callable
        ``CP(stage, pair)`` makes `stage` as quick as it can be, and lets neither time rise.
    times : list of float
        The distinct route times.

    Returns
    -------
    list of pairs
        Those recorded. The least of their totals is the optimum.
    """

    def squeeze(stage: int, limit: float, other: float) -> list[Pair]:
        """Force `stage` ever lower. The other stage has so far been allowed the time `other`."""
        pairs = []
        while limit > min(times) and other < max(times):  # else no route is quicker, or none is slower
            pair = P(stage, limit)  # the other stage's next time
            if pair is None:
                break
            pair = CP(stage, pair)  # the least that `stage` can take beside it
            pairs.append(pair)
            limit, other = pair[stage], pair[1 - stage]
        return pairs

    first = P(0, inf)  # Step 1
    if first is None:
        return []
    quicker, slower = (1, 0) if first[0] >= first[1] else (0, 1)
    first = CP(quicker, first)
    onward = squeeze(quicker, first[quicker], other=first[slower])  # Step 2
    # Steps 3 and 4 swap the roles. Some stage always takes first[slower] or more,
    # so a better total needs the remaining stage below first[quicker].
    turned = squeeze(slower, first[quicker], other=0)
    return [first, *onward, *turned]  # Step 5 takes the least total


def one_way_search(CP: Callable[[float], Pair | None]) -> list[Pair]:
    """Carry out Section 3.2.3: make stage II quick, then force stage I lower and lower.

    Parameters
    ----------
    CP : callable
        ``CP(limit)`` is the pair of least T₂, among plans with T₁ < limit.

    Returns
    -------
    list of pairs
        Those recorded. The least of their totals is the optimum.

    Examples
    --------
    >>> plans = [(40, 19), (38, 20), (26, 38)]
    >>> one_way_search(lambda limit: next((pair for pair in plans if pair[0] < limit), None))
    [(40, 19), (38, 20), (26, 38)]
    """
    pairs = []
    pair = CP(inf)  # Initial Step
    while pair is not None:
        pairs.append(pair)
        T1, T2 = pair
        if T1 == 0:  # stage I ships nothing
            break
        pair = CP(T1)  # General Step
    return pairs  # the Terminal Step takes the least total
