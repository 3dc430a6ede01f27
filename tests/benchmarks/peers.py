"""What a capable user would write with OR-Tools, POT and SCIP. Each returns the objective points.

Graphs are built from arrays in one call and hold only the open routes. Every search starts from the
last answer, and stops as soon as a bound allows.
"""

from fractions import Fraction
from functools import partial

import numpy as np
from scipy.optimize import brentq
from scipy.stats import norm


def can_ship(is_open, supply, demand):
    from ortools.graph.python import max_flow

    if not is_open.any(axis=0)[demand > 0].all():
        return False
    m, n = is_open.shape
    rows, columns = np.divmod(np.flatnonzero(is_open), n)
    solver = max_flow.SimpleMaxFlow()
    solver.add_arcs_with_capacity(
        np.concatenate([np.full(m, m + n), rows, m + np.arange(n)]),
        np.concatenate([np.arange(m), m + columns, np.full(n, m + n + 1)]),
        np.concatenate([supply, supply[rows], demand]),
    )
    assert solver.solve(m + n, m + n + 1) == solver.OPTIMAL
    return solver.optimal_flow() == demand.sum()


def least(low, high, works, known=False):
    """The papers' bisection: try the low end, then the high end unless it is known to work, then halve."""
    if low > high:
        return None
    if works(low):
        return low
    if not known and not works(high):
        return None
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (low, middle) if works(middle) else (middle, high)
    return high


def bottleneck(time, supply, demand):
    times = np.unique(time)
    return [(times[least(0, len(times) - 1, lambda k: can_ship(time <= times[k], supply, demand), True)],)]


def staircase(time, levels, subproblem):
    times, k, best = np.unique(time), 0, {}
    for level in levels:
        allowed, supply, demand = subproblem(level)
        if supply.sum() < demand.sum():
            break
        k = least(k, len(times) - 1, lambda k: can_ship((time <= times[k]) & allowed, supply, demand))  # noqa: B023
        if k is None:
            break
        best[times[k]] = level
    return list(best.items())


def route_preference(mean, sd, preference, supply, demand, alpha):
    time = mean + norm.ppf(alpha) * sd
    return staircase(time, np.unique(preference), lambda level: (preference >= level, supply, demand))


def flexible_quantities(mean, sd, supply_range, demand_range, alpha):
    (a, b), (d, e) = supply_range.T, demand_range.T
    levels = sorted({Fraction(k, w) for w in {*(b - a).tolist(), *(e - d).tolist()} for k in range(1, w + 1)})

    def subproblem(level):
        p, q = level.as_integer_ratio()
        return np.ones(mean.shape, bool), b + (-p * (b - a)) // q, d - (-p * (e - d)) // q

    return staircase(mean + norm.ppf(alpha) * sd, levels, subproblem)


def two_stage(firsts, seconds, works):
    points, k, top = [], 0, len(seconds) - 1
    while top >= 0 and (k := least(k, len(firsts) - 1, lambda k: works(firsts[k], seconds[top]))) is not None:  # noqa: B023
        top = least(0, top, lambda h: works(firsts[k], seconds[h]), known=True)  # noqa: B023
        points.append((firsts[k], seconds[top]))
        k, top = k + 1, top - 1
    return points


def two_stage_surplus(time, supply, demand):
    quickest, needs = time.min(axis=1), np.append(demand, supply.sum() - demand.sum())
    return two_stage(
        np.unique(time),
        np.unique(quickest),
        lambda first, second: can_ship(np.column_stack([time <= first, quickest <= second]), supply, needs),
    )


def two_stage_interval(time, supply_range, demand):
    low, high = supply_range.T
    supply, needs = np.concatenate([low, high - low]), np.append(demand, high.sum() - demand.sum())
    dummy, times = np.arange(len(supply)) >= len(low), np.unique(time)

    def works(first, second):
        return can_ship(np.column_stack([np.vstack([time <= first, time <= second]), dummy]), supply, needs)

    return two_stage(times, times, works)


def min_cost_ortools(cost, supply, demand):
    return [(cheapest_ortools(cost, np.ones(cost.shape, bool), supply, demand)[0],)]


def cheapest_ortools(cost, is_open, supply, demand):
    from ortools.graph.python import min_cost_flow

    m, n = cost.shape
    rows, columns = np.divmod(np.flatnonzero(is_open), n)
    solver = min_cost_flow.SimpleMinCostFlow()
    solver.add_arcs_with_capacity_and_unit_cost(
        np.concatenate([rows, np.arange(m)]),
        np.concatenate([m + columns, np.full(m, m + n)]),
        np.concatenate([np.minimum(supply[rows], demand[columns]), supply]),
        np.concatenate([np.rint(1000 * cost[is_open]), np.zeros(m)]).astype(np.int64),
    )
    solver.set_nodes_supplies(
        np.arange(m + n + 1), np.concatenate([supply, -demand, [demand.sum() - supply.sum()]])
    )
    if solver.solve() == solver.INFEASIBLE:
        return None
    used = np.zeros(cost.shape, bool)
    used[is_open] = solver.flows(np.arange(len(rows))) > 0
    return solver.optimal_cost() / 1000, used


