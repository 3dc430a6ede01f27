"""Every layout, at several sizes and in several spellings, gives the problem that was written down."""

import io
import zipfile

import numpy as np
import pytest

import tplib
from tests.tables.sheets import named, table, text, typed_sheets, unnamed, workbook


def layouts(problem):
    (m, n), cost = problem.shape, problem.cost.astype(int).tolist()
    supply, demand = problem.supply.tolist(), problem.demand.tolist()
    mills, shops = [f"Mill {i + 1}" for i in range(m)], [f"Shop {j + 1}" for j in range(n)]
    last, first = [[*row, s] for row, s in zip(cost, supply)], [[s, *row] for row, s in zip(cost, supply)]
    with_names = [[name, *row] for name, row in zip(mills, last)]
    labelled = [["", *shops, "Supply"], *with_names, ["Demand", *demand]]
    return {
        "labelled": labelled,
        "title and note": [["Exercise 4"], [], *labelled, [], ["Costs are per tonne"]],
        "no corner": [[*shops, "CAPACITY"], *with_names, ["required", *demand, 0]],
        "unknown words": [["\\", *shops, "Nabídka"], *with_names, ["Poptávka", *demand, sum(supply)]],
        "no margin words": [["", *shops], *with_names, ["", *demand]],
        "cost in the corner": [["Cost", *shops, "Supply (t)"], *labelled[1:]],
        "two header rows": [["", "Destinations"], *labelled],
        "merged headings": [
            ["", "", "To"],
            ["", *labelled[0]],
            ["From", *with_names[0]],
            *(["", *row] for row in labelled[2:]),
        ],
        "remarks": [
            ["Week 3", 2024],
            [*labelled[0], "Notes"],
            [*with_names[0], "checked"],
            *labelled[2:],
            *[["Optimal cost", 250]] * (n > 1),
        ],
        "capacity below": [["", *shops, "Production"], *with_names, ["Warehouse capacity", *demand]],
        "named margins first": [
            ["", "Supply", *shops],
            ["Demand", "", *demand],
            *([name, *row] for name, row in zip(mills, first)),
        ],
        "numbered blocks": [
            ["cost", *range(1, n + 1)],
            *([i + 1, *row] for i, row in enumerate(cost)),
            ["supply", "value"],
            *([i + 1, supply[i]] for i in range(m)[::-1]),
            ["demand", "value"],
            *([j + 1, demand[j]] for j in range(n)[::-1]),
        ],
        "indented": [["", "", *row] for row in labelled],
        "transposed": [list(line) for line in zip(*labelled[:-1], [*labelled[-1], ""])],
        "numbers as names": [
            ["Depots", *range(1, n + 1), "Supply"],
            *([i + 1, *row] for i, row in enumerate(last)),
            ["Demand", *demand, sum(demand)],
        ],
        "names like margins": [
            ["", *(f"Demand {j}" for j in range(n)), "Supply"],
            *([f"Supply {i}", *row] for i, row in enumerate(last)),
            ["Demand", *demand],
        ],
        "margins first": [["", *demand], *first],
        "margins first, no corner": [demand, *first],
        "margins last": [*last, demand],
        "total in the corner": [[*row, "", ""] for row in (*last, [*demand, sum(demand)])],
        "margins outside names": [
            ["", "", *demand],
            ["", "", *shops],
            *([s, name, *row] for s, name, row in zip(supply, mills, cost)),
        ],
        "list": [
            ["Source", "Destination", "Cost", "Supply", "Demand"],
            *([mills[i], shops[j], cost[i][j], supply[i], demand[j]] for i, j in np.ndindex(m, n)),
        ],
        "list, reordered": [
            ["demand", "to", "from", "price", "capacity"],
            *([demand[j], shops[j], mills[i], cost[i][j], supply[i]] for i, j in np.ndindex(m, n)),
        ],
        "blocks": [supply, [], demand, [], *cost],
        "size, tableau": [[m, n], *last, demand],
        "size, vectors": [[m, n], supply, demand, *cost],
        "titled rows": [["Cost"], *cost, ["Supply", *supply], ["Demand", *demand]],
        "titles above": [["supply"], supply, ["demand"], demand, ["cost"], *cost],
        "titled lists": [
            ["cost", *shops],
            *([name, *row] for name, row in zip(mills, cost)),
            ["Source", "Supply"],
            *map(list, zip(mills[::-1], supply[::-1])),
            ["demand", *shops[::-1]],
            ["", *demand[::-1]],
        ],
    }


