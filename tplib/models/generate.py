"""Random problems with numbers fit for hand calculation."""

from numbers import Integral
from typing import TypeVar, overload

import numpy as np
from scipy.special import ndtr

from ..core.checks import Data, Datum, check_size
from ..core.errors import InfeasibleError, InputError
from ..core.numbers import Array
from ..core.results import Front
from . import model_named
from .base import Problem

P = TypeVar("P", bound=Problem)

SEARCHED = 100  # routes; a larger table nearly always has a rich front, and is slow to solve again and again
RICH = 3  # points on a front


@overload
def random_problem(kind: type[P], m: int, n: int, seed: int | str | None = None) -> P: ...


@overload
def random_problem(kind: str, m: int, n: int, seed: int | str | None = None) -> Problem: ...


def random_problem(kind: type[Problem] | str, m: int, n: int, seed: int | str | None = None) -> Problem:
    """Make a feasible problem; the same arguments give the same problem.

    Costs, times and quantities are small whole numbers, and α is Φ(2), so that K = 2. For a model with
    several objectives and up to 100 routes, the draw is repeated in search of a front of three points.

    Parameters
    ----------
    kind : class or str
        A model, such as `RoutePreference`.
    m, n : int
        The numbers of sources and destinations.
    seed : int or str, optional
        A student's number or name will do.

    Returns
    -------
    Problem
        An instance of `kind`.

    Examples
    --------
    >>> len(random_problem("RoutePreference", 3, 3, seed=1).solve()) >= 3
    True
    """
    model = model_named(kind)
    for name, count in (("m", m), ("n", n)):
        if not isinstance(count, Integral) or count < 1:
            raise InputError(f"{name} is {count!r}; it must be a whole number, 1 or more.")
    check_size(m, n)
    rng = np.random.default_rng(None if seed is None else list(str(seed).encode()))
    best, most = None, 0
    for attempt in range(201):
        problem = draw_problem(model, m, n, rng)
        if m * n > SEARCHED:
            return problem
        try:
            result = problem.solve()
        except InfeasibleError:
            continue
        points = len(result) if isinstance(result, Front) else RICH
        if points > most:
            best, most = problem, points
        patience = 60 if most > 1 else 200  # the smallest tables cannot have a rich front
        if most >= RICH or attempt >= patience:
            break
    if best is None:
        raise InfeasibleError(f"No feasible {model.__name__} of {m} × {n} was drawn; try another size.")
    return best


def without_surplus(problem: P) -> P:
    """Add the spare supply to the least demand, so that a hand calculation needs no dummy."""
    supply, demand = map(np.array, problem.margins())
    demand[demand.argmin()] += supply.sum() - demand.sum()
    return problem.replace(demand=demand)


def draw_problem(model: type[P], m: int, n: int, rng: np.random.Generator) -> P:
    """Make one draw, which may be dull or even have no plan."""
    kinds = model.kinds()
    data: dict[str, Data] = _margins(rng, kinds, m, n)
    data |= {name: _draw(rng, kind, m, n) for name, kind in kinds.items() if name not in data}
    return model(**{name: data[name] for name in kinds})


def _draw(rng: np.random.Generator, kind: Datum, m: int, n: int) -> Array | float:
    if kind.role in ("alpha", "level"):
        return ndtr(2) if kind.role == "alpha" else 0.9
    shape = kind.shape(m, n)
    if kind.role == "preference":
        return rng.integers(3, 11, shape) / 10
    return rng.integers(1, 5, shape) / 2 if kind.role == "spread" else rng.integers(2, 20, shape)


def _margins(rng: np.random.Generator, kinds: dict[str, Datum], m: int, n: int) -> dict[str, Array]:
    """Draw quantities for which a plan exists when all routes are open."""

    def split(total: int, count: int) -> Array:
        return 1 + rng.multinomial(total - count, rng.dirichlet(np.full(count, 4)))

    total = int(rng.integers(4, 8)) * max(m, n)
    supply, demand = split(total + int(rng.integers(total // 4, total)), m), split(total, n)
    if "demand_range" in kinds:  # full satisfaction is out of reach, and some satisfaction is not
        supply = split(total + max(m, n), m)
        return {
            "supply_range": np.column_stack([np.maximum(supply - rng.integers(1, 4, m), 0), supply + 2]),
            "demand_range": np.column_stack([demand - 1, demand + rng.integers(1, 4, n)]),
        }
    if "supply_range" in kinds:
        low = np.minimum(split(total // 2, m), supply)
        return {"supply_range": np.column_stack([low, supply]), "demand": demand}
    if "supply_sd" in kinds:  # room for the safety margins, each under 3
        return {"supply": 5 * supply + 5, "demand": 4 * demand}
    scale = 1 if kinds["supply"].whole else 5
    return {"supply": scale * supply, "demand": scale * demand}
