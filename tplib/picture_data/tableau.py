"""The textbook's tableau as plain data, and the tableau of any problem or plan."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial, singledispatch
from typing import TypeAlias

import numpy as np

from ..core.numbers import Array, round_noise, show
from ..core.results import Plan, Shipments, TwoStagePlan
from ..models import JointChance, Problem, UncertainCost
from ..models.base import normal_quantile, slowest
from ..models.random_cost import RandomCosts
from ..models.random_times import RandomTimes
from .refs import Cell

Margin: TypeAlias = Sequence[object] | Array


@dataclass(frozen=True, eq=False)
class Tableau:
    """A transportation table: what stands in each cell and margin, and what is marked."""

    title: str
    sources: Sequence[str]
    destinations: Sequence[str]
    corner: Array  # the cost or time of each route
    supply: Margin
    demand: Margin
    is_open: Array
    flow: Array | None = None
    second_corner: Array | None = None
    marked: Sequence[Cell] = ()
    zeros: Sequence[Cell] = ()  # basic cells that ship nothing
    loop: Sequence[Cell] = ()
    extra_margin: tuple[str, Margin, str, Margin] | None = None  # a column and a row, each with its title
    short: tuple[Sequence[int], Sequence[int]] = ((), ())  # the sources and destinations of a cut
    margin_names: tuple[str, str] = ("supply", "demand")
    key: str = ""
    before: Array | None = None  # the flow one step earlier
    corner_names: tuple[str, str] = ("", "")
    marked_name: str = ""  # what a box round a cell means
    spread: Array | None = None  # shown after the corner, as ±σ
    working: Callable[[Cell], str] | None = None  # the sum behind a corner
    source_of: Sequence[int] | None = None  # the problem's source for each row, if not the same number
    widest_corner: str = ""  # room is kept for this, so that a slider moves no column
    digits: int = 6  # of a shipment or a margin; a corner has two fewer, but at least three
    is_terse: bool = False  # leaves the spread and the second corner to the tips
    path: Sequence[Cell] = ()  # cells that gain and lose in turn, without closing a loop
    letters: int = 32  # of a name; the tips have all of it

    def route(self, cell: Cell) -> str:
        """Name a route."""
        return f"{self.sources[cell[0]]} → {self.destinations[cell[1]]}"

    def shipped(self, cell: Cell) -> float:
        """Return what a route carries."""
        return 0 if self.flow is None else self.flow[cell]

    def received(self, j: int) -> str:
        """Write a destination's demand; as "30/60" if a plan brings it less."""
        wanted = self.demand[j]
        if self.flow is not None and isinstance(wanted, int | float | np.number):
            got = self.flow[:, j].sum()
            if got < float(wanted) * (1 - 1e-4):
                return f"{show(got, 4)}/{show(wanted, self.digits)}"
        return show(wanted, self.digits)

    def route_tip(self, cell: Cell) -> str:
        """Say all that is known of a route."""
        facts = []
        if self.working and self.corner[cell] != np.inf:
            facts.append(self.working(cell))
        elif self.corner[cell] != np.inf:
            facts.append(f"{self.corner_names[0]} {show(self.corner[cell])}")
            if self.spread is not None:
                facts[-1] += f" ± {show(self.spread[cell])}"
        if self.second_corner is not None and self.second_corner[cell] not in ("", np.inf):
            facts.append(f"{self.corner_names[1]} {show(self.second_corner[cell])}")
        if not self.is_open[cell]:
            facts.append("closed")
        if self.shipped(cell) or cell in self.zeros:
            facts.append(f"ships {show(self.shipped(cell))}")
        if cell in self.marked and self.marked_name:
            facts.append(self.marked_name)
        return f"{self.route(cell)}: {'; '.join(facts)}"

    def source_tip(self, i: int) -> str:
        """Say all that is known of a source."""
        tip = f"{self.sources[i]}: {self.margin_names[0]} {show(self.supply[i])}"
        return tip if self.flow is None else f"{tip}; sends {show(self.flow[i].sum())}"

    def destination_tip(self, j: int) -> str:
        """Say all that is known of a destination."""
        tip = f"{self.destinations[j]}: {self.margin_names[1]} {show(self.demand[j])}"
        return tip if self.flow is None else f"{tip}; receives {show(self.flow[:, j].sum())}"


