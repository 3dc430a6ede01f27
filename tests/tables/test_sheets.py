"""Solver sheets and typed tables are read rightly, and what is left over is reported."""

import io

import numpy as np
import pytest
from openpyxl.styles import PatternFill
from openpyxl.workbook.defined_name import DefinedName

import tplib
from tests.tables.sheets import (
    beside,
    named,
    ods,
    solver_sheets,
    table,
    tableau,
    text,
    turned,
    typed_sheets,
    unnamed,
    workbook,
)
from tplib.tables import describe

pytestmark = pytest.mark.filterwarnings("error")
SHAPES = [(2, 2), (2, 4), (3, 3), (3, 4), (5, 3)]
PROBLEM = named(table(3, 4))
FULL = tableau(PROBLEM)


@pytest.mark.parametrize("kind", solver_sheets(PROBLEM, PROBLEM.solve().flow))
@pytest.mark.parametrize("state", ["solved", "blank", "ones"])
def test_solver_sheets(kind, state):
    for seed, shape in enumerate(SHAPES):
        problem = named(table(*shape, seed))
        flow = problem.solve().flow if state == "solved" else np.full(shape, int(state == "ones"))
        rows = solver_sheets(problem, flow)[kind]
        assert tplib.read(text(rows, "\t")) == problem, shape
    assert tplib.read(workbook(Sheet1=[[], *(["", *row] for row in rows)])) == problem


@pytest.mark.parametrize("kind", typed_sheets(PROBLEM))
@pytest.mark.filterwarnings("ignore:.*in the corner suggests")
def test_typed_tables(kind):
    for seed, shape in enumerate(SHAPES):
        problem = named(table(*shape, seed))
        rows = typed_sheets(problem)[kind]
        assert tplib.read(text(rows, ";")) == problem, shape
    assert tplib.read(workbook(Sheet1=[["Week 3"], [], *(["", *row] for row in rows)])) == problem


@pytest.mark.parametrize(
    "sheets",
    [
        {"Data": [["Profit per crate"], *FULL]},
        {"Data": [["Exercise 4: maximise the return"], [], *FULL]},
        {"Data": tableau(PROBLEM, "Unit profit ($)")},
        {"Data": tableau(PROBLEM, "Ganancia")},
        {"Data": [["", "Profits"], *FULL]},
        {"Data": [*FULL, [], ["All figures are profits"]]},
        {"Data": [*FULL, [], ["Total profit", 250]]},
        {"Data": beside(FULL, [["Unit: profit in $"]])},
        {"Profit": FULL},
        {"May profits": FULL},
    ],
)
def test_profits_are_maximised(sheets):
    problem = tplib.read(workbook(**sheets))
    assert type(problem) is tplib.MaxProfit and np.array_equal(problem.profit, PROBLEM.cost)
    with pytest.warns(UserWarning, match="speaks of profit, but MinCost minimises"):
        assert tplib.read(workbook(**sheets), tplib.MinCost) == PROBLEM


@pytest.mark.parametrize(
    "title, model",
    [
        ("Minimise cost to protect profit", "MinCost"),
        ("Maximise efficiency by minimising the shipping cost", "MinCost"),
        ("Maximize profit after cost", "MaxProfit"),
        ("Maximize profit by minimizing cost", "MaxProfit"),
    ],
)
def test_the_verb_decides_a_title_with_both_words(title, model):
    with pytest.warns(UserWarning, match="both profit and cost"):
        assert type(tplib.read(text([[title], *FULL]))).__name__ == model


def test_what_decides_between_profit_and_cost():
    routes = "From,To,{},Supply,Demand\nA,X,4,30,5\nA,Y,6,30,5\n"
    assert type(tplib.read(routes.format("Profit per unit"))) is tplib.MaxProfit
    assert type(tplib.read(text([["A non-profit's deliveries"], *FULL]))) is tplib.MinCost
    assert tplib.read(text([["An exercise on route preference"], *FULL])) == PROBLEM
    assert type(tplib.read(text(FULL).replace("Alder", "Profit Hill"))) is tplib.MinCost
    both = text([*tableau(PROBLEM, "Cost"), [], *tableau(PROBLEM.replace(cost=20 - PROBLEM.cost), "Profit")])
    with pytest.raises(tplib.InputError, match="kind='MinCost' or kind='MaxProfit'"):
        tplib.read(both)
    assert np.array_equal(tplib.read(both, "MaxProfit").profit, 20 - PROBLEM.cost)


