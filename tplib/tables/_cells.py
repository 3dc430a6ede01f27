"""Cells: where they came from, and which numbers and words they hold."""

import math
import re
import unicodedata
from collections.abc import Iterable
from typing import Any, NamedTuple

from ..core.errors import InputError
from ..models import MODELS

CLOSED = {*"m м - -- --- – — x × . na n/a inf +inf infinity ∞ none closed".split()}  # noqa: SIM905
# What each field is given for: "route", "source" or "destination".
OVER = {name: kind.over for model in MODELS.values() for name, kind in model.kinds().items()} | {
    "alpha": "source"
}
_ALIASES = {
    "costs": "cost", "unit_cost": "cost", "unit_costs": "cost", "times": "time", "means": "mean", "std": "sd",
    "standard_deviation": "sd", "sigma": "sd", "preferences": "preference", "supplies": "supply",
    "demands": "demand", "supply_ranges": "supply_range", "demand_ranges": "demand_range", "α": "alpha", "β": "beta",
}  # fmt: skip
MARGIN_WORDS = {
    "supply": "supply supplies capacity capacities output production available availability stock oferta offre angebot "
    "disponibilidad capacidad kapasitas pasokan persediaan запасы запас предложение 供应量 产量",
    "demand": "demand demands required requirement requirements need needs demanda demande bedarf nachfrage "
    "permintaan kebutuhan потребности потребность спрос 需求量 销量",
    "total": "total totals sum",
}
_SIDES = {word: side for side, words in MARGIN_WORDS.items() for word in words.split()}
_GROUPS = " \u00a0\u202f\u2009'’"
_NUMBER = {
    point: re.compile(
        rf"[+-]?(?:\d+(?:\{point}\d*)?|\{point}\d+|[1-9]\d{{0,2}}(?:[{other}{_GROUPS}]\d{{3}})+(?:\{point}\d*)?)"
        r"(?:[eE][+-]?\d{1,3})?"
    )
    for point, other in (".,", ",.")
}
_INTERVAL = re.compile(r"[\[(]?\s*(.+?)\s*(?:–|—|\.\.|\bto\b|(?<![eE])-|;|,\s)\s*(.+?)\s*[\])]?")


class Cell(NamedTuple):
    """A cell as it was written, and what it holds: a number, inf (closed), None (blank), or text."""

    raw: Any
    value: Any
    sheet: str
    row: int
    column: int

    @property
    def is_text(self) -> bool:
        return isinstance(self.value, str)

    @property
    def is_number(self) -> bool:
        return not self.is_text and self.value is not None and self.value != math.inf

    @property
    def text(self) -> str:
        """The cell as a name. An apostrophe in front protects the rest, as in a spreadsheet."""
        text = str(self.raw).strip()
        return str(self.raw).lstrip()[1:] if text.startswith("'") else text

    @property
    def place(self) -> str:
        return f"{self.sheet}, row {self.row}, column {self.column}"


Row = list[Cell]


def _bare(text: str) -> str:
    return text.strip().strip("$€£¥ \u00a0").replace("−", "-").removesuffix("%").rstrip()


def value_of(raw: Any, decimal: str) -> Any:
    """Return what a cell holds, given the file's decimal mark."""
    if not isinstance(raw, str):
        return raw
    if not _NUMBER[decimal].fullmatch(bare := _bare(raw)) or len(bare) > 300:
        text = raw.strip()
        return math.inf if text.lower() in CLOSED else text or None
    digits = re.sub(rf"[^\deE+\-{decimal}]", "", bare).replace(",", ".")
    if raw.rstrip().endswith("%"):
        return float(digits) / 100
    number = int(digits) if digits.lstrip("+-").isdecimal() else float(digits)
    return number if number != math.inf else raw


def interval_of(cell: Cell) -> tuple[Any, Any] | None:
    """Return the ends of a cell such as 10–14, or None."""
    if cell.is_text and (match := _INTERVAL.fullmatch(cell.value)):
        low, high = (
            value_of(end, "," if "," in end and len(end.split(",")[-1]) != 3 else ".")
            for end in match.groups()
        )
        if all(isinstance(end, int | float) and math.isfinite(end) for end in (low, high)):
            return low, high
    return None


def decimal_mark(texts: Iterable[str], usual: str | None) -> str | Any:
    """Tell "." from "," by the numbers that only one of them can read; `usual` settles a draw."""
    votes, doubtful = {".": 0, ",": 0}, None
    for text in texts:
        if "." in text or "," in text:
            fits = [mark for mark in ".," if _NUMBER[mark].fullmatch(_bare(text))]
            if len(fits) == 1:
                votes[fits[0]] += 1
            elif fits:
                doubtful = doubtful or text
    if any(votes.values()) or not doubtful:
        return max(votes, key=votes.__getitem__)
    if usual:
        return usual
    raise InputError(
        f"The number {doubtful.strip()} is ambiguous: its mark may be a decimal mark or a thousands separator. "
        "Name the decimal mark with decimal='.' or decimal=','."
    )


def words(cell: Cell) -> list[str]:
    """Return a cell's words in lower case, without accents, punctuation or a unit in brackets."""
    if not cell.is_text or cell.value.startswith("'"):
        return []
    plain = re.sub(r"\(.*?\)|\[.*?\]", "", unicodedata.normalize("NFKC", cell.value).casefold())
    return re.findall(r"[^\W_]+", plain)


def field_of(cell: Cell) -> str | None:
    """Return the field that a cell names, if it names one."""
    title = "_".join(words(cell))
    return title if title in OVER else _ALIASES.get(title)


def margin_side(cell: Cell) -> str | None:
    """Return "supply", "demand" or "total" if the cell is a word for a margin."""
    found = words(cell)
    sides = {_SIDES[word] for word in found if word in _SIDES}
    if (
        not sides
        or not cell.value[0].isalpha()
        or len(found) > 3
        or any(word.isdecimal() or len(word) == 1 for word in found)
    ):
        return None  # "Supply 3" is a name
    sides = sides - {"total"} or sides
    return sides.pop() if len(sides) == 1 else None


def filled(row: Row) -> Row:
    """Return the cells that are not blank."""
    return [cell for cell in row if cell.value is not None]


def number(cell: Cell, what: str, closable: bool = False) -> Any:
    """Return a cell's number, or raise an error that says where it is."""
    if cell.is_number or (closable and cell.value == math.inf):
        return cell.value
    text, advice = str(cell.raw).strip(), "write a number" + ", or M to close the route" * closable
    if any(_NUMBER[mark].fullmatch(text) for mark in ".,"):
        advice = "use the same decimal mark throughout"
    elif re.match(r"\d{4}-\d\d-\d\d|\d+-[A-Za-z]{3}$", text):
        advice = "if the spreadsheet made a date of an interval, write it as in 4 to 8"
    found = f"holds {text!r:.60}" if cell.value is not None else "is blank (or a formula never calculated)"
    raise InputError(f"{cell.place} {found}, where {what} belongs: {advice}.")
