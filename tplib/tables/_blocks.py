"""Splitting a sheet into titled blocks."""

from dataclasses import dataclass, field
from typing import Any

from .._errors import InputError
from ..models import MODELS
from ._cells import Cell, Row, filled, interval_of, margin_side, number, words
from ._layouts import HEADINGS, Block, points, route_list, tableau

# What each title is given for: "route", "source", "destination" or "all".
OVER = {name: kind.over for model in reversed(MODELS.values()) for name, kind in model._kinds().items()} | {
    "alpha": "source"
}
_ALIASES = {
    "costs": "cost", "unit_cost": "cost", "unit_costs": "cost", "times": "time", "means": "mean", "std": "sd",
    "standard_deviation": "sd", "sigma": "sd", "preferences": "preference", "supplies": "supply", "demands": "demand",
    "supply_ranges": "supply_range", "demand_ranges": "demand_range", "α": "alpha", "β": "beta",
}  # fmt: skip


def field_of(cell: Cell) -> str | None:
    """Return the field that a cell names, if it names one."""
    title = "_".join(words(cell))
    return title if title in OVER else _ALIASES.get(title)


@dataclass
class Section:
    """A title (None above the first), and the rows under it."""

    name: str | None
    title: Row
    rows: list[Row] = field(default_factory=list)


def sections(rows: list[Row], sheet_title: str) -> list[Section]:
    """Start a section at each row that begins with a field's name."""
    titles = [
        field_of(filled(row)[0]) or (field_of(row[1]) if len(row) == 2 and row[0].is_text else None)
        for row in rows
    ]
    sides = {
        title.split("_")[0]
        for title in titles
        if title and title.split("_")[0] in ("supply", "demand") and not title.endswith("sd")
    }
    are_margin_rows = len(sides) == 1
    found = [Section(field_of(Cell(sheet_title, sheet_title or None, "", 0, 0)), [])]
    for row, title, below in zip(rows, titles, [*rows[1:], None]):
        is_header = (
            title in ("supply", "demand")
            and len(filled(row)) > 3
            and any(cell.is_text and not interval_of(cell) for cell in filled(row)[1:])
            and below
            and len(below) > len(row)
        )
        is_margin = (
            title in ("supply", "demand")
            and len(filled(row)) > 1
            and are_margin_rows
            and (found[-1].rows or not found[-1].name)
        )
        if title and not is_margin and not is_header:
            found.append(Section(title, row))
        else:
            found[-1].rows.append(row)
    return [section for section in found if section.rows or len(filled(section.title)) > 1]


def blocks_of(
    found: list[Section], given: dict[str, Any], layout: str | None, notes: list[str]
) -> list[Block]:
    """Read every section. Margins come first, since they tell how much of a matrix is matrix."""
    blocks = [_per_point(section) for section in found if section.name and OVER[section.name] != "route"]
    lengths: dict[str, int | None] = {}
    for name, values in [*((block.field, block.values) for block in blocks), *given.items()]:
        if name.removesuffix("_range") in ("supply", "demand"):
            lengths[name.removesuffix("_range")] = len(values) if hasattr(values, "__len__") else None
    matrices = [section for section in found if section.name and OVER[section.name] == "route"]
    for section in found:
        if section.name is None:
            most = max(sum(not cell.is_text for cell in filled(row)) for row in section.rows)
            if most > 1 or not matrices:  # not merely a title or a note
                matrices.insert(0, section)
    # A matrix with margins goes before those without.
    for section in sorted(matrices, key=lambda section: -len(section.rows)):
        rows = [section.title, *section.rows] if len(filled(section.title)) > 1 else section.rows
        if section.title and rows[0] is section.title:
            place = section.title.index(filled(section.title)[0])
            is_header = len(section.rows) > 0 and (
                section.rows[0][place].value is not None or any(cell.is_text for cell in rows[0][place + 1 :])
            )
            rows[0] = [
                cell._replace(value="\\" if is_header else None, raw="\\") if k == place else cell
                for k, cell in enumerate(rows[0])
            ]
        new = route_list(rows, field_of, OVER, notes) or tableau(
            rows, section.name or "", dict(lengths), layout, notes
        )
        lengths |= {block.field: len(block.values) for block in new if block.field in ("supply", "demand")}
        blocks += new
    return blocks


def _per_point(section: Section) -> Block:
    name, cells = str(section.name), filled(section.title)[1:]
    rows = section.rows
    if (
        cells
        and all(cell.is_number or interval_of(cell) for cell in cells)
        and (
            not rows
            or len(filled(rows[0])) < len(cells)
            or name in ("alpha", "beta")
            or not any(cell.is_number for cell in rows[0])
        )
    ):
        for row in rows:  # the values stood beside the title, so only remarks may follow
            if (
                sum(cell.is_number for cell in row) > sum(cell.is_text for cell in row) - 1
                and len(filled(row)) > 1
            ):
                raise InputError(
                    f"{row[0].place} starts a row that belongs to no block; check the spelling of its title."
                )
        rows = [cells]
    elif cells and not _heads_columns(cells):
        rows = [
            [filled(section.title)[0]._replace(value=None), *cells]
            if rows and len(rows[0]) > len(cells)
            else cells,
            *rows,
        ]
    while (
        len(rows) > 1
        and len(filled(rows[-1])) == 1
        and filled(rows[-1])[0].is_text
        and len(words(filled(rows[-1])[0])) > 2
    ):
        rows = rows[:-1]  # a note under the table
    if not rows:
        raise InputError(f"{section.title[0].place}: the block {name} has no numbers.")
    if name in ("alpha", "beta") and len(rows) == 1 and len(filled(rows[0])) == 1:
        return Block(name, number(filled(rows[0])[0], name), rows[0][0].place)
    is_range = name.endswith("range") or any(words(cell)[:1] in (["low"], ["min"]) for cell in cells)
    return points(rows, name, is_range)


def _heads_columns(cells: Row) -> bool:
    return all(margin_side(cell) or field_of(cell) or " ".join(words(cell)) in HEADINGS for cell in cells)
