"""From a workbook to rows of cells. Calamine reads the values; the XML tells what it leaves out."""

import html
import io
import re
import zipfile
from collections.abc import Iterator
from typing import NamedTuple
from xml.etree import ElementTree

from .areas import Area, area_named
from .cells import MAX_CELLS, Page
from .errors import TableError
from .values import Raw, Unknown

MAX_UNPACKED = 500_000_000
SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_UNCALCULATED = Unknown("a formula that was never calculated; open the workbook and save it again")
_REPORT = re.compile(r"(answer|sensitivity|limits|feasibility|linearity|population) report", re.IGNORECASE)
Patches = dict[tuple[int, int], Raw]  # by row and column, from 1


class Solver(NamedTuple):
    """What Excel's Solver has stored: the cells that it changes, and the sheets on which it maximises."""

    variables: tuple[Area, ...] = ()
    maximised: tuple[str, ...] = ()


def pages_of(content: bytes, name: str) -> tuple[list[Page], Solver]:
    """Read an xlsx, xls or ods file."""
    import python_calamine as calamine

    try:
        patches, solver = _look_inside(content, name)
        book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(content))
        pages = []
        for about in book.sheets_metadata:
            if about.typ == calamine.SheetTypeEnum.WorkSheet:
                found = book.get_sheet_by_name(about.name).to_python(skip_empty_area=False)
                rows = _patched([list(map(_plain, row)) for row in found], patches.get(about.name, {}))
                is_hidden = about.visible != calamine.SheetVisibleEnum.Visible
                pages.append(Page(about.name, rows, "hidden" if is_hidden else _report(about.name, rows)))
        return pages, solver
    except TableError:
        raise
    except calamine.PasswordError:
        raise TableError(f"{name} is protected by a password; save a copy without one.") from None
    except Exception as error:  # a damaged file can fail in many ways
        raise TableError(
            f"{name} is not a readable xlsx, xls or ods workbook ({error}); save it again, or as CSV."
        ) from error


def _plain(value: object) -> Raw:
    if type(value) is float:
        return int(value) if value.is_integer() and abs(value) < 1e15 else value
    return value if type(value) is int else str(value)


def _patched(rows: list[list[Raw]], patches: Patches) -> list[list[Raw]]:
    for (row, column), raw in patches.items():
        rows.extend([] for _ in range(row - len(rows)))
        rows[row - 1].extend("" for _ in range(column - len(rows[row - 1])))
        rows[row - 1][column - 1] = raw
    return rows


def _report(title: str, rows: list[list[Raw]]) -> str:
    first = str(rows[0][0]) if rows and rows[0] else ""
    return "a report of Solver's" if _REPORT.match(title) or re.match(r"Microsoft Excel \d", first) else ""


def _look_inside(content: bytes, name: str) -> tuple[dict[str, Patches], Solver]:
    if not content.startswith(b"PK"):
        return {}, Solver()
    archive = zipfile.ZipFile(io.BytesIO(content))
    unpacked = sum(part.file_size for part in archive.infolist())
    if unpacked > MAX_UNPACKED:
        raise TableError(f"{name} unpacks to {unpacked / 1e6:,.0f} MB; the limit for a workbook is 500 MB.")
    if "content.xml" in archive.namelist():
        return _ods_patches(archive.read("content.xml")), Solver()
    if "xl/workbook.xml" not in archive.namelist():
        return {}, Solver()

    book = ElementTree.fromstring(archive.read("xl/workbook.xml"))
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {link.get("Id"): link.get("Target", "").lstrip("/").removeprefix("xl/") for link in links}
    is_stale = book.find("{*}calcPr[@fullCalcOnLoad='1']") is not None
    patches = {}
    for sheet in book.iterfind("{*}sheets/{*}sheet"):
        link = next(value for key, value in sheet.items() if key.endswith("}id"))
        xml = archive.read(f"xl/{targets[link]}") if targets.get(link) else b""
        if prefix := re.search(rb"<(\w+:)sheetData", xml[:20_000]):
            xml = xml.replace(b"<" + prefix[1], b"<").replace(b"</" + prefix[1], b"</")
        _check_extent(xml, f"{name}, sheet {sheet.get('name')!r}")
        patches[sheet.get("name", "")] = _xlsx_patches(xml, is_stale)
    return patches, _solver(book, list(patches))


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
        if int(row[1]) * width > MAX_CELLS:
            raise TableError(
                f"{title} has values as far as row {int(row[1]):,} and column {width:,}; delete the stray ones."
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


def _ods_patches(xml: bytes) -> dict[str, Patches]:
    if b":formula=" not in xml:
        return {}
    table = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
    patches: dict[str, Patches] = {}
    for sheet in ElementTree.fromstring(xml).iter(f"{table}table"):
        found = patches[sheet.get(f"{table}name", "")] = {}
        row = 1
        for line in sheet.iter(f"{table}table-row"):
            column = 1
            for cell in line:
                has_value = len(cell) or any(key.endswith("value") for key in cell.attrib)
                if cell.get(f"{table}formula") and not has_value:
                    found[row, column] = _UNCALCULATED
                column += int(cell.get(f"{table}number-columns-repeated", 1))
            row += int(line.get(f"{table}number-rows-repeated", 1))
    return patches


def _solver(book: ElementTree.Element, sheets: list[str]) -> Solver:
    variables, maximised = [], []
    for item in book.iterfind("{*}definedNames/{*}definedName"):
        name, text = item.get("name"), item.text or ""
        if name == "solver_adj":
            variables += [area for area in map(area_named, text.split(",")) if area]
        elif name == "solver_typ" and text == "1":
            maximised.append(sheets[int(item.get("localSheetId", 0))])
    return Solver(tuple(variables), tuple(maximised))
