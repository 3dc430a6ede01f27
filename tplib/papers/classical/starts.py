"""The starting rules by name, and whether some way of breaking their ties gives a plan."""

from collections.abc import Callable

import numpy as np

from ...core.errors import InputError
from ...core.numbers import Array, show
from ...teaching.marking import close
from ...teaching.plans import Balanced

NAMES = {
    "northwest": "the north-west corner rule",
    "least_cost": "the least-cost rule",
    "vogel": "Vogel's rule",
}
_SPELLINGS = {"nw": "northwest", "northwestcorner": "northwest", "leastcost": "least_cost", "vam": "vogel"}


def rule_named(start: object) -> str:
    """Return the key of `NAMES` that a user means, whatever the case and punctuation."""
    rule = "".join(filter(str.isalpha, str(start).lower()))
    rule = _SPELLINGS.get(rule, rule)
    if rule not in NAMES:
        raise InputError(f"start is {start!r}; it must be one of {', '.join(map(repr, NAMES))}.")
    return rule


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


# From the costs that are not crossed out, to the cells that the rule may pick.
_ALLOWED: dict[str, Callable[[Array], Array]] = {
    "northwest": _northwest,
    "least_cost": _least_cost,
    "vogel": _vogel,
}


def departure(table: Balanced, rule: str, flow: Array) -> str:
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
        cells = [(rows[a], columns[b]) for a, b in np.argwhere(_ALLOWED[rule](cost[np.ix_(rows, columns)]))]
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
