"""Rarer layouts are read, ambiguous ones are put to the user, and what is offered is right."""

import io
import re
from datetime import time, timedelta

import numpy as np
import pytest

import tplib
from tests.tables.sheets import beside, named, ods, table, tableau, text, turned, unnamed, workbook
from tplib.tables import describe

pytestmark = pytest.mark.filterwarnings("error")
PROBLEM = named(table(3, 4))
FULL = tableau(PROBLEM)


def rarer(problem):
    cost, supply, demand = problem.cost.astype(int).tolist(), problem.supply.tolist(), problem.demand.tolist()
    mills, shops, (m, n) = problem.sources, problem.destinations, problem.shape
    costs = [row[:-1] for row in tableau(problem, "Cost")[:-1]]
    supplies, demands = [*zip(mills, supply)][::-1], [*zip(shops, demand)]
    numbered = [[i + 1, *row, s] for i, (row, s) in enumerate(zip(cost, supply))]
    rows, columns = [[s, "<=", s] for s in supply], [[d, "=", d] for d in demand]
    checks = beside([["Check rows"], *rows], [["Check columns"], *columns])

    def with_amounts(form):
        heads = [*map(form.format, shops, demand)]
        return [["", *heads], *([form.format(*pair), *row] for *pair, row in zip(mills, supply, cost))]

    return {
        "sources across": [
            *turned(costs),
            [],
            *beside([["Depot", "On hand"], *supplies], [["Shop", "Demand"], *demands]),
        ],
        "unknown demand word": [
            ["Depot", "Supply"],
            *supplies,
            [],
            ["Shop", "Wants"],
            *demands,
            [],
            *turned(costs),
        ],
        "two unknown words": [
            *costs,
            [],
            ["Depot", *mills],
            ["Has", *supply],
            [],
            ["Shop", *shops],
            ["Wants", *demand],
        ],
        "a list beside a margin": [*costs, ["Demand", *demand], [], ["Depot", "On hand"], *supplies],
        "side caption": [
            ["Unit cost", "", "Shop"],
            ["", "", *range(1, n + 1), "Supply"],
            *(["Kiln" if row[0] == 1 else "", *row] for row in numbered),
            ["Demand", "", *demand],
        ],
        "side caption, lower": [
            ["", "", *shops, "Supply"],
            *(["Source" if row[0] == 2 else "", *row] for row in numbered),
            ["", "Demand", *demand],
        ],
        "side caption, no words": [
            ["", "", *shops, "Nabídka"],
            *(["From" if row[0] == 1 else "", *row] for row in numbered),
            ["Poptávka", "", *demand],
        ],
        "margins around, apart": [supply, [], *cost, [], demand],
        "constraints beside a list": [
            ["Supply"],
            ["Site", *range(1, m + 1)],
            ["", *supply],
            [],
            *beside(
                [
                    ["Demands"],
                    ["Site", *range(1, n + 1)],
                    ["", *demand],
                    [],
                    ["Costs"],
                    ["Site", *range(1, n + 1)],
                ]
                + [row[:-1] for row in numbered],
                checks,
            ),
        ],
        "constraints beside a column": [
            *costs,
            [],
            ["Plant", "Supply"],
            *supplies,
            [],
            *beside([["Shop", "Demand"], *demands], checks),
        ],
        "constraints beside a tableau": beside(tableau(problem), checks),
        "constraints below": [*tableau(problem), [], *checks],
        "amounts in names": with_amounts("{} ({})"),
        "amounts with units in names": with_amounts("{}[{} t]"),
        "supplies in names": [costs[0], *with_amounts("{} (supply: {})")[1:], ["Demand", *demand]],
    }


@pytest.mark.parametrize("kind", rarer(PROBLEM))
@pytest.mark.parametrize("shape", [(2, 2), (2, 3), (3, 3), (3, 4), (5, 3)], ids=str)
def test_rarer_layouts(kind, shape):
    problem = named(table(*shape))
    rows = rarer(problem)[kind]
    for source in (text(rows), workbook(Data=rows)):
        assert unnamed(tplib.read(source)) == unnamed(problem)


@pytest.mark.parametrize("shape", [(2, 3), (3, 2), (3, 3), (3, 4), (4, 3), (5, 5), (4, 7)], ids=str)
@pytest.mark.parametrize("seed", range(3))
def test_supplies_above_and_demands_below(shape, seed):
    problem = table(*shape, seed)
    rows = [problem.supply, *problem.cost.astype(int), problem.demand]
    assert tplib.read(text(rows, " ")) == tplib.read(text([shape, *rows], " ")) == problem


def test_a_square_whose_margins_only_balance_is_read_with_a_doubt():
    with pytest.warns(UserWarning, match="vectors-around"):
        assert tplib.read("15 20 10\n7 3 9\n4 18 6\n10 6 2\n12 13 20\n").supply.tolist() == [15, 20, 10]


@pytest.mark.parametrize(("heads", "word"), [(",1,2", "Supply"), (",X,Y", "Supply/Demand")])
def test_other_corners_with_a_word(heads, word):
    problem = tplib.read(f"{heads}\n{word},25,35\n30,4,6\n40,5,3\n")
    assert unnamed(problem) == tplib.MinCost([[4, 6], [5, 3]], [30, 40], [25, 35])


