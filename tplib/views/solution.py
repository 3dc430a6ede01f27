"""A worked solution for paper, in black and white: as HTML for A4, or as LaTeX."""

import os
import re
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ..core.errors import InputError
from ..core.files import write_whole
from ..core.numbers import show
from ..picture_data.tableau import Tableau, cells_of
from ..picture_data.text import escaped
from ..teaching.story import story_of
from ..teaching.trace import Step, Trace
from .latex import latex

MOST_TABLEAUX, MOST_ROWS, MOST_COLUMNS = 200, 16, 13  # 13 is a dozen destinations and a dummy

HTML = """<!doctype html>
<html lang="en">
<meta charset="utf-8">
<title>{title}</title>
<style>
@page {{ size: A4; margin: 18mm; }}
body {{ font: 10pt/1.3 serif; color: #000; background: #fff; }}
body {{ max-width: 174mm; margin: auto; overflow-wrap: break-word; }}
h1 {{ font-size: 16pt; }}
h2 {{ font-size: 12pt; margin: 14pt 0 4pt; break-after: avoid; }}
p {{ margin: 3pt 0; }}
p span {{ display: inline-block; }}
figure {{ margin: 4pt 0; break-inside: avoid; }}
figcaption {{ font-size: 9pt; text-align: center; }}
table {{ border-collapse: collapse; margin: 3pt auto; text-align: center; }}
th {{ font-weight: normal; padding: 2pt 3pt; max-width: min(35mm, 167mm / var(--columns) - 2.5mm); }}
th:first-child {{ max-width: min(35mm, 200mm / var(--columns)); }}
td {{ border: 1px solid; padding: 1pt 3pt; width: 16mm; white-space: nowrap; }}
td div {{ min-height: 1.15em; line-height: 1.15; }}
.top, .bottom {{ font-size: 85%; text-align: left; }}
.bottom {{ font-style: italic; text-align: right; }}
.marked {{ outline: 2px solid; outline-offset: -3px; }}
.wide {{ font-size: 7.5pt; }}
.wide td, .wide th {{ padding: 1pt; }}
</style>
<h1>{title}</h1>
{body}
</html>
"""

LATEX = r"""\documentclass[a4paper,10pt]{article}
\usepackage[margin=18mm]{geometry}
\usepackage{array,graphicx}
\setlength{\parindent}{0pt}
\setlength{\parskip}{3pt}
\setlength{\fboxsep}{1pt}
\raggedright
\newlength{\cellwidth}
\newsavebox{\tableau}
%% A cell's top corner, shipment and bottom corner.
\newcommand{\route}[3]{\begin{tabular}{@{}c@{}}\makebox[\cellwidth][l]{\footnotesize #1}\\[-2pt]
  \strut\textbf{#2}\\[-2pt]\makebox[\cellwidth][r]{\footnotesize\itshape #3}\end{tabular}}
%% Shrinks a tableau that is wider than the page.
\newcommand{\fitted}[1]{\sbox{\tableau}{#1}%%
  \ifdim\wd\tableau>\linewidth\resizebox{\linewidth}{!}{\usebox{\tableau}}\else\usebox{\tableau}\fi}
\begin{document}
\section*{%s}
%s
\end{document}
"""


class _Route(NamedTuple):
    top: str
    shipment: str
    bottom: str
    is_marked: bool


_Rows = list[list[str | _Route]]


def _route(table: Tableau, cell: tuple[int, int]) -> _Route:
    digits = max(table.digits - 2, 4)
    top = show(table.corner[cell], digits) if np.isfinite(table.corner[cell]) else "M"
    if top == "M" and table.corner_names[0] == "profit":
        top = "−M"
    if table.spread is not None and np.isfinite(table.corner[cell]):
        top += f"±{show(table.spread[cell], digits)}"
    shipment = show(table.shipped(cell), table.digits) if table.shipped(cell) else ""
    if not shipment and not table.is_open[cell]:
        shipment = "×"
    if cell in table.zeros:
        shipment = "ε"
    signed = list(table.loop or table.path)
    if cell in signed:
        shipment += f" ({'+−'[signed.index(cell) % 2]})"
    bottom = "" if table.second_corner is None else show(table.second_corner[cell], digits)
    return _Route(top, shipment, "" if bottom == "inf" else bottom, cell in table.marked)


