"""Finding the supplies and demands in a table that has no words to point them out."""

import math
from typing import NamedTuple

from ..core.errors import InputError
from ._cells import Row
from ._rows import is_amount, is_word, padded

LAYOUTS = ("margins-last", "margins-first", "vectors-first", "vectors-last")
DOUBT = "check the sizes"  # starts a note about a reading that could be wrong


class Parts(NamedTuple):
    """One way to read a table. `top` and `left` count the rows and columns before the matrix."""

    layout: str
    matrix: list[Row]
    supply: Row | None
    demand: Row | None
    top: int = 0
    left: int = 0
    doubt: str = ""


def with_margins(rows: list[Row], demand_row: int | None, supply_column: int | None) -> Parts:
    """Take margins from the first (0) or last (-1) row and column; None means that there is none."""
    width = max(map(len, rows))
    if demand_row == supply_column == 0 and len(rows[0]) == width - 1 and rows[0][0].value is not None:
        rows = [[rows[0][0], *rows[0]], *rows[1:]]  # the corner is missing
    inner = {0: slice(1, None), -1: slice(-1), None: slice(None)}
    rows, down, across = padded(rows, width), inner[demand_row], inner[supply_column]
    return Parts(
        "margins-first" if demand_row == supply_column == 0 else "margins-last",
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
    readings = [parts for end in (-1, 0) if (parts := _by_corner(rows, end, size))]
    gaps = [below[0].row - above[0].row for above, below in zip(rows, rows[1:])]
    for layout, own_gaps in (
        (("vectors-first", gaps[:2]), ("vectors-last", gaps[-2:])) if len(rows) > 2 else ()
    ):
        parts = in_layout(rows, layout)
        if (len(parts.supply or ()), len(parts.demand or ())) == _shape(parts):
            if min(own_gaps) > (min(gaps) if len(gaps) > 2 else 1):
                return parts  # blank lines set the two vectors apart
            if size or len(set(map(len, rows))) > 1:
                readings.append(parts)
    readings = [parts for parts in readings if size in (None, _shape(parts))]
    if len(readings) > 1:  # a reading must account for every cell
        readings = [parts for parts in readings if _is_whole(parts)] or readings[:1]
    return _likeliest(readings, rows[0][0].sheet) if len(readings) > 1 else next(iter(readings), None)


def _by_corner(rows: list[Row], end: int, size: tuple[int, int] | None) -> Parts | None:
    """Read margins that meet in the first (0) or last (-1) corner, if that is missing, blank, 0 or a total."""
    width, corner, parts = max(map(len, rows)), rows[end][end], with_margins(rows, end, end)
    if min(len(rows), width) < 2:
        return None
    if len(rows[end]) == width - 1 or corner.value is None or is_word(corner) or corner.text in (".", "-"):
        return parts
    if not _holds_total(rows, end):
        return None
    if size:
        return parts
    # A plain matrix can hold a total by chance, or a diagonal of zeros. So ask for more than that.
    if _holds_total(rows, ~end) or not _look_like_margins(parts, corner.value):
        return None
    if _dwarf_the_costs(parts, corner.value):
        return parts
    return parts._replace(
        doubt=f"{DOUBT}: only the {corner.text} in the corner suggests that this table has supplies and demands. "
        f"If it has, pass layout={parts.layout!r}; if it is all costs, pass supply= and demand="
    )


def _holds_total(rows: list[Row], end: int) -> bool:
    corner, totals = rows[end][end], (0, *_totals(with_margins(rows, end, end)))
    return corner.is_number and any(math.isclose(corner.value, total) for total in totals)


def _look_like_margins(parts: Parts, corner: float) -> bool:
    (m, n), costs = _shape(parts), _costs(parts)
    margin, cost, imbalance = sum(_totals(parts)) / (m + n), sum(costs) / (m * n), _imbalance(parts)
    stand_out = imbalance <= 0.6 and not cost / 3 <= margin <= 2.5 * cost
    add_up = imbalance < (0.35 if corner else 1e-9) or corner > 2 * max(costs, default=0)
    return min(_totals(parts)) >= (10 if stand_out else 20) and (stand_out or add_up)


def _dwarf_the_costs(parts: Parts, corner: float) -> bool:
    """Tell whether the corner, or else every supply and demand, is far too large to be one more cost."""
    least = min(_total([cell]) for cell in [*(parts.supply or ()), *(parts.demand or ())])
    costs = _costs(parts)
    return len(costs) >= 4 and max(corner / 4, least / 2) > max(costs)  # fewer show no range


def _likeliest(readings: list[Parts], name: str) -> Parts:
    """Supply and demand totals lie close together. Where that does not decide clearly, ask."""
    first, second = readings[:2]
    if (first.layout, second.layout) == LAYOUTS[2:] and _shape(first) == _shape(second):
        stand_out = min(_totals(second)) > max(map(_total, second.matrix))
        if _imbalance(first) <= _imbalance(second) or not (stand_out or _imbalance(second) == 0):
            return first  # the usual order after a size line
    else:
        best, rival = sorted(readings, key=_imbalance)[:2]
        if _imbalance(best) <= 0.2 and _imbalance(rival) >= 0.25 + _imbalance(best):
            return best
    choices = " or ".join("layout={!r} ({} × {})".format(parts.layout, *_shape(parts)) for parts in readings)
    raise InputError(
        f"{name} is ambiguous: its supplies and demands could stand in several places. Pass {choices}."
    )


def _shape(parts: Parts) -> tuple[int, int]:
    return len(parts.matrix), len(parts.matrix[0])


def _costs(parts: Parts) -> list[float]:
    return [cell.value for row in parts.matrix for cell in row if cell.is_number]


def _is_whole(parts: Parts) -> bool:
    margins = [*(parts.supply or ()), *(parts.demand or ())]
    return all(cell.value is not None for row in parts.matrix for cell in row) and all(
        map(is_amount, margins)
    )


def _total(cells: Row | None) -> float:
    return sum(float(cell.value) for cell in cells or () if cell.is_number)


def _totals(parts: Parts) -> tuple[float, float]:
    return _total(parts.supply), _total(parts.demand)


def _imbalance(parts: Parts) -> float:
    low, high = sorted(_totals(parts))
    return 1 - low / high if high > 0 else 1