def test_solver_s_own_settings_tell_the_shipments_and_the_direction():
    def settings(book):
        for name, value in {"solver_adj": "Data!$B$8:$E$10", "solver_typ": "1"}.items():
            book["Data"].defined_names[name] = DefinedName(name, attr_text=value)

    rows = [*FULL, [], *(row[:-1] for row in tableau(PROBLEM.replace(cost=PROBLEM.cost + 1))[:-1])]
    assert np.array_equal(tplib.read(workbook(settings, Data=rows)).profit, PROBLEM.cost)


def test_time_and_cost_tables_make_a_time_cost_problem():
    times = [row[:-1] for row in tableau(PROBLEM.replace(cost=PROBLEM.cost + 1), "Time (h)")[:-1]]
    problem = tplib.read(text([["Unit costs"], *FULL, [], *times]))
    assert type(problem) is tplib.TimeCost and np.array_equal(problem.time, problem.cost + 1)
    assert tplib.read("From,To,Cost,Time,Supply,Demand\nA,X,4,2,30,5\nA,Y,6,1,30,5\n").solve().points == [
        (2, 50)
    ]


@pytest.mark.parametrize(
    "names",
    [
        ("LA", "SF", "SD"),
        ("SD", "LA", "SF"),
        ("Alpha", "Beta", "Gamma"),
        ("Mean", "Time", "Cost"),
        ("Soma", "Stock Island", "Met Office"),
        ("A", "B", "Total Wine"),
    ],
)
@pytest.mark.parametrize("kind", [None, "MinCost"])
def test_names_that_look_like_titles(names, kind):
    for problem in (
        named(table(3, 3)).replace(sources=names),
        named(table(3, 3)).replace(destinations=names),
    ):
        assert tplib.read(text(tableau(problem)), kind) == problem
        assert tplib.read(text(typed_sheets(problem)["lists below"]), kind) == problem
        assert tplib.read(text(typed_sheets(problem)["foreign titles"]), kind) == problem


def test_numbers_that_are_not_used_are_reported():
    assert "Not used: B6:F6 (Total)." in describe(text(typed_sheets(PROBLEM)["total row"]))
    for rows in ([*FULL, ["Price", 3, 4, 5, 6]], beside(FULL, [["Price"], [3], [4], [5]], 0)):
        with pytest.warns(UserWarning, match="'Price' lies outside the margins"):
            assert tplib.read(text(rows)) == PROBLEM
    distances = [row[:-1] for row in tableau(PROBLEM.replace(cost=PROBLEM.cost + 1), "Distance")[:-1]]
    with pytest.warns(UserWarning, match=r"A7:E10 \(Distance\) is not used"):
        assert tplib.read(text([*tableau(PROBLEM, "Cost"), [], *distances])) == PROBLEM


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ([*FULL, ["Dummy", 0, 0, 0, 0, 9]], "'Dummy', which lies beyond a margin"),
        ([*FULL[:2], [*FULL[2], 200], *FULL[3:]], "row 3, column 7 holds '200' beyond the margin"),
        ([*FULL[:2], ["Brook"], *FULL[3:]], "row 3, column 2 is blank"),
        (
            [*FULL, [], *tableau(named(table(3, 4, 1)))],
            "several tables could give the cost: A1:F5 and A7:F11.*cost=",
        ),
    ],
)
def test_what_could_be_part_of_the_table_is_not_left_out(rows, message):
    with pytest.raises(tplib.InputError, match=message):
        tplib.read(text(rows))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (",X,Y,Z,Supply\nA,4,6,5,115\nDemand,35,32,115\n", "115 in row 3, column 4 looks like a total"),
        (",A,B,Poptávka\nX,4,6,20\nY,5,3,25\nZásoba,30,40\n", "If the sources are the columns"),
        (",X,Y,Supply\nA,4,6,30\nB,5,3,40\nDemand,25,35,10\n", "10 in row 4, column 4 is no margin's total"),
        (",X,Y,Supply,Sum\nA,4,6,30,40\nB,3,40,48\nDemand,25,35\n", "Row 3 alone ends early"),
        ("Demand,To,From,Cost,Supply\n5,X,A,4,30\n6,Y,A,30\n7,Z,A,2,30\n", "Row 3 alone ends early"),
        ("40,43\n\n37,44,36\n\n7,14,3\n9,9,13\n2,7,5\n", "would have another layout"),
        ("2,2\n51,x\n39,52\n9,5\n12,1\n", "would have another layout"),
        (",X,Supply Yard\nA,4,6\nB,5,3\nDemand,25,9\n", "could be a name"),
        ("Shop 1 Shop 2 Total\nMill 1 6 13 155\nPoptávka 28 43\n", "does not add up"),
        (",1,2\n400,190,200\n200,14,15\n200,19,21\n", "counts 1, 2, …, as names do"),
        ("Demand,60,25,35\n1,30,4,6\n2,40,5,3\n", "counts 1, 2, …, as names do"),
        ("    70  25  35\nA   30  4  6\nB   40  5  3\n", "supply 70, total demand 60.*taken as the demand"),
        ("44\n\n22 3\n\n25 5\n", "would have another layout"),
        ("Nabídka X Y\nDemand 28 52\nA 37 9 1\nB 46 8 9\n", "is taken as a margin"),
    ],
)
def test_a_slip_that_leaves_a_readable_table_is_pointed_out(content, message):
    with pytest.warns(UserWarning, match=message):
        tplib.read(content)


