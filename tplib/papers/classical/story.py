"""The words of the hand method."""

import math
from dataclasses import replace
from typing import TypeVar, cast

import networkx as nx

from ...core.errors import InputError
from ...core.numbers import Array, round_noise
from ...core.results import Front, Plan, Shipments
from ...models import MaxProfit, MinCost
from ...pictures.refs import Cell
from ...pictures.tableau import Tableau
from ...pictures.text import subscript
from ...teaching.exact import M, operand, plain, written
from ...teaching.questions import STOP
from ...teaching.run import Choice, Event
from ...teaching.story import Story, tell
from ...teaching.trace import Trace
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

T = TypeVar("T")

RULES = {"northwest": algorithm.northwest, "least_cost": algorithm.least_cost, "vogel": algorithm.vogel}
SPELLINGS = {"nw": "northwest", "northwestcorner": "northwest", "leastcost": "least_cost", "vam": "vogel"}


def steps(problem: MinCost | MaxProfit, start: str = "northwest", detail: bool = False) -> Trace:
    """Solve a problem as one would by hand. The package's docstring gives the tie rules.

    Parameters
    ----------
    problem : MinCost or MaxProfit
        Up to 400 routes. Where supply is short, pass ``problem.balanced()``. Profits are negated.
    start : {"northwest", "least_cost", "vogel"}
        The starting rule.
    detail : bool
        Give each potential a step of its own.

    Returns
    -------
    Trace
        From the last starting step on, states hold the plan's ``cost``; the last holds ``alternative``,
        which tells whether another plan is as cheap.

    Examples
    --------
    >>> from tplib.papers.classical import example
    >>> steps(example(), start="vogel").result
    Plan(cost 435)
    """
    rule = "".join(filter(str.isalpha, str(start).lower()))
    rule = SPELLINGS.get(rule, rule)
    if rule not in RULES:
        raise InputError(f"start is {start!r}; it must be one of {', '.join(map(repr, RULES))}.")
    return tell(lambda: HandStory(problem, rule, detail))


def starting_cost(trace: Trace) -> float:
    """Return the cost of a run's starting plan.

    Parameters
    ----------
    trace : Trace
        What `steps` returned.

    Returns
    -------
    float
        ``inf`` if the plan uses a closed route, or there is none.
    """
    return next((step.state["cost"] for step in trace if "cost" in step.state), math.inf)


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
    story = steps(problem, start).story
    assert isinstance(story, HandStory)
    if story.first_flow is None:
        raise problem.infeasible_error()
    return story.first_flow


