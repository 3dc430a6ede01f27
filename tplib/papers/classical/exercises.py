"""Checkers for the hand method."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ...core.errors import InputError
from ...core.numbers import Array, listing, show
from ...models import MaxProfit, Problem
from ...teaching.answers import items
from ...teaching.marking import blame, close
from ...teaching.plans import Balanced
from ...teaching.rehearsal import needs
from ...teaching.trials import Case, run
from ...teaching.verdict import checker, require
from .claims import example, practice

__all__ = ["least_cost_code", "starting_plan"]

Rule = Callable[[Array], Array]  # from the costs that are not crossed out, to the cells it may pick


def _northwest(cost: Array) -> Array:
    return np.arange(cost.size).reshape(cost.shape) == 0


def _least_cost(cost: Array) -> Array:
    return close(cost, cost.min(), 0)


def _vogel(cost: Array) -> Array:
    if 1 in cost.shape:
        return _least_cost(cost)
    by_row, by_column = np.sort(cost, axis=1), np.sort(cost, axis=0)
    row_penalty, column_penalty = by_row[:, 1:2] - by_row[:, :1], by_column[1] - by_column[0]
    largest, noise = max(row_penalty.max(), column_penalty.max()), 1e-14 * abs(cost).max()
    in_row = close(row_penalty, largest, noise) & close(cost, by_row[:, :1], 0)
    in_column = close(column_penalty, largest, noise) & close(cost, by_column[0], 0)
    return in_row | in_column


_RULES: dict[Rule, str] = {
    _northwest: "the north-west corner rule",
    _least_cost: "the least-cost rule",
    _vogel: "Vogel's rule",
}
_SPELLINGS: dict[str, Rule] = {
    "northwest": _northwest,
    "northwestcorner": _northwest,
    "nw": _northwest,
    "leastcost": _least_cost,
    "vogel": _vogel,
    "vam": _vogel,
}


def _departure(table: Balanced, rule: Rule, flow: Array) -> str:
    """Try every way of breaking the rule's ties. Say where the plan leaves the closest, or nothing if one gives it."""
    is_open = np.isfinite(table.cost)
    M = 10 * (1 + abs(table.cost[is_open]).max(initial=0))  # outweighs any difference of two costs
    cost, within = np.where(is_open, table.cost, M), table.within * max(flow.shape)
    waiting = [
        (tuple(range(len(table.supply))), tuple(range(len(table.demand))), table.supply, table.demand, 0)
    ]
    seen, furthest, fault = set(), -1, ""
    while waiting:
        rows, columns, supply, demand, shipments = waiting.pop()
        if not rows or not columns:
            return ""
        if (rows, columns) in seen:  # the plan and the lines crossed out fix all the rest
            continue
        seen.add((rows, columns))
        cells = [(rows[a], columns[b]) for a, b in np.argwhere(rule(cost[np.ix_(rows, columns)]))]
        moves = {(i, j): min(supply[i], demand[j]) for i, j in cells}
        followed = [cell for cell, amount in moves.items() if close(flow[cell], amount, within)]
        if not followed and shipments > furthest:
            furthest = shipments
            options = " or ".join(
                f"{show(amount)} on {table.route(*cell)}" for cell, amount in list(moves.items())[:3]
            )
            fault = f"its shipment number {shipments + 1} is {options}"
        for i, j in followed:
            left, needed = supply.copy(), demand.copy()
            left[i] -= moves[i, j]
            needed[j] -= moves[i, j]
            other_rows = tuple(row for row in rows if row != i)
            other_columns = tuple(column for column in columns if column != j)
            # When both run out, textbooks cross out either line, or drop both from the penalties.
            if left[i] <= table.within:
                waiting.append((other_rows, columns, left, needed, shipments + 1))
            if needed[j] <= table.within:
                waiting.append((rows, other_columns, left, needed, shipments + 1))
            if max(left[i], needed[j]) <= table.within:
                waiting.append((other_rows, other_columns, left, needed, shipments + 1))
    return fault


