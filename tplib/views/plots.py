"""The ``plot_*`` functions: the widgets' charts, drawn with matplotlib."""

from collections.abc import Mapping, Sequence

from matplotlib.axes import Axes

from ..core.errors import InputError
from ..core.results import Front, Plan
from ..models import Problem, RandomCost, UncertainCost
from ..models.flexible_quantities import Ranged
from ..models.random_times import RandomTimes
from ..papers.random_cost.pictures import histogram
from ..papers.shared.probe_story import ProbeStory
from ..papers.uncertain_cost.pictures import cost_of_confidence, shares
from ..picture_data.front import frame_for, front, parallel
from ..picture_data.map import Places, plan_map
from ..picture_data.memberships import memberships
from ..picture_data.network import network
from ..picture_data.probes import mark_tips, probe_grid
from ..picture_data.tableau import Tableau, tableau_of
from ..picture_data.time_lines import time_lines
from ..teaching.story import story_of
from ..teaching.trace import Trace
from .boxes import sizes_for
from .display import Tabular, tables_of
from .tableau_layout import to_drawing
from .with_matplotlib import draw, new_axes, paint


def plot_tableau(x: Tabular, ax: Axes | None = None) -> Axes:
    """Draw the tableau of a problem, a plan (both stages added up) or a step.

    Parameters
    ----------
    x : problem, Plan, Front or Step
        What to lay out. Of a front, its first plan.
    ax : Axes, optional
        Where to draw; a new figure by default.
    """
    table = _whole(x)
    m, n = table.corner.shape
    sizes = sizes_for([table], 130 + 60 * n, 90 + 44 * m)
    return paint(to_drawing(table, sizes), ax or new_axes((sizes.width / 96 + 0.1, sizes.height / 96 + 0.1)))


def plot_network(x: Tabular, ax: Axes | None = None) -> Axes:
    """Draw a plan or a step as a network, or a problem's open routes with any short set lit.

    Parameters
    ----------
    x : problem, Plan, Front or Step
        Whose routes to draw. Of a front, its first plan.
    ax : Axes, optional
        Where to draw; a new figure by default.
    """
    table = tableau_of(x, short=x.cut() or ((), ())) if isinstance(x, Problem) else _whole(x)
    return draw(network(table, table.title if isinstance(x, Plan | Front) else ""), ax, (4.6, 3.2))


def plot_map(x: Tabular, places: Places, ax: Axes | None = None) -> Axes:
    """Draw a plan on a map.

    Parameters
    ----------
    x : problem, Plan, Front or Step
        Whose routes to draw. Of a front, its first plan.
    places : Places
        The coordinates of the sources and the destinations.
    ax : Axes, optional
        Where to draw; a new figure by default.
    """
    if not isinstance(places, Places):
        raise _wrong("plot_map", "a plan and its places, as in plot_map(plan, Places({name: (lon, lat)}))")
    return draw(plan_map(tables_of(x[0] if isinstance(x, Front) else x), places), ax, (7.6, 4.8))


def plot_front(x: Sequence[Plan], ax: Axes | None = None) -> Axes:
    """Draw a `Front`, or any list of plans with the dominated ones crossed out.

    Parameters
    ----------
    x : Front or list of Plan
        Plans with two or three objectives.
    ax : Axes, optional
        Where to draw; a new figure by default.
    """
    plans = _plans(x, "plot_front")
    return draw(front(plans, frame_for(None, plans)), ax, (5.2, 3.6))


def plot_parallel(x: Sequence[Plan], ax: Axes | None = None) -> Axes:
    """Draw each plan of a front as a line across one scale per objective.

    Parameters
    ----------
    x : Front
        The plans to compare.
    ax : Axes, optional
        Where to draw; a new figure by default.
    """
    return draw(parallel(_plans(x, "plot_parallel")), ax)


