"""A worked solution holds each round's arithmetic, keeps names as text, and overwrites nothing."""

import html
import re
import shutil
import subprocess

import pytest

import tplib
from tplib import papers, views
from tplib.papers import classical

NAMES = {
    "sources": ["R&D 50%", "<b>$x_1^2$", r"\input{x} #~"],
    "destinations": ["Łódź", "[a]--b", "東京", "*"],
}


def test_each_round_has_one_tableau_and_its_arithmetic(tmp_path):
    views.export_solution(classical.steps(classical.example(), sign="u+v-c"), tmp_path / "a.html")
    page = (tmp_path / "a.html").read_text("utf-8")
    assert re.findall("<h2>(.*?)</h2>", page)[1:] == ["Round 1", "Round 2", "Round 3: optimal"]
    assert page.count("<table") == 4 and "<script" not in page
    for words in ("u₂ = 7 − 2 = 5", "S3 → D1: 3 + 10 − 4 = +9", "S1 → D1 (−)", "= 520", "= 435"):
        assert words in page


def test_names_stay_text(tmp_path):
    trace = classical.steps(classical.example().replace(**NAMES))
    views.export_solution(trace, tmp_path / "a.html", title="<i>")
    views.export_solution(trace, tmp_path / "a.tex", title="100%")
    page, source = ((tmp_path / name).read_text("utf-8") for name in ("a.html", "a.tex"))
    assert all(html.escape(name) in page for name in NAMES["sources"]) and "<i>" not in page
    assert r"R\&D 50\%" in source and r"\input" not in source


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_every_algorithms_solution_compiles(tmp_path):
    bodies = []
    for model, algorithms in papers.ALGORITHMS.items():
        for steps in algorithms:
            problem = tplib.random_problem(model, 3, 4, 0).replace(**NAMES)
            views.export_solution(steps(problem), tmp_path / "a.tex", overwrite=True)
            preamble, body = (tmp_path / "a.tex").read_text("utf-8").split(r"\begin{document}")
            bodies.append(body.replace(r"\end{document}", ""))
    assert set(re.findall(r"U\+\w+", "".join(bodies))) == {"U+6771", "U+4EAC"}
    (tmp_path / "all.tex").write_text(
        rf"{preamble}\begin{{document}}{''.join(bodies)}\end{{document}}", "utf-8"
    )
    run = subprocess.run(
        ["pdflatex", "-interaction=nonstopmode", "all.tex"], cwd=tmp_path, capture_output=True
    )
    assert run.returncode == 0, run.stdout[-2000:]


def test_a_dozen_destinations_leave_room_for_the_dummy(tmp_path):
    problem = tplib.MinCost([[1] * 12, [2] * 12], [9, 9], [1] * 12)
    views.export_solution(classical.steps(problem), tmp_path / "wide.html")
    assert "Dummy" in (tmp_path / "wide.html").read_text("utf-8")


def test_bad_requests_are_refused_and_nothing_is_overwritten(tmp_path):
    trace, kept = classical.steps(classical.example()), tmp_path / "kept.tex"
    kept.write_text("mine")
    for what, path, words in [
        (trace, kept, "exists"),
        (trace, tmp_path / "a.pdf", ".html or .tex"),
        (trace, tmp_path / "none" / "a.tex", "Cannot write"),
        (classical.example(), tmp_path / "a.tex", "needs a Trace"),
        (
            classical.steps(tplib.random_problem("MinCost", 2, 13, 0)),
            tmp_path / "a.tex",
            "too long for paper",
        ),
    ]:
        with pytest.raises(tplib.InputError, match=words):
            views.export_solution(what, path)
    assert kept.read_text() == "mine" and list(tmp_path.iterdir()) == [kept]


def test_a_solution_owns_to_its_dummy_source_its_ties_and_only_the_signs_that_it_uses(tmp_path):
    short = tplib.MinCost([[4, 1], [2, 5]], [10, 10], [12, 18]).balanced()
    views.export_solution(classical.steps(short, "vogel"), tmp_path / "short.html")
    page = (tmp_path / "short.html").read_text("utf-8")
    assert "Demand exceeds supply by 10" in page and "no dummy is needed" not in page
    assert "D1 goes 2 short and D2 goes 8 short" in page and "4 − 1 = 3 (tied with S2)" in page

    closed = tplib.MinCost([[None, 1], [2, 5]], [5, 5], [5, 5])
    views.export_solution(classical.steps(closed), tmp_path / "M.html")
    page = (tmp_path / "M.html").read_text("utf-8")
    assert page.count("×: closed") == 1 < page.count("<table")  # the first tableaux ship on the closed route