def test_amounts_are_taken_out_of_the_names():
    assert tplib.read(text(rarer(PROBLEM)["amounts in names"], " ")) == PROBLEM
    assert tplib.read(",X (1),Y (2),Supply\nA (7),4,6,30\nDemand,5,5\n").sources == ("A (7)",)


def test_a_list_of_something_else_is_no_margin():
    rows = [
        *(row[:-1] for row in FULL[:-1]),
        FULL[-1],
        [],
        ["Plant", "Fixed cost"],
        *zip(PROBLEM.sources, PROBLEM.supply),
    ]
    with pytest.raises(tplib.InputError):
        tplib.read(text(rows))


@pytest.mark.parametrize("line", ["{}: {}", "{} = {}", '{},"{}"', "{}\n{}"])
@pytest.mark.parametrize("gap", [",", "  ", "\t"])
def test_bracketed_lists(line, gap):
    lists = [line.format(side, getattr(PROBLEM, side.lower()).tolist()) for side in ("Supply", "Demand")]
    costs = [row[:-1] for row in tableau(PROBLEM, "Costs")[:-1]]
    assert tplib.read("\n".join([text(costs, gap), *lists])) == PROBLEM


@pytest.mark.parametrize(
    ("cells", "form", "expected", "unit"),
    [
        (["1:30", "0:45"], None, [1.5, 0.75], "hours"),
        (["01:30:00", "M"], None, [1.5, np.inf], "hours"),
        ([time(0, 7, 20, 500_000), time(0, 3)], "mm:ss.0", [440.5, 180], "seconds"),
        ([time(0, 7), time(0, 3)], "mm:ss", [420, 180], "seconds"),
        ([timedelta(hours=26.5), timedelta(minutes=15)], "[h]:mm", [26.5, 0.25], "hours"),
    ],
)
def test_clock_times(cells, form, expected, unit):
    def style(book):
        for cell in ("B2", "C2") if form else ():
            book["Data"][cell].number_format = form

    rows = [["", "X", "Y", "Supply"], ["A", *cells, 5], ["Demand", 4, 0]]
    assert tplib.read(workbook(style, Data=rows)).cost.tolist() == [expected]
    assert f"Clock times are read in {unit}" in describe(workbook(style, Data=rows))


def test_an_accountant_s_zero_and_full_width_digits():
    problem = tplib.read(";X;Y;Z;Supply\nA;$-; $ -  ;$１２．５;１，２００\nDemand;４;4;4\n")
    assert (problem.cost.tolist(), problem.supply.tolist()) == ([[0, 0, 12.5]], [1200])


@pytest.mark.parametrize(
    ("row", "column", "layout"),
    [
        (81, 50, "vectors-first"),  # within a fifth of balance, and over a quarter ahead
        (79, 10, None),
        (100, 74, "vectors-first"),
        (100, 76, None),
        (64, 90, "margins-first"),
        (66, 90, None),
    ],
)
def test_the_better_balanced_layout_is_read_only_if_it_is_close_and_leads(row, column, layout):
    """The first row adds up to 100. The other margin could be the second row, or the first column."""
    content = text([[30, 30, 40], [1, row - 3, 1, 1], [column - 3, 5, 5, 5], [1, 7, 7, 7], [1, 2, 2, 2]])
    if layout:
        assert f"The layout is {layout}" in describe(content)
        return
    with pytest.raises(tplib.InputError, match="ambiguous") as refusal:
        tplib.read(content)
    problems = [tplib.read(content, **given) for given in offered(refusal)]
    assert [(one.supply.sum(), one.demand.sum()) for one in problems] == [(column, 100), (100, row)]


@pytest.mark.parametrize(("demand", "is_doubted"), [(61, False), (59, True)])
def test_a_layout_that_only_lengths_suggest_is_doubted_far_from_balance(demand, is_doubted):
    words = describe(text([[50, 50], [demand - 3, 1, 1, 1], [1, 2, 3, 4], [4, 3, 2, 1]]))
    assert ("Check the sizes" in words) == is_doubted


def offered(refusal):
    readings = re.findall(r" as \((.*?)\)\.", str(refusal.value))
    return [dict(re.findall(r"(\w+)='([^']*)'", reading)) for reading in readings]


def test_each_of_two_tables_is_offered():
    other = named(table(3, 4, 1))
    for source in (lambda: text([*FULL, [], *tableau(other)]), lambda: workbook(A=FULL, B=tableau(other))):
        with pytest.raises(tplib.InputError) as refusal:
            tplib.read(source())
        assert [tplib.read(source(), **given) for given in offered(refusal)] in (
            [PROBLEM, other],
            [other, PROBLEM],
        )


