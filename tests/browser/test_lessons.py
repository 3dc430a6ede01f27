"""Each lesson in real JupyterLab at 1280 × 720: every widget fits, is legible and answers."""

from pathlib import Path

import pytest

from tests.browser.lab import click

expect = pytest.importorskip("playwright.sync_api").expect

LESSONS = sorted(path.stem for path in (Path(__file__).parents[2] / "notebooks").glob("*.ipynb"))

# Presses a widget's main button a few times, or moves a slider, and returns what it measured on each screen.
WORK = """async root => {
    const kernel = jupyterapp.shell.currentWidget.sessionContext.session.kernel, screens = [];
    const buttons = [...root.querySelectorAll('button')];
    const slider = root.querySelector('.tplib-dial .noUi-target')?.noUiSlider;
    const named = (...words) => buttons.find(button => words.includes(button.textContent));
    const main = !root.textContent.includes('1 of 1 ·') && named('Next', 'Show me');
    const isAtEnd = root.textContent.includes('Waiting.');
    for (let move = 0; move < (main ? 4 : 3); move++) {
        const written = [...root.querySelectorAll('*')].filter(
            node => [...node.childNodes].some(child => child.nodeType == 3 && child.data.trim()));
        screens.push({
            text: root.querySelector('.tplib-screen').textContent,
            height: root.offsetHeight,
            overflow: Math.max(...[root.parentElement, ...root.querySelectorAll('.tplib-stack')].map(
                box => box.scrollWidth - box.clientWidth)),
            font: Math.min(...written.map(node => parseFloat(getComputedStyle(node).fontSize))),
        });
        if (main) (isAtEnd ? named('Back') : main).click();
        else slider.set(slider.options.range[move % 2 ? 'max' : 'min']);
        await kernel.requestKernelInfo();
        await new Promise(resolve => setTimeout(resolve, 20));
        while (root.matches('.tplib-busy')) await new Promise(resolve => setTimeout(resolve, 50));
    }
    return screens;
}"""


@pytest.mark.parametrize("name", LESSONS)
def test_every_widget_fits_and_answers(open_lesson, name):
    lesson = open_lesson(None if name == LESSONS[0] else name)  # `tplib lab` opens the first by itself
    assert name in lesson.page.evaluate("jupyterapp.shell.currentWidget.context.path")
    if lesson.page.get_by_role("button", name="Step through").count():  # the form opens on its text
        click(lesson.widgets.first, "Explore")
    boxes = lesson.page.locator(".tplib:has(> .tplib-board):visible")
    expect(boxes.first).to_be_attached()
    for number, box in enumerate(boxes.all()):
        box.scroll_into_view_if_needed()
        expect(box.locator(".tplib-screen")).to_be_visible()
        screens = box.evaluate(WORK)
        assert len({screen.pop("text") for screen in screens}) > 1, number
        for screen in screens:
            assert screen["height"] <= 600 and screen["overflow"] <= 1 and screen["font"] >= 13, (
                number,
                screen,
            )
