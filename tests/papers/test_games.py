"""Any allowed moves end at the solver's answer, and every other move is refused and loses nothing."""

import itertools
import random
from functools import partial

import pytest

import tplib
from tests import naive
from tplib import papers
from tplib.papers import classical, max_flow, random_cost, three_criteria, two_stage, uncertain_cost
from tplib.teaching.game import Play, deal
from tplib.teaching.questions import STOP, Mistake, Numbers, Options
from tplib.teaching.story import tell

GAMES = {
    f"{model.__name__}-{number}": (model, steps)
    for model, algorithms in papers.ALGORITHMS.items()
    for number, steps in enumerate(algorithms)
}
each_game = pytest.mark.parametrize(("model", "steps"), GAMES.values(), ids=GAMES)


def candidates(question, rng):
    """Return answers of the right form, right and wrong."""
    form, default = question.form, question.default
    if isinstance(form, Options):
        return list(form.labels)
    if isinstance(form, Numbers):
        nudged = [[x + 7 * (k == place) for k, x in enumerate(default)] for place in range(len(default))]
        return [default, *nudged]
    places = list(form.names)
    answers = [default, STOP] if form.stop else [default]
    if not form.several:
        return answers + places
    answers += [
        rng.sample(places, min(size, len(places))) for size in (1, 1, 1, 2, 2, 3, 3, 3) for _ in range(4)
    ]
    if default != STOP:
        answers += [default[::-1], *([other for other in default if other != place] for place in default[1:])]
    return answers


def allowed(question, answers):
    right = []
    for answer in answers:
        try:
            assert question.judge(question.form.read(answer))
            right.append(answer)
        except Mistake as mistake:
            assert len(str(mistake)) > 10
    return right


def play_at_random(trace, seed):
    rng = random.Random(seed)

    def player(question):
        right = allowed(question, candidates(question, rng))
        assert question.default in right and len(question.hints) >= 2
        if isinstance(question.form, Numbers):
            assert right == [question.default]
        return question.form.read(rng.choice(right))

    return tell(trace.new_story, player)


@each_game
@pytest.mark.parametrize("seed", range(12))
def test_any_allowed_moves_end_at_the_naive_answer(model, steps, seed):
    problem = naive.awkward(model, seed)
    played = play_at_random(steps(problem), seed)
    naive.assert_matches(lambda: played.result, naive.points(problem))


@pytest.mark.parametrize("seed", range(40))
def test_any_paths_end_at_a_maximum_flow(seed):
    problem = naive.awkward(tplib.Bottleneck, seed)
    if seed % 2:
        problem = deal(max_flow.steps(max_flow.example()), max_flow.steps, seed)
    played = play_at_random(max_flow.steps(problem), seed)
    sets = itertools.product([False, True], repeat=problem.shape[1])
    worst = max(
        problem.demand[[*T]].sum() - problem.supply[problem.is_open[:, [*T]].any(axis=1)].sum() for T in sets
    )
    assert played[-1].state["shipped"] == pytest.approx(problem.demand.sum() - worst)
    if worst < 1e-9:
        problem.evaluate(played.result.flow)
    else:
        assert played[-1].is_failure


def at(trace, kind):
    """Play up to the first question of a kind."""
    play = Play(trace)
    while play.question.kind != kind:
        play.show_me()
    return play


HAND = partial(classical.steps, classical.example())
RANDOM = partial(random_cost.steps, random_cost.example())
UNSURE = partial(uncertain_cost.steps, tplib.UncertainCost([[1]], [[1]], [30], [2], [16], [2], 0.2, 0.2))
COAL = partial(uncertain_cost.steps, uncertain_cost.example())
PROBES = partial(papers.route_preference.steps, papers.route_preference.example())
FLEXIBLE = partial(papers.flexible_quantities.steps, papers.flexible_quantities.example())
ONE_WAY = partial(two_stage.one_way_steps, two_stage.interval_example())
SURPLUS = partial(two_stage.surplus_steps, two_stage.surplus_example())
TWO_WAY = partial(two_stage.two_way_steps, two_stage.interval_example())


