"""Reading lists: one value for each source or destination, or one row for each route."""

import re
import unicodedata
from difflib import SequenceMatcher

import numpy as np

from ..core.checks import check_size
from ..core.labels import spelling
from ..core.numbers import Array
from ._blocks import Block, Table, misplaced, short_row
from ._regions import are_indices, rows_of, start_of
from ._words import (
    DESTINATIONS,
    FIELDS,
    PLACES,
    SOURCES,
    could_be_name,
    end_named,
    field_named,
    fields_mentioned,
    is_heading,
    is_limit,
    is_numbering,
    is_one_of,
    label_in,
    label_of,
    speaks_of_plan,
    wording,
)
from .cells import ABSENT, Cell, Grid
from .errors import Note, doubt
from .values import Kind, Raw


def points(grid: Grid, field: str) -> Block:
    """Read one value or (low, high) pair per point, down the page or across, with or without names."""
    has_ends = any(end_named(wording(cell)) == "low" for cell in [*grid[0, :4], *grid[:4, 0]])
    count = 2 if has_ends or field.endswith("_range") else 1
    if _runs_across(grid, count):
        grid = grid.turned
    # A mistyped number such as "1O" must be reported, and not dropped as a heading.
    if len(grid) > 1 and not (grid[0].kinds >= Kind.ODD).any():
        ends = [end_named(wording(cell)) for cell in grid[0]]
        if ends[-2:] == ["high", "low"]:
            grid = grid[:, [*range(len(ends) - 2), -1, -2]]
        grid = grid[1:].compact()
    if len(grid) > 1 and (label := label_in(grid.at(-1, 0))) and label.is_sum and label.is_sure:
        grid = grid[:-1].compact()
    width = grid.shape[1]
    is_named = width > count or (width > 1 and not grid[:, 0].is_amount.any())
    cells = grid[:, 1:] if is_named else grid
    if cells.shape[1] > count:
        raise cells[:, count:].filled()[0].error(f"is one value too many for the block {field}.")
    return Block(field, cells, (list(grid[:, 0]) if is_named else None,))


def _runs_across(grid: Grid, count: int) -> bool:
    first = grid[0]
    if len(first) > count + 1:
        return len(grid) <= count + 1
    if len(grid) == 1:
        return first.at(0).is_amount and len(first) > count
    heads = first[1:].filled() or first.filled()
    has_names_on_top = not first.is_amount.any() and not all(is_heading(wording(cell)) for cell in heads)
    has_names_beside = any(
        not cell.is_amount and not is_heading(wording(cell)) for cell in grid[1:, 0].filled()
    )
    return has_names_on_top and not has_names_beside and len(grid) <= count + 1


def route_list(region: Grid) -> Table | None:
    """Read a table with one row per route; return None if the region is not of that kind."""
    rows = rows_of(region[:12])
    start = start_of(rows)
    if start is None:
        return None
    has_header = start > 0 and rows[start - 1].filled > 2
    captions = [" ".join(map(wording, region[k].filled())) for k in range(start - has_header)[::-1]]
    grid = region[start - has_header :].compact()
    body = grid[1:] if has_header else grid
    headings = [wording(cell) if has_header else "" for cell in grid[0]]
    keys = _key_columns(headings, body)
    if not keys:
        return None
    last = label_of(" ".join(map(wording, body[-1, list(keys)].filled() or body[-1].filled()[:1])))
    if len(body) > 1 and last and last.is_sum:
        body = body[:-1]
    (sources, source_names), (destinations, destination_names) = (_numbered(body[:, k]) for k in keys)
    m, n = len(source_names), len(destination_names)
    check_size(m, n)
    routes = sources * n + destinations
    table = Table(region, captions, notes=[Note("It lists one route a row.")])
    if len(np.unique(routes)) < m * n:
        table.notes += _misspelt(sources, source_names, destinations)
        table.notes += _misspelt(destinations, destination_names, sources)
        table.notes.append(Note("Routes that it leaves out are closed."))

    if len(body) > 2 or body.at(0, -1).is_blank:  # of two routes, the first alone may give their supply
        table.notes += short_row(body)

    for k, field in _column_fields(headings, keys, body).items():
        column = body[:, k]
        if field is None:
            table.spare.append((column, headings[k]))
            if column.is_amount.any() and not _is_harmless(headings[k], column):
                name = repr(headings[k]) if headings[k] else f"at {column.area}"
                table.notes.append(
                    doubt(f"The column {name} is not used: no model has it, or limits a route.")
                )
        elif not field or FIELDS[field].over == "route":
            cells = _one_each(column, routes, m * n, field, body[:, list(keys)])
            cells = Grid(cells.sheet, cells.places.reshape(m, n))
            table.blocks.append(
                Block(field, cells, (source_names, destination_names), also=body[:, [*keys, k]])
            )
        else:
            is_demand = FIELDS[field].over == "destination"
            owners, names = (destinations, destination_names) if is_demand else (sources, source_names)
            is_given = column.is_filled
            key = body[is_given][:, [keys[is_demand]]]
            title = field if field_named(headings[k]) or not headings[k] else f"{field} ({headings[k]!r})"
            cells = _one_each(column[is_given], owners[is_given], len(names), title, key)
            if ABSENT in cells.places:
                name = names[int(cells.places.argmin())]
                raise name.error(f"names {name.text}, for which no row gives a {field}.")
            table.blocks.append(Block(field, cells[:, None], (names,), also=column))
    return table


