"""What Algorithm 2 reports, besides its probes and rows."""

from dataclasses import dataclass
from fractions import Fraction

from ...core.numbers import Array
from ...core.results import Plan
from ...teaching.run import Event


@dataclass(frozen=True)
class Levels(Event):
    """The levels μ are listed. Demand outgrows supply above μ̄, and the first h levels remain."""

    mu: list[Fraction]
    c: list[float]
    mu_bar: Fraction
    h: int


@dataclass(frozen=True)
class Rounded(Event):
    """The whole supplies and demands of level u."""

    u: int
    supply: Array
    demand: Array


@dataclass(frozen=True)
class Updated(Event):
    """NDT, after the plan f(u) has been considered."""

    u: int
    plan: Plan
    NDT: list[Plan]
