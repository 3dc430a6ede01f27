"""A quick guess at a least-cost flow: HiGHS on a few promising routes, adding those that the prices call for."""

import highspy
import numpy as np

from ..core.numbers import Array, ceil_divide
from ..core.progress import pulse
from ..core.results import Shipments, dense
from .shortlist import Start, cheapest

TOLERANCE = 1e-7  # HiGHS's own, which is absolute
PRIMAL = 4  # HiGHS's number for the primal simplex method
MAX_BITS = 50  # of the total quantity; sums then stay exact in a float


class RestrictedLP:
    """One HiGHS model over some of the routes, so that each solve starts from the last one's basis.

    Tables are balanced: their last column is a dummy destination, which HiGHS sees as slack.

    Parameters
    ----------
    supply, demand : ndarray
        Whole quantities. Past `MAX_BITS` they are rounded, and the flows are only near the truth.
    start : Start
        Its flow's routes join the offered ones, so that the model always has a solution.
    """

    def __init__(self, supply: Array, demand: Array, start: Start) -> None:
        total = int(demand[:-1].sum())
        lot = 1 << max(0, total.bit_length() - MAX_BITS)
        # Scaling by a power of two loses no digit, and keeps one lot well above HiGHS's tolerance.
        self._load_unit = 2.0 ** max(0, (total // lot).bit_length() - 30)
        lots_held = ceil_divide(np.minimum(supply, total + lot), lot)  # rounded in favour of feasibility
        self._supply = lots_held.astype(float) / self._load_unit
        self._demand = (demand[:-1] // lot).astype(float) / self._load_unit

        self._highs = highspy.Highs()
        self._highs.setOptionValue("output_flag", False)
        self._highs.setOptionValue("presolve", "off")
        self._highs.setOptionValue("simplex_scale_strategy", 0)  # every coefficient is 1 already
        self._highs.setOptionValue("simplex_dual_edge_weight_strategy", 1)  # Devex
        lower = np.concatenate([np.full(len(supply), -np.inf), self._demand])
        upper = np.concatenate([self._supply, self._demand])
        no_entries = np.zeros(0, np.int32)
        self._highs.addRows(len(lower), lower, upper, 0, no_entries, no_entries, np.zeros(0))

        self._rows = self._columns = np.zeros(0, np.int64)
        self._is_chosen = np.zeros(start.flow.shape, bool)
        self._start, self._lot = start, lot

    def solve(self, table: Array) -> tuple[Shipments, Array, Array]:
        """Return a nearly cheapest flow and its source and destination prices; ``inf`` closes a route."""
        dummy_cost = table[:, -1]
        cost = table[:, :-1] - dummy_cost[:, None]  # slack is free, so its cost moves to the rest of the row
        if count := len(self._rows):
            self._highs.changeColsCost(count, np.arange(count), cost[self._rows, self._columns])
        else:
            self._begin(cost)
        while True:
            solution = self._run()
            prices = np.array(solution.row_dual)
            source_prices, destination_prices = prices[: len(cost)], prices[len(cost) :]
            reduced = cost - source_prices[:, None]
            reduced -= destination_prices
            reduced[self._rows, self._columns] = np.inf
            if reduced.min() >= -TOLERANCE:
                break
            self._add(cheapest(reduced), cost)
        amounts = np.rint(np.array(solution.col_value) * self._load_unit).astype(np.int64)
        used = amounts > 0
        flow = Shipments(self._rows[used], self._columns[used], amounts[used], cost.shape)
        return flow, source_prices + dummy_cost, np.append(destination_prices, 0)

    def has_spare(self, flow: Shipments) -> Array:
        """Tell which sources have something left after a flow that `solve` returned."""
        return flow.totals()[0] < self._supply * self._load_unit

    def _begin(self, cost: Array) -> None:
        offered, flow, is_near = self._start
        offered[flow.rows, flow.columns] = True
        self._add(offered, cost)
        if is_near:  # the primal method keeps a good flow, where the dual one would lose it and stall on ties
            solution = highspy.HighsSolution()
            solution.col_value = dense(flow)[offered] // self._lot / self._load_unit
            self._highs.setOptionValue("simplex_strategy", PRIMAL)
            self._highs.setSolution(solution)

    def _run(self) -> highspy.HighsSolution:
        pulse()
        self._highs.run()
        # The status will not do: HiGHS calls an optimum unknown if its objective cancels to nearly 0.
        info = self._highs.getInfo()
        if not info.primal_solution_status == info.dual_solution_status == highspy.kSolutionStatusFeasible:
            raise RuntimeError(f"HiGHS stopped on a feasible problem: {self._highs.getModelStatus()}.")
        return self._highs.getSolution()

    def _add(self, offered: Array, cost: Array) -> None:
        rows, columns = np.divmod(np.flatnonzero(offered & ~self._is_chosen), cost.shape[1])
        self._is_chosen[rows, columns] = True
        self._rows, self._columns = np.append(self._rows, rows), np.append(self._columns, columns)
        count = len(rows)
        starts, constraints = np.arange(0, 2 * count, 2), np.column_stack([rows, len(cost) + columns]).ravel()
        costs = cost[rows, columns]
        capacities = self._demand[columns] + 1  # they never bind, but spare HiGHS its first phase
        self._highs.addCols(
            count, costs, np.zeros(count), capacities, 2 * count, starts, constraints, np.ones(2 * count)
        )
