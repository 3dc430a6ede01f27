"""Tableaux and source code as cell outputs."""

import inspect
import keyword
import re
import textwrap
from collections.abc import Callable
from typing import Any

from ..core.results import Plan
from ..core.trace import Step, Tableau
from ..pictures.table import Table, as_text
from . import _tableau
from ._chart import BLUE, GREEN
from ._scenes import tableaux


class Shown:
    """Something that prints as text and has a richer form in a notebook."""

    def __init__(self, text: str, html: str) -> None:
        self._bundle = {"text/plain": text, "text/html": html}

    def __repr__(self) -> str:
        return self._bundle["text/plain"]

    def _repr_mimebundle_(self, **_: Any) -> dict[str, str]:
        return self._bundle


def tables_of(x: Any) -> list[Tableau]:
    """Return the tableaux of a problem, a plan or a step."""
    if isinstance(x, Step):
        return [x.state["tableau"]]
    return tableaux(x) if isinstance(x, Plan) else [x._tableau()]


def tableau(*items: Any) -> Shown:
    """Show problems, plans or steps side by side in the textbook's form.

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
        head, *rows = (
            [
                f"{box.left} [{box.middle}]" if box.left and box.middle else box.left or box.middle
                for box in row
            ]
            for row in _tableau.boxes(table)
        )
        texts.append(repr(Table(head, rows)))
        inner = _tableau.to_html(table, _tableau.widths(table))
        html += f'<div style="display:inline-block;vertical-align:top;margin:0 24px 8px 0">{inner}</div>'
    return Shown("\n\n".join(texts), html)


def source(*functions: Callable[..., Any]) -> Shown:
    """Show the code of functions, as it is in the package."""
    code = "\n".join(textwrap.dedent(inspect.getsource(function)) for function in functions)
    styles = ["", f"color:{GREEN}", f"color:{BLUE};font-weight:bold"]  # these read in both themes
    parts = re.split(rf"(\"\"\"(?s:.*?)\"\"\"|\".*?\"|#.*)|\b({'|'.join(keyword.kwlist)})\b", code)
    html = "".join(
        f'<span style="{styles[k % 3]}">{as_text(part)}</span>' for k, part in enumerate(parts) if part
    )
    return Shown(code, f'<pre style="font-size:12px;line-height:16px;margin:4px 0">{html}</pre>')
