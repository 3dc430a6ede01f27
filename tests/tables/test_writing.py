"""What is saved comes back equal, and nothing is lost on the way."""

import os
from pathlib import Path

import numpy as np
import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import tplib
from tests import naive
from tplib.models import MODELS

each_format = pytest.mark.parametrize("suffix", [".csv", ".tsv", ".xlsx"])
NAMES = [
    "=SUM(A1)",
    "<b>Ünï",
    "$5 depot",
    "北京",
    "007",
    "M",
    "Supply",
    "'quoted",
    " padded ",
    "a,b;c",
    "two\nlines",
    "1-2",
    "low",
    "from",
    "1.200",
    "solution",
]
SAVED = Path(__file__).parent / "format-1"


@each_format
@pytest.mark.parametrize("name", MODELS)
def test_problems_and_results_come_back(name, suffix, tmp_path):
    path = tmp_path / f"saved{suffix}"
    for problem in (naive.awkward(MODELS[name], seed) for seed in range(8)):
        tplib.write(problem, path)
        assert tplib.read(path) == problem
    result = tplib.random_problem(name, 3, 4, 1).solve()
    tplib.write(result, path)
    back = tplib.read(path)
    assert type(back) is type(result)
    for old, new in zip(naive.plans_of(result), naive.plans_of(back), strict=True):
        assert (old.problem, old.point) == (new.problem, new.point) and np.array_equal(old.flow, new.flow)


@each_format
@pytest.mark.parametrize("name", ["MinCost", "TwoStageInterval", "UncertainCost"])
def test_names_stay_text(name, suffix, tmp_path):
    problem = tplib.random_problem(name, len(NAMES), len(NAMES), 0).replace(
        sources=NAMES, destinations=NAMES[::-1]
    )
    tplib.write(problem.solve(), path := tmp_path / f"names{suffix}")
    assert naive.plans_of(tplib.read(path))[0].problem == problem
    if suffix == ".xlsx":
        cells = [cell for sheet in openpyxl.load_workbook(path) for row in sheet.rows for cell in row]
        assert not any(cell.data_type == "f" for cell in cells) and "=SUM(A1)" in [
            cell.value for cell in cells
        ]
    else:
        assert "'=SUM(A1)" in path.read_text("utf-8-sig")


names = st.lists(
    st.text(st.characters(exclude_categories=["Cs"], exclude_characters="\0"), max_size=4).filter(str.strip),
    min_size=1,
    max_size=3,
    unique=True,
)


@settings(max_examples=150, derandomize=True, deadline=None, database=None)
@given(names, names, st.floats(0, 1e18), st.integers(0, 2**58))
def test_any_name_and_number_comes_back(tmp_path_factory, sources, destinations, cost, amount):
    m, n = len(sources), len(destinations)
    problem = tplib.MinCost(
        np.full((m, n), cost), [amount] * m, [cost] * n, sources=sources, destinations=destinations
    )
    for suffix in (".csv", ".xlsx")[: 1 + "".join(sources + destinations).isprintable()]:
        tplib.write(problem, path := tmp_path_factory.getbasetemp() / f"any{suffix}")
        assert tplib.read(path) == problem


def test_a_failed_write_leaves_the_old_file_whole(tmp_path, monkeypatch):
    def disk_full(_):
        raise OSError(28, "No space left on device")

    (path := tmp_path / "work.csv").write_text("precious")
    monkeypatch.setattr(os, "fsync", disk_full)
    with pytest.raises(tplib.InputError, match="No space left"):
        tplib.write(tplib.MinCost([[1]], [1], [1]), path)
    assert path.read_text() == "precious" and list(tmp_path.iterdir()) == [path]


@pytest.mark.parametrize("failing", ["os.stat", "openpyxl.worksheet._writer.create_temporary_file"])
def test_a_closed_folder_or_a_full_disk_is_named(failing, tmp_path, monkeypatch):
    def refuse(*_, **__):
        raise PermissionError(13, "Permission denied")

    with (
        monkeypatch.context() as patch,
        pytest.raises(tplib.InputError, match="Cannot write.*Permission denied"),
    ):
        patch.setattr(failing, refuse)
        tplib.write(tplib.MinCost([[1]], [1], [1]), tmp_path / "work.xlsx")


def test_whatever_is_saved_is_small_enough_to_read(tmp_path, monkeypatch):
    problem = tplib.random_problem("MinCost", 9, 9, 0)
    monkeypatch.setattr("tplib.tables.sheets.MAX_BYTES", 100)
    tplib.write(problem, tmp_path / "large.csv")
    assert tplib.read(tmp_path / "large.csv") == problem
    with pytest.raises(tplib.InputError, match="too large to read again"):
        tplib.write(problem, tmp_path / "large.xlsx")
    assert not (tmp_path / "large.xlsx").exists()


@pytest.mark.filterwarnings("error")
def test_an_untouched_file_draws_no_doubt(tmp_path):
    problem = tplib.MinCost([[1, 2], [3, 4]], [10, 10], [5, 20])
    tplib.write(problem, tmp_path / "short.csv")
    assert tplib.read(tmp_path / "short.csv") == problem


def test_a_newer_format_asks_for_an_upgrade():
    with pytest.raises(tplib.InputError, match="format 3.*Upgrade"):
        tplib.read("tplib,MinCost,format,3\ncost,A\nP,1\n")


