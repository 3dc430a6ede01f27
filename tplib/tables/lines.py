"""Sorting the rows, or the columns, of a table by their words: plain ones, margins, sums and the rest."""

from typing import NamedTuple

import numpy as np

from .cells import CellRange
from .errors import POINTING, Note, TableError, doubt
from .frames import Edge
from .regions import are_indices
from .values import Kind
from .words import SIDES, Label, end_named, is_numbering, label_of, words_in

_LIMIT = Label("")  # what follows a sign


class Margin(NamedTuple):
    """A line of supplies or demands, or the two lines of their ends."""

    lines: list[int]
    label: Label
    word: str


class Lines(NamedTuple):
    """The lines along one axis, by their place. Those in `stray` have no role that their words explain."""

    plain: list[int]
    margins: list[Margin]
    sums: list[int]
    stray: list[int]
    has_signs: bool
    notes: list[Note]


def sort_lines(lines: CellRange, edge: Edge) -> Lines:
    """Sort the rows of `lines`. The plain ones are those on the wider side of the margins and the names."""
    is_sign = (lines.kinds == Kind.SIGN).any(axis=1) & ~lines.is_amount.any(axis=1)
    signs = np.flatnonzero(is_sign).tolist()
    labels, notes = _labels(lines, edge.words, signs)
    margins = _margins(lines, edge.words, labels)
    in_margins = [k for margin in margins for k in margin.lines]
    sums = [k for k in labels if k not in in_margins]

    rest = [k for k in range(len(lines)) if k not in labels and k not in signs]
    if len(rest) > 1 and _numbers_the_others(lines[rest[0]], edge, rest[0], bool(margins)):
        sums.append(rest.pop(0))
    walls = [*in_margins, edge.before - 0.5] if margins else []
    groups: dict[int, list[int]] = {}
    for k in rest:
        groups.setdefault(sum(wall < k for wall in walls), []).append(k)
    plain = max(groups.values(), key=lambda group: lines[group].is_amount.sum(), default=[])
    stray = sorted(set(rest) - set(plain))
    is_lone = (lines.is_amount.sum(axis=1) == 1) & (lines.shape[1] > 2)  # one cell may add up by chance
    sums += [k for k in stray if not is_lone[k] and adds_up(lines, k, plain)]
    return Lines(plain, margins, sums, [k for k in stray if k not in sums], bool(signs), notes)


def adds_up(lines: CellRange, index: int, plain: list[int]) -> bool:
    """Tell whether a line mostly holds the sums of the plain lines, or of all that come before it."""
    line, numbers = lines[index], lines.numbers
    if (line.kinds == Kind.UNKNOWN).sum() > line.is_number.sum():
        return True  # formulas
    for summed in ([k for k in plain if k != index], list(range(index))):
        is_sum = np.isclose(numbers[summed].sum(axis=0), numbers[index], rtol=1e-6) & line.is_number
        if summed and is_sum.sum() >= max(0.6 * line.is_number.sum(), 1):
            return True
    return False


def _labels(lines: CellRange, words: list[str], signs: list[int]) -> tuple[dict[int, Label], list[Note]]:
    """Return the label of each line that is not plain, and any doubts about them."""
    found = {k: label for k, label in enumerate(map(label_of, words)) if label and k not in signs}
    ends = [*map(end_named, words), ""]
    for k, end in enumerate(ends):  # Supply over Min and Max, or Min and Max alone
        before = found.get(k - 1, _LIMIT)
        if end and k not in found and (before.end or ends[k + 1]):
            found[k] = Label(before.side, end=end)
    constrained = _constraints(lines, found, signs)
    found |= constrained
    plain = sorted(set(range(len(lines))).difference(found, signs))

    labels, doubts = {}, []
    for k, label in sorted(found.items()):
        if k in constrained:
            labels[k] = label
        elif not _is_name(lines, k, words[k], found, plain):
            labels[k] = label
            doubts += _doubts(lines, k, words[k], found, plain)
        elif label.is_sure:
            doubts.append(f"{words[k]!r} is taken as a name, though it can label a margin.")
    return labels, [doubt(reason, POINTING) for reason in doubts]


def _doubts(lines: CellRange, k: int, word: str, found: dict[int, Label], plain: list[int]) -> list[str]:
    """Say so if a line that is taken as a total or a margin looks like a plain one."""
    label, is_full = found[k], bool(plain) and lines[k].is_filled.all()
    if label.is_sum:
        looks_plain = (_is_inside(k, plain) and lines[k].is_filled[:-1].all()) or (
            is_full and _margins_after(k, found)
        )
        if looks_plain and not adds_up(lines, k, plain):
            return [f"The line {word!r} is left out as a total, though it does not add up."]
    elif is_full and not label.is_sure and word.istitle() and label_of(word.split()[0]):
        return [f"{word!r} is taken as a margin, though it could be a name."]
    return []


