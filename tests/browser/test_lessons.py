"""Each lesson in real JupyterLab at 1280 × 720: every widget answers, and fits and is legible at every step."""

from pathlib import Path

import nbformat
import pytest
from tplib_jupyter import SIGNATURE

from tests.browser.lab import Lesson, click, faults, screens_of, write_notebook

expect = pytest.importorskip("playwright.sync_api").expect


def widgets_in(path):
    """Count the widgets in a notebook's stored outputs."""
    cells = nbformat.read(path, as_version=4).cells
    outputs = [output for cell in cells for output in cell.get("outputs", ())]
    return sum(output.get("data", {}).get("text/plain", "").endswith(SIGNATURE) for output in outputs)


COUNTS = {path.stem: widgets_in(path) for path in (Path(__file__).parents[2] / "notebooks").glob("*.ipynb")}
LESSONS = sorted(name for name, count in COUNTS.items() if count)


@pytest.mark.parametrize("name", LESSONS)
def test_every_widget_fits_and_answers(open_lesson, name):
    lesson = open_lesson(None if name == LESSONS[0] else name)  # `tplib lab` opens the first by itself
    assert name in lesson.page.evaluate("jupyterapp.shell.currentWidget.context.path")
    expect(lesson.widgets).to_have_count(COUNTS[name])  # they appear one by one, after the cells have run
    found = []
    for number, widget in enumerate(lesson.widgets.all()):
        widget.scroll_into_view_if_needed()
        if "tplib-form" in widget.get_attribute("class"):  # its other pages have tests of their own
            if number:
                continue
            click(widget, "Explore")
        expect(widget.locator(".tplib-screen:visible")).to_be_visible()
        screens = screens_of(widget)
        assert len({screen["text"] for screen in screens}) > 1, number
        found += [(number, *fault) for fault in faults(screens)]
    assert not found


def test_the_page_holds_still_after_run_all_on_a_busy_machine(browser, address, folder):
    """Or a click that begins on a button ends somewhere else."""
    write_notebook(folder / "course" / "busy.ipynb", ["walk(classical.example())", *["# A note"] * 150])
    seldom_idle = "requestIdleCallback = work => setTimeout(work, 1000, {timeRemaining: () => 200})"
    lesson = Lesson(browser, address, "busy", script=seldom_idle).run_all()
    pane = lesson.page.locator(".jp-Notebook .jp-WindowedPanel-outer")
    pane.evaluate("x => x.scrollTo(0, 0)")
    expect(pane.locator(".jp-Cell .cm-editor")).to_have_count(152)
    lesson.page.wait_for_timeout(500)
    assert pane.evaluate("x => x.scrollTop") == 0
    lesson.close()
