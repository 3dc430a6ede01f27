"""What the three methods' stories share: telling one subproblem, and the end of a run."""

from dataclasses import replace

import numpy as np

from ...core.numbers import show
from ...core.results import Front, Plan, TwoStageFront
from ...models import Problem
from ...models.base import explain
from ...models.two_stage import TwoStage
from ...picture_data.tableau import Tableau
from ...teaching.story import Story
from ...teaching.trace import Charts
from . import questions
from .events import Pair, Subproblem
from .expanded import ExpandedTable


class TwoStageStory(Story[TwoStage]):
    """A story whose outline has the lines "prepare" and "best"."""

    ways_on: tuple[str, ...] = (questions.GO_ON, questions.STOP_HERE)

    def __init__(self, problem: TwoStage, ask_times: bool) -> None:
        super().__init__(problem)
        self.ask_times = ask_times
        self.expanded = ExpandedTable(problem)
        self.table, self.shared_state["plans"] = self.expanded.blank, ()
        self.recorded: dict[Plan, Tableau] = {}
        self.last: Subproblem | None = None
        self.solved: dict[str, Subproblem] = {}  # by name
        self.outcome = ""  # of the last subproblem, in words
        self._is_open = self.expanded.blank.is_open  # as the student last closed it

    def search(self) -> None:
        """Run the method, with this story as its `Run`."""
        raise NotImplementedError

    def why_on(self, way: str) -> str:
        """Say why the method takes one of `ways_on` after the last subproblem."""
        raise NotImplementedError

    def carry_out(self) -> Front | None:
        self.search()
        self.ask_way_on(questions.STOP_HERE)
        if not self.recorded:
            return None
        best = TwoStageFront(self.recorded).best
        totals = show([sum(plan.point) for plan in self.recorded])
        why = (
            f"The recorded totals are {totals}. The least is {show(sum(best.point))}, at {show(best.point)}."
        )
        why = f"{self.why_on(questions.STOP_HERE)} {why}"
        self.say("best", why, self.recorded[best], self.recorded_chart(best), pair=best.point)

        front = TwoStageFront([*self.recorded, *self.problem.solve()])  # of equal points, the first stays
        if missed := [plan for plan in front if plan not in self.recorded]:
            self.shared_state["plans"] = (*self.recorded, *missed)
            refs = [self.point_ref(plan) for plan in missed]
            why = (
                f"The method seeks only the least total, {show(sum(best.point))} at {show(best.point)}. "
                f"The front also has {show([plan.point for plan in missed])}, which it passed over."
            )
            self.say(
                "best", why, charts=self.recorded_chart(None), refs=refs, label="Beyond the dissertation"
            )
        return front

    def deal(self, m: int, n: int, seed: int) -> Problem:
        return super().deal(min(m, 3) if self.expanded.is_doubled else m, min(n, 3), seed)

    def is_worth_playing(self, result: Plan | Front | None) -> bool:
        return len(self.recorded) > 2

    def ask_way_on(self, way: str) -> None:
        """In a game, ask what follows the last subproblem, unless its failure leaves only one way."""
        is_obvious = self.last and not self.last.plan and self.recorded and questions.TURN not in self.ways_on
        if self.player and self.last and not is_obvious:
            self.ask(
                questions.way_on(
                    self.outcome,
                    self.ways_on,
                    way,
                    self.why_on(way),
                    self.table,
                    self.recorded_chart(self.last.plan),
                )
            )

    def ask_closed(self, line: str, title: str, below: Pair, rule: str) -> None:
        """In a game, ask which cells a subproblem closes. `rule` gives its limits with their reasons."""
        is_open = self.expanded.open_cells(below)
        if (is_open & ~self._is_open).any():  # the method has turned round, so it starts afresh
            self._is_open = self.expanded.blank.is_open
        if self.player and (self._is_open != is_open).any():
            table = replace(self.expanded.blank, title=f"Next: {title}", is_open=self._is_open)
            self.ask(
                questions.closed(self.expanded, table, title, below, rule, self.recorded_chart(None), line)
            )
        self._is_open = is_open

    def tell_solved(
        self, line: str, name: str, title: str, task: str, solved: Subproblem, keep: bool = True
    ) -> None:
        """Make a step of one subproblem. Unless `keep`, its pair is not recorded.

        `name` is the dissertation's, and `title` is what the student sees.
        """
        if self.player and self.ask_times:
            question = questions.stage_time(self.expanded, solved, title, line)
            if question:
                self.ask(question)
        self.last = self.solved[name] = solved
        table, plan = self.expanded.tableau(solved, title), solved.plan
        task = task[0].upper() + task[1:]
        if plan is None:
            why = f"{task}. That leaves no plan."
            if len(table.short[1]):
                margins = np.asarray(table.supply), np.asarray(table.demand)
                why += f" {explain(table.short, table.sources, table.destinations, *margins)}"  # type: ignore[arg-type]
            self.outcome = f"{title} leaves no plan."
            self.say(line, why, table, self.recorded_chart(None), heading=title, subproblem=name)
            return
        if self.player:
            self.ask(questions.pair(self.expanded, solved, table, self.recorded_chart(None), line))
        refs = []
        if keep:
            self.recorded[plan] = table
            self.shared_state["plans"] = tuple(self.recorded)
            refs.append(self.point_ref(plan))
        self.outcome = f"The last pair is {show(plan.point)}."
        why = f"{task}. {questions.reading(self.expanded, solved)}, total {show(sum(plan.point))}."
        self.say(
            line, why, table, self.recorded_chart(plan), refs, heading=title, subproblem=name, pair=plan.point
        )

    def recorded_chart(self, chosen: Plan | None) -> Charts:
        """Draw the pairs recorded so far."""
        plans = list(self.candidates)
        return lambda: [replace(self.front_chart(plans, chosen), title="Pairs so far")] if plans else []
