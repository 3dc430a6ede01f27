"""Giving each region its role: a list of routes, a list of points, a tableau, or a remark."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from itertools import chain, permutations, product

import numpy as np

from .blocks import Block, Names, Section, spellings, with_amounts
from .cells import CellRange, rewritten
from .errors import Note, TableError, doubt
from .frames import Frame, frame_of
from .lists import points, route_list
from .position import FAR, imbalance
from .regions import RowOutline, are_indices, regions_of, rows_of, start_of
from .tableau import Axis, Lengths, axes_of, read_tableau
from .titles import entitle
from .words import (
    FIELDS,
    SIDES,
    could_be_name,
    field_named,
    fields_mentioned,
    is_heading,
    label_of,
    side_named,
    side_of_points,
    wording,
)
from .workbooks import Solver

Tableau = tuple[Section, Axis, Axis]
_YEARS = range(1900, 2100)


def tables_of(
    grids: list[CellRange], known: Lengths, layout: str | None, solver: Solver, is_lenient: bool
) -> list[Section]:
    """Return a table for each region of some sheets. If `is_lenient`, one that cannot be read has no blocks."""
    tables: list[Section] = []
    tableaux: list[Tableau] = []
    for grid in grids:
        for count, region in enumerate(regions_of(grid)):
            tables.append(Section(region, []))
            with _attempt(tables[-1], is_lenient):
                listed = route_list(region) or _point_list(region, "" if count else grid.sheet.name)
                if listed:
                    tables[-1] = listed
                else:
                    tableaux += _framed(tables[-1], has_layout=bool(layout))

    known = _lengths(tables) | known
    tableaux = _without_lists(tableaux, [block for table in tables for block in table.blocks], set(known))
    known = _lengths(tables) | known
    # The margins that are known tell how much of a table without words is matrix. So those with words go first.
    for table, rows, columns in sorted(tableaux, key=_precedence):
        with _attempt(table, is_lenient, is_alone=len(tableaux) == 1 and not (known or rows.names)):
            read_tableau(table, rows, columns, known, layout)
        if table.region.is_amount.sum() > 1:
            known = _lengths([table]) | known
        if table.matrices:
            layout = None
    margins = [block for table in tables for block in table.blocks if block.side]
    lacking = {*SIDES}.difference(known, (block.side for block in margins))
    for table in tables:
        _take_from_names(table, lacking, margins)
        entitle(table, tables, solver)
    _mark_products(tables)
    return tables


@contextmanager
def _attempt(table: Section, is_lenient: bool, is_alone: bool = True) -> Iterator[None]:
    try:
        yield
    except TableError as error:
        if not is_alone:  # its margins may stand in another table, or a named row may have slipped
            error.readings = ()
        if not is_lenient:
            raise
        table.blocks = []


def _framed(table: Section, has_layout: bool) -> list[Tableau]:
    """Give a table its captions, and return its rows and columns unless it is a remark with a number in it."""
    region = table.region
    frame = frame_of(region, has_layout)
    table.captions = [text for text in [*frame.captions, _shared_title(frame)] if text]
    is_remark = region.is_amount.sum() == 1 and region.is_filled.sum() > 1 and not frame.columns.names
    if len(frame.body) and (not is_remark or any(map(field_named, table.captions))):
        return [(table, *axes_of(frame))]
    return []


def _without_lists(tableaux: list[Tableau], titled: list[Block], found: set[str]) -> list[Tableau]:
    """Take out the lists that no word explains. One with the names of a matrix gives a margin that is still lacking."""
    found |= {margin.label.side for _, *axes in tableaux for axis in axes for margin in axis.roles.margins}
    lacking = {*SIDES} - found
    lists = {table: block for table, *axes in tableaux if (block := _unworded_list(table, *axes))}
    names = [[spellings(axis.named(axis.roles.plain)) for axis in axes] for _, *axes in tableaux]
    listed = [*chain(*names), *(spellings(block.names[0]) for block in titled)]
    headed = {side_of_points("".join(table.captions[:1])): block.names[0] for table, block in lists.items()}
    is_open = len(lacking) == 2  # so only a heading such as Plant can tell which names are the sources
    for (table, block), ((_, rows, _), own) in product(lists.items(), zip(tableaux, names)):
        if is_open and _are_swapped(own, headed):
            own = own[::-1]
        side = _side_by_names(spellings(block.names[0]), own, lacking, listed)
        if side and min(rows.lines.shape) > 1 and rows.lines.is_filled.all():
            table.blocks, table.signs_of_plan = [replace(block, field=side)], 0
            reason = f"The list in {block.cells.area} is taken as the {side}, by its names."
            advice = "If it is not, head the lists Supply and Demand."
            table.notes = [doubt(f"{reason} {advice}") if is_open and not any(headed) else Note(reason)]
    return [one for one in tableaux if not (one[0].blocks or one[0].signs_of_plan)]


def _are_swapped(axes: list[set[str]], headed: dict[str, Names]) -> bool:
    """Tell whether the sources' list has the names of a matrix's columns, or the destinations' those of its rows."""
    return spellings(headed.get("supply")) == axes[1] or spellings(headed.get("demand")) == axes[0]


