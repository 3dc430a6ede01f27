"""Upload, paste or type a table; then explore it under any model, step through it, play it and save it."""

from collections.abc import Callable
from functools import partial

import ipywidgets as ui

from ...core.errors import InputError
from ...models import MODELS, Problem
from ...models.balance import Balanceable, needs_dummy_source
from ...papers import ALGORITHMS
from ...pictures.screen import Screen
from ...pictures.text import as_text
from ...teaching.story import MAX_TRACE_ROUTES
from ..board import ROW, Board, Pictured, button, close_all, row
from ..explorer import Explorer, explore
from ..game import your_move
from ..stepper import walk
from ..workbench import Workbench
from .assumptions import Assumptions
from .edits import Edits
from .saving import downloads, template_text
from .source import Source, menu

TABLE, EXPLORE, SAVE = "Table", "Explore", "Save"
WIDGETS: dict[str, Callable[[Problem], Pictured]] = {
    EXPLORE: explore,
    "Step through": walk,
    "Your move": your_move,
}
SOLVED_AT_ONCE = 900  # routes; a larger table waits until its result is asked for


class YourTable(Pictured):
    """The widget that `your_table` returns.

    Attributes
    ----------
    problem
        The table as read, completed for the chosen model and edited; None while it cannot be read.
    """

    def __init__(self, text: str) -> None:
        super().__init__()
        self.add_class("tplib-form")
        self.problem: Problem | None = None
        self._unedited: Problem | None = None
        self._edits, self._page, self._has_dummy = Edits(), TABLE, False
        self._built: dict[str, ui.Widget] = {}  # a page is made when it is first opened
        self._tabs = {name: button(name, partial(self._open, name)) for name in (TABLE, *WIDGETS, SAVE)}
        self._model = menu("model", MODELS, self._read).add_class("tplib-reset")
        self._source = Source(text, self._read, self._forget)
        self._assumptions = Assumptions(self._complete)
        self._dummy = button(
            "Add a dummy source", self._toggle_dummy, "What it ships is the demand left unmet"
        )
        self._extras, self._body = row(*self._assumptions.controls, self._dummy), ui.VBox()
        tabs = row(*self._tabs.values(), self._model).add_class("tplib-tabs")
        self.children = [tabs, self._extras, self._source, self._body]
        self._read()

    def still(self) -> Screen:
        """Return what to show where widgets cannot run."""
        explorer = self._built.get(EXPLORE)
        return (
            explorer.still() if isinstance(explorer, Explorer) else Screen("Your table", self._source.words)
        )

    def close(self) -> None:
        """Close this widget and all those inside it."""
        if self.comm is not None:
            self._discard(*self._built)
        super().close()

    def __repr__(self) -> str:
        return "your_table(): run this cell for the controls"

    def _forget(self) -> None:
        """Begin afresh with another table."""
        self._edits, self._has_dummy = Edits(), False

    def _read(self) -> None:
        self._source.read(self._model.value or None)
        self._assumptions.fit(self._source.reading, is_chosen=bool(self._model.value))
        self._complete()

    def _toggle_dummy(self) -> None:
        self._has_dummy = not self._has_dummy
        self._complete()

    def _complete(self) -> None:
        """Make the problem from the reading, the assumptions and the edits."""
        self._discard(*self._built)
        reading = self._source.reading
        self.problem = self._unedited = None
        if reading:
            self.problem = self._with_dummy(self._edits.applied(reading, self._assumptions))
            self._unedited = self._with_dummy(self._assumptions.applied(reading.problem))
        self._offer_dummy()
        if self.problem and self.problem.is_open.size <= SOLVED_AT_ONCE:
            self._made(EXPLORE)
        self._open(self._page if self.problem else TABLE)

    def _with_dummy(self, problem: Problem) -> Problem:
        is_wanted = self._has_dummy and needs_dummy_source(problem)
        return problem.balanced() if is_wanted and isinstance(problem, Balanceable) else problem

    def _offer_dummy(self) -> None:
        problem, reading = self.problem, self._source.reading
        is_added = bool(problem and reading and problem.shape != reading.problem.shape)
        self._has_dummy = is_added
        self._dummy.description = "Remove the dummy source" if is_added else "Add a dummy source"
        is_offered = is_added or (problem is not None and needs_dummy_source(problem))
        self._dummy.layout.display = None if is_offered else "none"
        self._extras.layout.display = None if is_offered or self._assumptions.fields else "none"

    def _open(self, page: str) -> None:
        self._page = page
        for name, tab in self._tabs.items():
            tab.button_style = "primary" if name == page else ""
            tab.disabled = name != TABLE and self.problem is None
            tab.disabled |= name in WIDGETS and name != EXPLORE and type(self.problem) not in ALGORITHMS
        self._source.layout.display = None if page == TABLE else "none"
        if page == TABLE:
            explorer = self._built.get(EXPLORE)
            self._source.tell(explorer.still() if isinstance(explorer, Explorer) else None, bool(self._edits))
        self._body.children = [] if page == TABLE else [self._made(page)]

    def _made(self, page: str) -> ui.Widget:
        if page not in self._built:
            self.add_class("tplib-working")
            try:
                self._built[page] = self._saving() if page == SAVE else self._widget(page)
            except InputError as error:
                self._built[page] = ui.HTML(as_text(str(error)))
            except KeyboardInterrupt:
                self._built[page] = ui.HTML("Interrupted. Change the table or the model to try again.")
            finally:
                self.remove_class("tplib-working")
        return self._built[page]

    def _widget(self, page: str) -> Pictured:
        assert self.problem and self._unedited
        if page != EXPLORE and self.problem.is_open.size > MAX_TRACE_ROUTES:
            raise InputError(
                f"This table has {self.problem.is_open.size:,} routes, and an algorithm is shown on "
                f"{MAX_TRACE_ROUTES} at most. Explore solves it."
            )
        widget = WIDGETS[page](self.problem)
        board = next(child for child in widget.children if isinstance(child, Board))
        board.resize(board.height - ROW * (1 if self._extras.layout.display == "none" else 2))
        if isinstance(widget, Workbench):
            widget.reset_to(self._unedited)
            board.observe(lambda _: self._follow(page, widget.problem), "view")
        return widget

    def _follow(self, page: str, problem: Problem) -> None:
        """Take over what has been edited on one page. The others are made again when they are opened."""
        reading = self._source.reading
        if problem is self.problem or not (reading and self.problem and page in self._built):
            return
        if problem is self._unedited:  # Reset
            self._edits = Edits()
        else:
            self._edits.record(reading, self.problem, problem)
        self.problem = problem
        self._discard(*(other for other in self._built if other != page))
        self._offer_dummy()

    def _saving(self) -> ui.Widget:
        assert self.problem
        explorer = self._made(EXPLORE)
        result = explorer.result if isinstance(explorer, Explorer) else None
        parts: list[ui.Widget] = [ui.HTML(downloads(self.problem, result)).add_class("tplib-report")]
        if self.problem.is_open.size <= SOLVED_AT_ONCE:
            parts.append(row(button("Edit the template here", self._edit_template)))
        return ui.VBox(parts)

    def _edit_template(self) -> None:
        assert self.problem
        self._page = TABLE
        self._source.type_in(template_text(self.problem))

    def _discard(self, *pages: str) -> None:
        old = [self._built.pop(page) for page in pages]
        self._body.children = [child for child in self._body.children if child not in old]
        for widget in old:
            close_all(widget)


def your_table(text: str = "") -> YourTable:
    """Show a form that reads a user's table, and offers the course's widgets and downloads for it.

    A sheet that is not understood can be read by selecting its cells on a preview. Under a model that needs more
    than the table has, spreads and ranges are made as percentages.

    Parameters
    ----------
    text : str
        A table to start with.

    Returns
    -------
    YourTable
        A widget, whose ``problem`` is the table as read and edited.
    """
    return YourTable(text)
