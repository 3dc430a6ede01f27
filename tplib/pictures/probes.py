"""The grid of probes: one row u for each level, and one column k for each time limit."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from ..core.numbers import show
from .chart import BLUE, GREY, INK, RED, Chart
from .refs import Cell, ref

MOST_ROWS, MOST_TARGETS = 12, 400


@dataclass(frozen=True)
class Grid:
    """What stays the same through a search. Rows and columns count from 1."""

    limits: Sequence[float]
    floors: Sequence[object] = (None,)
    floor_name: str = ""  # empty where there is only one row
    last_row: int = 1
    first_column: int = 1

    def name(self, u: int, k: int) -> str:
        """Name a probe."""
        return f"u = {u}, k = {k}" if self.floor_name else f"k = {k}"

    def meaning(self, u: int, k: int) -> str:
        """Say what a probe allows."""
        words = f"time ≤ {show(self.limits[k - 1], 4)}"
        return f"{self.floor_name} ≥ {show(self.floors[u - 1])}, {words}" if self.floor_name else words


def probe_grid(
    grid: Grid,
    made: Mapping[Cell, bool],
    solved: Sequence[Cell],
    now: Cell | None,
    most_rows: int = MOST_ROWS,
) -> Chart:
    """Draw the probes made so far with their outcomes, and each solved row from its least feasible k on."""
    columns = len(grid.limits)
    first = max(1, min((now[0] if now else 1) - most_rows // 2, len(grid.floors) - most_rows + 1))
    rows = range(first, min(first + most_rows, len(grid.floors) + 1))  # a long grid scrolls with the search
    chart = Chart("Probes", (0.3, columns + 0.7), (rows[0] - 0.5, rows[-1] + 0.5), "k (time limit)")
    chart.x_ticks = {k: str(k) for k in range(1, columns + 1, 1 + columns // 12)}
    chart.least_width = 290
    if grid.floor_name:
        chart.y_label = f"u ({grid.floor_name})"
        chart.y_ticks = {u: f"{u} ({show(grid.floors[u - 1], 3)})" for u in rows[:: 1 + len(rows) // 14]}
        if columns <= 12:
            chart.title, headroom = "Probes, under each k's time", 0.2 * len(rows)
            chart.y_span = rows[0] - 0.5, rows[-1] + 0.5 + headroom
            for k, limit in enumerate(grid.limits, 1):
                height = rows[-1] + 0.5 + headroom * (0.25 if k % 2 else 0.72)  # in two lines, to keep apart
                chart.label_one_of([(k, height)], show(limit, 3))
    else:
        chart.y_span = (-1.5, 2.5)
        for k in range(1, columns + 1) if columns <= 12 else ():
            chart.text((k, 0.5), show(grid.limits[k - 1], 3), shift=(0, -12 - 15 * (k % 2 == 0)))
        chart.text(((columns + 1) / 2, 0.5), "the time limit of each column", shift=(0, -48))
    if grid.last_row < rows[-1]:
        chart.box((0.5, columns + 0.5), (grid.last_row + 0.5, rows[-1] + 0.5), GREY, 0.25, "ruled out")
    if grid.first_column > 1:
        chart.box((0.5, grid.first_column - 0.5), (0.5, grid.last_row + 0.5), GREY, 0.25, "ruled out")
    for u, k in solved:
        if u in rows:
            chart.box((k - 0.5, columns + 0.5), (u - 0.5, u + 0.5), BLUE, 0.2, "row solved")

    every = [(u, k) for u in rows for k in range(1, columns + 1)]
    targets = every if len(every) <= MOST_TARGETS else [cell for cell in made if cell[0] in rows]
    outcomes = {True: "feasible", False: "infeasible", None: "not tried"}
    for u, k in targets:
        tip = f"{grid.name(u, k)} ({grid.meaning(u, k)}): {outcomes[made.get((u, k))]}"
        chart.box((k - 0.5, k + 0.5), (u - 0.5, u + 0.5), GREY, 0).standing_for(ref("probe", u, k), tip)
    size = max(5, min(13, 190 // max(len(rows), columns)))
    if size >= 9:
        chart.dots([(k, u) for u, k in every], GREY, 3)
    chart.dots([(k, u) for (u, k), works in made.items() if works and u in rows], BLUE, size, "o", "feasible")
    failed = [(k, u) for (u, k), works in made.items() if not works and u in rows]
    chart.dots(failed, RED, size - 1, "x", "infeasible")
    if now:
        chart.rings([(now[1], now[0])], INK, size + 9, "s")
    return chart
