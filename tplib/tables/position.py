"""Finding the supplies and demands in a table that has no words to point them out."""

import math
from typing import NamedTuple

import numpy as np

from ..core.numbers import Array
from .cells import Cell, CellRange
from .errors import POINTING, Note, Remedy, Setting, TableError, choice, doubt

CORNERS = ("margins-last", "margins-first")
VECTORS = {"vectors-first": (0, 1), "vectors-last": (-2, -1), "vectors-around": (0, -1)}  # the margins' rows
LAYOUTS = (*CORNERS, *VECTORS)
Size = tuple[int, int]

# Of two layouts, the better balanced one is read only if it is within CLOSE, and leads by LEAD. Else the user is asked.
CLOSE = 0.2  # what is left over in an unbalanced exercise is seldom more
LEAD = 0.25  # a line of costs, taken for a margin, is usually much further off than this
FAR = 0.4  # beyond this, a layout that only the lengths of the rows suggest is in doubt


class Parts(NamedTuple):
    """One way to read a table of numbers."""

    layout: str
    matrix: CellRange
    supply: CellRange
    demand: CellRange
    notes: tuple[Note, ...] = ()

    @property
    def totals(self) -> tuple[float, float]:
        return float(self.supply.numbers.sum()), float(self.demand.numbers.sum())

    @property
    def imbalance(self) -> float:
        return imbalance(self.supply, self.demand)

    @property
    def least(self) -> float:
        """The smallest supply or demand."""
        return min(self.supply.numbers.min(), self.demand.numbers.min())

    @property
    def fits(self) -> bool:
        return (len(self.supply), len(self.demand)) == self.matrix.shape

    @property
    def is_whole(self) -> bool:
        return bool(
            self.matrix.is_filled.all() and self.supply.is_amount.all() and self.demand.is_amount.all()
        )


def imbalance(*margins: CellRange) -> float:
    """Return the share of the larger of two totals that the smaller one lacks."""
    low, high = sorted(float(margin.numbers.sum()) for margin in margins)
    return 1 - low / high if high > 0 else 1


def in_layout(body: CellRange, layout: str) -> Parts:
    """Read the numbers in a named layout."""
    if len(body) < (2 if layout in CORNERS else 3):
        raise TableError(f"{body.sheet.title} has too few rows for the layout {layout}.", POINTING)
    if layout == "margins-last":
        return Parts(layout, body[:-1, :-1], body[:-1, -1], body[-1, :-1])
    if layout == "margins-first":
        return Parts(layout, body[1:, 1:], body[1:, 0], body[0, :-1] if _lacks_corner(body) else body[0, 1:])
    supply, demand = VECTORS[layout]
    matrix = body[np.delete(np.arange(len(body)), [supply, demand])]
    return Parts(layout, matrix.trimmed(), body[supply].trimmed(), body[demand].trimmed())


def without_size(body: CellRange) -> tuple[CellRange, Size | None]:
    """Take off a first line (or two) that gives m and n, if the rest has the right number of cells."""
    count = 1 if len(body[0].trimmed()) == 2 else 2
    size = [cell.value for cell in body[:count].filled()]
    if len(size) == 2 and isinstance(size[0], int) and isinstance(size[1], int) and min(size[0], size[1]) > 0:
        m, n = size[0], size[1]
        if _lengths(body)[count:].sum() - (m * n + m + n) in (0, 1) and len(body) - count in (m + 1, m + 2):
            return body[count:].trimmed(), (m, n)
    return body, None


