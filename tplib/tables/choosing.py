"""From all the blocks that a file offers to the model, and to one block for each of its fields."""

from typing import NamedTuple

import numpy as np

from ..core.numbers import listing
from ..models import MODELS, Bottleneck, MaxProfit, MinCost, Problem
from .blocks import Block, Section
from .errors import POINTING, TableError, choice
from .words import MAIN, SIDES

_LEVELS = {"alpha", "beta"}


class Offer(NamedTuple):
    """A block in its table. A minor matrix is a remark or a list's further column: small, and of no fitting size."""

    block: Block
    table: Section
    is_minor: bool

    @property
    def is_serious(self) -> bool:
        return not self.is_minor and not self.table.signs_of_plan and not self.block.is_weak


def offers_of(tables: list[Section], given: dict[str, int | None]) -> list[Offer]:
    """Return every block of every table."""
    blocks = [(block, table) for table in tables for block in table.blocks]
    lengths = {*given.items(), *((block.side, len(block.cells)) for block, _ in blocks if not block.is_weak)}
    largest = max((block.cells.places.size for block, _ in blocks if block.is_matrix), default=0)

    def is_minor(block: Block) -> bool:
        m, n = block.cells.shape
        fits = {("supply", m), ("demand", n)} <= lengths
        return block.is_matrix and block.field in MAIN and 2 * m * n <= largest and not fits

    return [Offer(block, table, is_minor(block)) for block, table in blocks]


def fitting(offers: list[Offer], pointed: set[str], name: str) -> type[Problem]:
    """Return `MinCost` or `MaxProfit` for a single table, and otherwise the one model that has these blocks."""
    titles = _titles(offers, pointed)
    if len(titles - {*SIDES}) <= 1:
        return MaxProfit if "profit" in titles else Bottleneck if "time" in pointed else MinCost
    titles |= {side for side in SIDES if f"{side}_range" not in titles}
    fits = [title for title, model in MODELS.items() if titles - _LEVELS == model.kinds().keys() - _LEVELS]
    if "ThreeCriteria" in fits:  # FlexibleBudget has the same blocks, and must be asked for by name
        return MODELS["ThreeCriteria"]
    if len(fits) != 1:
        fits = fits or (["MinCost", "MaxProfit"] if "profit" in titles else [])
        raise TableError(
            f"{name} has the blocks {listing(sorted(titles - {''}))}.",
            choice("Say which model they are for with", "kind", fits),
            POINTING,
        )
    return MODELS[fits[0]]


def _titles(offers: list[Offer], pointed: set[str]) -> set[str]:
    """Return the fields that the file seems to give. A matrix that is pointed at stands for any first table."""
    serious = [offer for offer in offers if offer.is_serious]
    if not any(offer.block.is_matrix for offer in serious):
        serious += [offer for offer in offers if offer.block.is_matrix and not offer.is_minor]
    titles = {offer.block.field for offer in serious}
    titles = (titles - {*MAIN} if pointed & {*MAIN} else titles) | pointed
    return titles - {""} if titles & {*MAIN} - {""} else titles


def matrix_for(field: str, model: type[Problem], offers: list[Offer], name: str) -> Offer | None:
    """Return the matrix with this title; else, for a model's first table, one that no other field claims."""
    kinds = model.kinds()
    titles = {field, "sd"} if field == "cost_sd" else {field}
    if field in MAIN:
        titles |= {title for title in MAIN if title not in kinds}
    found = [offer for offer in offers if offer.block.is_matrix and offer.block.field in titles]
    if field != next(iter(kinds)):
        found = [offer for offer in found if offer.is_serious or offer.block.field == field]

    def rank(offer: Offer) -> tuple[bool, int, bool]:
        return offer.is_minor, offer.table.signs_of_plan, offer.block.field != field

    best = [offer for offer in found if rank(offer) == min(map(rank, found))]
    if any(not _is_copy(offer.block, best[0].block) for offer in best):
        raise ambiguous(name, f"several tables could give the {field}", [offer.table for offer in best])
    return best[0] if best else None


def lists_for(field: str, offers: list[Offer], home: Section | None, length: int | None) -> list[Offer]:
    """Return the blocks that give a field with one value per point. They will have to agree."""
    found = [offer for offer in offers if offer.block.field == field]
    found = found or [
        offer for offer in offers if offer.block.field in (field.removesuffix("_range"), f"{field}_range")
    ]
    at_home = [offer for offer in found if offer.table is home]
    own = [offer for offer in at_home if not offer.block.is_weak]
    serious = [offer for offer in found if offer.is_serious and offer.table is not home]
    fitting_ones = [offer for offer in found if length in (None, len(offer.block.cells))]
    strong = [offer for offer in fitting_ones if not offer.block.is_weak]
    return own + serious or strong or at_home or fitting_ones[:1]


def ambiguous(name: str, reason: str, tables: list[Section]) -> TableError:
    """Return the error that says which tables were found, and where."""
    tables = list(dict.fromkeys(tables))
    sheets = list(dict.fromkeys(table.region.sheet.name for table in tables))
    remedies = [choice("Choose a sheet with", "sheet", sheets[:8])] if len(sheets) > 1 else []
    # Offer them only if each is a matrix of costs. Otherwise one of them is likely to have been misread.
    matrices = [block for table in tables if not table.signs_of_plan for block in table.matrices]
    are_alike = len({(*map(bool, block.names), min(block.cells.shape) > 1) for block in matrices}) == 1
    readings = [{"cost": block.cells.area} for block in matrices if are_alike]
    reason = f"{name} is ambiguous: {reason}: {listing([*map(str, tables)])}."
    return TableError(reason, *remedies, POINTING, readings=readings)


def _is_copy(block: Block, other: Block) -> bool:
    if block is other:
        return True
    texts = [[cell.text for cell in one.name_cells] for one in (block, other)]
    is_alike = np.array_equal(block.cells.kinds, other.cells.kinds)
    return texts[0] == texts[1] and is_alike and np.array_equal(block.cells.numbers, other.cells.numbers)
