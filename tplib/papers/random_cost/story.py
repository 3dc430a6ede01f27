"""The words and pictures of the main algorithm."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import TypeVar, cast

import numpy as np

from ...core.numbers import show, show_apart
from ...core.results import Front, Plan
from ...flow.frontier import Vertex
from ...models import RandomCost
from ...models.base import normal_quantile
from ...models.generate import random_problem
from ...picture_data.chart import RED, Chart
from ...picture_data.refs import ref
from ...picture_data.tableau import Tableau, tableau_of
from ...teaching.run import Choice, Event
from ...teaching.story import Story, tell
from ...teaching.trace import Charts, Trace
from ..shared.probes import preference_levels
from ..shared.short_sets import cut_of, cut_within, short_set, why_short
from . import questions
from .algorithm import main_algorithm
from .events import End, Gap, Level, LevelFailed, LevelSolved, PickBest, Searched, Skipped
from .pictures import add_tie_line, add_triangle, budget_of, corner_spot, plane, spot

T = TypeVar("T")
WITHOUT_FLOORS = {
    "prepare": ("Set-up", "The routes are all liked alike, so only the budget counts."),
    "update": ("Keep", "When no gap is left, take the vertex of least budget."),
    "next": ("Stop", "No plan has a smaller budget."),
}


def steps(problem: RandomCost, detail: bool = False) -> Trace[Front]:
    """Run the main algorithm, solving each floor exactly by its frontier.

    Parameters
    ----------
    problem : RandomCost
        Up to 400 routes.
    detail : bool
        Also give a step to each gap that is skipped.

    Returns
    -------
    Trace
        States hold the floor's number ``k`` and ``plans`` (the list); a subproblem's also ``R`` and ``vertex``, a
        (mean, variance) pair.

    Examples
    --------
    >>> from tplib.papers.random_cost import example
    >>> steps(example()).result[0]
    Plan(budget 119.7978, preference 0.4)
    """
    return tell(lambda: FrontierStory(problem, detail))


def described(vertex: Vertex, K: float) -> str:
    """Give a vertex's three numbers."""
    (mean, variance), [budget] = spot(vertex), questions.money(budget_of(vertex, K))
    return f"mean {show(mean, 5)}, variance {show(variance, 5)}, budget {budget}."


