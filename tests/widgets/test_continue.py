"""A game played in a browser can be continued, and no button loses it."""

import json

import pytest

import tplib
from tests.widgets.hands import board, click, press, shown
from tplib.papers import ALGORITHMS, classical
from tplib.widgets import your_move


@pytest.fixture(autouse=True)
def records(tmp_path, monkeypatch):
    monkeypatch.setenv("JUPYTER_DATA_DIR", str(tmp_path))
    return lambda: list(tmp_path.rglob("*.json"))


def in_browser(problem, steps=None):
    game = your_move(problem, steps)
    board(game)._hear(None, {"seen": True}, [])
    return game


def half_played():
    game = in_browser(classical.example())
    click(game, "route:0,1")
    click(game, "route:0,0")
    board(game)._hear(None, {"reply": [board(game).screen.reply.key, 0, ["5"]]}, [])
    return game


def test_moves_and_score_come_back_until_the_game_is_finished(records):
    today = half_played()
    tomorrow = in_browser(classical.example())
    assert "at move 3" in shown(tomorrow) and "Move 1." in shown(tomorrow)
    click(tomorrow, "route:0,0")  # beginning again by mistake loses nothing
    press(tomorrow, "Continue")
    assert "Move 3." in shown(tomorrow) and tomorrow._play.summary() == today._play.summary()
    assert "1 of 2 moves unaided" in tomorrow._play.summary()
    while tomorrow.question:
        press(tomorrow, "Show me")
    assert not records()


@pytest.mark.parametrize("model", ALGORITHMS)
def test_a_dealt_table_comes_back(model):
    problem = tplib.random_problem(model, 2, 3, 0)
    today = in_browser(problem)
    for words in ("New problem", "Show me", "Show me", "Undo", "Hint"):
        press(today, words)
    tomorrow = in_browser(problem)
    press(tomorrow, "Continue")
    assert tomorrow.problem == today.problem != problem
    assert tomorrow.question.text == today.question.text and tomorrow._play.moves == today._play.moves


def test_code_other_games_and_other_users_see_no_record(records, monkeypatch, tmp_path):
    scripted = your_move(classical.example())
    scripted.show_me()
    press(scripted, "Show me")
    assert not records()
    half_played()
    others = [
        your_move(classical.example()),
        in_browser(classical.example(), lambda problem: classical.steps(problem, start="vogel")),
        in_browser(classical.example().replace(cost=classical.example().cost + 1)),
    ]
    assert records()[0].parent.stat().st_mode & 0o077 == 0
    monkeypatch.setenv("JUPYTER_DATA_DIR", str(tmp_path / "another"))
    assert not [game for game in [*others, in_browser(classical.example())] if "Continue" in shown(game)]


@pytest.mark.parametrize(
    "damage",
    [
        b"",
        b"\xff\xfe",
        b"[1]",
        {"seed": 3},
        {"seed": []},
        {"actions": [["__init__"]]},
        {"actions": [["answer", 7]]},
    ],
)
def test_a_damaged_record_is_ignored(records, damage):
    half_played()
    [path] = records()
    is_bytes = isinstance(damage, bytes)
    path.write_bytes(damage if is_bytes else json.dumps(json.loads(path.read_text()) | damage).encode())
    assert "Continue" not in shown(in_browser(classical.example()))


def test_a_game_goes_on_where_no_record_can_be_written(tmp_path):
    (tmp_path / "tplib").write_text("a file, not a folder")
    assert "Move 3." in shown(half_played())


@pytest.mark.parametrize("words", ["New problem", "Reset"])
def test_undo_brings_back_the_game_that_a_button_put_aside(words):
    game = half_played()
    press(game, words)
    assert "Move 1." in shown(game)
    press(game, "Undo")
    assert "Move 3." in shown(game) and game.problem == classical.example()
    assert "at move 3" in shown(in_browser(classical.example()))
