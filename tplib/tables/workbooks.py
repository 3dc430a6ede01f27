"""From a workbook to rows of cells. Calamine reads the values; the XML tells what it leaves out."""

import html
import io
import re
import zipfile
from collections.abc import Iterable, Iterator
from datetime import date, datetime, time, timedelta
from functools import partial
from itertools import product
from typing import NamedTuple
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from .areas import Area, area_named
from .cells import MAX_CELLS, Hidden, Page
from .errors import TableError
from .text import spread_out
from .values import Raw, Unknown

MAX_UNPACKED = 500_000_000
MAX_ODS_CELLS = 7_000_000  # calamine makes the blank ones too; more with values would not fit MAX_UNPACKED
SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_ENCRYPTED = ("EncryptedPackage".encode("utf-16-le"), b"encrypted-package")  # parts of an xlsx, and of an ods
_UNCALCULATED = Unknown("a formula that was never calculated; open the workbook and save it again")
_REPORT = re.compile(r"(answer|sensitivity|limits|feasibility|linearity|population) report", re.IGNORECASE)
_DURATION = re.compile(r"PT(\d{1,6})H(\d\d)M(\d\d(?:\.\d+)?)S")  # how calamine leaves a day or more in ods
Patches = dict[tuple[int, int], Raw]  # by row and column, from 1
_ODS = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"


class Solver(NamedTuple):
    """What Excel's Solver has stored: the cells that it changes, and the sheets on which it maximises."""

    variables: tuple[Area, ...] = ()
    maximised: tuple[str, ...] = ()


class Extras(NamedTuple):
    """What calamine does not tell of a sheet: the cells that it gets wrong, and the lines that are hidden."""

    patches: Patches
    hidden: Hidden


def pages_of(content: bytes, name: str) -> tuple[list[Page], Solver]:
    """Read an xlsx, xls or ods file."""
    import python_calamine as calamine

    try:
        if any(mark in content for mark in _ENCRYPTED):
            raise calamine.PasswordError
        extras, solver = _look_inside(content, name)
        book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(content))
        plain, pages = partial(_plain, _shows_seconds(content)), []
        for about in book.sheets_metadata:
            if about.typ == calamine.SheetTypeEnum.WorkSheet:
                patches, hidden = extras.get(about.name, Extras({}, Hidden()))
                found = book.get_sheet_by_name(about.name).to_python(skip_empty_area=False)
                rows = [spread_out([*map(plain, row)]) if row.count("") < len(row) else [] for row in found]
                rows = _patched(rows, patches)
                is_shown = about.visible == calamine.SheetVisibleEnum.Visible
                pages.append(
                    Page(about.name, rows, _report(about.name, rows) if is_shown else "hidden", hidden)
                )
        return pages, solver
    except (TableError, KeyboardInterrupt, SystemExit):
        raise
    except calamine.PasswordError:
        raise TableError(f"{name} is protected by a password; save a copy without one.") from None
    except BaseException as error:  # damage shows in many ways, and calamine's panics are no Exceptions
        raise TableError(
            f"{name} is not a readable xlsx, xls or ods workbook ({error}); save it again, or as CSV."
        ) from error


def _plain(in_seconds: bool, value: object) -> Raw:
    if type(value) is float:
        return int(value) if value.is_integer() and abs(value) < 1e15 else value
    if type(value) is str and (long := _DURATION.fullmatch(value)):
        value = timedelta(hours=int(long[1]), minutes=int(long[2]), seconds=float(long[3]))
    if not isinstance(value, (time, timedelta)):
        return value if type(value) is int else str(value)
    span = datetime.combine(date.min, value) - datetime.min if isinstance(value, time) else value
    minutes, seconds = divmod(round(span.total_seconds(), 3), 60)
    if in_seconds:
        return f"{minutes:02.0f}:{seconds:06.3f}"
    return f"{minutes // 60:02.0f}:{minutes % 60:02.0f}:{seconds:06.3f}".removesuffix(".000")


def _shows_seconds(content: bytes) -> bool:
    """Tell whether a workbook formats its times as minutes and seconds, and none of them with hours."""
    if not content.startswith(b"PK"):
        return False
    archive = zipfile.ZipFile(io.BytesIO(content))
    parts = [part for part in archive.namelist() if part in ("xl/styles.xml", "styles.xml", "content.xml")]
    styles = b"".join(archive.open(part).read(1_000_000) for part in parts)
    styles = re.sub(rb'(?s)<numFmt (numFmtId="\d+")[^>]*>(?!.*\1)', b"", styles)  # defined, but not used
    # An xlsx file gives the common formats by number only.
    has_hours = re.search(rb'numFmtId="(?:1[89]|2[01]|46)"|formatCode="[^"]*h\]?:|<number:hours', styles)
    return not has_hours and bool(
        re.search(rb'numFmtId="4[57]"|formatCode="[^"]*:ss|<number:seconds', styles)
    )


