"""Checkers for a student's own working: one pivot, or a whole solution by hand."""

from ...core.numbers import counted, listing
from ...marking.answers import items
from ...marking.exact import M, written
from ...marking.verdict import Wrong, as_set, checker, require
from ...models import MaxProfit, MinCost
from ...picture_data.refs import Cell
from .algorithm import least_cost, loop_through, modi, potentials
from .events import Cells
from .exercises import starting_plan
from .sheet import Sheet
from .starts import rule_named
from .written import completed, completions, count_loops, read_plan

__all__ = ["hand_solution", "pivot"]


def _changes(before: Cells, after: Cells) -> Cells:
    change = {cell: after.get(cell, 0) - before.get(cell, 0) for cell in sorted(before | after)}
    return {cell: amount for cell, amount in change.items() if amount}


def _price(sheet: Sheet, shown: Cells) -> Cells:
    """Put a plan on the sheet as a full basis, with its potentials, and return the reduced costs."""
    sheet.basis = completed(shown, sheet.cost)
    u, v = sheet.potentials = potentials(sheet.cost, sheet.basis)
    return {(i, j): sheet.cost[i, j] - u[i] - v[j] for i, j in sheet.cost if (i, j) not in sheet.basis}


def _next_plan(sheet: Sheet, before: Cells, answer: object) -> Cells:
    """Read the plan after a pivot. Reject it unless one pivot, for some placing of the zeros, makes it no worse."""
    try:
        after = read_plan(sheet, answer)
    except Wrong as fault:
        advice = {
            "negative shipment": "Move only the smallest shipment on a − cell.",
            "not basic": "Move the smallest shipment on a − cell, no less, and let one cell leave.",
        }.get(fault.mistake, "Each row and column of a loop has one + and one −, for the same amount.")
        raise Wrong(
            str(fault) if fault.mistake == "wrong form" else f"{fault} {advice}", fault.mistake
        ) from None
    change = _changes(before, after)
    new = [cell for cell in change if cell not in before]
    require(
        count_loops([*before, *change]) <= 1,
        f"No one pivot gives it: {listing([sheet.route(cell) for cell in new])} have all entered. "
        "Take one loop at a time, through basic cells only.",
        "several pivots",
    )
    require(
        count_loops([*before, *change, *after]) <= 1,
        "No one pivot gives it: an ε has moved too. A basic zero stays where it is until it leaves.",
        "moved ε",
    )
    is_full = len(before) == len(sheet.supply) + len(sheet.demand) - 1
    require(after != before or not is_full, "It is the plan before it. An empty cell must enter.", "no pivot")
    if sheet.total(after) > sheet.total(before):
        entering = next(cell for cell in new if change[cell] > 0)
        _price(sheet, before | {cell: 0 for cell in new if cell != entering})
        raise Wrong(
            f"{sheet.route(entering)} should not enter. With {sheet.potentials_in_words()}, its "
            f"{sheet.reduced_name} is {sheet.pricing(entering)}, so the {sheet.money} goes from "
            f"{sheet.value(sheet.total(before))} to {sheet.value(sheet.total(after))}.",
            "entering cell",
        )
    return after


def _best_pivots(sheet: Sheet, basis: Cells) -> dict[Cell, Cells]:
    """Return, for each cell that saves the most per unit, the shipments after it has entered."""
    savings = {cell: value for cell, value in _price(sheet, basis).items() if value < 0}
    results = {}
    for entering in least_cost(savings) if savings else ():
        loop = loop_through(entering, basis)
        amount = min(basis[cell] for cell in loop[1::2])
        moved = {cell: basis.get(cell, 0) + amount * (-1) ** place for place, cell in enumerate(loop)}
        results[entering] = basis | moved
    return results


