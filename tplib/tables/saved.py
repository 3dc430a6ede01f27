"""How `write` saves a problem: titled blocks under a line that names the model and the format."""

import math
import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from ..models import MODELS, Problem
from .blocks import Block, Section, values_of
from .cells import CellRange, Worksheet
from .values import Kind, content
from .words import FIELDS, is_heading, wording, words_in

VERSIONS = (1, 2)  # they differ only in how a solution is laid out
SavedRow = Sequence[str | float]
_RESERVED = {"tplib", "solution", "objectives", "shipments", "prices", "plan"}


def reads_as_name(name: str) -> bool:
    """Tell whether our reader is sure to take this text for a name, unchanged."""
    kinds = {content(name, mark)[0] for mark in ".,"}
    is_text = kinds <= {Kind.TEXT, Kind.ODD} or (kinds == {Kind.CLOSED} and name.isalpha())
    is_text = is_text and not re.match(r"(?i)plan \d", name)
    means_more = name.startswith("'") or is_heading(name) or "".join(words_in(name)) in _RESERVED
    return is_text and name == name.strip() and not means_more


def protected(name: str) -> str:
    """Put an apostrophe before a name that a spreadsheet, or our reader, could take for anything else."""
    return name if reads_as_name(name) and name[0] not in "=+-@" else f"'{name}"


def written(value: float) -> str | float:
    """Return a number as a person would type it, with M for a closed route."""
    if value == math.inf:
        return "M"
    return int(value) if value % 1 == 0 and abs(value) < 1e15 else value


def problem_rows(problem: Problem, version: int, remark: str) -> Iterator[SavedRow]:
    """Yield the rows of a saved problem."""
    yield ["tplib", type(problem).__name__, "format", version, *filter(None, [remark])]
    names = {
        "source": [*map(protected, problem.sources)],
        "destination": [*map(protected, problem.destinations)],
    }
    for field, kind in problem.kinds().items():
        values = np.asarray(getattr(problem, field))
        yield []
        if values.ndim == 0:
            yield [field, values.item()]
            continue
        headings = ["low", "high"] if kind.role == "range" else ["value"]
        yield [field, *(names["destination"] if kind.over == "route" else headings)]
        for name, row in zip(names.get(kind.over, names["source"]), values.reshape(len(values), -1).tolist()):
            yield [name, *map(written, row)]


def first_words(grid: CellRange) -> list[str]:
    """Return the first cell of each row, as the title that it could be."""
    return [" ".join(words_in(wording(cell))) for cell in grid.firsts]


def split_saved(sheets: list[Worksheet]) -> tuple[str | None, list[CellRange], list[CellRange]]:
    """Return the model that a file names (None if it is not ours), its problem's cells, and its solution's."""
    model, grids = None, []
    for grid in (sheet.grid for sheet in sheets):
        for index, word in enumerate(first_words(grid[:5])):
            head = grid[index][grid[index].is_filled]
            if word == "tplib" and len(head) >= 4:
                version = values_of(head[3:4], "the format version")[0]
                if version not in VERSIONS:
                    raise head.at(3).error(
                        f"gives format {version}, which is newer than this tplib. Upgrade it."
                    )
                model, grid = head.at(1).text, grid[index + 1 :]
                break
        grids.append(grid)
    if not model:
        return None, grids, []
    problem, solution = [], []
    for grid in (grid for grid in grids if len(grid)):
        words = first_words(grid)
        end = 0 if words[0] == "shipments" else words.index("solution") if "solution" in words else len(grid)
        problem.append(grid[:end])
        solution.append(grid[end:])
    return model, [grid for grid in problem if len(grid)], [grid for grid in solution if len(grid)]


def tables_as_saved(grids: list[CellRange], model: str | None) -> list[Section]:
    """Read blocks that still have the shape that `write` gave them, whatever their names look like; else none."""
    if model not in MODELS or len(grids) != 1:
        return []
    grid, kinds, tables = grids[0].compact(), MODELS[model].kinds(), []
    titles = [wording(cell) for cell in grid[:, 0]]
    starts = [index for index, title in enumerate(titles) if title in kinds]
    if starts[:1] != [0]:
        return []
    for start, end in pairwise([*starts, len(grid)]):
        region, field = grid[start:end].trimmed(), titles[start]
        heads, is_matrix = [wording(cell) for cell in region[0, 1:]], kinds[field].over == "route"
        words = [*heads, *titles[start + 1 : end]]
        if not region.is_filled.all() or not heads or any(map(_was_always_protected, words)):
            return []
        if region.shape == (1, 2) and not is_matrix:
            block = Block(field, region[:, 1:])
        elif len(region) > 1 and is_matrix:
            block = Block(field, region[1:, 1:], (list(region[1:, 0]), list(region[0, 1:])))
        elif len(region) > 1 and heads in (["value"], ["low", "high"]):
            block = Block(field, region[1:, 1:], (list(region[1:, 0]),))
        else:
            return []
        tables.append(Section(region, [field], [block]))
    return tables


def _was_always_protected(text: str) -> bool:
    """Such a word without its apostrophe has been added by hand, and is no name."""
    return text.casefold() in ("supply", "demand", "total") or (text in FIELDS and text != "profit")
