"""Cutting a sheet into regions, each of them one table with its captions.

A blank line alone cuts nothing, since people also leave one before a margin. A new table shows itself by its
headings, its title or its own column of names.
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from .cells import Cell, CellRange
from .values import Kind
from .words import (
    FIELDS,
    RESULTS,
    SIDES,
    could_be_name,
    field_named,
    fields_mentioned,
    is_heading,
    is_one_of,
    label_in,
    label_of,
    side_named,
    speaks_of_plan,
    wording,
    words_in,
)


class RowOutline(NamedTuple):
    """What the cuts need to know of a row."""

    first: Cell
    amounts: int
    unsure: int  # cells such as M and 1O, which may be names
    filled: int
    has_sign: bool
    is_data: bool  # else it is a caption or a row of headings
    follows_gap: bool


def regions_of(grid: CellRange) -> list[CellRange]:
    """Cut across, else down, and go on in each piece until nothing can be cut."""
    grid = grid.compact()
    if not grid.places.size:
        return []
    rows = rows_of(grid)
    cuts = _row_cuts(grid, rows, by_titles=False)
    if not cuts:
        cut = _column_cut(grid, rows)
        if cut:
            return regions_of(grid[:, :cut]) + regions_of(grid[:, cut:])
        cuts = _row_cuts(grid, rows, by_titles=True) or _remark_cuts(rows)
    if not cuts:
        return [grid]
    pieces = [grid[start:end] for start, end in pairwise([0, *cuts, len(grid)])]
    return [region for piece in pieces for region in regions_of(piece)]


def rows_of(grid: CellRange) -> list[RowOutline]:
    """Sum up each row of a grid that has no blank ones."""
    kinds = grid.kinds
    counts = zip(
        grid.firsts,
        grid.is_amount.sum(axis=1).tolist(),
        grid.is_filled.sum(axis=1).tolist(),
        (kinds == Kind.SIGN).any(axis=1).tolist(),
        ((kinds == Kind.CLOSED) | (kinds == Kind.ODD)).sum(axis=1).tolist(),
    )
    rows: list[RowOutline] = []
    spacing = grid.sheet.spacing
    for first, amounts, filled, has_sign, unsure in counts:
        follows_gap = bool(rows) and first.row > rows[-1].first.row + spacing
        is_data = amounts > 0
        if rows and not is_data:
            above = rows[-1]
            if has_sign:
                is_data = above.is_data
            elif unsure and unsure + (first.kind == Kind.TEXT) == filled:  # "Mill, M, M", unlike ", X, M"
                is_under_table = above.is_data or above.filled > 1 or first.kind != Kind.TEXT
                heads_numbers = first.kind == Kind.TEXT and above.first.is_amount and len(rows) == 1
                is_inside = not (follows_gap or heads_numbers) and first.column <= above.first.column
                is_data = is_under_table and is_inside and not field_named(wording(first))
        rows.append(RowOutline(first, amounts, unsure, filled, has_sign, is_data, follows_gap))
    for index, row in enumerate(rows[1:], 1):
        if not row.is_data and _lacks_its_numbers(row, rows[index - 1], rows[index + 1 : index + 2]):
            rows[index] = row._replace(is_data=True)
    return rows


def start_of(rows: list[RowOutline]) -> int | None:
    """Return the index of the first row of data, if there is one."""
    return next((index for index, row in enumerate(rows) if row.is_data), None)


def _lacks_its_numbers(row: RowOutline, above: RowOutline, below: list[RowOutline]) -> bool:
    """A name alone between named rows, or at the end of a list, is a point with blank cells and no title."""
    name = wording(row.first)
    if row.filled > 1 or any(other.follows_gap for other in (row, *below)) or label_in(above.first):
        return False
    are_named = all(
        other.first.kind == Kind.TEXT and other.first.column == row.first.column for other in (above, *below)
    )
    if below:
        is_inside = min(above.amounts, below[0].amounts) > 1
    else:
        is_inside = above.amounts == 1 and len(words_in(name)) <= 2 and not field_named(wording(above.first))
    is_title = field_named(name) or fields_mentioned(name) or label_of(name) or speaks_of_plan(name)
    return are_named and is_inside and not is_title


def are_indices(line: CellRange) -> bool:
    """Tell whether a line holds nothing but 1 to n, or 0 to n − 1, in any order."""
    values = sorted(line[line.is_number].values.tolist())
    count = len(values)
    return count == line.is_filled.sum() > 1 and values in ([*range(count)], [*range(1, count + 1)])


def _row_cuts(grid: CellRange, rows: list[RowOutline], by_titles: bool) -> list[int]:
    """Cut where numbers are followed by headings, or else by a title that has its numbers beside it."""
    titles = _titles(grid, rows) if by_titles else set()
    cuts, has_data = [], False
    for index, row in enumerate(rows):
        if by_titles:
            ends_vector = index - 1 in titles and _is_past_vector(*rows[index - 1 : index + 2])
            starts = index in titles or ends_vector or _is_numbered_heading(grid, rows, index)
        else:
            starts = not row.is_data and not _is_under_demands(grid, rows, index)
        if starts and has_data:
            cuts.append(index)
            has_data = False
        has_data = has_data or row.is_data
    return cuts


def _is_under_demands(grid: CellRange, rows: list[RowOutline], index: int) -> bool:
    """The demands may stand above the names of the destinations."""
    if not 0 < index < min(len(rows) - 1, 8) or any(row.is_data for row in rows[: index - 1]):
        return False
    above, row = rows[index - 1 : index + 1]
    label = label_in(above.first)
    is_demand = label.side == "demand" if label else above.first.column > rows[index + 1].first.column
    is_named = grid[index].is_filled[grid[index - 1].is_amount].all()
    is_apart = row.follows_gap and label is not None
    return is_demand and bool(is_named) and not is_apart and not field_named(wording(row.first))


def _titles(grid: CellRange, rows: list[RowOutline]) -> set[int]:
    """Find the rows of numbers that start with a field's name, and are no source such as SD or Alpha."""
    left = min(row.first.column for row in rows)
    words = [
        wording(row.first) if row.is_data or row.filled == 1 or row.first.column == left else ""
        for row in rows
    ]
    sides = [*map(side_named, words), ""]
    headings = grid[[k for k, row in enumerate(rows[:5]) if not row.is_data], 1:].filled()
    # A tableau has a Demand row but no Supply row, so one alone is a margin.
    are_both_rows = set(SIDES) <= set(sides) and not _has_margin(rows, headings, sides)
    start = start_of(rows) or 0
    heads_a_list = any(map(label_in, headings[-1:])) and rows[start].filled == 2
    titles: set[int] = set()
    is_list = False  # whether the rows so far give one value per point
    for index, row in enumerate(rows):
        field = sides[index] or field_named(words[index])
        if not row.is_data:
            is_list = not sides[index + 1] and _starts_list(row, field, heads_a_list, is_list)
        elif field in SIDES and (is_list or are_both_rows or _is_apart(rows, index)):
            titles.add(index)
            is_list = True
        elif field not in ("", *SIDES) and not _is_source(grid, rows, index, start, titles):
            titles.add(index)
            is_list = FIELDS[field].over != "route"
    return titles


