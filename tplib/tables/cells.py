"""Sheets, and grids of their cells. Cells are held in arrays, since a table may have millions."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache, partial
from types import EllipsisType
from typing import NamedTuple

import numpy as np

from ..core.numbers import Array
from .areas import Area
from .errors import Remedy, TableError
from .values import Kind, Raw, Value, content, plain_numbers

MAX_CELLS = 60_000_000
ABSENT = -1  # the place of a route that a list leaves out; it reads as closed
_NUMBERS = (Kind.NUMBER, Kind.MEASURE)
_Index = int | slice | list[int] | Array | np.bool_ | EllipsisType | None


class Hidden(NamedTuple):
    """The runs of rows, and of columns, that a workbook hides."""

    rows: Sequence[range] = ()
    columns: Sequence[range] = ()


class Page(NamedTuple):
    """A sheet as its file has it. `skipped` says why it is not looked at, if it is not."""

    name: str
    rows: Sequence[Sequence[Raw]]
    skipped: str = ""
    hidden: Hidden = Hidden()


class Worksheet:
    """The cells of a page, without its blank rows and columns.

    Attributes
    ----------
    name : str
        Its name in the workbook; "" for text.
    title : str
        How messages refer to it.
    skipped : str
        Why it is not looked at unless it is asked for, or "".
    hidden : Hidden
        The lines that a spreadsheet would not show. They are read like the others.
    rows, columns : ndarray
        The numbers, counted from 1, of the rows and columns that hold something.
    spacing : int
        The least step from one such row to the next: 2 if a blank line follows every row.
    """

    def __init__(self, page: Page, file: str, decimal: str) -> None:
        self.name, self.skipped, self.hidden = page.name, page.skipped, page.hidden
        self.title = f"{file}, sheet {page.name!r}" if page.name else file
        self.file, self.decimal = file, decimal
        self.content = lru_cache(maxsize=100_000, typed=True)(partial(content, decimal=decimal))
        lines = {number: row for number, row in enumerate(page.rows, 1) if any(raw != "" for raw in row)}
        shape = len(lines), max(map(len, lines.values()), default=0)
        if math.prod(shape) > MAX_CELLS:
            raise TableError(
                f"{self.title} spans {shape[0]:,} rows and {shape[1]:,} columns, which is too many."
            )
        kinds, numbers = np.zeros(shape, np.uint8), np.zeros(shape)
        for index, row in enumerate(lines.values()):
            self._read_row(row, decimal, kinds[index], numbers[index])
        rows, columns = np.flatnonzero(kinds.any(axis=1)), np.flatnonzero(kinds.any(axis=0))
        self.rows, self.columns = np.array(list(lines), int)[rows], columns + 1
        self.spacing = int(np.diff(self.rows).min()) if len(self.rows) > 3 else 1
        self._indices: list[int] = columns.tolist()
        self._lines = [lines[number] for number in self.rows.tolist()]
        # Places count along the rows, and the last is ABSENT's.
        self.kinds = np.append(kinds[rows][:, columns], np.uint8(Kind.CLOSED))
        self.numbers = np.append(numbers[rows][:, columns], 0)
        self._places = np.arange(len(self.kinds) - 1, dtype=np.int32).reshape(len(rows), len(columns))

    @property
    def grid(self) -> "CellRange":
        """Its cells."""
        return CellRange(self, self._places)

    def _read_row(self, row: Sequence[Raw], decimal: str, kinds: Array, numbers: Array) -> None:
        """Fill in a row's kinds and numbers. The middle of a long row is mostly plain numbers, read at once."""
        middle = plain_numbers(row[2:-2], decimal) if len(row) > 30 else None
        if middle is None:
            rest: Sequence[int] = range(len(row))
        else:
            rest = [0, 1, len(row) - 2, len(row) - 1]
            kinds[2 : len(row) - 2], numbers[2 : len(row) - 2] = Kind.NUMBER, middle
        for index in rest:
            kind, value = self.content(row[index])
            kinds[index] = kind.value
            if kind in _NUMBERS:
                numbers[index] = value

    def raw(self, place: int) -> Raw:
        """Return a cell as it was written."""
        if place == ABSENT:
            return "M"
        row, column = divmod(place, len(self.columns))
        line, index = self._lines[row], self._indices[column]
        return line[index] if index < len(line) else ""

    def cell(self, place: int) -> "Cell":
        """Return the cell at a place."""
        raw = self.raw(place)
        return Cell(raw, *self.content(raw), self, place)

    def within(self, area: Area) -> "CellRange":
        """Return the cells of an area, less the rows and columns that are blank in the whole sheet."""
        rows = (area.top <= self.rows) & (self.rows <= area.bottom)
        return self.grid[rows][:, (area.left <= self.columns) & (self.columns <= area.right)]


