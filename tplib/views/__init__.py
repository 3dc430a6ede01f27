"""Pictures: data in, picture out.

Every ``plot_*`` function takes ``ax``, the matplotlib axes to draw on (a new figure by default), and
returns the axes.
"""

from ..picture_data.map import Places
from .display import source, tableau
from .export import export_html
from .plots import (
    plot_budget,
    plot_cost_of_confidence,
    plot_front,
    plot_map,
    plot_memberships,
    plot_network,
    plot_parallel,
    plot_probes,
    plot_promises,
    plot_tableau,
    plot_time_lines,
)
from .solution import export_solution

__all__ = [
    "Places",
    "export_html",
    "export_solution",
    "plot_budget",
    "plot_cost_of_confidence",
    "plot_front",
    "plot_map",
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
