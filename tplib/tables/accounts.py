"""Accounting for every number of a file: each is used, or reported."""

from collections.abc import Iterator, Sequence

import numpy as np

from ..core.numbers import Array, listing
from .areas import letters
from .blocks import Block, Section, spellings
from .cells import CellRange, Worksheet
from .choosing import Offer, ambiguous
from .errors import POINTING, Note, doubt
from .position import CLOSE
from .regions import are_indices
from .values import Kind
from .words import SIDES, wording


def account(tables: list[Section], offers: list[Offer], used: list[Block], is_pointed: bool) -> list[Note]:
    """Return the notes of the tables that are used, and say where numbers stand that are not."""
    taken = _taken(tables, used)
    chosen = next((block for block in used if block.is_matrix), None)
    notes, unused = list[Note](), list[str]()
    for table in tables:
        is_taken = taken[table.region.sheet]
        is_used = bool(is_taken[table.region.places].any())
        if not is_pointed:  # whoever points has seen the sheet
            notes += _on_use(table, tables, used)
            if chosen and table.signs_of_plan:
                notes += _unshipped(table, chosen)
            elif chosen:
                notes += _on_rivals(table, offers, chosen, tables, is_taken)
            notes += _passed_over(table, used, is_used)
        unused += _unused(table, is_taken, is_used)
    for block in used:
        notes += _hidden(block.cells if block.also is None else block.also)
        notes += _overrun(block.cells) if block.is_pointed else []
    return [*notes, Note(f"Not used: {listing(unused, most=12)}.")] if unused else notes


def _taken(tables: list[Section], used: list[Block]) -> dict[Worksheet, Array]:
    """Mark the cells of each sheet that give a value or a name."""
    taken = {table.region.sheet: np.zeros(len(table.region.sheet.kinds), bool) for table in tables}
    for block in [block for block in used if block.cells.sheet in taken]:
        sheet = block.cells.sheet
        names = [cell.place for cell in block.name_cells if cell.sheet is sheet]
        taken[sheet][block.cells.places] = taken[sheet][names] = True
        if block.also is not None:
            taken[sheet][block.also.places] = True
    return taken


def _on_use(table: Section, tables: list[Section], used: list[Block]) -> list[Note]:
    """Return a table's own notes if it is used, and the doubts that go with a table of shipments."""
    own = [block for block in table.blocks if block in used]
    if not table.signs_of_plan:
        return table.notes if own else []
    if any(block.is_matrix for block in own):
        has_rival = any(other.matrices and other is not table for other in tables)
        seems = doubt(f"The table {table} is used, though it seems to hold shipments.", POINTING)
        return [*table.notes, seems] if has_rival else table.notes
    totals = doubt(f"A margin is taken from the totals of {table}, which seems to hold shipments.", POINTING)
    return [totals] if any(block.is_weak for block in own) else []


def _on_rivals(
    table: Section, offers: list[Offer], chosen: Block, tables: list[Section], taken: Array
) -> list[Note]:
    """An untitled table beside the chosen one may be a piece of it, or the one that was meant."""
    notes = []
    for offer in [offer for offer in offers if offer.block in table.matrices and not offer.block.field]:
        cells = offer.block.cells
        if cells.is_amount.sum() <= 2 or taken[cells.places].any():
            continue
        is_other = bool(chosen.field) and cells.shape == chosen.cells.shape
        if not (table.captions and (is_other or offer.is_minor)):
            home = [other for other in tables if other.region.area.overlaps(chosen.cells.area)]
            raise ambiguous(chosen.cells.sheet.title, "it has more than one table", [*home, table])
        notes.append(doubt(f"The table {table} is not used.", POINTING))
    return notes


def _unused(table: Section, taken: Array, is_used: bool) -> Iterator[str]:
    """Yield the place and the word of each part of a table that has numbers which are not yet taken, and take them."""
    region = table.region
    if is_used:
        parts = [*table.spare, *((block.cells, block.field) for block in table.blocks), (region, "")]
    else:
        parts = [(region, table.captions[0] if table.captions else wording(region[0].filled()[0]))]
    for cells, word in [part for part in parts if part[0].sheet is region.sheet]:
        left = cells[cells.is_amount & ~taken[cells.places]]
        if len(left):
            around = region.sheet.within(left.area)
            where = f"part of {left.area}" if (around.is_amount & taken[around.places]).any() else left.area
            yield f"{where} ({word:.40})" if word else str(where)
            taken[left.places] = True


