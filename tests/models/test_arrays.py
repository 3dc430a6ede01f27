"""Frames are matched by their labels and masks close routes, in every field of every model."""

import numpy as np
import pandas as pd
import pytest

import tplib
from tests import naive
from tplib.models import MODELS

each_model = pytest.mark.parametrize("model", MODELS.values(), ids=MODELS)
ROWS, COLUMNS = [2, 0, 1], [3, 1, 0, 2]


def framed(values):
    return pd.DataFrame(values) if np.ndim(values) == 2 else pd.Series(values)


def shuffled(values, over):
    frame = framed(values).iloc[COLUMNS if over == "destination" else ROWS]
    return frame.iloc[:, COLUMNS] if over == "route" else frame


@each_model
def test_a_shuffled_default_index_is_matched_by_label(model):
    problem = tplib.random_problem(model, 3, 4, 0)
    arrays = {name: values for name, values in problem.data().items() if np.ndim(values)}
    frames = problem.data() | {name: framed(values) for name, values in arrays.items()}
    points = [plan.point for plan in naive.plans_of(problem.solve())]
    for name, values in arrays.items():
        change = {name: shuffled(values, model.kinds()[name].over)}
        assert problem.replace(**change) == problem
        naive.assert_matches(model(**frames | change).solve, np.array(points, float).tolist())
    plan = naive.plans_of(problem.solve())[0]
    stages = [shuffled(flow, "route") for flow in getattr(plan, "stages", [plan.flow])]
    assert problem.evaluate(*stages).point == plan.point


def test_a_sorted_frame_beside_lists_keeps_its_order():
    cost = pd.DataFrame([[9], [1]]).sort_values(0)
    assert tplib.MinCost(cost, [10, 0], [10], sources=["A", "B"]).solve().point == (10,)


def test_a_plans_labels_are_matched_to_the_names():
    problem = tplib.MinCost([[1], [2], [3]], [5, 5, 5], [4], sources=["Ash", "Birch", "Cedar"])
    assert problem.evaluate(pd.DataFrame([4, 0, 0], index=["cedar", "ash", "birch"])).point == (12,)
    with pytest.raises(tplib.InputError, match="'Ceder' is not among"):
        problem.evaluate(pd.DataFrame([4, 0, 0], index=["Ceder", "Ash", "Birch"]))


def test_crisp_equivalent_matches_labels_and_masks():
    cost = pd.DataFrame([[1], [9]], index=["a", "b"])
    crisp = tplib.crisp_equivalent(cost, pd.Series({"b": 0, "a": 10}), [10], 0.9, 0.9)
    assert crisp.sources == ("a", "b") and crisp.solve().point == (10,)
    masked = np.ma.masked_equal([[1], [9]], 1)
    assert tplib.crisp_equivalent(masked, [10, 10], [10], 0.9, 0.9).solve().point == (90,)


@each_model
def test_a_mask_closes_a_route_and_is_refused_elsewhere(model):
    problem = tplib.random_problem(model, 3, 4, 0)
    for name, values in problem.data().items():
        mask = np.arange(np.size(values)).reshape(np.shape(values)) == 0
        masked = np.ma.array(values, mask=mask)
        assert problem.replace(**{name: np.ma.array(values)}) == problem
        if model.kinds()[name].over == "route":
            for form in (masked, list(masked)):
                assert (problem.replace(**{name: form}).is_open == ~mask).all()
        else:
            with pytest.raises(tplib.InputError, match=name):
                problem.replace(**{name: masked})


def test_a_masked_shipment_is_no_shipment():
    problem = tplib.MinCost([[1], [9]], [10, 10], [10])
    assert problem.evaluate(np.ma.masked_equal([[7], [10]], 7)).point == (90,)