def cells_of(mask: Array) -> list[Cell]:
    """List the cells in which a table is true, in reading order."""
    return [(i, j) for i, j in np.argwhere(mask).tolist()]


def route_times(problem: Problem) -> Array | None:
    """Return the time of each route, if the model has times."""
    if isinstance(problem, RandomTimes):
        return problem.time
    for name, kind in problem.kinds().items():
        if kind.role == "time" and not isinstance(problem, JointChance):  # whose routes share one promise
            return getattr(problem, name)
    return None


def tableau_of(problem: Problem, flow: Array | None = None, **changes: object) -> Tableau:
    """Lay a problem out, with a plan's shipments and bottleneck if one is given; then change any fields."""
    table, time = replace(_layout(problem), flow=flow), route_times(problem)
    if flow is not None and time is not None and flow.any():
        longest = round_noise(time[flow > 0].max())
        marked = [cell for cell in cells_of(flow > 0) if round_noise(time[cell]) == longest]
        table = replace(table, marked=marked, marked_name="bottleneck")
    return replace(table, **changes)  # type: ignore[arg-type]


def tableaux_of(plan: Plan) -> list[Tableau]:
    """Lay a plan out: one tableau, or one for each stage."""
    if not isinstance(plan, TwoStagePlan):
        return [tableau_of(plan.problem, plan.flow, title=str(plan))]
    return [stage_tableau(plan.problem, stage, flow) for stage, flow in enumerate(plan.stages)]


def stage_tableau(problem: Problem, stage: int, flow: Array) -> Tableau:
    """Lay stage 0 or 1 of a two-stage plan out, with its own totals in the margins."""
    table = tableau_of(problem, flow, supply=flow.sum(axis=1), demand=flow.sum(axis=0))
    title = f"Stage {('I', 'II')[stage]} takes {show(slowest(Shipments.of(flow), table.corner))}"
    return replace(table, title=title, margin_names=("sent", "gets"))


def _by_fields(problem: Problem) -> Tableau:
    """Put a model's first two route tables in the corners, and its first quantities in the margins."""
    data, kinds = problem.data(), problem.kinds()
    names = [name for name, kind in kinds.items() if kind.over == "route" and kind.role != "spread"]

    def margin(side: str) -> Margin:
        name = next(name for name, kind in kinds.items() if kind.over == side)
        if kinds[name].role == "range":
            return [f"{show(low)}–{show(high)}" for low, high in data[name]]
        return data[name]

    return Tableau(
        "",
        problem.sources,
        problem.destinations,
        data[names[0]],
        margin("source"),
        margin("destination"),
        problem.is_open,
        second_corner=data[names[1]] if len(names) > 1 else None,
        corner_names=(names[0], names[1] if len(names) > 1 else ""),
    )


@singledispatch
def _layout(problem: Problem) -> Tableau:
    return _by_fields(problem)


@_layout.register
def _with_promised_times(problem: RandomTimes) -> Tableau:
    table, working = _by_fields(problem), partial(_promise, problem)
    names = "mean + Kσ", table.corner_names[1]
    return replace(table, corner=problem.time, corner_names=names, working=working, widest_corner="1.234")


def _promise(problem: RandomTimes, cell: Cell) -> str:
    K = normal_quantile(problem.alpha)
    terms = f"{show(problem.mean[cell])} + {show(K, 4)} × {show(problem.sd[cell])}"
    return f"mean + Kσ = {terms} = {show(problem.time[cell], 5)}"


@_layout.register
def _with_spreads(problem: RandomCosts | JointChance) -> Tableau:
    name = "mean time ± σ" if isinstance(problem, JointChance) else "mean cost ± σ"
    return replace(_by_fields(problem), spread=problem.sd, corner_names=(name, "preference"))


@_layout.register
def _with_crisp_margins(problem: UncertainCost) -> Tableau:
    supply, demand = problem.margins()
    return replace(_by_fields(problem), supply=supply, demand=demand, corner_names=("expected cost", ""))