def _unworded_list(table: Section, rows: Axis, columns: Axis) -> Block | None:
    """Return a lone line of numbers, or the limits of a block of constraints, unless its words say what it is."""
    for axis, along in ((columns, rows), (rows, columns)):
        is_constraints = axis.roles.has_signs and len(axis.lines) == 3
        if (len(axis.lines) == 1 or is_constraints) and not (axis.side or along.roles.margins):
            table.signs_of_plan += is_constraints  # no matrix, whatever its first line holds
            cells, names = axis.lines[-1, along.roles.plain], along.named(along.roles.plain)
            is_other = any(map(fields_mentioned, [*axis.words, *table.captions]))
            if is_other or any(map(label_of, table.captions)) or axis.roles.sums or len(cells) < 2:
                return None
            return Block("", cells[:, None], (names,), is_guess=True)
    return None


def _side_by_names(names: set[str], axes: list[set[str]], lacking: set[str], listed: list[set[str]]) -> str:
    """Return the margin that a list gives a matrix whose rows and columns have the names `axes`, or ""."""
    if not names or axes.count(names) != 1:
        return ""
    usual = SIDES[axes.index(names)]
    if usual in lacking:
        return usual
    # To turn the matrix round, its other names must head a list too.
    return "".join(lacking) if all(listed.count(axis) > 1 for axis in axes) else ""


def _take_from_names(table: Section, lacking: set[str], margins: list[Block]) -> None:
    """Take a margin that stands nowhere else out of names such as Mill (100), unless it fits none of `margins`."""
    for matrix, (axis, usual) in product(table.matrices, enumerate(SIDES)):
        found, names = with_amounts(matrix.names[axis]), list(matrix.names)
        said = side_named(found[0]["word"]) if found else ""
        side = said or usual
        if not found or side not in lacking:
            continue
        plain, amounts = (
            rewritten(names[axis] or [], [one[part] for one in found]) for part in ("name", "amount")
        )
        gap = min((imbalance(amounts, other.cells) for other in margins), default=0)
        if amounts.is_amount.all() and not are_indices(amounts) and (said or gap <= FAR):
            names[axis] = list(plain)
            matrix.names = tuple(names)
            table.blocks.append(Block(side, amounts[:, None], (names[axis],), is_guess=not said))
            could_be_names = len(lacking) == 1 or np.isin(amounts.numbers, _YEARS).all()
            table.notes.append(
                Note(f"The {side} is taken from the names.", (), bool(could_be_names) and not said)
            )


def _mark_products(tables: list[Section]) -> None:
    """A table of each route's cost times its shipment is a result, like the shipments themselves."""
    matrices = [(table, block.cells) for table in tables for block in table.matrices]
    results: list[Section] = []
    for plan, amounts in [pair for pair in matrices if pair[0].signs_of_plan]:
        alike = [pair for pair in matrices if pair[0] is not plan and pair[1].shape == amounts.shape]
        for (first, costs), (second, products) in permutations(alike, 2):
            is_new = first is not second and first not in results and costs.numbers.any()
            if is_new and np.allclose(costs.numbers * amounts.numbers, products.numbers, rtol=0.01):
                second.signs_of_plan += max(first.signs_of_plan, plan.signs_of_plan)
                results.append(second)


