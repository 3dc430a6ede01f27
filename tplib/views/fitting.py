"""What can be settled only once a chart's size is known: its limits, its arrowheads and its labels' places."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from ..picture_data.chart import GREY, Chart, Mark
from ..picture_data.text import width_of

XY = tuple[float, float]
Box = tuple[float, float, float, float]  # the least x and y, then the greatest

# Where a label may stand, right of and above its dot, the best first. A far one is joined to it by a line.
NEAR = (-1, 1), (1, 1), (1, -1), (-1, -1), (0, 1.5), (0, -1.5), (1.2, 0), (-1.2, 0)
FAR = (-1.4, 2), (1.4, 2), (1.4, -2), (-1.4, -2), (0, 3), (0, -3), (-1, 3.4), (1, 3.4), (1, -3.4), (-1, -3.4)
FAR_FINE = 0.8  # a little less than for lying on a line
CROWD = 10  # of more labels than this, those with no clear place beside their dot are left out
THIN = 1.5  # pixels; a label may lie on a thinner line


def fitted(chart: Chart, width: float, height: float) -> Chart:
    """Return the chart for a frame of this size in pixels, with only plain lines, areas, dots and texts."""
    (x0, x1), (y0, y1) = chart.x_span, chart.y_span
    per_pixel = (x1 - x0) / max(width - sum(chart.room), 30)
    x0, x1 = x0 - chart.room[0] * per_pixel, x1 + chart.room[1] * per_pixel
    if chart.aspect:
        unit = max((x1 - x0) * chart.aspect / width, (y1 - y0) / height)
        x0, x1 = (x0 + x1 - unit * width / chart.aspect) / 2, (x0 + x1 + unit * width / chart.aspect) / 2
        y0, y1 = (y0 + y1 - unit * height) / 2, (y0 + y1 + unit * height) / 2
    marks = [
        replace(mark, is_upright=True) if mark.least_unit > width / (x1 - x0) > 0 else mark
        for mark in chart.marks
        if mark.kind != "label"
    ]
    result = replace(chart, x_span=(x0, x1), y_span=(y0, y1), marks=marks, room=(0, 0), aspect=None)
    canvas = _Canvas(result, width, height)
    for mark in chart.marks:
        if mark.has_head:
            canvas.add_head(mark)
    labels = [mark for mark in chart.marks if mark.kind == "label"]
    for number, label in enumerate(labels):
        is_dispensable = len(labels) > CROWD and number > 0 and label.style != "middle"
        canvas.add_label(label, FAR_FINE if is_dispensable else math.inf)
    return result


class _Canvas:
    """A chart, with what its labels must keep clear of, in pixels from the bottom left."""

    def __init__(self, chart: Chart, width: float, height: float) -> None:
        self.chart, self.width, self.height = chart, width, height
        self.dots: list[XY] = []
        self.taken: list[Box] = []
        self.segments: list[tuple[XY, XY]] = []
        for mark in chart.marks:
            if mark.kind == "dots" and mark.size > 6:
                for dot in map(self.pixels, mark.points):
                    self.dots.append(dot)
                    self.taken.append(_around(dot, 0.35 * mark.size, 0.35 * mark.size))
            elif mark.kind == "line" and mark.size >= THIN:
                self.segments += pairwise(map(self.pixels, mark.points))

    def pixels(self, point: XY) -> XY:
        (x0, x1), (y0, y1) = self.chart.x_span, self.chart.y_span
        return (point[0] - x0) / (x1 - x0) * self.width, (point[1] - y0) / (y1 - y0) * self.height

    def units(self, spot: XY) -> XY:
        (x0, x1), (y0, y1) = self.chart.x_span, self.chart.y_span
        return x0 + spot[0] / self.width * (x1 - x0), y0 + spot[1] / self.height * (y1 - y0)

    def add_head(self, arrow: Mark) -> None:
        start, end = (complex(*self.pixels(point)) for point in arrow.points)
        ahead = (end - start) / (abs(end - start) or 1)
        base = end - (16 + 3 * arrow.size) * ahead
        wing = (4 + arrow.size) * ahead * 1j  # a quarter turn
        corners = end - 6 * ahead, base + wing, base - wing
        self.chart.area([self.units((z.real, z.imag)) for z in corners], arrow.colour, 1)
        self.taken.append(_around((base.real, base.imag), 8, 8))

    def add_label(self, label: Mark, too_bad: float) -> None:
        """Write a label in its clearest place, or leave it out if each has a fine of `too_bad` or more."""
        places = [place for place in self._places(label) if place[0] < too_bad]
        if not places:
            return
        _, box, point, shift = min(places, key=lambda place: place[0])
        own = self.pixels(point)
        edge = _nearest(box, own)
        if math.dist(edge, own) > 15:
            self.chart.line([point, self.units(edge)], GREY, 1)
            self.segments.append((own, edge))
        self.taken.append(box)
        self.chart.marks.append(replace(label, kind="text", points=[point], style="middle", shift=shift))

    def _places(self, label: Mark) -> Iterator[tuple[float, Box, XY, XY]]:
        """Yield the free places, each with a fine for whatever makes it hard to read, up to a faultless one."""
        half, is_on_spot = width_of(label.words) / 2, label.style == "middle"
        if is_on_spot:
            options = [(point, (0.0, 0.0)) for point in label.points]
        else:
            options = [(label.points[0], (right * (half + 9), up * 14)) for right, up in (*NEAR, *FAR)]
        taken, segments = self._within_reach(label, half)
        for number, (point, shift) in enumerate(options):
            own = self.pixels(point)
            box = _around((own[0] + shift[0], own[1] + shift[1]), half + 1, 8)
            is_inside = min(box[:2]) >= 0 and box[2] <= self.width + 6 and box[3] <= self.height + 6
            if not is_inside or any(_overlap(box, other) for other in taken):
                continue
            fine: float = sum(_crosses(box, *segment) for segment in segments)
            if is_on_spot:
                fine += 0.5 * sum(_overlap(_around(own, half + 6, 14), other) for other in taken)
            elif number >= len(NEAR):
                leader = own, _nearest(box, own)
                fine += FAR_FINE + 3 * sum(
                    _crosses(other, *leader) for other in taken if _nearest(other, own) != own
                )
            elif self._is_misleading(box, own):
                fine += 5
            yield fine, box, point, shift
            if not fine:
                return

    def _within_reach(self, label: Mark, half: float) -> tuple[list[Box], list[tuple[XY, XY]]]:
        """Return the boxes and segments that could be in a label's way. A map has many that cannot."""
        xs, ys = zip(*map(self.pixels, label.points))
        across, up = (half + 6, 14) if label.style == "middle" else (3 * half + 15, 60)
        reach = min(xs) - across, min(ys) - up, max(xs) + across, max(ys) + up
        taken = [other for other in self.taken if _overlap(reach, other)]
        return taken, [segment for segment in self.segments if _crosses(reach, *segment)]

    def _is_misleading(self, box: Box, own: XY) -> bool:
        """Tell whether a label's edge would be about as near to another dot as to its own, or its middle nearer."""
        reach = math.dist(_nearest(box, own), own) + 10
        middle = (box[0] + box[2]) / 2, (box[1] + box[3]) / 2
        return any(
            math.dist(_nearest(box, dot), dot) < reach or math.dist(middle, dot) < math.dist(middle, own)
            for dot in self.dots
            if math.dist(dot, own) > 1
        )


def _around(centre: XY, across: float, up: float) -> Box:
    return centre[0] - across, centre[1] - up, centre[0] + across, centre[1] + up


def _nearest(box: Box, point: XY) -> XY:
    return min(max(point[0], box[0]), box[2]), min(max(point[1], box[1]), box[3])


def _overlap(a: Box, b: Box) -> bool:
    return a[0] < b[2] and b[0] < a[2] and a[1] < b[3] and b[1] < a[3]


def _crosses(box: Box, start: XY, end: XY) -> bool:
    """Tell whether a segment meets a box: their extents overlap, and the box has corners on both its sides."""
    (x0, y0), (x1, y1) = start, end
    left, bottom, right, top = box
    if not ((left < x0 or left < x1) and (x0 < right or x1 < right)):
        return False
    if not ((bottom < y0 or bottom < y1) and (y0 < top or y1 < top)):
        return False
    sides = [(x - x0) * (y1 - y0) - (y - y0) * (x1 - x0) for x in box[::2] for y in box[1::2]]
    return min(sides) < 0 < max(sides)
