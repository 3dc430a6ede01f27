"""Each exercise accepts its own solution, rejects a wrong answer, and waits quietly for a missing one."""

import ast
import re
from pathlib import Path

import matplotlib
import nbformat
import numpy as np
import pytest
from scipy.stats import norm

import tplib
from tests import naive
from tplib import exercises as check
from tplib.models import MODELS

LESSONS = sorted((Path(__file__).parent.parent / "notebooks").glob("*.ipynb"))
# A likely mistake for each exercise, in order.
WRONG = {
    "00": [
        "[[25, 0, 5], [0, 15, 25], [0, 20, 0]]",
        "[[25, 5, 0], [0, 30, 10], [0, 0, 20]]",
        "([0, 5, 1], [3, 6, 10])",
        "[[25, 5, 0], [0, 10, 30], [0, 20, 0]]",
        "['D3']",
        "[(5, 420), (9, 300)]",
    ],
    "01": [
        "task.mean + task.sd",
        "(3, 4)",
        "['D1', 'D2']",
        "[[15, 0, 15], [5, 25, 0]]",
        "[(8, 0.6), (9, 0.7)]",
        "4 / 3",
        "task.alpha",
        "lambda L, U, f: next((k for k in range(L, U + 1) if f(k)), None)",
    ],
    "02": [
        "(9, 0.5)",
        "[6, 9, 7, 4]",
        "9 / 7",
        "[[7, 0], [0, 5]]",
        "[(4, 0.25)]",
        "[3, 1]",
        "lambda low, high, x: min(1, max(0, (high - x) / (high - low)))",
        "lambda points: points",
    ],
    "03": [
        "2",
        "[(3, 5), (5, 5)]",
        "(4, 5)",
        "schedule",
        "[10**r for r in range(6)]",
        "lambda solve: sum(solve(1e9))",
    ],
    "04": [
        "[34, 46]",
        "task.demand + norm.ppf(0.9) * task.demand_sd",
        "[[b1, 0], [0, b2]]",
        "([0, 1], [4, 7])",
        "0.99",
        "lambda f: (f(0.25) + f(0.75)) / 2",
    ],
    "05": [
        "(21 + 2 * 7, 0.5)",
        "norm.cdf(5 / 25)",
        "[38, 46, 54]",
        "[[2], [3]]",
        "lambda a, b, K: (a[1] - b[1]) / (b[0] - a[0])",
        "tplib.RandomCost([[1], [8]], [[1], [1]], [[1], [1]], [1, 1], [1], 0.9)",
    ],
    "06": [
        "(9, 0.8, 1 / 3)",
        "[(4, 0.4, 0.25), (9, 0.8, 0.5)]",
        "['D2']",
        "[[0, 4], [7, 0]]",
        "[(4, 0.4, 1 / 4), (9, 0.4, 2 / 3)]",
        "lambda points: [min(points)]",
    ],
    "07": [
        "wanted.replace(supply=[40, 30])",
        "wanted.replace(cost=[[4, 0], [5, 3]])",
        "costs",
        "tplib.read(spanish, decimal='.')",
        "tplib.read(short).balanced()",
        "wanted",
    ],
}


@pytest.mark.parametrize("path", LESSONS, ids=lambda path: path.stem)
def test_exercises(path, monkeypatch):
    matplotlib.use("agg")
    monkeypatch.setitem(matplotlib.rcParams, "figure.max_open_warning", 0)
    cells, names, wrong = nbformat.read(path, 4).cells, {}, iter(WRONG[path.name[:2]])
    for cell, following in zip(cells, cells[1:]):
        if cell.cell_type != "code" or re.match(r"(walk|explore)\(", cell.source):
            continue
        exec(cell.source, names)
        if following.source.startswith("<details>"):
            call = ast.parse(cell.source).body[-1].value
            verdict = ast.unparse(call)
            assert eval(verdict, names).correct is None
            for mistake in (next(wrong), "'text'", "[[1], []]"):
                exec(f"{call.args[-1].id} = {mistake}", names)
                assert eval(verdict, names).correct is False, (verdict, mistake)
            exec(re.search(r"```python\n(.*?)```", following.source, re.DOTALL)[1], names)
            assert eval(verdict, names), (verdict, eval(verdict, names))
    assert next(wrong, None) is None


@pytest.mark.parametrize("path", LESSONS, ids=lambda path: path.stem)
def test_stored_notebooks_show_well_before_they_are_run(path):
    notebook, text = nbformat.read(path, 4), path.read_text("utf-8")
    assert "widget-view" not in text and "widgets" not in notebook.metadata and "iopub" not in text
    for cell in notebook.cells:
        assert cell.cell_type != "code" or cell.execution_count
        if re.match(r"(walk|explore)\(", cell.source):
            assert "image/png" in cell.outputs[0].data
    assert all((path.parent / link).exists() for link in re.findall(r"\]\((\w+\.ipynb)\)", text))


@pytest.mark.parametrize("name", MODELS)
@pytest.mark.parametrize("seed", ["Ada", 2, 3])
def test_checkers_work_on_a_students_own_problem(name, seed):
    problem = tplib.random_problem(name, 3, 3, seed)
    result = problem.solve()
    plan = getattr(result, "best", naive.plans_of(result)[0])
    flow = getattr(plan, "stages", plan.flow)
    assert check.optimal_plan(problem, flow)
    assert check.score(problem, flow, plan.point) and not check.score(problem, flow, np.add(plan.point, 1))
    assert check.front(problem, naive.points(problem) if name != "RandomCost" else result.points)
    assert check.optimal_plan(problem, 0 * np.array(flow)).correct is False


@pytest.mark.parametrize("order", [1, -1])
def test_a_false_fixed_point_counts_when_it_ties(order):
    problem = tplib.RandomCost([[1], [9]][::order], [[3], [1]][::order], [[1], [1]], [1, 1], [1], norm.cdf(2))
    assert check.false_fixed_point(problem)