@pytest.mark.parametrize("name", MODELS)
def test_stored_files_still_open(name):
    """These files are never regenerated: they stand for what users have stored."""
    data = {
        **dict.fromkeys(["cost", "time", "mean", "profit"], [[4, None, 0.1 + 0.2], [7, 2, 5]]),
        **dict.fromkeys(["sd", "cost_sd"], [[1, 1, 0], [0.5, 2, 1]]),
        "preference": [[0.5, 1, 0.9], [0.8, 0.7, 1]],
        "supply": [20, 15], "supply_sd": [1, 2], "supply_range": [(5, 20), (4, 15)],
        "demand": [6, 7, 8], "demand_sd": [1, 0, 1], "demand_range": [(4, 6), (7, 7), (5, 9)],
        "alpha": 0.9, "beta": [0.8, 0.9, 0.7],
    }  # fmt: skip
    problem = MODELS[name](
        **{field: data[field] for field in MODELS[name].kinds()}, sources=NAMES[:2], destinations=NAMES[2:5]
    )
    assert tplib.read(SAVED / f"{name}.csv") == problem
    for path in [*SAVED.glob(f"{name}-solved.*"), *SAVED.with_name("format-2").glob(f"{name}-solved.*")]:
        back, result = tplib.read(path), problem.solve()
        assert (type(back), repr(back)) == (type(result), repr(result))


def test_a_solution_is_refused_once_its_problem_has_been_edited(tmp_path):
    tplib.write(tplib.MinCost([[4]], [5], [5]).solve(), path := tmp_path / "plan.csv")
    path.write_text(path.read_text("utf-8").replace("S1,4", "S1,40"), "utf-8")
    with pytest.raises(tplib.InputError, match="no longer fits"):
        tplib.read(path)
    assert tplib.read(path, tplib.MinCost).solve().point == (200,)


def edited(result, old, new, tmp_path):
    tplib.write(result, path := tmp_path / "plan.csv")
    assert old in path.read_text("utf-8")
    path.write_text(path.read_text("utf-8").replace(old, new, 1), "utf-8")
    return path


@pytest.mark.parametrize(
    ("model", "table", "old", "new"),
    [
        (tplib.MinCost, [[4, 6], [5, 3]], "S2,5,3", "S2,0,3"),
        (tplib.MinCost, [[4, 6], [5, 3]], "S2,20", "S2,21"),
        (tplib.MinCost, [[4, 6], [None, 3]], "S2,M,3", "S2,0,3"),
        (
            tplib.MinCost,
            [[10**11 + 4, 10**11 + 6], [10**11 + 5, 10**11 + 3]],
            f"S2,{10**11 + 5}",
            f"S2,{10**11}",
        ),
        (tplib.MaxProfit, [[6, 4], [5, 7]], "S2,5,7", "S2,50,7"),
    ],
)
def test_prices_that_no_longer_prove_the_plan_are_left_out(model, table, old, new, tmp_path):
    plan = model(table, [30, 20], [25, 25]).solve()
    with pytest.warns(UserWarning, match="no longer prove"):
        back = tplib.read(edited(plan, old, new, tmp_path))
    assert np.array_equal(back.flow, plan.flow) and not hasattr(back, "source_prices")


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", ["MinCost", "MaxProfit", "UncertainCost"])
def test_prices_that_still_prove_the_plan_come_back(name, tmp_path):
    for seed in range(40):
        try:
            plan = naive.awkward(MODELS[name], seed).solve()
        except tplib.InfeasibleError:
            continue
        tplib.write(plan, tmp_path / "plan.csv")
        assert np.array_equal(tplib.read(tmp_path / "plan.csv").destination_prices, plan.destination_prices)
    plan = tplib.MinCost([[4, 6], [5, 3]], [30, 20], [25, 25]).solve()
    assert tplib.read(edited(plan, "S2,5,3", "S2,9,3", tmp_path)).source_prices.tolist() == [0, -3]


def test_a_saved_plan_has_a_tableau_and_a_list_for_people(tmp_path):
    plan = tplib.MinCost([[4, 6], [5, 3]], [30, 20], [25, 25]).solve()
    tplib.write(plan, tmp_path / "plan.xlsx")
    book = openpyxl.load_workbook(tmp_path / "plan.xlsx")
    assert list(book.active.values)[5:9] == [
        ("plan 1", "D1", "D2", "sent"),
        ("S1", 25, 5, 30),
        ("S2", None, 20, 20),
        ("received", 25, 25, None),
    ]
    assert list(book["shipments"].values)[1:3] == [
        ("from", "to", "amount", "cost", "amount × cost"),
        ("S1", "D1", 25, 4, 100),
    ]
    with pytest.raises(tplib.InputError, match="differs from the list of shipments"):
        tplib.read(edited(plan, "S1,25,5,30", "S1,24,6,30", tmp_path))


def test_format_1_names_that_have_since_become_words():
    names = ("profit", "Orders", "Sent", "plan 1", "6 km", "R$ 5", "<=", "8 ± 2")
    rows = [f"{name},{k}" for k, name in enumerate(names)]
    shipments = [f"1,1,{name},Shipped,{k}" for k, name in enumerate(names) if k]
    saved = [
        "tplib,MinCost,format,1",
        "cost,Shipped",
        *rows,
        "supply,value",
        *rows,
        "demand,value",
        "Shipped,28",
    ]
    saved += ["solution,plan", "objectives,cost", "1,140.0", "shipments,stage,from,to,amount", *shipments]
    assert tplib.read("\n".join(saved)).problem.sources == names


def test_a_template_may_be_edited_into_any_layout():
    assert tplib.read("tplib,Bottleneck,format,1\ntime,X,Supply\nA,4,5\nDemand,3\n").solve().point == (4,)
