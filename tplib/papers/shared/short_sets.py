"""Asking for destinations that need more than their sources hold."""

from collections.abc import Sequence

import numpy as np

from ...core.numbers import Array, listing, show_distinct
from ...flow.network import Cut, max_flow
from ...models.base import Problem, explain
from ...picture_data.network import network
from ...picture_data.tableau import Tableau
from ...teaching.questions import Pick, Question, refuse_if


def cut_within(problem: Problem, is_open: Array) -> Cut | None:
    """Return a short set on some of a problem's routes, or None if they can meet every demand."""
    return max_flow(is_open, *problem.margins())[1]


def why_short(problem: Problem, cut: Cut) -> str:
    """Put a problem's short set into words."""
    return explain(cut, problem.sources, problem.destinations, *problem.margins())


def cut_of(table: Tableau, destinations: Sequence[int]) -> Cut:
    """Return some destinations with all the sources that reach them."""
    chosen = sorted(destinations)
    return Cut(np.flatnonzero(table.is_open[:, chosen].any(axis=1)).tolist(), chosen)


def short_set(table: Tableau, supply: Array, demand: Array, cut: Cut, line: str, hint: str = "") -> Question:
    """Ask for any short set; `cut` is one."""

    def judge(destinations: list[int]) -> str:
        theirs = cut_of(table, destinations)
        # The engine does the comparison, so that rounding is treated as in the probe itself.
        only_these = np.where(np.isin(np.arange(len(demand)), destinations), demand, 0)
        pooled = np.outer(np.isin(np.arange(len(supply)), theirs.sources), np.ones(len(demand), bool))
        needed, held = show_distinct(demand[theirs.destinations].sum(), supply[theirs.sources].sum())
        holders = listing(table.sources, theirs.sources) or "none"
        refuse_if(
            max_flow(pooled, supply, only_these)[1] is None,
            f"Your set ({listing(table.destinations, theirs.destinations)}) needs {needed}, and the sources with "
            f"an open route to it ({holders}) hold {held}. That is enough, so it proves nothing.",
        )
        return explain(theirs, table.sources, table.destinations, supply, demand)

    return Question(
        kind="the short set",
        text="Prove it. Click destinations that together need more than all the sources that reach them hold.",
        form=Pick("destination", dict(enumerate(table.destinations)), "set"),
        default=cut.destinations,
        judge=judge,
        hints=[
            hint
            or "Look at the columns with the fewest open cells, and add up the supplies of those cells' rows.",
            f"There is a short set of {len(cut.destinations)}, and {table.destinations[cut.destinations[0]]} is in it.",
        ],
        tableau=table,
        charts=lambda: [network(table, is_optional=True)],
        line=line,
        is_routine=True,
    )
