"""Three games played to the end in real JupyterLab, with wrong moves among the right ones."""

import pytest

from tests.browser.lab import click, mark, says

expect = pytest.importorskip("playwright.sync_api").expect


class Player:
    """Each move waits for its own question, and then for the reason that it expects."""

    def __init__(self, widget):
        self.widget, self.move = widget, 1

    def _after(self, wrong):
        if wrong:
            expect(self.widget.locator(".tplib-wrong")).to_contain_text(wrong)
        else:
            self.move += 1
            expect(self.widget.locator(".tplib-words")).not_to_contain_text(f"Move {self.move - 1}.")

    def picks(self, kind, *places, wrong=None, check=False):
        for place in places:
            mark(self.widget, f"{kind}:{place}").click()
            if check:
                expect(
                    self.widget.locator(f'.tplib-chosen[data-ref="{kind}:{place}"]').first
                ).to_be_attached()
        if check:
            click(self.widget, "Check")
        self._after(wrong)
        if check and wrong:
            click(self.widget, "Clear")
            expect(self.widget.locator(".tplib-chosen")).to_have_count(0)

    def types(self, *numbers, wrong=None):
        for box, number in zip(self.widget.locator(".tplib-reply input").all(), numbers, strict=True):
            box.fill(str(number))
        box.press("Enter")
        self._after(wrong)

    def presses(self, words, wrong=None):
        self.widget.locator(".tplib-reply").get_by_role("button", name=words).click()
        self._after(wrong)


def test_modi(open_lesson):
    game = open_lesson("modi", ["your_move(classical.example())"]).widgets.first
    player = Player(game)
    player.picks("route", "0,1", wrong="never looks at a cost")
    for cell, amount in [("0,0", 5), ("0,1", 10), ("1,1", 5), ("1,2", 15), ("1,3", 5), ("2,3", 10)]:
        player.picks("route", cell)
        player.types(amount)
    player.types(0, 5, 3, 10, 2, 4, "x", wrong="'x' is not a number")
    expect(game.locator(".tplib-reply input").nth(3)).to_have_value("10")  # nothing typed is lost
    player.types(0, 5, 3, 10, 2, 4, 15)
    player.picks("route", "2,1", wrong="14 − 3 − 2 = +9, so it would raise the cost")
    player.picks("route", "2,0")
    player.picks("route", "0,0", "1,1", check=True, wrong="share no row or column")
    player.picks("route", "2,3", "1,3", "1,1", "0,1", "0,0", check=True)
    player.types(10, wrong="negative")
    player.types(5)
    player.picks("route", "1,1")  # a tie, broken the other way from the stepper
    player.types(0, 14, 12, 10, 2, -5, 6, wrong="must be its cost")
    click(game, "Hint")
    says(game, "Hint: Look at the blue cells")
    player.types(0, -4, -6, 10, 2, 13, 24)
    player.presses("Stop", wrong="not optimal")
    player.picks("route", "0,3")
    player.picks("route", "0,0", "2,0", "2,3", check=True)
    player.types(0)
    player.picks("route", "0,0")
    says(game, "Give u for each row")
    click(game, "Undo")
    says(game, "Click the cell that leaves")
    player.move -= 1
    player.picks("route", "0,0")
    player.types(0, 9, 7, -3, 2, 0, 11)
    player.picks("route", "1,1")
    player.picks("route", "0,1", "0,3", "1,3", check=True)
    player.types(10)
    player.picks("route", "1,3")
    player.types(0, 5, 7, -3, 2, 4, 11)
    player.presses("Stop")
    says(game, "The least cost is 435")
    expect(game).to_contain_text("You made 23 of 29 moves unaided")
    click(game, "Another problem")
    says(game, "Move 1.")


def test_route_preference(open_lesson):
    data = "[[1, 4], [3, 2]], [[0, 0]] * 2, [[0.5, 0.9], [0.9, 0.7]], [5, 5], [5, 5], 0.9"
    code = f"your_move(tplib.RoutePreference({data}))"
    game = open_lesson("probes", [code]).widgets.first
    player = Player(game)
    player.picks("probe", "1,1", wrong="ruled out")
    player.picks("probe", "1,2")
    player.presses("No", wrong="It can")
    player.presses("Yes")
    player.picks("probe", "2,2")
    player.presses("No")
    player.picks("destination", "1", check=True, wrong="That is enough")
    player.picks("destination", "0", check=True)
    player.picks("probe", "2,4")
    player.presses("Yes")
    player.picks("probe", "2,3")
    player.presses("No")
    player.picks("destination", "1", "0", check=True)
    player.picks("probe", "3,4")
    player.presses("Yes")
    player.picks("probe", "1,2", "2,4", check=True, wrong="Keep the higher row")
    player.picks("probe", "3,4", "1,2", check=True)
    says(game, "the front is (2, 0.5), (4, 0.9)")


def test_two_stage(open_lesson):
    game = open_lesson("stages", ["your_move(two_stage.interval_example())"]).widgets.first
    player = Player(game)
    player.types(19, 40, wrong="other way round")
    player.types(40, 19)
    player.presses("Go on")
    player.picks("route", "3,2", check=True, wrong="belongs to stage II")
    player.picks("route", "0,2", "1,0", "1,1", "1,5", "2,2", "2,5", check=True)
    player.types(38, 20)
    player.presses("Go on")
    player.picks("route", "0,3", "2,1", check=True)
    player.types(26, 38)
    player.presses("Stop", wrong="may fall again")
    player.presses("Go on")
    player.picks("route", "0,0", "2,0", check=True)
    player.types(23, 40)
    player.presses("Go on")
    player.picks("route", "0,1", "1,4", check=True)
    says(game, "The least is 58, at (38, 20)")
    expect(game).to_contain_text("You made 9 of 12 moves unaided")
