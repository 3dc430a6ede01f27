"""The form, worked without a browser."""

import base64
import io
import re
from datetime import datetime
from functools import partial

import ipywidgets as ui
import numpy as np
import pytest

import tplib
from tests.tables.sheets import named, table, tableau, text, workbook
from tests.widgets.hands import click, parts, press, shown, type_in
from tplib.models import MODELS
from tplib.widgets import Game, Stepper, your_table
from tplib.widgets.form.preview import Preview

TABLE = ",Leeds,York,Hull,Supply\nBakery,6,4,9,40\nDairy,5,M,3,35\nOrchard,8,7,6,30\nDemand,30,25,45\n"


def control(form, label):
    return next(part for part in parts(form) if getattr(part, "description", None) == label)


def said(form):
    return " ".join(part.value for part in parts(form) if isinstance(part, ui.HTML))


def preview(form):
    return next(part for part in parts(form) if isinstance(part, Preview))


def select(form, *corners):
    preview(form)._hear(None, {"cells": list(corners)}, [])


def upload(form, name, file):
    record = {
        "name": name,
        "type": "",
        "size": 0,
        "last_modified": datetime.now(),
        "content": memoryview(file.read()),
    }
    control(form, "Upload").value = (record,)


def content(form, name):
    press(form, "Save")
    return base64.b64decode(re.search(f'download="{name}" href="[^,]*,([^"]*)"', said(form))[1])


def download(form, name):
    return tplib.read(io.BytesIO(content(form, name)))


@pytest.mark.parametrize("name", MODELS)
def test_a_plain_table_works_under_every_model(name):
    form = your_table(TABLE)
    control(form, "model").value = name
    assert type(form.problem) is MODELS[name], said(form)
    result = form.problem.solve()
    assert repr(download(form, "result.xlsx")) == repr(result)
    assert download(form, f"{name}.csv") == form.problem
    for page, kind in (("Step through", Stepper), ("Your move", Game)):
        if MODELS[name] not in tplib.papers.ALGORITHMS:
            assert form._tabs[page].disabled
            continue
        press(form, page)
        assert any(isinstance(part, kind) for part in parts(form)), said(form)
    control(form, "model").index = 0
    assert control(form, "model").label == "automatic" and type(form.problem) is tplib.MinCost


def test_spreads_and_ranges_are_percentages():
    form = your_table(TABLE)
    control(form, "model").value = "ThreeCriteria"
    assert len(form.problem.solve()) > 1
    control(form, "spread =").value = 50
    control(form, "range = ±").value = 10
    control(form, "preferences").value = "all 1"
    assert form.problem.sd[1].tolist() == [2.5, 0, 1.5] and (form.problem.preference == 1).all()
    assert form.problem.supply_range.tolist() == [[36, 44], [31, 39], [27, 33]]


def test_the_first_range_is_wide_enough_for_a_plan():
    form = your_table(",X,Y,Supply\nA,4,6,100\nDemand,25,15\n")
    control(form, "model").value = "TwoStageInterval"
    assert form.problem.supply_range.tolist() == [[40, 160]]


def test_edits_survive_a_change_of_model_until_reset():
    form = your_table(TABLE)
    press(form, "Explore")
    type_in(form, "supply", "50")
    click(form, "route:0,1")
    type_in(form, "cost", "10")
    control(form, "model").value = "ThreeCriteria"
    assert (form.problem.mean[0, 1], form.problem.sd[0, 1]) == (10, 2)
    assert form.problem.supply_range[0].tolist() == [40, 60]
    click(form, "route:2,2")
    type_in(form, "preference", "0.25")
    type_in(form, "α", "0.95")
    control(form, "model").value = "Bottleneck"
    assert (form.problem.time[0, 1], form.problem.supply[0]) == (10, 50)
    control(form, "model").value = "RoutePreference"
    assert (form.problem.preference[2, 2], form.problem.alpha) == (0.25, 0.95)
    press(form, "Step through")
    assert next(part for part in parts(form) if isinstance(part, Stepper)).problem == form.problem
    press(form, "Reset")
    control(form, "model").value = "MinCost"
    assert form.problem == tplib.read(TABLE)


def edit(form, target, label, value):
    press(form, "Explore")
    click(form, target)
    type_in(form, label, value)


