"""N. Garg, *A study of two stage transportation problems*, MSc dissertation, Thapar University, 2013.

It presents three algorithms, and credits them to Sonia and Malhotra (2002), Sonia et al. (2004) and
Sharma et al. (2008). They seek the least total time. Where that leaves a non-dominated pair unseen, a
last step adds it, so that a trace's result is the same front that ``solve()`` gives.
"""

from collections.abc import Callable
from math import inf

import numpy as np

from ...core.numbers import at_most, just_above, round_noise, show
from ...core.trace import Trace
from ...models.two_stage import TwoStageInterval, TwoStageSurplus
from ...pictures.table import Table
from .._claims import claim, claims
from .._recorder import Recorder
from .._subproblems import STAGE, Pair, Subproblems

__all__ = [
    "interval_example",
    "one_way_search",
    "one_way_steps",
    "reproduce",
    "stage_two_bound",
    "subproblems",
    "surplus_example",
    "surplus_search",
    "surplus_steps",
    "two_way_search",
    "two_way_steps",
]

_SURPLUS = {
    "prepare": ("Set-up", "Add a dummy column for the surplus, and find the lower bound T₂ᴸ."),
    "first": ("Initial Step", "Make stage I as quick as possible; read off T₂."),
    "next": (
        "General Step",
        "Until T₂ = T₂ᴸ: close what cannot lower T₂ or beat the best total; solve again.",
    ),
    "best": ("Terminal Step", "Take the recorded pair of least total."),
}
_TWO_WAY = {
    "prepare": ("Set-up", "Give each source a row per stage, and add a dummy column."),
    "first": (
        "Step 1",
        "Make the slower stage as quick as possible (P), then the other (CP); record the pair.",
    ),
    "same": ("Step 2", "Force the quicker stage lower (P), tighten it (CP) and record, until that fails."),
    "turn": ("Step 3", "Turn round: force the other stage below the first pair's smaller time."),
    "other": ("Step 4", "Go on forcing that stage lower, until that fails."),
    "best": ("Step 5", "Take the recorded pair of least total."),
}
_ONE_WAY = {
    "prepare": _TWO_WAY["prepare"],
    "first": ("Initial Step", "Solve CP: stage I is free, and stage II is made as quick as possible."),
    "next": ("General Step", "Solve CPₖ: the same, with stage I forced below its last time."),
    "best": ("Terminal Step", "When CPₖ is not M-feasible, take the recorded pair of least total."),
}


def surplus_example() -> TwoStageSurplus:
    """Return the example of Section 2.4."""
    return TwoStageSurplus(
        time=[[5, 6, 4, 3], [7, 9, 12, 10], [2, 8, 7, 4], [11, 5, 9, 8], [6, 10, 5, 3], [12, 4, 2, 10]],
        supply=[30, 40, 45, 25, 50, 20],
        demand=[50, 40, 30, 40],
    )


def interval_example() -> TwoStageInterval:
    """Return the example of Sections 3.1.5 and 3.2.4."""
    return TwoStageInterval(
        time=[[26, 23, 59, 38, 19, 20], [40, 48, 20, 19, 23, 59], [26, 38, 48, 20, 19, 40]],
        supply_range=[(6, 8), (15, 29), (12, 18)],
        demand=[6, 9, 3, 14, 10, 5],
    )


def stage_two_bound(problem: TwoStageSurplus) -> float:
    """Return T₂ᴸ: take sources from the quickest up, until their supplies cover the surplus."""
    units = problem.expanded.units
    bound, left = 0.0, units.surplus
    for quickest, supply in sorted(zip(problem.time.min(axis=1), units.supply)):
        if left > 0:
            bound, left = quickest, left - supply
    return round_noise(bound)


def surplus_search(P: Callable[[float, float], Pair | None], bound: float) -> None:
    """Section 2.3. ``P(a, b)`` records the pair of least T₁ with T₁ < a and T₂ < b, if there is one."""
    pair, best = P(inf, inf), inf
    while pair and not at_most(pair[1], bound):
        best = min(best, sum(pair))
        pair = P(best - bound, pair[1])


def two_way_search(
    P: Callable[[int, float], Pair | None], CP: Callable[[int, Pair], Pair], times: list[float]
) -> None:
    """Section 3.1.4, with the stages numbered 0 and 1.

    ``P(stage, limit)`` forces a stage below a limit. ``CP(stage, pair)`` tightens it and records the pair.
    """

    def squeeze(stage: int, limit: float, other: float) -> None:
        while limit > min(times) and other < max(times) and (pair := P(stage, limit)):
            pair = CP(stage, pair)
            limit, other = pair[stage], pair[1 - stage]

    if first := P(0, inf):
        quicker = 1 if first[0] >= first[1] else 0
        first = CP(quicker, first)  # Step 1
        squeeze(quicker, first[quicker], first[1 - quicker])  # Step 2
        squeeze(1 - quicker, first[quicker], 0)  # Steps 3 and 4


def one_way_search(CP: Callable[[float], Pair | None]) -> None:
    """Section 3.2.3. ``CP(limit)`` records the pair of least T₂ with T₁ < limit, if there is one."""
    pair = CP(inf)
    while pair and pair[0] > 0:
        pair = CP(pair[0])


