"""Plans as a student writes them: a blank or 0 for an empty cell, and ε for a basic zero."""

from collections.abc import Iterable, Iterator, Mapping
from itertools import combinations, islice

import networkx as nx

from ...marking.exact import Exact
from ...marking.plans import Balanced
from ...marking.verdict import Wrong
from ...picture_data.refs import Cell
from ...picture_data.tableau import cells_of
from .events import Cells
from .sheet import Sheet

MOST_TRIED = 3000  # ways of placing the missing zeros


def read_plan(sheet: Sheet, plan: object) -> Cells:
    """Return the basic cells that a plan shows, with their exact shipments. It may show too few."""
    cells = cells_of(Balanced.of(sheet.problem).as_written(plan) > 0)
    if loop := loop_among(cells):
        routes = ", ".join(map(sheet.route, loop))
        raise Wrong(f"The plan is not basic: the cells {routes} form a loop.", "not basic")
    return shipments_on(sheet, cells)


def _links(cells: Iterable[Cell]) -> nx.Graph:
    """Return the graph in which each cell joins its row to its column."""
    return nx.Graph([(("row", i), ("column", j), {"cell": (i, j)}) for i, j in cells])


def loop_among(cells: Iterable[Cell]) -> list[Cell]:
    """Return some loop of these cells, in order; empty if they have none."""
    links = _links(cells)
    try:
        return [links.edges[edge]["cell"] for edge in nx.find_cycle(links)]
    except nx.NetworkXNoCycle:
        return []


def count_loops(cells: Iterable[Cell]) -> int:
    """Return how many of these cells would have to go, for no loop to be left."""
    return len(nx.cycle_basis(_links(cells)))


def shipments_on(sheet: Sheet, cells: Iterable[Cell]) -> Cells:
    """Return the only shipments on cells with no loop, which a written plan may have rounded."""
    supply, demand, waiting, found = list(sheet.supply), list(sheet.demand), set(cells), {}
    while waiting:
        for i, j in sorted(waiting):  # a cell that is alone in a line takes all that the line has left
            if sum(row == i for row, _ in waiting) == 1:
                amount = supply[i]
            elif sum(column == j for _, column in waiting) == 1:
                amount = demand[j]
            else:
                continue
            found[i, j] = amount if amount > sheet.rounding else 0
            supply[i] -= amount
            demand[j] -= amount
            waiting.remove((i, j))
    return dict(sorted(found.items()))


def completed(shown: Cells, preference: Mapping[Cell, Exact | float]) -> Cells:
    """Add basic zeros until there is a basis, in the cells of least `preference` that close no loop."""
    basis, joined = dict(shown), nx.utils.UnionFind()
    for i, j in [*shown, *sorted(preference, key=lambda cell: preference[cell])]:
        if joined["row", i] != joined["column", j]:
            joined.union(("row", i), ("column", j))
            basis.setdefault((i, j), 0)
    return basis


def completions(sheet: Sheet, shown: Cells) -> tuple[list[Cells], bool]:
    """Return bases that hold the cells shown, and tell whether those are all of them."""
    missing = len(sheet.supply) + len(sheet.demand) - 1 - len(shown)
    free = [cell for cell in sheet.cost if cell not in shown and not count_loops([*shown, cell])]
    ways: Iterator[tuple[Cell, ...]] = combinations(free, missing)
    tried = [completed(shown, dict.fromkeys(zeros, 0)) for zeros in islice(ways, MOST_TRIED)]
    return [basis for basis in tried if len(basis) == len(shown) + missing], next(ways, None) is None
