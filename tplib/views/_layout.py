"""Sharing a screen's width and height among its panels."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from ..pictures.chart import Chart
from ..pictures.overview import heat_map, shipment_list
from ..pictures.screen import Screen
from ..pictures.tableau import Tableau
from ._boxes import Sizes, sizes_for

GAP = 10
LEAST_WIDTH = 840  # in less room, a tableau that fits this much scrolls
LEAST_HEIGHT = 230
SQUEEZE = 0.14  # the share of its least width that a chart gives up to stay in the row
MOST_CELLS = 400  # a larger tableau becomes a heat map


@dataclass
class Stack:
    """Tableaux one above another, all of one size."""

    tables: list[Tableau]
    sizes: Sizes

    @property
    def width(self) -> int:
        return self.sizes.width

    @property
    def height(self) -> int:
        return self.sizes.height * len(self.tables)


@dataclass
class Framed:
    """A chart with its size."""

    chart: Chart
    width: int
    height: int


def arrange(screen: Screen, width: int, height: int) -> list[list[Stack | Framed]]:
    """Return rows of panels. One row is the aim; what cannot be fitted or left out goes below."""
    tallest, height = max(height, LEAST_HEIGHT), max(min(height, screen.height), LEAST_HEIGHT)
    screen = _readable(screen, width, height)
    tables = [panel for panel in screen.panels if isinstance(panel, Tableau)]
    charts = [panel for panel in screen.panels if isinstance(panel, Chart)]

    def measured(wish: int, tall: int) -> Sizes:
        return sizes_for([*tables, *screen.sizing], wish, tall, width)

    items: list[Stack | Framed] = []
    if tables:
        tight = measured(0, height)
        beside = charts[0].least_width if charts else 0
        is_crowded = len(tables) * (tight.width + GAP) + beside > width
        if len(tables) > 1 and is_crowded and len(tables) * measured(0, 0).height <= tallest + 60:
            height = tallest
            items = [Stack(tables, measured(0, height // len(tables)))]
        else:
            items = [Stack([table], tight) for table in tables]
    rows = _rows([*items, *(Framed(chart, chart.least_width, height) for chart in charts)], width)

    for row in rows:
        stacks = [item for item in row if isinstance(item, Stack)]
        framed = [item for item in row if isinstance(item, Framed)]
        for stack in stacks:  # each panel has an equal claim on what is spare
            stack.sizes = measured(
                stack.width + max(_spare(row, width), 0) // len(row), height // len(stack.tables)
            )
        spare, claims = _spare(row, width), sum(item.width for item in framed)
        for item in framed:
            item.width = min(item.width + max(spare, -item.width // 2) * item.width // claims, 900)
            item.height = max([height, *(min(stack.height, tallest) for stack in stacks)])
    return rows


def _readable(screen: Screen, width: int, height: int) -> Screen:
    """Make tableaux that are too wide plainer, or else replace them. One that an algorithm works on scrolls."""
    tables = [panel for panel in screen.panels if isinstance(panel, Tableau)]
    charts = [panel for panel in screen.panels if isinstance(panel, Chart)]
    if not tables:
        return screen
    if tables[0].corner.size <= MOST_CELLS:
        for simplify in (_as_it_is, _rounded, _with_one_corner):
            plainer, sizing = [*map(simplify, tables)], [*map(simplify, screen.sizing)]
            if sizes_for([*plainer, *sizing], 0, 0, width).width <= max(width, LEAST_WIDTH):
                return replace(screen, panels=[*plainer, *charts], sizing=sizing)
        if screen.outline:
            return screen
    lists = [shipment_list(table, (height - 26) // 21) for table in tables if table.flow is not None]
    needed_charts = [chart for chart in charts if not chart.is_optional]
    others = [replace(chart, is_optional=True) for chart in needed_charts[1:]]
    return replace(screen, panels=[*map(heat_map, tables), *needed_charts[:1], *lists, *others], sizing=())


def _as_it_is(table: Tableau) -> Tableau:
    return table


def _rounded(table: Tableau) -> Tableau:
    return replace(table, digits=4, widest_corner="")


def _with_one_corner(table: Tableau) -> Tableau:
    return replace(_rounded(table), is_terse=True)


def _rows(items: Sequence[Stack | Framed], width: int) -> list[list[Stack | Framed]]:
    rows: list[list[Stack | Framed]] = [[]]
    for item in items:
        row = [*rows[-1], item]
        give = SQUEEZE * sum(other.width for other in row if isinstance(other, Framed))
        if not rows[-1] or _spare(row, width) + give >= 0:
            rows[-1].append(item)
        elif not (isinstance(item, Framed) and item.chart.is_optional):
            rows.append([item])
    return rows


def _spare(row: Sequence[Stack | Framed], width: int) -> int:
    return width - sum(item.width for item in row) - GAP * (len(row) - 1)