def _has_margin(rows: list[RowOutline], headings: list[Cell], sides: list[str]) -> bool:
    """Tell whether the supplies are a column. Supply may be the first heading, with the demands under the others."""
    left = min(row.first.column for row in rows)
    is_first_heading = any(
        (not row.is_data or row.first.column > left) and sides[k : k + 2] == [*SIDES]
        for k, row in enumerate(rows[:5])
    )
    return is_first_heading or any(map(label_in, headings)) or any(row.has_sign for row in rows)


def _starts_list(row: RowOutline, field: str, heads_a_list: bool, is_list: bool) -> bool:
    """Tell whether a list follows a row of text, given whether one came before it."""
    if field:
        return FIELDS[field].over != "route"
    return heads_a_list if row.filled == 2 else is_list


def _is_apart(rows: list[RowOutline], index: int) -> bool:
    """A row that is wider than the bare matrix above it is not one of its rows."""
    above = rows[index - 1]
    return index > 0 and above.first.is_amount and above.first.column == rows[index].first.column and (
        above.filled == rows[index].amounts
    )  # fmt: skip


def _is_source(grid: CellRange, rows: list[RowOutline], index: int, start: int, titles: set[int]) -> bool:
    """Tell whether a row of data that starts with a field's name is like the named rows around it."""
    row, numbers = rows[index], grid[index][grid[index].is_number].numbers
    role = FIELDS[field_named(wording(row.first))].role
    if role in ("alpha", "level") and len(numbers) and ((numbers > 0) & (numbers < 1)).all():
        return False
    if index == start:
        return _is_first_source(grid, rows, index, role)
    above = rows[index - 1]
    is_set_off = row.follows_gap and not above.follows_gap
    repeats_headings = start in titles and sorted(numbers) == sorted(
        grid[start][grid[start].is_number].numbers
    )
    if is_set_off or repeats_headings:
        return False
    is_peer = above.first.kind == Kind.TEXT and above.filled == row.filled and not label_in(above.first)
    if is_peer and index - 1 not in titles:
        return True
    if index > start + 2 or not could_be_name(wording(row.first)):
        return False
    # Above the first source may stand the demands, or numbers that name the destinations.
    return label_in(above.first) is not None or are_indices(grid[index - 1][grid[index - 1].is_amount])


