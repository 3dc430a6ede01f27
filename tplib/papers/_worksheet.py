"""The hand method's working: a balanced table that is filled, priced and pivoted, step by step."""

from dataclasses import replace
from fractions import Fraction
from typing import Any

import numpy as np

from ..core.numbers import Array, round_noise, show
from ..core.trace import Cell, Tableau
from ..flow.units import Units
from ._hand_rules import STARTS, Price, loop_through, penalties, potentials
from ._recorder import Recorder

_REASONS = {
    "northwest": "is the top left cell that remains",
    "least_cost": "is the cheapest cell that remains",
    "vogel": "is the cheapest cell in a line of the largest penalty",
}


class Worksheet:
    """The balanced table, with its basic cells and what they ship in whole units."""

    def __init__(self, record: Recorder, units: Units) -> None:
        self.record, self.units = record, units
        self.table = record.problem.balanced()
        self.supply, self.demand = units.supply.tolist(), units.demand.tolist()
        spare = sum(self.supply) - sum(self.demand)
        if self.table.shape[1] > len(self.demand):
            self.demand.append(spare)
            why = (
                f"Supply exceeds demand by {self._amount(spare)}, which a dummy destination takes at no cost."
            )
        else:
            self.supply[int(np.argmax(self.supply))] -= spare  # rounding dust
            why = "Supply equals demand, so no dummy is needed."
        self.cost = {
            (i, j): Price(money=Fraction(repr(round_noise(cost))))
            if cost < np.inf
            else Price(closed=Fraction(1))
            for (i, j), cost in np.ndenumerate(self.table.cost)
        }
        self.basis: dict[Cell, int] = {}
        record.note("prepare", why, tableau=self._tableau())

    def start(self, rule: str) -> None:
        """Fill m + n − 1 cells."""
        supply, demand, remaining = list(self.supply), list(self.demand), dict(self.cost)
        while remaining:
            i, j = STARTS[rule](remaining)
            regret = penalties(remaining) if rule == "vogel" else {}
            self.basis[i, j] = amount = min(supply[i], demand[j])
            supply[i] -= amount
            demand[j] -= amount
            is_open = np.array([cell in remaining or cell in self.basis for cell in self.cost]).reshape(
                self.table.shape
            )
            row_done = supply[i] == 0 and any(row != i for row, _ in remaining)
            remaining = {
                cell: price
                for cell, price in remaining.items()
                if (cell[0] != i if row_done else cell[1] != j)
            }
            reason = _REASONS["least_cost" if rule == "vogel" and not regret else rule]
            crossed = self.table.sources[i] if row_done else self.table.destinations[j]
            why = f"{self._route((i, j))} {reason}. Ship {self._amount(amount)} and cross out {crossed}."
            why += " The 0 keeps the count of basic cells right." * (amount == 0)
            margin: tuple[str, Any, str, Any] = (
                "left",
                [*map(self._amount, supply)],
                "left",
                [*map(self._amount, demand)],
            )
            if regret:
                rows, columns = (
                    [regret.get((axis, k), "") for k in range(size)]
                    for axis, size in enumerate(self.table.shape)
                )
                margin = ("penalty", rows, "penalty", columns)
            tableau = self._tableau(
                marked=[(i, j)], extra_margin=margin, is_open=is_open & self.table.is_open
            )
            if remaining:
                self.record.note("start", why, tableau=tableau)
            else:
                self._note("start", f"{why} The starting plan costs {self._total()}.", tableau)

    def improve(self, cautious: bool = False) -> bool:
        """Pivot until no reduced cost is negative; return False if a closed route is still in use."""
        seen = set()
        while True:
            u, v = potentials(self.cost, self.basis)
            reduced = {
                (i, j): price - u[i] - v[j] for (i, j), price in self.cost.items() if (i, j) not in self.basis
            }
            corner = np.array([reduced.get(cell, "") for cell in self.cost], object).reshape(self.table.shape)
            key = "top left: cost · top right: reduced cost"
            priced = self._tableau(second_corner=corner, extra_margin=("u", u, "v", v), key=key)
            gains = {cell: price for cell, price in reduced.items() if price < Price()}
            if not gains:
                self._note("price", "With these potentials no reduced cost is negative.", priced)
                return self._conclude(reduced, priced)
            cautious = cautious or frozenset(self.basis) in seen
            seen.add(frozenset(self.basis))
            entering = min(gains) if cautious else min(gains, key=gains.__getitem__)
            choice = "first negative one (Bland's rule)" if cautious else "most negative"
            why = f"Of the reduced costs, the {choice} is {gains[entering]}, at {self._route(entering)}."
            self._note("price", why, replace(priced, marked=[entering]))
            self._pivot(loop_through(entering, self.basis, self.basis), priced)

    def counted(self) -> Array:
        """Return the shipments as a table of whole units."""
        return np.array([self.basis.get(cell, 0) for cell in self.cost]).reshape(self.table.shape)

    def _pivot(self, loop: list[Cell], priced: Tableau) -> None:
        moved, leaving = min((self.basis[cell], cell) for cell in loop[1::2])
        why = "Adding at + and removing at − keeps every total. "
        why += f"The smallest shipment on a − cell is {self._amount(moved)}."
        self._note("loop", why, replace(priced, loop=loop, marked=loop[:1]))
        for place, cell in enumerate(loop):
            self.basis[cell] = self.basis.get(cell, 0) + moved * (-1) ** place
        del self.basis[leaving]
        why = f"{self._route(loop[0])} enters with {self._amount(moved)}, and {self._route(leaving)} leaves. "
        why += (
            f"The cost is now {self._total()}."
            if moved
            else "This pivot is degenerate: only the basis changes."
        )
        self._note("pivot", why, self._tableau(marked=loop[:1]))

    def _conclude(self, reduced: dict[Cell, Price], priced: Tableau) -> bool:
        if self._total().closed:
            return False
        level = [cell for cell, price in reduced.items() if price == Price() and not self.cost[cell].closed]
        can_gain = level + [cell for cell in self.basis if not self.cost[cell].closed]
        can_lose = [cell for cell, amount in self.basis.items() if amount > self.units.dust]
        loop = next(filter(None, (loop_through(cell, can_gain, can_lose) for cell in level)), [])
        why = f"The least cost is {self._total()}. "
        if loop:
            why += f"There is an alternative optimum: {self._route(loop[0])} has reduced cost 0, so this loop is free."
        else:
            why += "No other plan is as cheap" + (
                ", since no free loop can carry anything." if level else "."
            )
        self._note("done", why, replace(priced, loop=loop), alternative=bool(loop))
        return True

    def _note(self, line: str, why: str, tableau: Tableau, **state: Any) -> None:
        total = self._total()
        self.record.note(
            line,
            why,
            tableau=tableau,
            cost=np.inf if total.closed else round_noise(float(total.money)),
            **state,
        )

    def _total(self) -> Price:
        used = [(self.cost[cell], amount) for cell, amount in self.basis.items() if amount > self.units.dust]
        scale = Fraction(repr(self.units.scale))
        closed, money = sum(price.closed * x for price, x in used), sum(price.money * x for price, x in used)
        return Price(closed / scale, money / scale)

    def _tableau(self, **changes: Any) -> Tableau:
        flow = self.counted()
        flow = flow if self.units.whole else np.where(flow > self.units.dust, flow / self.units.scale, 0)
        return self.table._tableau(flow, zeros=[cell for cell in self.basis if not flow[cell]], **changes)

    def _amount(self, counted: int) -> str:
        return show(counted if self.units.whole else counted * (counted > self.units.dust) / self.units.scale)

    def _route(self, cell: Cell) -> str:
        return f"{self.table.sources[cell[0]]} → {self.table.destinations[cell[1]]}"
