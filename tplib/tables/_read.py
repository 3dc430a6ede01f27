"""From a user's table to a problem."""

import os
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from .._errors import InputError
from .._labels import order_of
from .._numbers import counted, listing, show
from ..models import MODELS, MinCost, Problem, model_named
from ._blocks import OVER, blocks_of, field_of, sections
from ._cells import Cell, Row
from ._layouts import Block
from ._saved import restored, split_saved
from ._sheets import check_bytes, sheets_of

_MAIN = ("cost", "time", "mean", "")  # a model's first table may stand under any of these titles


class Reading(NamedTuple):
    """A problem with an account of how it was read, and the plan or front saved with it, if any."""

    problem: Any
    notes: list[str]
    result: Any = None

    def __str__(self) -> str:
        problem = self.problem
        supply, demand = (
            getattr(problem, side).sum()
            if hasattr(problem, side)
            else tuple(getattr(problem, f"{side}_range").sum(axis=0))
            for side in ("supply", "demand")
        )
        notes = "; ".join(dict.fromkeys(self.notes))
        return (
            f"Read as {type(problem).__name__}: {counted(problem.shape[0], 'source')} ({listing(problem.sources, most=5)}) "
            f"and {counted(problem.shape[1], 'destination')} ({listing(problem.destinations, most=5)}). "
            f"Total supply {show(supply, 12)}, total demand {show(demand, 12)}, "
            f"{counted(int((~problem._open).sum()), 'closed route')}."
            + f" {notes[:1].upper()}{notes[1:]}."
            * bool(notes)
        )


def read(path: Any, kind: Any = None, **given: Any) -> Any:
    """Read a problem from CSV, TSV, plain text or xlsx.

    Parameters
    ----------
    path : path-like, open file, or str of several lines
        A file, or the pasted table itself.
    kind : class or str, optional
        The model. By default the one that a saved file names, and otherwise `MinCost`.
    **given
        Fields that the file lacks, such as ``alpha=0.95``; they win over the file's. One number stands
        for a whole table, as in ``sd=0``. These settle an ambiguous file: ``decimal`` ("." or ","),
        ``separator``, ``encoding``, ``sheet``, and ``layout`` ("margins-last", "margins-first",
        "vectors-first" or "vectors-last").

    Returns
    -------
    The problem. A plan or front that `write` saved comes back as one, with its ``problem``.

    Raises
    ------
    InputError
        Naming the bad cell, or what is ambiguous and the argument that settles it.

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
    reading = read_table(*content_of(path), kind, given)
    return reading.result or reading.problem


def content_of(path: Any) -> tuple[bytes | str, str]:
    """Return what a path, an open file or pasted text holds, and a name for it in messages."""
    if hasattr(path, "read"):
        return path.read(), os.path.basename(str(getattr(path, "name", "The file")))
    if isinstance(path, str) and ("\n" in path or "\r" in path):
        return path, "The pasted text"
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"read takes a path or pasted text, not a {type(path).__name__}.")
    try:
        file = Path(path).expanduser()
        check_bytes(file.stat().st_size, file.name)
        with file.open("rb") as stream:
            return stream.read(50_000_001), file.name
    except (OSError, ValueError) as error:
        if isinstance(error, InputError):
            raise
        raise InputError(f"Cannot read {path}: {getattr(error, 'strerror', None) or error}.") from error


def read_table(
    content: bytes | str, name: str, kind: Any, given: dict[str, Any], defaults: dict[str, Any] | None = None
) -> Reading:
    """Read a file's content. `defaults` fill in the fields that neither the file nor `given` has."""
    given, notes = dict(given), list[str]()
    encoding, separator, decimal, sheet, layout = (
        given.pop(key, None) for key in ("encoding", "separator", "decimal", "sheet", "layout")
    )
    sheets = sheets_of(content, name, notes, encoding, separator, decimal)
    if sheet is not None:
        if sheet not in sheets:
            raise InputError(
                f"{name} has no sheet {sheet!r} with anything on it; it has {listing([*map(repr, sheets)])}."
            )
        sheets = {sheet: sheets[sheet]}
    named_model, sheets, solution = split_saved(sheets)
    blocks = _blocks(sheets, name, given, layout, notes)
    model = model_named(kind or named_model or _fitting(blocks, name))
    problem = _assemble(model, blocks, given, defaults or {}, name, notes, may_ignore=kind is not None)
    is_as_saved = solution and not given and named_model and model is model_named(named_model)
    return Reading(problem, notes, restored(problem, solution) if is_as_saved else None)


