"""What the explorer and the stepper share: a problem that is edited, worked out again and redrawn."""

import threading
import time
from collections.abc import Sequence
from functools import partial
from typing import Generic, TypeVar

from ..core.errors import InputError
from ..core.progress import Report
from ..models import Problem
from ..picture_data.refs import Ref, ref
from ..picture_data.screen import Screen
from ..picture_data.tableau import Tableau, tableau_of
from .background import FIRST_PATIENCE, PATIENCE, Background, has_kernel
from .board import Board, Pictured
from .editor import KINDS, Editor

T = TypeVar("T")
WORKING = "Working", "The answer will appear here."


def check_problem(problem: object) -> None:
    """Refuse what is not a problem."""
    if not isinstance(problem, Problem):
        raise InputError(f"A widget takes a problem, such as MinCost(...), not a {type(problem).__name__}.")


class Workbench(Pictured, Generic[T]):
    """A board and an editor. T is what is worked out from a problem.

    Attributes
    ----------
    problem
        The problem as edited. An entry that is not allowed leaves it as it was.
    """

    def __init__(self, problem: Problem, rows: int) -> None:
        super().__init__()
        self.problem = problem
        self._editor = Editor(problem, self._edited, self._redraw)
        self._board = Board(rows)
        self._board.on_pick, self._board.on_stride = self._picked, self._stride
        self._background = Background(self, self._stopped)
        self._is_slow = problem.is_open.size > 100
        self._drawing = threading.RLock()  # a long job ends in a thread of its own
        self._has_outcome, self._waiting_words = False, WORKING

    def reset(self) -> None:
        """Go back to the starting problem."""
        self._background.stop()
        self._editor.reset()
        self._open(self._editor.start)

    def reset_to(self, problem: Problem) -> None:
        """Make `reset` go back to another problem of the same model."""
        self._editor.start = problem

    def still(self) -> Screen:
        """Return what to show where widgets cannot run."""
        return self._board.screen

    def close(self) -> None:
        """Close this widget and all those inside it."""
        if self.comm is not None:
            self._background.stop()
            self._editor.close()
        super().close()

    def _work_out(self, problem: Problem, report: Report) -> T:
        """Solve a problem, or run the algorithm on it."""
        raise NotImplementedError

    def _take(self, problem: Problem, outcome: T) -> None:
        """Make an outcome the one on show."""
        raise NotImplementedError

    def _view(self) -> tuple[Screen, Sequence[str]]:
        """Return the screen, and the kinds of mark besides cells and margins that can be clicked on it."""
        raise NotImplementedError

    def _go_to(self, target: Ref) -> None:
        """Answer a click on such a mark."""
        raise NotImplementedError

    def _stride(self, stride: int) -> None:
        """Show the next screen or the one before."""
        raise NotImplementedError

    def _open(self, problem: Problem) -> None:
        """Work out a starting problem. If that takes long, return, and let it go on behind a Stop button."""
        self.problem, self._has_outcome, self._waiting_words = problem, False, WORKING
        if not has_kernel():
            self._show(problem, self._work_out(problem, _ignore))
            return
        errors: list[Exception] = []

        def job(report: Report) -> None:
            try:
                outcome = self._work_out(problem, report)
            except Exception as error:
                errors.append(error)
                self._waiting_words = "No answer", str(error)
                self._redraw()
            else:
                self._show(problem, outcome)

        began = time.monotonic()
        self._background.start(job, FIRST_PATIENCE)
        self._is_slow = self._is_slow or time.monotonic() - began > PATIENCE
        if errors:  # what is refused at once is refused in the cell, and not inside the widget
            raise errors[0]
        if not self._has_outcome:
            self._redraw()

    def _wait_for_outcome(self) -> None:
        """Let code that asks for the answer have it, even if the work is unfinished or was stopped."""
        if not self._has_outcome:
            self._background.finish()
        if not self._has_outcome:
            self._show(self.problem, self._work_out(self.problem, _ignore))

    def _edited(self, problem: Problem) -> None:
        if self._is_slow and has_kernel():
            self._background.start(partial(self._update, problem))
        else:
            self._update(problem, _ignore)

    def _update(self, problem: Problem, report: Report) -> None:
        began = time.monotonic()
        try:
            outcome = self._work_out(problem, report)
        except (InputError, KeyboardInterrupt) as error:
            self._editor.show(self.problem)
            self._redraw(str(error) or "Interrupted, so the last change is undone.")
            return
        except OverflowError:
            self._editor.show(self.problem)
            self._redraw("That number is too large to work with.")
            return
        self._is_slow = self._is_slow or time.monotonic() - began > PATIENCE
        self._show(problem, outcome)

    def _show(self, problem: Problem, outcome: T) -> None:
        with self._drawing:
            self.problem = problem
            self._take(problem, outcome)
            self._has_outcome = True
            self._redraw()

    def _stopped(self) -> None:
        self._background.stop()
        if not self._has_outcome:
            self._waiting_words = (
                "Stopped",
                "There is no answer yet. Edit the table, or press Reset to try again.",
            )
            self._editor.show(self.problem)
            self._redraw()
        elif self._editor.problem is not self.problem:
            self._editor.show(self.problem)
            self._redraw("Stopped, so the last change is undone.")

    def _picked(self, target: Ref) -> None:
        if target.kind not in KINDS:
            self._go_to(target)
            return
        rows = self._sources_of_rows()
        if rows and target.kind != "destination":
            target = ref(target.kind, rows[target.place[0]], *target.place[1:])
        is_real = self._editor.select(target)
        self._redraw("" if is_real else "The dummy follows from the supplies and demands. Edit one of those.")

    def _sources_of_rows(self) -> Sequence[int] | None:
        tables = [panel for panel in self._board.screen.panels if isinstance(panel, Tableau)]
        return tables[0].source_of if tables else None

    def _redraw(self, complaint: str = "") -> None:
        with self._drawing:
            if self._has_outcome:
                screen, kinds = self._view()
            elif self._waiting_words == WORKING:  # a large table's picture would compete with its solving
                screen, kinds = Screen(*WORKING), []
            else:
                screen, kinds = Screen(*self._waiting_words, [tableau_of(self.problem)]), []
            if complaint:
                screen.remark = False, complaint
            self._board.show(screen, [*KINDS, *kinds], [self._editor.selected])


def _ignore(done: int, total: int | None) -> None:
    """Hear of progress, and do nothing."""
