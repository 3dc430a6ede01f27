"""Checkers for a round of MODI, and for what the last tableau says."""

import math
from collections.abc import Callable

import networkx as nx
import numpy as np

from ...core.numbers import Array, show, show_distinct
from ...marking.answers import cell, numbers
from ...marking.exact import Exact, M, exact, plain
from ...marking.plans import Balanced, unit_costs
from ...marking.slips import allowed_in_sums, match
from ...marking.verdict import Wrong, as_set, checker, require
from ...models import MaxProfit, MinCost
from .algorithm import potentials
from .sheet import Sheet
from .written import completed, read_plan

__all__ = ["cost_range", "one_more_unit", "reduced_costs"]


@checker
def reduced_costs(problem: MinCost | MaxProfit, flow: object, answer: object, *, sign: str = "c-u-v") -> str:
    """Check a plan's table of reduced costs, or of reduced profits.

    Parameters
    ----------
    flow : array_like or Plan
        A basic plan on open routes. Where it marks too few zeros with "ε", they may be anywhere.
    answer : array_like
        With 0 or None in the basic cells, and with the dummy's line if there is one.
    sign : {"c-u-v", "u+v-c"}
        The convention.

    Examples
    --------
    >>> reduced_costs(MinCost([[4, 6], [5, 3]], [30, 20], [25, 25]), [[25, 5], [0, 20]], [[0, 0], [4, 0]])
    ✓ Correct. None is negative, so the plan is optimal.
    """
    sheet = Sheet.of(problem, sign)
    with as_set():
        shown = read_plan(sheet, flow)
        require(all(sheet.cost[cell] < M for cell in shown), "This exercise needs a plan on open routes.")
    is_open, (m, n) = sheet.blank.is_open, sheet.blank.is_open.shape
    given = numbers(answer, (m, n), f"{m} × {n} numbers", blank=math.inf)
    # The student's blanks, and then their zeros, say where they put any missing ε.
    doubt = np.where(is_open, np.where(np.isinf(given), -1, abs(given)), np.inf)
    basis = completed(shown, {(i, j): doubt[i, j] for i, j in sheet.cost})
    u, v = potentials(sheet.cost, basis)

    def table(entry: Callable[[Exact, Exact, Exact], Exact]) -> Array:
        """Apply a formula to each cell's c, u and v. Basic cells hold 0, and closed ones count for nothing."""
        values = np.zeros((m, n))
        for i, j in sheet.cost.keys() - basis:
            values[i, j] = (
                sheet.reduced_sign * plain(entry(sheet.cost[i, j], u[i], v[j])) if is_open[i, j] else 0
            )
        return values

    reduced = table(lambda c, u, v: c - u - v)
    for route in sheet.cost:
        if math.isinf(given[route]) and (route in basis or not is_open[route]):
            given[route] = 0
        elif not is_open[route]:
            raise Wrong(f"{sheet.route(route)} is closed, so write M or leave it blank.", "closed route")
    other = "c − u − v" if sheet.is_reversed else "u + v − c"
    mistakes = {
        f"other convention: You worked out {other}, as some books do. Here it is {sheet.formula}.": -reduced,
        f"only u + v: That is u + v. Here it is {sheet.formula}.": (
            table(lambda c, u, v: u + v) * (-1 if sheet.is_reversed else 1)
        ),
        "sign of v: You gave v the wrong sign. It goes with u.": table(lambda c, u, v: c - u + v),
    }
    hint = f"Work out {sheet.formula} with the row's u and the column's v, and mind their signs."
    within = allowed_in_sums(unit_costs(sheet.problem))
    match(given, reduced, lambda i, j: sheet.route((i, j)), hint, within, mistakes)
    best = (sheet.reduced_sign * reduced).min()
    if best > -1e-9:
        return f"None is {sheet.improving}, so the plan is optimal."
    return f"The most {sheet.improving} is {show(sheet.reduced_sign * best)}."


