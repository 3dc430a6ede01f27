"""The words and pictures of the layer method."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial

from ...core.numbers import digits_apart, show, show_apart
from ...core.results import Front, Plan, covers, dense
from ...models import ThreeCriteria
from ...models.base import explain
from ...picture_data.chart import Chart
from ...picture_data.overview import item_list
from ...picture_data.probes import Grid
from ...picture_data.refs import ref
from ...picture_data.tableau import tableau_of
from ...teaching.run import Event
from ...teaching.story import tell
from ...teaching.trace import Trace
from ..flexible_quantities.algorithm import rounded, satisfaction_levels
from ..flexible_quantities.questions import highest_levels
from ..shared.probe_story import ProbeStory
from ..shared.probes import Probe, Row, RowFailed, liked_routes
from . import questions
from .algorithm import find_front
from .events import Filtered, Floors, Layer

MOST_LEVELS = 6  # that a game asks about, for each floor


def steps(problem: ThreeCriteria, detail: bool = False) -> Trace[Front]:
    """Build the front layer by layer, one candidate plan a step.

    Parameters
    ----------
    problem : ThreeCriteria
        Up to 400 routes.
    detail : bool
        Also give a step to each probe that finds where a layer begins.

    Returns
    -------
    Trace
        A candidate's state holds its point as ``pair``, and all so far as ``plans``.

    Examples
    --------
    >>> from tplib.papers.three_criteria import example
    >>> steps(example()).result
    Front[(5.8, 0.5, 1/4), (7.9, 0.5, 1/2), (8.4, 0.7, 1/6)]
    """
    return tell(lambda: LayerStory(problem, detail))


class LayerStory(ProbeStory[ThreeCriteria]):
    models = (ThreeCriteria,)

    def __init__(self, problem: ThreeCriteria, detail: bool) -> None:
        super().__init__(problem)
        self.detail = detail
        self.leaders: list[Plan] = []
        probing = {
            "ends": (
                "Ends",
                "At the lowest level, try L (1, then the last row's answer); if it fails, try U.",
            ),
            "halve": ("Halve", "Halve between L and U, to find the time at which the layer begins."),
        }
        self.outline = {
            "prepare": ("Set-up", "Sort the preferences. For each floor, from the lowest up:"),
            **(probing if detail else {}),
            "layer": (
                "Layer",
                "Close the routes below it. Find each level's least time; keep each time's highest level.",
            ),
            "none": ("Stop", "If there is no plan, higher floors have none either."),
            "result": (
                "Filter",
                "Where layers share a pair, keep the highest floor: it dominates the others.",
            ),
        }

    def carry_out(self) -> Front:
        return find_front(self.problem, self)

    def is_worth_playing(self, result: Plan | Front | None) -> bool:
        """The filter must have more than repeats to drop."""
        return isinstance(result, Front) and 1 < len(result) < len({plan.point for plan in self.candidates})

    def row(self, u: int) -> Row:
        routes = liked_routes(self.problem, self.floors[u - 1])
        return Row(self.problem, list(self.grid.limits), u, routes, *self.problem.margins())

    def report(self, event: Event) -> None:
        match event:
            case Floors(floors, c):
                self.floors, self.grid = floors, Grid(c, floors, "preference", len(floors))
                self.shared_state["plans"] = ()
                named = show(floors) if len(floors) <= 20 else f"{len(floors)} values"
                self.say("prepare", f"A plan's preference is one of {named}.")
            case Probe() if self.detail:
                self.tell_probe(event, is_asked=False)
            case Layer(u, k, plans):
                if self.player:
                    self._ask_for_layer(u, plans)
                self.solved.append((u, k))
                for plan in plans:
                    self._candidate(plan, self.floors[u - 1])
            case RowFailed(u):
                if self.player:
                    self._ask_for_layer(u, [])
                self._empty_layer(u)
            case Filtered(front) if front:
                if self.player:
                    draw = partial(self.front_chart, is_judged=False)
                    self.ask(questions.front_points(self.candidates, tableau_of(self.problem), draw))
                why = f"Of {len(self.candidates)} candidates, these remain: {show_apart(front.points[:8])}"
                why += f" and {len(front) - 8} more." if len(front) > 8 else "."
                table = tableau_of(self.problem, front[0].flow, title="The quickest plan of the front")
                self.say("result", why, table, lambda: self._pool(self.candidates))

    def _pool(self, plans: Sequence[Plan], chosen: Plan | None = None) -> list[Chart]:
        """List the candidates beside their plot, where a dominated one lies hidden under the one that beats it."""
        kept, items, seen = set(Front(plans).points), [], set()
        for place, plan in enumerate(plans):
            words = show(plan.point, 4)
            if plan.point in seen:
                words += ": repeat"
            elif plan.point not in kept:
                words += ": dominated"
            seen.add(plan.point)
            items.append((words, ref("point", place), str(plan)))
        listed = item_list("Candidates" if len(items) <= 10 else "Latest candidates", items[-10:])
        listed.is_optional = True
        return [listed, self.front_chart(plans, chosen)]

    def _candidate(self, plan: Plan, floor: float) -> None:
        digits = digits_apart([other.point for other in (plan, *self.leaders)], 4)
        rival = next((other for other in self.leaders if covers(other, plan)), None)
        if rival is None:
            beaten = [other.point for other in self.leaders if covers(plan, other)]
            self.leaders = [other for other in self.leaders if other.point not in beaten] + [plan]
            news = f"It dominates {show(beaten[:3], digits)}." if beaten else "Nothing dominates it so far."
        elif covers(plan, rival):
            news = "An earlier plan has the same point."
        else:
            news = f"{show(rival.point, digits)} dominates it."
        why = (
            f"Floor {show(floor)} gives (time, preference, satisfaction) = {show(plan.point, digits)}. {news}"
        )
        routes = liked_routes(self.problem, floor)
        table = tableau_of(self.problem, plan.flow, title=f"Floor {show(floor)}", is_open=routes)
        refs = [self.point_ref(plan)]
        self.shared_state["plans"] = plans = tuple(self.candidates)
        self.say("layer", why, table, lambda: self._pool(plans, plan), refs, pair=plan.point)

    def _empty_layer(self, u: int) -> None:
        problem, floor = self.problem, show(self.floors[u - 1])
        probe = self.row(u).probe(len(self.grid.limits))
        assert probe.cut
        reason = explain(probe.cut, problem.sources, problem.destinations, probe.supply, probe.demand)
        table = tableau_of(problem, dense(probe.flow), title=f"Floor {floor}", is_open=probe.is_open)
        table = replace(table, supply=probe.supply, demand=probe.demand, short=probe.cut, marked=())
        self.say("none", f"At floor {floor} no plan has satisfaction above 0: {reason}", table)

    def _ask_for_layer(self, u: int, plans: Sequence[Plan]) -> None:
        """Have the student close routes, find each level's least time, and keep the highest level for each time."""
        problem, floor = self.problem, self.floors[u - 1]
        is_open = liked_routes(problem, floor)
        if u > 1:
            self.ask(questions.closing(problem, floor, liked_routes(problem, self.floors[u - 2]), is_open))
        rows = []
        for level in self._levels_to_ask([plan.point[2] for plan in plans]):
            time = min((plan.point[0] for plan in plans if plan.point[2] >= level), default=None)
            if (
                time is None or rounded(problem, level)[1].any()
            ):  # else nothing is shipped, and no route has the time
                self.ask(questions.level_time(problem, floor, is_open, level, time))
            if time is None:
                break
            rows.append((time, level))
        if len(rows) > 1:
            table = tableau_of(problem, title=f"Floor {show(floor)}", is_open=is_open)
            self.ask(highest_levels(rows, table, "layer"))

    def _levels_to_ask(self, tips: list[Fraction]) -> list[Fraction]:
        """Return the levels whose rounded supplies cover the demands; of very many, only those that matter."""
        widths = self.problem.widths
        if max(widths) <= 100:
            totals = {level: rounded(self.problem, level) for level in satisfaction_levels(widths)}
            levels = [level for level, (supply, demand) in totals.items() if supply.sum() >= demand.sum()]
            if 0 < len(levels) <= MOST_LEVELS:
                return levels
        return sorted(tips) or [Fraction(1, max(*widths, 1))]
