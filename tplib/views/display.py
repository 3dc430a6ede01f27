"""Tableaux and source code as cell outputs."""

import ast
import inspect
import textwrap
from collections.abc import Callable

from pygments import lex
from pygments.lexers import PythonLexer
from pygments.token import Comment, Keyword, Operator, String

from ..core.errors import InputError
from ..core.results import Front, Plan
from ..models import Problem
from ..picture_data.table import Table
from ..picture_data.tableau import Tableau, tableau_of, tableaux_of
from ..picture_data.text import as_text
from ..teaching.trace import Step
from .boxes import Box, boxes, sizes_for
from .tableau_layout import to_html

MOST_PLANS = 12
# Inline styles from the theme's own variables: they follow the dark theme, and survive in an untrusted notebook.
_COLOURS = {
    Keyword: "color:var(--jp-mirror-editor-keyword-color,#008000);font-weight:bold",
    Operator.Word: "color:var(--jp-mirror-editor-keyword-color,#008000);font-weight:bold",
    String: "color:var(--jp-mirror-editor-string-color,#ba2121)",
    Comment: "color:var(--jp-mirror-editor-comment-color,#408080);font-style:italic",
}

Tabular = Problem | Plan | Front | Step


class Shown:
    """Something that prints as text and has a richer form in a notebook."""

    def __init__(self, text: str, html: str) -> None:
        self._bundle = {"text/plain": text, "text/html": html}

    def __repr__(self) -> str:
        return self._bundle["text/plain"]

    def _repr_mimebundle_(self, **_: object) -> dict[str, str]:
        return self._bundle


def tables_of(x: Tabular) -> list[Tableau]:
    """Return the tableaux of a problem, a plan, each plan of a front, or a step."""
    if isinstance(x, Step):
        return [x.state["tableau"]]
    if isinstance(x, Plan):
        return tableaux_of(x)
    if isinstance(x, Problem):
        return [tableau_of(x)]
    if not isinstance(x, Front) or not x:
        raise InputError(f"Pass a problem, a plan, a front or one step such as trace[0], not {x!r:.40}.")
    if len(x) > MOST_PLANS:
        raise InputError(f"This front has {len(x):,} plans. Pass some of them, as in front[0] or front[-1].")
    return [table for plan in x for table in tableaux_of(plan)]


def tableau(*items: Tabular) -> Shown:
    """Show tables side by side in the textbook's form.

    Parameters
    ----------
    *items : problem, Plan, Front or Step
        A front shows each of its plans, up to 12.

    Returns
    -------
    An object that a notebook shows as HTML, and ``print`` as text.

    Examples
    --------
    >>> from tplib import MinCost
    >>> tableau(MinCost([[4, 6], [5, 3]], [30, 20], [25, 25]).solve())
            D1      D2      supply
    S1      4 [25]  6 [5]   30
    S2      5       3 [20]  20
    demand  25      25
    """
    texts, html = [], ""
    for table in (table for item in items for table in tables_of(item)):
        rows = [[_as_words(box) for box in line] for line in boxes(table)]
        texts.append(repr(Table(rows[0], rows[1:])))
        m, n = table.corner.shape
        row = 42 if table.second_corner is None else 54  # or "10" beside "0.85" reads as one number
        inner = to_html(table, sizes_for([table], min(130 + 56 * n, 820), 90 + row * m, 820), is_live=False)
        html += f'<div style="display:inline-block;vertical-align:top;margin:0 24px 8px 0">{inner}</div>'
    return Shown("\n\n".join(texts), html)


def _as_words(box: Box) -> str:
    """Write a route as "corner [shipment] (second corner)"."""
    if not box.is_route:
        return box.middle
    parts = box.left, box.middle and f"[{box.middle}]", box.right and f"({box.right})"
    return " ".join(filter(None, parts))


def source(*functions: Callable[..., object]) -> Shown:
    """Show the code of functions as it is in the package, with each docstring's examples left out.

    Parameters
    ----------
    *functions : callable
        Any functions whose source Python can find.

    Returns
    -------
    An object that a notebook shows as HTML, and ``print`` as text.
    """
    code = "\n\n".join(
        _without_examples(textwrap.dedent(inspect.getsource(function))) for function in functions
    )
    html = ""
    for token, words in lex(code, PythonLexer()):
        style = next((style for kind, style in _COLOURS.items() if token in kind), "")
        html += f'<span style="{style}">{as_text(words)}</span>' if style else as_text(words)
    return Shown(
        code, f'<pre style="font-size:13px;line-height:17px;margin:4px 0;white-space:pre-wrap">{html}</pre>'
    )


def _without_examples(code: str) -> str:
    """Shorten a NumPy-style docstring to its summary and its parameters, so that the code is what one sees."""
    try:
        function = ast.parse(code).body[0]
    except SyntaxError:  # a lambda in the middle of a statement
        return code
    if not isinstance(function, ast.FunctionDef) or not ast.get_docstring(function):
        return code
    lines, docstring = code.splitlines(keepends=True), function.body[0]
    for number in range(docstring.lineno, docstring.end_lineno or 0):
        if lines[number].strip() == "Examples":
            return "".join([*lines[: number - 1], '    """\n', *lines[docstring.end_lineno :]])
    return code
