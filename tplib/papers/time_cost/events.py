"""What the algorithm reports."""

from dataclasses import dataclass

from ...core.results import Plan
from ...teaching.run import Event


@dataclass(frozen=True)
class Tried(Event):
    """`plan` is a cheapest within the limit. It is kept unless it costs no less than the last one kept."""

    limit: float
    plan: Plan
    is_kept: bool
