"""The form's first page: the table itself, how it was read, and the means to read it otherwise."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from itertools import zip_longest

import ipywidgets as ui

from ...core.errors import InputError
from ...core.numbers import listing
from ...models import MaxProfit, MinCost, Problem, model_named
from ...picture_data.screen import Screen
from ...picture_data.text import as_text
from ...tables.areas import Area, area_named
from ...tables.errors import Remedy, Setting, TableError, worded
from ...tables.reading import LAYOUTS, MOST_READINGS, NAMES, Reading, read_book
from ...tables.sheets import PASTED, Book, book_of
from ..board import button, row
from .assumptions import NEUTRAL, show_if
from .preview import Preview

AUTOMATIC = ""  # a Dropdown shows None as a blank
_PROMPT = "Paste or type a table"
_SEPARATORS = {"comma": ",", "semicolon": ";", "tab": "\t", "space": " ", "bar": "|"}
_ENCODINGS = ("utf-8", "cp1250", "cp1251", "cp1252", "cp1253", "cp1254", "gb18030", "big5", "cp932", "cp949")
_OPTIONS = ("layout", "decimal", "separator", "encoding", "sheet")
_FIRST = "first"  # what is pointed at as the costs stays the first table under any model


def menu(name: str, options: Iterable[str], on_change: Callable[[], None]) -> ui.Dropdown:
    """Make a menu that starts at "automatic"."""
    made = ui.Dropdown(options=_with_automatic(options), description=name)
    made.observe(lambda _: on_change(), "value")
    return made


def _with_automatic(options: Iterable[str]) -> list[tuple[str, str]]:
    return [("automatic", AUTOMATIC), *((option, option) for option in options)]


class Source(ui.VBox):
    """Holds a file or pasted text, and reads it when asked to.

    Parameters
    ----------
    text : str
        The table to start with.
    on_change : callable
        Told when it needs reading again.

    Attributes
    ----------
    reading : Reading or None
    words : str
        The summary of the reading, or why there is none.
    """

    def __init__(self, text: str, on_change: Callable[[], None]) -> None:
        self.reading: Reading | None = None
        self.words = ""
        self._on_change, self._is_setting = on_change, False
        self._content: tuple[bytes | str, str] = text, PASTED
        self._book: Book | None = None
        self._book_options: object = None
        self._model: type[Problem] = MinCost
        self._fitted: type[Problem] = MinCost  # what "automatic" came to before any cells were selected
        self._pointed: dict[str, str] = {}
        self._is_unfinished = False
        self._readings: Sequence[Mapping[str, Area]] = ()  # those that a refusal offers
        self._offers = [
            button("", partial(self._choose, k), style="info").add_class(f"tplib-offer-{k}")
            for k in range(MOST_READINGS)
        ]

        self._text = ui.Textarea(
            text, description="table", placeholder=_PROMPT, rows=5, continuous_update=False
        )
        self._upload = ui.FileUpload(accept=".csv,.tsv,.txt,.md,.xlsx,.xlsm,.xls,.ods", description="Upload")
        options = LAYOUTS, ".,", _SEPARATORS, _ENCODINGS, ()
        self._menus = {name: menu(name, own, self._changed) for name, own in zip(_OPTIONS, options)}
        self._field = ui.Dropdown(description="Select the cells of")
        self._cells = ui.Text(description="or type them", placeholder="B3:E5", continuous_update=False)
        self._clear = button("Clear my selections", self._unpoint)
        self._report, self._preview = ui.HTML().add_class("tplib-report"), Preview(self._point)
        buttons = ui.VBox([button("Read the text", self._typed, style="primary"), self._upload])
        super().__init__(
            [
                row(self._text, buttons).add_class("tplib-text"),
                self._report,
                row(*self._offers).add_class("tplib-offers"),
                row(self._field, self._cells, self._clear),
                self._preview,
                row(*self._menus.values()),
            ]
        )
        self.add_class("tplib-source")
        self._text.observe(lambda _: self._typed(), "value")
        self._upload.observe(lambda _: self._uploaded(), "value")
        self._field.observe(lambda _: self._show_cells(), "value")
        self._cells.observe(lambda _: self._cells_typed(), "value")

    def type_in(self, text: str) -> None:
        """Replace the table with some text."""
        self._set(self._text, value=text)
        self._take(text, PASTED, is_afresh=True)
        self._on_change()

    def read(self, kind: str | None) -> None:
        """Read the table under a model, or under the one that it fits."""
        self.reading, self._readings, self._is_unfinished, blamed = None, (), False, None
        self._report.value = "Reading…"
        self._model = model_named(kind) if kind else self._fitted
        try:
            self.reading = self._read_as(kind)
            self._model, self.words = type(self.reading.problem), self.reading.summary()
            if not kind:
                self._fitted = self._model
        except TableError as error:
            awaited = self._awaited(error.area)
            if awaited:
                self.words, self._is_unfinished = f"Now select the cells of {listing(awaited)}.", True
            else:
                self._readings, blamed = error.readings, error.area
                self.words = self._worded(error.reason, error.remedies)
        except (InputError, KeyboardInterrupt) as error:
            self.words = str(error) or "Interrupted."
        if not self._content[0].strip():
            self.words, self._is_unfinished = f"{_PROMPT}, or upload one.", True
        self._show(blamed)

    def _read_as(self, kind: str | None) -> Reading:
        book = self._opened()
        given = {name: self._menus[name].value or None for name in ("layout", "sheet")}
        given |= {field: self._pointed[key] for field, key in self._keys().items() if key in self._pointed}
        if kind or self._model not in (MinCost, MaxProfit):
            return read_book(book, self._model if self._pointed else kind, given, NEUTRAL)
        # The words round the selected cells say which of the two it is.
        return read_book(
            book, None, {"cost" if key == "profit" else key: given[key] for key in given}, NEUTRAL
        )

    def _awaited(self, blamed: Area | None) -> list[str]:
        """Return the fields that are still to be selected, if some are and nothing is wrong with those."""
        areas = [*map(area_named, self._pointed.values())]
        if not areas or any(area is None or (blamed and area.overlaps(blamed)) for area in areas):
            return []
        return [field for field, key in [*self._keys().items()][:3] if key not in self._pointed]

    def _show(self, blamed: Area | None) -> None:
        """Bring the preview and the controls round it up to date."""
        sheets = self._book.sheets if self._book else []
        self._preview.show(sheets, self._areas(), blamed, self._menus["sheet"].value, self._readings)
        for offer, areas in zip_longest(self._offers, self._readings):
            show_if(areas, offer)
            if areas:
                (field, first), *others = areas.items()
                offer.description = ", ".join(
                    [f"{field} {first}", *(f"{name} {area.cells}" for name, area in others)]
                )
        fields = [*self._keys()]
        if fields != list(self._field.options):  # a selection goes on where it was
            self._set(self._field, options=fields, index=min(len(self._pointed), len(fields) - 1))
        show_if(self._pointed, self._clear)
        self._show_cells()

    def tell(self, answer: Screen | None, changes: str) -> None:
        """Show how the table was read, and what it comes to with any `changes` made since."""
        if self._is_unfinished:
            self._report.value = f'<div role="status">{as_text(self.words)}</div>'
            return
        if not self.reading:
            refusal = f"<b>Not read.</b> {as_text(self.words)}"
            self._report.value = f'<div role="status" class="tplib-remark tplib-wrong">{refusal}</div>'
            return
        words, doubts = [self.words], list[str]()
        for note in self.reading.notes:
            (doubts if note.is_doubt else words).append(self._worded(note.reason, note.remedies))
        lines = [f"<div><b>{as_text(self._content[1])}.</b> {as_text(' '.join(words))}</div>"]
        lines += [f'<div class="tplib-lit"><b>Check.</b> {as_text(doubt)}</div>' for doubt in doubts]
        if answer:
            label = f"{answer.label}, with {changes}" if changes else answer.label
            said = answer.words.removesuffix(" Click a point for its plan.")
            style = "tplib-lit" if answer.is_warning else "tplib-remark tplib-aside"
            lines.append(f'<div class="{style}"><b>{label}.</b> {as_text(said)}</div>')
        self._report.value = f'<div role="status">{"".join(lines)}</div>'

    def _opened(self) -> Book:
        """Return the cells, which are read again only if the file or an option of theirs has changed."""
        encoding, separator, decimal = (
            self._menus[name].value or None for name in ("encoding", "separator", "decimal")
        )
        if self._book is None or self._book_options != (encoding, separator, decimal):
            self._book, self._book_options = None, (encoding, separator, decimal)
            try:
                self._book = book_of(*self._content, encoding, _SEPARATORS.get(separator or ""), decimal)
            finally:
                self._offer_options()
        return self._book

    def _offer_options(self) -> None:
        """Show only the menus that can make a difference to this file."""
        sheets = [sheet.name for sheet in self._book.sheets if sheet.name] if self._book else []
        if self._book and _with_automatic(sheets) != list(self._menus["sheet"].options):
            self._set(self._menus["sheet"], options=_with_automatic(sheets), value=AUTOMATIC)
        is_file = isinstance(self._content[0], bytes)
        show_if(len(sheets) > 1, self._menus["sheet"])
        show_if(not sheets, self._menus["separator"])
        show_if(is_file and not sheets, self._menus["encoding"])

    def _keys(self) -> dict[str, str]:
        """Return what can be pointed at, each with the key that it has under every model."""
        first, *others = (
            field for field, kind in self._model.kinds().items() if kind.role not in ("alpha", "level")
        )
        others.sort(key=lambda field: field.removesuffix("_range") not in ("supply", "demand"))
        return {first: _FIRST} | {field: field.removesuffix("_range") for field in (*others, *NAMES)}

    def _areas(self) -> dict[str, Area]:
        areas = dict(self.reading.areas) if self.reading else {}
        for field, key in self._keys().items():
            area = area_named(self._pointed.get(key, ""))
            if area and field not in areas:
                areas[field] = area
        return areas

    def _worded(self, reason: str, remedies: Sequence[Remedy]) -> str:
        def spell(setting: Setting) -> str | None:
            name = "model" if setting.name == "kind" else setting.name
            if name not in (*_OPTIONS, "model"):
                return None
            return f"the {name} menu" if setting.value is None else f"“{setting.value}” in the {name} menu"

        words = worded(reason, remedies, spell)
        can_point = any(spell(setting) is None for remedy in remedies for setting in remedy.settings)
        if self._readings:
            return f"{words} Press the reading that is meant, or select the cells below."
        return f"{words} You can select the cells below." if can_point else words

    def _set(self, control: ui.Widget, **values: object) -> None:
        """Change a control as the form, and not as the user."""
        was_setting, self._is_setting = self._is_setting, True
        for name, value in values.items():
            setattr(control, name, value)
        self._is_setting = was_setting

    def _changed(self) -> None:
        if not self._is_setting:
            self._on_change()

    def _take(self, content: bytes | str, name: str, is_afresh: bool) -> None:
        self._content, self._book = (content, name), None
        self._text.placeholder = (
            _PROMPT if name == PASTED else f"{name} is shown below. {_PROMPT} to replace it."
        )
        self._text.rows = 5 if name == PASTED else 2
        if is_afresh:
            self._pointed, self._fitted = {}, MinCost
            for control in self._menus.values():
                self._set(control, value=AUTOMATIC)
            self._set(self._field, index=0)

    def _typed(self) -> None:
        (old, name), text = self._content, self._text.value
        if self._is_setting or text == old or (name != PASTED and not text):
            return
        # Mending a cell or two leaves the selections and the menus right.
        before, after = (str(content).splitlines() for content in (old, text))
        is_mended = len(before) == len(after) and sum(a != b for a, b in zip(before, after)) <= 2
        self._take(text, PASTED, is_afresh=not is_mended)
        self._on_change()

    def _uploaded(self) -> None:
        if self._upload.value:
            file = self._upload.value[0]
            self._upload.value = ()  # so that the same file, mended, can be uploaded again
            self._set(self._text, value="")
            self._take(bytes(file["content"]), file["name"], is_afresh=True)
            self._on_change()

    def _point(self, cells: str) -> None:
        """Give the cells to the chosen field, and go on to the next."""
        self._pointed[self._keys()[self._field.value]] = cells
        self._set(self._field, index=(self._field.index + 1) % len(self._field.options))
        self._on_change()

    def _choose(self, index: int) -> None:
        (_, first), *others = self._readings[index].items()
        self._pointed = {_FIRST: str(first)} | {
            field.removesuffix("_range"): str(area) for field, area in others
        }
        self._on_change()

    def _cells_typed(self) -> None:
        if self._is_setting:
            return
        text, area = self._cells.value.strip(), area_named(self._cells.value)
        if text:
            self._point(str(area._replace(sheet=area.sheet or self._preview.sheet)) if area else text)
        else:
            self._pointed.pop(self._keys()[self._field.value], None)
            self._on_change()

    def _unpoint(self) -> None:
        self._pointed = {}
        self._set(self._field, index=0)
        self._on_change()

    def _show_cells(self) -> None:
        if self._field.value in self._keys():
            area = self._areas().get(self._field.value)
            self._set(
                self._cells,
                value=area.cells if area else self._pointed.get(self._keys()[self._field.value], ""),
            )
