"""Reading lists: one row per route, or one value per source or destination."""

import math
import re
from collections import Counter
from difflib import get_close_matches
from typing import Any

from ..core.checks import check_size
from ..core.errors import InputError
from ..core.labels import spelling
from ..core.numbers import show
from ._cells import OVER, Cell, Row, field_of, filled, interval_of, margin_side, number, words
from ._rows import Block, is_amount, names_of, padded, transposed, trimmed

_SOURCES = {"source", "from", "origin", "origen", "supplier", "plant", "factory", "sumber", "asal"}
_DESTINATIONS = {"destination", "to", "dest", "destino", "customer", "market", "sink", "tujuan"}
_HEADINGS = {"low", "high", "min", "max", "minimum", "maximum", "value", "amount", "quantity", "name"}


def is_heading(cell: Cell) -> bool:
    """Tell whether a cell is a word that heads a list, and so not the name of a point."""
    return (
        bool(margin_side(cell) or field_of(cell))
        or " ".join(words(cell)) in _HEADINGS | _SOURCES | _DESTINATIONS
    )


def points(rows: list[Row], field: str, is_range: bool) -> Block:
    """Read one value or (low, high) pair per point, down the page or across, with or without names."""
    indent = min(row.index(filled(row)[0]) for row in rows)
    rows, count = [row[indent:] for row in rows], 2 if is_range else 1
    place = rows[0][0].place
    if _runs_across(rows, count):
        rows = transposed(rows)
    if len(rows) > 1 and all(cell.value is None or not _could_be_value(cell) for cell in rows[0]):
        rows = rows[1:]  # headings
    rows = padded(rows, max(map(len, rows)))
    is_named = len(rows[0]) > count or (len(rows[0]) > 1 and not any(is_amount(row[0]) for row in rows))
    values: list[Any] = []
    for cells in (row[is_named:] for row in rows):
        if len(cells) > count:
            raise InputError(f"{cells[count].place} is one value too many for the block {field}.")
        ends = [interval_of(cell) or number(cell, f"a value of {field}") for cell in cells]
        values.append(tuple(ends) if len(ends) == 2 else ends[0])
    return Block(field, values, place, (names_of([row[0] for row in rows]) if is_named else None,))


def _could_be_value(cell: Cell) -> bool:
    """A mistyped number such as "1O" must be reported, not dropped as a heading."""
    return is_amount(cell) or (cell.is_text and cell.value[0].isdigit())


def _runs_across(rows: list[Row], count: int) -> bool:
    first = rows[0]
    if len(first) > count + 1:
        return True
    if len(rows) == 1:
        return is_amount(first[0]) and len(first) > count
    has_names_on_top = not any(map(is_amount, first)) and not all(map(is_heading, filled(first[1:] or first)))
    has_names_beside = any(
        row[0].value is not None and not is_amount(row[0]) and not is_heading(row[0]) for row in rows[1:]
    )
    return has_names_on_top and not has_names_beside and len(rows) <= count + 1


def route_list(rows: list[Row], notes: list[str]) -> list[Block] | None:
    """Read a table with one row per route; return None if the table is not of that kind."""
    header, *body = rows = trimmed(rows)
    if not (keys := _key_columns(header, body)):
        return None
    body = padded(rows if any(cell.is_number for cell in header[2:]) else body, len(header))
    routes = list(zip(*(_spelt_alike([row[k] for row in body]) for k in keys)))
    names = [list(dict.fromkeys(side)) for side in zip(*routes)]
    check_size(*map(len, names))
    is_partial = len(set(routes)) < len(names[0]) * len(names[1])
    for axis in (0, 1) if is_partial else ():
        _refuse_misspelling([route[axis] for route in routes], len(names[1 - axis]), body, keys[axis])
    notes.append("it lists one route a row" + ", and routes that it leaves out are closed" * is_partial)

    blocks = []
    for k, field in _column_fields(header, keys).items():
        if field is None:
            notes.append(f"the column {header[k].text!r} is not used")
        elif OVER.get(field, "route") == "route":
            found = _consistent(routes, [row[k] for row in body], field or "value")
            values = [[found.get((a, b), math.inf) for b in names[1]] for a in names[0]]
            blocks.append(Block(field, values, header[k].place, tuple(names)))
        else:
            axis = OVER[field] == "destination"
            found = _consistent([(route[axis],) for route in routes], [row[k] for row in body], field)
            if missing := [name for name in names[axis] if (name,) not in found]:
                raise InputError(f"{header[k].place}: this column gives no {field} for {missing[0]}.")
            blocks.append(
                Block(field, [found[name,] for name in names[axis]], header[k].place, (names[axis],))
            )
    return blocks


