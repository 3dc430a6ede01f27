"""The static site, read from a folder with no network, on a phone's screen."""

import subprocess
import sys
from pathlib import Path
from urllib.parse import unquote, urlparse

import pytest

from tests.browser.lab import says

expect = pytest.importorskip("playwright.sync_api").expect

ROOT = Path(__file__).parents[2]
NAMES = sorted(path.stem for path in ROOT.glob("notebooks/*.ipynb"))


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
    wanted = [f"{other}.html" for other in NAMES] if name == "index" else ["index.html", f"{name}.ipynb"]
    assert {site / file for file in wanted} <= set(local)

    page.evaluate("document.querySelectorAll('details').forEach(fold => fold.open = true)")
    assert page.evaluate("document.documentElement.scrollWidth") <= 375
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
    stepper = page.locator(".tplib-deck", has_text="1 of 20").first.element_handle()
    stepper.query_selector("[name=last]").click()
    assert "the front is (7.9, 0.5), (8.4, 0.7)" in stepper.text_content()

    explorer = page.locator(".tplib-deck", has=page.get_by_label("α = ")).first
    explorer.get_by_role("button", name="(8.4, 0.7)").click()
    expect(explorer).to_contain_text("Plan 2: (8.4, 0.7)")
    for _ in range(6):
        explorer.get_by_label("α = ").press("ArrowLeft")
    says(explorer, "(7.0252, 0.5), (7.5126, 0.7)")


def test_a_students_notebook_is_never_replaced(tmp_path):
    (mine := tmp_path / f"{NAMES[0]}.ipynb").write_text("my work")
    built = build(tmp_path)
    assert built.returncode == 1 and mine.name in built.stderr and mine.read_text() == "my work"
