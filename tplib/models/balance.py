"""The textbook's dummy source or destination."""

import math
from typing import Self

import numpy as np

from ..core.errors import InputError
from ..core.numbers import Array
from ..flow.units import Units
from .base import Problem

_DUMMY = "Dummy"


class Balanceable(Problem):
    """A problem with fixed quantities, in which a route whose entries are all 0 counts for nothing."""

    supply: Array
    demand: Array

    def balanced(self) -> Self:
        """Add a dummy source or destination that makes total supply and total demand equal.

        Returns
        -------
        Problem
            A problem of the same kind, or this one if it is balanced. The dummy's routes have a cost,
            profit or time of 0. What a dummy source ships is unmet demand, and what a dummy
            destination receives stays at its source.

        Examples
        --------
        >>> from tplib import MinCost
        >>> MinCost([[2]], supply=[3], demand=[5]).balanced().supply
        array([3, 2])
        """
        spare, short = Units(self.supply, self.demand), Units(self.demand, self.supply)
        if math.inf in (spare.gap, short.gap):
            raise InputError(
                "The dummy would hold more than the largest float; use 1e30 for an unlimited amount."
            )
        if short.surplus:
            supply = np.append(self.supply, short.gap)
            # Were a huge dummy rounded up, it would stand in for the real sources too.
            for _ in range(2):
                units = Units(supply, self.demand)
                if units.supply.sum() - units.demand.sum() > units.rounding:
                    supply[-1] = math.nextafter(supply[-1], 0)
            return self.replace(**self._padded(1, 0), supply=supply, sources=_with_dummy(self.sources))
        if spare.surplus:
            demand = np.append(self.demand, spare.gap)
            return self.replace(
                **self._padded(0, 1), demand=demand, destinations=_with_dummy(self.destinations)
            )
        return self

    def _padded(self, rows: int, columns: int) -> dict[str, Array]:
        tables = [name for name, kind in self.kinds().items() if kind.over == "route"]
        return {name: np.pad(getattr(self, name), ((0, rows), (0, columns))) for name in tables}


def needs_dummy_source(problem: Problem) -> bool:
    """Tell whether supply is short in a model that ``balanced`` can mend."""
    return isinstance(problem, Balanceable) and problem.balanced().shape[0] > problem.shape[0]


def ends_in_dummy(names: tuple[str, ...]) -> bool:
    """Tell whether the last of several names is one that ``balanced`` gives."""
    return len(names) > 1 and names[-1].rstrip("′") == _DUMMY


def _with_dummy(names: tuple[str, ...]) -> tuple[str, ...]:
    dummy = _DUMMY
    while dummy in names:
        dummy += "′"
    return (*names, dummy)