def _precedence(tableau: Tableau) -> tuple[bool, bool, int]:
    table, rows, columns = tableau
    has_matrix = bool(rows.roles.plain and columns.roles.plain)
    return not (rows.roles.margins or columns.roles.margins), has_matrix, -table.region.places.size


def _lengths(tables: list[Section]) -> Lengths:
    blocks = [block for table in tables for block in table.blocks if block.side and not block.is_weak]
    return {block.side: len(block.cells) for block in blocks}


def _shared_title(frame: Frame) -> str:
    """Return what all the headings speak of, as Profit Eton and Profit Frome do."""
    words = [word for word in frame.columns.words if word and not label_of(word)]
    mentioned = {"".join(fields_mentioned(word)[:1]) for word in words}
    return mentioned.pop() if len(mentioned) == 1 else ""


def _point_field(text: str) -> str:
    """Return the field with one value per point that a title names, as alpha and Plant capacities do."""
    field, label = field_named(text), label_of(text)
    if field:
        return "" if FIELDS[field].over == "route" else field
    return label.side if label and not label.is_sum and not fields_mentioned(text) else ""


def _point_list(region: CellRange, sheet_name: str) -> Section | None:
    """Read a region whose title, above it or in its corner or on its sheet, is that of a field like supply."""
    rows = rows_of(region[:12])
    start = start_of(rows)
    if start is None or not region.is_amount.any():
        return None
    if start and rows[start - 1].filled > 1:
        start -= 1
    grid, corner = region[start:].compact(), rows[start].first
    captions = [wording(row.first) for row in rows[:start]][::-1]
    is_in_corner = bool(_point_field(wording(corner))) and corner.place == grid.at(0, 0).place
    if is_in_corner:
        title = wording(corner)
    elif field_named(wording(corner)):
        return None
    else:
        title = next(filter(_point_field, [*captions[:1], sheet_name]), "")
    if not title or not _is_list(grid, title, rows[start] if is_in_corner else None):
        return None
    block = points(_without_title(grid) if is_in_corner else grid, _point_field(title))
    return Section(region, [title, *captions], [block])


def _is_list(grid: CellRange, title: str, first: RowOutline | None) -> bool:
    """Tell a list from a tableau. `first` is its first row, if that starts with the title."""
    if any(side_named(wording(cell)) for cell in [*grid[0, 1:], *grid[1:, 0]]):
        return False
    across, down = grid.is_amount.sum(axis=1).max(), grid.is_amount.sum(axis=0).max()
    margin = first if _point_field(title) in SIDES else None
    if margin and 0 < margin.amounts < across:
        return False  # a tableau that starts with its demands
    heads = [wording(cell) for cell in grid[0].filled()[1:]]
    is_headed = bool(heads) and all(map(is_heading, heads)) and not (could_be_name(heads[-1]) and across > 1)
    is_titled = bool(field_named(title)) and (margin is None or margin.is_data)
    numbers = grid[grid.is_amount.any(axis=1)]
    is_numbered = (across == 2 and are_indices(numbers[:, 0])) or (
        down == 2 and are_indices(numbers[0][numbers[0].is_amount])
    )
    return min(across, down) <= (3 if is_titled else 1) or is_headed or is_numbered


def _without_title(grid: CellRange) -> CellRange:
    """Return a list without the title in its corner, unless that heads its names."""
    if len(grid) == 1 or grid[0].is_filled.sum() == 1 or not grid[1:, 0].is_filled.any():
        return grid[:, 1:]
    if grid.at(1, 0).is_amount and not grid[1:, -1].is_filled.any():  # no corner stands left of the values
        return CellRange(grid.sheet, np.vstack([grid.places[:1, 1:], grid.places[1:, :-1]]))
    return grid
