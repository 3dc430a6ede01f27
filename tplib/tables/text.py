"""From text to rows of cells."""

import csv
import io
import re
from collections import Counter
from functools import cache, partial
from itertools import islice, pairwise

from ..core.checks import MAX_ROUTES
from .errors import TableError, choice
from .values import CLOSED, SIGNS, Kind, Raw, content, is_numeral
from .words import DESTINATIONS, SOURCES, field_named, label_of, side_named

_LANGUAGES = {
    "LaTeX": r"\\begin\{(?:tabular|array|table|longtable|[pb]?matrix)|&.*\\\\\s*(?:\\hline\s*)?$",
    "AMPL or GAMS data": r"^\s*(?:param\b[^;]*:=|set\s+\w+\s*:=|(?i:parameters?|sets?)\s+\w+[^/,;]*/[^/]*/\s*;)",
    "JSON or a program's lists": r"\A\s*\{\s*[\"']|\[\s*\[\s*-?\d|^\s*\w+\s*=\s*(?:np\.array\()?[\[{]",
    "HTML or XML": r"\A\s*<(?:\?xml|!DOCTYPE|html|table)",
}
_RULE = re.compile(r"(?m)^(?=.*(?:---|===|──|\|\s*:?-+:?\s*\|))[-=+|:─│┼├┤┌┐└┘┬┴ ]+\r?$")
_LIST = re.compile(
    r'(?<![^\r\n]) *"?(?P<title>[^\W\d][\w ]{0,40}?(?:\([^\W\d]+\))?)?[ \t:=,;"]{0,9}'
    r'[\[{(](?P<items> *\d[\d.]*[,; ][\d.,; ]+)[\]})][ \t,;"]*(?![^\r\n])'
)
# A caption beside the first name.
_FROM = re.compile(r"^\s*From\s+(?=[^\d\s].*(?:\s+(?:[\d.,]+|M|-)){2}\s*$)")
_NUMBERED_ROW = re.compile(r" *(?:(?P<word>[^\W\d]+) +)?(?P<number>\d+) ")
_AMOUNT = r"[(\[](?:[^\W\d]+[ :=]+)?\d[\d.,]*(?: \w+)?[)\]]"  # after a name, as in Mill (30 t)
_WORD = re.compile(rf'"[^"]*"|\S+\s±\s\S+|\S+? ?{_AMOUNT}(?!\S)|Supply (?!demand)[a-z]{{3,}}(?=\s*$)|\S+')
_FIRST_WORDS = {"new", "san", "santa", "los", "las", "st", "st.", "são", "fort", "el", "salt", "lake"}
_PROSE = {"and", "for", "per", "in", "are", "the"}
_LAST_WORDS = {"City", "Matrix", "matrix"}


def rows_of(text: str, name: str, separator: str | None) -> tuple[list[list[str]], str]:
    """Return the rows of cells, and the separator between them."""
    if "\0" in text[:5000] or text.startswith("%PDF"):
        raise TableError(f"{name} is not a table: it must be CSV, TSV, plain text or a workbook.")
    saved = re.match(r'\s*"?tplib"?([,;\t])', text, re.IGNORECASE)
    has_lists = not saved and any(map(_is_list, _LIST.finditer(text[:200_000])))
    plain = _LIST.sub(lambda match: "" if _is_list(match) else match[0], text) if has_lists else text
    for language, pattern in _LANGUAGES.items():
        if not saved and re.search(pattern, plain[:5000], re.MULTILINE):
            raise TableError(
                f"{name} looks like {language}, which is not read. Put the numbers in a table, "
                "with a Supply column and a Demand row."
            )
    if declared := re.match(r'"?sep=(.)"?(?=\r|\n)', text):
        text, separator = text[declared.end() :], separator or declared[1]
    if separator is not None and len(separator) != 1:
        raise TableError(f"The separator {separator!r} must be one character.")
    try:
        separator = separator or (saved[1] if saved else _separator(plain))
        if has_lists:
            text = _LIST.sub(partial(_unbracketed, separator=separator), text)
        _check_size(text, separator, name)
        return _cut(text.rstrip("\x1a"), separator), separator
    except csv.Error as error:
        raise TableError(
            f"{name} cannot be split into cells ({error}); is a quotation mark left open?",
            choice("Or name what separates them with", "separator"),
        ) from None


