"""Accounting for every number of a file: each is used, or reported."""

import numpy as np

from ..core.numbers import Array, listing
from ._blocks import Block, Table
from ._choosing import Offer, ambiguous
from ._words import wording
from .errors import POINTING, Note, doubt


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
        is_used = taken[region.places].any()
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
        rivals = [
            offer
            for offer in offers
            if offer.table is table and offer.block.is_matrix and not offer.block.field
        ]
        if matrices and not is_pointed:
            notes += [_left_out(offer, matrices[0], tables) for offer in rivals if _is_left_out(offer, taken)]
        if is_used:
            parts = [*table.spare, *((block.cells, block.field) for block in table.blocks), (region, "")]
        else:
            parts = [(region, table.captions[0] if table.captions else wording(region[0].filled()[0]))]
        for cells, word in parts:
            left = cells[cells.is_amount & ~taken[cells.places]]
            if len(left):
                unused.append(f"{left.area} ({word:.40})" if word else str(left.area))
                taken[left.places] = True
    if unused:
        notes.append(Note(f"Not used: {listing(unused, most=12)}."))
    return notes


def _is_left_out(offer: Offer, taken: Array) -> bool:
    cells = offer.block.cells
    return not offer.table.signs_of_plan and cells.is_amount.sum() > 2 and not taken[cells.places].any()


def _left_out(offer: Offer, chosen: Block, tables: list[Table]) -> Note:
    """An untitled table beside the chosen one may be a piece of it, or the one that was meant."""
    is_other = bool(chosen.field and offer.table.captions) and offer.block.cells.shape == chosen.cells.shape
    is_list = offer.block.names[1] is not None and len(offer.table.blocks) > 1 and chosen.field
    if not (is_other or is_list or offer.is_minor and offer.table.captions):
        home = [table for table in tables if table.region.area.overlaps(chosen.cells.area)]
        raise ambiguous(chosen.cells.sheet.title, "it has more than one table", [*home, offer.table])
    return doubt(f"The table {offer.table} is not used.", POINTING)