def plot_probes(x: Trace, ax: Axes | None = None) -> Axes:
    """Draw the (u, k) grid of a route-preference or flexible-quantities trace, with its tips ringed.

    Parameters
    ----------
    x : Trace
        What the paper's ``steps`` returned.
    ax : Axes, optional
        Where to draw; a new figure by default.
    """
    story = story_of(x)
    if not isinstance(story, ProbeStory):
        raise _wrong("plot_probes", "the trace of a search by halving")
    chart = probe_grid(story.grid, story.made, story.solved, None, most_rows=10**4)
    if story.grid.floor_name:
        mark_tips(chart, story.solved)
    return draw(chart, ax, (5.2, 3.6 if story.grid.floor_name else 2.4))


def plot_time_lines(x: RandomTimes, ax: Axes | None = None) -> Axes:
    """Draw mean + Kσ against α for a problem with random times and up to 36 routes.

    Parameters
    ----------
    x : RoutePreference, FlexibleQuantities or ThreeCriteria
        The problem.
    ax : Axes, optional
        Where to draw; a new figure by default.
    """
    if not isinstance(x, RandomTimes):
        raise _wrong("plot_time_lines", "a problem with random times")
    return draw(time_lines(x), ax, (7.6, 4.4))


def plot_memberships(x: Ranged | Plan, ax: Axes | None = None) -> Axes:
    """Draw the membership functions of a flexible problem, or of a plan with its totals marked.

    Parameters
    ----------
    x : FlexibleQuantities, ThreeCriteria or Plan
        The problem, or one of its plans.
    ax : Axes, optional
        Where to draw; a new figure by default.
    """
    problem = x.problem if isinstance(x, Plan) else x
    if not isinstance(problem, Ranged):
        raise _wrong("plot_memberships", "a problem or plan with flexible quantities")
    flow, level = (x.flow, x.objectives["satisfaction"]) if isinstance(x, Plan) else (None, None)
    return draw(memberships(problem, flow, level), ax, (5.6, 3.8))


def plot_cost_of_confidence(x: UncertainCost, ax: Axes | None = None) -> Axes:
    """Draw the least cost of an `UncertainCost` problem over α and β, and where no plan exists.

    Parameters
    ----------
    x : UncertainCost
        The problem.
    ax : Axes, optional
        Where to draw; a new figure by default.
    """
    if not isinstance(x, UncertainCost):
        raise _wrong("plot_cost_of_confidence", "an UncertainCost problem")
    return draw(cost_of_confidence(x), ax, (7, 3.8))


def plot_budget(x: Plan, ax: Axes | None = None) -> Axes:
    """Draw a seeded histogram of a `RandomCost` plan's total cost, with its budget marked.

    Parameters
    ----------
    x : Plan
        One plan of the front.
    ax : Axes, optional
        Where to draw; a new figure by default.
    """
    if not (isinstance(x, Plan) and isinstance(x.problem, RandomCost)):
        raise _wrong("plot_budget", "one plan of a RandomCost problem")
    return draw(histogram(x), ax, (5.2, 3.2))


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
    if not (isinstance(x, Mapping) and x):
        raise _wrong("plot_promises", "a dictionary of shares")
    return draw(shares(x, promised), ax, (6.4, 1.4 + 0.36 * len(x)))


def _whole(x: Tabular) -> Tableau:
    """Return one tableau, with a plan's stages added up."""
    first = x[0] if isinstance(x, Front) and x else x
    if isinstance(first, Plan):
        return tableau_of(first.problem, first.flow, title=str(first))
    return tables_of(first)[0]


def _plans(x: Sequence[Plan], function: str) -> list[Plan]:
    is_plans = isinstance(x, Sequence) and x and all(isinstance(plan, Plan) for plan in x)
    if not is_plans or len(x[0].point) < 2:
        raise _wrong(function, "plans with several objectives")
    return list(x)


def _wrong(function: str, wanted: str) -> InputError:
    return InputError(f"{function} takes {wanted}.")
