"""Other forms of the rarer layouts, each with the same problem in it."""

import io
import warnings
from datetime import timedelta

import openpyxl
import pytest

import tplib
from tests.tables.sheets import ods

COST, SUPPLY, DEMAND = [[7, 3, 9], [4, 8, 6]], [45, 60], [30, 40, 35]
FORMS = {
    "lists under the kind of point": ",Al,Bo\nDale,7,4\nEsk,3,8\nFell,9,6\n\nMine,Tonnes\nAl,45\nBo,60\n\n"
    "Town,Wants\nDale,30\nEsk,40\nFell,35",
    "supply in the corner": "Dale Esk Fell\nCapacity 30 40 35\n45 7 3 9\n60 4 8 6",
    "supply in the corner, with names": "Dale Esk Fell\nSupply 30 40 35\nAl 45 7 3 9\nBo 60 4 8 6",
    "a title with a colon": "Homework 2: coal\n45 60\n\n7 3 9\n4 8 6\n\n30 40 35",
    "numbered lists": "Available\n,1,2\n,45,60\n\nRequired\nSite,1,2,3\n,30,40,35\n\nCosts\n7,3,9\n4,8,6",
    "brackets after a unit": "Supply (t): [45, 60]\nDemand (t): [30, 40, 35]\n\nDale Esk Fell\nAl 7 3 9\nBo 4 8 6",
    "lists straight over a matrix": "Supply = (45, 60)\nDemand = (30, 40, 35)\n7 3 9\n4 8 6",
    "amounts in names": "W1 [30] W2 [40] W3 [35]\nPlant 1 (supply 45) 7 3 9\nPlant 2 (supply 60) 4 8 6",
    "a book's symbols, turned": ",Al,Bo,bj\nDale,7,4,30\nEsk,3,8,40\nFell,9,6,35\nai,45,60",
    "a book's symbols, demands above": ",Dale,Esk,Fell,ai\nbj,30,40,35\nAl,7,3,9,45\nBo,4,8,6,60",
    "signs": "Dale Esk Fell Supply\nAl 7 3 9 <= 45\nBo 4 8 6 <= 60\n>= >= >=\nDemand 30 40 35",
    "a row of signs": "Dale Esk Fell Supply\nAl 7 3 9 45\nBo 4 8 6 60\n= = =\nDemand 30 40 35",
}


def workbook(rows, number_format="General"):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    for row in book.active["B2:D3"]:
        for cell in row:
            cell.number_format = number_format
    book.save(file)
    return io.BytesIO(file.getvalue())


def data(source):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        return [values.tolist() for values in tplib.read(source).data().values()]


@pytest.mark.parametrize("form", FORMS)
def test_each_form_is_read_without_a_doubt(form):
    assert data(FORMS[form]) == [COST, SUPPLY, DEMAND]


def test_a_workbook_may_hold_bracketed_lists():
    rows = [*COST, [], ["Supply: [45, 60]"], ["Demand", "(30; 40; 35)"]]
    assert data(workbook(rows)) == [COST, SUPPLY, DEMAND]


def test_a_format_of_hours_that_no_cell_has_leaves_the_times_in_seconds():
    times = [[timedelta(seconds=cost) for cost in row] for row in COST]
    rows = [["", "Dale", "Esk", "Fell", "Supply"], ["Al", *times[0], 45], ["Bo", *times[1], 60]]
    assert data(workbook([*rows, ["Demand", *DEMAND]], "mm:ss.0")) == [COST, SUPPLY, DEMAND]


def test_lists_with_nothing_to_tell_them_apart_are_in_doubt():
    with pytest.warns(UserWarning, match="head the lists Supply and Demand"):
        tplib.read(FORMS["lists under the kind of point"].replace("Mine", "Place"))


def test_years_in_names_are_no_margin():
    with pytest.raises(tplib.InputError, match="no demand"):
        tplib.read(",Leeds (2019),York (2021),Supply\nAl,7,3,45\nBo,4,8,60")
    with pytest.warns(UserWarning, match="taken from the names"):
        tplib.read(",Leeds (2019),York (2021)\nAl (1999),7,3\nBo (2004),4,8")


def test_an_ambiguous_table_offers_the_reading_that_balances():
    with pytest.raises(tplib.InputError, match="vectors-around"):
        tplib.read("80,100,75\n29,58,41,50\n32,51,30,39\n32,30,41,54\n105,55,30,65")


def test_a_size_line_does_not_hide_that_the_last_row_balances_better():
    with pytest.warns(UserWarning, match="layout=.vectors-around"):
        tplib.read("2 2\n50 40\n60 1\n29 37\n35 40")


def test_a_mark_after_a_roman_numeral_makes_no_new_point():
    with pytest.raises(tplib.InputError, match="meant to be"):
        tplib.read("From,To,Cost,Supply,Demand\nA,I,1,9,4\nA,II*,2,9,5\nB,I,3,9,4\nB,II,4,9,5")


def test_gains_are_maximised():
    assert isinstance(
        tplib.read("Net gain,Ash,Elm,Supply\nAl,7,3,45\nBo,4,8,60\nDemand,30,40"), tplib.MaxProfit
    )


def test_an_ods_file_may_hold_times_of_over_a_day():
    cell = '<table:table-cell office:value-type="time" office:time-value="PT{}H30M00S"/>'
    times = [cell.format(hours).encode() for hours in ("02", "25")]
    rows = [["", "Dale", "Esk", "Supply"], ["Al", *times, 45], ["Demand", 30, 10]]
    assert data(ods(rows))[0] == [[2.5, 25.5]]


def test_bracketed_lists_may_end_in_carriage_returns():
    assert data(FORMS["brackets after a unit"].replace("\n", "\r")) == [COST, SUPPLY, DEMAND]


def test_one_small_supply_does_not_hide_the_corner():
    assert data("Dale Esk Fell\nSupply 30 40 35\nAl 5 7 3 9\nBo 100 4 8 6") == [COST, [5, 100], DEMAND]


@pytest.mark.parametrize(
    "content",
    [
        "Capacity\nAlpha,20\nBeta,35\n\nDemand\nX,12\nY,7\n\n,X,Y\nAlpha,3,5\nBeta,2,4",
        "Supply\n,Alpha,Elm\n,20,35\n\nDemand\n,X,Y\n,12,7\n\nCosts\n,X,Y\nAlpha,3,5\nElm,2,4",
        "From,To,Km,Tonnes\nA,X,1,9\nA,Y,2,9",
    ],
)
def test_a_refusal_of_the_blocks_offers_pointing(content):
    with pytest.raises(tplib.InputError, match="point at the cells"):
        tplib.read(content)
