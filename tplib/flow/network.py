"""One maximum flow, kept and repaired while routes open and close."""

from functools import lru_cache
from itertools import chain
from typing import NamedTuple

import numpy as np

from ..core.numbers import Array
from ..core.progress import pulse
from ..core.results import Shipments, dense
from .units import Units

BITS = 1 << np.arange(32)


class Cut(NamedTuple):
    """Destinations that need more than is held by all the sources that reach them."""

    sources: list[int]
    destinations: list[int]


class Network:
    """A flow of whole units from sources to destinations.

    A set of sources is a Python integer with one bit per source, so a search takes in all the
    neighbours of a destination with one ``|``. Route tables have one *row per destination*.
    """

    def __init__(self, supply: Array, demand: Array) -> None:
        self.supply, self.demand = supply, demand
        self.spare: list[int] = supply.tolist()
        self.need: list[int] = demand.tolist()
        self.stocked = _bitsets(supply[None] > 0)[0]  # the sources with something to spare
        self.sent: list[dict[int, int]] = [{} for _ in self.spare]  # sent[source][destination]
        self.serves, self.served_by = [0] * len(self.spare), [0] * len(self.need)  # `sent` as sets, both ways
        self.reach = [0] * len(self.need)  # reach[destination]: the sources with an open route to it

    def shipments(self) -> Shipments:
        """Return a copy of the present flow."""
        rows = np.arange(len(self.sent)).repeat(list(map(len, self.sent)))
        columns = np.fromiter(chain.from_iterable(self.sent), np.int64, len(rows))
        amounts = np.fromiter(chain.from_iterable(map(dict.values, self.sent)), self.supply.dtype, len(rows))
        return Shipments(rows, columns, amounts, (len(self.spare), len(self.need)))

    def load(self, flow: Shipments) -> None:
        """Add shipments that keep within what is spare and what is needed."""
        for route in zip(flow.rows.tolist(), flow.columns.tolist(), flow.amounts.tolist()):
            self._ship(*route)

    def open_routes(self, is_open: Array) -> None:
        """Use these routes from now on. They must include all that carry flow."""
        self.reach = _bitsets(is_open)

    def take_back(self, source: int, destination: int, amount: int) -> None:
        """Undo part of a shipment."""
        self.spare[source] += amount
        self.need[destination] += amount
        self.stocked |= 1 << source
        self._remove(source, destination, amount)

    def ease(self, supply: Array, demand: Array) -> None:
        """Raise supplies and lower demands."""
        spare = supply - self.supply + self.spare
        self.spare, self.stocked = spare.tolist(), _bitsets(spare[None] > 0)[0]
        self.need = need = (demand - self.demand + self.need).tolist()
        self.supply, self.demand = supply, demand
        for destination in range(len(need)):
            while need[destination] < 0:
                source = _members(self.served_by[destination])[0]
                self.take_back(source, destination, min(self.sent[source][destination], -need[destination]))

    def fill(self) -> Cut | None:
        """Meet as much demand as the open routes allow (Dinic's method); return a cut if some is left."""
        short = [destination for destination, need in enumerate(self.need) if need]
        for destination in short:  # most need is met from stock, with no search
            while self.need[destination] and (options := self.reach[destination] & self.stocked):
                source = options.bit_length() - 1
                self._ship(source, destination, min(self.need[destination], self.spare[source]))
        while True:
            short = [destination for destination in short if self.need[destination]]
            if not short:
                return None
            pulse()
            frontiers, layers = self._search(short)
            if not sum(layers) & self.stocked:  # the layers share no bit, so their sum is their union
                return Cut(list(_members(sum(layers))), list(chain(*frontiers)))
            depth = self._prune(frontiers, layers)
            untried: dict[int, list[int]] = {}
            for destination in short:
                self._serve(destination, layers, depth, untried)

    def smallest_cut(self) -> Cut:
        """After a failed `fill`, return a cut small enough to check by hand."""
        short = [destination for destination, need in enumerate(self.need) if need]
        searches = (self._search([destination]) for destination in short[:20])
        cuts = (Cut(list(_members(sum(layers))), sorted(chain(*frontiers))) for frontiers, layers in searches)
        return min(cuts, key=lambda cut: len(cut.destinations))

    def _search(self, short: list[int]) -> tuple[list[list[int]], list[int]]:
        """Go outwards from short destinations: to their sources, to whom those supply, and so on.

        Return the destinations and the set of sources at each distance.
        """
        reach, serves = self.reach, self.serves
        wanted = sum(map(self.need.__getitem__, short))
        frontiers: list[list[int]] = []
        layers: list[int] = []
        frontier, seen, visited = short, 0, sum(1 << destination for destination in short)
        while frontier and wanted > 0:  # stop once the sources met hold enough between them
            layer = onward = 0
            for destination in frontier:
                layer |= reach[destination]
            layer &= ~seen
            frontiers.append(frontier)
            layers.append(layer)
            for source in _members(layer):
                onward |= serves[source]
                wanted -= self.spare[source]
            frontier = list(_members(onward & ~visited))
            seen, visited = seen | layer, visited | onward
        return frontiers, layers

    def _prune(self, frontiers: list[list[int]], layers: list[int]) -> dict[int, int]:
        """Strike from the layers all that leads to no stock; return the distance of each destination left."""
        depth, useful = {}, 0
        for level in reversed(range(len(layers))):
            layers[level] = layer = layers[level] & (self.stocked | useful)
            useful = 0
            for destination in frontiers[level]:
                if self.reach[destination] & layer:
                    useful |= self.served_by[destination]
                    depth[destination] = level
        return depth

    def _serve(
        self, start: int, layers: list[int], depth: dict[int, int], untried: dict[int, list[int]]
    ) -> None:
        """Pull goods to `start` along paths through the layers, striking out dead ends.

        `untried` holds each source's destinations that may still lead on, so that none is tried twice.
        """
        destinations, sources = [start], list[int]()
        while destinations and self.need[start]:
            level = len(sources)
            options = self.reach[destinations[-1]] & layers[level]
            if stocked := options & self.stocked:
                self._augment(destinations, sources, stocked.bit_length() - 1)
                destinations, sources = [start], []
            elif options and level + 1 < len(layers):
                source = options.bit_length() - 1
                sent = self.sent[source]
                if source not in untried:
                    untried[source] = list(reversed(sent))
                onward = untried[source]
                while onward and (depth.get(onward[-1]) != level + 1 or onward[-1] not in sent):
                    onward.pop()
                if onward:
                    sources.append(source)
                    destinations.append(onward[-1])
                else:
                    layers[level] ^= 1 << source
            else:
                depth[destinations.pop()] = -1
                del sources[-1:]

    def _augment(self, destinations: list[int], sources: list[int], last: int) -> None:
        """Each source serves the destination before it instead of the one after; `last` has stock."""
        amount, sent = min(self.need[destinations[0]], self.spare[last]), self.sent
        for source, after in zip(sources, destinations[1:]):
            if sent[source][after] < amount:
                amount = sent[source][after]
        for source, before, after in zip(sources, destinations, destinations[1:]):
            self._remove(source, after, amount)
            self._add(source, before, amount)
        self.need[destinations[0]] -= amount
        self.need[destinations[-1]] += amount
        self._ship(last, destinations[-1], amount)

    def _ship(self, source: int, destination: int, amount: int) -> None:
        self._add(source, destination, amount)
        self.need[destination] -= amount
        self.spare[source] -= amount
        if not self.spare[source]:
            self.stocked ^= 1 << source

    def _add(self, source: int, destination: int, amount: int) -> None:
        sent = self.sent[source]
        if destination in sent:
            sent[destination] += amount
        else:
            sent[destination] = amount
            self.serves[source] ^= 1 << destination
            self.served_by[destination] ^= 1 << source

    def _remove(self, source: int, destination: int, amount: int) -> None:
        sent = self.sent[source]
        if sent[destination] > amount:
            sent[destination] -= amount
        else:
            del sent[destination]
            self.serves[source] ^= 1 << destination
            self.served_by[destination] ^= 1 << source


