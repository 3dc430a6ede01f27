"""Tables that are easy to misread are read rightly, refused or warned of: never misread in silence."""

import numpy as np
import pytest
from openpyxl.workbook.defined_name import DefinedName

import tplib
from tests.tables.sheets import named, ods, table, tableau, text, turned, unnamed, workbook
from tplib.tables import describe

pytestmark = pytest.mark.filterwarnings("error")
PROBLEM, SQUARE = named(table(3, 4)), named(table(3, 3))
FULL = tableau(PROBLEM)
ROUTES = "From,To,Cost,Supply,Demand\n{},X,2,30,25\n{},Y,3,30,25\nPort,X,8,40,25\nPort,Y,9,40,25\n"


@pytest.mark.parametrize(
    ("objective", "model"), [({}, tplib.MinCost), ({"solver_opt": "Data!$B$9"}, tplib.MaxProfit)]
)
def test_solver_maximises_only_once_it_has_a_model(objective, model):
    def settings(book):
        for name, value in ({"solver_typ": "1"} | objective).items():
            book["Data"].defined_names[name] = DefinedName(name, attr_text=value)

    assert type(tplib.read(workbook(settings, Data=FULL))) is model


def test_pointing_at_profits_maximises_them():
    content = text([["Unit profit (May)"], *FULL, [], ["Unit cost"], *FULL])
    assert type(tplib.read(content, cost="B3:E5")) is tplib.MaxProfit
    assert type(tplib.read(content, cost="B10:E12")) is tplib.MinCost
    with pytest.warns(UserWarning, match="speaks of profit, but MinCost minimises"):
        tplib.read(content, "MinCost", cost="B3:E5")


def test_a_range_that_holds_used_cells_is_not_called_unused():
    content = "Depot,X,Y,May,June\nA,6,4,55,40\nB,5,2,20,35\nCrates,30,25,1,1\n"
    assert "Not used: part of D2:E4" in tplib.tables.describe(
        content, cost="B2:C3", supply="E2:E3", demand="B4:C4"
    )


def test_pointing_finds_the_sources_across_the_top():
    costs = turned([row[:-1] for row in tableau(SQUARE)[:-1]])
    lists = [*zip(SQUARE.sources[::-1], SQUARE.supply[::-1]), [], *zip(SQUARE.destinations, SQUARE.demand)]
    assert tplib.read(text([*costs, [], *lists]), cost="B2:D4", supply="B6:B8", demand="B10:B12") == SQUARE
    bare = text(row[1:] for row in turned(tableau(SQUARE))[1:])
    assert tplib.read(bare, cost="A1:C3", supply="A4:C4", demand="D1:D3") == unnamed(SQUARE)


def test_pointed_lists_under_the_columns_do_not_turn_the_table():
    rows = [*(row[:-1] for row in tableau(SQUARE)[:-1]), ["a", *SQUARE.supply], ["b", *SQUARE.demand]]
    assert tplib.read(text(rows), cost="B2:D4", supply="B5:D5", demand="B6:D6") == SQUARE
    assert tplib.read(text(rows), cost="B2:D4", supply="B5:D5", demand=SQUARE.demand) == SQUARE


def test_a_pointed_row_may_stand_one_column_off_the_names():
    problem = tplib.read("Cost,X,Y\nA,4,6\nB,5,3\n25,35\n", cost="B2:C3", supply=[30, 40], demand="A4:B4")
    assert problem.demand.tolist() == [25, 35]


def test_a_pointed_list_in_another_order_with_a_misspelt_name_is_refused():
    with pytest.raises(tplib.InputError, match="'Mil' is not among"):
        tplib.read(",X\nMill,1\nPort,2\n\nPort,5\nMil,6\n", cost="B2:B3", supply="B5:B6", demand=[4])


@pytest.mark.parametrize("problem", [PROBLEM, SQUARE])
@pytest.mark.parametrize("given", [{}, {"layout": "margins-first"}])
def test_supply_in_the_corner_heads_its_column(problem, given):
    rows = [
        ["", *problem.destinations],
        ["Supply", *problem.demand],
        *np.c_[problem.supply, problem.cost.astype(int)],
    ]
    for content in (rows, rows[1:], [[name, *row] for name, row in zip(["", "", *problem.sources], rows)]):
        assert unnamed(tplib.read(text(content), **given)) == unnamed(problem)


