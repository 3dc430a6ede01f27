"""The balanced table that the hand method works on, and how it looks at each stage."""

from dataclasses import replace
from typing import Self

import numpy as np

from ...core.errors import InputError
from ...core.numbers import Array
from ...marking.exact import Exact, digits_shown, exact, operand, plain, rounding_in, written
from ...marking.plans import Balanced, unit_costs
from ...models import MaxProfit, MinCost, Problem
from ...picture_data.refs import Cell
from ...picture_data.tableau import Tableau, tableau_of
from .events import Cells, Line, Potentials

SIGNS = {"c-u-v": 1, "u+v-c": -1}


class Sheet:
    """Exact costs and quantities, with the working so far.

    The method always minimises `cost`, and looks for a negative c − u − v. Profits, and the other convention for
    reduced costs, only turn the signs of what is written.
    """

    def __init__(self, problem: MinCost | MaxProfit, sign: str = "c-u-v") -> None:
        convention = "".join(str(sign).lower().replace("−", "-").split())
        if convention not in SIGNS:
            raise InputError(f"sign is {sign!r}; it must be 'c-u-v' or 'u+v-c'.")
        self.problem, table = problem, problem.balanced()
        self.is_profit, self.is_reversed = isinstance(problem, MaxProfit), SIGNS[convention] < 0
        self.money, self.money_sign = ("profit", -1) if self.is_profit else ("cost", 1)
        self.best, self.better = (
            ("most profitable", "more profitable") if self.is_profit else ("cheapest", "cheaper")
        )
        self.reduced_name, self.reduced_sign = f"reduced {self.money}", self.money_sign * SIGNS[convention]
        self.formula = f"u + v − {self.money}" if self.is_reversed else f"{self.money} − u − v"
        self.improving = "negative" if self.reduced_sign > 0 else "positive"

        self.cost: Cells = {cell: exact(float(cost)) for cell, cost in np.ndenumerate(unit_costs(table))}  # type: ignore[misc]
        self.supply = [exact(amount) for amount in problem.supply.tolist()]
        self.demand = [exact(amount) for amount in problem.demand.tolist()]
        self.rounding = rounding_in(problem.supply, problem.demand)
        self.held, self.needed = sum(self.supply), sum(self.demand)
        self.is_short, self.has_dummy = table.shape[0] > problem.shape[0], table.shape[1] > problem.shape[1]
        if self.has_dummy:
            self.demand.append(self.held - self.needed)
        elif self.is_short:
            self.supply.append(self.needed - self.held)
        else:  # the totals differ by rounding, if at all
            self.supply[self.supply.index(max(self.supply))] -= self.held - self.needed
        self.dtype = np.result_type(problem.supply, problem.demand)
        digits = digits_shown(list(self.cost.values()), [*self.supply, *self.demand])
        self.blank = tableau_of(table, corner_names=(self.money, ""), digits=digits)

        self.basis: Cells = {}
        self.remaining, self.left = self.cost, (self.supply, self.demand)
        self.potentials: Potentials = {}, {}

    @classmethod
    def of(cls, problem: Problem, sign: str = "c-u-v") -> Self:
        """Take the table of any model that adds up money per unit."""
        if not isinstance(problem, MinCost | MaxProfit):
            cost, names = unit_costs(Balanced.of(problem).problem), (problem.sources, problem.destinations)
            problem = MinCost(cost, *problem.margins(), sources=names[0], destinations=names[1])
        return cls(problem, sign)

    def route(self, cell: Cell) -> str:
        """Name a cell."""
        return self.blank.route(cell)

    def name(self, line: Line) -> str:
        """Name a row or a column."""
        side, index = line
        return self.blank.sources[index] if side == "row" else self.blank.destinations[index]

    def amount(self, value: Exact) -> str:
        """Write a quantity."""
        return written(value if value > self.rounding else 0)

    def value(self, cost: Exact) -> str:
        """Write a cost or a potential, in the problem's own terms."""
        return written(self.money_sign * cost)

    def reduced(self, value: Exact) -> str:
        """Write a value of c − u − v, in the convention that is in use."""
        return written(self.reduced_sign * value, signed=True)

    def total(self, shipments: Cells | None = None) -> Exact:
        """Return the cost of some shipments; by default, of the basis."""
        shipments = self.basis if shipments is None else shipments
        return sum(self.cost[cell] * amount for cell, amount in shipments.items() if amount > self.rounding)

    def costing(self) -> str:
        """Write out the sum behind the total."""
        used = [cell for cell in sorted(self.basis) if self.basis[cell] > self.rounding]
        terms = [
            f"{written(self.basis[cell])} × {operand(self.money_sign * self.cost[cell])}" for cell in used
        ]
        return f"{' + '.join(terms) or '0'} = {self.value(self.total())}"

    def pricing(self, cell: Cell) -> str:
        """Write out the sum behind a cell's reduced cost."""
        terms = self.cost[cell], self.potentials[0][cell[0]], self.potentials[1][cell[1]]
        c, u, v = (self.money_sign * term for term in terms)
        if self.is_reversed:
            return f"{written(u)} + {operand(v)} − {operand(c)} = {written(u + v - c, signed=True)}"
        return f"{written(c)} − {operand(u)} − {operand(v)} = {written(c - u - v, signed=True)}"

    def potentials_in_words(self) -> str:
        """List u and v."""
        u, v = (", ".join(self.value(side[k]) for k in sorted(side)) for side in self.potentials)
        return f"u = ({u}) and v = ({v})"

    def flow(self) -> Array:
        """Return the shipments as a table."""
        flow = np.zeros(self.blank.corner.shape, self.dtype)
        for cell, amount in self.basis.items():
            flow[cell] = plain(amount) if amount > self.rounding else 0
        return flow

    def tableau(self) -> Tableau:
        """Lay the basis out."""
        flow = self.flow()
        return replace(self.blank, flow=flow, zeros=[cell for cell in self.basis if not flow[cell]])

    def filling(self, penalty: dict[Line, Exact] | None = None) -> Tableau:
        """Lay out a start under way, with what is left, and with Vogel's penalties if they are given."""
        is_open = np.zeros(self.blank.is_open.shape, bool)
        for cell in [*self.remaining, *self.basis]:
            is_open[cell] = True
        supply, demand = ([self.amount(value) for value in values] for values in self.left)
        closed = "−M: a huge loss" if self.is_profit else "M: a huge cost"
        key = "grey: crossed out" if self.blank.is_open.all() else f"grey: crossed out · {closed}"
        table = replace(self.tableau(), is_open=is_open, key=key)
        if penalty is None:
            needs = [self.amount(value) for value in self.demand]
            return replace(table, demand=needs, extra_margin=("left", supply, "needs", demand))
        shown = {line: written(value) for line, value in penalty.items()}
        rows = [shown.get(("row", i), "") for i in range(len(supply))]
        columns = [shown.get(("column", j), "") for j in range(len(demand))]
        margin = "penalty", rows, "penalty", columns
        return replace(
            table, supply=supply, demand=demand, margin_names=("left", "needs"), extra_margin=margin
        )

    def priced(self, reduced: Cells | None = None) -> Tableau:
        """Lay out the potentials known so far, and any reduced costs."""
        m, n = self.blank.corner.shape
        known_u, known_v = self.potentials
        u = [self.value(known_u[i]) if i in known_u else "?" for i in range(m)]
        v = [self.value(known_v[j]) if j in known_v else "?" for j in range(n)]
        table = replace(self.tableau(), extra_margin=("u", u, "v", v))
        if not reduced:
            return table
        corner = np.full((m, n), "", object)
        for cell, value in reduced.items():
            corner[cell] = self.reduced(value)
        return replace(table, second_corner=corner, corner_names=(self.money, self.formula))
