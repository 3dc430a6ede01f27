"""From bytes to rows of cells: encodings, separators and workbooks."""

import codecs
import csv
import io
import re
import warnings
import zipfile
from functools import cache
from typing import Any

from ..core.errors import InputError
from ._cells import MARGIN_WORDS, Cell, Row, decimal_mark, value_of

MAX_BYTES, MAX_UNPACKED = 50_000_000, 500_000_000
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
Grid = list[list[Any]]


def check_bytes(size: int, name: str) -> None:
    """Refuse a file beyond the size limit."""
    if size > MAX_BYTES:
        raise InputError(f"{name} has {size / 1e6:,.1f} MB; the limit is 50 MB.")


def sheets_of(
    content: bytes | str,
    name: str,
    notes: list[str],
    encoding: str | None,
    separator: str | None,
    decimal: str | None,
) -> dict[str, list[Row]]:
    """Return the rows that are not blank, for each sheet that has any. Text is one sheet without a title."""
    check_bytes(len(content), name)
    if decimal not in (None, ".", ","):
        raise InputError(f"decimal is {decimal!r}; it must be '.' or ','.")
    if isinstance(content, bytes) and content.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"{name} is an old .xls or a password-protected workbook; save it as .xlsx or CSV.")
    if isinstance(content, bytes) and content.startswith(b"PK\x03\x04"):
        grids, usual = _workbook(content, name), None
    else:
        text = content if isinstance(content, str) else _decode(content, name, encoding, notes)
        grid, separator = _split(text.lstrip("\ufeff"), name, separator)
        grids, usual = {"": grid}, "." if separator in ", " else None
        notes.append(
            "cells are separated by " + {"\t": "tabs", " ": "spaces"}.get(separator, f"'{separator}'")
        )
    texts = dict.fromkeys(
        cell for grid in grids.values() for row in grid for cell in row if isinstance(cell, str)
    )
    if usual and separator == " " and any("," in text for text in texts):
        usual = None
    mark = decimal or decimal_mark(texts, usual)
    values = {text: value_of(text, mark) for text in texts}
    if any("," in text and not isinstance(value, str) for text, value in values.items()):
        notes.append(
            f"a comma inside a number is {'the decimal mark' if mark == ',' else 'a thousands separator'}"
        )
    sheets = {
        title: _rows(grid, values, f"{name}, sheet {title!r}" if title else name)
        for title, grid in grids.items()
    }
    if not any(sheets.values()):
        raise InputError(f"{name} is empty.")
    return {title: rows for title, rows in sheets.items() if rows}


def _rows(grid: Grid, values: dict[str, Any], sheet: str) -> list[Row]:
    rows = []
    for number, line in enumerate(grid, 1):
        row = [Cell(raw, values.get(raw, raw), sheet, number, column) for column, raw in enumerate(line, 1)]
        while row and row[-1].value is None:
            row.pop()
        if row:
            rows.append(row)
    return rows


def _decode(content: bytes, name: str, encoding: str | None, notes: list[str]) -> str:
    marked = next((code for mark, code in _MARKS.items() if content.startswith(mark)), None)
    if not marked and content[:400].count(0) > len(content[:400]) / 4:
        marked = "utf-16-le" if content[1:400:2].count(0) > content[0:400:2].count(0) else "utf-16-be"
    try:
        return content.decode(encoding or marked or "utf-8")
    except (UnicodeError, LookupError) as error:
        if encoding or marked:
            raise InputError(f"{name} cannot be decoded as {encoding or marked}: {error}.") from None
    guess = _code_page(content[:200_000])
    notes.append(f"the text is not UTF-8 and was taken as {guess} (if names look wrong, pass encoding=)")
    return content.decode(guess, "replace")


