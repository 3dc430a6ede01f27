"""A few routes among which a cheapest flow is likely to lie. A poor choice costs time, but changes no answer."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..core.numbers import Array
from ..core.progress import pulse
from ..core.results import Shipments
from .network import Network
from .threshold import ANY, RouteLimit, bottleneck

BATCH = 2  # routes offered per source and per destination in each round; more only slow HiGHS down
SMALL = 1000  # a table with no more routes than this is offered whole
CROWDED = 14  # costs are a poor guide if a flow needs so many of the cheapest routes for each line
UNMET = 30  # or if a batch for each line leaves over one unit in so many; random costs leave 1 in 200
MODEST = 1e100  # floats can add up costs below this
STAGES, SWEEPS, SHRINK = 14, 12, 3  # each stage makes so many sweeps, and then divides the blur
TIED, NEAR, FAINT = 0.2, 3, 30  # in blurs too dear: as good as the best; still likely; next to no load
DOUBTFUL = 4  # routes for each line between TIED and NEAR; HiGHS settles so many sooner than another stage
OVERSHOOT, LEAP = 0.9, 10  # a sweep goes on by this share of its step, counting no step as over tenfold
DRAWS = 4099  # random numbers, repeated over the table; a prime, so that rows differ


class Start(NamedTuple):
    """The routes to try first, some flow, and whether that flow is nearly cheapest."""

    offered: Array
    flow: Shipments
    is_near: bool


def cheapest(table: Array, count: int = BATCH) -> Array:
    """Mark the smallest few finite entries of each row and each column. The table is used up."""
    is_finite = table < np.inf
    if table.size <= SMALL:
        return is_finite
    marked = np.zeros(table.shape, bool)
    for values, marks in ((table.T.copy(), marked.T), (table, marked)):
        lines = np.arange(len(values))
        for _ in range(count):  # quicker than one partition
            smallest = values.argmin(axis=1)
            marks[lines, smallest] = True
            values[lines, smallest] = np.inf
    return marked & is_finite


def crowd(table: Array) -> int:
    """Return how many promising routes are too many to leave to HiGHS."""
    return max(SMALL, CROWDED * sum(table.shape))


def shortlist(table: Array, supply: Array, needs: Array) -> Start | None:
    """Choose where to start, or return None if there is no flow.

    The table's last column is a dummy destination, which the results leave out.
    """
    cost = table[:, :-1]
    network = Network(supply, needs[:-1])
    limit = RouteLimit(network, cost, -ANY)  # the flow keeps to cheap routes
    ties = np.count_nonzero(cost == cost.min())
    while cut := network.fill():
        is_ample = np.count_nonzero(limit.allows) > max(SMALL, BATCH * sum(cost.shape))
        if is_ample and UNMET * sum(network.need) > needs[:-1].sum():
            return steered(table, supply, needs)
        if not limit.relax(cut):
            return None
        if np.count_nonzero(limit.allows) > crowd(cost) + ties:
            return steered(table, supply, needs)
    return Start(cheapest(cost.copy()), network.shipments(), is_near=False)


def steered(table: Array, supply: Array, needs: Array) -> Start | None:
    """Choose by guessed prices, where many destinations like the same sources, as with costs i·j or i + j."""
    cost, demand = table[:, :-1], needs[:-1]
    excess = _blurred(table, supply, demand)
    excess[table == np.inf] = np.inf
    # Drawing routes by the load that they carry spreads the choice over those that tie.
    luck = np.log(np.random.default_rng(0).standard_exponential(DRAWS), dtype=np.float32)
    offered = cheapest(excess[:, :-1] + np.resize(luck, cost.shape), BATCH + 1)
    excess[:, :-1][offered] = 0
    flow = bottleneck(np.floor(np.log2(1 + excess / NEAR)).astype(float), supply, needs)
    if flow is None:
        return None
    return Start(offered, replace(flow.where(flow.columns < len(demand)), shape=cost.shape), is_near=True)


def _blurred(table: Array, supply: Array, demand: Array) -> Array:
    """Guess the reduced costs by Sinkhorn's method, and return them in units of its last blur.

    Let each route carry exp(−(c − u − v) / blur). Scaling the rows and the columns in turn to their
    quantities gives prices u and v, which tend to the true ones as the blur shrinks.
    """
    total = demand.sum()
    usable = np.minimum(supply, total)
    wanted = np.append(demand, usable.sum() - total)
    held, needs = ((side / total + 1e-9).astype(np.float32) for side in (usable, wanted))  # none may be 0
    excess = np.clip(table, -MODEST, MODEST)
    rounding = 1e-12 * _typical(np.abs(excess.ravel()[::13]))
    excess -= excess.min(axis=0)
    excess -= excess.min(axis=1, where=wanted > 0, initial=2 * MODEST)[:, None]
    excess -= excess.min(axis=0)
    blur = max(_typical(excess.ravel()[::13]), rounding)
    excess = (np.minimum(excess, blur * 1e9) / blur).astype(np.float32)
    for _ in range(STAGES):
        pulse()
        excess *= SHRINK
        load = np.exp(-np.minimum(excess, FAINT))
        rows = held / load.sum(axis=1)
        columns = needs / (rows @ load)
        for _ in range(SWEEPS):
            rows = _beyond(held / (load @ columns), rows)
            columns = _beyond(needs / (rows @ load), columns)
        excess -= np.log(rows / held)[:, None]
        excess -= excess.min(axis=0)
        if np.count_nonzero((excess > TIED) & (excess < NEAR)) < DOUBTFUL * sum(excess.shape):
            break
    return np.nan_to_num(excess, copy=False)


def _beyond(new: Array, old: Array) -> Array:
    """Go on past a new scale, the way it moved from the old one (over-relaxation). That saves most sweeps."""
    return new * np.minimum(np.maximum(new / old, 1 / LEAP), LEAP) ** OVERSHOOT


def _typical(sizes: Array) -> float:
    """Return the median of the sizes that are neither 0 nor closed. Unlike the mean, it ignores a big M."""
    sizes = sizes[(sizes > 0) & (sizes < MODEST / 2)]
    return float(np.median(sizes)) if len(sizes) else 1
