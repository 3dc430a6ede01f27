"""Lexicographic flow: empty the slowest class of routes first, then the next, and so on."""

import networkx as nx
import numpy as np

from ..core.numbers import Array
from ..core.results import Shipments


def lexicographic_flow(rank: Array, is_open: Array, supply: Array, demand: Array) -> Shipments | None:
    """Minimise the load on the routes of highest rank, then the next; return None if there is no flow.

    Rank 0 is free. A unit on rank r outweighs every unit there is on lower ranks, which takes
    weights far beyond a float's 16 digits: they are Python integers.

    Parameters
    ----------
    rank : ndarray of int, shape (m, n)
    is_open : ndarray of bool, shape (m, n)
    supply, demand : ndarray, shapes (m,) and (n,)
        Whole numbers.
    """
    base, sources = int(supply.sum()) + 1, len(supply)
    if demand.sum() >= base:
        return None
    weights = [0] + [base**power for power in range(int(rank.max()))]
    graph = nx.DiGraph()
    graph.add_nodes_from((i, {"demand": -amount}) for i, amount in enumerate(supply.tolist()))
    graph.add_nodes_from((sources + j, {"demand": amount}) for j, amount in enumerate(demand.tolist()))
    graph.add_node(-1, demand=int(supply.sum() - demand.sum()))  # takes what rounding left over
    graph.add_weighted_edges_from((i, -1, 0) for i in range(sources))
    routes = np.argwhere(is_open).tolist()
    graph.add_weighted_edges_from((i, sources + j, weights[rank[i, j]]) for i, j in routes)
    try:
        _, sent = nx.network_simplex(graph)
    except nx.NetworkXUnfeasible:
        return None
    flow = np.zeros(rank.shape, supply.dtype)
    for i, j in routes:
        flow[i, j] = sent[i][sources + j]
    return Shipments.of(flow)
