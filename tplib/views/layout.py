"""Sharing a screen's width and height among its panels."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from ..picture_data.chart import Chart
from ..picture_data.overview import heat_map, shipment_list
from ..picture_data.screen import Screen
from ..picture_data.tableau import Tableau
from .boxes import Sizes, sizes_for

GAP = 10
NARROW = 640  # in less room, as on a phone, panels go one below another
USUAL_WIDTH = 840  # and there, a tableau that fits this much scrolls
LEAST_HEIGHT = 230
LEAST_WINDOW = 200  # onto a tableau that scrolls
SQUEEZE = 0.2  # the share of its least width that a chart gives up to stay in the row
MOST_CELLS = 400  # a larger tableau becomes a heat map
PLAINER: list[dict[str, Any]] = [  # ever narrower forms of a tableau
    {},
    {"digits": 4, "widest_corner": ""},
    {"digits": 4, "widest_corner": "", "letters": 12},
    {"digits": 4, "widest_corner": "", "letters": 12, "is_terse": True},
]


@dataclass
class Stack:
    """Tableaux one above another, all of one size."""

    tables: list[Tableau]
    sizes: Sizes
    window: int = 10**6  # what is wider scrolls

    @property
    def width(self) -> int:
        return min(self.sizes.width, self.window)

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
    """Return rows of panels. Unless the screen is narrow, there is one: what is too much scrolls or is left out."""
    tallest, height = max(height, LEAST_HEIGHT), max(min(height, screen.height), LEAST_HEIGHT)
    screen, room = _readable(screen, width, height)
    tables = [panel for panel in screen.panels if isinstance(panel, Tableau)]
    charts = [panel for panel in screen.panels if isinstance(panel, Chart)]

    def measured(wish: int, tall: int) -> Sizes:
        return sizes_for([*tables, *screen.sizing], wish, tall, room)

    stacks: list[Stack] = []
    if tables:
        tight = measured(0, height)
        abreast = len(tables) * (tight.width + GAP)
        is_crowded = abreast + sum(chart.least_width for chart in charts[:1]) > width
        is_low = len(tables) * measured(0, 0).height <= tallest + 60
        if len(tables) > 1 and is_crowded and (is_low or abreast > room + GAP):
            height = tallest
            stacks = [Stack(tables, measured(0, height // len(tables)))]
        else:
            stacks = [Stack([table], tight) for table in tables]
    rows = _rows([*stacks, *(Framed(chart, chart.least_width, height) for chart in charts)], width)

    for row in rows:
        stacks = [item for item in row if isinstance(item, Stack)]
        for stack in stacks:  # each panel has an equal claim on what is spare
            wish = stack.width + max(_spare(row, width), 0) // len(row)
            if screen.outline and _give(
                row
            ):  # charts come and go from step to step, but the cells hold still
                wish = min(width // 3, stack.width + _spare(row, width) + _give(row))
            stack.sizes = measured(wish, height // len(stack.tables))
        _fill(row, width, max([height, *(min(stack.height, tallest) for stack in stacks)]))
    return rows


def _fill(row: Sequence[Stack | Framed], width: int, height: int) -> None:
    """Stretch or squeeze a row's charts to the width. If that is not enough, its tableaux scroll."""
    stacks = [item for item in row if isinstance(item, Stack)]
    framed = [item for item in row if isinstance(item, Framed)]
    excess = -_spare(row, width) - _give(row)
    if excess > 0.7 * _give(row):  # a little more squeezing is better than scrolling
        for stack in stacks:
            stack.window = max(stack.width - excess // len(stacks), LEAST_WINDOW)
    spare, claims = _spare(row, width), sum(item.width for item in framed)
    for item in framed:
        item.width = min(item.width + max(spare, -claims // 2) * item.width // claims, 900)
        item.height = height


def _readable(screen: Screen, width: int, height: int) -> tuple[Screen, int]:
    """Make tableaux plainer until they fit beside a chart, or else replace them. Also return their room.

    One that an algorithm works on keeps all its numbers, and scrolls if it must.
    """
    tables = [panel for panel in screen.panels if isinstance(panel, Tableau)]
    charts = [panel for panel in screen.panels if isinstance(panel, Chart)]
    if not tables:
        return screen, width
    needed = [chart for chart in charts if not chart.is_optional]
    room = width
    if width >= NARROW:
        room -= sum(round((1 - SQUEEZE) * chart.least_width) + GAP for chart in needed[:1])
        if not screen.outline:  # of an explorer's charts, only the first is worth a plainer tableau
            charts = [*needed[:1], *(replace(c, is_optional=True) for c in charts if c not in needed[:1])]
    if tables[0].corner.size <= MOST_CELLS:
        for changes in PLAINER[:-1] if screen.outline else PLAINER:
            plainer = [replace(table, **changes) if changes else table for table in (*tables, *screen.sizing)]
            result = replace(screen, panels=[*plainer[: len(tables)], *charts], sizing=plainer[len(tables) :])
            if sizes_for(plainer, 0, 0, room).width <= (room if width >= NARROW else USUAL_WIDTH):
                return result, room
        if screen.outline:
            return result, room
    return replace(screen, panels=_overview(tables, needed, height), sizing=()), room


def _overview(tables: Sequence[Tableau], charts: Sequence[Chart], height: int) -> list[Chart]:
    """Return what stands in for tableaux that are too large to read, with the charts that go beside it."""
    lists = [shipment_list(table, (height - 26) // 21) for table in tables if table.flow is not None]
    others = [replace(chart, is_optional=True) for chart in charts[1:]]
    return [*map(heat_map, tables), *charts[:1], *lists, *others]


def _rows(items: Sequence[Stack | Framed], width: int) -> list[list[Stack | Framed]]:
    rows: list[list[Stack | Framed]] = [[]]
    for item in items:
        row = [*rows[-1], item]
        slack = _spare(row, width) + _give(row)
        is_optional = isinstance(item, Framed) and item.chart.is_optional
        if width >= NARROW and not is_optional:
            slack += sum(max(other.width - LEAST_WINDOW, 0) for other in row if isinstance(other, Stack))
        if not rows[-1] or slack >= 0:
            rows[-1].append(item)
        elif not is_optional:
            rows.append([item])
    return rows


def _give(row: Sequence[Stack | Framed]) -> int:
    return round(SQUEEZE * sum(item.width for item in row if isinstance(item, Framed)))


def _spare(row: Sequence[Stack | Framed], width: int) -> int:
    return width - sum(item.width for item in row) - GAP * (len(row) - 1)
