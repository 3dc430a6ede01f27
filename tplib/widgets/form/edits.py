"""The entries that the user has changed, kept so that they carry over to another model or a corrected text."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from ...core.errors import InputError
from ...core.numbers import listing, show
from ...models import Problem
from ...tables.reading import Reading
from .assumptions import Assumptions

Place = tuple[tuple[str, str], ...]  # a side and a name, for each axis of a field


class Entry(NamedTuple):
    """What is edited. It is filed by the cells that its field came from, since one model's cost is another's mean."""

    origin: str
    role: str  # cells such as 8 ± 2 give two fields, and one amount may be widened to a range
    place: Place


class Edit(NamedTuple):
    """A new value, or the two ends of a range, and the field under which it was typed."""

    field: str
    values: tuple[float, ...]

    @property
    def middle(self) -> float:
        total = sum(self.values)
        return total // len(self.values) if isinstance(total, int) else total / len(self.values)


class Edits:
    """All the user's edits. It is true if some are in force.

    Attributes
    ----------
    words : str
        What became of those that are not in force as they were typed.
    """

    def __init__(self) -> None:
        self._edits: dict[Entry, Edit] = {}
        self._in_force: set[Entry] = set()
        self._dropped: list[str] = []
        self.words = ""

    def __bool__(self) -> bool:
        return bool(self._in_force)

    def record(self, reading: Reading, before: Problem, after: Problem) -> None:
        """Keep whatever differs between two states of a problem. An amount and its range move together."""
        for field, values in after.data().items():
            new, sides = np.asarray(values), _sides(after, field)
            for index in {(*at[: len(sides)],) for at in np.argwhere(new != before.data()[field]).tolist()}:
                place = tuple((side, getattr(after, side)[k]) for side, k in zip(sides, index))
                entry = Entry(*_filed(reading, field), place)
                edit = Edit(field, (*new[index].ravel().tolist(),))
                ranged = entry._replace(role="range")
                if entry == ranged:
                    self._edits.pop(entry._replace(role=""), None)
                elif not entry.role and ranged in self._edits:
                    old = self._edits[ranged]
                    ends = (max(end + edit.middle - old.middle, 0) for end in old.values)
                    self._edits[ranged] = Edit(old.field, tuple(ends))
                self._edits[entry] = edit
                self._in_force.add(entry)

    def carry_over(self, old: Reading, new: Reading) -> bool:
        """Follow a change of the text or of its reading. Return whether it is still much the same table."""
        renamed = _renamed(old.problem, new.problem)
        fields = dict(zip(old.areas, new.areas))
        origins = {str(old.areas[field]): field for field in fields}
        first = next(iter(fields))
        sources, destinations = old.problem.sources[:9], old.problem.destinations[:9]

        def is_unchanged(field: str, place: Place) -> bool:
            return _value(old.problem, field, place) == _value(
                new.problem, fields[field], _moved(place, renamed)
            )

        corner = [(("sources", a), ("destinations", b)) for a in sources for b in destinations]
        is_same = 2 * sum(is_unchanged(first, place) for place in corner) >= len(corner)
        edits, self._edits = self._edits, {}
        for entry, edit in edits.items():
            place, field = _moved(entry.place, renamed), origins.get(entry.origin)
            # Where the text has changed under an edit, the text is the later word.
            if is_same and (not field or is_unchanged(field, entry.place)):
                origin = str(new.areas[fields[field]]) if field else entry.origin
                self._edits[Entry(origin, entry.role, place)] = edit
            else:
                self._dropped.append(_named(entry, edit))
        return is_same

    def applied(
        self, reading: Reading, assumptions: Assumptions, with_dummy: Callable[[Problem], Problem]
    ) -> Problem:
        """Return the problem as read, edited and completed. The rules work on the edited means and amounts."""
        problem, self._in_force, middles = reading.problem, set(), []
        for field in problem.kinds():
            origin, role = _filed(reading, field)
            if field not in assumptions.fields or role == "range":
                problem = self._changed(problem, field, origin, "" if field in assumptions.fields else role)
        problem = with_dummy(assumptions.applied(problem))
        for field in problem.kinds():
            origin, role = _filed(reading, field)
            if field in ("supply", "demand"):
                problem = self._changed(problem, field, origin, "range")
                middles += [entry for entry in self._in_force if entry[:2] == (origin, "range")]
            problem = self._changed(problem, field, origin, role)
        sentences = {
            "Your edit of {} is dropped, since the table has changed.": self._dropped,
            "The middle of your {} is used.": self._names(middles),
            "Your edit of {} is set aside: it does not fit this model.": (
                self._names(self._edits.keys() - self._in_force)
            ),
        }
        self.words = " ".join(
            words.format(listing(names, most=4)) for words, names in sentences.items() if names
        )
        self._dropped = []
        return problem

    def _names(self, entries: Iterable[Entry]) -> list[str]:
        return sorted(_named(entry, self._edits[entry]) for entry in entries)

    def _changed(self, problem: Problem, field: str, origin: str, role: str) -> Problem:
        """Make, one by one, those of some edits that the problem allows. A single amount takes a range's middle."""
        for entry, edit in self._edits.items():
            index = _index(problem, field, entry.place)
            if entry[:2] == (origin, role) and index is not None:
                values = np.array(problem.data()[field], object)
                values[index] = edit.values if values.ndim > len(index) else edit.middle
                with suppress(InputError):
                    problem = problem.replace(**{field: values.tolist()})
                    self._in_force.add(entry)
        return problem


def _filed(reading: Reading, field: str) -> tuple[str, str]:
    role = reading.problem.kinds()[field].role
    origin = str(reading.areas.get(field, field.replace("cost_sd", "sd")))
    return origin, role if role in ("spread", "range") else ""


def _sides(problem: Problem, field: str) -> tuple[str, ...]:
    """Return the names of the axes of a field: none for a single number."""
    over = problem.kinds()[field].over
    sides = ("sources", "destinations") if over == "route" else (f"{over}s",)
    return sides if np.ndim(problem.data()[field]) else ()


def _index(problem: Problem, field: str, place: Place) -> tuple[int, ...] | None:
    """Return where a place is in a field, or None if the field has no such place."""
    found = [
        (side, getattr(problem, side).index(name)) for side, name in place if name in getattr(problem, side)
    ]
    return tuple(k for _, k in found) if tuple(side for side, _ in found) == _sides(problem, field) else None


def _value(problem: Problem, field: str, place: Place) -> object:
    index = _index(problem, field, place)
    return None if index is None else np.asarray(problem.data()[field])[index].tolist()


def _renamed(old: Problem, new: Problem) -> dict[tuple[str, str], str]:
    """A new name in the place of one that has gone is a correction."""
    return {
        (side, before): after
        for side in ("sources", "destinations")
        for before, after in zip(getattr(old, side), getattr(new, side))
        if before not in getattr(new, side) and after not in getattr(old, side)
    }


def _moved(place: Place, renamed: dict[tuple[str, str], str]) -> Place:
    return tuple((side, renamed.get((side, name), name)) for side, name in place)


def _named(entry: Entry, edit: Edit) -> str:
    names = " → ".join(name for _, name in entry.place)
    what = f"{edit.field.replace('_', ' ')} {' to '.join(map(show, edit.values))}"
    return f"{what} at {names}" if names else what
