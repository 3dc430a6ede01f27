"""Exercises whose answer is a problem, read from a table."""

import numpy as np

from ..core.numbers import Array, listing, show
from ..marking.verdict import Wrong, checker, require
from ..models import Problem
from ..picture_data.table import as_text


class Description:
    """A problem that shows only as sentences. Made by `in_words`, and taken by `same_problem`."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem

    def __repr__(self) -> str:
        problem = self._problem
        lines = [
            f"A {type(problem).__name__} problem ships from {_join(problem.sources)} to {_join(problem.destinations)}."
        ]
        for field, kind in problem.kinds().items():
            values, what = problem.data()[field], field.replace("_", " ")
            if np.ndim(values) == 0:
                lines.append(f"Its {what} is {show(values, 16)}.")
            elif kind.over == "route":
                for source, row, is_open in zip(problem.sources, values, problem.is_open):
                    entries = [
                        f"{_value(row[j])} to {problem.destinations[j]}" for j in np.flatnonzero(is_open)
                    ]
                    if entries:
                        lines.append(f"From {source}, the {what} is {_join(entries)}.")
            else:
                names = problem.sources if kind.over == "source" else problem.destinations
                entries = [f"{_value(value)} at {name}" for name, value in zip(names, values)]
                lines.append(f"The {what} is {_join(entries)}.")
        for i, j in np.argwhere(~problem.is_open):
            lines.append(f"There is no route from {problem.sources[i]} to {problem.destinations[j]}.")
        return "\n".join(lines)

    def _repr_html_(self) -> str:
        return "<p>" + "<br>".join(as_text(line) for line in repr(self).splitlines()) + "</p>"


def _join(words: list[str] | tuple[str, ...]) -> str:
    return listing(words, most=len(words))


def _value(value: Array) -> str:
    return " to ".join(show(number, 15) for number in np.atleast_1d(value))


def in_words(problem: Problem) -> Description:
    """Describe a problem in sentences, so that an exercise can ask for it without handing it over.

    Parameters
    ----------
    problem
        Any small problem, such as one from `tplib.random_problem`.

    Returns
    -------
    Description
        It displays as the sentences, and `same_problem` takes it in place of the problem.

    Examples
    --------
    >>> from tplib import MinCost
    >>> in_words(MinCost([[4, None], [5, 3]], [30, 40], [25, 35]))
    A MinCost problem ships from S1 and S2 to D1 and D2.
    From S1, the cost is 4 to D1.
    From S2, the cost is 5 to D1 and 3 to D2.
    The supply is 30 at S1 and 40 at S2.
    The demand is 25 at D1 and 35 at D2.
    There is no route from S1 to D2.
    """
    return Description(problem)


@checker
def same_problem(expected: Problem | Description, answer: object) -> str:
    """Check that a problem, read from a table, holds the expected numbers under any names.

    Parameters
    ----------
    expected : problem, or the result of `in_words`
    answer : problem
        The student's own, and not `expected` itself.

    Examples
    --------
    >>> from tplib import MinCost
    >>> same_problem(in_words(MinCost([[7]], [1200], [900])), MinCost([[7]], [1.2], [900]))
    ✗ Not yet. The supply of S1 was read as 1.2. Check which mark is the decimal one.
    """
    wanted = expected._problem if isinstance(expected, Description) else expected
    require(
        answer is not expected and answer is not wanted,
        "That is the question itself. Write it as a table, and read that with tplib.read.",
        "not your own",
    )
    if not isinstance(answer, Problem):
        raise Wrong("The answer should be a problem, as tplib.read returns.")
    require(
        type(answer) is type(wanted),
        f"That is a {type(answer).__name__}, not a {type(wanted).__name__}.",
        "model",
    )
    if answer.shape != wanted.shape:
        sizes = "That table is {} × {}, not {} × {}.".format(*answer.shape, *wanted.shape)
        require(answer.shape != wanted.shape[::-1], f"{sizes} The sources belong in the rows.", "transposed")
        require(
            answer.shape != (wanted.shape[0] - 1, wanted.shape[1]) or answer.why_infeasible() is None,
            f"{sizes} It has no plan as it stands. Is a source missing, or the dummy that balanced() adds?",
            "size",
        )
        raise Wrong(sizes, "size")
    for i, j in np.argwhere(answer.is_open != wanted.is_open):
        route = f"{answer.sources[i]} → {answer.destinations[j]}"
        require(answer.is_open[i, j], f"{route} was read as closed.", "closed route")
        require(wanted.is_open[i, j], f"{route} was read as open. Write M to close a route.", "closed route")
    for field, kind in wanted.kinds().items():
        found, right = np.broadcast_arrays(answer.data()[field], wanted.data()[field])
        differs = ~np.isclose(found, right, rtol=1e-14, atol=0)
        if kind.over == "route":
            differs &= wanted.is_open
        if not differs.any():
            continue
        index = tuple(np.argwhere(differs)[0])
        if not index:
            place = ""
        elif kind.over == "route":
            place = f" of {answer.sources[index[0]]} → {answer.destinations[index[1]]}"
        else:
            place = f" of {(answer.sources if kind.over == 'source' else answer.destinations)[index[0]]}"
        fault = f"The {field.replace('_', ' ')}{place} was read as {show(found[index], 15)}."
        is_transposed = kind.over == "route" and np.array_equal(found.T, right)
        require(not is_transposed, f"{fault} The sources belong in the rows.", "transposed")
        is_misscaled = np.isclose(found[index], [right[index] / 1000, right[index] * 1000], atol=0).any()
        require(not is_misscaled, f"{fault} Check which mark is the decimal one.", "decimal mark")
        raise Wrong(fault, "wrong value")
    return "It was read as intended."