LAYOUTS = layouts(table(3, 4))


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize(
    "shape", [(1, 3), (3, 1), (2, 2), (2, 3), (3, 2), (3, 3), (3, 4), (4, 3), (12, 9)], ids=str
)
@pytest.mark.filterwarnings("ignore:.*in the corner suggests")
def test_layouts(layout, shape):
    problem = table(*shape)
    rows = layouts(problem)[layout]
    for source in (*(text(rows, separator) for separator in (",", ";", "\t", ", ")), workbook(Data=rows)):
        assert unnamed(tplib.read(source)) == problem


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_typo_anywhere_is_never_read_silently(layout):
    rows = LAYOUTS[layout]
    for i, row in enumerate(rows):
        for j in (j for j, cell in enumerate(row) if isinstance(cell, int)):
            broken = [*rows[:i], [*row[:j], "1O", *row[j + 1 :]], *rows[i + 1 :]]
            try:
                assert unnamed(tplib.read(text(broken))) == table(3, 4), (i, j)  # it was a name or the corner
            except tplib.InputError:
                continue


@pytest.mark.parametrize("layout", ["labelled", "no corner", "cost in the corner"])
@pytest.mark.parametrize("gap", [" ", "   "])
def test_columns_set_apart_by_spaces(layout, gap):
    rows = [[str(cell).replace(" ", "_" if gap == " " else " ") for cell in row] for row in LAYOUTS[layout]]
    problem = tplib.read(text(rows, gap))
    assert unnamed(problem) == table(3, 4) and problem.destinations[0].replace("_", " ") == "Shop 1"


@pytest.mark.parametrize(
    ("encoding", "name", "word"),
    [
        ("utf-8-sig", "北京", "Supply"),
        ("utf-16", "北京", "Supply"),
        ("utf-16-le", "Ünï", "Supply"),
        ("cp1252", "Almacén", "Oferta"),
        ("cp1251", "Склад", "Запасы"),
    ],
)
def test_encodings(encoding, name, word):
    assert tplib.read(io.BytesIO(f";X1;{word}\r\n{name};1;5\r\nDemand;4".encode(encoding))).sources == (name,)


@pytest.mark.parametrize(
    ("separator", "cost", "supply"),
    [
        (";", "7,5", "1.200"),
        (",", "7.5", '"1,200"'),
        ("\t", "7.5", "1,200"),
        (";", "7,50 €", "1\u00a0200"),
        (" ", "7,5", "1200"),
    ],
)
def test_number_spellings(separator, cost, supply):
    problem = tplib.read(text([[".", "A", "Supply"], ["P", cost, supply], ["Demand", 4]], separator))
    assert (problem.cost[0, 0], problem.supply[0]) == (7.5, 1200)


@pytest.mark.parametrize("mark", ["M", "-", "--", "x", ".", "NA", "inf"])
def test_closed_routes(mark):
    for rows in (
        [["", "A", "B", "Supply"], ["P", mark, mark, 5], ["Q", 2, mark, 5], ["Demand", 4, 0]],
        [[mark, mark, 5], [2, mark, 5], [4, 0]],
    ):
        assert np.isinf(tplib.read(text(rows)).cost).tolist() == [[True, True], [False, True]]


@pytest.mark.parametrize(
    ("content", "message", "settled_by"),
    [
        (";A;Supply\nP;7;1.200\nDemand;4\n", "1.200 is ambiguous.*decimal=", {"decimal": ","}),
        ("7,3,9\n4,8,6\n", "pass supply= and demand=", {"supply": [5, 5], "demand": [1, 1, 1]}),
        ("0,30,90\n40,1,60\n80,60,0\n", "name the layout", {"layout": "margins-last"}),
        (",A,B,Supply\nP,7,3,5\nQ,1,1,5\n", "has no demand", {"demand": [2, 2]}),
        (",A,B\nP,7,3\nQ,1,1\nDemand,2,2\n", "has no supply", {"supply": [5, 5]}),
    ],
)
def test_what_a_file_leaves_open_is_asked_for(content, message, settled_by):
    with pytest.raises(tplib.InputError, match=message):
        tplib.read(content)
    assert tplib.read(content, **settled_by).solve().point[0] >= 0


