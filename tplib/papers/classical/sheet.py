"""The balanced table that the hand method works on, and how it looks at each stage."""

from dataclasses import replace

import numpy as np

from ...core.numbers import Array
from ...models import MaxProfit, MinCost
from ...pictures.refs import Cell
from ...pictures.tableau import Tableau, tableau_of
from ...teaching.exact import Exact, dust_of, exact, operand, plain, written
from .events import Cells, Line, Potentials


class Sheet:
    """Exact costs and quantities, with the working so far. Profits become negative costs."""

    def __init__(self, problem: MinCost | MaxProfit) -> None:
        self.is_profit = isinstance(problem, MaxProfit)
        table = (problem.min_cost() if isinstance(problem, MaxProfit) else problem).balanced()
        self.blank = tableau_of(table, corner_names=("−profit" if self.is_profit else "cost", ""))
        self.cost: Cells = {(i, j): exact(float(cost)) for (i, j), cost in np.ndenumerate(table.cost)}
        self.supply = [exact(amount) for amount in problem.supply.tolist()]
        self.demand = [exact(amount) for amount in problem.demand.tolist()]
        self.dust, self.spare = dust_of(problem.supply, problem.demand), sum(self.supply) - sum(self.demand)
        self.is_short, self.has_dummy = table.shape[0] > problem.shape[0], table.shape[1] > problem.shape[1]
        if self.has_dummy:
            self.demand.append(self.spare)
        elif not self.is_short:  # the totals differ by rounding, if at all
            self.supply[self.supply.index(max(self.supply))] -= self.spare
        self.dtype = np.result_type(problem.supply, problem.demand)

        self.basis: Cells = {}
        self.remaining, self.left = self.cost, (self.supply, self.demand)
        self.potentials: Potentials = {}, {}

    def route(self, cell: Cell) -> str:
        """Name a cell."""
        return self.blank.route(cell)

    def name(self, line: Line) -> str:
        """Name a row or a column."""
        side, index = line
        return self.blank.sources[index] if side == "row" else self.blank.destinations[index]

    def amount(self, value: Exact) -> str:
        """Write a quantity."""
        return written(value if value > self.dust else 0)

    def total(self) -> Exact:
        """Return the cost of the shipments."""
        return sum(self.cost[cell] * amount for cell, amount in self.basis.items() if amount > self.dust)

    def total_in_words(self) -> str:
        """Write the cost, and the profit that it stands for."""
        if self.is_profit:
            return f"{written(self.total())}, a profit of {written(-self.total())}"
        return written(self.total())

    def pricing(self, cell: Cell) -> str:
        """Write out the sum behind a cell's reduced cost."""
        u, v = self.potentials[0][cell[0]], self.potentials[1][cell[1]]
        terms = f"{written(self.cost[cell])} − {operand(u)} − {operand(v)}"
        return f"{terms} = {written(self.cost[cell] - u - v, signed=True)}"

    def flow(self) -> Array:
        """Return the shipments as a table."""
        flow = np.zeros(self.blank.corner.shape, self.dtype)
        for cell, amount in self.basis.items():
            flow[cell] = plain(amount) if amount > self.dust else 0
        return flow

    def tableau(self) -> Tableau:
        """Lay the basis out."""
        flow = self.flow()
        return replace(self.blank, flow=flow, zeros=[cell for cell in self.basis if not flow[cell]])

    def filling(self, penalty: dict[Line, Exact] | None = None) -> Tableau:
        """Lay out a start under way, with what is left, and with Vogel's penalties if they are given."""
        is_open = self.blank.is_open.copy()
        for cell in self.cost:
            if cell not in self.remaining and cell not in self.basis:
                is_open[cell] = False
        supply, demand = ([self.amount(value) for value in values] for values in self.left)
        table = replace(self.tableau(), is_open=is_open, key="grey: crossed out")
        if penalty is None:
            needs = [self.amount(value) for value in self.demand]
            return replace(table, demand=needs, extra_margin=("left", supply, "left", demand))
        shown = {line: written(value) for line, value in penalty.items()}
        rows = [shown.get(("row", i), "") for i in range(len(supply))]
        columns = [shown.get(("column", j), "") for j in range(len(demand))]
        margin = "penalty", rows, "penalty", columns
        return replace(
            table, supply=supply, demand=demand, margin_names=("left", "left"), extra_margin=margin
        )

    def priced(self, reduced: Cells | None = None) -> Tableau:
        """Lay out the potentials known so far, and any reduced costs."""
        m, n = self.blank.corner.shape
        known_u, known_v = self.potentials
        u = [written(known_u[i]) if i in known_u else "?" for i in range(m)]
        v = [written(known_v[j]) if j in known_v else "?" for j in range(n)]
        table = replace(self.tableau(), extra_margin=("u", u, "v", v))
        if not reduced:
            return table
        corner = np.full((m, n), "", object)
        for cell, value in reduced.items():
            corner[cell] = written(value, signed=True)
        return replace(table, second_corner=corner, corner_names=(table.corner_names[0], "reduced cost"))
