"""The words of the hand method."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import TypeVar, cast

import networkx as nx
import numpy as np

from ...core.numbers import Array, listing, round_noise, show
from ...core.results import Front, Plan, Shipments
from ...marking.exact import M, operand, plain, written
from ...marking.verdict import as_set
from ...models import MaxProfit, MinCost
from ...models.balance import ends_in_dummy
from ...models.generate import random_problem, without_surplus
from ...picture_data.refs import Cell
from ...picture_data.tableau import Tableau
from ...picture_data.text import subscript
from ...teaching.questions import STOP
from ...teaching.run import Choice, Event
from ...teaching.story import Story, story_of, tell
from ...teaching.trace import Step, Trace
from . import algorithm, modi_questions, start_questions
from .events import (
    Cells,
    CrossedOut,
    Looped,
    PickCell,
    PickEntering,
    PickLeaving,
    PickLine,
    PickPotentials,
    Pivoted,
    Potential,
    Potentials,
    Shipped,
    Side,
)
from .sheet import Sheet
from .starts import NAMES, RULES, rule_named
from .written import completed, read_plan

T = TypeVar("T")
Start = str | Plan | Array | Sequence[Sequence[object]]


def steps(
    problem: MinCost | MaxProfit, start: Start = "northwest", detail: bool = False, sign: str = "c-u-v"
) -> Trace[Plan]:
    """Solve a problem as one would by hand. The package's docstring gives the tie rules.

    Parameters
    ----------
    problem : MinCost or MaxProfit
        Up to 400 routes. Where supply is short, pass ``problem.balanced()``. With profits, u + v is the profit
        on each basic cell, and the starting rules go for the highest.
    start : {"northwest", "least_cost", "vogel"}, array_like or Plan
        The starting rule, or a basic plan to improve: None or 0 for an empty cell and "ε" for a basic zero,
        with its dummy or without. Zeros that it lacks go in the cheapest cells that close no loop.
    detail : bool
        Give each potential a step of its own.
    sign : {"c-u-v", "u+v-c"}
        How a reduced cost is written. With "u+v-c", a positive one lowers the cost.

    Returns
    -------
    Trace
        From the last starting step on, states hold the plan's ``cost``, or its ``profit`` with the negative
        as ``cost``; the last holds ``alternative``, which tells whether another plan is as good.

    Examples
    --------
    >>> from tplib.papers.classical import example
    >>> steps(example(), start="vogel").result
    Plan(cost 435)
    """
    return tell(lambda: HandStory(problem, start, detail, sign))


def starting_cost(trace: Trace) -> float:
    """Return the cost of a run's starting plan, or its profit.

    Parameters
    ----------
    trace : Trace
        What `steps` returned.

    Returns
    -------
    float
        ``inf`` if the plan uses a closed route, or there is none; for a profit, ``-inf``.
    """
    cost = next((step.state["cost"] for step in trace if "cost" in step.state), math.inf)
    return 0 - cost if isinstance(trace.problem, MaxProfit) else cost


def starting_plan(problem: MinCost | MaxProfit, start: str = "northwest") -> Array:
    """Return the shipments that a starting rule gives.

    Parameters
    ----------
    problem : MinCost or MaxProfit
        With enough supply.
    start : {"northwest", "least_cost", "vogel"}
        The starting rule.

    Returns
    -------
    ndarray
        With a last column for the dummy, if there is spare supply.

    Examples
    --------
    >>> starting_plan(MinCost([[4, 6], [5, 3]], [30, 20], [25, 25])).tolist()
    [[25, 5], [0, 20]]
    """
    story = story_of(steps(problem, start))
    assert isinstance(story, HandStory)
    if story.first_flow is None:
        raise problem.infeasible_error()
    return story.first_flow


class HandStory(Story[MinCost | MaxProfit]):
    models = (MinCost, MaxProfit)

    def __init__(self, problem: MinCost | MaxProfit, start: Start, detail: bool, sign: str) -> None:
        super().__init__(problem)
        self.detail = detail
        sheet = self.sheet = Sheet(problem, sign)
        self.rule, self.given = "", {}
        if isinstance(start, str) or not (isinstance(start, Plan) or np.iterable(start)):
            self.rule = rule_named(start)
        else:
            with as_set():
                self.given = read_plan(sheet, start)
        by_rule = "Pick a cell by the starting rule, ship all it can take, and cross out one line."
        self.outline = {
            "prepare": ("Balance", "Send any spare supply to a dummy destination."),
            "start": ("Start", by_rule if self.rule else "Take the plan given, with m + n − 1 basic cells."),
            "price": (
                "Potentials",
                f"Solve u + v = {sheet.money} on the basic cells; the others' {sheet.reduced_name} is {sheet.formula}.",
            ),
            "loop": ("Loop", f"The most {sheet.improving} cell enters. Find its loop through basic cells."),
            "pivot": ("Pivot", "Move the smallest shipment on a − cell round the loop; that cell leaves."),
            "done": ("Optimal", f"Stop when no {sheet.reduced_name} is {sheet.improving}."),
        }
        self.first_flow: Array | None = None
        self.pivots = 0
        self.printed: list[Step] = []  # one for each round
        self.working: list[str] = []  # of the round under way

    def carry_out(self) -> Plan | None:
        problem, sheet = self.problem, self.sheet
        if self.player and (sheet.is_short or sheet.has_dummy):
            self.ask(start_questions.balance(sheet, self.table))
        if sheet.is_short:
            why = "Supply is short. problem.balanced() adds a dummy source that stands for the shortfall."
            self.say("prepare", why)
            return None
        why = "Supply equals demand, so no dummy is needed."
        if sheet.has_dummy or ends_in_dummy(problem.destinations):
            why = f"Supply exceeds demand by {written(sheet.demand[-1])}, which a dummy destination takes at no cost."
        elif ends_in_dummy(problem.sources):
            why = f"Demand exceeds supply by {written(sheet.supply[-1])}, which a dummy source holds."
        self.say("prepare", why, sheet.tableau())
        self.working.append(why)

        if self.rule:
            algorithm.start(sheet.cost, sheet.supply, sheet.demand, RULES[self.rule], self)
        else:
            self._take_given()
        algorithm.modi(sheet.cost, sheet.basis, self)
        if problem.why_infeasible():  # M is still paid somewhere
            self._print("Last round", self.table)
            return None
        self._conclude()
        flow = Shipments.of(sheet.flow()[:, : problem.shape[1]] * problem.is_open)
        # The potentials may hold M, so the plan takes the solver's prices: they prove any optimal plan.
        return replace(problem.solve(), objectives=problem.plan_of(flow).objectives, parts=(flow,))

    def on_paper(self) -> Sequence[Step]:
        failure = [step for step in self.steps if step.is_failure]
        return [*self.printed, *failure] if self.printed else self.steps

    def is_worth_playing(self, result: Plan | Front | None) -> bool:
        return result is not None and self.pivots > 0

    def deal(self, m: int, n: int, seed: int) -> MinCost | MaxProfit:
        """Balance the table, since a dummy column would add a third to the work."""
        if not self.rule:  # the plan given must still fit, so only the costs change
            drawn = super().deal(*self.problem.shape, seed)
            return self.problem.replace(**{self.sheet.money: getattr(drawn, self.sheet.money)})
        return without_surplus(random_problem(type(self.problem), min(m, 3), n, seed))

    def report(self, event: Event) -> None:
        match event:
            case Shipped():
                self._shipped(event)
            case CrossedOut():
                self._crossed_out(event)
            case Potential():
                self._potential(event)
            case Looped():
                self._looped(event)
            case Pivoted():
                self._pivoted(event)

    def choose(self, choice: Choice[T]) -> T:
        move: object = choice.default
        match choice:
            case PickCell():
                move = self._pick_cell(choice)
            case PickLine():
                move = self._pick_line(choice)
            case PickPotentials():
                move = self._pick_potentials(choice)
            case PickEntering():
                move = self._pick_entering(choice)
            case PickLeaving() if self.player:
                move = self.ask(modi_questions.leaving(self.sheet, self.table, self.loop, choice))
        return cast(T, move)

    def _pick_cell(self, choice: PickCell) -> Cell:
        self.penalty = algorithm.penalties(choice.remaining) if self.rule == "vogel" else None
        if self.player and self.penalty:
            self.ask(start_questions.penalties(self.sheet, self.penalty))
        if self.player:
            return self.ask(start_questions.cell(self.sheet, self.rule, self.penalty, choice))
        return choice.default

    def _shipped(self, event: Shipped) -> None:
        sheet = self.sheet
        if self.player:
            self.ask(start_questions.amount(sheet, self.penalty, event))
        reason = start_questions.reason(sheet, self.rule, self.penalty, event.cell)
        supply, demand = sheet.left[0][event.cell[0]], sheet.left[1][event.cell[1]]
        least = f"min({sheet.amount(supply)}, {sheet.amount(demand)})"
        self.opening = f"{reason} Ship {least} = {sheet.amount(event.amount)}"
        self.filled = event.cell
        if self.penalty:
            penalties = "; ".join(
                f"{sheet.name(line)}: {written(value)}" for line, value in self.penalty.items()
            )
            self.working.append(f"Penalties. {penalties}.")
        sheet.basis[event.cell], sheet.left = event.amount, (event.supply, event.demand)

    def _pick_line(self, choice: PickLine) -> Side:
        if not self.player:
            return choice.default
        answer = self.ask(start_questions.line(self.sheet, self.penalty, choice))
        return "row" if answer == start_questions.ROW else "column"

    def _crossed_out(self, event: CrossedOut) -> None:
        sheet = self.sheet
        why = f"{self.opening}, and cross out {sheet.name(event.line)}."
        if sheet.basis[self.filled] == 0:
            why += " This basic zero, written ε, keeps the count of basic cells right."
        # The cells just crossed out stay open for this step, since the words may quote their costs.
        table = replace(sheet.filling(self.penalty), marked=[self.filled])
        sheet.remaining = event.remaining
        self.working.append(why)
        if event.remaining:
            self.say("start", why, table)
        else:
            self._started(why, table)

    def _take_given(self) -> None:
        sheet = self.sheet
        sheet.basis = completed(self.given, sheet.cost)
        why = f"The plan given has no loop, and needs {len(sheet.basis)} basic cells."
        if zeros := [sheet.route(cell) for cell in sheet.basis if cell not in self.given]:
            why += f" It shows only {len(self.given)}, so a basic zero, ε, goes on {listing(zeros)}."
        self.working.append(why)
        self._started(why, sheet.tableau())

    def _started(self, why: str, table: Tableau) -> None:
        sheet = self.sheet
        self.first_flow, sheet.potentials = sheet.flow(), ({0: 0}, {})
        self._say_with_cost(
            "start", f"{why} The starting {sheet.money} is {sheet.value(sheet.total())}.", table
        )
        self.working.append(f"The starting {sheet.money} is {sheet.costing()}.")
        self._print(f"The start, by {NAMES[self.rule]}" if self.rule else "The start", sheet.tableau())

    def _potential(self, event: Potential) -> None:
        sheet, (i, j) = self.sheet, event.cell
        u, v = sheet.potentials
        u_name, v_name = f"u{subscript(i + 1)}", f"v{subscript(j + 1)}"
        why = "" if v else "One potential is free, so set u₁ = 0. "
        if not v:
            self.working.append(f"Potentials, from u + v = {sheet.money} on the basic cells: u₁ = 0")
        if event.side == "row":
            u[i], name, known = event.value, u_name, v[j]
        else:
            v[j], name, known = event.value, v_name, u[i]
        cost = sheet.value(sheet.cost[i, j])
        equation = f"{name} = {cost} − {operand(sheet.money_sign * known)} = {sheet.value(event.value)}"
        self.working[-1] += f"; {equation}"
        if self.detail:
            why += f"{sheet.route(event.cell)} is basic, so {u_name} + {v_name} = {cost}, and {equation}."
            self._say_with_cost("price", why, replace(sheet.priced(), marked=[event.cell]))

    def _pick_potentials(self, choice: PickPotentials) -> Potentials:
        u, v = choice.default
        shift = 0
        if self.player:
            self.sheet.potentials = {}, {}
            shift = self.sheet.money_sign * self.ask(modi_questions.potentials(self.sheet, choice))[0]
        self.sheet.potentials = {i: u[i] + shift for i in u}, {j: v[j] - shift for j in v}
        self.working[-1] += f". Adding a constant gives {self.sheet.potentials_in_words()}." if shift else "."
        return self.sheet.potentials

    def _pick_entering(self, choice: PickEntering) -> Cell | None:
        sheet, cell, self.reduced = self.sheet, choice.default, choice.reduced
        if self.player:
            answer = self.ask(modi_questions.entering(sheet, choice))
            cell = None if answer == STOP else answer
        table, name = sheet.priced(choice.reduced), sheet.reduced_name
        if choice.reduced and not self.player:  # a game is replayed after each move, and these are many
            sums = "; ".join(f"{sheet.route(empty)}: {sheet.pricing(empty)}" for empty in choice.reduced)
            self.working.append(f"{name.capitalize()}s, {sheet.formula}. {sums}.")
        if cell is None:
            why = f"With these potentials no {name} is {sheet.improving}."
        else:
            which = (
                f"first {sheet.improving} one (Bland's rule)"
                if choice.is_bland
                else f"most {sheet.improving}"
            )
            why = f"Of the {name}s, the {which} is at {sheet.route(cell)}: {sheet.pricing(cell)}."
        self._say_with_cost("price", why, replace(table, marked=[cell] if cell else ()))
        self.working.append(why)
        return cell

    def _looped(self, event: Looped) -> None:
        sheet, table = self.sheet, replace(self.table, loop=event.loop)
        self.loop = event.loop
        if self.player:
            self.ask(modi_questions.loop(sheet, self.table, event.loop))
            self.ask(modi_questions.amount(sheet, table, event))
        smallest = f"The smallest shipment on a − cell is {sheet.amount(event.amount)}."
        self._say_with_cost("loop", f"Adding at + and removing at − keeps every total. {smallest}", table)
        signed = "; ".join(
            f"{sheet.route(cell)} ({'+−'[place % 2]})" for place, cell in enumerate(event.loop)
        )
        self.working.append(f"Its loop is {signed}. {smallest}")

    def _pivoted(self, event: Pivoted) -> None:
        sheet, moved = self.sheet, event.basis[event.entering]
        sheet.basis, sheet.potentials = event.basis, ({0: 0}, {})
        self.pivots += 1
        why = f"{sheet.route(event.entering)} enters with {sheet.amount(moved)}, "
        why += f"and {sheet.route(event.leaving)} leaves. "
        if moved:
            why += f"That {'gains' if sheet.is_profit else 'saves'} "
            why += f"{sheet.amount(moved)} × {operand(-self.reduced[event.entering])}, "
            why += f"so the {sheet.money} is now {sheet.value(sheet.total())}."
        else:
            why += "This pivot is degenerate: only the set of basic cells changes."
        self.working.append(why)
        self._print(f"Round {self.pivots}", self.table)
        self._say_with_cost("pivot", why, replace(sheet.tableau(), marked=[event.entering]))

    def _conclude(self) -> None:
        sheet = self.sheet
        level = [cell for cell, value in self.reduced.items() if value == 0 and sheet.cost[cell] < M]
        loop = _free_loop(sheet, level, sheet.basis)
        if loop:
            others = f"There is an alternative optimum: {sheet.route(loop[0])} has {sheet.reduced_name} 0, "
            others += "so this loop is free."
        elif level:
            others = "No other plan is as good, since no free loop can carry anything."
        else:
            others = "No other plan is as good."
        if ends_in_dummy(self.problem.sources):
            unmet = zip(self.problem.destinations, sheet.flow()[-1].tolist())
            short = [f"{name} goes {show(amount)} short" for name, amount in unmet if amount]
            others = f"{listing(short)}. {others}" if short else others
        best = "The greatest profit is" if sheet.is_profit else "The least cost is"
        why = f"{best} {sheet.value(sheet.total())}. {others}"
        self.shared_state["alternative"] = bool(loop)
        self._say_with_cost("done", why, replace(self.table, loop=loop))
        self.working.append(f"{best} {sheet.costing()}. {others}")
        self._print(f"Round {self.pivots + 1}: optimal", self.table)

    def _say_with_cost(self, line: str, why: str, table: Tableau) -> None:
        cost = float(plain(self.sheet.total()))
        self.shared_state["cost"] = cost = cost if cost.is_integer() else round_noise(cost)
        if self.sheet.is_profit:
            self.shared_state["profit"] = 0 - cost
        self.say(line, why, table)

    def _print(self, heading: str, table: Tableau) -> None:
        self.printed.append(Step(heading, "\n".join(self.working), {"tableau": table}))
        self.working = []


def _free_loop(sheet: Sheet, level: list[Cell], basis: Cells) -> list[Cell]:
    """Find a loop that costs nothing and can carry something. It may need several cells of reduced cost 0."""
    graph = nx.DiGraph()
    for i, j in [*level, *basis]:
        if sheet.cost[i, j] < M:
            graph.add_edge(("row", i), ("column", j), cell=(i, j))
        if basis.get((i, j), 0) > sheet.rounding:
            graph.add_edge(("column", j), ("row", i), cell=(i, j))
    for i, j in level:
        if nx.has_path(graph, ("column", j), ("row", i)):
            path = nx.shortest_path(graph, ("column", j), ("row", i))
            return [(i, j), *(graph.edges[edge]["cell"] for edge in zip(path, path[1:]))]
    return []
