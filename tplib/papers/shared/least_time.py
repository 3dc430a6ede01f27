"""Asking for the least time limit that allows a plan."""

import numpy as np

from ...core.numbers import Array, just_above, just_below, show
from ...flow.network import max_flow
from ...models.base import explain
from ...picture_data.network import network
from ...picture_data.refs import Cell
from ...picture_data.tableau import Tableau, cells_of
from ...teaching.questions import STOP, Mistake, Question, pick_routes, refuse_if


def least_time(
    table: Tableau, times: Array, least: float | None, kind: str, text: str, line: str
) -> Question:
    """Ask for an open cell that takes the `least` limit, which is None if no limit allows a plan.

    `times` is −inf at each cell to which the limit does not apply.
    """
    supply, demand = np.asarray(table.supply), np.asarray(table.demand)
    right = []
    if least is not None:
        right = cells_of(table.is_open & (times > just_below(least)) & (times <= just_above(least)))

    def why_short(limit: float) -> str:
        cut = max_flow(table.is_open & (times <= limit), supply, demand)[1]
        return explain(cut, table.sources, table.destinations, supply, demand) if cut else ""

    def judge(cell: Cell | str) -> str:
        if isinstance(cell, str):
            refuse_if(least is not None, "With every open route allowed, all demand can be met.")
            return why_short(np.inf)
        refuse_if(not table.is_open[cell], f"{table.route(cell)} is closed.")
        refuse_if(times[cell] < 0, f"This limit does not apply to {table.route(cell)}, which stays open.")
        limit = float(times[cell])
        if reason := why_short(just_above(limit)):
            raise Mistake(f"Within {show(limit)} there is no plan: {reason}")
        refuse_if(cell not in right, f"There is a plan within {show(limit)}, but also within less.")
        return f"There is a plan within {show(limit)}. Any sooner, {why_short(just_below(limit))}"

    return Question(
        kind=kind,
        text=f"{text} Click a route with that time.",
        form=pick_routes(table, stop="There is no plan"),
        default=right[0] if right else STOP,
        judge=judge,
        hints=[
            "Probe a low limit: which destinations can the routes that it leaves open reach?",
            "While some destinations need more than the sources in their reach hold, open the next quickest route.",
        ],
        tableau=table,
        charts=lambda: [network(table, is_optional=True)],
        line=line,
        is_routine=True,
    )
