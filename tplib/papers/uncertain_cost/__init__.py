"""H. Guo, X. Wang and S. Zhou, *A transportation problem with uncertain costs and random supplies*."""

from dataclasses import replace

import numpy as np
from scipy.special import ndtr

from ...core.numbers import Array, show
from ...core.trace import Trace
from ...models.uncertain_cost import UncertainCost
from ...pictures.table import Table
from .._claims import claim, claims
from .._recorder import Recorder

__all__ = ["example", "reproduce", "steps"]

_OUTLINE = {
    "concept": (
        "Model (12)",
        "Costs and demands are uncertain and supplies random: nothing to minimise yet.",
    ),
    "costs": ("Model (13)", "Minimise the expected cost, and ask each constraint to hold with confidence."),
    "supplies": ("Theorem 4, supplies", "Source i may ship its (1 − α)-quantile."),
    "demands": ("Theorem 4, demands", "Destination j must receive its β-quantile."),
    "solve": ("Model (15)", "Solve the linear programme."),
    "prices": ("Prices", "Read the dual prices, which prove the plan optimal."),
}


def example() -> UncertainCost:
    """Return the coal example of Section V, with α = Φ(1.28): the printed plan rounds K to 1.28."""
    return UncertainCost(
        cost=[
            [18, 17, 16, 17, 18, 8],
            [8, 9, 5, 18, 8, 18],
            [8, 16, 6, 10, 18, 20],
            [19, 12, 18, 10, 12, 20],
        ],
        cost_sd=[[2, 1.5, 2, 1.5, 2, 1.5], [1, 1.5, 2, 2, 1.5, 1.5], [1.5] * 6, [1.5] * 5 + [2]],
        supply=[32, 38, 30, 29],
        supply_sd=[1.5, 1.5, 2, 2],
        demand=[10, 15, 20, 12, 14, 10],
        demand_sd=[1.5, 1, 1, 1, 2, 1],
        alpha=ndtr(1.28),
        beta=0.9,
    )


def steps(problem: UncertainCost) -> Trace:
    """Go from the conceptual model to the linear programme and its prices, on up to 400 routes.

    Examples
    --------
    >>> steps(example()).result
    Plan(cost 721.7345)
    """
    record = Recorder(problem, UncertainCost, _OUTLINE)
    supply, demand = problem.margins()
    table = problem._tableau(
        title="Every number is a distribution",
        corner=np.where(problem.is_open, _spread(problem.cost, problem.cost_sd).astype(object), np.inf),
        supply=_spread(problem.supply, problem.supply_sd),
        demand=_spread(problem.demand, problem.demand_sd),
        key="expected value ± standard deviation",
    )
    why = "A plan's cost is not a number, so plans cannot be ranked, and a constraint may or may not hold."
    record.note("concept", why, tableau=table, curves="supply")
    table = replace(table, title="Costs become expected values", corner=problem.cost)
    why = "The expected total is the total of the expected costs, so the spreads of the costs drop out."
    record.note("costs", why, tableau=table, curves="supply")
    table = replace(table, title="Supplies become limits", supply=supply)
    why = f"Each source promises only what it has with probability α: {_totals(problem.supply, supply)}"
    record.note("supplies", why, tableau=table, curves="supply")
    table = problem._tableau(title="Demands become targets")
    why = f"Each destination asks for what is enough with belief β: {_totals(problem.demand, demand)}"
    record.note("demands", why, tableau=table, curves="demand")
    if problem.why_infeasible():
        return record.finish(None)

    plan = problem.solve()
    table = record.showing(plan, "The optimal plan")
    record.note(
        "solve",
        f"This is an ordinary transportation problem. Its least cost is {show(plan.point[0])}.",
        tableau=table,
    )
    table = replace(table, extra_margin=("u", plan.source_prices, "v", plan.destination_prices))
    why = "u + v equals the cost on every used route and exceeds it on none, so no change of route can save."
    record.note("prices", why, tableau=table)
    return record.finish(plan)


def reproduce() -> Table:
    """Return the paper's printed values beside computed ones: where, printed, computed, verdict."""
    printed = {
        (1, 6): 11.2114, (2, 2): 14.0687, (2, 3): 5.5885, (2, 5): 16.4228,
        (3, 1): 11.8171, (3, 3): 15.6229, (4, 2): 2.1427, (4, 4): 13.2114,
    }  # fmt: skip
    flow = example().solve().flow.round(4)
    exact = example().replace(alpha=0.9).solve().flow.round(4)
    return claims(
        [
            *(
                claim(f"§V, x{i}{j} with K = 1.28", x, float(flow[i - 1, j - 1]))
                for (i, j), x in printed.items()
            ),
            claim("§V, routes in use", len(printed), int(np.count_nonzero(flow))),
            claim("§V, x22 with α = 0.9 exactly", printed[2, 2], float(exact[1, 1]), "the paper rounds K"),
        ]
    )


def _spread(centre: Array, sd: Array) -> Array:
    return np.vectorize(lambda mean, spread: f"{show(mean, 4)}±{show(spread, 4)}")(centre, sd)


def _totals(expected: Array, limits: Array) -> str:
    return f"the total moves from {show(expected.sum(), 5)} to {show(limits.sum(), 5)}."
