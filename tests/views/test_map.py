"""A plan on a map: what is drawn is what the plan does."""

import math

import matplotlib.pyplot as plt
import numpy as np
import pytest

import tplib
from tplib.picture_data.map import plan_map
from tplib.picture_data.tableau import tableaux_of
from tplib.views import Places, plot_map
from tplib.widgets import explore

AT = {"S1": (10, 60), "S2": (12, 60), "D1": (10, 61), "D2": (11, 59), "D3": (12, 61)}
PLACES = Places(AT, land=[[(9, 58), (13, 58), (13, 62), (9, 62)]], landmarks={"flood": [(11, 60)]})
PROBLEM = tplib.RoutePreference(
    [[1, 2, 9], [9, 3, 4]], np.zeros((2, 3)), [[1, 0.2, 1], [1, 0.6, 0.8]], [9, 9], [4, 1, 2], 0.9
)
PLAN = PROBLEM.evaluate([[4, 1, 0], [0, 0, 2]])


@pytest.fixture(autouse=True)
def close_figures():
    yield
    plt.close("all")


def drawn(plan, key, places=PLACES):
    return [mark.points for mark in plan_map(tableaux_of(plan), places).marks if mark.words == key]


def test_each_route_in_use_is_drawn_as_what_it_is():
    assert drawn(PLAN, "flow, by width") == [[AT["S1"], AT["D1"]]]
    assert drawn(PLAN, "least liked") == [[AT["S1"], AT["D2"]]]
    assert drawn(PLAN, "bottleneck") == [[AT["S2"], AT["D3"]]]
    assert drawn(PLAN, "flood") == [[(11, 60)]]


def test_a_route_may_be_both_slowest_and_least_liked_but_not_if_all_are_liked_alike():
    both = PROBLEM.replace(preference=[[1, 1, 1], [1, 1, 0.5]]).evaluate(PLAN.flow)
    assert drawn(both, "least liked") == drawn(both, "bottleneck") == [[AT["S2"], AT["D3"]]]
    assert not drawn(PROBLEM.replace(preference=np.ones((2, 3))).evaluate(PLAN.flow), "least liked")


def test_longitude_shrinks_unless_the_map_is_flat():
    assert plan_map(tableaux_of(PLAN), PLACES).aspect == pytest.approx(0.5, abs=0.01)
    assert plan_map(tableaux_of(PLAN), Places(AT, is_flat=True)).aspect == 1


@pytest.mark.parametrize("name", tplib.models.MODELS)
def test_every_model_goes_on_a_map_with_its_places_named(name):
    problem = tplib.random_problem(name, 2, 3, seed=1)
    assert set(AT) <= {text.get_text() for text in plot_map(problem.solve(), PLACES).texts}


def test_places_may_coincide():
    texts = plot_map(PLAN, Places(dict.fromkeys(AT, (0, 0)))).texts
    assert "D3" in {text.get_text() for text in texts}


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"at": {"S1": (0, 0)}}, "no coordinates for S2"),
        ({"at": AT | {"D2": (0, 100)}}, "is_flat=True"),
        ({"at": AT | {"D2": (math.nan, 0)}}, "D2 is at"),
        ({"at": list(AT.values())}, "dictionaries"),
        ({"at": AT, "land": [(9, 58), (13, 58), (13, 62)]}, "list of polygons"),
        ({"at": AT, "landmarks": {"flood": (11, 60)}}, "'flood' must be a list"),
    ],
)
@pytest.mark.parametrize("show", [plot_map, explore])
def test_bad_places_are_explained(show, arguments, message):
    with pytest.raises(tplib.InputError, match=message):
        show(PROBLEM, Places(**arguments))