@pytest.mark.parametrize(
    "content",
    [
        "From/To   Supply   X   Y\n\nDemand   25   35\n\nA   30   4   6\n\nB   40   5   3\n",
        "101 205 Supply tons\nA 4 6 30\nB 5 3 40\nDemand 25 35\n",
        "Supply X Y\nDemand 25 35\nA 30 4 6\nB 40 5 3\n",
        "Plant capacity   Shop 1   Shop 2\nDemand:   25   35\nMill 1   30   4   6\nMill 2   40   5   3\n",
        "Week 3\n\n,Supply,1,2\nDemand,,25,35\nA,30,4,6\nB,40,5,3\n",
        ",,25,35\n,,1st,2nd\n30,A,4,6\n40,B,5,3\n",
        "To\nShop 1 Shop 2 Supply\nFrom Mill 1 4 6 30\nMill 2 5 3 40\nDemand 25 35\n",
        ",X,Y\n\n1,4,6,30\n\n2,5,3,40\n\n,25,35\n",
        "4,6,30\n5,3,40\n25,35,?\n",
        "From,X,Y,Supply\n,-,-,-\nA,4,6,30\nB,5,3,40\nDemand,25,35\n",
        "Depots,1,2,Zásoba\n1,4,6,30\n2,5,3,40\nDemand,25,35\n",
        ",X,Y,,Supply\nA,4,6,<=,30\nSupply Depot,5,3,<=,40\n,=,=\nDemand,25,35\n",
        "Market,Shop,Supply\n4,6,30\n5,3,40\n25,35,60\n",
        "SD,4,6,30\nNY,5,3,40\n,25,35\n",
        "cost,1,2,Zásoba\nSD,4,6,30\nNY,5,3,40\nPoptávka,25,35\n",
        "Mill  4  6  30\nPort  5  3  40\n      25 35\n",
        "Source,Market,Shop,Zásoba\nA,4,6,30\nB,5,3,40\nPoptávka,25,35,60\n",
        ",Supply,X,Y\nDemand,,25,35\nSD,30,4,6\nNY,40,5,3\n",
        ",A,B,b_j\nX,4,5,25\nY,6,3,35\na_i,30,40\n",
        "Source,,1,2\n,,25,35\n1,30,4,6\n2,40,5,3\n",
        "N,O,\n4,6,30\n5,3,40\n25,35,\n",
        "Plant,4,6,30\nStore,5,3,40\nRequired,25,35\n",
        "Plant,1,2,\nA,4,6,30\nB,5,3,40\nDemand,25,35\n",
        ",,1,2\n,,25,35\nA,30,4,6\nB,40,5,3\n",
        "Demand,,25,35\nA,30,4,6\nB,40,5,3\n",
        "Demand  25  35\nA  30  4  6\nB  40  5  3\n",
        "Supply  X  Y\n25  35\n30  4  6\n40  5  3\n",
        "1,2,Zásoba\n4,6,30\n5,3,40\n25,35\n",
        ",X,Y,Zásoba\nA,4,6,30\nStock Yard,5,3,40\nPoptávka,25,35\n",
        "cost,X,Supply Depot\nA,4,6\nB,5,3\n\nsupply,30,40\ndemand,25,35\n",
    ],
)
def test_names_and_blanks_that_could_mislead(content):
    assert unnamed(tplib.read(content)) == tplib.MinCost([[4, 6], [5, 3]], [30, 40], [25, 35])


