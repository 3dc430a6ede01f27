"""Splitting a sheet into titled blocks, and reading each."""

from dataclasses import dataclass, field
from typing import Any

from ..core.errors import InputError
from ._cells import OVER, Cell, Row, field_of, filled, number, words
from ._lists import points, route_list
from ._rows import Block, is_amount
from ._tableau import Lengths, tableau

MARGINS = ("supply", "demand")


@dataclass
class Section:
    """A field's name (None above the first title), the row of its title, and the rows under that."""

    name: str | None
    title: Row
    rows: list[Row] = field(default_factory=list)

    @property
    def beside(self) -> Row:
        """The cells that follow the title in its own row."""
        return filled(self.title)[1:]


def sheet_field(title: str) -> str | None:
    """Return the field that a sheet is named after."""
    return field_of(Cell(title, title, "", 0, 0))


def sections(rows: list[Row], sheet_title: str) -> list[Section]:
    """Start a section at each row that begins with a field's name."""
    titles = [_title(row, below) for row, below in zip(rows, [*rows[1:], []])]
    # A tableau has a Demand row but no Supply row, so one of the two alone is a margin and no title.
    is_tableau = len({str(title).removesuffix("_range") for title in titles} & {*MARGINS}) == 1
    found = [Section(sheet_field(sheet_title), [])]
    for row, title in zip(rows, titles):
        is_margin = is_tableau and title in MARGINS and len(filled(row)) > 1
        if title and not (is_margin and (found[-1].rows or not found[-1].name)):
            found.append(Section(title, row))
        else:
            found[-1].rows.append(row)
    return [section for section in found if section.rows or section.beside]


def _title(row: Row, below: Row) -> str | None:
    first, *rest = filled(row)
    if rest and below and filled(below)[0].column < first.column:
        return field_of(first) if len(row) == 2 else None  # one of the headings of a wider table
    return field_of(first) or (field_of(row[1]) if len(row) == 2 and first.is_text else None)


def blocks_of(
    found: list[Section], given: dict[str, Any], layout: str | None, notes: list[str]
) -> list[Block]:
    """Read every section. Margins come first, since they tell how much of a matrix is matrix."""
    blocks = [_per_point(section) for section in found if section.name and OVER[section.name] != "route"]
    matrices = [section for section in found if section.name and OVER[section.name] == "route"]
    for section in (section for section in found if section.name is None):
        is_remark = all(sum(not cell.is_text for cell in filled(row)) < 2 for row in section.rows)
        matrices = matrices if matrices and is_remark else [section, *matrices]
    for section in sorted(matrices, key=lambda section: -len(section.rows)):  # one with margins is longest
        rows = _with_title_row(section)
        known: Lengths = {
            side: len(values) if hasattr(values, "__len__") else None
            for name, values in [*((block.field, block.values) for block in blocks), *given.items()]
            if (side := name.removesuffix("_range")) in MARGINS
        }
        blocks += route_list(rows, notes) or tableau(rows, section.name or "", known, layout, notes)
    return blocks


def _with_title_row(section: Section) -> list[Row]:
    """A title may stand in the corner of its table. It then counts as blank, but keeps its text as a sign."""
    if not section.beside:
        return section.rows
    title = filled(section.title)[0]
    is_corner = bool(section.rows) and filled(section.rows[0])[0].column <= title.column
    blank = title._replace(value=None, raw=title.raw if is_corner else "")
    return [[blank if cell is title else cell for cell in section.title], *section.rows]


def _per_point(section: Section) -> Block:
    name, beside, rows = str(section.name), section.beside, list(section.rows)
    while rows and len(cells := filled(rows[-1])) == 1 and len(words(cells[0])) > 2:
        rows.pop()  # a note under the table
    are_names_beside = rows and len(filled(rows[0])) >= len(beside) > 1 and is_amount(rows[0][-1])
    if beside and all(map(is_amount, beside)) and not are_names_beside:
        if stray := [row for row in rows if 2 * sum(map(is_amount, row)) >= len(filled(row)) > 1]:
            raise InputError(f"{stray[0][0].place} starts a row that is in no block; is a title misspelt?")
        rows = [beside]
    elif beside and rows:  # names, or headings such as low and high
        rows = _with_title_row(Section(name, section.title, rows))
        if len(rows[1]) < len(rows[0]):
            rows[0] = beside
    if not rows:
        raise InputError(f"{(section.title or section.rows[0])[0].place}: the block {name} has no numbers.")
    if name in ("alpha", "beta") and len(rows) == 1 and len(cells := filled(rows[0])) == 1:
        return Block(name, number(cells[0], name), cells[0].place)
    return points(
        rows, name, name.endswith("range") or any(words(cell) in (["low"], ["min"]) for cell in beside)
    )