def max_flow(is_open: Array, supply: Array, demand: Array) -> tuple[Shipments, Cut | None]:
    """Ship all that the open routes allow.

    Parameters
    ----------
    is_open : ndarray of bool, shape (m, n)
    supply, demand : ndarray, shapes (m,) and (n,)
        Whole or fractional.

    Returns
    -------
    flow : Shipments
    cut : Cut or None
        Why some demand is left; None if all is met.
    """
    units = Units(supply, demand)
    network = Network(units.supply, units.demand)
    network.open_routes(is_open.T)
    cut = None if network.fill() is None else network.smallest_cut()
    return units.restore(network.shipments()), cut


def rerouted(flow: Array, is_open: Array, supply: Array) -> Array | None:
    """Move what a whole flow has on closed routes to open ones; return None if it cannot be done."""
    if not flow[~is_open].any():
        return flow
    network = Network(supply, flow.sum(axis=0))
    network.load(Shipments.of(np.where(is_open, flow, 0)))
    network.open_routes(is_open.T)
    return None if network.fill() else dense(network.shipments())


def _bitsets(table: Array) -> list[int]:
    """Return each row of a true-or-false table as an integer, with bit k for column k."""
    if table.shape[1] < len(BITS):  # quicker while there are few bits
        return table.dot(BITS[: table.shape[1]]).tolist()
    packed = np.ascontiguousarray(np.packbits(table, axis=1, bitorder="little"))
    rows = packed.view(f"V{packed.shape[1]}").ravel().tolist()
    return [int.from_bytes(row, "little") for row in rows]


@lru_cache(maxsize=512)  # the searches of one front meet the same sets again and again
def _members(bits: int) -> tuple[int, ...]:
    """Return the positions of the bits that are set, in rising order."""
    if bits.bit_count() < 16:  # NumPy pays only for more
        members = []
        while bits:
            lowest = bits & -bits
            members.append(lowest.bit_length() - 1)
            bits ^= lowest
        return tuple(members)
    octets = np.frombuffer(bits.to_bytes((bits.bit_length() + 7) // 8, "little"), np.uint8)
    return tuple(np.unpackbits(octets, bitorder="little").view(bool).nonzero()[0].tolist())