def test_bad_cells_are_named_by_sheet_row_and_column():
    rows = [["", "A", "B", "Supply"], ["P", 7, "1O", 35], ["Demand", 5, 5]]
    with pytest.raises(tplib.InputError, match="sheet 'Week 2', row 2, column 3 holds '1O'"):
        tplib.read(workbook(**{"Week 2": rows}))
    with pytest.raises(tplib.InputError, match="row 3, column 4 gives the supply of A as 26.* 20"):
        tplib.read("From,To,Cost,Supply,Demand\nA,X,3,20,5\nA,Y,5,26,5\n")
    with pytest.raises(tplib.InputError, match="row 2, column 2 is blank"):
        tplib.read(",A,B,Supply\nP,,3,5\nDemand,1,1\n")


def test_sheets_are_matched_by_their_labels():
    book = workbook(
        Mean=[["", "X", "Y"], ["A", 1, 2], ["B", 3, 4]],
        SD=[["", "y", "x"], ["b", 0.4, 0.3], ["a", 0.2, 0.1]],
        **{
            "Supply range": [["", "low", "high"], ["B", 3, 4], ["A", 1, 2]],
            "demand_range": [["Y", "2–3"], ["X", "0-1"]],
        },
    )
    expected = tplib.FlexibleQuantities(
        [[1, 2], [3, 4]], [[0.1, 0.2], [0.3, 0.4]], [(1, 2), (3, 4)], [(0, 1), (2, 3)], 0.9
    )
    assert unnamed(tplib.read(book, tplib.FlexibleQuantities, alpha=0.9)) == expected


def test_intervals_in_the_margins():
    problem = tplib.read(",X,Y,Supply\nA,1,2,3-9\nB,3,4,5\nDemand,4,4\n", "TwoStageInterval")
    assert problem.supply_range.tolist() == [[3, 9], [5, 5]]


def test_two_tables_in_a_workbook_need_a_choice():
    sheets = {"One": LAYOUTS["labelled"], "Two": layouts(table(2, 2))["labelled"]}
    with pytest.raises(tplib.InputError, match="sheet="):
        tplib.read(workbook(**sheets))
    assert tplib.read(workbook(**sheets), sheet="Two").shape == (2, 2)


def test_size_limits(tmp_path, monkeypatch):
    with (tmp_path / "large.csv").open("wb") as file:
        file.truncate(50_000_001)
    with pytest.raises(tplib.InputError, match="limit is 50 MB"):
        tplib.read(tmp_path / "large.csv")
    monkeypatch.setattr(tplib.tables.workbooks, "MAX_UNPACKED", 1000)
    with pytest.raises(tplib.InputError, match="500 MB"):
        tplib.read(workbook(Data=LAYOUTS["labelled"]))


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.filterwarnings("ignore:Read as")
def test_mangled_files_give_a_problem_or_an_input_error(seed):
    rng = np.random.default_rng(seed)
    pieces = [
        ",",
        ",,",
        "\n",
        '"',
        "M",
        "supply",
        "\nalpha",
        "\ncost\n",
        "1-2",
        "9e999",
        " ",
        "tplib",
        "'",
        "\nsolution",
    ]
    for rows in [*LAYOUTS.values(), *typed_sheets(named(table(2, 3))).values()]:
        for _ in range(6):
            content = text(rows)
            for place in rng.integers(0, len(content), 3):
                content = content[:place] + rng.choice(pieces) + content[place + rng.choice([0, 1, 5, 40]) :]
            try:
                assert isinstance(tplib.read(content + "\n"), tplib.MinCost), content
            except tplib.InputError as error:
                assert str(error)


