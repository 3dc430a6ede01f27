"""Whole flows of least quadratic cost, by cancelling negative cycles in ever smaller steps."""

import numpy as np

from ..core.numbers import Array
from ..core.progress import pulse


def convex_flow(linear: Array, square: Array, is_open: Array, supply: Array, start: Array) -> Array:
    """Improve a feasible whole flow until it minimises the sum of linear·x + square·x².

    A separable convex cost is least exactly when no cycle of routes can carry one more unit at a gain.
    Moving 2^k units first, then half as many, makes the work grow with the logarithm of the quantities.
    """
    flow = np.column_stack([start, supply - start.sum(axis=1)])  # unused supply goes to a free column
    free = np.zeros(len(supply))
    linear, square = np.column_stack([linear, free]), np.column_stack([square, free])
    barred = np.column_stack([np.where(is_open, 0, np.inf), free])
    step = 1 << int(start.max()).bit_length()
    while step := step >> 1:
        _cancel_cycles(flow, linear, square, barred, step)
    return flow[:, :-1]


def _cancel_cycles(flow: Array, linear: Array, square: Array, barred: Array, step: int) -> None:
    """Run Bellman–Ford on the residual network, and move `step` units round each cycle it closes."""
    sources, destinations = flow.shape
    rows, columns = np.arange(sources), np.arange(destinations)
    source_label, destination_label = np.zeros(sources), np.zeros(destinations)
    from_destination, from_source = np.full(sources, -1), np.full(destinations, -1)
    moved = True
    while True:
        if moved:
            pulse()
            slope, bend = linear + 2 * square * flow, square * step
            bend += 1e-13 * (np.abs(slope) + bend)  # so that rounding never passes for a gain
            add = slope + bend + barred
            remove = np.where(flow >= step, bend - slope, np.inf)

        offers = source_label[:, None] + add
        best = offers.argmin(axis=0)
        _improve(destination_label, from_source, offers[best, columns], best)
        offers = destination_label + remove
        best = offers.argmin(axis=1)
        if not _improve(source_label, from_destination, offers[rows, best], best):
            return

        cycles = _cycles(np.where(from_destination < 0, -1, from_source[from_destination]).tolist())
        if moved := bool(cycles):
            through = from_destination[cycles]
            flow[cycles, through] -= step
            flow[from_source[through], through] += step
            from_destination[cycles] = from_source[through] = -1


def _improve(labels: Array, parents: Array, offers: Array, senders: Array) -> bool:
    better = offers < labels * (1 + 1e-14)  # labels are never positive
    np.copyto(labels, offers, where=better)
    np.copyto(parents, senders, where=better)
    return bool(better.any())


def _cycles(parent: list[int]) -> list[int]:
    """Return the nodes that lie on cycles of a parent list, in which -1 marks a root."""
    walk, found = [-1] * len(parent), []
    for start in range(len(parent)):
        node = start
        while node >= 0 and walk[node] < 0:
            walk[node], node = start, parent[node]
        while node >= 0 and walk[node] == start:
            found.append(node)
            walk[node], node = len(parent), parent[node]
    return found