@checker
def pivot(problem: MinCost | MaxProfit, flow: object, answer: object) -> str:
    """Check the plan after one pivot on a cell that saves the most per unit.

    Parameters
    ----------
    flow : array_like or Plan
        The plan before the pivot. Where it is degenerate and marks too few zeros with "ε", they may be anywhere.
    answer : array_like or Plan
        The plan after it.

    Examples
    --------
    >>> pivot(MinCost([[4, 1], [2, 3]], [30, 20], [25, 25]), [[25, 5], [0, 20]], [[5, 25], [20, 0]])
    ✓ Correct. S2 → D1 enters with 20, which saves 80.
    """
    sheet = Sheet.of(problem)
    with as_set():
        before = read_plan(sheet, flow)
    after = _next_plan(sheet, before, answer)
    change, saving = _changes(before, after), written(sheet.total(before) - sheet.total(after))
    bases, is_all = completions(sheet, before)
    for basis in bases:
        for entering, result in _best_pivots(sheet, basis).items():
            if after.keys() <= result.keys() and not _changes(result, after):
                if not change:
                    return f"{sheet.route(entering)} enters with 0, so only the set of basic cells changes."
                verb = "gains" if sheet.is_profit else "saves"
                words = (
                    f"{sheet.route(entering)} enters with {written(after[entering])}, which {verb} {saving}."
                )
                if len(after) < len(basis):
                    words += f" The next round needs {len(basis)} basic cells, so mark any basic zero with ε."
                return words
    if not is_all and (saving != "0" or not change):
        return "That is one pivot, and it makes the plan no worse."
    require(change, "Nothing has moved, but the cell that should enter can take something.", "no pivot")
    entering = next(cell for cell in change if cell not in before and change[cell] > 0)
    reduced = _price(sheet, before | {cell: 0 for cell in change if cell not in before and cell != entering})
    fact = f"{sheet.route(entering)} has the {sheet.reduced_name} {sheet.reduced(reduced[entering])}"
    require(reduced[entering], f"{fact}, so it changes nothing.", "entering cell")
    if reduced[entering] == min(reduced.values()):
        raise Wrong("The shipments are right, but an ε is in a cell that is not basic.", "moved ε")
    raise Wrong(f"{fact}, but another cell's is more {sheet.improving}.", "entering cell")


@checker
def hand_solution(problem: MinCost | MaxProfit, answer: object, start: str | None = None) -> str:
    """Check the tableaux of a solution by hand, and name the first that is wrong.

    Any tie-break is accepted, and any entering cell that makes the plan no worse. A degenerate plan that marks
    too few zeros may have them anywhere.

    Parameters
    ----------
    answer : list of plans
        From the start to the optimum, one pivot apart. Each is a table with None or 0 for an empty cell and
        "ε" (or "e") for a basic zero, with its dummy line or without.
    start : {"northwest", "least_cost", "vogel"}, optional
        The rule that the first plan must follow.

    Examples
    --------
    >>> problem = MinCost([[4, 1], [2, 3]], [30, 20], [25, 25])
    >>> hand_solution(problem, [[[25, 5], [None, 20]], [[5, 25], [20, None]]], "northwest")
    ✓ Correct. After 1 pivot the cost is 85, and no plan does better.
    >>> hand_solution(problem, [[[25, 5], [None, 20]]]).mistake
    'stopped early'
    """
    sheet, form = Sheet.of(problem), "a list of plans, each a table of shipments"
    if start is not None:
        rule_named(start)
    plans = items(answer, form)
    require(plans, f"The answer should be {form}.")
    shown: Cells = {}
    for number, plan in enumerate(plans, 1):
        try:
            if number > 1:
                shown = _next_plan(sheet, shown, plan)
                continue
            if start is not None and not (verdict := starting_plan(problem, start, plan)):
                raise Wrong(verdict.message, verdict.mistake or "wrong form")
            shown = read_plan(sheet, plan)
        except Wrong as fault:
            words = str(fault).replace(
                "The answer should be", "The answer is a list of plans, and each should be"
            )
            raise Wrong(f"Tableau {number} is the first that is wrong. {words}", fault.mistake) from None

    total, reduced = sheet.total(shown), _price(sheet, shown)
    if total > sheet.total(modi(sheet.cost, sheet.basis)):
        best = min(reduced, key=lambda cell: reduced[cell])
        zeros = [sheet.route(cell) for cell in sheet.basis if cell not in shown]
        placed = f"ε on {listing(zeros)}, " if zeros else ""
        raise Wrong(
            f"Right so far, but tableau {len(plans)}, with {sheet.money} {sheet.value(total)}, is not optimal. "
            f"With {placed}{sheet.potentials_in_words()}, {sheet.route(best)} has the {sheet.reduced_name} "
            f"{sheet.pricing(best)}. Go on.",
            "stopped early",
        )
    pivots = counted(len(plans) - 1, "pivot")
    closed = [sheet.route(cell) for cell in shown if shown[cell] and sheet.cost[cell] == M]
    if closed:
        return f"After {pivots} nothing improves, yet {listing(closed)} must be used. So the problem has no plan."
    return f"After {pivots} the {sheet.money} is {sheet.value(total)}, and no plan does better."
