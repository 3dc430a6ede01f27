"""What the augmenting-path method reports, and where it leaves a choice."""

from dataclasses import dataclass

from ...marking.exact import Exact
from ...picture_data.refs import Cell
from ...teaching.run import Choice, Event


@dataclass(frozen=True)
class PickPath(Choice[list[Cell]]):
    """Any augmenting path will do. The default is a shortest, and empty if there is none."""


@dataclass(frozen=True)
class Augmented(Event):
    """An amount has gone along a path; `left` and `needed` are what remains of the margins."""

    path: list[Cell]
    amount: Exact
    flow: dict[Cell, Exact]
    left: list[Exact]
    needed: list[Exact]
