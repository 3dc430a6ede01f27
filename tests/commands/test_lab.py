"""``tplib lab``: copying the lessons, and updating them without losing a student's work."""

import itertools
import json
import os
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

from tplib import cli
from tplib.commands import course, editions, lab

ROOT = Path(__file__).parents[2]
START, SECOND, TOWNS = "00_start_here.ipynb", "01_route_preference.ipynb", "data/towns.csv"


def notebook(prose, code="answer = None", outputs=()):
    cells = [
        {"cell_type": "markdown", "source": [prose]},
        {"cell_type": "code", "source": code, "outputs": list(outputs)},
    ]
    return json.dumps({"cells": cells})


def write(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)


def contents(folder):
    return {name: (folder / name).read_text() for name in course.shipped_files(folder)}


OLD = {START: notebook("Start"), SECOND: notebook("Routes"), TOWNS: "Ash,1"}
NEW = OLD | {SECOND: notebook("Routes, explained"), TOWNS: "Ash,2", "A_new.ipynb": notebook("New")}
WORK = {START: notebook("Start", "answer = 1"), SECOND: notebook("Routes", "answer = 2"), TOWNS: "Mine,3"}


@pytest.fixture
def shipped(tmp_path, monkeypatch):
    """A small course in an installed package."""
    monkeypatch.setattr(lab, "_PACKAGE", tmp_path / "package")
    monkeypatch.chdir(tmp_path)
    write(tmp_path / "package/notebooks", OLD)
    return tmp_path / "package/notebooks"


@pytest.fixture
def mine(tmp_path):
    return tmp_path / "tplib-course"


@pytest.fixture
def run(shipped, capsys):
    def run(*arguments):
        assert cli.main(["lab", *arguments, "--copy-only"]) == 0
        return capsys.readouterr().out

    return run


@pytest.fixture
def upgraded(run, shipped, mine):
    """The student has worked in every file, and then upgraded the package."""
    run()
    write(mine, WORK)
    write(shipped, NEW)


def test_the_first_run_copies_lessons_and_data_but_no_checkpoints(run, shipped, mine):
    write(shipped, {".ipynb_checkpoints/old.ipynb": "", ".ruff.toml": ""})
    assert "Added 3 files" in run()
    assert contents(mine) == OLD
    assert [path.name for path in mine.glob(".*")] == [course.RECORD]


def test_a_students_edits_are_not_mistaken_for_an_old_version(run, mine):
    run()
    write(mine, WORK | {START: notebook("My own notes")})
    before = contents(mine)
    assert "already up to date" in run("--update")
    assert contents(mine) == before


def test_new_outputs_alone_are_not_a_new_version(run, shipped):
    run()
    write(shipped, {START: notebook("Start", outputs=["a picture"])})
    assert "already up to date" in run()


def test_newer_versions_are_named_and_nothing_is_replaced(upgraded, run, mine):
    for _ in range(2):
        assert f"newer version:\n  {SECOND}\n  {TOWNS}\nTo bring" in run()
    assert contents(mine) == NEW | WORK


def test_update_sets_each_old_copy_aside_and_only_once(upgraded, run, mine):
    report = run("--update")
    (lesson,), (table,) = mine.glob("01_route_preference.old-*.ipynb"), mine.glob("data/towns.old-*.csv")
    assert f"Your old copy is {lesson.name}" in report
    expected = NEW | {START: WORK[START], lesson.name: WORK[SECOND], f"data/{table.name}": WORK[TOWNS]}
    assert contents(mine) == expected
    assert "already up to date" in run("--update")
    assert contents(mine) == expected


def test_two_updates_in_a_day_keep_both_old_copies(upgraded, run, shipped, mine):
    run("--update")
    write(mine, {SECOND: notebook("Routes, explained", "answer = 4")})
    write(shipped, {SECOND: notebook("Routes, explained again")})
    run("--update")
    kept = {path.read_text() for path in mine.glob("01_*.old-*")}
    assert kept == {WORK[SECOND], notebook("Routes, explained", "answer = 4")}