def _causes(table: Balanced, rule: Rule, flow: Array) -> list[str]:
    others = [name for other, name in _RULES.items() if other != rule and not _departure(table, other, flow)]
    causes = [f"Yours is the plan of {listing(others)}."] if others else []
    m, n = table.problem.shape
    is_open = np.isfinite(table.cost)
    dummy_last = np.full(table.cost.shape, table.cost[is_open].max(initial=0) + 1)
    dummy_last[:m, :n] = table.cost[:m, :n]
    if rule == _northwest:
        return causes  # it never looks at a cost
    if table.cost.shape != (m, n) and not _departure(replace(table, cost=dummy_last), rule, flow):
        causes.append("You left the dummy until last; here its cells count like any others, at 0.")
    if not _departure(replace(table, cost=np.where(is_open, -table.cost, np.inf)), rule, flow):
        is_profit = isinstance(table.problem, MaxProfit)
        causes.append("You went for low profits." if is_profit else "You went for high costs.")
    return causes


@checker
def starting_plan(problem: Problem, start: str, answer: object) -> str:
    """Check the plan that a starting rule gives, however its ties are broken.

    A dummy's cells cost 0 and count like any others. A closed route costs M, and the rule may have to use it.
    With profits, the rules go for the highest.

    Parameters
    ----------
    problem : MinCost, MaxProfit, TimeCost or UncertainCost
    start : {"northwest", "least_cost", "vogel"}
    answer : array_like or Plan
        The shipments, with or without the dummy's row or column.

    Returns
    -------
    Verdict

    Examples
    --------
    >>> from tplib import MinCost
    >>> starting_plan(MinCost([[4, 6], [5, 3]], [30, 30], [25, 25]), "northwest", [[25, 5, 0], [0, 20, 10]])
    ✓ Correct. That start has cost 190.
    """
    spelling = "".join(letter for letter in str(start).lower() if letter.isalpha())
    require(
        spelling in _SPELLINGS, f"start is {start!r}; it must be one of 'northwest', 'least_cost', 'vogel'."
    )
    rule, table = _SPELLINGS[spelling], Balanced.of(problem)
    flow = table.shipments(answer)
    fault = _departure(table, rule, flow)
    cause = blame(_causes(table, rule, flow))
    needs(fault or not cause, "a start that only this rule gives")
    if fault:
        raise InputError(
            f"Your totals are right, but {_RULES[rule]} goes another way: {fault}. {cause}".strip()
        )
    total = table.cost[flow > 0] @ flow[flow > 0]
    if total == np.inf:
        return "That start uses a closed route, at the cost M, which the pivots must drive out."
    if isinstance(problem, MaxProfit):
        return f"That start has profit {show(-total)}."
    return f"That start has cost {show(total)}."


@checker
def least_cost_code(answer: object) -> str:
    """Check a generator that carries out the least-cost rule.

    Parameters
    ----------
    answer : callable
        ``f(problem)``, which yields ``(flow, why)`` after each shipment on a balanced `MinCost`.

    Returns
    -------
    Verdict

    Examples
    --------
    >>> least_cost_code(lambda problem: [(0 * problem.cost, "Nothing.")]).correct
    False
    """
    problems = [example(), *(practice(seed) for seed in range(4))]
    cases = [Case(f"the costs {problem.cost.astype(int).tolist()}", (problem,)) for problem in problems]
    form = 'a function that yields pairs, as in: yield flow, "why"'
    for problem, case, result in zip(problems, cases, run(answer, cases)):
        pairs = items(result, form)
        last = pairs[-1] if pairs else None
        if not (isinstance(last, tuple) and len(last) == 2 and last[0] is not None):
            raise InputError(f"The answer should be {form}.")
        verdict = starting_plan(problem, "least_cost", last[0])
        require(verdict, f"For {case.description}, your last flow is wrong. {verdict.message}")
    return f"It passed {len(cases)} tables."
