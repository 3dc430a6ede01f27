"""Giving each region its role: a list of routes, a list of points, a tableau, or a remark."""

from collections.abc import Iterator
from contextlib import contextmanager
from itertools import permutations

import numpy as np

from ._blocks import Table
from ._frames import Frame, frame_of
from ._lists import points, route_list
from ._regions import are_indices, regions_of, rows_of, start_of
from ._tableau import Axis, Lengths, axes_of, read_tableau
from ._words import (
    FIELDS,
    MAIN,
    SIDES,
    could_be_name,
    field_named,
    fields_mentioned,
    is_heading,
    label_in,
    label_of,
    speaks_of_plan,
    wording,
)
from ._workbooks import Solver
from .cells import Grid
from .errors import TableError, doubt
from .values import Kind


def tables_of(
    grids: list[Grid], known: Lengths, layout: str | None, solver: Solver, is_lenient: bool
) -> list[Table]:
    """Return a table for each region of some sheets. If `is_lenient`, one that cannot be read has no blocks."""

    @contextmanager
    def attempt(table: Table) -> Iterator[None]:
        try:
            yield
        except TableError:
            if not is_lenient:
                raise
            table.blocks = []

    tables: list[Table] = []
    tableaux: list[tuple[Table, Axis, Axis]] = []
    for grid in grids:
        for count, region in enumerate(regions_of(grid)):
            tables.append(Table(region, []))
            with attempt(tables[-1]):
                listed = route_list(region) or _point_list(region, "" if count else grid.sheet.name)
                if listed:
                    tables[-1] = listed
                else:
                    frame = frame_of(region, has_layout=bool(layout))
                    tables[-1].captions = [text for text in [*frame.captions, _shared_title(frame)] if text]
                    is_remark = (
                        region.is_amount.sum() == 1 and region.is_filled.sum() > 1 and not frame.columns.names
                    )
                    if len(frame.body) and (not is_remark or any(map(field_named, tables[-1].captions))):
                        tableaux.append((tables[-1], *axes_of(frame)))

    # The margins that are known tell how much of a table without words is matrix. So those with words go first.
    known = _lengths(tables) | known
    tableaux.sort(key=_precedence)
    for table, rows, columns in tableaux:
        with attempt(table):
            read_tableau(table, rows, columns, known, layout)
        if table.region.is_amount.sum() > 1:
            known = _lengths([table]) | known
        if any(block.is_matrix for block in table.blocks):
            layout = None
    for table in tables:
        _entitle(table, tables, solver)
    _mark_products(tables)
    return tables


def _mark_products(tables: list[Table]) -> None:
    """A table of each route's cost times its shipment is a result, like the shipments themselves."""
    matrices = [(table, block.cells) for table in tables for block in table.blocks if block.is_matrix]
    results: list[Table] = []
    for plan, amounts in [pair for pair in matrices if pair[0].signs_of_plan]:
        alike = [pair for pair in matrices if pair[0] is not plan and pair[1].shape == amounts.shape]
        for (first, costs), (second, products) in permutations(alike, 2):
            is_new = first is not second and first not in results and costs.numbers.any()
            if is_new and np.allclose(costs.numbers * amounts.numbers, products.numbers, rtol=0.01):
                second.signs_of_plan += max(first.signs_of_plan, plan.signs_of_plan)
                results.append(second)


def _precedence(tableau: tuple[Table, Axis, Axis]) -> tuple[bool, bool, int]:
    table, rows, columns = tableau
    has_matrix = bool(rows.roles.plain and columns.roles.plain)
    return not (rows.roles.margins or columns.roles.margins), has_matrix, -table.region.places.size


def _lengths(tables: list[Table]) -> Lengths:
    blocks = [block for table in tables for block in table.blocks if not block.is_weak]
    sides = {block.field.removesuffix("_range"): len(block.cells) for block in blocks}
    return {side: sides[side] for side in SIDES if side in sides}


def _shared_title(frame: Frame) -> str:
    """Return what all the headings speak of, as Profit Eton and Profit Frome do."""
    words = [word for word in frame.columns.words if word and not label_of(word)]
    mentioned = {"".join(fields_mentioned(word)[:1]) for word in words}
    return mentioned.pop() if len(mentioned) == 1 else ""


def _point_field(text: str) -> str:
    """Return the field with one value per point that a title names, as alpha and Plant capacities do."""
    field, label = field_named(text), label_of(text)
    if field:
        return "" if FIELDS[field].over == "route" else field
    return label.side if label and not label.is_sum and not fields_mentioned(text) else ""


