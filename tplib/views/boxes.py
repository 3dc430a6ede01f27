"""A tableau as rows of boxes, and the room that they need."""

import math
import textwrap
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import zip_longest

import numpy as np

from ..core.numbers import show
from ..picture_data.chart import GREY, ORANGE, SKY
from ..picture_data.overview import busiest
from ..picture_data.refs import Cell, Ref, ref
from ..picture_data.tableau import Tableau
from ..picture_data.text import shortened, width_of

MOST_CELLS = 900  # of a larger table, only a part is laid out
LINE = 16  # pixels for a line of text
AMOUNT = 15  # the size of a shipment's digits
BOLD = 1.13  # how much wider a name is in a short set
THREE_LINES = 48  # in a lower row, the shipment shares a line with the bottom corner


@dataclass
class Box:
    """One cell of the drawing, whether a route, a name or a margin."""

    middle: str = ""
    left: str = ""  # the top left corner
    right: str = ""  # the bottom right one, where it is level with no neighbour's
    tint: str = ""
    target: Ref | None = None
    is_route: bool = False
    is_marked: bool = False
    loop: str = ""  # the sides through which the stepping-stone loop leaves: some of "left right top bottom"


@dataclass(frozen=True)
class Sizes:
    """A tableau's measurements, in pixels."""

    columns: Sequence[int]
    head: int  # the height of the destinations' names
    row: int
    is_slanted: bool  # whether those names are too long to stand level
    height: int  # with the title and the key

    @property
    def width(self) -> int:
        return sum(self.columns) + 2


@lru_cache(maxsize=32)
def boxes(table: Tableau) -> list[list[Box]]:
    """Lay a tableau out as rows of boxes."""
    m, n = table.corner.shape
    rows, columns = busiest(table, 4, 4) if m * n > MOST_CELLS else (list(range(m)), list(range(n)))
    sources, destinations = (shortened(names, table.letters) for names in (table.sources, table.destinations))
    sides = _loop_sides(table.loop)

    def source(i: int, words: str) -> Box:
        return Box(words, tint=ORANGE if i in table.short[0] else "", target=ref("source", i))

    def destination(j: int, words: str) -> Box:
        return Box(words, tint=ORANGE if j in table.short[1] else "", target=ref("destination", j))

    lines = [[Box(), *(destination(j, destinations[j]) for j in columns), Box(table.margin_names[0])]]
    for i in rows:
        routes = [_route(table, (i, j), sides.get((i, j), "")) for j in columns]
        lines.append([source(i, sources[i]), *routes, source(i, show(table.supply[i], table.digits))])
    lines.append([Box(table.margin_names[1]), *(destination(j, table.received(j)) for j in columns), Box()])
    if table.extra_margin:
        row_title, row_values, column_title, column_values = table.extra_margin
        for line, value in zip(lines, [row_title, *(row_values[i] for i in rows), ""]):
            line.append(Box(show(value, 6)))
        lines.append(
            [Box(show(value, 6)) for value in (column_title, *(column_values[j] for j in columns), "", "")]
        )
    return lines


def caption(table: Tableau) -> str:
    """Say what the marks in a tableau mean."""
    left, right = table.corner_names
    notes = [f"top: {left} · bottom: {right}" if right else f"top left: {left}" if left else "", table.key]
    if table.is_terse:
        notes[0] = f"top left: {left.removesuffix(' ± σ')} · point at a cell for the rest"
    if table.corner.size > MOST_CELLS:
        notes.insert(0, "part of {:,} × {:,}".format(*table.corner.shape))
    if table.marked and table.marked_name:
        notes.append(f"boxed: {table.marked_name}")
    if len(table.short[1]):
        notes.append("orange: short set and its sources")
    unmet = [words for words in map(table.received, range(min(len(table.destinations), 30))) if "/" in words]
    if unmet and table.flow is not None:
        notes.append(f"{unmet[0]}: gets {unmet[0].replace('/', ' of ')}")
    if table.before is not None and table.flow is not None and (table.before != table.flow).any():
        notes.append("↑↓: changed")
    return " · ".join(filter(None, notes))


