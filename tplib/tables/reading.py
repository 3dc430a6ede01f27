"""From a user's table to a problem, in one way through.

1. `sheets` turns a file into cells.
2. `regions` cuts each sheet into rectangles.
3. `roles` makes each a list, a tableau or a remark, which offers blocks of cells.
4. `choosing` picks the model and a block for each field, and `assemble` takes their values.
5. `accounts` reports every number that is left.
"""

import warnings
from collections.abc import Mapping, Sized
from contextlib import suppress
from typing import Any, NamedTuple, TypeVar, overload

from ..core.errors import InputError
from ..core.numbers import counted, listing, show
from ..core.results import Front, Plan
from ..models import Problem, model_named
from .accounts import account, counting, shortage
from .areas import Area
from .assemble import Assembly
from .blocks import Block, texts_of
from .cells import CellRange, Worksheet
from .choosing import Offer, fitting, offers_of
from .errors import POINTING, Note, Remedy, Setting, Spelling, TableError, as_argument, choice, worded
from .pointing import as_list, cells_at, pointed_blocks, sheets_named
from .position import LAYOUTS
from .roles import tables_of
from .saved import split_saved, tables_as_saved
from .sheets import Book, Source, book_of, content_of
from .solutions import restored
from .tableau import Lengths
from .titles import fields_pointed_at, on_model
from .words import FIELDS, MAIN, SIDES, side_of

__all__ = ["CELL_OPTIONS", "LAYOUTS", "NAMES", "Reading", "describe", "read", "read_book"]
CELL_OPTIONS = ("encoding", "separator", "decimal")  # those of `book_of`
NAMES = ("sources", "destinations")
MOST_READINGS = 4  # that a refusal offers
ModelName = type[Problem] | str | None
P = TypeVar("P", bound=Problem)


class Reading(NamedTuple):
    """A problem, and how it was read.

    Attributes
    ----------
    problem : Problem
    notes : list of Note
    areas : dict
        Where the file gives each field. Those that were given or assumed are not among them.
    solution : list of CellRange
        The cells of any plan or front that was saved with it.
    """

    problem: Problem
    notes: list[Note]
    areas: dict[str, Area]
    solution: list[CellRange]

    def summary(self) -> str:
        """Give the model, the names and the totals."""
        problem, data = self.problem, self.problem.data()
        supply, demand = (
            data[side].sum() if side in data else tuple(data[f"{side}_range"].sum(axis=0)) for side in SIDES
        )
        m, n = problem.shape
        return (
            f"Read as {type(problem).__name__}: {counted(m, 'source')} ({listing(problem.sources, most=5)}) "
            f"and {counted(n, 'destination')} ({listing(problem.destinations, most=5)}). "
            f"Total supply {show(supply, 12)}, total demand {show(demand, 12)}, "
            f"{counted(int((~problem.is_open).sum()), 'closed route')}."
        )

    def account(self, spell: Spelling = as_argument) -> str:
        """Follow the summary with every note."""
        return " ".join([self.summary(), *(worded(note.reason, note.remedies, spell) for note in self.notes)])