def _point_list(region: Grid, sheet_name: str) -> Table | None:
    """Read a region whose title, above it or in its corner or on its sheet, is that of a field like supply."""
    rows = rows_of(region[:12])
    start = start_of(rows)
    if start is None or not region.is_amount.any():
        return None
    if start and rows[start - 1].filled > 1:
        start -= 1
    grid, corner = region[start:].compact(), rows[start].first
    heads = [wording(cell) for cell in grid[0].filled()[1:]]
    captions = [wording(row.first) for row in rows[:start]][::-1]
    is_in_corner = bool(_point_field(wording(corner))) and corner.place == grid.at(0, 0).place
    title = (
        wording(corner)
        if is_in_corner
        else next((text for text in [*captions[:1], sheet_name] if _point_field(text)), "")
    )
    labels = [label_in(cell) for cell in [*grid[0, 1:], *grid[1:, 0]]]
    has_words = any(label and label.side and label.is_sure and not label.is_sum for label in labels)
    if not title or has_words or (not is_in_corner and field_named(wording(corner))):
        return None
    field = _point_field(title)
    across, down = grid.is_amount.sum(axis=1).max(), grid.is_amount.sum(axis=0).max()
    if is_in_corner and field in SIDES and 0 < rows[start].amounts < across:
        return None  # a tableau that starts with its demands
    is_headed = bool(heads) and all(map(is_heading, heads)) and not (could_be_name(heads[-1]) and across > 1)
    is_titled = field_named(title) and not (is_in_corner and field in SIDES and not rows[start].is_data)
    is_numbered = across == 2 and are_indices(grid[grid.is_amount.any(axis=1)][:, 0])
    if (
        min(across, down) > 1
        and not is_headed
        and not is_numbered
        and not (is_titled and min(across, down) <= 3)
    ):
        return None
    if is_in_corner and (len(grid) == 1 or not heads or not grid[1:, 0].is_filled.any()):
        grid = grid[:, 1:]
    elif is_in_corner and grid.at(1, 0).is_amount and not grid[1:, -1].is_filled.any():
        names, values = grid.places[:1, 1:], grid.places[1:, :-1]  # the values have no corner to their left
        grid = Grid(grid.sheet, np.vstack([names, values]))
    return Table(region, [title, *captions], [points(grid, field)])


def _entitle(table: Table, tables: list[Table], solver: Solver) -> None:
    """Say what an untitled matrix holds: by the nearest caption, else by its sheet, else by the remarks."""
    sheet = table.region.sheet
    matrices = [block for block in table.blocks if block.is_matrix]
    if any(block.cells.area.overlaps(area) for block in matrices for area in solver.variables):
        table.signs_of_plan += 3
    if any(block.field for block in matrices):
        return
    said = [text for text in [*table.captions, sheet.name] if _titles(text) or speaks_of_plan(text)]
    nearest = said[0] if said else ""
    table.signs_of_plan += bool(matrices) and speaks_of_plan(nearest)
    titles = _titles(nearest)
    is_alone = sum(block.is_matrix for other in tables for block in other.blocks) == 1
    if is_alone and not field_named(nearest):
        titles = [title for title in titles if title in MAIN]
    said += [text for other in tables if other.region.sheet is sheet for text in _remarks(other)]
    hints = [text for text in said if "profit" in _titles(text)]
    if sheet.name in solver.maximised:
        hints.append("Solver maximises")
    table.title = titles[0] if titles else "profit" if hints else ""
    for block in matrices:
        block.field = table.title
    if table.title == "profit" and "cost" in titles:
        table.notes.append(doubt(f"{nearest!r:.60} speaks of both profit and cost."))
    elif table.title == "cost" and hints:
        table.notes.append(
            doubt(f"The table is titled as costs, though the sheet also says {hints[0]!r:.60}.")
        )


def _titles(text: str) -> list[str]:
    field = field_named(text)
    return [field] if field and FIELDS[field].over == "route" else fields_mentioned(text)


def _remarks(table: Table) -> list[str]:
    """Return the text in a region that neither names a point nor heads a line or a table of numbers."""
    cells = table.region[:100]
    texts = [wording(cell) for cell in cells[cells.kinds == Kind.TEXT]]
    if cells.is_amount.sum(axis=1).max() <= 1 and all(block.is_matrix for block in table.blocks):
        return texts
    heads = {cell.text for block in table.blocks for names in block.names for cell in names or ()}
    heads |= {word for line, word in table.spare if line.is_amount.sum() > 1}
    return [text for text in texts if text not in heads and text not in table.captions]
