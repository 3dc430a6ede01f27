"""Reading one table: a tableau with or without names, a list of routes, or a list of points."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from .._checks import check_size
from .._errors import InputError
from .._numbers import show
from ._cells import Cell, Row, filled, interval_of, margin_side, number, words
from ._margins import Parts, by_position, in_layout, padded, with_margins, without_size

SOURCE_WORDS = {"source", "from", "origin", "origen", "supplier", "plant", "factory", "sumber", "asal"}
DESTINATION_WORDS = {"destination", "to", "dest", "destino", "customer", "market", "sink", "tujuan"}
HEADINGS = {"low", "high", "min", "max", "minimum", "maximum", "value", "amount", "quantity", "name"}
HEADINGS |= SOURCE_WORDS | DESTINATION_WORDS


@dataclass
class Block:
    """The values that a file gives for one field, with their names on each axis where it has them."""

    field: str
    values: Any
    place: str
    labels: tuple[list[str] | None, ...] = ()


def trimmed(rows: list[Row]) -> list[Row]:
    """Drop titles above a table, notes below it, and columns with nothing in them."""

    def has_numbers(row: Row) -> bool:
        return (
            any(cell.is_number or interval_of(cell) for cell in row)
            or not any(cell.is_text for cell in row[1:])
            and len(filled(row)) > 1
        )

    def is_remark(row: Row) -> bool:
        cells = filled(row)
        return cells[0].is_text and (
            len(cells) == 1 and width > 2 or 2 * sum(cell.is_text for cell in cells) >= len(cells) < width - 2
        )

    width, start, end = max(len(filled(row)) for row in rows), 0, len(rows)
    while start < end - 1:
        row, below = rows[start : start + 2]
        is_wordy = sum(cell.is_text for cell in row) > sum(cell.is_number for cell in row)
        if not (is_remark(row) or is_wordy and not has_numbers(below) and not is_remark(below)):
            break
        start += 1
    while (
        end > start + 1
        and not margin_side(filled(rows[end - 1])[0])
        and not has_numbers(rows[end - 1])
        and filled(rows[end - 1])[0].is_text
    ):
        end -= 1
    used = {place for row in rows[start:end] for place, cell in enumerate(row) if cell.value is not None}
    if len(used) == max(used) + 1:
        return rows[start:end]
    return [[cell for place, cell in enumerate(row) if place in used] for row in rows[start:end]]


def tableau(
    rows: list[Row], field: str, lengths: dict[str, int | None], layout: str | None, notes: list[str]
) -> list[Block]:
    """Read a matrix with its names and margins. `lengths` has the margins that are known from elsewhere."""
    rows, size = without_size(trimmed(rows))
    name = rows[0][0].sheet
    body, header, side = _peel(rows, is_bare=len(lengths) == 2, by_layout=bool(layout))
    if not body or not all(body):
        raise InputError(
            f"{name} holds no table of numbers; if its cells were not told apart, pass separator=."
        )
    m, n = len(body), max(map(len, body))
    check_size(m - 2, n - 1)
    header = header and _aligned(header, n, side)
    demand_row, row_word = _margin_among(side)
    supply_column, column_word = _margin_among(header)

    is_full = {n} == set(map(len, body))
    fits = {
        margin: count - (lengths.get(margin) or count) for margin, count in (("supply", m), ("demand", n))
    }
    # Names such as "Shop 4", or a word for one margin only, outweigh a corner that happens to be a total.
    has_corners = (
        is_full and body[0][0].value is not None and body[-1][-1].is_number and body[-1][-1].value != 0
    )
    is_named_matrix = (
        has_corners and header and side and (row_word or column_word or side[-1].text[-1:].isdigit())
    )
    if layout:
        parts: Parts | None = in_layout(body, layout)
    elif (row_word and column_word) or (len(lengths) == 2 and is_full and not any(fits.values())):
        parts = with_margins(body, demand_row, supply_column)
    elif is_named_matrix or not (parts := by_position(body, size)):
        if len(lengths) == 1:  # one margin is known, so a spare row or column is the other
            demand_row = -1 if fits["supply"] == 1 and demand_row is None else demand_row
            supply_column = -1 if fits["demand"] == 1 and supply_column is None else supply_column
        parts = with_margins(body, demand_row, supply_column) if row_word or column_word or lengths else None
    if not parts or not parts.matrix or not parts.matrix[0]:
        for cell in (cell for row in padded(body, n) for cell in row):
            number(cell, "a number", closable=True)
        raise InputError(
            f"{name} does not show where its supplies and demands are. Add a Supply column and a Demand row, "
            "pass supply= and demand=, or name the layout, as in layout='margins-last'."
        )

    m, n = len(parts.matrix), len(parts.matrix[0])
    sources = side and _names(side[parts.top : parts.top + m])
    destinations = header and _names(header[parts.left : parts.left + n])
    matrix, supply, demand = parts.matrix, parts.supply, parts.demand
    if parts.supply or parts.demand:
        notes.append(f"the layout is {parts.layout}")
    if (row_word == "supply" or column_word == "demand") and row_word != column_word:
        matrix, supply, demand, sources, destinations = (
            [list(line) for line in zip(*matrix)],
            demand,
            supply,
            destinations,
            sources,
        )
        notes.append("its sources are the columns")
    blocks = [
        Block(
            field,
            [[number(cell, f"a route's {field or 'value'}", True) for cell in row] for row in matrix],
            name,
            (sources, destinations),
        )
    ]
    for margin, cells, names in (("supply", supply, sources), ("demand", demand, destinations)):
        if cells:
            blocks.append(
                Block(
                    margin,
                    [interval_of(cell) or number(cell, f"a {margin}") for cell in cells],
                    name,
                    (names,),
                )
            )
    return blocks


def points(rows: list[Row], field: str, is_range: bool) -> Block:
    """Read one value or (low, high) pair per point, down the page or across, with or without names."""
    rows = [filled(row) if len(rows) == 1 else row for row in rows]
    offset = min(
        len(row) - len(filled(row)) and next(k for k, cell in enumerate(row) if cell.value is not None)
        for row in rows
    )
    rows = [row[offset:] for row in rows]
    rows = padded(rows, max(map(len, rows)))
    place, count = rows[0][0].place, 2 if is_range else 1

    def is_name(cell: Cell) -> bool:
        return not cell.is_number and not interval_of(cell)

    if len(rows) > 1 and all(map(is_name, rows[0])):
        across = len(rows[0]) > count + 1 or not (
            all(is_name(row[0]) for row in rows[1:]) or _is_heading(rows[0])
        )
        across = (
            across
            or len(rows) <= count + 1
            and all(not row[0].is_text or _is_heading(row[:1]) for row in rows[1:])
            and not _is_heading(rows[0])
        )
        rows = [list(column) for column in zip(*rows)] if across else rows[1:]
        rows = rows[1:] if across and all(map(is_name, rows[0])) else rows
    elif len(rows[0]) > count + 1 or len(rows) == 1 and not is_name(rows[0][0]) and len(rows[0]) != count:
        rows = [list(column) for column in zip(*rows)]
        rows = rows[1:] if all(map(is_name, rows[0])) else rows
    if not rows:
        raise InputError(f"{place}: the block {field} has no numbers.")
    named = len(rows[0]) > count or len(rows[0]) > 1 and all(is_name(row[0]) for row in rows)
    values: list[Any] = []
    for cells in (row[named:] for row in rows):
        if len(cells) > count:
            raise InputError(f"{cells[count].place} is one value too many for the block {field}.")
        ends = [interval_of(cell) or number(cell, f"a value of {field}") for cell in cells]
        values.append(tuple(ends) if len(ends) == 2 else ends[0])
    return Block(field, values, place, (_names([row[0] for row in rows]) if named else None,))


def route_list(
    rows: list[Row], field_of: Callable[[Cell], str | None], over: dict[str, str], notes: list[str]
) -> list[Block] | None:
    """Read a table with one row per route; return None if the table is not of that kind."""
    header, *body = rows = trimmed(rows)
    ends = [
        [k for k, cell in enumerate(header) if " ".join(words(cell)) in known]
        for known in (SOURCE_WORDS, DESTINATION_WORDS)
    ]
    if not all(ends):
        if not body or not all(
            len(row) > 2 and not row[0].is_number and not row[1].is_number and row[0].value and row[1].value
            for row in body
        ):
            return None
        if (
            not any(row[1].is_text for row in body)
            or len(body) > 1
            and len({row[0].text for row in body}) == len(body) != sum(row[1].is_text for row in body)
        ):
            return None
        ends, body = [[0], [1]], rows if any(cell.is_number for cell in header[2:]) else body
    keys = ends[0][0], ends[1][0]
    columns = {k: field_of(cell) or margin_side(cell) for k, cell in enumerate(header) if k not in keys}
    if not any(
        over.get(field or "") == "route" for field in columns.values()
    ):  # unknown words go by position
        if len(columns) not in (1, 3) and list(columns.values()).count(None) != 1:
            raise InputError(
                f"{header[0].place} starts a list of routes; title its other columns cost, supply and demand."
            )
        spare = iter(field for field in ("", "supply", "demand") if field not in columns.values())
        columns = {k: field if field in over else next(spare, None) for k, field in columns.items()}
    body = padded(body, len(header))
    for cell in (row[k] for row in body for k in keys if row[k].value is None):
        raise InputError(f"{cell.place} is blank, where a name belongs.")
    sources, destinations = (list(dict.fromkeys(row[k].text for row in body)) for k in keys)
    check_size(len(sources), len(destinations))
    notes.append(
        "it lists one route a row"
        + ", and routes that it leaves out are closed" * (len(body) < len(sources) * len(destinations))
    )
    blocks = []
    for k, field in columns.items():
        if field is None or (side := over.get(field, "route")) == "all":
            notes.append(f"the column {header[k].text!r} is not used")
            continue
        own = {"route": keys, "source": keys[:1], "destination": keys[1:]}[side]
        found = _consistent(body, own, k, field or "value", side == "route")
        if side == "route":
            values = [[found.get((a, b), math.inf) for b in destinations] for a in sources]
            blocks.append(Block(field, values, header[k].place, (sources, destinations)))
            continue
        names = sources if side == "source" else destinations
        for name in (name for name in names if (name,) not in found):
            raise InputError(f"{header[k].place}: this column gives no {field} for {name}.")
        blocks.append(Block(field, [found[name,] for name in names], header[k].place, (names,)))
    return blocks


def _consistent(
    body: list[Row], keys: tuple[int, ...], column: int, field: str, is_route: bool
) -> dict[tuple[str, ...], Any]:
    found: dict[tuple[str, ...], Any] = {}
    for row in body:
        if (cell := row[column]).value is not None or is_route:
            key = tuple(row[k].text for k in keys)
            value = (
                number(cell, f"a route's {field}", True)
                if is_route
                else interval_of(cell) or number(cell, f"a {field}")
            )
            if found.setdefault(key, value) != value:
                raise InputError(
                    f"{cell.place} gives the {field} of {' → '.join(key)} as {show(value, 15)}, "
                    f"but an earlier row gives {show(found[key], 15)}."
                )
    return found


def _peel(rows: list[Row], is_bare: bool, by_layout: bool) -> tuple[list[Row], Row | None, Row | None]:
    """Separate the numbers from the row and the column of names, each of which may be absent."""

    def are_names(cells: Row) -> bool:
        texts = [cell for cell in cells if cell.is_text and not interval_of(cell)]
        return len(texts) > sum(cell.is_number for cell in cells)

    def is_word(cell: Cell) -> bool:
        return cell.is_text and not any(map(str.isdigit, cell.value))

    def counts_up(cells: Row) -> bool:
        values = [cell.value for cell in filled(cells)]
        return len(values) > 1 and values in (list(range(len(values))), list(range(1, len(values) + 1)))

    def column(k: int) -> Row:
        return [row[k] for row in rows if len(row) > k]

    top = next(
        (
            k
            for k in range(min(2, len(rows)))
            if are_names(rows[k][len(rows[k]) > 1 :] if k == 0 else rows[k][2:])
        ),
        None,
    )
    left = next(
        (
            k
            for k in (1, 0)
            if are_names([row[k] for place, row in enumerate(rows) if len(row) > k and place != top])
        ),
        None,
    )
    if len(rows) > 1 and len(rows[0]) > 1:  # names may be numbers, as long as something shows it
        is_indexed = (
            not rows[0][0].is_number and counts_up(rows[0][1:]) and (left == 0 or counts_up(column(0)[1:]))
        )
        is_indexed = is_indexed and not (by_layout and left is None and len(rows[-1]) == len(rows[0]))
        has_corner = (
            left == 0
            and not margin_side(rows[0][0])
            and (rows[0][0].value is None or is_bare and counts_up(rows[0][1:]))
        )
        if top is None and (is_word(rows[0][-1]) or is_indexed or has_corner and rows[-1][0].is_text):
            top = 0
        if left is None and (is_word(rows[-1][0]) or is_indexed):
            left = 0
        if (
            left is None
            and top == 0
            and rows[0][0].value is None
            and len(rows[0]) > 2
            and all(len(row) == len(rows[0]) for row in rows)
            and is_bare
        ):
            left = 0
    body = [row for place, row in enumerate(rows) if place != top]
    header = None if top is None else rows[top]
    if left is None:
        return body, header, None
    side = [row[left] for row in padded(body, left + 1)]
    body = [row[:left] + row[left + 1 :] for row in body]
    if header and left:
        header = header[:left] + header[left + 1 :]
    return body, header, side


def _aligned(header: Row, width: int, side: Row | None) -> Row:
    """Return one heading per column of numbers, whether or not the header has a corner or a last word."""
    if side and side[0].column == min(cell.column for cell in header) and len(header) > 1:
        is_corner = (
            not header[0].is_text and not header[0].is_number or any(mark in header[0].text for mark in "/\\")
        )
        lacks_corner = len(header) == width and margin_side(header[-1]) or len(header) == width - 1
        if is_corner or not lacks_corner and (len(header) > width or not margin_side(side[-1])):
            header = header[1:]
    if len(filled(header[width:])):
        raise InputError(
            f"{header[width].place} heads a column that has no numbers; a formula there may never have been calculated."
        )
    return padded([header], width)[0]


def _margin_among(labels: Row | None) -> tuple[int | None, str | None]:
    for end, neighbour in ((-1, -2), (0, 1)) if labels and len(labels) > 1 else ():
        if (
            labels
            and (side := margin_side(labels[end]))
            and words(labels[end])[:1] != words(labels[neighbour])[:1]
        ):
            return end, side
    return None, None


def _is_heading(cells: Row) -> bool:
    return any(cell.value is None or margin_side(cell) or " ".join(words(cell)) in HEADINGS for cell in cells)


def _names(cells: Row) -> list[str] | None:
    if not filled(cells):
        return None
    seen: set[str] = set()
    for cell in cells:
        if cell.value is None or cell.text in seen:
            raise InputError(
                f"{cell.place} {'is blank' if cell.value is None else f'repeats {cell.text!r}'}; each name must be given once."
            )
        seen.add(cell.text)
    return [cell.text for cell in cells]
