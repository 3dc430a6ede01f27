"""Fitting a `Chart` to a size: its axes, its key and its labels, as marks whose units are pixels."""

import math
from dataclasses import dataclass

from ..picture_data.chart import GREY, Chart, Mark, ticks
from ..picture_data.text import width_of
from .fitting import Box, fitted

LINE = 17  # pixels from one line of text to the next


@dataclass
class Drawing:
    """Marks in pixels, with y downwards. Those `inside` are clipped to the frame."""

    width: int
    height: int
    frame: Box
    inside: list[Mark]
    outside: list[Mark]
    title: str = ""


def drawing_of(chart: Chart, width: int, height: int) -> Drawing:
    """Lay a chart out."""
    around = Chart("", (0, width), (0, height))  # collects what stands round the frame
    titles = _lines(chart.title, width)
    for row, words in enumerate(titles):
        around.text((width / 2, 10 + LINE * row), words, backing=0).is_bold = True
    top = 7 + LINE * max(1, len(titles))
    bottom = height - _key(chart, around, width, height) - (40 if chart.x_label.strip() else 0)
    if chart.x_label == " ":
        bottom -= 22
    y_ticks = (chart.y_ticks or ticks(chart.y_span, (bottom - top) // 40)) if chart.y_label else {}
    left = 26 + max([26, *map(width_of, y_ticks.values())]) if y_ticks else 4
    right = width - 8
    chart = fitted(chart, right - left, bottom - top)
    (x0, x1), (y0, y1) = chart.x_span, chart.y_span
    x_scale, y_scale = (right - left) / (x1 - x0), (bottom - top) / (y1 - y0)

    def place(x: float, y: float) -> tuple[float, float]:
        return left + (x - x0) * x_scale, bottom - (y - y0) * y_scale

    if chart.x_label:
        longest = max(map(width_of, ticks(chart.x_span, 5).values()), default=0)
        x_ticks = chart.x_ticks or ticks(chart.x_span, int((right - left) / (longest + 22)))
        crowding = sum(width_of(words) + 3 for words in x_ticks.values()) / (right - left)
        for value, words in list(x_ticks.items())[:: max(1, math.ceil(crowding))]:
            x = place(value, 0)[0]
            around.line([(x, bottom), (x, bottom + 4)], GREY, 1)
            around.text((min(x, width - width_of(words) / 2), bottom + 13), words, backing=0)
        around.line([(left, top if y_ticks else bottom), (left, bottom), (right, bottom)], GREY, 1)
        around.text(((left + right) / 2, bottom + 30), chart.x_label, backing=0)
    for value, words in y_ticks.items():
        y = place(0, value)[1]
        around.line([(left, y), (left - 4, y)], GREY, 1)
        around.text((left - 6, y), words, "end", backing=0)
    if chart.y_label:
        around.text((9, (top + bottom) / 2), chart.y_label, backing=0).is_upright = True

    inside: list[Mark] = []
    outside = around.marks
    for mark in chart.marks:
        placed = Mark(**{**vars(mark), "points": [place(x, y) for x, y in mark.points]})
        (outside if mark.kind == "text" else inside).append(placed)
    return Drawing(width, height, (left, top, right, bottom), inside, outside, chart.title)


def _lines(words: str, width: float) -> list[str]:
    """Break a title, which is bold, into lines."""
    lines: list[str] = []
    for word in words.split():
        if lines and 1.12 * width_of(f"{lines[-1]} {word}") <= width:
            lines[-1] += f" {word}"
        else:
            lines.append(word)
    return lines


def _key(chart: Chart, around: Chart, width: int, height: int) -> int:
    """Draw the key at the foot, and return its height. Two lines are kept, so that the frame holds still."""
    entries, x, row = [], 4.0, 0
    for mark in chart.keyed():
        length = 28 + width_of(mark.words)
        if x + length > width + 8 and x > 4:
            x, row = 4, row + 1
        entries.append((mark, x, row))
        x += length
    rows = max(row + 1, 1 if width > 480 else 2) if entries or chart.x_label else 0
    for mark, x, row in entries:
        y = height - LINE * (rows - row) + 9
        if mark.kind == "line":
            around.line([(x, y), (x + 14, y)], mark.colour, min(mark.size, 3), mark.style)
        elif mark.kind == "dots":
            around.dots([(x + 7, y)], mark.colour, min(mark.size, 10), mark.style).is_hollow = mark.is_hollow
        else:
            around.box((x, x + 14), (y - 5, y + 5), mark.colour, max(mark.opacity, 0.15))
        around.text((x + 18, y), mark.words, "start", backing=0)
    return LINE * rows + 2