def _is_list(match: re.Match[str]) -> bool:
    """After a name such as Mill, brackets hold an interval."""
    return not match["title"] or bool(field_named(match["title"]) or label_of(match["title"]))


def _unbracketed(match: re.Match[str], separator: str) -> str:
    """Write a line such as "Supply: [30, 40]" as the other rows are written."""
    if not _is_list(match):
        return match[0]
    cells = [f'"{cell}"' if separator in cell else cell for cell in _list_cells(match)]
    return ("  " if separator == " " else separator).join(cells)


def _list_cells(match: re.Match[str]) -> list[str]:
    items = match["items"].strip()
    parted = re.split(r"[;,]?\s+|;" if re.search(r"[;\s]", items) else ",", items)
    return [cell for cell in [match["title"], *parted] if cell]


def spread_out(row: list[Raw]) -> list[Raw]:
    """Give each number its own cell, if a workbook's row is a list such as "Supply: [30, 40]"."""
    filled = list(islice((raw for raw in row if raw != ""), 3))
    match = _LIST.fullmatch(" ".join(map(str, filled)))
    return [*row[: row.index(filled[0])], *_list_cells(match)] if match and _is_list(match) else row


def _check_size(text: str, separator: str, name: str) -> None:
    """Refuse a table with too many routes before any of its cells is made."""
    if len(text) < 2 * MAX_ROUTES:
        return
    rows = columns = 0
    for line in text.splitlines():
        line = line.strip(separator + " ")
        width = len(line.split()) if separator == " " else line.count(separator) + 1
        is_numbers = any(map(is_numeral, line.rsplit(separator, 3)[-3:]))
        if is_numbers and abs(width - columns) <= 1:
            rows += 1
        else:
            rows, columns = 1, width
        if (rows - 2) * (columns - 2) > MAX_ROUTES:  # less the names and the margins
            raise TableError(
                f"{name} has a table of over {rows - 1:,} rows of {columns:,} cells; "
                f"the limit is 10 million routes ({MAX_ROUTES:,})."
            )


def _separator(text: str) -> str:
    """Pick the separator that splits most lines into the largest share of numbers."""
    sample = [line[:300] for line in text[:200_000].splitlines() if line.strip()][:60]

    @cache
    def share(separator: str) -> float:
        rows = [row for line in sample for row in _cut(line, separator)]
        if all(len(row) < 2 for row in rows):
            return 0
        cells = [cell for row in rows for cell in row if cell.strip()]
        return sum(map(_is_entry, cells)) / max(len(cells), 1)

    best = max("\t;|,", key=share)
    # In "7,5 3,5" the commas are decimal marks, which they cannot be without a digit on each side.
    are_marks = best == "," and share(" ") > share(",") and not re.search(r"(?m)^,|\d, ", "\n".join(sample))
    return " " if are_marks or not share(best) else best


def _is_entry(text: str) -> bool:
    return is_numeral(text) or text.strip().lower() in CLOSED or content(text, ".")[0] == Kind.SPREAD


def _cut(text: str, separator: str) -> list[list[str]]:
    if separator == "|":  # Markdown rules off its header, and stars what is bold
        text = _RULE.sub("", text).replace("**", "")
    if separator != " ":
        return list(csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True))
    lines = re.sub(r"(?m)^[-=+_─ ]*(?:----|====|____|────)[-=+_─ ]*\r?$", "", text).splitlines()
    lines = [_FROM.sub("", line) for line in lines[:8]] + lines[8:]
    lines = _without_side_caption([_uncommented(line) for line in lines])
    # Columns that stand two spaces apart may hold names like "Mill 1".
    wide = [re.split(r"\s{2,}|\t", line.strip()) for line in lines]
    crowded = re.compile(r"(?:^|\s)[-\d.,]+\s[-\d.,]+(?:\s|$)|^[\d.,]+\s\S{1,3}$|^\S\s[\d.,]+$|:\s\d")
    if any(len(row) > 1 for row in wide) and not any(crowded.search(cell) for row in wide for cell in row):
        rows = wide
    else:
        rows = _with_names_joined([_WORD.findall(line) for line in lines])
    rows = [[cell.strip('"').removesuffix(":") for cell in row] for row in rows]
    _restore_blank_names(rows, lines)
    _make_room_for_signs(rows)
    _restore_corner([row for row in rows if any(row)][:8])
    return rows


