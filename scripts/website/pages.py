"""Executed notebooks as HTML pages. Maths becomes MathML, which browsers draw by themselves."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from html import escape
from pathlib import Path
from typing import Self

from latex2mathml.converter import convert
from nbconvert.filters.markdown_mistune import IPythonRenderer, MarkdownWithMath
from nbformat import NotebookNode
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import PythonLexer

ARCHIVE, PACKAGE = "tplib-course.zip", "tplib-source.zip"
SCRIPT = Path(__file__).with_name("site.js").read_text("utf-8")
STYLE = Path(__file__).with_name("site.css").read_text("utf-8") + HtmlFormatter().get_style_defs(".highlight")
PAGE = """<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="site.css">
<script defer src="site.js"></script>
{body}
</html>
"""
FRONT = """<main>
<h1>The transportation problem under time limits, chance and fuzziness</h1>
<p>A course on five papers. These pages need nothing installed: step through every algorithm, click the points
of a front, and move α. To make the algorithms' moves yourself, edit the tables and have your answers checked,
<a href="#install">install the course</a>.</p>
<h2>Map of the course</h2>
<ol class="course">
{cards}
</ol>
<h2 id="install">Install the course</h2>
<p>You need Python 3.11 or later. Download <a download href="{package}">{package}</a>, and run these in the
folder where you saved it:</p>
<div class="highlight"><pre>python3 -m venv tplib-env
tplib-env/bin/pip install {package}
tplib-env/bin/tplib lab</pre></div>
<p>The last line copies the lessons and their data to <code>tplib-course</code>, and opens the first. Run it
again to come back to your work. On Windows, where this is untried, write <code>py</code> for
<code>python3</code> and <code>tplib-env\\Scripts\\</code> for <code>tplib-env/bin/</code>.</p>
<p>If you have tplib already, you need only <a download href="{archive}">the notebooks and their data</a>.</p>
</main>"""


class Renderer(IPythonRenderer):
    """Jupyter's Markdown, with its maths converted and its links turned to the pages."""

    def inline_math(self, body: str) -> str:
        return mathml(body, "inline")

    def block_math(self, body: str) -> str:
        return f'<span class="formula">{mathml(body, "block")}</span>'

    def latex_environment(self, name: str, body: str) -> str:
        return self.block_math(f"\\begin{{{name}}}{body}\\end{{{name}}}")

    def link(self, text: str, url: str, title: str | None = None) -> str:
        return super().link(text, re.sub(r"^(\w+)\.ipynb", r"\1.html", url), title)


def mathml(latex: str, display: str) -> str:
    latex = latex.replace("{aligned}", "{align*}")
    # The converter can enlarge only plain brackets.
    latex = re.sub(r"\\[bB]igg?[lr]?(?=\\[^a-z]|\\[lr](floor|ceil))", "", latex)
    latex = re.sub(r"\\(iff|implies)\b", r"\\;\\\1\\;", latex)
    latex = re.sub(r"\\tag\{(.*?)\}", r"\\qquad\\text{(\1)}", latex)
    return convert(latex, display=display).replace(' xmlns="http://www.w3.org/1998/Math/MathML"', "")


def markdown(source: str) -> str:
    # On a page there is no menu to run the cells from.
    source = re.sub(r"Choose \*\*Run ▸ Run All Cells\*\*.*", "", source)
    html = MarkdownWithMath(renderer=Renderer(escape=False)).render(source)
    # A browser would break the line between a formula and the stop after it.
    return re.sub(
        r'<math display="inline">(?:(?!</math>).)*</math>[.,;:?)]',
        r'<span class="unbroken">\g<0></span>',
        html,
    )


