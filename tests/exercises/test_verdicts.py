"""What holds for every verdict: near enough, numbers that can be told apart, and whose mistake it is."""

import copy
import pickle
from functools import partial

import pytest

import tplib
from tests.papers.test_games import at
from tplib import exercises as check
from tplib.marking import trials
from tplib.papers import classical, max_flow, random_cost, time_cost, two_stage, uncertain_cost
from tplib.teaching.game import Play

SMALL = tplib.MinCost([[4, 6], [5, 3]], [30, 20], [25, 25])
FLOW = [[25, 5], [0, 20]]


@pytest.mark.parametrize(
    ("held", "wrong"), [(1249.75, 1250), (0.125, 0.13), (1249.754, 1249.75), (1 / 3, 0.334)]
)
def test_a_rounded_amount_may_not_be_another_number_in_play(held, wrong):
    needed = max(wrong, held + 0.25)
    problem = tplib.MinCost([[1, 2], [3, 4]], [held, needed], [needed if held != 1 / 3 else wrong, held])
    for trace, kind in (
        (classical.steps(problem), "the starting amount"),
        (max_flow.steps(problem), "the path's amount"),
    ):
        play = at(trace, kind)
        assert not play.answer(wrong) and play.answer(held)
    assert not check.optimal_plan(problem, [[wrong, 0], [problem.demand[0] - wrong, held]]) or held == 1 / 3


@pytest.mark.parametrize("answer", ["0, 1.666667, 0.3333333", "0 1.67 0.33", "0 5/3 1/3", "0.33 2 0"])
def test_potentials_that_cannot_be_written_out_may_be_rounded(answer):
    play = at(classical.steps(tplib.MinCost([[1 / 3], [2]], [5, 10], [15])), "the potentials")
    assert not play.answer("0 1.6 0.3") and play.answer(answer)


def test_what_a_slip_gives_does_not_pass_however_near():
    assert check.safe_time(8, 0.004, 0.9, 8.0051) and check.safe_time(8, 0.004, 0.9, 8.01)
    assert "α for K" in check.safe_time(8, 0.004, 0.9, 8 + 0.9 * 0.004).mistake
    play = Play(uncertain_cost.steps(tplib.UncertainCost([[1]], [[1]], [30], [0.003], [16], [2], 0.9, 0.9)))
    assert "mean" in play.answer(30).message and play.answer(29.996)


def test_different_numbers_look_different():
    message = check.starting_plan(SMALL, "nw", [[25, 5.000001], [0, 20]]).message
    assert "adds up to 30.000001, not 30" in message
    play = Play(classical.steps(tplib.MinCost([[1]], [2], [2.00000001])))
    assert "totals 2 and demand 2.00000001" in play.show_me().message
    play = Play(classical.steps(tplib.MinCost([[123456.76, 123456.75]], [2], [1, 1]), "least_cost"))
    assert "123456.76, and a cell of cost 123456.75" in play.answer((0, 0)).message
    trace = time_cost.steps(tplib.TimeCost([[1], [2]], [[1e7 + 1 / 3], [1e7 + 1 / 7]], [1, 1], [1]))
    assert "is 10000000.1. That is less than 10000000.3" in trace[2].why
    trace = classical.steps(tplib.MinCost([[None, 2], [3, 4]], [1.5, 2], [2, 1.5]))
    assert any("starting cost is 1.5M+7.5." in step.why for step in trace)


@pytest.mark.parametrize(
    "question",
    [
        lambda: check.starting_plan(SMALL, "russel", FLOW),
        lambda: check.hand_solution(SMALL, [FLOW], "russel"),
        lambda: check.reduced_costs(SMALL, FLOW, FLOW, sign="u-v"),
        lambda: check.score(SMALL, [[1, 1], [1, 1]], 18),
        lambda: check.prices(SMALL, [[1, 1]], ([0, -3], [4, 6])),
        lambda: check.pivot(SMALL, [[20, 10], [5, 15]], FLOW),
        lambda: check.one_more_unit(SMALL, (3, 1), 1),
        lambda: check.optimal_plan(SMALL, FLOW, preference=1),
        lambda: check.optimal_plan(SMALL.replace(supply=[1, 1]), FLOW),
        lambda: check.non_dominated([(1, 2)], ("least", "min"), [(1, 2)]),
        lambda: check.safe_time(8, 1, 90, 9),
        lambda: check.limits(uncertain_cost.example(), "supplies", [1]),
        lambda: check.cut_capacity(max_flow.example(), ["D9"], 60),
        lambda: check.augmenting_path(max_flow.example(), [[99]], []),
    ],
)
def test_the_setters_mistake_is_raised(question):
    with pytest.raises((tplib.InputError, tplib.InfeasibleError)):
        question()


def test_a_whole_number_is_no_rounding_of_a_probability():
    problem = tplib.RoutePreference([[5, 3]], [[1, 3]], [[1, 1]], [2], [1, 1], 0.9)
    assert check.swap(problem, (1, 1), (1, 2), 1).mistake == "K for α"


