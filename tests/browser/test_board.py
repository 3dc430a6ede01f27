"""The board in real JupyterLab, worked by mouse, keyboard and finger."""

import re

import pytest

import tplib
from tests.browser import lab
from tests.browser.lab import click, comes_true, mark, press, says, type_in

expect = pytest.importorskip("playwright.sync_api").expect

EXPLORER, STEPPER = "explore(route_preference.example())", "walk(route_preference.example())"
NAMED = """
names = ["Frankfurt am Main DC", "Distribution Centre North", "Distribution Centre South", "חיפה"]
names += [f"Rotterdam Europoort {k}" for k in range(8)]
problem = tplib.random_problem("{}", 8, 12, 1).replace(sources=names[:8], destinations=names)
explore(problem.replace(supply=problem.supply * 11, demand=problem.demand * 11))"""


def drag(page, handle, pixels):
    handle.hover()  # this waits until the handle is still, and clear of JupyterLab's bars
    box = handle.bounding_box()
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    page.mouse.down()
    page.mouse.move(x + pixels, y, steps=8)
    page.mouse.up()


def test_clicking_typing_and_dragging(open_lesson):
    lesson = open_lesson("mouse", [EXPLORER, STEPPER, "explore(two_stage.interval_example())"])
    explorer, stepper, interval = lesson.widgets.all()
    explorer.get_by_role("button", name="(8.4, 0.7)").click()
    expect(explorer).to_contain_text("Plan 2: (8.4, 0.7)")
    mark(explorer, "route:2,0").hover()
    expect(explorer.locator(".tplib-tip")).to_contain_text("mean + Kσ = 7 + 3 × 0.3 = 7.9")
    expect(explorer.locator(".tplib-pointed")).to_have_count(2)  # in the tableau and in the network

    alpha = type_in(explorer, "α", "0.613")
    says(explorer, "(6.2297, 0.5), (7.1149, 0.7)")
    type_in(explorer, "α", "7")
    says(explorer, "0.5 ≤ α < 1")
    expect(alpha).to_have_value("0.613")
    click(explorer, "Reset")
    expect(alpha).to_have_value("0.9986501")
    press(explorer, "alpha", "ArrowLeft", 6)
    says(explorer, "(7.0252, 0.5), (7.5126, 0.7)")
    press(explorer, "preference", "ArrowRight", 2)
    says(explorer, "(7.0252, 0.6), (7.5126, 0.7)")
    mark(explorer, "source:1").click()
    drag(lesson.page, explorer.locator(".tplib-supply .noUi-handle"), -400)
    says(explorer, "total demand is 150, but total supply is only 80")
    click(explorer, "Reset")
    mark(explorer, "route:0,1").click()
    expect(explorer.locator(".tplib-selected")).to_contain_text("S1 → D2")
    click(explorer, "Close route")
    says(explorer, "(7.9, 0.5).")
    click(explorer, "Open route")
    says(explorer, "(7.9, 0.5), (8.4, 0.7)")

    for button, text in [("Next", "Try L = 3"), ("Last", "leaves (2, 6), (4, 8)")]:
        click(stepper, button)
        says(stepper, text)
    mark(stepper, "probe:3,7").click()
    says(stepper, "try k = 7")
    click(stepper, "First")
    says(stepper, "1 of 20")
    stepper.get_by_role("button", name="Play or pause").click()
    says(stepper, re.compile(r"\b([3-9]|1\d) of 20"))  # it goes on while we look
    stepper.get_by_role("button", name="Play or pause").click()

    type_in(interval, "low", "8")
    says(interval, "The least total is 57")
    drag(lesson.page, interval.locator(".tplib-low .noUi-handle"), -60)
    expect(interval.get_by_role("textbox", name="low")).to_have_value("0")
    expect(interval.get_by_role("textbox", name="high")).to_have_value("8")


def test_keyboard_touch_and_axe(open_lesson):
    from axe_playwright_python.sync_playwright import Axe

    lesson = open_lesson(
        "keys", [EXPLORER, STEPPER, "your_move(flexible_quantities.example())"], has_touch=True
    )
    (explorer, stepper, _), keyboard = lesson.widgets.all(), lesson.page.keyboard
    explorer.get_by_role("button", name="Close route").focus()
    for key in ("Tab", "ArrowRight", "ArrowDown", "ArrowDown", "Enter"):
        keyboard.press(key)
    expect(explorer.locator(".tplib-selected")).to_contain_text("S2 → D2")
    keyboard.press("Tab")
    expect(lesson.page.locator(":focus")).to_have_attribute("data-ref", re.compile("point"))
    mark(explorer, "point:1").tap()
    expect(explorer).to_contain_text("Plan 2")
    expect(explorer.locator(".tplib-tip")).to_contain_text("(8.4, 0.7)")

    stepper.get_by_role("button", name="Next").focus()
    keyboard.press("PageDown")
    says(stepper, "2 of 20")
    keyboard.press("Enter")
    says(stepper, "3 of 20")
    for theme in ("JupyterLab Light", "JupyterLab Dark"):
        lesson.command("apputils:change-theme", theme=theme)
        lesson.page.wait_for_function(f"document.body.dataset.jpThemeName == '{theme}'")
        lesson.page.wait_for_selector("#jupyterlab-splash", state="detached")
        found = Axe().run(lesson.page, ".tplib").response["violations"]
        assert not [(fault["id"], [node["html"] for node in fault["nodes"]][:3]) for fault in found]
    lesson.command("apputils:change-theme", theme="JupyterLab Light")


