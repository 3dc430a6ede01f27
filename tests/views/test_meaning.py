"""Each chart's marks mean what its key says."""

from fractions import Fraction

import numpy as np
import pytest

import tplib
from tplib.papers import (
    flexible_quantities,
    max_flow,
    random_cost,
    route_preference,
    three_criteria,
    two_stage,
    uncertain_cost,
)
from tplib.papers.random_cost.pictures import histogram
from tplib.papers.uncertain_cost.pictures import cost_of_confidence, quantiles, totals
from tplib.picture_data.chart import Chart
from tplib.picture_data.front import frame_for, front, parallel
from tplib.picture_data.map import Places, plan_map
from tplib.picture_data.memberships import memberships
from tplib.picture_data.network import network
from tplib.picture_data.overview import heat_map
from tplib.picture_data.probes import mark_tips, probe_grid
from tplib.picture_data.tableau import tableau_of, tableaux_of
from tplib.picture_data.text import escaped, shortened
from tplib.picture_data.time_lines import time_lines
from tplib.views.boxes import boxes
from tplib.views.fitting import fitted

PROBLEM = route_preference.example()


def marks(chart, key):
    return [mark for mark in chart.marks if mark.words == key]


def points(chart, key):
    return sorted(point for mark in marks(chart, key) for point in mark.points)


def places(chart, key):
    return sorted(mark.ref.place for mark in marks(chart, key))


def test_the_grid_dots_what_is_feasible_and_crosses_what_is_not():
    trace = route_preference.steps(PROBLEM)
    grid, state = trace[-1].charts()[0], trace[-1].state
    for key, shape in (("feasible", "o"), ("infeasible", "x")):
        assert points(grid, key) and marks(grid, key)[0].style == shape
        for k, u in points(grid, key):
            is_open = (PROBLEM.preference >= state["floors"][int(u) - 1]) & (
                PROBLEM.time <= state["time_levels"][int(k) - 1] + 1e-9
            )
            probe = tplib.Bottleneck(np.where(is_open, 1, np.inf), PROBLEM.supply, PROBLEM.demand)
            assert (probe.why_infeasible() is None) == (key == "feasible")
    assert [mark.points[0] for mark in marks(grid, "known to work")] == [
        (5.5, 0.5),
        (5.5, 1.5),
        (7.5, 2.5),
        (7.5, 3.5),
    ]


def test_the_front_crosses_dominated_plans_and_shades_the_worse_side():
    plans = [*PROBLEM.solve(), PROBLEM.evaluate([[0, 0, 50], [60, 20, 5], [0, 15, 0]])]
    chart = front(plans, frame_for(None, plans), (8.4, 0.7))
    assert points(chart, "a dominated plan") == [plans[2].point] and points(chart, "shown") == [(8.4, 0.7)]
    assert (max(chart.x_span), 0) in points(chart, "dominated region")
    tips = {mark.ref.place[0]: mark.tip for mark in chart.marks if mark.ref}
    assert tips[1].startswith("(8.4, 0.7)") and tips[2].endswith("dominated")


def test_a_plan_keeps_its_colour_between_panels_and_higher_is_better():
    plans = list(tplib.papers.three_criteria.example().solve())
    flat, lines = front(plans, frame_for(None, plans)), parallel(plans)
    for number in range(3):
        [dot] = [mark for mark in flat.marks if mark.ref and mark.ref.place == (number,)]
        [line] = marks(lines, f"plan {number + 1}")
        assert (dot.colour, dot.style) == (line.colour, line.style)
    assert marks(lines, "plan 1")[0].points[0] == (0, 1)  # the quickest


def test_networks_maps_and_heat_maps_mark_the_bottleneck_and_the_short_set():
    plan = PROBLEM.solve()[0]
    [table] = tableaux_of(plan)
    slowest = [tuple(cell) for cell in np.argwhere((plan.flow > 0) & np.isclose(PROBLEM.time, 7.9))]
    at = Places({name: (k, k * k) for k, name in enumerate([*PROBLEM.sources, *PROBLEM.destinations])})
    assert places(network(table), "bottleneck") == places(plan_map([table], at), "bottleneck") == slowest
    assert points(heat_map(table), "bottleneck") == [(j + 0.5, -i - 0.5) for i, j in slowest]
    widths = {mark.ref.place: mark.size for mark in marks(network(table), "flow")}
    assert sorted(widths, key=widths.get) == sorted(widths, key=lambda cell: plan.flow[cell])
    short = network(max_flow.steps(max_flow.example(), 3)[-1].state["tableau"])
    assert places(short, "short set") == [(1,), (2,)]


def test_a_destination_that_goes_short_does_not_look_served():
    table = tableau_of(PROBLEM, np.array([[50, 0, 0], [0, 0, 55], [0, 0, 0]]))
    assert [box.middle for box in boxes(table)[-1][1:4]] == ["50/60", "0/35", "55"]


def test_memberships_give_each_total_its_satisfaction():
    plan = flexible_quantities.example().evaluate([[12, 0, 0], [2, 1, 12], [0, 6, 0]])
    tips = [mark.tip for mark in memberships(plan.problem, plan.flow, Fraction(1, 2)).marks if mark.ref]
    assert [tip.split()[-1] for tip in tips] == ["1/2", "1/2", "2/3", "2/3", "1/2", "2/3"]


def test_two_stage_boxes_are_the_cells_that_give_the_pair():
    for trace in (
        two_stage.surplus_steps(two_stage.surplus_example()),
        two_stage.two_way_steps(two_stage.interval_example()),
    ):
        for step in trace:
            if "pair" in step.state:
                table = step.state["tableau"]
                assert {table.corner[cell] for cell in table.marked} == set(step.state["pair"])


