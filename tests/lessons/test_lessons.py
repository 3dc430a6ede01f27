"""On any seed, each exercise accepts its solution, rejects the usual mistakes, and waits for a missing answer."""

import ast
import os
import re
import shutil
from contextlib import nullcontext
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
from tplib.marking.rehearsal import rehearsal
from tplib.models import MODELS

REFERENCE = Path(__file__).parents[2] / "notebooks" / "reference.ipynb"
LESSONS = sorted(set(REFERENCE.parent.glob("*.ipynb")) - {REFERENCE})
WRONG = Path(__file__).with_name(
    "wrong_answers"
)  # a line for each exercise: its usual mistakes, between "; "
WIDGET = re.compile(r"^(walk|explore|your_move|sweep)\(.*\)\s*\Z", re.MULTILINE | re.DOTALL)
NAMES = ["Ada", "Chen", *range(int(os.environ.get("TPLIB_SEEDS", 40)) // 10)]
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
    """Try each exercise unanswered, with its mistakes, and with its solution. Return the right answers."""
    answers = []
    for cell, following in zip(cells, cells[1:]):
        if cell.cell_type != "code":
            continue
        call = checker_call(cell) if following.source.startswith("<details") else None
        # The browser tests have the widgets.
        exec(cell.source if call else WIDGET.sub("", cell.source), names)
        if call:
            verdict, answer = ast.unparse(call), call.args[-1].id
            assert eval(verdict, names).correct is None, verdict
            for mistake in (*wrong[len(answers)].split("; "), "'text'", "[[1], []]") if wrong else ():
                exec(f"{answer} = {mistake}", names)
                assert eval(verdict, names).correct is False, (names.get("seed"), verdict, mistake)
            exec(re.search(r"```python\n(.*?)```", following.source, re.DOTALL)[1], names)
            is_dealt = len(call.args) > 1 and not callable(names[answer])
            with rehearsal() if is_dealt else nullcontext():  # nor may a slip that the checker knows be right
                assert eval(verdict, names), (names.get("seed"), verdict, eval(verdict, names))
            answers.append(
                (verdict, repr(getattr(names[answer], "flow", names[answer])) if is_dealt else None)
            )
    return answers


@pytest.mark.parametrize("path", LESSONS, ids=lambda path: path.stem)
def test_exercises(path, monkeypatch, tmp_path):
    matplotlib.use("agg")
    monkeypatch.setitem(matplotlib.rcParams, "figure.max_open_warning", 0)
    shutil.copytree(path.with_name("data"), tmp_path / "data")
    monkeypatch.chdir(tmp_path)
    cells, names = nbformat.read(path, 4).cells, {}
    wrong = (WRONG / f"{path.stem}.txt").read_text("utf-8").splitlines()
    assert (
        len(work_exercises(cells, names, wrong)) == len(wrong) >= (4 if "open_problems" in path.stem else 6)
    )

    # From the first line that sets a seed, everything must hold on a student's own numbers too.
    seeded = {k: cell.source for k, cell in enumerate(cells) if SEED.search(cell.source)}
    is_dealt, runs = any("check.deal(" in source for source in seeded.values()), []
    for seed in NAMES if seeded else ():
        for k, source in seeded.items():
            cells[k].source = SEED.sub(f"seed = {seed!r}", source)
        runs.append(work_exercises(cells[min(seeded) :], names, wrong if is_dealt else None))
    for same_exercise in zip(*runs) if is_dealt else ():
        verdict, answer = same_exercise[0]
        assert answer is None or len(set(same_exercise)) > 1, f"{verdict} has one answer for every seed"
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


def test_the_reference_page_has_every_step_of_every_recipe():
    reference, steps = "\n".join(cell.source for cell in nbformat.read(REFERENCE, 4).cells), []
    for path in LESSONS:
        for cell in nbformat.read(path, 4).cells:
            steps += re.findall(r"^\d\. .*", cell.source.partition("### Recipe: ")[2], re.MULTILINE)
    assert len(steps) > 50 and not [step for step in steps if step not in reference]


@pytest.mark.parametrize("name", MODELS)
@pytest.mark.parametrize("seed", ["Ada", 2, 3])
def test_checkers_work_on_a_students_own_problem(name, seed):
    problem = tplib.random_problem(name, 3, 3, seed)
    result = problem.solve()
    plan = getattr(result, "best", naive.plans_of(result)[0])
    flow = getattr(plan, "stages", plan.flow)
    assert check.optimal_plan(problem, flow)
    assert check.score(problem, flow, plan.point) and not check.score(problem, flow, np.add(plan.point, 1))
    assert check.front(
        problem, naive.points(problem) if name not in ("RandomCost", "FlexibleBudget") else result.points
    )
    assert check.optimal_plan(problem, 0 * np.array(flow)).correct is False


@pytest.mark.parametrize("order", [1, -1])
def test_a_false_fixed_point_counts_when_it_ties(order):
    problem = tplib.RandomCost([[1], [9]][::order], [[3], [1]][::order], [[1], [1]], [1, 1], [1], norm.cdf(2))
    assert check.false_fixed_point(problem)
