"""Cutting a sheet into regions, each of them one table with its captions.

A blank line alone cuts nothing, since people also leave one before a margin. A new table shows itself by its
headings, its title or its own column of names.
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ._words import (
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
    speaks_of_plan,
    wording,
    words_in,
)
from .cells import Cell, Grid
from .values import Kind


class Row(NamedTuple):
    """What the cuts need to know of a row."""

    first: Cell
    amounts: int
    unsure: int  # cells such as M and 1O, which may be names
    filled: int
    has_sign: bool
    is_data: bool  # else it is a caption or a row of headings
    follows_gap: bool


def regions_of(grid: Grid) -> list[Grid]:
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


def rows_of(grid: Grid) -> list[Row]:
    """Sum up each row of a grid that has no blank ones."""
    kinds = grid.kinds
    counts = zip(
        grid.firsts,
        grid.is_amount.sum(axis=1).tolist(),
        grid.is_filled.sum(axis=1).tolist(),
        (kinds == Kind.SIGN).any(axis=1).tolist(),
        ((kinds == Kind.CLOSED) | (kinds == Kind.ODD)).sum(axis=1).tolist(),
    )
    rows: list[Row] = []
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
        rows.append(Row(first, amounts, unsure, filled, has_sign, is_data, follows_gap))
    for index in range(1, len(rows)):
        if not rows[index].is_data and _lacks_its_numbers(
            rows[index], rows[index - 1], rows[index + 1 : index + 2]
        ):
            rows[index] = rows[index]._replace(is_data=True)
    return rows


def start_of(rows: list[Row]) -> int | None:
    """Return the index of the first row of data, if there is one."""
    return next((index for index, row in enumerate(rows) if row.is_data), None)


def _lacks_its_numbers(row: Row, above: Row, below: list[Row]) -> bool:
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


def are_indices(line: Grid) -> bool:
    """Tell whether a line holds nothing but 1 to n, or 0 to n − 1, in any order."""
    values = sorted(line[line.is_number].values.tolist())
    count = len(values)
    return count == line.is_filled.sum() > 1 and values in ([*range(count)], [*range(1, count + 1)])


def _row_cuts(grid: Grid, rows: list[Row], by_titles: bool) -> list[int]:
    """Cut where numbers are followed by headings, or else by a title that has its numbers beside it."""
    titles = _titles(grid, rows) if by_titles else set()
    cuts, has_data = [], False
    for index, row in enumerate(rows):
        if by_titles:
            ends_vector = index - 1 in titles and _is_past_vector(rows[index - 1], row)
            starts = index in titles or ends_vector or _is_numbered_heading(grid, rows, index)
        else:
            starts = not row.is_data and not _is_under_demands(grid, rows, index)
        if starts and has_data:
            cuts.append(index)
            has_data = False
        has_data = has_data or row.is_data
    return cuts


def _is_under_demands(grid: Grid, rows: list[Row], index: int) -> bool:
    """The demands may stand above the names of the destinations."""
    if not 0 < index < min(len(rows) - 1, 8) or any(row.is_data for row in rows[: index - 1]):
        return False
    above, row = rows[index - 1 : index + 1]
    label = label_in(above.first)
    is_demand = label.side == "demand" if label else above.first.column > rows[index + 1].first.column
    is_named = grid[index].is_filled[grid[index - 1].is_amount].all()
    is_apart = row.follows_gap and label is not None
    return is_demand and bool(is_named) and not is_apart and not field_named(wording(row.first))


def _titles(grid: Grid, rows: list[Row]) -> set[int]:
    """Find the rows of numbers that start with a field's name, and are no source such as SD or Alpha."""
    left = min(row.first.column for row in rows)
    words = [
        wording(row.first) if row.is_data or row.filled == 1 or row.first.column == left else ""
        for row in rows
    ]
    labels = [*map(label_of, words)]
    sides = [label.side if label and label.is_sure and not label.is_sum else "" for label in labels]
    headings = [cell for k, row in enumerate(rows[:5]) if not row.is_data for cell in grid[k, 1:].filled()]
    has_margin = any(label_in(cell) for cell in headings) or any(row.has_sign for row in rows)
    # Supply may be the first heading, with the demands under the others.
    for index, row in enumerate(rows[:5]):
        is_headings = (row.filled > 1 and not row.is_data) or row.first.column > left
        has_margin = has_margin or (is_headings and sides[index : index + 2] == [*SIDES])
    start = start_of(rows) or 0
    titles: set[int] = set()
    is_list = False  # whether the rows so far give one value per point
    for index, row in enumerate(rows):
        field = sides[index] or field_named(words[index])
        if field in SIDES:  # a tableau has a Demand row but no Supply row, so one alone is a margin
            is_title = is_list or (set(SIDES) <= set(sides) and not has_margin) or _is_apart(rows, index)
        else:
            is_title = bool(field) and not _is_source(grid, rows, index, start, titles)
        if is_title and row.is_data:
            titles.add(index)
        if not row.is_data and index + 1 < len(rows) and sides[index + 1]:
            is_list = False  # headings, with a margin right under them
        elif is_title or (field and not row.is_data):
            is_list = FIELDS[field].over != "route"
        elif not row.is_data and row.filled == 2 and headings:
            is_list = bool(label_in(headings[-1])) and rows[start].filled == 2
    return titles


