"""Answers in exact fractions for tiny problems, however far apart their numbers are. No code is shared."""

import itertools
from decimal import Decimal, localcontext
from fractions import Fraction

import networkx as nx
import numpy as np


def typed(amounts):
    """Read quantities as the decimals that were typed."""
    return [Fraction(repr(amount)) for amount in np.asarray(amounts).tolist()]


def cost_of(cost, flow):
    return sum(Fraction(cost[i, j]) * typed(flow[i])[j] for i, j in np.argwhere(flow))


def least_cost(cost, supply, demand):
    """Return the least cost by networkx's simplex on integers, or None if there is no plan."""
    supply, demand = typed(supply), typed(demand)
    if sum(supply) < sum(demand):
        return None
    routes = {(i, j): Fraction(cost[i, j]) for i, j in np.argwhere(np.isfinite(cost)).tolist()}
    per_cost = max((value.denominator for value in routes.values()), default=1)
    per_amount = 10**40
    graph = nx.DiGraph()
    graph.add_node("spare", demand=int((sum(supply) - sum(demand)) * per_amount))
    for j, amount in enumerate(demand):
        graph.add_node(("to", j), demand=int(amount * per_amount))
    for i, amount in enumerate(supply):
        graph.add_node(i, demand=-int(amount * per_amount))
        graph.add_edge(i, "spare", weight=0)
    for (i, j), value in routes.items():
        graph.add_edge(i, ("to", j), weight=int(value * per_cost))
    try:
        return Fraction(nx.network_simplex(graph)[0], per_cost * per_amount)
    except nx.NetworkXUnfeasible:
        return None


def can_ship(is_open, supply, demand):
    """Hall's condition: every set of destinations is within reach of enough supply."""
    supply, demand = np.array(typed(supply)), np.array(typed(demand))
    for chosen in itertools.product([False, True], repeat=len(demand)):
        if demand[list(chosen)].sum() > supply[is_open[:, list(chosen)].any(axis=1)].sum():
            return False
    return True


def least_time(time, supply, demand):
    limits = [0, *np.unique(time[np.isfinite(time)])]
    return next((limit for limit in limits if can_ship(time <= limit, supply, demand)), None)


def budget_of(mean, sd, quantile, flow):
    """Return mean + K·√variance to 1,400 digits, which is more than any two floats are apart."""
    with localcontext(prec=1400):
        used = [(Decimal(mean[i, j]), Decimal(sd[i, j]), int(flow[i, j])) for i, j in np.argwhere(flow)]
        variance = sum(((s * x) ** 2 for _, s, x in used), Decimal(0))
        return Fraction(sum(m * x for m, _, x in used) + Decimal(quantile) * variance.sqrt())