def _is_harmless(heading: str, column: Grid) -> bool:
    """Tell whether a spare column holds row numbers or results, and so nothing that a plan should respect."""
    label = label_of(heading)
    is_result = speaks_of_plan(heading) or bool(label and label.is_sum)
    return not is_limit(heading) and (
        is_result or is_numbering(heading) or (not heading and are_indices(column))
    )


def _key_columns(headings: list[str], body: Grid) -> tuple[int, int] | None:
    """Return the columns of the sources and the destinations: by their words, or as two columns of text."""
    source, destination = (
        [k for k, heading in enumerate(headings) if is_one_of(heading, known)]
        for known in (SOURCES, DESTINATIONS)
    )
    labels = [label_in(cell) for cell in body[[0, -1]]]
    if body.shape[1] < 3 or any(label and label.side and label.is_sure for label in labels):
        return None  # a tableau, with its Demand row
    if source and destination:
        keys = body[:, [source[0], destination[0]]]
        is_titled = any(field_named(heading) or fields_mentioned(heading) for heading in headings[1:])
        # Two destinations of a tableau may be called Factory and Market.
        is_plain = not is_one_of(headings[source[0]], PLACES) and not could_be_name(headings[destination[0]])
        if is_titled or is_plain or not keys.is_amount.any():
            return source[0], destination[0]
    names = body[:, :2]
    if not names.is_filled.all() or names.is_amount.any() or not (names[:, 1].kinds == Kind.TEXT).any():
        return None
    # A tableau may have a closed first column, or a caption beside its names.
    repeats = len({cell.text for cell in names[:, 0]}) < len(body)
    is_headed = len(body) > 1 and all(headings[:2]) and (names[:, 1].kinds == Kind.TEXT).all()
    return (0, 1) if repeats or is_headed else None


def _column_fields(headings: list[str], keys: tuple[int, int], body: Grid) -> dict[int, str | None]:
    """Name the other columns. With no known word for the costs, unknown ones are cost, supply, demand."""
    fields: dict[int, str | None] = {}
    unknown = []
    for k, heading in enumerate(headings):
        if k in keys:
            continue
        label, mentioned = label_of(heading), fields_mentioned(heading)
        if label and label.is_sum and (mentioned or not label.side):
            fields[k] = None
        else:
            fields[k] = field_named(heading) or "".join(mentioned[:1]) or (label and label.side) or None
        is_count = is_numbering(heading) or (k < min(keys) and are_indices(body[:, k]))
        if not (fields[k] or label or is_count or speaks_of_plan(heading)) and body[:, k].is_amount.any():
            unknown.append(k)
    for k in [k for k in fields if is_limit(headings[k]) and fields[k] in map(field_named, headings)]:
        fields[k] = None  # beside Supply, a Capacity is the route's
    if any(field and FIELDS[field].over == "route" for field in fields.values()):
        return fields
    if len(unknown) > 1 and len(fields) != 3:
        raise body.at(0, 0).error("starts a list of routes; title its columns cost, supply and demand.")
    return fields | dict(
        zip(unknown, (field for field in ("", "supply", "demand") if field not in fields.values()))
    )


