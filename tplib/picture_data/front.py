"""Fronts: the Pareto staircase, and its three-objective forms."""

from collections.abc import Sequence
from typing import TypeAlias, cast

import numpy as np

from ..core.numbers import show
from ..core.results import Front, Objective, Plan, TwoStagePlan, losses
from ..models import JointChance, Problem
from ..models.random_cost import RandomCosts
from ..models.random_times import RandomTimes
from .chart import BLUE, GREY, RED, SERIES, SHAPES, Chart, Point, Span, span, ticks
from .refs import ref
from .tableau import route_times

Frame: TypeAlias = dict[str, Span]  # the limits of each objective's axis
NAMES = {"stage1": "stage I time T₁", "stage2": "stage II time T₂"}


def frame_for(problem: Problem | None, plans: Sequence[Plan], old: Frame | None = None) -> Frame:
    """Return axes that hold these plans. Old axes are kept unless a plan leaves them.

    Given a problem, leave room for what its controls can do.
    """
    frame = dict(old or {})
    for goal in plans[0].problem.goals if plans else ():
        values = [plan.objectives[goal.name] for plan in plans]
        if goal.direction == "max" and 0 <= min(values) <= max(values) <= 1:
            frame[goal.name] = (0, 1.08)
        elif goal.name in frame:
            low, high = frame[goal.name]
            if not low < min(values) <= max(values) < high:
                frame[goal.name] = span([low, high, *values])
        elif problem and goal == problem.goals[0]:
            frame[goal.name] = span(values + _within_reach(problem), 0.12)
        else:
            frame[goal.name] = span(values, 0.3)
    return frame


def _within_reach(problem: Problem) -> list[float]:
    """Return values that the first objective may take as α moves."""
    if not isinstance(problem, RandomTimes | RandomCosts | JointChance) or not problem.is_open.any():
        return []
    bold, careful = problem.replace(alpha=0.5), problem.replace(alpha=0.999)
    if problem.is_open.size > 100:
        return []
    quickest, slowest = route_times(bold), route_times(careful)
    if quickest is None or slowest is None:
        return [plan.point[0] for other in (bold, careful) for plan in cast(Front, other.solve())]
    nearest = quickest.min(axis=0)  # every destination needs a route
    return [nearest[nearest < np.inf].max(), slowest[problem.is_open].max()]


def front(
    plans: Sequence[Plan],
    frame: Frame,
    chosen: tuple[object, ...] | None = None,
    ghost: Sequence[Plan] = (),
    is_judged: bool = True,
    places: Sequence[int] = (),
) -> Chart:
    """Draw candidates as a staircase with the region that it dominates.

    `chosen` is a point to ring, and `ghost` an earlier front. Unless `is_judged`, all look alike.
    `places` are the numbers that the points stand for, if not 0, 1, 2, …
    """
    if not plans:
        return Chart("No plan yet", (0, 1), (0, 1), is_optional=True)
    goals = plans[0].problem.goals
    across, up = goals[0], goals[-1]
    chart = Chart("Front", frame[across.name], frame[up.name], _axis(across), _axis(up), least_width=270)
    best = sorted(plans if isinstance(plans, Front) else Front(plans), key=losses)
    ranks = {plan.point: rank for rank, plan in enumerate(best)}
    covered = set(map(_flat, best))  # with three objectives, a dominated plan can lie under a better one
    if ghost and {plan.point for plan in ghost} != ranks.keys():
        chart.rings([_flat(plan) for plan in ghost], GREY, 11, key="at the start")
    if is_judged and len(goals) == 2:
        _staircase(chart, best, across, up)

    numbered = list({plan.point: (k, plan) for k, plan in reversed(list(enumerate(plans)))}.values())
    for k, plan in sorted(numbered, key=lambda item: (item[1].point in ranks, item[0])):  # the best on top
        tip = f"{show(plan.point, 5)}: {plan}"
        if not is_judged:
            mark = chart.dots([_flat(plan)], BLUE, 11)
        elif plan.point not in ranks:
            key = "" if _flat(plan) in covered else "a dominated plan"
            mark, tip = chart.dots([_flat(plan)], GREY, 10, "x", key), f"{tip}; dominated"
        elif len(goals) > 2:
            place = ranks[plan.point]
            mark = chart.dots([_flat(plan)], SERIES[place % 6], 12, SHAPES[place % 4])
        else:
            mark = chart.dots([_flat(plan)], BLUE, 11 if len(best) < 30 else 5)
        mark.standing_for(ref("point", places[k] if places else k), tip)
    shown = [plan for plan in plans if plan.point == chosen][:1]
    chart.rings(map(_flat, shown), RED, 20, key="shown")
    if not is_judged:
        chart.title = "Candidates"
    labelled = best if is_judged else [plan for _, plan in numbered]
    _label(chart, labelled, shown)
    return chart


