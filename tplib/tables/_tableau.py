"""Reading a matrix, with or without names and margins."""

from typing import NamedTuple

from ..core.checks import check_size
from ..core.errors import InputError
from ._cells import Row, filled, interval_of, margin_side, number, words
from ._margins import Parts, by_position, in_layout, with_margins, without_size
from ._rows import Block, is_amount, is_word, names_of, padded, transposed, trimmed

Lengths = dict[str, int | None]  # of the margins that are known from elsewhere


class Margin(NamedTuple):
    """A margin that a word points out: whether it comes first (0) or last (-1), and which it is."""

    end: int | None = None
    side: str | None = None


def tableau(rows: list[Row], field: str, known: Lengths, layout: str | None, notes: list[str]) -> list[Block]:
    """Return the block of a matrix, and those of any margins that it has."""
    rows = trimmed(rows)
    is_all_costs = all((len(rows), len(row)) == (known.get("supply"), known.get("demand")) for row in rows)
    rows, size = (rows, None) if is_all_costs else without_size(rows)
    if size:
        notes.append("it starts with its size, {} × {}".format(*size))
    name = rows[0][0].sheet
    body, header, side = _without_names(rows, is_bare=len(known) == 2, has_layout=bool(layout))
    if not body or not all(body):
        raise InputError(
            f"{name} holds no table of numbers; if its cells were not told apart, pass separator=."
        )
    check_size(len(body) - 2, max(map(len, body)) - 1)
    header = header and _aligned(header, max(map(len, body)), side)
    row, column = _margin_among(side), _margin_among(header)

    parts = in_layout(body, layout) if layout else _parts(body, row, column, known, size)
    if not parts or not parts.matrix or not parts.matrix[0]:
        cells = [cell for line in padded(body, max(map(len, body))) for cell in line]
        for cell in cells[1:] if cells[0].value is None else cells:
            number(cell, "a number", closable=True)
        raise InputError(
            f"{name} does not show where its supplies and demands are. Add a Supply column and a Demand row, "
            "or pass supply= and demand=. If they are there, name the layout, as in layout='margins-last'."
        )
    matrix, supply, demand = parts.matrix, parts.supply, parts.demand
    sources = names_of(side and side[parts.top :][: len(matrix)])
    destinations = names_of(header and header[parts.left :][: len(matrix[0])])
    if supply and demand:
        notes.append(f"the layout is {parts.layout}")
    if parts.doubt:
        notes.append(parts.doubt)
    if side and demand and not row.side and (label := side[parts.top - 1].text):
        notes.append(f"the row {label!r} is taken as the demands")
    # "Capacity" under a table may be that of the warehouses, so it alone does not turn the table round.
    says_supply = side and row.end is not None and words(side[row.end]) == ["supply"]
    if (column.side == "demand" or says_supply) and row.side != column.side:
        matrix, supply, demand = transposed(matrix), demand, supply
        sources, destinations = destinations, sources
        notes.append("its sources are the columns")

    values = [[number(cell, f"a route's {field or 'value'}", True) for cell in line] for line in matrix]
    blocks = [Block(field, values, name, (sources, destinations))]
    for margin, line, names in (("supply", supply, sources), ("demand", demand, destinations)):
        if line:
            amounts = [interval_of(cell) or number(cell, f"a {margin}") for cell in line]
            blocks.append(Block(margin, amounts, name, (names,)))
    return blocks


def _parts(
    body: list[Row], row: Margin, column: Margin, known: Lengths, size: tuple[int, int] | None
) -> Parts | None:
    """Find the margins by their words, else by what is known of them, else by position."""
    m, n = len(body), max(map(len, body))
    is_full = all(len(line) == n for line in body)
    spare_rows, spare_columns = m - (known.get("supply") or m), n - (known.get("demand") or n)
    if (row.side and column.side) or (len(known) == 2 and is_full and not spare_rows and not spare_columns):
        return with_margins(body, row.end, column.end)
    # With a word for one margin only, a corner that happens to be a total is no sign of the other.
    lacks_one = (row.side or column.side) and is_full and all(body[end][end].value for end in (0, -1))
    if not lacks_one and (parts := by_position(body, size)):
        return parts
    if len(known) == 1:  # one margin is known, so a spare row or column is the other
        row = Margin(-1) if spare_rows == 1 and not row.side else row
        column = Margin(-1) if spare_columns == 1 and not column.side else column
    return with_margins(body, row.end, column.end) if row.side or column.side or known else None


