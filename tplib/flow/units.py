"""Counting fractional quantities in whole units, so that the engines can be exact."""

import math
from fractions import Fraction

import numpy as np

from ..core.numbers import Array, nearest_float
from ..core.results import Shipments

DIGITS = 14  # that a float can be trusted for, after some arithmetic
LEAST_DIGITS = 10  # that the smallest amount keeps, however large the others are
MAX_INT64_TOTAL = 2**62


class Units:
    """Supplies and demands as integers.

    Whole numbers and decimals such as 0.1 convert exactly. Other values are rounded in favour of
    feasibility (supplies up, demands down), so three supplies of 1/3 still meet a demand of 1.

    Attributes
    ----------
    supply, demand : ndarray
        The counts. They are Python integers (dtype ``object``) where 64 bits would not hold them, as
        beside an "unlimited" supply of 1e30, so make any table of counts with ``supply.dtype``.
    surplus : int
        The count by which supply exceeds demand; 0 if it does not, or only by rounding.
    gap : int or float
        The surplus in the user's units.
    whole : bool
        Whether the counts are the user's own numbers.
    scale : int
        Counts per unit of the user's, a power of ten.
    rounding : int
        The largest count that can be left over from the rounding.
    """

    def __init__(self, supply: Array, demand: Array) -> None:
        self.whole = supply.dtype.kind == demand.dtype.kind == "i"
        self.supply, self.demand, self.scale, self.rounding = supply, demand, 1, 0
        if self.whole:
            self.surplus = max(0, int(supply.sum() - demand.sum()))
            self.gap: float = self.surplus
        else:
            self._count(supply.tolist(), demand.tolist())

    def _count(self, supply: list[float], demand: list[float]) -> None:
        amounts, needed = supply + demand, sum(demand)
        places = _decimal_places([min(amount, needed) for amount in supply] + demand, amounts)
        # The doubt about a huge amount is huge too, and would let small sources off shipping. So it is
        # not extended to the largest supply, nor to one that can never run out.
        snap, ample = 0.25 / len(amounts), min(max(supply), 2 * needed)
        bounds = [_bounds(amount, places, snap, in_doubt=amount < ample) for amount in supply]
        bounds += [_bounds(amount, places, snap, in_doubt=True) for amount in demand]
        # Small counts keep the engines on their quick path.
        common = math.gcd(*(count for pair in bounds for count in pair))
        zeros = 0
        while zeros < places and common % 10 ** (zeros + 1) == 0:
            zeros += 1
        self.scale = 10 ** (places - zeros)
        down, up = np.array(bounds, object).T // 10**zeros
        self.rounding = 2 * (up - down).sum()

        # A sum of floats drops what is small beside it: 1e30 + 5 − 9 is 1e30. So totals that differ in
        # their 16th digit are equal, and the largest demand bears the difference.
        sources, noise = len(supply), down.sum() // (4 * 10**15)
        self.supply, self.demand = up[:sources], down[sources:]
        shortfall = self.demand.sum() - self.supply.sum()
        surplus = down[:sources].sum() - up[sources:].sum()
        if 0 < shortfall <= noise:
            # With half the rounding taken off too, nobody need ship a remainder.
            self.demand[self.demand.argmax()] -= shortfall + self.rounding // 2
        self.surplus = surplus if surplus > noise else 0
        self.gap = nearest_float(Fraction(self.surplus, self.scale))
        if self.surplus and self.rounding:  # the data has more digits than the counts
            self.gap = nearest_float(sum(map(Fraction, supply)) - sum(map(Fraction, demand)))
        if up.sum() <= MAX_INT64_TOTAL:
            self.supply, self.demand = self.supply.astype(np.int64), self.demand.astype(np.int64)

    def restore(self, counted: Shipments) -> Shipments:
        """Convert shipments back to the user's units. A dummy column after the last one may be present."""
        if self.whole:
            return counted
        real = counted.amounts > self.rounding
        if not real.all():  # beside a huge amount's rounding, a small point's whole shipment is small too
            demand = np.append(self.demand, self.supply.max(keepdims=True))
            real |= counted.amounts > np.minimum(self.supply[counted.rows], demand[counted.columns]) // 10**7
        amounts = (counted.amounts[real].astype(object) / self.scale).astype(float)
        return Shipments(counted.rows[real], counted.columns[real], amounts, counted.shape)


def _decimal_places(usable: list[float], amounts: list[float]) -> int:
    """Return how many places to count: `DIGITS` of the usable total, or more if an amount would vanish."""
    smallest = min((amount for amount in amounts if amount > 0), default=1)
    total = min(max(sum(usable), smallest), 1e300)
    return max(0, DIGITS - math.ceil(math.log10(total)), LEAST_DIGITS - math.ceil(math.log10(smallest)))


def _bounds(amount: float, places: int, snap: float, in_doubt: bool) -> tuple[int, int]:
    """Return the counts just below and just above amount × 10^places; they are equal if it is exact."""
    unit = 10**places
    if places < 300 and amount * unit <= 10**DIGITS:  # the count has no more digits than the float
        scaled = amount * unit
        noise = 1e-15 * scaled + snap
        return math.floor(scaled + noise), math.ceil(scaled - noise)
    value, doubt = Fraction(amount), Fraction(0)
    decimal = f"{amount:.{DIGITS}g}"
    is_whole = amount == int(amount)
    if float(decimal) == amount and not (is_whole and amount < 2**63):
        value = Fraction(decimal)  # as it was typed: 1e30 means 10^30
    elif in_doubt and not is_whole:
        doubt = value / 10**15
    return math.floor((value - doubt) * unit), math.ceil((value + doubt) * unit)
