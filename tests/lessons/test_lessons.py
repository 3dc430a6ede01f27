"""Each exercise accepts its own solution, rejects a wrong answer, and waits quietly for a missing one."""

import ast
import os
import re
import shutil
from pathlib import Path

import matplotlib
import nbformat
import numpy as np
import pytest
from matplotlib import pyplot
from scipy.stats import norm

import tplib
from tests import naive
from tplib import exercises as check
from tplib.models import MODELS

LESSONS = sorted((Path(__file__).parents[2] / "notebooks").glob("*.ipynb"))
WRONG = Path(__file__).with_name("wrong_answers")  # a likely mistake for each exercise, one to a line
WIDGET = re.compile(r"^(walk|explore|your_move|sweep)\(.*\)\s*\Z", re.MULTILINE | re.DOTALL)
SEED = re.compile(r"^seed = None\b", re.MULTILINE)


def checker_call(cell):
    """Return the call that ends an exercise's cell, whose last argument names the answer; else None."""
    last = ast.parse(cell.source).body[-1]
    if (
        isinstance(last, ast.Expr)
        and ast.unparse(last).startswith("check.")
        and isinstance(last.value, ast.Call)
    ):
        return last.value if isinstance(last.value.args[-1], ast.Name) else None
    return None


def work_exercises(cells, names, wrong):
    """Run cells, and try each exercise unanswered, with any wrong answers, and with its own solution."""
    count = 0
    for cell, following in zip(cells, cells[1:]):
        if cell.cell_type != "code":
            continue
        call = checker_call(cell) if following.source.startswith("<details>") else None
        # The browser tests have the widgets.
        exec(cell.source if call else WIDGET.sub("", cell.source), names)
        if call:
            verdict, count = ast.unparse(call), count + 1
            assert eval(verdict, names).correct is None, verdict
            for mistake in (next(wrong), "'text'", "[[1], []]") if wrong else ():
                exec(f"{call.args[-1].id} = {mistake}", names)
                assert eval(verdict, names).correct is False, (verdict, mistake)
            exec(re.search(r"```python\n(.*?)```", following.source, re.DOTALL)[1], names)
            assert eval(verdict, names), (verdict, eval(verdict, names))
    return count


@pytest.mark.parametrize("path", LESSONS, ids=lambda path: path.stem)
def test_exercises(path, monkeypatch, tmp_path):
    matplotlib.use("agg")
    monkeypatch.setitem(matplotlib.rcParams, "figure.max_open_warning", 0)
    shutil.copytree(path.with_name("data"), tmp_path / "data")
    monkeypatch.chdir(tmp_path)
    cells, names = nbformat.read(path, 4).cells, {}
    wrong = iter((WRONG / f"{path.stem}.txt").read_text("utf-8").splitlines())
    assert work_exercises(cells, names, wrong) >= 6 and next(wrong, None) is None

    # From the line that sets the seed on, everything must work on a student's own instance too.
    for start, cell in enumerate(cells):
        if cell.cell_type == "code" and SEED.search(cell.source):
            source = cell.source
            for seed in ("Chen", *range(1, int(os.environ.get("TPLIB_SEEDS", 40)) // 13)):
                cell.source = SEED.sub(f"seed = {seed!r}", source)
                assert work_exercises(cells[start:], names, None) >= 6
    pyplot.close("all")


@pytest.mark.parametrize("path", LESSONS, ids=lambda path: path.stem)
def test_stored_notebooks_show_well_before_they_are_run(path):
    notebook, text = nbformat.read(path, 4), path.read_text("utf-8")
    assert "widget-view" not in text and "widgets" not in notebook.metadata and "iopub" not in text
    for cell in notebook.cells:
        if cell.cell_type == "code":
            assert cell.execution_count
            assert not WIDGET.search(cell.source) or "image/png" in cell.outputs[-1].data
    assert all((path.parent / link).exists() for link in re.findall(r"\]\((\w+\.ipynb)[#)]", text))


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
