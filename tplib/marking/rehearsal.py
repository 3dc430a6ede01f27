"""Trying an exercise out before it is set: on these numbers, would a usual mistake go unnoticed?"""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_is_rehearsal = ContextVar("is_rehearsal", default=False)


class Pointless(Exception):
    """A student could miss the exercise's point, and still give the right answer."""


@contextmanager
def rehearsal() -> Iterator[None]:
    """Let `needs` raise. Otherwise it is silent, since a checker must mark any question that it is given."""
    token = _is_rehearsal.set(True)
    try:
        yield
    finally:
        _is_rehearsal.reset(token)


def needs(holds: object, what: str) -> None:
    """State something without which the exercise has no point."""
    if not holds and _is_rehearsal.get():
        raise Pointless(what)
