"""What a checker returns, and how a checker is written."""

import functools
import inspect
from collections.abc import Callable
from dataclasses import dataclass
from typing import ParamSpec

from ..core.errors import InfeasibleError, InputError
from ..pictures.table import as_text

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
    """

    correct: bool | None
    message: str

    def __bool__(self) -> bool:
        return bool(self.correct)

    def __repr__(self) -> str:
        return {None: "", True: "✓ Correct. ", False: "✗ Not yet. "}[self.correct] + self.message

    def _repr_html_(self) -> str:
        colour = {None: "#8c8c8c", True: "#009e73", False: "#d55e00"}[self.correct]
        return f'<div style="border-left:4px solid {colour};padding:3px 10px">{as_text(repr(self))}</div>'


class Unanswered(Exception):
    """The student has not written anything yet."""


def checker(judge: Callable[P, str]) -> Callable[P, Verdict]:
    """Turn a function that returns praise or raises `InputError` into one that returns a `Verdict`.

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
        except (InputError, InfeasibleError) as error:
            return Verdict(False, str(error))

    vars(check)["__signature__"] = signature.replace(return_annotation=Verdict)  # for help()
    return check


def require(holds: object, complaint: str) -> None:
    """Reject the answer unless something holds."""
    if not holds:
        raise InputError(complaint)
