"""One maximum flow, kept and repaired while routes open and close."""

from itertools import chain
from typing import NamedTuple

import numpy as np

from .._numbers import Array
from .._results import Shipments
from .units import Units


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
        self.reach = [0] * len(self.need)  # reach[destination]: the sources with an open route to it

    def shipments(self) -> Shipments:
        """Return a copy of the present flow."""
        rows = np.repeat(np.arange(len(self.sent)), list(map(len, self.sent)))
        columns = np.fromiter(chain.from_iterable(self.sent), np.int64, len(rows))
        amounts = np.fromiter(chain.from_iterable(map(dict.values, self.sent)), np.int64, len(rows))
        return Shipments(rows, columns, amounts, (len(self.spare), len(self.need)))

    def open_routes(self, is_open: Array) -> None:
        """Use these routes from now on. They must include all that carry flow."""
        self.reach = _bitsets(is_open)

    def take_back(self, source: int, destination: int, amount: int) -> None:
        """Undo part of a shipment."""
        self._add(source, destination, -amount)
        self.spare[source] += amount
        self.need[destination] += amount
        self.stocked |= 1 << source

    def ease(self, supply: Array, demand: Array) -> None:
        """Raise supplies and lower demands."""
        spare = np.array(self.spare) + (supply - self.supply)
        self.spare, self.stocked = spare.tolist(), _bitsets(spare[None] > 0)[0]
        self.need = need = (np.array(self.need) + (demand - self.demand)).tolist()
        self.supply, self.demand = supply, demand
        for source, sent in enumerate(self.sent):
            for destination in [destination for destination in sent if need[destination] < 0]:
                self.take_back(source, destination, min(sent[destination], -need[destination]))

    def fill(self) -> Cut | None:
        """Meet as much demand as the open routes allow (Dinic's method); return a cut if some is left."""
        short = list(range(len(self.need)))
        while short := [destination for destination in short if self.need[destination]]:
            layers, depth, seen = self._search(short)
            if not seen & self.stocked:
                return Cut(_members(seen), list(depth))
            for destination in short:
                self._serve(destination, layers, depth)
        return None

    def smallest_cut(self) -> Cut:
        """After a failed `fill`, return a cut small enough to check by hand."""
        short = [destination for destination, need in enumerate(self.need) if need]
        _, depth, seen = min((self._search([j]) for j in short[:20]), key=lambda found: len(found[1]))
        return Cut(sorted(_members(seen)), sorted(depth))

    def _search(self, short: list[int]) -> tuple[list[int], dict[int, int], int]:
        """Go outwards from short destinations: to their sources, to whom those supply, and so on."""
        reach, sent = self.reach, self.sent
        wanted = sum(self.need[destination] for destination in short)
        layers: list[int] = []
        depth, seen, frontier = dict.fromkeys(short, 0), 0, short
        while frontier:
            layer = 0
            for destination in frontier:
                layer |= reach[destination]
            layer &= ~seen
            seen |= layer
            layers.append(layer)
            sources = _members(layer)
            wanted -= sum(map(self.spare.__getitem__, sources))
            if wanted <= 0:
                break
            frontier = [j for j in {j for source in sources for j in sent[source]} if j not in depth]
            depth.update(dict.fromkeys(frontier, len(layers)))
        return layers, depth, seen

    def _serve(self, start: int, layers: list[int], depth: dict[int, int]) -> None:
        """Pull goods to `start` along paths through the layers, striking out dead ends."""
        destinations, sources = [start], list[int]()
        while destinations and self.need[start]:
            level = len(sources)
            options = self.reach[destinations[-1]] & layers[level]
            if stocked := options & self.stocked:
                self._augment(destinations, [*sources, stocked.bit_length() - 1])
                destinations, sources = [start], []
            elif options and level + 1 < len(layers):
                source = options.bit_length() - 1
                for onward in self.sent[source]:
                    if depth.get(onward) == level + 1:
                        sources.append(source)
                        destinations.append(onward)
                        break
                else:
                    layers[level] ^= 1 << source
            else:
                depth[destinations.pop()] = -1
                del sources[-1:]

    def _augment(self, destinations: list[int], sources: list[int]) -> None:
        """Each source serves the destination before it instead of the one after; the last has stock."""
        diverted = list(zip(sources, destinations[1:]))
        amount = min(self.need[destinations[0]], self.spare[sources[-1]])
        for source, destination in diverted:
            amount = min(amount, self.sent[source][destination])
        for source, destination in diverted:
            self._add(source, destination, -amount)
        for source, destination in zip(sources, destinations):
            self._add(source, destination, amount)
        self.need[destinations[0]] -= amount
        self.spare[sources[-1]] -= amount
        if not self.spare[sources[-1]]:
            self.stocked ^= 1 << sources[-1]

    def _add(self, source: int, destination: int, amount: int) -> None:
        sent = self.sent[source]
        if total := sent.get(destination, 0) + amount:
            sent[destination] = total
        else:
            sent.pop(destination, None)


def max_flow(is_open: Array, supply: Array, demand: Array) -> tuple[Shipments, Cut | None]:
    """Ship all that the open routes (one row per source) allow; the cut is None if demand is met."""
    units = Units(supply, demand)
    network = Network(units.supply, units.demand)
    network.open_routes(is_open.T)
    cut = network.fill() and network.smallest_cut()
    return units.restore(network.shipments()), cut


def _bitsets(table: Array) -> list[int]:
    packed = np.ascontiguousarray(np.packbits(table, axis=1, bitorder="little"))
    return [int.from_bytes(row, "little") for row in packed.view(f"V{packed.shape[1]}").ravel().tolist()]


def _members(bits: int) -> list[int]:
    octets = np.frombuffer(bits.to_bytes((bits.bit_length() + 7) // 8, "little"), np.uint8)
    return np.unpackbits(octets, bitorder="little").view(bool).nonzero()[0].tolist()
