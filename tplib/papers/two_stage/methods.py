"""The words of each of the three methods."""

from math import inf

from ...core.numbers import at_most, show
from ...core.results import TwoStageFront
from ...models import TwoStageInterval, TwoStageSurplus
from ...picture_data.table import Table
from ...teaching.run import Event
from ...teaching.story import tell
from ...teaching.trace import Trace
from .algorithm import one_way_method, stage_two_bound, surplus_method, two_way_method
from .events import Pair, Squeezed, Subproblem, Tightened
from .expanded import STAGE
from .questions import GO_ON, STOP_HERE, TURN, lower_bound, turning_limit
from .story import TwoStageStory

_DOUBLED = (
    "Rows marked I hold the minimums, which may not go to the dummy. Rows marked II hold what may follow."
)
_NO_PLAN = "The last round leaves no plan, and closing more cells cannot help."
_TOTALS = "Even if the total rises, it may fall again."


def surplus_steps(problem: TwoStageSurplus, *, ask_times: bool = False) -> Trace[TwoStageFront]:
    """Run the algorithm of Section 2.3, one subproblem a step.

    Parameters
    ----------
    problem : TwoStageSurplus
        Up to 400 routes.
    ask_times : bool
        Have a game ask for each subproblem's least time before it shows the plan.

    Returns
    -------
    Trace
        States hold the ``subproblem``'s name, its ``pair``, and the ``plans`` recorded so far.

    Examples
    --------
    >>> surplus_steps(TwoStageSurplus([[2], [5]], supply=[10, 10], demand=[10])).result
    Front[(2, 5), (5, 2)]
    """
    return tell(lambda: SurplusStory(problem, ask_times))


def two_way_steps(problem: TwoStageInterval, *, ask_times: bool = False) -> Trace[TwoStageFront]:
    """Run the algorithm of Section 3.1.4, one subproblem a step.

    Parameters
    ----------
    problem : TwoStageInterval
        Up to 400 routes.
    ask_times : bool
        Have a game ask for each subproblem's least time before it shows the plan.

    Returns
    -------
    Trace
        As from `surplus_steps`.
    """
    return tell(lambda: TwoWayStory(problem, ask_times))


def one_way_steps(problem: TwoStageInterval, *, ask_times: bool = False) -> Trace[TwoStageFront]:
    """Run the procedure of Section 3.2.3, one subproblem a step.

    Parameters
    ----------
    problem : TwoStageInterval
        Up to 400 routes.
    ask_times : bool
        Have a game ask for each subproblem's least time before it shows the plan.

    Returns
    -------
    Trace
        As from `surplus_steps`.
    """
    return tell(lambda: OneWayStory(problem, ask_times))


def subproblems(trace: Trace) -> Table:
    """List the subproblems that a run solved.

    Parameters
    ----------
    trace : Trace
        The run of any of the three methods.

    Returns
    -------
    Table
        Each one's step, name and pair; None if it has no plan.
    """
    solved = [step for step in trace if "subproblem" in step.state]
    rows = [(step.label, step.state["subproblem"], step.state.get("pair")) for step in solved]
    return Table(["step", "subproblem", "(T₁, T₂)"], rows)


class SurplusStory(TwoStageStory):
    models = (TwoStageSurplus,)
    outline = {
        "prepare": ("Set-up", "Add a dummy column for the surplus, and find the bound on stage II."),
        "first": ("Start", "Make stage I as quick as possible; read off T₂."),
        "next": (
            "Round",
            "Close dummy cells of time ≥ T₂, and routes of time ≥ best total − the bound; solve again.",
        ),
        "best": (
            "Stop",
            "When T₂ reaches the bound, or no plan is left, take the recorded pair of least total.",
        ),
    }
    labels = {"first": "Initial Step", "next": "General Step", "best": "Terminal Step"}

    def search(self) -> None:
        assert isinstance(self.problem, TwoStageSurplus)
        self.bound = stage_two_bound(self.problem)
        why = "What goes to the dummy is left for stage II, and takes its row's quickest route. "
        if self.bound < inf:
            if self.player:
                self.ask(lower_bound(self.bound, self.expanded.blank))
            why += f"So stage II takes at least {show(self.bound)}, whatever stage I does: that is the bound."
        self.say("prepare", why)
        surplus_method(self.problem, self)

    def report(self, event: Event) -> None:
        assert isinstance(event, Subproblem)
        if self.last is None:
            self.tell_solved("first", "P*", "Round 1", "make stage I as quick as possible", event)
            return
        routes, leftovers = event.below
        name, best = f"P*({show(leftovers)})", min(sum(plan.point) for plan in self.recorded)
        rule = (
            f"dummy cells of time {show(leftovers)} or more, and routes of "
            f"{show(best)} − {show(self.bound)} = {show(routes)} or more (the best total less the bound)"
        )
        self.ask_way_on(GO_ON)
        title = f"Round {len(self.recorded) + 1}"
        self.ask_closed("next", title, (routes, leftovers), rule)
        self.tell_solved("next", name, title, f"close {rule}", event)

    def why_on(self, way: str) -> str:
        if not (self.last and self.last.plan):
            return _NO_PLAN
        T2 = show(self.last.plan.point[1])
        if way == STOP_HERE:
            return f"T₂ = {T2} has reached the bound, and stage I can only get slower."
        return f"T₂ = {T2} is still above the bound, {show(self.bound)}. {_TOTALS}"


