"""Screens drawn in advance, as HTML that needs neither a kernel nor a network."""

import json
import os
from collections.abc import Iterable, Mapping, Sequence
from html import escape
from pathlib import Path

from ..core.errors import InputError
from ..core.files import write_whole
from ..picture_data.refs import Ref
from ..picture_data.screen import Screen
from ..teaching.trace import Trace
from .scenes import Walkthrough
from .screens import SCRIPT, STYLE, WIDTH, screen_html

MOST_BYTES = 10_000_000

# Every deck on a page is brought to life by one copy of these.
DECK_STYLE = STYLE + Path(__file__).with_name("deck.css").read_text("utf-8")
# The shared script takes the place of the import on the first line.
DECK_SCRIPT = SCRIPT + Path(__file__).with_name("deck.js").read_text("utf-8").split("\n", 1)[1]

PAGE = """<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title>
<style>
:root {{ color-scheme: light dark; --jp-layout-color0: Canvas; }}
body {{ font-family: system-ui, sans-serif; max-width: 840px; margin: 8px auto; padding: 0 12px; }}
h1 {{ font-size: 20px; margin: 0 0 6px; }}
@media (min-width: 1200px) and (min-height: 700px) {{ body {{ zoom: 1.15; }} }}
@media (min-width: 1600px) and (min-height: 1000px) {{ body {{ zoom: 1.65; }} }}
{style}
</style>
<main class="tplib-whole-page">
<h1>{title}</h1>
{deck}
</main>
<script type="module">
{script}
</script>
</html>
"""


class Deck:
    """Rows of screens. Buttons and clicks move along a row, and a slider moves from row to row.

    Parameters
    ----------
    noun : str
        What a screen is: "Step" or "Plan".
    widths : sequence of int
        Each screen is drawn at each of these, widest first, and the page shows the one that suits it.
    """

    def __init__(self, noun: str = "Step", widths: Sequence[int] = (WIDTH,)) -> None:
        self.noun, self.widths, self.start = noun, widths, (0, 0)
        self._lines: dict[str, int] = {}  # screens share most of their lines, so each is stored once
        self._rows: list[dict[str, object]] = []
        self._size = len(DECK_STYLE) + len(DECK_SCRIPT) + 5000

    def add_row(self, screens: Iterable[Screen], places: Mapping[Ref, int], label: str = "") -> None:
        """Add screens, with the place that each mark leads to and the slider's words for the row."""
        row = []
        for screen in screens:
            drawn = [screen_html(screen, width).split("\n") for width in self.widths]
            row.append([[self._number(line) for line in lines] for lines in drawn])
            self._size += len(_json(row[-1])) + 1
            if self._size > MOST_BYTES - 30 * len(places):
                raise InputError(
                    f"This page would be larger than the limit of {MOST_BYTES // 10**6} MB, which is reached after "
                    f"{len(row):,} screens. Export a smaller problem."
                )
        self._rows.append(
            {"screens": row, "places": {str(ref): at for ref, at in places.items()}, "label": label}
        )

    def html(self) -> str:
        """Return an element that `DECK_SCRIPT` turns into the picture and its controls."""
        data = {"noun": self.noun, "start": self.start, "lines": list(self._lines), "rows": self._rows}
        return f'<div class="tplib-deck"><script type="application/json">{_json(data)}</script></div>'

    def _number(self, line: str) -> int:
        if line not in self._lines:
            self._lines[line] = len(self._lines)
            self._size += len(_json(line).encode()) + 1
        return self._lines[line]


def _json(data: object) -> str:
    return json.dumps(data, ensure_ascii=False, separators=(",", ":")).replace("</", "<\\/")


def deck_of(trace: Trace, widths: Sequence[int] = (WIDTH,)) -> Deck:
    """Draw every step of a trace."""
    deck, walkthrough = Deck("Step", widths), Walkthrough(trace)
    deck.add_row(map(walkthrough.screen, range(len(trace))), walkthrough.places)
    return deck


def export_html(trace: Trace, path: str | os.PathLike[str], title: str = "Step by step") -> None:
    """Save a walkthrough as one page that steps with buttons, arrow keys and clicks.

    Parameters
    ----------
    trace : Trace
        The result of any ``steps`` function.
    path : path-like
        The file to write, ending in ``.html``. One that exists is replaced.
    title : str
        The page's heading.

    Raises
    ------
    InputError
        If the page would be larger than 10 MB.
    """
    if not isinstance(trace, Trace):
        raise InputError(f"export_html takes a Trace, such as steps(problem), not a {type(trace).__name__}.")
    if not os.fspath(path).lower().endswith((".html", ".htm")):
        raise InputError(f"The name {os.fspath(path)!r} must end in .html.")
    page = PAGE.format(title=escape(title), style=DECK_STYLE, deck=deck_of(trace).html(), script=DECK_SCRIPT)
    write_whole(path, page.encode())
