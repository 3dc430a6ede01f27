"""Checkers for flows, augmenting paths and cuts. Each uses a problem's open routes, and ignores their times."""

from collections.abc import Sequence

import numpy as np

from ...core.errors import InputError
from ...core.numbers import Array, at_most, listing, show, show_distinct
from ...marking.answers import EPSILON, array, items, numbers
from ...marking.exact import exact, written
from ...marking.slips import match
from ...marking.trials import Case, run
from ...marking.verdict import Wrong, as_set, checker, require
from ...models import Bottleneck
from ...picture_data.refs import Cell
from ...picture_data.tableau import cells_of, tableau_of
from ...teaching.questions import STOP, Mistake
from . import questions
from .algorithm import paths_to
from .events import Augmented

__all__ = ["augmenting_path", "cut_capacity", "largest_flow", "path_code"]


def _state(problem: Bottleneck, flow: object) -> Augmented:
    """Read a flow, which may leave demand unmet, with what remains of the margins."""
    form = "a {} × {} table of shipments".format(*problem.shape)
    table = numbers(flow, problem.shape, form, blank=0)
    table[table == EPSILON] = 0
    require((table >= 0).all(), "A shipment cannot be negative.", "negative shipment")
    for i, j in np.argwhere(table > 0):
        require(
            problem.is_open[i, j],
            f"{problem.sources[i]} → {problem.destinations[j]} is closed.",
            "closed route",
        )
    for name, sent, held in zip(problem.sources, table.sum(axis=1), problem.supply):
        require(
            at_most(sent, held),
            "{} sends {}, but holds only {}.".format(name, *show_distinct(sent, held)),
            "row total",
        )
    for name, received, wanted in zip(problem.destinations, table.sum(axis=0), problem.demand):
        require(
            at_most(received, wanted),
            "{} gets {}, but needs only {}.".format(name, *show_distinct(received, wanted)),
            "column total",
        )
    shipments = {route: exact(table[route].item()) for route in cells_of(problem.is_open)}
    left = [exact(amount) for amount in (problem.supply - table.sum(axis=1)).round(9).tolist()]
    needed = [exact(amount) for amount in (problem.demand - table.sum(axis=0)).round(9).tolist()]
    return Augmented([], 0, shipments, left, needed)


def _shortest(now: Augmented) -> list[Cell]:
    reached = paths_to(now.flow, now.left)
    return next((reached[j] for j in reached if now.needed[j] > 0), [])


def _judge_path(problem: Bottleneck, now: Augmented, path: list[Cell]) -> str:
    """Judge a path as the game does. An empty one claims that there is none."""
    require(len(set(path)) == len(path), "The path uses a route twice.", "not a path")
    try:
        return questions.path(tableau_of(problem), now, _shortest(now)).judge(path or STOP)
    except Mistake as mistake:
        raise Wrong(str(mistake), "not a path") from None


@checker
def augmenting_path(problem: Bottleneck, flow: object, answer: object) -> str:
    """Check any augmenting path for a flow.

    Parameters
    ----------
    flow : array_like
        The shipments so far.
    answer : sequence of str
        The places that the path visits: a source, a destination, a source, and so on. Empty if there is none.

    Examples
    --------
    >>> problem = Bottleneck([[1, 1], [1, None]], [5, 5], [5, 5])
    >>> augmenting_path(problem, [[5, 0], [0, 0]], ["S2", "D1", "S1", "D2"])
    ✓ Correct. It leads from spare supply at S2 to unmet demand at D2.
    """
    with as_set():
        now = _state(problem, flow)
    places = []
    for turn, name in enumerate(items(answer, 'a list of names, such as ["S1", "D2", "S3", "D1"]')):
        names = problem.destinations if turn % 2 else problem.sources
        if not (isinstance(name, str) and name in names):
            raise Wrong(
                f"Sources and destinations take turns, so place {turn + 1} is one of {listing(names)}, not {name!r}."
            )
        places.append(names.index(name))
    require(len(places) != 1, "The path must go on to a destination.", "not a path")
    hops = enumerate(zip(places, places[1:]))
    path = [(end, start) if turn % 2 else (start, end) for turn, (start, end) in hops]
    return _judge_path(problem, now, path)


