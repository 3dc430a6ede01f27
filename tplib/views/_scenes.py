"""Which panels go with a solved problem, and with each step of a trace."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ..core.errors import InfeasibleError
from ..core.numbers import show
from ..core.results import Front, Plan, TwoStageFront, TwoStagePlan
from ..core.trace import Tableau, Trace
from ._chart import Chart
from ._cost_charts import histogram, plane, quantiles, route_costs, totals
from ._fronts import Frame, frame_for, front
from ._network import network
from ._screen import Screen
from ._time_charts import grid, memberships


def tableaux(plan: Plan) -> list[Tableau]:
    """Lay out a plan: one tableau, or one per stage."""
    if not isinstance(plan, TwoStagePlan):
        return [plan.problem._tableau(plan.flow, title=str(plan))]
    return [
        plan.problem._tableau(
            flow,
            title=f"Stage {name} takes {show(time)}",
            supply=flow.sum(axis=1),
            demand=flow.sum(axis=0),
            margin_names=("sent", "gets"),
        )
        for name, flow, time in zip(("I", "II"), plan.stages, plan.point)
    ]


def result_screen(result: Any, plan: Plan, frame: Frame, ghost: Sequence[Plan] = ()) -> Screen:
    """Show one plan of a result beside the pictures that suit its model."""
    problem, tables = plan.problem, tableaux(plan)
    charts = []
    if isinstance(result, Front):
        charts.append(front([*result, *_runners_up(result)], frame, plan.point, ghost))
        label, words = "Front", f"({', '.join(plan.objectives)}): {show(result.points[:6], 5)}"
        words += f" and {len(result) - 6} more." if len(result) > 6 else "."
        if isinstance(result, TwoStageFront):
            words += f" The least total is {show(sum(result.best.point))}, at {show(result.best.point)}."
        if len(tables) == 1:
            tables = [replace(tables[0], title=f"Plan {result.index(plan) + 1}: {show(plan.point, 5)}")]
    else:
        [(name, value)] = plan.objectives.items()
        label, words = "Optimum", f"The least {name} is {show(value)}."
    if "satisfaction" in plan.objectives:
        charts.append(memberships(problem, plan.flow, plan.objectives["satisfaction"]))
    elif "budget" in plan.objectives:
        charts.append(histogram(plan))
    elif hasattr(problem, "beta"):
        charts.append(totals(problem))
    elif len(tables) == 1:
        charts.append(network(tables[0]))
    return Screen(label, words, [*tables, *charts], sizing=_widest(problem, tables[0]))


def _widest(problem: Any, table: Tableau) -> list[Tableau]:
    """Leave room for the digits that α can add to a time, so that its slider moves nothing else."""
    if not (hasattr(problem, "time") and hasattr(problem, "alpha")):
        return []
    liking = None if table.second_corner is None else np.broadcast_to(0.25, problem.shape)
    return [replace(table, corner=np.broadcast_to(1.234, problem.shape), second_corner=liking)]


def infeasible_screen(problem: Any, error: InfeasibleError) -> Screen:
    """Show why a problem has no plan."""
    table = problem._tableau(short=problem.cut() or ((), ()))
    chart = totals(problem) if hasattr(problem, "beta") else network(table)
    return Screen("Infeasible", str(error), [table, chart], is_warning=True)


def _runners_up(result: Front) -> list[Plan]:
    """Return a few dominated plans of a small time problem: the best without one of the routes in use."""
    problem = result[0].problem
    if problem.is_open.size > 16 or not hasattr(problem, "time") or len(result[0].point) > 2:
        return []
    field, plans = next(iter(problem.data())), []
    for route in np.argwhere(result[0].flow > 0)[:3]:
        table = getattr(problem, field).copy()
        table[tuple(route)] = np.inf
        try:
            plans += problem.replace(**{field: table}).solve()
        except InfeasibleError:
            continue
    return plans


class Walkthrough:
    """The screens of one trace, on axes that hold still from step to step."""

    def __init__(self, trace: Trace) -> None:
        self.trace = trace
        self.frame = frame_for(
            trace.problem, list({plan for step in trace for plan in step.state.get("plans", ())})
        )
        self.vertices = [
            step.state[key] for step in trace for key in ("vertex", "rival") if key in step.state
        ]
        self.sizing = [step.state["tableau"] for step in (*trace[:: 1 + len(trace) // 6], trace[-1])]
        self.sizing += _widest(trace.problem, self.sizing[0])

    def screen(self, index: int) -> Screen:
        """Return the screen for one step."""
        step = self.trace[index]
        table = step.state["tableau"]
        if index and not len((previous := self.trace[index - 1].state["tableau"]).short[1]):
            table = replace(table, before=previous.flow)
        failed = step.label == "No plan"
        panels = [table, *self._charts(index, table)]
        line = -1 if failed else step.line
        return Screen(step.label, step.why, panels, self.trace.outline, line, failed, self.sizing)

    def _charts(self, index: int, table: Tableau) -> list[Chart]:
        problem, so_far, state = self.trace.problem, self.trace[: index + 1], self.trace[index].state
        found = front(state.get("plans", ()), self.frame, state.get("pair"))
        if "floors" in state:
            if "probe" in state or "answer" in state:
                flexible = "level" in state and not len(table.short[1])
                return [
                    grid(so_far),
                    memberships(problem, table.flow, state["level"]) if flexible else network(table),
                ]
            return [grid(so_far), found if state["plans"] else network(table)]
        if self.vertices:
            third = route_costs(problem, table.flow, state["R"]) if "R" in state else None
            return [
                plane(problem, so_far, self.vertices),
                third or (found if state.get("plans") else network(table)),
            ]
        if "curves" in state:
            return [quantiles(problem, state["curves"], cut=index >= 2)]
        return [found if self.frame else network(table)]
