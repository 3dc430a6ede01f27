"""The words, pictures and last question of the route-preference algorithm."""

from ...core.numbers import show, show_apart
from ...core.results import Front, Plan
from ...models import RoutePreference
from ...picture_data.network import network
from ...picture_data.probes import Grid
from ...picture_data.refs import Cell
from ...picture_data.tableau import tableau_of
from ...teaching.questions import Pick, Question, refuse_if
from ...teaching.run import Event
from ...teaching.story import tell
from ...teaching.trace import Trace
from ..shared.probe_story import ProbeStory
from ..shared.probes import Probe, Row, RowFailed, RowSolved, liked_routes
from .algorithm import find_front
from .events import Sorted, Survivors


def steps(problem: RoutePreference) -> Trace[Front]:
    """Run the algorithm of Section 3, one probe a step.

    Parameters
    ----------
    problem : RoutePreference
        Up to 400 routes.

    Returns
    -------
    Trace
        A probe's state holds ``probe = (u, k, feasible)``; the last holds ``A`` and ``B``.

    Examples
    --------
    >>> from tplib.papers.route_preference import example
    >>> steps(example()).result
    Front[(7.9, 0.5), (8.4, 0.7)]
    """
    return tell(lambda: RoutePreferenceStory(problem))


class RoutePreferenceStory(ProbeStory[RoutePreference]):
    models = (RoutePreference,)
    outline = {
        "prepare": (
            "Set-up",
            "Sort the floors and the times; find row p and column q. Then for u = 1, …, p:",
        ),
        "ends": (
            "Ends",
            "Try L (q at first, then the last row's answer). If it fails, try U, the last column.",
        ),
        "halve": ("Halve", "While U − L > 1, try k = ⌊(L + U)/2⌋: it becomes U if feasible, else L."),
        "found": ("Record", "kᵤ is the row's first feasible column. Put (u, kᵤ) on the list."),
        "none": ("Stop", "If even U fails, so does every later row: stop."),
        "result": ("Keep", "Keep the highest row for each column. Those plans are the front."),
    }
    labels = {"ends": "Step 1", "halve": "Step 2", "found": "Step 3", "none": "Remark 3.1", "result": "Set B"}

    def carry_out(self) -> Front:
        self.A: dict[Cell, Plan] = {}
        return find_front(self.problem, self)

    def row(self, u: int) -> Row:
        routes = liked_routes(self.problem, self.mu[u - 1])
        return Row(self.problem, list(self.grid.limits), u, routes, *self.problem.margins())

    def report(self, event: Event) -> None:
        match event:
            case Sorted():
                self._sorted(event)
            case Probe():
                self.tell_probe(event)
            case RowSolved():
                self._solved(event)
            case RowFailed(u):
                why = f"No time is enough at floor {show(self.mu[u - 1])}; a higher floor only closes routes."
                plans = list(self.A.values())
                self.say("none", why, charts=self.charts(None, lambda: [self.front_chart(plans)]))
            case Survivors(B) if B:
                self._survivors(B)

    def _sorted(self, event: Sorted) -> None:
        self.mu, c, p, q = event.mu, event.c, event.p, event.q
        self.grid, table = Grid(c, self.mu, "preference", p, q), self.table
        self.shared_state |= {
            "time_levels": c,
            "floors": self.mu,
            "floor_name": "preference",
            "p": p,
            "q": q,
            "plans": (),
        }
        n = (self.problem.demand > 0).sum()
        why = (
            f"{n} destinations need at least {n} routes. Floors above row p = {p} ({show(self.mu[p - 1])}) "
            f"or times before column q = {q} ({self.limit(q)}) leave fewer, so they are never tried."
        )
        self.say("prepare", why, charts=self.charts(None, lambda: [network(table, is_optional=True)]))

    def _solved(self, event: RowSolved) -> None:
        u, k = pair = event.u, event.k
        self.A[pair] = event.plan
        self.solved.append(pair)
        self.shared_state["plans"] = tuple(self.A.values())
        least, table = self.limit(k), self.tables[pair]
        why = f"Row {u}'s first feasible column is {k}: at floor {show(self.mu[u - 1])} the least time is {least}. "
        why += f"Put ({u}, {k}) on the list."
        charts = self.charts(pair, lambda: [self.beside(table, u)])
        self.say("found", why, table, charts, [self.point_ref(event.plan)], answer=pair)

    def _survivors(self, B: list[Cell]) -> None:
        if self.player:
            self.ask(self._which_survive(B))
        plans, front = list(self.A.values()), Front(self.A[pair] for pair in B)
        why = (
            f"The list is {show(list(self.A))}. The highest row for each column leaves {show(B)}, "
            f"so the front is {show_apart(front.points)}."
        )
        table = tableau_of(self.problem, front[0].flow, title="The quickest plan of the front")
        self.say(
            "result", why, table, self.charts(None, lambda: [self.front_chart(plans)]), A=list(self.A), B=B
        )

    def _which_survive(self, B: list[Cell]) -> Question:
        A = list(self.A)

        def judge(pairs: list[Cell]) -> str:
            for u, k in pairs:
                refuse_if(
                    (u, k) not in A,
                    f"({u}, {k}) is not on the list, which holds each row's first feasible column: {show(A)}.",
                )
                refuse_if(
                    (u, k) not in B,
                    f"({u}, {k}) is dominated: ({u + 1}, {k}) is as quick and better liked. Keep the higher row.",
                )
            for u, k in B:
                refuse_if((u, k) not in pairs, f"One is missing: no higher row is as quick as column {k}.")
            return f"{show(B)}: each is the highest row for its column."

        return Question(
            kind="the pairs that survive",
            text="The search is over. Click the pairs (u, k) on the list that survive into the front.",
            form=Pick("probe", self.probe_names, "set"),
            default=B,
            judge=judge,
            hints=[
                "Look at the left end of each blue row.",
                "Where rows end in the same column, keep only the highest.",
            ],
            tableau=self.table,
            charts=self.charts(None),
            line="result",
        )
