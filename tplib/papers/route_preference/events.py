"""What the route-preference algorithm reports, besides its probes and rows."""

from dataclasses import dataclass

from ...teaching.run import Event


@dataclass(frozen=True)
class Sorted(Event):
    """The preferences μ and times c are in order, and the bounds p and q are known."""

    mu: list[float]
    c: list[float]
    p: int
    q: int


@dataclass(frozen=True)
class Survivors(Event):
    """The set B of pairs (u, k)."""

    B: list[tuple[int, int]]
