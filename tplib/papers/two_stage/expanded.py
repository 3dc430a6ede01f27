"""The dissertation's subproblems: least-cost problems with the weights λ, on one table for both stages."""

from dataclasses import replace

import numpy as np

from ...core.numbers import Array, at_most, just_above, just_below, levels
from ...core.results import dense
from ...flow.lexicographic import lexicographic_flow
from ...flow.network import max_flow
from ...marking.exact import digits_shown
from ...models.two_stage import TwoStage
from ...picture_data.refs import Cell
from ...picture_data.tableau import Tableau, cells_of
from .events import Pair, Subproblem

STAGE = ("stage I", "stage II")


class ExpandedTable:
    """A dummy column takes what stage I leaves. In the interval model each source has a row per stage."""

    def __init__(self, problem: TwoStage) -> None:
        self.problem, self.table = problem, problem.expanded
        self.times = self.table.first, self.table.second  # −inf where a cell plays no part in that stage
        self.levels = levels(problem.time) or [0.0]
        names, m = problem.sources, problem.shape[0]
        self.is_doubled = len(self.table.supply) > m
        self.blank = Tableau(
            "The expanded tableau",
            [f"{name} · {stage}" for stage in ("I", "II") for name in names] if self.is_doubled else names,
            [*problem.destinations, "Dummy"],
            np.maximum(np.maximum(*self.times), 0),
            self.table.supply,
            np.append(problem.demand, self.table.units.gap),
            self.open_cells((np.inf, np.inf)),
            key="" if self.is_doubled else "Dummy: left for stage II",
            corner_names=("time", ""),
            digits=digits_shown(self.levels),
            source_of=[row % m for row in range(len(self.table.supply))],
        )

    def open_cells(self, below: Pair) -> Array:
        """Mark the cells that keep each stage below its limit."""
        return (self.times[0] <= just_below(below[0])) & (self.times[1] <= just_below(below[1]))

    def solve(self, weighted: tuple[int, ...], below: Pair) -> Subproblem:
        """Make some stages as quick as the limits allow."""
        rank, is_open, units = self._rank(weighted), self.open_cells(below), self.table.units
        if weighted == (1,):  # of several optima, take one whose stage I is quickest
            rank = np.where(rank > 0, rank + len(self.levels), self._rank((0,)))
        flow = lexicographic_flow(rank, is_open, units.supply, self.table.demand_units)
        if flow is None:
            return Subproblem(weighted, below, is_open, None, None)
        return Subproblem(
            weighted, below, is_open, self.problem.plan_of_expanded(flow), dense(units.restore(flow))
        )

    def slowest_cells(self, solved: Subproblem, stage: int) -> list[Cell]:
        """Return the used cells that give a stage its time."""
        assert solved.plan and solved.flow is not None
        time = solved.plan.point[stage]
        return [cell for cell in cells_of(solved.flow > 0) if at_most(time, float(self.times[stage][cell]))]

    def tableau(self, solved: Subproblem, title: str) -> Tableau:
        """Lay a subproblem out, with its plan or else a short set."""
        table = replace(self.blank, title=title, is_open=solved.is_open, flow=solved.flow)
        if solved.plan:
            marked = self.slowest_cells(solved, 0) + self.slowest_cells(solved, 1)
            return replace(table, marked=marked, marked_name="slowest of its stage")
        cut = max_flow(solved.is_open, self.table.supply, np.asarray(self.blank.demand))[1]
        return replace(table, short=cut or ((), ()))

    def _rank(self, stages: tuple[int, ...]) -> Array:
        """Return r for each cell of weight λᵣ, counting from the quickest time; 0 for a cell that is free."""
        time = np.max([self.times[stage] for stage in stages], axis=0)
        rank = 1 + np.searchsorted([just_above(just_above(level)) for level in self.levels], time)
        return np.where(np.isfinite(time), rank, 0)
