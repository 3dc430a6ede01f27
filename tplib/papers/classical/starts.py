"""The starting rules by name, and whether some way of breaking their ties gives a plan."""

import numpy as np

from ...core.errors import InputError
from ...core.numbers import Array, show
from ...marking.exact import exact
from ...marking.plans import Balanced
from ...marking.slips import close
from ...picture_data.refs import Cell
from ...picture_data.tableau import cells_of
from .algorithm import least_cost, northwest, vogel

RULES = {"northwest": northwest, "least_cost": least_cost, "vogel": vogel}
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


def departure(table: Balanced, rule: str, flow: Array) -> str:
    """Try every way of breaking the rule's ties. Say where the plan leaves the closest, or nothing if one gives it."""
    cost = {(i, j): exact(table.cost.item(i, j)) for i, j in np.ndindex(table.cost.shape)}
    all_rows, all_columns = (tuple(range(size)) for size in flow.shape)
    waiting = [(all_rows, all_columns, table.supply, table.demand, list[Cell]())]
    seen, furthest, fault = set(), -1, ""
    while waiting:
        rows, columns, supply, demand, made = waiting.pop()
        if not rows or not columns:
            return _stray(table, flow, made)
        if (rows, columns) in seen:  # the plan and the lines crossed out fix all the rest
            continue
        seen.add((rows, columns))
        cells = RULES[rule]({(i, j): cost[i, j] for i in rows for j in columns})
        moves = {(i, j): min(supply[i], demand[j]) for i, j in cells}
        followed = [cell for cell, amount in moves.items() if close(flow[cell], amount, table.drift)]
        if not followed and len(made) > furthest:
            furthest, fault = len(made), f"its shipment number {len(made) + 1} is {_options(table, moves)}"
        for i, j in followed:
            left, needed = supply.copy(), demand.copy()
            left[i] -= moves[i, j]
            needed[j] -= moves[i, j]
            other_rows = tuple(row for row in rows if row != i)
            other_columns = tuple(column for column in columns if column != j)
            # When both run out, textbooks cross out either line, or drop both from the penalties.
            if left[i] <= table.within:
                waiting.append((other_rows, columns, left, needed, [*made, (i, j)]))
            if needed[j] <= table.within:
                waiting.append((rows, other_columns, left, needed, [*made, (i, j)]))
            if max(left[i], needed[j]) <= table.within:
                waiting.append((other_rows, other_columns, left, needed, [*made, (i, j)]))
    return fault


def _options(table: Balanced, moves: dict[Cell, float]) -> str:
    return " or ".join(f"{show(amount)} on {table.route(*cell)}" for cell, amount in [*moves.items()][:3])


def _stray(table: Balanced, flow: Array, made: list[Cell]) -> str:
    """Name a shipment that the rule did not make, if it is one too many to be left over from rounding."""
    used = cells_of(flow > table.within)
    strays = [cell for cell in used if cell not in made]
    return f"it ships nothing on {table.route(*strays[0])}" if len(used) >= sum(flow.shape) else ""
