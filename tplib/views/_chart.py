"""A picture as plain data. Widgets draw it as SVG, which is quick; `plot_*` draws it with matplotlib."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, Literal

# Okabe and Ito's colour-blind-safe palette. INK follows the theme.
BLUE, SKY, GREEN, ORANGE, RED, PINK = "#1c86c8", "#56b4e9", "#009e73", "#e69f00", "#d55e00", "#cc79a7"
GREY, INK = "#8c8c8c", "currentColor"
SERIES = (BLUE, ORANGE, GREEN, PINK, RED, SKY)
SHAPES = "osD^"  # matplotlib's names: circle, square, diamond, triangle; also "x"

Point = tuple[Any, Any]
Span = tuple[float, float]


@dataclass
class Mark:
    """One thing drawn. `size` is a line's width, a dot's diameter or a text's height, in pixels."""

    kind: Literal["line", "area", "dots", "text"]
    points: list[Point]
    colour: str
    size: float = 0
    style: str = ""  # "dashed"; a dot's shape; a text's anchor
    words: str = ""  # the text itself, or the entry in the key
    opacity: float = 1
    shift: tuple[float, float] = (0, 0)  # pixels right and up


@dataclass
class Chart:
    """Marks on a pair of axes. An axis without a label is not drawn."""

    title: str
    x_span: Span
    y_span: Span
    x_label: str = ""
    y_label: str = ""
    x_ticks: dict[float, str] | None = None
    y_ticks: dict[float, str] | None = None
    marks: list[Mark] = field(default_factory=list)

    def line(
        self, points: Iterable[Point], colour: str, width: float = 2, style: str = "", key: str = ""
    ) -> None:
        self._add(Mark("line", list(points), colour, width, style, key))

    def area(self, points: Iterable[Point], colour: str, opacity: float = 0.18, key: str = "") -> None:
        self._add(Mark("area", list(points), colour, words=key, opacity=opacity))

    def box(self, x: Span, y: Span, colour: str, opacity: float = 0.18, key: str = "") -> None:
        self.area([(x[0], y[0]), (x[1], y[0]), (x[1], y[1]), (x[0], y[1])], colour, opacity, key)

    def dots(
        self, points: Iterable[Point], colour: str, size: float = 10, shape: str = "o", key: str = ""
    ) -> None:
        """Add markers; a shape followed by a space is hollow."""
        self._add(Mark("dots", list(points), colour, size, shape, key))

    def text(
        self,
        at: Point,
        words: str,
        colour: str = INK,
        anchor: str = "middle",
        size: float = 12,
        shift: Point = (0, 0),
    ) -> None:
        self._add(Mark("text", [at], colour, size, anchor, words, shift=shift))

    def keyed(self) -> list[Mark]:
        """Return one mark for each entry in the key."""
        return list({mark.words: mark for mark in self.marks if mark.words and mark.kind != "text"}.values())

    def _add(self, mark: Mark) -> None:
        mark.points = [(float(x), float(y)) for x, y in mark.points]
        if mark.points:
            self.marks.append(mark)


def span(values: Iterable[Any], pad: float = 0.08) -> Span:
    """Return limits that hold all the values with some room around them."""
    numbers = [float(value) for value in values] or [0.0]
    low, high = min(numbers), max(numbers)
    room = pad * (high - low) or 0.1 * abs(high) or 1
    return low - room, high + room


def short(name: str, most: int = 14) -> str:
    """Cut a long name to fit."""
    return name if len(name) <= most else f"{name[: most - 3]}…{name[-2:]}"  # the end often holds a number
