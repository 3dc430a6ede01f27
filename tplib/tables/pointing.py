"""Blocks that the user points at, as in cost="B3:E5"."""

from collections.abc import Iterable, Mapping

from ..core.numbers import listing
from .areas import area_named
from .blocks import Block, Names, are_distinct, spellings
from .cells import Cell, CellRange, Worksheet
from .errors import TableError, choice
from .values import Kind
from .words import FIELDS, is_sure_label


def sheets_named(name: str, sheets: list[Worksheet]) -> list[Worksheet]:
    """Return the sheet with a name, in whatever case."""
    found = [sheet for sheet in sheets if sheet.name.casefold() == str(name).casefold()]
    if not found:
        names = listing([repr(sheet.name) for sheet in sheets if sheet.name] or ["no sheets"])
        raise TableError(f"{sheets[0].file} has no sheet {name!r} with anything on it; it has {names}.")
    return found


def cells_at(text: str, field: str, sheets: list[Worksheet], shown: list[Worksheet]) -> CellRange:
    """Return the cells of an area. Without a sheet's name, it must hold something on just one of `shown`."""
    area = area_named(text)
    if not area:
        raise TableError(f"{text[:60]!r}, given for {field}, is not a range of cells such as B3:E5.")
    if area.sheet:
        shown = sheets_named(area.sheet, sheets)
    found = [grid for grid in (sheet.within(area) for sheet in shown) if grid.is_filled.any()]
    found = [grid for grid in found if grid.is_amount.any()] or found
    if not found:
        raise TableError(f"The cells {area}, given for {field}, are blank.", area=area)
    if len(found) > 1:
        names_found = [grid.sheet.name for grid in found]
        raise TableError(
            f"Several sheets hold something in {area}; write it as in {names_found[0]}!{area}.",
            choice("Or choose one with", "sheet", names_found),
        )
    return found[0]


def pointed_blocks(ranges: Mapping[str, CellRange], found: Iterable[Block]) -> dict[str, Block]:
    """Make a block of each range. Matrices and lists, pointed at or `found`, show each other which text is names."""
    words: dict[bool, set[str]] = {True: set(), False: set()}  # beside the matrices, and beside the lists
    for block in found:
        words[block.is_matrix] |= spellings(block.name_cells)
    for field, cells in ranges.items():
        for line in [*_lines_beside(cells, False), *_lines_beside(cells, True)]:
            words[_is_matrix(field)] |= spellings(line)
    return {field: _block(field, cells, words[not _is_matrix(field)]) for field, cells in ranges.items()}


def _is_matrix(field: str) -> bool:
    return FIELDS[field].over == "route"


def _block(field: str, cells: CellRange, known: set[str]) -> Block:
    """Return a block with the names that stand to the left of the cells, or above them."""
    if _is_matrix(field):
        names = names_beside(cells, False, known), names_beside(cells, True, known)
        return Block(field, cells, names, is_pointed=True)
    names_of_list = names_beside(cells, _runs_across(cells), known)
    return Block(field, as_list(field, cells), (names_of_list,), is_pointed=True)


def _runs_across(cells: CellRange) -> bool:
    rows, columns = cells.shape
    return rows == 1 or rows == 2 < columns  # 2 × 2 has the ends of its ranges side by side


def as_list(field: str, cells: CellRange) -> CellRange:
    """Return the cells of a pointed list, with one row for each source or destination."""
    lines = cells.turned if _runs_across(cells) else cells
    if lines.shape[1] > 2:
        raise TableError(
            f"The cells {cells.area}, given for {field}, must be one row or one column.", area=cells.area
        )
    return lines


def names_beside(cells: CellRange, is_above: bool, known: Iterable[str] = ()) -> Names:
    """Return the nearest line of text that differs from cell to cell, or one behind it with more `known` names."""
    lines = _lines_beside(cells, is_above)
    return max(lines, key=lambda names: len(spellings(names).intersection(known)), default=None)


def _lines_beside(cells: CellRange, is_above: bool) -> list[list[Cell]]:
    """Return the nearest lines that could be names, the nearest first."""
    whole, width = cells.sheet.grid, len(cells.sheet.columns)
    rows, columns = cells.places[:, 0] // width, cells.places[0] % width
    lines = whole[: rows[0]][:, columns] if is_above else whole[rows][:, : columns[0]].turned
    is_text = (lines.is_filled & ~lines.is_amount).all(axis=1) & (lines.kinds == Kind.TEXT).any(axis=1)
    options = []
    for index in reversed(range(len(lines))):
        if is_text[index]:
            names = list(lines[index])
            if are_distinct(names) and not any(map(is_sure_label, names)):
                options.append(names)
        elif options:  # what lies further on is another table's
            break
    return options
