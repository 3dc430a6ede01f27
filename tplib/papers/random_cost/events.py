"""What the random-cost algorithm reports, and where it leaves a choice."""

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from ...core.numbers import Array, just_above, nearest_float
from ...core.results import Plan
from ...flow.frontier import Vertex
from ...teaching.run import Choice, Event


class Gap(NamedTuple):
    """Two neighbouring vertices. The left one has the smaller mean, and the right the smaller variance."""

    left: Vertex
    right: Vertex

    @property
    def rise(self) -> float:
        """How much the mean grows from left to right."""
        return nearest_float(self.right.mean - self.left.mean)

    @property
    def fall(self) -> float:
        """How much the variance drops from left to right."""
        return nearest_float(self.left.variance - self.right.variance)

    @property
    def is_visible(self) -> bool:
        """Whether the ends differ in mean and in variance by more than 0.1 + 0.2 does from 0.3."""
        pairs = (self.left.mean, self.right.mean), (self.right.variance, self.left.variance)
        return all(just_above(nearest_float(low)) < high for low, high in pairs)

    @property
    def digits(self) -> int:
        """With how many digits to write the ends, so that four are left when one is taken from the other."""
        pairs = (self.left.mean, self.right.mean), (self.left.variance, self.right.variance)
        ratio = max((abs(one / (one - other)) for one, other in pairs if one != other), default=1)
        return 4 + math.ceil(math.log10(min(max(ratio, 10), 1e11)))

    def tie(self, K: float) -> float:
        """Return the R at which the ends cost the same in Pᴿ."""
        left, right = self
        return nearest_float(Fraction(K) * (left.variance - right.variance) / (right.mean - left.mean))


@dataclass(frozen=True)
class Level(Event):
    """Level k opens the routes of preference `floor` or more."""

    k: int
    floor: float
    is_open: Array


@dataclass(frozen=True)
class End(Event):
    """An end of the frontier: the optimum at R = ∞ or at R = 0."""

    R: float
    vertex: Vertex


@dataclass(frozen=True)
class Searched(Event):
    """Pᴿ has been solved for the R at which a gap's ends tie. The vertex is new if it beats them."""

    gap: Gap
    vertex: Vertex
    is_new: bool


@dataclass(frozen=True)
class Skipped(Event):
    """Nothing in a gap's triangle can beat the best budget so far."""

    gap: Gap


@dataclass(frozen=True)
class PickBest(Choice[Vertex]):
    """Which of the `allowed` vertices, all of the least budget, is taken."""

    allowed: list[Vertex]


@dataclass(frozen=True)
class LevelSolved(Event):
    """f(k) is known, and NDT is up to date."""

    k: int
    plan: Plan
    NDT: list[Plan]


@dataclass(frozen=True)
class LevelFailed(Event):
    """Level k has no plan."""

    k: int
