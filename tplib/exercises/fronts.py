"""Checkers for dominance, and for sets of non-dominated points."""

from collections.abc import Iterable, Sequence

import numpy as np

from ..core.errors import InputError
from ..core.numbers import Array, show, show_distinct
from ..core.results import Front
from ..marking import answers
from ..marking.exact import with_fractions
from ..marking.rehearsal import needs
from ..marking.slips import TWO_DECIMALS, blame, close, is_rounding, meant_by
from ..marking.trials import Case, run
from ..marking.verdict import Wrong, as_set, checker, require
from ..models import Problem

_SIGNS = {"min": 1, "-": 1, "max": -1, "+": -1}


def _signs(better: Sequence[str]) -> Array:
    """Return the factors that make less better in every objective."""
    if not all(word in _SIGNS for word in better):
        raise InputError(
            f'better is {better!r}; it must give "min" or "max" for each objective, as in ("min", "max").'
        )
    return np.array([_SIGNS[word] for word in better])


def _dominates(losses: Array) -> Array:
    """Return a table whose entry (a, b) tells whether point a dominates point b."""
    a, b = losses[:, None], losses[None]
    return np.logical_and((a <= b).all(axis=2), (a < b).any(axis=2))


def _wrong_filters(losses: Array) -> dict[str, Array]:
    """Return, for each usual mistake, which points it keeps."""
    is_beaten_in_all = (losses[:, None] < losses[None]).all(axis=2).any(axis=0)
    filters = {
        "ties kept: A tie does not save a point: equal in one way and worse in another loses.": ~is_beaten_in_all,
        "no compromises: You kept only the best in each objective, but a compromise can be non-dominated too.": (
            ~_dominates(losses).any(axis=0) & (losses == losses.min(axis=0)).any(axis=1)
        ),
    }
    size = losses.shape[1]
    for k in range(size):
        flipped = losses * np.where(np.arange(size) == k, -1, 1)
        filters[f"direction: You have objective {k + 1} the wrong way round."] = ~_dominates(flipped).any(
            axis=0
        )
        if size > 2:
            filters[f"objective left out: You left objective {k + 1} out."] = ~_dominates(
                np.delete(losses, k, axis=1)
            ).any(axis=0)
    return filters


def _selection(table: Array, chosen: Array) -> Array:
    """Return which rows of the table were chosen. A rounded point stands for the nearest."""
    is_chosen = np.zeros(len(table), bool)
    for point in chosen:
        require(
            close(point, table).all(axis=1).any(),
            f"{show(tuple(point))} is not one of the points.",
            "not a point",
        )
        distance = abs(table - point).max(axis=1)
        is_chosen |= distance == distance.min()
    return is_chosen


def _fault(table: Array, signs: Array, is_chosen: Array) -> str:
    """Say what is wrong with a selection, or nothing."""
    for point, rivals, is_kept in zip(table, _dominates(table * signs).T, is_chosen):
        if is_kept and rivals.any():
            return "{} is dominated by {}.".format(
                *show_distinct(tuple(point), tuple(table[rivals.argmax()]))
            )
        if not is_kept and not rivals.any():
            return "You left out a point that nothing dominates."
    return ""


def _causes(tables: list[Array], signs: Array, selections: list[Array]) -> list[str]:
    """Return the mistakes that give all of these selections."""
    filters = [_wrong_filters(table * signs) for table in tables]
    return [
        words
        for words in filters[0]
        if all(np.array_equal(kept[words], is_chosen) for kept, is_chosen in zip(filters, selections))
    ]


@checker
def non_dominated(points: Iterable[Sequence[float]], better: Sequence[str], answer: object) -> str:
    """Check which of some points are non-dominated.

    Parameters
    ----------
    points : collection of tuples
    better : sequence of {"min", "max"}
        Which way each objective is better. ``"-+"`` is short for ``("min", "max")``.
    answer : collection of tuples
        In any order.

    Examples
    --------
    >>> non_dominated([(4, 9), (5, 7), (6, 8)], ("min", "min"), {(4, 9), (6, 8), (5, 7)})
    ✗ Not yet. (6, 8) is dominated by (5, 7).
    """
    signs, what = _signs(better), f"a list of points, each with {len(better)} numbers"
    with as_set():
        table = answers.points(points, len(signs), what)
    right = np.asarray(~_dominates(table * signs).any(axis=0))
    needs(not _causes([table], signs, [right]), "points that only the right filter sorts rightly")
    is_chosen = _selection(table, answers.points(answer, len(signs), what))
    fault = _fault(table, signs, is_chosen)
    if fault:
        raise blame(fault, _causes([table], signs, [is_chosen]), "dominance")
    return "Each of the others is matched or beaten in every objective."


