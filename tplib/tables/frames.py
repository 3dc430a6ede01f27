"""Parting a region into its captions, its headings, its names and its numbers."""

import re
from typing import NamedTuple

import numpy as np

from ..core.numbers import Array
from .blocks import with_amounts
from .cells import Cell, CellRange
from .regions import RowOutline, are_indices, rows_of
from .values import Kind
from .words import (
    SIDE_WORDS,
    could_be_name,
    end_named,
    field_named,
    fields_mentioned,
    is_heading,
    is_numbering,
    is_sure_label,
    label_in,
    speaks_of_plan,
    wording,
    words_in,
)

_CORNER_MARKS = re.compile(r"[/\\]|:$")  # as in From/To and Costs:


class Edge(NamedTuple):
    """The heads of the rows, or of the columns, of a body."""

    names: list[Cell] | None  # one for each line
    words: list[str]  # what stands at the head of each line, on one level or two
    before: int = 0  # how many lines come before the names, as margins may


class Frame(NamedTuple):
    """A region without its decoration. `captions` start with the corner, and go upwards."""

    captions: list[str]
    body: CellRange
    rows: Edge
    columns: Edge


def frame_of(region: CellRange, has_layout: bool = False) -> Frame:
    """Find the row of headings and the column of names, each of which may be absent."""
    rows = rows_of(region)
    is_data = np.array([row.is_data for row in rows])
    if not is_data.any():
        return Frame([wording(cell) for cell in region.filled()], region[:0], Edge(None, []), Edge(None, []))
    top = _header(region, rows)
    if _starts_with_headings(region, rows, top, has_layout):
        top = int(is_data.argmax())
        is_data[top] = False
    is_over = ~is_data & (np.arange(len(region)) != top)
    captions = [" ".join(map(wording, region[k].filled())) for k in np.flatnonzero(is_over)[::-1]]

    is_used = region[~is_over].is_filled.any(axis=0)
    over, body = region[is_over][:, is_used], region[is_data][:, is_used]
    header = None if top is None else region[top][is_used]
    is_text = _text_columns(body)
    left, heading = _name_column(body, header, is_text), _heading_in_corner(body, header)
    if header is not None and 0 in (left, heading) and _lacks_corner(header, body):
        header = header[np.roll(np.arange(len(header)), 1)]
    left = None if left == heading else left
    is_kept = ~is_text
    if left is not None:
        is_kept[left] = False
        is_kept[:left] &= body.is_filled[:, :left].any(axis=0)
    corner, columns = _column_heads(header, over, is_kept)
    title, row_heads = _row_heads(body, left, is_kept)
    return Frame(
        [*title, *corner, *captions],
        body[:, is_kept],
        row_heads._replace(before=int(is_data[: top or 0].sum())),
        columns._replace(before=int(is_kept[: left or 0].sum())),
    )


def _starts_with_headings(
    region: CellRange, rows: list[RowOutline], top: int | None, has_layout: bool
) -> bool:
    """Tell whether the first row of data names the columns, rather than the text in the row `top`."""
    numbers = region[[k for k, row in enumerate(rows) if row.is_data]].compact()
    if top is None or _is_caption_over(rows[top], numbers):
        return _labels_a_column(numbers) or _has_numbered_header(numbers, has_layout)
    return _labels_a_column(numbers) and _heading_in_corner(numbers, region[top]) is None


def _column_heads(header: CellRange | None, over: CellRange, is_kept: Array) -> tuple[list[str], Edge]:
    """Return the words in the corner, and the heads of the columns that are kept."""
    if header is None:
        return [], Edge(None, [""] * int(is_kept.sum()))
    heads, corner = header[is_kept], header[: int(is_kept.argmax())]
    words = [_heading(cell, over[:, is_kept][:, k]) for k, cell in enumerate(heads)]
    edge = Edge(list(heads) if heads.is_filled.any() else None, words)
    return [wording(cell) for cell in corner[corner.kinds == Kind.TEXT]], edge


def _row_heads(body: CellRange, left: int | None, is_kept: Array) -> tuple[list[str], Edge]:
    """Return any title that stands alone beside the numbers, and the heads of the rows."""
    if left is None:
        return [], Edge(None, _row_words(None, body[:, ~is_kept]))
    names = list(body[:, left])
    words = _row_words(names, body[:, : max(left + 1, int(is_kept.argmax()))])
    if body[:, left].is_filled.sum() == 1 < len(names) and _is_corner(names[0]):
        return ["".join(words)], Edge(None, words)
    return [], Edge(names, words)


def _heading_in_corner(body: CellRange, header: CellRange | None) -> int | None:
    """Return the column of a Supply that stands where the margins meet: it names no row."""
    for k, cell in enumerate(body[0, :2]):
        below = body[1:, k]
        is_supply = SIDE_WORDS["supply"].intersection(words_in(wording(cell)))
        if is_supply and len(below) > 1 and below.is_amount.all():
            is_only_word = not any(map(label_in, [*body[1:, 0], *(header or ())]))
            return k if is_only_word and not are_indices(below) else None
    return None


