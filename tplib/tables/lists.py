"""Reading lists: one value for each source or destination, or one row for each route."""

import re
import unicodedata
from difflib import SequenceMatcher

import numpy as np

from ..core.checks import check_size
from ..core.labels import spelling
from ..core.numbers import Array
from .blocks import Block, Section, are_distinct, misplaced, short_row
from .cells import ABSENT, Cell, CellRange
from .errors import POINTING, Note, doubt
from .regions import are_indices, rows_of, start_of
from .values import Kind, Raw
from .words import (
    DESTINATIONS,
    FIELDS,
    PLACES,
    SIDES,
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


def points(grid: CellRange, field: str) -> Block:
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
        raise cells[:, count:].filled()[0].error(f"is one value too many for the block {field}.", POINTING)
    return Block(field, cells, (list(grid[:, 0]) if is_named else None,))


def _runs_across(grid: CellRange, count: int) -> bool:
    first = grid[0]
    if len(first) > count + 1:
        return len(grid) <= count + 1
    if len(grid) == 1:
        return first.at(0).is_amount and len(first) > count
    if len(grid) == 2 and count == 1 and are_indices(first):
        return not are_indices(grid[:, 0])
    heads = first[1:].filled() or first.filled()
    has_names_on_top = not first.is_amount.any() and not all(is_heading(wording(cell)) for cell in heads)
    has_names_beside = any(
        not cell.is_amount and not is_heading(wording(cell)) for cell in grid[1:, 0].filled()
    )
    return has_names_on_top and not has_names_beside and len(grid) <= count + 1


def route_list(region: CellRange) -> Section | None:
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
    numbered = [_numbered(body[:, k]) for k in keys]
    (sources, source_names), (destinations, destination_names) = numbered
    m, n = len(source_names), len(destination_names)
    check_size(m, n)
    routes = sources * n + destinations
    table = Section(region, captions, notes=[Note("It lists one route a row.")])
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
            table.notes += _left_out(headings[k], column)
        elif not field or FIELDS[field].over == "route":
            cells = _one_each(column, routes, m * n, field, body[:, list(keys)])
            cells = CellRange(cells.sheet, cells.places.reshape(m, n))
            table.blocks.append(
                Block(field, cells, (source_names, destination_names), also=body[:, [*keys, k]])
            )
        else:
            axis = int(FIELDS[field].over == "destination")
            table.blocks.append(_per_point(field, headings[k], body[:, [keys[axis], k]], *numbered[axis]))
    return table


def _per_point(field: str, heading: str, pairs: CellRange, owners: Array, names: list[Cell]) -> Block:
    """Read a column such as Supply. `pairs` has each row's name and value; one row for each name must give it."""
    is_given = pairs[:, 1].is_filled
    title = f"{field} ({heading!r})" if heading and not field_named(heading) else field
    cells = _one_each(pairs[is_given, 1], owners[is_given], len(names), title, pairs[is_given, :1])
    if ABSENT in cells.places:
        name = names[int(cells.places.argmin())]
        raise name.error(f"names {name.text}, for which no row gives a {field}.")
    return Block(field, cells[:, None], (names,), also=pairs[:, 1])


def _left_out(heading: str, column: CellRange) -> list[Note]:
    """Point out a spare column, unless it holds row numbers or results: it may be what a plan should respect."""
    label = label_of(heading)
    is_result = (speaks_of_plan(heading) or bool(label and label.is_sum)) and not is_limit(heading)
    is_count = is_numbering(heading) if heading else are_indices(column)
    if is_result or is_count or not column.is_amount.any():
        return []
    name = repr(heading) if heading else f"at {column.area}"
    return [doubt(f"The column {name} is not used. No model limits what one route carries.")]


def _key_columns(headings: list[str], body: CellRange) -> tuple[int, int] | None:
    """Return the columns of the sources and the destinations: by their words, or as two columns of text."""
    labels = filter(None, map(label_in, body[[0, -1]]))
    if body.shape[1] < 3 or any(label.side and label.is_sure for label in labels):
        return None  # a tableau, with its Demand row
    if keys := _worded_keys(headings, body):
        return keys
    names = body[:, :2]
    if not names.is_filled.all() or names.is_amount.any() or not (names[:, 1].kinds == Kind.TEXT).any():
        return None
    # A tableau may have a closed first column, or a caption beside its names.
    repeats = not are_distinct(list(names[:, 0]))
    is_headed = len(body) > 1 and all(headings[:2]) and (names[:, 1].kinds == Kind.TEXT).all()
    return (0, 1) if repeats or is_headed else None


def _worded_keys(headings: list[str], body: CellRange) -> tuple[int, int] | None:
    source, destination = (
        next((k for k, heading in enumerate(headings) if is_one_of(heading, known)), None)
        for known in (SOURCES, DESTINATIONS)
    )
    if source is None or destination is None:
        return None
    is_titled = any(field_named(heading) or fields_mentioned(heading) for heading in headings[1:])
    # Two destinations of a tableau may be called Factory and Market.
    is_plain = not is_one_of(headings[source], PLACES) and not could_be_name(headings[destination])
    are_names = not body[:, [source, destination]].is_amount.any()
    return (source, destination) if is_titled or is_plain or are_names else None


def _column_fields(headings: list[str], keys: tuple[int, int], body: CellRange) -> dict[int, str | None]:
    """Name the other columns. With no known word for the costs, unknown ones are cost, supply, demand."""
    fields = {k: _field_under(heading, headings) for k, heading in enumerate(headings) if k not in keys}
    if any(field and FIELDS[field].over == "route" for field in fields.values()):
        return fields
    unknown = []
    for k, field in fields.items():
        heading = headings[k]
        is_count = is_numbering(heading) or (k < min(keys) and are_indices(body[:, k]))
        is_explained = field or label_of(heading) or is_count or speaks_of_plan(heading) or is_limit(heading)
        if not is_explained and body[:, k].is_amount.any():
            unknown.append(k)
    if len(unknown) > 1 and len(fields) != 3:
        raise body.at(0, 0).error(
            "starts a list of routes; title its columns cost, supply and demand.", POINTING
        )
    return fields | dict(zip(unknown, (field for field in ("", *SIDES) if field not in fields.values())))


def _field_under(heading: str, headings: list[str]) -> str | None:
    """Return the field that a column's heading names. Beside a Supply, a Capacity is the route's, and names none."""
    label, mentioned = label_of(heading), fields_mentioned(heading)
    if label and label.is_sum and mentioned:
        return None
    field = field_named(heading) or "".join(mentioned[:1]) or (label and label.side) or None
    return None if is_limit(heading) and field in [*map(field_named, headings)] else field


def _numbered(column: CellRange) -> tuple[Array, list[Cell]]:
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
    counts, notes = is_listed.sum(axis=1), list[Note]()
    rarest = np.argsort(counts, kind="stable")
    for k in rarest[:20]:  # a slip is rare, and comparing all pairs is slow
        cell = names[k]
        for other in np.flatnonzero(~is_listed[:, is_listed[k]].any(axis=1) & (counts >= counts[k]))[:200]:
            likeness = _likeness(cell, names[other])
            fills_gap = counts[k] == 1 < counts[other] == is_listed.shape[1] - 1
            is_only_word = all(name.is_number != (name is cell) for name in names)
            if likeness == 1 or (fills_gap and (likeness >= 0.6 or is_only_word)):
                raise cell.error(
                    f"has {'the only ' if counts[k] == 1 else ''}{cell.text!r}; is it meant to be "
                    f"{names[other].text!r}? If not, list one of its closed routes too, with M."
                )
            has_tail = fills_gap and names[other].text in cell.text
            if (likeness >= 0.75 or has_tail) and not notes:
                notes.append(doubt(f"{cell.text!r} and {names[other].text!r} are taken as two places."))
    return notes


def _likeness(cell: Cell, other: Cell) -> float:
    """Return 1 for names that differ only in stops and accents, and 0 for two of a series, as A1 and A2 are."""
    texts = [unicodedata.normalize("NFKD", name.text.casefold()) for name in (cell, other)]
    marks = [
        re.findall(r"\d+|\b[a-z](?![^\W\d_]|[\u0300-\u036f])|\b[ivx]+(?=\W*$)|[+′']$", text) for text in texts
    ]
    letters = ["".join(filter(str.isalnum, text)) for text in texts]
    return SequenceMatcher(None, letters[0], letters[1]).ratio() if marks[0] == marks[1] else 0


def _one_each(column: CellRange, owners: Array, count: int, field: str, keys: CellRange) -> CellRange:
    """Return the cell for each route or point, with which every other row that gives it must agree."""
    places = np.full(count, ABSENT)
    distinct, firsts = np.unique(owners, return_index=True)
    places[distinct] = column.places[firsts]
    earlier = CellRange(column.sheet, places[owners])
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
    return CellRange(column.sheet, places)
