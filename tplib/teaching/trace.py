"""The record of an algorithm's run."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Generic, TypeAlias, TypeVar, overload

from ..core.errors import InfeasibleError
from ..core.numbers import counted
from ..core.results import Front, Plan
from ..models import Problem
from ..picture_data.refs import Ref
from ..picture_data.screen import Panel

Result = TypeVar("Result", bound=Plan | Front, covariant=True)
Charts: TypeAlias = Callable[[], Sequence[Panel]]  # drawn only when looked at


@dataclass(frozen=True, eq=False)
class Step:
    """One move of an algorithm.

    Attributes
    ----------
    label : str
        The paper's name for the step.
    why : str
        What happened and why, in plain words.
    state : mapping
        The step's ``tableau``, and the values of the algorithm's variables.
    line : int
        The line of the trace's ``outline`` that was carried out, counted from 0.
    charts : callable or None
        Makes the pictures that go beside the tableau; by default, its network.
    refs : sequence
        The marks that lead to this step when they are clicked.
    is_failure : bool
        Whether the run ends here without an answer.
    heading : str
        The plain word that is shown for the step; by default, its label.
    """

    label: str
    why: str
    state: Mapping[str, Any] = field(repr=False)
    line: int = 0
    charts: Charts | None = field(default=None, repr=False, kw_only=True)
    refs: Sequence[Ref] = field(default=(), repr=False, kw_only=True)
    is_failure: bool = field(default=False, repr=False, kw_only=True)
    heading: str = field(default="", repr=False, kw_only=True)

    def __post_init__(self) -> None:
        object.__setattr__(self, "heading", self.heading or self.label)

    def __getstate__(self) -> dict[str, object]:
        return vars(self) | {"charts": None}  # local functions cannot be pickled


class Trace(Sequence[Step], Generic[Result]):
    """The steps of one run of an algorithm. Made by the ``steps`` functions of `tplib.papers`.

    Attributes
    ----------
    problem
        The problem that the algorithm ran on.
    outline : tuple of (str, str)
        The algorithm's lines, each as a heading and a text.
    """

    def __init__(
        self,
        problem: Problem,
        outline: Sequence[tuple[str, str]],
        steps: Sequence[Step],
        outcome: Result | InfeasibleError,
    ) -> None:
        self.problem = problem
        self.outline = tuple(outline)
        self._steps = tuple(steps)
        self._outcome = outcome

    @property
    def result(self) -> Result:
        """The plan or front that the run found. Raises `InfeasibleError` if there is none."""
        if isinstance(self._outcome, InfeasibleError):
            raise InfeasibleError(str(self._outcome))
        return self._outcome

    @overload
    def __getitem__(self, index: int) -> Step: ...

    @overload
    def __getitem__(self, index: slice) -> tuple[Step, ...]: ...

    def __getitem__(self, index: int | slice) -> Step | tuple[Step, ...]:
        return self._steps[index]

    def __len__(self) -> int:
        return len(self._steps)

    def __repr__(self) -> str:
        return f"Trace({counted(len(self), 'step')})"


Steps: TypeAlias = Callable[[Any], Trace]  # takes a problem of the algorithm's own model