def _uncommented(line: str) -> str:
    """Return the title in a line such as "# costs", and any other line as it is."""
    return line.lstrip("#%/ ") if line.startswith(("#", "%", "//")) and field_named(line) else line


def _without_side_caption(lines: list[str]) -> list[str]:
    """Blank out a word that stands alone to the left of the row numbers 1, 2, 3, …."""
    rows = [*filter(None, map(_NUMBERED_ROW.match, lines))]
    first = next((row for row in rows if row["word"]), None)
    if not first or field_named(first["word"]) or label_of(first["word"]):  # those say what the numbers are
        return lines
    column = [row for row in rows if row.start("number") == first.start("number")]
    is_counted = all(row["number"] == str(count) for count, row in enumerate(column, 1))
    if len(column) > 1 and is_counted and sum(bool(row["word"]) for row in column) == 1:
        lines[lines.index(first.string)] = first.string.replace(first["word"], " " * len(first["word"]), 1)
    return lines


def _restore_blank_names(rows: list[list[str]], lines: list[str]) -> None:
    """An indent stands for a name that was left out, if the next row up or down has one."""
    for line, above, row, below in zip(lines, [[], *rows], rows, [*rows[1:], []]):
        if not (row and line.startswith("  ") and _is_entry(row[0])):
            continue
        # The named row is longer by its name and its supply; by less if this row ends in a total.
        fits_above = len(above) - len(row) in (1, 2) and _is_named(above)
        fits_below = len(below) - len(row) == 2 and _is_named(below)
        if fits_above or fits_below:
            row.insert(0, "")


def _make_room_for_signs(rows: list[list[str]]) -> None:
    """A column of signs has no heading, and a row of them has no name."""
    for row, below in pairwise(filter(any, rows)):
        if set(row) <= SIGNS.keys() and not _is_entry(below[0]):
            row.insert(0, "")
        elif _is_named(below) and below[-2] in SIGNS and label_of(row[-1]) and 2 < len(row) < len(below):
            if row[-2].lower() not in ("sign", "relation"):
                row.insert(-1, "")
            row[:0] = [""] * (len(below) - len(row))


def _is_named(row: list[str]) -> bool:
    return len(row) > 3 and bool(row[0]) and not _is_entry(row[0]) and _is_entry(row[-1])


def _restore_corner(rows: list[list[str]]) -> None:
    """Spaces cannot show the blank cell where a first column of supplies meets a first row of demands."""
    for headings, demands, below in zip([[], *rows], rows, rows[1:]):
        corner = 0 if _is_entry(demands[0]) else 1  # after the row's name, if it has one
        count = len(demands) - corner
        if len(demands) != len(below) - 1 or not _is_entry(demands[-1]):
            continue
        is_labelled = label_of(demands[0]) is not None
        alike = [row for row in rows if len(row) == len(below)]
        outweighs_costs = sum(_size(row[corner]) - _size(row[-1]) for row in alike) > 0
        if (
            len(headings) == count
            and side_named(demands[0]) == "supply"
            and outweighs_costs
            and _is_named(below)
        ):
            demands[:0], headings[:0] = [""], ["", ""]  # the word heads the column after the names
            return
        if len(headings) > count:
            label = label_of(headings[-count - 1])
            is_first = label is not None and (label.side == "supply" or is_labelled)
        else:  # no heading tells on which side the supplies are
            is_first = is_labelled and len(headings) < 2 and outweighs_costs
        if is_first:
            demands.insert(corner, "")
            if count < len(headings) < len(below):
                headings.insert(0, "")
            return


