"""Checkers for a round of MODI, and for what the last tableau says."""

import math

import networkx as nx
import numpy as np

from ...core.errors import InputError
from ...core.numbers import Array, show
from ...models import MinCost
from ...teaching.answers import cell, numbers
from ...teaching.exact import exact, plain
from ...teaching.marking import close, match
from ...teaching.plans import Balanced
from ...teaching.verdict import checker, require
from .algorithm import loop_through, potentials

__all__ = ["cost_range", "one_more_unit", "pivot", "reduced_costs"]


def _priced(problem: MinCost, flow: object) -> tuple[Balanced, Array, Array, Array]:
    """Return the balanced table, the shipments, and u and v shaped so that they add up to a table."""
    table = Balanced.of(problem)
    shipped, (m, n) = table.shipments(flow), table.cost.shape
    basis = {(i, j): exact(shipped[i, j].item()) for i, j in np.argwhere(shipped > 0).tolist()}
    links = nx.Graph([(i, m + j) for i, j in basis])
    require(
        len(links) == m + n and nx.is_tree(links) and np.isfinite(table.cost[shipped > 0]).all(),
        f"This exercise needs a plan with {m + n - 1} shipments, on open routes and with no loop.",
    )
    u, v = potentials({route: exact(table.cost[route].item()) for route in basis}, basis)
    return (
        table,
        shipped,
        np.array([[plain(u[i])] for i in range(m)]),
        np.array([plain(v[j]) for j in range(n)]),
    )


@checker
def reduced_costs(problem: MinCost, flow: object, answer: object) -> str:
    """Check the table of c − u − v for a plan that is not degenerate.

    Parameters
    ----------
    problem : MinCost
    flow : array_like or Plan
    answer : array_like
        With 0 in the basic cells, and with the dummy's column if there is one.

    Returns
    -------
    Verdict

    Examples
    --------
    >>> reduced_costs(MinCost([[4, 6], [5, 3]], [30, 20], [25, 25]), [[25, 5], [0, 20]], [[0, 0], [4, 0]])
    ✓ Correct. None is negative, so the plan is optimal.
    """
    table, shipped, u, v = _priced(problem, flow)
    reduced = table.cost - u - v
    mistakes = {
        "You worked out u + v − c, as some books do. Here it is c − u − v.": -reduced,
        "That is u + v. Take it from the cell's cost.": np.where(shipped > 0, 0, u + v),
        "You added v. Both potentials are taken off.": np.where(shipped > 0, 0, reduced + 2 * v),
    }
    hint = "Take the row's u and the column's v from the cost, and mind their signs."
    match(answer, reduced, table.route, hint, mistakes=mistakes)
    if reduced.min() > -1e-9:
        return "None is negative, so the plan is optimal."
    return f"The most negative is {show(reduced.min())}."


@checker
def pivot(problem: MinCost, flow: object, answer: object) -> str:
    """Check the plan after one pivot on a most negative cell, from a plan that is not degenerate.

    Parameters
    ----------
    problem : MinCost
    flow : array_like or Plan
        The plan before the pivot.
    answer : array_like or Plan
        The plan after it.

    Returns
    -------
    Verdict

    Examples
    --------
    >>> pivot(MinCost([[4, 1], [2, 3]], [30, 20], [25, 25]), [[25, 5], [0, 20]], [[5, 25], [20, 0]])
    ✓ Correct. S2 → D1 enters with 20, which saves 80.
    """
    table, before, u, v = _priced(problem, flow)
    after, reduced = table.shipments(answer), table.cost - u - v
    entered = np.argwhere((after > 0) & (before == 0)).tolist()
    require(entered, "That is the plan that you started from. An empty cell must enter.")
    require(len(entered) == 1, f"You filled {len(entered)} empty cells, and a pivot fills only one.")
    [(i, j)] = entered
    fact = f"{table.route(i, j)} has the reduced cost {show(reduced[i, j])}"
    require(reduced[i, j] < 0, f"{fact}, so it saves nothing.")
    require(close(reduced[i, j], reduced.min(), 1e-9), f"{fact}, but another cell's is more negative.")
    # The totals are right and one cell has entered, so the change went round that cell's loop.
    loop = loop_through((i, j), [(row, column) for row, column in np.argwhere(before > 0).tolist()])
    amount = min(before[corner] for corner in loop[1::2])
    require(
        close(after[i, j], amount), f"More than {show(after[i, j])} can move. Go on until a − cell is empty."
    )
    return f"{table.route(i, j)} enters with {show(amount)}, which saves {show(-amount * reduced[i, j])}."


@checker
def one_more_unit(problem: MinCost, route: tuple[int, int], answer: object) -> str:
    """Check the change in the least cost when one supply and one demand both grow by 1.

    Parameters
    ----------
    problem : MinCost
    route : (int, int)
        The source and the destination, counted from 1.
    answer : float
        Negative for a saving.

    Returns
    -------
    Verdict

    Examples
    --------
    >>> one_more_unit(MinCost([[4, 6], [5, 3]], [30, 20], [25, 25]), (2, 1), 1)
    ✓ Correct. Solving again takes the least cost from 190 to 191.
    """
    i, j = cell(problem, route)
    supply, demand = problem.supply.copy(), problem.demand.copy()
    supply[i] += 1
    demand[j] += 1
    before = problem.solve().objectives["cost"]
    after = problem.replace(supply=supply, demand=demand).solve().objectives["cost"]
    mistakes = {
        "That is the direct route's cost, but rearranging the plan is cheaper.": problem.cost[i, j],
        "That is the route's reduced cost, c − u − v.": problem.cost[i, j] - (after - before),
        "The sign is the wrong way round: a rise is positive.": before - after,
        "That is the new total. Give the change.": after,
    }
    match(answer, after - before, "the change", "Add the optimal plan's u and v.", mistakes=mistakes)
    return f"Solving again takes the least cost from {show(before)} to {show(after)}."


@checker
def cost_range(problem: MinCost, route: tuple[int, int], answer: object) -> str:
    """Check between which costs of one route the plan that ``solve()`` gives stays optimal.

    Parameters
    ----------
    problem : MinCost
    route : (int, int)
        An open route's row and column, counted from 1.
    answer : (float, float)
        The lowest cost and the highest. None or an infinity stands for no limit.

    Returns
    -------
    Verdict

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

    given = numbers(answer, (2,), "a pair (lowest, highest)", blank=math.inf)
    if given[0] == math.inf:
        given[0] = -math.inf
    if given[0] > given[1]:
        raise InputError("Give the lowest cost first.")
    now = table.cost[i, j]
    mistakes = {
        "Those are the changes. Add them to the route's present cost.": (low - now, high - now),
        "You have the room to fall and the room to rise the wrong way round.": (
            2 * now - high,
            2 * now - low,
        ),
    }
    hint = "Add δ to the cost, find the potentials again, and keep every reduced cost at 0 or more."
    match(given, (low, high), lambda end: ("the lowest", "the highest")[end], hint, mistakes=mistakes)
    return "Within that range no loop saves anything."