def _is_first_source(grid: CellRange, rows: list[RowOutline], index: int, role: str) -> bool:
    """The first row of data is a source if it stands under headings, or over a named row."""
    if index > 0 and rows[index - 1].filled > 1:
        return True
    is_over_name = any(below.first.kind == Kind.TEXT for below in rows[index + 1 : index + 2])
    is_like_it = role not in ("cost", "time") and rows[index].filled > 2 and not are_indices(grid[index, 1:])
    return is_over_name and is_like_it


def _is_past_vector(above: RowOutline, row: RowOutline, below: RowOutline | None = None) -> bool:
    """A title with one value per point beside it is whole, unless those were names for the values below."""
    field = field_named(wording(above.first))
    is_matrix = bool(field) and FIELDS[field].over == "route"
    is_under_names = row.amounts == above.amounts and not row.follows_gap and row.first.is_amount
    if below and below.first.is_amount:
        is_under_names &= field.endswith("_range")  # only ranges take two rows; others are a matrix
    return not is_matrix and row.first.column <= above.first.column and row.filled > 1 and not is_under_names


def _is_numbered_heading(grid: CellRange, rows: list[RowOutline], index: int) -> bool:
    """Destinations may be numbered 1, 2, 3 above a second table."""
    row = rows[index]
    if not row.follows_gap or index + 1 == len(rows) or row.amounts < 2:
        return False
    is_indented = row.first.column > rows[index + 1].first.column
    is_titled = speaks_of_plan(wording(row.first))
    return (is_indented or is_titled) and are_indices(grid[index][grid[index].is_amount])


def _remark_cuts(rows: list[RowOutline]) -> list[int]:
    """Cut off lines such as "Total cost, 250" above and below a wider table."""
    widest = max(row.amounts for row in rows)
    start = start_of(rows) or 0
    is_numbered = start > 0 and rows[start].first.is_amount and rows[start - 1].filled > 1
    has_one_column = widest == 2 or (widest == 3 and is_numbered and not rows[-1].follows_gap)
    if _is_remark(rows[start], widest, has_one_column) and _stands_over(rows, start, widest):
        return [start + 1]
    is_wide = widest > 2 and not has_one_column
    labels = [label_in(row.first) for row in rows[-9:]]
    has_margin = any(label.side and (label.is_sure or widest > 2) for label in filter(None, labels))
    end = len(rows)
    for row in rows[:0:-1]:
        if not (_is_remark(row, widest, has_one_column) and _stands_under(row, is_wide, has_margin)):
            break
        end -= 1
    return [end] if end < len(rows) else []


