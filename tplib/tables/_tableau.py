"""Reading a matrix with its margins: by their words, else by what is known of them, else by position."""

from dataclasses import dataclass

import numpy as np

from ..core.checks import check_size
from ._blocks import Block, Names, Table, short_row
from ._frames import Frame
from ._lines import Lines, Margin, adds_up, sort_lines
from ._pointing import names_beside
from ._position import by_corner, by_position, in_layout, is_empty_corner, without_size
from ._words import CAPACITY, SIDES, Label, is_caption, words_in
from .cells import Grid
from .errors import POINTING, Note, TableError, doubt
from .values import Kind

Lengths = dict[str, int | None]  # of the margins that are known from elsewhere; None if any length will do


@dataclass
class Axis:
    """The rows of a tableau, or its columns seen as rows."""

    lines: Grid
    names: Names
    words: list[str]
    roles: Lines

    @property
    def side(self) -> str:
        return self.roles.margins[0].label.side if self.roles.margins else ""

    def named(self, indices: list[int]) -> Names:
        cells = [self.names[k] for k in indices] if self.names else []
        return None if all(cell.is_blank for cell in cells) else cells

    def take_margin(self, end: int, is_sum: bool) -> None:
        """Make the first (0) or the last (-1) of the plain lines a margin."""
        index = self.roles.plain.pop(end)
        self.roles.margins.append(Margin([index], Label("", is_sum), self.words[index]))


def axes_of(frame: Frame) -> tuple[Axis, Axis]:
    """Return the rows and the columns, sorted by their words."""
    rows, columns = (
        Axis(lines, edge.names, edge.words, sort_lines(lines, edge))
        for lines, edge in ((frame.body, frame.rows), (frame.body.turned, frame.columns))
    )
    return rows, columns


def read_tableau(table: Table, rows: Axis, columns: Axis, known: Lengths, layout: str | None) -> None:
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
    if not rows.roles.margins and not columns.roles.margins:
        _read_unworded(table, body, rows, columns, known, layout)
        return
    for worded, other in ((columns, rows), (rows, columns)):
        if len(worded.roles.margins) == 1 and not other.roles.margins:
            _find_other_margin(table, worded, other, known, layout)
    if _is_turned(table, rows, columns):
        rows, columns = columns, rows
        table.notes.append(Note("Its sources are the columns."))
    if len(columns.roles.margins) > 1:  # the demands may outnumber the rows of the matrix
        filled = rows.lines[rows.roles.plain][:, columns.roles.plain].turned.trimmed()
        sources = rows.roles.plain[: filled.shape[1]]
    else:
        sources = rows.roles.plain
    matrix = rows.lines[sources][:, columns.roles.plain]
    if matrix.places.size:
        table.blocks.append(Block("", matrix, (rows.named(sources), _headings(columns, matrix))))
    for axis, along, indices, usual in (
        (columns, rows, sources, "supply"),
        (rows, columns, columns.roles.plain, "demand"),
    ):
        for margin in axis.roles.margins:
            side = margin.label.side if len(axis.roles.margins) > 1 and margin.label.side else usual
            lines = axis.lines[margin.lines]
            cells = lines[:, indices] if side == usual else lines[:, along.roles.plain].trimmed()
            names = along.named(indices) if side == usual else None
            if cells.places.size:
                table.blocks.append(
                    Block(side, cells.turned, (names,), margin.label.is_sum, is_guess=not margin.label.side)
                )
    if rows.roles.margins and columns.roles.margins:
        is_first = all(axis.roles.margins[0].lines[0] < axis.roles.plain[0] for axis in (rows, columns))
        table.notes.append(Note(f"The layout is {'margins-first' if is_first else 'margins-last'}."))
        table.notes += _odd_corner(rows, columns)


def _odd_corner(rows: Axis, columns: Axis) -> list[Note]:
    """A number where the margins meet is one of their totals, or else a cell that has slipped there."""
    row, column = rows.roles.margins[0].lines[-1], columns.roles.margins[0].lines[-1]
    corner, numbers = rows.lines.at(row, column), rows.lines.numbers
    totals = numbers[row, columns.roles.plain].sum(), numbers[rows.roles.plain, column].sum()
    is_plain = len(rows.roles.margins) == len(columns.roles.margins) == 1 and corner.is_number
    if is_plain and not np.isclose([0, *totals, sum(totals)], numbers[row, column]).any():
        return [
            doubt(
                f"The {corner.text} in row {corner.row}, column {corner.column} is no margin's total, and is not used."
            )
        ]
    return []


def _headings(columns: Axis, matrix: Grid) -> Names:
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
        if (
            not word
            and before.column + 1 == first.column
            and before.row <= first.row
            and k > axis.roles.plain[-1]
        ):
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


def _looks_like_plan(body: Grid, rows: Axis, columns: Axis) -> bool:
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


