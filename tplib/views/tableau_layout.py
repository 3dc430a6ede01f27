"""The textbook's tableau: as an HTML table, and as a drawing for still pictures."""

from itertools import accumulate

from ..picture_data.chart import GREY, RED, Chart
from ..picture_data.refs import Ref
from ..picture_data.tableau import Tableau
from ..picture_data.text import TEXT, as_text, escaped, width_of
from .boxes import AMOUNT, BOLD, LINE, THREE_LINES, Box, Sizes, boxes, caption, wrap
from .drawing import Drawing

PAPER = "var(--jp-layout-color0,#fff)"


def to_html(table: Tableau, sizes: Sizes, is_live: bool = True) -> str:
    """Return the tableau with its title and key, in only the styles that an untrusted notebook keeps.

    If it `is_live`, each cell says what it stands for.
    """
    rows = boxes(table)
    lines = [
        f'<div class="tplib-panel mathjax_ignore" style="width:{sizes.width}px;font-size:{TEXT}px;'
        f'line-height:{LINE}px"><div style="font-weight:600;min-height:{LINE}px;padding:2px 0 4px;'
        f'text-align:center">{as_text(table.title)}</div>',
        '<table style="border-collapse:collapse;table-layout:fixed;margin:0;color:inherit;font-size:inherit;'
        f'width:{sum(sizes.columns[: len(rows[0])])}px">',
    ]
    for number, row in enumerate(rows):
        lines.append('<tr style="background:none">')
        for box, width in zip(row, sizes.columns):
            target = ""
            if is_live and box.target:
                target = f' data-ref="{box.target}" aria-label="{escaped(_tip(table, box.target))}"'
            if box.is_route:
                lines.append(_route(box, width, sizes.row, target))
            elif number == 0 and box.target and sizes.is_slanted:
                lines.append(_slanted(box, width, sizes.head, target))
            else:
                height = sizes.head if number == 0 else sizes.row - 1 if row[1].is_route else 22
                lines.append(_margin(box, width, height, number == 0, target))
        lines.append("</tr>")
    lines.append(f'</table><div style="padding-top:3px">{as_text(caption(table))}</div></div>')
    return "\n".join(lines)


def _tip(table: Tableau, target: Ref) -> str:
    if target.kind == "route":
        return table.route_tip((target.place[0], target.place[1]))
    return (
        table.source_tip(*target.place) if target.kind == "source" else table.destination_tip(*target.place)
    )


def _cell_style(box: Box, width: int) -> str:
    style = f"box-sizing:border-box;width:{width}px;max-width:none;padding:0;text-align:center"
    if box.tint:
        style += ";background-color:rgba({},{},{},0.3)".format(*bytes.fromhex(box.tint[1:]))
    return style


def _margin(box: Box, width: int, height: int, is_head: bool, target: str) -> str:
    lines = wrap(box.middle, width / BOLD - 6) if box.target else [box.middle]
    above = max(0, height - LINE * len(lines)) // (1 if is_head else 2) - (3 if is_head else 0)
    style = f"box-sizing:border-box;min-height:{height}px;padding-top:{max(above, 0)}px;white-space:nowrap"
    if box.tint:
        style += ";font-weight:700"
    words = "<br>".join(map(as_text, lines))
    return f'<td style="{_cell_style(box, width)}"><div style="{style}"{target}>{words}</div></td>'


def _slanted(box: Box, width: int, height: int, target: str) -> str:
    words = "<br>".join(map(as_text, wrap(box.middle, (height - 22) / 0.66)))
    style = (
        f"position:absolute;left:{width // 2 + 4}px;bottom:0;transform:rotate(-41deg);transform-origin:0 100%"
    )
    return (
        f'<td style="{_cell_style(box, width)}"><div style="position:relative;height:{height}px"{target}>'
        f'<div style="{style};white-space:nowrap;text-align:left;line-height:13px">{words}</div></div></td>'
    )


