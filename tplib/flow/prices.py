"""Dual prices in exact arithmetic.

A float is a whole number times a power of two. So with a fine enough unit every cost is a Python
integer, and so is every price and reduced cost, however far apart their sizes are.
"""

import numpy as np

from ..core.numbers import LARGEST, Array
from ..core.results import Shipments

HALF = 2**50  # floats add integers of this size exactly
DOUBT = 2.0**-20  # a difference this small beside its terms has lost too many digits in floats


def fraction_bits(values: Array) -> int:
    """Return a number of binary places that holds every one of some floats exactly."""
    smallest = np.abs(values).min(where=values != 0, initial=1)
    return 53 - int(np.frexp(smallest)[1])


def as_integers(values: Array, bits: int) -> Array:
    """Return finite floats times 2^bits as Python integers, to the nearest."""
    fractions, exponents = np.frexp(values)
    shifts = exponents + (bits - 53)
    digits = np.rint(np.ldexp(fractions, 53 + np.minimum(shifts, 0))).astype(np.int64)
    return digits.astype(object) << np.maximum(shifts, 0).astype(object)


class Prices:
    """A price for each row and each column of a table of costs, in which ``inf`` closes a route.

    Attributes
    ----------
    source, destination : ndarray of int
        The prices, in units of ``1 / denominator``. They start at 0.
    """

    def __init__(self, cost: Array) -> None:
        self.cost = cost
        self.source, self.destination = (np.zeros(count, object) for count in cost.shape)
        self._bits = 0 if (cost == np.rint(cost)).all() else fraction_bits(cost)
        self.denominator = 1 << self._bits

    def count(self, values: Array, exponent: int = 0) -> Array:
        """Return finite floats times 2^exponent as integers in the prices' unit, to the nearest."""
        return as_integers(values, exponent + self._bits)

    def floats(self, counts: Array) -> Array:
        """Return the nearest floats to integers in the prices' unit; ±inf where there are none."""
        try:
            return (counts / self.denominator).astype(float)
        except OverflowError:
            limit = int(LARGEST) * self.denominator
            values = self.floats(np.clip(counts, -limit, limit))
            values[counts > limit], values[counts < -limit] = np.inf, -np.inf
            return values

    def exact_reduced(self, rows: Array, columns: Array) -> Array:
        """Return c − u − v on some open routes, as integers."""
        return self.count(self.cost[rows, columns]) - self.source[rows] - self.destination[columns]

    def reduced(self) -> Array:
        """Return the table of c − u − v in floats: nine digits are right, and so is every sign and zero."""
        counts = np.append(self.source, self.destination)
        if np.abs(counts).max() < HALF**2 and self.denominator < LARGEST:
            # Two floats hold each price exactly. Taking off the high parts rounds only what stays far from 0.
            table = self.cost.copy()
            for part in (counts - counts % HALF, counts % HALF):
                u, v = np.split(self.floats(part), [len(table)])
                table -= u[:, None] + v
            return table
        u, v = self.floats(self.source), self.floats(self.destination)
        with np.errstate(over="ignore", invalid="ignore"):
            table = np.where(self.cost < np.inf, self.cost - u[:, None] - v, np.inf)
            is_sure = np.isfinite(table) & (np.abs(table) >= DOUBT * np.add.outer(np.abs(u), np.abs(v)))
        rows, columns = np.nonzero(~is_sure & (self.cost < np.inf))
        table[rows, columns] = np.clip(self.floats(self.exact_reduced(rows, columns)), -LARGEST, LARGEST)
        return table

    def tighten(self, flow: Shipments) -> None:
        """Of all the prices that prove a flow optimal, take those whose source prices ≤ 0 are nearest to 0.

        A degenerate flow has many proofs, and some needlessly hold a big M. The amount by which a source
        price can rise is a shortest path over the reduced costs, found here by Dijkstra's method.
        """
        is_open = self.cost < np.inf
        reduced = np.zeros(is_open.shape, object)
        reduced[is_open] = self.exact_reduced(*np.nonzero(is_open))
        rise = -self.source
        is_settled = np.zeros(len(self.destination), bool)
        waiting = set(flow.rows.tolist())
        while waiting:
            i = min(waiting, key=rise.__getitem__)
            waiting.remove(i)
            served = flow.columns[flow.rows == i]
            for j in served[~is_settled[served]]:
                is_settled[j] = True
                self.destination[j] -= rise[i]  # a used route stays at c = u + v
                rivals = is_open[:, j]
                rise[rivals] = np.minimum(rise[rivals], rise[i] + reduced[rivals, j])
        self.source += rise
        for j in np.flatnonzero(~is_settled):  # it needs nothing, so its price is that of a first unit
            offers = (reduced[:, j] - rise)[is_open[:, j]] + self.destination[j]
            self.destination[j] = min(offers, default=0)
