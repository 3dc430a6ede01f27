"""Reading a matrix with its margins: by their words, else by what is known of them, else by position."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ..core.checks import check_size
from .blocks import Block, Names, Section, are_distinct, short_row, with_amounts
from .cells import CellRange
from .errors import POINTING, Note, TableError, doubt
from .frames import Frame
from .lines import Lines, Margin, adds_up, sort_lines
from .pointing import names_beside
from .position import by_corner, by_position, in_layout, is_empty_corner, without_size
from .values import Kind
from .words import CAPACITY, SIDES, Label, is_caption, words_in

Lengths = dict[str, int | None]  # of the margins that are known from elsewhere; None if any length will do


@dataclass
class Axis:
    """The rows of a tableau, or its columns seen as rows."""

    lines: CellRange
    names: Names
    words: list[str]
    roles: Lines

    @property
    def side(self) -> str:
        return self.roles.margins[0].label.side if self.roles.margins else ""

    def named(self, indices: list[int]) -> Names:
        cells = [self.names[k] for k in indices] if self.names else []
        return None if all(cell.is_blank for cell in cells) else cells


def axes_of(frame: Frame) -> tuple[Axis, Axis]:
    """Return the rows and the columns, sorted by their words."""
    rows, columns = (
        Axis(lines, edge.names, edge.words, sort_lines(lines, edge))
        for lines, edge in ((frame.body, frame.rows), (frame.body.turned, frame.columns))
    )
    return rows, columns


def read_tableau(table: Section, rows: Axis, columns: Axis, known: Lengths, layout: str | None) -> None:
    """Fill `table` with its matrix and its margins. Either may be absent."""
    body = rows.lines[rows.roles.plain][:, columns.roles.plain]
    check_size(max(len(body) - 2, 0), body.shape[1] - 1)
    table.spare += [
        (axis.lines[k], axis.words[k]) for axis in (rows, columns) for k in axis.roles.sums + axis.roles.stray
    ]
    table.notes += rows.roles.notes + columns.roles.notes
    if not body.places.size:
        table.blocks = _listed(columns, rows) + _listed(rows, columns)
        return
    table.signs_of_plan += _looks_like_plan(body, rows, columns)
    try:
        table.notes += _strays(rows, columns) + _strays(columns, rows)
    except TableError as error:
        if not table.signs_of_plan:
            raise
        table.notes.append(doubt(error.reason))  # said only if this matrix is used
    if len(columns.lines) - 1 in columns.roles.sums:
        table.notes += short_row(rows.lines[rows.roles.plain])
    if rows.roles.margins or columns.roles.margins:
        _read_worded(table, rows, columns, known, layout)
    elif not layout and all(with_amounts(axis.names) for axis in (rows, columns)):
        table.blocks.append(
            Block("", body, (rows.named(rows.roles.plain), columns.named(columns.roles.plain)))
        )
    else:
        _read_unworded(table, body, rows, columns, known, layout)


def _read_worded(table: Section, rows: Axis, columns: Axis, known: Lengths, layout: str | None) -> None:
    """Read a table in which a word points out at least one margin."""
    for worded, other in ((columns, rows), (rows, columns)):
        if len(worded.roles.margins) == 1 and not other.roles.margins:
            _find_other_margin(table, worded, other, known, layout)
    if _is_turned(table, rows, columns):
        rows, columns = columns, rows
        table.notes.append(Note("Its sources are the columns."))
    sources = rows.roles.plain
    if len(columns.roles.margins) > 1:  # the demands may outnumber the rows of the matrix
        sources = sources[: rows.lines[sources][:, columns.roles.plain].turned.trimmed().shape[1]]
    matrix = rows.lines[sources][:, columns.roles.plain]
    if matrix.places.size:
        table.blocks.append(Block("", matrix, (rows.named(sources), _headings(columns, matrix))))
    table.blocks += _margin_blocks(columns, rows, sources, "supply")
    table.blocks += _margin_blocks(rows, columns, columns.roles.plain, "demand")
    if rows.roles.margins and columns.roles.margins:
        is_first = all(axis.roles.margins[0].lines[0] < axis.roles.plain[0] for axis in (rows, columns))
        table.notes.append(Note(f"The layout is {'margins-first' if is_first else 'margins-last'}."))
        table.notes += _odd_corner(rows, columns)


def _margin_blocks(axis: Axis, along: Axis, indices: list[int], usual: str) -> Iterator[Block]:
    """Yield the margins among some lines. Where there are two, one is a list that only stands beside the matrix."""
    for margin in axis.roles.margins:
        side = margin.label.side if len(axis.roles.margins) > 1 and margin.label.side else usual
        lines = axis.lines[margin.lines]
        if side == usual:
            cells, names = lines[:, indices], along.named(indices)
        else:
            cells, names = lines[:, along.roles.plain].trimmed(), None
        if cells.places.size:
            yield Block(side, cells.turned, (names,), margin.label.is_sum, is_guess=not margin.label.side)


def _odd_corner(rows: Axis, columns: Axis) -> list[Note]:
    """A number where the margins meet is one of their totals, or else a cell that has slipped there."""
    row, column = rows.roles.margins[0].lines[-1], columns.roles.margins[0].lines[-1]
    corner, numbers = rows.lines.at(row, column), rows.lines.numbers
    totals = numbers[row, columns.roles.plain].sum(), numbers[rows.roles.plain, column].sum()
    is_plain = len(rows.roles.margins) == len(columns.roles.margins) == 1 and corner.is_number
    if is_plain and not np.isclose([0, *totals, sum(totals)], numbers[row, column]).any():
        return [doubt(f"The {corner.cited} is no margin's total, and is not used.")]
    return []


def _headings(columns: Axis, matrix: CellRange) -> Names:
    """Where one caption spans the columns, their names are those of the table above."""
    names = columns.named(columns.roles.plain)
    if names and len(names) > 1 and all(cell.is_blank for cell in names[1:]) and is_caption(names[0].text):
        return names_beside(matrix, is_above=True)
    return names


def _strays(axis: Axis, other: Axis) -> list[Note]:
    """Point out the lines beyond a margin. Refuse one that has a margin of its own, or may have slipped there."""
    notes = []
    crossing = [k for margin in other.roles.margins for k in margin.lines]
    for k in axis.roles.stray:
        line, word = axis.lines[k], axis.words[k]
        inner = line[other.roles.plain]
        name = repr(word) if word else f"at {line.area}"
        outside = doubt(f"The line {name} lies outside the margins, and is not used.")
        if not inner.is_amount.any():
            if not word and (inner.kinds >= Kind.CLOSED).any():
                notes.append(outside)
            continue
        first = inner[inner.is_amount].at(0)
        if line[crossing].is_amount.any() and inner.is_amount.all():
            raise first.error(
                f"is in the line {name}, which lies beyond a margin but has one of its own. "
                "Move it into the table, or delete it.",
                POINTING,
            )
        before = axis.lines[k - 1][other.roles.plain].at(0)
        is_next = before.column + 1 == first.column and before.row <= first.row
        if not word and is_next and k > axis.roles.plain[-1]:
            raise first.error(
                f"holds {first.text!r} beyond the margin, under no heading. Has its row a cell too many?",
                POINTING,
            )
        notes.append(outside)
    return notes


def _listed(axis: Axis, along: Axis) -> list[Block]:
    """Without a matrix, the margins are lists. One table may list sources and destinations together."""
    blocks = []
    for margin in axis.roles.margins:
        lines, indices = axis.lines[margin.lines], along.roles.plain
        if len(axis.roles.margins) > 1:
            indices = [k for k in indices if lines[:, k].is_filled.any()]
        if margin.label.side and indices:
            cells = lines[:, indices].turned
            blocks.append(Block(margin.label.side, cells, (along.named(indices),), margin.label.is_sum))
    return blocks


def _looks_like_plan(body: CellRange, rows: Axis, columns: Axis) -> bool:
    """Shipments are mostly 0 or blank, and are added up beside their limits."""
    numbers = body.numbers
    if not numbers.any() and not body.is_filled.all() or rows.roles.has_signs and columns.roles.has_signs:
        return True
    is_sparse = (numbers == 0).any() or np.ptp(numbers) == 0
    for axis in (rows, columns) if is_sparse else ():
        labelled = [*axis.roles.sums, *(margin.lines[0] for margin in axis.roles.margins)]
        outer = labelled or axis.roles.plain[2:][-1:]
        if any(adds_up(axis.lines, k, axis.roles.plain) for k in outer):
            return True
    return False


def _find_other_margin(table: Section, worded: Axis, other: Axis, known: Lengths, layout: str | None) -> None:
    """One margin has a word. The other is the line that meets it in an empty corner, or in a total."""
    plain = other.roles.plain
    if len(plain) < 2:
        return
    grid = other.lines[plain][:, [*worded.roles.plain, worded.roles.margins[0].lines[-1]]]
    is_first = worded.roles.margins[0].lines[0] < worded.roles.plain[0]
    end = next((end for end in (-1, 0) if is_empty_corner(grid.at(end, -1))), None)
    if layout:
        end = 0 if layout == "margins-first" else -1
    elif end is None and known.keys() - {worded.side}:
        _check_last_line(table, other, grid)
    elif end is None:
        end = -1 if known.get(worded.side) == len(plain) - 1 else _end_with_total(table, grid, is_first)
    if end is None:
        return
    index = plain.pop(end)
    other.roles.margins.append(Margin([index], Label("", bool(table.signs_of_plan)), other.words[index]))
    word = other.names[index].text if other.names else ""
    is_mixed = (end == 0) != is_first
    if word or is_mixed:
        name = repr(word) if word else f"at {grid[end].area}"
        table.notes.append(Note(f"The line {name} is taken as a margin.", is_doubt=is_mixed and not layout))


def _end_with_total(table: Section, grid: CellRange, is_first: bool) -> int | None:
    """Return the end, 0 or -1, at which a line meets the margin in the last column in a total."""
    for end in (0, -1) if is_first else (-1, 0):  # the two margins usually stand at the same end
        seen = grid if end else grid[::-1]
        totals = [seen[:-1, -1].numbers.sum(), seen[-1, :-1].numbers.sum()]
        is_balanced = len(grid) > 2 and np.allclose(totals, seen.numbers[-1, -1])
        parts = by_corner(grid if end else grid[:, ::-1], end, is_sure=is_balanced)
        if parts:
            table.notes += parts.notes
            return end
    return None


def _check_last_line(table: Section, axis: Axis, grid: CellRange) -> None:
    """Though its margin is given elsewhere, a table may end in a line of results with their total in the corner."""
    numbers, line = grid.numbers, grid[-1]
    totals = numbers[-1, :-1].sum(), numbers[:-1, -1].sum()
    if min(grid.shape) < 3 or not np.isclose(totals, numbers[-1, -1]).any():
        return
    gaps = np.diff([cell.row for cell in grid[:, 0]])
    if gaps[-1] > gaps[:-1].max() and np.isclose(totals[0], numbers[-1, -1]):
        index = axis.roles.plain.pop()
        table.spare.append((line, axis.words[index]))
    elif numbers[-1, :-1].mean() > numbers[:-1, :-1].max():
        table.notes.append(
            doubt(f"The line at {line.area} is read as costs, though it ends in a total.", POINTING)
        )


def _is_turned(table: Section, rows: Axis, columns: Axis) -> bool:
    """Tell whether the sources are the columns."""
    if len(rows.roles.margins) > 1 or len(columns.roles.margins) > 1 or rows.side == columns.side:
        return False
    if columns.side or rows.side != "supply":
        return columns.side == "demand"
    if not CAPACITY.intersection(words_in(rows.roles.margins[0].word)):
        return True
    # "Capacity" under a table may be that of the warehouses. Only one way round can have enough supply.
    below, right = (
        axis.lines[axis.roles.margins[0].lines[-1]][along.roles.plain].numbers.sum()
        if axis.roles.margins
        else 0
        for axis, along in ((rows, columns), (columns, rows))
    )
    if right and below != right:
        larger = rows if below > right else columns
        word = larger.roles.margins[0].word
        table.notes.append(Note(f"The margin {word!r} has the larger total, and is taken as the supplies."))
    return bool(right) and below > right


def _read_unworded(
    table: Section, body: CellRange, rows: Axis, columns: Axis, known: Lengths, layout: str | None
) -> None:
    """Read a table in which no word points out a margin."""
    size, lengths = None, (known.get("supply"), known.get("demand"))
    if body.shape not in (lengths, lengths[::-1]):
        whole, (body, size) = body, without_size(body)
        if size:
            table.spare.append((whole[: len(whole) - len(body)], "the size"))
            table.notes.append(Note("It starts with its size, {} × {}.".format(*size)))
    if not (rows.names or columns.names or layout) and _has_numbers_for_names(body, known):
        heads = [list(line) for line in (body[1:, 0], body[0, 1:])]
        own_names = [cells if are_distinct(cells) else None for cells in heads]
        table.blocks.append(Block("", body[1:, 1:], tuple(own_names)))
        return
    is_bare = _is_bare(body, known, bool(rows.names))
    parts = in_layout(body, layout) if layout else None if is_bare else by_position(body, size)
    if parts:
        matrix, margins = parts.matrix, dict(zip(SIDES, (parts.supply, parts.demand)))
        table.notes += [Note(f"The layout is {parts.layout}."), *parts.notes]
    else:
        matrix, margins = _with_spare_line(body, known)
    if not matrix.places.size:
        return
    names = _names_at(rows, matrix[:, 0]), _names_at(columns, matrix[0])
    table.blocks.append(Block("", matrix, names))
    # Margins that seem to come first may be a row that lacks a cell.
    early = ("margins-first", "vectors-first") if columns.names else ("margins-first",)
    is_doubt = not layout and parts is not None and parts.layout in early
    for side, own, axis in zip(SIDES, names, (columns, rows)):
        if cells := margins.get(side):
            table.blocks.append(
                Block(side, cells[:, None], (own,), bool(table.signs_of_plan), is_guess=all(names))
            )
            for label in _names_at(axis, cells[:1]) or ():
                table.notes.append(Note(f"The line {label.text!r} is taken as the {side}.", (), is_doubt))


def _spare_lines(body: CellRange, known: Lengths) -> list[int]:
    """Return how many more rows than sources there are, and columns than destinations; 0 where that is not known."""
    return [count - (known.get(side) or count) for side, count in zip(SIDES, body.shape)]


def _has_numbers_for_names(body: CellRange, known: Lengths) -> bool:
    """Tell whether there is just one row and one column too many, with no number where they meet."""
    fits = all(count == 1 or not known.get(side) for side, count in zip(SIDES, _spare_lines(body, known)))
    corner = body.at(0, 0)
    return len(known) == 2 and fits and min(body.shape) > 1 and (corner.is_blank or corner.is_word)


def _is_bare(body: CellRange, known: Lengths, has_names: bool) -> bool:
    """Tell whether the margins that are known leave room for no other. Names can show that a table is turned."""
    is_turned = (
        has_names and body.shape == (known.get("demand"), known.get("supply")) and body.is_filled.all()
    )
    fits = len(known) == 2 and not any(_spare_lines(body, known))
    return bool(is_turned or (fits and (None not in known.values() or body.is_filled.all())))


def _with_spare_line(body: CellRange, known: Lengths) -> tuple[CellRange, dict[str, CellRange]]:
    """Where one margin is known, a line too many is the other."""
    spare = _spare_lines(body, known) if len(known) == 1 else [0, 0]
    if spare[0] == 1:
        return body[:-1], {"demand": body[-1]}
    return (body[:, :-1], {"supply": body[:, -1]}) if spare[1] == 1 else (body, {})


def _names_at(axis: Axis, cells: CellRange) -> Names:
    """Return the names of the lines in which some cells stand."""
    return axis.named(np.flatnonzero(np.isin(axis.lines.places, cells.places).any(axis=1)).tolist())