def min_cost_pot(cost, supply, demand):
    import ot

    needs = np.append(demand, supply.sum() - demand.sum()).astype(float)
    shift = min(cost.min(), 0)  # POT wants no negative cost
    least = ot.emd2(supply.astype(float), needs, np.pad(cost - shift, ((0, 0), (0, 1))), numItermax=10**8)
    return [(float(least + shift * demand.sum()),)]


def cheapest_pot(cost, is_open, supply, demand):
    import ot

    needs = np.append(demand, supply.sum() - demand.sum()).astype(float)
    table = np.where(is_open, cost, cost.max() * sum(cost.shape))  # dearer than any way round
    flow = ot.emd(supply.astype(float), needs, np.pad(table, ((0, 0), (0, 1))), numItermax=10**8)[:, :-1]
    return round(float((flow * cost).sum()), 3), flow > 0


def time_cost(time, cost, supply, demand, cheapest=cheapest_ortools):
    """Solve one least-cost problem for each point."""
    points, is_open = [], np.ones(time.shape, bool)
    while found := cheapest(cost, is_open, supply, demand):
        least, used = found
        if (used & ~is_open).any():
            break
        while points and points[-1][1] >= least:
            points.pop()
        points.append((time[used].max(), least))
        is_open = time < points[-1][0]
    return points


time_cost_pot = partial(time_cost, cheapest=cheapest_pot)


def random_cost(mean, sd, preference, supply, demand, alpha):
    """Solve one cone model for each preference level that the last plan does not meet already."""
    points, is_open = [], preference > 0
    while can_ship(is_open, supply, demand):
        budget, used = least_budget_scip(mean, sd, is_open, supply, demand, alpha)
        points.append((budget, preference[used].min()))
        is_open = preference > points[-1][1]
    return points


def least_budget_scip(mean, sd, is_open, supply, demand, alpha):
    from pyscipopt import Model, quicksum

    model, routes = Model(), list(map(tuple, np.argwhere(is_open).tolist()))
    model.hideOutput()
    model.setParam("limits/time", 300)
    x = {(i, j): model.addVar(vtype="I", ub=int(min(supply[i], demand[j]))) for i, j in routes}
    spread = model.addVar()
    for i, amount in enumerate(supply.tolist()):
        model.addCons(quicksum(x[i, j] for j in np.flatnonzero(is_open[i])) <= amount)
    for j, amount in enumerate(demand.tolist()):
        model.addCons(quicksum(x[i, j] for i in np.flatnonzero(is_open[:, j])) == amount)
    model.addCons(quicksum(sd[route] ** 2 * x[route] * x[route] for route in routes) <= spread * spread)
    model.setObjective(quicksum(mean[route] * x[route] for route in routes) + norm.ppf(alpha) * spread)
    model.optimize()
    assert model.getStatus() == "optimal", model.getStatus()
    used = np.zeros(mean.shape, bool)
    used[is_open] = [model.getVal(x[route]) > 0.5 for route in routes]
    return model.getObjVal(), used


def joint_chance(mean, sd, preference, supply, demand, alpha):
    """At each floor, take the safest routes for a time, move the time to their promise, and repeat."""

    def promise(used):
        return brentq(lambda t: norm.cdf(t, mean[used], sd[used]).prod() - alpha, 0, 1000)

    points, is_open, promised = [], preference > 0, mean + norm.ppf(alpha ** (1 / sum(mean.shape))) * sd
    while can_ship(is_open, supply, demand):
        [(time,)] = bottleneck(np.where(is_open, promised, np.inf), supply, demand)
        while True:
            risk = -norm.logcdf(time, mean, sd) / -np.log(alpha)
            used = safest_routes_scip(risk, is_open & (risk <= 1), supply, demand)
            time, before = promise(used), time
            if time > before - 1e-7:
                break
        points = [point for point in points if point[0] < time - 1e-6] + [(time, preference[used].min())]
        is_open = preference > points[-1][1]
    return points


def safest_routes_scip(risk, is_open, supply, demand):
    from pyscipopt import Model, quicksum

    model, routes = Model(), list(map(tuple, np.argwhere(is_open).tolist()))
    model.hideOutput()
    x, y = {route: model.addVar() for route in routes}, {route: model.addVar(vtype="B") for route in routes}
    for i, j in routes:
        model.addCons(x[i, j] <= int(min(supply[i], demand[j])) * y[i, j])
    for i, amount in enumerate(supply.tolist()):
        model.addCons(quicksum(x[i, j] for j in np.flatnonzero(is_open[i])) <= amount)
    for j, amount in enumerate(demand.tolist()):
        model.addCons(quicksum(x[i, j] for i in np.flatnonzero(is_open[:, j])) == amount)
    model.setObjective(quicksum(1000 * risk[route] * y[route] for route in routes))
    model.optimize()
    used = np.zeros(risk.shape, bool)
    used[is_open] = [model.getVal(x[route]) > 1e-6 for route in routes]
    return used