def test_a_dummy_and_its_edits_come_back_with_their_model():
    form = your_table(TABLE.replace("25,45", "25,60"))
    press(form, "Add a dummy source")
    press(form, "Explore")
    click(form, "route:3,0")
    press(form, "Close route")
    edited = form.problem
    control(form, "model").value = "RoutePreference"
    assert "at Dummy → Leeds is set aside" in said(form)
    press(form, "Table")
    assert "with your edits" not in said(form)
    control(form, "model").index = 0
    assert form.problem == edited and not edited.is_open[3, 0] and "set aside" not in said(form)


def test_edits_outlive_a_correction_of_the_text():
    form = your_table(TABLE)
    edit(form, "route:0,1", "cost", "10")
    edit(form, "route:2,2", "cost", "1")
    box = control(form, "table")
    for old, new in (
        ("Bakery", "Baker"),
        ("5,M", "5,1O"),
        ("1O", "M"),
        (",Leeds", "Week 3\n,Leeds"),
        ("Dairy", "Farm,1,1,1,9\nDairy"),
    ):
        box.value = box.value.replace(old, new)
    assert form.problem.cost[[0, 3], [1, 2]].tolist() == [10, 1] and "dropped" not in said(form)
    box.value = box.value.replace("8,7,6", "8,7,2")
    assert form.problem.cost[[0, 3], [1, 2]].tolist() == [10, 2]
    assert "cost 1 at Orchard → Hull is dropped" in said(form)
    box.value = text(tableau(table(4, 3)))
    assert np.array_equal(
        form.problem.cost, table(4, 3).cost
    ) and "cost 10 at Baker → York is dropped" in said(form)


def test_an_edit_that_a_model_refuses_takes_no_other_with_it():
    form = your_table(TABLE)
    edit(form, "route:0,0", "cost", "-2")
    edit(form, "route:0,1", "cost", "1")
    control(form, "model").value = "RoutePreference"
    assert form.problem.mean[0].tolist() == [6, 1, 9] and re.search(
        "cost .2 at Bakery → Leeds is set aside", said(form)
    )
    control(form, "model").index = 0
    assert form.problem.cost[0].tolist() == [-2, 1, 9]


def test_a_range_and_its_amount_follow_each_other():
    form = your_table(TABLE)
    control(form, "model").value = "FlexibleQuantities"
    edit(form, "source:0", "high", "68")
    control(form, "model").value = "MinCost"
    assert form.problem.supply[0] == 50 and "middle of your supply range 32 to 68 at Bakery" in said(form)
    edit(form, "source:0", "supply", "60")
    control(form, "model").value = "FlexibleQuantities"
    assert form.problem.supply_range[0].tolist() == [42, 78] and "set aside" not in said(form)


@pytest.mark.parametrize("name", ["result.csv", "RoutePreference.csv", "solution.html", "solution.tex"])
def test_what_is_saved_says_which_numbers_were_made_up(name):
    form = your_table(TABLE)
    assert b"Made up" not in content(form, "result.csv")
    control(form, "model").value = "RoutePreference"
    assert re.search(
        rb"Made up.* sd \(20\\?% of the mean\); preference \(drawn at random\); alpha", content(form, name)
    )


@pytest.mark.parametrize(
    ("model", "algorithm", "steps"),
    [
        ("MinCost", "Vogel", partial(tplib.papers.classical.steps, start="vogel")),
        ("MaxProfit", "least cost", partial(tplib.papers.classical.steps, start="least_cost")),
        ("TwoStageInterval", "two-way", tplib.papers.two_stage.two_way_steps),
    ],
)
def test_any_algorithm_of_the_model_is_walked_and_printed(model, algorithm, steps, tmp_path):
    form = your_table(TABLE)
    press(form, "Step through")
    control(form, "model").value = model
    control(form, "algorithm").value = algorithm
    trace = steps(form.problem)
    stepper = next(part for part in parts(form) if isinstance(part, Stepper))
    assert [step.why for step in stepper.trace] == [step.why for step in trace]
    for name in ("solution.html", "solution.tex") if model != "TwoStageInterval" else ():
        tplib.views.export_solution(trace, tmp_path / name)
        assert content(form, name) == (tmp_path / name).read_bytes()


def test_an_offered_reading_is_shown_and_chosen_with_one_press():
    other = named(table(2, 2, 1))
    form = your_table(
        text([["Profit in May"], *tableau(named(table(2, 2))), [], ["Profit in June"], *tableau(other)])
    )
    assert form.problem is None and "tplib-offer-1-2" in preview(form).html
    press(form, "profit B9:C10, supply D9:D10, demand B11:C11")
    assert np.array_equal(form.problem.profit, other.cost) and "tplib-offer" not in preview(form).html