@checker
def one_more_unit(problem: MinCost | MaxProfit, route: tuple[int, int], answer: object) -> str:
    """Check the change in the least cost, or greatest profit, when one supply and one demand both grow by 1.

    Parameters
    ----------
    route : (int, int)
        The source and the destination, counted from 1.
    answer : float
        Negative for a saving.

    Examples
    --------
    >>> one_more_unit(MinCost([[4, 6], [5, 3]], [30, 20], [25, 25]), (2, 1), 1)
    ✓ Correct. Solving again takes the least cost from 190 to 191.
    """
    i, j = cell(problem, route)
    supply, demand = problem.supply.copy(), problem.demand.copy()
    supply[i] += 1
    demand[j] += 1
    money = problem.goals[0].name
    before, direct = problem.solve().objectives[money], getattr(problem, money)[i, j]
    after = problem.replace(supply=supply, demand=demand).solve().objectives[money]
    mistakes = {
        f"direct route: That is the direct route's {money}, but rearranging the plan is better.": direct,
        f"reduced cost: That is the route's reduced {money}, c − u − v.": direct - (after - before),
        "sign: The sign is the wrong way round: a rise is positive.": before - after,
        "new total: That is the new total. Give the change.": after,
    }
    within = allowed_in_sums(unit_costs(problem))
    match(answer, after - before, "the change", "Add the optimal plan's u and v.", within, mistakes)
    best = "greatest profit" if isinstance(problem, MaxProfit) else "least cost"
    return "Solving again takes the {} from {} to {}.".format(best, *show_distinct(before, after))


@checker
def cost_range(problem: MinCost | MaxProfit, route: tuple[int, int], answer: object) -> str:
    """Check between which costs, or profits, of one route the plan that ``solve()`` gives stays optimal.

    Parameters
    ----------
    route : (int, int)
        An open route's row and column, counted from 1.
    answer : (float, float)
        The lowest cost and the highest. None or an infinity stands for no limit.

    Examples
    --------
    >>> cost_range(MinCost([[4, 6], [5, 3]], [30, 20], [25, 25]), (2, 1), (1, None))
    ✓ Correct. Within that range no loop saves anything.
    """
    i, j = cell(problem, route)
    table = Balanced.of(problem)
    shipped, m = table.shipments(problem.solve()), len(table.supply)
    # A plan is optimal while no loop saves anything, so find the cheapest way round in each direction.
    moves = nx.DiGraph()
    moves.add_nodes_from([i, m + j])
    for row, column in np.argwhere(np.isfinite(table.cost)).tolist():
        cost = exact(table.cost[row, column].item())
        if (row, column) != (i, j):
            moves.add_edge(row, m + column, weight=cost)
            if shipped[row, column] > 0:
                moves.add_edge(m + column, row, weight=-cost)
    low = -float(nx.single_source_bellman_ford_path_length(moves, m + j).get(i, math.inf))
    high = math.inf
    if shipped[i, j] > 0:
        high = float(nx.single_source_bellman_ford_path_length(moves, i).get(m + j, math.inf))
    now, money, bound = table.cost[i, j], "cost", "more"
    if isinstance(problem, MaxProfit):
        low, high, now, money, bound = -high, -low, -now, "profit", "less"

    given = numbers(answer, (2,), "a pair (lowest, highest)", blank=math.inf)
    if given[0] == math.inf:
        given[0] = -math.inf
    if given[0] > given[1]:
        raise Wrong(f"Give the lowest {money} first.", "order")
    mistakes = {
        f"changes only: Those are changes. Add them to the route's own {money}.": (low - now, high - now),
        "swapped: You have the room to fall and the room to rise the wrong way round.": (
            2 * now - high,
            2 * now - low,
        ),
    }
    hint = f"Add δ to the {money}, find the potentials again, and keep every reduced {money} at 0 or {bound}."
    for end, value, right in zip(("lowest", "highest"), given, (low, high)):
        require(math.isinf(right) or math.isfinite(value), f"There is a {end} {money}. {hint}", "no limit")
    within = allowed_in_sums(table.cost)
    match(given, (low, high), lambda end: ("the lowest", "the highest")[end], hint, within, mistakes)
    return "Within that range no loop saves anything."
