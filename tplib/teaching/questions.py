"""What a game asks, and the three forms in which it is answered."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from numbers import Integral
from typing import Any, TypeAlias

import numpy as np

from ..core.errors import InputError
from ..core.numbers import listing
from ..marking.exact import Exact, exact, read_exact
from ..marking.near import is_near
from ..picture_data.refs import Ref
from ..picture_data.tableau import Tableau
from .trace import Charts

STOP = "stop"  # the answer that there is nothing left to pick
YES, NO = "Yes", "No"
Place: TypeAlias = int | tuple[int, int]


class Mistake(Exception):
    """An answer that makes sense, but that the rule does not allow. The message says why."""


def refuse_if(is_wrong: object, why: str) -> None:
    """Raise a `Mistake` if something is wrong."""
    if is_wrong:
        raise Mistake(why)


@dataclass(frozen=True)
class Pick:
    """Clicks on the picture. The answer is a place, or a list of places if `several` is "set" or "path"."""

    kind: str  # of `Ref`
    names: Mapping[Any, str]  # of every place
    several: str = ""
    stop: str = ""  # the words for answering `STOP`, if that is a possible answer

    def read(self, given: object) -> Place | list[Place] | str:
        """Take places by index or by name."""
        if (
            self.stop
            and isinstance(given, str)
            and given.strip().lower() in (STOP, "none", self.stop.lower())
        ):
            return STOP
        if not self.several:
            return self.place(given)
        if isinstance(given, str | Ref) or not isinstance(given, Iterable):
            given = [given]
        places = [self.place(item) for item in given]
        if not places:
            raise InputError("Click your choices in the picture first.")
        if len(set(places)) < len(places):
            raise InputError("Something is in your answer twice.")
        return places

    def place(self, given: object) -> Place:
        """Take one place."""
        if isinstance(given, Ref) and given.kind == self.kind:
            given = given.place if len(given.place) > 1 else given.place[0]
        if isinstance(given, list | tuple | np.ndarray):
            parts = list(given)
            is_names = all(isinstance(part, str) for part in parts)
            if is_names:
                given = " → ".join(parts)
            elif all(isinstance(part, Integral) for part in parts):
                given = tuple(int(part) for part in parts)
        for place, name in self.names.items():
            if (
                isinstance(given, str | tuple | Integral)
                and not isinstance(given, bool)
                and given in (place, name)
            ):
                return place
        place, name = next(iter(self.names.items()))
        raise InputError(
            f"{given!r:.40} is no {self.kind} here. Click one, or name it as in {name!r} or {place}."
        )


@dataclass(frozen=True)
class Numbers:
    """A box for each label. The answer is a list of exact numbers."""

    labels: Sequence[str]

    def read(self, given: object) -> list[Exact]:
        """Take one number or text for each label: in a list, a text or a dictionary."""
        if isinstance(given, Mapping):
            given = [given.get(label, "") for label in self.labels]
        elif isinstance(given, str) and len(self.labels) > 1:
            given = given.replace(",", " ").split()
        parts = list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]
        if len(parts) != len(self.labels):
            raise InputError(f"Give a number for {listing(self.labels)}.")
        return [read_exact(part) for part in parts]


@dataclass(frozen=True)
class Options:
    """A button for each option. The answer is the option's words."""

    labels: Sequence[str] = (YES, NO)

    def read(self, given: object) -> str:
        """Take an option's words, or True and False for yes and no."""
        if isinstance(given, bool | np.bool_):
            given = YES if given else NO
        for label in self.labels:
            if isinstance(given, str) and given.strip().lower() == label.lower():
                return label
        raise InputError(f"Answer with one of: {', '.join(self.labels)}.")


def pick_routes(table: Tableau, several: str = "", stop: str = "") -> Pick:
    """Return the form for clicking a tableau's cells."""
    return Pick(
        "route", {(i, j): table.route((i, j)) for i, j in np.ndindex(table.corner.shape)}, several, stop
    )


@dataclass(frozen=True, repr=False, kw_only=True)
class Question:
    """One move that a student is asked to make.

    Attributes
    ----------
    kind : str
        The kind of move, such as "the entering cell".
    text : str
        The question.
    form : Pick, Numbers or Options
        How it is answered.
    default
        A right answer.
    """

    kind: str
    text: str
    form: Pick | Numbers | Options
    default: Any
    judge: Callable[[Any], str]  # says why an answer is right, or raises `Mistake`
    hints: Sequence[str]  # the first says only where to look
    tableau: Tableau
    charts: Charts = tuple
    line: str = ""  # the key of the outline's line to light
    is_routine: bool = False  # may be skipped once it has been learned

    def __str__(self) -> str:
        return self.text

    def __repr__(self) -> str:
        return f"Question({self.text!r})"


def one_of(*, options: Sequence[str], right: str, why: str, why_not: str = "", **rest: Any) -> Question:
    """Build a question with one right option. `why` follows a wrong answer too, unless there is a `why_not`."""

    def judge(answer: str) -> str:
        refuse_if(answer != right, why_not or why)
        return why

    return Question(form=Options(options), default=right, judge=judge, **rest)


def yes_or_no(*, is_so: bool, **rest: Any) -> Question:
    """Build a question that is answered Yes if something is so."""
    return one_of(options=(YES, NO), right=YES if is_so else NO, **rest)


def one_number(
    *,
    label: str,
    right: Exact | float,
    why: str,
    why_not: Callable[[Exact], str],
    rivals: Iterable[Exact | float] = (),
    slips: Mapping[str, float] | None = None,
    within: float = 0,
    **rest: Any,
) -> Question:
    """Build a question whose answer is a number.

    `rivals` are the other numbers in play, which a rounded answer must not be mistaken for. `slips` maps what to
    say to the number that a usual slip gives, and `why_not` explains any other wrong answer.
    """
    others = [*rivals, *(slips or {}).values()]

    def judge(answers: list[Exact]) -> str:
        [given] = answers
        if is_near(given, right, others, within):
            return why
        doubt = " If you only rounded, give more digits." if is_near(given, right, within=within) else ""
        for words, value in (slips or {}).items():
            refuse_if(is_near(given, value, others, within), words + doubt)
        raise Mistake(why_not(given) + doubt)

    return Question(form=Numbers([label]), default=[exact(right)], judge=judge, **rest)