def _overrun(cells: CellRange) -> list[Note]:
    """Point out the only pointed row that goes on: its cells may have slipped to the right."""
    area = cells.area
    beyond = cells.sheet.within(area._replace(left=area.right + 1, right=area.right + 1))
    if len(beyond) < 2 or beyond.is_filled.sum() != 1 or not beyond.is_number.any():
        return []
    return [doubt(f"The {beyond.filled()[0].cited} stands just beyond {area}. Has its row a cell too many?")]


def _hidden(cells: CellRange) -> list[Note]:
    """A hidden line may be one that its author meant to take out."""
    area, hidden = cells.area, cells.sheet.hidden
    lines = [f"row {k}" for k in _between(hidden.rows, area.top, area.bottom)]
    lines += [f"column {letters(k)}" for k in _between(hidden.columns, area.left, area.right)]
    if not lines:
        return []
    where = listing(lines, most=6)
    return [doubt(f"What is hidden in {where} is read too. Delete it if it does not belong.")]


def _between(runs: Sequence[range], first: int, last: int) -> Iterator[int]:
    """Clip each run before counting through it: one may hide a million rows."""
    for run in runs:
        yield from range(max(run.start, first), min(run.stop, last + 1))


def _passed_over(table: Section, used: list[Block], is_used: bool) -> list[Note]:
    """Point out bare numbers, and a second set of supplies or demands that differs from the first."""
    region = table.region
    is_bare = region.is_amount.sum() > 1 and not (region.kinds == Kind.TEXT).any()
    if is_bare and not is_used and not table.signs_of_plan:
        return [doubt(f"The numbers in {region.area} are not used.")]
    for block in [block for block in table.blocks if block.field in SIDES and not block.is_weak]:
        taken = [other.cells.numbers for other in used if other.field == block.field]
        if taken and block not in used and sorted(taken[0].flat) != sorted(block.cells.numbers.flat):
            return [doubt(f"Another {block.field} stands in {block.cells.area}, and is not used.", POINTING)]
    return []


def _unshipped(plan: Section, costs: Block) -> list[Note]:
    """A row of the costs that the table of shipments lacks is more likely a result than a source."""
    for block in plan.matrices:
        if set() < spellings(block.names[0]) < spellings(costs.names[0]):
            return [doubt(f"The table {plan} has fewer sources than {costs.cells.area}.", POINTING)]
    return []


def shortage(used: list[Block]) -> list[Note]:
    """Too little supply may be the sign of a slip: a total in the place of a demand, or a table turned round."""
    margins = {block.field: block for block in used if block.field in SIDES}
    if len(margins) < 2:
        return []
    supply, demand = (margins[side].cells[:, -1] for side in SIDES)
    total, (*others, last) = supply.numbers.sum(), demand.numbers.tolist()
    if total >= sum(others) + last - 1e-9:
        return []
    is_near = last == total or (len(others) > 1 and max(sum(others), (1 - CLOSE) * total) <= last <= total)
    if others and last > max(others) and is_near:
        return [doubt(f"The demand {demand.at(-1).cited} looks like a total. Is a cell missing?")]
    if all(block.is_guess for block in margins.values()):
        return [
            doubt("Supply falls short. If the sources are the columns, call the margins Supply and Demand.")
        ]
    return []


def counting(used: list[Block]) -> list[Note]:
    """A margin of 1, 2, 3 beside a far larger one is more likely the points' numbers."""
    margins = [block for block in used if block.field in SIDES]
    largest = max((block.cells.numbers.sum() for block in margins), default=0)
    return [
        doubt(f"The {block.field} in {block.cells.area} counts 1, 2, …, as names do.", POINTING)
        for block in margins
        if 10 * block.cells.numbers.sum() < largest and are_indices(block.cells[:, 0])
    ]