class HandStory(Story[MinCost | MaxProfit]):
    models = (MinCost, MaxProfit)
    outline = {
        "prepare": ("Balance", "Send any spare supply to a dummy destination."),
        "start": ("Start", "Pick a cell by the starting rule, ship all it can take, and cross out one line."),
        "price": (
            "Potentials",
            "Solve u + v = c on the basic cells; each other cell's reduced cost is c − u − v.",
        ),
        "loop": ("Loop", "The most negative cell enters. Find its loop through basic cells."),
        "pivot": ("Pivot", "Move the smallest shipment on a − cell round the loop; that cell leaves."),
        "done": ("Optimal", "Stop when no reduced cost is negative."),
    }

    def __init__(self, problem: MinCost | MaxProfit, rule: str, detail: bool) -> None:
        super().__init__(problem)
        self.rule, self.detail, self.sheet = rule, detail, Sheet(problem)
        self.first_flow: Array | None = None
        self.pivots = 0

    def carry_out(self) -> Plan | None:
        problem, sheet = self.problem, self.sheet
        if self.player and (sheet.is_short or sheet.has_dummy):
            self.ask(start_questions.balance(sheet, self.table))
        if sheet.is_short:
            why = "Supply is short. problem.balanced() adds a dummy source that stands for the shortfall."
            self.say("prepare", why)
            return None
        why = "Supply equals demand, so no dummy is needed."
        if sheet.has_dummy:
            why = f"Supply exceeds demand by {written(sheet.spare)}, which a dummy destination takes at no cost."
        if sheet.is_profit:
            why += " The greatest profit is the least cost once every profit is negated."
        self.say("prepare", why, sheet.tableau())

        basis = algorithm.start(sheet.cost, sheet.supply, sheet.demand, RULES[self.rule], self)
        algorithm.modi(sheet.cost, basis, self)
        if problem.why_infeasible():  # M is still paid somewhere
            return None
        self._conclude()
        flow = Shipments.of(sheet.flow()[:, : problem.shape[1]] * problem.is_open)
        # The potentials may hold M, so the plan takes the solver's prices: they prove any optimal plan.
        return replace(problem.solve(), objectives=problem.plan_of(flow).objectives, parts=(flow,))

    def is_worth_playing(self, result: Plan | Front | None) -> bool:
        return result is not None and self.pivots > 0

    def deal(self, m: int, n: int, seed: int) -> MinCost | MaxProfit:
        """Balance the table, since a dummy column would add a third to the work."""
        problem = cast(MinCost | MaxProfit, super().deal(min(m, 3), n, seed))
        demand = problem.demand.copy()
        demand[demand.argmin()] += problem.supply.sum() - demand.sum()
        return problem.replace(demand=demand)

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
            why += " The 0 keeps the count of basic cells right."
        # The cells just crossed out stay white for this step, since the words may quote their costs.
        table = replace(sheet.filling(self.penalty), marked=[self.filled])
        sheet.remaining = event.remaining
        if event.remaining:
            self.say("start", why, table)
        else:
            self.first_flow = sheet.flow()
            sheet.potentials = {0: 0}, {}
            self._say_with_cost("start", f"{why} The starting plan costs {sheet.total_in_words()}.", table)

    def _potential(self, event: Potential) -> None:
        sheet, (i, j) = self.sheet, event.cell
        u, v = sheet.potentials
        u_name, v_name = f"u{subscript(i + 1)}", f"v{subscript(j + 1)}"
        why = "" if v else "One potential is free, so set u₁ = 0. "
        if event.side == "row":
            u[i], name, known = event.value, u_name, v[j]
        else:
            v[j], name, known = event.value, v_name, u[i]
        if self.detail:
            cost = written(sheet.cost[i, j])
            why += f"{sheet.route(event.cell)} is basic, so {u_name} + {v_name} = {cost}, "
            why += f"and {name} = {cost} − {operand(known)} = {written(event.value)}."
            self._say_with_cost("price", why, replace(sheet.priced(), marked=[event.cell]))

    def _pick_potentials(self, choice: PickPotentials) -> Potentials:
        u, v = choice.default
        shift = 0
        if self.player:
            self.sheet.potentials = {}, {}
            shift = self.ask(modi_questions.potentials(self.sheet, choice))[0]
        self.sheet.potentials = {i: u[i] + shift for i in u}, {j: v[j] - shift for j in v}
        return self.sheet.potentials

    def _pick_entering(self, choice: PickEntering) -> Cell | None:
        sheet, cell, self.reduced = self.sheet, choice.default, choice.reduced
        if self.player:
            answer = self.ask(modi_questions.entering(sheet, choice))
            cell = None if answer == STOP else answer
        table = sheet.priced(choice.reduced)
        if cell is None:
            self._say_with_cost("price", "With these potentials no reduced cost is negative.", table)
            return None
        which = "first negative one (Bland's rule)" if choice.is_bland else "most negative"
        why = f"Of the reduced costs, the {which} is at {sheet.route(cell)}: {sheet.pricing(cell)}."
        self._say_with_cost("price", why, replace(table, marked=[cell]))
        return cell

    def _looped(self, event: Looped) -> None:
        sheet, table = self.sheet, replace(self.table, loop=event.loop)
        self.loop = event.loop
        if self.player:
            self.ask(modi_questions.loop(sheet, self.table, event.loop))
            self.ask(modi_questions.amount(sheet, table, event))
        why = "Adding at + and removing at − keeps every total. "
        self._say_with_cost(
            "loop", f"{why}The smallest shipment on a − cell is {sheet.amount(event.amount)}.", table
        )

    def _pivoted(self, event: Pivoted) -> None:
        sheet, moved = self.sheet, event.basis[event.entering]
        sheet.basis, sheet.potentials = event.basis, ({0: 0}, {})
        self.pivots += 1
        why = f"{sheet.route(event.entering)} enters with {sheet.amount(moved)}, "
        why += f"and {sheet.route(event.leaving)} leaves. "
        if moved:
            saving = f"{sheet.amount(moved)} × {operand(-self.reduced[event.entering])}"
            why += f"That saves {saving}, so the cost is now {sheet.total_in_words()}."
        else:
            why += "This pivot is degenerate: only the basis changes."
        self._say_with_cost("pivot", why, replace(sheet.tableau(), marked=[event.entering]))

    def _conclude(self) -> None:
        sheet = self.sheet
        level = [cell for cell, value in self.reduced.items() if value == 0 and sheet.cost[cell] < M]
        loop = _free_loop(sheet, level, sheet.basis)
        why = f"The least cost is {sheet.total_in_words()}. "
        if loop:
            why += f"There is an alternative optimum: {sheet.route(loop[0])} has reduced cost 0, so this loop is free."
        elif level:
            why += "No other plan is as cheap, since no free loop can carry anything."
        else:
            why += "No other plan is as cheap."
        self._say_with_cost("done", why, replace(self.table, loop=loop), alternative=bool(loop))

    def _say_with_cost(self, line: str, why: str, table: Tableau, alternative: bool | None = None) -> None:
        cost = float(plain(self.sheet.total()))
        self.standing["cost"] = cost if cost.is_integer() else round_noise(cost)
        if alternative is not None:
            self.standing["alternative"] = alternative
        self.say(line, why, table)


def _free_loop(sheet: Sheet, level: list[Cell], basis: Cells) -> list[Cell]:
    """Find a loop that costs nothing and can carry something. It may need several cells of reduced cost 0."""
    graph = nx.DiGraph()
    for i, j in [*level, *basis]:
        if sheet.cost[i, j] < M:
            graph.add_edge(("row", i), ("column", j), cell=(i, j))
        if basis.get((i, j), 0) > sheet.dust:
            graph.add_edge(("column", j), ("row", i), cell=(i, j))
    for i, j in level:
        if nx.has_path(graph, ("column", j), ("row", i)):
            path = nx.shortest_path(graph, ("column", j), ("row", i))
            return [(i, j), *(graph.edges[edge]["cell"] for edge in zip(path, path[1:]))]
    return []
