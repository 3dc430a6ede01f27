"""Flows that pay a charge for each route in use, whatever it carries: a mixed-integer programme for HiGHS."""

from typing import Any

import highspy
import numpy as np

from ..core.numbers import Array
from ..core.progress import pulse
from ..core.results import Shipments
from .network import max_flow

SCALE = 1000  # HiGHS's tolerances are absolute, so it sees the allowance as this
TOLERANCE = 1e-8


def flow_within(charge: Array, allowance: float, supply: Array, demand: Array) -> Shipments | None:
    """Return a flow of nearly least charge within an allowance, or None if HiGHS proves that there is none.

    HiGHS only chooses the routes. The flow on them is found exactly.
    """
    capacity = np.minimum.outer(supply, demand).astype(float)
    is_open = (charge <= allowance) & (capacity > 0)
    if max_flow(is_open, supply, demand)[1]:
        return None
    rows, columns = np.nonzero(is_open)
    count, capacity, charges = len(rows), capacity[is_open], charge[is_open] * (SCALE / allowance)

    # Variable k is 1 if route k is chosen, and variable count + k is the share of its capacity in use.
    highs, routes = highspy.Highs(), np.arange(count)
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("mip_feasibility_tolerance", TOLERANCE)
    highs.addVars(2 * count, np.zeros(2 * count), np.ones(2 * count))
    highs.changeColsIntegrality(count, routes, np.ones(count, np.uint8))
    highs.changeColsCost(count, routes, charges)

    def constrain(low: float, variables: Array, weights: Array, high: float) -> None:
        highs.addRow(low, high, len(variables), variables, weights)

    constrain(0, routes, charges, SCALE)
    for k in routes:
        constrain(0, np.array([k, count + k]), np.array([1.0, -1.0]), np.inf)
    for i in np.flatnonzero(supply):
        constrain(0, count + routes[rows == i], capacity[rows == i] / supply[i], 1)
    for j in np.flatnonzero(demand):
        constrain(1, count + routes[columns == j], capacity[columns == j] / demand[j], np.inf)

    while _has_solution(highs):
        is_open[rows, columns] = np.array(highs.getSolution().col_value[:count]) > 0.5
        flow, cut = max_flow(is_open, supply, demand)
        if cut is None:
            return flow
        # The tolerance hid a shortfall, so one more source must reach the short destinations.
        inward = routes[np.isin(columns, cut.destinations) & ~np.isin(rows, cut.sources)]
        constrain(1, inward, np.ones(len(inward)), np.inf)
    return None


def _has_solution(highs: highspy.Highs) -> bool:
    """Run HiGHS to its end, unless a watcher stops it."""
    stops: list[BaseException] = []

    def report(event: Any) -> None:  # older versions of highspy do not export its class
        try:
            if not stops:
                pulse()
        except BaseException as stop:  # it cannot pass through HiGHS, so it is raised afterwards
            stops.append(stop)
        event.data_in.user_interrupt = bool(stops)

    highs.cbMipInterrupt.subscribe(report)
    highs.run()
    if highs.getModelStatus() == highspy.HighsModelStatus.kSolveError:
        highs.setOptionValue("presolve", "off")  # which let through a shortfall just over the tolerance
        highs.run()
    highs.cbMipInterrupt.unsubscribe(report)
    if stops:
        raise stops[0]
    status = highs.getModelStatus()
    if status not in (highspy.HighsModelStatus.kOptimal, highspy.HighsModelStatus.kInfeasible):
        raise RuntimeError(f"HiGHS stopped with neither a plan nor a proof that there is none: {status}.")
    return status == highspy.HighsModelStatus.kOptimal
