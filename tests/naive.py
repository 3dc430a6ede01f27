"""Slow, plain answers that share no code with the package, and small awkward instances to ask about."""

import itertools
from fractions import Fraction

import numpy as np
from scipy.optimize import brentq, linprog
from scipy.special import ndtr, ndtri
from scipy.stats import norm

import tplib
from tplib.models import MODELS

ENUMERATED = tplib.RandomCost, tplib.JointChance, tplib.FlexibleBudget


def awkward(model, seed):
    """Return a tiny problem with ties, closed routes, zeros and sometimes no plan."""
    rng = np.random.default_rng([seed, list(MODELS).index(model.__name__)])
    m, n = rng.integers(1, 4 if model in ENUMERATED else 5, 2)
    is_whole = any(kind.whole for kind in model.kinds().values())
    unit = 1 if is_whole else rng.choice([1, 1, 0.1, 1 / 3])
    table = rng.integers(0, 7, (m, n)) * rng.choice([1, 0.1]) + rng.choice([0, 0.2])
    table[rng.random((m, n)) < rng.choice([0, 0.25])] = np.inf
    supply, demand = rng.integers(0, 7, m), rng.integers(0, 4, n)
    if rng.random() < 0.3 and demand.sum() >= supply[1:].sum():
        supply[0] = demand.sum() - supply[1:].sum()
    data = dict.fromkeys(["cost", "time", "mean"], table) | dict.fromkeys(
        ["sd", "cost_sd"], rng.integers(0, 5, (m, n)) / 2
    )
    data |= {
        "preference": rng.choice(
            [0, 0.3, 0.1 + 0.2, 0.5, 0.8, 1], (m, n), p=[0.05, 0.15, 0.15, 0.25, 0.2, 0.2]
        ),
        "supply": supply * unit,
        "demand": demand * unit,
        "supply_range": np.column_stack([supply // rng.integers(1, 5, m), supply]) * unit,
        "demand_range": np.column_stack([demand // rng.integers(1, 4, n), demand]),
        "supply_sd": rng.integers(0, 3, m) / 10,
        "demand_sd": rng.integers(0, 3, n) / 10,
        "alpha": rng.choice([0.5, norm.cdf(1), 0.99]),
        "beta": rng.uniform(0.1, 0.9, n),
    }
    data["profit"] = np.where(table < np.inf, table - 2, rng.choice([np.inf, -np.inf]))
    if model is tplib.TimeCost:
        data["cost"] = np.where(rng.random((m, n)) < 0.1, np.inf, rng.integers(-1, 6, (m, n)))
    return model(**{name: data[name] for name in model.kinds()})


def lp(cost, is_open, supply, demand):
    """Return the least cost, or None."""
    m, n = is_open.shape
    answer = linprog(
        np.where(is_open, cost, 0).ravel(),
        np.kron(np.eye(m), np.ones(n)),
        supply,
        np.tile(np.eye(n), m),
        demand,
        [(0, None if allowed else 0) for allowed in is_open.ravel()],
    )
    assert answer.status in (0, 2)
    return answer.fun if answer.status == 0 else None


def can_ship(is_open, supply, demand):
    return lp(0, is_open, supply, demand) is not None


def undominated(points, signs):
    points = {tuple(round(float(x), 8) for x in point) for point in points}
    return sorted(
        a
        for a in points
        if not any(b != a and all(s * y <= s * x for s, x, y in zip(signs, a, b)) for b in points)
    )


def least_time(time, allowed, supply, demand):
    limits = [0, *np.unique(time[np.isfinite(time)])]
    if sum(demand) == 0 or not can_ship(allowed & (time <= limits[-1]), supply, demand):
        return None if sum(demand) else 0
    return next(t for t in limits if can_ship(allowed & (time <= t), supply, demand))


def time_front(p):
    """Try every preference floor with every satisfaction level."""
    time = p.time if not hasattr(p, "sd") else p.mean + norm.ppf(p.alpha) * p.sd
    liking = getattr(p, "preference", np.ones(p.shape))
    margins = {1: (p.supply, p.demand)} if hasattr(p, "supply") else {}
    if not margins:
        (a, b), (d, e) = p.supply_range.T.tolist(), p.demand_range.T.tolist()
        widths = {1, *np.subtract(b, a).tolist(), *np.subtract(e, d).tolist()}
        for s in {Fraction(k, w) for w in widths for k in range(1, w + 1)}:
            margins[s] = (
                [(y - s * (y - x)) // 1 for x, y in zip(a, b)],
                [-(-(x + s * (y - x)) // 1) for x, y in zip(d, e)],
            )
    points = []
    for floor, level in itertools.product({1, *liking[liking > 0]}, margins):
        if (t := least_time(time, liking >= floor, *margins[level])) is not None:
            points.append((t, *[floor] * hasattr(p, "preference"), *[level] * hasattr(p, "demand_range")))
    return undominated(points, (1, -1, -1))


def two_stage_front(p):
    """Write both stages out as one LP for every pair of limits."""
    m, n = p.shape
    rows, columns = np.kron(np.eye(m), np.ones(n)), np.tile(np.eye(n), m)
    if isinstance(p, tplib.TwoStageSurplus):
        equal = np.block([[columns, 0 * columns], [rows, rows]]), [*p.demand, *p.supply]
        upper = None, None
    else:
        equal = np.block([[columns, columns], [rows, 0 * rows]]), [*p.demand, *p.supply_range[:, 0]]
        upper = np.block([rows, rows]), p.supply_range[:, 1]

    def works(*limits):
        bounds = [(0, None if t <= limit else 0) for limit in limits for t in p.time.ravel()]
        return linprog(np.zeros(2 * m * n), *upper, *equal, bounds).status == 0

    limits = [0, *np.unique(p.time[np.isfinite(p.time)])]
    firsts = [t for t in limits if works(t, limits[-1])]
    return undominated([(a, next(b for b in limits if works(a, b))) for a in firsts], (1, 1))


def whole_plans(is_open, supply, demand):
    m = len(supply)
    splits = [[x for x in itertools.product(range(d + 1), repeat=m) if sum(x) == d] for d in demand]
    plans = (np.array(columns).T for columns in itertools.product(*splits))
    return [x for x in plans if (x.sum(axis=1) <= supply).all() and not x[~is_open].any()]


def random_cost_front(p):
    points = [
        (
            p.mean[x > 0] @ x[x > 0] + norm.ppf(p.alpha) * np.linalg.norm(p.sd * x),
            p.preference[x > 0].min(initial=1),
        )
        for x in whole_plans(np.isfinite(p.mean) & (p.preference > 0), p.supply, p.demand)
    ]
    return undominated(points, (1, -1))


def joint_time(mean, sd, alpha):
    """Return the least time that some trips all keep with probability α."""
    risky = sd > 0

    def excess(t):
        return ndtr((t - mean[risky]) / sd[risky]).prod() - alpha

    earliest = mean.max(initial=0)
    return (
        earliest if excess(earliest) >= 0 else brentq(excess, earliest, earliest + 9 * sd.max(), xtol=1e-13)
    )


def joint_chance_front(p):
    """Try every set of routes that can carry a plan, by Hall's condition."""
    routes, points = np.argwhere(np.isfinite(p.mean) & (p.preference > 0)), []
    groups = np.array(list(itertools.product([False, True], repeat=p.shape[1])))
    for choice in itertools.product([False, True], repeat=len(routes)):
        used = np.zeros(p.shape, bool)
        used[tuple(routes[np.array(choice, bool)].T)] = True
        if (groups @ p.demand <= (groups @ used.T) @ p.supply + 1e-9).all():
            points.append((joint_time(p.mean[used], p.sd[used], p.alpha), p.preference[used].min(initial=1)))
    return undominated(points, (1, -1))


def flexible_budget_front(p):
    """Score every whole plan, those that deliver more than anyone wants included."""
    points, is_open = [], np.isfinite(p.mean) & (p.preference > 0)
    for demand in itertools.product(*(range(low, high + 2) for low, high in p.demand_range)):
        for x in whole_plans(is_open, p.supply_range[:, 1], demand):
            rooms = [*(p.supply_range[:, 1] - x.sum(axis=1)), *(demand - p.demand_range[:, 0])]
            widths = [high - low for low, high in [*p.supply_range, *p.demand_range]]
            if level := min([1, *(room / width for room, width in zip(rooms, widths) if width)]):
                budget = p.mean[x > 0] @ x[x > 0] + ndtri(p.alpha) * np.linalg.norm(p.sd * x)
                points.append((budget, p.preference[x > 0].min(initial=1), level))
    return undominated(points, (1, -1, -1))


def time_cost_front(p):
    """Find the least cost under every time limit."""
    limits = [0, *np.unique(p.time[np.isfinite(p.time)])]
    costs = [(t, lp(p.cost, (p.time <= t) & np.isfinite(p.cost), p.supply, p.demand)) for t in limits]
    return undominated([(t, cost) for t, cost in costs if cost is not None], (1, 1))


def points(p):
    """Return the non-dominated points of any problem; none if it has no plan."""
    if isinstance(p, tplib.MaxProfit):
        loss = lp(-p.profit, np.isfinite(p.profit), p.supply, p.demand)
        return [] if loss is None else [(-loss,)]
    if isinstance(p, tplib.TimeCost):
        return time_cost_front(p)
    if isinstance(p, tplib.MinCost | tplib.UncertainCost):
        supply, demand = p.supply, p.demand
        if isinstance(p, tplib.UncertainCost):
            supply = norm.ppf(1 - p.alpha) * p.supply_sd + supply
            demand = np.maximum(0, demand + p.demand_sd * 3**0.5 / np.pi * np.log(p.beta / (1 - p.beta)))
        cost = lp(p.cost, np.isfinite(p.cost), supply, demand)
        return [] if cost is None else [(cost,)]
    if isinstance(p, tplib.TwoStageSurplus | tplib.TwoStageInterval):
        return two_stage_front(p)
    enumerations = dict(zip(ENUMERATED, [random_cost_front, joint_chance_front, flexible_budget_front]))
    return enumerations.get(type(p), time_front)(p)


def plans_of(result):
    return list(result) if isinstance(result, tplib.Front) else [result]


def assert_matches(find, expected):
    """Hold a solver's outcome against the naive points, and each of its plans against evaluate()."""
    try:
        plans = plans_of(find())
    except tplib.InfeasibleError as error:
        assert not expected, error
        assert "None" not in str(error)
        return
    assert len(plans) == len(expected), (plans, expected)
    np.testing.assert_allclose(np.array([plan.point for plan in plans], float), expected, atol=1e-7)
    for plan in plans:
        again = plan.problem.evaluate(*getattr(plan, "stages", [plan.flow]))
        np.testing.assert_allclose(np.array(again.point, float), np.array(plan.point, float), rtol=1e-9)