def _is_inside(index: int, plain: list[int]) -> bool:
    return bool(plain) and plain[0] < index < plain[-1]


def _constraints(lines: CellRange, found: dict[int, Label], signs: list[int]) -> dict[int, Label]:
    """Label the lines on each side of a sign: a sum and its limit, whatever they are called."""
    labels: dict[int, Label] = {}
    for sign in (sign for sign in signs if 0 < sign < len(lines) - 1):
        total, limit = sign - 1, sign + 1
        if found.get(limit, _LIMIT).is_sum and total in found and not found[total].is_sum:
            total, limit = limit, total
        plain = [k for k in range(sign) if k not in found and k not in labels and k not in signs]
        is_labelled = total in found and (found[total].is_sure or found[total].is_sum)
        if is_labelled or adds_up(lines, total, plain):
            labels[total] = Label("", is_sum=True)
        labels[limit] = found.get(limit, _LIMIT)._replace(is_sum=False, is_sure=True)
    return labels


def _margins_after(index: int, found: dict[int, Label]) -> list[int]:
    return [
        k for k, label in found.items() if k > index and label.is_sure and label.side and not label.is_sum
    ]


def _is_name(lines: CellRange, k: int, word: str, found: dict[int, Label], plain: list[int]) -> bool:
    """A name may look like a label, as Stock Yard and Total Wine do. Its line has no blank at the margin."""
    label, later = found[k], _margins_after(k, found)
    is_full, is_inside = bool(lines[k].is_filled.all()), _is_inside(k, plain)
    if label.end or (label.is_sum and label.is_sure):
        return False
    if label.is_sum:
        return is_full and (not label.side or is_inside or bool(later)) and not adds_up(lines, k, plain)
    if label.is_sure:
        is_outdone = any(is_inside or not lines[other].is_filled.all() for other in later)
        return is_full and is_outdone and bool(plain) and " ".join(words_in(word)) not in SIDES
    return is_inside or _has_rival(lines, k, found, plain)


def _has_rival(lines: CellRange, k: int, found: dict[int, Label], plain: list[int]) -> bool:
    """Tell whether another line is as likely to be the margin as one with an unsure word."""
    is_full = bool(lines[k].is_filled.all())
    has_open_end = is_full and not lines[plain[:1] + plain[-1:]].is_filled.all()
    if has_open_end or any(other.side and other.is_sure for other in found.values()):
        return True
    before, after = found.get(k - 1, _LIMIT), found.get(k + 1, _LIMIT)
    is_series = any(other.side == found[k].side and not other.is_sure for other in (before, after))
    is_followed = k + 1 in found and not adds_up(lines, k + 1, plain)
    return (is_series and not after.is_sum) or (is_full and is_followed)


def _margins(lines: CellRange, words: list[str], labels: dict[int, Label]) -> list[Margin]:
    """Take the lines with a margin's word; else a Total supply; else a Total that is not one."""
    plain = [k for k in range(len(lines)) if k not in labels]
    chosen = (
        [k for k, label in labels.items() if not label.is_sum]
        or [k for k, label in labels.items() if label.side]
        or [k for k in labels if not _is_inside(k, plain) and not adds_up(lines, k, plain)][:1]
    )
    sides: dict[str, list[int]] = {}
    for k in chosen:
        sides.setdefault(labels[k].side, []).append(k)
    return [_margin(lines, own, words, labels) for own in sides.values()]


def _margin(lines: CellRange, own: list[int], words: list[str], labels: dict[int, Label]) -> Margin:
    """Make one margin of the lines with its word: the two ends of a range, or else copies of one line."""
    own = [k for k in own if lines[k].is_amount.sum() > 1] or own
    if sorted(labels[k].end for k in own) == ["high", "low"]:
        own.sort(key=lambda k: labels[k].end == "high")
        return Margin(own, labels[own[0]], words[own[0]])
    first, *others = own
    for k in others:
        if not np.array_equal(lines[k].numbers, lines[first].numbers):
            raise TableError(
                f"{lines.sheet.title}: the lines at {lines[first].area} and {lines[k].area} could each be the "
                f"{labels[first].side or 'margin'}. Delete one.",
                POINTING,
                area=lines[k].area,
            )
    return Margin([first], labels[first], words[first])


def _numbers_the_others(line: CellRange, edge: Edge, index: int, has_margin: bool) -> bool:
    """Tell whether the first line only counts the others, as a column headed No does."""
    is_outside = index < edge.before
    is_counting = are_indices(line) and bool((np.diff(line[line.is_number].numbers) == 1).all())
    if is_numbering(edge.words[index]):
        return is_outside or is_counting
    return is_outside and is_counting and (has_margin or len(line.filled()) > 2)