def by_position(body: CellRange, size: Size | None) -> Parts | None:
    """Return the one reading that the shape, the corner and the spacing support; None if there is none."""
    vectors = [in_layout(body, layout) for layout in VECTORS if len(body) > 2]
    apart = [parts for parts in vectors if _is_set_apart(body, parts.layout)]
    readings = _readings(body, [parts for parts in vectors if parts.fits], size)
    best = next((parts for parts in apart if parts.fits), None)
    if best:
        is_odd = len(body) == 3 and any(rival.imbalance < best.imbalance for rival in _contenders(readings))
    elif readings:
        best, is_odd = _best_of(readings, size)
        is_bare = best.layout in VECTORS and not (size or np.ptp(_lengths(body)))
        is_odd |= is_bare and (len(body) < 5 or best.least <= best.matrix.numbers.max())
        is_odd |= len(body) > 3 and bool(apart)  # lines that are set apart may have lost a cell
    else:
        return None
    note = doubt(
        "Check the sizes: with one cell more or less, this table would have another layout.",
        choice("If they are right, say so with", "layout", [best.layout]),
    )
    return best._replace(notes=(note,)) if is_odd else best


def _readings(body: CellRange, vectors: list[Parts], size: Size | None) -> list[Parts]:
    corners = [parts for end in (-1, 0) if (parts := by_corner(body, end, is_sure=bool(size)))]
    if not (size or np.ptp(_lengths(body))):
        vectors = [] if corners else [*filter(_stands_out_of_square, vectors)]
    return [parts for parts in corners + vectors if size in (None, parts.matrix.shape)]


