"""The binary search over time limits that the two Ge and Ishii time papers share."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ..core.numbers import Array, just_above, levels, show
from ..core.results import Plan, Shipments
from ..core.trace import Trace
from ._recorder import Recorder


def least_feasible(L: int, U: int, feasible: Callable[[int], bool]) -> int | None:
    """Return the least k from L to U that is feasible, or None if there is none."""
    if feasible(L):  # Step 1
        return L
    if L == U or not feasible(U):
        return None
    while U - L > 1:  # Step 2: L is infeasible and U is feasible
        K = (L + U) // 2
        if feasible(K):
            U = K
        else:
            L = K
    return U  # Step 3


class TimeSearch:
    """Runs `least_feasible` on rows of the (u, k) grid, noting each probe under "ends" or "halve"."""

    def __init__(self, record: Recorder) -> None:
        self.record, self.time = record, record.problem.time
        self.limits = levels(self.time) or [0.0]
        record.standing["time_levels"] = self.limits

    def row(self, u: int, start: int, routes: Array, supply: Array, demand: Array) -> tuple[int, Plan] | None:
        """Return the least feasible k on the given routes and quantities with its plan, or None."""
        tried: dict[int, Any] = {}
        tableaux = {}

        def feasible(k: int) -> bool:
            if len(tried) < 2:
                line, move = "ends", f"Try {'U' if tried else 'L'} = {k}"
            else:
                low = max(key for key, found in tried.items() if isinstance(found, str))
                high = min(key for key in tried if key > low)
                line, move = "halve", f"Between L = {low} and U = {high}, try K = {k}"
            limit = self.limits[k - 1]
            is_open = routes & (self.time <= just_above(limit))
            title = f"u = {u}, " * ("floors" in self.record.standing) + f"k = {k}: time ≤ {show(limit, 4)}"
            tried[k] = found = self.record.attempt(title, is_open, supply, demand)
            tableaux[k] = self.record.standing["tableau"]
            works = isinstance(found, Shipments)
            verdict = "feasible, since every demand is met." if works else f"infeasible. {found}"
            self.record.note(line, f"{move} (time ≤ {show(limit, 4)}): {verdict}", probe=(u, k, works))
            return works

        k = least_feasible(start, len(self.limits), feasible)
        if k is None:
            return None
        self.record.standing["tableau"] = tableaux[k]
        return k, self.record.problem.plan_of(tried[k])


def probes(trace: Trace, u: int) -> str:
    """Write the probes of one row as, say, "3− 9+ 6+", where + is feasible."""
    made = [step.state["probe"] for step in trace if "probe" in step.state]
    return " ".join(f"{k}{'+' if works else '−'}" for row, k, works in made if row == u)


def count_at_most(values: Array, limits: list[float]) -> list[int]:
    """Return how many values lie at or below each limit."""
    return [int(np.sum(values <= just_above(limit))) for limit in limits]
