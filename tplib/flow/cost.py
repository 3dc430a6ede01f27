"""Least-cost flow: HiGHS on a few promising routes, adding those that the duals price in."""

from collections.abc import Iterator

import numpy as np
from scipy.optimize import linprog
from scipy.sparse import csr_array

from ..core.errors import InputError
from ..core.numbers import Array, just_below
from ..core.results import Shipments
from .threshold import bottleneck

BATCH = 6  # routes offered per source and per destination in each round


def least_cost(cost: Array, supply: Array, demand: Array) -> tuple[Shipments, Array, Array] | None:
    """Return a cheapest whole flow with its source and destination prices, or None if there is no flow."""
    start = bottleneck(cost, supply, demand)  # a feasible plan on cheap routes
    if start is None:
        return None
    chosen = _cheapest(cost) & np.isfinite(cost)
    chosen[start.rows, start.columns] = True
    if not chosen.any():
        return start, np.zeros(len(supply)), np.zeros(len(demand))
    while True:
        flow, source_prices, destination_prices = _solve_on(chosen, cost, supply, demand)
        noise = 1e-13 * np.abs(destination_prices) + 1e-13 * np.abs(source_prices).max()
        reduced = cost - source_prices[:, None] - (destination_prices - noise)
        if not ((reduced < 0) & ~chosen).any():
            return flow, source_prices, destination_prices
        reduced[chosen] = np.inf
        chosen |= _cheapest(reduced) & np.isfinite(reduced)


def _cheapest(table: Array) -> Array:
    """Mark the smallest few entries of each row and each column."""
    if min(table.shape) <= BATCH:
        return np.ones(table.shape, bool)
    marked = np.zeros(table.shape, bool)
    for values, marks in ((table, marked), (np.ascontiguousarray(table.T), marked.T)):
        np.put_along_axis(marks, np.argpartition(values, BATCH, axis=1)[:, :BATCH], True, axis=1)
    return marked


def _solve_on(chosen: Array, cost: Array, supply: Array, demand: Array) -> tuple[Shipments, Array, Array]:
    rows, columns = np.nonzero(chosen)
    costs, routes = cost[rows, columns], np.arange(len(rows))
    if demand.sum() > 2**53:
        raise InputError(f"demand totals {demand.sum():,}; the limit for least-cost plans is 2^53.")
    limits = np.minimum(supply, demand.sum() + 1)
    # HiGHS has absolute tolerances. Scaling by powers of two suits them and loses no digit.
    sizes = np.abs(costs[costs != 0]) if costs.any() else np.ones(1)
    price_unit = 2.0 ** np.ceil(np.log2(max(sizes.min(), sizes.max() * 2.0**-40)))
    load_unit = 2.0 ** max(0, int(demand.sum()).bit_length() - 32)
    answer = linprog(
        costs / price_unit,
        A_ub=csr_array((np.ones(len(rows)), (rows, routes)), (len(supply), len(rows))),
        b_ub=limits / load_unit,
        A_eq=csr_array((np.ones(len(rows)), (columns, routes)), (len(demand), len(rows))),
        b_eq=demand / load_unit,
        method="highs-ds",
        options={
            "presolve": False,
            "dual_feasibility_tolerance": 1e-10,
            "simplex_dual_edge_weight_strategy": "devex",
        },
    )
    if answer.status != 0:
        raise RuntimeError(f"HiGHS could not solve a feasible transportation problem: {answer.message}")
    amounts = np.rint(answer.x * load_unit).astype(np.int64)
    used = amounts > 0
    flow = Shipments(rows[used], columns[used], amounts[used], cost.shape)
    sent, received = flow.totals()
    if (sent > supply).any() or (received != demand).any():
        raise RuntimeError("HiGHS returned a plan that does not meet the supplies and demands exactly.")
    return flow, answer.ineqlin.marginals * price_unit + 0.0, answer.eqlin.marginals * price_unit + 0.0


def time_cost_front(time: Array, cost: Array, supply: Array, demand: Array) -> Iterator[Shipments]:
    """Yield a cheapest flow, then a cheapest of those that are quicker than it, and so on."""
    while found := least_cost(cost, supply, demand):
        flow = found[0]
        yield flow
        if not len(flow.amounts):
            return
        cost = np.where(time <= just_below(flow.on(time).max()), cost, np.inf)