def sizes_for(tables: Sequence[Tableau], width: int, height: int, room: int = 10**6) -> Sizes:
    """Return sizes that suit all the tableaux, so that stepping moves nothing.

    They grow to about `width` and `height` if they can; names wrap or slant rather than exceed `room`.
    """
    table = tables[0]
    columns = [max(needs) for needs in zip_longest(*map(_needs, tables), fillvalue=0)]
    lines = boxes(table)
    routes = [k for k, box in enumerate(lines[1]) if box.is_route]
    names = [lines[0][k].middle for k in routes]
    name_lines = 2 if sum(columns) > min(480, room - 150) else 1
    sources = [line[0].middle for line in lines if line[1].is_route]
    columns[0] = max(columns[0], *(round(BOLD * _wrapped_width(name, name_lines)) for name in sources))
    level = [max(columns[k], round(BOLD * _wrapped_width(name, 3))) for k, name in zip(routes, names)]
    widening = sum(level) - sum(columns[k] for k in routes)
    is_slanted = widening > 0 and sum(columns) + widening > room
    if is_slanted:
        head = 24 + round(0.66 * max(_wrapped_width(name, 2) for name in names))
        overhang = round(0.76 * _wrapped_width(names[-1], 2)) - columns[routes[-1]] // 2
        columns[-1] += max(0, overhang - sum(columns[routes[-1] + 1 :]))
    else:
        columns[routes[0] : routes[-1] + 1] = level
    title = min(math.ceil(max(BOLD * width_of(other.title) for other in tables)), 320)
    spare = max(0, min(max(width, title), room) - sum(columns) - 2) // len(routes)
    for k in routes:
        columns[k] = max(columns[k], min(columns[k] + spare, 76))
    if not is_slanted:
        head = 6 + LINE * max(len(wrap(name, columns[k] / BOLD - 6)) for k, name in zip(routes, names))

    columns[0] += max(0, title - sum(columns))  # a narrow table must not clip its title

    key = max(math.ceil(1.1 * width_of(caption(other)) / sum(columns)) for other in tables)
    has_extra = any(other.extra_margin for other in tables)
    fixed = 22 + head + (44 if has_extra else 22) + LINE * key + 6
    count = sum(line[1].is_route for line in lines)
    row = min(max((height - fixed) // count, 34), 58)
    return Sizes(columns, head, row, is_slanted, fixed + count * row)


@lru_cache(maxsize=1024)
def wrap(words: str, width: float) -> list[str]:
    """Break a name after spaces and hyphens, into as few lines as fit the width."""
    for letters in range(len(words), 0, -1):
        lines = textwrap.wrap(words, letters, break_long_words=False)
        if all(
            width_of(line) <= width or len(textwrap.wrap(line, 1, break_long_words=False)) < 2
            for line in lines
        ):
            return lines or [""]
    return [words]


@lru_cache(maxsize=1024)
def _wrapped_width(words: str, most_lines: int) -> int:
    """Return the least width at which a name takes no more lines than given."""
    for letters in range(min(10, len(words)) or 1, len(words) + 2):
        lines = textwrap.wrap(words, letters, break_long_words=False)
        if len(lines) <= most_lines:
            break
    return round(max(map(width_of, lines), default=0)) + 8


@lru_cache(maxsize=64)
def _needs(table: Tableau) -> list[int]:
    """Return the least width of each column, leaving the names aside. All routes get the same."""
    lines = boxes(table)
    routes = [box for line in lines for box in line if box.is_route]
    sign = 12 if table.loop or table.before is not None else 0
    route = max(36, width_of(table.widest_corner) + 8)
    for left, middle, right in {(box.left, box.middle.rstrip("↑↓⊕⊖"), box.right) for box in routes}:
        amount = 1.1 * width_of(middle, AMOUNT) + sign
        route = max(route, width_of(left) + 8, amount + 6 + (width_of(right) + 5 if right else 0))
    needs = [round(width_of(table.margin_names[1])) + 4]
    for column in list(zip(*lines))[1:]:
        margins = column[1:] if column[1].is_route else column
        widest = max(width_of(box.middle) * (BOLD if box.tint else 1) for box in margins if not box.is_route)
        needs.append(round(max(widest + 6, route if column[1].is_route else 0)))
    return needs


def _route(table: Tableau, cell: Cell, loop: str) -> Box:
    amount, corner = table.shipped(cell), table.corner[cell]
    box = Box(target=ref("route", *cell), is_route=True, is_marked=cell in table.marked, loop=loop)
    box.left = _corner(corner, max(3, table.digits - 2))
    if corner == np.inf and table.corner_names[0] == "profit":
        box.left = "−M"
    if table.spread is not None and corner != np.inf and not table.is_terse:
        box.left += f"±{show(table.spread[cell], 3)}"
    if table.second_corner is not None and not table.is_terse:
        box.right = _corner(table.second_corner[cell], 3)
    if cell in table.zeros:
        box.middle, box.tint = "ε", SKY
    elif amount:
        box.middle, box.tint = show(round(amount, 4) if 1 <= amount < 1e6 else amount, table.digits), SKY
    elif not table.is_open[cell]:
        box.tint = GREY
    signed = [*table.loop, *table.path]
    if cell in signed:
        box.middle += "⊖" if signed.index(cell) % 2 else "⊕"
    elif table.before is not None and table.flow is not None and amount != table.before[cell]:
        box.middle += "↑" if amount > table.before[cell] else "↓"
    return box


@lru_cache(maxsize=4096, typed=True)  # the steps of a run repeat their corners
def _corner(value: object, digits: int) -> str:
    return "M" if value == np.inf else show(value, digits)


def _loop_sides(loop: Sequence[Cell]) -> dict[Cell, str]:
    sides: dict[Cell, str] = {}
    for ends in zip(loop, [*loop[1:], *loop[:1]]):
        (i, j), last = sorted(ends)
        down = i < last[0]
        while (i, j) != last:
            sides[i, j] = sides.get((i, j), "") + (" bottom" if down else " right")
            i, j = (i + 1, j) if down else (i, j + 1)
            sides[i, j] = sides.get((i, j), "") + (" top" if down else " left")
    return sides
