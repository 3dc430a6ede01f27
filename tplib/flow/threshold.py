"""Threshold flow: the tightest limits under which all demand can still be met.

Nothing here bisects. When the flow is stuck, its cut says how far a limit must give way before
that cut can be served, and no limit in between is worth trying.
"""

import math
import sys
from collections.abc import Iterator
from typing import Protocol

import numpy as np

from ..core.numbers import LARGEST, Array, just_above, just_below
from ..core.results import Shipments
from .network import Cut, Network

ANY = LARGEST  # admits every route but the closed ones, whose value is inf
FEW = 8  # routes to close one by one, where the next point is near
MANY = 16  # destinations in a cut; for fewer, a second bound costs more than it saves


class Limit(Protocol):
    """Something that can give way to a cut."""

    def relax(self, cut: Cut) -> bool:
        """Loosen just enough to serve the cut; return False if nothing would."""


class RouteLimit:
    """Keeps open the routes whose value (a time, say) is at most a limit.

    Parameters
    ----------
    network : Network
    values : ndarray, shape (m, n)
        A route of value -inf is exempt from the limit, and one of value inf is closed.
    limit : float
        Where the limit starts.
    partner : RouteLimit, optional
        Another limit on the same network. A route is open only if both allow it.
    """

    def __init__(
        self, network: Network, values: Array, limit: float, partner: "RouteLimit | None" = None
    ) -> None:
        self.network, self.partner = network, partner
        self.values = np.ascontiguousarray(values.T)
        if partner:
            partner.partner = self
        self._move(limit)

    def relax(self, cut: Cut) -> bool:
        """Rise until the sources that reach the cut's destinations hold what those need."""
        values = self.values[cut.destinations]  # a copy, with one row for each of the cut's destinations
        if self.partner:
            np.putmask(values, ~self.partner.allows[cut.destinations], np.inf)
        nearest = values.min(axis=0)  # the limit at which each source first reaches the cut
        order = nearest.argsort()
        needs = self.network.demand[cut.destinations]
        enough = self.network.supply[order].cumsum().searchsorted(needs.sum())
        if enough == len(order):
            return False
        limit = max(nearest[order[enough]], values.min(axis=1)[needs > 0].max())  # and each needs a route
        if len(needs) > MANY:
            limit = max(limit, self._limit_for_outsiders(cut, values, needs))
        if limit == np.inf:
            return False
        self._move(just_above(float(limit)))
        return True

    def close_worst(self, flow: Shipments, count: int) -> bool:
        """Drop below the `count` worst routes of the present flow; return False if none is subject to the limit."""
        values = self.values[flow.columns, flow.rows]
        worst = [value for value in np.sort(values)[-count:].tolist() if value > -math.inf]
        if not worst:
            return False
        limit = just_below(worst[0])
        self._move(limit)
        for k in (values > limit).nonzero()[0].tolist():
            self.network.take_back(flow.rows.item(k), flow.columns.item(k), flow.amounts.item(k))
        return True

    def _limit_for_outsiders(self, cut: Cut, values: Array, needs: Array) -> float:
        """Return the least limit at which other sources reach enough destinations to make up the shortfall.

        One route to a large source seems to mend a whole cut, but brings only one destination's demand.
        Without this bound, a wide table would open its routes one by one.
        """
        nearest = np.delete(values, cut.sources, axis=1).min(axis=1, initial=np.inf)
        order = nearest.argsort()
        shortfall = needs.sum() - self.network.supply[cut.sources].sum()
        return float(nearest[order[needs[order].cumsum().searchsorted(shortfall)]])

    def _move(self, limit: float) -> None:
        self.allows: Array = self.values <= limit
        self.network.open_routes(self.allows & self.partner.allows if self.partner else self.allows)


def loosen(network: Network, limit: Limit) -> bool:
    """Loosen a limit no more than it takes to meet all demand; return False if nothing does."""
    while cut := network.fill():
        if not limit.relax(cut):
            return False
    return True


def sweep(network: Network, first: Limit, second: RouteLimit, is_near: bool = False) -> Iterator[Shipments]:
    """Yield a flow for each non-dominated pair of limits, from `first` tight and `second` loose.

    Tighten `second` as far as it will go, which gives a point of the front. One notch further the flow is
    stuck, so `first` gives way, and so on until it cannot. `is_near` says that `second` starts tight, in a
    front whose points lie close together, so that an early long stride would mostly have to be taken back.
    """
    count = 1 if is_near else sys.maxsize  # of the flow's worst routes to close at once
    feasible, steps = loosen(network, first), 0
    while feasible:
        flow = network.shipments()
        if not second.close_worst(flow, count):
            yield flow
            return
        cut = network.fill()
        if cut is None:
            steps += 1
            if steps > FEW or not is_near:
                count *= 4  # there is room: take a longer stride
        elif count > 1:
            second.relax(cut)  # too far: come back to the tightest limit that works
            loosen(network, second)
            count = 1
        else:
            yield flow
            feasible, steps = first.relax(cut) and loosen(network, first), 0


def bottleneck(time: Array, supply: Array, demand: Array) -> Shipments | None:
    """Return a flow whose slowest route is as quick as possible, or None if there is no flow."""
    network = Network(supply, demand)
    if not loosen(network, RouteLimit(network, time, -ANY)):
        return None
    return network.shipments()


def route_front(first: Array, second: Array, supply: Array, demand: Array) -> Iterator[Shipments]:
    """Yield the front for two tables of route values, each judged by its worst route in use."""
    network = Network(supply, demand)
    tight = RouteLimit(network, first, -ANY)
    return sweep(network, tight, RouteLimit(network, second, ANY, tight))