def test_time_lines_band_the_fronts_times():
    bands = [mark for mark in marks(time_lines(PROBLEM), "times on the front") if mark.points[0][0] == 0]
    starts = sorted((mark.points[0][1] + mark.points[-1][1]) / 2 for mark in bands)
    assert starts == pytest.approx(
        [plan.point[0] for plan in PROBLEM.replace(alpha=0.5001).solve()], abs=0.01
    )


def test_time_lines_tell_apart_the_routes_that_set_the_fronts_times():
    chart = time_lines(PROBLEM)
    lines = [marks(chart, name)[0] for name in ("S2 → D1", "S3 → D1", "S1 → D2")]
    assert [line.points[0] for line in lines] == [(0, 6), (0, 7), (0, 7)]
    assert len({line.colour for line in lines + marks(chart, "other routes")}) == 4
    assert len(marks(chart, "other routes")) == 6


def test_the_layers_list_a_dominated_candidate_that_the_plot_hides():
    problem = tplib.ThreeCriteria(  # the table that the lesson works in full
        mean=[[8, 4], [5, 9], [7, 2]],
        sd=np.zeros((3, 2)),
        preference=[[0.8, 0.4], [0.6, 0.4], [0.8, 0.6]],
        supply_range=[(6, 10), (4, 8), (6, 10)],
        demand_range=[(5, 9), (4, 8)],
        alpha=0.9,
    )
    words = [mark.words for mark in three_criteria.steps(problem)[-1].charts()[0].marks]
    assert "(5, 0.4, 1/4): dominated" in words and "(5, 0.6, 1/4)" in words


def test_confidence_charts_show_the_crisp_margins_and_their_cost():
    coal = uncertain_cost.example()
    supply, demand = coal.margins()
    assert [x for x, _ in points(quantiles(coal, "supply", True), "the safe supply")] == sorted(supply)
    assert [x for x, _ in points(quantiles(coal, "demand", True), "the safe demand")] == sorted(demand)
    falling, rising = ([y for _, y in points(totals(coal), key)] for key in ("supply at α", "demand at β"))
    assert falling == sorted(falling, reverse=True) and rising == sorted(rising)
    cells = {mark.points[0]: mark.words for mark in cost_of_confidence(coal).marks if mark.kind == "text"}
    assert cells[2, 2] == "721.7" and cells[7, 7] == "no plan"


def test_the_plane_holds_no_plan_below_a_tie_line_and_the_histogram_keeps_alpha():
    problem = random_cost.example()
    plans = random_cost.all_plans(problem)
    mean, variance = (plans * problem.mean).sum(axis=(1, 2)), ((plans * problem.sd) ** 2).sum(axis=(1, 2))
    last = [step for step in random_cost.steps(problem) if "vertex" in step.state][-1]
    (x0, y0), (x1, y1) = points(last.charts()[0], "tie line")
    assert (variance - (y0 + (y1 - y0) * (mean - x0) / (x1 - x0))).min() == pytest.approx(0, abs=1e-6)
    assert float(histogram(problem.solve()[0]).title[-5:-1]) == pytest.approx(95, abs=1.5)


def test_short_names_stay_distinct_and_arrows_keep_their_direction():
    names = [
        "Distribution Centre North",
        "Distribution Centre South",
        "Plant A of the group",
        "Plant B of the group",
    ]
    for most in (6, 8, 12, 20):
        assert len(set(shortened(names, most))) == 4
    assert escaped("חיפה → עכו") == "\u2067חיפה\u2069 → \u2067עכו\u2069"


def test_a_short_set_shows_its_quantities():
    problem = tplib.Bottleneck([[1, 1, None], [None, None, 1]], [30, 50], [20, 25, 5])
    chart = network(tableau_of(problem, short=problem.cut()))
    assert chart.title == "The short set needs 45; its sources hold 30"
    assert {"S1: 30", "D1: 20", "D2: 25", "S2", "D3"} <= {mark.words for mark in chart.marks}


def test_a_paths_arrows_go_out_to_destinations_and_back_to_sources():
    steps = max_flow.steps(max_flow.example(), 6)
    table = next(step.state["tableau"] for step in steps if len(step.state["tableau"].path) == 3)
    heads = [mark for mark in fitted(network(table), 300, 300).marks if mark.kind == "area"]
    assert [round(head.points[0][0]) for head in heads] == [1, 0, 1]


def test_the_tips_of_the_staircase_are_the_front():
    story = route_preference.steps(PROBLEM).story
    chart = probe_grid(story.grid, story.made, story.solved, None)
    mark_tips(chart, story.solved)
    rings = np.array(points(chart, "tip: on the front"), int) - 1
    tips = [(story.grid.limits[k], story.grid.floors[u]) for k, u in rings]
    assert np.allclose(tips, PROBLEM.solve().points)


@pytest.mark.parametrize("seed", range(8))
def test_a_label_is_nearest_its_own_point_or_joined_to_it(seed):
    chart = Chart("", (0, 300), (0, 250))
    spots = np.random.default_rng(seed).uniform(60, 200, (7, 2))
    chart.dots(spots, "red")
    for spot in spots:
        chart.label(spot, "(12, 0.5)")
    placed = fitted(chart, 300, 250).marks
    joined = {mark.points[0] for mark in placed if mark.kind == "line"}
    labels = [mark for mark in placed if mark.kind == "text"]
    assert len(labels) >= 5
    for label in labels:
        offsets = np.abs(spots - np.add(label.points[0], label.shift))
        for gaps in (offsets, np.maximum(offsets - (27, 7), 0)):  # from its middle, and from its edge
            assert label.points[0] in joined or tuple(spots[np.hypot(*gaps.T).argmin()]) == label.points[0]
