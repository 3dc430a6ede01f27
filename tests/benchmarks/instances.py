"""Seeded instances: quantities of 10–100, about 10% spare supply and, by default, 100 preference levels."""

import numpy as np

import tplib

ONES = ", all quantities 1"  # added to a layout's name


def route_table(rng, m, n, layout):
    if layout in ("uniform", "opposed"):
        return rng.uniform(1, 100, (m, n))
    if layout == "plane":
        return 1 + np.linalg.norm(rng.uniform(0, 70, (m, 1, 2)) - rng.uniform(0, 70, (n, 2)), axis=2)
    i, j = np.indices((m, n)) + 1.0
    return {
        "i·j": i * j,
        "−i·j": -i * j,
        "i + j": i + j,
        "(i − j)²": (i - j) ** 2,
        "(i + j)/10": (i + j) / 10,
    }[layout]


def instance(model, size, layout, scale=1, seed=0, levels=100):
    """Return the data of a problem; `size` is (m, n), or one number for a square."""
    m, n = np.broadcast_to(size, 2)
    rng = np.random.default_rng(seed)
    layout, is_assignment, _ = layout.partition(ONES)
    table = route_table(rng, m, n, layout).round(3)  # whole after scaling, as OR-Tools needs
    supply, demand = np.split(rng.integers(10, 101, m + n), [m])
    supply = np.ceil(supply * 1.1 * demand.sum() / supply.sum()).astype(int)
    data = {"supply": supply * scale, "demand": demand * scale, "alpha": 0.95}
    data |= dict.fromkeys(["cost", "time", "mean"], table)
    data["sd"] = table * rng.uniform(0.05, 0.3, table.shape)
    data["preference"] = rng.integers(1, levels + 1, table.shape) / levels
    data["demand_range"] = scale * np.column_stack([demand * 4 // 5, demand * 6 // 5])
    data["supply_range"] = scale * np.column_stack([supply * 4 // 5, supply * 6 // 5])
    if model is tplib.TwoStageInterval:
        data["supply_range"] = scale * np.column_stack([supply // 2, supply])
    if model is tplib.TimeCost:
        data["cost"] = (table * rng.uniform(0.3, 2, table.shape)).round(3)
    if is_assignment:
        data["supply"], data["demand"] = np.ones(m, int), np.ones(n, int)
    if layout == "opposed":  # the quicker a route, the dearer, which makes a long front
        data["cost"] = (200 - table + rng.uniform(0, 10, table.shape)).round(3)
    return {name: data[name] for name in model.kinds()}
