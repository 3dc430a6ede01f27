"""The words and pictures of the paper's halving on R."""

import math
from collections.abc import Sequence

from ...core.numbers import show, show_distinct
from ...core.results import Front, Plan, Shipments
from ...flow.frontier import Vertex
from ...models import RandomCost
from ...models.base import normal_quantile
from ...picture_data.chart import ORANGE, RED, Chart
from ...picture_data.tableau import tableau_of
from ...teaching.questions import one_of
from ...teaching.story import Story, tell
from ...teaching.trace import Charts, Trace
from .algorithm import bisect, least_budget
from .pictures import add_tie_line, budget_of, plane, spot, twice_root
from .questions import money
from .story import described


def bisection_steps(problem: RandomCost) -> Trace[Plan]:
    """Run the paper's halving on R on all open routes. It is a heuristic, and can stop at a wrong plan.

    Parameters
    ----------
    problem : RandomCost
        Up to 400 routes.

    Returns
    -------
    Trace
        Its result is the one `Plan` at which the method stops. The last state holds ``rival``, the
        (mean, variance) of a best plan.

    Examples
    --------
    >>> from tplib.papers.random_cost import counterexample
    >>> bisection_steps(counterexample()).result, counterexample().solve()
    (Plan(budget 10, preference 1), Front[(7, 1)])
    """
    return tell(lambda: BisectionStory(problem))


class BisectionStory(Story[RandomCost]):
    models = (RandomCost,)
    outline = {
        "prepare": ("Bracket", "2√V lies between its values for the steadiest plan and the cheapest."),
        "vertex": (
            "Solve Pᴿ",
            "Try the low end, then midpoints: R becomes the low end if R < 2√V, else the high.",
        ),
        "stop": ("Stop", "Stop when R = 2√V, or when both ends give the same vertex."),
    }
    labels = {"stop": "Theorem 1"}

    def carry_out(self) -> Plan | None:
        problem, self.K = self.problem, normal_quantile(self.problem.alpha)
        frontier = problem.frontier(problem.is_open)
        if frontier is None:
            return None
        self.frontier, self.ends = frontier, [frontier.vertex((0, 1)), frontier.vertex((1, 0))]
        low, high = map(twice_root, self.ends)
        self.found: dict[float, Vertex] = {}  # by 2√V
        self.shared_state["k"] = 1
        self.say(
            "prepare", f"R is sought between {show(low, 4)} and {show(high, 4)}.", charts=self._plane(None)
        )

        R = bisect(low, high, self._twice_root)
        vertex, best = self.found[R], least_budget(frontier, self.K)
        plan = problem.plan_of(Shipments.of(vertex.flow))
        own, least = money(plan.point[0], budget_of(best, self.K))
        reason = f"R = 2√V = {show(R, 4)}"
        if not any(math.isclose(step.state.get("R", -1), R) for step in self.steps):
            reason = f"Both ends give one vertex, and so does its own {reason}"
        why = f"{reason}. The method stops with budget {own}. "
        if math.isclose(budget_of(best, self.K), plan.point[0]):
            why += "That is optimal."
        else:
            why += f"That is wrong: another plan has {least}."
        self.say("stop", why, tableau_of(problem, plan.flow), self._plane(vertex, best), rival=spot(best))
        return plan

    def is_worth_playing(self, result: Plan | Front | None) -> bool:
        return result is not None and len(self.found) > 1

    def _twice_root(self, R: float) -> float:
        vertex = self.frontier.vertex((R, self.K) if self.K else (1, 0))
        root, table = twice_root(vertex), tableau_of(self.problem, vertex.flow)
        self.found[root] = vertex
        tried, twice = show_distinct(R, R if math.isclose(R, root) else root, digits=4)
        opening = f"R = {tried} gives {described(vertex, self.K)}"
        right = "R is right" if math.isclose(R, root) else "R is too low" if root > R else "R is too high"
        verdict = f"2√V = {twice}, so {right}."
        if self.player:
            question = one_of(
                kind="halving",
                text=f"{opening} How does R stand to 2√V?",
                options=("R is too low", "R is right", "R is too high"),
                right=right,
                why=verdict,
                hints=["Look at the variance.", "Work out 2√V, and compare R with it."],
                tableau=table,
                charts=self._plane(vertex),
                line="vertex",
            )
            self.ask(question)
        self.say("vertex", f"{opening} {verdict}", table, self._plane(vertex), R=R, vertex=spot(vertex))
        return root

    def _plane(self, now: Vertex | None, best: Vertex | None = None) -> Charts:
        shown = {spot(vertex): vertex for vertex in [*self.ends, *self.found.values(), *filter(None, [best])]}

        def draw() -> Sequence[Chart]:
            is_wrong = now and best and spot(now) != spot(best)
            chart = plane(
                dict(enumerate(shown.values())), self.K, [now, best] if now and best and is_wrong else ()
            )
            if now:
                add_tie_line(chart, now)
                chart.rings([spot(now)], RED, key="this step")
            if best:
                chart.rings([spot(best)], ORANGE, 17, "D", "optimum")
            return [chart]

        return draw
