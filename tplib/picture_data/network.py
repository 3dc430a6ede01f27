"""Sources and destinations as a network."""

from ..core.numbers import show, show_distinct
from .chart import BLUE, GREY, INK, ORANGE, RED, Chart
from .refs import Cell, ref
from .tableau import Tableau, cells_of
from .text import shortened, width_of

MOST_NAMED, MOST_ROUTES = 14, 150
LABEL_SPOTS = (0.22, 0.78, 0.3, 0.7, 0.38, 0.62, 0.15, 0.85, 0.5)  # shares of the way along a route


def network(table: Tableau, title: str = "", is_optional: bool = False) -> Chart:
    """Draw flows by their width and a path by arrows, and light a short set and its sources."""
    (m, n), (holding, wanting) = table.corner.shape, table.short
    title = title or (_shortfall(table) if len(wanting) else "Routes")
    chart = Chart(title, (0, 1), (-1, 0), room=(8, 8), least_width=220, is_optional=is_optional)
    if m * n <= 50:
        _add_unused(chart, table)
    _add_flows(chart, table, widest=8 if max(m, n) <= MOST_NAMED else 2)
    for place, cell in enumerate(table.path):
        source, destination = _ends(table, cell)
        if place % 2:
            chart.arrow(destination, source, RED, 3, "dashed", "path, backward")
        else:
            chart.arrow(source, destination, RED, 3, key="path, forward")
    if max(m, n) <= MOST_NAMED:
        _add_named_places(chart, table)
    else:
        left, right = [_spot(0, i, m) for i in range(m)], [_spot(1, j, n) for j in range(n)]
        chart.dots([*left, *right], INK, 2)
        chart.dots([left[i] for i in holding] + [right[j] for j in wanting], ORANGE, 6, "D", "short set")
    return chart


def _spot(side: int, place: int, count: int) -> tuple[float, float]:
    return side, -(place + 0.5) / count


def _ends(table: Tableau, cell: Cell) -> list[tuple[float, float]]:
    return [_spot(side, cell[side], table.corner.shape[side]) for side in (0, 1)]


def _add_unused(chart: Chart, table: Tableau) -> None:
    for cell in cells_of(table.is_open):
        if table.shipped(cell):
            continue
        if cell[1] in table.short[1]:
            mark = chart.line(_ends(table, cell), ORANGE, 2, "dashed")
        else:
            mark = chart.line(_ends(table, cell), GREY, 1, "dashed", "unused")
        mark.standing_for(ref("route", *cell), table.route_tip(cell))


def _add_flows(chart: Chart, table: Tableau, widest: int) -> None:
    used = [] if table.flow is None else sorted(cells_of(table.flow > 0), key=table.shipped, reverse=True)
    if len(used) > MOST_ROUTES:
        chart.title = f"Busiest {MOST_ROUTES} of {len(used):,} routes"
    for cell in used[:MOST_ROUTES]:
        colour, key = (RED, table.marked_name) if cell in table.marked else (BLUE, "flow")
        if cell in table.path[1::2]:  # drawn later, in dashes that a solid line would fill in
            colour, key = "none", ""
        amount, ends = table.shipped(cell), _ends(table, cell)
        mark = chart.line(ends, colour, 1 + (widest - 1) * (amount / table.shipped(used[0])), key=key)
        mark.standing_for(ref("route", *cell), table.route_tip(cell))
        if len(used) <= 10:
            (_, start), (_, end) = ends
            spots = [(x, start + x * (end - start)) for x in LABEL_SPOTS]
            chart.label_one_of(spots, show(amount, 3 if amount < 100 else 6))


def _add_named_places(chart: Chart, table: Tableau) -> None:
    """Name every place, with its quantity if it is in the short set or one of its sources."""
    (m, n), (holding, wanting) = table.corner.shape, table.short
    sources, destinations = shortened(table.sources, 20), shortened(table.destinations, 20)
    names = max(map(width_of, sources)) + max(map(width_of, destinations))
    chart.least_width = max(chart.least_width, round(names) + 170)
    for i in range(m):
        spot = _spot(0, i, m)
        if i in holding:
            sources[i] += f": {show(table.supply[i], 4)}"
        mark = chart.dots([spot], ORANGE, 16, "s", "its sources") if i in holding else chart.dots([spot], INK)
        mark.standing_for(ref("source", i), table.source_tip(i))
        chart.text(spot, sources[i], "end", (-12, 0))
    for j in range(n):
        spot = _spot(1, j, n)
        if j in wanting:
            destinations[j] += f": {show(table.demand[j], 4)}"
        mark = chart.dots([spot], ORANGE, 16, "D", "short set") if j in wanting else chart.dots([spot], INK)
        mark.standing_for(ref("destination", j), table.destination_tip(j))
        chart.text(spot, destinations[j], "start", (12, 0))
    chart.room = 16 + max(map(width_of, sources)), 16 + max(map(width_of, destinations))


def _shortfall(table: Tableau) -> str:
    """Compare what a short set needs with what its sources hold."""
    holding, wanting = table.short
    try:
        held = sum(float(str(table.supply[i])) for i in holding)
        needed = sum(float(str(table.demand[j])) for j in wanting)
    except ValueError:  # the margins are ranges
        return "Who goes short"
    return "The short set needs {}; its sources hold {}".format(*show_distinct(needed, held))
