"""Lesson 7's form, as a student uses it."""

import zipfile

import pytest

import tplib
from tests.browser.lab import click, comes_true
from tests.tables.sheets import MILLS, table, tableau, text

expect = pytest.importorskip("playwright.sync_api").expect

SMALLEST_TEXT = """root => Math.min(...[...root.querySelectorAll('*')]
    .filter(x => x.checkVisibility() && [...x.childNodes].some(n => n.nodeType == 3 && n.data.trim()))
    .map(x => parseFloat(getComputedStyle(x).fontSize)))"""


def reports(form, words):
    expect(form.locator(".tplib-report:visible:not(.tplib-on-edits)")).to_contain_text(words)


def cell(form, name):
    return form.locator(f'[data-row="{name[1:]}"][data-column="{ord(name[0]) - ord("A") + 1}"]')


def fits(form):
    comes_true(form, "x => x.offsetHeight <= 600")
    comes_true(form, "x => x.parentElement.scrollWidth <= x.parentElement.clientWidth + 1")
    assert form.evaluate(SMALLEST_TEXT) >= 13


def test_upload_paste_and_download(open_lesson, tmp_path):
    lesson = open_lesson("07_your_own_data")
    form, problem = lesson.widgets.first, tplib.papers.two_stage.interval_example()
    tplib.write(problem, tmp_path / "dairies.xlsx")
    with zipfile.ZipFile(tmp_path / "dairies.xlsx", "a") as book:  # beyond Jupyter's default message size
        book.writestr("xl/media/photo.bmp", bytes(12_000_000))
    with lesson.page.expect_file_chooser() as chooser:
        click(form, "Upload")
    chooser.value.set_files(tmp_path / "dairies.xlsx")
    reports(form, "58, at (38, 20)")
    expect(form.locator("textarea")).to_have_value("")
    fits(form)
    click(form, "Save")
    with lesson.page.expect_download() as download:
        form.get_by_text("result.xlsx").click()
    assert tplib.read(download.value.path()).points == problem.solve().points

    click(form, "Table")
    form.locator("textarea").fill("\t北京\t$5 depot\tSupply\n<b>Ünï\t4\t6\t30\nDemand\t25\t15")
    click(form, "Read the text")
    reports(form, "1 source (<b>Ünï) and 2 destinations (北京 and $5 depot)")
    reports(form, "total supply is only 30")
    click(form, "Add a dummy source")
    reports(form, "The least cost is 130")
    expect(form.get_by_role("button", name="Remove the dummy source")).to_be_visible()


def test_selecting_cells_and_changing_the_model(open_lesson):
    lesson = open_lesson("07_your_own_data")
    form, keyboard = lesson.widgets.nth(2), lesson.page.keyboard
    form.scroll_into_view_if_needed()
    reports(form, "Not read")
    cell(form, "B2").drag_to(cell(form, "D4"))
    expect(form.locator(".tplib-key")).to_contain_text("cost B2:D4")
    reports(form, "Now select the cells of supply and demand.")
    cell(form, "F4").click()
    cell(form, "F2").click()
    expect(form.locator(".tplib-key")).to_contain_text("supply F2:F4")
    for key in ["ArrowDown"] * 3 + ["ArrowLeft"] * 2 + ["Shift+ArrowLeft"] * 2 + ["Enter"]:
        keyboard.press(key)
    reports(form, "The least cost is 475")

    click(form, "Explore")
    form.locator('td [data-ref="route:0,0"]').click()
    box = form.get_by_role("textbox", name="cost", exact=True)
    box.fill("5")
    box.press("Enter")
    expect(form.locator(".tplib-said")).to_contain_text("The least cost is 460")
    form.get_by_label("model").select_option(label="ThreeCriteria")
    form.get_by_label("spread =").fill("50")
    keyboard.press("Enter")
    expect(form.get_by_role("textbox", name="σ")).to_have_value("2.5")
    for page, words in (("Step through", "Set-up"), ("Your move", "Move 1"), ("Explore", "Front")):
        click(form, page)
        expect(form.locator(".tplib-said")).to_contain_text(words)
        fits(form)
    form.get_by_label("model").select_option(label="automatic")
    expect(form.locator(".tplib-said")).to_contain_text("The least cost is 460")
    assert form.get_by_label("model").evaluate("x => x.selectedOptions[0].dataset.value") == "automatic"


def test_a_large_table_with_long_names_fits_and_gives_its_worked_solution(open_lesson):
    problem = (
        table(8, 11)
        .balanced()
        .replace(
            sources=[f"{name}-under-Lyme Warehouse" for name in MILLS],
            destinations=[f"Supermarket {k}" for k in range(12)],
        )
    )
    lesson = open_lesson("large", [f"your_table({text(tableau(problem))!r})"])
    form = lesson.widgets.first
    form.get_by_label("algorithm").select_option(label="Vogel")
    click(form, "Save")
    with lesson.page.expect_download() as download:
        form.get_by_text("solution.html").click()
    assert "penalty" in download.value.path().read_text("utf-8")
    click(form, "Table")
    form.get_by_label("model").select_option(label="ThreeCriteria")
    reports(form, "Front")
    fits(form)
    click(form, "Explore")
    expect(form.locator(".tplib-said")).to_contain_text("Front")
    fits(form)


def test_an_offered_reading_is_lit_and_then_chosen(open_lesson):
    rows = [*tableau(table(2, 2)), [], *tableau(table(2, 2, 1))]
    form = open_lesson("two", [f"your_table({text(rows)!r})"]).widgets.first
    offer = form.get_by_role("button", name="cost B7:C8, supply D7:D8, demand B9:C9")
    offer.hover()
    expect(cell(form, "B2")).to_have_css("background-color", "rgba(0, 0, 0, 0)")
    expect(cell(form, "B7")).not_to_have_css("background-color", "rgba(0, 0, 0, 0)")
    offer.click()
    reports(form, f"The least cost is {table(2, 2, 1).solve().point[0]:g}")
