"""A sheet as a spreadsheet shows it, on which ranges of cells are selected."""

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any

import anywidget
import traitlets

from ...core.numbers import Array
from ...picture_data.text import as_text, escaped, shortened
from ...tables.areas import Area, letters
from ...tables.cells import Worksheet
from ...tables.values import Kind
from ..board import CSS

MOST_ROWS, MOST_COLUMNS, LAST = 60, 30, 4  # a larger sheet shows its first lines and its last few
COLOURS = 6


class Preview(anywidget.AnyWidget):
    """Shows where each field was found, and tells `on_select` of each range that is selected.

    Attributes
    ----------
    sheet : str
        The name of the sheet on show.
    """

    _esm = Path(__file__).with_name("preview.js").read_text("utf-8")
    _css = CSS + Path(__file__).with_name("form.css").read_text("utf-8")
    html = traitlets.Unicode().tag(sync=True)

    def __init__(self, on_select: Callable[[str], None]) -> None:
        super().__init__()
        self.sheet, self._on_select = "", on_select
        self._sheets: Sequence[Worksheet] = ()
        self._areas: Mapping[str, Area] = {}
        self._readings: Sequence[Mapping[str, Area]] = ()
        self._blamed: Area | None = None
        self._wanted = ""
        self.on_msg(self._hear)

    def show(
        self,
        sheets: Sequence[Worksheet],
        areas: Mapping[str, Area],
        blamed: Area | None,
        wanted: str,
        readings: Sequence[Mapping[str, Area]],
    ) -> None:
        """Draw the sheets. Turn to another only for a new file, a new choice of sheet, or a cell to blame."""
        names = [sheet.name for sheet in sheets]
        if sheets is not self._sheets or wanted != self._wanted:
            visible = [sheet.name for sheet in sheets if not sheet.skipped]
            found = [area.sheet for area in areas.values()]
            self.sheet = next((name for name in (wanted, *found, *visible, *names) if name in names), "")
        if blamed and blamed.sheet in names:
            self.sheet = blamed.sheet
        self._sheets, self._areas, self._blamed, self._wanted = sheets, areas, blamed, wanted
        self._readings = readings
        self._draw()

    def _hear(self, _: object, message: dict[str, Any], buffers: object) -> None:
        match message:
            case {"cells": [top, left, bottom, right]}:
                self._on_select(str(Area(self.sheet, top, left, bottom, right)))
            case {"sheet": index} if index < len(self._sheets):
                self.sheet = self._sheets[index].name
                self._draw()

    def _draw(self) -> None:
        sheet = next((sheet for sheet in self._sheets if sheet.name == self.sheet), None)
        self.html = f'<div class="tplib-cells">{self._table(sheet)}</div>{self._key()}' if sheet else ""

    def _key(self) -> str:
        parts = []
        if len(self._sheets) > 1:
            for index, sheet in enumerate(self._sheets):
                pressed = "true" if sheet.name == self.sheet else "false"
                parts.append(
                    f'<button value="{index}" aria-pressed="{pressed}">{as_text(sheet.name)}</button>'
                )
        for count, (field, area) in enumerate(self._areas.items()):
            cells = area.cells if area.sheet == self.sheet else str(area)
            parts.append(f'<span class="tplib-field-{count % COLOURS}">{field} {as_text(cells)}</span>')
        return f'<div class="tplib-key">{"".join(parts)}</div>'

    def _table(self, sheet: Worksheet) -> str:
        rows, columns = _lines(sheet.rows, MOST_ROWS), _lines(sheet.columns, MOST_COLUMNS)
        heads = "".join(f'<th scope="col">{letters(column)}</th>' for column in columns)
        lines = [f"<tr><td></td>{heads}</tr>"]
        down, across = ([k for k in side.values() if k is not None] for side in (rows, columns))
        shown = sheet.grid[down][:, across]
        texts = {(cell.row, cell.column): cell.text for cell in shown}
        names = list(dict.fromkeys(cell.text for cell in shown[shown.kinds == Kind.TEXT]))
        wide, narrow = (
            dict(zip(names, shortened(names, most))) for most in (20, 8 if len(columns) > 9 else 20)
        )
        for number in rows:
            cells = []
            for column in columns:
                text, short = texts.get((number, column), ""), wide if column == sheet.columns[0] else narrow
                cells.append(self._cell(number, column, text, short.get(text, text[:20])))
            lines.append(f'<tr><th scope="row">{number}</th>{"".join(cells)}</tr>')
        label = "The sheet. Select cells with Shift and the arrow keys, then press Enter."
        return f'<table role="grid" aria-multiselectable="true" aria-label="{label}">{"".join(lines)}</table>'

    def _cell(self, number: int, column: int, text: str, short: str) -> str:
        here = Area(self.sheet, number, column, number, column)
        style, tip = "", text
        for k, areas in enumerate([self._areas, *self._readings], -1):
            for count, (field, area) in enumerate(areas.items()):
                if area.overlaps(here) and not style:
                    style, tip = f"tplib-field-{count % COLOURS}", f"{field}: {text}"
                if area.overlaps(here) and k >= 0:  # its button, when pointed at, shows this reading alone
                    style += f" tplib-offer-{k}-{count}"
        if self._blamed and self._blamed.overlaps(here):
            style += " tplib-blamed"
        return (
            f'<td data-row="{number}" data-column="{column}" class="{style}" title="{escaped(tip[:200])}">'
            f"{as_text(short)}</td>"
        )


def _lines(numbers: Array, most: int) -> dict[int, int | None]:
    """Map the numbers of the lines to show to their places in the grid. One blank line stands for each gap."""
    places = list(range(len(numbers)))
    if len(places) > most:
        places = places[: most - LAST] + places[-LAST:]
    lines: dict[int, int | None] = {}
    for place in places:
        if numbers[place] > (numbers[place - 1] + 1 if place else 1):
            lines[int(numbers[place]) - 1] = None
        lines[int(numbers[place])] = place
    return lines
