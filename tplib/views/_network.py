"""Sources and destinations as a network."""

from typing import Any

import numpy as np

from ..core.numbers import show
from ..core.trace import Tableau
from ._chart import BLUE, GREY, INK, ORANGE, RED, Chart, short


def network(table: Tableau, title: str = "") -> Chart:
    """Draw flows by their width, and light the sources and destinations of a cut."""
    (m, n), (holding, wanting) = table.corner.shape, table.short
    named = max(m, n) <= 14
    labels = [[short(name, 9) for name in names] for names in (table.sources, table.destinations)]
    shares = [(14 + 6.4 * max(map(len, names)) * named) / 225 for names in labels]  # of the narrowest panel
    room = [share / (1 - sum(shares)) for share in shares]
    chart = Chart(title or ("Who goes short" if len(wanting) else "Routes"), (-room[0], 1 + room[1]), (-1, 0))
    left, right = ([(x, -(k + 0.5) / count) for k in range(count)] for x, count in ((0, m), (1, n)))
    flow = np.zeros((m, n)) if table.flow is None else table.flow
    if named:
        for i, j in np.argwhere(table.is_open & (flow == 0)):
            colour, width, key = (ORANGE, 2, "") if j in wanting else (GREY, 1, "open, unused")
            chart.line([left[i], right[j]], colour, width, "dashed", key)
    used, largest = np.argwhere(flow > 0).tolist(), flow.max()
    if len(used) > 150:
        chart.title = f"Busiest 150 of {len(used):,} routes"
    for i, j in sorted(used, key=lambda route: -flow[tuple(route)])[:150]:
        colour, key = (
            (RED, "bottleneck")
            if (i, j) in table.marked and "bottleneck" in table.key
            else (BLUE, "flow, by width")
        )
        chart.line([left[i], right[j]], colour, 1 + (8 if named else 1) * flow[i, j] / largest, key=key)
    labelled: list[Any] = []
    for i, j in used if len(used) <= 10 else ():
        spots = [
            np.add(left[i], along * np.subtract(right[j], left[i])) for along in (0.2, 0.8, 0.35, 0.65, 0.5)
        ]
        clear = [
            spot for spot in spots if all((abs(spot - other) > (0.27, 0.075)).any() for other in labelled)
        ]
        labelled += clear[:1]
        for spot in clear[:1]:
            chart.text(tuple(spot), show(flow[i, j], 3 if flow[i, j] < 100 else 6), size=11)
    for points, names, lit, side in ((left, labels[0], holding, -1), (right, labels[1], wanting, 1)):
        chart.dots([point for k, point in enumerate(points) if k not in lit], INK, 11 if named else 2)
        chart.dots(
            [points[k] for k in lit],
            ORANGE,
            16,
            "D" if side > 0 else "s",
            "short set" if side > 0 else "its sources",
        )
        for point, name in zip(points, names) if named else ():
            chart.text(point, name, anchor="start" if side > 0 else "end", shift=(12 * side, 0))
    return chart
