"""Which panels go with a solved problem, and with each step of a trace."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..core.errors import InfeasibleError
from ..core.numbers import at_most, show
from ..core.results import Front, Plan, TwoStageFront, covers
from ..models import Problem
from ..models.random_times import RandomTimes
from ..models.two_stage import TwoStage
from ..papers import CHARTS
from ..picture_data.chart import Chart
from ..picture_data.front import NAMES, Frame, frame_for, front
from ..picture_data.map import Places, plan_map
from ..picture_data.network import network
from ..picture_data.refs import Ref
from ..picture_data.screen import Panel, Screen
from ..picture_data.tableau import Tableau, cells_of, tableau_of, tableaux_of
from ..teaching.trace import Step, Trace

Outcome = Plan | Front | InfeasibleError


class Exploration:
    """The screens of a problem as it is edited, on axes that hold still, with its first front as a ghost.

    Attributes
    ----------
    plans : sequence of Plan
        Those that can be shown: the answer, and then a few dominated ones.
    """

    def __init__(self, places: Places | None = None) -> None:
        self.places = places
        self.frame: Frame = {}
        self.ghost: Sequence[Plan] = ()
        self.plans: Sequence[Plan] = []

    def take(self, problem: Problem, outcome: Outcome) -> None:
        """Go on to another state of the problem."""
        self.problem, self.outcome = problem, outcome
        if isinstance(outcome, Front):
            self.frame = frame_for(problem, outcome, self.frame)
            self.ghost = self.ghost or outcome
            runners_up = _runners_up(outcome, self.frame)
            # Left as a Front, the plans need not be sifted again.
            self.plans = [*outcome, *runners_up] if runners_up else outcome
        else:
            self.plans = [outcome] if isinstance(outcome, Plan) else []

    def first_choice(self) -> int:
        """Return the place of the plan to show at the start."""
        return self.outcome.index(self.outcome.best) if isinstance(self.outcome, TwoStageFront) else 0

    def screen(self, place: int) -> Screen:
        """Show one of the plans beside the pictures that suit its model."""
        problem, outcome = self.problem, self.outcome
        if isinstance(outcome, InfeasibleError):
            table = tableau_of(problem, short=problem.cut() or ((), ()))
            return Screen("Infeasible", str(outcome), self._panels([table], None, []), is_warning=True)
        plan = self.plans[place]
        tables = tableaux_of(plan)
        if isinstance(outcome, Plan):
            [goal] = problem.goals
            words = f"The {'least' if goal.direction == 'min' else 'greatest'} {goal.name} is {show(plan.point[0])}."
            return Screen("Optimum", words, self._panels(tables, plan, []), height=self._height())

        names = ", ".join(NAMES.get(name, name) for name in plan.objectives)
        words = f"({names}): {show(outcome.points[:6], 5)}"
        words += f" and {len(outcome) - 6} more." if len(outcome) > 6 else "."
        if isinstance(outcome, TwoStageFront):
            least = sum(outcome.best.point)
            best = [point for point in outcome.points if at_most(sum(point), least)]
            words += f" The least total is {show(least)}, at {' and '.join(map(show, best[:3]))}."
        name = f"Plan {place + 1}"
        if place >= len(outcome):
            name, rival = "Dominated", next(other for other in outcome if covers(other, plan))
            words += f" The plan shown is beaten by {show(rival.point, 5)}."
        elif len(outcome) > 1:
            words += " Click a point for its plan."
        if len(tables) == 1:
            tables = [replace(tables[0], title=f"{name}: {show(plan.point, 5)}")]
        chart = front(self.plans, self.frame, plan.point, self.ghost)
        return Screen("Front", words, self._panels(tables, plan, [chart]), height=self._height())

    def _height(self) -> int:
        return 460 if self.places or self.problem.shape[0] > 5 else Screen.height

    def _panels(self, tables: list[Tableau], plan: Plan | None, fronts: list[Chart]) -> list[Panel]:
        if self.places:
            return [plan_map(tables, self.places), *fronts]
        for model, charts in CHARTS.items():
            if isinstance(self.problem, model):
                return [*tables, *fronts, *charts(self.problem, plan)]
        if len(tables) > 1:
            return [*tables, *fronts]
        return [*tables, *fronts, network(tables[0], is_optional=True)]


def _runners_up(result: Front, frame: Frame) -> list[Plan]:
    """Return a few dominated plans of a small time problem: the best without one of the routes in use."""
    problem = result[0].problem
    is_quick = isinstance(problem, RandomTimes | TwoStage) and problem.is_open.size <= 16
    if not is_quick or len(problem.goals) > 2:
        return []
    field, plans = next(iter(problem.kinds())), {}
    for cell in cells_of(result[0].flow > 0)[:3]:
        table = np.array(getattr(problem, field))
        table[cell] = np.inf
        try:
            others = problem.replace(**{field: table}).solve()
        except InfeasibleError:
            continue
        assert isinstance(others, Front)
        for other in others:
            is_in_view = all(
                frame[name][0] < value < frame[name][1] for name, value in other.objectives.items()
            )
            if is_in_view and not any(covers(other, plan) for plan in result):
                plans[other.point] = replace(other, problem=problem)
    return list(plans.values())


class Walkthrough:
    """The screens of one trace.

    Attributes
    ----------
    places : dict
        For each mark that leads to a step, that step's place.
    sizing : list of Tableau
        A sample of the run's tableaux. Room is kept for all of them, so that stepping moves no cell.
    """

    def __init__(self, trace: Trace) -> None:
        self.trace = trace
        self.places: dict[Ref, int] = {
            target: place for place, step in enumerate(trace) for target in step.refs
        }
        samples = [*{step.line: step for step in trace}.values(), *trace[:: 1 + len(trace) // 4]]
        self.sizing = list(dict.fromkeys(step.state["tableau"] for step in samples))

    def screen(self, place: int) -> Screen:
        """Return the screen for one step, with arrows for what has changed."""
        step = self.trace[place]
        screen = self.screen_of(step)
        table, previous = step.state["tableau"], self.trace[max(place - 1, 0)].state["tableau"]
        if not len(previous.short[1]) and previous.corner.shape == table.corner.shape:
            screen.panels = [replace(table, before=previous.flow), *screen.panels[1:]]
        screen.label = f"{place + 1} of {len(self.trace)} · {step.heading}"
        return screen

    def screen_of(self, step: Step) -> Screen:
        """Return the screen for any step."""
        table = step.state["tableau"]
        charts = step.charts() if step.charts else [network(table, is_optional=True)]
        line = -1 if step.is_failure else step.line
        return Screen(
            step.heading, step.why, [table, *charts], self.trace.outline, line, step.is_failure, self.sizing
        )