def _label(chart: Chart, plans: Sequence[Plan], shown: Sequence[Plan]) -> None:
    """Label the plan on show, and the others if they are few. Of three objectives, the unplotted one may do."""
    goals = plans[0].problem.goals
    is_in_full = len(goals) == 2 or len(plans) <= 5
    if not is_in_full:
        chart.title += f", labelled by {goals[1].name}"
    spots = {plan.point: _flat(plan) for plan in [*shown, *(plans if len(plans) <= 15 else ())]}
    for point, spot in spots.items():
        chart.label(spot, show(point, 4) if is_in_full else show(point[1], 3))


def parallel(plans: Sequence[Plan]) -> Chart:
    """Draw each plan as a line across one scale per objective, with the best at the top of each."""
    plans, goals = sorted(plans, key=losses), plans[0].problem.goals  # as `front` colours them
    chart = Chart("Each line is a plan; higher is better", (-0.35, len(goals) - 0.65), (-0.14, 1.14), " ")
    chart.x_ticks = {x: NAMES.get(goal.name, goal.name) for x, goal in enumerate(goals)}
    merits = -np.array([losses(plan) for plan in plans], float)
    ranges = np.ptp(merits, axis=0)
    heights = (merits - merits.min(axis=0)) / np.where(ranges, ranges, 1)
    for x in range(len(goals)):
        chart.line([(x, 0), (x, 1)], GREY, 1)
    is_few = len(plans) <= 8
    for k, (plan, row) in enumerate(zip(plans, heights)):
        chart.line(enumerate(row), SERIES[k % 6], 2.5)
        chart.dots(
            enumerate(row), SERIES[k % 6], 14 - 2 * (k % 4), SHAPES[k % 4], f"plan {k + 1}" if is_few else ""
        )
        for x, value in enumerate(plan.point if is_few else ()):
            chart.text((x, row[x]), show(value, 4), shift=(0, 15 if row[x] else -15))
    return chart


def _axis(goal: Objective) -> str:
    name = NAMES.get(goal.name, goal.name)
    return f"{name} (better →)" if goal.direction == "max" else f"(← better) {name}"


def _flat(plan: Plan) -> Point:
    return plan.point[0], plan.point[-1]


def _staircase(chart: Chart, best: Sequence[Plan], across: Objective, up: Objective) -> None:
    worst_x, worst_y = max(chart.x_span, key=across.loss), max(chart.y_span, key=up.loss)
    stairs: list[Point] = []
    height = worst_y
    for x, y in (plan.point for plan in best):
        stairs += [(x, height), (x, y)]
        height = y
    stairs.append((worst_x, height))
    chart.area([*stairs, (worst_x, worst_y)], BLUE, 0.13, "dominated region")
    if isinstance(best[0], TwoStagePlan):
        (x0, x1), (y0, y1) = chart.x_span, chart.y_span
        for total in ticks((x0 + y0, x1 + y1), 10):
            chart.line([(x0, total - x0), (x1, total - x1)], GREY, 0.6, "dashed", "equal totals")
        least = min(sum(plan.point) for plan in best)
        chart.line([(x0, least - x0), (x1, least - x1)], RED, 1.5, "dashed", f"total {show(least, 5)}")
    chart.line(stairs, BLUE)