def _patched(rows: list[list[Raw]], patches: Patches) -> list[list[Raw]]:
    for (row, column), raw in patches.items():
        rows.extend([] for _ in range(row - len(rows)))
        rows[row - 1].extend("" for _ in range(column - len(rows[row - 1])))
        rows[row - 1][column - 1] = raw
    return rows


def _report(title: str, rows: list[list[Raw]]) -> str:
    first = str(rows[0][0]) if rows and rows[0] else ""
    return "a report of Solver's" if _REPORT.match(title) or re.match(r"Microsoft Excel \d", first) else ""


def _look_inside(content: bytes, name: str) -> tuple[dict[str, Extras], Solver]:
    if not content.startswith(b"PK"):
        return {}, Solver()
    archive = zipfile.ZipFile(io.BytesIO(content))
    unpacked = sum(part.file_size for part in archive.infolist())
    if unpacked > MAX_UNPACKED:
        raise TableError(f"{name} unpacks to {unpacked / 1e6:,.0f} MB; the limit for a workbook is 500 MB.")
    if "content.xml" in archive.namelist():
        return _ods_extras(archive.read("content.xml"), name), Solver()
    if "xl/workbook.xml" not in archive.namelist():
        return {}, Solver()

    book = ElementTree.fromstring(archive.read("xl/workbook.xml"))
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {link.get("Id"): link.get("Target", "").lstrip("/").removeprefix("xl/") for link in links}
    is_stale = book.find("{*}calcPr[@fullCalcOnLoad='1']") is not None
    extras = {}
    for sheet in book.iterfind("{*}sheets/{*}sheet"):
        link = next(value for key, value in sheet.items() if key.endswith("}id"))
        xml = archive.read(f"xl/{targets[link]}") if targets.get(link) else b""
        if prefix := re.search(rb"<(\w+:)sheetData", xml[:20_000]):
            xml = xml.replace(b"<" + prefix[1], b"<").replace(b"</" + prefix[1], b"</")
        _check_extent(xml, f"{name}, sheet {sheet.get('name')!r}")
        extras[sheet.get("name", "")] = Extras(_xlsx_patches(xml, is_stale), _xlsx_hidden(xml))
    return extras, _solver(book, list(extras))


def _cells_with(pattern: bytes, xml: bytes) -> Iterator[tuple[Area, bytes]]:
    """Yield the place and the XML of each cell in which a pattern is found."""
    for match in re.finditer(pattern, xml):
        start = xml.rfind(b"<c ", 0, match.end())
        cell = xml[start : xml.find(b"</c>", match.start())]
        address = re.match(rb'<c[^>]* r="(\w+)"', cell)
        area = area_named(address[1].decode()) if address else None
        if area and b"</c>" not in cell:
            yield area, cell


def _check_extent(xml: bytes, title: str) -> None:
    """Calamine makes every cell up to the farthest value, so one stray value could use up the memory."""
    last = max(xml.rfind(b"</v>"), xml.rfind(b"</is>"), 0)
    row = re.match(rb'<row[^>]* r="(\d+)"', xml[max(xml.rfind(b"<row ", 0, last), 0) : last])
    if row and int(row[1]) * 16_384 > MAX_CELLS:
        far = _cells_with(rb'<c r="[A-Z]{2,3}\d+"[^>]*(?<!/)><(?:v|is|f)', xml)
        width = max((area.right for area, _ in far), default=0)
        _check_corner(int(row[1]), width, title)


def _check_corner(row: int, column: int, title: str, most: int = MAX_CELLS) -> None:
    if row * column > most:
        raise TableError(
            f"{title} has values as far as row {row:,} and column {column:,}; delete the stray ones."
        )


