"""What the words round a matrix say that it holds, and what follows for the model."""

from collections.abc import Mapping
from itertools import product

from ..models import MinCost, Problem
from .blocks import Block, Section
from .errors import Note, choice, doubt
from .values import Kind
from .words import FIELDS, MAIN, field_named, fields_mentioned, speaks_of_bottleneck, speaks_of_plan, wording
from .workbooks import Solver

_NAMING = choice("Name the model with", "kind", ["MinCost", "MaxProfit"])


def entitle(table: Section, tables: list[Section], solver: Solver) -> None:
    """Say what an untitled matrix holds: by the nearest caption, else by its sheet, else by the remarks."""
    if any(block.cells.area.overlaps(area) for block, area in product(table.matrices, solver.variables)):
        table.signs_of_plan += 3  # more than any words and sums together
    if table.blocks and all(block.field for block in table.blocks):
        return
    said = [*table.captions, table.region.sheet.name]
    nearest = next((text for text in said if _titles(text) or speaks_of_plan(text)), "")
    table.signs_of_plan += bool(table.matrices) and speaks_of_plan(nearest)
    titles = _titles(nearest)
    if sum(len(other.matrices) for other in tables) == 1 and not field_named(nearest):
        titles = [title for title in titles if title in MAIN]
    hint = _hint_of_profit(table, tables, solver)
    table.title = titles[0] if titles else "profit" if hint else ""
    for block in table.matrices:
        block.field = table.title
    if {"profit", "cost"} <= set(titles):
        table.notes.append(doubt(f"{nearest[:60]!r} speaks of both profit and cost.", _NAMING))
    elif table.title == "cost" and hint:
        table.notes.append(doubt(f"The table is titled as costs, though the sheet also says {hint[:60]!r}."))


def _hint_of_profit(table: Section, tables: list[Section], solver: Solver) -> str:
    """Return the first words on a table's sheet that speak of profit, or ""."""
    sheet = table.region.sheet
    remarks = [text for other in tables if other.region.sheet is sheet for text in _remarks(other)]
    first = next(other for other in tables if other.region.sheet is sheet)
    if first.matrices:  # what stands above its own caption is the title of all the tableaux
        remarks += first.captions[1:]
    settings = ["Solver maximises"] if sheet.name in solver.maximised else []
    return next(
        (text for text in [*table.captions, sheet.name, *remarks, *settings] if "profit" in _titles(text)), ""
    )


def _titles(text: str) -> list[str]:
    field = field_named(text)
    return [field] if field and FIELDS[field].over == "route" else fields_mentioned(text)


def _remarks(table: Section) -> list[str]:
    """Return the text in a region that neither names a point nor heads a line or a table of numbers."""
    cells = table.region[:100]
    texts = [wording(cell) for cell in cells[cells.kinds == Kind.TEXT]]
    if cells.is_amount.sum(axis=1).max() <= 1 and all(block.is_matrix for block in table.blocks):
        return texts
    heads = {cell.text for block in table.blocks for cell in block.name_cells}
    heads |= {word for line, word in table.spare if line.is_amount.sum() > 1}
    return [text for text in texts if text not in heads and text not in table.captions]


def fields_pointed_at(pointed: Mapping[str, Block], tables: list[Section]) -> set[str]:
    """Return the fields that are pointed at. What is pointed at as the costs may be called profits in the sheet."""
    if "cost" in pointed and _title_at(pointed["cost"], tables) == "profit":
        return pointed.keys() - {"cost"} | {"profit"}
    return set(pointed)


def _title_at(block: Block, tables: list[Section]) -> str:
    titles = (table.title for table in tables if table.region.area.overlaps(block.cells.area))
    return next(filter(None, titles), "") if block.is_pointed else block.field


def on_model(model: type[Problem], first: Block, tables: list[Section], is_named: bool) -> list[Note]:
    """Say so if the title of the first table decides the model, or is at odds with it."""
    title, is_maximised = _title_at(first, tables), next(iter(model.kinds().values())).maximised
    if title == "profit" and is_maximised:
        return [Note("The table speaks of profit, so it is maximised.")]
    if title == "profit":
        remedy = choice("To maximise it, use", "kind", ["MaxProfit"])
        return [doubt(f"The table speaks of profit, but {model.__name__} minimises it.", remedy)]
    if title and is_maximised:
        return [doubt(f"The table speaks of {title}, but {model.__name__} maximises it.")]
    if is_named or model is not MinCost or title not in ("time", ""):
        return []
    # Times may be summed like costs. A sheet that speaks of minimising them more likely means the longest.
    corner = first.cells.sheet.grid[:50, :50]
    texts = [corner.sheet.name, *map(wording, corner[corner.kinds == Kind.TEXT])]
    is_doubt = any(map(speaks_of_bottleneck, texts))
    remedy = choice("To make the longest time least, use", "kind", ["Bottleneck"])
    note = Note("The table speaks of time, and the sum of time × amount is minimised.", (remedy,), is_doubt)
    return [note] if title or is_doubt else []
