import os
from pathlib import Path

import pytest

from tests.browser import lab


@pytest.hookimpl(tryfirst=True)  # before -m selects
def pytest_collection_modifyitems(items):
    for item in items:
        if Path(__file__).parent in item.path.parents:
            item.add_marker(pytest.mark.browser)


@pytest.fixture(scope="package")
def browser():
    from playwright.sync_api import Error, expect, sync_playwright

    expect.set_options(timeout=30_000)
    with sync_playwright() as playwright:
        try:
            chromium = lab.launch(playwright)
        except Error as error:
            if os.environ.get("CI"):
                raise
            pytest.skip(
                f"no browser; install Chromium, or run 'playwright install chromium' ({error.message[:60]})"
            )
        yield chromium


@pytest.fixture(scope="package")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("lab")


@pytest.fixture(scope="package")
def address(browser, folder):
    with lab.server(folder) as address:
        yield address


@pytest.fixture
def open_lesson(browser, address, folder):
    """Open a lesson, or a new notebook of some cells, and run it. Afterwards, it must have logged no error."""
    opened = []

    def open_lesson(name, cells=None, **options):
        if cells:
            lab.write_notebook(folder / "course" / f"{name}.ipynb", cells)
        opened.append(lab.Lesson(browser, address, name, **options).run_all())
        return opened[-1]

    yield open_lesson
    for lesson in opened:
        errors = lesson.errors()
        lesson.close()
        assert not errors
