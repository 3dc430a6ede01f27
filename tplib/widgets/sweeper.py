"""Move R, and watch which vertex the subproblem Pᴿ picks."""

import math

import ipywidgets as ui
import numpy as np

from ..models import RandomCost
from ..papers.random_cost.sweep import Sweep
from ..picture_data.refs import Ref
from ..picture_data.screen import Screen
from .board import Board, Pictured, closing_buttons, row
from .dial import Dial


class Sweeper(Pictured):
    """The widget that `sweep` returns.

    Attributes
    ----------
    problem : RandomCost
        The problem.
    R : float
        The weight on the mean.
    """

    def __init__(self, problem: RandomCost) -> None:
        self.problem, self._sweep = problem, Sweep(problem)
        super().__init__()
        own = [self._sweep.own_R(number) for number in range(len(self._sweep.vertices))]
        self._first = own[len(own) // 2]
        between = (float(f"{R:.2g}") for R in np.geomspace(own[0] / 2, 2 * own[-1], 50))
        self._dial = Dial("R", sorted({*own, *between}), self._move, self._redraw).add_class("tplib-R")
        self._close_up = ui.Checkbox(True, description="close-up", indent=False, layout={"width": "auto"})
        self._close_up.observe(lambda _: self._redraw(), "value")
        self._board = Board(rows=1)
        self._board.on_pick, self._board.on_stride = self._picked, self._stride
        self.children = [row(self._dial, self._close_up, *closing_buttons(self.reset)), self._board]
        self.reset()

    def reset(self) -> None:
        """Go back to the starting R, in close-up."""
        self._move(self._first)
        self._close_up.value = True

    def still(self) -> Screen:
        """Return what to show where widgets cannot run."""
        return self._board.screen

    def __repr__(self) -> str:
        return f"sweep({self.problem!r}): run this cell for the controls"

    def _move(self, R: float) -> None:
        if 0 <= R < math.inf:
            self.R = R
            self._redraw()
        else:
            self._redraw("R must be a finite number, 0 or more.")

    def _picked(self, target: Ref) -> None:
        self._move(self._sweep.own_R(target.place[0]))

    def _stride(self, stride: int) -> None:
        self._dial.slider.value += stride

    def _redraw(self, complaint: str = "") -> None:
        screen = self._sweep.screen(self.R, self._close_up.value)
        if complaint:
            screen.remark = False, complaint
        self._dial.show(self.R)
        self._board.show(screen, ["vertex"])


def sweep(problem: RandomCost) -> Sweeper:
    r"""Show a frontier in the (mean, variance) plane, with a slider for the R of :math:`\min R E + K V`.

    Parameters
    ----------
    problem : RandomCost
        Up to 400 routes and 300 vertices, with α above 0.5. All its open routes are used.

    Returns
    -------
    Sweeper
        A widget that shows the optimum, its tie line, and the triangles in which other vertices lie.
    """
    return Sweeper(problem)
