"""A row of panels with words around it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeAlias

from .chart import Chart
from .tableau import Tableau

Panel: TypeAlias = Tableau | Chart


@dataclass(frozen=True)
class Reply:
    """The row in which a question is answered."""

    key: str  # what has been typed is kept for as long as this stays the same
    boxes: Sequence[str] = ()
    buttons: Sequence[str] = ()
    note: str = ""


@dataclass
class Screen:
    """What a widget shows at one moment."""

    label: str
    words: str
    panels: Sequence[Panel] = ()
    outline: Sequence[tuple[str, str]] = ()  # the lines of an algorithm, each a label and a text
    line: int = -1  # the one that is lit
    is_warning: bool = False
    sizing: Sequence[Tableau] = ()  # tableaux that will take the first one's place, and need room too
    remark: tuple[bool | None, str] | None = None  # stands above the words: right, wrong or neither
    height: int = 350  # the most that the panels can use
    reply: Reply | None = None
