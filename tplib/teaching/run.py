"""How an algorithm talks to the outside: it reports events, and hands over its choices."""

from dataclasses import dataclass
from typing import Generic, TypeVar

T = TypeVar("T")


class Event:
    """Something that an algorithm has done. Each kind is a frozen dataclass in its topic's ``events.py``."""


@dataclass(frozen=True)
class Choice(Event, Generic[T]):
    """A point where the rule allows several moves. `default` follows the course's tie rules."""

    default: T


class Run:
    """What an algorithm is handed. This one hears nothing and takes every default.

    Subclass it to watch an algorithm, or to make its choices.
    """

    def report(self, event: Event) -> None:
        """Hear what the algorithm has just done."""

    def choose(self, choice: Choice[T]) -> T:
        """Return one of the moves that the rule allows."""
        return choice.default


QUIET = Run()