def _code_page(sample: bytes) -> str:
    """Guess a legacy encoding. Only names depend on it, and statistics fail on a handful of letters."""
    from charset_normalizer import from_bytes

    if not re.search(rb"[\x80-\xff]{3}", sample):
        return "cp1252"  # accents inside Latin words
    known = [word for words in MARGIN_WORDS.values() for word in words.split() if not word.isascii()]
    for code in ("cp1251", "gb18030", "koi8_r", "cp866"):
        if any(word in sample.decode(code, "replace").casefold() for word in known):
            return code
    best = from_bytes(
        sample, cp_isolation=["cp1251", "cp1252", "cp1253", "gb18030", "cp932", "cp949", "big5"]
    ).best()
    return best.encoding if best else "cp1252"


def _split(text: str, name: str, separator: str | None) -> tuple[Grid, str]:
    if "\0" in text[:5000]:
        raise InputError(f"{name} is not a table: it must be CSV, TSV, plain text or xlsx.")
    if declared := re.match(r'"?sep=(.)"?(?=\r|\n)', text):
        text, separator = text[declared.end() :], separator or declared[1]
    if separator is not None and len(separator) != 1:
        raise InputError(f"separator is {separator!r}; it must be one character.")
    separator = separator or _separator(text)
    try:
        return _cut(text.rstrip("\x1a"), separator), separator
    except csv.Error as error:
        raise InputError(
            f"{name} cannot be split into cells ({error}); is a quotation mark left open?"
        ) from None


def _cut(text: str, separator: str) -> Grid:
    if separator == "|":  # Markdown rules off its header
        text = re.sub(r"(?m)^[|: ]*---[-|: ]*$", "", text)
    if separator != " ":
        return list(csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True))
    # Columns that stand two spaces apart may hold names like "Mill 1".
    wide = [re.split(r"\s{2,}|\t", line.strip()) for line in text.splitlines()]
    crowded = re.compile(r"(?:^|\s)[-\d.,]+\s[-\d.,]+(?:\s|$)|^[\d.,]+\s\S{1,3}$|^\S\s[\d.,]+$")
    if any(len(row) > 1 for row in wide) and not any(crowded.search(cell) for row in wide for cell in row):
        return wide
    return [[cell.strip('"') for cell in re.findall(r'"[^"]*"|\S+', line)] for line in text.splitlines()]


def _separator(text: str) -> str:
    """Pick the separator that splits most lines into the largest share of numbers."""
    if saved := re.match(r'\s*"?tplib"?([,;\t])', text, re.IGNORECASE):
        return saved[1]
    sample = [line[:2000] for line in text[:500_000].splitlines() if line.strip()][:60]

    @cache
    def share(separator: str) -> float:
        rows = [row for line in sample for row in _cut(line, separator)]
        if all(len(row) < 2 for row in rows):
            return 0
        cells = [cell for row in rows for cell in row if cell.strip()]
        return sum(any(not isinstance(value_of(cell, mark), str) for mark in ".,") for cell in cells) / max(
            len(cells), 1
        )

    best = max("\t;|,", key=share)
    # In "7,5 3,5" the commas are decimal marks, which they cannot be without a digit on each side.
    are_marks = best == "," and share(" ") > share(",") and not re.search(r"(?m)^,|\d, ", "\n".join(sample))
    return " " if are_marks or not share(best) else best


def _workbook(content: bytes, name: str) -> dict[str, Grid]:
    import openpyxl

    def plain(value: Any) -> Any:
        return "" if value is None else value if type(value) in (int, float) else str(value)

    try:
        unpacked = sum(part.file_size for part in zipfile.ZipFile(io.BytesIO(content)).infolist())
        if unpacked > MAX_UNPACKED:
            raise InputError(
                f"{name} unpacks to {unpacked / 1e6:,.0f} MB; the limit for a workbook is 500 MB."
            )
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which are not read
            grids = {}
            for sheet in openpyxl.load_workbook(
                io.BytesIO(content), read_only=True, data_only=True
            ).worksheets:
                sheet.reset_dimensions()  # some programs declare a wrong size
                grids[sheet.title] = [list(map(plain, row)) for row in sheet.values]
            return grids
    except InputError:
        raise
    except Exception as error:  # openpyxl lets many kinds through from a damaged file
        raise InputError(
            f"{name} is not a readable xlsx workbook ({error}); save it as .xlsx or CSV."
        ) from error
