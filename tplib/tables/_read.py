"""From a user's table to a problem."""

import os
import warnings
from pathlib import Path
from typing import Any, NamedTuple

from ..core.errors import InputError
from ..core.numbers import counted, listing, show
from ..models import model_named
from ._assemble import assemble, fitting
from ._blocks import blocks_of, sections, sheet_field
from ._cells import Row
from ._margins import DOUBT
from ._rows import Block
from ._saved import restored, split_saved
from ._sheets import MAX_BYTES, check_bytes, sheets_of


class Reading(NamedTuple):
    """A problem with an account of how it was read, and the rows of any solution saved with it."""

    problem: Any
    notes: list[str]
    solution: list[Row]

    def __str__(self) -> str:
        problem = self.problem
        supply, demand = (
            getattr(problem, side).sum()
            if hasattr(problem, side)
            else tuple(getattr(problem, f"{side}_range").sum(axis=0))
            for side in ("supply", "demand")
        )
        m, n = problem.shape
        notes = "; ".join(dict.fromkeys(self.notes))
        return (
            f"Read as {type(problem).__name__}: {counted(m, 'source')} ({listing(problem.sources, most=5)}) "
            f"and {counted(n, 'destination')} ({listing(problem.destinations, most=5)}). "
            f"Total supply {show(supply, 12)}, total demand {show(demand, 12)}, "
            f"{counted(int((~problem.is_open).sum()), 'closed route')}."
        ) + f" {notes[:1].upper()}{notes[1:]}." * bool(notes)


def read(path: Any, kind: Any = None, **given: Any) -> Any:
    """Read a problem from CSV, TSV, plain text or xlsx.

    Parameters
    ----------
    path : path-like, open file, or str of several lines
        A file, or the pasted table itself.
    kind : class or str, optional
        The model. By default the one that a saved file names, else the one that its blocks fit,
        else `MinCost`.
    **given
        Fields that the file lacks, such as ``alpha=0.95``; they win over the file's. One number stands
        for a whole table, as in ``sd=0``. These settle an ambiguous file: ``decimal`` ("." or ","),
        ``separator``, ``encoding``, ``sheet``, and ``layout`` ("margins-last", "margins-first",
        "vectors-first" or "vectors-last").

    Returns
    -------
    The problem. A plan or front that `write` saved comes back as one, each plan with its
    ``problem``; with `kind` or any other argument, only the problem does.

    Raises
    ------
    InputError
        Naming the bad cell, or what is ambiguous and the argument that settles it.

    Warns
    -----
    UserWarning
        If a table read as having supplies and demands could also be all costs.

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
    if any(note.startswith(DOUBT) for note in reading.notes):
        warnings.warn(str(reading), stacklevel=2)
    is_as_saved = reading.solution and kind is None and not given
    return restored(reading.problem, reading.solution) if is_as_saved else reading.problem


def describe(path: Any, kind: Any = None, **given: Any) -> str:
    """Say how a table is read.

    Parameters
    ----------
    path, kind, **given
        As for `read`.

    Returns
    -------
    str
        Its sizes, names, totals and layout, with any doubt about them.
    """
    return str(read_table(*content_of(path), kind, given))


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
            return stream.read(MAX_BYTES + 1), file.name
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
    model = model_named(kind or named_model or fitting(blocks, name))
    problem = assemble(model, blocks, given, defaults or {}, name, notes, may_ignore=kind is not None)
    return Reading(problem, notes, solution)


def _blocks(
    sheets: dict[str, list[Row]], name: str, given: dict[str, Any], layout: str | None, notes: list[str]
) -> list[Block]:
    """Read the sheets that are named after fields, together with at most one other table."""
    named = [title for title in sheets if sheet_field(title)]
    counts = {
        title: sum(cell.is_number for row in rows[:50] for cell in row) for title, rows in sheets.items()
    }
    others = [title for title in sheets if title not in named and (len(sheets) == 1 or counts[title] > 2)]
    if len(others) > 1:
        choices = " or ".join(f"sheet={title!r}" for title in others)
        raise InputError(f"{name} is ambiguous: several sheets hold numbers. Pass {choices}.")
    notes += [f"the sheet {title!r} is not used" for title in sheets if title not in named + others]
    found = [section for title in named + others for section in sections(sheets[title], title)]
    return blocks_of(found, given, layout, notes)