def _is_apart(rows: list[Row], index: int) -> bool:
    """A row that is wider than the bare matrix above it is not one of its rows."""
    above = rows[index - 1]
    return index > 0 and above.first.is_amount and above.first.column == rows[index].first.column and (
        above.filled == rows[index].amounts
    )  # fmt: skip


def _is_source(grid: Grid, rows: list[Row], index: int, start: int, titles: set[int]) -> bool:
    """Tell whether a row that starts with a field's name is like the named rows around it."""
    row, numbers = rows[index], grid[index][grid[index].is_number].numbers
    kind = FIELDS[field_named(wording(row.first))]
    is_level = kind.role in ("alpha", "level") and len(numbers) and ((numbers > 0) & (numbers < 1)).all()
    if not row.is_data or is_level:
        return False
    if index == start:
        is_headed = index > 0 and rows[index - 1].filled > 1
        below = rows[min(index + 1, len(rows) - 1)]
        is_first = kind.role not in ("cost", "time") and below.first.kind == Kind.TEXT and row.filled > 2
        return is_headed or (is_first and below is not row and not are_indices(grid[index, 1:]))
    above = rows[index - 1]
    is_set_off = row.follows_gap and not above.follows_gap
    repeats_headings = (
        sorted(numbers) == sorted(grid[start][grid[start].is_number].numbers) and start in titles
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


def _is_past_vector(above: Row, row: Row) -> bool:
    """A title with one value per point beside it is whole, unless those were names for the values below."""
    field = field_named(wording(above.first))
    is_matrix = bool(field) and FIELDS[field].over == "route"
    is_under_names = row.amounts == above.amounts and not row.follows_gap and row.first.is_amount
    return not is_matrix and row.first.column <= above.first.column and row.filled > 1 and not is_under_names


def _is_numbered_heading(grid: Grid, rows: list[Row], index: int) -> bool:
    """Destinations may be numbered 1, 2, 3 above a second table."""
    row = rows[index]
    if not row.follows_gap or index + 1 == len(rows) or row.amounts < 2:
        return False
    is_indented = row.first.column > rows[index + 1].first.column
    is_titled = speaks_of_plan(wording(row.first))
    return (is_indented or is_titled) and are_indices(grid[index][grid[index].is_amount])


def _remark_cuts(rows: list[Row]) -> list[int]:
    """Cut off lines such as "Total cost, 250" above and below a wider table."""
    widest = max(row.amounts for row in rows)
    start = start_of(rows) or 0
    is_numbered = start > 0 and rows[start].first.is_amount and rows[start - 1].filled > 1
    has_one_column = widest == 2 or (widest == 3 and is_numbered and not rows[-1].follows_gap)

    def is_remark(row: Row) -> bool:
        label = label_in(row.first)
        is_result = row.follows_gap and bool(fields_mentioned(wording(row.first)))
        is_margin = label is not None and (
            label.side and not label.is_sum or has_one_column and label.is_sure
        )
        return (
            bool(words_in(wording(row.first)))
            and row.amounts + row.unsure == 1
            and (widest > 1 or is_result)
            and not is_margin
            and not row.has_sign
        )

    is_first = start == 0 or rows[start].follows_gap or rows[start - 1].filled == 1
    below = rows[min(start + 1, len(rows) - 1)]
    is_title = below.follows_gap and not is_heading(wording(rows[start].first))
    is_apart = below.filled > 2 or (below.first.is_amount and (is_title or widest > 2))
    if is_first and is_remark(rows[start]) and rows[start].filled == 2 and is_apart:
        return [start + 1]
    end = len(rows)
    corner = rows[start - 1].first
    has_corner = corner.column > rows[start].first.column or is_heading(wording(corner)) or "/" in corner.text
    is_wide = widest > 2 and not (has_one_column and has_corner)
    labels = [label_in(row.first) for row in rows[-9:]]
    has_margin = any(label and label.side and (label.is_sure or widest > 2) for label in labels)
    for row in rows[:0:-1]:
        text = wording(row.first)
        is_plain = (
            is_wide or has_margin or is_one_of(text, RESULTS) or (row.follows_gap and fields_mentioned(text))
        )
        is_short = row.filled <= (3 if is_wide or row.follows_gap else 2)
        if not (is_remark(row) and is_short and is_plain):
            break
        end -= 1
    return [end] if end < len(rows) else []


def _column_cut(grid: Grid, rows: list[Row]) -> int:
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
        elif follows_blank and seen.intersection(headings[column : column + 2]) - {""}:
            return before + 1
    return 0