class FrontierStory(Story[RandomCost]):
    models = (RandomCost,)
    outline = {
        "prepare": ("Set-up", "Sort the floors from the highest down, and start an empty list."),
        "vertex": (
            "Search",
            "Solve Pᴿ at R = ∞ and 0, then where a gap's ends tie: R = K × (fall in V)/(rise in E).",
        ),
        "skip": (
            "Skip",
            "Skip a gap if the corner of its triangle is no better than the best vertex.",
        ),
        "update": (
            "Keep",
            "This floor's plan is the vertex of least budget. List it unless a listed plan is as good.",
        ),
        "next": ("Next", "Stop after the last floor. Otherwise lower the floor."),
    }
    labels = {
        "prepare": "Step 1",
        "vertex": "Step 2, Pᴿ",
        "skip": "Step 2, bound",
        "update": "Step 2",
        "next": "Step 3",
    }

    def __init__(self, problem: RandomCost, detail: bool) -> None:
        super().__init__(problem)
        self.detail, self.K = detail, normal_quantile(problem.alpha)
        self.vertices: dict[int, Vertex] = {}  # of this floor, numbered through the whole run
        self.count = 0
        self.has_floors = len(preference_levels(problem)) > 1
        if not self.has_floors:  # the search is first taught without them
            self.outline = self.outline | WITHOUT_FLOORS

    def carry_out(self) -> Front:
        floors = preference_levels(self.problem)[::-1]
        self.shared_state["plans"] = ()
        named = show(floors) if len(floors) <= 20 else f"{len(floors)} values"
        why = f"The floors, from the highest down: {named}."
        self.say(
            "prepare", why if self.has_floors else f"We seek the least E + K√V, with K = {show(self.K, 4)}."
        )
        front = main_algorithm(self.problem, self)
        if front and not self.has_floors:
            self.say("next", f"The least budget is {show(front[0].point[0], 6)}.", charts=self._plane(None))
        elif front:
            why = f"That was the last floor. The front is {show_apart(front.points[:8], 6)}"
            why += ", …" if front[8:] else "."
            self.say("next", why, charts=lambda: [self.front_chart(self.candidates)])
        return front

    def deal(self, m: int, n: int, seed: int) -> RandomCost:
        """Keep to two floors and a few units, since every vertex is two or three moves."""
        problem = random_problem(RandomCost, min(m, 3), 2, seed)
        liked = np.where(problem.preference < 0.6, 0.5, 0.9) if self.has_floors else np.ones(problem.shape)
        return problem.replace(preference=liked, sd=2 * problem.sd)

    def is_worth_playing(self, result: Plan | Front | None) -> bool:
        return super().is_worth_playing(result) if self.has_floors else len(self.vertices) > 3

    def report(self, event: Event) -> None:
        match event:
            case Level():
                self.level, self.vertices, self.shared_state["k"] = event, {}, event.k
                title = f"Floor {show(event.floor)}" if self.has_floors else ""
                self.blank = tableau_of(self.problem, title=title, is_open=event.is_open)
            case LevelFailed():
                self._failed()
            case End(R, vertex):
                aim = "R = ∞ seeks the least mean" if math.isinf(R) else "R = 0 seeks the least variance"
                self._found(f"{aim}: {described(vertex, self.K)}", R, vertex, None)
            case Searched(gap) if gap.is_visible or event.is_new:
                self._searched(event)
            case Skipped(gap) if gap.is_visible and corner_spot(gap):
                self._ask_about(gap, can_skip=True)
                if self.detail:
                    why = questions.why_skipped(gap, self.K, self.vertices)
                    self.say("skip", why, charts=self._plane(gap))
            case LevelSolved():
                self._solved(event)

    def choose(self, choice: Choice[T]) -> T:
        assert isinstance(choice, PickBest)
        if not self.player or len(self.vertices) == 1:
            return cast(T, choice.default)
        number = self.ask(questions.best(self.vertices, self.K, choice, self._table(None)))
        vertex = self.vertices[number]
        return cast(T, choice.default if spot(vertex) == spot(choice.default) else vertex)

    def _table(self, vertex: Vertex | None) -> Tableau:
        return replace(self.blank, flow=vertex.flow) if vertex else self.blank

    def _plane(self, gap: Gap | None, found: Vertex | None = None, has_budgets: bool = True) -> Charts:
        vertices = dict(self.vertices)

        def draw() -> Sequence[Chart]:
            chart = plane(vertices, self.K, gap or (), has_budgets)
            if gap:
                add_triangle(chart, gap, is_labelled=has_budgets)  # a question hides both
            if found:
                add_tie_line(chart, found)
                chart.rings([spot(found)], RED, key="this step")
            return [chart]

        return draw

    def _failed(self) -> None:
        problem, level, table = self.problem, self.level, self._table(None)
        cut = cut_within(problem, level.is_open)
        assert cut
        failure = f"{table.title or 'The table'} has no plan"
        if self.player:
            question = short_set(table, problem.supply, problem.demand, cut, "update")
            cut = cut_of(table, self.ask(replace(question, text=f"{failure}. {question.text}")))
        self.say(
            "update", f"{failure}: {why_short(problem, cut)}", replace(table, short=cut), heading="No plan"
        )

    def _ask_about(self, gap: Gap, can_skip: bool) -> None:
        if self.player:
            charts = self._plane(gap, has_budgets=False)
            question = questions.skip(gap, self.K, self.vertices, can_skip, self._table(None), charts)
            floor = f"{self.blank.title}. " if self.has_floors else ""
            self.ask(replace(question, text=floor + question.text))

    def _searched(self, event: Searched) -> None:
        if self.player and event.gap.is_visible and 0 < event.gap.tie(self.K) < math.inf:
            self._ask_about(event.gap, can_skip=False)
            self.ask(questions.tie(event, self.K, self._table(None), self._plane(event.gap)))
        why = f"{questions.ends_of(event.gap)} tie at R = {questions.tie_sum(event, self.K)}. "
        if event.is_new:
            why += f"Pᴿ finds a new vertex: {described(event.vertex, self.K)}"
        else:
            why += "No plan lies below their tie line, so the gap is empty."
        self._found(why, event.gap.tie(self.K), event.vertex, event.gap, event.is_new)

    def _found(self, why: str, R: float, vertex: Vertex, gap: Gap | None, is_new: bool = True) -> None:
        refs = []
        if is_new and spot(vertex) not in map(spot, self.vertices.values()):
            self.vertices[self.count] = vertex
            refs.append(ref("vertex", self.count))
            self.count += 1
        self.say("vertex", why, self._table(vertex), self._plane(gap, vertex), refs, R=R, vertex=spot(vertex))

    def _solved(self, event: LevelSolved) -> None:
        plan = event.plan
        why = f"No unexplored vertex can do better, so this floor's plan scores {show(plan.point, 6)}. "
        why += "It joins the list." if plan in event.NDT else "A listed plan is as good, so it is dropped."
        self.shared_state["plans"] = tuple(event.NDT)
        refs, so_far = [self.point_ref(plan)], list(self.candidates)
        table = replace(self._table(None), flow=plan.flow)
        if self.has_floors:
            self.say("update", why, table, lambda: [self.front_chart(so_far, plan)], refs)
        else:
            why = f"No gap is left, and this plan has the least budget, {show(plan.point[0], 6)}."
            self.say("update", why, table, self._plane(None), refs)
