"""Saving problems, plans and fronts."""

import csv
import io
import os
import re
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from ..core.errors import InputError
from ..core.files import write_whole
from ..core.results import Front, Plan
from ..models import Problem
from .saved import SavedRow, problem_rows, reads_as_name
from .sheets import MAX_BYTES, MAX_SAVED, most_bytes
from .solutions import shipment_rows, solution_rows

Sheets = dict[str, Iterable[SavedRow]]


def write(problem_or_result: Any, path: str | os.PathLike[str]) -> None:
    """Save a problem, or a plan or front together with its problem, so that `read` gives it back.

    Parameters
    ----------
    problem_or_result : problem, Plan or Front
        What to save.
    path : path-like
        A name ending in ``.csv``, ``.tsv`` or ``.xlsx``. An existing file is replaced, but only once the
        new one is complete.

    Raises
    ------
    InputError
        If the file cannot be written, or would be too large for `read`.
    """
    content = to_bytes(problem_or_result, Path(path).suffix.lower())
    if len(content) > most_bytes(content):
        raise InputError(
            f"{path} would have {len(content) / 1e6:,.0f} MB, which is too large to read again: "
            f"a workbook may have {MAX_BYTES / 1e6:.0f} MB, and a saved CSV file {MAX_SAVED / 1e6:.0f} MB."
        )
    write_whole(path, content)


def to_bytes(item: Any, suffix: str, remark: str = "") -> bytes:
    """Return the content of the file that `write` would save. A remark stands at the top, and is not read."""
    if isinstance(item, Problem):
        sheets: Sheets = {"problem": problem_rows(item, 1, remark)}
    elif isinstance(item, Plan) or isinstance(item, Front) and item:
        problem = (item if isinstance(item, Plan) else item[0]).problem
        sheets = {
            "problem": problem_rows(problem, 2, remark),
            "solution": solution_rows(item, remark),
            "shipments": shipment_rows(item),
        }
    else:
        raise InputError(
            f"write takes a problem, a Plan or a Front first and the path second, not a {type(item).__name__}."
        )
    if suffix == ".xlsx":
        try:
            return _workbook(sheets)
        except OSError as error:  # openpyxl drafts each sheet in a temporary file
            raise InputError(f"Cannot write the workbook: {error.strerror or error}.") from error
    if suffix not in (".csv", ".tsv"):
        raise InputError(
            f"Cannot save as {suffix or 'a name without an ending'}: it must end in .csv, .tsv or .xlsx."
        )
    text = io.StringIO()
    writer = csv.writer(text, delimiter="," if suffix == ".csv" else "\t")
    for rows in sheets.values():
        if text.tell():
            writer.writerow([])
        writer.writerows(rows)
    return text.getvalue().encode("utf-8-sig")  # Excel needs the mark to see UTF-8


def _workbook(sheets: Sheets) -> bytes:
    import openpyxl
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font

    bold = Font(name="Calibri", size=11, bold=True)

    def cell(sheet: Any, value: str | float, is_heading: bool) -> Any:
        if value == "":
            return None
        if isinstance(value, str):
            made = WriteOnlyCell(sheet, value[1:] if value[0] == "'" and reads_as_name(value[1:]) else value)
            made.data_type = "s"  # never a formula
            if is_heading:
                made.font = bold
        elif float(f"{value:.16g}") == value:
            return value
        else:  # openpyxl would round to 16 digits
            made = WriteOnlyCell(sheet, repr(value))
            made.data_type = "n"
        return made

    tables = {title: list(rows) for title, rows in sheets.items()}
    for rows in tables.values():
        if len(rows) > 1_048_576 or max(map(len, rows)) > 16_384:
            raise InputError("A sheet holds 1,048,576 rows and 16,384 columns at most; save this as CSV.")
        for name in {value for row in rows for value in row if isinstance(value, str)}:
            _check_name(name)
    book, file = openpyxl.Workbook(write_only=True), io.BytesIO()
    for title, rows in tables.items():
        sheet = book.create_sheet(title)
        sheet.sheet_format.defaultColWidth = 16
        for above, row in zip([[], *rows], rows):
            sheet.append([cell(sheet, value, is_heading=len(above) < 2) for value in row])
    book.active = 1 if "solution" in tables else 0
    book.save(file)
    return file.getvalue()


def _check_name(name: str) -> None:
    if re.search(r"[\x00-\x08\x0b-\x1f\ufffe\uffff]|_x[0-9A-Fa-f]{4}_", name) or len(name) > 32_000:
        raise InputError(f"A workbook cannot hold the name {name[:60]!r}; save this as CSV.")
