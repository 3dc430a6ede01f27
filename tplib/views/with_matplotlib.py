"""Drawing with matplotlib. No text is ever read as maths."""

import os
from functools import cache
from typing import Any

import numpy as np
from matplotlib import font_manager, rcParams, rcParamsDefault
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.patches import Rectangle

from ..picture_data.chart import INK, Chart, Mark
from .drawing import Drawing
from .fitting import fitted

POINTS = 0.75  # per pixel
ALIGN = {"start": "left", "middle": "center", "end": "right"}
WIDE_FONTS = (
    "Noto Sans CJK JP",
    "Noto Sans CJK SC",
    "Microsoft YaHei",
    "PingFang SC",
    "Hiragino Sans",
    "Arial Unicode MS",
)


@cache
def _fallbacks() -> list[str]:
    """Return matplotlib's own font, and whichever Chinese, Japanese and Korean ones this machine has."""
    installed = {font.name for font in font_manager.fontManager.ttflist if os.path.exists(font.fname)}
    return ["DejaVu Sans", *(name for name in WIDE_FONTS if name in installed)]


def plain_text() -> dict[str, Any]:
    """Return text settings: the user's font, and others for the letters that it lacks."""
    return {"parse_math": False, "usetex": False, "fontfamily": [*rcParams["font.family"], *_fallbacks()]}


def _zoom() -> float:
    """Return how much larger than matplotlib's default the user's font is. A whole picture grows with it."""
    return rcParams["font.size"] / 10


def _font_size(setting: Any, usual: float) -> float | str:
    """Return the user's own size for a title, a label or the like, if there is one."""
    return usual * _zoom() if rcParams[setting] == rcParamsDefault[setting] else rcParams[setting]


def new_axes(size: tuple[float, float]) -> Axes:
    """Make a pyplot figure of the given size in inches."""
    from matplotlib import pyplot

    return pyplot.subplots(figsize=np.multiply(size, _zoom()), layout="constrained")[1]


def draw(chart: Chart, ax: Axes | None = None, size: tuple[float, float] = (6.4, 3.6)) -> Axes:
    """Draw a chart in its own units, on the axes or on a new figure of the given size in inches."""
    ax = ax or new_axes(size)
    inches = np.divide(ax.bbox.size, ax.figure.dpi * _zoom())
    chart = fitted(chart, 96 * inches[0], 90 * inches[1])
    artists = {id(mark): _mark(ax, mark) for mark in chart.marks}
    ax.set(xlim=chart.x_span, ylim=chart.y_span)
    ax.set_title(chart.title, fontsize=_font_size("axes.titlesize", 10.5), fontweight="bold", **plain_text())
    ax.spines[["top", "right"]].set_visible(False)
    for axis, side, label, ticks in (
        (ax.xaxis, "bottom", chart.x_label, chart.x_ticks),
        (ax.yaxis, "left", chart.y_label, chart.y_ticks),
    ):
        axis.set_visible(bool(label))
        ax.spines[side].set_visible(bool(label))
        axis.set_label_text(label, fontsize=_font_size("axes.labelsize", 10), **plain_text())
        axis.set_tick_params(labelsize=_font_size(f"{axis.axis_name}tick.labelsize", 9.5))
        if ticks:
            axis.set_ticks(list(ticks), list(ticks.values()), **plain_text())
    if keyed := chart.keyed():
        legend = ax.legend(
            [artists[id(mark)] for mark in keyed],
            [mark.words for mark in keyed],
            loc="upper center",
            bbox_to_anchor=(0.5, -0.48 / inches[1] if chart.x_label else 0),
            ncols=max(2, int(inches[0] / 1.4)),
            fontsize=_font_size("legend.fontsize", 9.5),
            frameon=False,
            columnspacing=0.8,
            handletextpad=0.4,
            markerscale=0.75,
            borderaxespad=0,
        )
        for text in legend.get_texts():
            text.set(**plain_text())
    return ax


def paint(drawing: Drawing, ax: Axes) -> Axes:
    """Draw what is already laid out in pixels."""
    ax.set(xlim=(0, drawing.width), ylim=(drawing.height, 0))
    ax.set_axis_off()
    left, top, right, bottom = drawing.frame
    frame = Rectangle((left, top), right - left, bottom - top, transform=ax.transData)
    for mark in drawing.inside:
        if mark.kind != "area" or mark.opacity:
            _mark(ax, mark).set_clip_path(frame)
    for mark in drawing.outside:
        _mark(ax, mark).set_clip_on(False)
    return ax


def _mark(ax: Axes, mark: Mark) -> Artist:
    x, y = zip(*mark.points)
    colour, scale = "#222222" if mark.colour == INK else mark.colour, POINTS * _zoom()
    size = scale * mark.size
    if mark.kind == "area":
        layer = 2 if mark.opacity == 1 else 1  # an arrowhead lies among the lines, and a tint under them
        return ax.fill(x, y, color=colour, alpha=mark.opacity, linewidth=0, zorder=layer)[0]
    if mark.kind == "line":
        return ax.plot(
            x, y, "--" if mark.style else "-", color=colour, linewidth=size, solid_capstyle="butt"
        )[0]
    if mark.kind == "dots":
        face, edge = ("none", 1.5) if mark.is_hollow else (colour, 0)
        return ax.plot(
            x, y, mark.style, color=colour, markersize=size, markerfacecolor=face, markeredgewidth=edge
        )[0]
    return ax.annotate(
        mark.words,
        mark.points[0],
        (scale * mark.shift[0], scale * mark.shift[1]),
        textcoords="offset points",
        annotation_clip=False,
        ha=ALIGN[mark.style],
        va="center",
        rotation=90 if mark.is_upright else 0,
        fontsize=size,
        fontweight="bold" if mark.is_bold else "normal",
        color=colour,
        bbox={"boxstyle": "round,pad=0.05", "color": "white", "alpha": 0.9} if mark.opacity else None,
        **plain_text(),
    )
