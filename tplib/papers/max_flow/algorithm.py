"""Augmenting paths. `flow` maps each open route (i, j) to its shipment.

A path is a list of routes that gain and lose in turn. It starts at a source with something `left`, and
ends at a destination where something is still `needed`.
"""

from ...marking.exact import Exact
from ...picture_data.refs import Cell
from ...teaching.run import QUIET, Run
from .events import Augmented, PickPath


def paths_to(flow: dict[Cell, Exact], left: list[Exact]) -> dict[int, list[Cell]]:
    """Return a shortest path to each destination that spare supply can reach, the nearest first."""
    to_source: dict[int, list[Cell]] = {i: [] for i in range(len(left)) if left[i] > 0}
    to_destination: dict[int, list[Cell]] = {}
    queue = list(to_source)
    while queue:
        source = queue.pop(0)
        for i, j in flow:
            if i == source and j not in to_destination:  # forward, along any open route
                to_destination[j] = to_source[i] + [(i, j)]
        for i, j in flow:
            if j in to_destination and i not in to_source and flow[i, j] > 0:  # back, undoing a shipment
                to_source[i] = to_destination[j] + [(i, j)]
                queue.append(i)
    return to_destination


def maximum_flow(
    routes: list[Cell], supply: list[Exact], demand: list[Exact], run: Run = QUIET
) -> tuple[dict[Cell, Exact], list[int]]:
    """Return a maximum flow, and a short set of destinations: empty if every demand is met."""
    flow: dict[Cell, Exact] = dict.fromkeys(routes, 0)
    left, needed = list(supply), list(demand)
    while any(needed):
        reached = paths_to(flow, left)
        shortest = next((reached[j] for j in reached if needed[j] > 0), [])
        path = run.choose(PickPath(shortest))
        if not path:
            # The sources of the destinations out of reach are used up, and ship nowhere else.
            return flow, [j for j in range(len(demand)) if j not in reached and demand[j] > 0]

        source, destination = path[0][0], path[-1][1]
        gaining, losing = path[0::2], path[1::2]
        amount = min(left[source], needed[destination], *(flow[route] for route in losing))
        for route in gaining:
            flow[route] += amount
        for route in losing:
            flow[route] -= amount
        left[source] -= amount
        needed[destination] -= amount
        run.report(Augmented(path, amount, dict(flow), list(left), list(needed)))
    return flow, []