@checker
def cut_capacity(problem: Bottleneck, destinations: Sequence[str], answer: object) -> str:
    """Check the bound that a set of destinations puts on every flow.

    Parameters
    ----------
    destinations : sequence of str
    answer : float
        The supply of the sources that reach the set, plus the demand outside it.

    Examples
    --------
    >>> cut_capacity(Bottleneck([[1, 1], [1, None]], [3, 7], [5, 5]), ["D2"], 8)
    ✓ Correct. No flow delivers more than 3 + 5.
    """
    if unknown := set(destinations) - set(problem.destinations):
        raise InputError(f"{min(unknown)!r} is not one of {listing(problem.destinations)}.")
    is_inside = np.isin(problem.destinations, list(destinations))
    routes = problem.is_open[:, is_inside]
    held, outside = problem.supply[routes.any(axis=1)].sum(), problem.demand[~is_inside].sum()
    mistakes = {
        "inside only: That is only what the set can get. Add the demand of the other destinations.": held,
        "own demand: You added the set's own demand. Add that of the others.": (
            held + problem.demand[is_inside].sum()
        ),
        "counted twice: A source counts once, however many of the set it reaches.": (
            (problem.supply @ routes).sum() + outside
        ),
        "all for any: A source counts if it reaches any one of the set.": (
            problem.supply[routes.all(axis=1)].sum() + outside
        ),
    }
    hint = "Add the supply of the sources that reach the set to the demand outside it."
    match(answer, held + outside, "the capacity", hint, mistakes=mistakes)
    return f"No flow delivers more than {show(held)} + {show(outside)}."


@checker
def largest_flow(problem: Bottleneck, answer: object) -> str:
    """Check any flow that delivers as much as the open routes allow.

    Parameters
    ----------
    answer : array_like
        The shipments.

    Examples
    --------
    >>> largest_flow(Bottleneck([[1, 1], [1, None]], [3, 7], [5, 5]), [[0, 3], [5, 0]])
    ✓ Correct. It delivers 8, and no augmenting path is left.
    """
    now = _state(problem, answer)
    delivered, path = written(sum(now.flow.values())), _shortest(now)
    if path:
        way = ", if you undo a shipment on the way" if len(path) > 1 else ""
        raise Wrong(
            f"That flow delivers {delivered}, but {problem.destinations[path[-1][1]]} can get more{way}.",
            "not optimal",
        )
    return f"It delivers {delivered}, and no augmenting path is left."


def _stuck(rng: np.random.Generator) -> tuple[Bottleneck, Array]:
    """Draw a table, and fill its open routes greedily in a random order."""
    m, n = rng.integers(2, 6, 2)
    is_open = rng.random((m, n)) < 0.45
    is_open[0, 0] = True
    problem = Bottleneck(np.where(is_open, 1, np.inf), rng.integers(1, 5, m), rng.integers(1, 5, n))
    flow = np.zeros((m, n), int)
    for i, j in rng.permutation(np.argwhere(is_open))[rng.integers(2) :]:
        flow[i, j] = min(problem.supply[i] - flow[i].sum(), problem.demand[j] - flow[:, j].sum())
    return problem, flow


@checker
def path_code(answer: object) -> str:
    """Check a function that finds an augmenting path.

    Parameters
    ----------
    answer : callable
        ``f(problem, flow)``, which returns the path's routes as (row, column) counted from 0, or ``[]``.

    Examples
    --------
    >>> path_code(lambda problem, flow: []).correct
    False
    """
    rng = np.random.default_rng(0)
    # The chain's only path undoes three shipments, which few random tables ask for.
    chain = Bottleneck(np.where(np.eye(4) + np.eye(4, k=-1), 1, np.inf), [1] * 4, [1] * 4)
    tables = sorted((_stuck(rng) for _ in range(60)), key=lambda table: table[1].size)
    tables.append((chain, np.eye(4, k=-1, dtype=int)))
    cases = [
        Case(
            f"the open routes {cells_of(problem.is_open)}, supply {problem.supply.tolist()}, "
            f"demand {problem.demand.tolist()} and flow {flow.tolist()}",
            (problem, flow.copy()),
        )
        for problem, flow in tables
    ]
    form = "a function that returns a list of (row, column) pairs, or [] if there is no path"
    for (problem, flow), case, result in zip(tables, cases, run(answer, cases)):
        routes = array(items(result, form), form)
        require(not routes.size or routes.shape[1:] == (2,), f"The answer should be {form}.")
        routes = routes.reshape(-1, 2)
        is_on_table = (routes >= 0) & (routes < problem.shape) & (routes == routes.round())
        require(is_on_table.all(), "Rows and columns count from 0, and must lie in the table.")
        path = [(int(i), int(j)) for i, j in routes]
        try:
            _judge_path(problem, _state(problem, flow), path)
        except Wrong as fault:
            raise Wrong(f"For {case.description} you return {path}. {fault}", "not a path") from None
    return f"It passed {len(cases)} tables, with a path and without."
