"""A plan on a map, for any problem whose places have coordinates."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ..core.errors import InputError
from ..core.numbers import listing
from .chart import BLUE, GREEN, GREY, INK, ORANGE, RED, Chart, span
from .refs import ref
from .tableau import Tableau, cells_of


@dataclass(frozen=True)
class Places:
    """Where a problem's sources and destinations are.

    Parameters
    ----------
    at : mapping of str to (float, float)
        The longitude and latitude, in degrees, of each name.
    land : sequence of polygons, optional
        Each is a sequence of (longitude, latitude) points, and is drawn behind the routes.
    is_flat : bool
        True if the coordinates are plain x and y.

    Examples
    --------
    >>> Places({"Lisbon": (-9.14, 38.72), "Porto": (-8.61, 41.15)}).of(["Porto"])
    [(-8.61, 41.15)]
    """

    at: Mapping[str, tuple[float, float]]
    land: Sequence[Sequence[tuple[float, float]]] = ()
    is_flat: bool = False

    def of(self, names: Sequence[str]) -> list[tuple[float, float]]:
        """Return the coordinates of some names, or raise `InputError` if any has none."""
        if missing := [name for name in names if name not in self.at]:
            raise InputError(f"There are no coordinates for {listing(missing)}.")
        points = []
        for name in names:
            try:
                x, y = map(float, self.at[name])
            except (TypeError, ValueError):
                x = y = math.nan
            if not math.isfinite(x + y) or (abs(y) > 90 and not self.is_flat):
                wanted = "(x, y)" if self.is_flat else "(longitude, latitude); pass is_flat=True for x and y"
                raise InputError(f"{name} is at {self.at[name]!r:.60}; a place must be {wanted}.")
            points.append((x, y))
        return points


def plan_map(tables: Sequence[Tableau], places: Places) -> Chart:
    """Draw the routes of a plan (a tableau for each stage), and name the places of its bottleneck."""
    first = tables[0]
    sources, destinations = places.of(first.sources), places.of(first.destinations)
    xs, ys = zip(*sources, *destinations)
    chart = Chart(
        " · ".join(table.title for table in tables), span(xs, 0.07), span(ys, 0.07), least_width=440
    )
    # A degree of longitude shrinks with the cosine of the latitude.
    chart.aspect = 1 if places.is_flat else math.cos(math.radians(np.mean(ys)))
    for polygon in places.land:
        chart.area(polygon, GREY, 0.16)
        chart.line(polygon, GREY, 0.7)

    largest = max(0 if table.flow is None else table.flow.max() for table in tables)
    late: list[int] = []
    for table, colour, stage in zip(tables, (BLUE, GREEN), ("stage I", "stage II")):
        used = [] if table.flow is None else cells_of(table.flow > 0)
        for i, j in sorted(used, key=lambda cell: cell in table.marked):
            width, ends = 1 + 5 * math.sqrt(table.shipped((i, j)) / largest), [sources[i], destinations[j]]
            if (i, j) in table.marked:
                mark = chart.line(ends, RED, width + 1.5, key=table.marked_name)
                late.append(j)
            elif len(tables) == 1:
                mark = chart.line(ends, colour, width, key="flow, by width")
            else:
                mark = chart.line(ends, colour, width, "" if table is first else "dashed", stage)
            mark.standing_for(ref("route", i, j), table.route_tip((i, j)))
    for j, point in enumerate(destinations):
        if j in first.short[1]:
            mark = chart.dots([point], ORANGE, 11, "D", "short set")
        else:
            mark = (
                chart.dots([point], RED, 11, "D")
                if j in late
                else chart.dots([point], INK, 5, key="destination")
            )
        mark.standing_for(ref("destination", j), first.destination_tip(j))
    for i, point in enumerate(sources):
        chart.dots([point], ORANGE, 10, "s", "source").standing_for(ref("source", i), first.source_tip(i))
    for j in list(dict.fromkeys([*late, *first.short[1]]))[:8]:
        chart.label(destinations[j], f"◆ {first.destinations[j]}")
    for name, point in zip(first.sources, sources) if len(sources) <= 20 else ():
        chart.label(point, name)
    return chart