class OneWayStory(TwoStageStory):
    models = (TwoStageInterval,)
    outline = {
        "prepare": ("Set-up", "Give each source a row per stage, and add a dummy column."),
        "first": ("Start", "Leave stage I free, and make stage II as quick as possible."),
        "next": ("Round", "Do the same, with stage I forced below its last time."),
        "best": ("Stop", "When no plan is left, take the recorded pair of least total."),
    }
    labels = {"first": "Initial Step", "next": "General Step", "best": "Terminal Step"}

    def search(self) -> None:
        self.say("prepare", _DOUBLED)
        assert isinstance(self.problem, TwoStageInterval)
        one_way_method(self.problem, self)

    def report(self, event: Event) -> None:
        assert isinstance(event, Subproblem)
        if self.last is None:
            self.tell_solved(
                "first", "CP", "Round 1", "stage I is free; make stage II as quick as possible", event
            )
            return
        limit = event.below[0]
        name, rule = f"CP{len(self.recorded)}", f"stage I cells of time {show(limit)} or more"
        self.ask_way_on(GO_ON)
        title = f"Round {len(self.recorded) + 1}"
        self.ask_closed("next", title, (limit, inf), rule)
        self.tell_solved("next", name, title, f"close {rule}, and make stage II as quick as possible", event)

    def why_on(self, way: str) -> str:
        if not (self.last and self.last.plan):
            return _NO_PLAN
        if way == STOP_HERE:
            return "Stage I takes no time, so it cannot be forced lower."
        return f"The last round had a plan, so try stage I below {show(self.last.plan.point[0])}. {_TOTALS}"


class TwoWayStory(TwoStageStory):
    models = (TwoStageInterval,)
    ways_on = (GO_ON, TURN, STOP_HERE)
    outline = {
        "prepare": OneWayStory.outline["prepare"],
        "first": (
            "Start",
            "Make the slower stage as quick as possible. Tighten the other, and record the pair.",
        ),
        "same": (
            "Squeeze",
            "Squeeze the quicker stage lower, tighten it, record; repeat until no plan or time is left.",
        ),
        "turn": (
            "Turn",
            "Turn round, and squeeze the other stage below the first recorded pair's smaller time.",
        ),
        "other": ("Go on", "Go on squeezing that stage lower, and tightening it."),
        "best": ("Stop", "Take the recorded pair of least total."),
    }
    labels = {"first": "Step 1", "same": "Step 2", "turn": "Step 3", "other": "Step 4", "best": "Step 5"}

    def search(self) -> None:
        self.say("prepare", _DOUBLED)
        self.line, self.stage = "first", 0  # the line under way, and the stage that is being forced down
        assert isinstance(self.problem, TwoStageInterval)
        two_way_method(self.problem, self)

    def report(self, event: Event) -> None:
        match event:
            case Squeezed(_, solved) if self.last is None:
                self.tell_solved(
                    "first", "P", "Start", "make the slower stage as quick as possible", solved, keep=False
                )
            case Squeezed(stage, solved):
                self._squeezed(stage, solved)
            case Tightened(stage, pair, solved):
                self._tightened(stage, pair, solved)

    def _squeezed(self, stage: int, solved: Subproblem) -> None:
        limit = solved.below[stage]
        self.ask_way_on(GO_ON if stage == self.stage else TURN)
        if stage != self.stage:
            self.line = "turn"
            if self.player:
                first = next(iter(self.recorded))
                self.ask(turning_limit(first, stage, self.recorded[first], self.recorded_chart(first)))
        else:
            self.line = "same" if self.line in ("first", "same") else "other"
        self.stage = stage
        name, rule = f"P_{'UL'[stage]}({show(limit)})", f"{STAGE[stage]} cells of time {show(limit)} or more"
        title = f"Squeeze {STAGE[stage]} below {show(limit)}"
        self.ask_closed(self.line, title, solved.below, rule)
        task = f"close {rule}, and make {STAGE[1 - stage]} as quick as possible"
        self.tell_solved(self.line, name, title, task, solved, keep=False)

    def _tightened(self, stage: int, pair: Pair, solved: Subproblem) -> None:
        self.stage = stage
        task = f"hold the stages within {show(pair)}, and make {STAGE[stage]} as quick as possible"
        name = f"CP_{'UL'[stage]}{show(pair)}"
        self.tell_solved(self.line, name, f"Tighten {STAGE[stage]}", task, solved)

    def why_on(self, way: str) -> str:
        if not self.recorded:
            return _NO_PLAN
        forced, other = STAGE[self.stage], STAGE[1 - self.stage]
        if way == GO_ON:
            return f"There may be a plan with a quicker {forced} still. {_TOTALS}"
        if not (self.last and self.last.plan):
            end = f"No plan has a quicker {forced}."
        elif at_most(self.last.plan.point[self.stage], min(self.expanded.levels)):
            end = f"No route is quicker than {forced} already is."
        else:
            end = f"Every route is open to {other} already, so {forced} can go no lower."
        if way == TURN:
            return f"{end} Pairs with a quick {other} have yet to be sought."
        if self.line in ("turn", "other"):
            return f"{end} Both directions are done."
        return (
            f"{end} No route is quicker than the first pair's smaller time, so there is no other direction."
        )