def _without_names(
    rows: list[Row], is_bare: bool, has_layout: bool
) -> tuple[list[Row], Row | None, Row | None]:
    """Separate the numbers from the row and the column of names, each of which may be absent."""
    top, left = _name_lines(rows, is_bare, has_layout)
    body = [row for place, row in enumerate(rows) if place != top]
    header = None if top is None else rows[top]
    if header and len(header) > 3 and margin_side(header[-2]) and not margin_side(header[-1]):
        width = len(header) - 1
        if not any(is_amount(cell) for row in body for cell in row[width:]) and any(
            row[width:] for row in body
        ):
            header, body = header[:width], [row[:width] for row in body]  # a column of remarks
    if left is None:
        return body, header, None
    side = [row[left] for row in padded(body, left + 1)]
    if header and left:
        header = header[:left] + header[left + 1 :]
    return [row[:left] + row[left + 1 :] for row in body], header, side


def _name_lines(rows: list[Row], is_bare: bool, has_layout: bool) -> tuple[int | None, int | None]:
    """Return which row and which column hold names."""

    def are_names(cells: Row) -> bool:
        texts = sum(cell.is_text and not is_amount(cell) for cell in cells)
        return texts > sum(cell.is_number for cell in cells)

    def are_indices(cells: Row) -> bool:
        values = sorted(cell.value for cell in cells if cell.is_number)
        return len(values) == len(filled(cells)) > 1 and values in (
            [*range(len(values))],
            [*range(1, len(values) + 1)],
        )

    def column(k: int, skip: int | None) -> Row:
        return [row[k] for place, row in enumerate(rows) if len(row) > k and place != skip]

    first, corner = rows[0], rows[0][0]
    top = 0 if are_names(first[1:] or first) else 1 if len(rows) > 1 and are_names(rows[1][2:]) else None
    left = next((k for k in (1, 0) if are_names(column(k, top))), None)
    if len(rows) == 1 or len(first) == 1:
        return top, left

    # Names may be numbers, as long as something else shows that they are names.
    is_open_corner = corner.value is None and rows[1][0].value is not None
    could_be_margins = has_layout and left is None and len(rows[-1]) == len(first)
    is_indexed = not corner.is_number and are_indices(first[1:]) and (left == 0 or are_indices(column(0, 0)))
    is_indexed = (is_indexed and not could_be_margins) or (
        is_bare and corner.value is None and corner.raw != ""
    )
    if top is None and (is_word(first[-1]) or is_indexed or (is_open_corner and (left == 0 or is_bare))):
        top = 0
    if left is None and (is_word(rows[-1][0]) or is_indexed or (is_open_corner and top == 0)):
        left = 0
    return top, left


def _aligned(header: Row, width: int, side: Row | None) -> Row:
    """Return one heading per column of numbers, whether or not the header has a corner or a last word."""
    if side and side[0].column == header[0].column and len(header) > 1:
        if len(header) > width or header[0].value is None:
            has_corner = True
        elif margin_side(header[-1]) or len(header) < width:
            has_corner = False
        else:  # either the corner or the word for the supplies is missing
            has_corner = (
                not margin_side(side[-1]) or header[0].text == "." or bool({*"/\\"} & {*header[0].text})
            )
        header = header[has_corner:]
    if spare := filled(header[width:]):
        raise InputError(
            f"{spare[0].place} heads a column with no numbers (or only formulas never calculated)."
        )
    return padded([header], width)[0]


def _margin_among(labels: Row | None) -> Margin:
    """Find a word for a margin at either end, unless it is one of a series such as Supply A, Supply B."""
    if labels and len(labels) > 1:
        for end, neighbour in ((-1, -2), (0, 1)):
            if (side := margin_side(labels[end])) and words(labels[end])[:1] != words(labels[neighbour])[:1]:
                return Margin(end, side)
    return Margin()
