"""Widgets follow their controls, explain trouble, recover, and keep to themselves."""

import gc
import re
import threading
from itertools import product

import ipywidgets as ui
import numpy as np
import pytest

import tplib
from tests import naive
from tests.widgets.hands import click, html, press, shown, type_in
from tplib.models import MODELS
from tplib.papers import classical, random_cost, route_preference, two_stage, uncertain_cost
from tplib.widgets import background, explore, sweep, walk, workbench, your_move

WALKED = [model.__name__ for model in tplib.papers.ALGORITHMS]


@pytest.mark.parametrize(("make", "name"), [*product([explore], MODELS), *product([walk], WALKED)])
def test_every_control_goes_to_both_ends_and_reset_restores(make, name):
    problem = tplib.random_problem(name, 2, 3, 0)
    widget, bystander = make(problem), make(problem)
    start, changed = html(widget), set()
    for target in ("route:1,2", "source:1", "destination:2"):
        click(widget, target)
        dials = [
            part
            for part in [*widget._editor.scalars, *widget._editor.row.children]
            if hasattr(part, "slider")
        ]
        for dial in dials:
            for end in (dial.slider.min, dial.slider.max):
                click(widget, target)
                dial.slider.value = end  # outside a kernel, an error in a callback is raised here
                assert float(dial.box.value) == pytest.approx(dial.stops[end])
                now = widget.problem.data()
                changed |= {
                    field for field, old in problem.data().items() if not np.array_equal(old, now[field])
                }
            widget.reset()
            assert widget.problem == problem and html(widget) == start
    assert changed == set(problem.kinds())
    assert bystander.problem == problem and html(bystander) == start


@pytest.mark.parametrize("name", MODELS)
@pytest.mark.parametrize("seed", range(10))
def test_every_screen_of_awkward_problems_can_be_drawn(name, seed):
    problem = naive.awkward(MODELS[name], seed)
    assert ("Infeasible" in shown(explore(problem))) == bool(problem.why_infeasible())
    if name not in WALKED:
        return
    stepper, game = walk(problem), your_move(problem)
    for step in stepper.trace[:40]:
        assert step.why in shown(stepper) and not re.search(r"\b(nan|inf)\b", html(stepper))
        press(stepper, "Next")
    for _ in range(25):
        assert not re.search(r"\b(nan|inf)\b", html(game))
        game.show_me()
    assert bool(problem.why_infeasible()) == stepper.trace[-1].is_failure


@pytest.mark.parametrize(
    ("typed", "alpha"), [("0.6", 0.6), ("0.613", 0.613), ("0,99", 0.99), ("97.5%", 0.975)]
)
def test_any_typed_confidence_takes_effect(typed, alpha):
    widget = explore(route_preference.example())
    assert type_in(widget, "α", typed) == str(alpha)
    assert widget.result.points == route_preference.example().replace(alpha=alpha).solve().points
    press(widget, "Reset")
    assert widget._editor.dials["alpha", None].box.value == "0.9986501"
    coal = explore(uncertain_cost.example())
    assert type_in(coal, "β", typed) == str(alpha) and coal.problem.beta == alpha


@pytest.mark.parametrize(
    ("label", "typed", "reason"),
    [("α", "1.5", "0.5 ≤ α < 1"), ("α", "", "empty"), ("mean", "7o", "'7o' is not a number"),
     ("σ", "-1", "0 or more"), ("preference", "2", "between 0 and 1"), ("mean", "1,000", "could be 1000 or 1.000")],
)  # fmt: skip
def test_a_box_never_keeps_a_value_that_is_not_in_use(label, typed, reason):
    widget = explore(route_preference.example())
    assert type_in(widget, label, typed) in ("0.9986501", "3", "0.5")
    assert reason in shown(widget) and widget.problem == route_preference.example()


def test_trouble_is_explained_and_the_next_valid_setting_recovers():
    widget = explore(route_preference.example())
    click(widget, "source:1")
    type_in(widget, "supply", "0")
    assert "total demand is 150, but total supply is only 80" in shown(widget) and widget.result is None
    type_in(widget, "supply", "85")
    click(widget, "route:0,1")
    press(widget, "Close route")
    assert widget.result.points == [(7.9, 0.5)]
    press(widget, "Open route")
    assert widget.problem == route_preference.example()


