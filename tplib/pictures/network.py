"""Sources and destinations as a network."""

import numpy as np

from ..core.numbers import show, show_distinct
from .chart import BLUE, GREY, INK, ORANGE, RED, Chart
from .refs import ref
from .tableau import Tableau, cells_of
from .text import shortened, width_of

MOST_NAMED, MOST_ROUTES = 14, 150
LABEL_SPOTS = (0.22, 0.78, 0.3, 0.7, 0.38, 0.62, 0.15, 0.85, 0.5)  # shares of the way along a route


def network(table: Tableau, title: str = "", is_optional: bool = False) -> Chart:
    """Draw flows by their width, and light the sources and destinations of a cut."""
    (m, n), (holding, wanting) = table.corner.shape, table.short
    is_named = max(m, n) <= MOST_NAMED
    sources, destinations = shortened(table.sources, 20), shortened(table.destinations, 20)
    names_width = max(map(width_of, sources)) + max(map(width_of, destinations)) if is_named else 0
    for i in holding:
        sources[i] += f": {show(table.supply[i], 4)}"
    for j in wanting:
        destinations[j] += f": {show(table.demand[j], 4)}"
    chart = Chart(title or (_shortfall(table) if len(wanting) else "Routes"), (0, 1), (-1, 0))
    chart.room = (8, 8)
    if is_named:
        chart.room = 16 + max(map(width_of, sources)), 16 + max(map(width_of, destinations))
    chart.least_width, chart.is_optional = max(220, round(names_width) + 170), is_optional
    left = [(0, -(i + 0.5) / m) for i in range(m)]
    right = [(1, -(j + 0.5) / n) for j in range(n)]
    flow = np.zeros((m, n)) if table.flow is None else table.flow

    for i, j in cells_of(table.is_open & (flow == 0)) if m * n <= 50 else ():
        if j in wanting:
            mark = chart.line([left[i], right[j]], ORANGE, 2, "dashed")
        else:
            mark = chart.line([left[i], right[j]], GREY, 1, "dashed", "unused")
        mark.standing_for(ref("route", i, j), table.route_tip((i, j)))
    used = sorted(cells_of(flow > 0), key=lambda cell: -flow[cell])
    if len(used) > MOST_ROUTES:
        chart.title = f"Busiest {MOST_ROUTES} of {len(used):,} routes"
    for i, j in used[:MOST_ROUTES]:
        colour, key = (RED, table.marked_name) if (i, j) in table.marked else (BLUE, "flow")
        if (i, j) in table.path[1::2]:  # drawn below, in dashes that a solid line would fill in
            colour, key = "none", ""
        width = 1 + (7 if is_named else 1) * (flow[i, j] / flow[used[0]])
        mark = chart.line([left[i], right[j]], colour, width, key=key)
        mark.standing_for(ref("route", i, j), table.route_tip((i, j)))
        if len(used) <= 10:
            spots = [(x, left[i][1] + x * (right[j][1] - left[i][1])) for x in LABEL_SPOTS]
            chart.label_one_of(spots, show(flow[i, j], 3 if flow[i, j] < 100 else 6))
    for place, (i, j) in enumerate(table.path):
        if place % 2:
            chart.arrow(right[j], left[i], RED, 3, "dashed", "path, backward")
        else:
            chart.arrow(left[i], right[j], RED, 3, key="path, forward")

    if not is_named:
        chart.dots([*left, *right], INK, 2)
        chart.dots([left[i] for i in holding] + [right[j] for j in wanting], ORANGE, 6, "D", "short set")
        return chart
    for i, point in enumerate(left):
        mark = (
            chart.dots([point], ORANGE, 16, "s", "its sources") if i in holding else chart.dots([point], INK)
        )
        mark.standing_for(ref("source", i), table.source_tip(i))
        chart.text(point, sources[i], "end", (-12, 0))
    for j, point in enumerate(right):
        mark = chart.dots([point], ORANGE, 16, "D", "short set") if j in wanting else chart.dots([point], INK)
        mark.standing_for(ref("destination", j), table.destination_tip(j))
        chart.text(point, destinations[j], "start", (12, 0))
    return chart


def _shortfall(table: Tableau) -> str:
    """Compare what a short set needs with what its sources hold."""
    holding, wanting = table.short
    try:
        held = sum(float(str(table.supply[i])) for i in holding)
        needed = sum(float(str(table.demand[j])) for j in wanting)
    except ValueError:  # the margins are ranges
        return "Who goes short"
    return "The short set needs {}; its sources hold {}".format(*show_distinct(needed, held))
