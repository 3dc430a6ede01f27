"""Every solve reports its progress, and can be stopped."""

import pytest

import tplib
from tests import naive
from tplib.models import MODELS

each_model = pytest.mark.parametrize("model", MODELS.values(), ids=MODELS)


def points(result):
    return [plan.point for plan in naive.plans_of(result)]


@each_model
def test_reports_rise_to_the_total(model):
    problem, reports = tplib.random_problem(model, 11, 12, 0), []
    result = problem.solve(progress=lambda done, total: reports.append((done, total)))
    counts = [done for done, _ in reports]
    assert counts[0] == 0 and counts == sorted(counts) and len(counts) > 2
    assert all(total is None or done <= total for done, total in reports)
    done, total = reports[-1]
    assert done == (len(result) if total is None else total)
    assert points(result) == points(problem.solve())
    assert len(reports) == len(counts)  # the second solve told nobody


@each_model
@pytest.mark.parametrize("patience", [0, 2])
def test_raising_stops_a_solve_and_spoils_nothing(model, patience):
    problem, reports = tplib.random_problem(model, 11, 12, 1), []

    def stop(done, total):
        reports.append(done)
        if len(reports) > patience:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        problem.solve(stop)
    for plan in naive.plans_of(problem.solve()):
        assert problem.evaluate(*getattr(plan, "stages", [plan.flow])).point == plan.point
    assert len(reports) == patience + 1


@pytest.mark.parametrize("name", ["RoutePreference", "RandomCost", "ThreeCriteria", "TimeCost"])
def test_a_bar_shows_its_total(name, capsys):
    tplib.random_problem(name, 4, 4, 0).solve(progress=True)
    assert "100%" in capsys.readouterr().err
