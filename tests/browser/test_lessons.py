"""Each lesson in real JupyterLab: move controls, see the right numbers, then drive every slider to its ends."""

import re
import zipfile

import pytest

import tplib
from tests.browser.lab import click, press

expect = pytest.importorskip("playwright.sync_api").expect

# Moves every slider of one widget to both ends and back, and counts the sliders and the screens that it saw.
DRIVE = """async root => {
    const kernel = jupyterapp.shell.currentWidget.sessionContext.session.kernel, seen = new Set();
    const sliders = [...root.querySelectorAll('.noUi-target:not([disabled])')].map(x => x.noUiSlider);
    new MutationObserver(() => seen.add(root.querySelector('.tplib-screen').textContent))
        .observe(root, {subtree: true, childList: true});
    for (const slider of sliders) {
        const {min, max} = slider.options.range, start = slider.get();
        for (const end of [min, max]) {
            slider.set(Array.isArray(start) ? [end, end] : end);
            await kernel.requestKernelInfo();
        }
        slider.set(start);
    }
    return [sliders.length, seen.size];
}"""


def says(widget, text):
    expect(widget.locator(".tplib-words:visible")).to_contain_text(text)


def drive_everything(lesson):
    """No widget may affect another, or scroll sideways."""
    widgets = lesson.widgets.all()
    for widget in widgets:
        assert widget.evaluate("x => x.parentElement.scrollWidth <= x.parentElement.clientWidth + 1")
    lesson.page.locator(".jp-Notebook h1").first.scroll_into_view_if_needed()  # painting is the slow part
    for widget in widgets:
        others = [other.locator(".tplib-screen").first for other in widgets if other is not widget]
        before = [other.text_content() for other in others]
        sliders, screens = widget.evaluate(DRIVE)
        assert sliders >= 3 and screens > 3
        assert [other.text_content() for other in others] == before
        lesson.page.evaluate(
            "jupyterapp.shell.currentWidget.sessionContext.session.kernel.requestKernelInfo()"
        )
        lesson.page.wait_for_timeout(300)


def test_start_here_is_what_tplib_lab_opens(open_lesson):
    lesson = open_lesson(None)
    explorer, _, by_hand, awkward = lesson.widgets.all()
    says(explorer, "The least cost is 375")
    press(explorer, "supply-1", "ArrowLeft")
    says(explorer, "total demand is 90, but total supply is only 89")
    click(explorer, "Reset")
    says(explorer, "375")
    for _ in range(7):
        click(by_hand, "Next")
    says(by_hand, "8 of 14 · Loop")
    click(awkward, "Last")
    says(awkward, "alternative optimum")
    drive_everything(lesson)


def test_route_preference(open_lesson):
    lesson = open_lesson("01_route_preference")
    stepper, explorer = lesson.widgets.all()
    says(explorer, "(7.9, 0.5), (8.4, 0.7)")
    press(explorer, "alpha", "ArrowLeft", 6)
    says(explorer, "(7.0252, 0.5), (7.5126, 0.7)")
    press(explorer, "preference-0-0", "ArrowRight", 2)
    says(explorer, "(7.0252, 0.6), (7.5126, 0.7)")
    for button, text in [
        ("Next", "Try L = 3"),
        ("Next", "Try U = 9"),
        ("Back", "Try L = 3"),
        ("Last", "B = {(2, 6), (4, 8)}"),
        ("First", "p = 6"),
    ]:
        click(stepper, button)
        says(stepper, text)
    stepper.locator(".widget-play button").first.click()
    says(stepper, "3 of 20")
    stepper.locator(".widget-play button").nth(1).click()
    check_that_a_drag_builds_no_backlog(explorer)
    drive_everything(lesson)


def check_that_a_drag_builds_no_backlog(explorer):
    click(explorer, "Reset")
    says(explorer, "(7.9, 0.5), (8.4, 0.7)")
    click(explorer, "supply and demand")
    redraws = explorer.evaluate_handle(
        """root => {
        const count = {redraws: 0}, slider = root.querySelector('.tplib-supply-0 .noUi-target').noUiSlider;
        const picture = root.querySelector('.tplib-screen').parentElement;
        new MutationObserver(() => count.redraws++).observe(picture, {childList: true});
        for (let move = 0; move < 500; move++) slider.set(move % 50);
        slider.set(60);
        return count;
    }"""
    )
    says(explorer, "(5.9, 0.5), (8.4, 0.7)")
    assert redraws.evaluate("count => count.redraws") <= 5


