"""Controls for every entry of a problem, made from what its fields declare."""

import math
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import ipywidgets as ui
import numpy as np

from ..core.checks import Datum
from ..core.errors import InputError
from ..core.numbers import show
from ..models.base import Problem, normal_quantile
from ..pictures.table import as_text
from ..tables._cells import CLOSED

MOST_ROUTES, MOST_COLUMNS, MOST_POINTS = 64, 8, 12  # beyond these, a field has no controls
CONFIDENCES = (0.5, 0.6, 0.7, 0.75, 0.8, 0.85, 0.9, 0.925, 0.95, 0.975, 0.99, 0.995, 0.999)
FOLDED = ("mean", "sd", "cost_sd")
SYMBOLS = {"alpha": "α", "beta": "β"}


class Controls:
    """The controls of one problem; `on_change` is called after each move.

    Attributes
    ----------
    entries : dict
        Each control, under its field's name followed by its indices from 0, as in ``("supply", 1)``.
    scalars, tables : list of widgets
        The α and β sliders, and the tabs and fold that hold the rest.
    """

    def __init__(self, problem: Problem, on_change: Callable[[], None]) -> None:
        self.start, self._on_change = problem, on_change
        self.entries: dict[tuple[Any, ...], Any] = {}
        self._edits: dict[tuple[Any, ...], Any] = {}
        self._is_resetting = False
        self._layout = ui.Layout(width="auto", margin="1px 4px", min_width="0")
        self.scalars: list[ui.Widget] = []
        pages: dict[str, list[ui.Widget]] = {}
        folded, left_out = [], []
        m, n = problem.shape
        for name, kind in problem.kinds().items():
            values = np.asarray(getattr(problem, name))
            if values.ndim == 0:
                self.scalars.append(self._control((name,), kind, values))
            elif (
                (m * n > MOST_ROUTES or n > MOST_COLUMNS)
                if kind.over == "route"
                else len(values) > MOST_POINTS
            ):
                left_out.append(name)
            elif name in FOLDED:
                folded.append(self._grid(name, kind, values))
            else:
                page = (
                    name
                    if kind.over == "route"
                    else {"spread": "spreads", "level": "α and β"}.get(kind.role, "supply and demand")
                )
                pages.setdefault(page, []).append(self._grid(name, kind, values))
        self._starts = {key: control.value for key, control in self.entries.items()}

        titles = sorted(pages, key=lambda title: title in ("time", "cost"))
        self.tables = [ui.Tab([ui.HBox(pages[title]) for title in titles], titles=titles)] if pages else []
        if folded:
            title = "means and spreads" if len(folded) > 1 else "spreads of the costs"
            self.tables.append(ui.Accordion([ui.VBox(folded)], titles=[title]))
        if left_out:
            self.tables.append(
                ui.HTML(
                    f"<i>At {m:,} × {n:,} there are no controls for {', '.join(left_out)}: use replace().</i>"
                )
            )

    def problem(self) -> Problem:
        """Return the problem as the controls now stand, or raise `InputError`."""
        changes: dict[str, Any] = {}
        for (name, *index), value in self._edits.items():
            if not index:
                changes[name] = value
                continue
            table = changes.setdefault(name, getattr(self.start, name).astype(object))
            table[tuple(index)] = _typed(value, name, index) if isinstance(value, str) else value
        return self.start.replace(**{name: np.asarray(value).tolist() for name, value in changes.items()})

    def reset(self, _: Any = None) -> None:
        """Put every control back where it began."""
        self._is_resetting = True
        for key in list(self._edits):
            self.entries[key].value = self._starts[key]
        self._is_resetting = False
        self._edits.clear()
        self._on_change()

    def _changed(self, key: tuple[Any, ...], change: Any) -> None:
        self._edits[key] = change.new
        if change.new == self._starts[key]:  # the control may show a rounded form of the datum
            del self._edits[key]
        if not self._is_resetting:
            self._on_change()

    def _grid(self, name: str, kind: Datum, values: Any) -> ui.Widget:
        def heading(text: str, align: str = "right") -> ui.Widget:
            style = f"text-align:{align};overflow:hidden;text-overflow:ellipsis;white-space:nowrap"
            return ui.HTML(f'<div style="{style}">{as_text(text)}</div>', layout=self._layout)

        rows = self.start.destinations if kind.over == "destination" else self.start.sources
        title = SYMBOLS.get(name, name.replace("_", " "))
        columns: Sequence[str] = self.start.destinations if kind.over == "route" else [title]
        cells = [heading(title * (kind.over == "route")), *(heading(column, "center") for column in columns)]
        for i, row in enumerate(rows):
            keys = [(name, i, j) for j in range(len(columns))] if kind.over == "route" else [(name, i)]
            cells += [heading(row), *(self._control(key, kind, values) for key in keys)]
        template = f"fit-content(130px) repeat({len(columns)}, minmax(0, 1fr))"
        return ui.GridBox(
            cells,
            layout={
                "grid_template_columns": template,
                "flex": "1",
                "align_content": "flex-start",
                "overflow": "hidden",
            },
        )

    def _control(self, key: tuple[Any, ...], kind: Datum, values: Any) -> ui.Widget:
        control = _control_for(
            kind, values[key[1:]].tolist(), values, crowded=kind.over == "route" and self.start.shape[1] > 4
        )
        control.continuous_update = not isinstance(control, ui.Text) and self.start.is_open.size <= 400
        control.add_class("tplib-" + "-".join(map(str, key)))
        if key[1:]:
            control.layout.close()
            control.layout = self._layout
        else:
            control.description, control.style.description_width = SYMBOLS[key[0]], "16px"
            control.layout = {"flex": "1 1 auto", "width": "auto"}
            control.add_class("tplib-with-k" if kind.role == "alpha" else "tplib-confidence")
        control.observe(partial(self._changed, key), "value")
        self.entries[key] = control
        return control


