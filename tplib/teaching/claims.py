"""Holding a printed value against a computed one."""

from collections.abc import Iterable
from typing import Any, NamedTuple

from ..core.numbers import show
from ..picture_data.table import Table


class Claim(NamedTuple):
    """One row of a reproduction table."""

    where: str
    printed: Any
    computed: Any
    verdict: str


def claim(where: str, printed: Any, computed: Any, if_different: str = "") -> Claim:
    """Compare two values to seven digits. The verdict is "agrees", or begins with "differs"."""
    same = show(printed) == show(computed)
    return Claim(where, printed, computed, "agrees" if same else f"differs: {if_different}".rstrip(": "))


def claims(rows: Iterable[Claim]) -> Table:
    """Return the reproduction table."""
    return Table(Claim._fields, rows)
