"""What the regions of a sheet turn out to be: tables of blocks, each block the cells of one field."""

import re
from dataclasses import dataclass, field, replace

from ..core.numbers import Array
from ._words import SIDES
from .cells import Cell, Grid
from .errors import Note, TableError, doubt
from .values import Kind, Unknown, is_money, is_numeral, unit_of

Names = list[Cell] | None


@dataclass(eq=False)
class Block:
    """The cells that give one field. Nothing in them is checked until the block is chosen.

    Attributes
    ----------
    field : str
        Its title; "" for a matrix without one.
    cells : Grid
        A matrix; or one row for each point, with its value or its two ends.
    names : tuple
        For each axis, the cells that name it, or None.
    is_weak : bool
        Whether it yields to any other block of its field, as a Total does to a Supply.
    is_pointed : bool
        Whether the user pointed at it. Its names are then only a guess.
    is_guess : bool
        Whether it is a margin whose heading does not tell supply from demand.
    also : Grid or None
        Cells that repeat its values.
    """

    field: str
    cells: Grid
    names: tuple[Names, ...] = (None,)
    is_weak: bool = False
    is_pointed: bool = False
    is_guess: bool = False
    also: Grid | None = None

    @property
    def is_matrix(self) -> bool:
        return len(self.names) == 2

    @property
    def side(self) -> str:
        """Whether it gives the "supply" or the "demand", as amounts or as ranges; else ""."""
        side = self.field.removesuffix("_range")
        return side if side in SIDES else ""

    @property
    def where(self) -> str:
        return self.cells.sheet.cell(int(self.cells.places[self.cells.places >= 0].min())).where

    def turned(self) -> "Block":
        """Return a matrix with its rows and columns swapped."""
        return replace(self, cells=self.cells.turned, names=self.names[::-1])


@dataclass(eq=False)
class Table:
    """One region with its role.

    Attributes
    ----------
    region : Grid
        All its cells.
    captions : list of str
        The words that stand over it, the nearest first.
    blocks : list of Block
        What it offers.
    spare : list of (Grid, str)
        Lines that are no part of any block, and what each is called.
    signs_of_plan : int
        How much speaks for a matrix of shipments, as on a Solver sheet, and against one of costs.
    title : str
        The field that the words around it give its matrix, even if that could not be found.
    notes : list of Note
        What to say if it is used.
    """

    region: Grid
    captions: list[str]
    blocks: list[Block] = field(default_factory=list)
    spare: list[tuple[Grid, str]] = field(default_factory=list)
    signs_of_plan: int = 0
    title: str = ""
    notes: list[Note] = field(default_factory=list)

    def __str__(self) -> str:
        return f"{self.region.area} ({self.captions[0]:.40})" if self.captions else str(self.region.area)


def texts_of(cells: list[Cell]) -> list[str]:
    """Return the names in some cells, which must all differ."""
    seen: set[str] = set()
    for cell in cells:
        if cell.is_blank or cell.kind == Kind.UNKNOWN:
            raise misplaced(cell, "a name")
        if cell.text in seen:
            raise cell.error(
                f"repeats the name {cell.text!r}. Names must differ; look also for a "
                "misspelt block title above it, or for a name that was split at a space."
            )
        seen.add(cell.text)
    return [cell.text for cell in cells]


def check(cells: Grid, what: str, *also: Kind) -> None:
    """Refuse cells that are not numbers in one unit, or of the kinds `also`."""
    is_bad = ~cells.is_number
    for kind in also:
        is_bad &= cells.kinds != kind
    if is_bad.any():
        raise misplaced(cells[is_bad].at(0), what, closable=Kind.CLOSED in also)
    check_units(cells)


def values_of(cells: Grid, what: str, *also: Kind) -> Array:
    """Check some cells, and return their exact values."""
    check(cells, what, *also)
    return cells.values


def check_units(*grids: Grid) -> None:
    """Refuse numbers in different units. Within one grid, only money and 0 may go with and without its sign."""
    written = {cell.text: cell for grid in grids for cell in grid[grid.kinds == Kind.MEASURE]}
    by_unit: dict[str, Cell] = {}
    for text, cell in written.items():
        by_unit.setdefault(unit_of(text), cell)
    if not by_unit:
        return
    cell, *others = by_unit.values()
    if len(grids) == 1 and not is_money(unit_of(cell.text)):
        others += grids[0][(grids[0].kinds == Kind.NUMBER) & (grids[0].numbers != 0)][:1]
    if others:
        raise cell.error(
            f"holds {cell.text!r}, but row {others[0].row}, column {others[0].column} holds "
            f"{others[0].text!r}: write them in the same unit."
        )


def short_row(rows: Grid) -> list[Note]:
    """Point out the only row that ends early: its cells may have slipped to the left."""
    is_short = ~rows[:, -1].is_filled
    if is_short.sum() == 1 and rows[:, -1].is_amount.any():
        return [doubt(f"Row {rows[is_short].at(0, 0).row} alone ends early. Has it lost a cell?")]
    return []


def misplaced(cell: Cell, what: str, closable: bool = False) -> TableError:
    """Return the error for a cell that does not hold `what`."""
    if isinstance(cell.raw, Unknown):
        return cell.error(f"holds {cell.raw.why}.")
    text = str(cell.raw).strip()
    advice = "write a number, or M to close the route" if closable else "write a number"
    if is_numeral(text):
        advice = "use the same decimal mark throughout"
    elif re.match(r"\d{4}-\d\d-\d\d|\d+-[A-Za-z]{3}$", text):
        advice = "if the spreadsheet made a date of an interval, write it as in 4 to 8"
    elif re.fullmatch(r"\d+(:\d\d)+", text):
        advice = "write a time as a number of hours or of minutes"
    found = "is blank" if cell.is_blank else f"holds {text!r:.60}"
    ending = "." if what == "a name" else f": {advice}."
    return cell.error(f"{found}, where {what} belongs{ending}")