def surplus_steps(problem: TwoStageSurplus) -> Trace:
    """Run the algorithm of Section 2.3 on a problem of up to 400 routes, one subproblem a step."""
    sub = Subproblems(Recorder(problem, TwoStageSurplus, _SURPLUS))
    bound = stage_two_bound(problem)
    sub.record.note("prepare", f"Stage II takes at least T₂ᴸ = {show(bound)}, whatever stage I does.")

    def P(routes: float, leftovers: float) -> Pair | None:
        if leftovers == inf:
            return sub.solve("first", "P*", "makes stage I as quick as possible", (0,), (inf, inf))
        task = f"bars leftovers that take {show(leftovers)} or more, and routes of {show(routes)} or more"
        return sub.solve("next", f"P*({show(leftovers)})", task, (0,), (routes, leftovers))

    surplus_search(P, bound)
    return sub.finish()


def two_way_steps(problem: TwoStageInterval) -> Trace:
    """Run the algorithm of Section 3.1.4 on a problem of up to 400 routes, one subproblem a step."""
    sub = _doubled(problem, _TWO_WAY)
    tightened: list[int] = []

    def line(stage: int) -> str:
        if not tightened or stage == tightened[0]:
            return "same" if tightened else "first"
        return "other" if stage in tightened else "turn"

    def P(stage: int, limit: float) -> Pair | None:
        name, task = f"P_{'UL'[stage]}({show(limit)})", f"forces {STAGE[stage]} below {show(limit)}"
        if limit == inf:
            name, task = "P", "makes the slower stage as quick as possible"
        return sub.solve(line(stage), name, task, (0, 1), (inf, limit) if stage else (limit, inf), keep=False)

    def CP(stage: int, pair: Pair) -> Pair:
        task = f"holds {STAGE[1 - stage]} at {show(pair[1 - stage])} and tightens {STAGE[stage]}"
        within = _above(pair[0]), _above(pair[1])
        found = sub.solve(line(stage), f"CP_{'UL'[stage]}{show(pair)}", task, (stage,), within)
        tightened.append(stage)
        return found or pair

    two_way_search(P, CP, sub.levels)
    return sub.finish()


def one_way_steps(problem: TwoStageInterval) -> Trace:
    """Run the procedure of Section 3.2.3 on a problem of up to 400 routes, one subproblem a step."""
    sub = _doubled(problem, _ONE_WAY)

    def CP(limit: float) -> Pair | None:
        if limit == inf:
            return sub.solve("first", "CP", "makes stage II as quick as possible", (1,), (inf, inf))
        return sub.solve(
            "next", f"CP{len(sub.pairs)}", f"forces stage I below {show(limit)}", (1,), (limit, inf)
        )

    one_way_search(CP)
    return sub.finish()


def subproblems(trace: Trace) -> Table:
    """Return the subproblems that a run solved, each with its pair (None if not M-feasible)."""
    solved = [step for step in trace if "subproblem" in step.state]
    rows = [(step.label, step.state["subproblem"], step.state.get("pair")) for step in solved]
    return Table(["step", "subproblem", "(T₁, T₂)"], rows)


def reproduce() -> Table:
    """Return the dissertation's printed values beside computed ones: where, printed, computed, verdict."""
    surplus, interval = surplus_example(), interval_example()
    runs = surplus_steps(surplus), two_way_steps(interval), one_way_steps(interval)
    pairs = [[plan.point for plan in run[-1].state["plans"]] for run in runs]
    totals = [sum(run.result.best.point) for run in runs]
    final = interval.evaluate(
        [[0, 1, 0, 0, 0, 5], [0, 0, 3, 12, 0, 0], [6, 6, 0, 0, 0, 0]],
        [[0, 2, 0, 0, 0, 0], [0, 0, 0, 0, 10, 0], [0, 0, 0, 2, 0, 0]],
    )
    cp1 = interval.evaluate(
        [[0, 3, 0, 0, 0, 3], [0, 0, 3, 8, 4, 0], [6, 6, 0, 0, 0, 0]],
        [[0, 0, 0, 0, 0, 2], [0, 0, 0, 6, 0, 0], [0, 0, 0, 0, 6, 0]],
    )
    return claims(
        [
            claim("§2.4, bound T₂ᴸ", 2, stage_two_bound(surplus)),
            claim("§2.4, pairs", [(5, 7), (7, 5), (7, 3), (7, 2)], pairs[0]),
            claim("§2.4, least total", 9, totals[0]),
            claim("§2.4, best pair by solve()", (7, 2), surplus.solve().best.point),
            claim("§3.1.5, pairs", [(26, 38), (23, 40), (38, 20), (40, 19)], pairs[1]),
            claim("§3.1.5, least total", 58, totals[1]),
            claim("§3.1.5, final schedule", (38, 20), final.point, "stage II uses routes of time 23"),
            claim("§3.2.4, pairs", [(40, 19), (38, 20), (26, 38), (23, 40)], pairs[2]),
            claim("§3.2.4, least total", 58, totals[2]),
            claim("§3.2.4, schedule for CP1", (38, 20), cp1.point),
            claim("§3.2.4, best pair by solve()", (38, 20), interval.solve().best.point),
        ]
    )


def _doubled(problem: TwoStageInterval, outline: dict[str, tuple[str, str]]) -> Subproblems:
    sub = Subproblems(Recorder(problem, TwoStageInterval, outline))
    why = (
        "Rows marked I hold the minimums, which may not go to the dummy. Rows marked II hold what may follow."
    )
    sub.record.note("prepare", why)
    return sub


def _above(time: float) -> float:
    """Return a strict limit that still admits `time`."""
    return float(np.nextafter(just_above(just_above(just_above(time))), inf))
