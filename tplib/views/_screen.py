"""A row of panels with words around it, sized for a 1280 × 720 projector."""

import io
import textwrap
import warnings
from collections.abc import Sequence
from dataclasses import dataclass, field

from matplotlib.figure import Figure

from ..core.trace import Tableau
from ..pictures.table import as_text
from . import _tableau
from ._chart import ORANGE, Chart
from ._matplotlib import _plain, draw
from ._svg import to_svg

WIDTH, HEIGHT, GAP = 830, 280, 10
LIT = f"border-left:4px solid {ORANGE};background:{ORANGE}33"


@dataclass
class Screen:
    """What a widget shows at one moment."""

    label: str
    words: str
    panels: Sequence[Tableau | Chart] = ()
    outline: Sequence[tuple[str, str]] = ()
    line: int = -1
    is_warning: bool = False
    sizing: Sequence[Tableau] = field(default=())  # other tableaux that will take the first one's place

    def html(self) -> str:
        """Return the screen as HTML."""
        panels, height = "", self._height()
        for panel, size in zip(self.panels, self._widths()):
            if isinstance(panel, Tableau):
                style, inner = "flex:none;max-width:100%;overflow-x:auto", _tableau.to_html(panel, size)
            else:
                style, inner = f"flex:1 1 190px;max-width:{size[0]}px", to_svg(panel, size[0], HEIGHT)
            panels += f'<div style="{style}">{inner}</div>'
        banner = f"font-size:14px;line-height:20px;min-height:{40 if self.outline else 20}px;margin:2px 0 4px"
        banner += f";padding:0 6px;{LIT}" * self.is_warning
        return (
            '<div class="tplib-screen mathjax_ignore" style="line-height:1.2">'
            f'<div class="tplib-words" role="status" style="{banner}">'
            f"<b>{as_text(self.label)}.</b> {as_text(self.words)}</div>"
            f'<div style="display:flex;flex-wrap:wrap;gap:{GAP}px;min-height:{height}px">{panels}</div>'
            f"{''.join(map(self._outline_row, range(len(self.outline))))}</div>"
        )

    def _outline_row(self, index: int) -> str:
        label, text = self.outline[index]
        width = 12 + 7.4 * max(len(other) for other, _ in self.outline)
        edge = LIT if index == self.line else "border-left:4px solid transparent"
        return (
            f'<div style="padding:0 6px;font-size:12.5px;line-height:18px;{edge}">'
            f'<b style="display:inline-block;min-width:{width:.0f}px">{as_text(label)}</b> {as_text(text)}</div>'
        )

    def png(self) -> bytes:
        """Return a still picture, for where widgets cannot run."""
        sizes, height = self._widths(), self._height()
        width = max(WIDTH, sum(map(sum, sizes)) + GAP * len(sizes)) + 20
        figure, left = Figure((width / 96, (height + 50) / 96), 120), 4
        words = textwrap.fill(f"{self.label}. {self.words}", 115, max_lines=2)
        figure.text(0.005, 0.99, words, va="top", fontsize=9.5, **_plain())
        for panel, size in zip(self.panels, sizes):
            chart = _tableau.to_chart(panel, size) if isinstance(panel, Tableau) else panel
            inset = (42 + 6 * max(map(len, (chart.y_ticks or {0: "100"}).values()))) if chart.y_label else 0
            bottom = 78 if chart.x_label else 36 if chart is panel else 0
            box = (
                (left + inset) / width,
                bottom / (height + 50),
                (sum(size) - inset) / width,
                (height - 14 - bottom) / (height + 50),
            )
            draw(chart, figure.add_axes(box))
            left += sum(size) + GAP
        with warnings.catch_warnings(), io.BytesIO() as file:
            warnings.filterwarnings("ignore", "Glyph .* missing")  # the live widget has the browser's fonts
            figure.savefig(file, format="png", facecolor="white", metadata={"Software": None})
            return file.getvalue()

    def _tableaux(self) -> list[Tableau]:
        return [panel for panel in self.panels if isinstance(panel, Tableau)]

    def _widths(self) -> list[list[int]]:
        """Give tableaux the columns they need, and share out the rest among the charts."""
        columns = [
            _tableau.widths(table, *self.sizing, room=460 if len(self.panels) < 3 else 330)
            for table in self._tableaux()
        ]
        left = WIDTH - sum(map(sum, columns)) - GAP * len(self.panels)
        each = min(460, max(235, left // max(1, len(self.panels) - len(columns))))
        return [columns.pop(0) if isinstance(panel, Tableau) else [each] for panel in self.panels]

    def _height(self) -> int:
        heights = [
            len(table.sources) * _tableau.row_height(table) + 100 + 22 * bool(table.extra_margin)
            for table in (*self._tableaux(), *self.sizing)
            if table.corner.size <= _tableau.MOST_CELLS
        ]
        return max([HEIGHT + 5, *heights])
