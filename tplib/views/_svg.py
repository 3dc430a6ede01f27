"""Drawing a `Chart` as SVG that follows JupyterLab's theme."""

import math
from html import escape

from ..core.numbers import show
from ._chart import GREY, INK, Chart, Mark, Point, Span

PAPER = "var(--jp-layout-color0,#fff)"
OUTLINES = {
    "s": "m-.85 -.85h1.7v1.7h-1.7z",
    "D": "m0 -1.2l1.2 1.2l-1.2 1.2l-1.2 -1.2z",
    "^": "m0 -1.2l1.15 2h-2.3z",
    "x": "m-.8 -.8l1.6 1.6m0 -1.6l-1.6 1.6",
    "o": "m-1 0a1 1 0 0 0 2 0a1 1 0 0 0 -2 0",
}


def ticks(limits: Span, most: int) -> dict[float, str]:
    """Return up to about `most` round values within the limits."""
    rough = (limits[1] - limits[0]) / most
    unit = 10.0 ** math.floor(math.log10(rough))
    step = next(unit * factor for factor in (1, 2, 5, 10) if unit * factor >= 0.99 * rough)
    return {
        k * step: show(k * step) for k in range(math.ceil(limits[0] / step), math.floor(limits[1] / step) + 1)
    }


def to_svg(chart: Chart, width: int, height: int) -> str:
    """Return an ``<svg>`` element of the given size in pixels, which shrinks if it must."""
    x_ticks = (chart.x_ticks or ticks(chart.x_span, width // 55)) if chart.x_label else {}
    y_ticks = (chart.y_ticks or ticks(chart.y_span, 6)) if chart.y_label else {}
    left = 26 + 6.5 * max(3, *map(len, y_ticks.values())) if y_ticks else 4
    right, top, bottom = width - 8, 24, height - (68 if chart.x_label else 34)

    def place(point: Point) -> Point:
        (x0, x1), (y0, y1) = chart.x_span, chart.y_span
        return left + (point[0] - x0) / (x1 - x0) * (right - left), bottom - (point[1] - y0) / (y1 - y0) * (
            bottom - top
        )

    parts = [_text((width / 2, 10), chart.title, size=13, extra='font-weight="600"')]
    for value, words in x_ticks.items():
        x = place((value, 0))[0]
        parts += [f'<path d="M{x:.1f} {bottom}v4" stroke="{GREY}"/>', _text((x, bottom + 12), words, size=11)]
    for value, words in y_ticks.items():
        y = place((0, value))[1]
        parts += [f'<path d="M{left} {y:.1f}h-4" stroke="{GREY}"/>', _text((left - 6, y), words, "end", 11)]
    if chart.x_label:
        parts.append(
            f'<path d="M{left} {top if y_ticks else bottom}V{bottom}H{right}" fill="none" stroke="{GREY}"/>'
        )
        parts.append(_text(((left + right) / 2, bottom + 27), chart.x_label))
    if chart.y_label:
        parts.append(_text((-(top + bottom) / 2, 8), chart.y_label, extra='transform="rotate(-90)"'))

    drawn = {id(mark): _mark(mark, list(map(place, mark.points))) for mark in chart.marks}
    frame = f"{left} {top} {right - left} {bottom - top}"  # a nested svg clips what leaves the axes
    parts.append(
        f'<svg x="{left}" y="{top}" width="{right - left}" height="{bottom - top}" viewBox="{frame}">'
    )
    parts += [drawn[id(mark)] for mark in chart.marks if mark.kind != "text"] + ["</svg>"]
    parts += [drawn[id(mark)] for mark in chart.marks if mark.kind == "text"] + _key(
        chart, width, height - 23
    )
    return (
        f'<svg role="img" aria-label="{escape(chart.title)}" viewBox="0 0 {width} {height}" '
        f'style="display:block;width:100%;max-height:{height}px">{"".join(parts)}</svg>'
    )


def _key(chart: Chart, width: int, y: float) -> list[str]:
    parts, x = [], 6.0
    for mark in chart.keyed():
        length = 28 + 5.8 * len(mark.words)
        if x + length > width + 8:
            x, y = 6, y + 15
        sample = {"line": [(x, y), (x + 14, y)], "dots": [(x + 7, y)]}.get(mark.kind)
        sample = sample or [(x, y - 5), (x + 14, y - 5), (x + 14, y + 5), (x, y + 5)]
        small = Mark(
            mark.kind,
            [],
            mark.colour,
            min(mark.size, 10 if mark.kind == "dots" else 3),
            mark.style,
            opacity=mark.opacity,
        )
        parts += [_mark(small, sample), _text((x + 18, y), mark.words, "start", 11)]
        x += length
    return parts


def _mark(mark: Mark, points: list[Point]) -> str:
    if mark.kind == "text":
        at = points[0][0] + mark.shift[0], points[0][1] - mark.shift[1]
        halo = f'style="paint-order:stroke;stroke:{PAPER};stroke-width:3px;stroke-linejoin:round"'
        return _text(at, mark.words, mark.style, mark.size, mark.colour, halo)
    if mark.kind == "dots":
        radius, hollow = mark.size / 2, mark.style[1:] or mark.style == "x"
        paint = (
            f'fill="none" stroke="{mark.colour}" stroke-width="{2 / radius:.2f}"'
            if hollow
            else f'fill="{mark.colour}"'
        )
        outline = OUTLINES[mark.style[0]]
        return "".join(
            f'<path transform="translate({x:.1f} {y:.1f})scale({radius})" d="M0 0{outline}" {paint}/>'
            for x, y in points
        )
    path = " ".join(f"{x:.1f},{y:.1f}" for x, y in points)
    if mark.kind == "area":
        return f'<polygon points="{path}" fill="{mark.colour}" fill-opacity="{mark.opacity}"/>'
    dashes = ' stroke-dasharray="4 3"' if mark.style else ""
    return f'<polyline points="{path}" fill="none" stroke="{mark.colour}" stroke-width="{mark.size:.1f}"{dashes}/>'


def _text(
    at: Point, words: str, anchor: str = "middle", size: float = 12, colour: str = INK, extra: str = ""
) -> str:
    return (
        f'<text x="{at[0]:.1f}" y="{at[1] + 0.35 * size:.1f}" text-anchor="{anchor}" font-size="{size}" '
        f'fill="{colour}" {extra}>{escape(words)}</text>'
    )
