"""Programs written against a release keep working. The folders here record each one, and are never regenerated."""

import importlib
import inspect
import json
import shutil
from functools import reduce
from pathlib import Path

import matplotlib
import pytest
from matplotlib import pyplot

from tplib import papers

HERE = Path(__file__).parent
RELEASES = ["0.1.0", "0.2.0"]
LESSONS = {  # the code cells of each notebook, and the examples of the manual
    f"{release}-{name}": cells
    for release in RELEASES
    for name, cells in json.loads((HERE / release / "lessons.json").read_text("utf-8")).items()
}


@pytest.mark.parametrize("release", RELEASES)
def test_every_name_still_takes_its_arguments(release):
    for line in (HERE / release / "signatures.txt").read_text("utf-8").splitlines():
        name, *old = line.split()
        module, path = name.split(":")
        module = importlib.import_module(module)
        thing = reduce(getattr, path.split("."), module)
        assert path.split(".")[0] in getattr(module, "__all__", dir(module))
        if not old:
            continue
        new = list(inspect.signature(thing).parameters.values())
        by_name = {parameter.name: parameter for parameter in new}
        for place, written in enumerate(old):
            argument, has_default, default = written.partition("=")
            if argument.startswith("**"):
                assert new[-1].kind == new[-1].VAR_KEYWORD, line
                continue
            parameter = by_name.pop(new[place].name if argument.startswith("_") else argument.lstrip("*"))
            assert parameter.kind == parameter.KEYWORD_ONLY or new[place] is parameter, line
            if has_default:  # "?" stands for an object, such as the quiet run
                assert parameter.default is not parameter.empty, line
                assert default in ("?", repr(parameter.default).replace(" ", "")), line
        added = by_name.values()
        assert all(other.default is not other.empty or other.kind == other.VAR_KEYWORD for other in added), (
            line
        )


@pytest.mark.parametrize("release", RELEASES)
def test_every_kind_of_step_still_has_its_state_keys(release):
    traces = {}
    for line in (HERE / release / "states.txt").read_text("utf-8").splitlines():
        topic, function, example, label, keys = line.split("|")
        paper = getattr(papers, topic)
        if (topic, function) not in traces:
            traces[topic, function] = getattr(paper, function)(getattr(paper, example)())
        assert any(
            step.label == label and {*keys.split()} <= {*step.state} for step in traces[topic, function]
        ), line


@pytest.mark.parametrize("name", LESSONS)
def test_a_students_old_copy_of_a_lesson_still_runs(name, monkeypatch, tmp_path):
    matplotlib.use("agg")
    monkeypatch.setitem(matplotlib.rcParams, "figure.max_open_warning", 0)
    shutil.copytree(HERE.parents[1] / "notebooks" / "data", tmp_path / "data")
    monkeypatch.chdir(tmp_path)
    names = {}
    for code in LESSONS[name]:
        exec(code, names)  # the lessons assert their own numbers
    pyplot.close("all")
    assert "tplib" in names
