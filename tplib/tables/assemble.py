"""From the chosen blocks to a problem: their values, in one order."""

from collections.abc import Collection
from dataclasses import replace
from itertools import product
from typing import Any

import numpy as np

from ..core.checks import table_size
from ..core.errors import InputError
from ..core.labels import order_of, spelling
from ..core.numbers import Array, counted, listing
from ..models import MODELS, Problem
from .blocks import Block, Section, check, check_units, clock_times, spellings, texts_of, values_of
from .cells import Cell, CellRange
from .choosing import Offer, ambiguous, lists_for, matrix_for
from .errors import POINTING, Note, Remedy, Setting, TableError, choice
from .values import Kind
from .words import SIDES, side_of

_SPREADS = {"mean": "sd", "cost": "cost_sd", "supply": "supply_sd", "demand": "demand_sd"}


class Assembly:
    """The fields of one model, as they are taken from a file.

    Attributes
    ----------
    data : dict
        The values so far.
    names : dict
        The names of the sources and of the destinations, from the first block that has them.
    used : dict
        For each field, the blocks that gave it.
    notes : list of Note
        On how the values were read.
    """

    def __init__(self, model: type[Problem], name: str) -> None:
        self.model, self.name, self.kinds = model, name, model.kinds()
        self.data: dict[str, Any] = {}
        self.names: dict[str, list[str]] = {}
        self.used: dict[str, list[Block]] = {}
        self.shape: dict[str, int] = {}
        self.notes: list[Note] = []
        self.is_turned = False

    @property
    def blocks(self) -> list[Block]:
        """All the blocks that are used."""
        return [block for blocks in self.used.values() for block in blocks]

    def lacks(self, given: Collection[str]) -> list[str]:
        """Return the fields that neither the file nor `given` has."""
        return [field for field in self.kinds if field not in self.data and field not in given]

    def take(self, offers: list[Offer], pointed: dict[str, Block], given: set[str]) -> None:
        """Take each field from where the user points, else from the file, unless it is `given` outright."""
        home: Section | None = None
        for field in [field for field, kind in self.kinds.items() if kind.over == "route"]:
            if field in pointed:
                area = pointed[field].cells.area
                around = [offer.table for offer in offers if offer.block.cells.area.overlaps(area)]
                if around and not home:
                    home = around[0]
                    offers = [offer for offer in offers if offer.table is home or not _has_matrix(offer)]
                self._add(field, self._facing(pointed[field], _margins(offers, pointed)))
                continue
            offer = matrix_for(field, self.model, offers, self.name)
            if offer and (field not in given or not self.names):
                self._add(field, self._facing(offer.block, _margins(offers, pointed)))
                home, offers = home or offer.table, [other for other in offers if other is not offer]
        self._take_lists(offers, pointed, given, home)

    def _take_lists(
        self, offers: list[Offer], pointed: dict[str, Block], given: set[str], home: Section | None
    ) -> None:
        for field, kind in self.kinds.items():
            if kind.over == "route" or field in given:
                continue
            if field in pointed:
                self._add(field, pointed[field])
                continue
            found = lists_for(field, offers, home, self.shape.get(kind.over))
            for offer in found:
                try:
                    self._add(field, offer.block)
                except TableError:
                    if offer is found[0] or not _has_matrix(offer):
                        raise
                    raise ambiguous(
                        self.name, f"several tables give a {field}", [found[0].table, offer.table]
                    ) from None
        margins = [blocks[0] for field, blocks in self.used.items() if side_of(field)]
        if len(margins) == 2:
            _check_margins(*margins)

    def problem(self, given: dict[str, Any], tables: list[Section]) -> Problem:
        """Make the problem. One number stands for a whole table."""
        data, missing = self.data | given, self.lacks(given)
        if missing:
            raise self._lacking(missing, tables)
        tables_first = sorted(
            self.kinds, key=lambda field: self.kinds[field].over != "route" or np.isscalar(data[field])
        )
        first = tables_first[0]
        try:
            size = table_size(first, data[first])
            for field, kind in self.kinds.items():
                if np.isscalar(data[field]) and kind.role not in ("alpha", "level"):
                    data[field] = np.full(kind.shape(*size), data[field])
            names: dict[str, Any] = {f"{side}s": names for side, names in self.names.items()}
            return self.model(**names | data)
        except InputError as error:
            raise TableError(f"{self.name}: {error}") from None

    def _facing(self, block: Block, margins: list[Block]) -> Block:
        """Turn a matrix round if its sources are the columns. One that does not show it follows the one before."""
        if not block.is_pointed and not any(margin.is_pointed for margin in margins):
            self.is_turned = False
        leaning = _leaning(block, margins)
        self.is_turned = leaning > 0 if leaning else self.is_turned
        return block.turned() if self.is_turned else block

    def _add(self, field: str, block: Block) -> None:
        over = self.kinds[field].over
        if block.is_pointed and block.cells.shape == (2, 1) and self.shape.get(over) == 1:
            block = replace(block, cells=block.cells.turned, names=(None,))  # the two ends of the only range
        sides = ("source", "destination") if over == "route" else (over,)
        is_lone = block.cells.places.size == 1 and block.names == (None,)
        for name, values in self._values(field, block).items():
            if is_lone and self.kinds[name].role in ("alpha", "level"):
                values = values.reshape(())
            else:
                for axis, side in enumerate(sides):
                    order = self._order(field, block, axis, side)
                    values = values if order == sorted(order) else values.take(order, axis)
            plain = values if over == "route" else values.tolist()
            if self.data.setdefault(name, plain) is not plain and not np.array_equal(self.data[name], plain):
                raise TableError(
                    f"{block.where} gives {field} a second time, with other values.",
                    POINTING,
                    area=block.cells.area,
                )
            self.used.setdefault(name, []).append(block)

    def _values(self, field: str, block: Block) -> dict[str, Array]:
        """Return the field's values, and those of its spread if the cells are written as 8 ± 2."""
        cells, kind, spread = block.cells, self.kinds[field], _SPREADS.get(field, "")
        if spread not in self.kinds:
            self._refuse(cells[cells.kinds == Kind.SPREAD], "a mean and a spread", "spread")
        if kind.role == "range":
            also = [Kind.INTERVAL] if cells.shape[1] == 1 else []
            ends = values_of(cells, f"a {field.removesuffix('_range')}", *also)
            pairs = [row[0] if isinstance(row[0], tuple) else (row[0], row[-1]) for row in ends.tolist()]
            return {field: np.array(pairs, object)}
        if kind.over == "route" and (clock := clock_times(cells)):
            self.notes.append(Note(f"Clock times are read in {clock[1]}."))
            return {field: clock[0]}
        if kind.over == "route":
            check(cells, f"a route's {block.field or 'value'}", Kind.SPREAD, Kind.CLOSED)
            values = np.where(cells.kinds == Kind.CLOSED, np.inf, cells.numbers)
        else:
            self._refuse(cells[cells.kinds == Kind.INTERVAL], "an interval", "range")
            self._refuse(cells[:, 1:][cells[:, 1:].is_filled], "the high end of an interval", "range")
            cells = cells[:, 0]
            values = values_of(cells, f"a {field}", Kind.SPREAD)
        is_spread = cells.kinds == Kind.SPREAD
        if not is_spread.any():
            return {field: values}
        spreads = np.zeros_like(values)
        values[is_spread], spreads[is_spread] = np.array(cells[is_spread].values.tolist(), object).T
        return {field: values, spread: spreads}

    def _refuse(self, cells: CellRange, what: str, role: str) -> None:
        if len(cells):
            models = [
                name
                for name, model in MODELS.items()
                if any(kind.role == role for kind in model.kinds().values())
            ]
            raise cells.at(0).error(
                f"holds {cells.at(0).text!r}, {what}, which {self.model.__name__} has no use for there.",
                choice("Choose a model that takes it, such as", "kind", models[:2]),
            )

    def _order(self, field: str, block: Block, axis: int, side: str) -> list[int]:
        """Return where each source or destination stands in a block: by name if it has names, else by position."""
        cells, count = block.names[axis], block.cells.shape[axis]
        labels = texts_of(cells) if cells else []
        expected = self.shape.setdefault(side, count)
        if labels and labels != self.names.setdefault(side, labels):
            try:
                return order_of(labels, self.names[side], f"{field} ({block.where})")
            except InputError as error:
                if not block.is_pointed or self._moves_a_name(cells or [], side):
                    raise TableError(str(error), POINTING, area=block.cells.area) from None
        if count != expected:
            raise TableError(
                f"{self.name}: {field} in {block.cells.area} is for {counted(count, side)}, not {expected}.",
                POINTING,
                area=block.cells.area,
            )
        return list(range(count))

    def _moves_a_name(self, cells: list[Cell], side: str) -> bool:
        """Names beside pointed cells may be another block's, and then say nothing. Their own must keep their places."""
        is_borrowed = any(cells[-1] in block.name_cells for block in self.blocks)
        places = {spelling(name): k for k, name in enumerate(self.names[side])}
        return not is_borrowed and any(
            places.get(spelling(cell.text), k) != k for k, cell in enumerate(cells)
        )

    def _lacking(self, missing: list[str], tables: list[Section]) -> TableError:
        found = [str(table) for table in tables if table.region.is_amount.sum() > 1]
        seen = f" Numbers were found in {listing(found)}." if found else ""
        if next(iter(self.kinds)) in missing and not found:
            is_workbook = any(table.region.sheet.name for table in tables)
            remedies = [] if is_workbook else [choice("If its cells were not told apart, set", "separator")]
            return TableError(f"{self.name} holds no table of numbers.", *remedies)
        if {*SIDES} <= {*map(side_of, missing)}:
            passing = Remedy("Or pass", (Setting("supply"), Setting("demand")), "and")
            if any(block.also is not None for table in tables for block in table.blocks):
                return TableError(
                    f"{self.name} lists routes, but no supplies and demands. Add the columns Supply and Demand.",
                    passing,
                    POINTING,
                )
            return TableError(
                f"{self.name} does not show where its supplies and demands are.{seen} "
                "Add a Supply column and a Demand row.",
                passing,
                choice("If they are there, name the layout with", "layout"),
                POINTING,
            )
        return TableError(
            f"{self.name} has no {listing(missing)}, which {self.model.__name__} needs.{seen} Add a titled block.",
            Remedy("Or point at the cells, or give numbers, as", tuple(map(Setting, missing)), "and"),
        )


