"""An explorer, a stepper, a game, full screen and the site's maths in Firefox.

It runs only when asked: ``TPLIB_GECKODRIVER=path/to/geckodriver pytest -m browser tests/browser/test_firefox.py``,
with Firefox and the ``selenium`` package installed.
"""

import os
import shutil
from pathlib import Path

import pytest

from tests.browser import lab

pytestmark = pytest.mark.skipif("TPLIB_GECKODRIVER" not in os.environ, reason="TPLIB_GECKODRIVER is not set")
CELLS = [
    "explore(route_preference.example())",
    "walk(route_preference.example())",
    "your_move(classical.example())",
]


@pytest.fixture(scope="module")
def firefox():
    from selenium import webdriver

    options = webdriver.FirefoxOptions()
    options.binary_location = shutil.which("firefox") or shutil.which("firefox-esr")
    options.add_argument("-headless")
    with webdriver.Firefox(options, webdriver.FirefoxService(os.environ["TPLIB_GECKODRIVER"])) as driver:
        driver.set_script_timeout(120)
        driver.set_window_size(1280, 720)
        driver.set_window_size(1280, 1440 - driver.execute_script("return innerHeight"))
        yield driver


def until(firefox, condition):
    from selenium.webdriver.support.wait import WebDriverWait

    return WebDriverWait(firefox, 60, 0.1).until(lambda _: condition())


def test_the_widgets(firefox, tmp_path):
    from selenium.webdriver import ActionChains, Keys

    def find(widget, selector):
        return widget.find_element("css selector", selector)

    def press(widget, words):
        widget.find_element("xpath", f".//button[normalize-space() = '{words}']").click()

    def says(widget, words):
        until(firefox, lambda: words in widget.get_property("textContent"))

    run = firefox.execute_script
    with lab.server(tmp_path) as (address, token):
        lab.write_notebook(tmp_path / "course" / "fox.ipynb", CELLS)
        firefox.get(f"{address}/lab/tree/fox.ipynb?token={token}")
        status = "return window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel?.status"
        until(firefox, lambda: run(status) == "idle")
        run("jupyterapp.commands.execute('notebook:run-all-cells')")
        until(firefox, lambda: len(firefox.find_elements("css selector", ".tplib-screen")) == len(CELLS))
        explorer, stepper, game = widgets = firefox.find_elements("css selector", ".tplib")

        run("arguments[0].scrollIntoView()", explorer)
        ActionChains(firefox).click(find(explorer, '[data-ref="point:1"]')).perform()
        says(explorer, "Plan 2: (8.4, 0.7)")
        find(explorer, ".tplib-alpha input").send_keys(Keys.CONTROL, "a")
        find(explorer, ".tplib-alpha input").send_keys("0.9", Keys.ENTER)
        says(explorer, "(7.0252, 0.5)")

        run("arguments[0].scrollIntoView()", game)
        find(game, '[data-ref="route:0,0"]').click()
        says(game, "Move 2.")
        ActionChains(firefox).send_keys("5", Keys.ENTER).perform()
        says(game, "Move 3.")
        for _ in range(2):
            press(game, "Undo")
        says(game, "Move 1.")
        until(firefox, lambda: run("return document.activeElement.matches('.tplib :enabled, .tplib-reply')"))

        for widget in widgets:
            run("arguments[0].scrollIntoView()", widget)
            assert not lab.faults(run(f"return ({lab.WORK})(arguments[0])", widget))

        run("arguments[0].scrollIntoView()", stepper)
        press(stepper, "First")
        press(stepper, "Full screen")
        until(
            firefox,
            lambda: run("return document.fullscreenElement?.style.getPropertyValue('--tplib-zoom') > 1.1"),
        )
        ActionChains(firefox).send_keys(Keys.ARROW_RIGHT).perform()
        says(stepper, "2 of ")
        assert run("return arguments[0].scrollHeight <= arguments[0].clientHeight + 1", stepper)
        press(stepper, "Full screen")
        until(firefox, lambda: run("return !document.fullscreenElement"))

        run("jupyterapp.shell.currentWidget.sessionContext.shutdown()")
        until(firefox, lambda: "disconnected" in game.get_attribute("class"))


def test_the_sites_maths(firefox, tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(Path(__file__).parents[2] / "scripts")
    from website import pages

    prose = pages.markdown(r"$$\begin{aligned} a &= \frac{1}{2} \\ bbb &= \sqrt{V} + K\sigma \end{aligned}$$")
    (tmp_path / "maths.html").write_text(
        f'<meta charset="utf-8"><style>{pages.STYLE}</style>{prose}', "utf-8"
    )
    firefox.get((tmp_path / "maths.html").as_uri())
    above, below = (part.rect for part in firefox.find_elements("css selector", "mfrac > *"))
    first, second = (sign.rect for sign in firefox.find_elements("xpath", "//*[text() = '=']"))
    assert above["y"] < below["y"] and first["y"] < second["y"] and abs(first["x"] - second["x"]) < 1
