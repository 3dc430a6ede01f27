"""Pictures come out for every model, and users' text stays text in them."""

import io

import pytest
from matplotlib import rc_context
from matplotlib.figure import Figure

import tplib
from tests import naive
from tplib import papers, views
from tplib.models import MODELS
from tplib.widgets import explore, walk

NAMES = {"sources": ["<b>Ünï", "$5 \\frac$"], "destinations": ["=SUM(A1)", "<script>", "_x & $y"]}


@pytest.mark.parametrize("name", [name for name in MODELS if MODELS[name] in papers.ALGORITHMS])
def test_names_stay_text(name, tmp_path):
    problem = tplib.random_problem(name, 2, 3, 0).replace(**NAMES)
    plan, stepper = naive.plans_of(problem.solve())[0], walk(problem)
    stepper.export_html(tmp_path / "page.html", title="<b>Ünï")
    page = (tmp_path / "page.html").read_text("utf-8")
    for html in (
        views.tableau(plan)._repr_mimebundle_()["text/html"],
        explore(problem)._board.view["html"],
        page,
    ):
        assert "<b>Ünï" not in html and "&lt;b&gt;Ünï" in html
    assert page.count("<script") == 2 and "http" not in page
    for plot in (views.plot_network, views.plot_tableau):
        ax = plot(plan, Figure().subplots())
        ax.figure.savefig(io.BytesIO())  # fails if a name is read as maths
        assert "$5 \\frac$" in [text.get_text() for text in ax.texts]


@pytest.mark.parametrize(
    ("plot", "subject"),
    [
        (views.plot_front, lambda: papers.three_criteria.example().solve()),
        (views.plot_parallel, lambda: papers.two_stage.interval_example().solve()),
        (views.plot_probes, lambda: papers.route_preference.steps(papers.route_preference.example())),
        (views.plot_time_lines, papers.flexible_quantities.example),
        (views.plot_memberships, papers.flexible_quantities.example),
        (views.plot_cost_of_confidence, papers.uncertain_cost.example),
        (views.plot_budget, lambda: papers.random_cost.example().solve()[0]),
        (views.plot_promises, lambda: {"a": 0.5}),
    ],
)
def test_plots_draw_on_the_given_axes(plot, subject):
    ax = Figure().subplots()
    assert plot(subject(), ax=ax) is ax and ax.has_data()


def test_time_lines_mark_where_the_plan_changes():
    ax = views.plot_time_lines(papers.route_preference.example(), Figure().subplots())
    assert [text.get_text() for text in ax.texts if "→" not in text.get_text()] == ["0.977"]


def test_a_plot_of_the_wrong_thing_says_what_it_takes():
    with pytest.raises(tplib.InputError, match="several objectives"):
        views.plot_front(papers.classical.example().solve())


@pytest.mark.parametrize("show", [views.tableau, views.plot_tableau, views.plot_network])
def test_a_front_is_shown_and_other_things_are_refused(show):
    front = papers.route_preference.example().solve()
    if show is views.tableau:
        assert show(front)._repr_mimebundle_()["text/html"].count("<table") == 2
    else:
        ax = show(front, Figure().subplots())
        assert "time 7.9, preference 0.5" in [ax.get_title(), *(text.get_text() for text in ax.texts)]
    for wrong in (papers.classical.steps(papers.classical.example()), [[1]], None):
        with pytest.raises(tplib.InputError, match="Pass a problem"):
            show(wrong)


def test_an_export_stays_under_its_limit_or_names_it(tmp_path, monkeypatch):
    trace = papers.route_preference.steps(papers.route_preference.example())
    views.export_html(trace, tmp_path / "walk.html")
    size = (tmp_path / "walk.html").stat().st_size
    assert size < 350_000
    monkeypatch.setattr(views.export, "MOST_BYTES", size - 1)
    with pytest.raises(tplib.InputError, match="larger than the limit"):
        views.export_html(trace, tmp_path / "other.html")
    assert not (tmp_path / "other.html").exists()


def test_plots_follow_the_users_font_and_stills_do_not():
    plans = papers.route_preference.example().solve()
    still = explore(plans[0].problem)._repr_mimebundle_()["image/png"]
    with rc_context({"font.family": "serif", "font.size": 20, "axes.titlesize": 7}):
        ax = views.plot_front(plans, Figure().subplots())
        texts = [ax.xaxis.label, *ax.texts, *ax.get_legend().get_texts(), *ax.get_xticklabels()]
        assert {text.get_fontfamily()[0] for text in [ax.title, *texts]} == {"serif"}
        assert min(text.get_fontsize() for text in texts) >= 19 and ax.title.get_fontsize() == 7
        assert explore(plans[0].problem)._repr_mimebundle_()["image/png"] == still


def test_the_text_form_has_both_corners_and_a_closed_routes_profit_is_negative():
    assert "7.9 [25] (0.85)" in repr(views.tableau(papers.route_preference.example().solve()[0]))
    assert "−M" in repr(views.tableau(tplib.MaxProfit([[None, 2], [3, 4]], [5, 5], [4, 4])))