def _check_margins(one: Block, other: Block) -> None:
    """Refuse margins in different units, and cells that are pointed at as one margin but titled as the other."""
    check_units(one.cells, other.cells)
    area = one.cells.area
    if one.is_pointed != other.is_pointed and area == other.cells.area:
        raise TableError(f"The cells {area} would give both the supply and the demand.", POINTING, area=area)


def _margins(offers: list[Offer], pointed: dict[str, Block]) -> list[Block]:
    """Return the blocks that could give the supply and the demand."""
    chosen = {block.side: block for block in pointed.values()}
    others = [offer.block for offer in offers if offer.block.side not in chosen]
    return [block for block in [*chosen.values(), *others] if block.side]


def _leaning(matrix: Block, margins: list[Block]) -> int:
    """Return more than 0 if the sources are the columns, less if they are the rows, and 0 if nothing shows it."""
    by_names, by_place, by_length = set(), set(), set()  # each margin, with the axes that it fits in that way
    for margin, axis in product(margins, (0, 1)):
        names, line = margin.names[0], matrix.cells[0] if axis else matrix.cells[:, 0]
        is_borrowed = margin.is_pointed and names in matrix.names
        if names and not is_borrowed and spellings(names) == spellings(matrix.names[axis]):
            by_names.add((margin.side, axis))
        if len(margin.cells) == len(line) and (margin.is_pointed or matrix.is_pointed):
            by_length.add((margin.side, axis))
            if len(line) > 1 and margin.cells.area.is_in_line_with(line.area, axis):
                by_place.add((margin.side, axis))
    straight, turned = {("supply", 0), ("demand", 1)}, {("supply", 1), ("demand", 0)}
    # One list of names is enough. A place or a length may fit by chance, so both margins must agree.
    return (
        len(by_names & turned) - len(by_names & straight)
        or (turned <= by_place) - (straight <= by_place)
        or (turned <= by_length) - (straight <= by_length)
    )


def _has_matrix(offer: Offer) -> bool:
    return not offer.table.signs_of_plan and bool(offer.table.matrices)