@dataclass
class Entry:
    """What the map of the course says of a lesson, taken from its opening."""

    name: str
    title: str
    summary: str
    has_lecture: bool
    has_data: bool

    @classmethod
    def of(cls, name: str, notebook: NotebookNode) -> Self:
        opening = "\n\n".join(cell.source for cell in notebook.cells[:2] if cell.cell_type == "markdown")
        title, *paragraphs = opening.split("\n\n")
        aims = [words for words in paragraphs if "**You will learn**" in words] or paragraphs[:1]
        needs = re.findall(r"\*\*You need\*\*.*?(?=\n\n|\Z)", opening, re.DOTALL)
        summary = [words.split("**You need**")[0] for words in aims] + needs
        return cls(
            name,
            title.splitlines()[0].lstrip("# "),
            markdown("\n\n".join(summary)),
            has_lecture=any(slide_type(cell) in ("slide", "subslide") for cell in notebook.cells),
            has_data=any(re.search("[\"']data[\"'/]", cell.source) for cell in notebook.cells),
        )

    @property
    def lecture(self) -> str:
        return f"{self.name}.slides.html"

    def lecture_link(self) -> str:
        return f'<a href="{self.lecture}">Slides</a>' if self.has_lecture else ""

    def link(self, words: str = "{}") -> str:
        return f'<a href="{self.name}.html">{words.format(escape(self.title))}</a>'


def front_page(entries: Sequence[Entry]) -> str:
    cards = "\n".join(
        f"<li><h3>{entry.link()}</h3>{entry.summary}<p>{entry.lecture_link()}</p></li>" for entry in entries
    )
    return PAGE.format(
        title="tplib: the course", body=FRONT.format(archive=ARCHIVE, package=PACKAGE, cards=cards)
    )


def lesson_page(notebook: NotebookNode, entries: Sequence[Entry], place: int) -> str:
    entry = entries[place]
    links = ['<a href="index.html">Map of the course</a>']
    if place > 0:
        links.append(entries[place - 1].link("← {}"))
    if place + 1 < len(entries):
        links.append(entries[place + 1].link("{} →"))
    if entry.has_data:
        links.append(
            f'<a download href="{ARCHIVE}">Download the notebooks, with the data that this one reads</a>'
        )
    else:
        links.append(f'<a download href="{entry.name}.ipynb">Download this notebook</a>')
    links.append(entry.lecture_link())
    cells = "\n".join(map(cell_html, notebook.cells))
    above, below = (
        f'<nav class="pages" aria-label="Pages, {at}">{"".join(links)}</nav>' for at in ("top", "end")
    )
    return PAGE.format(title=escape(entry.title), body=f"{above}\n<main>\n{cells}\n</main>\n{below}")


def cell_html(cell: NotebookNode) -> str:
    if cell.cell_type == "markdown":
        return f'<div class="prose">{markdown(cell.source)}</div>'
    source = highlight(cell.source, PythonLexer(), HtmlFormatter())
    if is_source_hidden(cell):
        source = f'<details class="folded-code"><summary>Code</summary>{source}</details>'
    return source + outputs_html(cell)


def slide_type(cell: NotebookNode) -> str:
    return cell.metadata.get("slideshow", {}).get("slide_type", "-")


def is_source_hidden(cell: NotebookNode) -> bool:
    return cell.metadata.get("jupyter", {}).get("source_hidden", False)


def outputs_html(cell: NotebookNode) -> str:
    return "".join(f'<div class="output">{output_html(output)}</div>' for output in cell.get("outputs", ()))


def output_html(output: NotebookNode) -> str:
    data = output.get("data", {})
    if "text/html" in data:
        return data["text/html"]
    if "image/png" in data:
        size = output.metadata.get("image/png", {})  # given for a figure of twice the resolution
        sizes = "".join(f' {side}="{size[side]}"' for side in ("width", "height") if side in size)
        picture = data["image/png"].strip()
        return f'<img alt="The figure that this cell draws"{sizes} src="data:image/png;base64,{picture}">'
    if "text/markdown" in data:
        return markdown(data["text/markdown"])
    return f"<pre>{escape(data.get('text/plain') or output.get('text', ''))}</pre>"