@overload
def read(path: Source, kind: type[P], **given: Any) -> P: ...
@overload
def read(path: Source, kind: str, **given: Any) -> Problem: ...
@overload
def read(path: Source, kind: None = None, **given: Any) -> Problem | Plan | Front: ...
def read(path: Source, kind: ModelName = None, **given: Any) -> Problem | Plan | Front:
    """Read a problem from CSV, TSV, plain text, xlsx, xls or ods.

    Parameters
    ----------
    path : path-like, open file, or str of several lines
        A file, or the pasted table itself.
    kind : class or str, optional
        The model. By default the one that a saved file names, else the one that its blocks fit,
        else `MinCost`, or `MaxProfit` if the table speaks of profit.
    **given
        Fields that the file lacks, such as ``alpha=0.95``; they win over the file's. One number stands
        for a whole table, as in ``sd=0``. Text points at cells, as in ``cost="B3:E5"``,
        ``supply="'Week 2'!F3:F5"`` or ``sources="A3:A5"``. These settle an ambiguous file: ``decimal`` ("." or ","),
        ``separator``, ``encoding``, ``sheet``, and ``layout`` ("margins-last", "margins-first",
        "vectors-first", "vectors-last" or "vectors-around").

    Returns
    -------
    Problem, Plan or Front
        The problem. A plan or front that `write` saved comes back as one, each plan with its
        ``problem``; with `kind` or any other argument, only the problem does.

    Raises
    ------
    InputError
        Naming the bad cell, or what is ambiguous and the argument that settles it. Where several readings
        fit, it gives the ranges of each.

    Warns
    -----
    UserWarning
        If the reading is in doubt, as when a line of numbers lies outside the margins.

    Examples
    --------
    >>> read('''
    ... ,North,South,Supply
    ... Mill,4,6,30
    ... Port,5,3,20
    ... Demand,25,25
    ... ''').solve()
    Plan(cost 190)
    """
    reading = _reading(path, kind, given)
    if any(note.is_doubt for note in reading.notes):
        warnings.warn(reading.account(), stacklevel=2)
    if reading.solution and kind is None and not given:
        return restored(reading.problem, reading.solution)
    return reading.problem


def describe(path: Source, kind: ModelName = None, **given: Any) -> str:
    """Say how a table is read.

    Parameters
    ----------
    path, kind, **given
        As for `read`.

    Returns
    -------
    str
        Its sizes, names, totals and layout, any doubt about them, and the numbers that are not used.
    """
    return _reading(path, kind, given).account()


def _reading(path: Source, kind: ModelName, given: dict[str, Any]) -> Reading:
    book = book_of(*content_of(path), *(given.get(option) for option in CELL_OPTIONS))
    return read_book(book, kind, {key: value for key, value in given.items() if key not in CELL_OPTIONS})


def read_book(
    book: Book, kind: ModelName, given: Mapping[str, Any], defaults: Mapping[str, Any] = {}
) -> Reading:
    """Read the cells of a file. `defaults` fill in the fields that neither the file nor `given` has.

    A refusal keeps those of its readings that lead to a problem, and gives their ranges.
    """
    try:
        return _read_book(book, kind, given, defaults)
    except TableError as error:
        readings = []
        for areas in error.readings[:MOST_READINGS]:
            with suppress(InputError):
                whole = _read_book(book, kind, {**given, **_ranges(areas, book)}, defaults).areas
                readings.append(_read_book(book, kind, {**given, **_ranges(whole, book)}, defaults).areas)
        if len(readings) == 1:
            readings = []  # what seemed a tie was a misreading, and the rest of it is no safer
        offers = []
        for count, areas in enumerate(readings):
            settings = tuple(Setting(*pair) for pair in _ranges(areas, book).items())
            offers.append(Remedy("Or as" if count else "It may be meant as", settings, joiner=""))
        refusal = TableError(error.reason, *offers, *error.remedies, area=error.area, readings=readings)
        raise refusal from error.__cause__


def _ranges(areas: Mapping[str, Area], book: Book) -> dict[str, str]:
    """Return the arguments that point at some areas. Name their sheet apart, since a shell stumbles over a !."""
    sheets = {area.sheet for area in areas.values()}
    if len(areas) == 1 or len(sheets) > 1:
        return {field: str(area) for field, area in areas.items()}
    sheet = {"sheet": sheets.pop()} if len(book.sheets) > 1 else {}
    return sheet | {field: area.cells for field, area in areas.items()}


