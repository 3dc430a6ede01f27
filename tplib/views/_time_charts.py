"""Pictures for the time papers: the search grid, promised times, and memberships."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import numpy as np
from scipy.special import ndtr, ndtri

from ..core.errors import InputError
from ..core.numbers import Array, show
from ..core.trace import Step
from ._chart import BLUE, GREEN, GREY, INK, ORANGE, RED, Chart, short, span


def grid(steps: Sequence[Step]) -> Chart:
    """Draw the (u, k) grid with the probes made so far."""
    state = steps[-1].state
    floors, times = state["floors"], state["time_levels"]
    chart = Chart(
        "Probes",
        (0.5, len(times) + 0.5),
        (0.5, len(floors) + 0.5),
        "k (time limit)",
        f"u ({state['floor_name']})",
    )
    chart.x_ticks = {k: str(k) for k in range(1, len(times) + 1, 1 + len(times) // 11)}
    chart.y_ticks = {
        u: f"{u} ({show(floors[u - 1], 3)})" for u in range(1, len(floors) + 1, 1 + len(floors) // 13)
    }
    top, first = state.get("p", state.get("h")) + 0.5, state.get("q", 1) - 0.5
    chart.box(chart.x_span, (top, chart.y_span[1]), GREY, 0.25, "ruled out")
    chart.box((0.5, first), (0.5, top), GREY, 0.25)
    size = max(4, min(12, 170 // max(len(floors), len(times))))
    if size >= 10:
        chart.dots([(k + 1, u + 1) for u, k in np.ndindex(len(floors), len(times))], GREY, 2)
    for u, k in [step.state["answer"] for step in steps if "answer" in step.state][-200:]:
        chart.box((k - 0.5, chart.x_span[1]), (u - 0.5, u + 0.5), BLUE, 0.2, "row solved")
    made = [step.state["probe"] for step in steps if "probe" in step.state][-600:]
    chart.dots([(k, u) for u, k, works in made if works], BLUE, size, "o", "feasible")
    chart.dots([(k, u) for u, k, works in made if not works], RED, size - 1, "x", "infeasible")
    if now := state.get("probe") or state.get("answer"):
        chart.dots([(now[1], now[0])], INK, size + 9, "s ")
    return chart


def time_lines(problem: Any) -> Chart:
    """Draw m + Kσ for every route, the front's times on top, and the α at which its plans change."""
    if problem.is_open.size > 36:
        raise InputError(
            f"This picture has a line per route; the limit is 36 routes, not {problem.is_open.size:,}."
        )
    top, routes = max(3.3, ndtri(problem.alpha) + 0.1), np.argwhere(problem.is_open)
    mean, sd = problem.mean[problem.is_open], problem.sd[problem.is_open]
    y_span = span([*mean, *(mean + top * sd)], 0.04)
    chart = Chart(
        "Promised time m + Kσ of each route", (0, top * 1.2), y_span, "α (spaced evenly in K)", "time"
    )
    chart.x_ticks = {ndtri(alpha): show(alpha) for alpha in (0.5, 0.7, 0.8, 0.9, 0.95, 0.99, 0.999)}
    height = -np.inf
    for end, start, (i, j) in sorted(zip(mean + top * sd, mean, routes.tolist())):
        chart.line([(0, start), (top, end)], GREY, 1, key="a route")
        height = max(end, height + 0.045 * np.ptp(y_span))
        name = f"{short(problem.sources[i], 9)} → {short(problem.destinations[j], 9)}"
        chart.line([(top, end), (1.03 * top, height)], GREY, 0.6, "dashed")
        chart.text((1.03 * top, height), name, anchor="start", size=11, shift=(4, 0))
    with np.errstate(all="ignore"):
        crossing = (mean[:, None] - mean) / (sd - sd[:, None])
    a, b = np.nonzero((crossing > 1e-9) & (crossing < top))

    edges, last = np.unique([0, *crossing[a, b].round(9), top]), None
    for left, right in zip(edges, edges[1:]):  # between crossings the order of the routes stands still
        front = problem.replace(alpha=ndtr((left + right) / 2)).solve()
        for plan in front:
            slowest = np.where(plan.flow > 0, plan.problem.time, -1)[problem.is_open].argmax()
            chart.line(
                [(K, mean[slowest] + K * sd[slowest]) for K in (left, right)],
                BLUE,
                4,
                key="times on the front",
            )
        # The front has changed if the last one's plans, scored afresh, no longer make it up.
        if last and [front[0].problem.evaluate(plan.flow).point for plan in last] != front.points:
            chart.line([(left, y) for y in y_span], RED, 1.5, "dashed", "the front's plans change")
            chart.text((left, y_span[1]), f"{ndtr(left):.3f}", RED, size=11, shift=(0, -8))
        last = front
    chart.dots(zip(crossing[a, b], mean[a] + crossing[a, b] * sd[a]), INK, 5, "o", "two routes swap order")
    return chart


def memberships(problem: Any, flow: Array | None, level: Fraction | None) -> Chart:
    """Draw each point's membership function, cut at a level and marked at a plan's total."""
    rows: list[Any] = []
    for axis, names, ranges in (
        (1, problem.sources, problem.supply_range),
        (0, problem.destinations, problem.demand_range),
    ):
        totals = [None] * len(names) if flow is None else flow.sum(axis=axis).tolist()
        rows += [
            (short(name, 9), *ends, bool(axis), total)
            for name, ends, total in zip(names, ranges.tolist(), totals)
        ][:5]
    title = "Satisfaction" + f", cut at {level}" * (level is not None)
    title += " (first few)" * (len(rows) < sum(problem.shape))
    chart = Chart(title, (-0.3 - 0.07 * max(len(row[0]) for row in rows), 1.7), (-len(rows), 0))
    for place, (name, low, high, is_source, total) in enumerate(rows):
        base, rise, colour = -place - 0.68, 0.58, BLUE if is_source else GREEN
        xs = (0, 1) if high > low else (0.5, 0.5)
        curve = [(x, base + rise * (y != is_source)) for x, y in zip((-0.25, *xs, 1.25), (0, 0, 1, 1))]
        chart.area([(-0.25, base), *curve, (1.25, base)], colour)
        chart.line(curve, colour, 1.5)
        chart.text((-0.3, base + rise / 2), name, anchor="end", size=11)
        for x, end in dict(zip(xs, (low, high))).items():
            chart.text((x, base), show(end), size=10, shift=(0, -6))
        if level is not None:
            chart.line([(x, base + rise * level) for x in (-0.25, 1.25)], RED, 1, "dashed", "level")
        if total is not None:
            room, width = high - total if is_source else total - low, high - low
            value = Fraction(min(max(room, 0), width), width) if width else Fraction(room >= 0)
            across = np.clip((total - low) / width if width else 0.5 + total - low, -0.2, 1.2)
            chart.dots([(across, base + rise * value)], ORANGE, 9, "D", "total: its satisfaction")
            chart.text((1.28, base + rise / 2), f"{total}: {value}", anchor="start", size=11)
    return chart
