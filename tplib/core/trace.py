"""The record of an algorithm's run, as plain data that any view can draw."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from .errors import InfeasibleError
from .numbers import Array, counted

Cell = tuple[int, int]


@dataclass(frozen=True, eq=False)
class Tableau:
    """A transportation table: what stands in each cell and margin, and what is marked."""

    title: str
    sources: Sequence[str]
    destinations: Sequence[str]
    corner: Array  # the cost or time of each route
    supply: Sequence[Any] | Array
    demand: Sequence[Any] | Array
    is_open: Array
    flow: Array | None = None
    second_corner: Array | None = None
    marked: Sequence[Cell] = ()
    zeros: Sequence[Cell] = ()  # basic cells that ship nothing
    loop: Sequence[Cell] = ()
    extra_margin: tuple[str, Sequence[Any] | Array, str, Sequence[Any] | Array] | None = None
    short: tuple[Sequence[int], Sequence[int]] = ((), ())  # the sources and destinations of a cut
    margin_names: tuple[str, str] = ("supply", "demand")
    key: str = ""
    before: Array | None = None  # the flow one step earlier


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
        What there is to draw, and the values of the algorithm's variables.
    line : int
        The line of the trace's ``outline`` that was carried out, counted from 0.
    """

    label: str
    why: str
    state: Mapping[str, Any] = field(repr=False)
    line: int = 0


class Trace(Sequence[Step]):
    """The steps of one run of an algorithm. Made by the ``steps`` functions of `tplib.papers`.

    Attributes
    ----------
    problem
        The problem that the algorithm ran on.
    outline : tuple of (str, str)
        The algorithm's lines, each as a label and a text.
    """

    def __init__(
        self, problem: Any, outline: Sequence[tuple[str, str]], steps: Sequence[Step], outcome: Any
    ) -> None:
        self.problem = problem
        self.outline = tuple(outline)
        self._steps = tuple(steps)
        self._outcome = outcome

    @property
    def result(self) -> Any:
        """The plan or front that the run found. Raises `InfeasibleError` if there is none."""
        if isinstance(self._outcome, InfeasibleError):
            raise InfeasibleError(str(self._outcome))
        return self._outcome

    def __getitem__(self, index: Any) -> Any:
        return self._steps[index]

    def __len__(self) -> int:
        return len(self._steps)

    def __repr__(self) -> str:
        return f"Trace({counted(len(self), 'step')})"
