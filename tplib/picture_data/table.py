"""A small table that prints as text and shows as HTML."""

from collections.abc import Iterable, Sequence
from typing import Any

from ..core.numbers import show
from .text import as_text


class Table(Sequence[Any]):
    """Rows under headings.

    Parameters
    ----------
    columns : sequence of str
        The headings.
    rows : iterable of sequences
        One value per heading in each.

    Examples
    --------
    >>> Table(["route", "time"], [("A → X", 0.1 + 0.2)])
    route  time
    A → X  0.3
    """

    def __init__(self, columns: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
        self.columns = tuple(columns)
        self._rows = tuple(rows)

    def __getitem__(self, index: Any) -> Any:
        return self._rows[index]

    def __len__(self) -> int:
        return len(self._rows)

    def __repr__(self) -> str:
        lines = [[show(value) for value in row] for row in (self.columns, *self)]
        widths = [max(map(len, column)) for column in zip(*lines)]
        return "\n".join("  ".join(map(str.ljust, line, widths)).rstrip() for line in lines)

    def _repr_html_(self) -> str:
        def line(tag: str, row: Sequence[Any]) -> str:
            style = 'style="text-align:left;padding:3px 10px;max-width:none"'
            return "<tr>" + "".join(f"<{tag} {style}>{as_text(value)}</{tag}>" for value in row) + "</tr>"

        body = "".join(line("td", row) for row in self)
        return (
            '<table class="mathjax_ignore" style="font-size:14px;table-layout:auto">'
            f"<thead>{line('th', self.columns)}</thead><tbody>{body}</tbody></table>"
        )
