"""What happens to a student by accident: double clicks, reloads, a dead kernel, long names and long waits."""

import re

import pytest

from tests.browser.lab import click, faults, mark, says, screens_of

expect = pytest.importorskip("playwright.sync_api").expect

WIDE = """
names = ["Newcastle-under-Lyme Warehouse", *(f"Rotterdam Europoort {k}" for k in range(11))]
def wide(model):
    return tplib.random_problem(model, 8, 12, 1).replace(sources=names[:8], destinations=names)
costly = wide("MinCost").replace(cost=wide("MinCost").cost * 4.21)"""
SPILLING = """root => [...root.querySelectorAll('td:first-child > div, [data-ref^=route]:not(svg *)')]
    .filter(cell => cell.scrollWidth > cell.clientWidth + 1).map(cell => cell.textContent)"""


def test_a_game_outlasts_double_clicks_a_shut_down_and_a_reload(open_lesson):
    lesson = open_lesson("mishaps", ["your_move(tplib.MinCost([[1, 5], [6, 2]], [30, 20], [25, 25]))"])
    game = lesson.widgets.first
    for move, (cell, amount) in enumerate([("0,0", "25"), ("0,1", "5")]):
        mark(game, f"route:{cell}").click()
        says(game, f"Move {2 * move + 2}.")
        game.locator(".tplib-reply input").fill(amount)
        game.get_by_role("button", name="Check").click()
        says(game, f"Move {2 * move + 3}.")
    game.get_by_role("button", name="Skip these").press("Enter")
    says(game, "is done for you")
    expect(game.locator(":focus:not(:disabled)")).to_have_count(1)
    asked = game.locator(".tplib-words").text_content()
    lesson.command("docmanager:save")
    lesson.page.evaluate("jupyterapp.shell.currentWidget.sessionContext.shutdown()")
    expect(game.get_by_role("button", name="Hint")).to_be_hidden()
    assert "kernel has stopped" in game.evaluate("x => getComputedStyle(x, '::before').content")

    lesson = open_lesson("mishaps")
    game, mouse = lesson.widgets.first, lesson.page.mouse
    click(game, "Continue")
    says(game, asked)
    while not game.get_by_role("button", name="Stop: it").count():
        asked = game.locator(".tplib-words").text_content()
        click(game, "Show me")
        expect(game.locator(".tplib-words")).not_to_have_text(asked)
    game.get_by_role("button", name="Stop: it").hover(position={"x": 20, "y": 14})
    for count in (1, 2):  # a slow double click, with the next screen drawn between its halves
        mouse.down(click_count=count)
        mouse.up(click_count=count)
        says(game, "Finished")
    lesson.page.wait_for_timeout(1000)
    says(game, "Finished")


def test_wide_tables_fit_and_show_the_cell_that_is_named(open_lesson):
    lesson = open_lesson("wide", [WIDE, "explore(costly)", "explore(wide('TimeCost'))", "walk(costly)"])
    expect(lesson.widgets).to_have_count(3)
    *explorers, stepper = lesson.widgets.all()
    for explorer in explorers:
        explorer.scroll_into_view_if_needed()
        expect(explorer.locator("td [data-ref^=route]")).to_have_count(96)
        assert not explorer.evaluate(SPILLING) and not faults(screens_of(explorer))
    stepper.evaluate("x => x.scrollIntoView()")
    for step in range(2, 30):
        click(stepper, "Next")
        says(stepper, f"{step} of ")
        named = re.search(r"(\S+ \S+ \d+) → (\S+ \S+ \d+)", stepper.locator(".tplib-words").text_content())
        if named and "Warehouse" not in named.string:
            expect(stepper.locator(f'td [aria-label^="{named[0]}:"]')).to_be_in_viewport(ratio=0.9)
    assert "Scroll" in stepper.locator(".tplib-stack").evaluate(
        "x => getComputedStyle(x, '::before').content"
    )
    assert not stepper.evaluate(SPILLING) and stepper.bounding_box()["height"] <= 600


def test_presenting_enlarges_what_still_fits_and_a_refused_full_screen_says_so(open_lesson):
    cells = ["walk(route_preference.example())", "your_move(max_flow.example(), max_flow.steps)"]
    lesson = open_lesson("present", [*cells, "walk(two_stage.interval_example())"])
    expect(lesson.widgets).to_have_count(3)
    lesson.command("application:toggle-presentation-mode")
    pane = lesson.page.locator(".jp-Notebook .jp-WindowedPanel-outer").evaluate("x => x.clientHeight")
    for widget in lesson.widgets.all():
        widget.scroll_into_view_if_needed()
        lesson.page.wait_for_timeout(500)
        assert not faults(screens_of(widget), pane)
    stepper = lesson.widgets.first
    assert stepper.locator(".tplib-line:visible").bounding_box()["height"] > 1.1 * 17
    stepper.evaluate("x => { x.requestFullscreen = () => Promise.reject(new TypeError()) }")
    click(stepper, "Full screen")
    expect(stepper).to_have_attribute("data-notice", re.compile("not allowed here"))


def test_a_first_solve_shows_progress_and_stops(open_lesson):
    slow = """
import time
class Slow(tplib.TimeCost):
    def solve(self, progress=False):
        for done in range(10_000):
            progress(done, 10_000)
            time.sleep(0.02)
explore(Slow(**time_cost.example().data()))"""
    widget = open_lesson("first", [slow]).widgets.first
    expect(widget).to_contain_text(re.compile(r"Working: \d+ of 10,000"))
    assert widget.bounding_box()["height"] <= 600
    click(widget, "Stop")
    says(widget, "There is no answer yet")
