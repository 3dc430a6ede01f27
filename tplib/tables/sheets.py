"""From a path, an open file or pasted text to sheets of cells."""

import os
import re
from itertools import islice
from pathlib import Path
from typing import IO, NamedTuple

from ..core.errors import InputError
from ._encodings import decoded
from ._text import rows_of
from ._workbooks import SIGNATURES, Solver, pages_of
from .cells import Page, Sheet
from .errors import Note, TableError, choice
from .values import decimal_mark, is_numeral, unit_of

MAX_BYTES = 50_000_000
PASTED = "The pasted text"
Source = str | os.PathLike[str] | IO[bytes] | IO[str]


class Book(NamedTuple):
    """The sheets of a file that hold something, with notes on how their cells were read."""

    name: str
    sheets: list[Sheet]
    notes: list[Note]
    solver: Solver


def content_of(path: Source) -> tuple[bytes | str, str]:
    """Return what a path, an open file or pasted text holds, and a name for it in messages."""
    if hasattr(path, "read"):
        return path.read(), os.path.basename(str(getattr(path, "name", "The file")))
    if isinstance(path, str) and ("\n" in path or "\r" in path):
        return path, PASTED
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"read takes a path or pasted text, not a {type(path).__name__}.")
    try:
        file = Path(path).expanduser()
        size = file.stat().st_size
        with file.open("rb") as stream:
            content = stream.read(MAX_BYTES + 1) if size <= MAX_BYTES else b""
    except (OSError, ValueError) as error:
        raise InputError(f"Cannot read {path}: {getattr(error, 'strerror', None) or error}.") from error
    _check_bytes(size, file.name)
    return content, file.name


def book_of(
    content: bytes | str,
    name: str,
    encoding: str | None = None,
    separator: str | None = None,
    decimal: str | None = None,
) -> Book:
    """Read the cells of a file. Text is one sheet without a name."""
    _check_bytes(len(content), name)
    if decimal not in (None, ".", ","):
        raise TableError(f"The decimal mark is {decimal!r}; it must be '.' or ','.")
    notes, solver = [], Solver()
    if isinstance(content, bytes) and content.startswith(SIGNATURES):
        (pages, solver), separator = pages_of(content, name), None
    else:
        text, guess = (content, "") if isinstance(content, str) else decoded(content, name, encoding)
        if guess:
            remedy = choice("If names look wrong, set", "encoding")
            notes.append(Note(f"The text is not UTF-8 and was taken as {guess}.", (remedy,)))
        rows, separator = rows_of(text.lstrip("\ufeff"), name, separator)
        pages = [Page("", rows)]
        spelt = {"\t": "tabs", " ": "spaces"}.get(separator, f"'{separator}'")
        notes.append(Note(f"Cells are separated by {spelt}."))

    lines = [row for page in pages if not page.skipped for row in page.rows]
    if separator and not re.search(r"\." if separator == "," and '"' not in text else "[.,]", text):
        lines = []  # searching the text is far quicker than searching its cells
    texts = (raw for row in lines for raw in row if isinstance(raw, str) and ("." in raw or "," in raw))
    marked = list(dict.fromkeys(islice(texts, 50_000)))
    if any(row and row[0] == "tplib" for page in pages for row in page.rows[:5]):
        marked = [text for text in marked if not unit_of(text)]  # in a saved file, "Rp 1.000" is a name
    with_commas = [text for text in marked if "," in text]
    has_points = separator == "," or (separator == " " and not with_commas)
    mark = decimal or decimal_mark(marked, "." if has_points else None)
    if any(map(is_numeral, with_commas)):
        meaning = "the decimal mark" if mark == "," else "a thousands separator"
        notes.append(Note(f"A comma inside a number is {meaning}."))
    sheets = [Sheet(page, name, mark) for page in pages]
    sheets = [sheet for sheet in sheets if len(sheet.rows)]
    if not sheets:
        raise TableError(f"{name} is empty.")
    return Book(name, sheets, notes, solver)


def _check_bytes(size: int, name: str) -> None:
    if size > MAX_BYTES:
        raise TableError(f"{name} has {size / 1e6:,.1f} MB; the limit is 50 MB.")
