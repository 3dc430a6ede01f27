"""The subproblems of Garg's dissertation: lexicographic flows on the expanded tableau."""

from dataclasses import replace
from typing import Any

import numpy as np

from ..core.numbers import Array, at_most, just_above, just_below, levels, show
from ..core.results import Plan, Shipments, TwoStageFront, dense
from ..core.trace import Tableau, Trace
from ..flow.lexicographic import lexicographic_flow
from ..flow.network import max_flow
from ..models.base import explain
from ._recorder import Recorder

Pair = tuple[float, float]
STAGE = ("stage I", "stage II")
SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


class Subproblems:
    """Solves and records them. Stages are 0 and 1, and `below` holds a strict time limit for each."""

    def __init__(self, record: Recorder) -> None:
        self.record, self.problem = record, record.problem
        self.table = self.problem.expanded
        self.times: tuple[Array, Array] = self.table.first, self.table.second
        self.levels = levels(self.problem.time) or [0.0]
        self.pairs: list[Plan] = []
        names = self.problem.sources
        doubled = len(self.table.supply) > len(names)
        self.layout = Tableau(
            "The expanded tableau",
            [f"{name} · {stage}" for stage in ("I", "II") for name in names] if doubled else names,
            [*self.problem.destinations, "Dummy"],
            np.maximum(np.maximum(*self.times) if doubled else self.times[0], 0),
            self.table.supply,
            np.append(self.problem.demand, self.table.units.gap),
            self._allowed((np.inf, np.inf)),
            key="top left: time · M: closed",
        )
        record.standing |= {"tableau": self.layout, "plans": ()}

    def least(self, stages: tuple[int, ...], below: Pair) -> Shipments | None:
        """Return a flow within the limits that is lexicographically quickest in the given stages."""
        rank = self._rank(stages)
        if stages == (1,):  # of several optima, take one whose stage I is quickest
            rank = np.where(rank > 0, rank + len(self.levels), self._rank((0,)))
        return lexicographic_flow(
            rank, self._allowed(below), self.table.units.supply, self.table.demand_units
        )

    def solve(
        self,
        line: str,
        name: str,
        task: str,
        stages: tuple[int, ...],
        below: Pair,
        keep: bool = True,
    ) -> Pair | None:
        """Solve one subproblem as a step; return its (T1, T2), or None if it is not M-feasible."""
        is_open, rank = self._allowed(below), self._rank(stages)
        corner, key = self.layout.corner.astype(object), self.layout.key
        if name.startswith("CP"):
            corner = np.array(
                [[f"λ{r}".translate(SUBSCRIPTS) if r else 0 for r in row] for row in rank], object
            )
            key = "top left: weight, with λ₁ ≪ λ₂ ≪ … for rising times · M: closed"
        corner[~is_open] = np.inf
        tableau = replace(self.layout, title=name, corner=corner, is_open=is_open, key=key)
        if flow := self.least(stages, below):
            plan = self.problem.plan_of_expanded(flow)
            self.pairs += [plan] * keep
            shipped = dense(self.table.units.restore(flow))
            marked = self._bottlenecks(shipped, plan)
            tableau = replace(
                tableau, flow=shipped, marked=marked, key=f"{key} · boxed: slowest of its stage"
            )
            outcome = f"It gives {show(plan.point)}, total {show(sum(plan.point))}."
            state: dict[str, Any] = {"pair": plan.point, "plans": tuple(self.pairs)}
        else:
            outcome, state = "It is not M-feasible.", {}
            if cut := max_flow(is_open, self.table.units.supply, self.table.demand_units)[1]:
                rows, columns, needs = tableau.sources, tableau.destinations, np.array(tableau.demand)
                outcome = f"It is not M-feasible: {explain(cut, rows, columns, self.table.supply, needs)}"
                tableau = replace(tableau, short=cut)
        self.record.note(line, f"{name} {task}. {outcome}", tableau=tableau, subproblem=name, **state)
        return state.get("pair")

    def finish(self) -> Trace:
        """Declare the best pair, then add any non-dominated pair that the printed method passed over."""
        if not self.pairs:
            return self.record.finish(None)
        best = TwoStageFront(self.pairs).best
        found = [step.state["tableau"] for step in self.record.steps if step.state.get("pair") == best.point]
        totals = show([sum(plan.point) for plan in self.pairs])
        why = (
            f"The recorded totals are {totals}. The least is {show(sum(best.point))}, at {show(best.point)}."
        )
        self.record.note("best", why, tableau=found[-1], pair=best.point)

        others, limit = [], np.inf
        while limit > 0 and (flow := self.least((1,), (limit, np.inf))):
            others.append(self.problem.plan_of_expanded(flow))
            limit = others[-1].point[0]
        front = TwoStageFront([*self.pairs, *others])
        if missed := [plan for plan in front if plan not in self.pairs]:
            why = (
                f"The method seeks only a total. The front also has {show([plan.point for plan in missed])}."
            )
            self.record.note("best", why, plans=(*self.pairs, *missed))
            self.record.steps[-1] = replace(self.record.steps[-1], label="Beyond the dissertation")
        return self.record.finish(front)

    def _allowed(self, below: Pair) -> Array:
        limits = [just_below(limit) for limit in below]
        return (self.times[0] <= limits[0]) & (self.times[1] <= limits[1])

    def _rank(self, stages: tuple[int, ...]) -> Array:
        time = np.max([self.times[stage] for stage in stages], axis=0)
        rank = 1 + np.searchsorted([just_above(just_above(level)) for level in self.levels], time)
        return np.where(np.isfinite(time), rank, 0)

    def _bottlenecks(self, shipped: Array, plan: Plan) -> list[tuple[int, int]]:
        used = [(i, j) for i, j in np.argwhere(shipped > 0).tolist()]
        return [
            cell
            for cell in used
            if any(at_most(T, float(time[cell])) for T, time in zip(plan.point, self.times))
        ]