class Cell(NamedTuple):
    """One cell: as it was written, what it holds, and where it is."""

    raw: Raw
    kind: int
    value: Value
    sheet: Worksheet
    place: int

    @property
    def is_blank(self) -> bool:
        return self.kind == Kind.BLANK

    @property
    def is_amount(self) -> bool:
        return self.kind >= Kind.NUMBER

    @property
    def is_number(self) -> bool:
        return self.kind in _NUMBERS

    @property
    def is_word(self) -> bool:
        """Whether it holds text that cannot be a mistyped number."""
        return self.kind == Kind.TEXT and not any(map(str.isdigit, self.text))

    @property
    def text(self) -> str:
        """The cell as a name. An apostrophe in front protects the rest, as in a spreadsheet."""
        if self.kind == Kind.UNKNOWN:
            return "=?"
        text = str(self.raw).lstrip()
        return text[1:] if text.startswith("'") else text.rstrip()

    @property
    def row(self) -> int:
        return int(self.sheet.rows[self.place // len(self.sheet.columns)])

    @property
    def column(self) -> int:
        return int(self.sheet.columns[self.place % len(self.sheet.columns)])

    @property
    def where(self) -> str:
        return f"{self.sheet.title}, row {self.row}, column {self.column}"

    @property
    def cited(self) -> str:
        """Its text and its place, as in "25 in row 4, column 2"."""
        return f"{self.text} in row {self.row}, column {self.column}"

    def error(self, complaint: str, *remedies: Remedy) -> TableError:
        """Return an error that blames this cell."""
        area = Area(self.sheet.name, self.row, self.column, self.row, self.column)
        return TableError(f"{self.where} {complaint}", *remedies, area=area)


@dataclass(frozen=True, eq=False)
class CellRange:
    """Some cells of a sheet, as a line or a table. It is indexed like an array."""

    sheet: Worksheet
    places: Array

    def __getitem__(self, index: _Index | tuple[_Index, ...]) -> "CellRange":
        return CellRange(self.sheet, self.places[index])

    def __len__(self) -> int:
        return len(self.places)

    def __iter__(self) -> Iterator[Cell]:
        return map(self.sheet.cell, self.places.ravel().tolist())

    def at(self, *index: int) -> Cell:
        """Return one cell."""
        return self.sheet.cell(int(self.places[index]))

    @property
    def shape(self) -> tuple[int, ...]:
        return self.places.shape

    @property
    def turned(self) -> "CellRange":
        return CellRange(self.sheet, self.places.T)

    @property
    def firsts(self) -> "CellRange":
        """The first cell of each row that is not blank."""
        return self[np.arange(len(self)), self.is_filled.argmax(axis=1)]

    @cached_property
    def kinds(self) -> Array:
        return self.sheet.kinds[self.places]

    @property
    def values(self) -> Array:
        """The cells' exact values, as objects. `numbers` is far quicker."""
        return np.fromiter((cell.value for cell in self), object, self.places.size).reshape(self.shape)

    @property
    def is_filled(self) -> Array:
        return self.kinds != Kind.BLANK

    @property
    def is_amount(self) -> Array:
        return self.kinds >= Kind.NUMBER

    @property
    def is_number(self) -> Array:
        return (self.kinds == Kind.NUMBER) | (self.kinds == Kind.MEASURE)

    @property
    def numbers(self) -> Array:
        """The cells as floats, with 0 for whatever is not a number."""
        return self.sheet.numbers[self.places]

    @cached_property
    def area(self) -> Area:
        """The least rectangle around the cells."""
        places, width = self.places[self.places != ABSENT], len(self.sheet.columns)
        columns = places % width
        top, bottom = self.sheet.rows[[places.min() // width, places.max() // width]].tolist()
        left, right = self.sheet.columns[[columns.min(), columns.max()]].tolist()
        return Area(self.sheet.name, top, left, bottom, right)

    def filled(self) -> list[Cell]:
        """Return the cells that are not blank."""
        return list(self[self.is_filled])

    def compact(self) -> "CellRange":
        """Return a table without its blank rows and columns."""
        rows, columns = self.is_filled.any(axis=1), self.is_filled.any(axis=0)
        return self if rows.all() and columns.all() else self[rows][:, columns]

    def trimmed(self) -> "CellRange":
        """Return a line without the blank cells at its end, or a table without its last blank columns."""
        is_used = np.atleast_2d(self.is_filled).any(axis=0)
        return self[..., : np.flatnonzero(is_used).max(initial=-1) + 1]


def rewritten(cells: list[Cell], texts: Sequence[str]) -> CellRange:
    """Return a line of cells with other contents, in the same places on a sheet of their own."""
    rows: list[list[Raw]] = [[] for _ in range(cells[-1].row)]
    for cell, text in zip(cells, texts):
        row = rows[cell.row - 1]
        row += [*[""] * (cell.column - 1 - len(row)), text]
    old = cells[0].sheet
    sheet = Worksheet(Page(old.name, rows, hidden=old.hidden), old.file, old.decimal)
    return CellRange(sheet, sheet.grid.places.ravel())