@pytest.mark.parametrize(
    ("content", "cost"),
    [
        ("Cost,X,Supply\n1,12,24\n2,11,24\nPoptávka,45\n", [[12], [11]]),
        (",X,Supply\nA,1,60\nTotal,57\nAnswer,435\n", [[1]]),
        (";S1\n101;2;12\n205;1;13\n;20\n", [[2], [1]]),
        ("Cost,X,Supply\n101,1,31\nTotal demand,28\n", [[1]]),
        ("Shop 1 Shop 2 Supply\nMill 1 7 12 88\nDemand 41 44\n", [[7, 12]]),
        (",Supply,X\nDemand,,20\nA,16,11\nB,9,M\n", [[11], [np.inf]]),
        ("Supply  X\nDemand  70\nA  40  21\nB  50  20\n", [[21], [20]]),
        ("From/To,X,Zásoba\n1,20,40\n2,15,30\nPoptávka,60\n", [[20], [15]]),
        (";Supply;1\nDemand;;30\nSD;50;6\nNY;20;17\n", [[6], [17]]),
        (",,X\n,,50\nA,30,6\nB,40,17\n", [[6], [17]]),
        ("Supply,X,Y,Z,W\n350,40,50,170,70\n350,16,15,7,24\n", [[16, 15, 7, 24]]),
        ("Supply,Market\n,20\n20,5\n30,22\n", [[5], [22]]),
    ],
)
def test_one_source_or_one_destination(content, cost):
    assert tplib.read(content).cost.tolist() == cost


@pytest.mark.parametrize("cell", ["6 km", "8 ± 2", "1:30", "six", "4-8", "2 million"])
@pytest.mark.parametrize("has_names", [True, False])
def test_the_right_cell_is_blamed(cell, has_names):
    rows = [*FULL[:2], [*FULL[2][:2], cell, *FULL[2][3:]], *FULL[3:]]
    where = "row 3, column 3" if has_names else "row 2, column 2"
    with pytest.raises(tplib.InputError, match=f"{where} holds '{cell}'"):
        tplib.read(text(rows if has_names else [row[1:] for row in rows[1:]]))


@pytest.mark.parametrize("spelt", ["R$ {}", "Rp{}", "₹{}", "{} zł", "{} km", "{}€/t", "USD {}", "{} руб."])
def test_currencies_and_units(spelt):
    rows = [
        FULL[0],
        *([row[0], *map(spelt.format, row[1:-1]), f"{row[-1]} t"] for row in FULL[1:-1]),
        FULL[-1],
    ]
    assert tplib.read(text(rows, ";")) == PROBLEM


def test_units_must_agree():
    with pytest.raises(tplib.InputError, match="'5 t'.*'400 kg'.*same unit"):
        tplib.read(",X,Supply\nA,1,5 t\nDemand,400 kg\n")


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("gbk", ("北京", "上海")),
        ("shift_jis", ("東京", "大阪")),
        ("shift_jis", ("さいたま", "工場A")),
        ("big5", ("台北", "高雄")),
    ],
)
def test_east_asian_code_pages(encoding, names):
    problem = named(table(2, 2)).replace(sources=names)
    assert tplib.read(io.BytesIO(text(tableau(problem)).encode(encoding))) == problem