def _control_for(kind: Datum, value: Any, values: Any, crowded: bool) -> Any:
    """Return a slider that can hold the value exactly, or else a box to type in."""
    if kind.role in ("alpha", "level"):
        choices = sorted({*CONFIDENCES, value, *((0.05, 0.1, 0.25, 0.9999) if kind.role == "level" else ())})
        suffix = " (K = {:.3g})" if kind.role == "alpha" else ""
        options = [
            (show(x, 5) + suffix.format(normal_quantile(x)), x)
            for x in choices
            if x == value or abs(x - value) > 1e-5
        ]
        return ui.SelectionSlider(options=options, value=value)
    largest = float(values[np.isfinite(values)].max(initial=0))
    if kind.role not in ("cost", "time") and not crowded and largest < 1e6 and np.isfinite(value).all():
        top = 1 if kind.role == "preference" else max(math.ceil(1.5 * largest), 3)
        if values.dtype.kind == "i":
            return (ui.IntRangeSlider if kind.role == "range" else ui.IntSlider)(value=value, min=0, max=top)
        for step in (0.05, 0.01) if kind.role == "preference" else (0.1, 0.01):
            if np.allclose(np.round(np.divide(value, step)) * step, value, rtol=1e-12, atol=0):
                slider = ui.FloatRangeSlider if kind.role == "range" else ui.FloatSlider
                return slider(
                    value=value, min=0, max=top, step=step, readout_format=".2f" if step < 0.1 else ".1f"
                )
    if kind.role == "range":
        return ui.Text(" to ".join(show(end, 15) for end in value))
    return ui.Text("M" if value == np.inf else show(value, 15))


def _typed(text: str, name: str, index: list[int]) -> Any:
    """Read what was typed into a box: a number, a mark for a closed route, or "low to high"."""
    if len(index) == 2 and text.strip().lower() in CLOSED:
        return np.inf
    try:
        numbers = [int(word) if word.strip().isdecimal() else float(word) for word in text.split(" to ")]
        (low, high) = numbers if name.endswith("range") else numbers * 2
    except ValueError:
        place = f"row {index[0] + 1}, column {index[1] + 1}" if len(index) == 2 else f"entry {index[0] + 1}"
        wanted = (
            "two numbers, as in 4 to 9"
            if name.endswith("range")
            else "a number" + ", or M to close the route" * (len(index) == 2)
        )
        raise InputError(f"{name} at {place} is {text!r}; it must be {wanted}.") from None
    return (low, high) if name.endswith("range") else low