def _key_columns(header: Row, body: list[Row]) -> tuple[int, int] | None:
    """Return the columns of the sources and the destinations: by their words, or as two columns of text."""
    titles = [" ".join(words(cell)) for cell in header]
    source, destination = (
        [k for k, title in enumerate(titles) if title in known] for known in (_SOURCES, _DESTINATIONS)
    )
    if body and source and destination:
        return source[0], destination[0]
    has_names = all(
        len(row) > 2 and all(cell.value and not cell.is_number for cell in row[:2]) for row in body
    )
    if not has_names or not any(row[1].is_text for row in body):
        return None
    repeats = len({row[0].text for row in body}) < len(body)  # unlike a tableau with a closed first column
    return (0, 1) if repeats or all(row[1].is_text for row in body) else None


def _column_fields(header: Row, keys: tuple[int, int]) -> dict[int, str | None]:
    """Name the other columns. With no known word for the costs, unknown ones are cost, supply, demand."""
    words_found = {k: field_of(cell) or margin_side(cell) for k, cell in enumerate(header) if k not in keys}
    fields = {k: field if field in OVER else None for k, field in words_found.items()}
    if any(field and OVER[field] == "route" for field in fields.values()):
        return fields
    unknown = [k for k, field in fields.items() if not field]
    if not unknown or (len(unknown) > 1 and len(fields) != 3):
        raise InputError(
            f"{header[0].place} starts a list of routes; title its columns cost, supply and demand."
        )
    return fields | dict(
        zip(unknown, (field for field in ("", "supply", "demand") if field not in fields.values()))
    )


def _spelt_alike(cells: Row) -> list[str]:
    """Return each name as it is first spelt, whatever its later case and spacing."""
    first: dict[str, str] = {}
    if blank := [cell for cell in cells if cell.value is None]:
        raise InputError(f"{blank[0].place} is blank, where a name belongs.")
    return [first.setdefault(spelling(cell.text), cell.text) for cell in cells]


def _refuse_misspelling(names: list[str], partners: int, body: list[Row], column: int) -> None:
    """A name that occurs once, just where a similar one is missing, would become a point of its own."""
    counts = Counter(names)
    lacking_one = [name for name, count in counts.items() if count == partners - 1 > 1]
    for name in [name for name, count in counts.items() if count == 1][:20]:
        same_numbers = [
            other for other in lacking_one if re.findall(r"\d+", other) == re.findall(r"\d+", name)
        ]
        for twin in get_close_matches(name, same_numbers, 1):
            raise InputError(
                f"{body[names.index(name)][column].place} has the only {name!r}; is it meant to be {twin!r}? "
                "If not, list one of its closed routes too, with M."
            )


def _consistent(keys: list[Any], cells: Row, field: str) -> dict[tuple[str, ...], Any]:
    """Return the value for each route or point, which every row that gives it must agree on."""
    found: dict[tuple[str, ...], Any] = {}
    for key, cell in zip(keys, cells):
        if len(key) == 2:
            value = number(cell, f"a route's {field}", closable=True)
        elif cell.value is not None:
            value = interval_of(cell) or number(cell, f"a {field}")
        else:
            continue
        if found.setdefault(key, value) != value:
            raise InputError(
                f"{cell.place} gives the {field} of {' → '.join(key)} as {show(value, 15)}, "
                f"but an earlier row gives {show(found[key], 15)}."
            )
    return found
