"""The entries that the user has changed, kept so that they carry over to another model."""

from collections.abc import Iterable

import numpy as np

from ...core.errors import InputError
from ...models import Problem
from ...tables.reading import Reading
from .assumptions import Assumptions

Index = tuple[int, ...]


class Edits:
    """Changed entries, filed by the cells that their field came from: one model's cost is another's mean."""

    def __init__(self) -> None:
        self._values: dict[tuple[str, str], dict[Index, float]] = {}

    def __bool__(self) -> bool:
        return any(self._values.values())

    def record(self, reading: Reading, before: Problem, after: Problem) -> None:
        """Keep whatever differs between two states of a problem."""
        for field, kind in after.kinds().items():
            old, new = np.asarray(before.data()[field]), np.asarray(after.data()[field])
            is_changed = old != new
            if kind.role == "range":  # one end means little without the other
                is_changed[is_changed.any(axis=1)] = True
            entries = self._values.setdefault(_key(reading, field), {})
            entries |= {tuple(index): new[tuple(index)].item() for index in np.argwhere(is_changed).tolist()}

    def applied(self, reading: Reading, assumptions: Assumptions) -> Problem:
        """Return the problem as read, edited and completed. The rules work on the edited means and amounts."""
        problem = reading.problem
        for field, kind in problem.kinds().items():
            if field not in assumptions.fields:
                problem = _changed(problem, field, self._values.get(_key(reading, field), {}).items())
            elif kind.role == "range":
                amounts = self._values.get((_key(reading, field)[0], ""), {})
                ends = [((*index, end), value) for index, value in amounts.items() for end in (0, 1)]
                problem = _changed(problem, field, ends)
        problem = assumptions.applied(problem)
        for field in assumptions.fields:
            problem = _changed(problem, field, self._values.get(_key(reading, field), {}).items())
        return problem


def _key(reading: Reading, field: str) -> tuple[str, str]:
    """Cells such as 8 ± 2 give two fields, and one amount may be widened to a range."""
    role = reading.problem.kinds()[field].role
    origin = str(reading.areas.get(field, field.replace("cost_sd", "sd")))
    return origin, role if role in ("spread", "range") else ""


def _changed(problem: Problem, field: str, entries: Iterable[tuple[Index, float]]) -> Problem:
    """Change some entries. A dummy's are left out, and so are all if this model does not allow them."""
    values = np.array(problem.data()[field], object)
    fitting = [
        (index, value)
        for index, value in entries
        if len(index) == values.ndim and all(k < size for k, size in zip(index, values.shape))
    ]
    for index, value in fitting:
        values[index] = value
    try:
        return problem.replace(**{field: values.tolist()}) if fitting else problem
    except InputError:
        return problem
