import os

import pytest

from tests.browser import lab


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
def address(browser, tmp_path_factory):
    with lab.server(tmp_path_factory.mktemp("lab")) as address:
        yield address


@pytest.fixture
def open_lesson(browser, address):
    """Open a lesson and run all its cells. Afterwards, it must have logged no error."""
    opened = []

    def open_lesson(name):
        opened.append(lab.Lesson(browser, address, name).run_all())
        return opened[-1]

    yield open_lesson
    for lesson in opened:
        errors = lesson.errors()
        lesson.close()
        assert not errors
