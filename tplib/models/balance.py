"""The textbook's dummy source or destination."""

from typing import TypeVar

import numpy as np

from ..flow.units import Units
from .base import Problem

P = TypeVar("P", bound=Problem)


def balanced(problem: P) -> P:
    """Add a dummy row or column, of cost or time 0, that makes supply and demand equal."""
    (name, table), *_ = problem.data().items()
    supply, demand = problem.margins()
    spare, short = Units(supply, demand), Units(demand, supply)
    if short.surplus:
        return problem.replace(
            **{name: np.pad(table, ((0, 1), (0, 0)))},
            supply=np.append(supply, short.gap),
            sources=_with_dummy(problem.sources),
        )
    if spare.surplus:
        return problem.replace(
            **{name: np.pad(table, ((0, 0), (0, 1)))},
            demand=np.append(demand, spare.gap),
            destinations=_with_dummy(problem.destinations),
        )
    return problem


def needs_dummy_source(problem: Problem) -> bool:
    """Tell whether supply is short in a model that `balanced` can mend."""
    return hasattr(problem, "balanced") and balanced(problem).shape[0] > problem.shape[0]


def _with_dummy(names: tuple[str, ...]) -> tuple[str, ...]:
    dummy = "Dummy"
    while dummy in names:
        dummy += "′"
    return (*names, dummy)
