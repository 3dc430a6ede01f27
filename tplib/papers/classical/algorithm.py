"""The hand method on a balanced table, in exact arithmetic.

`cost` maps each cell (i, j) to its cost, and `basis` maps the m + n − 1 basic cells to their shipments.
A starting rule lists the cells that it allows. `run.choose` takes the first unless a student is playing.
"""

from collections import Counter
from collections.abc import Callable, Iterable

from ...marking.exact import Exact
from ...picture_data.refs import Cell
from ...teaching.run import QUIET, Run
from .events import (
    Cells,
    CrossedOut,
    Line,
    Looped,
    PickCell,
    PickEntering,
    PickLeaving,
    PickLine,
    PickPotentials,
    Pivoted,
    Potential,
    Potentials,
    Shipped,
    Side,
)


def northwest(cost: Cells) -> list[Cell]:
    """Allow the top left of the cells that remain."""
    return [min(cost)]


def least_cost(cost: Cells) -> list[Cell]:
    """Allow the cheapest of the cells that remain."""
    least = min(cost.values())
    return [cell for cell in cost if cost[cell] == least]


def lines_of(cost: Cells) -> dict[Line, Cells]:
    """Group cells by row, and again by column."""
    lines: dict[Line, Cells] = {}
    for i, j in cost:
        lines.setdefault(("row", i), {})[i, j] = cost[i, j]
    for i, j in cost:
        lines.setdefault(("column", j), {})[i, j] = cost[i, j]
    return lines


def penalties(cost: Cells) -> dict[Line, Exact]:
    """Return what each line loses per unit if it misses its cheapest cell."""
    ranked = {line: sorted(cells.values()) for line, cells in lines_of(cost).items()}
    if any(len(costs) == 1 for costs in ranked.values()):
        return {}  # one row or one column is left, so every shipment is forced
    return {line: costs[1] - costs[0] for line, costs in ranked.items()}


def vogel(cost: Cells) -> list[Cell]:
    """Allow a cheapest cell of any line that has the largest penalty."""
    penalty, allowed = penalties(cost), set()
    largest = max(penalty.values(), default=None)
    for line, cells in lines_of(cost).items():
        if not penalty or penalty[line] == largest:
            allowed.update(least_cost(cells))
    return sorted(allowed, key=lambda cell: (cost[cell], cell))


def start(
    cost: Cells,
    supply: list[Exact],
    demand: list[Exact],
    rule: Callable[[Cells], list[Cell]],
    run: Run = QUIET,
) -> Cells:
    """Fill one cell at a time, and return the starting basis."""
    supply, demand, remaining, basis = list(supply), list(demand), cost, {}
    while remaining:
        allowed = rule(remaining)
        i, j = run.choose(PickCell(allowed[0], allowed, remaining))
        basis[i, j] = amount = min(supply[i], demand[j])
        supply[i] -= amount
        demand[j] -= amount
        run.report(Shipped((i, j), amount, list(supply), list(demand)))

        # Exactly one line goes each time, or the basis would end a cell short.
        rows, columns = {row for row, _ in remaining}, {column for _, column in remaining}
        side: Side = "row" if supply[i] == 0 and len(rows) > 1 else "column"
        if side == "row" and demand[j] == 0 and len(columns) > 1:
            side = run.choose(PickLine(side, (i, j)))
        line: Line = (side, i if side == "row" else j)
        crossed = lines_of(remaining)[line]
        remaining = {cell: remaining[cell] for cell in remaining if cell not in crossed}
        run.report(CrossedOut(line, remaining))
    return basis


def potentials(cost: Cells, basis: Cells, run: Run = QUIET) -> Potentials:
    """Solve u + v = cost on the basic cells, from u = 0 in the first row."""
    u: dict[int, Exact] = {0: 0}
    v: dict[int, Exact] = {}
    while len(u) + len(v) <= len(basis):  # there is one more potential than there are basic cells
        for i, j in sorted(basis):
            if i in u and j not in v:
                v[j] = cost[i, j] - u[i]
                run.report(Potential((i, j), "column", v[j]))
            elif j in v and i not in u:
                u[i] = cost[i, j] - v[j]
                run.report(Potential((i, j), "row", u[i]))
    return u, v


def loop_through(entering: Cell, basis: Iterable[Cell]) -> list[Cell]:
    """Return the corners of the one loop that a cell makes with the basis, starting from that cell."""
    cells = {entering, *basis}
    while True:  # a cell that is alone in its row or its column cannot be a corner
        in_row, in_column = Counter(i for i, _ in cells), Counter(j for _, j in cells)
        alone = {(i, j) for i, j in cells if in_row[i] == 1 or in_column[j] == 1}
        if not alone:
            break
        cells -= alone
    loop = [entering]
    while len(loop) < len(cells):
        shared = len(loop) % 2  # along a column, then along a row, in turn
        loop.append(next(cell for cell in cells if cell[shared] == loop[-1][shared] and cell not in loop))
    return loop


def modi(cost: Cells, basis: Cells, run: Run = QUIET) -> Cells:
    """Pivot until no reduced cost is negative, and return the optimal basis."""
    basis, seen, is_bland = dict(basis), [], False
    while True:
        u, v = run.choose(PickPotentials(potentials(cost, basis, run)))
        reduced = {(i, j): cost[i, j] - u[i] - v[j] for i, j in cost if (i, j) not in basis}
        savings = {cell: reduced[cell] for cell in reduced if reduced[cell] < 0}
        if not savings:
            run.choose(PickEntering(None, [], reduced, is_bland))
            return basis

        # Degenerate pivots can go round in a circle. Bland's rule, "always the first", cannot.
        is_bland = is_bland or set(basis) in seen
        seen.append(set(basis))
        allowed = [min(savings)] if is_bland else least_cost(savings)
        entering = run.choose(PickEntering(allowed[0], allowed, reduced, is_bland))
        assert entering

        loop = loop_through(entering, basis)
        gaining, losing = loop[0::2], loop[1::2]
        amount = min(basis[cell] for cell in losing)  # any more would make a shipment negative
        run.report(Looped(loop, amount))
        emptied = sorted(cell for cell in losing if basis[cell] == amount)
        leaving = run.choose(PickLeaving(emptied[0], emptied[:1] if is_bland else emptied))

        basis[entering] = 0
        for cell in gaining:
            basis[cell] += amount
        for cell in losing:
            basis[cell] -= amount
        del basis[leaving]  # only one leaves: the others stay as basic zeros
        run.report(Pivoted(entering, leaving, dict(basis)))
