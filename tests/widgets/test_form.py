"""The form, worked without a browser."""

import base64
import io
import re
from datetime import datetime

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


def download(form, name):
    press(form, "Save")
    content = re.search(f'download="{name}" href="[^,]*,([^"]*)"', said(form))[1]
    return tplib.read(io.BytesIO(base64.b64decode(content)))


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
    assert control(form, "table").value == "" and "sheet “One” or sheet “Week" in said(form)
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
