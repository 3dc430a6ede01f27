"""Finding the supplies and demands in a table that has no words to point them out."""

import math
from typing import NamedTuple

import numpy as np

from ..core.numbers import Array
from .cells import Cell, Grid
from .errors import Note, Remedy, Setting, TableError, choice, doubt

LAYOUTS = ("margins-last", "margins-first", "vectors-first", "vectors-last")
Size = tuple[int, int]


class Parts(NamedTuple):
    """One way to read a table of numbers."""

    layout: str
    matrix: Grid
    supply: Grid
    demand: Grid
    notes: tuple[Note, ...] = ()


def in_layout(body: Grid, layout: str) -> Parts:
    """Read the numbers in a named layout."""
    if len(body) < (2 if layout.startswith("margins") else 3):
        raise TableError(f"{body.sheet.title} has too few rows for the layout {layout}.")
    if layout == "margins-last":
        return Parts(layout, body[:-1, :-1], body[:-1, -1], body[-1, :-1])
    if layout == "margins-first":
        return Parts(layout, body[1:, 1:], body[1:, 0], body[0, :-1] if _lacks_corner(body) else body[0, 1:])
    vectors, matrix = (body[:2], body[2:]) if layout == "vectors-first" else (body[-2:], body[:-2])
    return Parts(layout, matrix.trimmed(), vectors[0].trimmed(), vectors[1].trimmed())


def without_size(body: Grid) -> tuple[Grid, Size | None]:
    """Take off a first line (or two) that gives m and n, if the rest has the right number of cells."""
    count = 1 if len(body[0].trimmed()) == 2 else 2
    size = [cell.value for cell in body[:count].filled()]
    if len(size) == 2 and isinstance(size[0], int) and isinstance(size[1], int) and min(size[0], size[1]) > 0:
        m, n = size[0], size[1]
        if _lengths(body)[count:].sum() - (m * n + m + n) in (0, 1) and len(body) - count in (m + 1, m + 2):
            return body[count:].trimmed(), (m, n)
    return body, None