def _rows(table: Tableau) -> _Rows:
    """Lay a tableau out, with marks that need no colour."""
    sources, destinations = (
        [f"{name} *" if place in short else name for place, name in enumerate(names)]
        for names, short in zip((table.sources, table.destinations), table.short)
    )
    rows: _Rows = [["", *destinations, table.margin_names[0]]]
    for i, name in enumerate(sources):
        routes = [_route(table, (i, j)) for j in range(len(destinations))]
        rows.append([name, *routes, show(table.supply[i], table.digits)])
    rows.append([table.margin_names[1], *(show(amount, table.digits) for amount in table.demand), ""])
    if table.extra_margin:
        right_name, right, below_name, below = table.extra_margin
        for row, value in zip(rows, [right_name, *right, ""]):
            row.append(show(value, table.digits))
        rows.append([below_name, *(show(value, table.digits) for value in below), "", ""])
    return rows


def _key(table: Tableau) -> str:
    top, bottom = table.corner_names
    notes = {
        table.title: table.title,
        f"top left: {top}": top,
        f"bottom right: {bottom}": bottom and table.second_corner is not None,
        "ε: a basic zero": table.zeros,
        "(+) gains, (−) loses": table.loop or table.path,
        "×: closed": not all(map(table.shipped, cells_of(~table.is_open))),
        f"boxed: {table.marked_name or 'the cell picked'}": table.marked,
        "*: a short set, and its sources": len(table.short[1]),
    }
    return "; ".join(note for note, applies in notes.items() if applies)


def _html_tableau(table: Tableau) -> str:
    def entry(item: str | _Route) -> str:
        if isinstance(item, str):
            return f"<th>{escaped(item)}</th>"
        top, shipment, bottom = map(escaped, item[:3])
        parts = f'<div class="top">{top}</div><div><b>{shipment}</b></div><div class="bottom">{bottom}</div>'
        return f'<td class="marked">{parts}</td>' if item.is_marked else f"<td>{parts}</td>"

    rows = _rows(table)
    body = "\n".join(f"<tr>{''.join(map(entry, row))}</tr>" for row in rows)
    size = "wide" if len(table.destinations) > 6 else ""
    grid = f'<table class="{size}" style="--columns:{len(table.destinations) + 2}">\n{body}\n</table>'
    return f"<figure>{grid}<figcaption>{escaped(_key(table))}</figcaption></figure>"


def _latex_tableau(table: Tableau) -> str:
    def entry(item: str | _Route) -> str:
        if isinstance(item, str):
            name = rf"\parbox{{30mm}}{{\centering {latex(item)}}}" if len(item) > 20 else latex(item)
            return rf"\multicolumn{{1}}{{c}}{{{name}}}"
        top, shipment, bottom = map(latex, item[:3])
        shipment = rf"\fbox{{{shipment}}}" if item.is_marked else shipment
        return rf"\route{{{top}}}{{{shipment}}}{{{bottom}}}"

    rows, (m, n) = _rows(table), table.corner.shape
    letters = max(
        len(words) for row in rows for item in row if isinstance(item, _Route) for words in item[:3]
    )
    lines = []
    for number, row in enumerate(rows):
        entries = list(map(entry, row))
        if 1 <= number <= m:  # the name's cell draws the table's left edge
            entries[0] = entries[0].replace("{c}", "{c|}", 1)
        lines.append(" & ".join(entries) + r"\\" + (rf"\cline{{2-{n + 1}}}" if number <= m else ""))
    grid = "\n".join([rf"\begin{{tabular}}{{{'c|' * len(rows[0])}}}", *lines, r"\end{tabular}"])
    return (
        rf"\begin{{minipage}}{{\linewidth}}\centering\setlength{{\cellwidth}}{{{max(12, 2 * letters)}mm}}"
        f"\n\\fitted{{{grid}}}\\\\[3pt]\n{{\\footnotesize {latex(_key(table))}}}\n\\end{{minipage}}"
    )