@pytest.mark.parametrize(
    ("trace", "kind", "answer", "reason"),
    [
        (HAND, "the entering cell", "S1 → D3", "20 − 0 − 4 = +16, so it would raise the cost"),
        (HAND, "the entering cell", "S1 → D4", "another cell saves more"),
        (HAND, "the entering cell", "stop", "not optimal"),
        (HAND, "the starting cell", (1, 1), "never looks at a cost"),
        (partial(HAND, "vogel"), "the starting cell", (0, 3), "The largest is 10"),
        (HAND, "the loop", [(0, 2)], "is empty"),
        (PROBES, "the next probe", (2, 3), "row 1 is next"),
        (PROBES, "the pairs that survive", [(1, 7)], "not on the list"),
        (HAND, "the potentials", "0 5 3 10 2 4 16", "u₂ + v₄ must be its cost, 20"),
        (HAND, "the loop", [(0, 0), (1, 1)], "share no row or column"),
        (HAND, "the loop", [(0, 0), (0, 1), (1, 1), (1, 2), (1, 3), (2, 3)], "does not turn at S2 → D3"),
        (HAND, "the amount to move", 10, "would make it negative"),
        (HAND, "the leaving cell", (2, 3), "still ships 10 − 5 = 5"),
        (partial(HAND, "least_cost"), "crossing out a line", "Both", "fewer than m + n − 1 = 6"),
        (partial(HAND, "vogel"), "Vogel's penalties", [18, 2, 10, 6, 5, 7, 7], "not with the dearest"),
        (PROBES, "the next probe", (1, 1), "ruled out"),
        (PROBES, "the pairs that survive", [(1, 6), (4, 8)], "Keep the higher row"),
        (FLEXIBLE, "rounding the quantities", [14, 17, 7, 13, 7, 11], "a supply rounds down"),
        (ONE_WAY, "when to stop", "Stop", "may fall again"),
        (ONE_WAY, "reading the pair", [19, 40], "other way round"),
        (ONE_WAY, "closing cells", [(3, 2)], "belongs to stage II"),
        (SURPLUS, "the lower bound", 1, "hold only 0"),
        (SURPLUS, "the lower bound", 7, "covered at a lower time"),
        (TWO_WAY, "turning round", 38, "safe, but wasteful"),
        (COAL, "a crisp supply", 33.92, "adds the margin"),
        (COAL, "a crisp demand", 11.92, "Gaussian"),
        (UNSURE, "a crisp supply", 28.32, "takes a margin off"),
        (UNSURE, "a crisp demand", 17.53, "adds a margin"),
        (RANDOM, "the tying R", 10**6, "R·E + K·V equal"),
    ],
)
def test_a_usual_mistake_is_named(trace, kind, answer, reason):
    play = at(trace(), kind)
    before = play.question
    verdict = play.answer(answer)
    assert verdict.correct is False and reason in verdict.message and play.question is before


def test_a_level_below_one_half_turns_the_sign_in_the_working():
    assert "30 + 0.84162 × 2" in at(UNSURE(), "a crisp supply").answer(31.68).message
    assert "16 − 0.7643 × 2" in at(UNSURE(), "a crisp demand").answer(14.47).message


def test_any_constant_may_be_moved_from_v_to_u():
    play = at(HAND(), "the potentials")
    assert play.answer("-5, 0, -2, 15, 7, 9, 20")
    assert play.question.tableau.extra_margin[1] == ["-5", "0", "-2"]


@each_game
def test_nonsense_loses_nothing_and_undo_goes_back(model, steps):
    play = Play(steps(tplib.random_problem(model, 2, 3, 1)))
    for _ in range(6):
        question = play.question
        if question is None:
            break
        for nonsense in (
            None,
            "",
            "abc",
            float("nan"),
            {},
            [[]],
            (99, 99),
            object(),
            "1/0",
            [None],
            "9" * 5000,
        ):
            assert play.answer(nonsense).correct is False and play.question is question
        assert play.answer(question.default)
        play.undo()
        assert play.question.text == question.text
        play.answer(question.default)


def test_the_summary_counts_help_and_routine_moves_can_be_skipped():
    play = Play(HAND())
    assert not play.can_skip()
    while play.question:
        if play.can_skip():
            play.skip()
        elif play.question.kind == "the loop":
            assert play.hint() != play.hint()
            play.answer(play.question.default)
        else:
            play.answer(play.question.default)
    assert play.trace.result.point == (435,)
    assert play.summary() == "You made 13 of 15 moves unaided. Practise the loop: 2 of 2 needed help."