def test_projecting(open_lesson):
    lesson = open_lesson(
        "room", [STEPPER, NAMED.replace("{}", "MinCost"), NAMED.replace("{}", "RoutePreference")]
    )
    (stepper, *wide), page = lesson.widgets.all(), lesson.page

    def line_height():
        return stepper.evaluate(
            "x => x.querySelector('.tplib-line.tplib-lit').getBoundingClientRect().height"
        )

    for widget in wide:
        expect(widget.locator("td [data-ref^=route]")).to_have_count(96)
        comes_true(widget.locator(".tplib-stack"), "x => x.scrollWidth <= x.clientWidth")
    comes_true(wide[0], "x => x.offsetHeight <= 600")

    small = line_height()
    page.set_viewport_size({"width": 1920, "height": 1080})
    click(stepper, "Full screen")
    page.wait_for_function("document.fullscreenElement?.style.getPropertyValue('--tplib-zoom') > 1.7")
    assert line_height() > 1.7 * small
    mark(stepper, "route:1,1").click()
    for key, step in [("ArrowRight", 2), ("PageDown", 3), ("PageDown", 4), ("ArrowLeft", 3), ("PageUp", 2)]:
        page.keyboard.press(key)
        says(stepper, f"{step} of 20")
    comes_true(stepper, "x => x.scrollHeight <= x.clientHeight + 1 && x.scrollWidth <= x.clientWidth")
    drag(page, stepper.locator(".tplib-step .noUi-handle"), 1500)
    says(stepper, "20 of 20")
    click(stepper, "Full screen")
    page.wait_for_function("!document.fullscreenElement")
    lesson.command("application:toggle-presentation-mode")
    comes_true(stepper, "x => x.style.getPropertyValue('--tplib-zoom') == 1.2")
    assert line_height() > 1.15 * small


def test_the_second_day(open_lesson, browser, address):
    lesson = open_lesson("again", [EXPLORER, "your_move(classical.example())"])
    says(lesson.widgets.first, "(7.9, 0.5)")
    lesson.command("docmanager:save")
    lesson.page.evaluate("jupyterapp.shell.currentWidget.sessionContext.restartKernel()")
    for widget in lesson.widgets.all():
        expect(widget).to_have_class(re.compile("disconnected"))
        expect(widget.locator("table")).to_be_visible()
        assert "Run this cell" in widget.evaluate("x => getComputedStyle(x, '::before').content")
        inner = "x => [...x.querySelectorAll('*')].map(y => getComputedStyle(y, '::before').content)"
        assert not [icon for icon in widget.evaluate(inner) if "\uf127" in icon]

    tomorrow = lab.Lesson(browser, address, "again")
    expect(tomorrow.page.locator(".jp-OutputArea-output img")).to_have_count(2)
    expect(tomorrow.page.locator(".jp-Notebook")).not_to_contain_text("Error displaying widget")
    says(tomorrow.run_all().widgets.first, "(7.9, 0.5)")
    tomorrow.page.close()


def test_long_work_can_be_stopped(open_lesson):
    slow = """
import time
class Slow(tplib.RoutePreference):
    def solve(self, progress=False):
        for done in range(10_000 if self.alpha == 0.8 else 0):
            progress(done, 10_000)
            time.sleep(0.02)
        return super().solve()
explore(Slow(**tplib.random_problem("RoutePreference", 11, 11, 0).replace(alpha=0.9).data()))"""
    widget = open_lesson("slow", [slow]).widgets.first
    alpha = type_in(widget, "α", "0.8")
    expect(widget).to_contain_text(re.compile(r"Working: \d+ of 10,000"))
    click(widget, "Stop")
    says(widget, "Stopped")
    expect(alpha).to_have_value("0.9")


@pytest.mark.parametrize("n", [3, 5, 7, 12])
def test_a_worked_solution_fits_the_paper(browser, tmp_path, n):
    problem = tplib.random_problem("MinCost", 8, n, 1)
    names = [f"Newcastle-under-Lyme Warehouse {k}" for k in range(12)]
    problem = problem.replace(cost=problem.cost * 4.21, sources=names[:8], destinations=names[:n])
    tplib.views.export_solution(tplib.papers.classical.steps(problem, "vogel"), tmp_path / "solution.html")
    page = browser.new_page()
    page.goto((tmp_path / "solution.html").as_uri())
    widths = page.locator("table").evaluate_all("tables => tables.map(table => table.offsetWidth)")
    assert max(widths) <= page.evaluate("document.body.offsetWidth")
    page.close()


def test_an_exported_walkthrough_steps_offline(browser, tmp_path):
    paper = tplib.papers.route_preference
    tplib.views.export_html(paper.steps(paper.example()), tmp_path / "walk.html")
    page, requests = browser.new_page(offline=True), []
    page.on("request", lambda request: requests.append(request.url))
    page.goto((tmp_path / "walk.html").as_uri())
    page.click("#next")
    says(page, "Try L = 3")
    for key, text in [("ArrowRight", "Try U = 9"), ("ArrowLeft", "Try L = 3"), ("End", "the front is")]:
        page.keyboard.press(key)
        says(page, text)
    mark(page, "probe:3,7").click()
    says(page, "try k = 7")
    assert len(requests) == 1
    page.close()