@pytest.mark.parametrize("slip", ["blank", "word", "lost", "extra"])
def test_no_reading_is_offered_that_goes_round_a_slip(slip):
    for i, j in np.ndindex(4, 4):
        rows = [list(row) for row in FULL]
        rows[i + 1][j + 1 : j + 2] = {"blank": [""], "word": ["tbc"], "lost": [], "extra": [7, 7]}[slip]
        if (slip, i) != ("extra", 3):  # that leaves a number in the corner, which is read with a warning
            with pytest.raises(tplib.InputError) as refusal:
                tplib.read(text(rows))
            assert not offered(refusal), rows


def test_bare_costs_are_offered_nothing_but_pointing():
    with pytest.raises(tplib.InputError, match="point at the cells") as refusal:
        tplib.read(text(table(4, 4).cost))
    assert not offered(refusal)


def test_a_stray_cell_far_down_an_ods_file_is_refused_before_it_is_made():
    gap = b'</table:table-row><table:table-row table:number-rows-repeated="1048000"><table:table-cell/>'
    across = b'<table:table-cell table:number-columns-repeated="60"/>'
    with pytest.raises(tplib.InputError, match="as far as row 1,048,007 and column 61"):
        tplib.read(ods([*FULL, [gap], [across, "x"]]))
    assert tplib.read(ods([*FULL, [gap]])) == PROBLEM


def test_a_panic_of_calamine_is_a_refusal(monkeypatch):
    class Panic(BaseException):
        pass

    class Book:
        def from_filelike(_):
            raise Panic("index out of bounds")

    monkeypatch.setattr("python_calamine.CalamineWorkbook", Book)
    with pytest.raises(tplib.InputError, match="not a readable.*index out of bounds"):
        tplib.read(workbook(Data=FULL))


def test_an_encrypted_workbook_says_so():
    content = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(1000) + "EncryptedPackage".encode("utf-16-le")
    with pytest.raises(tplib.InputError, match="protected by a password"):
        tplib.read(io.BytesIO(content))


LISTS = (
    "\nDepot,Region,Supply\nPort,East,40\nMill,North,10\n\nShop,Region,Demand\nBirch,East,15\nAsh,North,25"
)


@pytest.mark.parametrize(
    ("matrix", "cells"),
    [
        ("Cost,Ash,Birch\nMill,1,5\nPort,2,9\n", "B2:C3"),
        ("Cost,Mill,Port\nAsh,1,2\nBirch,5,9\n", "B2:C3"),
        ("Cost,Owner,Ash,Birch\nMill,Crown,1,5\nPort,City,2,9\n", "C2:D3"),
    ],
)
def test_pointing_finds_the_names_behind_a_column_of_remarks(matrix, cells):
    problem = tplib.read(matrix + LISTS, cost=cells, supply="C6:C7", demand="C10:C11")
    assert problem.cost.tolist() == [[1, 5], [2, 9]] and problem.sources == ("Mill", "Port")
    assert (problem.supply.tolist(), problem.demand.tolist()) == ([10, 40], [25, 15])


@pytest.mark.parametrize("gap", ["", "\n"])
def test_a_title_of_profits_over_two_tables_holds_for_both(gap):
    option = "Option {}\n,Ash,Birch,Supply\nMill,1,{},10\nPort,2,9,40\nDemand,25,15\n\n"
    sheet, top = f"Unit profits\n{gap}{option.format(1, 4)}{option.format(2, 5)}", 10 + len(gap)
    assert tplib.read(sheet, cost=f"B{top}:C{top + 1}").solve().objectives == {"profit": 185}


def test_cells_are_not_both_margins_unless_both_are_pointed_at():
    sheet = ",Mill,Port\nDemand,10,40\n25,1,2\n15,5,9"
    with pytest.raises(tplib.InputError, match="both the supply and the demand"):
        tplib.read(sheet, supply="B2:C2")
    assert tplib.read(sheet, cost="B3:C4", supply="B2:C2", demand="B2:C2").demand.tolist() == [10, 40]
    assert tplib.read(sheet, cost="B3:C4", supply="B2:C2", demand="A3:A4").solve().point == (145,)


@pytest.mark.parametrize("row", range(3))
def test_aligned_text_with_a_caption_beside_any_row(row):
    lines = ["1  15  18  95", "2  7   22  45", "3  17  10  75"]
    lines = [f"{'Plant' if k == row else '':8}{line}" for k, line in enumerate(lines)]
    problem = tplib.read("\n".join(["           1   2   Supply", *lines, "   Demand  75  60"]))
    assert problem.cost.tolist() == [[15, 18], [7, 22], [17, 10]] and problem.supply.tolist() == [95, 45, 75]


@pytest.mark.parametrize("mark", ["# ", "## ", "#", "% ", "// "])
def test_titles_may_be_written_as_comments(mark):
    problem = tplib.read(f"{mark}supplies\n55 80\n{mark}costs\n18 5 9\n24 19 18\n{mark}demands\n85 9 20")
    assert problem == tplib.MinCost([[18, 5, 9], [24, 19, 18]], [55, 80], [85, 9, 20])


def test_a_title_beside_a_column_of_one_and_two_is_not_dropped_as_a_caption():
    with pytest.raises(tplib.InputError, match="holds 'Profit'"):
        tplib.read("Profit  1  5\n        2  9\n", supply=[10, 40], demand=[25, 15])
