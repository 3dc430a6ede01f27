"""Step through an algorithm."""

import os
from collections.abc import Callable, Sequence
from typing import Any

import ipywidgets as ui

from ..core.errors import InputError
from ..core.progress import Report, watched
from ..models import Problem
from ..papers import ALGORITHMS
from ..picture_data.refs import Ref
from ..picture_data.screen import Screen
from ..teaching.story import story_of
from ..teaching.student_steps import run_steps
from ..teaching.trace import Step, Trace
from ..views import export_html
from ..views.scenes import Walkthrough
from .board import button, close_all, closing_buttons, row
from .workbench import Workbench, check_problem

Algorithm = Callable[[Any], object]  # takes its own model; returns a Trace, or yields (flow, why) pairs


def algorithm_for(problem: Problem, steps: Algorithm | None, widget: str) -> Algorithm:
    """Return the function given, or else the algorithm that the course teaches for the model."""
    check_problem(problem)
    if steps is None:
        for model, algorithms in ALGORITHMS.items():
            if isinstance(problem, model):
                return algorithms[0]
        raise InputError(
            f"No topic has an algorithm for a {type(problem).__name__}. Pass one as the second argument."
        )
    if not callable(steps):
        raise InputError(
            f"{widget} takes a problem and a steps function, as in {widget}(problem, steps), not steps(problem)."
        )
    return steps


class Stepper(Workbench[Trace]):
    """The widget that `walk` returns.

    Attributes
    ----------
    problem
        The problem as edited.
    """

    def __init__(self, problem: Problem, steps: Algorithm) -> None:
        check_problem(problem)
        has_scalars = any(isinstance(value, float) for value in problem.data().values())
        super().__init__(problem, rows=3 if has_scalars else 2)
        self._steps, self._length = steps, 1
        self._side_step: Step | None = None
        self._is_moving = False
        self._position = ui.IntSlider(1, 1, 2, readout=False).add_class("tplib-step")
        self._play = ui.Play(1, 1, self._position.max, interval=1800, show_repeat=False)
        self._link = ui.jslink((self._play, "value"), (self._position, "value"))
        top = row(
            button("First", lambda: self._move_to(0)),
            button("Back", lambda: self._stride(-1)),
            self._play,
            button("Next", lambda: self._stride(1), style="primary"),
            button("Last", lambda: self._move_to(self._length)),
            self._position,
            *closing_buttons(self.reset),
        )
        scalars = [row(*self._editor.scalars)] if has_scalars else []
        self.children = [top, *scalars, self._editor.row, self._board, self._background.row]
        self._position.observe(self._slid, "value")
        self._open(problem)

    @property
    def trace(self) -> Trace:
        """The algorithm's run on the problem."""
        self._wait_for_outcome()
        return self._walkthrough.trace

    def export_html(self, path: str | os.PathLike[str], title: str = "Step by step") -> None:
        """Save the walkthrough of the edited problem, as `tplib.views.export_html` does."""
        export_html(self.trace, path, title)

    def reset(self) -> None:
        """Go back to the starting problem and the first step."""
        super().reset()
        self._move_to(0)

    def close(self) -> None:
        """Close this widget and all those inside it."""
        if self.comm is not None:
            close_all(self._link)
        super().close()

    def __repr__(self) -> str:
        return f"walk({self._editor.start!r}): run this cell for the controls"

    def _place(self) -> int:
        return min(self._position.value, self._length) - 1

    def _work_out(self, problem: Problem, report: Report) -> Trace:
        with watched(report):
            return run_steps(problem, self._steps)

    def _take(self, problem: Problem, outcome: Trace) -> None:
        if self._has_outcome:
            stays_at_end = self._place() == self._length - 1 > 0 or outcome[-1].is_failure
        else:
            stays_at_end = outcome[-1].is_failure and not story_of(outcome)  # a student's code has gone wrong
        self._walkthrough, self._length, self._side_step = Walkthrough(outcome), len(outcome), None
        self._is_moving = True
        with self._position.hold_sync():
            self._position.max = self._play.max = max(2, len(outcome))
            if stays_at_end:
                self._position.value = len(outcome)
        self._is_moving = False

    def _view(self) -> tuple[Screen, Sequence[str]]:
        walkthrough = self._walkthrough
        screen = (
            walkthrough.screen_of(self._side_step) if self._side_step else walkthrough.screen(self._place())
        )
        return screen, sorted({target.kind for target in walkthrough.places})

    def _go_to(self, target: Ref) -> None:
        if target in self._walkthrough.places:
            self._move_to(self._walkthrough.places[target])
        elif story := story_of(self.trace):
            self._side_step = story.side_step(target)
            self._redraw()

    def _stride(self, stride: int) -> None:
        self._move_to(self._place() + stride)

    def _move_to(self, place: int) -> None:
        self._is_moving = True
        self._position.value = min(place + 1, self._length)
        self._is_moving = False
        self._slid(None)

    def _slid(self, _: object) -> None:
        if not self._is_moving:
            self._side_step = None
            self._redraw()


def walk(problem: Problem, steps: Algorithm | None = None) -> Stepper:
    """Step through an algorithm: one of the course's, or your own.

    Parameters
    ----------
    problem
        An instance of any model, with up to 400 routes.
    steps : callable, optional
        A function from a problem to a `Trace`, such as ``tplib.papers.route_preference.steps``; by default
        the course's algorithm for the model. Or a generator function that yields a ``(flow, why)`` pair for
        each step. A flow may be partial, and may be one array that is changed in place. If the last is
        feasible, it is the trace's result. A generator is stopped after 1,000 steps or 5 seconds.

    Returns
    -------
    Stepper
        A widget, whose ``problem`` and ``trace`` follow the controls.

    Examples
    --------
    >>> from tplib import MinCost
    >>> def one_at_a_time(problem):
    ...     yield [[3, 0]], "Serve the first destination."
    ...     yield [[3, 4]], "Serve the second."
    >>> walk(MinCost([[1, 2]], [9], [3, 4]), one_at_a_time).trace.result
    Plan(cost 11)
    """
    return Stepper(problem, algorithm_for(problem, steps, "walk"))
