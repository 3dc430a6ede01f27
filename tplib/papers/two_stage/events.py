"""What the three methods report."""

from dataclasses import dataclass
from typing import TypeAlias

from ...core.numbers import Array
from ...core.results import Plan
from ...teaching.run import Event

Pair: TypeAlias = tuple[float, float]  # (T₁, T₂)


@dataclass(frozen=True)
class Subproblem(Event):
    """A solved subproblem. Stages are 0 and 1; `plan` is None if it has none."""

    weighted: tuple[int, ...]  # the stages that it makes quick
    below: Pair  # a strict time limit for each stage
    is_open: Array
    plan: Plan | None
    flow: Array | None  # on the expanded table

    @property
    def pair(self) -> Pair | None:
        """The times of the plan's two stages, if there is a plan."""
        return (self.plan.point[0], self.plan.point[1]) if self.plan else None


@dataclass(frozen=True)
class Squeezed(Event):
    """The two-way method has forced `stage` below a limit. At the start there is none."""

    stage: int
    solved: Subproblem


@dataclass(frozen=True)
class Tightened(Event):
    """The two-way method has made `stage` as quick as it can be, without slowing the `pair` in hand."""

    stage: int
    pair: Pair
    solved: Subproblem
