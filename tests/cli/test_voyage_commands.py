import csv
import json
import subprocess
import sys
from pathlib import Path

import pytest
from rich.cells import cell_len

import voyagesim as package
from tests.cli.running import json_of, voyagesim

QUICK = "--solver", "search", "--effort", "low"


@pytest.fixture(autouse=True)
def _in_a_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_a_newcomer_goes_from_init_to_replay():
    assert voyagesim("init").status == 0
    assert "is valid" in voyagesim("validate", "scenario.toml").out
    record = json_of("run", "scenario.toml", "--out", "r.json", "--events", "log.csv")
    assert record["kpis"]["offered_teu"] == 24 + 52 + 35
    assert json_of("replay", "r.json") == record == json.loads(Path("r.json").read_text())
    assert "Leaving Nanjing" in voyagesim("replay", "r.json", "--call", "nanjing").out
    assert "New plan" in voyagesim("replay", "r.json", "--replan", "--policy", "greedy").out
    with Path("log.csv").open(encoding="utf-8-sig") as file:
        assert len(list(csv.DictReader(file))) == len(record["events"])


def test_an_edited_record_ends_with_status_1():
    record = json_of("run", "overbooked", *QUICK)
    record["calls"][0]["stow"][0]["tier"] = 40
    Path("r.json").write_text(json.dumps(record))
    ended = voyagesim("replay", "r.json")
    assert ended.status == 1
    assert "no slot" in ended.out


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["run", "wuhan-shangai"], "did you mean 'wuhan-shanghai'"),
        (["run", "upstream", "--mixing", "some"], "'never', 'ordered' or 'restow'"),
        (["run", "upstream", "--granularity", "4"], "choose from 1, 2, 3, 6"),
        (["run", "upstream", "--policy", "no_such:Policy"], "PYTHONPATH"),
        (["run", "upstream", "--out", "no/such/folder.json"], "existing folder"),
        (["run", "mine.toml", "--out", "mine.toml"], "already an input"),
        (["init", "mine.toml"], "already exists"),
        (["replay", "mine.toml"], "not whole JSON"),
        (["stress", "upstream", "--runs", "1000000000"], "give 1 to 200,000"),
        (["stress", "upstream", "--demand-cv", "nan"], "finite"),
        (["stress", "upstream", "--surge", "Wuhan"], "PORT:CHANCE:FACTOR"),
    ],
)
def test_bad_input_gets_one_message_and_status_2(arguments, message):
    voyagesim("init", "mine.toml")
    before = Path("mine.toml").read_text()
    ended = voyagesim(*arguments)
    assert (ended.status, ended.out, ended.err.count("\n")) == (2, "", 1)
    assert message in ended.err
    assert Path("mine.toml").read_text() == before


def test_no_output_replaces_a_list_that_the_scenario_names():
    voyagesim("init")
    Path("list.csv").write_text("POL,POD,Type,Weight\nWuhan,Nanjing,20GP,12000\n")
    with Path("scenario.toml").open("a") as file:
        file.write('[files]\nforecast = "list.csv"\n')
    for command, flag in ("run", "--events"), ("stress", "--csv"):
        assert "already an input" in voyagesim(command, "scenario.toml", flag, "list.csv").err


def test_chinese_names_line_up_within_80_columns():
    lines = voyagesim("run", "upstream", *QUICK, "--bays").out.splitlines()
    assert max(map(cell_len, lines)) <= 80
    rows = [line for line in lines if line[:1].isdigit() and "%" in line]
    assert len(rows) == 5
    assert len({cell_len(row[: row.index("%")]) for row in rows}) == 1


def test_a_name_stays_text_in_the_terminal():
    voyagesim("init")
    text = Path("scenario.toml").read_text().replace('"Nanjing"', '"[red]\\u001b[2J"')
    Path("scenario.toml").write_text(text.replace("# km = 310", "km = 310"))
    out = voyagesim("run", "scenario.toml", *QUICK, "--bays").out
    assert "[red]" in out
    assert "\x1b" not in out


def test_help_loads_nothing_heavy():
    code = "import sys, voyagesim.cli; print({'numpy', 'pydantic', 'rich'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"


def test_every_public_name_is_there():
    assert all(getattr(package, name) for name in package.__all__)
