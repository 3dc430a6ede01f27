"""The words, pictures and questions for halving along the rows of a grid."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import TypeVar

from ...core.numbers import digits_apart, show
from ...core.results import dense
from ...flow.network import Cut
from ...models import Bottleneck
from ...models.base import explain
from ...models.random_times import RandomTimes
from ...picture_data.chart import Chart
from ...picture_data.network import network
from ...picture_data.probes import Grid, probe_grid
from ...picture_data.refs import Cell, Ref, ref
from ...picture_data.screen import Panel
from ...picture_data.tableau import Tableau, tableau_of
from ...teaching.questions import Mistake, Pick, Question, refuse_if, yes_or_no
from ...teaching.story import Story, story_of
from ...teaching.trace import Charts, Step, Trace
from .probes import Probe, Row
from .short_sets import cut_of, short_set

P = TypeVar("P", bound=Bottleneck | RandomTimes)


class ProbeStory(Story[P]):
    """A story whose outline has the lines "ends" and "halve"."""

    grid: Grid

    def __init__(self, problem: P) -> None:
        super().__init__(problem)
        self.made: dict[Cell, bool] = {}  # each probe so far, and whether it was feasible
        self.solved: list[Cell] = []
        self.tables: dict[Cell, Tableau] = {}
        self._row: dict[int, bool] = {}  # the probes of the present row
        self._u = 0

    def row(self, u: int) -> Row:
        """Return any row of the grid."""
        raise NotImplementedError

    def limit(self, k: int) -> str:
        """Write the k-th time limit, so that it looks like no other."""
        return show(self.grid.limits[k - 1], self._digits)

    @cached_property
    def _digits(self) -> int:
        return digits_apart(list(self.grid.limits), 4)

    @cached_property
    def probe_names(self) -> dict[Cell, str]:
        """The name of every probe in the grid."""
        rows, columns = range(1, len(self.grid.floors) + 1), range(1, len(self.grid.limits) + 1)
        return {(u, k): self.grid.name(u, k) for u in rows for k in columns}

    def beside(self, table: Tableau, u: int) -> Chart:
        """Return the third panel for a probe."""
        return network(table, is_optional=True)

    def charts(self, now: Cell | None, *others: Charts) -> Charts:
        """Return the grid as it stands, and other charts."""
        made, solved = len(self.made), len(self.solved)

        def draw() -> Sequence[Panel]:
            grid = probe_grid(self.grid, dict(list(self.made.items())[:made]), self.solved[:solved], now)
            return [grid, *(chart for other in others for chart in other())]

        return draw

    def tell_probe(self, probe: Probe, is_asked: bool = True) -> None:
        """Ask about a probe, if this is a game, and add its step."""
        u, k, cut = probe.u, probe.k, probe.cut
        if u != self._u:
            self._row, self._u = {}, u
        line, move, where, rule = self._reason(k)
        if self.player and is_asked:
            self.ask(self._which_probe(probe, where, rule))
            bare = self._table(probe, None, is_solved=False)
            self.ask(self._is_it_feasible(probe, bare, line))
            if cut:
                cut = cut_of(bare, self.ask(short_set(bare, probe.supply, probe.demand, cut, line)))
        self.made[u, k] = self._row[k] = cut is None
        self.tables[u, k] = table = self._table(probe, cut)
        why = f"{move} (time ≤ {self.limit(k)}): {self._verdict(probe, cut)}"
        charts = self.charts((u, k), lambda: [self.beside(table, u)])
        self.say(line, why, table, charts, [ref("probe", u, k)], probe=(u, k, cut is None))

    def side_step(self, target: Ref) -> Step | None:
        """Make a probe that the search had no need of."""
        if target.kind != "probe":
            return None
        u, k = target.place
        probe = self.row(u).probe(k)
        table = self._table(probe, probe.cut)
        why = f"The search never makes the probe {self.grid.name(u, k)}. It would be {self._verdict(probe, probe.cut)}"
        return Step(
            "Not needed",
            why,
            {"tableau": table},
            -1,
            charts=self.charts((u, k), lambda: [self.beside(table, u)]),
        )

    def _reason(self, k: int) -> tuple[str, str, str, str]:
        """Return the outline's line for the next probe, its name, where to look for it, and its rule."""
        if not self._row and self.solved:
            rule = (
                f"A new row starts at the last row's answer, k = {k}: it asks more, so it cannot be quicker."
            )
            where = "The last row with marks is finished. Where was its answer?"
            return "ends", f"Try L = {k}", where, rule
        if not self._row:
            rule = f"This method starts in the grid's lowest row, at k = {k}."
            if not self.grid.floor_name:
                rule = "The search starts at the least time."
            where = "Nothing is known yet. What is the least time that could still work?"
            return "ends", f"Try L = {k}", where, rule
        if len(self._row) == 1:
            rule = f"L = {min(self._row)} failed, so try U, the last k: if that fails too, no time is enough."
            where = "There is a cross, but no dot yet. Which probe has the best chance to work?"
            return "ends", f"Try U = {k}", where, rule
        low = max(column for column, works in self._row.items() if not works)
        high = min(column for column, works in self._row.items() if works)
        rule = f"L = {low} fails and U = {high} works, so halve: k = ⌊({low} + {high})/2⌋, rounded down."
        where = "The least feasible k lies between the last cross and the first dot beside it."
        return "halve", f"Between L = {low} and U = {high}, try k = {k}", where, rule

    def _table(self, probe: Probe, cut: Cut | None, is_solved: bool = True) -> Tableau:
        title = f"{self.grid.name(probe.u, probe.k)}: time ≤ {self.limit(probe.k)}"
        flow = dense(probe.flow) if is_solved else None
        table = tableau_of(
            self.problem,
            flow,
            title=title,
            is_open=probe.is_open,
            supply=probe.supply,
            demand=probe.demand,
            digits=self._digits + 2,
        )
        return replace(table, short=cut, marked=()) if cut else table

    def _verdict(self, probe: Probe, cut: Cut | None) -> str:
        if cut is None:
            return "feasible, since every demand is met."
        reason = explain(cut, self.problem.sources, self.problem.destinations, probe.supply, probe.demand)
        return f"infeasible. {reason}"

    def _which_probe(self, probe: Probe, where: str, rule: str) -> Question:
        grid, made, row, last = self.grid, dict(self.made), dict(self._row), self.solved[-1:]

        def judge(cell: Cell) -> str:
            u, k = cell
            refuse_if(cell in made, f"{grid.name(u, k)} has been probed already.")
            refuse_if(
                u > grid.last_row or k < grid.first_column,
                f"{grid.name(u, k)} is grey: it is ruled out unprobed.",
            )
            if u != probe.u:
                refuse_if(row, f"Row {probe.u} is not finished: its least feasible k is not yet known.")
                refuse_if(last and u <= last[0][0], f"Row {u} is finished, so go up one row.")
                raise Mistake(f"Rows are taken in order from the bottom, so row {probe.u} is next.")
            for column, works in row.items():
                refuse_if(
                    works and k > column, f"k = {column} works, so k = {k}, with more routes, is sure to."
                )
                refuse_if(
                    not works and k < column,
                    f"k = {column} fails, so k = {k}, with fewer routes, is sure to.",
                )
            refuse_if(k != probe.k, f"Not k = {k}. {rule}")
            return f"{grid.name(u, k)}. {rule}"

        now = (probe.u, 0) if len(grid.floors) > 12 else None  # scrolls a long grid, and rings nothing
        return Question(
            kind="the next probe",
            text="Which probe comes next?",
            form=Pick("probe", self.probe_names),
            default=(probe.u, probe.k),
            judge=judge,
            hints=[where, rule],
            tableau=self.table,
            charts=self.charts(now),
            is_routine=True,
        )

    def _is_it_feasible(self, probe: Probe, table: Tableau, line: str) -> Question:
        if probe.cut:
            why = "No plan meets every demand on these routes."
            wrong = f"It cannot. Try to fill {table.destinations[probe.cut.destinations[0]]}"
            wrong += (
                " together with the destinations that lean on the same sources."
                if probe.cut.destinations[1:]
                else " from its open cells."
            )
        else:
            parts = zip(probe.flow.rows.tolist(), probe.flow.columns.tolist(), probe.flow.amounts.tolist())
            shipments = [f"{table.route((i, j))} {show(amount)}" for i, j, amount in sorted(parts)]
            example = f"{', '.join(shipments[:7]) or 'ship nothing'}{', …' if shipments[7:] else '.'}"
            why, wrong = f"Every demand can be met. For example: {example}", f"It can. For example: {example}"
        return yes_or_no(
            kind="judging a probe",
            text=f"The probe allows {self.grid.meaning(probe.u, probe.k)}; grey cells are closed. "
            "Can every demand be met?",
            is_so=probe.cut is None,
            why=why,
            why_not=wrong,
            hints=[
                "Start with the column that has the fewest open cells.",
                "Fill it, and see what is left. Two columns that lean on the same rows can be short together.",
            ],
            tableau=table,
            charts=self.charts((probe.u, probe.k), lambda: [network(table, is_optional=True)]),
            line=line,
            is_routine=True,
        )


def probes_of_row(trace: Trace, u: int) -> str:
    """Write the probes of one row as, say, "3− 9+ 6+", where + is feasible."""
    story = story_of(trace)
    assert isinstance(story, ProbeStory)
    return " ".join(f"{k}{'+' if works else '−'}" for (row, k), works in story.made.items() if row == u)