def _read_book(book: Book, kind: ModelName, given: Mapping[str, Any], defaults: Mapping[str, Any]) -> Reading:
    given, notes = dict(given), list(book.notes)
    layout = given.pop("layout", None)
    if layout not in (None, *LAYOUTS):
        raise InputError(f"The layout is {layout!r}; it must be one of {', '.join(map(repr, LAYOUTS))}.")
    shown = _shown(book, given.pop("sheet", None), notes)
    saved_model, grids, solution = split_saved(shown)
    ranges = _pointed(given, book.sheets, shown)
    known = _known(given, ranges)
    as_saved = tables_as_saved(grids, saved_model)
    tables = as_saved or tables_of(grids, known, layout, book.solver, bool(ranges))
    offers = offers_of(tables, known)
    pointed = pointed_blocks(ranges, [offer.block for offer in offers])
    named = kind or saved_model
    model = model_named(named or fitting(offers, fields_pointed_at(pointed, tables), book.name))

    pointed = {_own_name(field, model, pointed): block for field, block in pointed.items()}
    given = {_own_name(field, model, given): values for field, values in given.items()}
    assembly = Assembly(model, book.name)
    assembly.take(offers, pointed, set(given))
    if kind is None and not pointed:
        _refuse_left_over(offers, model)
    is_pointed = any(block.is_matrix for block in pointed.values())
    notes += assembly.notes + account(tables, offers, assembly.blocks, is_pointed)
    if not (is_pointed or as_saved):  # there, each number stands where it was meant to
        notes += shortage(assembly.blocks) + counting(assembly.blocks)
    for block in assembly.used.get(next(iter(model.kinds())), []):
        notes += on_model(model, block, tables, is_named=bool(named))
    if any(block.is_matrix for block in assembly.blocks):
        given |= {field: defaults[field] for field in defaults.keys() & assembly.lacks(given)}
    areas = {field: blocks[0].cells.area for field, blocks in assembly.used.items() if field not in given}
    return Reading(assembly.problem(given, tables), list(dict.fromkeys(notes)), areas, solution)


def _known(given: Mapping[str, Any], ranges: Mapping[str, CellRange]) -> Lengths:
    """Return the lengths of the margins that are given or pointed at."""
    lists = {field: as_list(field, cells) for field, cells in ranges.items() if FIELDS[field].over != "route"}
    margins = {**given, **lists}
    sides = {side_of(field): values for field, values in margins.items() if side_of(field)}
    return {side: len(values) if isinstance(values, Sized) else None for side, values in sides.items()}


def _shown(book: Book, name: str | None, notes: list[Note]) -> list[Worksheet]:
    """Return the sheet that is asked for, or else all but the hidden ones and Solver's reports."""
    if name is None:
        shown = [sheet for sheet in book.sheets if not sheet.skipped] or book.sheets
        notes += [
            Note(f"The sheet {sheet.name!r} is {sheet.skipped}, and is not used.")
            for sheet in book.sheets
            if sheet not in shown
        ]
        return shown
    return sheets_named(name, book.sheets)


def _pointed(given: dict[str, Any], sheets: list[Worksheet], shown: list[Worksheet]) -> dict[str, CellRange]:
    """Take the ranges of cells out of `given`. Those for names are put back as the names."""
    ranges = {}
    for field in [field for field, value in given.items() if isinstance(value, str)]:
        if field in NAMES:
            given[field] = texts_of(list(cells_at(given.pop(field), field, sheets, shown)))
        elif field in FIELDS:
            ranges[field] = cells_at(given.pop(field), field, sheets, shown)
    return ranges


def _own_name(field: str, model: type[Problem], others: Mapping[str, object]) -> str:
    """Return the model's name for a field. Pointing at a cost or a supply does for a time or a range of supply."""
    kinds = model.kinds()
    if field in (*kinds, *NAMES):
        return field
    own = next(iter(kinds)) if field in MAIN else f"{field}_range"
    if isinstance(others[field], Block) and own in kinds and own not in others:
        return own
    raise InputError(f"{model.__name__} has no {field}; it has {', '.join(kinds)}.")


def _refuse_left_over(offers: list[Offer], model: type[Problem]) -> None:
    """Unless the user has named the model, a titled block that it has no field for is a sign of a wrong guess."""
    kinds = model.kinds()
    for block in (offer.block for offer in offers if offer.is_serious):
        if block.field not in (*MAIN, *SIDES, *kinds) and block.field.removesuffix("_range") not in kinds:
            raise TableError(
                f"{block.where}: {model.__name__} has no use for the block {block.field}; it has {', '.join(kinds)}.",
                choice("Name the model with", "kind"),
                POINTING,
                area=block.cells.area,
            )
