"""Pictures: data in, picture out.

Every ``plot_*`` function takes ``ax``, the matplotlib axes to draw on (a new figure by default), and
returns the axes.
"""

from collections.abc import Mapping
from typing import Any

from matplotlib.axes import Axes

from ..core.errors import InputError
from ..core.results import Front, Plan
from ..core.trace import Trace
from . import _cost_charts, _fronts, _network, _tableau, _time_charts
from ._display import source, tableau, tables_of
from ._export import export_html
from ._matplotlib import draw

__all__ = [
    "export_html",
    "plot_budget",
    "plot_cost_of_confidence",
    "plot_front",
    "plot_memberships",
    "plot_network",
    "plot_parallel",
    "plot_probes",
    "plot_promises",
    "plot_tableau",
    "plot_time_lines",
    "source",
    "tableau",
]


def plot_tableau(x: Any, ax: Axes | None = None) -> Axes:
    """Draw the tableau of a problem, a plan (both stages added up) or a step.

    Parameters
    ----------
    x : problem, Plan or Step
        What to lay out.
    ax : Axes, optional
        Where to draw; a new figure by default.
    """
    table = _whole(x)
    columns = _tableau.widths(table)
    chart = _tableau.to_chart(table, columns)
    return draw(chart, ax, (sum(columns) / 96 + 0.1, 0.4 - chart.y_span[0] / 96))


def plot_network(x: Any, ax: Axes | None = None) -> Axes:
    """Draw a plan or a step as a network, or a problem's open routes with any short set lit.

    Parameters
    ----------
    x : problem, Plan or Step
        Whose routes to draw.
    ax : Axes, optional
        Where to draw; a new figure by default.
    """
    table = x._tableau(short=x.cut() or ((), ())) if hasattr(x, "solve") else _whole(x)
    return draw(_network.network(table, str(x) if isinstance(x, Plan) else ""), ax, (4.6, 3.2))


def plot_front(x: Any, ax: Axes | None = None) -> Axes:
    """Draw a `Front`, or any list of plans with the dominated ones crossed out.

    Parameters
    ----------
    x : Front or list of Plan
        Plans with two or three objectives.
    ax : Axes, optional
        Where to draw; a new figure by default.
    """
    _expect(
        not isinstance(x, Plan) and len(x) and len(x[0].point) > 1,
        "plot_front",
        "plans with several objectives",
    )
    return draw(_fronts.front(x, _fronts.frame_for(None, x)), ax, (5.2, 3.6))


def plot_parallel(x: Front, ax: Axes | None = None) -> Axes:
    """Draw each plan of a front as a line across one scale per objective.

    Parameters
    ----------
    x : Front
        The plans to compare.
    ax : Axes, optional
        Where to draw; a new figure by default.
    """
    return draw(_fronts.parallel(x), ax)


def plot_probes(x: Trace, ax: Axes | None = None) -> Axes:
    """Draw the (u, k) grid of a route-preference or flexible-quantities trace.

    Parameters
    ----------
    x : Trace
        What the paper's ``steps`` returned.
    ax : Axes, optional
        Where to draw; a new figure by default.
    """
    _expect(
        isinstance(x, Trace) and "floors" in x[-1].state, "plot_probes", "the trace of a search by bisection"
    )
    return draw(_time_charts.grid(x), ax, (5.2, 3.6))


def plot_time_lines(x: Any, ax: Axes | None = None) -> Axes:
    """Draw m + Kσ against α for a problem with random times and up to 36 routes.

    Parameters
    ----------
    x : RoutePreference, FlexibleQuantities or ThreeCriteria
        The problem.
    ax : Axes, optional
        Where to draw; a new figure by default.
    """
    _expect(hasattr(x, "time") and hasattr(x, "sd"), "plot_time_lines", "a problem with random times")
    return draw(_time_charts.time_lines(x), ax, (7.6, 4.4))


def plot_memberships(x: Any, ax: Axes | None = None) -> Axes:
    """Draw the membership functions of a flexible problem, or of a plan with its totals marked.

    Parameters
    ----------
    x : FlexibleQuantities, ThreeCriteria or Plan
        The problem, or one of its plans.
    ax : Axes, optional
        Where to draw; a new figure by default.
    """
    problem, flow = (x.problem, x.flow) if isinstance(x, Plan) else (x, None)
    _expect(
        hasattr(problem, "demand_range"), "plot_memberships", "a problem or plan with flexible quantities"
    )
    return draw(
        _time_charts.memberships(problem, flow, None if flow is None else x.point[-1]), ax, (4.6, 3.8)
    )


def plot_cost_of_confidence(x: Any, ax: Axes | None = None) -> Axes:
    """Draw the least cost of an `UncertainCost` problem over α and β, and where no plan exists.

    Parameters
    ----------
    x : UncertainCost
        The problem.
    ax : Axes, optional
        Where to draw; a new figure by default.
    """
    _expect(hasattr(x, "beta"), "plot_cost_of_confidence", "an UncertainCost problem")
    return draw(_cost_charts.cost_of_confidence(x), ax, (7, 3.8))


def plot_budget(x: Plan, ax: Axes | None = None) -> Axes:
    """Draw a seeded histogram of a `RandomCost` plan's total cost, with its budget marked.

    Parameters
    ----------
    x : Plan
        One plan of the front.
    ax : Axes, optional
        Where to draw; a new figure by default.
    """
    _expect("budget" in getattr(x, "objectives", ()), "plot_budget", "one plan of a RandomCost problem")
    return draw(_cost_charts.histogram(x), ax, (5.2, 3.2))


def plot_promises(x: Mapping[str, float], ax: Axes | None = None, *, promised: float = 0.9) -> Axes:
    """Draw how often each named promise was kept in a simulation, against the level `promised`.

    Parameters
    ----------
    x : mapping of str to float
        For each promise, the share of trials that kept it.
    ax : Axes, optional
        Where to draw; a new figure by default.
    promised : float
        The share that was promised.
    """
    return draw(_cost_charts.shares(x, promised), ax, (6.4, 1.4 + 0.36 * len(x)))


def _whole(x: Any) -> Any:
    return x.problem._tableau(x.flow, title=str(x)) if isinstance(x, Plan) else tables_of(x)[0]


def _expect(holds: Any, function: str, what: str) -> None:
    if not holds:
        raise InputError(f"{function} takes {what}.")