def test_flexible_quantities(open_lesson):
    lesson = open_lesson("02_flexible_quantities")
    explorer = lesson.widgets.last
    says(explorer, "(5.8, 1/4), (7.9, 1/2)")
    press(explorer, "supply_range-0", "ArrowRight", 2, handle=1)
    says(explorer, "(5.8, 1/3), (7.9, 1/2)")
    drive_everything(lesson)


def test_two_stage(open_lesson):
    lesson = open_lesson("03_two_stage")
    explorer = lesson.widgets.last
    says(explorer, "58, at (38, 20)")
    press(explorer, "supply_range-0", "ArrowRight", 2)
    says(explorer, "(23, 40), (26, 38), (38, 19). The least total is 57")
    click(explorer, "time")
    explorer.locator(".tplib-time-2-1 input").fill("19")
    explorer.locator(".tplib-time-2-1 input").press("Enter")
    expect(explorer.locator(".tplib-words")).not_to_contain_text("57")
    drive_everything(lesson)


def test_uncertain_cost(open_lesson):
    lesson = open_lesson("04_uncertain_cost")
    explorer = lesson.widgets.last
    says(explorer, "721.7477")
    press(explorer, "beta", "ArrowRight", 4)
    says(explorer, "820.8999")
    drive_everything(lesson)


def test_random_cost(open_lesson):
    lesson = open_lesson("05_random_cost")
    _, bisection, explorer = lesson.widgets.all()
    click(bisection, "Last")
    says(bisection, "stops with budget 10. That is wrong")
    press(explorer, "alpha", "ArrowLeft", 8)
    says(explorer, "(72, 0.4), (106, 0.5), (107, 0.6), (126, 0.7)")
    drive_everything(lesson)


def test_three_criteria(open_lesson):
    lesson = open_lesson("06_three_criteria")
    explorer = lesson.widgets.last
    press(explorer, "preference-0-0", "ArrowRight", 4)
    says(explorer, "(5.8, 0.7, 1/4), (7.9, 0.6, 1/2), (8.4, 0.7, 1/2)")
    drive_everything(lesson)


def test_your_own_data(open_lesson, tmp_path):
    lesson = open_lesson("07_your_own_data")
    form, problem = lesson.widgets.first, tplib.papers.two_stage.interval_example()
    tplib.write(problem, tmp_path / "dairies.xlsx")
    with zipfile.ZipFile(tmp_path / "dairies.xlsx", "a") as book:  # beyond Jupyter's default message size
        book.writestr("xl/media/photo.bmp", bytes(12_000_000))
    with lesson.page.expect_file_chooser() as chooser:
        click(form, "Upload")
    chooser.value.set_files(tmp_path / "dairies.xlsx")
    says(form, "58, at (38, 20)")
    with lesson.page.expect_download() as download:
        form.get_by_text("result.xlsx").click()
    assert tplib.read(download.value.path()).points == problem.solve().points

    form.locator("textarea").fill("\t北京\t$5 depot\tSupply\n<b>Ünï\t4\t6\t30\nDemand\t25\t15")
    click(form, "Read the text")
    expect(form.locator(".tplib-report")).to_contain_text(
        "1 source (<b>Ünï) and 2 destinations (北京 and $5 depot)"
    )
    says(form, "total supply is only 30")
    click(form, "Add a dummy source")
    says(form, "The least cost is 130")
    drive_everything(lesson)


def test_an_exported_walkthrough_steps_offline(browser, tmp_path):
    paper = tplib.papers.route_preference
    tplib.views.export_html(paper.steps(paper.example()), tmp_path / "walk.html")
    page, requests = browser.new_page(offline=True), []
    page.on("request", lambda request: requests.append(request.url))
    page.goto((tmp_path / "walk.html").as_uri())
    page.click("#next")
    says(page, "Try L = 3")
    for key, text in [
        ("ArrowRight", "Try U = 9"),
        ("ArrowLeft", "Try L = 3"),
        ("End", re.compile("the front is")),
    ]:
        page.keyboard.press(key)
        says(page, text)
    assert len(requests) == 1
    page.close()
