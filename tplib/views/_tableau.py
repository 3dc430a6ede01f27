"""The textbook's tableau, as an HTML table with inline styles and as a chart for still pictures."""

from dataclasses import dataclass, replace
from itertools import accumulate
from typing import Any

import numpy as np

from ..core.numbers import show
from ..core.trace import Cell, Tableau
from ..pictures.table import as_text
from ._chart import GREY, INK, ORANGE, RED, SKY, Chart, Mark, short

MOST_CELLS = 900  # a larger table shows only a part


@dataclass
class Box:
    """One cell of the drawing, whether a route, a name or a margin."""

    middle: str = ""
    left: str = ""
    right: str = ""
    tint: str = ""
    is_route: bool = False
    is_marked: bool = False
    loop: str = ""  # the sides through which the stepping-stone loop leaves: some of "left right top bottom"


def boxes(table: Tableau) -> list[list[Box]]:
    """Lay a tableau out as rows of boxes."""
    sources, destinations = _shown(table)
    holding, wanting = table.short
    loop = _loop_sides(table.loop)

    def margin(value: Any, lit: bool = False) -> Box:
        return Box(show(value, 6), tint=ORANGE * lit)

    def demand(j: int) -> Box:
        box, got = (
            margin(table.demand[j], j in wanting),
            None if table.flow is None else table.flow[:, j].sum(),
        )
        if j in wanting and got is not None and got < table.demand[j] * (1 - 1e-9):
            box.middle = f"{show(got, 4)}/{box.middle}"
        return box

    names = [margin(short(table.destinations[j], 16), j in wanting) for j in destinations]
    rows = [[Box(), *names, Box(table.margin_names[0])]]
    for i in sources:
        name, supply = (
            margin(value, i in holding) for value in (short(table.sources[i], 20), table.supply[i])
        )
        rows.append([name, *(_route(table, (i, j), loop.get((i, j), "")) for j in destinations), supply])
    rows.append([Box(table.margin_names[1]), *map(demand, destinations), Box()])
    if table.extra_margin:
        row_title, row_values, column_title, column_values = table.extra_margin
        for row, value in zip(rows, [row_title, *row_values, ""]):
            row.append(margin(value))
        rows.append([margin(value) for value in (column_title, *column_values, "", "")])
    return rows


def _shown(table: Tableau) -> list[list[int]]:
    """Return the rows and the columns to draw: all, or in a large table those of the largest shipments."""
    if table.corner.size <= MOST_CELLS:
        return [list(range(size)) for size in table.corner.shape]
    flow = np.zeros(table.corner.shape) if table.flow is None else table.flow
    return [sorted(np.argsort(-flow.max(axis=axis), kind="stable")[:4].tolist()) for axis in (1, 0)]


def caption(table: Tableau) -> str:
    """Say what the marks in a tableau mean."""
    notes = [table.key]
    if table.corner.size > MOST_CELLS:
        notes.insert(
            0,
            "part of {:,} × {:,}".format(*table.corner.shape)
            + ", with the largest shipments" * (table.flow is not None),
        )
    if len(table.short[1]):
        notes.append(
            "orange: the short destinations"
            + " (received/needed)" * (table.flow is not None)
            + " and their sources"
        )
    elif table.before is not None and table.flow is not None and (table.before != table.flow).any():
        notes.append("↑↓: changed")
    return " · ".join(filter(None, notes))


