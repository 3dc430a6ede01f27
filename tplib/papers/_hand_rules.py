"""The rules of the hand method, in exact arithmetic. Every tie goes to the first cell in reading order."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from fractions import Fraction

import networkx as nx

from ..core.numbers import show
from ..core.trace import Cell


@dataclass(frozen=True, order=True)
class Price:
    """closed·M + money, where M stays a symbol that outweighs any money."""

    closed: Fraction = Fraction(0)
    money: Fraction = Fraction(0)

    def __sub__(self, other: "Price") -> "Price":
        return Price(self.closed - other.closed, self.money - other.money)

    def __str__(self) -> str:
        money = show(float(self.money))
        if not self.closed:
            return money
        symbol = {1.0: "M", -1.0: "-M"}.get(float(self.closed), f"{show(float(self.closed))}M")
        return symbol + ("+" * (self.money > 0) + money if self.money else "")


Costs = dict[Cell, Price]  # in reading order
Penalties = dict[tuple[int, int], Price]  # (0, i) is a row and (1, j) a column


def northwest(cost: Costs) -> Cell:
    """Pick the top left of the remaining cells."""
    return min(cost)


def least_cost(cost: Costs) -> Cell:
    """Pick the cheapest of the remaining cells."""
    return min(cost, key=cost.__getitem__)


def penalties(cost: Costs) -> Penalties:
    """Return what each line loses by missing its cheapest cell; nothing once a single line remains."""
    lines: dict[tuple[int, int], list[Price]] = {}
    for axis in (0, 1):
        for cell, price in cost.items():
            lines.setdefault((axis, cell[axis]), []).append(price)
    if min(map(len, lines.values())) == 1:
        return {}
    return {line: sorted(prices)[1] - min(prices) for line, prices in lines.items()}


def vogel(cost: Costs) -> Cell:
    """Pick the cheapest cell that lies in a line of the largest penalty."""
    regret = penalties(cost)
    largest = max(regret.values(), default=None)
    return least_cost(
        {
            (i, j): price
            for (i, j), price in cost.items()
            if largest in (regret.get((0, i)), regret.get((1, j)))
        }
    )


STARTS: dict[str, Callable[[Costs], Cell]] = {
    "northwest": northwest,
    "least_cost": least_cost,
    "vogel": vogel,
}


def potentials(cost: Costs, basis: Iterable[Cell]) -> tuple[list[Price], list[Price]]:
    """Solve u + v = cost on the basic cells, from u = 0 in the first row."""
    u, v, cells = {0: Price()}, dict[int, Price](), list(basis)
    while len(u) + len(v) <= len(cells):
        for i, j in cells:
            if i in u and j not in v:
                v[j] = cost[i, j] - u[i]
            elif j in v and i not in u:
                u[i] = cost[i, j] - v[j]
    return [u[i] for i in sorted(u)], [v[j] for j in sorted(v)]


def loop_through(entering: Cell, can_gain: Iterable[Cell], can_lose: Iterable[Cell]) -> list[Cell]:
    """Return a loop of cells that gain and lose in turn, from `entering`; empty if there is none."""
    graph = nx.DiGraph([((0, i), (1, j)) for i, j in can_gain] + [((1, j), (0, i)) for i, j in can_lose])
    try:
        path = nx.shortest_path(graph, (1, entering[1]), (0, entering[0]))
    except (nx.NetworkXNoPath, nx.NodeNotFound):
        return []
    return [entering, *((min(pair)[1], max(pair)[1]) for pair in zip(path, path[1:]))]
