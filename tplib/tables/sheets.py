"""From a path, an open file or pasted text to sheets of cells."""

import os
import re
from itertools import islice
from pathlib import Path
from typing import IO, NamedTuple

from ..core.errors import InputError
from .cells import Page, Worksheet
from .encodings import decoded
from .errors import Note, TableError, choice
from .text import rows_of
from .values import decimal_mark, is_numeral, unit_of
from .workbooks import SIGNATURES, Solver, pages_of

MAX_BYTES = 50_000_000
MAX_SAVED = 500_000_000  # for text that `write` saved, whose numbers may have 17 digits
PASTED = "The pasted text"
Source = str | os.PathLike[str] | IO[bytes] | IO[str]


class Book(NamedTuple):
    """The sheets of a file that hold something, with notes on how their cells were read."""

    name: str
    sheets: list[Worksheet]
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
            head = stream.read(20)
            most = most_bytes(head)
            content = head + stream.read(size or most) if size <= most else head
    except (OSError, ValueError) as error:
        raise InputError(f"Cannot read {path}: {getattr(error, 'strerror', None) or error}.") from error
    _check_bytes(size, content, file.name)
    return content, file.name


def book_of(
    content: bytes | str,
    name: str,
    encoding: str | None = None,
    separator: str | None = None,
    decimal: str | None = None,
) -> Book:
    """Read the cells of a file. Text is one sheet without a name."""
    _check_bytes(len(content), content, name)
    if decimal not in (None, ".", ","):
        raise TableError(f"The decimal mark is {decimal!r}; it must be '.' or ','.")
    if isinstance(content, bytes) and content.startswith(SIGNATURES):
        pages, solver = pages_of(content, name)
        notes, marked, separator = [], _marked(pages), None
    else:
        text, guess = (content, "") if isinstance(content, str) else decoded(content, name, encoding)
        rows, separator = rows_of(text.lstrip("\ufeff"), name, separator)
        pages, solver, notes = [Page("", rows)], Solver(), _on_text(guess, separator)
        # Searching the text is far quicker than searching its cells.
        has_marks = re.search(r"\." if separator == "," and '"' not in text else "[.,]", text)
        marked = _marked(pages) if has_marks else []
    with_commas = [text for text in marked if "," in text]
    has_points = separator == "," or (separator == " " and not with_commas)
    mark = decimal or decimal_mark(marked, "." if has_points else None)
    if any(map(is_numeral, with_commas)):
        meaning = "the decimal mark" if mark == "," else "a thousands separator"
        notes.append(Note(f"A comma inside a number is {meaning}."))
    sheets = [Worksheet(page, name, mark) for page in pages]
    sheets = [sheet for sheet in sheets if len(sheet.rows)]
    if not sheets:
        raise TableError(f"{name} is empty.")
    return Book(name, sheets, notes, solver)


def _on_text(guess: str, separator: str) -> list[Note]:
    spelt = {"\t": "tabs", " ": "spaces"}.get(separator, f"'{separator}'")
    notes = [Note(f"Cells are separated by {spelt}.")]
    if guess:
        remedy = choice("If names look wrong, set", "encoding")
        notes.insert(0, Note(f"The text is not UTF-8 and was taken as {guess}.", (remedy,)))
    return notes


def _marked(pages: list[Page]) -> list[str]:
    """Return the first texts that hold a point or a comma, and so can show the decimal mark."""
    raws = (raw for page in pages if not page.skipped for row in page.rows for raw in row)
    texts = (raw for raw in raws if isinstance(raw, str) and ("." in raw or "," in raw))
    marked = list(dict.fromkeys(islice(texts, 50_000)))
    is_saved = any(row[:1] == ["tplib"] for page in pages for row in page.rows[:5])
    return [text for text in marked if not (is_saved and unit_of(text))]  # there, "Rp 1.000" is a name


def most_bytes(content: bytes | str) -> int:
    """Return the largest size that a file which starts like this may have."""
    head = content[:20] if isinstance(content, str) else content[:20].decode(errors="replace")
    return MAX_SAVED if re.match("\ufeff?tplib[,\t]", head) else MAX_BYTES


def _check_bytes(size: int, content: bytes | str, name: str) -> None:
    if size > most_bytes(content):
        raise TableError(f"{name} has {size / 1e6:,.1f} MB; the limit is {most_bytes(content) / 1e6:.0f} MB.")
