"""A `Screen` as HTML for the board, and as a still picture."""

import io
import math
import textwrap
import warnings
from pathlib import Path

from matplotlib import rc_context
from matplotlib.figure import Figure

from ..picture_data.screen import Reply, Screen
from ..picture_data.text import as_text, escaped, width_of
from .drawing import Drawing, drawing_of
from .layout import GAP, LEAST_HEIGHT, NARROW, Framed, Stack, arrange
from .svg import to_svg
from .tableau_layout import to_drawing, to_html
from .with_matplotlib import paint, plain_text

WIDTH, HEIGHT = 836, 520  # what a 1280 × 720 window leaves for a screen
WORDS, OUTLINE, REPLY = 19, 17, 36  # the heights of their lines
STYLE = Path(__file__).with_name("screen.css").read_text("utf-8")
SCRIPT = Path(__file__).with_name("screen.js").read_text("utf-8")
_REMARKS = {True: ("right", "✓ "), False: ("wrong", "✗ "), None: ("aside", "")}


def screen_html(screen: Screen, width: int = WIDTH, height: int = HEIGHT) -> str:
    """Return the screen as HTML of the given size; a narrow one may be taller. It relies on `STYLE`."""
    kept = WORDS * (4 if screen.remark else 3 if screen.outline else 2) + 4
    indent = max((1.15 * width_of(label) + 8 for label, _ in screen.outline), default=0)
    outline = OUTLINE * sum(_line_count(words, 13, width - indent - 20) for _, words in screen.outline)
    room = height - max(kept, _words_height(screen, width)) - outline - _reply_height(screen.reply, width) - 4
    rows, tallest = arrange(screen, width, room), 10**6
    is_cramped = width >= NARROW and any(item.height > room + 12 for item in rows[0])
    if is_cramped:  # a tall tableau takes the place of the outline's other lines, and then scrolls
        tallest = max(room + 12 + max(outline - OUTLINE, 0), LEAST_HEIGHT)

    lines = [
        f'<div class="tplib-screen mathjax_ignore" style="--tplib-tallest:{tallest}px">',
        _said(screen, kept),
    ]
    if screen.reply:
        lines.append(_reply(screen.reply))
    for row in rows:
        lines.append(f'<div class="tplib-row" style="min-height:{min(room, screen.height)}px">')
        lines += [*map(_panel, row), "</div>"]
    for number, (label, words) in enumerate(screen.outline):
        if number == screen.line or not is_cramped:
            style = "tplib-line tplib-lit" if number == screen.line else "tplib-line"
            heading = f'<b style="min-width:{indent:.0f}px">{as_text(label)}</b>'
            lines.append(f'<div class="{style}">{heading} {as_text(words)}</div>')
    return "\n".join([*lines, "</div>"])


def _said(screen: Screen, height: int) -> str:
    lines = [f'<div class="tplib-said" style="min-height:{height}px">']
    if screen.remark and screen.remark[1]:
        style, sign = _REMARKS[screen.remark[0]]
        lines.append(f'<div class="tplib-remark tplib-{style}">{sign}{as_text(screen.remark[1])}</div>')
    style = "tplib-words tplib-lit" if screen.is_warning else "tplib-words"
    lines.append(f'<div class="{style}"><b>{as_text(screen.label)}.</b> {as_text(screen.words)}</div></div>')
    return "\n".join(lines)


def _panel(item: Stack | Framed) -> str:
    if isinstance(item, Framed):
        return to_svg(drawing_of(item.chart, item.width, item.height))
    tables = "\n".join(to_html(table, item.sizes) for table in item.tables)
    return f'<div class="tplib-stack" style="width:{item.width}px">\n{tables}\n</div>'


def _line_count(words: str, size: int, width: float) -> int:
    return math.ceil(width_of(words, size) / width)


def _words_height(screen: Screen, width: int) -> int:
    remark = screen.remark[1] if screen.remark else ""
    return 4 + WORDS * sum(
        _line_count(words, 14, width - 40) for words in (remark, f"{screen.label}. {screen.words}")
    )


def _reply_height(reply: Reply | None, width: int) -> int:
    if not reply:
        return 0
    length = sum(width_of(words, 14) + 58 for words in (*reply.boxes, *reply.buttons)) + width_of(
        reply.note, 14
    )
    return REPLY * math.ceil(length / width)


def _reply(reply: Reply) -> str:
    parts = [
        f'<label>{as_text(label)} <input autocomplete="off" spellcheck="false"></label>'
        for label in reply.boxes
    ]
    parts += [
        f'<button value="{number}">{as_text(words)}</button>' for number, words in enumerate(reply.buttons)
    ]
    parts.append(f"<span>{as_text(reply.note)}</span>")
    return f'<form class="tplib-reply" tabindex="-1" data-key="{escaped(reply.key)}">{"".join(parts)}</form>'


@rc_context({"font.size": 10, "font.family": "DejaVu Sans"})  # it is laid out for this font
def screen_png(screen: Screen, footer: str) -> bytes:
    """Return a still picture with a line at its foot, for where widgets cannot run."""
    words = textwrap.wrap(f"{screen.label}. {screen.words}", 112, max_lines=3)
    placed: list[tuple[int, int, Drawing]] = []
    top = 8 + WORDS * len(words)
    for row in arrange(screen, WIDTH, min(screen.height, 440)):
        left = 4
        for item in row:
            placed += [(left, top + down, drawing) for down, drawing in _drawings(item)]
            left += (item.sizes.width if isinstance(item, Stack) else item.width) + GAP
        top += max((item.height for item in row), default=0) + 4
    width = max([WIDTH + 8, *(left + drawing.width for left, _, drawing in placed)])
    height = top + 24
    figure = Figure((width / 96, height / 96), 110)
    figure.text(4 / width, 1 - 4 / height, "\n".join(words), va="top", fontsize=10, **plain_text())
    figure.text(
        4 / width, 6 / height, footer, fontsize=10, fontweight="bold", color="#12659b", **plain_text()
    )
    for x, y, drawing in placed:
        box = x / width, 1 - (y + drawing.height) / height, drawing.width / width, drawing.height / height
        paint(drawing, figure.add_axes(box))
    with warnings.catch_warnings(), io.BytesIO() as file:
        warnings.filterwarnings("ignore", "Glyph .* missing")  # the live widget has the browser's fonts
        figure.savefig(file, format="png", facecolor="white", metadata={"Software": None})
        return file.getvalue()


def _drawings(item: Stack | Framed) -> list[tuple[int, Drawing]]:
    """Return an item's drawings, each with its distance from the top."""
    if isinstance(item, Framed):
        return [(0, drawing_of(item.chart, item.width, item.height))]
    return [(k * item.sizes.height, to_drawing(table, item.sizes)) for k, table in enumerate(item.tables)]
