"""Drawing a `Chart` with matplotlib. No text is ever read as maths."""

import os
from functools import cache
from typing import Any

import numpy as np
from matplotlib import font_manager
from matplotlib.axes import Axes

from ._chart import INK, Chart, Mark

POINTS = 0.75  # per pixel
ALIGN = {"start": "left", "middle": "center", "end": "right"}


@cache
def _plain() -> dict[str, Any]:
    """Text settings, with whichever Chinese, Japanese and Korean fonts this machine has as a fallback."""
    wide = (
        "Noto Sans CJK JP",
        "Noto Sans CJK SC",
        "Microsoft YaHei",
        "PingFang SC",
        "Hiragino Sans",
        "Arial Unicode MS",
    )
    installed = {font.name for font in font_manager.fontManager.ttflist if os.path.exists(font.fname)}
    return {"parse_math": False, "fontfamily": ["DejaVu Sans", *(name for name in wide if name in installed)]}


def draw(chart: Chart, ax: Axes | None = None, size: tuple[float, float] = (6.4, 3.6)) -> Axes:
    """Draw on the axes, or on a new figure of the given size in inches."""
    if ax is None:
        from matplotlib import pyplot

        ax = pyplot.subplots(figsize=size, layout="constrained")[1]
    artists = {id(mark): _mark(ax, mark) for mark in chart.marks}
    ax.set(xlim=chart.x_span, ylim=chart.y_span)
    ax.set_title(chart.title, fontsize=10, fontweight="bold", **_plain())
    ax.spines[["top", "right"]].set_visible(False)
    for axis, side, label, ticks in (
        (ax.xaxis, "bottom", chart.x_label, chart.x_ticks),
        (ax.yaxis, "left", chart.y_label, chart.y_ticks),
    ):
        axis.set_visible(bool(label))
        ax.spines[side].set_visible(bool(label))
        axis.set_label_text(label, fontsize=9, **_plain())
        axis.set_tick_params(labelsize=8.5)
        if ticks:
            axis.set_ticks(list(ticks), list(ticks.values()), **_plain())
    if keyed := chart.keyed():
        inches = np.divide(ax.bbox.size, ax.figure.dpi)
        legend = ax.legend(
            [artists[id(mark)] for mark in keyed],
            [mark.words for mark in keyed],
            loc="upper center",
            bbox_to_anchor=(0.5, -0.42 / inches[1] if chart.x_label else 0),
            ncols=max(2, int(inches[0] / 1.2)),
            fontsize=8,
            frameon=False,
            columnspacing=0.8,
            handletextpad=0.4,
            markerscale=0.75,
            borderaxespad=0,
        )
        for text in legend.get_texts():
            text.set(**_plain())
    return ax


def _mark(ax: Axes, mark: Mark) -> Any:
    x, y = zip(*mark.points)
    colour, size = "#222222" if mark.colour == INK else mark.colour, POINTS * mark.size
    if mark.kind == "area":
        return ax.fill(x, y, color=colour, alpha=mark.opacity, linewidth=0)[0]
    if mark.kind == "line":
        return ax.plot(
            x, y, "--" if mark.style else "-", color=colour, linewidth=size, solid_capstyle="butt"
        )[0]
    if mark.kind == "dots":
        face, edge = ("none", 1.5) if mark.style[1:] or mark.style == "x" else (colour, 0)
        return ax.plot(
            x, y, mark.style[0], color=colour, markersize=size, markerfacecolor=face, markeredgewidth=edge
        )[0]
    return ax.annotate(
        mark.words,
        mark.points[0],
        (POINTS * mark.shift[0], POINTS * mark.shift[1]),
        textcoords="offset points",
        annotation_clip=False,
        ha=ALIGN[mark.style],
        va="center",
        fontsize=size * 0.95,
        color=colour,
        bbox={"boxstyle": "square,pad=0.05", "color": "white", "alpha": 0.7} if mark.opacity == 1 else None,
        **_plain(),
    )
