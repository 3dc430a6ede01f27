"""Checkers for the hand method."""

from dataclasses import replace

import numpy as np

from ...core.numbers import Array, listing, show
from ...marking.answers import items
from ...marking.plans import Balanced
from ...marking.rehearsal import needs
from ...marking.slips import blame
from ...marking.trials import Case, run
from ...marking.verdict import Unanswered, Wrong, checker, require
from ...models import MaxProfit, Problem
from .claims import example, practice
from .starts import NAMES, departure, rule_named

__all__ = ["least_cost_code", "starting_plan"]


def _causes(table: Balanced, rule: str, flow: Array) -> list[str]:
    others = [name for other, name in NAMES.items() if other != rule and not departure(table, other, flow)]
    causes = [f"another rule: Yours is the plan of {listing(others)}."] if others else []
    m, n = table.problem.shape
    is_open = np.isfinite(table.cost)
    dummy_last = np.full(table.cost.shape, table.cost[is_open].max(initial=0) + 1)
    dummy_last[:m, :n] = table.cost[:m, :n]
    if rule == "northwest":
        return causes  # it never looks at a cost
    if table.cost.shape != (m, n) and not departure(replace(table, cost=dummy_last), rule, flow):
        causes.append(
            "dummy last: You left the dummy until last; here its cells count like any others, at 0."
        )
    if not departure(replace(table, cost=np.where(is_open, -table.cost, np.inf)), rule, flow):
        is_profit = isinstance(table.problem, MaxProfit)
        causes.append(
            "wrong extreme: You went for low profits."
            if is_profit
            else "wrong extreme: You went for high costs."
        )
    return causes


@checker
def starting_plan(problem: Problem, start: str, answer: object) -> str:
    """Check the plan that a starting rule gives, however its ties are broken.

    A dummy's cells cost 0 and count like any others. A closed route costs M, and the rule may have to use it.
    With profits, the rules go for the highest.

    Parameters
    ----------
    start : {"northwest", "least_cost", "vogel"}
    answer : array_like or Plan
        The shipments, with or without the dummy's row or column.

    Examples
    --------
    >>> from tplib import MinCost
    >>> starting_plan(MinCost([[4, 6], [5, 3]], [30, 30], [25, 25]), "northwest", [[25, 5, 0], [0, 20, 10]])
    ✓ Correct. That start has cost 190.
    """
    rule, table = rule_named(start), Balanced.of(problem)
    flow = table.shipments(answer)
    fault, causes = departure(table, rule, flow), _causes(table, rule, flow)
    needs(fault or not causes, "a start that only this rule gives")
    if fault:
        raise blame(
            f"Your totals are right, but {NAMES[rule]} goes another way: {fault}.", causes, "starting rule"
        )
    total = table.cost[flow > 0] @ flow[flow > 0]
    if total == np.inf:
        return "That start uses a closed route, which the pivots must drive out."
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
        if not pairs and problem is problems[0]:
            raise Unanswered
        last = pairs[-1] if pairs else None
        if not (isinstance(last, tuple) and len(last) == 2 and last[0] is not None):
            raise Wrong(f"The answer should be {form}.")
        verdict = starting_plan(problem, "least_cost", last[0])
        require(
            verdict,
            f"For {case.description}, your last flow is wrong. {verdict.message}",
            verdict.mistake or "",
        )
    return f"It passed {len(cases)} tables."
