"""What every layout needs: rows made round_noise, names checked, and the values found for a field."""

from dataclasses import dataclass
from typing import Any

from ..core.errors import InputError
from ._cells import Cell, Row, filled, interval_of, margin_side


@dataclass
class Block:
    """The values that a file gives for one field, with their names on each axis where it has them."""

    field: str
    values: Any
    place: str
    labels: tuple[list[str] | None, ...] = ()


def is_amount(cell: Cell) -> bool:
    """Tell whether a cell holds a number or an interval."""
    return cell.is_number or interval_of(cell) is not None


def is_word(cell: Cell) -> bool:
    """Tell whether a cell holds text that cannot be a mistyped number."""
    return cell.is_text and not any(map(str.isdigit, cell.value))


def padded(rows: list[Row], width: int) -> list[Row]:
    """Fill short rows with blank cells."""

    def blanks(last: Cell, count: int) -> Row:
        return [Cell("", None, last.sheet, last.row, last.column + k + 1) for k in range(count)]

    return [row + blanks(row[-1], width - len(row)) for row in rows]


def transposed(rows: list[Row]) -> list[Row]:
    """Swap rows and columns."""
    return [list(column) for column in zip(*padded(rows, max(map(len, rows))))]


def names_of(cells: Row | None) -> list[str] | None:
    """Return the names in some cells, or None if there are none."""
    if not cells or not filled(cells):
        return None
    seen: set[str] = set()
    for cell in cells:
        if cell.value is None:
            raise InputError(f"{cell.place} is blank, where a name belongs.")
        if cell.text in seen:
            raise InputError(
                f"{cell.place} repeats the name {cell.text!r}. Names must differ; look also for a "
                "misspelt block title above it, or for a name that was split at a space."
            )
        seen.add(cell.text)
    return [cell.text for cell in cells]


def trimmed(rows: list[Row]) -> list[Row]:
    """Drop titles above a table, notes below it, and columns that hold nothing or only a heading."""
    width, start, end = max(len(filled(row)) for row in rows), 0, len(rows)
    while start < end - 1 and _is_title(rows[start], rows[start + 1], width):
        start += 1
    last_margin = max((k for k in range(start + 2, end) if margin_side(filled(rows[k])[0])), default=end)
    while end > start + 1 and _is_note(filled(rows[end - 1]), width, follows_margin=end - 1 > last_margin):
        end -= 1
    rows = rows[start:end]

    used = sorted({place for row in rows for place, cell in enumerate(row) if cell.value is not None})
    if len(used) > 3 and len(rows) > 2:  # a merged cell such as "From", beside the names
        first, second = ([row[k] for row in rows if len(row) > k] for k in used[:2])
        if len(filled(first)) == 1 and is_word(filled(first)[0]) and not any(map(is_amount, second)):
            used = used[1:]
    if len(used) == used[-1] + 1:
        return rows
    return [kept for row in rows if filled(kept := [row[k] for k in used if k < len(row)])]


def _is_header(row: Row) -> bool:
    return any(cell.is_text for cell in row[1:]) and not any(map(is_amount, row))


def _is_title(row: Row, below: Row, width: int) -> bool:
    cells, next_cells = filled(row), filled(below)
    if not cells[0].is_text or (margin_side(cells[0]) and len(cells) > 1):
        return False
    if len(cells) == 1 and width > 2:  # or else the name of the only destination
        return width > 3 or cells[0].column <= next_cells[0].column
    if 2 * sum(cell.is_text for cell in cells) < len(cells):
        return False  # mostly numbers
    is_short = len(cells) < width - 2 or (
        is_word(cells[0])
        and cells[-1].is_number
        and next_cells[0].is_number
        and len(cells) == 2 < width
        and len(below) == len(next_cells)
    )
    return is_short or (_is_header(below) and len(next_cells) >= max(2, width - 2))


def _is_note(cells: Row, width: int, follows_margin: bool) -> bool:
    if not cells[0].is_text or margin_side(cells[0]):
        return False
    is_prose = len(cells) == 1 or _is_header(cells)
    return is_prose or (follows_margin and sum(map(is_amount, cells)) == 1 < width - 2)