def _is_remark(row: RowOutline, widest: int, has_one_column: bool) -> bool:
    """Tell whether a row is some words and one number, and no margin of a table with one column."""
    text, label = wording(row.first), label_in(row.first)
    if label and (label.side and not label.is_sum or has_one_column and label.is_sure):
        return False
    is_result = row.follows_gap and bool(fields_mentioned(text))
    return (
        bool(words_in(text))
        and row.amounts + row.unsure == 1
        and (widest > 1 or is_result)
        and not row.has_sign
    )


def _stands_over(rows: list[RowOutline], start: int, widest: int) -> bool:
    """Tell whether the first row of data is set off from the table below, as "Week, 3" may be."""
    row, below = rows[start], rows[min(start + 1, len(rows) - 1)]
    is_first = start == 0 or row.follows_gap or rows[start - 1].filled == 1
    is_title = below.follows_gap and not is_heading(wording(row.first))
    is_apart = below.filled > 2 or (below.first.is_amount and (is_title or widest > 2))
    return is_first and row.filled == 2 and is_apart


def _stands_under(row: RowOutline, is_wide: bool, has_margin: bool) -> bool:
    """Tell whether a remark cannot be the last row of the table above."""
    text = wording(row.first)
    is_result = is_one_of(text, RESULTS) or (row.follows_gap and bool(fields_mentioned(text)))
    return (is_wide or has_margin or is_result) and row.filled <= (3 if is_wide or row.follows_gap else 2)


def _column_cut(grid: CellRange, rows: list[RowOutline]) -> int:
    """Return the first column of a second table, or of remarks, to the right of the first; else 0."""
    is_data = np.array([row.is_data for row in rows])
    if not is_data.any():
        return 0
    body, start = grid[is_data], int(is_data.argmax())
    amounts, texts = body.is_amount.sum(axis=0), (body.kinds == Kind.TEXT).sum(axis=0)
    used = np.flatnonzero(body.is_filled.any(axis=0)).tolist()
    headings = [wording(cell) for cell in grid[max(start - 1, 0)]]
    seen: set[str] = set()
    for before, column in pairwise(used):
        seen.add(headings[before])
        is_whole = texts[used[0]] or np.count_nonzero(amounts[: before + 1]) > 1
        if not (amounts[: before + 1].any() and is_whole):
            continue
        follows_gap = body.at(0, column).column > body.at(0, before).column + 1
        follows_blank = follows_gap and not any(headings[before + 1 : column])
        if texts[column] > amounts[column]:
            names, first_names = ({wording(cell) for cell in body[:, k]} - {""} for k in (column, used[0]))
            is_second_list = label_of(headings[before]) and label_of(
                "".join(headings[column + 1 : column + 2])
            )
            if follows_gap or len(names & first_names) > 1 or (is_second_list and len(headings) == 4):
                return before + 1 if follows_blank else column
        elif follows_blank and _starts_afresh(grid, column, seen, headings):
            return before + 1
    return 0


def _starts_afresh(grid: CellRange, column: int, seen: set[str], headings: list[str]) -> bool:
    """Tell whether the numbers after a blank column repeat a heading, or are constraints that stand on their own."""
    if seen.intersection(headings[column : column + 2]) - {""}:
        return True
    left, has_sign = grid[:, :column], (grid[:, column + 1 : column + 2].kinds == Kind.SIGN).any(axis=1)
    if not has_sign.any() or any(map(side_named, headings[column : column + 3])):
        return False
    # A table of shipments has its constraints in its own rows, and its margins' words under its own signs.
    signs = left.kinds == Kind.SIGN
    has_own_word = (
        any(side_named(wording(cell)) for cell in left[left.kinds == Kind.TEXT]) and not signs.any()
    )
    return bool(has_own_word or signs[:, -2:].any() or not left[has_sign].is_filled.any(axis=1).all())
