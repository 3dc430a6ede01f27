"""What the layer method reports, besides its probes."""

from dataclasses import dataclass

from ...core.results import Front, Plan
from ...teaching.run import Event


@dataclass(frozen=True)
class Floors(Event):
    """The preferences and the times are in order."""

    floors: list[float]
    c: list[float]


@dataclass(frozen=True)
class Layer(Event):
    """The (time, satisfaction) front of the u-th floor. Its quickest plan is in column k."""

    u: int
    k: int
    plans: list[Plan]


@dataclass(frozen=True)
class Filtered(Event):
    """The candidates that no other dominates."""

    front: Front
