"""Seeded instances: quantities of 10–100, about 10% spare supply and 100 preference levels."""

import numpy as np

import tplib


def instance(model, size, layout, scale=1, seed=0):
    """Return a square problem whose times are "uniform" or distances in a "plane"."""
    rng = np.random.default_rng(seed)
    if layout == "uniform":
        table = rng.uniform(1, 100, (size, size))
    else:
        table = 1 + np.linalg.norm(rng.uniform(0, 70, (size, 1, 2)) - rng.uniform(0, 70, (size, 2)), axis=2)
    table = table.round(3)  # whole after scaling, as OR-Tools needs
    supply, demand = rng.integers(10, 101, (2, size))
    supply = np.ceil(supply * 1.1 * demand.sum() / supply.sum()).astype(int)
    data = {"supply": supply * scale, "demand": demand * scale, "alpha": 0.95}
    data |= dict.fromkeys(["cost", "time", "mean"], table)
    data["sd"] = table * rng.uniform(0.05, 0.3, table.shape)
    data["preference"] = rng.integers(1, 101, table.shape) / 100
    data["demand_range"] = scale * np.column_stack([demand * 4 // 5, demand * 6 // 5])
    data["supply_range"] = scale * np.column_stack([supply * 4 // 5, supply * 6 // 5])
    if model is tplib.TwoStageInterval:
        data["supply_range"] = scale * np.column_stack([supply // 2, supply])
    if model is tplib.RandomCost:
        data["preference"] = np.ones(table.shape)
    return {name: data[name] for name in model.kinds()}