def test_an_unfinished_selection_is_no_error_but_a_wrong_one_is():
    form = your_table("Depot,X,Y,May,June\nA,4,6,55,30\nB,5,3,20,20\nCrates,25,25,1,1\n")
    select(form, 2, 2, 3, 3)
    assert "Now select the cells of supply and demand." in said(form) and "tplib-wrong" not in said(form)
    select(form, 2, 5, 4, 5)
    assert "tplib-wrong" in said(form) and "Now select" not in said(form)


def test_the_template_can_be_edited_in_place():
    form = your_table(TABLE)
    control(form, "model").value = "RoutePreference"
    problem = form.problem
    press(form, "Save")
    press(form, "Edit the template here")
    assert form.problem == problem
    box = control(form, "table")
    box.value = box.value.replace("Bakery,1.2,0.8", "Bakery,3,0.8")
    assert form.problem.sd[0].tolist() == [3, 0.8, 1.8]


def test_the_dummy_source_comes_and_goes():
    form = your_table(",X,Y,Supply\nA,4,6,30\nDemand,25,15\n")
    assert "total supply is only 30" in said(form)
    press(form, "Add a dummy source")
    assert "Optimum, with the dummy source." in said(form)
    press(form, "Explore")
    assert form.problem.sources == ("A", "Dummy") and "130" in shown(form)
    press(form, "Remove the dummy source")
    assert form.problem.sources == ("A",)


def test_selecting_cells_reads_what_is_refused():
    form = your_table("4,6,1,30\n5,3,1,20\n25,25,1,1\n")
    assert form.problem is None and "select the cells" in said(form)
    select(form, 1, 1, 2, 2)
    select(form, 1, 4, 2, 4)
    type_in(form, "or type them", "a3:b3")
    assert form.problem.solve().point == (190,) and "supply D1:D2" in preview(form).html
    control(form, "model").value = "TwoStageInterval"
    assert form.problem.time.tolist() == [[4, 6], [5, 3]]
    control(form, "model").index = 0
    assert form.problem.solve().point == (190,)
    press(form, "Clear my selections")
    assert form.problem is None


def test_an_upload_replaces_the_text_and_offers_its_sheets():
    form, second = your_table(TABLE), named(table(2, 2))
    upload(form, "weeks.xlsx", workbook(One=tableau(named(table(3, 4))), **{"Week's 2": tableau(second)}))
    assert control(form, "table").value == "" and "“One” in the sheet menu or “Week" in said(form)
    press(form, "Read the text")
    control(form, "sheet").value = "Week's 2"
    assert form.problem == second
    control(form, "sheet").index = 0
    preview(form)._hear(None, {"sheet": 1}, [])
    select(form, 2, 2, 3, 3)
    assert form.problem == second
    control(form, "table").value = TABLE
    assert form.problem == tplib.read(TABLE)


@pytest.mark.parametrize(
    "content",
    [
        "nonsense",
        "7,3,9\n4,8,6\n",
        ";A;Supply\nP;7;1.200\nDemand;4\n",
        ",X,Supply\nA,8 ± 2,5\nDemand,4\n",
        ",X,Supply\nA,8,5\n",
        "14,9,12\n20,16,13\n10,15,25\n",
    ],
)
def test_messages_name_no_python_arguments(content):
    words = re.sub("<[^>]*>", "", said(your_table(content)))
    assert len(words) > 30 and not re.search(r"\w=|\(\)", words)


def test_the_blamed_cell_is_marked_and_text_stays_text():
    form = your_table(',<b>X,Supply\n"<img src=x>",1O,5\nDemand,4\n')
    assert re.search(r'data-row="2" data-column="2" class="[^"]*tplib-blamed', preview(form).html)
    assert "<img" not in preview(form).html and "<b>X" not in preview(form).html


def test_nothing_is_traced_until_it_is_asked_for(monkeypatch):
    monkeypatch.setattr("tplib.widgets.stepper.run_steps", None)
    monkeypatch.setattr("tplib.widgets.game.run_steps", None)
    form = your_table(text(tableau(table(25, 40))))
    assert form.problem.shape == (25, 40) and np.isfinite(form.problem.cost).all()
    press(form, "Step through")
    assert "1,000 routes" in said(form)


def test_reading_again_and_closing_leave_no_widgets_behind():
    def count():
        return len(ui.widgets.widget._instances)

    outside = count()
    form = your_table(TABLE)
    before = count()
    for cost in range(3):
        press(form, "Save")
        press(form, "Table")
        control(form, "table").value = TABLE.replace("6,4", f"{cost},4")
    assert count() == before
    form.close()
    assert count() == outside