def _is_caption_over(row: RowOutline, numbers: CellRange) -> bool:
    """A few words may span numbered columns. One word over the last column alone is its name."""
    is_at_end = row.first.column == numbers.at(0, -1).column and not is_heading(wording(row.first))
    return 2 * row.filled < numbers.shape[1] and numbers.at(0, 0).is_blank and not is_at_end


def _header(region: CellRange, rows: list[RowOutline]) -> int | None:
    """Return the lowest row of text that is wide enough to name the columns, or else labels one of them."""
    start, labelled = min(row.first.column for row in rows if row.is_data), None
    for index in [index for index, row in enumerate(rows) if not row.is_data][::-1]:
        cells = region[index].filled()
        if all(cell.text.startswith(("(", "-")) for cell in cells):  # units, or a rule
            continue
        if _names_columns(region[index], rows, index, start):
            return index
        if len(cells) == 1 and field_named(wording(cells[0])) and cells[0].column <= start:
            break  # a title, above which nothing is a heading
        if labelled is None and any(label_in(cell) for cell in cells if cell.column > start):
            labelled = index
    return labelled


def _names_columns(line: CellRange, rows: list[RowOutline], index: int, start: int) -> bool:
    """Tell whether a row of text has about one cell for each column of numbers. The table starts at `start`."""
    cells, width = line.filled(), max(row.amounts for row in rows)
    is_over = any(below.is_data and not below.follows_gap for below in rows[index + 1 : index + 2])
    is_wide = len(cells) >= width - (2 if is_over else 1) or any(row.has_sign for row in rows)
    if is_wide and (line.is_filled[1:] & line.is_filled[:-1]).any() and not _is_form_line(cells):
        return True
    is_over_last = width == 3 and len(cells) == 1 and cells[0].column == rows[-1].first.column
    is_lone = len(cells) <= 2 and cells[-1].column > start and not fields_mentioned(cells[-1].text)
    return (width <= 2 or is_over_last) and is_lone and (is_over or not _is_form_line(cells))


def _is_form_line(cells: list[Cell]) -> bool:
    """Tell whether a row is like "Name:, Ann" or "Date, 2024-03-01"."""
    return len(cells) == 2 and (
        cells[0].text.endswith(":") or cells[0].text.casefold() in ("date", "name", "author")
    )


def _labels_a_column(body: CellRange) -> bool:
    """Tell whether the first row, for all its numbers, has a word such as Supply over other numbers."""
    columns = np.flatnonzero((body.kinds[0] == Kind.TEXT) & body.is_amount[1:].any(axis=0))
    return any(label_in(cell) for cell in body[0, columns[columns > 0]])


def _has_numbered_header(body: CellRange, has_layout: bool) -> bool:
    """Names may be numbers, as long as something else shows that they are names."""
    if min(body.shape) < 2:
        return False
    first, corner, below = body[0].trimmed(), body.at(0, 0), body.at(1, 0)
    last, under = first.at(-1), body.kinds[1 : max(len(body) - 1, 2), len(first) - 1]
    has_names = bool(_text_columns(body[1:])[0]) or body.at(-1, 0).is_word
    are_counted = are_indices(first[1:-1]) or are_indices(first[:-1])
    if last.is_word and (under >= Kind.CLOSED).all() and (has_names or are_counted):
        return True
    if corner.is_amount or label_in(corner):
        return False
    if below.is_blank or _heading_in_corner(body[1:], None) == 0:  # under the names may stand the demands
        return _heads_numbers(corner, body[0, 1:]) and are_indices(first[1:])
    if has_names:
        return _heads_numbers(corner, body[0, 1:]) or _are_numbered(first[1:], body)
    could_be_margins = has_layout and len(body[-1].trimmed()) == len(first)
    return are_indices(first[1:]) and are_indices(body[1:, 0]) and not could_be_margins


def _are_numbered(line: CellRange, body: CellRange) -> bool:
    """Beside a name, only 1, 2, 3 in order and over a full table are too regular to be costs."""
    numbers = line.numbers
    return len(numbers) > 2 and are_indices(line) and bool((np.diff(numbers) == 1).all()) and len(body) > 2


def _text_columns(body: CellRange) -> Array:
    """Find the columns of names and remarks. One among the numbers, or with a number in it, is a slip."""
    is_amount, is_odd = body.is_amount & (body.kinds != Kind.UNKNOWN), body.kinds == Kind.ODD
    are_times = is_odd[:, 1:].sum() > is_amount[:-1, :-1].sum()  # the matrix has cells such as 1:30
    has_amount = (is_amount | (is_odd & are_times)).any(axis=0)
    has_word = (body.kinds == Kind.TEXT).any(axis=0)
    is_inside = np.maximum.accumulate(has_amount) & np.maximum.accumulate(has_amount[::-1])[::-1]
    return has_word & ~is_inside


