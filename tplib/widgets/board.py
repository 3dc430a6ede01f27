"""The board that every widget shows its screens on, and the box that holds it with its controls."""

import base64
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import anywidget
import ipywidgets as ui
import traitlets

from ..picture_data.refs import Ref, parse_ref
from ..picture_data.screen import Screen
from ..views.screens import SCRIPT, STYLE, WIDTH, screen_html, screen_png

PANE, ROW = 584, 34  # pixels: what a 1280 × 720 window leaves for a widget, and a row of controls
CSS = STYLE + Path(__file__).with_name("board.css").read_text("utf-8")
NOT_LIVE = "A still picture. Run this cell and those above it: Run ▸ Run All Cells."


class Board(anywidget.AnyWidget):
    """Shows a screen that Python drew, and reports what is picked, typed and pressed on it.

    Attributes
    ----------
    on_pick, on_reply, on_stride : callable
        Told of a click on a mark; of a reply's key, button and boxes; and of a key that steps by ±1.
    on_seen : callable
        Told when a browser first shows the board, which never happens to a widget that only code drives.
    """

    # The shared script takes the place of the import on the first line.
    _esm = SCRIPT + Path(__file__).with_name("board.js").read_text("utf-8").split("\n", 1)[1]
    _css = CSS
    view = traitlets.Dict().tag(sync=True)  # one message carries all of a redraw

    def __init__(self, rows: int) -> None:
        """Leave room for so many rows of controls."""
        super().__init__()
        self.screen, self.width, self.height = Screen("", ""), WIDTH, PANE - ROW * rows
        self.on_pick: Callable[[Ref], None] = lambda target: None
        self.on_reply: Callable[[str, int, list[str]], None] = lambda key, button, boxes: None
        self.on_stride: Callable[[int], None] = lambda stride: None
        self.on_seen: Callable[[], None] = lambda: None
        self.is_seen = False
        self.on_msg(self._hear)

    def show(
        self, screen: Screen, kinds: Sequence[str] = (), chosen: Sequence[Ref] = (), is_path: bool = False
    ) -> None:
        """Draw a screen. Marks of the given kinds can be clicked; the `chosen` are ringed, and numbered in a path."""
        self.screen = screen
        html = screen_html(screen, self.width, self.height)
        self.view = {"html": html, "kinds": list(kinds), "chosen": [*map(str, chosen)], "isPath": is_path}

    def resize(self, height: int) -> None:
        """Draw the same screen, and all later ones, for another height."""
        self.height = height
        self.view = self.view | {"html": screen_html(self.screen, self.width, height)}

    def _hear(self, _: object, message: dict[str, Any], buffers: object) -> None:
        match message:
            case {"pick": target}:
                self.on_pick(parse_ref(target))
            case {"reply": [key, button, boxes]}:
                self.on_reply(key, button, boxes)
            case {"seen": True} if not self.is_seen:
                self.is_seen = True
                self.on_seen()
            case {"stride": stride}:
                self.on_stride(stride)
            case {"width": width} if width != self.width:
                self.width = width
                self.view = self.view | {"html": screen_html(self.screen, self.width, self.height)}


class Pictured(ui.VBox):
    """A box whose output also holds a still picture and a stable line of text."""

    def __init__(self) -> None:
        super().__init__()
        self.add_class("tplib")

    def still(self) -> Screen:
        """Return what to show where widgets cannot run."""
        raise NotImplementedError

    def close(self) -> None:
        """Close this widget and all those inside it."""
        if self.comm is not None:
            for part in (*self.children, self.layout):
                close_all(part)
        super().close()

    def _repr_mimebundle_(self, **options: Any) -> dict[str, Any]:
        picture = base64.b64encode(screen_png(self.still(), NOT_LIVE)).decode()
        return (super()._repr_mimebundle_(**options) or {}) | {"text/plain": repr(self), "image/png": picture}


def button(words: str, action: Callable[[], object], tip: str = "", style: str = "") -> ui.Button:
    """Make a button as wide as its words."""
    made = ui.Button(description=words, tooltip=tip, button_style=style)
    made.on_click(lambda _: action())
    return made


def row(*controls: ui.Widget) -> ui.HBox:
    """Put controls side by side."""
    return ui.HBox(controls).add_class("tplib-controls")


def closing_buttons(reset: Callable[[], None]) -> list[ui.Button]:
    """Make the two buttons that end every widget's first row. The board's script works the second."""
    enlarge = ui.Button(description="Full screen", tooltip="Enlarge for the back of the room; Esc leaves")
    return [
        button("Reset", reset, "Back to the start").add_class("tplib-reset"),
        enlarge.add_class("tplib-full"),
    ]


def close_all(widget: ui.Widget) -> None:
    """Close a widget with its children, layouts and styles, which ipywidgets would keep for ever."""
    if not isinstance(widget, Pictured):
        parts = [
            *getattr(widget, "children", ()),
            getattr(widget, "layout", None),
            getattr(widget, "style", None),
        ]
        for part in filter(None, parts):
            close_all(part)
    widget.close()
