"""Widgets follow their controls, explain trouble, recover, and keep to themselves."""

import gc

import ipywidgets as ui
import pytest
from matplotlib.figure import Figure

import tplib
from tests import naive
from tplib.models import MODELS
from tplib.papers import random_cost, route_preference
from tplib.widgets import explore, walk, your_table


def shown(widget):
    return widget._screen.label + ". " + widget._screen.words


def ends(control):
    if isinstance(control, ui.SelectionSlider):
        return [control.options[0][1], control.options[-1][1]]
    if isinstance(control, ui.Text):
        return ["0", "M", "nonsense"]
    if isinstance(control.value, tuple):
        return [(control.min,) * 2, (control.min, control.max), (control.max,) * 2]
    return [control.min, control.max]


@pytest.mark.parametrize("make", [explore, walk])
@pytest.mark.parametrize("name", MODELS)
def test_every_control_goes_to_both_ends_and_reset_restores(make, name):
    problem = tplib.random_problem(name, 2, 3, 0)
    widget, bystander = make(problem), make(problem)
    start = widget._picture.value
    for control in widget._controls.entries.values():
        seen = []
        for value in ends(control):
            control.value = value  # outside a kernel, an error in a callback is raised here
            seen.append(widget.problem)
        assert any(edited != problem for edited in seen)
        widget.reset()
        assert widget.problem == problem and widget._picture.value == start
    assert bystander.problem == problem and bystander._picture.value == start


@pytest.mark.parametrize("name", MODELS)
@pytest.mark.parametrize("seed", range(12))
def test_every_step_of_awkward_problems_can_be_drawn(name, seed):
    problem = naive.awkward(MODELS[name], seed)
    stepper = walk(problem)
    for position, step in enumerate(stepper.trace, 1):
        stepper._position.value = position
        assert step.why in shown(stepper) and "nan" not in stepper._picture.value.replace(
            "minant", ""
        ).replace("mina", "")
    assert ("Infeasible" in shown(explore(problem))) == (stepper.trace[-1].label == "No plan")


def test_trouble_is_explained_and_the_next_valid_setting_recovers():
    widget = explore(route_preference.example())
    entries = widget._controls.entries
    entries["supply", 1].value = 0
    assert "total demand is 150, but total supply is only 80" in shown(widget) and widget.result is None
    entries["supply", 1].value = 85
    entries["mean", 0, 1].value = "7o"
    assert "mean at row 1, column 2 is '7o'" in shown(widget)
    entries["mean", 0, 1].value = "M"
    assert widget.result.points == [(7.9, 0.5)]


def test_an_interrupt_leaves_the_widget_usable(monkeypatch):
    def interrupted(*_):
        raise KeyboardInterrupt

    widget = explore(route_preference.example())
    with monkeypatch.context() as patch:
        patch.setattr(tplib.RoutePreference, "solve", interrupted)
        widget._controls.entries["alpha",].value = 0.8
    assert "Interrupted" in shown(widget) and "tplib-busy" not in widget._dom_classes
    widget._controls.entries["alpha",].value = 0.9
    assert "(7.0252, 0.5)" in shown(widget)


def test_axes_hold_still_while_alpha_moves():
    for problem in (route_preference.example(), random_cost.example()):
        widget = explore(problem)
        frame, slider = dict(widget._frame), widget._controls.entries["alpha",]
        widths = widget._screen._widths()
        for index in range(len(slider.options)):
            slider.index = index
            assert widget._frame == frame and widget._screen._widths() == widths
        assert "at the start" in widget._picture.value


def test_alpha_does_not_solve_a_known_frontier_again(monkeypatch):
    widget = explore(random_cost.example())
    slider = widget._controls.entries["alpha",]
    for index in range(len(slider.options)):
        slider.index = index
    monkeypatch.setattr(tplib.flow.frontier, "convex_flow", None)
    slider.value = 0.5
    assert widget.result.points[0] == (72, 0.4)


def test_a_thousand_moves_leak_nothing():
    def census():
        gc.collect()
        return [
            sum(type(thing) is kind for thing in gc.get_objects())
            for kind in (Figure, ui.HTML, ui.Layout, ui.IntSlider)
        ]

    widget, form = explore(tplib.random_problem("Bottleneck", 2, 2, 0)), your_table("1 2 5\n3 2\n")
    before = census()
    for move in range(1000):
        widget._controls.entries["supply", 0].value = move % 50
    for cost in range(10):
        form._text.value = f"{cost} 2 5\n3 2\n"
    assert census() == before


@pytest.mark.parametrize("name", MODELS)
def test_a_large_problem_gets_a_summary_and_says_when_it_is_busy(name):
    widget = explore(
        tplib.random_problem(name, 14 if name == "RandomCost" else 60, 14 if name == "RandomCost" else 50, 0)
    )
    classes = []
    widget.observe(lambda change: classes.append("tplib-busy" in change.new), "_dom_classes")
    widget.reset()
    assert (
        classes == [True, False]
        and len(widget._controls.entries) <= 2
        and len(widget._picture.value) < 300_000
    )


def test_the_output_bundle_has_a_still_picture_and_stable_text():
    bundle = walk(route_preference.example())._repr_mimebundle_()
    assert bundle["image/png"].startswith("iVBOR") and "application/vnd.jupyter.widget-view+json" in bundle
    assert bundle["text/plain"].startswith("walk(RoutePreference(3 × 3, alpha=0.9986501))")


def test_the_form_offers_a_dummy_source_and_every_model():
    form = your_table(",X,Y,Supply\nA,4,6,30\nDemand,25,15\n")
    assert form._dummy.layout.display is None and "Infeasible" in shown(form._explorer)
    form._dummy.value = True
    assert form.problem.sources == ("A", "Dummy")
    for name, model in MODELS.items():
        form._options["kind"].value = name
        assert type(form.problem) is model, form._report.value
    form._text.value = "nonsense"
    assert form.problem is None and "Not read" in form._report.value