def test_two_margins_give_a_range():
    low = [s - 5 for s in PROBLEM.supply.tolist()]
    for heads in (["Min supply", "Max supply"], ["Supply (min)", "Supply (max)"], ["Min", "Max"]):
        rows = [
            [*FULL[0][:-1], *heads],
            *([*row[:-1], a, row[-1]] for row, a in zip(FULL[1:], low)),
            FULL[-1],
        ]
        for content in (text(rows), text(turned(rows))):
            assert tplib.read(content, "TwoStageInterval").supply_range.T.tolist() == [
                low,
                PROBLEM.supply.tolist(),
            ]
        with pytest.raises(tplib.InputError, match="interval.*kind="):
            tplib.read(text(rows))


def test_means_with_their_spreads():
    problem = tplib.read(
        ",X,Y,Supply\nA,8 ± 2,5+/-0.5,9\nDemand,4,4\n", "RandomCost", preference=1, alpha=0.9
    )
    assert (problem.mean.tolist(), problem.sd.tolist()) == ([[8, 5]], [[2, 0.5]])


@pytest.mark.parametrize(
    "content",
    [
        "Eton Frome Supply\nPlant 1 4 6 30\nPlant 2 5 3 40\nDemand 25 35\n",
        "New York San Diego Supply\nSt. Louis 4 6 30\nBoston 5 3 40\nDemand 25 35\n",
        "| | X | Y | **Supply** |\n|:-|-:|-:|-:|\n| A | 4 | 6 | 30 |\n| B | 5 | 3 | 40 |\n| **Demand** | 25 | 35 | |\n",
        "Supply nodes:\nA: 30\nB: 40\n\nDemand nodes:\nX: 25\nY: 35\n\nCost matrix:\n4 6\n5 3\n",
        "Supply: 30 40\nDemand: 25 35\nCosts:\n4 6\n5 3\n",
        "supply,demand,c1,c2\n30,25,4,6\n40,35,5,3\n",
        "From,X,Y,Supply,Demand\nA,4,6,30,25\nB,5,3,40,35\n",
    ],
)
def test_text_from_elsewhere(content):
    assert unnamed(tplib.read(content)) == tplib.MinCost([[4, 6], [5, 3]], [30, 40], [25, 35])


@pytest.mark.parametrize(
    ("content", "language"),
    [
        ("\\begin{tabular}{lcc}\nA & 4 & 30 \\\\\n\\end{tabular}\n", "LaTeX"),
        ('{\n"cost": [[4]], "supply": [5], "demand": [5]}', "JSON"),
        ("set I := A B;\nparam supply := A 5 B 6;\n", "AMPL"),
    ],
)
def test_other_languages_are_named(content, language):
    with pytest.raises(tplib.InputError, match=language):
        tplib.read(content)


def test_sheets_that_are_not_looked_at():
    def hide(book):
        book["Old"].sheet_state = "hidden"
        book["Data"]["XFD900000"].fill = PatternFill("solid", fgColor="FFFF00")

    other = named(table(2, 2))
    report = [
        ["Microsoft Excel 16.0 Sensitivity Report"],
        ["Cell", "Name", "Final", "Cost"],
        ["$B$9", "A X", 4, 5],
    ]
    sheets = {"Old": tableau(other), "Sensitivity Report 1": report, "Data": FULL}
    assert tplib.read(workbook(hide, **sheets)) == PROBLEM
    assert tplib.read(workbook(hide, **sheets), sheet="Old") == other


def test_fields_on_sheets_of_any_name():
    plants = [
        ["Plant", "Region", "Capacity"],
        *([a, "North", s] for a, s in zip(PROBLEM.sources, PROBLEM.supply.tolist())),
    ]
    stores = [
        ["Store", "Demand (t)"],
        *map(list, zip(PROBLEM.destinations[::-1], PROBLEM.demand.tolist()[::-1])),
    ]
    costs = [row[:-1] for row in FULL[:-1]]
    for rates in (costs, turned(costs)):
        assert tplib.read(workbook(Plants=plants, Stores=stores, Rates=rates)) == PROBLEM


