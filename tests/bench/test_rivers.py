import tomllib
from contextlib import contextmanager, nullcontext

import pytest
from rich.console import Console

from tests.builders import line, scenario
from tests.cli.running import json_of, voyagesim
from voyagesim import load_record, load_scenario, simulate
from voyagesim.bench import rivals, rivers, tables
from voyagesim.bench.checkout import THIS, command_line
from voyagesim.bench.rivers import most_teu
from voyagesim.bench.trades import ROUTES, TRADES, Voyage, toml_of
from voyagesim.formats.scenario.read import scenario_to_toml

SMALL = "--ships", "river-100", "--trades", "light", "--seeds", 1


@pytest.fixture
def broken_checkout(tmp_path):
    (tmp_path / "voyagesim" / "cli").mkdir(parents=True)
    (tmp_path / "voyagesim" / "__init__.py").touch()
    (tmp_path / "voyagesim" / "cli" / "__init__.py").write_text(
        "import sys\ndef main():\n    print('out of order', file=sys.stderr)\n    sys.exit(2)\n"
    )
    return tmp_path


@pytest.mark.parametrize(("ship", "trade"), list(zip(ROUTES, [*TRADES, "heavy"], strict=True)))
def test_a_trade_books_its_share_of_the_last_leg(ship, trade):
    voyage = Voyage(trade, swings=False, ship=ship, upstream=True, seed=1)
    booked = load_scenario(tomllib.loads(toml_of(voyage)))
    last = booked.calls[-1].port
    teu = sum(each.count * each.size // 20 for each in booked.cargo if each.destination == last)
    assert teu == pytest.approx(TRADES[trade].load * booked.vessel.teu, abs=2)


def test_the_bound_goes_by_the_cargo_that_turned_up():
    # The one slot could take both short trips, had the planner known of the second.
    cargo = line("AC", 1), line("AB", 0, actual=1), line("BC", 0, actual=1)
    vessel = {"bays": 1, "bay_length": 20, "rows": 1, "tiers": 1}
    assert most_teu(simulate(scenario(*cargo, vessel=vessel))) == 2


def test_the_river_suite_has_a_row_for_each_trade_and_planner():
    rows = json_of("bench", "rivers", *SMALL, "--planners", "mip:low,search:low")["rows"]
    assert [(row["trade"], row["planner"]) for row in rows] == [
        (trade, planner)
        for trade in ("light", "light swings")
        for planner in ("mip:low", "search:low")
    ]
    assert (rows[0]["voyages"], rows[0]["cargo_short_%"], rows[1]["time_ratio"]) == (2, 0, 1)


def test_blocks_may_be_off_or_forced_and_the_table_fits_the_page(monkeypatch):
    cuts = set()

    def run(*arguments):
        voyagesim(*arguments)
        if "--granularity" in arguments and "--out" in arguments:
            record = load_record(arguments[arguments.index("--out") + 1])
            cuts.update(
                n for call in record.calls if call.outlook for n in call.outlook.units_by_bay
            )
        return 1.0

    monkeypatch.setattr(rivers, "command_line", lambda checkout: nullcontext(run))
    planners = ["search:low:no-blocks", "low:halves"]
    results = rivers.bench_rivers(["light"], ["river-100"], planners, range(1), None, print)
    off, forced = results.rows[:2]
    assert (off["off_block_%"], cuts) == (None, {2})
    assert forced["off_block_%"] < 10
    console = Console(width=80)
    with console.capture() as shown:
        tables.show(console, results)
    assert "…" not in shown.get()
    assert shown.get().count("light swings  search:low:no-blocks") == 3


def test_the_other_checkout_runs_its_own_code(broken_checkout):
    with command_line(broken_checkout) as run, pytest.raises(ValueError, match="out of order"):
        run("run")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("rivers", "--trades", "hevy"), "did you mean 'heavy'?"),
        (("rivers", "--planners", "low:no-block"), "did you mean 'no-blocks'?"),
        (("first-run", "--against", THIS / "docs"), "has no voyagesim in it"),
        (("stress", "--runs", "0", "--against", THIS), "whole numbers from 1"),
    ],
)
def test_a_bad_choice_is_refused(arguments, message):
    ended = voyagesim("bench", *arguments)
    assert ended.status == 2
    assert message in ended.err


@pytest.fixture
def caches(monkeypatch):
    """Run each checkout's commands in this process, which has compiled already."""
    asked_for = []

    @contextmanager
    def in_this_process(checkout, cache=None):
        asked_for.append(cache)
        yield lambda *arguments: 1.0 + voyagesim(*arguments).status

    monkeypatch.setattr(rivals, "command_line", in_this_process)
    return asked_for


def test_each_checkout_starts_with_a_cache_of_its_own_and_uses_it_again(caches, monkeypatch):
    monkeypatch.setattr(rivals, "toml_of", lambda _: scenario_to_toml(scenario(line("AB", 1))))
    rows = json_of("bench", "first-run", "--against", THIS)["rows"]
    assert [(row["checkout"], row["first_ratio"]) for row in rows] == [("this", 1), ("other", 1)]
    assert caches[0] == caches[1] != caches[2] == caches[3]


def test_both_checkouts_sail_every_turn_of_a_stress_test(caches, monkeypatch):
    monkeypatch.setattr(rivals, "_TURN", 2)
    this, other = json_of("bench", "stress", "--runs", 3, "--workers", 1, "--against", THIS)["rows"]
    assert this | {"checkout": "other"} == other
    assert this["seconds"] == 2  # one for each turn


def test_the_booklet_suite_times_one_ship_against_the_other():
    whole, bare = json_of("bench", "booklet", "--seeds", 1)["rows"]
    assert (whole["rolled_teu"], whole["violations"], bare["violations"]) == (0, 0, 0)
    assert whole["time_ratio"] == pytest.approx(whole["seconds"] / bare["seconds"])