def _blocks(
    sheets: dict[str, list[Row]], name: str, given: dict[str, Any], layout: str | None, notes: list[str]
) -> list[Block]:
    """Read the sheets that are named after fields together with at most one other table."""
    titled = {title: field for title in sheets if (field := field_of(Cell(title, title or None, "", 0, 0)))}
    found = {title: sections(rows, title) for title, rows in sheets.items()}
    shared = [section for title in titled for section in found[title]]
    others = [
        title
        for title in sheets
        if title not in titled
        and (len(sheets) == 1 or sum(cell.is_number for row in sheets[title] for cell in row) > 2)
    ]
    if len(others) > 1:
        raise InputError(
            f"{name} is ambiguous: the sheets {listing([*map(repr, others)])} all hold numbers. Pass sheet={others[0]!r}, say."
        )
    notes += [
        f"the sheet {title!r} is not used" for title in sheets if title not in titled and title not in others
    ]
    return blocks_of(shared + (found[others[0]] if others else []), given, layout, notes)


def _fitting(blocks: list[Block], name: str) -> type[Problem]:
    """Return `MinCost`, unless the blocks are those of exactly one other model."""
    titles = {block.field for block in blocks}
    if len(titles - {"supply", "demand"}) <= 1:
        return MinCost
    fits = [
        title
        for title, model in MODELS.items()
        if titles - {"alpha", "beta"} == model._kinds().keys() - {"alpha", "beta"}
    ]
    if len(fits) != 1:
        raise InputError(
            f"{name} has the blocks {listing(sorted(titles - {''}))}; say which model they are for with kind={' or kind='.join(fits) or '…'}."
        )
    return MODELS[fits[0]]


def _assemble(
    model: type[Problem],
    blocks: list[Block],
    given: dict[str, Any],
    defaults: dict[str, Any],
    name: str,
    notes: list[str],
    may_ignore: bool,
) -> Problem:
    """Put all blocks in one order of names, and give each to its field."""
    kinds, names, data = model._kinds(), dict[str, list[str]](), dict[str, Any]()
    if unknown := given.keys() - {*kinds, "sources", "destinations"}:
        raise InputError(f"{model.__name__} has no {min(unknown)}; it has {', '.join(kinds)}.")
    first, titles = next(iter(kinds)), {block.field for block in blocks}
    for block in sorted(blocks, key=lambda block: block.field not in _MAIN):
        field = block.field
        if field in _MAIN and field not in kinds and first not in titles and len(titles & {*_MAIN}) == 1:
            field = first
        elif f"{field}_range" in kinds:
            field += "_range"
        if field not in kinds:
            if not may_ignore or not field:
                raise InputError(
                    f"{block.place}: {model.__name__} has no use for the block {field or 'without a title'}; it has {', '.join(kinds)}."
                )
            notes.append(f"the block {field} is not used")
            continue
        values = _ordered(block, names, kinds[field].role == "range")
        if field in data and not np.array_equal(data[field], values):
            raise InputError(f"{block.place} gives {field} a second time, with other values.")
        data[field] = values

    data = {field: values.tolist() for field, values in data.items()} | given
    for field in [field for field in kinds if field not in data and field in defaults]:
        data[field] = defaults[field]
        notes.append(f"there is no {field}, so it is taken as {show(data[field])}")
    if missing := [field for field in kinds if field not in data]:
        raise InputError(
            f"{name} has no {listing(missing)}, which {model.__name__} needs. Add a titled block, or pass {missing[0]}=."
        )
    if (
        np.iterable(data[first])
        and len(data[first])
        and np.iterable(next(iter(np.asarray(data[first], object))))
    ):
        shape = np.shape(np.asarray(data[first], object))
        data |= {
            field: np.full(kind.shape(*shape), data[field])
            for field, kind in kinds.items()
            if kind.role not in ("alpha", "level") and np.isscalar(data[field])
        }
    try:
        return model(**{f"{side}s": labels for side, labels in names.items()} | data)
    except InputError as error:
        raise InputError(f"{name}: {error}") from None


def _ordered(block: Block, names: dict[str, list[str]], is_range: bool) -> Any:
    values = block.values
    if is_range:
        values = [value if isinstance(value, tuple) else (value, value) for value in values]
    elif isinstance(values, list) and any(isinstance(value, tuple) for value in values):
        raise InputError(
            f"{block.place}: {block.field} holds intervals; choose a model that takes them, with kind=."
        )
    table, over = np.array(values, object), OVER.get(block.field, "route")
    for axis, (side, labels) in enumerate(
        zip(("source", "destination") if over == "route" else (over,), block.labels)
    ):
        if labels and labels != names.setdefault(side, labels):
            table = table.take(
                order_of(labels, names[side], f"{block.field or 'the table'} ({block.place})"), axis
            )
    return table