@pytest.mark.parametrize("save", [ods, lambda rows: workbook(Data=rows)])
def test_formulas_without_values_do_not_vanish(save):
    assert tplib.read(save(FULL)) == PROBLEM
    assert tplib.read(save([*FULL, ["Total", *["=1+1"] * 4]])) == PROBLEM
    with pytest.raises(tplib.InputError, match="row 3, column . holds a formula that was never calculated"):
        tplib.read(save([*FULL[:2], ["=1+1"] * 6, *FULL[3:]]))


def test_pointing_reads_any_sheet():
    rows = [[1, 2, 3, 4, 5, 6, 7], *([7, *row, 9] for row in tableau(PROBLEM, "", "Ware", "Wunsch")), [9] * 7]
    cells = {"cost": "C3:F5", "supply": "G3:G5", "demand": "$C$6:$F$6"}
    assert tplib.read(text(rows), **cells) == PROBLEM
    assert tplib.read(text(rows), "Bottleneck", **cells).time.tolist() == PROBLEM.cost.tolist()
    assert tplib.read(text(rows), **cells, destinations="A1:D1").destinations == ("1", "2", "3", "4")
    assert type(tplib.read(text(rows), profit=cells.pop("cost"), **cells)) is tplib.MaxProfit


def test_pointing_at_one_of_two_tables_takes_its_margins():
    other = named(table(3, 4, 1))
    assert tplib.read(text([*FULL, [], *tableau(other)]), cost="B8:E10") == other
    assert tplib.read(workbook(**{"Week 1": FULL, "Week 2": tableau(other)}), cost="'Week 2'!B2:E4") == other


def test_pointed_lists_are_matched_by_the_names_beside_them():
    rows = [
        *(row[:-1] for row in FULL[:-1]),
        *map(list, zip(PROBLEM.sources[::-1], PROBLEM.supply.tolist()[::-1])),
    ]
    assert tplib.read(text(rows), cost="B2:E4", supply="B5:B7", demand=PROBLEM.demand) == PROBLEM


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        ({"cost": "B2-E4"}, "not a range of cells"),
        ({"cost": "X20:Y30"}, "are blank"),
        ({"cost": "Other!B2:E4"}, "no sheet 'Other'"),
        ({"cost": "A2:E4"}, "row 2, column 1 holds 'Alder'"),
        ({"supply": "F2:F3"}, "F2:F3 is for 2 sources, not 3"),
        ({"supply": "B2:E4"}, "one row or one column"),
    ],
)
def test_bad_pointing(cells, message):
    with pytest.raises(tplib.InputError, match=message):
        tplib.read(text(FULL), **cells)


def test_a_list_of_routes_is_not_told_to_add_a_row():
    with pytest.raises(tplib.InputError, match="Add the columns Supply and Demand"):
        tplib.read("From,To,Cost\nA,X,4\nA,Y,6\nB,X,5\nB,Y,3\n")


def test_a_workbook_is_not_told_to_name_a_separator():
    with pytest.raises(tplib.InputError, match="no table of numbers.$"):
        tplib.read(workbook(Data=[["Nothing", "here"]]))


def test_too_many_routes_are_refused_before_any_cell_is_made(monkeypatch):
    monkeypatch.setattr(tplib.tables.sheets, "Worksheet", None)
    with pytest.raises(tplib.InputError, match="10 million"):
        tplib.read(("1," * 3200 + "1\n") * 3201)


@pytest.mark.parametrize(
    ("cell", "value"), [("9" * 25, 1e25), ("-3", -3), ("2,5", 2.5), ("M", np.inf), ("1e3", 1000)]
)
def test_long_rows_are_read_like_short_ones(cell, value):
    rows = tableau(table(2, 40))
    rows[1][20] = cell
    assert tplib.read(text(rows, ";")).cost[0, 19] == value
    rows[1][20] = "1-2"
    with pytest.raises(tplib.InputError, match="row 2, column 21 holds '1-2'"):
        tplib.read(text(rows, ";"))
