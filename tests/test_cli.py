"""``tplib solve``, as a user types it."""

from pathlib import Path

import pytest

import tplib
from tplib import cli

TABLE = ",X,Y,Supply\nA,4,6,30\nB,5,3,20\nDemand,25,25\n"


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def run(table, *options):
        Path("table.csv").write_text(table, "utf-8")
        return cli.main(["solve", "table.csv", *options]), *capsys.readouterr()

    return run


def test_solve_says_how_it_read_the_table_and_gives_the_plan(run):
    status, out, _ = run(TABLE)
    assert status == 0 and out.startswith("Read as MinCost: 2 sources (A and B)") and "cost 190" in out
    assert "Least total: 6, at (6, 0)" in run(TABLE, "--model", "two-stage-surplus")[1]


def test_alpha_overrides_a_saved_file(run):
    tplib.write(tplib.papers.route_preference.example(), "saved.csv")
    assert "7.025241" in run(Path("saved.csv").read_text("utf-8"), "--alpha", "0.9")[1]


def test_short_supply_points_to_balancing(run):
    short = TABLE.replace("30", "10")
    status, _, error = run(short)
    assert status == 1 and "--balance" in error
    assert "Dummy" in run(short, "--balance")[1]


@pytest.mark.parametrize(
    ("table", "options", "message"),
    [
        (TABLE.replace("30", "3O"), [], "row 2, column 4"),
        (TABLE, ["--model", "Cheapest"], "no model 'Cheapest'"),
        (TABLE, ["--alpha", "0.9"], "MinCost has no alpha"),
        (TABLE, ["-o", "table.csv"], "add --force"),
        (TABLE, ["-o", "nowhere/plan.csv"], "Cannot write"),
        (";X;Supply\nA;7;1.200\nDemand;9\n", [], '--decimal ","'),
    ],
)
def test_bad_input_gives_one_line(run, table, options, message):
    status, _, error = run(table, *options)
    assert status == 2 and message in error and error.count("\n") == 1
    assert Path("table.csv").read_text("utf-8") == table


def test_pointing_and_its_hint_are_options(run):
    bare = "4,6,30,1\n5,3,20,1\n25,25,1,1\n"
    status, _, error = run(bare)
    assert status == 2 and "--cost B3:E5" in error and "=" not in error
    assert "cost 190" in run(bare, "--cost", "A1:B2", "--supply", "C1:C2", "--demand", "25,25")[1]
    assert "profit 270" in run("Profits\n" + TABLE, "--balance")[1]
    assert "--sd, --preference and --alpha" in run(TABLE, "--model", "RandomCost")[2]


def test_the_output_file_opens_again(run):
    assert run(TABLE, "-o", "plan.xlsx")[0] == 0 and tplib.read("plan.xlsx").point == (190,)


def test_progress_shows_only_when_asked(capsys):
    problem = tplib.papers.route_preference.example()
    problem.solve()
    assert not capsys.readouterr().err
    problem.solve(progress=True)
    assert "2 plans" in capsys.readouterr().err


FIRST_OPTIONS = {
    "--help": None,
    "--model": "Bottleneck",
    "--kind": "Bottleneck",
    "--alpha": "0.9",
    "--beta": "0.8",
    "--balance": None,
    "--output": "plan.csv",
    "--force": None,
    "--supply": "30,20",
    "--demand": "25,25",
    "--layout": "margins-last",
    "--decimal": ",",
    "--separator": ";",
    "--encoding": "cp1252",
    "--sheet": "Data",
}


@pytest.mark.parametrize(("option", "value"), FIRST_OPTIONS.items())
def test_newer_options_take_no_abbreviation_from_the_first_ones(option, value, capsys):
    parser = cli._parser()

    def parsed(*words):
        try:
            return parser.parse_args(["solve", "table.csv", *filter(None, words)])
        except SystemExit as stop:
            return stop.code

    meant = parsed(option, value)
    assert meant != 2
    for prefix in (option[:length] for length in range(3, len(option))):
        if sum(other.startswith(prefix) for other in FIRST_OPTIONS) == 1:
            assert parsed(prefix, value) == meant, prefix
            assert value is None or parsed(f"{prefix}={value}") == meant, prefix
