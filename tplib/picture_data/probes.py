"""The grid of probes: one row u for each level, and one column k for each time limit."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from ..core.numbers import show
from .chart import BLUE, GREY, INK, RED, Chart
from .refs import Cell, ref
from .text import width_of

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
    chart = Chart("Probes", (0.3, columns + 0.7), (rows[0] - 0.5, rows[-1] + 0.5), least_width=290)
    if grid.floor_name:
        _scales_of_grid(chart, grid, rows)
    else:
        _scales_of_row(chart, grid)
    if grid.last_row < rows[-1]:
        chart.box((0.5, columns + 0.5), (grid.last_row + 0.5, rows[-1] + 0.5), GREY, 0.25, "ruled out")
    if grid.first_column > 1:
        chart.box((0.5, grid.first_column - 0.5), (0.5, grid.last_row + 0.5), GREY, 0.25, "ruled out")
    for u, k in solved:
        if u in rows:
            chart.box((k - 0.5, columns + 0.5), (u - 0.5, u + 0.5), BLUE, 0.2, "known to work")

    every = [(u, k) for u in rows for k in range(1, columns + 1)]
    targets = every if len(every) <= MOST_TARGETS else [cell for cell in made if cell[0] in rows]
    outcomes = {True: "feasible", False: "infeasible", None: "not tried"}
    for u, k in targets:
        tip = f"{grid.name(u, k)} ({grid.meaning(u, k)}): {outcomes[made.get((u, k))]}"
        chart.box((k - 0.5, k + 0.5), (u - 0.5, u + 0.5), GREY, 0).standing_for(ref("probe", u, k), tip)
    size = max(5, min(13, 190 // max(len(rows), columns)))
    if size >= 9:
        chart.dots([(k, u) for u, k in every], GREY, 3)
    for outcome, colour, shape in ((True, BLUE, "o"), (False, RED, "x")):
        spots = [(k, u) for (u, k), works in made.items() if works == outcome and u in rows]
        chart.dots(spots, colour, size, shape, outcomes[outcome])
    if now:
        chart.rings([(now[1], now[0])], INK, size + 9, "s")
    return chart


def mark_tips(chart: Chart, solved: Sequence[Cell]) -> None:
    """Ring the tips of the staircase: the solved rows that no higher row matches in time."""
    tips = [(k, u) for u, k in solved if not any(row > u and column <= k for row, column in solved)]
    chart.rings(tips, INK, 23, key="tip: on the front")


def _scales_of_grid(chart: Chart, grid: Grid, rows: range) -> None:
    """Number the rows and columns, and write each column's time above it if there are few."""
    times = [show(limit, 3) for limit in grid.limits]
    chart.x_label, chart.y_label = "k (time limit)", f"u ({grid.floor_name})"
    chart.x_ticks = {k: str(k) for k in range(1, len(times) + 1, 1 + len(times) // 12)}
    chart.y_ticks = {u: f"{u} ({show(grid.floors[u - 1], 3)})" for u in rows[:: 1 + len(rows) // 14]}
    if len(times) <= 12:
        top, headroom = rows[-1] + 0.5, 0.18 * len(rows)
        chart.x_label, chart.y_span = "k (its time is on top)", (rows[0] - 0.5, top + headroom)
        widest = max(map(width_of, times), default=0)
        for k, words in enumerate(times, 1):
            chart.text((k, top + headroom / 2), words, backing=0).least_unit = widest + 3


def _scales_of_row(chart: Chart, grid: Grid) -> None:
    """Draw a single row as a strip of cells, with k above it and the time below. A long one names every few."""
    times = [show(limit, 3) for limit in grid.limits]
    chart.y_span, middle = (-2, 4), (len(times) + 1) / 2
    chart.text((middle, 1.5), "k", shift=(0, 30)).is_bold = True
    chart.text((middle, 0.5), "time limit", shift=(0, -30)).is_bold = True
    stride = 1 + int(len(times) * (max(map(width_of, times), default=0) + 4) // chart.least_width)
    for k in range(1, len(times) + 1, stride):
        chart.text((k, 1.5), str(k), shift=(0, 11))
        chart.text((k, 0.5), times[k - 1], shift=(0, -11))
    for k in range(1, len(times) + 1) if len(times) <= 40 else ():
        chart.line([(k + 0.5, 0.5), (k + 0.5, 1.5)], GREY, 1)
    end = len(times) + 0.5
    chart.line([(0.5, 0.5), (end, 0.5), (end, 1.5), (0.5, 1.5), (0.5, 0.5)], GREY, 1)
