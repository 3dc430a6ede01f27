"""The words and pictures of Algorithm 2."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby
from operator import itemgetter

from ...core.errors import InputError
from ...core.numbers import show_apart
from ...core.results import Front, Plan
from ...models import FlexibleQuantities
from ...models.flexible_quantities import Ranged
from ...picture_data.chart import Chart
from ...picture_data.memberships import memberships
from ...picture_data.probes import Grid
from ...picture_data.tableau import Tableau, tableau_of
from ...teaching.run import Event
from ...teaching.story import tell
from ...teaching.trace import Charts, Trace
from ..shared.probe_story import ProbeStory
from ..shared.probes import Probe, Row, RowFailed, RowSolved
from . import questions
from .algorithm import find_front, rounded
from .events import Levels, Rounded, Updated

MAX_LEVELS = 5000
MOST_LISTED = 10


def steps(problem: FlexibleQuantities) -> Trace[Front]:
    """Run Algorithm 2, with Algorithm 1 inside it, one probe a step.

    Parameters
    ----------
    problem : FlexibleQuantities
        Up to 400 routes, and ranges whose different widths total 5,000 at most: every level is visited.

    Returns
    -------
    Trace
        States hold ``floors`` (the levels), ``mu_bar``, ``h`` and ``plans`` (the list).

    Examples
    --------
    >>> from tplib.papers.flexible_quantities import example
    >>> steps(example()).result
    Front[(5.8, 1/4), (7.9, 1/2)]
    """
    return tell(lambda: FlexibleStory(problem))


def explorer_charts(problem: Ranged, plan: Plan | None) -> Sequence[Chart]:
    """Draw a plan's totals on the membership functions."""
    if plan is None:
        return [memberships(problem, None, None)]
    return [memberships(problem, plan.flow, plan.objectives["satisfaction"])]


class FlexibleStory(ProbeStory[FlexibleQuantities]):
    models = (FlexibleQuantities,)
    outline = {
        "prepare": (
            "Set-up",
            "Find the levels that remain after rounding. Start an empty list, at u = 1.",
        ),
        "ends": (
            "Ends",
            "Round the quantities for row u's level. Try L. If it fails, try U, the last column.",
        ),
        "halve": (
            "Halve",
            "While U − L > 1, try k = ⌊(L + U)/2⌋: it becomes U if feasible, else L.",
        ),
        "found": (
            "Record",
            "kᵤ is the row's first feasible column; its plan is this level's plan.",
        ),
        "update": ("Keep", "Keep the highest level for each time."),
        "next": ("Next", "Stop after the last level that remains. Otherwise go up one row."),
    }
    labels = {
        "prepare": "Alg. 2, Step 1",
        "ends": "Alg. 1, Step 1",
        "halve": "Alg. 1, Step 2",
        "found": "Alg. 1, Steps 3–4",
        "update": "Alg. 2, Step 2",
        "next": "Alg. 2, Step 3",
    }

    def carry_out(self) -> Front:
        if (count := sum(set(self.problem.widths))) > MAX_LEVELS:
            raise InputError(
                f"These ranges give up to {count:,} satisfaction levels; the limit for a step-by-step "
                f"trace is {MAX_LEVELS:,}. solve() takes ranges of any width."
            )
        self.NDT: list[Plan] = []
        front = find_front(self.problem, self)
        if self.player and len(self.solved) > 1:
            rows = [(self.grid.limits[k - 1], self.mu[u - 1]) for u, k in self.solved]
            if len(rows) > MOST_LISTED:  # list the last two levels of each time
                rows = [row for _, same in groupby(rows, key=itemgetter(0)) for row in list(same)[-2:]]
            self.ask(questions.highest_levels(rows, tableau_of(self.problem), "update"))
        return front

    def row(self, u: int) -> Row:
        supply, demand = rounded(self.problem, self.mu[u - 1])
        return Row(self.problem, list(self.grid.limits), u, self.problem.is_open, supply, demand)

    def beside(self, table: Tableau, u: int) -> Chart:
        chart = memberships(self.problem, table.flow, self.mu[u - 1])
        chart.is_optional = True
        return chart

    def report(self, event: Event) -> None:
        match event:
            case Levels():
                self._levels(event)
            case Rounded(u):
                self.shared_state["level"] = self.mu[u - 1]
                if self.player:
                    question = questions.quantities(self.problem, event, self.mu[u - 1])
                    self.ask(question)
                    self.table = replace(question.tableau, supply=event.supply, demand=event.demand)
            case Probe():
                self.tell_probe(event)
            case RowFailed(u):
                why = f"No time is enough at satisfaction {self.mu[u - 1]}, and higher levels ask more: stop."
                self.say("next", why, charts=self._with_front())
            case RowSolved(u, k):
                self.solved.append((u, k))
                table = self.tables[u, k]
                why = f"At satisfaction ≥ {self.mu[u - 1]} the least time is {self.limit(k)}."
                self.say(
                    "found", why, table, self.charts((u, k), lambda: [self.beside(table, u)]), answer=(u, k)
                )
            case Updated():
                self._updated(event)

    def _levels(self, event: Levels) -> None:
        self.mu, self.h = event.mu, event.h
        self.grid = Grid(event.c, event.mu, "satisfaction", event.h)
        self.shared_state |= {"time_levels": event.c, "floors": event.mu, "floor_name": "satisfaction"}
        self.shared_state |= {"mu_bar": event.mu_bar, "h": event.h, "plans": ()}
        why = (
            f"There are {len(event.mu)} levels. Demand outgrows supply above the ceiling, {event.mu_bar}, and after "
            f"rounding to whole units the first {event.h} levels remain."
        )
        table = self.table
        self.say("prepare", why, charts=self.charts(None, lambda: [self.beside(table, 1)]))

    def _updated(self, event: Updated) -> None:
        u, plan, level, table = event.u, event.plan, self.mu[event.u - 1], self.table
        dropped = [old.point for old in self.NDT if old not in event.NDT]
        self.NDT, self.shared_state["plans"] = event.NDT, tuple(event.NDT)
        if plan not in event.NDT:
            outcome, refs = (
                f"which is above {level}. That higher level will take no longer, so the point waits for its turn",
                [],
            )
        else:
            outcome, refs = "its own level, so it is added", [self.point_ref(plan)]
        if dropped:
            outcome += f" and {show_apart(dropped)} is dropped"
        kept = [plan.point for plan in event.NDT]
        listed = show_apart(kept) if len(kept) <= 6 else f"…, {show_apart(kept[-5:])}"
        why = (
            f"This level's plan has satisfaction {plan.point[1]}, {outcome}. The list is {listed or 'empty'}."
        )
        self.say("update", why, table, self.charts(self.solved[-1], lambda: [self.beside(table, u)]), refs)
        if u == self.h:
            why = f"That was the last level that remains, so the front is {listed}."
        else:
            why = f"Next is level {self.mu[u]}, from L = {self.solved[-1][1]}."
        self.say("next", why, charts=self._with_front())

    def _with_front(self) -> Charts:
        plans = self.NDT
        return self.charts(self.solved[-1] if self.solved else None, lambda: [self.front_chart(plans)])
