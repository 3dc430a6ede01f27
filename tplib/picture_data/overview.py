"""What stands in for a tableau that is too large to read: a heat map, and a list of shipments."""

from collections.abc import Sequence

import numpy as np

from ..core.numbers import Array, show
from .chart import BLUE, GREY, INK, ORANGE, RED, Chart, Point
from .refs import Ref, ref
from .tableau import Tableau, cells_of
from .text import shortened, width_of

MOST_ROWS, MOST_COLUMNS = 40, 60


def busiest(table: Tableau, rows: int, columns: int) -> tuple[list[int], list[int]]:
    """Return so many rows and columns: all if there are no more, else those of the largest shipments."""
    flow = np.zeros(table.corner.shape) if table.flow is None else table.flow

    def largest(sizes: Array, count: int) -> list[int]:
        return sorted(np.argsort(-sizes, kind="stable")[:count].tolist())

    return largest(flow.max(axis=1), rows), largest(flow.max(axis=0), columns)


def heat_map(table: Tableau) -> Chart:
    """Shade each route by its corner, and dot those in use. Strips at the edges stand for the margins."""
    rows, columns = busiest(table, MOST_ROWS, MOST_COLUMNS)
    m, n = table.corner.shape
    size = f"{m:,} × {n:,}" if (len(rows), len(columns)) == (m, n) else f"part of {m:,} × {n:,}"
    chart = Chart(
        " · ".join(filter(None, [table.title, size])), (0, len(columns) + 1.4), (-len(rows) - 1.4, 0)
    )
    chart.least_width = 420
    values = table.corner[np.ix_(rows, columns)].astype(float)
    # Shading by rank keeps one huge entry from washing out the rest.
    distinct, ranks = np.unique(values, return_inverse=True)
    shades = 0.05 + 0.7 * ranks.reshape(values.shape) / len(distinct)
    used: list[Point] = []
    marked: list[Point] = []
    for y, i in enumerate(rows):
        for x, j in enumerate(columns):
            colour, key = (
                (BLUE, f"darker: more {table.corner_names[0]}") if table.is_open[i, j] else (GREY, "closed")
            )
            mark = chart.box((x, x + 1), (-y - 1, -y), colour, round(shades[y, x], 2), key)
            mark.standing_for(ref("route", i, j), table.route_tip((i, j)))
            if table.shipped((i, j)):
                (marked if (i, j) in table.marked else used).append((x + 0.5, -y - 0.5))
        colour = ORANGE if i in table.short[0] else GREY
        mark = chart.box((len(columns) + 0.4, len(columns) + 1.4), (-y - 0.9, -y - 0.1), colour, 0.6)
        mark.standing_for(ref("source", i), table.source_tip(i))
    for x, j in enumerate(columns):
        colour = ORANGE if j in table.short[1] else GREY
        mark = chart.box((x + 0.1, x + 0.9), (-len(rows) - 1.4, -len(rows) - 0.4), colour, 0.6)
        mark.standing_for(ref("destination", j), table.destination_tip(j))
    chart.dots(used, INK, 5, key="in use")
    chart.dots(marked, RED, 9, "D", table.marked_name)
    return chart


def shipment_list(table: Tableau, lines: int) -> Chart:
    """List a plan's marked routes and then its largest shipments."""
    assert table.flow is not None
    used = sorted(cells_of(table.flow > 0), key=lambda cell: (cell not in table.marked, -table.shipped(cell)))
    sources, destinations = shortened(table.sources, 9), shortened(table.destinations, 9)
    items = []
    for i, j in used[:lines]:
        words = f"{sources[i]} → {destinations[j]}: {show(table.flow[i, j], 6)}"
        if (i, j) in table.marked:
            words += " ◆"
        items.append((words, ref("route", i, j), table.route_tip((i, j))))
    title = "Shipments" if len(used) <= lines else f"Largest of {len(used):,} shipments"
    chart = item_list(title, items, lines)
    chart.is_optional = True
    return chart


def item_list(title: str, items: Sequence[tuple[str, Ref, str]], lines: int = 10) -> Chart:
    """Write one item to a line; each has its words, what it stands for and its tip."""
    chart = Chart(title, (0, 1), (-max(lines, len(items)), 0))
    longest = max((width_of(words) for words, _, _ in items), default=0)
    chart.least_width = max(210, round(1.25 * (longest + 20)))  # a crowded row takes a fifth back
    for y, (words, target, tip) in enumerate(items):
        chart.box((0, 1), (-y - 0.95, -y - 0.05), GREY, 0.12).standing_for(target, tip)
        chart.text((0, -y - 0.5), words, "start", (6, 0), backing=0)
    return chart
