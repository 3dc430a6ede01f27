"""Fronts: the Pareto staircase, and its three-objective form."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ..core.numbers import show
from ..core.results import Front, Plan
from ._chart import BLUE, GREY, RED, SERIES, SHAPES, Chart, Point, Span, span
from ._svg import ticks

Frame = dict[str, Span]  # the limits of each objective's axis
MAXIMISED = ("preference", "satisfaction")
NAMES = {"stage1": "stage I time T₁", "stage2": "stage II time T₂"}


def frame_for(problem: Any, plans: Sequence[Plan], old: Frame | None = None) -> Frame:
    """Return axes that hold these plans. Old axes are kept unless a plan leaves them.

    Given a problem, leave room for what its controls can do.
    """
    frame: Frame = {}
    for name in plans[0].objectives if plans else ():
        values = [plan.objectives[name] for plan in plans]
        if name in MAXIMISED:
            frame[name] = (0, 1.08)
        elif old and name in old:
            low, high = old[name]
            frame[name] = old[name] if low < min(values) <= max(values) < high else span([low, high, *values])
        else:
            frame[name] = span(values + _likely_values(problem), 0.12) if problem else span(values, 0.5)
    return frame or old or {}


def _likely_values(problem: Any) -> list[float]:
    """Return values that the first objective may reach as the controls move."""
    if problem.is_open.size > 100 or not problem.is_open.any():
        return []
    if not hasattr(problem, "alpha"):
        return problem.time[problem.is_open].tolist()
    bold, careful = (problem.replace(alpha=alpha) for alpha in (0.5, 0.999))
    if hasattr(problem, "time"):  # every destination needs a route
        quickest = bold.time.min(axis=0)
        return [quickest[quickest < np.inf].max(), careful.time[problem.is_open].max()]
    return [budget for other in (bold, careful) for budget, _ in other.solve().points]


def front(plans: Sequence[Plan], frame: Frame, chosen: Any = None, ghost: Sequence[Plan] = ()) -> Chart:
    """Draw candidates as a staircase with the region it dominates; `chosen` is a point to ring."""
    names = list(frame)
    if not names:
        return Chart("No plan yet", (0, 1), (0, 1))
    x_name, y_name = names[0], names[-1]
    chart = Chart(
        "Front",
        frame[x_name],
        frame[y_name],
        _axis(x_name, "←"),
        _axis(y_name, "→" if y_name in MAXIMISED else "←"),
    )
    best = Front(plans)
    if ghost and [plan.point for plan in ghost] != best.points:
        chart.dots([_flat(plan.point) for plan in ghost], GREY, 11, "o ", "at the start")
    if len(names) == 3:
        _layers(chart, best)
    else:
        stairs = _staircase(chart, best.points, y_name in MAXIMISED)
        chart.area(
            [*stairs, (chart.x_span[1], stairs[0][1])] if stairs else [], BLUE, 0.13, "dominated region"
        )
        if y_name == "stage2" and best:
            _equal_totals(chart, min(map(sum, best.points)))
        chart.line(stairs, BLUE)
        chart.dots(best.points, BLUE, 10 if len(best) < 30 else 4)
    chart.dots(
        [_flat(plan.point) for plan in plans if plan.point not in best.points], GREY, 9, "x", "dominated"
    )
    if chosen:
        chart.dots([_flat(chosen)], RED, 19, "o ", "shown")
    named = sorted(best.points, key=lambda point: point != chosen)[: 15 if len(best) <= 15 else 1]
    words = [show(point, 4) if len(names) == 2 else show(point[1], 3) for point in named]
    _label(chart, [_flat(point) for point in named], words)
    return chart


def parallel(plans: Sequence[Plan]) -> Chart:
    """Draw each plan as a line across one scale per objective, with the best at the top of each."""
    names = list(plans[0].objectives)
    chart = Chart("Each line is a plan; higher is better", (-0.35, len(names) - 0.65), (-0.12, 1.12), " ")
    chart.x_ticks = {x: NAMES.get(name, name) for x, name in enumerate(names)}
    values = np.array([plan.point for plan in plans], float) * [
        1 if name in MAXIMISED else -1 for name in names
    ]
    heights = (values - values.min(axis=0)) / np.where(np.ptp(values, axis=0), np.ptp(values, axis=0), 1)
    for x in range(len(names)):
        chart.line([(x, 0), (x, 1)], GREY, 1)
    for k, (plan, row) in enumerate(zip(plans, heights)):
        chart.line(enumerate(row), SERIES[k % 6], 2.5)
        chart.dots(
            enumerate(row),
            SERIES[k % 6],
            14 - 2 * (k % 4),
            SHAPES[k % 4],
            f"plan {k + 1}" * (len(plans) <= 8),
        )
        for x, value in enumerate(plan.point if len(plans) <= 8 else ()):
            chart.text((x, row[x]), show(value, 4), shift=(0, 14 if row[x] else -14))
    return chart


def _axis(name: str, arrow: str) -> str:
    label = NAMES.get(name, name)
    return f"{label} (better →)" if arrow == "→" else f"(← better) {label}"


def _flat(point: tuple[Any, ...]) -> Point:
    return point[0], point[-1]


def _staircase(chart: Chart, points: list[Point], rising: bool) -> list[Point]:
    stairs, height = [], chart.y_span[0 if rising else 1]
    for x, y in points:
        stairs += [(x, height), (x, y)]
        height = y
    return stairs and [*stairs, (chart.x_span[1], height)]


def _label(chart: Chart, points: list[Point], words: list[str]) -> None:
    """Write beside each point, in the first corner where a narrow panel would have room."""
    size = np.array([200, 185])
    places = (np.array(points, float).reshape(-1, 2) - [chart.x_span[0], chart.y_span[0]]) * size
    places /= np.ptp([chart.x_span, chart.y_span], axis=1)
    taken = [(place, np.array([4, 4])) for place in places]  # centres and half sizes
    for point, place, text in zip(points, places, words):
        half = np.array([3 * len(text), 6])
        for right, up in ((-1, 1), (1, 1), (1, -1), (-1, -1)):
            centre = place + (half + (8, 5)) * (right, up)
            fits = (centre - half >= 0).all() and (centre + half <= size + 8).all()
            if fits and all((abs(centre - other) >= half + room).any() for other, room in taken):
                taken.append((centre, half))
                chart.text(
                    point, text, anchor="start" if right > 0 else "end", size=11, shift=(9 * right, 11 * up)
                )
                break


def _equal_totals(chart: Chart, least: float) -> None:
    (x0, x1), (y0, y1) = chart.x_span, chart.y_span
    for total in ticks((x0 + y0, x1 + y1), 10):
        chart.line([(x0, total - x0), (x1, total - x1)], GREY, 0.6, "dashed", "equal totals")
    chart.line([(x0, least - x0), (x1, least - x1)], RED, 1.5, "dashed", f"total {show(least, 5)}")


def _layers(chart: Chart, best: Front) -> None:
    """Draw one (time, satisfaction) staircase per preference, each on the routes liked at least so much."""
    chart.title = "Front, labelled by preference"
    for k, floor in enumerate(sorted({point[1] for point in best.points})):
        own = [_flat(point) for point in best.points if point[1] == floor]
        colour = SERIES[(k + 3) % 6]  # not those that `parallel` gives to the first plans
        chart.line(_staircase(chart, own, True), colour, 1.5, "dashed" * (k % 2))
        chart.dots(own, colour, 11, SHAPES[k % 4])