def _unbroken(paragraph: str, escape: Callable[[str], str], box: str) -> str:
    """Escape a paragraph, and box each short item of a list, so that no line ends inside a sum."""
    items = re.split("(?<=;) ", paragraph)
    return " ".join(box % escape(item) if len(item) < 60 else escape(item) for item in items)


def _sections(trace: Trace) -> Sequence[tuple[Step, Tableau | None]]:
    """Return the steps to print, each with its tableau unless that is the one before."""
    if not isinstance(trace, Trace):
        raise InputError(
            f"A worked solution needs a Trace, such as steps(problem), not a {type(trace).__name__}."
        )
    story = story_of(trace)
    steps = story.on_paper() if story else trace
    tables = [step.state["tableau"] for step in steps]
    new = [None if table is last else table for table, last in zip(tables, [None, *tables])]
    count, (m, n) = sum(table is not None for table in new), max(table.corner.shape for table in tables)
    if count > MOST_TABLEAUX or m > MOST_ROWS or n > MOST_COLUMNS:
        raise InputError(
            f"This solution has {count:,} tableaux of {m} × {n}, and is too long for paper. The limits are "
            f"{MOST_TABLEAUX} tableaux, {MOST_ROWS} rows and {MOST_COLUMNS} columns. export_html takes more."
        )
    return list(zip(steps, new))


def solution_html(trace: Trace, title: str = "Worked solution") -> str:
    """Return the page that `export_solution` saves as HTML."""
    parts = []
    for step, table in _sections(trace):
        parts += [f"<h2>{escaped(step.heading)}</h2>", _html_tableau(table) if table else ""]
        parts += [f"<p>{_unbroken(line, escaped, '<span>%s</span>')}</p>" for line in step.why.splitlines()]
    return HTML.format(title=escaped(title), body="\n".join(parts))


def solution_latex(trace: Trace, title: str = "Worked solution") -> str:
    """Return the document that `export_solution` saves as LaTeX."""
    parts = []
    for step, table in _sections(trace):
        parts += [rf"\subsection*{{{latex(step.heading)}}}", _latex_tableau(table) if table else ""]
        parts += [_unbroken(line, latex, r"\mbox{%s}") for line in step.why.splitlines()]
    return LATEX % (latex(title), "\n\n".join(parts))


def export_solution(
    trace: Trace, path: str | os.PathLike[str], title: str = "Worked solution", overwrite: bool = False
) -> None:
    """Save a run for printing. The hand method gets one tableau for each round, with all its arithmetic.

    Parameters
    ----------
    trace : Trace
        The result of any ``steps`` function, or of a game.
    path : path-like
        The file to write: ``.html`` to print on A4 from a browser, or ``.tex`` for pdflatex. LaTeX's standard
        fonts have only the Latin alphabet, so use HTML for names in another.
    title : str
        The heading.
    overwrite : bool
        Replace the file if it exists.

    Raises
    ------
    InputError
        If the file exists or cannot be written, or there are more than 200 tableaux, 16 rows or 13 columns.
    """
    target = Path(path).expanduser()
    writers = {".html": solution_html, ".htm": solution_html, ".tex": solution_latex}
    if target.suffix.lower() not in writers:
        raise InputError(f"The name {os.fspath(path)!r} must end in .html or .tex.")
    text = writers[target.suffix.lower()](trace, str(title))
    if os.path.lexists(target) and not overwrite:
        raise InputError(f"{path} exists. Choose another name, or pass overwrite=True.")
    write_whole(target, text.encode())
