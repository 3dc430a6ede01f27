"""The membership functions of flexible supplies and demands."""

from fractions import Fraction

from ..core.numbers import Array, show
from ..models.flexible_quantities import Ranged
from .chart import BLUE, GREEN, ORANGE, RED, Chart, Mark
from .refs import ref
from .text import shortened

MOST_A_SIDE = 4
FLAT = 0.22  # the drawn length of the level parts; a ramp has length 1
RISE = 0.56  # the height of a ramp; a row has height 1


def satisfaction(low: int, high: int, total: int, is_source: bool) -> Fraction:
    """Return the membership of a source that ships, or a destination that receives, `total`."""
    room, width = high - total if is_source else total - low, high - low
    if width == 0:
        return Fraction(1 if room >= 0 else 0)
    return Fraction(min(max(room, 0), width), width)


def memberships(problem: Ranged, flow: Array | None, level: Fraction | None, is_worked: bool = True) -> Chart:
    """Draw sources on the left and destinations on the right, with a line at a level and marks at a plan's totals.

    Unless `is_worked`, the satisfaction of each total is left for the reader to find.
    """
    rows = min(max(problem.shape), MOST_A_SIDE)
    title = "Satisfaction" if level is None else f"Satisfaction: level {level}"
    if rows < max(problem.shape):
        title += " (lowest)" if flow is not None else " (first few)"
    chart = Chart(title, (-FLAT - 0.02, 2.7 + FLAT), (-rows, 0), least_width=235)
    sides = (problem.sources, problem.supply_range, True), (problem.destinations, problem.demand_range, False)
    for names, ranges, is_source in sides:
        left = 0 if is_source else 1.68
        totals = None if flow is None else flow.sum(axis=1 if is_source else 0).tolist()
        values = [
            satisfaction(a, b, total, is_source) for (a, b), total in zip(ranges.tolist(), totals or ())
        ]
        shown = sorted(sorted(range(len(names)), key=lambda k: values[k] if values else k)[:rows])
        for row, k in enumerate(shown):
            (low, high), base = ranges[k].tolist(), -row - 0.8
            mark = _ramp(chart, left, base, low, high, is_source)
            if level is not None:
                cut = [(x, base + RISE * level) for x in (left - FLAT, left + 1 + FLAT)]
                chart.line(cut, RED, 1, "dashed", "level")
            words, tip = shortened(names, 8)[k], f"{names[k]}: range {low} to {high}"
            if totals:
                tip += f"; total {totals[k]}"
                words += f": {totals[k]}"
            if totals and is_worked:
                across = (totals[k] - low) / (high - low) if high > low else 0.5 + totals[k] - low
                at = left + min(max(across, 0.05 - FLAT), 0.95 + FLAT), base + RISE * values[k]
                chart.dots([at], ORANGE, 10, "D", "total → satisfaction")
                tip += f"; satisfaction {values[k]}"
                words += f" → {values[k]}"
            chart.text((left + 0.5, base + RISE), words, shift=(0, 11))
            mark.standing_for(ref("source" if is_source else "destination", k), tip)
    return chart


def _ramp(chart: Chart, left: float, base: float, low: int, high: int, is_source: bool) -> Mark:
    """Draw one membership function, which falls for a source and rises for a destination. Return its area."""
    start, end = (left, left + 1) if high > low else (left + 0.5, left + 0.5)
    before, after, colour = (base + RISE, base, BLUE) if is_source else (base, base + RISE, GREEN)
    curve = [(left - FLAT, before), (start, before), (end, after), (left + 1 + FLAT, after)]
    area = chart.area([(left - FLAT, base), *curve, (left + 1 + FLAT, base)], colour)
    chart.line(curve, colour, 1.5)
    for x, value in {start: low, end: high}.items():
        chart.text((x, base), show(value), shift=(0, -8))
    return area