@checker
def filter_code(better: Sequence[str], answer: object) -> str:
    """Check a function that keeps the non-dominated points of a list, each once.

    Parameters
    ----------
    better : sequence of {"min", "max"}
        Which way each objective is better. ``"-+"`` is short for ``("min", "max")``.
    answer : callable
        ``f(points)``, which takes a list of tuples and returns some of them, in any order.

    Examples
    --------
    >>> filter_code(("min", "max"), lambda points: [min(points)]).correct
    False
    """
    signs, rng = _signs(better), np.random.default_rng(0)
    tables = [rng.integers(1, 5, (size, len(signs))) for size in (1, 2, 3, 4, 5, 6, 9) * 8]
    lists = [[tuple(row) for row in table.tolist()] for table in tables]
    cases = [Case(show(points), (points,)) for points in lists]
    kept = [
        answers.points(
            result,
            len(signs),
            f"a function that returns points; for {case.description} it gave {result!r:.60}",
        )
        for case, result in zip(cases, run(answer, cases))
    ]
    selections = [_selection(table, chosen) for table, chosen in zip(tables, kept)]
    for case, table, chosen, is_chosen in zip(cases, tables, kept, selections):
        given = f"For {case.description} you return {show([tuple(point) for point in chosen]) or 'nothing'}."
        fault = _fault(table, signs, is_chosen)
        if fault:
            raise blame(f"{given} {fault}", _causes(tables, signs, selections), "dominance")
        require(len(np.unique(chosen, axis=0)) == len(chosen), f"{given} Return each point once.", "repeats")
    return f"It passed {len(cases)} cases, ties included."


@checker
def front(problem: Problem, answer: object) -> str:
    """Check the points of a whole front.

    Parameters
    ----------
    answer : collection of tuples, or of plans
        In any order. A point lists its objectives in the model's order.

    Examples
    --------
    >>> from tplib import TwoStageSurplus
    >>> front(TwoStageSurplus([[2], [5]], [10, 10], [10]), {(2, 5), (5, 2)})
    ✓ Correct. That is the whole front.
    """
    result = problem.solve()
    table = np.array(result.points if isinstance(result, Front) else [result.point], float)
    signs = _signs([goal.direction for goal in problem.goals])
    form = f"({', '.join(goal.name for goal in problem.goals)})"
    chosen = answers.points(answer, len(signs), f"a list of {form} tuples")
    for point in chosen:
        if meant_by(point, table).any():
            continue
        shown = show(with_fractions(point))
        is_reversed = all(meant_by(other[::-1], table).any() for other in chosen)
        require(not is_reversed, f"{shown} is back to front. Write each point as {form}.", "order")
        for exact in table:
            is_rounded = all(close(a, b) or is_rounding(a, b) for a, b in zip(point, exact))
            require(
                not is_rounded,
                f"{shown} is near a point of the front. If you rounded, give more decimals.",
                "rounding",
            )
        rivals = table[(table * signs <= point * signs + TWO_DECIMALS).all(axis=1)]
        require(len(rivals), f"No plan reaches {shown}.", "out of reach")
        raise Wrong(
            "{} is dominated by {}.".format(*show_distinct(with_fractions(point), with_fractions(rivals[0]))),
            "dominated",
        )
    require(len(chosen), "The front is not empty: this problem has a plan.", "missing point")
    is_complete = np.any([meant_by(point, table) for point in chosen], axis=0).all()
    is_complete &= len(chosen) >= len(table)  # one rounded point may stand for two
    require(is_complete, "Those are on the front, but it has more points.", "missing point")
    return "That is the whole front."
