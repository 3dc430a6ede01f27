"""Move the data, and watch the answer."""

from collections.abc import Sequence

from ..core.errors import InfeasibleError, InputError
from ..core.progress import Report
from ..core.results import Front, Plan
from ..models import Problem
from ..picture_data.map import Places
from ..picture_data.refs import Ref, ref
from ..picture_data.screen import Screen
from ..picture_data.tableau import cells_of
from ..views.scenes import Exploration, Outcome
from .board import button, closing_buttons, row
from .workbench import Workbench, check_problem


class Explorer(Workbench[Outcome]):
    """The widget that `explore` returns.

    Attributes
    ----------
    problem
        The problem as edited.
    places : Places or None
        The coordinates, if it draws a map.
    """

    def __init__(self, problem: Problem, places: Places | None = None) -> None:
        check_problem(problem)
        if places is not None:
            if not isinstance(places, Places):
                raise InputError("places must be a Places, as in Places({name: (longitude, latitude)}).")
            places.of([*problem.sources, *problem.destinations])
        super().__init__(problem, rows=2)
        self.places, self._exploration = places, Exploration(places)
        self._place = 0
        paging = []
        if len(problem.goals) > 1:
            paging = [button("‹ Plan", lambda: self._stride(-1)), button("Plan ›", lambda: self._stride(1))]
        top = row(*self._editor.scalars, *paging, *closing_buttons(self.reset))
        self.children = [top, self._editor.row, self._board, self._background.row]
        if places:
            self._editor.invitation = "Click the map to edit"
            self._editor.show(problem)
        self._open(problem)

    @property
    def result(self) -> Plan | Front | None:
        """The problem's solution; None while it has none."""
        self._wait_for_outcome()
        outcome = self._exploration.outcome
        return None if isinstance(outcome, InfeasibleError) else outcome

    @property
    def plan(self) -> Plan | None:
        """The plan on show."""
        self._wait_for_outcome()
        return self._exploration.plans[self._place] if self._exploration.plans else None

    def reset(self) -> None:
        """Go back to the starting problem, plan and axes."""
        self._background.stop()
        self._exploration.frame, self._exploration.ghost = {}, ()
        super().reset()

    def __repr__(self) -> str:
        return f"explore({self._editor.start!r}): run this cell for the controls"

    def _work_out(self, problem: Problem, report: Report) -> Outcome:
        try:
            return problem.solve(progress=report)
        except InfeasibleError as error:
            return error

    def _take(self, problem: Problem, outcome: Outcome) -> None:
        is_first = not self._exploration.ghost
        self._exploration.take(problem, outcome)
        is_on_route = self._editor.selected.kind == "route"
        if self.places and is_on_route and not self._has_outcome and self._exploration.plans:
            used = cells_of(self._exploration.plans[0].flow > 0)  # a map draws only these
            if used:
                self._editor.select(ref("route", *used[0]))
        if is_first:
            self._place = self._exploration.first_choice()
        elif isinstance(outcome, Front):
            self._place = min(self._place, len(outcome) - 1)

    def _view(self) -> tuple[Screen, Sequence[str]]:
        return self._exploration.screen(self._place), ["point"]

    def _go_to(self, target: Ref) -> None:
        if target.place[0] < len(self._exploration.plans):  # the click may be older than the picture
            self._place = target.place[0]
            self._redraw()

    def _stride(self, stride: int) -> None:
        if self._has_outcome and isinstance(self.result, Front):
            self._place = (self._place + stride) % len(self.result)
            self._redraw()


def explore(problem: Problem, places: Places | None = None) -> Explorer:
    """Show a problem's solution. Click a cell or a margin to edit it, and a point to see its plan.

    Parameters
    ----------
    problem
        An instance of any model. A table too large to read becomes a heat map and a list of shipments.
    places : tplib.views.Places, optional
        Coordinates. With them the plan is drawn on a map.

    Returns
    -------
    Explorer
        A widget, whose ``problem``, ``result`` and ``plan`` follow the controls.
    """
    return Explorer(problem, places)
