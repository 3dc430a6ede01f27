"""What the regions of a sheet turn out to be: tables of blocks, each block the cells of one field."""

import re
from dataclasses import dataclass, field, replace
from itertools import chain

import numpy as np

from ..core.labels import spelling
from ..core.numbers import Array
from .cells import Cell, CellRange
from .errors import POINTING, Note, TableError, doubt
from .values import Kind, Unknown, clock_time, is_money, is_numeral, unit_of
from .words import side_of

Names = list[Cell] | None
_WITH_AMOUNT = re.compile(
    r"(?P<name>.+?)\s*[(\[（](?P<word>(?:[^\W\d]+[\s:=]+)?)(?P<amount>\d[^()\[\]]*)[)\]）]"
)


@dataclass(eq=False)
class Block:
    """The cells that give one field. Nothing in them is checked until the block is chosen.

    Attributes
    ----------
    field : str
        Its title; "" for a matrix without one.
    cells : CellRange
        A matrix; or one row for each point, with its value or its two ends.
    names : tuple
        For each axis, the cells that name it, or None.
    is_weak : bool
        Whether it yields to any other block of its field, as a Total does to a Supply.
    is_pointed : bool
        Whether the user pointed at it. Its names are then only a guess.
    is_guess : bool
        Whether it is a margin whose heading does not tell supply from demand.
    also : CellRange or None
        Cells that repeat its values.
    """

    field: str
    cells: CellRange
    names: tuple[Names, ...] = (None,)
    is_weak: bool = False
    is_pointed: bool = False
    is_guess: bool = False
    also: CellRange | None = None

    @property
    def is_matrix(self) -> bool:
        return len(self.names) == 2

    @property
    def side(self) -> str:
        """Whether it gives the "supply" or the "demand", as amounts or as ranges; else ""."""
        return side_of(self.field)

    @property
    def name_cells(self) -> list[Cell]:
        """The cells that name either axis."""
        return [*chain(*filter(None, self.names))]

    @property
    def where(self) -> str:
        return self.cells.sheet.cell(int(self.cells.places[self.cells.places >= 0].min())).where

    def turned(self) -> "Block":
        """Return a matrix with its rows and columns swapped."""
        return replace(self, cells=self.cells.turned, names=self.names[::-1])


@dataclass(eq=False)
class Section:
    """One region with its role.

    Attributes
    ----------
    region : CellRange
        All its cells.
    captions : list of str
        The words that stand over it, the nearest first.
    blocks : list of Block
        What it offers.
    spare : list of (CellRange, str)
        Lines that are no part of any block, and what each is called.
    signs_of_plan : int
        How much speaks for a matrix of shipments, as on a Solver sheet, and against one of costs.
    title : str
        The field that the words around it give its matrix, even if that could not be found.
    notes : list of Note
        What to say if it is used.
    """

    region: CellRange
    captions: list[str]
    blocks: list[Block] = field(default_factory=list)
    spare: list[tuple[CellRange, str]] = field(default_factory=list)
    signs_of_plan: int = 0
    title: str = ""
    notes: list[Note] = field(default_factory=list)

    @property
    def matrices(self) -> list[Block]:
        return [block for block in self.blocks if block.is_matrix]

    def __str__(self) -> str:
        return f"{self.region.area} ({self.captions[0]:.40})" if self.captions else str(self.region.area)


def spellings(names: Names) -> set[str]:
    """Return some names without their case, spacing and order."""
    return {spelling(cell.text) for cell in names or ()}


def are_distinct(cells: list[Cell]) -> bool:
    """Tell whether some cells all differ, as names must."""
    return len({cell.text for cell in cells}) == len(cells)


def with_amounts(names: Names) -> list[re.Match[str]]:
    """Return the parts of names such as Mill (100), if each of them is like that."""
    found = [_WITH_AMOUNT.fullmatch(cell.text) for cell in names or ()]
    return [] if None in found else [*filter(None, found)]


def texts_of(cells: list[Cell]) -> list[str]:
    """Return the names in some cells, which must all differ."""
    seen: set[str] = set()
    for cell in cells:
        if cell.is_blank or cell.kind == Kind.UNKNOWN:
            raise misplaced(cell, "a name")
        if cell.text in seen:
            raise cell.error(
                f"repeats the name {cell.text!r}. Names must differ; look also for a "
                "misspelt block title above it, or for a name that was split at a space.",
                POINTING,
            )
        seen.add(cell.text)
    return [cell.text for cell in cells]


def check(cells: CellRange, what: str, *also: Kind) -> None:
    """Refuse cells that are not numbers in one unit, or of the kinds `also`."""
    is_bad = ~cells.is_number
    for kind in also:
        is_bad &= cells.kinds != kind
    if is_bad.any():
        raise misplaced(cells[is_bad].at(0), what, closable=Kind.CLOSED in also)
    check_units(cells)


def clock_times(cells: CellRange) -> tuple[Array, str] | None:
    """Return a matrix of times such as 1:30, with inf for a closed route, and its unit; None for any other matrix."""
    is_odd, is_closed = cells.kinds == Kind.ODD, cells.kinds == Kind.CLOSED
    if (
        not is_odd.any()
        or not (is_odd | is_closed | ((cells.kinds == Kind.NUMBER) & (cells.numbers == 0))).all()
    ):
        return None
    times = [clock_time(cell.text) for cell in cells[is_odd]]
    units = {unit for _, unit in times}
    if len(units) > 1 or "" in units:
        raise misplaced(
            cells[is_odd].at([unit != times[0][1] or not unit for _, unit in times].index(True)), "a time"
        )
    values = np.where(is_closed, np.inf, 0)
    values[is_odd] = [time for time, _ in times]
    return values, units.pop()


def values_of(cells: CellRange, what: str, *also: Kind) -> Array:
    """Check some cells, and return their exact values."""
    check(cells, what, *also)
    return cells.values


def check_units(*grids: CellRange) -> None:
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


def short_row(rows: CellRange) -> list[Note]:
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
    elif clock_time(text)[1]:
        advice = "write all the times in one way: as clock times, or as numbers of hours or of minutes"
    found = "is blank" if cell.is_blank else f"holds {text[:60]!r}"
    ending = "." if what == "a name" else f": {advice}."
    remedies = [POINTING] if cell.is_blank or cell.is_word else []  # the table may end elsewhere
    return cell.error(f"{found}, where {what} belongs{ending}", *remedies)
