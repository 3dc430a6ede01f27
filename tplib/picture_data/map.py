"""A plan on a map, for any problem whose places have coordinates."""

import itertools
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from ..core.errors import InputError
from ..core.numbers import listing
from .chart import BLUE, GREEN, GREY, INK, ORANGE, PINK, RED, Chart, Mark, Point, span
from .refs import Cell, ref
from .tableau import Tableau, cells_of
from .text import width_of

USUAL_HEIGHT = 400  # pixels
MOST_NAMES = 20  # more would hide the routes; every place still names itself on hover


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
    landmarks : mapping of str to a sequence of (float, float), optional
        Other things to mark, such as ``{"flood": [(14.2, 37.5)]}``. Each name goes in the key.

    Examples
    --------
    >>> Places({"Lisbon": (-9.14, 38.72), "Porto": (-8.61, 41.15)}).of(["Porto"])
    [(-8.61, 41.15)]
    """

    at: Mapping[str, tuple[float, float]]
    land: Sequence[Sequence[tuple[float, float]]] = ()
    is_flat: bool = False
    landmarks: Mapping[str, Sequence[tuple[float, float]]] = field(default_factory=dict)

    def __post_init__(self) -> None:
        if not isinstance(self.at, Mapping) or not isinstance(self.landmarks, Mapping):
            raise InputError(
                "at and landmarks must be dictionaries, as in Places({'Lisbon': (-9.14, 38.72)})."
            )
        for polygon in self.land:
            _check_points(polygon, "land must be a list of polygons, as in land=[coast]; each polygon")
        for name, points in self.landmarks.items():
            _check_points(points, f"The landmark {name!r}")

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


def _check_points(points: Sequence[tuple[float, float]], what: str) -> None:
    try:
        table = np.array(points, float)
    except (TypeError, ValueError):
        table = np.array(math.nan)
    is_empty = table.shape == (0,)
    if not is_empty and (table.shape[1:] != (2,) or not np.isfinite(table).all()):
        raise InputError(f"{what} must be a list of (longitude, latitude) points.")


def plan_map(tables: Sequence[Tableau], places: Places) -> Chart:
    """Draw the routes of a plan (a tableau for each stage), and name the places of its bottleneck."""
    first = tables[0]
    sources, destinations = places.of(first.sources), places.of(first.destinations)
    xs, ys = zip(*sources, *destinations)
    title = " · ".join(table.title for table in tables)
    chart = Chart(title, span(xs, 0.05), span(ys, 0.08), least_width=520)
    # A degree of longitude shrinks with the cosine of the latitude.
    chart.aspect = 1 if places.is_flat else math.cos(math.radians(np.mean(ys)))
    for polygon in places.land:
        chart.area(polygon, GREY, 0.13)
        chart.line([*polygon, *polygon[:1]], GREY, 0.7)
    _routes(chart, tables, sources, destinations)
    for (name, points), shape in zip(places.landmarks.items(), itertools.cycle("x^os")):
        chart.rings(points, INK, 10, shape, name)

    late = sorted({j for table in tables for _, j in table.marked})
    for j, point in enumerate(destinations):
        if j in first.short[1]:
            mark = chart.dots([point], PINK, 10, "D", "short set")
        elif j in late:
            mark = chart.dots([point], RED, 11, "D")
        else:
            mark = chart.dots([point], INK, 5, key="destination")
        mark.standing_for(ref("destination", j), first.destination_tip(j))
    for i, point in enumerate(sources):
        chart.dots([point], ORANGE, 11, "s", "source").standing_for(ref("source", i), first.source_tip(i))

    urgent = [*late, *first.short[1]]
    if len(urgent) > MOST_NAMES:
        urgent = []
    for j in urgent:
        _name(chart, destinations[j], first.destinations[j]).is_bold = True
    if len(sources) <= MOST_NAMES:
        for name, point in zip(first.sources, sources):
            _name(chart, point, name)
    if len(sources) + len(destinations) <= MOST_NAMES:
        for j, point in enumerate(destinations):
            if j not in urgent:
                _name(chart, point, first.destinations[j])
    return chart


def _name(chart: Chart, point: tuple[float, float], name: str) -> Mark:
    """Write a place's name, if possible on the side away from the middle, where there are fewest routes."""
    (left, right), (bottom, top), aspect = chart.x_span, chart.y_span, chart.aspect or 1
    # The true scale is not known until the chart is drawn, so take that of its usual size.
    pixel = max((right - left) * aspect / chart.least_width, (top - bottom) / USUAL_HEIGHT)
    outward = (point[0] - (left + right) / 2) * aspect, point[1] - (bottom + top) / 2
    sides = [(0, 1), (0, -1), (1, 0), (-1, 0), (0.7, 0.9), (-0.7, 0.9), (0.7, -0.9), (-0.7, -0.9)]
    sides.sort(key=lambda side: -np.dot(side, outward) / math.hypot(*side))
    across, up = (width_of(name) / 2 + 9) * pixel / aspect, 16 * pixel
    return chart.label_one_of([(point[0] + x * across, point[1] + y * up) for x, y in sides], name)


def _routes(
    chart: Chart, tables: Sequence[Tableau], sources: Sequence[Point], destinations: Sequence[Point]
) -> None:
    """Draw the routes in use, with those that set an objective on top."""
    largest = max(0 if table.flow is None else table.flow.max() for table in tables)
    looks = [(BLUE, "", "flow, by width")]
    if len(tables) > 1:
        looks = [(BLUE, "", "stage I"), (GREEN, "dashed", "stage II")]
    for table, (colour, style, key) in zip(tables, looks):
        used = [] if table.flow is None else cells_of(table.flow > 0)
        least_liked = _least_liked(table, used)
        for cell in sorted(used, key=lambda cell: (cell in table.marked, cell in least_liked)):
            ends = [sources[cell[0]], destinations[cell[1]]]
            width = 0.7 + 3.3 * math.sqrt(table.shipped(cell) / largest)
            if cell in table.marked:
                mark = chart.line(ends, RED, max(width, 3.5), style, table.marked_name)
                mark.standing_for(ref("route", *cell), table.route_tip(cell))
            if cell in least_liked:
                mark = chart.line(ends, INK, max(width, 2.5), "dashed", "least liked")
            elif cell not in table.marked:
                mark = chart.line(ends, colour, width, style, key)
            mark.standing_for(ref("route", *cell), table.route_tip(cell))


def _least_liked(table: Tableau, used: Sequence[Cell]) -> list[Cell]:
    """Return the routes that set a plan's preference, unless all in use are liked alike."""
    preference = table.second_corner
    if preference is None or table.corner_names[1] != "preference" or not used:
        return []
    least = min(preference[cell] for cell in used)
    worst = [cell for cell in used if preference[cell] == least]
    return worst if len(worst) < len(used) else []
