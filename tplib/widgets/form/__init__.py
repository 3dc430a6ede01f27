"""Upload, paste or type a table; then explore it under any model, step through it, play it and save it."""

from collections.abc import Callable, Sequence
from functools import partial

import ipywidgets as ui

from ...core.errors import InputError
from ...models import MODELS, Problem
from ...models.balance import Balanceable, needs_dummy_source
from ...papers import ALGORITHMS
from ...picture_data.screen import Screen
from ...picture_data.text import as_text
from ...tables.reading import Reading
from ...teaching.story import MAX_TRACE_ROUTES
from ...teaching.trace import Steps
from ..board import ROW, Board, Pictured, button, close_all, row
from ..explorer import Explorer, explore
from ..game import your_move
from ..stepper import walk
from ..workbench import Workbench
from .assumptions import Assumptions, show_if
from .edits import Edits
from .saving import downloads, template_text, worked_solution
from .source import Source, menu

TABLE, EXPLORE, SAVE = "Table", "Explore", "Save"
RUNS: dict[str, Callable[[Problem, Steps], Pictured]] = {"Step through": walk, "Your move": your_move}
STARTS = {"steps": "north-west", "least_cost": "least cost", "vogel": "Vogel"}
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
        self._last_reading: Reading | None = None
        self._edits, self._page, self._wants_dummy = Edits(), TABLE, False
        self._built: dict[str, ui.Widget] = {}  # a page is made when it is first opened
        self._tabs = {name: button(name, partial(self._open, name)) for name in (TABLE, EXPLORE, *RUNS, SAVE)}
        self._model = menu("model", MODELS, self._read).add_class("tplib-reset")
        self._source = Source(text, partial(self._read, has_changed=True))
        self._assumptions = Assumptions(self._complete)
        self._dummy = button(
            "Add a dummy source", self._toggle_dummy, "What it ships is the demand left unmet"
        )
        self._algorithm = ui.Dropdown(description="algorithm").add_class("tplib-algorithm")
        self._algorithm.observe(lambda _: self._change_algorithm(), "index")
        self._extras, self._body = row(*self._assumptions.controls, self._dummy), ui.VBox()
        self._on_edits = ui.HTML().add_class("tplib-report").add_class("tplib-on-edits")
        tabs = row(*self._tabs.values(), self._model, self._algorithm).add_class("tplib-tabs")
        self.children = [tabs, self._extras, self._on_edits, self._source, self._body]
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

    def _read(self, has_changed: bool = False) -> None:
        """Read the table again, under another model or because it `has_changed`."""
        self._source.read(self._model.value or None)
        reading = self._source.reading
        if reading and self._last_reading and has_changed:
            self._wants_dummy &= self._edits.carry_over(self._last_reading, reading)
        self._last_reading = reading or self._last_reading
        self._assumptions.fit(reading, is_chosen=bool(self._model.value))
        self._complete()

    def _toggle_dummy(self) -> None:
        self._wants_dummy = not self._has_dummy()
        self._complete()

    def _complete(self) -> None:
        """Make the problem from the reading, the assumptions and the edits."""
        self._discard(*self._built)
        reading = self._source.reading
        self.problem = self._unedited = None
        if reading:
            names = [*map(_name_of, ALGORITHMS.get(type(reading.problem), ()))]
            if len(names) > 1 and names != list(self._algorithm.options):
                self._algorithm.options, self._algorithm.index = names, 0
            self.problem = self._edits.applied(reading, self._assumptions, self._with_dummy)
            self._unedited = self._with_dummy(self._assumptions.applied(reading.problem))
        self._on_edits.value = as_text(self._edits.words) if reading else ""
        self._offer_extras()
        if self.problem and self.problem.is_open.size <= SOLVED_AT_ONCE:
            self._made(EXPLORE)
        self._open(self._page if self._can_open(self._page) else TABLE)

    def _with_dummy(self, problem: Problem) -> Problem:
        is_wanted = self._wants_dummy and needs_dummy_source(problem)
        return problem.balanced() if is_wanted and isinstance(problem, Balanceable) else problem

    def _has_dummy(self) -> bool:
        reading = self._source.reading
        return bool(self.problem and reading and self.problem.shape != reading.problem.shape)

    def _algorithms(self) -> Sequence[Steps]:
        return ALGORITHMS.get(type(self.problem), ()) if self.problem else ()

    def _steps(self) -> Steps:
        algorithms = self._algorithms()
        return algorithms[self._algorithm.index if len(algorithms) > 1 else 0]

    def _change_algorithm(self) -> None:
        if self.problem:
            self._discard(*(page for page in self._built if page != EXPLORE))
            self._open(self._page)

    def _offer_extras(self) -> None:
        """Show only the controls that this problem has a use for."""
        is_offered = self._has_dummy() or (self.problem is not None and needs_dummy_source(self.problem))
        self._dummy.description = "Remove the dummy source" if self._has_dummy() else "Add a dummy source"
        show_if(is_offered, self._dummy)
        show_if(is_offered or self._assumptions.fields, self._extras)
        show_if(len(self._algorithms()) > 1, self._algorithm)

    def _can_open(self, page: str) -> bool:
        return page == TABLE or (self.problem is not None and (page not in RUNS or bool(self._algorithms())))

    def _open(self, page: str) -> None:
        self._page = page
        for name, tab in self._tabs.items():
            tab.button_style, tab.disabled = "primary" if name == page else "", not self._can_open(name)
        show_if(page == TABLE, self._source)
        if page == TABLE:
            self._tell()
        self._body.children = [] if page == TABLE else [self._made(page)]

    def _tell(self) -> None:
        explorer = self._built.get(EXPLORE)
        changes = ["the dummy source"] if self._has_dummy() else []
        changes += ["your edits"] if self._edits else []
        self._source.tell(explorer.still() if isinstance(explorer, Explorer) else None, " and ".join(changes))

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
        widget = RUNS[page](self.problem, self._steps()) if page in RUNS else explore(self.problem)
        board = next(child for child in widget.children if isinstance(child, Board))
        board.resize(
            board.height - ROW * (1 + (self._extras.layout.display != "none") + bool(self._edits.words))
        )
        if isinstance(widget, Workbench):
            widget.reset_to(self._unedited)
            board.observe(lambda _: self._follow(page, widget.problem), "view")
        return widget

    def _follow(self, page: str, problem: Problem) -> None:
        """Take over what has been edited on one page. The others are made again when they are opened."""
        reading = self._source.reading
        if self._page == TABLE:  # a slow solve has ended
            self._tell()
        if problem is self.problem or not (reading and self.problem and page in self._built):
            return
        if problem is self._unedited:  # Reset
            self._edits, self._on_edits.value = Edits(), ""
        else:
            self._edits.record(reading, self.problem, problem)
        self.problem = problem
        self._discard(*(other for other in self._built if other != page))
        self._offer_extras()

    def _saving(self) -> ui.Widget:
        assert self.problem
        explorer = self._made(EXPLORE)
        result = explorer.result if isinstance(explorer, Explorer) else None
        words = downloads(self.problem, result, self._made_up())
        if result is not None and type(self.problem) in ALGORITHMS:
            words = worked_solution(self.problem, self._steps(), self._made_up()) + words
        parts: list[ui.Widget] = [ui.HTML(words).add_class("tplib-report")]
        if self.problem.is_open.size <= SOLVED_AT_ONCE:
            parts.append(row(button("Edit the template here", self._edit_template)))
        return ui.VBox(parts)

    def _made_up(self) -> str:
        return self._assumptions.words(self._source.reading) if self._source.reading else ""

    def _edit_template(self) -> None:
        assert self.problem
        self._page, self._edits, self._wants_dummy = TABLE, Edits(), False  # the template holds them
        self._source.type_in(template_text(self.problem, self._made_up()))

    def _discard(self, *pages: str) -> None:
        old = [self._built.pop(page) for page in pages]
        self._body.children = [child for child in self._body.children if child not in old]
        for widget in old:
            close_all(widget)


def _name_of(steps: Steps) -> str:
    """Name one of a model's several algorithms: the hand method by its start, and any other by its function."""
    name = steps.keywords["start"] if isinstance(steps, partial) else getattr(steps, "__name__", "")
    return STARTS.get(name, name.removesuffix("_steps").replace("_", "-"))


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
