"""The static site, read from a folder with no network, on a phone's screen."""

import subprocess
import sys
import zipfile
from pathlib import Path
from urllib.parse import unquote, urlparse

import nbformat
import pytest

from tests.browser.lab import says

expect = pytest.importorskip("playwright.sync_api").expect

ROOT = Path(__file__).parents[2]
NAMES = sorted(path.stem for path in ROOT.glob("notebooks/*.ipynb"))
LECTURES = [
    name for name in NAMES if '"slide_type": "slide"' in (ROOT / f"notebooks/{name}.ipynb").read_text("utf-8")
]
# What scrolls sideways without saying so.
UNSIGNED = """[...document.querySelectorAll('main *')].filter(x => x.scrollWidth > x.clientWidth + 2
    && getComputedStyle(x).overflowX == 'auto' && !getComputedStyle(x, '::before').content.includes('Scroll'))"""
# What lies off the screen or under the bar, or is cut off inside the slide.
CUT = """async slide => {
    for (const _ of [1, 2, 3]) await new Promise(requestAnimationFrame);
    const parts = [...slide.querySelectorAll('p, li, pre, table, img, math, .tplib-screen')];
    return parts.filter(x => {
        const box = x.getBoundingClientRect();
        return box.bottom > 692 || box.right > 1280 || x.matches('pre, table') && x.scrollWidth > x.clientWidth + 1;
    }).map(x => x.textContent.slice(0, 40));
}"""


def build(folder):
    command = [sys.executable, ROOT / "scripts" / "build_site.py", folder]
    return subprocess.run(command, capture_output=True, text=True)


@pytest.fixture(scope="module")
def site(browser, tmp_path_factory):
    folder = tmp_path_factory.mktemp("site")
    built = build(folder)
    assert built.returncode == 0, built.stderr
    return folder


@pytest.fixture
def page(browser, site):
    """Afterwards, it must have asked for nothing outside the site, and logged no error."""
    page, requests, errors = browser.new_page(offline=True, viewport={"width": 375, "height": 700}), [], []
    page.on("request", lambda request: requests.append(request.url))
    page.on("requestfailed", lambda request: errors.append(request.url))
    page.on("pageerror", lambda error: errors.append(error))
    yield page
    page.close()
    assert not errors and all(url.startswith((site.as_uri(), "data:")) for url in requests)


@pytest.mark.parametrize("name", ["index", *NAMES])
def test_each_page_is_whole(page, site, name):
    page.goto((site / f"{name}.html").as_uri())
    links = [urlparse(link) for link in page.eval_on_selector_all("a", "links => links.map(a => a.href)")]
    local = [Path(unquote(link.path)) for link in links if link.scheme == "file"]
    assert all(path.exists() for path in local)
    download = "tplib-course.zip" if name[:2] in ("08", "09") else f"{name}.ipynb"  # they read data
    wanted = [f"{other}.html" for other in NAMES] if name == "index" else ["index.html", download]
    wanted += [f"{other}.slides.html" for other in LECTURES if name in ("index", other)]
    assert {site / file for file in wanted} <= set(local)

    page.evaluate("document.querySelectorAll('details').forEach(fold => fold.open = true)")
    assert page.evaluate("document.documentElement.scrollWidth") <= 375
    page.wait_for_function(UNSIGNED + ".length == 0")
    assert not [text for text in page.locator("math").all_text_contents() if "\\" in text or "&" in text]
    assert "run this cell" not in page.locator("main").inner_text()
    for deck in page.locator(".tplib-deck:has([name=play]:visible)").all():
        before = deck.locator(".tplib-words").text_content()
        deck.get_by_role("button", name="Next").click()
        assert deck.locator(".tplib-words").text_content() != before


def test_a_reader_steps_picks_a_point_and_moves_alpha(page, site):
    page.goto((site / "01_route_preference.html").as_uri())
    assert page.locator("math").count() > 20
    expect(page.locator(".needs-kernel", has_text="Playing").first).to_be_attached()
    stepper = page.locator(".tplib-deck:has([name=play]:visible)").first
    stepper.get_by_role("button", name="Last").click()
    says(stepper, "(7.9, 0.5), (8.4, 0.7)")

    explorer = page.locator(".tplib-deck", has=page.get_by_label("α = ")).first
    explorer.get_by_role("button", name="(8.4, 0.7)").click()
    expect(explorer).to_contain_text("Plan 2: (8.4, 0.7)")
    for _ in range(6):
        explorer.get_by_label("α = ").press("ArrowLeft")
    says(explorer, "(7.0252, 0.5), (7.5126, 0.7)")


