"""Counting fractional quantities in whole units, so that the engines can be exact."""

import math

import numpy as np

from ..core.numbers import Array
from ..core.results import Shipments

DIGITS = 14  # of the total; sums stay exact in a float, which the LP solver needs


class Units:
    """Supplies and demands as integers.

    Decimals such as 0.1 convert exactly. Other values are rounded in favour of feasibility (supplies
    up, demands down), so three supplies of 1/3 still meet a demand of 1.
    """

    def __init__(self, supply: Array, demand: Array) -> None:
        self.whole = supply.dtype.kind == demand.dtype.kind == "i"
        self.scale = 1.0
        # An "unlimited" supply such as 1e30 would leave no digits for the demands.
        held = supply if self.whole or not demand.any() else np.minimum(supply, 1e4 * demand.sum())
        self.unusable = supply - held
        down = up = np.concatenate([held, demand])
        if not self.whole:
            self.scale = 10.0 ** min(300, DIGITS - math.ceil(math.log10(down.sum() or 1)))
            scaled = down * self.scale
            noise = 1e-15 * scaled + 0.25 / len(scaled)
            down, up = np.floor(scaled + noise).astype(np.int64), np.ceil(scaled - noise).astype(np.int64)
        count = len(supply)
        self.supply, self.demand = up[:count], down[count:]
        self.surplus = max(0, int(down[:count].sum() - up[count:].sum()))
        self.dust = 2 * int((up - down).sum())  # no more than this can be left over from the rounding
        # The surplus in the user's units, as exact as the data allows.
        self.gap = self.surplus if self.whole else self.surplus / self.scale
        if self.surplus and (self.dust or self.unusable.any()):
            self.gap = math.fsum([*supply, *-demand])

    def restore(self, counted: Shipments) -> Shipments:
        """Convert shipments back to the user's units."""
        if self.whole:
            return counted
        real = counted.amounts > self.dust
        return Shipments(
            counted.rows[real], counted.columns[real], counted.amounts[real] / self.scale, counted.shape
        )
