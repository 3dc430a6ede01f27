"""Sorting the rows, or the columns, of a table by their words: plain ones, margins, sums and the rest."""

from typing import NamedTuple

import numpy as np

from ._frames import Edge
from ._regions import are_indices
from ._words import SIDES, Label, end_named, is_numbering, label_of, words_in
from .cells import Grid
from .errors import POINTING, Note, doubt
from .values import Kind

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


def sort_lines(lines: Grid, edge: Edge) -> Lines:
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


def adds_up(lines: Grid, index: int, plain: list[int]) -> bool:
    """Tell whether a line mostly holds the sums of the plain lines, or of all that come before it."""
    line, numbers = lines[index], lines.numbers
    if (line.kinds == Kind.UNKNOWN).sum() > line.is_number.sum():
        return True  # formulas
    for summed in ([k for k in plain if k != index], list(range(index))):
        is_sum = np.isclose(numbers[summed].sum(axis=0), numbers[index], rtol=1e-6) & line.is_number
        if summed and is_sum.sum() >= max(0.6 * line.is_number.sum(), 1):
            return True
    return False


def _labels(lines: Grid, words: list[str], signs: list[int]) -> tuple[dict[int, Label], list[Note]]:
    """Return the label of each line that is not plain, and any doubts about them."""
    found = {k: label for k, label in enumerate(map(label_of, words)) if label and k not in signs}
    ends = [*map(end_named, words), ""]
    for k, end in enumerate(ends):  # Supply over Min and Max, or Min and Max alone
        before = found.get(k - 1, _LIMIT)
        if end and k not in found and (before.end or ends[k + 1]):
            found[k] = Label(before.side, end=end)
    constrained = _constraints(lines, found, signs)
    plain = [k for k in range(len(lines)) if k not in found and k not in signs and k not in constrained]
    found |= constrained

    labels, notes = {}, []
    for k, label in sorted(found.items()):
        if k not in constrained and _is_name(lines, k, words[k], found, plain):
            if label.is_sure:
                notes.append(
                    doubt(f"{words[k]!r} is taken as a name, though it can label a margin.", POINTING)
                )
            continue
        labels[k] = label
        is_full = bool(plain and lines[k].is_filled.all())
        is_inside = plain and plain[0] < k < plain[-1] and lines[k].is_filled[:-1].all()
        looks_plain = is_inside or (is_full and _margins_after(k, found))
        if label.is_sum and k not in constrained and looks_plain and not adds_up(lines, k, plain):
            notes.append(
                doubt(f"The line {words[k]!r} is left out as a total, though it does not add up.", POINTING)
            )
        elif (
            is_full
            and not (label.is_sure or label.is_sum)
            and words[k].istitle()
            and label_of(words[k].split()[0])
        ):
            notes.append(doubt(f"{words[k]!r} is taken as a margin, though it could be a name.", POINTING))
    return labels, notes


def _constraints(lines: Grid, found: dict[int, Label], signs: list[int]) -> dict[int, Label]:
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


def _is_name(lines: Grid, k: int, word: str, found: dict[int, Label], plain: list[int]) -> bool:
    """A name may look like a label, as Stock Yard and Total Wine do. Its line has no blank at the margin."""
    label, later = found[k], _margins_after(k, found)
    is_full, is_inside = bool(lines[k].is_filled.all()), bool(plain) and plain[0] < k < plain[-1]
    if label.end or (label.is_sum and label.is_sure):
        return False
    if label.is_sum:
        return is_full and (not label.side or is_inside or bool(later)) and not adds_up(lines, k, plain)
    if label.is_sure:
        is_outdone = any(is_inside or not lines[other].is_filled.all() for other in later)
        return is_full and is_outdone and bool(plain) and " ".join(words_in(word)) not in SIDES
    has_rival = is_full and any(not lines[end].is_filled.all() for end in plain[:1] + plain[-1:])
    if is_inside or has_rival or any(other.side and other.is_sure for other in found.values()):
        return True
    before, after = found.get(k - 1, _LIMIT), found.get(k + 1, _LIMIT)
    is_series = any(other.side == label.side and not other.is_sure for other in (before, after))
    is_followed = k + 1 in found and not adds_up(lines, k + 1, plain)
    return (is_series and not after.is_sum) or (is_full and is_followed)


def _margins(lines: Grid, words: list[str], labels: dict[int, Label]) -> list[Margin]:
    """Take the lines with a margin's word; else a Total supply; else a Total that is not one."""
    plain = [k for k in range(len(lines)) if k not in labels]
    chosen = [k for k, label in labels.items() if not label.is_sum]
    chosen = chosen or [k for k, label in labels.items() if label.side]
    if not chosen:
        outer = [k for k in labels if not (plain and plain[0] < k < plain[-1])]
        chosen = [k for k in outer if not adds_up(lines, k, plain)][:1]
    margins = []
    for side in dict.fromkeys(labels[k].side for k in chosen):
        own = [k for k in chosen if labels[k].side == side]
        own = [k for k in own if lines[k].is_amount.sum() > 1] or own
        if sorted(labels[k].end for k in own) == ["high", "low"]:
            own.sort(key=lambda k: labels[k].end == "high")
        elif any(not np.array_equal(lines[k].numbers, lines[own[0]].numbers) for k in own):
            raise (
                lines[own[1]]
                .filled()[0]
                .error(
                    f"starts the line {words[own[1]]!r}, but {words[own[0]]!r} could as well be the "
                    f"{side or 'margin'}. Delete one.",
                    POINTING,
                )
            )
        else:
            own = own[:1]
        margins.append(Margin(own, labels[own[0]], words[own[0]]))
    return margins


def _numbers_the_others(line: Grid, edge: Edge, index: int, has_margin: bool) -> bool:
    """Tell whether the first line only counts the others, as a column headed No does."""
    is_outside = index < edge.before
    is_counting = are_indices(line) and bool((np.diff(line[line.is_number].numbers) == 1).all())
    if is_numbering(edge.words[index]):
        return is_outside or is_counting
    return is_outside and is_counting and (has_margin or len(line.filled()) > 2)
