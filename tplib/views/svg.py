"""A `Drawing` as SVG that follows JupyterLab's theme."""

from ..picture_data.chart import Mark
from ..picture_data.text import TEXT, escaped
from .drawing import Drawing

OUTLINES = {
    "s": "m-.85 -.85h1.7v1.7h-1.7z",
    "D": "m0 -1.2l1.2 1.2l-1.2 1.2l-1.2 -1.2z",
    "^": "m0 -1.2l1.15 2h-2.3z",
    "x": "m-.8 -.8l1.6 1.6m0 -1.6l-1.6 1.6",
    "o": "m-1 0a1 1 0 0 0 2 0a1 1 0 0 0 -2 0",
}
FAR = 1e6  # browsers drop shapes with coordinates much beyond this


def to_svg(drawing: Drawing) -> str:
    """Return an ``<svg>`` element, with one mark to a line."""
    left, top, right, bottom = (round(side) for side in drawing.frame)
    width, height = right - left, bottom - top
    lines = [
        f'<svg class="tplib-panel" role="group" aria-label="{escaped(drawing.title)}" font-size="{TEXT}" '
        f'width="{drawing.width}" height="{drawing.height}" viewBox="0 0 {drawing.width} {drawing.height}">',
        # A nested svg clips what leaves the frame.
        f'<svg x="{left}" y="{top}" width="{width}" height="{height}" viewBox="{left} {top} {width} {height}">',
        *map(_mark, drawing.inside),
        "</svg>",
        *map(_mark, drawing.outside),
        "</svg>",
    ]
    return "\n".join(lines)


def _mark(mark: Mark) -> str:
    if mark.kind == "text":
        return _text(mark)
    points = [(min(max(x, -FAR), FAR), min(max(y, -FAR), FAR)) for x, y in mark.points]
    target = f' data-ref="{mark.ref}" aria-label="{escaped(mark.tip)}"' if mark.ref else ""
    if mark.kind == "area":
        return f'<polygon points="{_listed(points)}" fill="{mark.colour}" fill-opacity="{mark.opacity}"{target}/>'
    if mark.kind == "line":
        path = _listed(points)
        dashes = ' stroke-dasharray="5 4"' if mark.style else ""
        shape = f'<polyline points="{path}" stroke="{mark.colour}" stroke-width="{mark.size:.1f}"{dashes}/>'
        halo = f'<polyline class="tplib-halo" points="{path}" stroke-width="{mark.size + 8:.0f}"/>'
    else:
        radius = mark.size / 2
        paint = f'fill="{mark.colour}"'
        if mark.is_hollow:
            paint = f'fill="none" stroke="{mark.colour}" stroke-width="{2 / radius:.2f}"'
        path = "".join(f"M{x / radius:.2f} {y / radius:.2f}{OUTLINES[mark.style]}" for x, y in points)
        shape = f'<path transform="scale({radius})" d="{path}" {paint}/>'
        halo = (
            f'<circle class="tplib-halo" cx="{points[0][0]:.1f}" cy="{points[0][1]:.1f}" r="{radius + 6}"/>'
        )
    # The halo widens the target for a finger, and is what lights up.
    return f"<g{target}>{halo}{shape}</g>" if mark.ref else shape


def _listed(points: list[tuple[float, float]]) -> str:
    return " ".join(f"{x:.1f},{y:.1f}" for x, y in points)


def _text(mark: Mark) -> str:
    x, y = mark.points[0][0] + mark.shift[0], mark.points[0][1] - mark.shift[1]
    extras = ""
    if mark.is_upright:
        extras += f' transform="rotate(-90 {x:.1f} {y:.1f})"'
    if mark.is_bold:
        extras += ' font-weight="600"'
    if mark.opacity:
        extras += ' class="tplib-backed"'
    return (
        f'<text x="{x:.1f}" y="{y + 4.5:.1f}" text-anchor="{mark.style}"{extras}>{escaped(mark.words)}</text>'
    )