def test_files_that_are_not_tables(tmp_path):
    with zipfile.ZipFile(tmp_path / "other.xlsx", "w") as archive:
        archive.writestr("a.txt", "a")
    (tmp_path / "empty.csv").touch()
    for name, message in [
        ("other.xlsx", "not a readable xlsx"),
        ("empty.csv", "is empty"),
        ("absent.csv", "Cannot read"),
        ("", "Cannot read"),
    ]:
        with pytest.raises(tplib.InputError, match=message):
            tplib.read(tmp_path / name)


def test_numbered_blocks_are_matched_by_their_numbers():
    blocks = "mean,1,2\n1,3,7\n2,6,5\n\nsd,2,1\n2,4,3\n1,2,1\n"
    problem = tplib.read(blocks, "RandomCost", preference=1, alpha=0.9, supply=5, demand=5)
    assert problem.sd.tolist() == [[1, 2], [3, 4]]


@pytest.mark.parametrize("shape", [(2, 2), (2, 3), (3, 3), (3, 4), (4, 4)])
@pytest.mark.filterwarnings("error")
def test_a_table_of_costs_alone_is_not_silently_taken_for_more(shape):
    rng = np.random.default_rng(0)
    for _ in range(300):
        with pytest.raises((tplib.InputError, UserWarning)):
            tplib.read(text(rng.integers(0, rng.choice([10, 30]), shape).tolist()))


@pytest.mark.filterwarnings("error")
def test_a_corner_that_may_be_a_cost_is_pointed_out_and_can_be_settled():
    content = "14,9,12\n20,16,13\n10,15,25\n"
    with pytest.warns(UserWarning, match="only the 25 in the corner.*layout='margins-last'"):
        assert tplib.read(content).shape == (2, 2)
    assert "only the 25 in the corner" in tplib.tables.describe(content)
    assert tplib.read(content, layout="margins-last").shape == (2, 2)
    assert tplib.read(content, supply=[1, 1, 1], demand=[1, 1, 1]).shape == (3, 3)
    assert tplib.read(text(LAYOUTS["total in the corner"])).shape == (3, 4)


def test_costs_that_start_like_a_size_line():
    content = "2,1\n4,30\n5,20\n45,50\n"
    assert "starts with its size, 2 × 1" in tplib.tables.describe(content)
    assert tplib.read(content, supply=[5] * 4, demand=[5] * 2).cost[0].tolist() == [2, 1]


def test_a_lone_destination_is_no_title():
    assert tplib.read(",Shop\nMill 1,1,2\nMill 2,8,9\n,8\n").destinations == ("Shop",)


def test_a_corner_total_at_both_ends_is_not_guessed():
    with pytest.raises(tplib.InputError, match="layout"):
        tplib.read("27,15,9,3\n13,25,11,7\n8,27,12,7\n4,6,7,17\n")


def test_a_name_that_looks_like_a_closed_route():
    for gap in " ,\t":
        assert tplib.read(
            text([["X", "Y", "Supply"], ["A", 4, 6, 30], ["Demand", 5, 5]], gap)
        ).destinations == ("X", "Y")


def test_a_title_with_a_number_above_spaced_columns():
    for rest in ("L Y Supply\nA 4 6 30\nB 5 3 40\nDemand 25 35\n", "\n4 6 30\n5 3 40\n25 35\n"):
        assert tplib.read("Exercise 4\n" + rest).solve().point == (205,)


def test_a_list_of_routes_ignores_case_and_spacing_in_names():
    problem = tplib.read("From,To,Cost,Supply,Demand\nMill 1,X,4,30,5\nmill\u00a01,Y,6,30,5\n")
    assert problem.sources == ("Mill 1",)


def test_a_misspelt_name_in_a_list_does_not_become_a_new_point():
    misspelt = text(LAYOUTS["list"]).replace("Mill 2,Shop 3", "Mill 2,Shpo 3")
    with pytest.raises(tplib.InputError, match="row 8, column 2 has the only 'Shpo 3'.*'Shop 3'"):
        tplib.read(misspelt)


def test_labels_match_however_their_accents_are_encoded():
    assert tplib.read("cost,X\nAlmac\u00e9n,1\nsupply,value\nAlmace\u0301n,5\ndemand,3\n").solve().point == (
        3,
    )
