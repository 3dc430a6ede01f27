"""What one cell holds: a number in any of its spellings, an interval, a mark or text."""

import math
import re
from collections.abc import Iterable, Sequence
from enum import IntEnum
from typing import NamedTuple

import numpy as np

from ..core.numbers import Array
from .errors import TableError, choice

CLOSED = {*"m м - -- --- – — x × . na n/a inf +inf infinity ∞ none closed".split()}  # noqa: SIM905
SIGNS = {"<=": "≤", "=<": "≤", "<": "≤", "≤": "≤", "≦": "≤", ">=": "≥", "=>": "≥", ">": "≥", "≥": "≥", "≧": "≥",
         "=": "=", "==": "="}  # fmt: skip


class Kind(IntEnum):
    """The kinds of content. Those from NUMBER on are amounts; CLOSED and ODD could be amounts or names."""

    BLANK = 0
    TEXT = 1
    SIGN = 2  # of a constraint
    CLOSED = 3
    ODD = 4  # text that starts with a digit: a name such as 2A, or a slip such as 1O
    NUMBER = 5
    MEASURE = 6  # a number with a unit or a currency
    INTERVAL = 7
    SPREAD = 8  # mean ± sd
    UNKNOWN = 9


class Unknown(NamedTuple):
    """A workbook's formula whose value the file does not hold."""

    why: str


Raw = str | float | Unknown
Value = float | tuple[float, float] | None

_GROUPS = " \u00a0\u202f\u2009'’"
_NUMBER = {
    point: re.compile(
        rf"[+-]?(?:\d+(?:\{point}\d*)?|\{point}\d+"
        rf"|(?:[1-9]\d{{0,2}}(?:[{other}{_GROUPS}]\d{{3}})+|[1-9]\d?(?:,\d\d)+,\d{{3}})(?:\{point}\d*)?)"
        r"(?:[eE][+-]?\d{1,3})?"
    )
    for point, other in (".,", ",.")
}
_PLAIN = re.compile(r"-?[0-9]{1,30}(?:\.[0-9]+)?")
_AS_ZEROS = bytes.maketrans(b"123456789", b"000000000")
_MONEY = (
    r"(?:[A-Z]{0,2}[$¢-¥֏؋৳฿៛\u20a0-\u20c0＄￥]|(?:Rp|Rs|kr|Kr|zł|Kč|руб|р|грн|Ksh|lei)\.?|S/\.?|RM|Ft|TL|元|円|원"
    r"|USD|EUR|GBP|INR|IDR|BRL|CHF|JPY|CNY|RUB|MXN|CAD|AUD|PLN|SEK|NOK|DKK|ZAR|NGN|PHP|VND)"
)
_UNIT = r"(?:[thlLтч]|kg|km|mi|lbs?|hrs?|min|pcs|m3|m³|[kMG]Wh?|MT|кг|км|шт|吨|个|件|台|(?<=\s)[^\W\d_A-Z]{3,})\.?"
_SCALES = re.compile(r"thousand|hundred|dozen|[mb]illi?[oó]|^mil$|^mio|lakh|crore|ribu|juta|тыс|млн")
_MEASURE = re.compile(
    rf"([+-]?)({_MONEY})?\s*([+-]?[\d.,][\d.,eE+\-{_GROUPS}]*?)\s*({_MONEY}|{_UNIT})?(\s*/\s*\w+)?"
)
_INTERVAL = re.compile(r"[\[(]?\s*(.+?)\s*(?:–|—|\.\.|\bto\b|(?<![eE])-|;|,\s)\s*(.+?)\s*[\])]?")
_CLOCK = re.compile(r"(\d{1,6}):([0-5]\d)(?::([0-5]\d))?([.,]\d+)?")
_ACCOUNTING_ZERO = re.compile(rf"({_MONEY})\s*[-–]|[-–]\s*({_MONEY})")
_HALF_WIDTH = str.maketrans("０１２３４５６７８９．，－＋−", "0123456789.,-+-")
_ORDINAL = re.compile(r"\d+(?:st|nd|rd|th)\b")
_SPREAD = re.compile(r"(.+?)\s*(?:±|\+/-|\+-)\s*(.+)")


def content(raw: Raw, decimal: str) -> tuple[Kind, Value]:
    """Return what a cell holds, given the file's decimal mark."""
    if isinstance(raw, Unknown):
        return Kind.UNKNOWN, None
    if not isinstance(raw, str):
        return Kind.NUMBER, raw
    if decimal == "." and _PLAIN.fullmatch(raw):  # most cells
        return Kind.NUMBER, float(raw) if "." in raw else int(raw)
    text = raw.strip()
    if not text:
        return Kind.BLANK, None
    if text.lower() in CLOSED:
        return Kind.CLOSED, math.inf
    if text.lstrip("'") in SIGNS:
        return Kind.SIGN, None
    if len(text) <= 300:
        number = _number(text, decimal)
        if number is not None:
            return Kind.MEASURE if unit_of(text) else Kind.NUMBER, number
        for kind, pattern in ((Kind.SPREAD, _SPREAD), (Kind.INTERVAL, _INTERVAL)):
            match = pattern.fullmatch(text)
            if match and "%" not in text:
                first, second = (_number(end, _mark_in(end, decimal)) for end in match.groups())
                if first is not None and second is not None:
                    return kind, (first, second)
    return Kind.ODD if text[0].isdigit() and not _ORDINAL.match(text) else Kind.TEXT, None