def by_position(body: Grid, size: Size | None) -> Parts | None:
    """Return the one reading that the shape, the corner and the spacing support; None if there is none."""
    readings = [parts for end in (-1, 0) if (parts := by_corner(body, end, is_sure=bool(size)))]
    gaps = np.diff(body.sheet.rows[body.places[:, 0] // len(body.sheet.columns)])
    apart, is_odd = [], False  # odd if something speaks against the reading that is left
    for layout, own_gaps in (("vectors-first", gaps[:2]), ("vectors-last", gaps[-2:])):
        if len(body) < 3:
            break
        parts = in_layout(body, layout)
        is_apart = own_gaps.min() > (gaps.min() if len(gaps) > 2 else 1)  # by blank lines
        if (len(parts.supply), len(parts.demand)) != parts.matrix.shape:
            is_odd = is_odd or (is_apart and len(gaps) > 2)
        elif is_apart:
            apart.append(parts)
        elif size or np.ptp(_lengths(body)):
            readings.append(parts)
    readings = [parts for parts in readings if size in (None, parts.matrix.shape)]
    if apart:
        best = apart[0]
        is_odd = len(gaps) == 2 and any(_imbalance(rival) < _imbalance(best) for rival in readings)
    elif readings:
        whole = [parts for parts in readings if _is_whole(parts)] or readings[:1]
        best = _likeliest(whole) if len(whole) > 1 else whole[0]
        is_outweighed = len(whole) < len(readings) and max(_totals(best)) < best.matrix.numbers.max()
        is_frail = min(best.matrix.shape) == 1 or (best.layout in LAYOUTS[2:] and not size)
        is_odd = is_odd or is_outweighed or (is_frail and _imbalance(best) > 0.4)
    else:
        return None
    if is_odd:
        note = doubt(
            "Check the sizes: with one cell more or less, this table would have another layout.",
            choice("If they are right, say so with", "layout", [best.layout]),
        )
        return best._replace(notes=(note,))
    return best


def is_empty_corner(cell: Cell) -> bool:
    """Tell whether a cell holds nothing that could be a cost or a quantity."""
    return cell.is_blank or cell.is_word or cell.text in (".", "-")


def by_corner(body: Grid, end: int, is_sure: bool = False) -> Parts | None:
    """Read margins that meet in the first (0) or last (-1) corner, if that is missing, blank, 0 or a total."""
    if min(body.shape) < 2:
        return None
    parts, corner = in_layout(body, LAYOUTS[end + 1]), body.at(end, end)
    if is_empty_corner(corner) or (end == 0 and _lacks_corner(body)):
        return parts
    if not _holds_total(body, end):
        return None
    if is_sure:
        return parts
    # A plain matrix can hold a total by chance, or a diagonal of zeros. So ask for more than that.
    total = float(body.numbers[end, end])
    if _holds_total(body, ~end) or not _look_like_margins(parts, total):
        return None
    if _dwarf_the_costs(parts, total):
        return parts
    note = doubt(
        f"Check the sizes: only the {corner.text} in the corner suggests that this table has supplies and demands.",
        choice("If it has, say so with", "layout", [parts.layout]),
        Remedy("If it is all costs, give", (Setting("supply"), Setting("demand")), "and"),
    )
    return parts._replace(notes=(note,))


def _lengths(body: Grid) -> Array:
    return body.shape[1] - body.is_filled[:, ::-1].argmax(axis=1)


def _lacks_corner(body: Grid) -> bool:
    return len(body[0].trimmed()) == body.shape[1] - 1 and not body.at(0, 0).is_blank


def _holds_total(body: Grid, end: int) -> bool:
    totals = (0, *_totals(in_layout(body, LAYOUTS[end + 1])))
    return body.at(end, end).is_number and any(
        math.isclose(body.numbers[end, end], total) for total in totals
    )


def _look_like_margins(parts: Parts, corner: float) -> bool:
    costs, imbalance = parts.matrix.numbers, _imbalance(parts)
    margin, cost = sum(_totals(parts)) / sum(costs.shape), costs.mean()
    stand_out = imbalance <= 0.6 and not cost / 3 <= margin <= 2.5 * cost
    add_up = imbalance < (0.35 if corner else 1e-9) or corner > 2 * costs.max()
    return min(_totals(parts)) >= (10 if stand_out else 20) and (stand_out or add_up)


def _dwarf_the_costs(parts: Parts, corner: float) -> bool:
    """Tell whether the corner, or else every supply and demand, is far too large to be one more cost."""
    least = min(parts.supply.numbers.min(), parts.demand.numbers.min())
    has_range = parts.matrix.is_number.sum() >= 4
    return has_range and max(corner / 4, least / 2) > parts.matrix.numbers.max()


def _likeliest(readings: list[Parts]) -> Parts:
    """Supply and demand totals lie close together. Where that does not decide clearly, ask."""
    first, second = readings[:2]
    if (first.layout, second.layout) == LAYOUTS[2:] and first.matrix.shape == second.matrix.shape:
        stand_out = min(_totals(second)) > second.matrix.numbers.sum(axis=1).max()
        if _imbalance(first) <= _imbalance(second) or not (stand_out or _imbalance(second) == 0):
            return first  # the usual order after a size line
    else:
        best, rival = sorted(readings, key=_imbalance)[:2]
        if _imbalance(best) <= 0.2 and _imbalance(rival) >= 0.25 + _imbalance(best):
            return best
    sizes = " or ".join("{} × {} ({})".format(*parts.matrix.shape, parts.layout) for parts in readings)
    raise TableError(
        f"{first.matrix.sheet.title} is ambiguous: its supplies and demands could stand in several places, "
        f"which makes it {sizes}.",
        choice("Choose with", "layout", [parts.layout for parts in readings]),
    )


def _is_whole(parts: Parts) -> bool:
    return bool(
        parts.matrix.is_filled.all() and parts.supply.is_amount.all() and parts.demand.is_amount.all()
    )


def _totals(parts: Parts) -> tuple[float, float]:
    return float(parts.supply.numbers.sum()), float(parts.demand.numbers.sum())


def _imbalance(parts: Parts) -> float:
    low, high = sorted(_totals(parts))
    return 1 - low / high if high > 0 else 1
