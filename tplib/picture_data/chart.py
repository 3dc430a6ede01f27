"""A chart as plain data. Widgets draw it as SVG, which is quick; `plot_*` draws it with matplotlib."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Literal, SupportsFloat, TypeAlias

from ..core.numbers import show
from .refs import Ref
from .text import TEXT

# Okabe and Ito's colour-blind-safe palette. INK follows the theme.
BLUE, SKY, GREEN, ORANGE, RED, PINK = "#1c86c8", "#56b4e9", "#009e73", "#e69f00", "#d55e00", "#cc79a7"
GREY, INK = "#8c8c8c", "currentColor"
SERIES = (BLUE, ORANGE, GREEN, PINK, RED, SKY)
SHAPES = "osD^"  # matplotlib's names: circle, square, diamond, triangle; also "x"

Point: TypeAlias = tuple[SupportsFloat, SupportsFloat]
Span: TypeAlias = tuple[float, float]


@dataclass
class Mark:
    """One thing drawn. A label is a text that moves, or is left out, to keep clear of the others."""

    kind: Literal["line", "area", "dots", "text", "label"]
    points: list[tuple[float, float]]
    colour: str
    size: float = 0  # in pixels: a line's width, a dot's diameter or a text's height
    style: str = ""  # "dashed"; a dot's shape; a text's anchor
    words: str = ""  # the text itself, or the entry in the key
    opacity: float = 1  # of an area, or of the backing behind a text
    shift: tuple[float, float] = (0, 0)  # pixels right and up
    is_hollow: bool = False
    is_bold: bool = False
    is_upright: bool = False  # a text that reads from the bottom up
    least_unit: float = 0  # a text turns upright where a unit of x has fewer pixels than this
    has_head: bool = False  # a line that is an arrow
    ref: Ref | None = None
    tip: str = ""

    def standing_for(self, ref: Ref, tip: str) -> None:
        """Make the mark something to point at; `tip` is its accessible name, and shows on hover."""
        self.ref, self.tip = ref, tip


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
    room: tuple[float, float] = (0, 0)  # pixels kept free for names, left and right of x_span
    aspect: float | None = None  # the length of a unit of x over that of a unit of y, if it is fixed
    least_width: int = 250
    is_optional: bool = False  # left out, not moved below, when the row is full

    def line(
        self, points: Iterable[Point], colour: str, width: float = 2, style: str = "", key: str = ""
    ) -> Mark:
        """Join points."""
        return self._add(Mark("line", _floats(points), colour, width, style, key))

    def arrow(
        self, start: Point, end: Point, colour: str, width: float = 2, style: str = "", key: str = ""
    ) -> Mark:
        """Join two points, with a head that stops short of a dot at the second."""
        return self._add(Mark("line", _floats([start, end]), colour, width, style, key, has_head=True))

    def area(self, points: Iterable[Point], colour: str, opacity: float = 0.18, key: str = "") -> Mark:
        """Fill a polygon."""
        return self._add(Mark("area", _floats(points), colour, words=key, opacity=opacity))

    def box(self, x: Span, y: Span, colour: str, opacity: float = 0.18, key: str = "") -> Mark:
        """Fill a rectangle."""
        return self.area([(x[0], y[0]), (x[1], y[0]), (x[1], y[1]), (x[0], y[1])], colour, opacity, key)

    def dots(
        self, points: Iterable[Point], colour: str, size: float = 10, shape: str = "o", key: str = ""
    ) -> Mark:
        """Add solid markers."""
        return self._add(Mark("dots", _floats(points), colour, size, shape, key, is_hollow=shape == "x"))

    def rings(
        self, points: Iterable[Point], colour: str, size: float = 19, shape: str = "o", key: str = ""
    ) -> Mark:
        """Add hollow markers."""
        return self._add(Mark("dots", _floats(points), colour, size, shape, key, is_hollow=True))

    def text(
        self, at: Point, words: str, anchor: str = "middle", shift: Span = (0, 0), backing: float = 1
    ) -> Mark:
        """Write at a fixed place."""
        return self._add(Mark("text", _floats([at]), INK, TEXT, anchor, words, backing, shift))

    def label(self, at: Point, words: str) -> Mark:
        """Write beside a point, where there is room. Earlier labels have the first pick."""
        return self._add(Mark("label", _floats([at]), INK, TEXT, "start", words))

    def label_one_of(self, spots: Iterable[Point], words: str) -> Mark:
        """Write on the clearest of several spots; of equals, on the first."""
        return self._add(Mark("label", _floats(spots), INK, TEXT, "middle", words))

    def keyed(self) -> list[Mark]:
        """Return one mark for each entry in the key."""
        drawn = (mark for mark in self.marks if mark.kind not in ("text", "label"))
        return list({mark.words: mark for mark in drawn if mark.words}.values())

    def _add(self, mark: Mark) -> Mark:
        if mark.points:
            self.marks.append(mark)
        return mark


def _floats(points: Iterable[Point]) -> list[tuple[float, float]]:
    return [(float(x), float(y)) for x, y in points]


def span(values: Iterable[SupportsFloat], pad: float = 0.08) -> Span:
    """Return limits that hold all the values with some room around them."""
    numbers = [number for number in map(float, values) if abs(number) < 1e300] or [0.0]
    low, high = min(numbers), max(numbers)
    if math.isclose(low, high, rel_tol=1e-13):
        room = 0.1 * abs(high) or 1
    else:
        room = pad * (high - low)
    return low - room, high + room


def ticks(limits: Span, most: int) -> dict[float, str]:
    """Return up to about `most` round values within the limits."""
    rough = (limits[1] - limits[0]) / max(most, 2)
    unit = 10.0 ** math.floor(math.log10(rough))
    step = next(unit * factor for factor in (1, 2, 5, 10) if unit * factor >= 0.99 * rough)
    first, last = math.ceil(limits[0] / step), math.floor(limits[1] / step)
    return {k * step: show(k * step) for k in range(first, last + 1)}
