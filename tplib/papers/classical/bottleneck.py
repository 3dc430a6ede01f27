"""The least time, by the halving of lesson 1 on a grid of one row."""

from ...core.numbers import show
from ...core.results import Front, Plan
from ...models import Bottleneck
from ...picture_data.probes import Grid
from ...teaching.run import Event
from ...teaching.story import tell
from ...teaching.trace import Trace
from ..route_preference.algorithm import least_feasible
from ..shared.probe_story import ProbeStory
from ..shared.probes import Probe, Row, time_levels


def bottleneck_steps(problem: Bottleneck) -> Trace[Plan]:
    """Find the least time by halving over the route times.

    Parameters
    ----------
    problem : Bottleneck
        Up to 400 routes.

    Returns
    -------
    Trace
        A probe's state holds ``probe = (1, k, feasible)``.

    Examples
    --------
    >>> bottleneck_steps(Bottleneck([[4, 6], [5, 3]], [30, 20], [25, 25])).result
    Plan(time 6)
    """
    return tell(lambda: BottleneckStory(problem))


class BottleneckStory(ProbeStory[Bottleneck]):
    models = (Bottleneck,)
    outline = {
        "ends": (
            "Ends",
            "Number the route times 1, 2, … from the least. Try the first (L), then the last (U).",
        ),
        "halve": (
            "Halve",
            "Try k = ⌊(L + U)/2⌋: it becomes U if all demand can be met in that time, else L.",
        ),
        "found": ("Optimal", "When L and U are neighbours, U is the least time."),
    }

    def carry_out(self) -> Plan | None:
        self.grid = Grid(time_levels(self.problem))
        self.shared_state["time_levels"] = self.grid.limits
        row = self.row(1)
        row.run = self
        k = least_feasible(1, len(row.c), row.is_feasible)
        if k is None:
            return None
        self.solved.append((1, k))
        plan, table = row.plan(k), self.tables[1, k]
        why = f"No lower limit is feasible, so the least time is {show(plan.point[0])}."
        self.say("found", why, table, self.charts((1, k), lambda: [self.beside(table, 1)]))
        return plan

    def row(self, u: int) -> Row:
        return Row(self.problem, list(self.grid.limits), u, self.problem.is_open, *self.problem.margins())

    def report(self, event: Event) -> None:
        if isinstance(event, Probe):
            self.tell_probe(event)

    def is_worth_playing(self, result: Plan | Front | None) -> bool:
        return list(self.made.values()).count(False) > 1
