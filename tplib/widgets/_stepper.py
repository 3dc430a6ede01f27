"""Step through an algorithm."""

import os
from collections.abc import Callable
from typing import Any

import ipywidgets as ui

from .. import papers
from ..core.errors import InputError
from ..core.trace import Trace
from ..models.base import Problem
from ..views import export_html
from ..views._scenes import Walkthrough
from ..views._screen import Screen
from ._workbench import Workbench

Steps = Callable[[Any], Trace]

ALGORITHMS: dict[str, Steps] = {
    "MinCost": papers.classical.steps,
    "Bottleneck": papers.classical.bottleneck_steps,
    "RoutePreference": papers.route_preference.steps,
    "FlexibleQuantities": papers.flexible_quantities.steps,
    "TwoStageSurplus": papers.two_stage.surplus_steps,
    "TwoStageInterval": papers.two_stage.one_way_steps,
    "UncertainCost": papers.uncertain_cost.steps,
    "RandomCost": papers.random_cost.steps,
    "ThreeCriteria": papers.three_criteria.steps,
}


class Stepper(Workbench):
    """The widget that `walk` returns.

    Attributes
    ----------
    problem
        The problem as edited.
    trace : Trace
        The algorithm's run on it.
    """

    def __init__(self, problem: Problem, steps: Steps) -> None:
        self.trace = steps(problem)  # what the algorithm refuses is refused here, not inside the widget
        super().__init__(problem)
        self._steps = steps
        self._position = ui.IntSlider(1, 1, 1, readout=False, layout={"flex": "1 1 120px", "width": "auto"})
        self._position.add_class("tplib-step").observe(self._redraw, "value")
        self._play = ui.Play(1, 1, 1, interval=1800, show_repeat=False, layout={"flex": "none"})
        self._link = ui.jslink((self._play, "value"), (self._position, "value"))
        first, back, ahead, last = (
            self._button(*move) for move in (("First", -(10**9)), ("Back", -1), ("Next", 1), ("Last", 10**9))
        )
        top = ui.HBox([first, back, self._play, ahead, last, self._position, self._reset])
        self.children = [
            self._style,
            top,
            self._picture,
            ui.HBox(self._controls.scalars),
            *self._controls.tables,
        ]
        self._update()

    def export_html(self, path: str | os.PathLike[str], title: str = "Step by step") -> None:
        """Save the walkthrough of the edited problem, as `tplib.views.export_html` does."""
        export_html(self.trace, path, title)

    def reset(self) -> None:
        """Go back to the starting problem and the first step."""
        self._position.value = 1
        super().reset()

    def close(self) -> None:
        """Close this widget and all those inside it."""
        if hasattr(self, "_link"):
            self._link.close()
        super().close()

    def __repr__(self) -> str:
        return f"walk({self._controls.start!r}): run this cell for the controls"

    def _button(self, name: str, stride: int) -> ui.Button:
        button = ui.Button(
            description=name, layout={"flex": "0 0 58px"}, button_style="primary" * (stride == 1)
        )
        button.on_click(lambda _: setattr(self._position, "value", self._position.value + stride))
        return button

    def _compute(self) -> None:
        at_end = self._position.value == self._position.max > 1
        if self.problem != self.trace.problem:
            self.trace = self._steps(self.problem)
        self._walkthrough = Walkthrough(self.trace)
        self._position.max = self._play.max = len(self.trace)
        if at_end or self.trace[-1].label == "No plan" and self.problem != self._controls.start:
            self._position.value = len(self.trace)

    def _view(self) -> Screen:
        screen = self._walkthrough.screen(self._position.value - 1)
        screen.label = f"{self._position.value} of {len(self.trace)} · {screen.label}"
        return screen

    def _still(self) -> Screen:
        """A step from the thick of the run says more than the first."""
        return self._trouble or self._walkthrough.screen(
            min(len(self.trace) - 1, max(4, len(self.trace) // 2))
        )


def walk(problem: Problem, steps: Steps | None = None) -> Stepper:
    """Step through an algorithm, with controls for the data.

    Parameters
    ----------
    problem
        An instance of any model, with up to 400 routes.
    steps : callable, optional
        A function from a problem to a `Trace`, such as ``tplib.papers.route_preference.steps``.
        By default, the algorithm that the course teaches for the model.

    Returns
    -------
    Stepper
        A widget, whose ``problem`` and ``trace`` follow the controls.
    """
    if not callable(steps := ALGORITHMS.get(type(problem).__name__) if steps is None else steps):
        raise InputError(
            "walk takes a problem and a steps function, as in walk(problem, steps), not steps(problem)."
        )
    return Stepper(problem, steps)
