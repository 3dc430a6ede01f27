"""Upload, paste or type a table; then explore it, step through it and download the result."""

import base64
from typing import Any

import ipywidgets as ui

from ..core.errors import InputError
from ..models import MODELS
from ..models.balance import needs_dummy_source
from ..pictures.screen import Screen
from ..pictures.table import as_text
from ..tables.reading import LAYOUTS, read_book
from ..tables.sheets import book_of
from ..tables.writing import to_bytes
from .board import Pictured, close_all
from .explorer import Explorer
from .stepper import walk

# What a plain table lacks for the richer models. The account of the reading names each one that is used.
_DEFAULTS = {
    "sd": 0,
    "cost_sd": 0,
    "supply_sd": 0,
    "demand_sd": 0,
    "preference": 1,
    "alpha": 0.9,
    "beta": 0.9,
}


class YourTable(Pictured):
    """The widget that `your_table` returns."""

    def __init__(self, text: str) -> None:
        super().__init__()
        self._content: tuple[bytes | str, str] = text, "The pasted text"
        self._explorer: Explorer | None = None
        self._text = ui.Textarea(
            text,
            rows=5,
            continuous_update=False,
            placeholder="Paste or type a table",
            layout={"flex": "1", "width": "auto"},
        )
        self._upload = ui.FileUpload(accept=".csv,.tsv,.txt,.xlsx", description="Upload")
        read = ui.Button(description="Read the text", button_style="primary")
        self._dummy = ui.ToggleButton(
            description="Add a dummy source",
            button_style="warning",
            layout={"display": "none", "flex": "0 0 170px"},
        )

        def choice(name: str, options: Any) -> ui.Dropdown:
            return ui.Dropdown(
                options=[("automatic", None), *((x, x) for x in options)],
                description=name,
                style={"description_width": "initial"},
                layout={"width": "auto", "flex": "1"},
            )

        self._options = {
            "kind": choice("model", MODELS),
            "layout": choice("layout", LAYOUTS),
            "decimal": choice("decimal", ".,"),
        }
        self._sheet = ui.Text(placeholder="sheet", continuous_update=False, layout={"flex": "0 0 100px"})
        self._report, self._links = ui.HTML(layout={"flex": "1"}), ui.HTML()
        self._pages = [ui.VBox(), ui.VBox()]  # a Tab loses its place when its children are replaced
        self.children = [
            ui.HBox([self._text, ui.VBox([read, self._upload], layout={"flex": "none"})]),
            ui.HBox([*self._options.values(), self._sheet]),
            ui.HBox([self._report.add_class("tplib-report"), self._dummy]),
            ui.Tab(self._pages, titles=["Explore", "Step through"]),
            self._links,
        ]
        read.on_click(self._typed)
        self._text.observe(self._typed, "value")
        self._upload.observe(self._uploaded, "value")
        for control in (*self._options.values(), self._sheet, self._dummy):
            control.observe(self._load, "value")
        self._load()

    @property
    def problem(self) -> Any:
        """The problem as read and then edited in the explorer; None while the table cannot be read."""
        return self._explorer and self._explorer.problem

    def still(self) -> Screen:
        """Return what to show where widgets cannot run."""
        return self._screen

    def __repr__(self) -> str:
        return "your_table(): run this cell for the controls"

    def _typed(self, _: Any) -> None:
        self._take(self._text.value, "The pasted text")

    def _uploaded(self, change: Any) -> None:
        for file in change.new:
            self._take(bytes(file["content"]), file["name"])
            self._upload.value = ()  # so that the same file, mended, can be uploaded again

    def _take(self, content: bytes | str, name: str) -> None:
        if (content, name) != self._content:
            self._content = content, name
            self._dummy.value = False
            self._load()

    def _load(self, _: Any = None) -> None:
        self._explorer, self._links.value = None, ""
        for page in self._pages:
            old, page.children = page.children, ()
            for widget in old:
                close_all(widget)
        given = {name: control.value for name, control in self._options.items()} | {
            "sheet": self._sheet.value or None
        }
        self._dummy.layout.display, self._report.value = "none", "Reading…"
        try:
            book = book_of(*self._content, decimal=given.pop("decimal"))
            reading = read_book(book, given.pop("kind"), given, _DEFAULTS)
        except (InputError, KeyboardInterrupt) as error:
            self._screen = Screen("Not read", str(error) or "Interrupted.", is_warning=True)
            self._report.value = (
                f'<div style="line-height:20px"><b>Not read.</b> {as_text(self._screen.words)}</div>'
            )
            return
        problem: Any = reading.problem
        if needs_dummy_source(problem):
            self._dummy.layout.display = None
            problem = problem.balanced() if self._dummy.value else problem
        self._report.value = f'<div style="line-height:18px"><b>{as_text(self._content[1])}.</b> {as_text(reading.account())}</div>'
        self._explorer = Explorer(problem)
        self._explorer._board.observe(self._offer_downloads, "view")
        try:
            stepper: ui.Widget = walk(problem)
        except InputError as error:
            stepper = ui.HTML(as_text(str(error)))
        self._pages[0].children, self._pages[1].children = [self._explorer], [stepper]
        self._screen = self._explorer.still()
        self._offer_downloads()

    def _offer_downloads(self, _: Any = None) -> None:
        assert self._explorer
        item, name = self._explorer.result or self.problem, "result" if self._explorer.result else "problem"
        if self.problem.is_open.size > 40_000:
            self._links.value = "This table is large: save it with tplib.write."
            return
        links = []
        for suffix in (".csv", ".xlsx"):
            try:
                content = base64.b64encode(to_bytes(item, suffix)).decode()
            except InputError:  # a name that a workbook cannot hold
                continue
            style = "color:var(--jp-content-link-color);text-decoration:underline"
            links.append(
                f'<a download="{name}{suffix}" style="{style}" '
                f'href="data:application/octet-stream;base64,{content}">{name}{suffix}</a>'
            )
        self._links.value = "Download " + " or ".join(links)


def your_table(text: str = "") -> YourTable:
    """Show a form that reads a user's table and offers the explorer, the stepper and downloads for it.

    Parameters
    ----------
    text : str
        A table to start with.

    Returns
    -------
    YourTable
        A widget, whose ``problem`` is the table as read.
    """
    return YourTable(text)