@pytest.mark.parametrize(
    "pair", [("Mill.", "Mill"), ("St. Ives", "St Ives"), ("Köln", "Koln"), ("A-1", "A1")]
)
def test_a_stop_or_an_accent_does_not_double_a_source(pair):
    with pytest.raises(tplib.InputError, match=f"'{pair[0]}'; is it meant to be '{pair[1]}'"):
        tplib.read(ROUTES.format(*pair))


def test_similar_names_are_pointed_out_unless_they_are_a_series():
    with pytest.warns(UserWarning, match="'Mil' and 'Mill' are taken as two places"):
        tplib.read(ROUTES.format("Mil", "Mill"))
    for pair in (("Mill 1", "Mill 2"), ("Mill A", "Mill B"), ("Mill I", "Mill II"), ("Leeds", "York")):
        assert tplib.read(ROUTES.format(*pair)).shape == (3, 2)


@pytest.mark.parametrize(
    "heading", ["Max flow", "Max shipped", "Route capacity", "Capacity", "UB", "Most that can be shipped"]
)
def test_a_column_of_route_limits_is_named(heading):
    with pytest.warns(UserWarning, match=f"'{heading}' is not used"):
        tplib.read(
            f"From,To,Cost,{heading},Supply,Demand\nA,X,2,12,30,5\nA,Y,3,13,30,5\nB,X,1,9,8,5\nB,Y,4,7,8,5\n"
        )


@pytest.mark.parametrize("shown", ["#N/A", "#DIV/0!", "Err:502"])
def test_a_failed_formula_in_an_ods_file_costs_nothing_else(shown):
    stored = 'table:formula="of:=NA()" office:value-type="float" office:value="0"'
    failed = f"<table:table-cell {stored}><text:p>{shown}</text:p></table:table-cell>"
    with pytest.raises(tplib.InputError, match=f"row 2, column 2 holds the error {shown}"):
        tplib.read(ods([FULL[0], [FULL[1][0], failed.encode(), *FULL[1][2:]], *FULL[2:]]))


def test_hidden_lines_are_pointed_out_if_they_are_read():
    def hide(book):
        book["Data"].row_dimensions[3].hidden = book["Data"].row_dimensions[9].hidden = True
        book["Data"].column_dimensions["C"].hidden = True

    with pytest.warns(UserWarning, match="hidden in row 3 and column C is read"):
        assert tplib.read(workbook(hide, Data=FULL)) == PROBLEM
    with pytest.warns(UserWarning, match="hidden in row 2 is read"):
        assert tplib.read(ods(FULL, hidden=[2])) == PROBLEM


def test_a_table_of_times_hints_at_the_bottleneck():
    content = text([["Time minimising"], *FULL])
    with pytest.warns(UserWarning, match="kind='Bottleneck'"):
        assert tplib.read(content) == PROBLEM
    assert tplib.read(content, "MinCost") == PROBLEM
    assert "Bottleneck" in describe(text(tableau(PROBLEM, "Time (h)")))


def test_a_word_among_clock_times_does_not_drop_their_column():
    with pytest.raises(tplib.InputError, match="row 4, column 2 holds 'tbc'"):
        tplib.read("Time,X,Y,Z,Supply\nA,0:50,4:10,2:35,40\nB,2:20,8:55,8:20,50\nDemand,tbc,17,30")


def test_a_pointed_row_that_alone_goes_on_is_in_doubt():
    sheet = "Cost,Mill,Port\nAsh,3,9{}\nElm,5,2{}\nOak,4,4{}\n\nMill,40\nPort,30\n\nAsh,9\nElm,8\nOak,7"
    ranges = {"cost": "B2:C4", "supply": "B6:B7", "demand": "B9:B11"}
    with pytest.warns(UserWarning, match="The 6 in row 3, column 4"):
        tplib.read(sheet.format("", ",6", ""), **ranges)
    assert tplib.read(sheet.format(",1", ",6", ",2"), **ranges).shape == (2, 3)


def test_a_size_line_does_not_hide_that_the_last_two_rows_balance_better():
    with pytest.warns(UserWarning, match="layout='vectors-last'"):
        tplib.read("3 3\n370 180 356\n176 210 57\n48 196 336\n80 70 210\n100 60 190")