@pytest.mark.parametrize(
    ("model", "steps"),
    [*GAMES.values(), (tplib.Bottleneck, max_flow.steps), (tplib.RandomCost, random_cost.bisection_steps)],
    ids=[*GAMES, "flow", "bisection"],
)
@pytest.mark.parametrize(("shape", "seed"), [((3, 3), 5), ((2, 3), 906691059), ((1, 2), 2000)])
def test_a_dealt_problem_is_worth_playing_and_not_too_long(model, steps, shape, seed):
    problem = deal(steps(tplib.random_problem(model, *shape, 0)), steps, seed)
    play = Play(steps(problem))
    while play.question:
        play.show_me()
    result = None if play.trace[-1].is_failure else play.trace.result
    assert play.trace.story.is_worth_playing(result) and 4 <= len(play.moves) <= 40


@each_game
def test_an_infeasible_problem_can_be_played(model, steps):
    problem = tplib.random_problem(model, 2, 2, 0)
    field = next(iter(problem.kinds()))
    play = Play(steps(problem.replace(**{field: [[3, None], [4, None]]})))
    if "demand_range" in problem.kinds():
        assert problem.demand_range[1, 1] > 0
    assert play.question
    while play.question:
        play.show_me()
    with pytest.raises(tplib.InfeasibleError):
        _ = play.trace.result


def test_the_hint_for_a_probe_fits_the_marks_on_the_grid():
    game, hints = tplib.widgets.your_move(papers.route_preference.example()), []
    while game.question and len(hints) < 6:
        if game.question.kind == "the next probe":
            hints.append(game.question.hints[0])
        game.show_me()
    expected = ["Nothing is known", "no dot yet", "between", "between", "between", "is finished"]
    assert [words in hint for words, hint in zip(expected, hints)] == [True] * 6


def test_three_criteria_ends_by_picking_the_survivors():
    play = at(three_criteria.steps(three_criteria.example()), "the plans that survive")
    assert play.answer(["(5.8, 0.5, 1/4)", "(7.9, 0.5, 1/2)"]).correct is False
    assert play.answer(["(5.8, 0.5, 1/4)", "(7.9, 0.5, 1/2)", "(8.4, 0.7, 1/6)"]) and play.question is None


def test_skip_hides_no_help_and_undo_takes_back_only_the_skip():
    play = Play(HAND())
    while not play.can_skip():
        play.answer(play.question.default)
    before, question = len(play.moves), play.question
    assert not play.answer((0, 0)) and play.hint()
    play.skip()
    play.answer(play.question.default)
    play.undo()
    play.undo()
    assert len(play.moves) == before and play.question.text == question.text
    play.skip()
    while play.question:
        play.answer(play.question.default)
    assert "Practise the starting cell: 1 of 3 needed help" in play.summary()


def test_an_interrupt_leaves_the_game_where_it_was(monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    play = at(HAND(), "the loop")
    question, moves = play.question, list(play.moves)
    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(classical.algorithm, "modi", interrupt)
        play.answer(question.default)
    assert (play.question, play.moves) == (question, moves) and play.hint() and play.answer(question.default)


@pytest.mark.parametrize("seed", ["Ada", -1, 2.5])
def test_any_seed_deals(seed):
    trace = max_flow.steps(max_flow.example())
    assert deal(trace, max_flow.steps, seed) == deal(trace, max_flow.steps, seed)


def last_words(trace):
    return play_at_random(trace, 0)[-1].why


def test_the_words_fit_the_position():
    assert [(step.label, step.heading) for step in PROBES()][-1] == ("Set B", "Keep")
    assert "least expected cost is 721.7345" in last_words(COAL())
    assert "largest flow is 60" in last_words(max_flow.steps(max_flow.example(), 6))
    assert "largest flow is 50 of 60" in last_words(max_flow.steps(max_flow.example(), 5))
    assert (
        "Ticks: S2; D1 and D3 from S2; S1 from D1; D2 from S1."
        in max_flow.steps(max_flow.example(), 6)[-3].why
    )
    play = Play(max_flow.steps(max_flow.example()))
    assert "D1 still needs 20" in play.answer([(0, 0), (1, 1)]).message


def test_wide_ranges_can_be_skipped():
    problem = tplib.FlexibleQuantities(
        [[2, 5], [6, 3]], [[0, 0]] * 2, [(40, 83), (70, 117)], [(20, 61), (30, 67)], 0.9
    )
    play, asked = Play(papers.flexible_quantities.steps(problem)), 0
    while play.question:
        asked += 1
        play.skip() if play.can_skip() else play.answer(play.question.default)
    assert asked < 20 < len(play.moves)
