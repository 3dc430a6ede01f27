"""A student's generator in the stepper, however it goes wrong."""

import numpy as np
import pytest

import tplib
from tests.widgets.hands import click, html, press, shown, type_in
from tplib.papers import classical, two_stage
from tplib.teaching import student_steps
from tplib.widgets import walk, your_move

PROBLEM = classical.example()


def northwest(problem):
    flow, supply, demand = np.zeros(problem.shape, int), problem.supply.copy(), problem.demand.copy()
    for i, j in np.ndindex(problem.shape):
        if amount := min(supply[i], demand[j]):
            flow[i, j] = amount
            supply[i] -= amount
            demand[j] -= amount
            yield flow, f"<b>Ship {amount}"


def test_one_array_changed_in_place_gives_each_step_its_own_table():
    widget = walk(PROBLEM, northwest)
    assert [step.state["tableau"].flow.sum() for step in widget.trace] == [5, 15, 20, 35, 40, 50]
    assert widget.trace[0].state["tableau"].extra_margin[1] == ["10", "25", "10"]
    assert widget.trace.result.point == (520,) and "&lt;b&gt;Ship 5" in html(widget)
    click(widget, "route:0,0")
    type_in(widget, "cost", "11")
    assert widget.trace.result.point == (525,)


def test_a_table_of_ranges_shows_nothing_as_left_or_needed():
    problem = tplib.FlexibleQuantities([[3]], [[0]], [(4, 8)], [(2, 6)], 0.9)
    [step] = walk(problem, lambda _: [([[5]], "Ship 5")]).trace
    assert step.state["tableau"].extra_margin is None


def test_an_exception_shows_its_line_after_the_steps_so_far():
    def broken(problem):
        yield np.zeros(problem.shape), "So far so good."
        yield problem.cost[7], "Never reached."

    widget = walk(PROBLEM, broken)
    assert "IndexError" in shown(widget) and "of broken: yield problem.cost[7]" in shown(widget)
    press(widget, "Back")
    assert "So far so good." in shown(widget)


def yields_for_ever(problem):
    while True:
        yield np.zeros(problem.shape), "Again."


def never_yields(problem):
    while True:
        try:
            sum(range(9))
        except Exception:
            yield


@pytest.mark.parametrize(
    ("function", "reason"),
    [
        (yields_for_ever, "Does its loop end?"),
        (never_yields, "Does its loop end?"),
        (lambda problem: iter([np.zeros(problem.shape)]), "yield a table and a text"),
        (lambda problem: iter([([[1]], "Too small.")]), "In step 1, flow"),
        (lambda problem: iter([(-np.ones(problem.shape), "Negative.")]), "0 or more"),
        (lambda problem: iter([(np.ones(problem.shape), "Short.")]), "D1 receives 3"),
        (lambda problem: iter([]), "no step"),
    ],
)
def test_what_is_no_plan_is_explained(function, reason, monkeypatch):
    monkeypatch.setattr(student_steps, "MOST_SECONDS", 0.2)
    widget = walk(PROBLEM, function)
    assert reason in shown(widget)
    with pytest.raises(tplib.InfeasibleError):
        _ = widget.trace.result


def test_two_stage_flows_are_pairs():
    best = two_stage.interval_example().solve().best
    trace = walk(best.problem, lambda problem: iter([(best.stages, "Both.")])).trace
    assert trace.result.point == (38, 20)
    tables = [trace[0].state["tableau"], *trace[0].charts()]
    assert [table.title for table in tables] == ["Stage I takes 38", "Stage II takes 20"]
    assert all((table.flow == flow).all() for table, flow in zip(tables, best.stages))


def test_what_cannot_be_stepped_or_played_is_refused():
    with pytest.raises(tplib.InputError, match="yield a"):
        walk(PROBLEM, lambda problem: None)
    with pytest.raises(tplib.InputError, match=r"not steps\(problem\)"):
        walk(PROBLEM, classical.steps(PROBLEM))
    with pytest.raises(tplib.InputError, match="walk shows your own"):
        your_move(PROBLEM, northwest)
