"""The words and pictures of the augmenting-path method."""

from dataclasses import replace
from typing import TypeVar, cast

import numpy as np

from ...core.checks import Datum, checked
from ...core.errors import InfeasibleError, InputError
from ...core.numbers import just_above, show
from ...core.results import Front, Plan, Shipments
from ...flow.network import max_flow
from ...marking.exact import digits_shown, exact, plain, rounding_in, written, written_apart
from ...models import Bottleneck, MaxProfit, MinCost, RoutePreference, TimeCost
from ...models.base import explain
from ...models.generate import random_problem, without_surplus
from ...picture_data.network import network
from ...picture_data.tableau import Tableau, cells_of, route_times
from ...teaching.questions import STOP
from ...teaching.run import Choice, Event
from ...teaching.story import Story, tell
from ...teaching.trace import Trace
from ..shared.short_sets import cut_of, short_set
from . import questions
from .algorithm import maximum_flow
from .events import Augmented, PickPath

T = TypeVar("T")
Fixed = Bottleneck | MinCost | MaxProfit | TimeCost | RoutePreference  # models with fixed quantities


def steps(problem: Fixed, time: float | None = None) -> Trace[Plan]:
    """Ship as much as the open routes allow, one augmenting path a step. Costs play no part.

    Parameters
    ----------
    problem : Bottleneck, MinCost, MaxProfit, TimeCost or RoutePreference
        Up to 400 routes.
    time : float, optional
        Close the routes that take longer than this, as a probe does.

    Returns
    -------
    Trace
        States hold ``shipped``, the total so far. The result is some plan that meets every demand; if
        there is none, the last steps show the short set.

    Examples
    --------
    >>> from tplib.papers.max_flow import example
    >>> steps(example(), time=6)[-1].state["shipped"]
    60
    """
    return tell(lambda: FlowStory(problem, time))


class FlowStory(Story[Fixed]):
    models = (Bottleneck, MinCost, MaxProfit, TimeCost, RoutePreference)
    outline = {
        "prepare": ("Set-up", "Start with nothing shipped."),
        "path": (
            "Path",
            "Tick from spare supply to unmet demand: forward on open routes (⊕), back on used ones (⊖).",
        ),
        "augment": ("Augment", "Send the least of: the spare supply, the unmet demand, and each ⊖ shipment."),
        "done": (
            "Stop",
            "Every demand is met, or else the ticks run out and the unticked destinations are short.",
        ),
    }

    def __init__(self, problem: Fixed, time: float | None) -> None:
        super().__init__(problem)
        self.time, self.is_open = time, problem.is_open
        if time is not None:
            times = route_times(problem)
            if times is None:
                raise InputError(
                    f"time= needs a problem with route times, and a {type(problem).__name__} has none."
                )
            self.time = float(checked("time", time, Datum("all", "time"), *problem.shape))
            self.is_open = self.is_open & (times <= just_above(self.time))
        self.rounding, self.has_gone_back = rounding_in(problem.supply, problem.demand), False

    def carry_out(self) -> Plan | None:
        problem = self.problem
        supply, demand = ([exact(amount) for amount in side.tolist()] for side in problem.margins())
        self.now = Augmented([], 0, dict.fromkeys(cells_of(self.is_open), 0), supply, demand)
        self.table = replace(self.table, digits=digits_shown((), [*supply, *demand]))
        self.shared_state["shipped"], self.wanted = 0, sum(demand)
        why = f"The destinations need {written(self.wanted)} in all. Only the open routes may be used."
        self._say("prepare", why, self._table())

        _, short = maximum_flow(cells_of(self.is_open), supply, demand, self)
        table = self._table()
        assert table.flow is not None
        if not max_flow(self.is_open, problem.supply, problem.demand)[1]:  # it knows what is mere rounding
            self._say("done", f"The largest flow is {written(self.wanted)}: every demand is met.", table)
            return problem.plan_of(Shipments.of(table.flow))
        cut = cut_of(table, short)
        if self.player:
            hint = "Follow every path from the spare supply, and see which destinations you never reach."
            cut = cut_of(table, self.ask(short_set(table, problem.supply, problem.demand, cut, "done", hint)))
        self.reason = explain(cut, problem.sources, problem.destinations, problem.supply, problem.demand)
        most = "The largest flow is {} of {}.".format(
            *written_apart(self.wanted - sum(self.now.needed), self.wanted)
        )
        self.reason += f" {most}"
        self._say(
            "done",
            f"{questions.ticks(table, self.now)} No path is left. {self.reason}",
            replace(table, short=cut),
        )
        return None

    def no_plan(self) -> InfeasibleError:
        within = "" if self.time is None else f" within time {show(self.time)}"
        return InfeasibleError(f"No plan exists{within}: {self.reason}")

    def is_worth_playing(self, result: Plan | Front | None) -> bool:
        return self.has_gone_back

    def deal(self, m: int, n: int, seed: int) -> Bottleneck:
        """Close about half the routes, with no supply to spare, so that shipments must be undone."""
        n = max(n, 3)
        problem = without_surplus(random_problem(Bottleneck, m, n, seed))
        is_open = np.random.default_rng(seed).random((m, n)) < 0.5
        is_open[np.arange(max(m, n)) % m, np.arange(max(m, n)) % n] = True  # nobody is cut off altogether
        time = problem.time if self.time is None else np.minimum(problem.time, self.time)
        return problem.replace(time=np.where(is_open, time, np.inf))

    def choose(self, choice: Choice[T]) -> T:
        assert isinstance(choice, PickPath)
        if not self.player:
            return cast(T, choice.default)
        answer = self.ask(questions.path(self._table(), self.now, choice.default))
        return cast(T, [] if answer == STOP else answer)

    def report(self, event: Event) -> None:
        assert isinstance(event, Augmented)
        table, before = replace(self._table(), path=event.path), self.now
        if self.player:
            self.ask(questions.amount(table, before, event))
        _, j = event.path[-1]
        why = f"{questions.ticks(table, before, j)} {table.destinations[j]} needs more, so ship "
        moves = [
            f"{'less' if place % 2 else 'more'} on {table.route(cell)}"
            for place, cell in enumerate(event.path)
        ]
        self._say("path", why + ", ".join(moves) + ".", table)
        self.has_gone_back = self.has_gone_back or len(event.path) > 1

        self.now = event
        shipped = self.wanted - sum(event.needed)
        self.shared_state["shipped"] = plain(shipped)
        why = f"{questions.limits(table, before, event.path)}. The least is {written(event.amount)}, "
        why += "so {} of {} is now delivered.".format(*written_apart(shipped, self.wanted))
        self._say("augment", why, self._table())

    def _say(self, line: str, why: str, table: Tableau) -> None:
        self.say(line, why, table, lambda: [network(table)])

    def _table(self) -> Tableau:
        flow = np.zeros(self.problem.shape, np.result_type(*self.problem.margins()))
        for cell, amount in self.now.flow.items():
            flow[cell] = plain(amount) if amount > self.rounding else 0
        left, needed = ([written(amount) for amount in side] for side in (self.now.left, self.now.needed))
        return replace(
            self.table,
            title="" if self.time is None else f"time ≤ {show(self.time)}",
            flow=flow,
            is_open=self.is_open,
            demand=[show(amount) for amount in self.problem.demand],
            extra_margin=("left", left, "needs", needed),
            path=(),
        )
