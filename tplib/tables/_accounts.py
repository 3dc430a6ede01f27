"""Accounting for every number of a file: each is used, or reported."""

import numpy as np

from ..core.numbers import Array, listing
from ._blocks import Block, Table
from ._choosing import Offer, ambiguous, spellings
from ._regions import are_indices
from ._words import SIDES, wording
from .areas import letters
from .cells import Grid
from .errors import POINTING, Note, doubt
from .values import Kind


def account(tables: list[Table], offers: list[Offer], used: list[Block], is_pointed: bool) -> list[Note]:
    """Return the notes of the tables that are used, and say where numbers stand that are not."""
    sheets = {table.region.sheet for table in tables} | {block.cells.sheet for block in used}
    is_taken = {sheet: np.zeros(len(sheet.kinds), bool) for sheet in sheets}
    for block in used:
        taken = is_taken[block.cells.sheet]
        taken[block.cells.places] = True
        taken[[cell.place for names in block.names for cell in names or ()]] = True
        if block.also is not None:
            taken[block.also.places] = True

    notes, unused = [], []
    matrices = [block for block in used if block.is_matrix]
    for table in tables:
        taken, region = is_taken[table.region.sheet], table.region
        is_used = bool(taken[region.places].any())
        own = [block for block in table.blocks if block in used]
        is_lender = table.signs_of_plan and not any(block.is_matrix for block in own)
        if own and not is_pointed and not is_lender:
            notes += table.notes
        has_rival = any(offer.block.is_matrix and offer.table is not table for offer in offers)
        if own and table.signs_of_plan and has_rival and not is_lender and not is_pointed:
            notes.append(doubt(f"The table {table} is used, though it seems to hold shipments.", POINTING))
        if is_lender and any(block.is_weak for block in own):
            notes.append(
                doubt(
                    f"A margin is taken from the totals of {table}, which seems to hold shipments.", POINTING
                )
            )
        if is_lender and matrices and not is_pointed:
            notes += _unshipped(table, matrices[0])
        rivals = [
            offer
            for offer in offers
            if offer.table is table and offer.block.is_matrix and not offer.block.field
        ]
        if matrices and not is_pointed:
            notes += [_left_out(offer, matrices[0], tables) for offer in rivals if _is_left_out(offer, taken)]
        if not is_pointed:
            notes += _passed_over(table, used, is_used)
        if is_used:
            parts = [*table.spare, *((block.cells, block.field) for block in table.blocks), (region, "")]
        else:
            parts = [(region, table.captions[0] if table.captions else wording(region[0].filled()[0]))]
        for cells, word in parts:
            left = cells[cells.is_amount & ~taken[cells.places]]
            if len(left):
                unused.append(f"{left.area} ({word:.40})" if word else str(left.area))
                taken[left.places] = True
    if not is_pointed:
        notes += _shortage(used) + _counting(used)
    notes += [note for block in used for note in _hidden(block.cells if block.also is None else block.also)]
    if unused:
        notes.append(Note(f"Not used: {listing(unused, most=12)}."))
    return notes


def _hidden(cells: Grid) -> list[Note]:
    """A hidden line may be one that its author meant to take out."""
    area, hidden = cells.area, cells.sheet.hidden
    rows = [
        f"row {k}"
        for run in hidden.rows
        for k in range(max(run.start, area.top), min(run.stop, area.bottom + 1))
    ]
    columns = [
        f"column {letters(k)}"
        for run in hidden.columns
        for k in range(max(run.start, area.left), min(run.stop, area.right + 1))
    ]
    if not rows + columns:
        return []
    return [
        doubt(
            f"What is hidden in {listing(rows + columns, most=6)} is read too. Delete it if it does not belong."
        )
    ]


def _passed_over(table: Table, used: list[Block], is_used: bool) -> list[Note]:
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


def _unshipped(plan: Table, costs: Block) -> list[Note]:
    """A row of the costs that the table of shipments lacks is more likely a result than a source."""
    for block in [block for block in plan.blocks if block.is_matrix]:
        if set() < spellings(block.names[0]) < spellings(costs.names[0]):
            return [doubt(f"The table {plan} has fewer sources than {costs.cells.area}.", POINTING)]
    return []


def _shortage(used: list[Block]) -> list[Note]:
    """Too little supply may be the sign of a slip: a total in the place of a demand, or a table turned round."""
    margins = {block.field: block for block in used if block.field in SIDES}
    if len(margins) < 2:
        return []
    supply, demand = (margins[side].cells[:, -1] for side in SIDES)
    total, (*others, last) = supply.numbers.sum(), demand.numbers.tolist()
    if total >= sum(others) + last - 1e-9:
        return []
    is_near = last == total or (len(others) > 1 and max(sum(others), 0.8 * total) <= last <= total)
    if others and last > max(others) and is_near:
        cell = demand.at(-1)
        return [
            doubt(
                f"The demand {cell.text} in row {cell.row}, column {cell.column} looks like a total. Is a cell missing?"
            )
        ]
    if all(block.is_guess for block in margins.values()):
        return [
            doubt("Supply falls short. If the sources are the columns, call the margins Supply and Demand.")
        ]
    return []


def _counting(used: list[Block]) -> list[Note]:
    """A margin of 1, 2, 3 beside a far larger one is more likely the points' numbers."""
    margins = [block for block in used if block.field in SIDES]
    largest = max((block.cells.numbers.sum() for block in margins), default=0)
    return [
        doubt(f"The {block.field} in {block.cells.area} counts 1, 2, …, as names do.", POINTING)
        for block in margins
        if 10 * block.cells.numbers.sum() < largest and are_indices(block.cells[:, 0])
    ]


def _is_left_out(offer: Offer, taken: Array) -> bool:
    cells = offer.block.cells
    return not offer.table.signs_of_plan and cells.is_amount.sum() > 2 and not taken[cells.places].any()


def _left_out(offer: Offer, chosen: Block, tables: list[Table]) -> Note:
    """An untitled table beside the chosen one may be a piece of it, or the one that was meant."""
    is_other = bool(chosen.field and offer.table.captions) and offer.block.cells.shape == chosen.cells.shape
    if not (is_other or (offer.is_minor and offer.table.captions)):
        home = [table for table in tables if table.region.area.overlaps(chosen.cells.area)]
        raise ambiguous(chosen.cells.sheet.title, "it has more than one table", [*home, offer.table])
    return doubt(f"The table {offer.table} is not used.", POINTING)