def test_the_case_studys_slider_reaches_its_highest_confidence(page, site):
    page.goto((site / "08_case_study.html").as_uri())
    page.get_by_label("α = ").first.press("End")
    expect(page.locator(".tplib-deck label", has_text="α = 0.999")).to_have_count(1)


@pytest.mark.parametrize("name", LECTURES)
def test_every_slide_is_whole_and_its_stepper_steps(page, site, name):
    page.set_viewport_size({"width": 1280, "height": 720})
    page.goto((site / f"{name}.slides.html").as_uri())
    slide, count, steps = page.locator(".slide:visible"), page.locator(".slide").count(), 0
    for number in range(1, count + 1):
        expect(page.locator("nav output")).to_have_text(f"{number} / {count}")
        assert not slide.evaluate(CUT), number
        assert slide.evaluate("x => +x.style.getPropertyValue('--zoom')") > 0.75, (
            f"slide {number} is too full"
        )
        if slide.locator("[name=play]:visible").count():
            seen = []
            while (words := slide.locator(".tplib-words").first.text_content()) not in seen:
                seen.append(words)
                page.keyboard.press("ArrowDown")
                assert not slide.evaluate(CUT), (number, words)
            steps += len(seen) - 1
        page.keyboard.press("PageDown")
    assert count > 5 and steps


def test_notes_reach_only_the_speaker_and_hidden_code_nobody(page, site, monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "scripts")
    from website import pages, slides

    def cell(make, source, kind, **metadata):
        return make(source, metadata={"slideshow": {"slide_type": kind}, **metadata})

    text, code = nbformat.v4.new_markdown_cell, nbformat.v4.new_code_cell
    drawing = cell(code, "secret()", "-", jupyter={"source_hidden": True})
    drawing.outputs = [nbformat.v4.new_output("stream", text="a picture")]
    cells = [
        cell(text, "# One", "slide"),
        drawing,
        cell(text, "Say $x^2$", "notes"),
        cell(text, "secret", "skip"),
    ]
    cells += [cell(text, "## Two" + "\n\nA line." * 40, "subslide"), cell(text, "Breathe", "notes")]
    notebook = nbformat.v4.new_notebook(cells=cells)
    html = slides.lecture_page(notebook, pages.Entry.of("mine", notebook))
    assert "secret" not in html
    (site / "mine.html").write_text(html, "utf-8")
    page.set_viewport_size({"width": 1280, "height": 720})
    page.goto((site / "mine.html").as_uri())
    assert page.locator(".stage").inner_text().split() == ["One", "a", "picture"]
    with page.expect_popup() as popup:
        page.keyboard.press("s")
    expect(popup.value.locator("math")).to_be_visible()
    popup.value.keyboard.press("ArrowRight")
    expect(popup.value.locator("body")).to_have_text("Breathe")
    assert not page.locator(".slide:visible").evaluate(CUT)
    page.keyboard.press("n")
    expect(page.get_by_label("Notes", exact=True)).to_be_visible()


def test_the_sites_package_builds_with_its_lessons_and_data(site, tmp_path):
    zipfile.ZipFile(site / "tplib-source.zip").extractall(tmp_path)
    subprocess.run(
        [sys.executable, "-m", "hatchling", "build", "-t", "wheel"], cwd=tmp_path / "tplib", check=True
    )
    [wheel] = tmp_path.glob("tplib/dist/*.whl")
    assert {"tplib/widgets/board.js", "tplib/notebooks/data/towns.csv"} <= set(
        zipfile.ZipFile(wheel).namelist()
    )


def test_a_students_notebook_is_never_replaced(tmp_path):
    (mine := tmp_path / f"{NAMES[0]}.ipynb").write_text("my work")
    built = build(tmp_path)
    assert built.returncode == 1 and mine.name in built.stderr and mine.read_text() == "my work"
