"""What the explorer and the stepper share: controls in, one screen out."""

import base64
import time
from typing import Any

import ipywidgets as ui

from ..core.errors import InputError
from ..models.base import Problem
from ..views._screen import Screen
from ._controls import Controls

# JupyterLab's own spacing would push the controls off a 720-pixel screen.
STYLE = """<style>
.tplib .widget-tab-contents, .tplib .jupyter-widget-Collapse-contents { padding: 2px 8px !important; }
.tplib .widget-gridbox .widget-inline-hbox { height: 24px; line-height: 24px; }
.tplib .widget-gridbox .widget-html-content, .tplib .widget-gridbox .widget-readout { line-height: 24px; }
.tplib .widget-gridbox input { height: 24px; min-width: 0; }
.tplib .widget-readout { min-width: 40px; overflow: visible; }
.tplib .widget-hslider .slider-container { flex: 1 1 40px; min-width: 30px; }
.tplib .tplib-confidence .widget-readout { min-width: 72px; }
.tplib .tplib-with-k .widget-readout { min-width: 125px; max-width: none; }
.tplib .lm-TabBar-tab { flex: 0 1 170px !important; }
.tplib .jupyter-widget-Collapse-header { padding: 2px 8px; font-weight: normal; }
.tplib .widget-html-content { min-width: 0; }
.tplib .widget-gridbox + .widget-gridbox { margin-left: 24px; }
.tplib .widget-slider .noUi-handle { border: 2px solid var(--jp-brand-color1); }
.tplib-busy .tplib-screen { opacity: 0.4; }
.tplib-busy .tplib-words::before { content: "Working… "; font-weight: bold; }
</style>"""


class Pictured(ui.VBox):
    """A box whose output also holds a still picture and a stable line of text."""

    _screen: Screen

    def __init__(self) -> None:
        super().__init__(layout={"max_width": "860px"})
        self.add_class("tplib")
        self._style = ui.HTML(STYLE, layout={"display": "none"})

    def close(self) -> None:
        """Close this widget and all those inside it."""
        if self.comm is not None:
            for part in (*self.children, self.layout):
                close_all(part)
        super().close()

    def _still(self) -> Screen:
        return self._screen

    def _repr_mimebundle_(self, **options: Any) -> dict[str, Any]:
        still = {"text/plain": repr(self), "image/png": base64.b64encode(self._still().png()).decode()}
        return (super()._repr_mimebundle_(**options) or {}) | still


class Workbench(Pictured):
    """Recomputes and redraws whenever a control moves.

    Attributes
    ----------
    problem
        The problem as edited. While an entry is invalid, the last valid problem.
    """

    def __init__(self, problem: Problem) -> None:
        if not isinstance(problem, Problem):
            raise InputError(
                f"A widget takes a problem, such as MinCost(...), not a {type(problem).__name__}."
            )
        super().__init__()
        self.problem = problem
        self._controls = Controls(problem, self._update)
        self._picture = ui.HTML(layout={"margin": "0 2px"})
        self._reset = ui.Button(
            description="Reset",
            tooltip="Back to the starting data",
            layout={"flex": "0 0 64px", "margin": "2px 2px 2px auto"},
        )
        self._reset.on_click(lambda _: self.reset())
        self._trouble: Screen | None = None
        self._is_slow, self._is_updating = problem.is_open.size > 64, False

    def reset(self) -> None:
        """Go back to the starting problem."""
        self._controls.reset()

    def _compute(self) -> None:
        """Solve `self.problem`, or run the algorithm on it."""
        raise NotImplementedError

    def _view(self) -> Screen:
        raise NotImplementedError

    def _update(self) -> None:
        began, self._is_updating = time.perf_counter(), True
        if self._is_slow:
            self.add_class("tplib-busy")
        try:
            self.problem = self._controls.problem()
            self._compute()
            self._trouble = None
        except InputError as error:
            self._trouble = Screen("Invalid", str(error), is_warning=True)
        except KeyboardInterrupt:
            self._trouble = Screen(
                "Interrupted", "Move a control, or press Reset, to try again.", is_warning=True
            )
        finally:
            self._is_updating = False
            self.remove_class("tplib-busy")
        self._redraw()
        self._is_slow = self._is_slow or time.perf_counter() - began > 0.25

    def _redraw(self, _: Any = None) -> None:
        if not self._is_updating:
            self._screen = self._trouble or self._view()
            self._picture.value = self._screen.html()


def close_all(widget: ui.Widget) -> None:
    """Close a widget with its children, layouts and styles, which ipywidgets would keep for ever."""
    if not isinstance(widget, Pictured):
        for part in (
            *getattr(widget, "children", ()),
            getattr(widget, "layout", None),
            getattr(widget, "style", None),
        ):
            if part is not None:
                close_all(part)
    widget.close()
