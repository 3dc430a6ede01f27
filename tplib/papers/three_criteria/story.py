"""The words, pictures and last question of the layer method."""

from collections.abc import Sequence
from dataclasses import replace

from ...core.numbers import show
from ...core.results import Front, Plan, covers, dense
from ...models import ThreeCriteria
from ...models.base import explain
from ...pictures.chart import Chart
from ...pictures.overview import item_list
from ...pictures.probes import Grid
from ...pictures.refs import ref
from ...pictures.tableau import tableau_of
from ...teaching.questions import Pick, Question, refuse_if
from ...teaching.run import Event
from ...teaching.story import tell
from ...teaching.trace import Trace
from ..shared.probe_story import ProbeStory
from ..shared.probes import Probe, Row, RowFailed, liked_routes
from .algorithm import find_front
from .events import Filtered, Floors, Layer


def steps(problem: ThreeCriteria, detail: bool = False) -> Trace:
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
    outline = {
        "prepare": ("Set-up", "Sort the preferences. For each floor, from the lowest up:"),
        "ends": (
            "Ends",
            "With the easiest quantities, try L (1, then the last row's answer); if it fails, U, the last.",
        ),
        "halve": ("Halve", "Halve between L and U, to find the time at which the layer begins."),
        "layer": ("Layer", "Close the routes below the floor, and find the (time, satisfaction) front."),
        "none": ("Stop", "If there is no plan, higher floors have none either."),
        "result": ("Filter", "Keep the plans that no other dominates in all three objectives."),
    }

    def __init__(self, problem: ThreeCriteria, detail: bool) -> None:
        super().__init__(problem)
        self.detail = detail
        self.leaders: list[Plan] = []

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
                self.standing["plans"] = ()
                named = show(floors) if len(floors) <= 20 else f"{len(floors)} values"
                self.say("prepare", f"A plan's preference is one of {named}.")
            case Probe():
                self.tell_probe(event, self.detail)
            case Layer(u, k, plans):
                self.solved.append((u, k))
                for plan in plans:
                    self._candidate(plan, self.floors[u - 1])
            case RowFailed(u):
                self._empty_layer(u)
            case Filtered(front) if front:
                if self.player:
                    self.ask(self._which_survive(front))
                why = f"Of {len(self.candidates)} candidates, these remain: {show(front.points[:8], 4)}"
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
        rival = next((other for other in self.leaders if covers(other, plan)), None)
        if rival is None:
            beaten = [other.point for other in self.leaders if covers(plan, other)]
            self.leaders = [other for other in self.leaders if other.point not in beaten] + [plan]
            news = f"It dominates {show(beaten[:3], 4)}." if beaten else "Nothing dominates it so far."
        elif covers(plan, rival):
            news = "An earlier plan has the same point."
        else:
            news = f"{show(rival.point, 4)} dominates it."
        why = f"Floor {show(floor)} gives (time, preference, satisfaction) = {show(plan.point, 4)}. {news}"
        routes = liked_routes(self.problem, floor)
        table = tableau_of(self.problem, plan.flow, title=f"Preference ≥ {show(floor)}", is_open=routes)
        refs = [self.point_ref(plan)]
        self.standing["plans"] = plans = tuple(self.candidates)
        self.say("layer", why, table, lambda: self._pool(plans, plan), refs, pair=plan.point)

    def _empty_layer(self, u: int) -> None:
        problem, floor, probe = (
            self.problem,
            show(self.floors[u - 1]),
            self.row(u).probe(len(self.grid.limits)),
        )
        assert probe.cut
        reason = explain(probe.cut, problem.sources, problem.destinations, probe.supply, probe.demand)
        table = tableau_of(problem, dense(probe.flow), title=f"Preference ≥ {floor}", is_open=probe.is_open)
        table = replace(table, supply=probe.supply, demand=probe.demand, short=probe.cut, marked=())
        self.say("none", f"At floor {floor} no plan has satisfaction above 0: {reason}", table)

    def _which_survive(self, front: Front) -> Question:
        firsts = {plan.point: place for place, plan in reversed(list(enumerate(self.candidates)))}
        plans = {place: self.candidates[place] for place in sorted(firsts.values())}
        names = {place: show(plan.point, 4) for place, plan in plans.items()}
        rivals = {
            place: [
                names[k]
                for k, other in plans.items()
                if covers(other, plan) and (k < place or not covers(plan, other))
            ]
            for place, plan in plans.items()
        }

        def judge(places: list[int]) -> str:
            for place in places:
                refuse_if(
                    rivals[place],
                    f"{names[place]} is dominated by {''.join(rivals[place][:1])}: compare all three.",
                )
            for place in plans:
                refuse_if(
                    not rivals[place] and place not in places,
                    f"You left out {names[place]}. Each other candidate is worse than it in some objective.",
                )
            return f"The front is {show(front.points, 4)}."

        items = [
            (names[place], ref("point", place), f"{names[place]}: {plan}") for place, plan in plans.items()
        ]
        return Question(
            "the plans that survive",
            "Each floor's layer has been solved as in lesson 2. Here are the candidates, as (time, "
            "preference, satisfaction). Click those that survive the filter.",
            Pick("point", names, "set"),
            [place for place in plans if not rivals[place]],
            judge,
            [
                "Compare two candidates at a time, in the list.",
                "One goes only if another is no slower, no less liked and no less satisfying.",
            ],
            self.table,
            lambda: [item_list("Candidates", items), self.front_chart(list(plans.values()), is_judged=False)],
            "result",
        )