def _size(text: str) -> float:
    kind, value = content(text, ".")
    return value if kind == Kind.NUMBER and isinstance(value, int | float) else 0


def _with_names_joined(rows: list[list[str]]) -> list[list[str]]:
    """Where single spaces part the cells, put the words of each name together again."""
    starts = [_first_entry(row) for row in rows]
    if _lists_routes(rows, starts):
        return rows
    stems = Counter(" ".join(row[:start]) for row, start in zip(rows, starts) if 0 < start < len(row) - 1)
    numbered = Counter(" ".join(row[: start + 1]) for row, start in zip(rows, starts))
    only = _only_source(rows, starts)
    joined = []
    for row, start in zip(rows, starts):
        stem = " ".join(row[:start])
        if start == len(row):
            joined.append(_text_cells(row))
        elif row[start].endswith(":") and not any(map(_is_entry, row[start:])):
            joined.append([" ".join(row)])  # Exercise 2: coal
        elif start and row.count(row[start - 1]) > 1 and not _is_entry(row[start - 1]):
            joined.append(_headings(row))  # City 1 City 2
        else:
            # A name that several rows share goes on into its number, as Plant 1 and Plant 2 do.
            is_series = stems[stem] > numbered[" ".join(row[: start + 1])] and not label_of(stem)
            if is_series or row is only or row[start].endswith(":"):
                start += 1
            name = [" ".join(row[:start]).removesuffix(" =")] if start else []
            joined.append(name + row[start:])
    return joined


def _text_cells(row: list[str]) -> list[str]:
    """Words without a number are a sentence, or else headings."""
    is_sentence = _PROSE.intersection(row) or "".join(row).endswith(":")
    is_form_line = any(word.endswith(":") and not label_of(word) for word in row[:1])
    return [" ".join(row)] if is_sentence or is_form_line else _headings(row)


def _only_source(rows: list[list[str]], starts: list[int]) -> list[str] | None:
    """Return the row of a lone Plant 1: it has a supply and one number more than the row of demands."""
    entries = [(row, start) for row, start in zip(rows, starts) if all(map(_is_entry, row[start:][-3:]))]
    width = max((len(row) - start for row, start in entries if label_of(" ".join(row[:start]))), default=0)
    long = [(row, start) for row, start in entries if len(row) - start > width > 0]
    if len(long) != 1:
        return None
    row, start = long[0]
    return row if row[start] == "1" and len(row) - start == width + 2 else None


def _lists_routes(rows: list[list[str]], starts: list[int]) -> bool:
    """Two words before the numbers are two names if each has its heading, or if the second one recurs."""
    data = [(row, start) for row, start in zip(rows, starts) if start < len(row) - 1 or start == 2 < len(row)]
    if not data or any(label_of(row[0]) for row, _ in data):
        return False
    for row in rows[:5]:
        words = {word.lower() for word in row}
        if words & SOURCES and words & DESTINATIONS and len(row) == len(data[-1][0]):
            return True
    return all(start == 2 for _, start in data) and 2 * len({row[1] for row, _ in data}) <= len(data) > 3


def _first_entry(row: list[str]) -> int:
    """Return where a row's numbers start, or its length if it has none."""
    for index, word in enumerate(row):
        if content(word.removesuffix(":"), ".")[0] >= Kind.ODD or is_numeral(word):
            while index > 1 and row[index - 1].lower() in CLOSED:
                index -= 1
            return index
    return 1 if len(row) > 1 and all(word.lower() in CLOSED for word in row[1:]) else len(row)


def _headings(row: list[str]) -> list[str]:
    counts, names = Counter(row), list[str]()
    for before, word in zip(["", *row], row):
        is_series = counts[before] > 1 and names[-1] == before and len(before) > 1 and before not in SIGNS
        is_second = before.lower() in _FIRST_WORDS or (word in _LAST_WORDS and counts[word] == 1)
        is_label = before.lower() in ("total", "min", "max") and word.lower() in ("supply", "demand")
        if names and (is_series or is_second or is_label or word.startswith("(")):
            names[-1] += f" {word}"
        else:
            names.append(word)
    return names