def test_a_squeezed_interval_opens_either_way_and_limits_follow_the_data():
    widget = explore(two_stage.interval_example())
    type_in(widget, "low", "8")
    low = widget._editor.dials["supply_range", 0]
    low.slider.value -= 1
    assert widget.problem.supply_range[0].tolist() == [7, 8]
    type_in(widget, "high", "5")
    assert widget.problem.supply_range[0].tolist() == [5, 5]
    type_in(widget, "high", "500")
    assert widget._editor.dials["supply_range", 1].stops[-1] >= 500
    large = explore(tplib.UncertainCost([[3]], [[1]], [500], [2], [100], [1], 0.9, 0.9))
    assert large._editor.dials["supply_sd", None].stops[-1] >= 100


def test_clicks_choose_plans_probes_and_rows_of_the_expanded_tableau():
    explorer, stepper = explore(route_preference.example()), walk(route_preference.example())
    click(explorer, "point:1")
    assert explorer.plan.point == (8.4, 0.7) and "Plan 2: (8.4, 0.7)" in html(explorer)
    click(stepper, "probe:3,7")
    assert "try k = 7" in shown(stepper)
    click(stepper, "probe:6,9")
    assert "never makes the probe u = 6, k = 9" in shown(stepper)
    doubled = walk(two_stage.interval_example())
    click(doubled, "route:4,2")
    type_in(doubled, "time", "21")
    assert doubled.problem.time[1, 2] == 21
    click(doubled, "destination:6")
    assert "dummy follows" in shown(doubled)


def test_an_interrupt_leaves_the_widget_usable(monkeypatch):
    def interrupted(*_, **__):
        raise KeyboardInterrupt

    widget = explore(route_preference.example())
    with monkeypatch.context() as patch:
        patch.setattr(tplib.RoutePreference, "solve", interrupted)
        assert type_in(widget, "α", "0.8") == "0.9986501"
    assert "Interrupted" in shown(widget)
    type_in(widget, "α", "0.9")
    assert "(7.0252, 0.5)" in shown(widget)


def test_long_work_shows_progress_and_can_be_stopped(monkeypatch):
    widget, is_shown = explore(tplib.random_problem("RoutePreference", 11, 11, 0)), threading.Event()
    start = widget.problem

    def endless(problem, progress):
        while True:
            progress(3, 10)
            if "tplib-busy" in widget._dom_classes:
                is_shown.set()

    monkeypatch.setattr(workbench, "has_kernel", lambda: True)
    monkeypatch.setattr(background, "PATIENCE", 0.01)
    monkeypatch.setattr(tplib.RoutePreference, "solve", endless)
    type_in(widget, "α", "0.8")
    assert is_shown.wait(30) and widget._background._bar.description == "Working: 3 of 10"
    press(widget, "Stop")
    assert "Stopped" in shown(widget) and widget.problem == start and "tplib-busy" not in widget._dom_classes
    assert widget._editor.dials["alpha", None].box.value == "0.9772499"


def test_axes_and_columns_hold_still_while_alpha_moves():
    for problem in (route_preference.example(), random_cost.example()):
        widget = explore(problem)
        frame, slider = dict(widget._exploration.frame), widget._editor.dials["alpha", None].slider
        widths = re.findall(r'tplib-panel[^>]*width[:="]+(\d+)', html(widget))
        for stop in range(slider.max + 1):
            slider.value = stop
            assert widget._exploration.frame == frame
            assert re.findall(r'tplib-panel[^>]*width[:="]+(\d+)', html(widget)) == widths
        assert "at the start" in html(widget)


def test_many_moves_leak_nothing():
    def census():
        gc.collect()
        return sum(isinstance(thing, ui.Widget) for thing in gc.get_objects())

    before = census()
    for make in (explore, walk, your_move):
        widget = make(route_preference.example())
        for target in ("source:0", "route:1,1", "destination:1"):
            click(widget, target)
        widget.close()
    del widget
    assert census() == before


@pytest.mark.parametrize("name", MODELS)
def test_a_large_problem_gets_a_heat_map_that_can_be_edited(name):
    problem = tplib.random_problem(name, 21, 20, 0)
    if "preference" in problem.kinds():
        problem = problem.replace(preference=np.ones(problem.shape))
    widget = explore(problem)
    assert "darker: more" in html(widget) and "shipments" in html(widget) and len(html(widget)) < 400_000
    click(widget, "route:20,19")
    press(widget, "Close route")
    assert not widget.problem.is_open[20, 19]


