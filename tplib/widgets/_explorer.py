"""Move the data, and watch the answer."""

from typing import Any

import ipywidgets as ui

from ..core.errors import InfeasibleError
from ..core.results import Front, TwoStageFront
from ..models.base import Problem
from ..views._fronts import Frame, frame_for
from ..views._scenes import infeasible_screen, result_screen
from ..views._screen import Screen
from ._workbench import Workbench


class Explorer(Workbench):
    """The widget that `explore` returns.

    Attributes
    ----------
    problem
        The problem as edited.
    result : Plan, Front or None
        Its solution; None while it has none.
    """

    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        self.result: Any = None
        self._frame: Frame = {}
        self._ghost: Front | None = None
        self._choice = ui.IntSlider(
            1,
            1,
            1,
            description="plan",
            style={"description_width": "36px"},
            layout={"flex": "0 0 220px", "display": "none"},
        )
        self._choice.add_class("tplib-plan").observe(self._redraw, "value")
        top = ui.HBox([*self._controls.scalars, self._choice, self._reset])
        self.children = [self._style, top, self._picture, *self._controls.tables]
        self._update()

    def reset(self) -> None:
        """Go back to the starting problem, plan and axes."""
        self._frame, self._ghost = {}, None
        super().reset()

    def __repr__(self) -> str:
        return f"explore({self._controls.start!r}): run this cell for the controls"

    def _compute(self) -> None:
        self.result = None
        try:
            self.result = result = self.problem.solve()
        except InfeasibleError as error:
            self._reason = error
            return
        if isinstance(result, Front):
            self._frame = frame_for(self.problem, result, self._frame)
            self._choice.layout.display = None
            self._choice.max, self._choice.disabled = max(2, len(result)), len(result) == 1
            self._choice.value = min(self._choice.value, len(result))
            if not self._ghost:
                self._ghost = result
                self._choice.value = 1 + result.index(result.best) if isinstance(result, TwoStageFront) else 1

    def _view(self) -> Screen:
        if self.result is None:
            return infeasible_screen(self.problem, self._reason)
        if not isinstance(self.result, Front):
            return result_screen(self.result, self.result, {})
        plan = self.result[min(self._choice.value, len(self.result)) - 1]
        return result_screen(self.result, plan, self._frame, self._ghost or ())


def explore(problem: Problem) -> Explorer:
    """Show a problem's solution, with controls for its data.

    Parameters
    ----------
    problem
        An instance of any model. A large one gets a summary, and controls only for its small fields.

    Returns
    -------
    Explorer
        A widget, whose ``problem`` and ``result`` follow the controls.
    """
    return Explorer(problem)