def clock_time(text: str) -> tuple[float, str]:
    """Return 1:30 or 1:30:00 in "hours", and 1:30.5 in "seconds". Other text has the unit ""."""
    match = _CLOCK.fullmatch(text)
    if not match:
        return 0, ""
    first, second, third, fraction = (float((part or "0").replace(",", ".")) for part in match.groups())
    if match[4] and not match[3]:
        return 60 * first + second + fraction, "seconds"
    return (3600 * first + 60 * second + third + fraction) / 3600, "hours"


def plain_numbers(raws: Sequence[Raw], decimal: str) -> Array | None:
    """Return some cells as floats, or None unless each is a number with nothing but digits, a sign and a mark."""
    try:
        if isinstance(raws[0], str):
            text = ";".join(raws)  # type: ignore[arg-type]  # a number among them is a TypeError
            if text.encode().translate(None, f"0123456789;-{decimal}".encode()):
                return None
            # Integers are parsed sooner than floats, but hold only 18 digits.
            is_whole = decimal not in text and b"0" * 19 not in text.encode().translate(_AS_ZEROS)
            numbers = np.loadtxt(
                [text.replace(",", ".")], np.int64 if is_whole else float, delimiter=";", max_rows=1
            )
        elif {*map(type, raws)} <= {int, float}:
            numbers = np.array(raws, float)
        else:
            return None
    except (TypeError, ValueError):
        return None
    return numbers if len(numbers) == len(raws) and np.isfinite(numbers).all() else None


def unit_of(text: str) -> str:
    """Return the unit or the currency that is written with a number, or ""."""
    return _parted(text)[1]


def is_money(unit: str) -> bool:
    """Tell whether a unit is a currency."""
    return any(re.fullmatch(_MONEY, unit + end) for end in ("", "s"))


def _parted(text: str) -> tuple[str, str]:
    text = text.strip().translate(_HALF_WIDTH)
    if zero := _ACCOUNTING_ZERO.fullmatch(text):
        text = f"{zero[1]}0" if zero[1] else f"0{zero[2]}"
    match = _MEASURE.fullmatch(text)
    if not match or _SCALES.search(match[4] or ""):
        return text, ""
    return match[1] + match[3], ((match[2] or "") + (match[4] or "")).rstrip("s.")


def _number(text: str, decimal: str) -> float | None:
    figure, _ = _parted(text.removesuffix("%"))
    if not _NUMBER[decimal].fullmatch(figure):
        return None
    digits = re.sub(rf"[^\deE+\-{decimal}]", "", figure).replace(",", ".")
    if digits.count(".") > 1 or math.isinf(float(digits)):
        return None
    if text.endswith("%"):
        return float(digits) / 100
    return int(digits) if digits.lstrip("+-").isdecimal() else float(digits)


def _marks_of(text: str) -> list[str]:
    return [mark for mark in ".," if _number(text.strip(), mark) is not None]


def _mark_in(text: str, usual: str) -> str:
    marks = _marks_of(text)
    return marks[0] if len(marks) == 1 else usual


def is_numeral(text: str) -> bool:
    """Tell whether text is a number under either decimal mark."""
    return len(text) <= 300 and bool(_PLAIN.fullmatch(text) or _marks_of(text))


def decimal_mark(texts: Iterable[str], usual: str | None) -> str:
    """Tell "." from "," by the numbers that only one of them can read; `usual` settles a draw."""
    votes, doubtful = {".": 0, ",": 0}, ""
    for text in (text for text in texts if len(text) <= 300):
        if max(votes.values()) > 200:
            break
        for part in re.split(r"±|\+/?-|–|\.\.|\bto\b|(?<=\d)-(?=\d+[.,]\d\d?$)", text):
            marks = _marks_of(part)
            if len(marks) == 1:
                votes[marks[0]] += 1
            elif marks and _number(part.strip(), ".") != _number(part.strip(), ","):
                doubtful = doubtful or part.strip()
    if any(votes.values()) or not doubtful:
        return max(votes, key=votes.__getitem__)
    if usual and unit_of(doubtful) not in ("Rp", "R$"):  # these go with a point between thousands
        return usual
    raise TableError(
        f"The number {doubtful} is ambiguous: its mark may be a decimal mark or a thousands separator.",
        choice("Name the decimal mark with", "decimal", ".,"),
    )