@pytest.mark.parametrize("make", [explore, walk, your_move, sweep])
def test_the_output_bundle_has_a_still_picture_and_stable_text(make):
    bundle = make(random_cost.example())._repr_mimebundle_()
    assert bundle["image/png"].startswith("iVBOR") and "application/vnd.jupyter.widget-view+json" in bundle
    assert (
        bundle["text/plain"]
        == f"{make.__name__}(RandomCost(3 × 3, alpha=0.95)): run this cell for the controls"
    )


def test_sweep_picks_the_optimum_of_its_subproblem():
    problem = random_cost.example()
    widget, plans = sweep(problem), random_cost.all_plans(problem)
    mean, variance = (plans * problem.mean).sum(axis=(1, 2)), ((plans * problem.sd) ** 2).sum(axis=(1, 2))
    for R in (0.5, 3, 11, 21.5, 47, 900):
        type_in(widget, "R", str(R))
        best = (R * mean + 1.6448536 * variance).argmin()
        assert f"mean {mean[best]:g}, variance {variance[best]:g}," in shown(widget)


def test_a_game_is_played_by_clicks_and_a_stale_press_is_ignored():
    game = your_move(classical.example())
    click(game, "route:0,0")
    key = game._board.screen.reply.key
    for _ in range(2):
        game._board._hear(None, {"reply": [key, 0, ["5"]]}, [])
    assert "✓" in html(game) and game.question.kind == "the starting cell" and game.result is None
    while game.question:
        press(game, "Show me")
    assert game.result.point == (435,) and "You made 2 of" in html(game)
    press(game, "New problem")
    assert game.problem != classical.example() and game.question
    game.reset()
    assert game.problem == classical.example() and "Move 1." in shown(game)


def test_reset_forgets_scales_closed_routes_and_the_close_up():
    widget, fresh = explore(classical.example()), explore(classical.example())
    type_in(widget, "supply", "3500")
    click(widget, "route:0,0")
    type_in(widget, "cost", "77")
    press(widget, "Close route")
    press(widget, "Reset")
    for each in (widget, fresh):
        click(each, "route:0,0")
        type_in(each, "cost", "M")
        press(each, "Open route")
    assert widget.problem == fresh.problem
    for key, dial in fresh._editor.dials.items():
        assert widget._editor.dials[key].stops == dial.stops
    sweeper = sweep(random_cost.example())
    sweeper._close_up.value = False
    press(sweeper, "Reset")
    assert sweeper._close_up.value


@pytest.mark.parametrize(("label", "typed"), [("high", "-1"), ("high", "2.5"), ("low", "99.5"), ("low", "M")])
def test_a_refusal_names_the_box_that_was_typed_in(label, typed):
    widget = explore(tplib.papers.flexible_quantities.example())
    type_in(widget, label, typed)
    assert shown(widget).startswith(f"{label} cannot be") and "_range" not in shown(widget)


@pytest.mark.parametrize("make", [explore, walk])
def test_the_first_solve_can_be_stopped_and_code_still_gets_its_answer(make, monkeypatch):
    problem, is_endless = route_preference.example(), True
    work_out = type(make(problem))._work_out

    def slow(self, problem, report):
        while is_endless:
            report(3, 10)
        return work_out(self, problem, report)

    monkeypatch.setattr(type(make(problem)), "_work_out", slow)
    monkeypatch.setattr(workbench, "has_kernel", lambda: True)
    monkeypatch.setattr(workbench, "FIRST_PATIENCE", 0.01)
    widget = make(problem)
    assert "Working" in shown(widget) and widget._repr_mimebundle_()["image/png"]
    press(widget, "Plan ›" if make is explore else "Last")
    press(widget, "Stop")
    assert "Stopped" in shown(widget)
    press(widget, "Reset")
    assert "Working" in shown(widget)
    is_endless = False
    assert (widget if make is explore else widget.trace).result.points == [(7.9, 0.5), (8.4, 0.7)]
    assert "Working" not in shown(widget)


def test_what_an_algorithm_refuses_is_raised_in_the_cell(monkeypatch):
    monkeypatch.setattr(workbench, "has_kernel", lambda: True)
    with pytest.raises(tplib.InputError, match="This algorithm takes"):
        walk(classical.example(), route_preference.steps)


def test_a_steppers_still_gives_no_later_step_away():
    assert walk(route_preference.example()).still().label.startswith("1 of")