def _is_set_apart(body: CellRange, layout: str) -> bool:
    """Tell whether blank lines part a layout's two margins from the rows of its matrix."""
    gaps = np.diff(body.sheet.rows[body.places[:, 0] // len(body.sheet.columns)])
    return bool(gaps[list(VECTORS[layout])].min() > (gaps.min() if len(gaps) > 2 else 1))


def _stands_out_of_square(parts: Parts) -> bool:
    """Where all rows have one length, they may all be costs: the margins must be larger, and nearly balance."""
    costs = parts.matrix.numbers
    is_exact = parts.imbalance == 0 and parts.totals[0] > costs.sum(axis=1).max()
    return costs.size >= 4 and (is_exact or (parts.least > costs.max() and parts.imbalance <= CLOSE))


def _contenders(readings: list[Parts]) -> list[Parts]:
    """Demands under the matrix have the shape of demands over it. They count only where those are far off."""
    is_usual = any(parts.layout == "vectors-first" and parts.imbalance <= FAR for parts in readings)

    def is_likely(parts: Parts) -> bool:
        stands_out = parts.imbalance == 0 or parts.totals[1] > parts.matrix.numbers.sum(axis=1).max()
        return parts.layout != "vectors-around" or (stands_out and not is_usual)

    return [*filter(is_likely, readings)] or readings


def _best_of(readings: list[Parts], size: Size | None) -> tuple[Parts, bool]:
    """Return the likeliest reading, and whether something speaks against it."""
    contenders = _contenders(readings)
    whole = [parts for parts in contenders if parts.is_whole] or contenders[:1]
    offered = [parts for parts in readings if parts in whole or parts.imbalance <= CLOSE]
    best = _likeliest(whole, offered) if len(whole) > 1 else whole[0]
    is_outweighed = len(whole) < len(contenders) and max(best.totals) < best.matrix.numbers.max()
    is_frail = min(best.matrix.shape) == 1 or (best.layout in VECTORS and not size)
    for rival in reversed(readings):
        is_better = rival.imbalance == 0 < best.imbalance or rival.imbalance <= CLOSE < best.imbalance
        if is_better and rival.layout in ("vectors-last", "vectors-around"):  # these yield to the usual order
            taken, better = best.demand.area, rival.demand.area
            reason = f"The demands are taken from {taken}, though {better} balances better."
            note = doubt(reason, choice("Say which is meant with", "layout", [best.layout, rival.layout]))
            return best._replace(notes=(note,)), False
    return best, is_outweighed or (is_frail and best.imbalance > FAR)


def is_empty_corner(cell: Cell) -> bool:
    """Tell whether a cell holds nothing that could be a cost or a quantity."""
    return cell.is_word or cell.text in ("", ".", "-")


def by_corner(body: CellRange, end: int, is_sure: bool = False) -> Parts | None:
    """Read margins that meet in the first (0) or last (-1) corner, if that is missing, blank, 0 or a total."""
    if min(body.shape) < 2:
        return None
    parts, corner = in_layout(body, CORNERS[end + 1]), body.at(end, end)
    if is_empty_corner(corner) or (end == 0 and _lacks_corner(body)):
        return parts
    if not _holds_total(body, end):
        return None
    if is_sure:
        return parts
    # A plain matrix can hold a total by chance, or a diagonal of zeros. So ask for more than that.
    total = float(body.numbers[end, end])
    if _holds_total(body, -1 - end) or not _look_like_margins(parts, total):
        return None
    if _dwarf_the_costs(parts, total):
        return parts
    note = doubt(
        f"Check the sizes: only the {corner.text} in the corner suggests that this table has supplies and demands.",
        choice("If it has, say so with", "layout", [parts.layout]),
        Remedy("If it is all costs, give", (Setting("supply"), Setting("demand")), "and"),
    )
    return parts._replace(notes=(note,))


def _lengths(body: CellRange) -> Array:
    return body.shape[1] - body.is_filled[:, ::-1].argmax(axis=1)


def _lacks_corner(body: CellRange) -> bool:
    return len(body[0].trimmed()) == body.shape[1] - 1 and not body.at(0, 0).is_blank


def _holds_total(body: CellRange, end: int) -> bool:
    totals = (0, *in_layout(body, CORNERS[end + 1]).totals)
    return body.at(end, end).is_number and any(
        math.isclose(body.numbers[end, end], total) for total in totals
    )


def _look_like_margins(parts: Parts, corner: float) -> bool:
    """Tell whether two lines differ in size from the costs, or add up too well for chance.

    The bounds are those at which random tables of costs under 30 no longer pass unseen.
    """
    costs = parts.matrix.numbers
    margin, cost = sum(parts.totals) / sum(costs.shape), costs.mean()
    stand_out = parts.imbalance <= 0.6 and not cost / 3 <= margin <= 2.5 * cost
    add_up = parts.imbalance < (0.35 if corner else 1e-9) or corner > 2 * costs.max()
    return min(parts.totals) >= (10 if stand_out else 20) and (stand_out or add_up)


def _dwarf_the_costs(parts: Parts, corner: float) -> bool:
    """Tell whether the corner, or else every supply and demand, is far too large to be one more cost."""
    has_range = parts.matrix.is_number.sum() >= 4
    return has_range and max(corner / 4, parts.least / 2) > parts.matrix.numbers.max()


def _likeliest(contenders: list[Parts], readings: list[Parts]) -> Parts:
    """Supply and demand totals lie close together. Where that does not decide clearly, offer all the readings."""
    first, second = contenders[:2]
    best, rival = sorted(contenders, key=lambda parts: parts.imbalance)[:2]
    layouts = [parts.layout for parts in contenders]
    if layouts == ["vectors-first", "vectors-last"] and first.matrix.shape == second.matrix.shape:
        stand_out = min(second.totals) > second.matrix.numbers.sum(axis=1).max()
        if best is first or not (stand_out or second.imbalance == 0):
            return first  # the usual order after a size line
    elif best.imbalance <= CLOSE and rival.imbalance >= LEAD + best.imbalance:
        return best
    sizes = " or ".join("{} × {} ({})".format(*parts.matrix.shape, parts.layout) for parts in readings)
    raise TableError(
        f"{first.matrix.sheet.title} is ambiguous: its supplies and demands could stand in several places, "
        f"which makes it {sizes}.",
        choice("Choose with", "layout", [parts.layout for parts in readings]),
        POINTING,
        readings=[
            {"cost": one.matrix.area, "supply": one.supply.area, "demand": one.demand.area}
            for one in readings
        ],
    )
