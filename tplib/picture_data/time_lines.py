"""How each route's promised time grows with α."""

from itertools import cycle
from typing import cast

import numpy as np
from scipy.special import ndtr, ndtri

from ..core.errors import InputError
from ..core.numbers import show
from ..core.results import Front
from ..models.random_times import RandomTimes
from .chart import BLUE, GREEN, GREY, INK, ORANGE, PINK, RED, SKY, Chart, span
from .text import shortened, width_of

MOST_ROUTES = 36
COLOURS = (BLUE, GREEN, PINK, SKY)  # for the routes that set a time of the front; the others are grey


def time_lines(problem: RandomTimes) -> Chart:
    """Draw mean + Kσ for every route, over bands for the front's times, and the α at which its plans change."""
    if problem.is_open.size > MOST_ROUTES:
        raise InputError(
            f"This picture has a line per route; the limit is {MOST_ROUTES} routes, not {problem.is_open.size:,}."
        )
    top, routes = max(3.3, ndtri(problem.alpha) + 0.1), np.argwhere(problem.is_open).tolist()
    mean, sd = problem.mean[problem.is_open], problem.sd[problem.is_open]
    y_span = span([*mean, *(mean + top * sd)], 0.04)
    chart = Chart(
        "Promised time mean + Kσ of each route", (0, top * 1.04), y_span, "α (spaced evenly in K)", "time"
    )
    chart.x_ticks = {ndtri(alpha): show(alpha) for alpha in (0.5, 0.7, 0.8, 0.9, 0.95, 0.99, 0.999)}
    with np.errstate(all="ignore"):
        crossing = (mean[:, None] - mean) / (sd - sd[:, None])
    a, b = np.nonzero((crossing > 1e-9) & (crossing < top))

    edges, last = np.unique([0, *crossing[a, b].round(9), top]), None
    deciding: set[int] = set()
    for left, right in zip(edges, edges[1:]):  # between crossings the order of the routes stands still
        now = problem.replace(alpha=ndtr((left + right) / 2))
        front = cast(Front, now.solve())
        for plan in front:  # pale bands, drawn first, so that they hide no route
            slowest = np.where(plan.flow > 0, now.time, -1)[problem.is_open].argmax()
            deciding.add(int(slowest))
            ends = [(K, mean[slowest] + K * sd[slowest]) for K in (left, right)]
            half = 0.016 * np.ptp(y_span)
            band = [(K, y - half) for K, y in ends] + [(K, y + half) for K, y in ends[::-1]]
            chart.area(band, ORANGE, 0.25, "times on the front")
        # The front has changed if the last one's plans, scored afresh, no longer make it up.
        if last and [now.evaluate(plan.flow).point for plan in last] != front.points:
            chart.line([(left, y) for y in y_span], RED, 1.5, "dashed", "the front's plans change")
            chart.text((left, y_span[1]), f"{ndtr(left):.3f}", shift=(0, -8))
        last = front

    sources, destinations, height = shortened(problem.sources, 9), shortened(problem.destinations, 9), -np.inf
    colours = dict(zip(sorted(deciding), cycle(COLOURS)))
    for end, start, k in sorted(zip(mean + top * sd, mean, range(len(routes)))):
        i, j = routes[k]
        height, name = max(end, height + 0.048 * np.ptp(y_span)), f"{sources[i]} → {destinations[j]}"
        if k in colours:
            key = name if len(colours) <= len(COLOURS) else ""
            chart.line([(0, start), (top, end)], colours[k], 2, key=key)
        else:
            chart.line([(0, start), (top, end)], GREY, 0.8, key="other routes")
        chart.line([(top, end), (1.04 * top, height)], colours.get(k, GREY), 0.8, "dashed")
        chart.text((1.04 * top, height), name, "start", (4, 0))
        chart.room = 0, max(chart.room[1], width_of(name) + 6)
    chart.dots(zip(crossing[a, b], mean[a] + crossing[a, b] * sd[a]), INK, 5, "o", "two routes swap order")
    return chart
