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
    sums += [k for k in stray if adds_up(lines, k, plain)]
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
    """Return the label of each line that is not plain. A name may look like one: Stock Island, Total Wine."""
    found = {k: label for k, label in enumerate(map(label_of, words)) if label and k not in signs}
    for k, end in enumerate(map(end_named, words)):  # Supply over Min and Max, or Min and Max alone
        if (
            end
            and k not in found
            and (found.get(k - 1, _LIMIT).end or end_named("".join(words[k + 1 : k + 2])))
        ):
            found[k] = Label(found[k - 1].side if k - 1 in found else "", end=end)
    plain = [k for k in range(len(lines)) if k not in found and k not in signs]
    constrained = set()
    for sign in (sign for sign in signs if 0 < sign < len(lines) - 1):
        total, limit = sign - 1, sign + 1
        if found.get(limit, _LIMIT).is_sum and not found.get(total, Label("", True)).is_sum:
            total, limit = limit, total
        plain = [k for k in plain if k != limit]
        if total in found or adds_up(lines, total, [k for k in plain if k < sign]):
            found[total] = Label("", is_sum=True)
        found[limit] = found.get(limit, _LIMIT)._replace(is_sum=False, is_sure=True)
        constrained |= {total, limit}

    sure = [k for k, label in found.items() if label.is_sure and label.side and not label.is_sum]
    labels, notes = {}, []
    for k, label in sorted(found.items()):
        is_full = bool(lines[k].is_filled.all())
        is_inside = bool(plain) and plain[0] < k < plain[-1]
        if k in constrained or (label.is_sum and label.is_sure) or label.end:
            is_name = False
        elif label.is_sum:
            is_placed = not label.side or is_inside or any(j > k for j in sure)
            is_name = is_full and is_placed and not adds_up(lines, k, plain)
        elif not label.is_sure:
            is_series = any(
                found.get(j, _LIMIT).side == label.side and not found[j].is_sure for j in (k - 1, k + 1)
            )
            is_followed = k + 1 in found and not adds_up(lines, k + 1, plain)
            is_place = is_full and (is_followed or words_in(words[k])[0] == "stock")
            is_name = (
                any(other.side and other.is_sure for other in found.values())
                or is_inside
                or is_place
                or (is_series and not found.get(k + 1, _LIMIT).is_sum)
            )
        else:
            others = [j for j in sure if j > k and (is_inside or not lines[j].is_filled.all())]
            is_name = is_full and bool(others and plain) and " ".join(words_in(words[k])) not in SIDES
            if is_name:
                notes.append(
                    doubt(f"{words[k]!r} is taken as a name, though it can label a margin.", POINTING)
                )
        if not is_name:
            labels[k] = label
        if (
            plain
            and label.is_sum
            and k not in constrained
            and not is_name
            and is_full
            and any(j > k for j in sure)
            and not adds_up(lines, k, plain)
        ):
            notes.append(
                doubt(f"The line {words[k]!r} is left out as a total, though it does not add up.", POINTING)
            )
    return labels, notes


def _margins(lines: Grid, words: list[str], labels: dict[int, Label]) -> list[Margin]:
    """Take the lines with a margin's word; else a Total supply; else a Total that is not one."""
    plain = [k for k in range(len(lines)) if k not in labels]
    chosen = (
        [k for k, label in labels.items() if not label.is_sum]
        or [k for k, label in labels.items() if label.side]
        or [k for k in labels if not adds_up(lines, k, plain) and not (plain and plain[0] < k < plain[-1])][
            :1
        ]
    )
    margins = []
    for side in dict.fromkeys(labels[k].side for k in chosen):
        own = [k for k in chosen if labels[k].side == side]
        own = [k for k in own if lines[k].is_amount.sum() > 1] or own
        if sorted(labels[k].end for k in own) == ["high", "low"]:
            own.sort(key=lambda k: labels[k].end == "high")
        elif any(not np.array_equal(lines[k].numbers, lines[own[0]].numbers) for k in own):
            raise (
                lines[own[1]][lines[own[1]].is_filled.argmax() :]
                .at(0)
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
