"""What a checker returns, and how a checker is written."""

import functools
import inspect
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import ParamSpec

from ..core.errors import InputError
from ..picture_data.table import as_text

P = ParamSpec("P")


@dataclass(frozen=True)
class Verdict:
    """A checker's judgement; true only for a correct answer.

    Attributes
    ----------
    correct : bool or None
        None while there is no answer.
    message : str
        What is right or wrong.
    mistake : str or None
        A short, stable name for the kind of mistake, such as "row total"; None unless the answer is wrong.
    """

    correct: bool | None
    message: str
    mistake: str | None = field(default=None, compare=False)

    def __post_init__(self) -> None:
        is_wrong = self.correct is not None and not self.correct
        object.__setattr__(self, "mistake", (self.mistake or "other") if is_wrong else None)

    def __bool__(self) -> bool:
        return bool(self.correct)

    def __repr__(self) -> str:
        return {None: "", True: "✓ Correct. ", False: "✗ Not yet. "}[self.correct] + self.message

    def _repr_html_(self) -> str:
        colour = {None: "#8c8c8c", True: "#009e73", False: "#d55e00"}[self.correct]
        return f'<div style="border-left:4px solid {colour};padding:3px 10px">{as_text(repr(self))}</div>'


class Unanswered(Exception):
    """The student has not written anything yet."""


class Wrong(InputError):
    """The student's answer is wrong. Any other error in a checker is the setter's, and is raised."""

    def __init__(self, complaint: str, mistake: str = "wrong form") -> None:
        super().__init__(complaint)
        self.mistake = mistake


@contextmanager
def as_set() -> Iterator[None]:
    """Read a part of the question. A fault in it must not be marked against the student."""
    try:
        yield
    except Wrong as fault:
        raise InputError(str(fault).replace("The answer", "The plan that is given")) from None


def checker(judge: Callable[P, str]) -> Callable[P, Verdict]:
    """Turn a function that returns praise or raises `Wrong` into one that returns a `Verdict`.

    The function must have a parameter named ``answer``. It is not called while that is None or ``...``.
    """
    signature = inspect.signature(judge)

    @functools.wraps(judge)
    def check(*arguments: P.args, **options: P.kwargs) -> Verdict:
        answer = signature.bind(*arguments, **options).arguments["answer"]
        try:
            if answer is None or answer is ...:
                raise Unanswered
            return Verdict(True, judge(*arguments, **options))
        except Unanswered:
            return Verdict(None, "No answer yet. Write yours above, and run the cell again.")
        except Wrong as wrong:
            return Verdict(False, str(wrong), wrong.mistake)

    vars(check)["__signature__"] = signature.replace(return_annotation=Verdict)  # for help()
    return check


def require(holds: object, complaint: str, mistake: str = "wrong form") -> None:
    """Reject the answer unless something holds. `mistake` names the kind of fault."""
    if not holds:
        raise Wrong(complaint, mistake)