def _numbered(column: Grid) -> tuple[Array, list[Cell]]:
    """Number the names in the order that they first appear, whatever their later case and spacing."""
    places = column.places.tolist()
    raws = [*map(column.sheet.raw, places)]
    numbers, found, names = dict[Raw, int](), dict[str, int](), list[Cell]()
    for raw, place in zip(raws, places):
        if raw not in numbers:
            cell = column.sheet.cell(place)
            if cell.is_blank or cell.kind == Kind.UNKNOWN:
                raise misplaced(cell, "a name")
            numbers[raw] = found.setdefault(spelling(cell.text), len(found))
            if len(found) > len(names):
                names.append(cell)
    return np.array([numbers[raw] for raw in raws]), names


def _misspelt(numbers: Array, names: list[Cell], partners: Array) -> list[Note]:
    """A name that has just the routes that a similar one lacks would become a point of its own."""
    is_listed = np.zeros((len(names), partners.max() + 1), bool)
    is_listed[numbers, partners] = True
    counts, notes = is_listed.sum(axis=1), []
    rarest = np.argsort(counts, kind="stable")
    for k in rarest[:20]:  # a slip is rare, and comparing all pairs is slow
        cell = names[k]
        for other in np.flatnonzero(~is_listed[:, is_listed[k]].any(axis=1) & (counts >= counts[k]))[:200]:
            likeness = _likeness(cell, names[other])
            is_whole = counts[k] + counts[other] == is_listed.shape[1]
            is_only_word = all(name.is_number != (name is cell) for name in names)
            if likeness == 1 or (
                is_whole and counts[k] == 1 < counts[other] and (likeness >= 0.6 or is_only_word)
            ):
                raise cell.error(
                    f"has {'the only ' if counts[k] == 1 else ''}{cell.text!r}; is it meant to be "
                    f"{names[other].text!r}? If not, list one of its closed routes too, with M."
                )
            if likeness >= 0.75 and not notes:
                notes.append(doubt(f"{cell.text!r} and {names[other].text!r} are taken as two places."))
    return notes


def _likeness(cell: Cell, other: Cell) -> float:
    """Return 1 for names that differ only in stops and accents, and 0 for two of a series, as A1 and A2 are."""
    texts = [unicodedata.normalize("NFKD", name.text.casefold()) for name in (cell, other)]
    marks = [re.findall(r"\d+|\b[a-z](?![^\W\d_]|[\u0300-\u036f])|\b[ivx]+$|[+′']$", text) for text in texts]
    letters = ["".join(filter(str.isalnum, text)) for text in texts]
    return SequenceMatcher(None, letters[0], letters[1]).ratio() if marks[0] == marks[1] else 0


def _one_each(column: Grid, owners: Array, count: int, field: str, keys: Grid) -> Grid:
    """Return the cell for each route or point, with which every other row that gives it must agree."""
    places = np.full(count, ABSENT)
    distinct, firsts = np.unique(owners, return_index=True)
    places[distinct] = column.places[firsts]
    earlier = Grid(column.sheet, places[owners])
    differs, is_other = earlier.numbers != column.numbers, ~(earlier.is_number & column.is_number)
    differs[is_other] = earlier[is_other].values != column[is_other].values
    differing = np.flatnonzero(differs)
    if len(differing):
        cell, first = column.at(differing[0]), earlier.at(differing[0])
        if first.value is None or cell.value is None:
            raise misplaced(first if first.value is None else cell, f"a {field or 'number'}")
        owner = " → ".join(name.text for name in keys[differing[0]])
        raise cell.error(
            f"gives the {field or 'value'} of {owner} as {cell.text}, but an earlier row gives {first.text}."
        )
    return Grid(column.sheet, places)