def _xlsx_patches(xml: bytes, is_stale: bool) -> Patches:
    """Find what calamine gives as blank or rounded: formulas without values, errors, and long integers."""
    patches: Patches = {}
    stored = {}
    for area, cell in _cells_with(rb"<f[ >/]", xml):
        value = re.search(rb"<v>([^<]+)", cell)
        if value:
            stored[area.top, area.left] = value[1]
        elif not re.search(rb't="(?:str|inlineStr)".*<(?:v|is)', cell, re.DOTALL):  # else it came to ""
            patches[area.top, area.left] = _UNCALCULATED
    if is_stale and set(stored.values()) == {b"0"}:  # some programs store 0 for every formula
        patches |= dict.fromkeys(stored, _UNCALCULATED)
    for area, cell in _cells_with(rb"<v>#|<v>-?\d{16,300}</v>", xml):
        text = html.unescape(cell.rpartition(b"<v>")[2].partition(b"<")[0].decode())
        if b't="e"' in cell:
            patches[area.top, area.left] = Unknown(f"the error {text}")
        elif b't="str"' not in cell:
            patches[area.top, area.left] = int(text)
    return patches


def _xlsx_hidden(xml: bytes) -> Hidden:
    rows, columns = [], []
    for match in re.finditer(rb' hidden="(?:1|true)"', xml):
        tag = xml[xml.rfind(b"<", 0, match.start()) : xml.find(b">", match.end())]
        numbers = {key: int(number) for key, number in re.findall(rb' (r|min|max)="(\d+)"', tag)}
        if b"r" in numbers:
            rows.append(range(numbers[b"r"], numbers[b"r"] + 1))
        elif b"min" in numbers:
            columns.append(range(numbers[b"min"], numbers[b"max"] + 1))
    return Hidden(rows, columns)


def _ods_extras(xml: bytes, name: str) -> dict[str, Extras]:
    # Blank lines are stored once with a count, so a small file can have a value far away.
    last = xml.find(b">", xml.rfind(b":value-type="))
    is_far = re.search(rb'rows-repeated="\d{3}|-cell [^>]*repeated="\d{3,}"(?![^>]*/>\s*</)', xml[:last])
    if not (is_far or re.search(rb':formula=|:visibility="[cf]', xml)):
        return {}
    extras = {}
    for sheet in ElementTree.fromstring(xml).iter(f"{_ODS}table"):
        title = sheet.get(f"{_ODS}name", "")
        rows = list(_repeated(sheet.iter(f"{_ODS}table-row"), "rows"))
        columns = list(_repeated(sheet.iter(f"{_ODS}table-column"), "columns"))
        patches = _ods_patches(rows, f"{name}, sheet {title!r}")
        hidden = (
            [span for line, span in lines if line.get(f"{_ODS}visibility", "visible") != "visible"]
            for lines in (rows, columns)
        )
        extras[title] = Extras(patches, Hidden(*hidden))
    return extras


def _ods_patches(rows: list[tuple[Element, range]], title: str) -> Patches:
    patches: Patches = {}
    width = 0
    for line, down in rows:
        for cell, across in _repeated(line, "columns"):
            if len(cell) or any(key.endswith(("value-type", "formula")) for key in cell.attrib):
                width = max(width, across[-1])
                _check_corner(down[-1], width, title, MAX_ODS_CELLS)
                patches |= dict.fromkeys(product(down, across), fault) if (fault := _ods_fault(cell)) else {}
    return patches


def _repeated(elements: Iterable[Element], lines: str) -> Iterator[tuple[Element, range]]:
    """Yield each element with the rows, or the columns, that it stands for."""
    start = 1
    for element in elements:
        count = int(element.get(f"{_ODS}number-{lines}-repeated", 1))
        yield element, range(start, start + count)
        start += count


def _ods_fault(cell: Element) -> Unknown | None:
    """A formula that failed may be stored as 0, with its error only in the text that the cell shows."""
    if not cell.get(f"{_ODS}formula"):
        return None
    shown = "".join(text for paragraph in cell.iterfind("{*}p") for text in paragraph.itertext()).strip()
    if re.match(r"#\w|Err:\d", shown) or "error" in cell.attrib.values():
        return Unknown(f"the error {shown}")
    return None if len(cell) or any(key.endswith("value") for key in cell.attrib) else _UNCALCULATED


def _solver(book: Element, sheets: list[str]) -> Solver:
    settings = {
        (item.get("name"), int(item.get("localSheetId", 0))): item.text or ""
        for item in book.iterfind("{*}definedNames/{*}definedName")
    }
    variables, maximised = [], []
    for index, sheet in enumerate(sheets):
        changed = [
            area for area in map(area_named, settings.get(("solver_adj", index), "").split(",")) if area
        ]
        variables += changed
        # Opening Solver's dialog is enough to store its default, which is to maximise.
        has_model = changed or area_named(settings.get(("solver_opt", index), ""))
        if has_model and settings.get(("solver_typ", index)) == "1":
            maximised.append(sheet)
    return Solver(tuple(variables), tuple(maximised))
