"""The words, pictures and last question of the route-preference algorithm."""

from ...core.numbers import show
from ...core.results import Front, Plan
from ...models import RoutePreference
from ...pictures.network import network
from ...pictures.probes import Grid
from ...pictures.refs import Cell
from ...pictures.tableau import tableau_of
from ...teaching.questions import Pick, Question, refuse_if
from ...teaching.run import Event
from ...teaching.story import tell
from ...teaching.trace import Trace
from ..shared.probe_story import ProbeStory
from ..shared.probes import Probe, Row, RowFailed, RowSolved, liked_routes
from .algorithm import find_front
from .events import Sorted, Survivors


def steps(problem: RoutePreference) -> Trace:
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
        "prepare": ("Set-up", "Sort preferences and times; find p and q. Then for u = 1, …, p:"),
        "ends": (
            "Step 1",
            "Try L (q at first, then the last row's answer). If it fails, try U, the last column.",
        ),
        "halve": ("Step 2", "While U − L > 1, try K = ⌊(L + U)/2⌋: it becomes U if feasible, else L."),
        "found": ("Step 3", "kᵤ is the least feasible k. Put (u, kᵤ) in A."),
        "none": ("Remark 3.1", "If even U fails, so does every later row: stop."),
        "result": ("Set B", "Of pairs in A with equal k, keep the highest u. Their plans are the front."),
    }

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
                why = f"No time is enough at preference ≥ {show(self.mu[u - 1])}; a higher floor only closes routes."
                plans = list(self.A.values())
                self.say("none", why, charts=self.charts(None, lambda: [self.front_chart(plans)]))
            case Survivors(B) if B:
                self._survivors(B)

    def _sorted(self, event: Sorted) -> None:
        self.mu, c, p, q = event.mu, event.c, event.p, event.q
        self.grid, table = Grid(c, self.mu, "preference", p, q), self.table
        self.standing |= {
            "time_levels": c,
            "floors": self.mu,
            "floor_name": "preference",
            "p": p,
            "q": q,
            "plans": (),
        }
        n = (self.problem.demand > 0).sum()
        why = (
            f"{n} destinations need at least {n} routes. Preferences above level p = {p} ({show(self.mu[p - 1])}) "
            f"or times below level q = {q} ({show(c[q - 1], 4)}) leave fewer, so they are never tried."
        )
        self.say("prepare", why, charts=self.charts(None, lambda: [network(table, is_optional=True)]))

    def _solved(self, event: RowSolved) -> None:
        u, k = pair = event.u, event.k
        self.A[pair] = event.plan
        self.solved.append(pair)
        self.standing["plans"] = tuple(self.A.values())
        least, table = show(self.grid.limits[k - 1], 4), self.tables[pair]
        why = f"At preference ≥ {show(self.mu[u - 1])} the least time is {least}: add ({u}, {k}) to A."
        charts = self.charts(pair, lambda: [self.beside(table, u)])
        self.say("found", why, table, charts, [self.point_ref(event.plan)], answer=pair)

    def _survivors(self, B: list[Cell]) -> None:
        if self.player:
            self.ask(self._which_survive(B))
        plans, front = list(self.A.values()), Front(self.A[pair] for pair in B)
        why = (
            f"A = {{{show(list(self.A))}}} leaves B = {{{show(B)}}}, so the front is {show(front.points, 4)}."
        )
        table = tableau_of(self.problem, front[0].flow, title="The quickest plan of the front")
        self.say(
            "result", why, table, self.charts(None, lambda: [self.front_chart(plans)]), A=list(self.A), B=B
        )

    def _which_survive(self, B: list[Cell]) -> Question:
        A, grid = list(self.A), self.grid

        def judge(pairs: list[Cell]) -> str:
            for u, k in pairs:
                refuse_if(
                    (u, k) not in A,
                    f"({u}, {k}) is not in A, which holds each row's least feasible k: {show(A)}.",
                )
                refuse_if(
                    (u, k) not in B,
                    f"({u}, {k}) is dominated: ({u + 1}, {k}) is as quick and better liked. Keep the higher row.",
                )
            for u, k in B:
                refuse_if((u, k) not in pairs, f"One is missing: no higher row is as quick as column {k}.")
            return f"B = {{{show(B)}}}: each is the highest row with its k."

        cells = [(u, k) for u in range(1, len(grid.floors) + 1) for k in range(1, len(grid.limits) + 1)]
        return Question(
            "the pairs that survive",
            "The search is over. Click the pairs (u, k) that survive into B, the front.",
            Pick("probe", {cell: grid.name(*cell) for cell in cells}, "set"),
            B,
            judge,
            [
                "Look at the left end of each blue row.",
                "Where rows end in the same column, keep only the highest.",
            ],
            self.table,
            self.charts(None),
            "result",
        )
