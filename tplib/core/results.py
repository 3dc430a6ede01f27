"""What solvers return: plans, and fronts of plans."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from itertools import islice
from operator import itemgetter
from typing import TYPE_CHECKING, Any, Literal, Self, overload

import numpy as np

from .numbers import Array, Score, just_above, show

if TYPE_CHECKING:
    from ..models import Problem


@dataclass(frozen=True)
class Objective:
    """Something by which plans are judged.

    Attributes
    ----------
    name : str
        Its key in a plan's ``objectives``.
    direction : {"min", "max"}
        Which way is better.
    """

    name: str
    direction: Literal["min", "max"]

    def loss(self, value: Score) -> Score:
        """Flip a maximised value, so that less is always better."""
        return -value if self.direction == "max" else value


@dataclass(frozen=True, eq=False)
class Shipments:
    """The used routes of a plan. A large front would not fit in memory as full tables.

    Attributes
    ----------
    rows, columns, amounts : ndarray
        The source, the destination and the shipment of each used route, in any order.
    shape : (int, int)
        The numbers of sources and of destinations.
    """

    rows: Array
    columns: Array
    amounts: Array
    shape: tuple[int, ...]

    @classmethod
    def of(cls, flow: Array) -> Self:
        """Return the used routes of an m × n table."""
        rows, columns = np.nonzero(flow)
        return cls(rows, columns, flow[rows, columns], flow.shape)

    def on(self, table: Array) -> Array:
        """Return the entries of `table` on the used routes."""
        return table[self.rows, self.columns]

    def where(self, is_kept: Array) -> "Shipments":
        """Return some of the used routes, chosen by one true or false for each."""
        return Shipments(self.rows[is_kept], self.columns[is_kept], self.amounts[is_kept], self.shape)

    def totals(self) -> tuple[Array, Array]:
        """Return what each source sends and what each destination receives."""
        sent, received = (np.zeros(size, self.amounts.dtype) for size in self.shape)
        np.add.at(sent, self.rows, self.amounts)
        np.add.at(received, self.columns, self.amounts)
        return sent, received


@lru_cache(maxsize=4)  # so that plan.flow[i, j] in a loop builds the table once
def dense(*parts: Shipments) -> Array:
    """Add shipments up into one read-only table."""
    flow = np.zeros(parts[0].shape, np.result_type(*(part.amounts for part in parts)))
    for part in parts:
        np.add.at(flow, (part.rows, part.columns), part.amounts)
    flow.flags.writeable = False
    return flow


@dataclass(frozen=True, eq=False, repr=False)
class Plan:
    """How much goes on each route, and how good that is. Made by ``solve`` and ``evaluate``.

    Attributes
    ----------
    problem
        The problem that the plan was scored for.
    objectives : dict
        The value of each objective, in the model's order.
    parts : tuple of Shipments
        The used routes, with one entry for each stage.
    """

    problem: "Problem"
    objectives: dict[str, Any]
    parts: tuple[Shipments, ...]

    @property
    def flow(self) -> Array:
        """The m × n table of shipments, read-only."""
        return dense(*self.parts)

    @property
    def point(self) -> tuple[Any, ...]:
        """The objective values as a tuple."""
        return tuple(self.objectives.values())

    def __str__(self) -> str:
        return ", ".join(f"{name} {show(value)}" for name, value in self.objectives.items())

    def __repr__(self) -> str:
        return f"Plan({self})"


@dataclass(frozen=True, eq=False, repr=False)
class PricedPlan(Plan):
    """A plan of least cost or greatest profit, with the dual prices that prove it optimal.

    Attributes
    ----------
    source_prices, destination_prices : ndarray
        :math:`u_i \\le 0` and :math:`v_j`, with :math:`u_i + v_j \\le c_{ij}` on every open route
        and equality on the used ones. For a profit both inequalities turn round. Each is the float
        nearest to an exact price, or ±inf if that is beyond the largest float.
    """

    source_prices: Array
    destination_prices: Array


class TwoStagePlan(Plan):
    """A plan in two stages; ``flow`` is their sum."""

    @property
    def stages(self) -> tuple[Array, ...]:
        """The m × n shipments of stage I and of stage II."""
        return tuple(dense(part) for part in self.parts)


def losses(plan: Plan) -> tuple[Score, ...]:
    """Return a plan's point with the maximised objectives flipped, so that less is better in every place."""
    return tuple(goal.loss(plan.objectives[goal.name]) for goal in plan.problem.goals)


def covers(plan: Plan, other: Plan) -> bool:
    """Tell whether `plan` is at least as good as `other` in every objective."""
    return all(map(_no_worse, losses(plan), losses(other)))


def _no_worse(loss: Score, other: Score) -> bool:
    if loss <= other:
        return True
    if isinstance(other, Fraction):
        return False
    # Whole numbers carry no rounding, so a cost of 2⁵² + 1 is worse than one of 2⁵².
    are_whole = -(2**53) < loss < 2**53 and loss % 1 == 0 and other % 1 == 0
    return not are_whole and loss <= just_above(other)


class Front(Sequence[Plan]):
    """One plan for each non-dominated point, sorted by objectives.

    Parameters
    ----------
    plans : iterable of Plan
        Candidates. Those that another one beats or equals are dropped.
    """

    def __init__(self, plans: Iterable[Plan]) -> None:
        kept: dict[Plan, tuple[Score, ...]] = {}  # each with its losses
        rough: dict[Plan, tuple[float, float]] = {}  # floats shortlist the rivals; fractions compare slowly
        for plan, mine in sorted(((plan, losses(plan)) for plan in plans), key=itemgetter(1)):
            rivals = list(islice(reversed(kept), 1 if len(mine) == 2 else None))  # a staircase needs one look
            rough[plan] = float(mine[len(mine) // 2]), float(mine[-1])  # the plans are sorted by the first
            middle, last = map(just_above, rough[plan])
            shortlist = [rival for rival in rivals if rough[rival][0] <= middle and rough[rival][1] <= last]
            if any(all(map(_no_worse, kept[rival][1:], mine[1:])) for rival in shortlist):
                continue
            for rival in rivals:  # rounding can sort a plan ahead of one that beats it
                if not _no_worse(mine[0], kept[rival][0]):
                    break
                if all(map(_no_worse, mine, kept[rival])):
                    del kept[rival]
            kept[plan] = mine
        self._plans = tuple(sorted(kept, key=lambda plan: plan.point))

    @property
    def points(self) -> list[tuple[Any, ...]]:
        """The objective values of each plan."""
        return [plan.point for plan in self]

    @overload
    def __getitem__(self, index: int) -> Plan: ...

    @overload
    def __getitem__(self, index: slice) -> tuple[Plan, ...]: ...

    def __getitem__(self, index: int | slice) -> Plan | tuple[Plan, ...]:
        return self._plans[index]

    def __len__(self) -> int:
        return len(self._plans)

    def __repr__(self) -> str:
        return f"Front[{show(self.points)}]"


class TwoStageFront(Front):
    """A front of (stage I, stage II) times."""

    @property
    def best(self) -> Plan:
        """The plan of least total time; of equals, the one whose first stage ends soonest."""
        least = min(map(sum, self.points))
        return next(plan for plan in self if sum(plan.point) <= just_above(least))