def _route(box: Box, width: int, height: int, target: str) -> str:
    frame = f"box-sizing:border-box;height:{height - 1}px;border:2px solid {RED if box.is_marked else 'transparent'}"
    amount = f"font-size:{AMOUNT}px"
    if box.loop:
        strokes = [
            f"linear-gradient({RED},{RED}) {side}/{'50% 2px' if side in ('left', 'right') else '2px 50%'} no-repeat"
            for side in box.loop.split()
        ]
        frame += f";background:{','.join(strokes)};background-origin:border-box"
        amount += f";background:{PAPER};border-radius:8px"
    corner = "height:14px;line-height:14px;padding:0 1px"
    if box.tint == GREY and not box.left.endswith("M"):
        corner += ";text-decoration:line-through"
    top = f'<div style="{corner};text-align:left">{as_text(box.left)}</div>'
    shipment, right = f'<b style="{amount}">{as_text(box.middle)}</b>', as_text(box.right)
    if height >= THREE_LINES:
        rest = f'<div style="height:{height - 33}px;line-height:{height - 33}px">{shipment}</div>'
        rest += f'<div style="{corner};text-align:right"><i>{right}</i></div>' if right else ""
    else:
        low = f'<i style="float:right;margin-top:{height - 33}px;{corner}">{right}</i>' if right else ""
        rest = f'<div style="line-height:{max(height - 24, 15)}px">{low}{shipment}</div>'
    return (
        f'<td style="{_cell_style(box, width)};border:1px solid {GREY};white-space:nowrap">'
        f'<div style="{frame}"{target}>{top}{rest}</div></td>'
    )


def to_drawing(table: Tableau, sizes: Sizes) -> Drawing:
    """Return the same tableau as marks."""
    rows, sheet = boxes(table), Chart(table.title, (0, 1), (0, 1))
    heights = [sizes.head, *(sizes.row if row[1].is_route else 22 for row in rows[1:])]
    xs, ys = list(accumulate(sizes.columns, initial=0)), list(accumulate(heights, initial=22))
    sheet.text((xs[-1] / 2, 10), table.title, backing=0).is_bold = True
    for row, top, bottom in zip(rows, ys, ys[1:]):
        for box, left, right in zip(row, xs, xs[1:]):
            x, y = (left + right) / 2, (top + bottom) / 2
            if box.tint:
                sheet.box((left, right), (top, bottom), box.tint, 0.3)
            if box.is_route:
                _outline(sheet, (left, right), (top, bottom), GREY, 1)
                sheet.text((left + 4, top + 10), box.left, "start", backing=0)
                sheet.text((right - 4, bottom - 9), box.right, "end", backing=0)
                if box.right and sizes.row < THREE_LINES:
                    x -= width_of(box.right) / 2 + 2
                drop = 1 if sizes.row >= THREE_LINES else 7
                sheet.text((x, y + drop), box.middle, backing=0).is_bold = True
            elif row is rows[0] and sizes.is_slanted:
                sheet.text((x, y), "\n".join(wrap(box.middle, sizes.head)), backing=0).is_upright = True
            else:
                sheet.text((x, y), "\n".join(wrap(box.middle, (right - left) / BOLD - 6)), backing=0)
            if box.is_marked:
                _outline(sheet, (left + 1.5, right - 1.5), (top + 1.5, bottom - 1.5), RED, 2.5)
    for number, words in enumerate(wrap(caption(table), xs[-1])):
        sheet.text((0, ys[-1] + 11 + LINE * number), words, "start", backing=0)
    marks = [mark for mark in sheet.marks if mark.kind != "text" or mark.words]
    return Drawing(sizes.width, sizes.height, (0, 0, sizes.width, sizes.height), [], marks, table.title)


def _outline(sheet: Chart, x: tuple[float, float], y: tuple[float, float], colour: str, width: float) -> None:
    sheet.line([(x[0], y[0]), (x[1], y[0]), (x[1], y[1]), (x[0], y[1]), (x[0], y[0])], colour, width)