def widths(*tables: Tableau, room: int = 330) -> list[int]:
    """Return column widths in pixels that suit all the tableaux, so that stepping moves nothing."""
    needed: dict[int, int] = {}
    for table in tables:
        rows = boxes(replace(table, before=None, loop=()))
        routes = [box for row in rows for box in row if box.is_route]
        least = max(36, room // (sum(box.is_route for box in rows[1]) + 3))
        least = max(
            least, *(max(6 * len(box.left + box.right) + 14, 9 * len(box.middle) + 10) for box in routes)
        )
        for place, column in enumerate(zip(*rows)):
            words = max(sum(13 if ord(letter) > 0x2E00 else 7.3 for letter in box.middle) for box in column)
            needed[place] = max(needed.get(place, 0), round(words) + 8, least * column[1].is_route)
    return list(needed.values())


def row_height(table: Tableau) -> int:
    """Return the height of a row of routes in pixels."""
    return 46 if len(table.sources) <= 4 else 36


def to_html(table: Tableau, columns: list[int]) -> str:
    """Return the tableau with its title and key. Only styles that an untrusted notebook keeps are used."""
    height, lines = row_height(table), []
    for row in boxes(table):
        cells = "".join(_cell(box, width, height) for box, width in zip(row, columns))
        lines.append(f'<tr style="background:none">{cells}</tr>')
    return (
        f'<div class="mathjax_ignore" style="width:{sum(columns) + 2}px">'
        f'<div style="font-size:13px;font-weight:600;line-height:20px;text-align:center">'
        f"{as_text(table.title)}&nbsp;</div>"
        f'<table style="border-collapse:collapse;table-layout:fixed;margin:0;color:inherit;'
        f'width:{sum(columns[: len(row)])}px">'
        f"{''.join(lines)}</table>"
        f'<div style="font-size:11px;line-height:14px;padding-top:3px">{as_text(caption(table))}</div></div>'
    )


def to_chart(table: Tableau, columns: list[int]) -> Chart:
    """Return the same tableau as a chart whose units are pixels."""
    rows = boxes(table)
    xs = [0, *accumulate(columns)]
    ys = [0, *accumulate(-row_height(table) if row[1].is_route else -22 for row in rows)]
    chart = Chart(table.title, (0, xs[-1]), (min(ys[-1] - 48, -250), 0))

    def write(
        at: tuple[float, float], words: str, size: int, anchor: str = "middle", colour: str = INK
    ) -> None:
        if words:
            chart.marks.append(Mark("text", [at], colour, size, anchor, words, opacity=0))

    for row, top, bottom in zip(rows, ys, ys[1:]):
        for box, left, right in zip(row, xs, xs[1:]):
            x, y = (left + right) / 2, (top + bottom) / 2
            if box.tint:
                chart.box((left, right), (bottom, top), box.tint, 0.25)
            for inset, colour, width in [(0, GREY, 1)] * box.is_route + [(2, RED, 2.5)] * box.is_marked:
                a, b, c, d = left + inset, right - inset, top - inset, bottom + inset
                chart.line([(a, c), (b, c), (b, d), (a, d), (a, c)], colour, width)
            write((left + 5, top - 10), box.left, 10, "start")
            write((right - 5, top - 10), box.right, 10, "end")
            write((x, y - 7 * box.is_route), box.middle, 14 if box.is_route else 11)
    for line, words in enumerate(caption(table).split(" · ")[:3]):
        write((0, ys[-1] - 8 - 12 * line), words, 10, "start")
    return chart


def _route(table: Tableau, cell: Cell, loop: str) -> Box:
    amount, corner = 0 if table.flow is None else table.flow[cell], table.corner[cell]
    box = Box(
        left="M" if corner == np.inf else show(corner, 4),
        is_route=True,
        is_marked=cell in table.marked,
        loop=loop,
    )
    box.middle = show(round(amount, 4) if amount >= 1 else amount, 6) if amount or cell in table.zeros else ""
    box.tint = SKY if box.middle else "" if table.is_open[cell] else GREY
    if table.second_corner is not None:
        box.right = show(table.second_corner[cell], 3)
    if cell in table.loop:
        box.middle += "⊕⊖"[list(table.loop).index(cell) % 2]
    elif table.before is not None and table.flow is not None and not len(table.short[1]):
        box.middle += "↑" * bool(amount > table.before[cell]) + "↓" * bool(amount < table.before[cell])
    return box


def _loop_sides(loop: Any) -> dict[Cell, str]:
    sides: dict[Cell, str] = {}
    for ends in zip(loop, [*loop[1:], *loop[:1]]):
        (i, j), last = sorted(ends)
        down = i < last[0]
        while (i, j) != last:
            sides[i, j] = sides.get((i, j), "") + (" bottom" if down else " right")
            i, j = i + down, j + (not down)
            sides[i, j] = sides.get((i, j), "") + (" top" if down else " left")
    return sides


def _cell(box: Box, width: int, height: int) -> str:
    style = f"box-sizing:border-box;width:{width}px;padding:0;text-align:center;white-space:nowrap"
    if box.tint:
        style += ";background-color:rgba({},{},{},0.3)".format(*bytes.fromhex(box.tint[1:]))
    if not box.is_route:
        weight = ";font-weight:700" * bool(box.tint)
        return f'<td style="{style};font-size:12px;line-height:22px{weight}">{as_text(box.middle)}</td>'
    strokes = [
        f"linear-gradient({RED},{RED}) {side}/{'50% 2px' if side in ('left', 'right') else '2px 50%'} no-repeat"
        for side in box.loop.split()
    ]
    frame = f"border:2px solid {RED if box.is_marked else 'transparent'};height:{height - 5}px"
    frame += f";background:{','.join(strokes)};background-origin:border-box" * bool(strokes)
    corner = "font-size:11px;line-height:13px;padding:0 1px" + ";text-decoration:line-through" * (
        box.tint == GREY and box.left != "M"
    )
    backing = ";background:var(--jp-layout-color0,#fff);border-radius:8px;padding:0 2px" * bool(
        strokes and box.middle
    )
    return (
        f'<td style="{style};border:1px solid {GREY}"><div style="box-sizing:content-box;{frame}">'
        f'<div style="height:13px"><span style="float:left;{corner}">{as_text(box.left)}</span>'
        f'<span style="float:right;font-style:italic;{corner}">{as_text(box.right)}</span></div>'
        f'<div style="line-height:{height - 24 + 4 * (height < 40)}px">'
        f'<b style="font-size:{15 if len(box.middle) < 6 else 13}px{backing}">'
        f"{as_text(box.middle)}</b></div></div></td>"
    )