def _find_other_margin(table: Table, worded: Axis, other: Axis, known: Lengths, layout: str | None) -> None:
    """One margin has a word. The other is the line that meets it in an empty corner, or in a total."""
    plain = other.roles.plain
    if len(plain) < 2:
        return
    grid = other.lines[plain][:, [*worded.roles.plain, worded.roles.margins[0].lines[-1]]]
    is_first = worded.roles.margins[0].lines[0] < worded.roles.plain[0]
    is_known = bool(known.keys() - {worded.side})
    ends = [end for end in (-1, 0) if is_empty_corner(grid.at(end, -1))]
    if layout:
        ends = [0 if layout == "margins-first" else -1]
    elif not ends and known.get(worded.side) == len(plain) - 1 and not is_known:
        ends = [-1]
    elif not ends and is_known:
        _check_last_line(table, other, grid)
    elif not ends:
        for end in (0, -1) if is_first else (-1, 0):  # the two margins usually stand at the same end
            seen = grid if end else grid[::-1]
            totals = [seen[:-1, -1].numbers.sum(), seen[-1, :-1].numbers.sum()]
            is_balanced = len(plain) > 2 and np.allclose(totals, seen.numbers[-1, -1])
            parts = by_corner(grid if end else grid[:, ::-1], end, is_sure=is_balanced)
            if parts and not ends:
                ends = [end]
                table.notes += parts.notes
    if ends:
        other.take_margin(ends[0], is_sum=bool(table.signs_of_plan))
        word = "".join(cell.text for cell in other.named(other.roles.margins[0].lines) or ())
        is_mixed = (ends[0] == 0) != is_first
        if word or is_mixed:
            name = repr(word) if word else f"at {grid[ends[0]].area}"
            table.notes.append(
                Note(f"The line {name} is taken as a margin.", is_doubt=is_mixed and not layout)
            )


def _check_last_line(table: Table, axis: Axis, grid: Grid) -> None:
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


def _is_turned(table: Table, rows: Axis, columns: Axis) -> bool:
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
    table: Table, body: Grid, rows: Axis, columns: Axis, known: Lengths, layout: str | None
) -> None:
    """Read a table in which no word points out a margin."""
    size = None
    if body.shape != (known.get("supply"), known.get("demand")):
        whole, (body, size) = body, without_size(body)
        if size:
            table.spare.append((whole[: len(whole) - len(body)], "the size"))
            table.notes.append(Note("It starts with its size, {} × {}.".format(*size)))
    spare = [count - (known.get(side) or count) for side, count in zip(SIDES, body.shape)]
    has_spare_lines = len(known) == 2 and all(
        count == 1 or not known[side] for side, count in zip(SIDES, spare)
    )
    is_unnamed = not (rows.names or columns.names or layout) and min(body.shape) > 1
    if has_spare_lines and is_unnamed and (body.at(0, 0).is_blank or body.at(0, 0).is_word):
        heads = [list(line) for line in (body[1:, 0], body[0, 1:])]  # numbers as names, unless they repeat
        own_names = [cells if len({cell.text for cell in cells}) == len(cells) else None for cells in heads]
        table.blocks.append(Block("", body[1:, 1:], tuple(own_names)))
        return
    is_bare = len(known) == 2 and not any(spare) and (None not in known.values() or body.is_filled.all())
    parts = in_layout(body, layout) if layout else None if is_bare else by_position(body, size)
    if parts:
        matrix, margins = parts.matrix, dict(zip(SIDES, (parts.supply, parts.demand)))
        table.notes += [Note(f"The layout is {parts.layout}."), *parts.notes]
    elif len(known) == 1 and spare[0] == 1:  # one margin is known, so a spare line is the other
        matrix, margins = body[:-1], {"demand": body[-1]}
    elif len(known) == 1 and spare[1] == 1:
        matrix, margins = body[:, :-1], {"supply": body[:, -1]}
    else:
        matrix, margins = body, {}
    if not matrix.places.size:
        return
    names = _names_at(rows, matrix[:, 0]), _names_at(columns, matrix[0])
    table.blocks.append(Block("", matrix, names))
    for side, own in zip(SIDES, names):
        if side in margins and len(margins[side]):
            table.blocks.append(
                Block(side, margins[side][:, None], (own,), bool(table.signs_of_plan), is_guess=all(names))
            )
    is_named_above = parts is not None and parts.layout == "vectors-first" and bool(columns.names)
    # Margins that seem to come first may be a row that lacks a cell.
    is_first = is_named_above or (parts is not None and parts.layout == "margins-first")
    for side, axis in (("supply", columns), ("demand", rows)):
        label = _names_at(axis, margins[side][:1]) if side in margins else None
        if label:
            table.notes.append(
                Note(f"The line {label[0].text!r} is taken as the {side}.", is_doubt=is_first and not layout)
            )


def _names_at(axis: Axis, cells: Grid) -> Names:
    """Return the names of the lines in which some cells stand."""
    return axis.named(np.flatnonzero(np.isin(axis.lines.places, cells.places).any(axis=1)).tolist())