def test_an_update_may_be_interrupted_at_any_line(upgraded, shipped, mine, tmp_path):
    class Interrupt(BaseException):
        pass

    def interrupt_after(lines):
        count = itertools.count()

        def trace(frame, event, _):
            if frame.f_code.co_name not in ("copy_lessons", "_install", "_set_aside"):
                return None
            if event == "line" and next(count) == lines:
                raise Interrupt
            return trace

        return trace

    tracer = sys.gettrace()
    for lines in itertools.count():
        folder = shutil.copytree(mine, tmp_path / str(lines))
        sys.settrace(interrupt_after(lines))
        try:
            course.copy_lessons(shipped, folder, update=True)
            break
        except Interrupt:
            assert set(WORK.values()) <= set(contents(folder).values())
        finally:
            sys.settrace(tracer)
        course.copy_lessons(shipped, folder, update=True)
        after = contents(folder)
        assert (NEW | {START: WORK[START]}).items() <= after.items()
        assert set(WORK.values()) <= set(after.values())
    assert lines > 30


def test_a_full_disk_moves_nothing(upgraded, mine, monkeypatch, capsys):
    def no_space(_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", no_space)
    assert cli.main(["lab", "--update", "--copy-only"]) == 2
    assert "No space left" in capsys.readouterr().err
    assert contents(mine) == WORK


@pytest.mark.parametrize("record", [None, "", "[1]"])
def test_without_a_record_lessons_are_told_by_their_prose(upgraded, run, mine, record):
    (mine / course.RECORD).unlink()
    if record is not None:
        write(mine, {course.RECORD: record})
    report = run()
    assert SECOND in report and START not in report


def test_a_first_release_lesson_is_old_even_if_only_its_code_has_changed_since(
    run, shipped, mine, monkeypatch
):
    first = editions.Edition(editions.fingerprint(shipped / START), editions._digest(["Start"]))
    monkeypatch.setitem(editions.FIRST_RELEASE, START, first)
    write(mine, {START: WORK[START]})
    assert START not in run()
    (mine / course.RECORD).unlink()
    write(shipped, {START: notebook("Start", "answer = ...")})
    assert START in run()


@pytest.mark.parametrize("damage", ["", "my notes", "[]", '{"cells": [1]}'])
def test_a_damaged_lesson_is_kept_too(run, mine, damage):
    write(mine, {SECOND: damage})
    run("--update")
    assert [path.read_text() for path in mine.glob("01_*.old-*")] == [damage]
    assert (mine / SECOND).read_text() == OLD[SECOND]


def test_inside_the_course_no_second_copy_is_made(run, mine, monkeypatch):
    run()
    monkeypatch.chdir(mine)
    run()
    assert contents(mine) == OLD


def test_a_file_in_the_folders_place_gives_one_line(shipped, mine, capsys):
    mine.write_text("notes")
    assert cli.main(["lab", "--copy-only"]) == 2
    assert capsys.readouterr().err.startswith("tplib: Cannot put the lessons in")


def test_a_wheel_holds_the_whole_course_and_starts_jupyterlab(tmp_path):
    from hatchling.builders.wheel import WheelBuilder

    wheel = next(WheelBuilder(str(ROOT)).build(directory=str(tmp_path)))
    zipfile.ZipFile(wheel).extractall(tmp_path / "site")
    assert (tmp_path / "site" / "tplib_jupyter.py").exists() and (tmp_path / "site/tplib/py.typed").exists()
    assert list((tmp_path / "site").glob("*.data/data/etc/jupyter/jupyter_server_config.d/tplib.json"))
    write(tmp_path / "tplib-course", {SECOND: "my edits"})
    done = subprocess.run(
        [sys.executable, "-m", "tplib", "lab", "--version"],  # JupyterLab gets the option, and exits
        cwd=tmp_path,
        env=os.environ | {"PYTHONPATH": str(tmp_path / "site")},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0 and done.stdout.splitlines()[-1].startswith("4.")
    assert course.shipped_files(tmp_path / "tplib-course") == course.shipped_files(ROOT / "notebooks")
    assert (tmp_path / "tplib-course" / SECOND).read_text() == "my edits"


def test_ctrl_c_does_not_cut_the_servers_shut_down_short():
    class Server:
        presses = 2

        def wait(self):
            self.presses -= 1
            if self.presses >= 0:
                raise KeyboardInterrupt
            return 7

    assert lab._outlast(Server()) == 7
