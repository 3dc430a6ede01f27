"""A lecture from a notebook whose cells carry Jupyter's slideshow metadata.

nbconvert's slides fetch reveal.js and MathJax from the network, and cut off a slide that is too full. These
are drawn with the site's own maths and steppers, and each is scaled to fit.
"""

import re
from dataclasses import dataclass, field
from html import escape
from pathlib import Path

from nbformat import NotebookNode

from .pages import PAGE, Entry, cell_html, is_source_hidden, outputs_html, slide_type

STYLE = Path(__file__).with_name("slides.css").read_text("utf-8")
SCRIPT = Path(__file__).with_name("slides.js").read_text("utf-8")
LECTURE = """<main class="lecture">
<div class="stage">
{slides}
</div>
<aside class="shown-notes" aria-label="Notes" hidden></aside>
<nav aria-label="Slides">
<a href="{name}.html">The lesson</a>
<span>← → change the slide, and ↑ ↓ step a stepper</span>
<button name="notes">Notes (N)</button><button name="speaker">Speaker's window (S)</button>
<button name="full">Full screen (F)</button>
<button name="earlier" aria-label="Slide before">‹</button><output></output>
<button name="later" aria-label="Slide after">›</button>
</nav>
</main>"""


@dataclass
class Slide:
    """The HTML of what the room sees, and of what the speaker reads."""

    shown: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def html(self) -> str:
        shown, notes = "\n".join(self.shown), "\n".join(self.notes)
        return f'<section class="slide" hidden><div>{shown}</div><aside hidden>{notes}</aside></section>'


def slides_of(notebook: NotebookNode) -> list[Slide]:
    """Group the cells. As in Jupyter, one without a type stays on the slide before it; so does a fragment."""
    slides = [Slide()]
    for cell in notebook.cells:
        kind = slide_type(cell)
        if kind in ("slide", "subslide") and slides[-1].shown:
            slides.append(Slide())
        if kind == "notes":
            slides[-1].notes.append(shown_html(cell))
        elif kind != "skip" and (html := shown_html(cell)):
            slides[-1].shown.append(html)
    slides = [slide for slide in slides if slide.shown]
    heading = ""
    for slide in slides:  # one that has no heading repeats the last
        headings = re.findall(r"<h[1-4]\b[^>]*>(.*?)</h[1-4]>", "".join(slide.shown))
        if heading and not headings:
            slide.shown.insert(0, f"<h2>{heading}</h2>")
        heading = headings[-1] if headings else heading
    return slides


def shown_html(cell: NotebookNode) -> str:
    """Leave out the code that only draws a picture or opens a widget."""
    outputs = outputs_html(cell)
    only_shows = re.search("<img|tplib-deck|tplib-panel", outputs) and "def " not in cell.source
    is_mere_means = cell.cell_type == "code" and (is_source_hidden(cell) or only_shows)
    return outputs if is_mere_means else cell_html(cell)


def lecture_page(notebook: NotebookNode, entry: Entry) -> str:
    slides = "\n".join(slide.html() for slide in slides_of(notebook))
    return PAGE.format(title=escape(entry.title), body=LECTURE.format(slides=slides, name=entry.name))
