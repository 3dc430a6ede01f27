"""What the algorithm reports."""

from dataclasses import dataclass

from ...teaching.run import Event


@dataclass(frozen=True)
class Limits(Event):
    """The most that each source may ship."""

    supply: list[float]


@dataclass(frozen=True)
class Targets(Event):
    """The least that each destination must receive."""

    demand: list[float]
