"""The words, pictures and questions of the threshold method."""

from dataclasses import replace

from ...core.numbers import at_most, just_above, show, show_apart, show_distinct
from ...core.results import Front, Plan
from ...marking.exact import Exact, digits_shown, plain, written
from ...marking.near import is_near
from ...models import TimeCost
from ...picture_data.tableau import Tableau, tableau_of
from ...teaching.questions import Question, one_number, yes_or_no
from ...teaching.run import Event
from ...teaching.story import Story, tell
from ...teaching.trace import Trace
from ..shared.probes import time_levels
from ..shared.short_sets import cut_within, short_set, why_short
from .algorithm import find_front
from .events import Tried


def steps(problem: TimeCost) -> Trace[Front]:
    """Run the threshold method, one time limit a step.

    Parameters
    ----------
    problem : TimeCost
        Up to 400 routes.

    Returns
    -------
    Trace
        A limit's state holds ``pair``, the limit with its least cost, and ``plans``, those kept so far.

    Examples
    --------
    >>> steps(TimeCost([[2], [5]], [[9], [4]], supply=[10, 10], demand=[10])).result
    Front[(2, 90), (5, 40)]
    """
    return tell(lambda: ThresholdStory(problem))


class ThresholdStory(Story[TimeCost]):
    models = (TimeCost,)
    outline = {
        "prepare": (
            "Set-up",
            "Sort the route times. The first limit is the least time in which any plan exists.",
        ),
        "solve": ("Solve", "Close the routes slower than the limit, and find the least cost on the rest."),
        "keep": (
            "Keep",
            "Keep the point if it is cheaper than the last one. Raise the limit to the next time.",
        ),
        "done": ("Front", "Stop when the cost is as low as with no limit at all."),
    }

    def carry_out(self) -> Front | None:
        problem = self.problem
        self.times, self.shared_state["plans"] = time_levels(problem), ()
        self.table = replace(self.table, digits=digits_shown(self.times))
        self.last: float | None = None
        self.kept: list[Plan] = []
        self.say("prepare", f"The route times are {show(self.times[:20])}{', …' if self.times[20:] else '.'}")
        if cut := problem.cut():
            if self.player:
                self.ask(short_set(self.table, problem.supply, problem.demand, cut, "prepare"))
            self.table = replace(self.table, short=cut)
            return None
        front = find_front(problem, self)
        why = f"{show(front[-1].point[1])} is the least cost with no limit, "
        why += f"so the front is {show_apart(front.points, 7)}."
        self.say("done", why, charts=lambda: [self.front_chart(self.candidates)])
        return front

    def report(self, event: Event) -> None:
        assert isinstance(event, Tried)
        limit, cost = event.limit, event.plan.objectives["cost"]
        point = replace(event.plan, objectives={"time": limit, "cost": cost})  # drawn at its limit
        is_open = self.problem.is_open & (self.problem.time <= just_above(limit))
        table = tableau_of(
            self.problem,
            event.plan.flow,
            title=f"time ≤ {show(limit)}: cost {show(cost)}",
            is_open=is_open,
            digits=self.table.digits,
        )
        spent, before = show_distinct(cost, self.kept[-1].point[1] if self.kept else cost)
        if not self.kept:
            verdict = "No plan is quicker, so it is on the front."
        elif event.is_kept:
            verdict = f"That is less than {before}, so the extra time buys something: keep it."
        else:
            verdict = f"{show(self.kept[-1].point)} is as cheap and quicker, so it is dominated."
        if self.player:
            self.ask(self._which_limit(limit))
        if self.player and self.kept:
            self.ask(self._is_it_dominated(event, table, verdict))
        if event.is_kept:
            self.kept.append(event.plan)
        self.last, self.shared_state["plans"] = limit, tuple(self.kept)
        refs, so_far = [self.point_ref(point)], list(self.candidates)
        why = f"Within time {show(limit)} the least cost is {spent}. {verdict}"
        line = "keep" if len(so_far) > 1 else "solve"
        self.say(line, why, table, lambda: [self.front_chart(so_far, point)], refs, pair=point.point)

    def _which_limit(self, limit: float) -> Question:
        problem, last, so_far = self.problem, self.last, list(self.candidates)

        def why_not(given: Exact) -> str:
            if not any(is_near(given, time) for time in self.times):
                return f"No route takes {written(given)}, and only a route's own time opens anything new."
            if last is not None and at_most(plain(given), last):
                return f"The limits go up, and {show(last)} has been tried."
            if last is not None:
                return f"That passes over a route time between {show(last)} and {written(given)}."
            if cut := cut_within(problem, problem.is_open & (problem.time <= just_above(plain(given)))):
                return f"Within {written(given)} there is no plan: {why_short(problem, cut)}"
            return f"There is a plan within {written(given)}, but also within less."

        if last is None:
            text = "What is the first limit: the least time in which every demand can be met?"
            hints = [
                "Look at each column's quickest route.",
                "Start from the slowest of those, and see if supply is enough.",
            ]
        else:
            text = "What is the next time limit?"
            hints = ["Look at the times of the grey cells.", "Take the least of them."]
        return one_number(
            kind="the next limit" if so_far else "the first limit",
            text=text,
            label="limit",
            right=limit,
            rivals=self.times,
            why=f"{show(limit)} is the {'least time with a plan' if last is None else 'next route time'}.",
            why_not=why_not,
            hints=hints,
            tableau=self.table,
            charts=lambda: [self.front_chart(so_far)] if so_far else [],
            line="keep" if so_far else "prepare",
            is_routine=bool(so_far),
        )

    def _is_it_dominated(self, event: Tried, table: Tableau, verdict: str) -> Question:
        so_far, cost = list(self.candidates), event.plan.objectives["cost"]
        return yes_or_no(
            kind="judging dominance",
            text=f"This is a cheapest plan within time {show(event.limit)}. "
            f"Is the point ({show(event.limit)}, its cost) dominated?",
            is_so=not event.is_kept,
            why=f"It costs {show(cost)}. {verdict}",
            hints=[
                "Work out its cost: each shipment times its cell's cost.",
                f"It costs {show(cost)}. Compare that with the lowest point so far.",
            ],
            tableau=replace(table, title=f"time ≤ {show(event.limit)}"),
            charts=lambda: [self.front_chart(so_far)],
            line="keep",
            is_routine=True,
        )
