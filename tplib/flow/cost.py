"""Least-cost flow, proved in exact arithmetic.

A flow is cheapest if there are prices u and v for which no reduced cost c − u − v is negative, and
those of the routes in use are 0. HiGHS finds such prices to about ten digits. What they leave over is
computed exactly, magnified and handed back to it, until nothing is left (iterative refinement).
"""

import math
from collections.abc import Iterator

import numpy as np

from ..core.numbers import Array, just_below
from ..core.progress import count_levels, pass_level
from ..core.results import Shipments, dense
from .highs import RestrictedLP
from .network import Network
from .prices import Prices
from .repair import PricedFlow
from .shortlist import crowd, shortlist, steered
from .threshold import bottleneck

MAGNIFIED = 10  # HiGHS sees the worst error as about 2^10
HAND_SIZE = 2500  # up to this many routes, choosing among equally valid prices takes no time


def least_cost(cost: Array, supply: Array, demand: Array) -> tuple[Shipments, Prices] | None:
    """Return a cheapest whole flow and the prices that prove it, or None if there is no flow.

    A cost of ``inf`` closes a route, and the quantities are integers of any size. The prices are those of
    the balanced table, whose last column is a free dummy destination.
    """
    needs = np.append(demand, np.array([supply.sum() - demand.sum()], supply.dtype))
    if needs[-1] < 0:
        return None
    prices = Prices(np.column_stack([cost, np.zeros(len(supply))]))
    start = shortlist(prices.cost, supply, needs)
    if start is None:
        return None
    if not demand.any():
        return start.flow, prices

    flow, lp = start.flow, RestrictedLP(supply, needs, start)
    reduced, has_spare = prices.cost, flow.totals()[0] < supply
    # The error is the most by which the prices fail to prove the flow.
    while error := max(
        -reduced.min(), flow.on(reduced).max(initial=0), reduced[has_spare, -1].max(initial=0)
    ):
        exponent = math.frexp(error)[1] - MAGNIFIED
        # No cycle can win back more than `error` at each of its steps, so any dearer route is as
        # good as closed. Capping those keeps a big M from drowning the costs that matter.
        cap = 2.0 ** (MAGNIFIED + 1) * sum(reduced.shape)
        with np.errstate(over="ignore"):
            table = np.ldexp(reduced, -exponent)
        np.minimum(table, cap, out=table, where=reduced < np.inf)
        if reduced is not prices.cost and np.count_nonzero(reduced < 0) > crowd(table):
            # The last solve took all these routes for ties, as with costs (i + j)/10, so start afresh.
            tied = np.where(table < cap, table, np.inf)
            lp = RestrictedLP(supply, needs, steered(tied, supply, needs) or start)
        flow, source_change, destination_change = lp.solve(table)
        prices.source += prices.count(source_change, exponent)
        prices.destination += prices.count(destination_change, exponent)
        reduced, has_spare = prices.reduced(), lp.has_spare(flow)
    sent, received = flow.totals()
    if (sent > supply).any() or (received != demand).any() or reduced[sent < supply, -1].any():
        flow = _finished(prices, supply, needs)
    return flow, prices


def _finished(prices: Prices, supply: Array, needs: Array) -> Shipments:
    """Find the flow from nearly right prices, where the quantities have more digits than HiGHS holds."""
    network = Network(supply, needs)
    network.open_routes(prices.reduced().T == 0)
    network.fill()
    flow, m = PricedFlow(prices, network.shipments()), len(supply)
    spare = {i: amount for i, amount in enumerate(network.spare) if amount}
    flow.send(spare, {m + j: amount for j, amount in enumerate(network.need) if amount})
    prices.source[:], prices.destination[:] = flow.prices[:m], flow.prices[m:]
    return flow.shipments()


def dual_prices(flow: Shipments, prices: Prices) -> tuple[Array, Array]:
    """Turn what `least_cost` found into source prices (≤ 0) and destination prices, as floats."""
    proof = Prices(prices.cost[:, :-1])
    highest = prices.source.max()
    proof.source, proof.destination = prices.source - highest, prices.destination[:-1] + highest
    largest = max(np.abs(proof.floats(side)).max() for side in (proof.source, proof.destination))
    dearest = np.abs(flow.on(proof.cost)).max(initial=0)
    # A price that no path of used routes could add up to holds a big M that the flow does not need.
    if proof.cost.size <= HAND_SIZE or largest / sum(proof.cost.shape) > dearest:
        proof.tighten(flow)
    return proof.floats(proof.source), proof.floats(proof.destination)


def time_cost_front(time: Array, cost: Array, supply: Array, demand: Array) -> Iterator[Shipments]:
    """Yield a cheapest flow, then a cheapest of those that are quicker than it, and so on."""
    quickest = bottleneck(np.where(cost < np.inf, time, np.inf), supply, demand)
    cheapest = least_cost(cost, supply, demand)
    if quickest is None or cheapest is None:
        return
    least_time = quickest.on(time).max(initial=0)
    flow, prices = cheapest
    spare = supply - flow.totals()[0]
    priced = PricedFlow(prices, Shipments.of(np.column_stack([dense(flow), spare])))
    count_levels(-time[(least_time <= time) & (time <= flow.on(time).max(initial=0))])
    while True:
        times = flow.on(time)
        slowest = times.max(initial=0)
        pass_level(-slowest)
        yield flow
        limit = just_below(slowest)
        if limit < least_time:
            return
        priced.close(time > limit, flow.where(times > limit))
        flow = priced.shipments()
