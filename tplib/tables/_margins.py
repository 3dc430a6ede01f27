"""Finding the supplies and demands in a table that has no words to point them out."""

import math
from typing import NamedTuple

from .._errors import InputError
from ._cells import Cell, Row, interval_of

LAYOUTS = ("margins-last", "margins-first", "vectors-first", "vectors-last")


class Parts(NamedTuple):
    """One way to read a table. `top` and `left` count the rows and columns before the matrix."""

    layout: str
    matrix: list[Row]
    supply: Row | None
    demand: Row | None
    top: int = 0
    left: int = 0


def padded(rows: list[Row], width: int) -> list[Row]:
    """Fill short rows with blank cells."""
    return [
        row
        + [
            Cell("", None, row[-1].sheet, row[-1].row, row[-1].column + k + 1)
            for k in range(width - len(row))
        ]
        for row in rows
    ]


def with_margins(rows: list[Row], demand_row: int | None, supply_column: int | None) -> Parts:
    """Take margins from the first (0) or last (-1) row and column; None means that there is none."""
    width = max(map(len, rows))
    if demand_row == supply_column == 0 and len(rows[0]) == width - 1 and rows[0][0].value is not None:
        rows = [[rows[0][0], *rows[0]], *rows[1:]]  # the corner is missing
    inner = {0: slice(1, None), -1: slice(-1), None: slice(None)}
    rows, down, across = padded(rows, width), inner[demand_row], inner[supply_column]
    return Parts(
        {(0, 0): "margins-first", (-1, -1): "margins-last"}.get(
            (demand_row, supply_column), "matrix with some margins"
        ),  # type: ignore[arg-type]
        [row[across] for row in rows[down]],
        None if supply_column is None else [row[supply_column] for row in rows[down]],
        None if demand_row is None else rows[demand_row][across],
        int(demand_row == 0),
        int(supply_column == 0),
    )


def in_layout(rows: list[Row], layout: str) -> Parts:
    """Read the rows in a named layout."""
    if layout not in LAYOUTS:
        raise InputError(f"layout is {layout!r}; it must be one of {', '.join(map(repr, LAYOUTS))}.")
    if layout.startswith("margins"):
        return with_margins(rows, *[0 if layout == "margins-first" else -1] * 2)
    if len(rows) < 3:
        raise InputError(f"The layout {layout!r} needs three rows or more.")
    (supply, demand), matrix = (rows[:2], rows[2:]) if layout == "vectors-first" else (rows[-2:], rows[:-2])
    return Parts(layout, padded(matrix, max(map(len, matrix))), supply, demand)


def without_size(rows: list[Row]) -> tuple[list[Row], tuple[int, int] | None]:
    """Take off a first line (or two) that gives m and n, if the rest has the right number of cells."""
    count = 1 if len(rows[0]) == 2 else 2
    size = [cell.value for row in rows[:count] for cell in row]
    if len(size) == 2 and all(isinstance(value, int) and value > 0 for value in size):
        m, n = size
        if sum(map(len, rows[count:])) - (m * n + m + n) in (0, 1) and len(rows) - count in (m + 1, m + 2):
            return rows[count:], (m, n)
    return rows, None


def by_position(rows: list[Row], size: tuple[int, int] | None) -> Parts | None:
    """Return the one reading that the shape, the corner and the spacing support; None if there is none."""
    lengths, width, readings = [len(row) for row in rows], max(map(len, rows)), []
    for end, layout in ((-1, "margins-last"), (0, "margins-first")):
        parts, corner = in_layout(rows, layout), rows[end][end]
        if min(len(rows), width) > 1 and (
            lengths[end] == width - 1 or not (corner.is_number or _interval(corner))
        ):
            is_typo = lengths[end] == width and corner.is_text and any(map(str.isdigit, corner.value))
            is_closed = (
                lengths[end] == width and corner.value == math.inf and corner.text.lower() in ("m", "inf")
            )
            readings += [parts] * (not is_typo and not is_closed)
        elif min(len(rows), width) > 1 and any(
            math.isclose(_total([corner]), x) for x in (0, *_totals(parts))
        ):
            readings.append(parts)

    gaps = [below[0].row - above[0].row for above, below in zip(rows, rows[1:])]
    for layout, own_gaps in (
        (("vectors-first", gaps[:2]), ("vectors-last", gaps[-2:])) if len(rows) > 2 else ()
    ):
        parts = in_layout(rows, layout)
        if len(parts.supply or ()) == len(parts.matrix) and {len(parts.demand or ())} == set(
            map(len, parts.matrix)
        ):
            if min(own_gaps) > (min(gaps) if len(gaps) > 2 else 1):
                return parts  # blank lines set the two vectors apart
            readings += [parts] * (bool(size) or len(set(lengths)) > 1)
    if size:
        readings = [parts for parts in readings if (len(parts.matrix), len(parts.matrix[0])) == size]
    if len(readings) > 1:  # a reading must account for every cell
        readings = [parts for parts in readings if _is_whole(parts)] or readings[:1]
    return _likeliest(readings, rows[0][0].sheet) if len(readings) > 1 else next(iter(readings), None)


def _likeliest(readings: list[Parts], name: str) -> Parts:
    """Supply and demand totals lie close together. Where that does not decide clearly, ask."""
    first, second = readings[:2]
    if (first.layout, second.layout) == ("vectors-first", "vectors-last") and len(first.matrix) == len(
        first.matrix[0]
    ):
        rows = [first.supply, first.demand, *first.matrix]
        stand_out = min(_totals(second)) > max(map(_total, rows[:-2]))
        if _imbalance(first) <= _imbalance(second) or not (stand_out or _imbalance(second) == 0):
            return first  # the usual order after a size line
    else:
        best, rival = sorted(readings, key=_imbalance)[:2]
        if _imbalance(best) <= 0.2 and _imbalance(rival) >= 0.25 + _imbalance(best):
            return best
    choices = " or ".join(
        f"layout={parts.layout!r} ({len(parts.matrix)} × {len(parts.matrix[0])})" for parts in readings
    )
    raise InputError(
        f"{name} is ambiguous: its supplies and demands could stand in more than one place. Pass {choices}."
    )


def _is_whole(parts: Parts) -> bool:
    margins = [*(parts.supply or ()), *(parts.demand or ())]
    return all(cell.value is not None for row in parts.matrix for cell in row) and all(
        cell.is_number or _interval(cell) for cell in margins
    )


def _interval(cell: Cell) -> bool:
    return interval_of(cell) is not None


def _total(cells: Row | None) -> float:
    return math.fsum(cell.value for cell in cells or () if cell.is_number)


def _totals(parts: Parts) -> tuple[float, float]:
    return _total(parts.supply), _total(parts.demand)


def _imbalance(parts: Parts) -> float:
    low, high = sorted(_totals(parts))
    return 1 - low / high if high > 0 else 1
