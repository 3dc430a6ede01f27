"""Time each case beside its peer: ``python -m tests.benchmarks [solvers] [growth] [files] [traces] [widgets]``.

A model's name runs only its rows of `solvers`.
"""

import multiprocessing
import resource
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

import tplib
from tests.benchmarks import case_study, peers, widgets
from tests.benchmarks.instances import ONES, instance

LAYOUTS = ("uniform", "plane")
FRONTS = {
    "RoutePreference": peers.route_preference,
    "FlexibleQuantities": peers.flexible_quantities,
    "TwoStageSurplus": peers.two_stage_surplus,
    "TwoStageInterval": peers.two_stage_interval,
}
STRUCTURED = ("i·j", "−i·j", "i + j", "(i − j)²", "(i + j)/10")
CASES = [  # model, size, layouts, preference levels, and the peer with its name
    *((name, size, LAYOUTS, 100, "OR-Tools", peer) for name, peer in FRONTS.items() for size in (300, 1000)),
    ("TwoStageInterval", (2, 500), ["plane"], 100, "OR-Tools", peers.two_stage_interval),
    ("TwoStageInterval", (2, 5000), ["plane"], 100, "OR-Tools", peers.two_stage_interval),
    ("Bottleneck", 1000, LAYOUTS, 100, "OR-Tools", peers.bottleneck),
    ("TimeCost", 100, LAYOUTS, 100, "OR-Tools", peers.time_cost),
    *(("TimeCost", size, ["opposed"], 100, "OR-Tools", peers.time_cost) for size in (60, 100)),
    *(("TimeCost", size, ["opposed"], 100, "POT", peers.time_cost_pot) for size in (60, 100)),
    ("RandomCost", 30, LAYOUTS, 1, "SCIP", peers.random_cost),
    ("RandomCost", 30, ["plane"], 100, "SCIP", peers.random_cost),
    ("JointChance", (12, 60), LAYOUTS, 5, "SCIP", peers.joint_chance),
    ("MinCost", 1000, LAYOUTS, 100, "OR-Tools", peers.min_cost_ortools),
    ("MinCost", 1000, LAYOUTS, 100, "POT", peers.min_cost_pot),
    ("MinCost", 400, STRUCTURED, 100, "POT", peers.min_cost_pot),
    ("MinCost", 400, [layout + ONES for layout in STRUCTURED], 100, "POT", peers.min_cost_pot),
]


def timed(function):
    """Return the answer and the least CPU time of up to seven runs, stopping once they have taken a second."""
    times = []
    while len(times) < 7 and (sum(times) < 1 or len(times) < 2 and sum(times) < 3):
        began = time.process_time()
        answer = function()
        times.append(time.process_time() - began)
    return answer, min(times)


def solve(name, size, layout, scale=1, levels=100, peer=None):
    """Time the way from arrays to objective points; ours includes checking the input."""
    model = getattr(tplib, name)
    data = instance(model, size, layout, scale, levels=levels)

    def ours():
        result = model(**data).solve()
        return result.points if isinstance(result, tplib.Front) else [result.point]

    return timed((lambda: peer(**data)) if peer else ours)


def load(path):
    return timed(lambda: tplib.read(path).shape)


def measured(function, *arguments):
    unit = 1e6 if sys.platform == "darwin" else 1e3
    return *function(*arguments), resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / unit


def apart(*call):
    """Run in a process of its own, so that the peak memory is that of this case alone."""
    with multiprocessing.get_context("fork").Pool(1) as pool:
        return pool.apply(measured, call)


def row(*cells):
    print(
        "| " + " | ".join(f"{cell:.3g}" if isinstance(cell, float) else str(cell) for cell in cells) + " |",
        flush=True,
    )


def head(*titles):
    print()
    row(*titles)
    row(*["---"] * len(titles))


def solvers(model=None):
    head(
        "Model", "Size", "Data", "Points", "tplib (s)", "Peer", "Peer (s)", "Ratio", "tplib (MB)", "Peer (MB)"
    )
    for name, size, layouts, levels, peer_name, peer in CASES:
        if model not in (None, name):
            continue
        shape = " × ".join(map(str, np.broadcast_to(size, 2)))
        for layout in layouts:
            points, ours, memory = apart(solve, name, size, layout, 1, levels)
            their_points, theirs, their_memory = apart(solve, name, size, layout, 1, levels, peer)
            np.testing.assert_allclose(
                np.array(points, float), np.array(sorted(their_points), float), rtol=1e-6
            )
            times = ours, peer_name, theirs, theirs / ours
            row(name, shape, layout, len(points), *times, round(memory), round(their_memory))


def growth():
    head("Model", "Data", "Routes × 10", "Quantities × 1000")
    for name in (*FRONTS, "Bottleneck", "MinCost", "RandomCost"):
        small, large = (19, 60) if name == "RandomCost" else (316, 1000)
        for layout in LAYOUTS:
            base, wide, heavy = (
                apart(solve, name, size, layout, scale)[1]
                for size, scale in [(small, 1), (large, 1), (small, 1000)]
            )
            row(name, layout, wide / base, heavy / base)


def files():
    head("File", "Size", "Seconds", "Peak (MB)")
    with tempfile.TemporaryDirectory() as folder:
        for suffix in (".csv", ".xlsx"):
            for size in (300, 1000):
                path = Path(folder, f"table{suffix}")
                apart(save, size, path)
                _, seconds, memory = apart(load, path)
                row(suffix, size, seconds, round(memory))


def save(size, path):
    return [tplib.write(tplib.MinCost(**instance(tplib.MinCost, size, "uniform")), path)]


def traces():
    from tplib.papers import flexible_quantities, three_criteria

    head("Task", "Seconds", "solve() alone (s)", "Size")
    problem = tplib.ThreeCriteria(**instance(tplib.ThreeCriteria, 20, "plane", levels=100))
    trace, seconds = timed(lambda: three_criteria.steps(problem))
    solving = timed(problem.solve)[1]
    row("`three_criteria.steps`, 20 × 20", seconds, solving, f"{len(trace)} steps")
    with tempfile.TemporaryDirectory() as folder:
        tplib.write(problem, Path(folder, "table.csv"))
        text = Path(folder, "table.csv").read_text("utf-8-sig")
        row("Opening the form on it", timed(lambda: tplib.widgets.your_table(text))[1], solving, "")
        problem = tplib.FlexibleQuantities(**instance(tplib.FlexibleQuantities, 10, "plane"))
        trace, page = flexible_quantities.steps(problem), Path(folder, "page.html")
        seconds = timed(lambda: tplib.views.export_html(trace, page))[1]
        size = f"{len(trace):,} steps, {page.stat().st_size / 1e6:.1f} MB"
        row("`export_html`, flexible, 10 × 10", seconds, timed(problem.solve)[1], size)


def controls():
    head("Widget, control", "tplib (ms)", "interact (ms)", "Ratio")
    for name, ours, theirs in [*widgets.rows(), *case_study.rows()]:
        row(name, round(1000 * ours), round(1000 * theirs), round(theirs / ours, 1))


if __name__ == "__main__":
    parts = {"solvers": solvers, "growth": growth, "files": files, "traces": traces, "widgets": controls}
    for part in sys.argv[1:] or parts:
        if part in parts:
            parts[part]()
        else:
            solvers(part)