def test_a_mistake_has_a_name_without_numbers():
    verdicts = [check.optimal_plan(SMALL, [[25, 5 + k], [0, 20]]) for k in (0, 1, 2)] + [
        check.front(SMALL, None)
    ]
    assert [verdict.mistake for verdict in verdicts] == [None, "not a plan", "not a plan", None]
    assert check.front(SMALL, [(200,)]).message == "(200) is dominated by (190)."


def test_an_endless_loop_on_one_line_is_stopped(monkeypatch):
    monkeypatch.setattr(trials, "MOST_SECONDS", 0.05)
    names = {}
    exec("def f(*arguments):\n    while True: pass", names)
    assert check.tie_code(names["f"]).mistake == "endless loop"


@pytest.mark.parametrize("clone", [copy.deepcopy, lambda problem: pickle.loads(pickle.dumps(problem))])
def test_a_copy_of_a_problem_cannot_be_edited(clone):
    problem = tplib.random_problem("RoutePreference", 2, 2, 0)
    assert clone(problem) == problem
    with pytest.raises(ValueError, match="read-only"):
        clone(problem).mean[0, 0] = 99


RANGES = tplib.FlexibleQuantities([[2], [5]], [[0], [0]], [(2, 6), (2, 6)], [(3, 7)], 0.9)
BARNS = tplib.TwoStageSurplus([[2], [5], [9]], [10, 10, 10], [10])
DAIRIES = two_stage.interval_example()
TIED = tplib.MinCost([[5, 1], [1, 5]], [5, 5], [5, 5])


@pytest.mark.parametrize(
    ("checker", "arguments", "words"),
    [
        (check.front, (SMALL, []), "not empty"),
        (check.non_dominated, ([(1, 2)], "--", [(1, 3)]), "not one of the points"),
        (check.production_table, ([5, 8], 1, [[5, None], [None, 8]]), "any later one"),
        (check.short_set, (SMALL, []), "at least one"),
        (check.optimal_plan, (RANGES, [[3], [0]]), "bad end"),
        (partial(check.optimal_plan, satisfaction=0.5), (RANGES, [[4], [0]]), "asks for satisfaction 0.5"),
        (check.optimal_plan, (DAIRIES, DAIRIES.solve()[0]), "smaller total"),
        (check.optimal_plan, (SMALL, [[25, 10, -5], [0, 15, 5]]), "less than nothing"),
        (check.prices, (SMALL, FLOW, ([0, -3], [4, 6], [1])), "a pair of lists"),
        (check.prices, (SMALL.replace(cost=[[4, None], [5, 3]]), FLOW, ([0, 2], [4, 1])), "above all others"),
        (check.same_problem, (SMALL, tplib.Bottleneck(SMALL.cost, [30, 20], [25, 25])), "not a MinCost"),
        (check.same_problem, (SMALL, SMALL.replace(cost=SMALL.cost.T)), "belong in the rows"),
        (
            check.same_problem,
            (tplib.MinCost([[1, 2]], [2], [1, 1]), tplib.MinCost([[1], [2]], [1, 1], [2])),
            "rows",
        ),
        (check.cost_range, (SMALL, (2, 1), (None, None)), "There is a lowest"),
        (check.pivot, (TIED, [[5, "ε"], [0, 5]], [[5, 0], ["ε", 5]]), "Nothing has moved"),
        (check.pivot, (SMALL.replace(cost=[[1, 1], [1, 1]]), FLOW, [[5, 25], [20, 0]]), "changes nothing"),
        (check.levels_to_solve, (RANGES, [0]), "Leave out 0"),
        (check.level_quantities, (RANGES, 0.25, {5, 4}), "no order"),
        (check.missing_supply, (RANGES, [4, -1]), "0 or more"),
        (check.augmenting_path, (max_flow.example(), [[0] * 3] * 3, ["S1"]), "go on to a destination"),
        (
            check.augmenting_path,
            (max_flow.example(), [[5, 0, 0], [0] * 3, [0] * 3], ["S1", "D1"] * 2),
            "twice",
        ),
        (check.false_fixed_point, (random_cost.counterexample(),), "find your own"),
        (check.false_fixed_point, (random_cost.counterexample().replace(demand=[9]),), "has no plan"),
        (check.weights, (BARNS, [1, 100]), "3 positive whole"),
        (check.weights, (BARNS, [1, 100.5, 10**4]), "3 positive whole"),
        (check.weights, (BARNS, [10**4, 100, 1]), "fall"),
        (check.one_way_pairs, (DAIRIES, [*DAIRIES.solve().points[::-1], (20, 59)]), "has stopped"),
        (check.two_way_pairs, (DAIRIES, [(19, 19)]), "No plan is as quick"),
        (check.score, (SMALL, FLOW, float("nan")), "as one number"),
        (check.score, (SMALL, FLOW, {190}), "no order"),
    ],
)
def test_each_kind_of_wrong_answer_is_told_its_own_reason(checker, arguments, words):
    verdict = checker(*arguments)
    assert verdict.correct is False and words in verdict.message