def _name_column(body: CellRange, header: CellRange | None, is_text: Array) -> int | None:
    """Return the column of names: text at the left, else numbers under a corner, else text further on."""
    if _has_side_caption(body, header):
        return 1
    kinds = body.kinds
    texts = ((kinds == Kind.TEXT) | (kinds == Kind.ODD)).sum(axis=0)
    numbers = body.is_number.sum(axis=0)
    is_wordy = is_text | ((texts > numbers) & ((kinds == Kind.TEXT).any(axis=0) | (numbers == 0)))
    filled = np.where(is_wordy, body.is_filled.sum(axis=0), 0)
    full = np.flatnonzero(is_wordy & (filled >= len(body) - 1) & (2 * filled >= len(body))).tolist()
    at_left = [k for k in full if k <= 2]
    if at_left:  # beside the names may stand a merged cell such as From
        return max(at_left, key=lambda k: (filled[k], not _is_corner(body[:, k].filled()[0])))
    if filled[:2].any():
        return int(filled[:2].argmax())
    if body.shape[1] > 1 and body.at(-1, 0).is_word and words_in(body.at(-1, 0).text):
        return 0
    if header is not None and body.shape[1] > 1 and not label_in(header.at(0)):
        corner = header.at(0)
        is_open = _heads_numbers(corner, body[:, 0]) or (corner.is_word and header.at(1).is_number)
        if is_open and (are_indices(body[:, 0]) or not (full or body.at(0, 0).is_blank)):
            return 0
    return full[0] if full else None


def _has_side_caption(body: CellRange, header: CellRange | None) -> bool:
    """Numbered rows may have one caption to their left, in a merged cell, where names would fill every row."""
    if body.shape[1] < 3 or (header is not None and header.at(1).is_amount):
        return False
    numbered = body[body[:, 1].is_amount]
    has_caption = 0 < numbered[:, 0].is_filled.sum() < len(numbered) and not numbered[:, 0].is_amount.any()
    return has_caption and are_indices(numbered[:, 1])


def _is_corner(cell: Cell) -> bool:
    """Tell whether a cell is what people put where the names meet, and so is no name itself."""
    text = wording(cell)
    is_word = is_heading(text) or is_numbering(text) or fields_mentioned(text) or speaks_of_plan(text)
    return bool(is_word or cell.text in (".", "-") or _CORNER_MARKS.search(text))


def _heads_numbers(corner: Cell, line: CellRange) -> bool:
    """Tell whether the numbers after a corner are names. Plant or Market could itself name a line of costs."""
    if could_be_name(wording(corner)):
        return are_indices(line) or line.at(-1).is_blank
    return corner.is_blank or _is_corner(corner)


def _lacks_corner(header: CellRange, body: CellRange) -> bool:
    """Tell whether the headings stand one place too far left, as they do when spaces part the cells."""
    heads = header.trimmed()
    if len(heads) > 2 and label_in(heads.at(-2)) and not label_in(heads.at(-1)):
        heads = heads[:-1] if (body[:, -1].kinds == Kind.TEXT).any() else heads  # over a column of remarks
    width = int(np.flatnonzero((body.kinds >= Kind.CLOSED).any(axis=0)).max(initial=0))
    if len(heads) > width or heads.at(0).is_blank or (body.kinds[0] == Kind.SIGN).any():
        return False
    if len(heads) < width:
        return could_be_name(wording(heads.at(0))) or not _is_corner(heads.at(0))
    if any(map(is_sure_label, heads[[0, -1]])) or with_amounts(list(heads)):
        return True
    is_last_named = label_in(heads.at(-1)) or label_in(body.at(-1, 0)) or body.is_filled.all()
    return not _is_corner(heads.at(0)) and bool(is_last_named)


def _heading(cell: Cell, over: CellRange) -> str:
    """A heading that is blank, a unit or only Min goes on in the cell above, as merged cells do."""
    text = wording(cell)
    if cell.is_blank or end_named(text) or (text and not words_in(text)):
        above = [wording(other) for other in over if label_in(other)]
        return " ".join([*above[-1:], text]).strip()
    return text


def _row_words(names: list[Cell] | None, beside: CellRange) -> list[str]:
    """A row's word may stand outside the column of names, as Demand does under the row numbers."""
    words = [wording(cell) for cell in names] if names else [""] * len(beside)
    for index, word in enumerate(words):
        if not word or end_named(word):
            labels = [wording(cell) for cell in beside[index] if label_in(cell)]
            words[index] = " ".join([*labels[:1], word]).strip()
    return words
