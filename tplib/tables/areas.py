"""Rectangles of cells, named as a spreadsheet names them."""

import re
from typing import NamedTuple

_CELL = r"\$?([A-Za-z]{1,3})\$?([1-9]\d{0,6})"
_AREA = re.compile(rf"(?:(.+)!)?{_CELL}(?::{_CELL})?")


class Area(NamedTuple):
    """A rectangle of a sheet. Rows and columns count from 1, and text has one sheet named ""."""

    sheet: str
    top: int
    left: int
    bottom: int
    right: int

    @property
    def cells(self) -> str:
        """The rectangle as a spreadsheet names it, such as B3:E5."""
        first, last = f"{letters(self.left)}{self.top}", f"{letters(self.right)}{self.bottom}"
        return first if first == last else f"{first}:{last}"

    def overlaps(self, other: "Area") -> bool:
        """Tell whether the two have a cell in common."""
        rows = self.top <= other.bottom and other.top <= self.bottom
        return self.sheet == other.sheet and rows and self.left <= other.right and other.left <= self.right

    def is_in_line_with(self, other: "Area", axis: int) -> bool:
        """Tell whether the two span the same rows (axis 0) or the same columns (axis 1)."""
        spans = [(area.left, area.right) if axis else (area.top, area.bottom) for area in (self, other)]
        return self.sheet == other.sheet and spans[0] == spans[1]

    def __str__(self) -> str:
        return f"{self.sheet}!{self.cells}" if self.sheet else self.cells


def letters(column: int) -> str:
    """Return A for column 1 and AA for column 27."""
    before, last = divmod(column - 1, 26)
    return (letters(before) if before else "") + chr(ord("A") + last)


def area_named(text: str) -> Area | None:
    """Read B3, B3:E5 or 'Week 2'!$B$3:$E$5; return None for any other text."""
    match = _AREA.fullmatch(text.strip())
    if not match:
        return None
    sheet = match[1] or ""
    if sheet.startswith("'") and sheet.endswith("'"):
        sheet = sheet[1:-1].replace("''", "'")
    top, bottom = sorted([int(match[3]), int(match[5] or match[3])])
    left, right = sorted([_column(match[2]), _column(match[4] or match[2])])
    return Area(sheet, top, left, bottom, right)


def _column(name: str) -> int:
    column = 0
    for letter in name.upper():
        column = 26 * column + ord(letter) - ord("A") + 1
    return column
