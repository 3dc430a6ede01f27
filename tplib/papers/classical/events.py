"""What the hand method reports, and where it leaves a choice."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

from ...marking.exact import Exact
from ...picture_data.refs import Cell
from ...teaching.run import Choice, Event

Cells: TypeAlias = dict[Cell, Exact]  # a number for each of some cells, in reading order
Side: TypeAlias = Literal["row", "column"]
Line: TypeAlias = tuple[Side, int]
Potentials: TypeAlias = tuple[dict[int, Exact], dict[int, Exact]]  # u by row, v by column


@dataclass(frozen=True)
class PickCell(Choice[Cell]):
    """Which of the `allowed` cells to fill, among those that remain."""

    allowed: list[Cell]
    remaining: Cells


@dataclass(frozen=True)
class Shipped(Event):
    """A cell has been filled; `supply` and `demand` are what is left."""

    cell: Cell
    amount: Exact
    supply: list[Exact]
    demand: list[Exact]


@dataclass(frozen=True)
class PickLine(Choice[Side]):
    """Which line to cross out, when a cell has used up both."""

    cell: Cell


@dataclass(frozen=True)
class CrossedOut(Event):
    """A line is finished, and these cells remain."""

    line: Line
    remaining: Cells


@dataclass(frozen=True)
class Potential(Event):
    """A basic cell has given the potential of one of its two lines."""

    cell: Cell
    side: Side
    value: Exact


@dataclass(frozen=True)
class PickPotentials(Choice[Potentials]):
    """Any constant may be added to every u and taken from every v."""


@dataclass(frozen=True)
class PickEntering(Choice[Cell | None]):
    """Which of the `allowed` cells enters; None if there is none."""

    allowed: list[Cell]
    reduced: Cells
    is_bland: bool


@dataclass(frozen=True)
class Looped(Event):
    """The entering cell's loop is known, and the amount that can go round it."""

    loop: list[Cell]
    amount: Exact


@dataclass(frozen=True)
class PickLeaving(Choice[Cell]):
    """Which of the cells that fall to 0 leaves the basis."""

    allowed: list[Cell]


@dataclass(frozen=True)
class Pivoted(Event):
    """The basis has changed."""

    entering: Cell
    leaving: Cell
    basis: Cells
